//! The version, which `Cargo.toml` gives to everything else.

use std::ffi::c_char;

/// Returns the version of the library in use, as "major.minor.patch".
/// DERANGE_VERSION is that of the header.
#[unsafe(no_mangle)]
pub extern "C" fn derange_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

//! Check the library's version.
//!
//! A program may run with a later shared library than the one whose header it
//! was compiled with. Every release runs the programs that were compiled
//! with an earlier one.
//!
//! Example: This compares the library with the header.
//!
//! ```c
//! #include <derange.h>
//! #include <stdio.h>
//! #include <string.h>
//!
//! int main(void) {
//!     if (strcmp(derange_version(), DERANGE_VERSION) == 0)
//!         puts("The library matches the header.");
//!     else
//!         printf("The library is %s.\n", derange_version());
//!     return 0;
//! }
//! ```
//!
//! It prints:
//!
//! ```text
//! The library matches the header.
//! ```

use std::ffi::c_char;

/// Returns the version of the library in use, as "major.minor.patch".
#[unsafe(no_mangle)]
pub extern "C" fn derange_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

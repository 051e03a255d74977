//! Somebody else's Rust library, with its own copy of the standard library.

#[unsafe(no_mangle)]
pub extern "C" fn other_catches_a_panic() -> i32 {
    std::panic::catch_unwind(|| panic!("expected")).is_err().into()
}

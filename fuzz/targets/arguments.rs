//! Any arguments for the command: they are refused with a cause, or the library takes them.
#![no_main]

use derange_core::{Generator, with_cycles};
use std::ffi::{CString, c_char, c_int};

/// As in `cli/options.h`.
#[repr(C)]
struct Options {
    n: u64,
    count: u64,
    seed: u64,
    cycles: u64,
    algorithm: u32,
    notation: u32,
    seeded: bool,
    with_cycles: bool,
    zero_based: bool,
    fault: [u8; 256],
}

const DRAW: c_int = 0;
const REFUSE: c_int = 3;

unsafe extern "C" {
    fn parse_options(count: c_int, arguments: *const *const c_char, options: *mut Options)
    -> c_int;
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let texts =
        Vec::from_iter(bytes.split(|&byte| byte == 0).map(|text| CString::new(text).unwrap()));
    let pointers = Vec::from_iter(texts.iter().map(|text| text.as_ptr()));
    let mut options: Options = unsafe { std::mem::zeroed() };
    let action = unsafe { parse_options(pointers.len() as c_int, pointers.as_ptr(), &mut options) };
    assert_eq!(options.fault[0] != 0, action == REFUSE);
    // No cause is cut short.
    assert_eq!(options.fault[254], 0);
    if action == DRAW {
        assert!(options.n != 1 && options.n <= u32::MAX.into());
        assert!(options.algorithm <= 5 && options.notation <= 2);
        if options.with_cycles && options.n < 1000 {
            let rng = &mut Generator::new(options.seed, 0);
            with_cycles(rng, options.n as usize, options.cycles as usize, 2).unwrap();
        }
    }
});

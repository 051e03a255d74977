//! Any text as a rank: it is accepted exactly when it is digits below the count, and comes back.
#![no_main]

use derange::*;
use derange_core::{BigUint, count};
use std::ffi::{CStr, CString};

libfuzzer_sys::fuzz_target!(|input: (u8, Option<(u8, u8)>, CString)| {
    let (n, rank) = (usize::from(input.0 % 40), input.2);
    let shape = input.1.map(|(cycles, length)| (usize::from(cycles % 12), usize::from(length % 6)));
    let count = shape.map_or_else(|| count::subfactorial(n), |(m, r)| count::with_cycles(n, m, r));
    let value = BigUint::parse_bytes(rank.as_bytes(), 10)
        .filter(|_| rank.as_bytes().iter().all(u8::is_ascii_digit))
        .filter(|value| count.is_ok_and(|count| *value < count));
    let (mut out, mut back) = (vec![u32::MAX; n], std::ptr::null_mut());
    unsafe {
        let status = match shape {
            None => derange_unrank(n, rank.as_ptr(), out.as_mut_ptr()),
            Some((m, r)) => derange_unrank_cycles(n, m, r, rank.as_ptr(), out.as_mut_ptr()),
        };
        let Some(value) = value else {
            assert!([DERANGE_ERROR_INVALID_ARGUMENT, DERANGE_ERROR_IMPOSSIBLE].contains(&status));
            return assert_eq!(out, vec![u32::MAX; n]);
        };
        let second = match shape {
            None => derange_rank(n, out.as_ptr(), &mut back),
            Some((m, r)) => derange_rank_cycles(n, m, r, out.as_ptr(), &mut back),
        };
        assert_eq!([status, second], [DERANGE_OK; 2]);
        assert_eq!(CStr::from_ptr(back).to_str(), Ok(&*value.to_string()));
        derange_string_free(back);
    }
});

//! Draw many at once, or use several threads.
//!
//! derange_batch is for many derangements. It is the only function that starts
//! threads, and their number never changes a result.
//!
//! Example: One call draws three derangements of five elements.
//!
//! ```c
//! #include <derange.h>
//! #include <stdio.h>
//!
//! int main(void) {
//!     uint32_t to[3 * 5];
//!     int failed = derange_batch(2026, 0, 3, 5, 0, to);
//!     if (failed)
//!         fprintf(stderr, "%s\n", derange_last_error());
//!     for (int i = 0; !failed && i < 3 * 5; i++)
//!         printf("%u%c", to[i], i % 5 < 4 ? ' ' : '\n');
//!     return failed;
//! }
//! ```
//!
//! It prints:
//!
//! ```text
//! 1 2 0 4 3
//! 2 3 1 4 0
//! 4 2 1 0 3
//! ```

use crate::guard::guard;
use crate::pointers::{index_count, product, uninitialised};
use crate::rng::derange_rng;
use crate::sample::derange_array;
use crate::status::derange_status;
use crate::threads::System;
use derange_core::foreign;
use std::ffi::c_void;

/// Writes `rows` independent and exactly uniform derangements of n, one after
/// another, so out needs room for rows * n entries. The rows are numbered from
/// first_row, and each depends only on seed, n and its number; so any split of
/// the rows, and any number of threads, gives the same bytes. Up to n = 128, or
/// 256 with AVX2, rows are drawn side by side, which is the fastest way.
///
/// The call uses up to `threads` threads, where 0 means one for each available
/// core. Small jobs start none, and a thread that cannot start only costs speed.
/// No row number may pass UINT64_MAX.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_batch(
    seed: u64,
    first_row: u64,
    rows: usize,
    n: usize,
    threads: u32,
    out: *mut u32,
) -> derange_status {
    guard(|| unsafe {
        let out = uninitialised(out, product(rows, index_count(n)?, "out")?, "out")?;
        Ok(foreign::batch(seed, first_row, n, &System(threads as usize), out)?)
    })
}

/// Calls derange_array, on this thread, and ignores `threads`. One array's swaps
/// wait on memory, so more threads would not make them faster.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_array_parallel(
    rng: *mut derange_rng,
    base: *mut c_void,
    n: usize,
    size: usize,
    threads: u32,
) -> derange_status {
    _ = threads;
    unsafe { derange_array(rng, base, n, size) }
}

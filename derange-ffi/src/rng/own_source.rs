//! Use rand(), GSL or another source of your own.
//!
//! These functions make a generator that calls a function of yours. Use
//! derange_rng_new_ranged unless your source gives whole 64-bit words. Draws are
//! only as random as the source is. Free the generator with derange_rng_free.
//!
//! Example: This draws from rand().
//!
//! ```c
//! #include <derange.h>
//! #include <stdio.h>
//! #include <stdlib.h>
//!
//! static uint64_t next(void *ctx) {
//!     (void)ctx;
//!     return (uint64_t)rand();
//! }
//!
//! int main(void) {
//!     derange_rng *rng = NULL;
//!     char word[] = "ABCDEF";
//!     srand(2026);
//!     int failed = derange_rng_new_ranged(next, NULL, 0, RAND_MAX,
//!                                         &rng) ||
//!                  derange_array(rng, word, 6, sizeof word[0]);
//!     puts(failed ? derange_last_error() : word);
//!     derange_rng_free(rng);
//!     return failed;
//! }
//! ```
//!
//! With glibc, it prints:
//!
//! ```text
//! BEFADC
//! ```
//!
//! This draws from one of GSL's generators, and is linked with -lgsl.
//!
//! ```c
//! #include <derange.h>
//! #include <gsl/gsl_rng.h>
//! #include <stdio.h>
//!
//! static uint64_t next(void *r) { return gsl_rng_get(r); }
//!
//! int main(void) {
//!     gsl_rng *r = gsl_rng_alloc(gsl_rng_mt19937);
//!     derange_rng *rng = NULL;
//!     char word[] = "ABCDEF";
//!     gsl_rng_set(r, 42);
//!     int failed = derange_rng_new_ranged(next, r, gsl_rng_min(r),
//!                                         gsl_rng_max(r), &rng) ||
//!                  derange_array(rng, word, 6, sizeof word[0]);
//!     puts(failed ? derange_last_error() : word);
//!     derange_rng_free(rng);
//!     gsl_rng_free(r);
//!     return failed;
//! }
//! ```
//!
//! It prints:
//!
//! ```text
//! FEACDB
//! ```

use super::ranged::Ranged;
use super::{Kind, derange_rng};
use crate::guard::guard;
use crate::pointers::Output;
use crate::status::derange_status;
use derange_core::foreign::RangedWords;
use std::ffi::{c_int, c_void};

/// Makes a generator from any source that is uniform on least to most, both
/// included: rand(), one of GSL's, or a die. Draws are exactly uniform whether
/// or not the number of values is a power of two.
///
/// A word takes the fewest values that have 64 bits between them, and on average
/// less than two more: 3 of a 31-bit rand(), or about 25 of a die.
///
/// least must be below most. A value outside the range fails the current call
/// with DERANGE_ERROR_GENERATOR, so next can return one to report an error.
///
/// A range that is at least twice too wide, as when rand() is said to reach
/// UINT32_MAX, fails the first draw and every later one with
/// DERANGE_ERROR_GENERATOR, before anything is moved. To tell, the first draw
/// reads ahead until the values do not fit into half of the range, which takes
/// about five. Later draws use those values, so to repeat draws, seed the source
/// again and make a new generator. A bit that never changes in 256 values is
/// refused too. A uniform source is refused with probability below 2^-128.
///
/// next runs only on the calling thread. It must not throw, longjmp, or touch
/// this generator or the arrays of the current call. ctx must outlive the
/// generator, which cannot be cloned or saved.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rng_new_ranged(
    next: Option<unsafe extern "C" fn(ctx: *mut c_void) -> u64>,
    ctx: *mut c_void,
    least: u64,
    most: u64,
    out: *mut *mut derange_rng,
) -> derange_status {
    guard(|| unsafe {
        let Some(next) = next else { refuse!(DERANGE_ERROR_NULL_POINTER, "next is NULL") };
        let out = Output::one(out, "out")?;
        let ranged = Ranged::new(next, ctx, RangedWords::new(least, most)?);
        out.write_handle(derange_rng::new(Kind::Ranged(ranged)))
    })
}

/// Makes a generator from your own source. fill must write count words, each
/// uniform on all 64 bits, and return 0; any other value fails the current
/// call with DERANGE_ERROR_GENERATOR. For rand(), GSL or any other source of
/// fewer than 64 bits, use derange_rng_new_ranged.
///
/// A source of 32 bits or fewer, signed or unsigned, fails the first draw and
/// every later one with DERANGE_ERROR_GENERATOR, before anything is moved. Any
/// other bit that never changes is refused after about 200 words. A uniform
/// source is refused with probability below 2^-128 in the generator's whole
/// life. No other test of randomness is made.
///
/// fill runs only on the calling thread. Every word that it gives is used at
/// once, unless the very first fits into 32 bits: up to four more are then read
/// ahead, and used in their turn. fill must not throw, longjmp, or touch this
/// generator or the arrays of the current call. ctx must outlive the generator.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rng_new_callback(
    fill: Option<unsafe extern "C" fn(ctx: *mut c_void, words: *mut u64, count: usize) -> c_int>,
    ctx: *mut c_void,
    out: *mut *mut derange_rng,
) -> derange_status {
    guard(|| unsafe {
        let Some(fill) = fill else { refuse!(DERANGE_ERROR_NULL_POINTER, "fill is NULL") };
        Output::one(out, "out")?.write_handle(derange_rng::from_callback(fill, ctx))
    })
}

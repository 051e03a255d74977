//! Draw a derangement, or derange an array.
//!
//! Most programs need only derange_random, which writes a derangement of the
//! numbers below n, or derange_array, which moves the elements of your own
//! array. Both take a generator, such as one from derange_rng_new.
//!
//! Example: Each of four guests gives a present to another.
//!
//! ```c
//! #include <derange.h>
//! #include <stdio.h>
//!
//! int main(void) {
//!     const char *guest[] = {"Ada", "Bo", "Cy", "Di"};
//!     derange_rng *rng = NULL;
//!     uint32_t to[4];
//!     int failed = derange_rng_new(2026, 0, &rng) ||
//!                  derange_random(rng, 4, to);
//!     if (failed)
//!         fprintf(stderr, "%s\n", derange_last_error());
//!     for (int i = 0; !failed && i < 4; i++)
//!         printf("%s gives to %s\n", guest[i], guest[to[i]]);
//!     derange_rng_free(rng);
//!     return failed;
//! }
//! ```
//!
//! It prints:
//!
//! ```text
//! Ada gives to Bo
//! Bo gives to Di
//! Cy gives to Ada
//! Di gives to Cy
//! ```

use crate::guard::guard;
use crate::pointers::{exclusive, index_count, product, uninitialised};
use crate::rng::derange_rng;
use crate::status::{Result, derange_status};
use derange_core::Index;
use derange_core::foreign::{self, Family, Simd};
use std::ffi::{c_int, c_void};
use std::mem::ManuallyDrop;

#[inline(always)]
unsafe fn fill<I: Index>(
    rng: *mut derange_rng,
    family: Family,
    n: usize,
    out: *mut I,
) -> Result<()> {
    let (rng, out) = unsafe { (exclusive(rng, "rng")?, uninitialised(out, n, "out")?) };
    let simd = rng.simd;
    if let Some(generator) = rng.seeded() {
        return Ok(foreign::fill(generator, simd, family, out)?);
    }
    // Fewer elements take no word.
    if n >= 2 {
        rng.judge()?;
    }
    rng.draw(|rng| foreign::fill(rng, simd, family, out))
}

/// Writes to out[0..n) a derangement of 0, ..., n - 1, exactly uniform over all
/// of them. It takes about as long as a plain shuffle.
///
/// n = 1 fails with DERANGE_ERROR_IMPOSSIBLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_random(
    rng: *mut derange_rng,
    n: usize,
    out: *mut u32,
) -> derange_status {
    guard(|| unsafe { fill(rng, Family::Derangements, index_count(n)?, out) })
}

/// Gives the same result as derange_random, in 64-bit entries, for any n that
/// fits in memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_random64(
    rng: *mut derange_rng,
    n: usize,
    out: *mut u64,
) -> derange_status {
    guard(|| unsafe { fill(rng, Family::Derangements, n, out) })
}

/// Deranges n elements of size bytes in place, exactly uniformly. They need no
/// alignment. Position i receives the element that was at out[i], where out is
/// what derange_random gives from the same generator state; so equal seeds
/// derange parallel arrays alike. It takes about as long as a plain shuffle.
///
/// n = 1 fails with DERANGE_ERROR_IMPOSSIBLE, and size must not be 0. If the
/// generator fails part-way, every element is still in the array.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_array(
    rng: *mut derange_rng,
    base: *mut c_void,
    n: usize,
    size: usize,
) -> derange_status {
    guard(|| unsafe {
        let bytes = uninitialised(base.cast::<u8>(), product(n, size, "base")?, "base")?;
        let rng = exclusive(rng, "rng")?;
        let simd = rng.simd;
        // The kernel is faster when it is given a seeded generator as itself.
        if let Some(generator) = rng.seeded() {
            return Ok(foreign::rearrange(generator, simd, Family::Derangements, bytes, size)?);
        }
        rng.draw(|rng| foreign::rearrange(rng, simd, Family::Derangements, bytes, size))
    })
}

/// Works as derange_array does with a generator from
/// derange_rng_new_callback(fill, ctx): it takes the same words and gives the
/// same result. It needs no handle, so use it where you would make one for a
/// single call.
///
/// A source of 32 bits or fewer is refused before anything is moved. Each call
/// watches only its own words for other stuck bits, and sees them from n = 1,200.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_array_callback(
    fill: Option<unsafe extern "C" fn(ctx: *mut c_void, words: *mut u64, count: usize) -> c_int>,
    ctx: *mut c_void,
    base: *mut c_void,
    n: usize,
    size: usize,
) -> derange_status {
    guard(|| unsafe {
        let bytes = uninitialised(base.cast::<u8>(), product(n, size, "base")?, "base")?;
        let Some(fill) = fill else { refuse!(DERANGE_ERROR_NULL_POINTER, "fill is NULL") };
        // It owns nothing, and finding that out would slow a short call.
        ManuallyDrop::new(derange_rng::from_callback(fill, ctx))
            .draw(|rng| foreign::rearrange(rng, Simd::HIGHEST, Family::Derangements, bytes, size))
    })
}

/// Writes to out[0..n) a permutation that is a single cycle, exactly uniform
/// over all of those (Sattolo 1986). It takes as long as derange_random, and
/// fails when that does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_cyclic(
    rng: *mut derange_rng,
    n: usize,
    out: *mut u32,
) -> derange_status {
    guard(|| unsafe { fill(rng, Family::Cycles, index_count(n)?, out) })
}

/// Writes to out[0..n) a plain shuffle of 0, ..., n - 1, exactly uniform over
/// all permutations. Elements may stay in place, so n may be 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_permutation(
    rng: *mut derange_rng,
    n: usize,
    out: *mut u32,
) -> derange_status {
    guard(|| unsafe { fill(rng, Family::Permutations, index_count(n)?, out) })
}

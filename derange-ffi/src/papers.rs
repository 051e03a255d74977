//! For teaching and comparison: the samplers of the papers.
//!
//! These functions are for studying and comparing published algorithms. For any
//! other use, call derange_random, which is exactly uniform and faster.
//!
//! Example: This draws by the algorithm of Mikawa and Tanaka.
//!
//! ```c
//! #include <derange.h>
//! #include <stdio.h>
//!
//! int main(void) {
//!     const uint32_t algorithm = DERANGE_ALGORITHM_MIKAWA_TANAKA;
//!     derange_rng *rng = NULL;
//!     uint32_t to[5];
//!     int failed = derange_rng_new(2026, 0, &rng) ||
//!                  derange_random_with(rng, algorithm, 5, to);
//!     if (failed)
//!         fprintf(stderr, "%s\n", derange_last_error());
//!     for (int i = 0; !failed && i < 5; i++)
//!         printf("%u%c", to[i], i < 4 ? ' ' : '\n');
//!     derange_rng_free(rng);
//!     return failed;
//! }
//! ```
//!
//! It prints:
//!
//! ```text
//! 2 3 4 0 1
//! ```

use crate::guard::guard;
use crate::pointers::{Output, exclusive};
use crate::rng::{derange_rng, draw_indices};
use crate::status::{Result, derange_status};
use derange_core::Algorithm;

/// This is the fastest algorithm, which derange_random uses.
pub const DERANGE_ALGORITHM_DEFAULT: u32 = 0;
/// This is the algorithm of Mikawa and Tanaka (2017). Its random choices are
/// made in a way that needs no big integers.
pub const DERANGE_ALGORITHM_MIKAWA_TANAKA: u32 = 1;
/// This is Mikawa and Tanaka's variant, which does not go through cycle
/// notation.
pub const DERANGE_ALGORITHM_MIKAWA_TANAKA_DIRECT: u32 = 2;
/// This is the algorithm of Martinez, Panholzer and Prodinger (2008), with exact
/// probabilities in place of floating point.
pub const DERANGE_ALGORITHM_MPP: u32 = 3;
/// This shuffles, and starts again as soon as an element stays in place.
pub const DERANGE_ALGORITHM_REJECTION: u32 = 4;
/// This is the algorithm of Mikawa and Tanaka (2017) as they print it, with
/// counts of derangements as big integers. It takes O(n^2 log n) time, and n is
/// at most 100,000.
pub const DERANGE_ALGORITHM_MIKAWA_TANAKA_PRINTED: u32 = 5;

fn named(algorithm: u32) -> Result<Algorithm> {
    Ok(match algorithm {
        DERANGE_ALGORITHM_DEFAULT => Algorithm::Default,
        DERANGE_ALGORITHM_MIKAWA_TANAKA => Algorithm::MikawaTanaka,
        DERANGE_ALGORITHM_MIKAWA_TANAKA_DIRECT => Algorithm::MikawaTanakaDirect,
        DERANGE_ALGORITHM_MPP => Algorithm::Mpp,
        DERANGE_ALGORITHM_REJECTION => Algorithm::Rejection,
        DERANGE_ALGORITHM_MIKAWA_TANAKA_PRINTED => Algorithm::MikawaTanakaPrinted,
        _ => refuse!(
            DERANGE_ERROR_INVALID_ARGUMENT,
            "algorithm is {algorithm}, which is no DERANGE_ALGORITHM_ constant"
        ),
    })
}

/// Writes a derangement as derange_random does, by the algorithm that a
/// DERANGE_ALGORITHM_ constant names. All of them are exactly uniform and take
/// O(n) memory. All but MIKAWA_TANAKA_PRINTED take O(n) expected time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_random_with(
    rng: *mut derange_rng,
    algorithm: u32,
    n: usize,
    out: *mut u32,
) -> derange_status {
    guard(|| unsafe {
        let algorithm = named(algorithm)?;
        draw_indices(rng, n, out, |rng| derange_core::derangement_with(rng, algorithm, n))
    })
}

/// Draws as derange_random_with does, but writes the standard representation
/// (see derange_to_standard), which Mikawa and Tanaka's algorithm makes
/// directly.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_random_standard(
    rng: *mut derange_rng,
    algorithm: u32,
    n: usize,
    out: *mut u32,
) -> derange_status {
    guard(|| unsafe {
        let algorithm = named(algorithm)?;
        draw_indices(rng, n, out, |rng| derange_core::standard_derangement(rng, algorithm, n))
    })
}

/// Makes one attempt at a derangement by sequential importance sampling
/// (Mendonca 2020). It is NOT UNIFORM: at small n the likeliest result is n - 1
/// times as likely as the rarest. It takes O(n) time and memory.
///
/// About one call in n fails with DERANGE_ERROR_ATTEMPT_FAILED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_approx_sis(
    rng: *mut derange_rng,
    n: usize,
    out: *mut u32,
) -> derange_status {
    let mut weight = 0.0;
    unsafe { derange_approx_sis_weighted(rng, n, out, &mut weight) }
}

/// Draws as derange_approx_sis does, and also stores the importance weight
/// 1 / (n! p), where p is the chance that an attempt gives this result.
/// Weighting draws by it removes their bias. Counting a failed attempt as 0, its
/// mean is !n / n!, the share of permutations that are derangements.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_approx_sis_weighted(
    rng: *mut derange_rng,
    n: usize,
    out: *mut u32,
    weight: *mut f64,
) -> derange_status {
    guard(|| unsafe {
        let (out, weight) = (Output::indices(out, n)?, Output::one(weight, "weight")?);
        let drawn = exclusive(rng, "rng")?.draw(|rng| derange_core::approx_sis(rng, n))?;
        out.write(&drawn.permutation)?;
        weight.write(&[drawn.weight])
    })
}

/// Writes a derangement that is ONLY APPROXIMATELY UNIFORM (Mendonca 2020). It
/// starts from the cycle i -> i + 1, and tries a random swap `attempts` times,
/// leaving out any swap that would make a fixed point. n (ln n + 7) attempts
/// are advisable. After 2n, about 2% of the positions have never been picked.
///
/// n = 3 is refused, because no swap is possible there. attempts is at most
/// 2^40.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_approx_transpositions(
    rng: *mut derange_rng,
    n: usize,
    attempts: u64,
    out: *mut u32,
) -> derange_status {
    guard(|| unsafe {
        draw_indices(rng, n, out, |rng| derange_core::approx_transpositions(rng, n, attempts))
    })
}

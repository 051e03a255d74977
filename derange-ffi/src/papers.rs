//! The published algorithms.

use crate::guard::guard;
use crate::pointers::{Output, exclusive};
use crate::rng::{derange_rng, draw_indices};
use crate::status::{Result, derange_status};
use derange_core::Algorithm;

/// The tuned kernel, as derange_random uses it.
pub const DERANGE_ALGORITHM_DEFAULT: u32 = 0;
/// Mikawa and Tanaka (2017), with a coin that needs no big integer.
pub const DERANGE_ALGORITHM_MIKAWA_TANAKA: u32 = 1;
/// Mikawa and Tanaka's variant that does not go through cycle notation.
pub const DERANGE_ALGORITHM_MIKAWA_TANAKA_DIRECT: u32 = 2;
/// Martinez, Panholzer and Prodinger (2008), with an exact coin.
pub const DERANGE_ALGORITHM_MPP: u32 = 3;
/// Shuffling until there is no fixed point, abandoning a shuffle at its first.
pub const DERANGE_ALGORITHM_REJECTION: u32 = 4;
/// Mikawa and Tanaka (2017) as printed, with subfactorials. It takes
/// O(n^2 log n) time, and n is at most 100,000.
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

/// As derange_random, by the given DERANGE_ALGORITHM_. All are exactly uniform,
/// and take O(n) memory and, except as printed, O(n) expected time.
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

/// As derange_random_with, but writes the standard representation (see
/// derange_to_standard), which Mikawa and Tanaka's algorithm makes directly.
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
/// (Mendonca). It is NOT UNIFORM: at small n the likeliest result is n - 1 times
/// as likely as the rarest. Takes O(n) time and memory.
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

/// As derange_approx_sis, and stores the importance weight 1 / (n! p), where p
/// is the chance that an attempt gives this result. Weighting draws by it
/// removes their bias. Counting a failed attempt as 0, its mean is !n / n!.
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

/// Writes a derangement that is ONLY APPROXIMATELY UNIFORM (Mendonca): the cycle
/// i -> i + 1 after that many attempts at a random transposition, leaving out
/// any that would make a fixed point. n (ln n + 7) attempts are advisable. After
/// 2n, about 2% of the positions have never been picked.
///
/// n = 3, where the chain cannot move, is refused; attempts is at most 2^40.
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

/// Writes to out[0..k) different numbers below n, exactly uniform over all such
/// sequences (Latif 2004). Takes O(k) expected time and O(k) memory.
///
/// k must not be more than n, or UINT32_MAX.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_kpermutation(
    rng: *mut derange_rng,
    n: u64,
    k: usize,
    out: *mut u64,
) -> derange_status {
    guard(|| unsafe {
        Output::array(out, k, "out")?
            .write(&exclusive(rng, "rng")?.draw(|rng| derange_core::kpermutation(rng, n, k))?)
    })
}

/// As derange_kpermutation, but in ascending order: a uniform set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_ksubset(
    rng: *mut derange_rng,
    n: u64,
    k: usize,
    out: *mut u64,
) -> derange_status {
    guard(|| unsafe {
        Output::array(out, k, "out")?
            .write(&exclusive(rng, "rng")?.draw(|rng| derange_core::ksubset(rng, n, k))?)
    })
}

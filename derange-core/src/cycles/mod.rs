//! Permutations with conditions on their cycles. Each sampler draws the cycle lengths, and then
//! cuts a plain shuffle into cycles of those lengths.

pub(crate) mod lengths;
mod tilt;
mod weights;

use crate::error::{Result, within_limit};
use crate::feasible_cycles::{feasible_excess, positive_length};
use crate::limits::MAX_N;
use crate::random::{PATIENCE, Source};
use crate::sample::permutation;
use crate::{memory, notation};
use alloc::vec::Vec;

/// Returns an exactly uniform permutation of n elements with exactly `cycles` cycles, none
/// shorter than `min_length`. For derangements, that is 2.
///
/// Takes O(n) memory, and expected time close to linear.
///
/// # Errors
/// No permutation has this shape, `min_length` is 0, `n` is above [`MAX_N`], memory runs out, or
/// the generator fails.
pub fn with_cycles(
    rng: &mut impl Source,
    n: usize,
    cycles: usize,
    min_length: usize,
) -> Result<Vec<u32>> {
    within_limit(n, MAX_N)?;
    let excess = feasible_excess(n, cycles, min_length)?;
    let lengths = lengths::sample(rng, cycles, min_length, excess, lengths::Tuning::default())?;
    with_cycle_type(rng, &lengths)
}

/// Returns an exactly uniform permutation whose cycles have these lengths, given in any order.
/// With all of them 2, it is a random pairing. Takes linear time.
///
/// # Errors
/// A length is 0, their sum is above [`MAX_N`], memory runs out, or the generator fails.
pub fn with_cycle_type(rng: &mut impl Source, lengths: &[u32]) -> Result<Vec<u32>> {
    notation::link(&permutation(rng, notation::total_length(lengths)?)?, lengths.iter().copied())
}

/// Returns an exactly uniform permutation of n elements with any number of cycles, none shorter
/// than `min_length`. Takes linear expected time.
///
/// # Errors
/// `min_length` is 0 or above a positive `n`, `n` is above [`MAX_N`], memory runs out, or the
/// generator fails.
pub fn with_min_length(rng: &mut impl Source, n: usize, min_length: usize) -> Result<Vec<u32>> {
    within_limit(n, MAX_N)?;
    positive_length(min_length)?;
    ensure!(
        n == 0 || n >= min_length,
        Impossible,
        "n = {} elements cannot make a cycle of {} or more",
        n,
        min_length
    );
    let lengths = long_lengths(rng, n, min_length)?;
    with_cycle_type(rng, &lengths)
}

/// Returns an exactly uniform permutation of n elements with exactly k fixed points. Takes
/// linear expected time.
///
/// # Errors
/// `k` is n − 1 or above n, `n` is above [`MAX_N`], memory runs out, or the generator fails.
pub fn with_fixed_points(rng: &mut impl Source, n: usize, k: usize) -> Result<Vec<u32>> {
    within_limit(n, MAX_N)?;
    ensure!(
        k <= n && n - k != 1,
        Impossible,
        "no permutation of n = {} has exactly {} fixed points",
        n,
        k
    );
    let mut lengths = long_lengths(rng, n - k, 2)?;
    memory::reserve(&mut lengths, k)?;
    lengths.resize(lengths.len() + k, 1);
    with_cycle_type(rng, &lengths)
}

/// In a uniform permutation, the cycle of the first element left has a uniform length. A try
/// stops at its first short cycle, after about ln(n/r) draws, and succeeds once in about 2r.
fn long_lengths(rng: &mut impl Source, n: usize, r: usize) -> Result<Vec<u32>> {
    let mut lengths = Vec::new();
    rng.until(PATIENCE.saturating_mul(r as u64), |rng| -> Result<_> {
        lengths.clear();
        let mut left = n;
        while left > 0 {
            let length = 1 + rng.index(left)?;
            if length < r {
                return Ok(None);
            }
            memory::push(&mut lengths, length as u32)?;
            left -= length;
        }
        Ok(Some(core::mem::take(&mut lengths)))
    })
}

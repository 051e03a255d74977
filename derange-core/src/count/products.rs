//! Counts that are products.

use super::{PRODUCT_ROOM, subfactorial};
use crate::error::{Result, within_limit};
use crate::limits::MAX_COUNT_N;
use crate::memory;
use crate::notation::total_length;
use crate::product::product;
use num_bigint::BigUint;

/// Returns the number of permutations of n elements with exactly k fixed points: C(n, k) !(n − k).
///
/// # Errors
/// `n` is above [`MAX_COUNT_N`], or memory runs out.
pub fn with_fixed_points(n: usize, k: usize) -> Result<BigUint> {
    within_limit(n, MAX_COUNT_N)?;
    let Some(moved) = n.checked_sub(k) else { return Ok(BigUint::ZERO) };
    let derangements = subfactorial(moved)?;
    memory::room_for_integers(PRODUCT_ROOM, memory::product_bits(moved, n))?;
    Ok(binomial(n, k) * derangements)
}

/// Returns the number of permutations whose cycles have these lengths, given in any order.
///
/// # Errors
/// A length is 0, their sum is above [`MAX_COUNT_N`], or memory runs out.
pub fn with_cycle_type(lengths: &[u32]) -> Result<BigUint> {
    let n = total_length(lengths)?;
    within_limit(n, MAX_COUNT_N)?;
    let mut factors = memory::collect(lengths.iter().copied())?;
    factors.sort_unstable();
    // v cycles of length k have k^v v! symmetries: k × 2k × … × vk.
    for equal in factors.chunk_by_mut(|a, b| a == b) {
        equal.iter_mut().zip(1..).for_each(|(length, v)| *length *= v);
    }
    memory::room_for_factorials(PRODUCT_ROOM, n)?;
    Ok(falling(n, n) / product(0..factors.len(), &|i| factors[i].into()))
}

/// n (n − 1) … (n − k + 1), for k ≤ n.
pub(crate) fn falling(n: usize, k: usize) -> BigUint {
    product(0..k, &|i| (n - i) as u64)
}

/// For k ≤ n.
pub(crate) fn binomial(n: usize, k: usize) -> BigUint {
    let k = k.min(n - k);
    falling(n, k) / falling(k, k)
}

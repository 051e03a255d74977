//! From random words to exact draws. Everything else in the crate stands on this.

mod draw;
pub(crate) mod philox;
pub(crate) mod ranged;
pub(crate) mod stuck;

pub use draw::Failed;
pub(crate) use draw::{Draw, PATIENCE};

use crate::error::Result;

/// A source of random words: any generator of the `rand` crate, fallible or not.
///
/// It is implemented for every [`rand::TryRng`], and cannot be implemented otherwise.
/// Words come from `try_next_u64`, or in bulk from `try_fill_bytes`, read as little-endian.
/// Output is stable across releases for generators in which those two agree, as rand's do.
///
/// Pass an unsized generator through one more reference:
///
/// ```
/// fn partners(mut rng: &mut dyn rand::Rng) -> derange_core::Result<Vec<u32>> {
///     derange_core::derangement(&mut rng, 2)
/// }
/// assert_eq!(partners(&mut rand::rng()), Ok(vec![1, 0]));
/// ```
pub trait Source: Draw {}

impl<R: Draw> Source for R {}

/// Returns an exactly uniform integer from 0 to `bound` − 1.
///
/// Takes one word, or on average fewer than two for the largest bounds.
///
/// # Errors
/// `bound` is 0, or the generator fails.
///
/// The method is Lemire's (2019): multiply and reject.
pub fn below(rng: &mut impl Source, bound: u64) -> Result<u64> {
    ensure!(bound > 0, InvalidArgument, "bound is 0: no integer lies below it");
    Ok(rng.below(bound)?)
}

/// The high and low halves of a product.
#[inline(always)]
pub(crate) fn multiply(a: u64, b: u64) -> (u64, u64) {
    let product = u128::from(a) * u128::from(b);
    ((product >> 64) as u64, product as u64)
}

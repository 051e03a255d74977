//! The draws that samplers may make. Tests replace them to walk every branch.

use super::multiply;
use crate::error::Error;
use num_bigint::BigUint;
use rand::TryRng;

/// Rounds allowed to a loop that succeeds at least one time in three. A working generator
/// exhausts them with probability below 2^-128.
pub(crate) const PATIENCE: u64 = 256;

/// The generator reported an error or is stuck. Empty, to keep the hot paths in registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Failed;

impl From<Failed> for Error {
    fn from(_: Failed) -> Self {
        error!(Generator, "the generator failed: it reported an error, or its words are not random")
    }
}

/// Exact draws. Public only so that [`Source`](super::Source) can name it: no part of the API.
#[doc(hidden)]
pub trait Draw: Sized {
    /// One uniform word.
    fn word(&mut self) -> Result<u64, Failed>;

    /// Uniform words, little-endian.
    fn words(&mut self, out: &mut [[u8; 8]]) -> Result<(), Failed>;

    /// A word whose product with `bound` has a uniform high half. `bound` is not 0.
    #[inline(always)]
    fn word_for(&mut self, bound: u64) -> Result<u64, Failed> {
        let word = self.word()?;
        if word.wrapping_mul(bound) >= bound { Ok(word) } else { reconsider(self, word, bound) }
    }

    /// A uniform integer below `bound`, which is not 0.
    #[inline(always)]
    fn below(&mut self, bound: u64) -> Result<u64, Failed> {
        Ok(multiply(self.word_for(bound)?, bound).0)
    }

    /// A uniform index into `len` items, of which there is at least one.
    #[inline(always)]
    fn index(&mut self, len: usize) -> Result<usize, Failed> {
        Ok(self.below(len as u64)? as usize)
    }

    /// An index drawn by its weight. Their sum is positive and fits.
    #[inline(always)]
    fn weighted(&mut self, weights: &[u64]) -> Result<usize, Failed> {
        let point = self.below(weights.iter().sum())?;
        let (mut sum, mut passed) = (0, 0);
        for weight in &weights[..weights.len() - 1] {
            sum += weight;
            passed += usize::from(sum <= point);
        }
        Ok(passed)
    }

    /// True with probability `numerator / denominator`, where the denominator is below 2^96.
    ///
    /// Reveals a uniform real 32 bits at a time, until it is clearly on one side.
    #[inline]
    fn chance(&mut self, mut numerator: u128, denominator: u128) -> Result<bool, Failed> {
        debug_assert!(numerator <= denominator && denominator >> 96 == 0);
        for _ in 0..PATIENCE {
            let (low, target) = (u128::from(self.word()? >> 32) * denominator, numerator << 32);
            if low >= target || low + denominator <= target {
                return Ok(low < target);
            }
            numerator = target - low;
        }
        Err(Failed)
    }

    /// A uniform big integer below `bound`, which is not 0.
    fn below_big(&mut self, bound: &BigUint) -> Result<BigUint, Failed> {
        if let Ok(bound) = u64::try_from(bound) {
            return self.below(bound).map(BigUint::from);
        }
        let mut words = alloc::vec![[0; 8]; bound.bits().div_ceil(64) as usize];
        let spare = 64 * words.len() as u64 - bound.bits();
        for _ in 0..PATIENCE {
            self.words(&mut words)?;
            let value = BigUint::from_bytes_le(words.as_flattened()) >> spare;
            if value < *bound {
                return Ok(value);
            }
        }
        Err(Failed)
    }

    /// True with probability `numerator / denominator`.
    fn chance_big(&mut self, numerator: &BigUint, denominator: &BigUint) -> Result<bool, Failed> {
        Ok(self.below_big(denominator)? < *numerator)
    }

    /// A coin made of several draws. Only its result may matter to the caller.
    #[inline(always)]
    fn coin(
        &mut self,
        mut flip: impl FnMut(&mut Self) -> Result<bool, Failed>,
    ) -> Result<bool, Failed> {
        flip(self)
    }

    /// Repeats `round` until it gives a value. Rounds must be independent and alike, so that
    /// the result has the law of one round, given that it succeeds.
    ///
    /// The generator is declared broken after `rounds` failures, or as soon as it is seen to
    /// cycle: every 64th failure takes a probe of two words, for Brent's cycle test.
    #[inline(always)]
    fn until<T, E: From<Failed>>(
        &mut self,
        rounds: u64,
        mut round: impl FnMut(&mut Self) -> Result<Option<T>, E>,
    ) -> Result<T, E> {
        let mut remembered = None;
        for failures in 1..rounds {
            if let Some(value) = round(self)? {
                return Ok(value);
            }
            if failures % 64 == 0 {
                probe(self, failures, &mut remembered)?;
            }
        }
        Err(Failed.into())
    }
}

/// Fails if the next two words are those remembered.
#[cold]
#[inline(never)]
fn probe(
    rng: &mut impl Draw,
    failures: u64,
    remembered: &mut Option<[u64; 2]>,
) -> Result<(), Failed> {
    let words = Some([rng.word()?, rng.word()?]);
    if words == *remembered {
        return Err(Failed);
    }
    if failures.is_power_of_two() {
        *remembered = words;
    }
    Ok(())
}

/// The rare half of multiply-and-reject, which needs a division.
#[cold]
#[inline(never)]
fn reconsider(rng: &mut impl Draw, mut word: u64, bound: u64) -> Result<u64, Failed> {
    let threshold = bound.wrapping_neg() % bound;
    for _ in 0..PATIENCE {
        if word.wrapping_mul(bound) >= threshold {
            return Ok(word);
        }
        word = rng.word()?;
    }
    Err(Failed)
}

impl<R: TryRng> Draw for R {
    #[inline(always)]
    fn word(&mut self) -> Result<u64, Failed> {
        self.try_next_u64().map_err(|_| Failed)
    }

    #[inline(always)]
    fn words(&mut self, out: &mut [[u8; 8]]) -> Result<(), Failed> {
        self.try_fill_bytes(out.as_flattened_mut()).map_err(|_| Failed)
    }
}

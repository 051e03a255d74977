//! Exactly uniform words from a source with any range. Seeded output depends on the method.

use super::draw::PATIENCE;
use super::stuck::ValueWatch;
use crate::error::{Error, Result};
use core::fmt;
use core::ops::RangeInclusive;
use rand::TryRng;
use rand::rand_core::utils::fill_bytes_via_next_word;

/// A generator made from any source that is uniform on a range: a die, or C's `rand`.
///
/// Its words are exactly uniform, whether or not the range's size is a power of two. A word takes
/// the fewest values that have 64 bits between them, and on average less than two more.
/// The same values give the same words in every release.
///
/// ```
/// use derange_core::{Ranged, derangement};
/// use rand::RngExt;
///
/// let mut die = Ranged::new(|| rand::rng().random_range(1..=6), 1..=6)?;
/// assert_eq!(derangement::<u32>(&mut die, 2)?, [1, 0]);
///
/// let mut wrong = Ranged::new(|| 7, 1..=6)?;
/// assert!(derangement::<u32>(&mut wrong, 2).is_err());
/// let cause = wrong.take_failure().unwrap().to_string();
/// assert_eq!(cause, "the generator failed: it gave 7, which is outside its range of 1 to 6");
/// # Ok::<(), derange_core::Error>(())
/// ```
///
/// A value outside the range fails the draw that took it. A range that is at least twice too wide
/// fails the first draw, and every later one. To tell, the first word reads ahead until the values
/// do not fit into half of the range, which takes about five. Later words use those values. A bit
/// that never changes in 256 values is refused too. A uniform source is refused with probability
/// below 2^-128.
pub struct Ranged<F> {
    next: F,
    words: RangedWords,
}

impl<F: FnMut() -> u64> Ranged<F> {
    /// Takes values from `next`, each of which must be uniform on `range` and independent.
    ///
    /// # Errors
    /// The range has fewer than two values.
    pub fn new(next: F, range: RangeInclusive<u64>) -> Result<Self> {
        Ok(Self { next, words: RangedWords::new(*range.start(), *range.end())? })
    }

    /// Returns the cause of this generator's last failure, and forgets it. A sampler's own error
    /// says only that the generator failed.
    pub fn take_failure(&mut self) -> Option<Error> {
        self.words.take_failure()
    }
}

impl<F> fmt::Debug for Ranged<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let range = self.words.least..=self.words.most;
        f.debug_struct("Ranged").field("range", &range).finish_non_exhaustive()
    }
}

impl<F: FnMut() -> u64> TryRng for Ranged<F> {
    type Error = Error;

    fn try_next_u32(&mut self) -> Result<u32> {
        Ok((self.try_next_u64()? >> 32) as u32)
    }

    fn try_next_u64(&mut self) -> Result<u64> {
        self.words.word(&mut self.next).map_err(|fault| self.words.describe(fault))
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<()> {
        fill_bytes_via_next_word(out, || self.try_next_u64())
    }
}

/// Why a source gave no word.
#[derive(Clone, Copy, Debug)]
pub enum Fault {
    /// It gave this value, which is not in its range.
    Outside(u64),
    /// Its first values leave much of the range out.
    Narrow,
    /// Every round for one word was rejected.
    Rejected,
}

/// All of a [`Ranged`] but its source, for a binding that cannot name a closure's type.
pub struct RangedWords {
    least: u64,
    most: u64,
    watch: ValueWatch,
    /// The last failure, until it is reported.
    fault: Option<Fault>,
}

impl RangedWords {
    /// As [`Ranged::new`].
    pub fn new(least: u64, most: u64) -> Result<Self> {
        ensure!(
            least < most,
            InvalidArgument,
            "least is {} and most is {}: a generator's range needs at least two values",
            least,
            most
        );
        Ok(Self { least, most, watch: ValueWatch::new(most - least), fault: None })
    }

    /// One uniform word, from the values of `next`.
    #[inline]
    pub fn word(&mut self, mut next: impl FnMut() -> u64) -> Result<u64, Fault> {
        let span = self.most - self.least;
        let word = join_digits(u128::from(span) + 1, u64::BITS, PATIENCE, || {
            let digit = self.watch.next(|| {
                let value = next();
                let digit = value.wrapping_sub(self.least);
                if digit <= span { Ok(digit) } else { Err(Fault::Outside(value)) }
            });
            digit?.ok_or(Fault::Narrow)
        });
        word.and_then(|word| word.ok_or(Fault::Rejected))
            .inspect_err(|&fault| self.fault = Some(fault))
    }

    /// As [`Ranged::take_failure`].
    pub fn take_failure(&mut self) -> Option<Error> {
        self.fault.take().map(|fault| self.describe(fault))
    }

    #[cold]
    fn describe(&self, fault: Fault) -> Error {
        match fault {
            Fault::Outside(value) => error!(
                Generator,
                "the generator failed: it gave {}, which is outside its range of {} to {}",
                value,
                self.least,
                self.most
            ),
            Fault::Narrow => error!(
                Generator,
                "the generator failed: its first {} values leave out much of its range of {} to \
                 {}, so it is stuck or its true range is narrower",
                self.watch.seen(),
                self.least,
                self.most
            ),
            Fault::Rejected => error!(
                Generator,
                "the generator failed: it is stuck at the top of its range of {} to {}",
                self.least,
                self.most
            ),
        }
    }
}

/// A uniform number of `bits` bits, from digits that are uniform below `base`, or `None` if all
/// the rounds are rejected. Each is with probability below 1/2. `base` is from 2 to 2^64, and
/// `bits` is at most 64.
///
/// This is Lumbroso's Fast Dice Roller (2013) in any base: what a round rejects starts the next.
#[inline(always)]
pub(crate) fn join_digits<E>(
    base: u128,
    bits: u32,
    rounds: u64,
    mut digit: impl FnMut() -> Result<u64, E>,
) -> Result<Option<u64>, E> {
    // `value` is uniform below `size`. Only a size below 2^64 is multiplied, so both fit.
    let (mut value, mut size) = (0_u128, 1_u128);
    for _ in 0..rounds {
        while size >> bits == 0 {
            value = value * base + u128::from(digit()?);
            size *= base;
        }
        // Each result has `share` values. Dividing leaves out the low bits of the last digit,
        // which in a weak source are the weakest.
        let share = size >> bits;
        let accepted = share << bits;
        if value < accepted {
            return Ok(Some((value / share) as u64));
        }
        (value, size) = (value - accepted, size - accepted);
    }
    Ok(None)
}

//! Noticing that a caller's generator is narrower than it claims, or has bits that never change.
//!
//! A narrow generator is refused before any of its output is used. If that output starts as a
//! narrow generator's would, the watch reads ahead until it knows, and the draw then uses what was
//! read. So a good generator gives the same words with a watch as without one.
//!
//! Each check is made once, on the start of the output. So its chance of refusing a uniform
//! generator is that of the generator's whole life, however long. A refusal is final.

use crate::error::Error;

/// A generator is refused if it starts with this many narrow words. A uniform word is narrow with
/// probability 2^-31, so a uniform generator does so with probability 2^-155.
const NARROW_WORDS: usize = 5;

/// The watch for other stuck bits starts after this many words. Looking at every bit would slow a
/// short call that has a generator to itself.
const UNWATCHED_WORDS: i64 = 64;

/// One of 64 uniform bits stays the same for this many words with probability 64 × 2^-135 = 2^-129.
const WATCHED_WORDS: u64 = 136;

/// A source is refused if this many values, from its first, fit into half of its range. Uniform
/// values do with probability at most 140 × 2^-139 < 2^-131.
const NARROW_VALUES: usize = 140;

/// A watched bit of a value is 1 with a probability from 1/3 to 1/2. So one of 64 stays the same
/// for this many values with probability below 64 × 2 × (2/3)^256 < 2^-142.
const WATCHED_VALUES: u64 = 256;

/// Whether a word's high half is what widening a value of 32 bits gives, with or without a sign.
#[inline(always)]
fn is_narrow(word: u64) -> bool {
    matches!((word >> 32) as i32, 0 | -1)
}

/// Watches words that should be uniform on all 64 bits.
pub struct WordWatch {
    /// A batch that takes this below 0 is looked at bit by bit.
    unwatched: i64,
    stage: Stage,
    /// The first `held` of these were read ahead and are not yet used. The next to use is the last.
    ahead: [u64; NARROW_WORDS],
    held: u8,
}

enum Stage {
    /// No batch has been looked at bit by bit.
    Start,
    /// The bits of `changed` have differed from those of `first`, in `count` words.
    Watching {
        count: u64,
        first: u64,
        changed: u64,
    },
    Passed,
    Narrow,
    /// That many bits stayed the same in `count` words.
    Stuck {
        count: u64,
        bits: u32,
    },
}

impl WordWatch {
    /// For a generator that has given no word yet.
    #[inline(always)]
    pub fn unproven() -> Self {
        Self { unwatched: UNWATCHED_WORDS, stage: Stage::Start, ahead: [0; _], held: 0 }
    }

    /// Whether the generator has given no word yet.
    #[inline(always)]
    pub fn is_new(&self) -> bool {
        self.unwatched == UNWATCHED_WORDS
    }

    /// Whether [`Self::take_held`] has a word, which comes before the generator's next.
    #[inline(always)]
    pub fn holds_words(&self) -> bool {
        self.held != 0
    }

    /// The next of the words that were read ahead.
    #[inline(always)]
    pub fn take_held(&mut self) -> Option<u64> {
        self.held = self.held.checked_sub(1)?;
        Some(self.ahead[usize::from(self.held)])
    }

    /// Holds the generator's very first word again, after it was taken.
    #[inline]
    pub fn put_back(&mut self, word: u64) {
        self.ahead[usize::from(self.held)] = word;
        self.held += 1;
    }

    /// Counts the generator's next words, and says whether they may be used without more ado. If
    /// not, [`Self::look`] must be given them. It is apart so that a caller can keep it cold.
    #[inline(always)]
    pub fn glance(&mut self, words: &[u64]) -> bool {
        self.unwatched -= words.len() as i64;
        if self.unwatched < 0 {
            // This keeps the two tests as two branches, which take half the instructions.
            core::hint::black_box(());
            return false;
        }
        words.first().is_none_or(|&word| !is_narrow(word))
    }

    /// Says whether words that a glance did not pass may be used. It may read ahead with `next`,
    /// which gives the generator's next word unless that fails.
    #[inline]
    pub fn look(&mut self, words: &[u64], next: impl FnMut() -> Option<u64>) -> bool {
        let are_first = UNWATCHED_WORDS - words.len() as i64 == self.unwatched;
        if are_first && matches!(self.stage, Stage::Start) && !self.starts_wide(words, next) {
            return false;
        }
        if self.unwatched < 0 {
            self.look_at_every_bit(words);
            self.unwatched = if matches!(self.stage, Stage::Passed) { i64::MAX } else { -1 };
        }
        !matches!(self.stage, Stage::Narrow | Stage::Stuck { .. })
    }

    /// Whether a word that is not narrow comes in time. `words` are the generator's first.
    #[cold]
    fn starts_wide(&mut self, words: &[u64], mut next: impl FnMut() -> Option<u64>) -> bool {
        if !words.iter().take(NARROW_WORDS).all(|&word| is_narrow(word)) {
            return true;
        }
        for read in 0..NARROW_WORDS.saturating_sub(words.len()) {
            let Some(word) = next() else {
                // The generator failed before it was judged, so it is judged again.
                self.unwatched = UNWATCHED_WORDS;
                return false;
            };
            self.ahead[read] = word;
            if !is_narrow(word) {
                self.ahead[..=read].reverse();
                self.held = read as u8 + 1;
                return true;
            }
        }
        (self.stage, self.unwatched) = (Stage::Narrow, -1);
        false
    }

    #[inline]
    fn look_at_every_bit(&mut self, words: &[u64]) {
        let (count, first, mut changed) = match (&self.stage, words) {
            (Stage::Start, &[first, ..]) => (0, first, 0),
            (&Stage::Watching { count, first, changed }, _) => (count, first, changed),
            _ => return,
        };
        for word in words {
            changed |= word ^ first;
            if changed == u64::MAX {
                self.stage = Stage::Passed;
                return;
            }
        }
        let count = count + words.len() as u64;
        self.stage = if count < WATCHED_WORDS {
            Stage::Watching { count, first, changed }
        } else {
            Stage::Stuck { count, bits: changed.count_zeros() }
        };
    }

    /// Why the generator is refused, if it is.
    pub fn refusal(&self) -> Option<Error> {
        match self.stage {
            Stage::Narrow => Some(error!(
                Generator,
                "the generator failed: its first {} words have only 32 bits, and never all 64",
                NARROW_WORDS
            )),
            Stage::Stuck { count, bits } => Some(error!(
                Generator,
                "the generator failed: {} of its 64 bits never changed in {} words", bits, count
            )),
            _ => None,
        }
    }
}

/// Watches values that should be uniform from 0 to `span`, which is not 0.
pub(super) struct ValueWatch {
    span: u64,
    /// The first `read` values, of which `used` have been given out.
    ahead: [u64; NARROW_VALUES],
    read: usize,
    used: usize,
    /// The values that have been given out while a bit was still unchanged.
    count: u64,
    /// The watched bits in which no value has differed from the first.
    unchanged: u64,
    refused: bool,
}

impl ValueWatch {
    pub(super) fn new(span: u64) -> Self {
        // The top bit may rightly be rare, as from 0 to 2^31, so it is not watched.
        let unchanged = (1 << span.ilog2()) - 1;
        Self { span, ahead: [0; _], read: 0, used: 0, count: 0, unchanged, refused: false }
    }

    /// How many values have been looked at.
    pub(super) fn seen(&self) -> u64 {
        self.count.max(self.read as u64)
    }

    /// The source's next value, or `None` if the source is refused.
    #[inline(always)]
    pub(super) fn next<E>(
        &mut self,
        mut source: impl FnMut() -> Result<u64, E>,
    ) -> Result<Option<u64>, E> {
        let has_passed = self.unchanged == 0 && self.used == self.read && self.read > 0;
        if has_passed { source().map(Some) } else { self.look(&mut source) }
    }

    #[cold]
    fn look<E>(&mut self, source: &mut dyn FnMut() -> Result<u64, E>) -> Result<Option<u64>, E> {
        if self.read == 0 {
            self.read_ahead(source)?;
        }
        if self.refused {
            return Ok(None);
        }
        let value = if self.used < self.read {
            self.used += 1;
            self.ahead[self.used - 1]
        } else {
            source()?
        };
        self.count += 1;
        self.unchanged &= !(value ^ self.ahead[0]);
        self.refused = self.unchanged != 0 && self.count == WATCHED_VALUES;
        Ok((!self.refused).then_some(value))
    }

    /// Reads until the values no longer fit into half of the range. The range is taken as a ring,
    /// since a widened signed value lies at both of its ends.
    fn read_ahead<E>(&mut self, source: &mut dyn FnMut() -> Result<u64, E>) -> Result<(), E> {
        let size = i128::from(self.span) + 1;
        // How far the values reach to either side of the first.
        let (mut below, mut above) = (0, 0);
        for read in 0..NARROW_VALUES {
            self.ahead[read] = source()?;
            let forwards =
                (i128::from(self.ahead[read]) - i128::from(self.ahead[0])).rem_euclid(size);
            if 2 * forwards <= size {
                above = above.max(forwards);
            } else {
                below = below.max(size - forwards);
            }
            if 2 * (below + 1 + above) > size {
                self.read = read + 1;
                return Ok(());
            }
        }
        (self.read, self.refused) = (NARROW_VALUES, true);
        Ok(())
    }
}

#[test]
fn the_chances_of_a_false_alarm_add_up_to_less_than_promised() {
    let half_to = |power: u64| 0.5_f64.powi(power as i32);
    let narrow = half_to(31 * NARROW_WORDS as u64);
    assert!(narrow + 64.0 * half_to(WATCHED_WORDS - 1) < half_to(128));

    let half = NARROW_VALUES as f64 * half_to(NARROW_VALUES as u64 - 1);
    assert!(half + 128.0 * (2.0_f64 / 3.0).powi(WATCHED_VALUES as i32) < half_to(128));
}

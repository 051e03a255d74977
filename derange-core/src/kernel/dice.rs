//! How words become the indices of a Fisher-Yates shuffle. Seeded output depends on all of it.
//!
//! The step at bound b draws an index below b. One word serves up to six steps: multiplying by
//! each bound in turn leaves the index in the high half, and the low half for the next. The
//! word is rejected as it would be for one draw below the product of the bounds
//! (Brackett-Rozinsky and Lemire 2024).

use super::pairs::Pairs;
use crate::random::{Failed, PATIENCE, Source, multiply};

/// Above these bounds a word serves 1, 2, 3 and 4 steps. Products stay at or below 2^58, so that
/// a rejection is seldom even in question.
const ONE_ABOVE: usize = 1 << 29;
const TWO_ABOVE: usize = 1 << 19;
const THREE_ABOVE: usize = 1 << 14;
pub(super) const FOUR_ABOVE: usize = 1 << 9;
/// Steps for each word from there down.
pub(super) const MOST_STEPS: usize = 6;

/// Words fetched at once.
const CHUNK: usize = 128;

/// What is done with each index.
pub(super) trait Steps: Copy {
    /// # Safety
    /// `index` is below `bound`, and the bound is in the range that `self` was made for.
    unsafe fn step(self, bound: usize, index: usize);
}

/// Takes the steps from `bound` down, whole words at a time, until the bound is at most `stop`.
/// Returns that bound, which may be up to five below `stop`. `stop` is at least `MOST_STEPS`.
///
/// # Safety
/// `steps` accepts every bound that is passed.
#[inline(always)]
pub(super) unsafe fn roll(
    rng: &mut impl Source,
    mut bound: usize,
    stop: usize,
    pairs: &mut Pairs,
    steps: impl Steps,
) -> Result<usize, Failed> {
    // SAFETY: the caller's promise, as no stretch stops below `stop`.
    unsafe {
        if bound > FOUR_ABOVE {
            bound = in_bulk::<1>(rng, bound, stop.max(ONE_ABOVE), pairs, steps)?;
            bound = in_bulk::<2>(rng, bound, stop.max(TWO_ABOVE), pairs, steps)?;
            bound = in_bulk::<3>(rng, bound, stop.max(THREE_ABOVE), pairs, steps)?;
            bound = in_bulk::<4>(rng, bound, stop.max(FOUR_ABOVE), pairs, steps)?;
        }
        if bound > stop {
            bound = singly(rng, bound, stop, pairs, steps)?;
        }
    }
    Ok(bound)
}

/// Takes the `count` steps from `bound` down with one word.
///
/// # Safety
/// `steps` accepts those bounds, all of which are positive.
#[inline(always)]
pub(super) unsafe fn roll_last(
    rng: &mut impl Source,
    bound: usize,
    count: usize,
    pairs: &mut Pairs,
    steps: impl Steps,
) -> Result<(), Failed> {
    let mut rest = rng.word_for(product(bound, count))?;
    for bound in (bound - count + 1..bound + 1).rev() {
        let index;
        (index, rest) = multiply(rest, bound as u64);
        pairs.observe(bound, index as usize);
        // SAFETY: the high half of a product with `bound` is below it.
        unsafe { steps.step(bound, index as usize) };
    }
    Ok(())
}

/// The product of `count` bounds, from `bound` down.
#[inline(always)]
pub(super) fn product(bound: usize, count: usize) -> u64 {
    (0..count).map(|t| (bound - t) as u64).product()
}

/// # Safety
/// As for `roll`.
#[inline(always)]
unsafe fn in_bulk<const K: usize>(
    rng: &mut impl Source,
    bound: usize,
    stop: usize,
    pairs: &mut Pairs,
    steps: impl Steps,
) -> Result<usize, Failed> {
    #[repr(align(64))]
    struct Chunk([[u8; 8]; CHUNK]);

    if bound <= stop {
        return Ok(bound);
    }
    let mut chunk = Chunk([[0; 8]; CHUNK]);
    let mut cursor = Cursor::<K>::new(bound);
    let mut rejected_chunks = 0;
    while cursor.bound > stop {
        // Never more words than the steps can use, so that none is lost.
        let words = &mut chunk.0[..(cursor.bound - stop).div_ceil(K).min(CHUNK)];
        rng.words(words)?;
        let before = cursor.bound;
        // SAFETY: each word starts above `stop`.
        unsafe { cursor.spend_all(words, pairs, steps) };
        rejected_chunks = if cursor.bound == before { rejected_chunks + 1 } else { 0 };
        if rejected_chunks == PATIENCE {
            return Err(Failed);
        }
    }
    Ok(cursor.bound)
}

/// Short stretches do not repay a buffer.
///
/// # Safety
/// As for `roll`.
#[inline(never)]
unsafe fn singly(
    rng: &mut impl Source,
    bound: usize,
    stop: usize,
    pairs: &mut Pairs,
    steps: impl Steps,
) -> Result<usize, Failed> {
    let mut cursor = Cursor::<MOST_STEPS>::new(bound);
    let mut patience = PATIENCE;
    while cursor.bound > stop {
        // SAFETY: the word starts above `stop`.
        if !unsafe { cursor.spend(rng.word()?, pairs, steps) } {
            patience = patience.checked_sub(1).ok_or(Failed)?;
        }
    }
    Ok(cursor.bound)
}

/// A place in a stretch where each word serves `K` steps.
#[derive(Clone, Copy)]
struct Cursor<const K: usize> {
    bound: usize,
    /// A word whose last low half is above this needs no second look. It is an earlier product
    /// of bounds, or the maximum when the next word may hold a partner.
    doubt: u64,
}

impl<const K: usize> Cursor<K> {
    fn new(bound: usize) -> Self {
        Self { bound, doubt: u64::MAX }
    }

    /// The hot loop, kept apart so that it has the registers to itself.
    ///
    /// # Safety
    /// `steps` accepts `K` bounds for each word.
    #[inline(never)]
    unsafe fn spend_all(&mut self, words: &[[u8; 8]], pairs: &mut Pairs, steps: impl Steps) {
        let mut cursor = *self;
        for &word in words {
            // SAFETY: the caller's promise.
            unsafe { cursor.spend(u64::from_le_bytes(word), pairs, steps) };
        }
        *self = cursor;
    }

    /// Takes `K` steps, or returns false if the word is rejected.
    ///
    /// # Safety
    /// `steps` accepts the next `K` bounds, all of which are positive.
    #[inline(always)]
    unsafe fn spend(&mut self, word: u64, pairs: &mut Pairs, steps: impl Steps) -> bool {
        let bound = opaque(self.bound);
        let mut rest = word;
        let mut indices = [0; K];
        for (t, index) in indices.iter_mut().enumerate() {
            let high;
            (high, rest) = multiply(rest, (bound - t) as u64);
            *index = high as usize;
        }
        if rest <= self.doubt {
            rarely();
            let product = product(bound, K);
            if rest < product && rest < product.wrapping_neg() % product {
                return false;
            }
            self.doubt = product;
            if pairs.claims(bound) {
                pairs.observe(bound, indices[0]);
            }
        }
        for t in 0..K {
            if indices[t] == bound - t - 1 {
                rarely();
                if !pairs.claims(bound - t) {
                    pairs.observe(bound - t, indices[t]);
                    match indices.get(t + 1) {
                        Some(&partner) if pairs.claims(bound - t - 1) => pairs.observe(bound - t - 1, partner),
                        Some(_) => {}
                        None => self.doubt = u64::MAX,
                    }
                }
            }
            // SAFETY: the high half of a product with a bound is below it.
            unsafe { steps.step(bound - t, indices[t]) };
        }
        self.bound = bound - K;
        true
    }
}

/// Marks the calling branch as unlikely.
#[cold]
#[inline(always)]
fn rarely() {}

/// Hides a loop counter from the optimiser, which would otherwise widen it to 128 bits to
/// match the multiplication, and spill registers.
#[inline(always)]
fn opaque(value: usize) -> usize {
    #[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
    let value = {
        let mut hidden = value;
        // SAFETY: the assembly is only a comment.
        unsafe { core::arch::asm!("/* {0} */", inout(reg) hidden, options(pure, nomem, nostack, preserves_flags)) };
        hidden
    };
    value
}

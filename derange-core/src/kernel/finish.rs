//! The last 128 steps, which are all of a small shuffle.
//!
//! Here steps often draw their own element, and a branch on that would be mispredicted each
//! time. So the indices are kept, and searched for pairs afterwards.

use super::cursor::{Steps, Swap, product, rarely, roll, take};
use super::dice::MOST_STEPS;
use super::elements::Elements;
use super::pairs::join;
use super::tail::{self, Tail};
use crate::random::{Failed, Source, reconsider};
use core::hint::select_unpredictable;

pub(super) const LEN: usize = 128;
const CEILING: u64 = (LEN as u64).pow(MOST_STEPS as u32);

#[derive(Clone, Copy)]
struct Noting<S>(S, *mut u8);

impl<S: Steps> Steps for Noting<S> {
    #[inline(always)]
    unsafe fn step(self, bound: usize, index: usize) {
        // SAFETY: `run` makes a `Noting` only for bounds up to `LEN`.
        unsafe {
            self.1.add(bound - 1).write(index as u8);
            self.0.step(bound, index);
        }
    }
}

/// Takes the steps from `top` down. With a tail, it completes a derangement of the first `top`
/// elements; if `claimed`, the first step instead draws the partner of the one before, and that
/// index is returned.
///
/// # Safety
/// `swap` accepts the bounds from `top` down. `top` is at most `LEN`, and no less than the
/// tail's floor. The tail was drawn for `top` elements, or both sizes are above `tail::LEN`.
#[inline(always)]
pub(super) unsafe fn run(
    rng: &mut impl Source,
    swap: Swap<impl Elements>,
    top: usize,
    tail: Option<Tail>,
    claimed: bool,
) -> Result<usize, Failed> {
    // Entry b − 1 is the index drawn at bound b.
    let mut drawn = [0; LEN];
    let (items, steps) = (swap.items, Noting(swap, drawn.as_mut_ptr()));
    let (mut bound, floor) = (top, tail.map_or(1, |tail| tail.floor));
    while bound > floor + MOST_STEPS {
        let word = rng.word()?;
        let (mut indices, rest) = roll::<MOST_STEPS>(word, bound);
        if rest < CEILING {
            rarely();
            indices = roll(reconsider(rng, word, product(bound, MOST_STEPS))?, bound).0;
        }
        // SAFETY: the indices were rolled for this bound.
        unsafe { take(indices, bound, steps) };
        bound -= MOST_STEPS;
    }
    // SAFETY: the bounds are in range, and `floor` is positive.
    let last = unsafe { last_word(rng, bound, floor, steps) }?;
    let Some(tail) = tail else {
        // SAFETY: 1 is a bound. Its index can only be 0, so it is not drawn.
        unsafe { swap.step(1, 0) };
        return Ok(0);
    };

    // Bit i is set if element i starts a pair.
    let mut starts = u128::from(last << tail::LEN);
    let mut paired = last & 1 == 1;
    if floor > tail::LEN {
        rarely();
        (tail::LEN..floor).for_each(|i| drawn[i] = i as u8);
        drawn[floor - 1] = tail.index as u8;
        // SAFETY: the tail's index is below its floor.
        unsafe { items.swap(floor - 1, tail.index) };
        (starts, paired) = (own_draws(&drawn, top), false);
    } else if bound < top {
        starts = own_draws(&drawn, top);
    }
    if claimed {
        starts &= !(1 << (top - 1));
    }
    // Of two in a row, the lower draws the partner of the higher.
    while let Some(partner) = (starts & starts >> 1).checked_ilog2() {
        rarely();
        starts ^= 1 << partner;
        paired = starts >> tail::LEN & 1 == 1;
    }

    let swaps = tail::swaps(top.min(tail::LEN), tail.way, paired);
    drawn[tail::LEN - 1] = swaps[tail::LEN - 1];
    // SAFETY: every index is below its bound, and no bound is above `top`.
    unsafe {
        for i in (1..tail::LEN).rev().filter(|&i| i < top) {
            items.swap(i, swaps[i].into());
        }
        // About half of all small shuffles have no pair, so the first join is made without a
        // branch. With element 1 as its own partner, it undoes itself.
        let (first, none) = (starts.trailing_zeros() as usize, starts == 0);
        let partner = usize::from(drawn[(first - 1) % LEN]);
        join(
            items,
            select_unpredictable(none, 1, first) + 1,
            select_unpredictable(none, 1, partner),
        );
        starts &= starts.wrapping_sub(1);
        while starts != 0 {
            let i = starts.trailing_zeros() as usize;
            join(items, i + 1, drawn[(i - 1) % LEN].into());
            starts &= starts - 1;
        }
    }
    Ok(drawn[(top - 1) % LEN].into())
}

/// Takes the six or fewer steps from `bound` down to `floor + 1`, with one word. Returns a bit
/// for each that drew its own element, the last step lowest.
///
/// # Safety
/// `steps` accepts those bounds.
#[inline(always)]
unsafe fn last_word(
    rng: &mut impl Source,
    bound: usize,
    floor: usize,
    steps: impl Steps,
) -> Result<u64, Failed> {
    #[inline(always)]
    unsafe fn exactly<const K: usize>(
        rng: &mut impl Source,
        bound: usize,
        steps: impl Steps,
    ) -> Result<u64, Failed> {
        let indices = roll::<K>(rng.word_for(product(bound, K))?, bound).0;
        // SAFETY: the indices were rolled for this bound.
        unsafe { take(indices, bound, steps) };
        Ok((0..K).fold(0, |own, t| 2 * own + u64::from(indices[t] >= bound - t - 1)))
    }
    // SAFETY: the caller's promise.
    unsafe {
        match bound - floor {
            0 => Ok(0),
            1 => exactly::<1>(rng, bound, steps),
            2 => exactly::<2>(rng, bound, steps),
            3 => exactly::<3>(rng, bound, steps),
            4 => exactly::<4>(rng, bound, steps),
            5 => exactly::<5>(rng, bound, steps),
            _ => exactly::<MOST_STEPS>(rng, bound, steps),
        }
    }
}

/// Bit i is set if entry i is i, for the entries between the table and `top`.
#[inline(always)]
fn own_draws(drawn: &[u8; LEN], top: usize) -> u128 {
    const ONES: u64 = u64::MAX / 255;
    let mut halves = [0u64; 2];
    for (i, entries) in drawn[..top.next_multiple_of(8).min(LEN)].as_chunks().0.iter().enumerate() {
        // Entries are below 128, so adding 127 sets the top bit of each byte that differs.
        let difference =
            u64::from_le_bytes(*entries) ^ (0x0706_0504_0302_0100 + 8 * ONES * i as u64);
        let same = !(difference + 127 * ONES) & (128 * ONES);
        halves[usize::from(i >= 8)] |=
            same.wrapping_mul(0x0002_0408_1020_4081) >> 56 << (8 * (i % 8));
    }
    // Entries from `top` up, and those of the table, are still 0: only the first is its own.
    u128::from(halves[1]) << 64 | u128::from(halves[0] & !1)
}

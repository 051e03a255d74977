//! A derangement is a Fisher-Yates shuffle with a table for its last steps, and about ln n
//! repairs. `docs/methods.md` has the proof, and `docs/stream.md` the specification.

use super::dice::{self, MOST_STEPS, Steps};
use super::elements::Elements;
use super::pairs::Pairs;
use super::{prefetched, tail};
use crate::Result;
use crate::error::derangeable;
use crate::random::Source;

/// The set that a permutation is drawn from, uniformly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Permutations with no fixed point.
    Derangements,
    /// Permutations that are one cycle.
    Cycles,
    /// All permutations.
    Permutations,
}

impl Family {
    /// Refuses a size at which the family is empty.
    #[inline(always)]
    pub(crate) fn admits(self, n: usize) -> Result<()> {
        if self == Self::Permutations { Ok(()) } else { derangeable(n) }
    }
}

/// The step at bound b swaps element b − 1 with the index drawn. In Sattolo's algorithm
/// (`offset` 1) it swaps element b, which therefore always moves.
#[derive(Clone, Copy)]
pub(super) struct Swap<E> {
    pub(super) items: E,
    pub(super) offset: usize,
}

impl<E: Elements> Steps for Swap<E> {
    #[inline(always)]
    unsafe fn step(self, bound: usize, index: usize) {
        // SAFETY: a `Swap` is for the bounds from 1 to `len − offset`.
        unsafe { self.items.swap_offset(self.offset, bound - 1, index) }
    }
}

/// Rearranges `items` by a uniform member of `family`. Elements are only ever swapped, so none
/// is lost if the generator fails or panics.
#[inline]
pub(crate) fn rearrange(rng: &mut impl Source, family: Family, items: impl Elements) -> Result<()> {
    let n = items.len();
    if n < 2 {
        return family.admits(n);
    }
    let swap = Swap { items, offset: usize::from(family == Family::Cycles) };
    let tail = match family {
        Family::Derangements => Some(tail::draw(rng, n)?),
        _ => None,
    };
    let floor = tail.map_or(1, |tail| tail.floor);
    let mut pairs = Pairs::new(tail.is_some());
    let mut bound = n - swap.offset;

    // SAFETY: bounds start at `len − offset` and only fall. No stretch passes `floor`, which is
    // at least 1: `cached` is above any floor, and the last stop leaves room for a whole word.
    // The tail's indices are below their bounds.
    unsafe {
        if bound > floor + MOST_STEPS {
            let cached = prefetched::cached(items.size());
            if bound > cached {
                bound = prefetched::roll(rng, bound, cached, &mut pairs, items, swap)?;
            }
            bound = dice::roll(rng, bound, floor + MOST_STEPS, &mut pairs, swap)?;
        }
        if bound > floor {
            dice::roll_last(rng, bound, bound - floor, &mut pairs, swap)?;
        }
        let Some(tail) = tail else { return Ok(()) };
        if floor > tail::LEN {
            pairs.observe(floor, tail.index);
            items.swap(floor - 1, tail.index);
            (tail::LEN + 1..floor).rev().for_each(|bound| pairs.observe(bound, bound - 1));
        }
        let (len, paired) = (floor.min(tail::LEN), pairs.claims(tail::LEN));
        let swaps = tail::swaps(len, tail.way, paired);
        if paired {
            pairs.observe(tail::LEN, swaps[tail::LEN - 1].into());
        }
        for i in (1..len).rev() {
            items.swap(i, swaps[i].into());
        }
        pairs.mend(items)
    }
}

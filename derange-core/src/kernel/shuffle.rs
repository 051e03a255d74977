//! A derangement is a Fisher-Yates shuffle with a table for its last steps, and about ln n
//! repairs. `docs/methods.md` has the proof, and `docs/stream.md` the specification.

use super::Simd;
use super::cursor::Swap;
use super::elements::Elements;
use super::pairs::Pairs;
use super::tail::{self, Tail};
use super::{Supported, dice, finish, prefetched, relay};
use crate::Result;
use crate::error::derangeable;
use crate::random::Source;
use crate::threads::Threads;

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

/// Rearranges `items` by a uniform member of `family`. Elements are only ever swapped, so none
/// is lost if the generator fails or panics.
#[inline(never)]
pub(crate) fn rearrange(
    rng: &mut impl Source,
    simd: Simd,
    family: Family,
    items: impl Elements,
) -> Result<()> {
    let n = items.len();
    if n < 2 {
        return family.admits(n);
    }
    let swap = Swap { items, offset: usize::from(family == Family::Cycles) };
    let tail = match family {
        Family::Derangements => Some(tail::draw(rng, n)?),
        _ => None,
    };
    let top = n - swap.offset;
    // SAFETY: `swap` accepts the bounds from `len − offset` down, and the tail is for `n`.
    unsafe {
        if top > finish::LEN {
            return large(rng, Supported::up_to(simd), swap, top, tail, None);
        }
        finish::run(rng, swap, top, tail, false)?;
    }
    Ok(())
}

/// As `rearrange` to a derangement, with the same result, on several threads if it is large.
pub(crate) fn derange_parallel(
    rng: &mut impl Source,
    simd: Simd,
    items: impl Elements + Send,
    threads: &dyn Threads,
) -> Result<()> {
    let count = relay::worth(items, threads);
    if count <= 1 {
        return rearrange(rng, simd, Family::Derangements, items);
    }
    let (simd, pairs) = (Supported::up_to(simd), &mut Pairs::new(true));
    let tail = tail::draw(rng, items.len())?;
    // SAFETY: the elements are `Send`, and the relay stops thousands of steps from the end.
    unsafe {
        let bound = relay::roll(rng, simd, pairs, items, threads, count)?;
        large(rng, simd, Swap { items, offset: 0 }, bound, Some(tail), Some(pairs))
    }
}

/// `earlier` has the pairs of any steps above `bound`.
///
/// # Safety
/// `swap` accepts the bounds from `bound` down, and the tail is for more than `finish::LEN`.
#[inline(never)]
unsafe fn large<E: Elements>(
    rng: &mut impl Source,
    simd: Supported,
    swap: Swap<E>,
    mut bound: usize,
    tail: Option<Tail>,
    earlier: Option<&mut Pairs>,
) -> Result<()> {
    let fresh = &mut Pairs::new(tail.is_some());
    let pairs = earlier.unwrap_or(fresh);
    // The unrolled loops are too much code to repeat for elements whose moves dwarf the gain.
    let direct = if E::SMALL { prefetched::CACHED_BYTES / swap.items.size() } else { finish::LEN };
    // SAFETY: bounds only fall. They stop within a word of `finish::LEN`, above any floor.
    unsafe {
        if bound > direct {
            bound = prefetched::roll(rng, simd, bound, direct, pairs, swap.items, swap)?;
        }
        if E::SMALL {
            bound = dice::roll(rng, simd, bound, finish::LEN, pairs, swap)?;
        }
        let first = finish::run(rng, swap, bound, tail, pairs.claims(bound))?;
        if pairs.claims(bound) {
            pairs.observe_word(bound, [first]);
        }
        pairs.mend(swap.items)
    }
}

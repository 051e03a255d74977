//! A derangement is a Fisher-Yates shuffle with a table for its last steps, and about ln n
//! repairs. `docs/internals/methods.md` has the proof, and `docs/internals/stream.md` the specification.

pub(crate) mod endings;
mod middle;
pub(crate) mod prefetched;
pub(crate) mod small;
mod tiny;

use super::arch::{Simd, Splitting, Supported};
use super::array::Elements;
use super::draws::{self, hints::rarely, pairs::Pairs, scalar::Swap};
use super::generator::{Generator, erasing};
use crate::error::{Result, derangeable};
use crate::random::Source;
use endings::Ending;
use middle::Last;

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

/// Rearranges `items` by a uniform member of `family`. No element is out of the array while the
/// generator runs, so none is lost if that fails or panics.
#[inline(always)]
pub(crate) fn rearrange<E: Elements>(
    rng: &mut impl Source,
    simd: Simd,
    family: Family,
    items: E,
) -> Result<()> {
    // Our own generator knows its level, which saves asking the processor.
    let known = Generator::downcast(rng).map(|own| own.simd).filter(|own| own.level() <= simd);
    let (n, simd) = (items.len(), known.unwrap_or_else(|| Supported::up_to(simd)));
    if E::SMALL
        && family == Family::Derangements
        && (2..=tiny::LEN).contains(&n)
        // SAFETY: that was just checked.
        && let Some(done) = unsafe { tiny::derange(rng, simd, items) }
    {
        return Ok(done?);
    }
    if E::SMALL
        && family == Family::Derangements
        && (tiny::LEN + 1..=middle::NARROW).contains(&n)
        && let Some((splitting, own)) = Splitting::at(simd).zip(Generator::exactly(rng))
    {
        // SAFETY: this is within `run`, and the elements are of a number that `middle` takes.
        return splitting.run(
            #[inline(always)]
            move || unsafe { derange_middle(own, items) },
        );
    }
    if E::IS_COMMON {
        return by_swaps(rng, simd, family, items);
    }
    erasing!(rng => by_swaps(rng, simd, family, items))
}

/// Our own generator's draws of these sizes are short enough to gain from being one function.
///
/// # Safety
/// It is called within `Splitting::run`, for more than `tiny::LEN` elements and at most `middle::NARROW`.
#[inline(always)]
unsafe fn derange_middle(own: &mut Generator, items: impl Elements) -> Result<()> {
    // SAFETY: the caller's promise. Knowing it shortens the draw of the ending.
    unsafe { core::hint::assert_unchecked(items.len() > tiny::LEN) };
    let (top, ending) = (items.len(), endings::draw(own, items.len())?);
    let last = Last { items, top, way: ending.way(), claimed: false };
    // SAFETY: the caller's promise, and the ending is for these elements.
    unsafe {
        if ending.floor() == endings::LEN && last.try_inline(own) {
            return Ok(());
        }
        rarely();
        let simd = own.simd;
        erasing!(own => large(own, simd, Swap { items, offset: 0 }, top, Some(ending)))
    }
}

/// As `rearrange`, without the paths that only make short calls quicker.
#[inline(never)]
pub(crate) fn by_swaps(
    rng: &mut impl Source,
    simd: Supported,
    family: Family,
    items: impl Elements,
) -> Result<()> {
    let n = items.len();
    if n < 2 {
        return family.admits(n);
    }
    let swap = Swap { items, offset: usize::from(family == Family::Cycles) };
    let ending = match family {
        Family::Derangements => Some(endings::draw(rng, n)?),
        _ => None,
    };
    let top = n - swap.offset;
    // SAFETY: `swap` accepts the bounds from `len − offset` down, and the ending is for `n`.
    unsafe {
        if let Some((splitting, way)) = by_middle(simd, items, ending)
            && (middle::FEWEST_APART..=middle::LEN).contains(&n)
        {
            erasing!(rng => Last { items, top, way, claimed: false }.run(rng, splitting))?;
            return Ok(());
        }
        if top > small::LEN {
            return erasing!(rng => large(rng, simd, swap, top, ending));
        }
        small::run(rng, swap, top, ending, false)?;
    }
    Ok(())
}

/// What `middle` needs, if it can take the last steps.
#[inline(always)]
fn by_middle<E: Elements>(
    simd: Supported,
    _: E,
    ending: Option<Ending>,
) -> Option<(Splitting, usize)> {
    let usual = ending.filter(|ending| E::SMALL && ending.floor() == endings::LEN);
    Splitting::at(simd).zip(usual.map(Ending::way))
}

/// # Safety
/// `swap` accepts the bounds from `bound` down, and `bound` is above `tiny::LEN`. The ending is for at
/// least that many elements.
#[inline(never)]
unsafe fn large<E: Elements>(
    rng: &mut impl Source,
    simd: Supported,
    swap: Swap<E>,
    mut bound: usize,
    ending: Option<Ending>,
) -> Result<()> {
    let pairs = &mut Pairs::new(ending.is_some());
    let middle = by_middle(simd, swap.items, ending);
    let tail = if middle.is_some() { middle::LEN } else { small::TAIL };
    let tail = tail.max(ending.map_or(0, Ending::floor) + draws::MOST_STEPS);
    // The unrolled loops are too much code to repeat for elements whose moves dwarf the gain.
    let direct = if E::SMALL { prefetched::CACHED_BYTES / swap.items.size() } else { tail };
    // SAFETY: bounds only fall. They stop within a word of `tail`, and so above the floor.
    unsafe {
        if bound > direct {
            bound = prefetched::take_steps(rng, simd, bound, direct, pairs, swap.items, swap)?;
        }
        if E::SMALL && bound > tail {
            bound = draws::take_steps(rng, simd, bound, tail, pairs, swap)?;
        }
        let first = match middle {
            Some((splitting, way)) => {
                Last { items: swap.items, top: bound, way, claimed: pairs.claims(bound) }
                    .run(rng, splitting)?
            }
            None => small::run(rng, swap, bound, ending, pairs.claims(bound))?,
        };
        if pairs.claims(bound) {
            pairs.observe_word(bound, [first]);
        }
        pairs.mend(swap.items)
    }
}

//! Rules that plainly have a solution, and a method that needs no graph.

use crate::error::Result;
use crate::kernel::{self, Family, Simd, Typed};
use crate::labels::Blocks;
use crate::memory;
use crate::notation::link;
use crate::random::Source;
use crate::rules::budget::{Budget, Try};
use crate::rules::exact::Subsets;
use crate::rules::stated::{NamedPair, Rules, Shape};
use alloc::vec::Vec;
use core::iter::repeat_n;

/// Forbidden pairs are *light* if there are at most this many for each element on average, and no
/// row or column has more than its share. A draw then needs about ten tries at most.
const PAIRS_FOR_ELEMENT: usize = 2;
/// That share is about one in this many. Each element may then meet over half of the others in both
/// directions, so one loop passes through all, and every shape has a solution.
const MOST_SHARE: usize = 8;
/// A `PairSet` drops its repeats before it grows, so it is never this many times its distinct pairs.
const MOST_REPEATS: usize = 5;
/// Forbidden pairs are checked without a branch, this many at a time.
const STRETCH: usize = 128;

#[derive(Debug)]
pub(crate) enum Plain {
    /// The kernel's draw, repeated until it has the shape and none of these pairs.
    Light(Family, Shape, Vec<NamedPair>),
    Blocks(Blocks),
}

impl Plain {
    /// The choice does not depend on the order or the repeats of the rules.
    pub(crate) fn choose(rules: &Rules, k: usize) -> Result<Option<Self>> {
        let is_plain = k == 1
            && rules.n > Subsets::MOST
            && rules.targets.is_none()
            && rules.groups[0].is_empty()
            && rules.allowed.pairs.is_empty()
            && rules.required.pairs.is_empty()
            && rules.costs.all().len() == 0
            && (rules.shape != Shape::Pairs || rules.n.is_multiple_of(2));
        let (n, stated) = (rules.n, &rules.forbidden.pairs);
        if !is_plain || stated.len() > MOST_REPEATS * PAIRS_FOR_ELEMENT * n {
            return Ok(None);
        }
        rules.interrupt.ask()?;
        if !rules.blocks[0].is_empty() {
            let blocks = (stated.is_empty() && rules.shape == Shape::Any)
                .then(|| Blocks::new(&rules.blocks[0], rules.may_stay));
            return Ok(blocks.transpose()?.flatten().map(Self::Blocks));
        }
        let family = match rules.shape {
            Shape::SingleCycle => Family::Cycles,
            shape if shape == Shape::Pairs || rules.may_stay => Family::Permutations,
            _ => Family::Derangements,
        };
        if is_light(n, stated)? {
            return Ok(Some(Self::Light(family, rules.shape, memory::copied(stated)?)));
        }
        let distinct = rules.forbidden.distinct(&rules.interrupt)?;
        Ok(is_light(n, &distinct)?.then_some(Self::Light(family, rules.shape, distinct)))
    }

    pub(crate) fn draw(
        &self,
        n: usize,
        rng: &mut impl Source,
        budget: &mut Budget,
    ) -> Result<Vec<u32>> {
        let (family, shape, forbidden) = match self {
            Self::Blocks(blocks) => return budget.spend(n as u64).and_then(|()| blocks.draw(rng)),
            Self::Light(family, shape, forbidden) => (*family, *shape, forbidden),
        };
        let mut images = memory::with_capacity(n)?;
        budget.retry(rng, n as u64, |rng, _| {
            images.clear();
            images.extend(0..n as u32);
            kernel::rearrange(rng, Simd::HIGHEST, family, Typed::packed(&mut images))?;
            if shape == Shape::Pairs {
                images = link(&images, repeat_n(2, n / 2))?;
            }
            let is_mutual = |(&to, from): (&u32, u32)| images[to as usize] == from;
            if shape == Shape::NoMutualPairs && images.iter().zip(0..).any(is_mutual) {
                return Ok(Try::accepted_if(false));
            }
            let is_drawn = |&(from, to): &NamedPair| images[from.0 as usize] == to.0;
            let has_one = |some: &[NamedPair]| some.iter().fold(false, |x, y| x | is_drawn(y));
            Ok(Try::accepted_if(!forbidden.chunks(STRETCH).any(has_one)))
        })?;
        Ok(images)
    }
}

fn is_light(n: usize, pairs: &[NamedPair]) -> Result<bool> {
    if pairs.len() > PAIRS_FOR_ELEMENT * n {
        return Ok(false);
    }
    let mut ends = memory::filled([0u32; 2], n)?;
    for &(from, to) in pairs {
        ends[from.0 as usize][0] += 1;
        ends[to.0 as usize][1] += 1;
    }
    Ok(ends.as_flattened().iter().copied().max().unwrap_or(0) as usize <= n / MOST_SHARE + 1)
}

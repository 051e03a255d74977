//! Draws in which every element goes to one with its own label.

use super::groups::Groups;
use crate::error::Result;
use crate::kernel::{self, Family, Simd, Typed};
use crate::memory;
use crate::random::Source;
use alloc::vec::Vec;

/// A block of at most this many takes one of its listed outcomes, which costs less than a shuffle.
const MOST_LISTED: usize = 5;

/// The place within a small block to which each of its members goes.
type Outcome = [u8; MOST_LISTED];

#[derive(Debug)]
pub(crate) struct Blocks {
    groups: Groups,
    /// Permutations, or derangements.
    family: Family,
    /// The outcomes for each size that some block has.
    listed: [Vec<Outcome>; MOST_LISTED + 1],
}

impl Blocks {
    /// Returns nothing if some element is alone in its block, and may not stay.
    pub(crate) fn new(labels: &[u32], may_stay: bool) -> Result<Option<Self>> {
        let (groups, mut listed) =
            (Groups::new(labels)?, <[Vec<Outcome>; MOST_LISTED + 1]>::default());
        for size in groups.kinds.iter().map(|kind| kind.size as usize) {
            if size == 1 && !may_stay {
                return Ok(None);
            }
            if size <= MOST_LISTED {
                let moves_all = |to: &Outcome| (0..size).all(|from| usize::from(to[from]) != from);
                listed[size] = memory::gather(orders(size).filter(|to| may_stay || moves_all(to)))?;
            }
        }
        let family = if may_stay { Family::Permutations } else { Family::Derangements };
        Ok(Some(Self { groups, family, listed }))
    }

    pub(crate) fn draw(&self, rng: &mut impl Source) -> Result<Vec<u32>> {
        let mut rest = &self.groups.members[..];
        let (mut images, mut shuffled) = (memory::filled(0, rest.len())?, Vec::new());
        for kind in &self.groups.kinds {
            let size = kind.size as usize;
            let members;
            (members, rest) = rest.split_at(size * kind.count as usize);
            if size == 2 && self.family == Family::Permutations {
                swap_some(rng, members, &mut images)?;
                continue;
            }
            if let Some(outcomes) = self.listed.get(size) {
                for block in members.chunks_exact(size) {
                    let outcome = &outcomes[rng.index(outcomes.len())?];
                    for (&from, &to) in block.iter().zip(outcome) {
                        images[from as usize] = block[usize::from(to)];
                    }
                }
                continue;
            }
            for block in members.chunks_exact(size) {
                shuffled.clear();
                memory::reserve(&mut shuffled, size)?;
                shuffled.extend_from_slice(block);
                kernel::rearrange(rng, Simd::HIGHEST, self.family, Typed::packed(&mut shuffled))?;
                block.iter().zip(&shuffled).for_each(|(&from, &to)| images[from as usize] = to);
            }
        }
        Ok(images)
    }
}

/// Each block of two takes one bit, so a word serves many.
fn swap_some(rng: &mut impl Source, members: &[u32], images: &mut [u32]) -> Result<()> {
    for stretch in members.chunks(2 * u64::BITS as usize) {
        let mut bits = rng.word()?;
        for two in stretch.chunks_exact(2) {
            let change = (two[0] ^ two[1]) * (bits & 1) as u32;
            (images[two[0] as usize], images[two[1] as usize]) = (two[0] ^ change, two[1] ^ change);
            bits >>= 1;
        }
    }
    Ok(())
}

/// Every permutation of `size`, once: each number spells out the swaps of one shuffle.
fn orders(size: usize) -> impl Iterator<Item = Outcome> {
    (0..(1..=size).product()).map(move |mut number: usize| {
        let mut order: Outcome = core::array::from_fn(|place| place as u8);
        for bound in 2..=size {
            order.swap(bound - 1, number % bound);
            number /= bound;
        }
        order
    })
}

//! Deciding how each element goes into the permutation, by tries that are seldom lost.
//!
//! The groups go in one after another, and the largest last. An element goes into a *step* x → y of
//! the permutation so far, or starts a cycle. A step is *bad* if its two ends have one label, and
//! none may be left at the end. A try decides only which of three kinds of choice each element makes.

use super::groups::{Groups, Kind};
use super::steps::{Cycles, Step, Steps};
use super::weights::{BITS, Weights};
use crate::error::Result;
use crate::kernel::{Simd, Supported, with_vectors};
use crate::memory;
use crate::product::Product;
use crate::random::{Failed, PATIENCE, Source};
use alloc::vec::Vec;
use core::hint::select_unpredictable;

/// The element makes a new bad step: it goes next to one of its own group, or starts a cycle.
const MAKES: usize = 0;
/// It goes into a bad step of an earlier group. Any other choice goes into a good step.
const MENDS: usize = 1;

/// At least one try in about three is kept, for the smallest groups too.
const MOST_TRIES: u64 = 4 * PATIENCE;

#[derive(Debug)]
pub(crate) struct Insertion {
    groups: Groups,
    cycles: Cycles,
    /// It is missing if the largest group has half of the elements, so that there is nothing to decide.
    tries: Option<Tries>,
}

#[derive(Debug)]
pub(super) struct Tries {
    /// The groups before the largest.
    pub(super) kinds: Vec<Kind>,
    /// The elements of those, and of the largest.
    pub(super) rest: u32,
    pub(super) largest: u32,
    pub(super) weights: Weights,
    cycles: Cycles,
}

impl Insertion {
    /// No group may have more than half of the elements.
    pub(crate) fn new(groups: Groups, cycles: Cycles) -> Result<Self> {
        let has_choices = 2 * groups.largest() < groups.members.len();
        let tries = has_choices.then(|| Tries::new(&groups, cycles)).transpose()?;
        Ok(Self { groups, cycles, tries })
    }

    /// Draws an exactly uniform permutation with no bad step.
    pub(crate) fn draw(&self, rng: &mut impl Source) -> Result<Vec<Step>> {
        let choices = self.tries.as_ref().map(|tries| tries.draw(rng)).transpose()?;
        build(rng, &self.groups, self.cycles, choices.as_deref())
    }

    /// The same as a list of images, in less memory.
    pub(super) fn into_images(self, rng: &mut impl Source) -> Result<Vec<u32>> {
        let choices = self.tries.map(|tries| tries.draw(rng)).transpose()?;
        let steps = build(rng, &self.groups, self.cycles, choices.as_deref())?;
        let mut images = self.groups.members;
        steps.iter().for_each(|step| images[step.from as usize] = step.to);
        Ok(images)
    }
}

/// A uniform permutation among those that the choices lead to.
#[inline(never)]
fn build(
    rng: &mut impl Source,
    groups: &Groups,
    cycles: Cycles,
    choices: Option<&[u8]>,
) -> Result<Vec<Step>> {
    let n = groups.members.len();
    let (mut rest, largest) = groups.members.split_at(n - groups.largest());
    let mut steps = Steps::new(n, largest.len(), cycles)?;
    if let Some(mut choices) = choices {
        for kind in &groups.kinds {
            let size = kind.size as usize;
            for _ in 0..(kind.count as usize).min(rest.len() / size) {
                let (group, own);
                (group, rest) = rest.split_at(size);
                (own, choices) = choices.split_at(size);
                let (makes, mends) = counted(own);
                steps.insert(rng, group, makes, mends)?;
            }
        }
    } else {
        // The largest group will go into every step, so the others may be arranged in any way.
        steps.insert(rng, rest, rest.len(), 0)?;
    }
    steps.insert(rng, largest, 0, steps.bad())?;
    Ok(steps.finish())
}

/// How many of the choices make a bad step, and how many mend one.
#[inline(always)]
fn counted(choices: &[u8]) -> (usize, usize) {
    let count = |(makes, mends), &choice: &u8| {
        (
            makes + u32::from(usize::from(choice) == MAKES),
            mends + u32::from(usize::from(choice) == MENDS),
        )
    };
    let (makes, mends) = choices.iter().fold((0, 0), count);
    (makes as usize, mends as usize)
}

impl Tries {
    pub(super) fn new(groups: &Groups, cycles: Cycles) -> Result<Self> {
        let mut kinds = memory::copied(&groups.kinds)?;
        kinds.iter_mut().rev().take(1).for_each(|kind| kind.count -= 1);
        let largest = groups.largest() as u32;
        let weights = Weights::new(&kinds, largest, cycles)?;
        Ok(Self { kinds, rest: groups.members.len() as u32 - largest, largest, weights, cycles })
    }

    fn draw(&self, rng: &mut impl Source) -> Result<Vec<u8>> {
        let mut choices = memory::filled(0, self.rest as usize)?;
        rng.until(MOST_TRIES, |rng| {
            self.attempt(rng, &mut choices).map(|kept| kept.then_some(()))
        })?;
        Ok(choices)
    }

    /// Makes one try at the choices of the elements before the largest group, and returns whether it
    /// is kept. Those that are kept have the law that a uniform solution gives them.
    #[inline(never)]
    pub(super) fn attempt(&self, rng: &mut impl Source, choices: &mut [u8]) -> Result<bool> {
        // The instructions that come with vectors make the products quicker.
        let chance = with_vectors(
            Supported::up_to(Simd::HIGHEST),
            #[inline(always)]
            || {
                let mut chance = Product::new(self.weights.least_chance);
                let is_whole = self.follow(
                    #[inline(always)]
                    |element, weights| {
                        let choice = rng.weighted(&weights)?;
                        choices[element] = choice as u8;
                        Ok(choice)
                    },
                    #[inline(always)]
                    |above, below| chance.multiply(above, below),
                );
                is_whole.map(|is_whole| is_whole.then_some(chance))
            },
        );
        let Some(chance) = chance? else { return Ok(false) };
        let most = (self.rest + self.largest) as usize;
        chance.flip(rng, most, || {
            let mut fractions = memory::with_capacity(most)?;
            let chosen = |element: usize, _| Ok(choices[element].into());
            self.follow(chosen, |above, below| fractions.push([above, below]))?;
            Ok(fractions)
        })
    }

    /// Follows the choices that `choose` makes from their weights. `multiply` is given the fractions
    /// of 1/q and of L(k) / L(p). Returns false as soon as too many steps are bad.
    #[inline(always)]
    fn follow(
        &self,
        mut choose: impl FnMut(usize, [u64; 3]) -> Result<usize, Failed>,
        mut multiply: impl FnMut(u64, u64),
    ) -> Result<bool, Failed> {
        let (rest, largest) = (u64::from(self.rest), u64::from(self.largest));
        let (all_makes, all_mends) = self.weights.lists();
        let (mut placed, mut bad) = (0, 0);
        for &Kind { size, count } in &self.kinds {
            for _ in 0..count {
                // Every step is bad, or good, or touches this group.
                let (mut touching, mut good) = (0, placed as u64 - bad);
                let elements = placed..placed + size as usize;
                let weights = all_makes[elements.clone()].iter().zip(&all_mends[elements]);
                for (&makes, &mends) in weights {
                    let making = touching + u64::from(self.cycles.may_close(placed as u32));
                    let weights = [making * u64::from(makes), bad * mends, good << BITS];
                    let choice = choose(placed, weights)?;
                    let (does_make, does_mend) = (choice == MAKES, choice == MENDS);
                    let other = select_unpredictable(does_mend, mends, 1 << BITS);
                    multiply(
                        weights.iter().sum(),
                        select_unpredictable(does_make, makes.into(), other),
                    );
                    touching += 2 - u64::from(does_make);
                    bad -= u64::from(does_mend);
                    good -= u64::from(!does_make & !does_mend);
                    placed += 1;
                }
                // Each element has added two ends of steps, and a bad step joins two of them.
                bad += 2 * u64::from(size) - touching;
                // Each element mends at most one. This also keeps the weights within 64 bits.
                if bad > rest + largest - placed as u64 {
                    return Ok(false);
                }
            }
        }
        // L(i + 1) / L(i) = (M − i) / (N − i). Doubling both keeps them at least 2.
        let peak = u64::from(self.weights.peak);
        (peak..bad).for_each(|i| multiply(2 * (largest - i), 2 * (rest - i)));
        (bad..peak).for_each(|i| multiply(2 * (rest - i), 2 * (largest - i)));
        Ok(true)
    }
}

//! The permutation so far, as lists of its good steps and its bad ones.

use crate::error::Result;
use crate::memory;
use crate::random::Source;
use alloc::vec::Vec;

/// The cycles that a permutation may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cycles {
    Any,
    One,
}

impl Cycles {
    /// 1 if an element may start a cycle when that many are in, and otherwise 0.
    #[inline(always)]
    pub(super) fn may_close(self, placed: u32) -> u32 {
        u32::from((self == Self::Any) | (placed == 0))
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Step {
    pub(crate) from: u32,
    pub(crate) to: u32,
}

pub(super) struct Steps {
    /// The first `good` are the good steps, and the last `bad` are the bad ones. There is one step for
    /// each element that is in, so the two never meet.
    all: Vec<Step>,
    good: usize,
    bad: usize,
    cycles: Cycles,
    /// Room to shuffle the members of one group.
    members: Vec<u32>,
}

impl Steps {
    /// For n elements, which go in at most `largest` at a time.
    pub(super) fn new(n: usize, largest: usize, cycles: Cycles) -> Result<Self> {
        let (all, members) = (memory::filled(Step::default(), n)?, memory::filled(0, largest)?);
        Ok(Self { all, good: 0, bad: 0, cycles, members })
    }

    pub(super) fn bad(&self) -> usize {
        self.bad
    }

    /// Inserts a group, uniformly among all the ways in which it makes that many bad steps of its own
    /// and mends that many earlier ones.
    #[inline(always)]
    pub(super) fn insert(
        &mut self,
        rng: &mut impl Source,
        group: &[u32],
        makes: usize,
        mends: usize,
    ) -> Result<()> {
        if makes + mends == 0 {
            return into_good_steps(rng, &mut self.all, &mut self.good, group);
        }
        self.insert_with_bad_steps(rng, group, makes, mends)
    }

    #[inline(never)]
    fn insert_with_bad_steps(
        &mut self,
        rng: &mut impl Source,
        group: &[u32],
        makes: usize,
        mends: usize,
    ) -> Result<()> {
        // Choose who does which.
        let members = &mut self.members[..group.len()];
        members.copy_from_slice(group);
        for i in 0..(makes + mends).min(group.len() - 1) {
            members.swap(i, i + rng.index(group.len() - i)?);
        }
        let (making, others) = members.split_at(makes);
        let (mending, plain) = others.split_at(mends);
        let (n, all) = (self.all.len(), &mut self.all[..]);

        // The steps that leave the group stand together from `first`, and its bad ones follow them.
        let first = self.good;
        into_good_steps(rng, all, &mut self.good, plain)?;
        let leaving = plain.len() + mends;
        for (i, &member) in mending.iter().enumerate() {
            all.swap(n - self.bad, n - self.bad + rng.index(self.bad)?);
            let Step { from, to } = all[n - self.bad];
            self.bad -= 1;
            // The step into the member goes to the front, in place of one that leaves.
            all[self.good] = Step { from: member, to };
            all[self.good + 1] = all[first + i];
            all[first + i] = Step { from, to: member };
            self.good += 2;
        }

        // Each of the others follows a member that is in, or starts a cycle.
        let own = &mut all[first + mends..][..group.len()];
        for (&member, placed) in making.iter().zip(leaving..) {
            own[placed] = Step { from: member, to: member };
            let closes = self.cycles.may_close((first + self.bad + placed) as u32);
            let after = rng.index(placed + closes as usize)?;
            own[placed].from = core::mem::replace(&mut own[after].from, member);
        }
        self.bad += makes;
        all.copy_within(self.good..self.good + makes, n - self.bad);
        Ok(())
    }

    /// No step may be bad.
    pub(super) fn finish(self) -> Vec<Step> {
        self.all
    }
}

/// Puts each member into another of the first `good` steps, and adds the steps that leave them.
#[inline(always)]
fn into_good_steps(
    rng: &mut impl Source,
    all: &mut [Step],
    good: &mut usize,
    members: &[u32],
) -> Result<()> {
    // The steps that have been used move to the end of the good ones.
    let known = *good;
    for (i, &member) in members.iter().enumerate() {
        let (last, place) = (known - 1 - i, rng.index(known - i)?);
        let Step { from, to } = all[place];
        all[place] = all[last];
        all[last] = Step { from, to: member };
        all[known + i] = Step { from: member, to };
    }
    *good += members.len();
    Ok(())
}

//! A Markov chain on the solutions, for pieces that no exact method can draw quickly.
//!
//! `start` finds one solution, with `repair` and `oriented`, and `descent` lowers its cost. The
//! `moves` then change it, most of them by `worms`. Their number is fixed beforehand, by the trial in
//! `length`: stopping after an amount of work would favour the solutions that are dear to reach.

mod descent;
mod length;
mod moves;
mod oriented;
mod repair;
mod start;
mod state;
#[cfg(test)]
mod tests;
mod worms;

pub(crate) use descent::descend;
pub(crate) use length::ROUNDS;
pub(crate) use start::{brief_steps, find_start};

use super::graph::{BySide, Graph, Matching, Solution};
use super::stated::Shape;
use crate::error::Result;
use crate::kernel::{Erased, Generator};
use crate::random::Source;
use length::Length;
use moves::Walk;

/// A solution to start from.
pub(crate) struct Start<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) solution: &'a Solution,
    /// Those of the least cost without the shape, if there are costs.
    pub(crate) potentials: Option<&'a BySide<i64>>,
}

impl<'a> Start<'a> {
    fn walk(self, shape: Shape) -> Result<Walk<'a>> {
        let matching = Matching::of_solution(self.graph, self.solution)?;
        Walk::new(self.graph, shape, matching, self.potentials)
    }
}

#[derive(Debug)]
pub(crate) struct Chain {
    shape: Shape,
    length: Length,
}

impl Chain {
    /// The trial takes at least `least_steps`, which gives a small piece very many sweeps. A
    /// generator of its own makes the length depend on the rules alone.
    pub(crate) fn new(start: Start<'_>, shape: Shape, least_steps: u64) -> Result<Self> {
        let rng = &mut Generator::new(0, 0);
        let length = Length::measure(&mut start.walk(shape)?, least_steps, &mut Erased::Own(rng))?;
        Ok(Self { shape, length })
    }

    /// The graph may be numbered in another way than the one that was measured. The chosen length is
    /// [`ROUNDS`] rounds, and it makes more if they have fewer than `least_moves`.
    pub(crate) fn draw(
        &self,
        start: Start<'_>,
        rounds: u64,
        least_moves: u64,
        rng: &mut impl Source,
    ) -> Result<Solution> {
        let mut walk = start.walk(self.shape)?;
        self.length.run(rounds.max(self.length.rounds_for(least_moves)), &mut walk, rng)?;
        Ok(walk.state.editor.edit.matching.into_solution())
    }
}

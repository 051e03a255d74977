//! A Markov chain on the solutions, for pieces that no exact method can draw quickly.
//!
//! Its length is a number of moves, fixed beforehand: stopping after an amount of work would
//! favour the solutions that are dear to reach. A trial run measures what each kind of move
//! achieves, and `docs/internals/figures.md` shows how close the result comes to uniform.

mod descent;
mod length;
mod moves;
mod oriented;
mod repair;
mod state;

pub(crate) use descent::descend;
pub(crate) use length::ROUNDS;
pub(crate) use oriented::{defeats_repair, find_oriented};
pub(crate) use repair::{brief_steps, find_shape};

use super::graph::{Graph, Matching, Solution, complement, complemented, is_mostly_used};
use super::stated::Shape;
use crate::error::Result;
use crate::kernel::{Erased, Generator};
use crate::random::Source;
use length::Round;
use state::State;

/// The rounds that move a start away from where the repair left it.
const SETTLING: u64 = ROUNDS / 4;

#[derive(Debug)]
pub(crate) struct Chain {
    round: Round,
    /// A solution that has the shape. With no shape, each draw makes a random start of its own.
    start: Option<Solution>,
    /// The graph to walk on instead, if there is no shape and solutions use most of what is allowed.
    complemented: Option<Graph>,
}

impl Chain {
    /// A shape needs a start. A draw will take at least `least_steps`, which gives a small piece
    /// very many sweeps. A start that `is_oriented` came from [`find_oriented`].
    pub(crate) fn new(
        graph: &Graph,
        shape: Shape,
        start: Option<&Solution>,
        is_oriented: bool,
        least_steps: u64,
    ) -> Result<Self> {
        debug_assert!(start.is_some() == (shape != Shape::Any));
        let is_dense = shape == Shape::Any && is_mostly_used(graph);
        let complemented = is_dense.then(|| complemented(graph)).transpose()?;

        // Measure the moves. A generator of its own makes the length depend on the rules alone.
        let own = &mut Generator::new(0, 0);
        let rng = &mut Erased::Own(own);
        let mut state = begin(complemented.as_ref().unwrap_or(graph), shape, start, rng)?;
        let round = Round::measure(graph, &mut state, rng, is_oriented, least_steps)?;

        // Settle the start: what was found is not typical.
        let mut settled = None;
        if start.is_some() {
            round.run(SETTLING, &mut state, rng)?;
            settled = Some(state.editor.edit.matching.into_solution());
        }
        Ok(Self { round, start: settled, complemented })
    }

    /// The rounds that make at least that many moves.
    pub(crate) fn rounds_for(&self, moves: u64) -> u64 {
        moves.div_ceil(self.round.moves())
    }

    pub(crate) fn start(&self) -> Option<&Solution> {
        self.start.as_ref()
    }

    /// The chosen length is [`ROUNDS`] rounds. With a shape, the graph may be numbered in another
    /// way than the one that was measured.
    pub(crate) fn draw(
        &self,
        graph: &Graph,
        shape: Shape,
        start: Option<&Solution>,
        rng: &mut impl Source,
        rounds: u64,
        out: &mut Solution,
    ) -> Result<()> {
        let walked = self.complemented.as_ref().unwrap_or(graph);
        let mut state = begin(walked, shape, start, rng)?;
        self.round.run(rounds, &mut state, rng)?;
        let mut own = state.editor.edit.matching.into_solution();
        match &self.complemented {
            Some(graph) => complement(graph, &mut own, out),
            None => out.copy_from_slice(&own),
        }
        Ok(())
    }
}

fn begin<'a>(
    graph: &'a Graph,
    shape: Shape,
    start: Option<&Solution>,
    rng: &mut impl Source,
) -> Result<State<'a>> {
    let matching = match start {
        Some(solution) => Matching::of_solution(graph, solution)?,
        None => Matching::random(graph, rng)?,
    };
    State::new(graph, shape, matching)
}

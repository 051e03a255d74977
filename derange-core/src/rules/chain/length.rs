//! How many moves of each kind the chain makes. Seeded output depends on every number here.

use super::moves::Move;
use super::state::State;
use crate::error::Result;
use crate::memory;
use crate::random::Source;
use crate::rules::{graph::Graph, stated::Shape};
use alloc::vec::Vec;

/// The kinds of move take turns, in this many rounds.
pub(crate) const ROUNDS: u64 = 16;
/// The chain stops short of its sweeps rather than take more steps than this for each pair.
const MOST_STEPS: f64 = 4000.0;
/// A small piece gains nothing from more steps than this, and a multiple of its size squared.
const ENOUGH: u64 = 20_000;
/// That multiple. A shape refuses most moves, and so needs more.
const ENOUGH_WITHOUT_SHAPE: u64 = 200;
const ENOUGH_WITH_SHAPE: u64 = 1000;
/// Each kind is measured for the steps of one round: but for enough to give a steady rate, and for
/// no more than a few milliseconds.
const TRIAL_STEPS: (u64, u64) = (10_000, 2_000_000);
/// Every kind gets this much of the work that the best one gets: it may be the only way somewhere.
const LEAST_SHARE: f64 = 1.0 / 16.0;

/// How many times a draw replaces the average pair. About ln(size) are needed just to touch every
/// pair, and the rest is margin.
fn sweeps(size: usize) -> f64 {
    0.7 * f64::from(size.ilog2()) + 7.0
}

/// How many moves of each kind make one round. Each number is at least 1.
#[derive(Debug)]
pub(super) struct Round(Vec<(Move, u64)>);

/// What one kind of move achieved in its trial, for each step of work. Both rates are above 0.
struct Rate {
    kind: Move,
    moves: f64,
    replaced: f64,
}

impl Round {
    /// The state is on the piece's graph, or on its complement.
    pub(super) fn measure(
        piece: &Graph,
        state: &mut State<'_>,
        rng: &mut impl Source,
        is_oriented: bool,
        least_steps: u64,
    ) -> Result<Self> {
        // Find the least work of a draw. Long lists of holes make every step dearer.
        let size = state.editor.graph.size();
        let searching = (piece.all_holes().total() / piece.rows().len() + 1).ilog2();
        let each = if state.shape == Shape::Any { ENOUGH_WITHOUT_SHAPE } else { ENOUGH_WITH_SHAPE };
        let least_steps =
            (least_steps / u64::from(1 + searching / 2)).min(ENOUGH + each * (size as u64).pow(2));

        // Try each kind of move.
        let (trial, mut rates) =
            ((least_steps / ROUNDS).clamp(TRIAL_STEPS.0, TRIAL_STEPS.1), Vec::new());
        for kind in Move::suiting(state, is_oriented) {
            let (before, mut moves, mut replaced) = (state.editor.budget.spent(), 0.0, 1);
            while state.editor.budget.spent() - before < trial {
                (moves, replaced) = (moves + 1.0, replaced + kind.make(state, rng)?);
            }
            let steps = (state.editor.budget.spent() - before) as f64;
            let rate = Rate { kind, moves: moves / steps, replaced: replaced as f64 / steps };
            memory::push(&mut rates, rate)?;
        }

        // Share the work by what it achieves.
        let best = rates.iter().map(|rate| rate.replaced).fold(0.0, f64::max);
        let share = |rate: &Rate| (rate.replaced / best).max(LEAST_SHARE);
        let shares: f64 = rates.iter().map(share).sum();
        let mixed = rates.iter().map(|rate| share(rate) * rate.replaced).sum::<f64>() / shares;
        debug_assert!(mixed > 0.0 && shares >= 1.0);

        // Turn the work that the sweeps need into numbers of moves.
        let steps = (sweeps(size) / mixed).min(MOST_STEPS) * size as f64;
        let steps = steps.max(least_steps as f64) / shares / ROUNDS as f64;
        let moves = |rate: &Rate| (rate.kind, (steps * share(rate) * rate.moves) as u64 + 1);
        memory::collect(rates.iter().map(moves)).map(Self)
    }

    pub(super) fn moves(&self) -> u64 {
        self.0.iter().map(|kind| kind.1).sum()
    }

    pub(super) fn run(
        &self,
        rounds: u64,
        state: &mut State<'_>,
        rng: &mut impl Source,
    ) -> Result<()> {
        for &(kind, moves) in (0..rounds).flat_map(|_| &self.0) {
            (0..moves).try_for_each(|_| kind.make(state, rng).map(drop))?;
        }
        Ok(())
    }
}

//! How many moves of each kind the chain makes. `benches/mixing` shows that they are enough.
//!
//! A trial makes moves until it has *covered* its solution a few times: each pair of it has been gone
//! at some time. So whatever the moves find hard to change, such as a bridge, makes the chain longer.

use super::moves::{Move, Walk};
use super::worms::STEP;
use crate::error::Result;
use crate::memory;
use crate::random::Source;
use crate::rules::graph::{Graph, Matching, Row, Sets, Table};
use alloc::vec::Vec;

/// A draw makes this many times the moves of the trial. Its kinds take turns, in this many rounds.
const TRIALS_IN_DRAW: u64 = 2;
pub(crate) const ROUNDS: u64 = 16;
/// The trial ends after this many covers, or after one if it has already had ample work.
const COVERS: usize = 4;
/// In a large piece some pairs are in nearly every solution, so a cover may miss one in this many.
const MISSED: usize = 2000;
/// Ample work is this many times the least. With costs it is less, since the cheapest solutions often
/// share pairs that no work would change.
const AMPLE: u64 = 7;
const AMPLE_WITH_COSTS: u64 = 2;
/// The trial ends in any case after ample work, or this for each slot if that is more.
const MOST_FOR_SLOT: u64 = 1500;
/// A tiny piece gains nothing from more work than this, and the next times its size squared.
const ENOUGH: u64 = 10_000;
const ENOUGH_FOR_SQUARE: u64 = 500;
/// To wind round a ring, a worm needs steps in proportion to the square of the ring's width in pairs.
const WINDING: u64 = 2000;
/// The work between two looks at the cover, for each slot.
const LOOK_FOR_SLOT: u64 = 40;
/// One worm may take this share of the most work of a trial.
const WORMS_IN_TRIAL: u64 = 8;

/// The moves of each kind in a whole draw.
#[derive(Debug)]
pub(super) struct Length(Vec<(Move, u64)>);

impl Length {
    /// `least` is the least work of the trial, unless the piece is tiny.
    pub(super) fn measure(walk: &mut Walk<'_>, least: u64, rng: &mut impl Source) -> Result<Self> {
        let (graph, shape) = (walk.state.editor.graph, walk.state.shape);
        let size = graph.size() as u64;
        let least = least.min(ENOUGH + ENOUGH_FOR_SQUARE * size * size);
        let ample = least * if graph.has_costs() { AMPLE_WITH_COSTS } else { AMPLE };
        let most = ample.max(MOST_FOR_SLOT * size);
        let least = least.max(WINDING.saturating_mul(width(graph, walk.matching())?.pow(2)));

        let kinds = Move::suiting(graph, shape, most / WORMS_IN_TRIAL / STEP)?;
        let shares: u64 = kinds.iter().map(|kind| kind.1).sum();
        // Each kind's moves, and its work.
        let mut tallies = memory::filled((0, 0), kinds.len())?;
        let (mut uncovered, mut covers, mut work) = (memory::with_capacity(graph.size())?, 0, 0);
        while work < most && (work < least || covers < if work < ample { COVERS } else { 1 }) {
            if uncovered.is_empty() {
                uncovered.extend(walk.matching().pairs());
            }
            work += (LOOK_FOR_SLOT * size).max(ample / 1000);
            for (&(kind, share), (moves, spent)) in kinds.iter().zip(&mut tallies) {
                let (before, due) = (walk.spent(), (work * share / shares).saturating_sub(*spent));
                *moves += walk.run(kind, u64::MAX, before + due, rng)?;
                *spent += walk.spent() - before;
            }
            graph.interrupt.retain(&mut uncovered, |&pair| walk.matching().has(pair))?;
            if uncovered.len() <= graph.size() / MISSED {
                uncovered.clear();
                covers += 1;
            }
        }
        let moves =
            kinds.iter().zip(tallies).map(|(kind, tally)| (kind.0, TRIALS_IN_DRAW * tally.0));
        memory::collect(moves).map(Self)
    }

    /// The rounds that make at least that many moves.
    pub(super) fn rounds_for(&self, moves: u64) -> u64 {
        (ROUNDS * moves).div_ceil(self.0.iter().map(|kind| kind.1).sum::<u64>().max(1))
    }

    pub(super) fn run(
        &self,
        rounds: u64,
        walk: &mut Walk<'_>,
        rng: &mut impl Source,
    ) -> Result<()> {
        for round in (0..rounds).map(|round| round % ROUNDS) {
            for &(kind, moves) in &self.0 {
                let due = moves * (round + 1) / ROUNDS - moves * round / ROUNDS;
                walk.run(kind, due, u64::MAX, rng)?;
            }
        }
        Ok(())
    }
}

/// The most steps that a worm needs to reach any row from the first.
fn width(graph: &Graph, matching: &Matching) -> Result<u64> {
    let mut unseen = Sets::new(graph.columns().len())?;
    let mut distances = Table::<Row, _>::filled(None, graph.rows().len())?;
    let (mut queue, mut done) = (memory::filled(Row::default(), 1)?, 0);
    let (mut farthest, mut pace) = (0, graph.interrupt.pace());
    while let Some(&row) = queue.get(done) {
        pace.advance(graph.scan_steps(row))?;
        farthest = *distances[row].get_or_insert(0u32);
        let mut next = Default::default();
        while let Some(column) = graph.neighbour(row, |y| unseen.find(y), next) {
            unseen.cross_out(column);
            for &holder in matching.by_column.of(column) {
                if distances[holder].is_none() {
                    distances[holder] = Some(farthest + 1);
                    memory::push(&mut queue, holder)?;
                }
            }
            next = column;
        }
        done += 1;
    }
    Ok(farthest.into())
}

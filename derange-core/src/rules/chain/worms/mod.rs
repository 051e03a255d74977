//! Moves that pass through states that are not solutions, after Prokof'ev and Svistunov's *worm*.
//!
//! A worm opens a solution, lets one loose end wander, and stops when that closes it again. Each
//! way that it can take is exactly as likely as the same way backwards, so it keeps the uniform law.
//! One that has not closed after some number of steps is taken back, which keeps that true.

pub(super) mod mates;
pub(super) mod rows;
pub(super) mod tour;

use crate::error::Result;
use crate::memory;
use crate::random::Source;
use crate::rules::graph::{BySide, Graph, Matching, Pair, Row, Table};
use alloc::vec::Vec;

/// The work of one step of a worm, where everyone has one partner.
pub(super) const STEP: u64 = 8;
/// With costs, a step is about this many times as much work.
const COSTED_SLOWNESS: u64 = 2;

/// How far above its solution's cost a worm may go.
///
/// Costs are measured as slack, which is the same for whole solutions, and fair to open ones.
pub(super) struct Allowance<'a> {
    graph: &'a Graph,
    /// They are missing if there are no costs.
    potentials: Option<&'a BySide<i64>>,
    excess: i64,
    ceiling: i64,
}

impl<'a> Allowance<'a> {
    /// The ceiling is a random share of some pair's slack, so that every scale of costs gets a turn.
    pub(super) fn new(
        graph: &'a Graph,
        potentials: Option<&'a BySide<i64>>,
        rng: &mut impl Source,
    ) -> Result<Self> {
        let mut this = Self { graph, potentials, excess: 0, ceiling: 0 };
        if potentials.is_some() {
            let row = graph.rows().get(rng.index(graph.rows().len())?);
            let halvings = rng.index(graph.size().ilog2() as usize + 1)?;
            if graph.choices(row) > 0 {
                let pair = (row, graph.choice(row, rng.index(graph.choices(row))?));
                this.ceiling = (4 * this.slack(&[pair]).abs()) >> halvings;
            }
        }
        Ok(this)
    }

    pub(super) fn ignoring_costs(graph: &'a Graph) -> Self {
        Self { graph, potentials: None, excess: 0, ceiling: 0 }
    }

    /// How many times as long a step takes for looking up costs.
    #[inline(always)]
    fn slowness(&self) -> u64 {
        if self.potentials.is_some() { COSTED_SLOWNESS } else { 1 }
    }

    #[inline(always)]
    fn slack(&self, pairs: &[Pair]) -> i64 {
        let Some(potentials) = self.potentials else { return 0 };
        let slack =
            |&(row, to): &Pair| self.graph.cost((row, to)) + potentials[row] - potentials[to];
        pairs.iter().map(slack).sum()
    }

    /// Whether the worm may make this change. If so, it is counted. One that closes the solution
    /// must leave it no dearer.
    #[inline(always)]
    fn admits(&mut self, old: &[Pair], new: &[Pair], closes: bool) -> bool {
        self.admits_change(self.slack(new) - self.slack(old), closes)
    }

    #[inline(always)]
    fn admits_change(&mut self, change: i64, closes: bool) -> bool {
        let is_within = self.excess + change <= if closes { 0 } else { self.ceiling };
        self.excess += if is_within { change } else { 0 };
        is_within
    }
}

/// What the rows that a worm has changed were like. Unlike a log, it cannot outgrow the solution.
pub(super) struct Trail {
    is_changed: Table<Row, bool>,
    /// The pairs of the changed rows, row by row.
    before: Vec<Pair>,
}

impl Trail {
    pub(super) fn new(graph: &Graph) -> Result<Self> {
        let is_changed = Table::filled(false, graph.rows().len())?;
        Ok(Self { is_changed, before: memory::with_capacity(graph.size())? })
    }

    /// A row must lose a pair before it gains one.
    #[inline(always)]
    fn replace(&mut self, matching: &mut Matching, old: &[Pair], new: &[Pair]) {
        for &(row, column) in old {
            if !core::mem::replace(&mut self.is_changed[row], true) {
                self.before.extend(matching.by_row.of(row).iter().map(|&to| (row, to)));
            }
            matching.remove((row, column));
        }
        new.iter().for_each(|&pair| matching.add(pair));
    }

    /// Keeps the changes, or takes them back.
    pub(super) fn decide(&mut self, matching: &mut Matching, keep: bool) {
        for &(row, _) in &self.before {
            self.is_changed[row] = false;
            while !keep && let Some(&column) = matching.by_row.of(row).first() {
                matching.remove((row, column));
            }
        }
        if !keep {
            self.before.iter().for_each(|&pair| matching.add(pair));
        }
        self.before.clear();
    }
}

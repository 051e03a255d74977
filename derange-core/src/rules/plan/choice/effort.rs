//! The ladder of effort: how much work an exact method may cost, from cheap to the whole budget.
//!
//! | rung | who climbs to it | what it is for |
//! |---|---|---|
//! | cheap | every piece | rejection that beats any counting |
//! | quick | every piece, while planning | the methods that an approximate draw uses too |
//! | slow | the first exact draw | eighths of the budget, and then all of it |
//!
//! The numbers were set with `benches/plans`. Changing one changes what a seed draws, so it needs a
//! new minor release. Work and memory are reckoned, not measured, so that every machine chooses alike.

use crate::limits::MAX_PLAN_BYTES;
use crate::rules::exact::{Frontier, Subsets};
use crate::rules::graph::Graph;
use crate::rules::stated::{Rules, default_budget};

/// What a method may cost: the steps of one draw by rejection, and the edges of a count's diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Effort {
    pub(crate) steps: u64,
    pub(crate) edges: u64,
}

/// Rejection is cheap if it takes no more steps than this, and the next for each slot.
const CHEAP: u64 = 20_000;
const CHEAP_FOR_SLOT: u64 = 200;
/// If an effort is within this many times the rung below it, one look serves for both.
const NEAR: u64 = 4;

/// What counts as quick for a whole plan: some tens of milliseconds. The pieces share it by size.
pub(super) const QUICK: Effort = Effort { steps: 6_000_000, edges: 1_200_000 };
/// What is quick grows by this for each slot, so that linear methods always qualify.
const QUICK_FOR_SLOT: Effort = Effort { steps: 600, edges: 200 };
/// And by this for each piece, since a tiny piece's share would pay for no method at all.
const QUICK_FOR_PIECE: Effort = Effort { steps: CHEAP, edges: 4000 };
/// A step takes this many times as long where each try must also look up its costs.
const COSTLY_STEP: u64 = 4;
/// The steps that a part gets beyond its share of its piece's, for the same reason.
const STEPS_FOR_PART: u64 = 1000;

/// The least work of the trials of a plan's chains: a few milliseconds.
const LEAST_CHAIN: u64 = 2_000_000;

/// Each slow rung is this many times the last, so that the looks that failed cost little beside the
/// one that succeeds.
const RAISE: u64 = 8;
/// Making one edge of a diagram takes about this many steps.
const STEPS_FOR_EDGE: u64 = 40;
/// An exact draw may count this many edges however small its budget, since that is done only once.
const LEAST_SLOW_EDGES: u64 = 3_000_000;
/// The most edges of one diagram, which take most of a plan's memory while they are made.
pub(super) const MOST_EDGES: u64 = 20_000_000;
/// The memory in which any one method can be made.
pub(crate) const MOST_BYTES: usize = MOST_EDGES as usize * Frontier::EDGE_BYTES;

impl Effort {
    /// The cheap rung below this effort. It allows no counting.
    pub(super) fn cheap(self, graph: &Graph) -> Self {
        let cheap = CHEAP + CHEAP_FOR_SLOT * graph.size() as u64;
        let steps = if self.steps < NEAR * cheap { self.steps } else { cheap };
        Self { steps, edges: 0 }
    }

    /// The effort for something that is drawn that many times in each draw.
    pub(super) fn over(self, tries: f64) -> Self {
        Self { steps: (self.steps as f64 / tries.max(1.0)) as u64, ..self }
    }

    /// The share of one part of a graph.
    pub(super) fn for_part(self, part: &Graph, whole: &Graph) -> Self {
        let share = |total: u64| total / whole.size() as u64 * part.size() as u64;
        Self { steps: share(self.steps) + STEPS_FOR_PART, edges: share(self.edges) }
    }
}

/// The work and the memory that the pieces of a plan share.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Resources {
    pub(crate) budget: u64,
    /// The pairs of a whole solution.
    size: u64,
    /// The bytes that are left for tables. What is in proportion to the rules is not counted.
    pub(crate) room: usize,
}

impl Resources {
    pub(crate) fn new(rules: &Rules, k: usize) -> Self {
        let size = (rules.n * k).max(rules.targets()).max(1);
        // Counting over subsets settles such a problem, and the default budget pays for that.
        let is_small = k == 1 && size <= Subsets::MOST;
        let least = if is_small { default_budget(size) } else { 0 };
        Self { budget: rules.budget.max(least), size: size as u64, room: MAX_PLAN_BYTES }
    }

    fn share(&self, total: u64, graph: &Graph) -> u64 {
        let own = self.size.min(graph.size() as u64);
        (u128::from(total) * u128::from(own) / u128::from(self.size)) as u64
    }

    pub(crate) fn quick(&self, graph: &Graph) -> Effort {
        let size = graph.size() as u64;
        let steps = self.share(QUICK.steps, graph) + QUICK_FOR_SLOT.steps * size;
        let edges = self.share(QUICK.edges, graph) + QUICK_FOR_SLOT.edges * size;
        Effort {
            steps: steps / if graph.has_costs() { COSTLY_STEP } else { 1 } + QUICK_FOR_PIECE.steps,
            edges: (edges + QUICK_FOR_PIECE.edges).min(MOST_EDGES),
        }
    }

    /// The slow rungs, from the lowest. A count is made only once, so pieces do not share its edges.
    pub(crate) fn slow(self, graph: &Graph) -> impl Iterator<Item = Effort> {
        let rungs = (self.budget / (NEAR * QUICK.steps)).max(1).ilog(RAISE);
        let quick = self.quick(graph);
        let rung = move |below_top| {
            let steps = self.budget / RAISE.pow(below_top);
            let edges = (steps / STEPS_FOR_EDGE).clamp(LEAST_SLOW_EDGES, MOST_EDGES);
            Effort { steps: self.share(steps, graph), edges }
        };
        let is_higher = move |rung: &Effort| rung.steps > quick.steps || rung.edges > quick.edges;
        (0..=rungs).rev().map(rung).filter(is_higher)
    }

    /// The piece's share of the least work of a chain's trial.
    pub(crate) fn least_chain(&self, graph: &Graph) -> u64 {
        self.share(LEAST_CHAIN, graph) + QUICK_FOR_PIECE.steps
    }
}

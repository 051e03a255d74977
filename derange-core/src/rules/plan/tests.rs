//! What lets the tests try one family of methods at a time.

use super::Plan;
use super::choice::{Effort, Family, build::Builder, counting, rejecting};
use crate::error::Result;
use crate::rules::{budget::unless_given_up, stated::Rules};

impl Plan {
    /// A plan in which every piece that the family suits is drawn by it, if there is such a piece.
    pub(crate) fn forced(rules: &Rules, k: usize, family: Family) -> Result<Option<Self>> {
        let Some(mut plan) = unless_given_up(rules.plan(k))? else { return Ok(None) };
        let (effort, mut is_used) = (Effort { steps: 100_000_000, edges: 3_000_000 }, false);
        for solver in plan.pieces.solvers_mut() {
            let (graph, shape, room) = (&solver.graph, solver.shape, &mut { usize::MAX });
            if [counting(graph, shape), rejecting(graph, shape)].concat().contains(&family)
                && let Some(method) = (Builder { graph, shape, effort, room }).build(family)?
            {
                (solver.quick, is_used) = (Some(method), true);
            }
        }
        Ok(is_used.then_some(plan))
    }
}

//! Solutions that fall into disjoint cases, each counted by a frontier of its own.

use super::diagram::{self, Count};
use super::{Frontier, PRECISION};
use crate::error::Result;
use crate::memory;
use crate::random::Source;
use crate::rules::budget::{Budget, Try};
use crate::rules::graph::{Graph, Problem, Solution};
use alloc::vec::Vec;

/// Inner graphs, whose frontiers are not empty.
#[derive(Debug)]
pub(crate) struct Cases(pub(crate) Vec<(Problem, Frontier)>);

impl Cases {
    pub(crate) fn bytes(&self) -> usize {
        self.0.iter().map(|(graph, frontier)| 4 * graph.words() + frontier.bytes(graph)).sum()
    }

    /// The weights of this many still add up in a word.
    pub(crate) const MOST: usize = 1 << (63 - PRECISION);

    /// One try of a frontier gives each of its solutions a chance of one in its rounded count. So a
    /// case is chosen by that count, and is chosen again if the try fails.
    pub(in crate::rules::exact) fn draw(
        &self,
        graph: &Graph,
        rng: &mut impl Source,
        budget: &mut Budget,
        out: &mut Solution,
    ) -> Result<()> {
        let terms = || self.0.iter().map(|case| (case, case.1.diagram.total()));
        let unit = Count::sum(|| terms().map(|term| term.1), PRECISION).exponent;
        let steps = self.0.iter().map(|case| case.1.diagram.steps).max().unwrap_or(0);
        let (mut weights, mut choices) =
            (memory::filled(0, self.0.len())?, memory::filled(0, steps)?);
        budget.retry(rng, 12 * (steps + self.0.len()) as u64, |rng, budget| {
            let chosen = diagram::choose(rng, terms, unit, &mut weights)?;
            let Some((inner, frontier)) = chosen else { return Ok(Try::accepted_if(false)) };
            let choices = &mut choices[..frontier.diagram.steps];
            let tried = frontier.diagram.try_path(rng, budget, choices)?;
            if let Try::Accepted = tried {
                let mut own = inner.blank()?;
                frontier.read(choices, inner, rng, &mut own)?;
                graph.adopt(inner, &own, out)?;
            }
            Ok(tried)
        })
    }
}

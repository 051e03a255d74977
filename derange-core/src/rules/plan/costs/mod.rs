//! Costs and loads.
//!
//! `cheapest` removes the costs, unless the shape costs more than the least without it. Pairs
//! are then reduced to a *tight* graph, which has the same cheapest pairings and
//! little else. The other shapes are NP-hard: `branch` counts their cheapest solutions if it can,
//! and otherwise each approximate draw makes a [`search`] of its own.
//!
//! `loads` makes the loads even. Where costs come first, `free_loads` removes them before that.

mod branch;
mod cheapest;
mod free_loads;
pub(crate) mod loads;

pub(crate) use branch::cases;
pub(crate) use cheapest::Cheapest;
pub(crate) use free_loads::cheapest_loads;

use crate::error::Result;
use crate::rules::chain::{brief_steps, descend, find_start};
use crate::rules::graph::{Draft, Graph, Solution};
use crate::rules::pairs::{self, Pairings};
use crate::rules::stated::Shape;

/// Returns nothing if the elements cannot be paired. If their number is even, each direction of a
/// pair must bear the cost of both.
fn pairings(graph: &Graph) -> Result<Option<Pairings<'_>>> {
    // A draft that changes only the costs keeps the graph's numbers.
    let symmetric = || pairs::with_both_costs(graph, graph.draft()?)?.build();
    let odd = (graph.size() % 2 == 1).then(symmetric).transpose()?;
    let Cheapest { matching, potentials, .. } = Cheapest::new(odd.as_deref().unwrap_or(graph))?;
    let Ok(known) = pairs::find(graph, &matching)? else { return Ok(None) };
    Pairings::new(graph, known, matching.solution(), &potentials).map(Some)
}

/// The tight graph of pairs, unless there is no solution or it is too large.
pub(crate) fn tight_pairs(graph: &Graph) -> Result<Option<Draft>> {
    let Some(pairings) = pairings(graph)? else { return Ok(None) };
    if graph.size().is_multiple_of(2) { pairings.tight() } else { pairings.tight_with_trios() }
}

/// A cheap solution with the shape; for an even number in pairs, a cheapest. For the other shapes it
/// improves a `known` solution for about that many steps, or else one that a brief search finds.
pub(crate) fn search(
    graph: &Graph,
    shape: Shape,
    known: Option<&Solution>,
    steps: u64,
) -> Result<Option<Solution>> {
    if shape == Shape::Pairs {
        return pairings(graph)?.map(Pairings::cheapest).transpose();
    }
    let Cheapest { matching, potentials, .. } = Cheapest::new(graph)?;
    let start = match known {
        Some(known) => Some(known.try_clone()?),
        None => find_start(graph, shape, matching.solution(), brief_steps(graph))?,
    };
    start.map(|start| descend(graph, shape, start, &potentials, steps)).transpose()
}

//! Costs and loads.
//!
//! `cheapest` removes the costs, unless the shape costs more than the least without it. An even
//! number in pairs are then reduced to a *tight* graph, which has the same cheapest pairings and
//! little else. The other shapes are NP-hard: `branch` counts their cheapest solutions if it can,
//! and otherwise each approximate draw makes a [`search`] of its own.

mod branch;
mod cheapest;
pub(crate) mod loads;

pub(crate) use branch::cases;
pub(crate) use cheapest::Cheapest;

use crate::error::Result;
use crate::rules::budget::unless_given_up;
use crate::rules::chain::{brief_steps, descend, find_shape};
use crate::rules::graph::{Draft, Graph, Solution};
use crate::rules::pairs::{self, Pairings};
use crate::rules::stated::Shape;

/// Returns nothing if the elements cannot be paired. Each direction of a pair must bear the cost of
/// both in `symmetric`, which has the numbers of `graph`.
fn pairings<'a>(graph: &'a Graph, symmetric: &Graph) -> Result<Option<Pairings<'a>>> {
    let Cheapest { matching, potentials, .. } = Cheapest::new(symmetric)?;
    let Ok(known) = pairs::find(graph, &matching)? else { return Ok(None) };
    Pairings::new(graph, known, matching.solution(), &potentials).map(Some)
}

/// For an even number in pairs: the tight graph, unless there is no solution or it is too large.
pub(crate) fn tight_pairs(graph: &Graph) -> Result<Option<Draft>> {
    pairings(graph, graph)?.map_or(Ok(None), Pairings::tight)
}

/// A cheap solution with the shape; for an even number in pairs, a cheapest. For the other shapes it
/// improves a `known` solution for about that many steps, or else one that a brief repair finds.
pub(crate) fn search(
    graph: &Graph,
    shape: Shape,
    known: Option<&Solution>,
    steps: u64,
) -> Result<Option<Solution>> {
    if shape == Shape::Pairs {
        // A draft that changes only the costs keeps the graph's numbers.
        let symmetric = || pairs::with_both_costs(graph, graph.draft()?)?.build();
        let odd = (graph.size() % 2 == 1).then(symmetric).transpose()?;
        return pairings(graph, odd.as_deref().unwrap_or(graph))?
            .map(Pairings::cheapest)
            .transpose();
    }
    let Cheapest { matching, potentials, .. } = Cheapest::new(graph)?;
    let start = match known {
        Some(known) => Some(known.try_clone()?),
        None => unless_given_up(find_shape(graph, shape, matching, brief_steps(graph)))?,
    };
    start.map(|start| descend(graph, shape, start, &potentials, steps)).transpose()
}

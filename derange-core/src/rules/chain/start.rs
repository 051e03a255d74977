//! Finding one solution with no mutual pairs or a single cycle. This is NP-hard, so it has a budget.

use super::oriented::find_oriented;
use super::repair::repair;
use super::worms::tour::{Tour, Turning};
use crate::error::Result;
use crate::kernel::{Erased, Generator};
use crate::rules::budget::{Budget, unless_given_up};
use crate::rules::graph::{Graph, Matching, Solution};
use crate::rules::stated::Shape;

/// Under most rules a repair ends within this many steps for each slot, and the next besides.
const EASY_FOR_SLOT: u64 = 200;
const EASY: u64 = 50_000;
/// The first worm that grows a cycle takes this many steps for each element. Each later one takes
/// half as many again.
const FIRST_TOUR: u64 = 100;

/// The steps of a brief search, which take some tens of milliseconds.
pub(crate) fn brief_steps(graph: &Graph) -> u64 {
    10_000_000 + 2000 * graph.size() as u64
}

/// Each of its searches takes at most that many steps. It stays near `shapeless` if it can, and then
/// adds as little as it easily can to the cost. The result depends only on its arguments.
pub(crate) fn find_start(
    graph: &Graph,
    shape: Shape,
    shapeless: &Solution,
    steps: u64,
) -> Result<Option<Solution>> {
    let repair = |steps| {
        unless_given_up(repair(graph, shape, Matching::of_solution(graph, shapeless)?, steps))
    };
    let easy = if graph.has_costs() {
        steps
    } else {
        steps.min(EASY + EASY_FOR_SLOT * graph.size() as u64)
    };
    if let Some(solution) = repair(easy)? {
        return Ok(Some(solution));
    }
    let budget = &mut Budget::new(steps, &graph.interrupt);
    let found = match shape {
        Shape::NoMutualPairs => find_oriented(graph, budget),
        _ if graph.is_permutation() => grow_tour(graph, budget).map(Some),
        _ => Ok(None),
    };
    match unless_given_up(found)?.flatten() {
        None if easy < steps => repair(steps),
        found => Ok(found),
    }
}

fn grow_tour(graph: &Graph, budget: &mut Budget) -> Result<Solution> {
    let (own, turning) = (&mut Generator::new(0, 0), Turning::of(graph)?);
    let (rng, mut steps) = (&mut Erased::Own(own), FIRST_TOUR * graph.size() as u64);
    loop {
        let mut solution = Matching::random(graph, rng)?.into_solution();
        let mut tour = Tour::new(graph, turning, &solution)?;
        if tour.grow(&solution, steps, rng, budget)? {
            tour.write(&mut solution);
            return Ok(solution);
        }
        steps += steps / 2;
    }
}

//! Choosing the exact method of a piece. The choice depends only on the rules, never on the draws.
//!
//! [`choose`] is the only place where it is made. `effort` says what a method may cost, `estimate`
//! guesses what it would, and `build` makes it. The lowest rung is `plain`, which takes the rules as
//! they were stated, before any graph is made.

pub(super) mod build;
mod effort;
mod estimate;
mod plain;

pub(crate) use effort::{Effort, MOST_BYTES, Resources};
pub(crate) use plain::Plain;

use crate::error::Result;
use crate::kernel::{Erased, Generator};
use crate::memory;
use crate::rules::budget::{Budget, unless_given_up};
use crate::rules::exact::Method;
use crate::rules::graph::{Graph, is_mostly_used};
use crate::rules::stated::Shape;
use build::Builder;

/// A method of rejection must make this many draws within its effort, so that luck seldom passes it.
const TRIAL_DRAWS: usize = 4;
/// One draw is enough for a piece with more slots than this, where more would make planning take
/// several times as long as drawing.
const ONE_TRIAL_ABOVE: usize = 20_000;
/// Likewise where a draw may take more steps than this.
const ONE_TRIAL_ABOVE_STEPS: u64 = 4 * effort::QUICK.steps;

/// A kind of exact method. `docs/internals/rules-methods.md` explains each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    Shuffled,
    Labels,
    Flows,
    LooseFlows,
    Bounded,
    Complement,
    Copies,
    CurbedCopies,
    Cyclic,
    Paired,
    EvenCycles,
    UntilShaped,
    UntilCheapest,
    Cases,
    Frontier,
    Subsets,
}

/// Returns the best method within the effort: cheap rejection, or else counting, or else dearer
/// rejection. Its tables are taken out of `room`.
pub(crate) fn choose(
    graph: &Graph,
    shape: Shape,
    effort: Effort,
    room: &mut usize,
) -> Result<Option<Method>> {
    let cheap = effort.cheap(graph);
    if let Some(method) = by_rejection(Builder { graph, shape, effort: cheap, room })? {
        return Ok(Some(method));
    }
    for &family in counting(graph, shape) {
        if let Some(method) = (Builder { graph, shape, effort, room }).build(family)? {
            return Ok(Some(method));
        }
    }
    // Under a shape, rejection may now count the solutions that ignore it.
    let may_do_more = cheap.steps < effort.steps || shape != Shape::Any && effort.edges > 0;
    if may_do_more { by_rejection(Builder { graph, shape, effort, room }) } else { Ok(None) }
}

/// The families that count, in the order in which they are tried.
pub(super) fn counting(graph: &Graph, shape: Shape) -> &'static [Family] {
    match shape {
        Shape::Pairs => &[Family::Frontier],
        // A case has only the pairs that a cheapest solution might use, so it is the smaller count.
        _ if graph.has_costs() => &[Family::Cases, Family::Frontier],
        _ if graph.is_permutation() => &[Family::Frontier, Family::Subsets],
        _ => &[Family::Frontier],
    }
}

/// The families that reject. Of two with equal estimates, the first is tried first.
pub(super) fn rejecting(graph: &Graph, shape: Shape) -> &'static [Family] {
    match shape {
        // Only for an even number in pairs is the least cost known without counting.
        Shape::Pairs if graph.has_costs() && graph.size().is_multiple_of(2) => {
            &[Family::UntilCheapest]
        }
        _ if graph.has_costs() => &[],
        Shape::Any if graph.is_one_each() => {
            &[Family::Shuffled, Family::Flows, Family::Labels, Family::LooseFlows, Family::Bounded]
        }
        Shape::Any if is_mostly_used(graph) => &[Family::Complement],
        Shape::Any => &[Family::Copies, Family::CurbedCopies],
        Shape::Pairs => &[Family::Paired, Family::EvenCycles],
        Shape::SingleCycle if graph.is_permutation() => {
            &[Family::Cyclic, Family::Labels, Family::UntilShaped]
        }
        _ => &[Family::UntilShaped],
    }
}

/// Of the families whose estimates are within the effort, the most hopeful that passes a trial.
fn by_rejection(mut builder: Builder<'_>) -> Result<Option<Method>> {
    let (graph, steps) = (builder.graph, builder.effort.steps);
    let estimated = |&family: &Family| (estimate::steps(family, graph, builder.shape), family);
    let mut hopeful = memory::collect(rejecting(graph, builder.shape).iter().map(estimated))?;
    hopeful.retain(|&(estimate, _)| estimate < steps as f64);
    while let Some(best) = (0..hopeful.len()).min_by_key(|&place| hopeful[place].0 as u64) {
        graph.interrupt.ask()?;
        let room = *builder.room;
        if let Some(method) = builder.build(hopeful.remove(best).1)?
            && passes_trial(graph, &method, steps)?
        {
            return Ok(Some(method));
        }
        *builder.room = room;
    }
    Ok(None)
}

/// The trial has a generator of its own. Its success also shows that draws will end.
fn passes_trial(graph: &Graph, method: &Method, steps: u64) -> Result<bool> {
    let mut rng = Generator::new(0, 0);
    let mut budget = Budget::new(steps / 2, &graph.interrupt);
    let mut out = graph.blank()?;
    let draw = |_| {
        budget.add(steps);
        method.draw(graph, &mut Erased::Own(&mut rng), &mut budget, &mut out)
    };
    let is_dear = graph.size() > ONE_TRIAL_ABOVE || steps > ONE_TRIAL_ABOVE_STEPS;
    let draws = if is_dear { 1 } else { TRIAL_DRAWS };
    Ok(unless_given_up((0..draws).try_for_each(draw))?.is_some())
}

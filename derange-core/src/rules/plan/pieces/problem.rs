//! From the caller's rules to one graph.

use crate::error::Result;
use crate::limits::{MAX_PLAN_MATCHES, MAX_PLAN_PAIRS, MAX_RULES_N};
use crate::memory;
use crate::rules::graph::{Column, Draft, Idx, Matching, Problem, Table};
use crate::rules::pairs;
use crate::rules::plan::conflicts::{
    Cause, Conflict, ConflictKind, Outcome,
    shortage::{shortage, takers},
};
use crate::rules::plan::costs::{cheapest_loads, loads};
use crate::rules::stated::{Bounds, First, Id, NamedPair, Rules, Shape, check_k};
use alloc::vec::Vec;

/// Refuses the combinations that have no meaning, and sizes past the limits.
pub(crate) fn admit(rules: &Rules, k: usize) -> Result<()> {
    // So the rules have already bounded n and the targets.
    const { assert!(MAX_RULES_N <= MAX_PLAN_MATCHES) };
    check_k(rules.n, k, MAX_PLAN_MATCHES)?;
    ensure!(
        rules.shape != Shape::Pairs || k == 1,
        InvalidArgument,
        "the shape pairs is for k = 1, not k = {}",
        k
    );
    ensure!(
        rules.shape == Shape::Any || !rules.may_stay,
        InvalidArgument,
        "elements that may stay cannot have a shape"
    );
    if let Some(targets) = rules.targets {
        ensure!(rules.shape == Shape::Any, InvalidArgument, "two-sided rules cannot have a shape");
        let one_sided = |labels: &[Vec<u32>; 2]| {
            rules.n > 0 && targets > 0 && labels[0].is_empty() != labels[1].is_empty()
        };
        ensure!(
            !one_sided(&rules.groups),
            InvalidArgument,
            "two-sided rules need groups for both the elements and the targets"
        );
        ensure!(
            !one_sided(&rules.blocks),
            InvalidArgument,
            "two-sided rules need blocks for both the elements and the targets"
        );
    }
    let sets = [&rules.forbidden, &rules.allowed, &rules.required];
    let mut pairs = rules.costs.all().len();
    let with_repeats = pairs + sets.iter().map(|set| set.pairs.len()).sum::<usize>();
    for set in sets.into_iter().filter(|_| with_repeats > MAX_PLAN_PAIRS) {
        pairs += set.distinct(&rules.interrupt)?.len();
    }
    ensure!(
        pairs <= MAX_PLAN_PAIRS,
        Limit,
        "the rules name {} pairs, past a plan's limit of {}",
        pairs,
        MAX_PLAN_PAIRS
    );
    Ok(())
}

/// Returns the problem, with one solution that ignores the shape and the costs. Rows that are named
/// n and up are the fillers of `loads`.
pub(crate) fn of_rules(rules: &Rules, k: usize) -> Outcome<(Problem, Matching)> {
    let (mut draft, required) =
        (Draft::of_rules(rules, k)?, rules.required.distinct(&rules.interrupt)?);
    if let Some(loads) = &rules.loads {
        // The loads come later. Until then, a target has room only for its required pairs.
        draft.nodes.columns.iter_mut().for_each(|node| node.wants = 0);
        for &(_, to) in &required {
            let wants = &mut draft.nodes[Column::new(to.number())].wants;
            *wants = loads.bounds[to.at()].most.min(*wants + 1);
        }
    } else {
        let room: u32 = draft.nodes.columns.iter().map(|node| node.wants).sum();
        let spare = room.saturating_sub((rules.n * k) as u32);
        draft.add_filler(spare, Column::below(rules.targets()))?;
    }
    // Only a shape needs to know which row and column are the same element.
    let twinned = |problem: Problem| match rules.shape {
        Shape::Any => Ok(problem),
        _ => problem.twinned(),
    };
    let mut problem = twinned(draft.build_problem()?)?;
    if rules.shape == Shape::Pairs {
        problem = pairs::both_ways(&problem)?;
    }
    if !required.is_empty() {
        problem = twinned(problem.rebuilt(require(&problem, &required, rules)?)?)?;
    }
    if let Some(stated) = &rules.loads {
        let mut bounds = Table::collect(stated.bounds.iter().copied())?;
        let draft;
        (problem, draft) = with_loads(problem, &mut bounds, stated.first)?;
        for filler in rules.n..draft.nodes.rows.len() {
            problem.row_names.push(Id::new(filler as u32))?;
        }
        problem = problem.rebuilt(draft)?;
    }
    match Matching::find(&problem)? {
        Ok(matching) => Ok((problem, matching)),
        Err(_) => {
            // If everyone has enough choices, only the loads can be in the way.
            let free = problem.rows().all(|row| {
                problem.row_names[row].at() >= rules.n || problem.choices(row) >= problem.wants(row)
            });
            let cause = if free { Cause::of_loads(rules) } else { Cause::Plain };
            Err(shortage(&problem, rules)?.because(cause).into())
        }
    }
}

/// Returns a problem with the same names, and a draft of it in which the loads are settled. If the
/// upper bounds are too low, that draft has no solution.
fn with_loads(
    problem: Problem,
    bounds: &mut Table<Id, Bounds>,
    first: First,
) -> Outcome<(Problem, Draft)> {
    let of_columns = |problem: &Problem, bounds: &Table<Id, Bounds>| {
        Table::collect(problem.column_names.iter().map(|&id| bounds[id]))
    };
    let (own, given) = (of_columns(&problem, bounds)?, loads::of_fixed_pairs(&problem)?);
    if own.iter().any(|bounds| bounds.least > 0) {
        let need = |to: Column| own[to].least.saturating_sub(given[to]);
        if let Some(conflict) = takers(&problem, &memory::collect(problem.rows())?, need)? {
            return Err(conflict.because(Cause::Loads).into());
        }
    }
    let (even, fits) = loads::levelled(&problem, own)?;
    if !fits || first == First::Evenness || !problem.has_costs() {
        return Ok((problem, even));
    }
    let tight = cheapest_loads(&problem, bounds, |to| even.nodes[to].wants)?;
    let (draft, _) = loads::levelled(&tight, of_columns(&tight, bounds)?)?;
    Ok((tight, draft))
}

/// Fixes the required pairs, which are in order.
fn require(problem: &Problem, required: &[NamedPair], rules: &Rules) -> Outcome<Draft> {
    let (rows, columns) = (problem.row_names.inverse()?, problem.column_names.inverse()?);
    let (mut draft, pair_of) =
        (problem.draft()?, |(from, to): NamedPair| (rows[from], columns[to]));
    for &named in required {
        let (row, column) = pair_of(named);
        let mut cause = Cause::Plain;
        let at_fault: fn(NamedPair, NamedPair) -> bool = if !problem.allows(row, column) {
            |own, other| own == other
        } else if draft.nodes[row].wants == 0 {
            |own, other| own.0 == other.0
        } else if draft.nodes[column].wants == 0 {
            cause = Cause::of_loads(rules);
            |own, other| own.1 == other.1
        } else {
            draft.fix((row, column))?;
            continue;
        };
        let faults = required.iter().filter(|&&other| at_fault(named, other));
        let from = Id::listed(faults.clone().map(|pair| pair.0))?;
        let to = Id::listed(faults.map(|pair| pair.1))?;
        return Err(Conflict::new(ConflictKind::Required, from, to).because(cause).into());
    }
    if rules.shape == Shape::Pairs
        && let Some(fault) = pairs::close_trio(problem, &mut draft, required, pair_of)?
    {
        return Err(Conflict::of_shape(rules.shape, fault).into());
    }
    Ok(draft)
}

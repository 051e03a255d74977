//! What a shape rules out, and what that in turn forces.

use super::{Cause, Conflict, Outcome};
use crate::error::Result;
use crate::memory;
use crate::rules::graph::{Column, Graph, Matching, Member, Pair, Problem, Row, Split};
use crate::rules::stated::{Id, Shape};
use alloc::vec::Vec;

/// The most rounds of deduction. Each builds the whole graph again.
const DEDUCTIONS: usize = 16;

/// One solution that ignores the shape. If there is none, the shape has ruled them all out.
pub(crate) fn solution(problem: &Problem, shape: Shape) -> Outcome<Matching> {
    Matching::find(problem)?
        .or_else(|rows| Err(Conflict::of_shape(shape, problem.row_ids(rows)?).into()))
}

/// Fixes the pairs that every solution has, and forbids those that none has, or that would spoil
/// the shape together with the fixed ones. Returns the rows of each island that is left.
pub(crate) fn deduce(mut problem: Problem, shape: Shape) -> Outcome<(Problem, Vec<Vec<Row>>)> {
    let (mut round, mut parts) = (0, 1);
    loop {
        problem = forbid_spoilers(problem, shape)?;
        let matching = solution(&problem, shape)?;
        let split = Split::new(&problem, &matching)?;
        let forced = memory::gather(matching.pairs().filter(|&pair| split.is_forced(pair)))?;
        if forced.is_empty() && split.count <= parts || round == DEDUCTIONS {
            let islands = split.islands(&problem, &matching)?;
            return Ok((problem, islands));
        }
        let mut draft = problem.draft()?;
        draft.split_blocks(|row| split.part_of[row], |column| split.part_of[column])?;
        draft.extras.retain(|&pair| split.together(pair));
        forced.into_iter().try_for_each(|pair| draft.fix(pair))?;
        problem = problem.rebuilt(draft)?.twinned()?;
        (round, parts) = (round + 1, split.count);
    }
}

/// Rows that cannot do without a mutual pair: those of two fixed pairs, or one whose element has
/// too few others to go to and to come from.
fn unavoidably_mutual(graph: &Graph) -> Option<([Row; 2], Cause)> {
    let is_fixed = |pair: Pair| graph.fixed.binary_search(&pair).is_ok();
    let crowded = |&row: &Row| {
        let wants = graph.wants(row) + graph.wants(graph.twin(row));
        let one_way = |&from: &Row| !graph.allows(row, graph.twin(from));
        let takers = || graph.neighbours(graph.twin(row)).filter(one_way).take(wants).count();
        graph.choices(row) < wants && graph.choices(row) + takers() < wants
    };
    let fixed = graph.fixed.iter().find(|&&pair| is_fixed(graph.reverse(pair)));
    let fixed = fixed.map(|&pair| ([pair.0, graph.reverse(pair).0], Cause::Plain));
    fixed.or_else(|| graph.rows().find(crowded).map(|row| ([row; 2], Cause::Crowded)))
}

/// Forbids every pair of a row or column that wants no more; the reverse of a fixed pair, if mutual
/// pairs are unwanted; and the pair that would close a fixed path too soon, in a single cycle.
fn forbid_spoilers(problem: Problem, shape: Shape) -> Outcome<Problem> {
    if shape == Shape::NoMutualPairs
        && let Some((rows, cause)) = unavoidably_mutual(&problem)
    {
        return Err(Conflict::of_shape(shape, problem.row_ids(rows)?).because(cause).into());
    }
    if problem.fixed.is_empty() {
        return Ok(problem);
    }
    let (graph, mut draft) = (&problem.graph, problem.draft()?);
    for row in graph.rows().filter(|&row| graph.wants(row) == 0) {
        draft.nodes[row].block = Row::UNSHARED;
    }
    for column in graph.columns().filter(|&column| graph.wants(column) == 0) {
        draft.nodes[column].block = Column::UNSHARED;
    }
    draft.extras.retain(|&(row, column)| graph.wants(row) > 0 && graph.wants(column) > 0);
    if shape == Shape::NoMutualPairs {
        memory::extend(&mut draft.holes, graph.fixed.iter().map(|&pair| graph.reverse(pair)))?;
    } else if shape == Shape::SingleCycle
        && graph.size() > 1
        && graph.size() + graph.fixed.len() == graph.rows().len()
    {
        memory::extend(&mut draft.holes, paths(graph))?;
    }
    Ok(problem.rebuilt(draft)?.twinned()?)
}

/// With one partner each: the last row and the first column of every path of fixed pairs. An
/// element without any is a path too.
fn paths(graph: &Graph) -> impl Iterator<Item = Pair> {
    graph.columns().filter(|&first| graph.wants(first) > 0).map(|first| {
        let mut last = graph.twin(first);
        while let Ok(place) = graph.fixed.binary_search_by_key(&last, |pair| pair.0) {
            last = graph.twin(graph.fixed[place].1);
        }
        (last, first)
    })
}

/// For a single cycle: makes each path of fixed pairs one element.
pub(crate) fn contracted(problem: &Problem) -> Result<Problem> {
    let mut firsts = memory::gather(paths(problem).map(|path| problem.name(path)))?;
    problem.interrupt.sort(&mut firsts)?;
    let rows = memory::gather(problem.rows().filter(|&row| problem.wants(row) > 0))?;
    let columns = memory::gather(problem.columns().filter(|&column| problem.wants(column) > 0))?;
    let first = |last: Id| firsts[firsts.partition_point(|path| path.0 < last)].1;
    problem.among(&rows, &columns)?.twinned_by(first)
}

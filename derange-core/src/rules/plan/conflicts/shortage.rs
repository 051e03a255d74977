//! For rules that have no solution: a small set of members that want more than they can have.

use super::{Conflict, ConflictKind};
use crate::error::Result;
use crate::memory;
use crate::rules::graph::{Column, Idx, Matching, Pair, Problem, Row};
use crate::rules::stated::Rules;
use alloc::vec::Vec;

/// Each stuck row takes a search of the whole graph. They are tried until the searches have
/// covered this many words of it.
const SEARCHED_WORDS: usize = 25_000_000;

/// The caller's numbers for some rows, and for every column that they may have.
struct Shortage {
    rows: Vec<u32>,
    columns: Vec<u32>,
}

impl Shortage {
    fn len(&self) -> usize {
        self.rows.len() + self.columns.len()
    }
}

/// The smallest shortage that is found on either side. The problem has at most one filler.
pub(crate) fn shortage(problem: &Problem, rules: &Rules) -> Result<Conflict> {
    let rows = memory::gather(problem.rows().filter(|&row| problem.row_names[row].at() < rules.n))?;
    let columns = memory::collect(problem.columns())?;

    // The elements must fit within the higher load.
    let places = smallest(&problem.among(&rows, &columns)?)?
        .map(|found| Conflict::new(ConflictKind::TooFewPlaces, found.rows, found.columns));

    // The targets must reach the lower, which capacities do not ask of them.
    let has_filler = rows.len() < problem.rows().len();
    let lower = if rules.loads.is_some() { u32::MAX } else { u32::from(has_filler) };
    let takers = takers(problem, &rows, |to| (problem.wants(to) as u32).saturating_sub(lower))?;

    let least = places.into_iter().chain(takers).min_by_key(|x| x.from.len() + x.to.len());
    least.ok_or_else(|| error!(Internal, "internal fault: impossible rules have no conflict"))
}

/// The targets that cannot get what they `need` from these rows, if there are any.
pub(crate) fn takers(
    problem: &Problem,
    rows: &[Row],
    need: impl Fn(Column) -> u32,
) -> Result<Option<Conflict>> {
    let columns = memory::collect(problem.columns())?;
    let mut draft = problem.draft_of(rows, &columns)?;
    draft.costs.clear();
    // Once the targets need more than there is, further needs only take memory.
    let mut left = problem.size() as u32 + 1;
    for (to, node) in draft.nodes.columns.entries_mut() {
        node.wants = need(to).min(left);
        left -= node.wants;
    }
    let found = smallest(&problem.rebuilt_of(rows, &columns, draft)?.transposed()?)?;
    Ok(found.map(|found| Conflict::new(ConflictKind::TooFewTakers, found.columns, found.rows)))
}

/// Returns nothing if every row can have what it wants.
fn smallest(problem: &Problem) -> Result<Option<Shortage>> {
    let mut matching = Matching::empty(problem)?;
    // The rows of a small shortage have few choices, so those are served first: with none, with 1,
    // with up to 2, with up to 4, and so on. After each turn, `matching` is largest for those rows.
    for most in (0..=problem.columns().len().max(1).ilog2() + 2).map(|power| (1 << power) / 2) {
        let served = problem.rows().filter(|&row| problem.choices(row) <= most);
        matching.grow(problem, served.clone())?;

        // Each row that is still stuck shows one shortage. The first of the smallest is kept.
        let stuck = memory::gather(served.filter(|&row| !matching.by_row.is_full(row)))?;
        let mut best = None::<Shortage>;
        for &row in stuck.iter().take(1 + SEARCHED_WORDS / problem.words()) {
            let found = around(problem, &mut matching, row)?;
            best = best.filter(|best| best.len() <= found.len()).or(Some(found));
        }
        if best.is_some() {
            return Ok(best);
        }
    }
    Ok(None)
}

/// The shortage that keeps a row from being filled, in a largest matching.
fn around(problem: &Problem, matching: &mut Matching, stuck: Row) -> Result<Shortage> {
    // Take the row alone if that is enough, and otherwise all who compete with it.
    let alone = problem.choices(stuck) < problem.wants(stuck);
    let mut rows =
        if alone { memory::filled(stuck, 1)? } else { matching.rivals(problem, stuck)? };
    debug_assert!(rows.contains(&stuck) && !matching.by_row.is_full(stuck));
    let mut columns = problem.reach(&rows)?;
    problem.interrupt.sort(&mut columns)?;

    // Add the rows whose required pairs explain why a column has less room than it seems to.
    let settled = |pair: &&Pair| {
        !alone && problem.wants(pair.0) == 0 && columns.binary_search(&pair.1).is_ok()
    };
    memory::extend(&mut rows, problem.fixed.iter().filter(settled).map(|pair| pair.0))?;

    // Add the columns that any of the rows is required to have.
    problem.interrupt.sort(&mut rows)?;
    let theirs = problem.fixed.iter().filter(|pair| rows.binary_search(&pair.0).is_ok());
    memory::extend(&mut columns, theirs.map(|pair| pair.1))?;
    Ok(Shortage { rows: problem.row_ids(rows)?, columns: problem.column_ids(columns)? })
}

//! Worms for any number of partners each. Each returns whether it closed.

use super::{Allowance, STEP, Trail};
use crate::error::Result;
use crate::memory;
use crate::random::Source;
use crate::rules::graph::{Editor, Graph, Row};
use alloc::vec::Vec;

/// A turning worm looks this many times for a pair that it may turn.
const LOOKS: usize = 8;

/// Finding a pair takes a search of the row's partners, or of the column's if those are fewer.
fn step(graph: &Graph, row: Row) -> u64 {
    STEP + (graph.wants(row) - 1).min(graph.size() / graph.columns().len()) as u64 / 8
}

/// A random column loses a row. The loose row takes a random allowed column from one of its holders,
/// who becomes loose, until one takes the first column.
pub(crate) fn pass_columns(
    editor: &mut Editor<'_>,
    trail: &mut Trail,
    mut allowance: Allowance<'_>,
    avoids_mutual: bool,
    most_steps: u64,
    rng: &mut impl Source,
) -> Result<bool> {
    let (graph, matching) = (editor.graph, &mut editor.edit.matching);
    let open = graph.columns().get(rng.index(graph.columns().len())?);
    let holders = matching.by_column.of(open);
    let Some(mut loose) = holders.get(rng.index(holders.len().max(1))?).copied() else {
        return Ok(false);
    };
    if !allowance.admits(&[(loose, open)], &[], false) {
        return Ok(false);
    }
    trail.replace(matching, &[(loose, open)], &[]);
    for _ in 0..most_steps {
        editor.budget.spend(step(graph, loose) * allowance.slowness())?;
        let column = graph.choice(loose, rng.index(graph.choices(loose))?);
        let new = (loose, column);
        if matching.has(new) || avoids_mutual && matching.has(graph.reverse(new)) {
            continue;
        }
        if column == open {
            if allowance.admits(&[], &[new], true) {
                matching.add(new);
                return Ok(true);
            }
            continue;
        }
        let holder = match *matching.by_column.of(column) {
            [] => continue,
            [only] => only,
            ref holders => holders[rng.index(holders.len())?],
        };
        if allowance.admits(&[(holder, column)], &[new], false) {
            trail.replace(matching, &[(holder, column)], &[new]);
            editor.budget.spend(step(graph, holder))?;
            loose = holder;
        }
    }
    Ok(false)
}

/// Follows random pairs of the solution until it is back at its first element, and turns them all
/// round. Where most two elements are matched one way or the other, little else avoids a mutual pair.
pub(crate) fn turn_round(
    editor: &mut Editor<'_>,
    trail: &mut Trail,
    mut allowance: Allowance<'_>,
    rng: &mut impl Source,
) -> Result<bool> {
    let (graph, matching) = (editor.graph, &mut editor.edit.matching);
    let first = graph.rows().get(rng.index(graph.rows().len())?);
    let (mut row, mut turned, mut change) = (first, Vec::new(), 0);
    // No pair is followed twice, since each is taken out. So the walk ends.
    while row != first || turned.is_empty() {
        let (columns, mut found) = (matching.by_row.of(row), None);
        for _ in 0..if columns.is_empty() { 0 } else { LOOKS } {
            editor.budget.spend(2 * step(graph, row))?;
            let column = columns[rng.index(columns.len())?];
            if graph.goes(column, graph.twin(row)) {
                found = Some((row, column));
                break;
            }
        }
        let Some(pair) = found else { return Ok(false) };
        trail.replace(matching, &[pair], &[]);
        memory::push(&mut turned, graph.reverse(pair))?;
        change += allowance.slack(&[graph.reverse(pair)]) - allowance.slack(&[pair]);
        row = graph.twin(pair.1);
    }
    turned.into_iter().for_each(|pair| matching.add(pair));
    Ok(allowance.admits_change(change, true))
}

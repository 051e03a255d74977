//! The cheapest solutions, where each target's load is free between two bounds.
//!
//! The graph is turned round, so that the targets are the rows, which `cheapest` can leave unfilled.
//! First each target gets its least. Then all are fed from one source, whose potential is the *level*:
//! a target with room is never above the level, and one with more than its least is never below it.
//! By duality, the cheapest solutions are then those of the tight graph in which the targets below
//! the level have their least, and those above it their most.

use super::{Cheapest, loads};
use crate::error::Result;
use crate::rules::graph::{Column, Graph, Problem, Row, Table};
use crate::rules::stated::{Bounds, Id};
use core::cmp::Ordering;

/// Memory follows the targets' room, so a target starts with at most this many times its even load.
/// Its room grows by the same factor, for as long as the costs press against it.
const ROOM_FACTOR: u32 = 8;

/// Returns a problem without costs, and narrows the bounds, so that the solutions are the cheapest.
/// Some solution must be within the bounds, and within `even` more than the fixed pairs give.
pub(crate) fn cheapest_loads(
    problem: &Problem,
    bounds: &mut Table<Id, Bounds>,
    even: impl Fn(Column) -> u32,
) -> Result<Problem> {
    let given = loads::of_fixed_pairs(problem)?;
    let mut free = Table::collect(bounds.iter().copied())?;
    let mut room = Table::<Id, u32>::filled(0, bounds.len())?;
    for (to, &id) in problem.column_names.entries() {
        let Bounds { least, most } = bounds[id];
        free[id] = Bounds { least: least.saturating_sub(given[to]), most: most - given[to] };
        room[id] = even(to);
    }
    let widened = |room: u32, id: Id| (room + 1).saturating_mul(ROOM_FACTOR).min(free[id].most);
    room.entries_mut().for_each(|(id, room)| *room = widened(*room, id));
    loop {
        let mut draft = problem.draft()?;
        draft.nodes.columns.entries_mut().for_each(|(to, node)| {
            node.wants = room[problem.column_names[to]];
        });
        let turned = problem.rebuilt(draft)?.transposed()?;
        let (cheapest, level) = solve(&turned, |row| free[turned.row_names[row]].least as usize)?;
        let side = |row: Row| cheapest.potentials[row].cmp(&level);

        let mut is_cramped = false;
        for (row, &id) in turned.row_names.entries() {
            if side(row).is_gt() && !has_room(&cheapest, row) && room[id] < free[id].most {
                (room[id], is_cramped) = (widened(room[id], id), true);
            }
        }
        if is_cramped {
            continue;
        }
        for (row, &id) in turned.row_names.entries() {
            let Bounds { least, most } = &mut bounds[id];
            match side(row) {
                // Where the fixed pairs pass the least, they are all that the target gets.
                Ordering::Less => *most -= free[id].most - free[id].least,
                Ordering::Greater => *least = *most,
                Ordering::Equal => {}
            }
        }
        let mut tight = cheapest.tight()?;
        tight.nodes.rows.iter_mut().for_each(|node| node.wants = 0);
        return turned.rebuilt(tight)?.transposed();
    }
}

fn has_room(cheapest: &Cheapest<'_>, target: Row) -> bool {
    !cheapest.matching.by_row.is_full(target)
}

/// Fills every column, with each row between its `least` and what it wants. Returns the level too.
fn solve(graph: &Graph, least: impl Fn(Row) -> usize) -> Result<(Cheapest<'_>, i64)> {
    let load = |of: &Cheapest<'_>, row| of.matching.by_row.of(row).len();
    let mut this = Cheapest::empty(graph)?;
    while graph.rows().any(|row| load(&this, row) < least(row)) {
        this.advance(|of, row| (load(of, row) < least(row)).then_some(0))?;
        this.grow(|_, row| least(row))?;
    }
    let level = this.potentials.rows.iter().copied().max().unwrap_or(0);
    while graph.columns().any(|column| !this.matching.by_column.is_full(column)) {
        this.advance(|of, row| has_room(of, row).then(|| level - of.potentials[row]))?;
        let is_fed = |of: &Cheapest<'_>, row: Row| of.potentials[row] == level;
        this.grow(|of, row| if is_fed(of, row) { graph.wants(row) } else { load(of, row) })?;
    }
    Ok((this, level))
}

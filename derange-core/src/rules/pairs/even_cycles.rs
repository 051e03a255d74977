//! Pairs, as half of a derangement.
//!
//! A derangement whose cycles are all even is two pairings, laid over each other: take alternate
//! steps of each cycle, from its least element. Every two pairings arise in one way, so the first
//! is uniform. About one derangement in √n qualifies.
//!
//! An odd number get an imaginary extra element. Its mate, the *odd one*, tries to join a random
//! pair.

use super::graphs::{both_ways_by_element, both_ways_draft};
use crate::error::Result;
use crate::memory;
use crate::random::Source;
use crate::rules::budget::{Budget, Try};
use crate::rules::graph::{Column, Graph, Idx, Member, Named, Node, Row, Slot, Solution, Table};

/// The graph whose derangements are drawn. Its names are the elements, and then the imaginary one.
/// Returns nothing if some trio might have no pair that is allowed both ways, since that trio
/// would never be drawn.
pub(crate) fn graph(graph: &Graph) -> Result<Option<Named<Slot, Column>>> {
    let (mut both_ways, n) = (both_ways_by_element(graph)?, graph.size() as u32);
    if n % 2 == 1 {
        if may_have_a_one_way_trio(graph, &both_ways)? {
            return Ok(None);
        }
        let mut draft = both_ways.draft()?;
        let row = draft.nodes.rows.push(Node { block: Row::UNSHARED, group: 0, wants: 1 })?;
        let column =
            draft.nodes.columns.push(Node { block: Column::UNSHARED, group: 0, wants: 1 })?;
        // Two who have only each other always pair.
        let is_free = |&own: &Row| {
            both_ways.choices(own) != 1 || both_ways.choices(both_ways.choice(own, 0)) > 1
        };
        let free = both_ways.rows().filter(is_free);
        let pairs = free.flat_map(|own| [(own, column), (row, both_ways.twin(own))]);
        memory::extend(&mut draft.extras, pairs)?;
        both_ways.row_names.push(Column::new(n))?;
        both_ways.column_names.push(Column::new(n))?;
        both_ways = both_ways.rebuilt(draft)?;
    }
    both_ways.renamed(|element| Slot::new(element.number()), |element| element).map(Some)
}

/// Each member of such a trio has a one-way pair going out, and another coming in.
fn may_have_a_one_way_trio(graph: &Graph, both_ways: &Named<Column, Column>) -> Result<bool> {
    let suspect = |&(row, &element): &(Row, &Column)| {
        graph.choices(element).min(graph.choices(graph.twin(element))) > both_ways.choices(row)
    };
    let suspects = both_ways.row_names.entries().filter(suspect);
    let mut suspects = memory::gather(suspects.map(|(_, &element)| graph.twin(element)))?;
    graph.interrupt.sort(&mut suspects)?;
    let columns = graph.twins(&suspects)?;
    let twin = |row: Row| columns.partition_point(|&to| to < graph.twin(suspects[row.at()]));
    let among = graph.draft_of(&suspects, &columns)?.build()?;
    let graph = &among.twinned_by(|row| Column::new(twin(row) as u32))?.graph;
    if graph.allowed() == both_ways_draft(graph)?.build()?.allowed() {
        return Ok(false);
    }
    let mut pace = graph.interrupt.pace();
    let onward =
        |from: Column| graph.neighbours(graph.twin(from)).filter(move |&to| !graph.goes(to, from));
    for a in graph.columns() {
        for b in onward(a) {
            pace.advance(16 * graph.size() as u64)?;
            if onward(b).any(|c| graph.goes(c, a) && !graph.goes(a, c)) {
                return Ok(true);
            }
        }
        pace.advance(16 * graph.size() as u64)?;
    }
    Ok(false)
}

/// `derange` draws from the graph above, and writes where each element goes at the element's number.
pub(crate) fn draw<R: Source>(
    graph: &Graph,
    rng: &mut R,
    budget: &mut Budget,
    out: &mut Solution,
    mut derange: impl FnMut(&mut R, &mut Budget, &mut Solution) -> Result<()>,
) -> Result<()> {
    let (n, size) = (graph.size(), graph.size().next_multiple_of(2));
    let most_choices = graph.rows().map(|row| graph.choices(row)).max().unwrap_or(1);
    let mut images = Table::filled(Column::NONE, size)?;
    let mut mates = Table::filled(Column::NONE, size)?;
    budget.retry(rng, 2 * size as u64, |rng, budget| {
        derange(rng, budget, &mut images)?;
        if !pair_off(&images, &mut mates) {
            return Ok(Try::accepted_if(false));
        }
        graph.rows().for_each(|row| out[row] = mates[graph.twin(row)]);
        let Some(&odd) = mates.get(n) else { return Ok(Try::Accepted) };
        let (row, rank) = (graph.twin(odd), rng.index(most_choices)?);
        if rank >= graph.choices(row) {
            return Ok(Try::accepted_if(false));
        }
        let a = graph.choice(row, rank);
        let b = mates[a];
        graph.write_cycle(&[odd, a, b], out);
        // Any member whose two fellows could be a pair might have been the odd one. Only the
        // least counts, so that each trio arises in one way.
        let rival = a < odd && graph.goes(odd, b) || b < odd && graph.goes(a, odd);
        Ok(Try::accepted_if(graph.goes(b, odd) && !rival))
    })
}

/// Pairs off each cycle from its least element, and returns whether all were even.
fn pair_off(images: &[Column], mates: &mut Table<Column, Column>) -> bool {
    mates.fill(Column::NONE);
    for start in Column::below(images.len()) {
        let mut element = start;
        while mates[element] == Column::NONE {
            let mate = images[element.at()];
            if mate == start {
                return false;
            }
            (mates[element], mates[mate]) = (mate, element);
            element = images[mate.at()];
        }
    }
    true
}

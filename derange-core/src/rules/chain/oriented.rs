//! A first solution without mutual pairs, for rules that leave few pairs of elements unused, as a
//! round robin or short mutual lists do. A repair cannot find one there.
//!
//! It first chooses who meets whom, and then gives each meeting a direction. If every pair is allowed
//! both ways, the second step cannot fail: the meetings have an Euler tour.

use crate::error::Result;
use crate::kernel::Generator;
use crate::memory;
use crate::random::Draw;
use crate::rules::budget::Budget;
use crate::rules::graph::{
    BySide, Column, Draft, Graph, Idx, Lists, Matching, Member, Node, Row, Solution, Table,
};
use alloc::vec::Vec;

/// Rules with more allowed pairs than this for each pair of a solution are left to the repair.
const MOST_ALLOWED: u64 = 4;
/// The choices of meetings that are tried.
const TRIES: usize = 4;

/// Two elements of whom one may go to the other, by their rows.
type Link = [Row; 2];

pub(super) fn find_oriented(graph: &Graph, budget: &mut Budget) -> Result<Option<Solution>> {
    if graph.allowed() > MOST_ALLOWED * graph.size() as u64 {
        return Ok(None);
    }
    let all =
        graph.rows().flat_map(|row| graph.neighbours(row).map(move |to| [row, graph.twin(to)]));
    let mut links = memory::with_capacity(graph.allowed() as usize)?;
    graph.interrupt.for_each(all, |link| links.push(link))?;
    graph.interrupt.retain(&mut links, |&[a, b]| a < b || !graph.allows(b, graph.twin(a)))?;
    let mut rng = Generator::new(0, 0);
    for _ in 0..TRIES {
        if let Some(solution) = directed(graph, &meetings(graph, &links, &mut rng, budget)?)? {
            return Ok(Some(solution));
        }
    }
    Ok(None)
}

/// As many links for each element as it wants partners, going and coming. An element that lacks one
/// takes a random link. If its other end has enough, that gives up another, and so the lack wanders.
fn meetings(
    graph: &Graph,
    links: &[Link],
    rng: &mut Generator,
    budget: &mut Budget,
) -> Result<Vec<Link>> {
    let ends = links.iter().zip(0u32..).flat_map(|(link, at)| link.map(|end| (end, at)));
    let links_of = Lists::new(graph.rows().len(), ends, &graph.interrupt)?;
    let wants = |row| graph.wants(row) + graph.wants(graph.twin(row));
    let mut lacks = Table::<Row, _>::collect(graph.rows().map(wants))?;
    let mut is_used = memory::filled(false, links.len())?;
    // Changes a random link of an element from unused to used, or back. Returns its other end.
    let mut flip = |row: Row, to_used: bool| -> Result<Row> {
        loop {
            budget.spend(4)?;
            let own = links_of.of(row);
            let Some(&at) = own.get(rng.index(own.len().max(1))?) else { continue };
            if core::mem::replace(&mut is_used[at as usize], to_used) != to_used {
                let [a, b] = links[at as usize];
                return Ok(if a == row { b } else { a });
            }
        }
    };
    for first in graph.rows() {
        while lacks[first] > 0 {
            lacks[first] -= 1;
            let mut other = flip(first, true)?;
            while lacks[other] == 0 {
                let loose = flip(other, false)?;
                other = flip(loose, true)?;
            }
            lacks[other] -= 1;
        }
    }
    memory::gather(links.iter().zip(is_used).filter(|link| link.1).map(|link| *link.0))
}

/// Matches each meeting with the element that it leads out of.
fn directed(graph: &Graph, meetings: &[Link]) -> Result<Option<Solution>> {
    let element = |row| Node { block: Column::UNSHARED, group: 0, wants: graph.wants(row) as u32 };
    let rows = Table::filled(Node { block: Row::UNSHARED, group: 0, wants: 1 }, meetings.len())?;
    let columns = Table::collect(graph.rows().map(element))?;
    let mut draft = Draft::new(BySide { rows, columns }, &graph.interrupt);
    for (meeting, &[a, b]) in Row::below(meetings.len()).zip(meetings) {
        let ways =
            [(a, b), (b, a)].into_iter().filter(|&(from, to)| graph.allows(from, graph.twin(to)));
        memory::extend(
            &mut draft.extras,
            ways.map(|(from, _)| (meeting, Column::new(from.number()))),
        )?;
    }
    // All members of a side are alike, so they keep their numbers.
    let Ok(matching) = Matching::find(&draft.build()?.graph)? else { return Ok(None) };
    let mut solution = Matching::empty(graph)?;
    for (&[a, b], from) in meetings.iter().zip(matching.solution().iter()) {
        let (from, to) = if from.number() == a.number() { (a, b) } else { (b, a) };
        solution.add((from, graph.twin(to)));
    }
    Ok(Some(solution.into_solution()))
}

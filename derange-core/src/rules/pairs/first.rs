//! Whether everyone can be put in pairs, with one trio if their number is odd.

use super::blossoms::{Blossoms, SINGLE};
use super::graphs::both_ways_by_element;
use super::triangles::possible_members;
use crate::error::Result;
use crate::memory;
use crate::rules::graph::{Column, Graph, Idx, Matching, Solution, Table};
use alloc::vec::Vec;

/// Why there is no solution.
pub(crate) enum Unpaired {
    /// These cannot all be paired.
    Elements(Vec<Column>),
    /// What is missing is a trio, and that is nobody's fault in particular.
    NoTrio,
}

/// Returns one solution. It stays close to `hint`, which may have any shape.
pub(crate) fn find(graph: &Graph, hint: &Matching) -> Result<Result<Solution, Unpaired>> {
    // The blossoms work on the *inner* graph, of the pairs that are allowed both ways.
    let (both_ways, n) = (both_ways_by_element(graph)?, graph.size());
    let (to_inner, to_given) = (both_ways.column_names.inverse()?, &both_ways.column_names);

    // Pair off the hint's cycles, and make that pairing largest.
    let mut pairs = Blossoms::new(&both_ways)?;
    let next = |element: Column| hint.solution()[graph.twin(element)];
    let mut seen = Table::<Column, _>::filled(false, n)?;
    for first in graph.columns() {
        // Cycles are entered at varying places, so that those left over are of varied groups.
        let skipped = if seen[first] { 0 } else { first.number() % 3 };
        let mut at = (0..skipped).fold(first, |at, _| next(at));
        while !core::mem::replace(&mut seen[at], true) {
            pairs.offer(to_inner[at], to_inner[next(at)]);
            pairs.pace.advance(16)?;
            at = next(at);
        }
    }
    let singles = pairs.complete(n % 2 * 3)?;

    // An odd number need a trio, whose steps may be allowed one way only.
    let goes = |from: Column, to: Column| graph.goes(to_given[from], to_given[to]);
    let onward = |from: Column| graph.neighbours(graph.twin(to_given[from])).map(|to| to_inner[to]);
    let possible = || {
        let members = possible_members(graph)?;
        Table::collect(to_given.iter().map(|&element| members[element]))
    };
    let trio = match singles.len() {
        1 | 3 if n % 2 == 1 => find_trio(&mut pairs, &singles, goes, onward, possible)?,
        _ => None,
    };
    if trio.is_none() && !singles.is_empty() {
        if n % 2 == 1 && singles.len() <= 3 {
            return Ok(Err(Unpaired::NoTrio));
        }
        let mut fault = Vec::new();
        for single in singles {
            pairs.search(single)?;
            memory::extend(&mut fault, pairs.outer().map(|element| to_given[element]))?;
        }
        return Ok(Err(Unpaired::Elements(fault)));
    }
    let mut images = pairs.mates;
    trio.into_iter().for_each(|[a, b, c]| (images[a], images[b], images[c]) = (b, c, a));
    Table::collect(graph.rows().map(|row| to_given[images[to_inner[graph.twin(row)]]])).map(Ok)
}

/// Finds three elements that go round in a cycle, and pairs off all the others.
fn find_trio<I: Iterator<Item = Column>>(
    pairs: &mut Blossoms<'_>,
    singles: &[Column],
    goes: impl Fn(Column, Column) -> bool,
    onward: impl Fn(Column) -> I,
    possible: impl FnOnce() -> Result<Table<Column, bool>>,
) -> Result<Option<[Column; 3]>> {
    if let &[single] = singles {
        let mut joins = onward(single).map(|a| [single, a, pairs.mates[a]]);
        if let Some(trio) = joins.find(|&[_, _, b]| goes(b, single)) {
            return Ok(Some(trio));
        }
    }
    // A member of the trio whose two fellows could pair is *spare*: single in some largest pairing.
    // Every usable trio has a spare member, so the search starts from those.
    let mut spare = Table::<Column, _>::filled(false, pairs.mates.len())?;
    for &single in singles {
        pairs.search(single)?;
        pairs.outer().for_each(|element| spare[element] = true);
    }
    let plausible = |a: Column, b: Column, c: Column| spare[a] || !goes(c, b);
    let (largest, possible) = (pairs.mates.try_clone()?, possible()?);
    let onward = |from| onward(from).filter(|&to| possible[to]);
    // Those with few choices are the quickest to rule out.
    let members = Column::below(largest.len()).filter(|&a| spare[a] && possible[a]);
    let mut members = memory::gather(members.map(|a| (pairs.choices(a) as u32, a)))?;
    members.sort_unstable();
    for (_, a) in members {
        pairs.pace.advance(largest.len() as u64)?;
        for (b, c) in onward(a).flat_map(|b| onward(b).map(move |c| (b, c))) {
            pairs.pace.advance(16)?;
            if c == a || !goes(c, a) || !plausible(b, c, a) || !plausible(c, a, b) {
                continue;
            }
            let trio = [a, b, c];
            let parted = trio.map(|member| largest[member]).into_iter().filter(|&x| x != SINGLE);
            if pairs.complete_without(trio, singles.iter().copied().chain(parted))? {
                return Ok(Some(trio));
            }
            pairs.reset(&largest);
            pairs.pace.advance(4 * largest.len() as u64)?;
        }
    }
    Ok(None)
}

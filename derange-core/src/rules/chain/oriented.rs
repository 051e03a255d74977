//! A first solution without mutual pairs, for rules that leave almost no two elements unused, as a
//! round robin does. A repair cannot find one there.
//!
//! Every two who may go to each other are given one direction, so that each element has about the
//! right share going out. Any solution of the graph that is left has the shape.

use crate::error::Result;
use crate::kernel::Generator;
use crate::memory;
use crate::random::Draw;
use crate::rules::graph::{
    BySide, Column, Draft, Graph, Idx, Matching, Member, Node, Pair, Row, Solution, Table,
};

/// Rules with more allowed pairs than this for each pair of a solution are left to the repair.
const MOST_ALLOWED: u64 = 4;
/// The random directions that are tried.
const TRIES: usize = 4;

/// Whether solutions use so many of the pairs of elements that a repair is not worth trying.
pub(crate) fn defeats_repair(graph: &Graph) -> bool {
    let n = graph.rows().len() as u64;
    10 * 2 * graph.size() as u64 >= 9 * graph.allowed().min(n * n.saturating_sub(1))
}

pub(crate) fn find_oriented(graph: &Graph) -> Result<Option<Solution>> {
    if graph.allowed() > MOST_ALLOWED * graph.size() as u64 {
        return Ok(None);
    }
    let all = graph.rows().flat_map(|row| graph.neighbours(row).map(move |to| (row, to)));
    let mut links = memory::with_capacity(graph.allowed() as usize)?;
    graph.interrupt.for_each(all, |pair| links.push(pair))?;
    graph
        .interrupt
        .retain(&mut links, |&(row, to)| row < graph.twin(to) && graph.goes(to, graph.twin(row)))?;
    let (sharing, mut rng) = (sharing(graph, &links)?, Generator::new(0, 0));
    for _ in 0..TRIES {
        // Most links get a random direction, and augmenting paths place the rest.
        let mut shared = Matching::empty(&sharing)?;
        let mut pace = graph.interrupt.pace();
        for link in Row::below(links.len()) {
            shared.offer(&sharing, (link, sharing.choice(link, rng.index(2)?)));
            pace.advance(32)?;
        }
        shared.grow(&sharing, sharing.rows())?;

        let mut draft = graph.draft()?;
        let unused = sharing.rows().zip(&links).map(|(link, &pair)| {
            let goes_back = shared.by_row.of(link) == [Column::new(graph.twin(pair.1).number())];
            if goes_back { pair } else { graph.reverse(pair) }
        });
        memory::extend(&mut draft.holes, unused)?;
        let oriented = graph.inner(draft)?;
        if let Ok(matching) = Matching::find(&oriented)? {
            let mut solution = graph.blank()?;
            return graph
                .adopt(&oriented, matching.solution(), &mut solution)
                .map(|()| Some(solution));
        }
    }
    Ok(None)
}

/// The graph in which each link goes to the element that it leads out of. The rows have the links'
/// numbers, and the columns those of the elements' rows. A filler rounds some of the shares down.
fn sharing(graph: &Graph, links: &[Pair]) -> Result<Graph> {
    let ends = |&(row, to): &Pair| [row, graph.twin(to)];
    let mut degrees = Table::<Row, i64>::filled(0, graph.rows().len())?;
    links.iter().flat_map(ends).for_each(|row| degrees[row] += 1);

    // An element's share leaves it equally many spare pairs going out and coming in.
    fn spare(graph: &Graph, x: impl Member) -> i64 {
        graph.choices(x) as i64 - graph.wants(x) as i64
    }
    let twice = |row: Row| {
        (degrees[row] + spare(graph, graph.twin(row)) - spare(graph, row))
            .clamp(0, 2 * degrees[row]) as u32
    };
    let element = |row| Node { block: Column::UNSHARED, group: 0, wants: twice(row).div_ceil(2) };
    let rows = Table::filled(Node { block: Row::UNSHARED, group: 0, wants: 1 }, links.len())?;
    let columns = Table::collect(graph.rows().map(element))?;
    let surplus =
        columns.iter().map(|node| node.wants).sum::<u32>().saturating_sub(links.len() as u32);
    let (mut draft, column) =
        (Draft::new(BySide { rows, columns }, &graph.interrupt), |row: Row| {
            Column::new(row.number())
        });
    let pairs = Row::below(links.len()).zip(links.iter().map(ends));
    draft.extras = memory::gather(pairs.flat_map(|(link, ends)| ends.map(|x| (link, column(x)))))?;
    draft.add_filler(surplus, graph.rows().filter(|&row| twice(row) % 2 == 1).map(column))?;
    Ok(draft.build()?.graph)
}

//! Splitting a graph into parts, which can be drawn independently.
//!
//! Take one solution. Let each row lead to the allowed columns that it lacks, and each column to
//! the rows that have it. A *part* is a strong component of that graph. A pair whose ends are in
//! different parts is either in every solution or in none.

use super::containers::{Lists, Sets};
use super::index::{BySide, Column, Idx, Pair, Row, Table};
use super::matching::Matching;
use super::partners::Partners;
use super::sparse::{Graph, Member};
use crate::error::Result;
use crate::memory;
use crate::rules::interrupt::Pace;
use alloc::vec::Vec;

/// The parts of a graph, numbered from 0.
pub(crate) struct Split {
    pub(crate) count: usize,
    pub(crate) part_of: BySide<u32>,
    /// The members of each part, in order.
    pub(crate) rows: Lists<u32, Row>,
    pub(crate) columns: Lists<u32, Column>,
}

/// A member of the side that a search calls its own, or of the other.
#[derive(Clone, Copy)]
enum Either<X: Member> {
    Own(X),
    Other(X::Other),
}

/// A search without recursion. From its own side it follows the allowed pairs that are not matched,
/// and from the other side the matched ones.
struct DepthFirst<'a, X: Member> {
    graph: &'a Graph,
    matching: &'a Matching,
    holders: &'a Partners<X::Other>,
    unseen: (Sets<X>, Sets<X::Other>),
    /// The path so far, and how far each member's pairs have been followed.
    stack: Vec<(Either<X>, u32)>,
    pace: Pace,
}

impl<'a, X: Member> DepthFirst<'a, X> {
    fn new(
        graph: &'a Graph,
        matching: &'a Matching,
        holders: &'a Partners<X::Other>,
    ) -> Result<Self> {
        let own = Sets::new(graph.members::<X>().len())?;
        let unseen = (own, Sets::new(graph.members::<X::Other>().len())?);
        Ok(Self {
            graph,
            matching,
            holders,
            unseen,
            stack: Vec::new(),
            pace: graph.interrupt.pace(),
        })
    }

    /// Calls `finish` with all that is newly reached from `root`, as the search leaves it.
    fn run(&mut self, root: Either<X>, mut finish: impl FnMut(Either<X>)) -> Result<()> {
        let graph = self.graph;
        self.enter(root)?;
        while let Some((member, next)) = self.stack.last_mut() {
            match *member {
                Either::Own(x) => {
                    self.pace.advance(if *next == 0 { graph.scan_steps(x) } else { 16 })?;
                    if let Some(y) = graph.neighbour(x, |y| self.unseen.1.find(y), Idx::new(*next))
                    {
                        *next = y.number() + 1;
                        // A row and a column that want only each other are one part, not two.
                        if graph.wants(x) == 1 && graph.wants(y) == 1
                            || !self.matching.has(x.with(y))
                        {
                            self.enter(Either::Other(y))?;
                        }
                        continue;
                    }
                }
                Either::Other(y) => {
                    self.pace.advance(8)?;
                    if let Some(&x) = self.holders.of(y).get(*next as usize) {
                        *next += 1;
                        self.enter(Either::Own(x))?;
                        continue;
                    }
                }
            }
            finish(*member);
            self.stack.pop();
        }
        Ok(())
    }

    fn enter(&mut self, member: Either<X>) -> Result<()> {
        match member {
            Either::Own(x) if self.unseen.0.find(x) == x => self.unseen.0.cross_out(x),
            Either::Other(y) if self.unseen.1.find(y) == y => self.unseen.1.cross_out(y),
            _ => return Ok(()),
        }
        memory::push(&mut self.stack, (member, 0))
    }
}

impl Split {
    /// Kosaraju's algorithm.
    pub(crate) fn new(graph: &Graph, matching: &Matching) -> Result<Self> {
        // Search forwards, and note the order in which members are left. A row is noted as twice
        // its number and a column as one more, which halves the memory.
        let mut finished = memory::with_capacity(graph.rows().len() + graph.columns().len())?;
        let mut search = DepthFirst::<Row>::new(graph, matching, &matching.by_column)?;
        for root in graph.rows().map(Either::Own).chain(graph.columns().map(Either::Other)) {
            search.run(root, |member| match member {
                Either::Own(row) => finished.push(2 * row.number()),
                Either::Other(column) => finished.push(2 * column.number() + 1),
            })?;
        }
        drop(search);

        // Search backwards, from the last that was left. Each search reaches one part.
        let mut search = DepthFirst::<Column>::new(graph, matching, &matching.by_row)?;
        let (mut part_of, mut count) = (graph.filled(0)?, 0);
        for &note in finished.iter().rev() {
            let root = match note % 2 {
                0 => Either::Other(Row::new(note / 2)),
                _ => Either::Own(Column::new(note / 2)),
            };
            let part = count as u32;
            search.run(root, |member| {
                match member {
                    Either::Own(column) => part_of[column] = part,
                    Either::Other(row) => part_of[row] = part,
                }
                count = part as usize + 1;
            })?;
        }
        let rows = Lists::by_owner(count, &part_of.rows, &graph.interrupt)?;
        Ok(Self {
            count,
            rows,
            columns: Lists::by_owner(count, &part_of.columns, &graph.interrupt)?,
            part_of,
        })
    }

    pub(crate) fn together(&self, (row, column): Pair) -> bool {
        self.part_of[row] == self.part_of[column]
    }

    /// Whether a pair of one solution is in all of them.
    pub(crate) fn is_forced(&self, pair: Pair) -> bool {
        !self.together(pair) || self.rows.of(self.part_of[pair.0]).len() == 1
    }

    /// The rows of each island, in order. The islands are in order of their first rows.
    pub(crate) fn islands(&self, graph: &Graph, matching: &Matching) -> Result<Vec<Vec<Row>>> {
        let mut sets = Sets::new(self.count)?;
        let twins = graph.rows().map(|row| (row, graph.twin(row)));
        let links = twins.chain(matching.pairs()).chain(graph.fixed.iter().copied());
        graph
            .interrupt
            .for_each(links, |(row, to)| _ = sets.join(self.part_of[row], self.part_of[to]))?;
        let (mut islands, mut places) = (Vec::new(), Table::<u32, _>::filled(None, self.count)?);
        for (row, &part) in self.part_of.rows.entries() {
            let place = *places[sets.find(part)].get_or_insert(islands.len());
            if place == islands.len() {
                memory::push(&mut islands, Vec::new())?;
            }
            memory::push(&mut islands[place], row)?;
        }
        Ok(islands)
    }
}

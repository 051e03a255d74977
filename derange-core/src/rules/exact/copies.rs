//! Several partners each: give every row and column one copy for each partner that it wants, draw
//! a permutation of the copies, and start again if a pair comes twice. Every solution comes from
//! equally many permutations.
//!
//! A *greedy* row, which wants many columns, would nearly always repeat one. So its copies may
//! take only each column's first copy. That divides a solution's permutations by what each of the
//! row's columns wants, and a coin for each makes up for it.

use super::bounded::Originals;
use super::{Method, Nested};
use crate::error::Result;
use crate::memory;
use crate::random::Source;
use crate::rules::budget::{Budget, Try};
use crate::rules::graph::{
    BySide, Column, Draft, Graph, Idx, Member, Named, Node, Pair, Row, Slot, Solution, Table,
};

#[derive(Debug)]
pub(crate) struct Copies {
    nested: Nested,
    greedy: Option<Row>,
}

/// The member that each slot of a side belongs to. A copy has the number of its slot.
fn owners<X: Member>(graph: &Graph) -> Result<Table<Slot, X>> {
    let mut owners = memory::with_capacity(graph.wanted::<X>())?;
    graph.members().for_each(|x: X| owners.resize(graph.slots(x).end.at(), x));
    Ok(owners.into())
}

impl Copies {
    /// The graph of the copies.
    pub(crate) fn graph(graph: &Graph, greedy: Option<Row>) -> Result<Named<Slot, Column>> {
        let (rows, columns) = (owners::<Row>(graph)?, owners::<Column>(graph)?);
        // The greedy row and the copies that it may not take are the only group.
        let copy = |original: Node, kept_apart: bool, unshared: u32| match greedy {
            None => Node { wants: 1, ..original },
            Some(_) => Node { block: 0, group: if kept_apart { 0 } else { unshared }, wants: 1 },
        };
        let of_row = |&row: &Row| copy(graph.node(row), greedy == Some(row), Row::UNSHARED);
        let of_column = |(slot, &column): (Slot, &Column)| {
            copy(graph.node(column), slot > graph.slots(column).start, Column::UNSHARED)
        };
        let mut draft = Draft::new(
            BySide {
                rows: Table::collect(rows.iter().map(of_row))?,
                columns: Table::collect(columns.entries().map(of_column))?,
            },
            &graph.interrupt,
        );
        let copies = |(row, column): Pair| {
            let columns = graph.slots(column).map(|slot| Column::new(slot.number()));
            let with = move |row: Slot| columns.clone().map(move |to| (Row::new(row.number()), to));
            graph.slots(row).flat_map(with)
        };
        memory::extend(&mut draft.holes, graph.all_holes().pairs().flat_map(copies))?;
        if greedy.is_none() {
            memory::extend(&mut draft.extras, graph.all_extras().pairs().flat_map(copies))?;
        } else {
            for row in graph.rows() {
                let outside = graph.forbidden(row).filter(|&to| !graph.block(row).contains(to));
                let holes = outside.chain(graph.group(row)).map(|column| (row, column));
                memory::extend(&mut draft.holes, holes.flat_map(copies))?;
            }
        }
        let original = |copy: Column| columns[Slot::new(copy.number())];
        draft.build()?.renamed(|copy| Slot::new(copy.number()), original)
    }

    /// `nested` draws the graph of the copies.
    pub(crate) fn new(graph: &Graph, mut nested: Nested, greedy: Option<Row>) -> Result<Self> {
        // A try under the bound can stop at a repeated pair, which saves most of its work.
        if let Method::Bounded(bounded) = &mut nested.method {
            let (owners, inner) = (owners::<Row>(graph)?, &nested.inner);
            bounded.originals = Originals {
                rows: memory::collect(inner.row_names.iter().map(|&slot| owners[slot]))?,
                columns: memory::copied(&inner.column_names)?,
                row_count: graph.rows().len(),
            };
        }
        Ok(Self { nested, greedy })
    }

    /// At least the number of pairs that the graph of the copies lists.
    pub(crate) fn listed(graph: &Graph, greedy: Option<Row>) -> u64 {
        let listed = |row: Row| match greedy {
            None => graph.holes(row).len() + graph.extras(row).len(),
            Some(_) => graph.columns().len() - graph.choices(row),
        };
        let of_rows = graph.rows().map(|row| listed(row) as u64 * graph.wants(row) as u64);
        of_rows.sum::<u64>().saturating_mul(graph.most_wanted::<Column>() as u64)
    }

    pub(crate) fn draw(
        &self,
        graph: &Graph,
        rng: &mut impl Source,
        budget: &mut Budget,
        out: &mut Solution,
    ) -> Result<()> {
        let load = graph.most_wanted::<Column>() as u128;
        budget.retry(rng, 2 * graph.size() as u64, |rng, budget| {
            self.nested.draw(rng, budget, out)?;
            let mut good = graph.rows().all(|row| {
                let images = &mut out[graph.slots(row)];
                images.sort_unstable();
                images.windows(2).all(|pair| pair[0] < pair[1])
            });
            for &column in self.greedy.iter().flat_map(|&row| &out[graph.slots(row)]) {
                good = good && rng.chance(graph.wants(column) as u128, load)?;
            }
            Ok(Try::accepted_if(good))
        })
    }
}

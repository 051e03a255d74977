//! Graphs with the same elements as an outer one.

use super::draft::Draft;
use super::index::{BySide, Column, Idx, Row, Solution, Table};
use super::named::{Named, Problem};
use super::sparse::{Graph, Member};
use crate::error::Result;
use crate::random::Source;
use crate::rules::stated::Id;
use crate::sample::permutation;

impl Graph {
    /// Builds a changed draft of all of this graph. Each element's id is its row here.
    pub(crate) fn inner(&self, draft: Draft) -> Result<Problem> {
        draft.build()?.renamed(|row| Id(row.number()), |to| Id(self.twin(to).number()))?.twinned()
    }

    /// The same graph with its members, groups and blocks in a random order, so that whatever
    /// breaks ties by order favours nobody.
    pub(crate) fn shuffled(&self, rng: &mut impl Source) -> Result<Named<Row, Column>> {
        let mut order = |len| permutation::<u32>(rng, len);
        let (side, mut draft) = (Row::side(self), self.draft()?);
        let (blocks, groups) = (order(side.blocks.starts.len())?, order(side.groups.starts.len())?);
        for node in draft.nodes.iter_mut() {
            (node.block, node.group) = (blocks[node.block as usize], groups[node.group as usize]);
        }
        let (rows, columns) = (order(self.rows().len())?, order(self.columns().len())?);
        let old_rows = Table::<Row, _>::collect(rows.into_iter().map(Row::new))?;
        let old_columns = Table::<Column, _>::collect(columns.into_iter().map(Column::new))?;
        draft.nodes = BySide {
            rows: Table::collect(old_rows.iter().map(|&row| draft.nodes.rows[row]))?,
            columns: Table::collect(old_columns.iter().map(|&to| draft.nodes.columns[to]))?,
        };
        let (rows, columns) = (old_rows.inverse()?, old_columns.inverse()?);
        self.interrupt
            .for_each(draft.pairs_mut(), |pair| *pair = (rows[pair.0], columns[pair.1]))?;
        draft.build()?.renamed(|row| old_rows[row], |to| old_columns[to])
    }

    /// Writes a solution of an inner graph, with the pairs that are fixed only there.
    pub(crate) fn adopt(&self, inner: &Problem, own: &Solution, out: &mut Solution) -> Result<()> {
        let mut free = Table::<Row, _>::collect(self.rows().map(|row| self.slots(row).start))?;
        self.interrupt.for_each(inner.pairs(own).chain(inner.fixed.iter().copied()), |pair| {
            let (from, to) = inner.name(pair);
            let (row, column) = (Row::new(from.0), self.twin(Row::new(to.0)));
            if self.allows(row, column) {
                out[free[row]] = column;
                free[row] = free[row].next();
            }
        })
    }
}

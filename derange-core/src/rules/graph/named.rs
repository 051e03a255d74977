//! A graph, with what each of its members is called where the graph came from.
//!
//! Building a graph numbers its members afresh, so the names are the only way back.

use super::index::{Column, Idx, Pair, Row, Table};
use super::sparse::Graph;
use crate::error::Result;
use crate::memory;
use crate::rules::stated::Id;
use alloc::vec::Vec;

#[derive(Debug)]
pub(crate) struct Named<R, C> {
    pub(crate) graph: Graph,
    pub(crate) row_names: Table<Row, R>,
    pub(crate) column_names: Table<Column, C>,
}

/// A graph whose members are named by the caller's numbers.
pub(crate) type Problem = Named<Id, Id>;

impl<R, C> core::ops::Deref for Named<R, C> {
    type Target = Graph;

    fn deref(&self) -> &Graph {
        &self.graph
    }
}

impl<R: Idx, C: Idx> Named<R, C> {
    #[inline]
    pub(crate) fn name(&self, (row, column): Pair) -> (R, C) {
        (self.row_names[row], self.column_names[column])
    }

    pub(crate) fn renamed<S, D>(
        self,
        row: impl Fn(R) -> S,
        column: impl Fn(C) -> D,
    ) -> Result<Named<S, D>> {
        let Self { graph, row_names, column_names } = self;
        let row_names = Table::collect(row_names.iter().copied().map(row))?;
        let column_names = Table::collect(column_names.iter().copied().map(column))?;
        Ok(Named { graph, row_names, column_names })
    }

    /// Makes each row the twin of the column whose name `column_of` gives it.
    pub(crate) fn twinned_by(mut self, column_of: impl Fn(R) -> C) -> Result<Self> {
        let rows = self.row_names.entries().map(|(row, &name)| (column_of(name), row));
        let columns = self.column_names.entries().map(|(column, &name)| (name, column));
        let (mut rows, mut columns) = (memory::collect(rows)?, memory::collect(columns)?);
        self.interrupt.sort(&mut rows)?;
        self.interrupt.sort(&mut columns)?;
        debug_assert!(rows.iter().map(|row| row.0).eq(columns.iter().map(|column| column.0)));
        let mut twins = Table::filled(Column::default(), rows.len())?;
        rows.iter().zip(&columns).for_each(|(row, column)| twins[row.1] = column.1);
        self.graph.column_side.twins = twins.inverse()?;
        self.graph.row_side.twins = twins;
        Ok(self)
    }
}

impl<N: Idx> Named<N, N> {
    /// Makes twins of the rows and columns that have the same name.
    pub(crate) fn twinned(self) -> Result<Self> {
        self.twinned_by(|name| name)
    }

    /// The twinned graph of some elements, which are given by their rows in ascending order.
    pub(crate) fn of_elements(&self, rows: &[Row]) -> Result<Self> {
        self.among(rows, &self.twins(rows)?)?.twinned()
    }
}

impl Problem {
    /// The caller's numbers for some rows, in order and without repeats.
    pub(crate) fn row_ids(&self, rows: impl IntoIterator<Item = Row>) -> Result<Vec<u32>> {
        Id::listed(rows.into_iter().map(|row| self.row_names[row]))
    }

    pub(crate) fn column_ids(&self, columns: impl IntoIterator<Item = Column>) -> Result<Vec<u32>> {
        Id::listed(columns.into_iter().map(|column| self.column_names[column]))
    }
}

impl Id {
    /// Their numbers, in order and without repeats.
    pub(crate) fn listed(ids: impl IntoIterator<Item = Self>) -> Result<Vec<u32>> {
        let mut numbers = memory::gather(ids.into_iter().map(Self::number))?;
        numbers.sort_unstable();
        numbers.dedup();
        Ok(numbers)
    }
}

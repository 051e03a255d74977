//! A graph's forbidden pairs, as the bound goes through them.

use crate::error::Result;
use crate::memory;
use crate::rules::graph::{Graph, Idx, Lists};
use alloc::vec::Vec;
use core::ops::Range;

/// For a graph in which every row and column wants one partner. It gives them by their numbers.
#[derive(Debug)]
pub(super) struct Layout {
    pub(super) len: usize,
    /// The rows and the columns of each group that has any.
    pub(super) groups: Vec<(Range<usize>, Range<usize>)>,
    /// For each column, the rows outside its group that may not go to it.
    pub(super) forbidden: Lists<u32, u32>,
}

impl Layout {
    pub(super) fn new(graph: &Graph) -> Result<Self> {
        let mut rows = graph.rows().map(|row| graph.group_label(row)).peekable();
        let mut columns = graph.columns().map(|column| graph.group_label(column)).peekable();
        let (mut groups, mut row_end, mut column_end) = (Vec::new(), 0, 0);
        while let Some(&label) = rows.peek().into_iter().chain(columns.peek()).min() {
            let (row_start, column_start) = (row_end, column_end);
            while rows.next_if_eq(&label).is_some() {
                row_end += 1;
            }
            while columns.next_if_eq(&label).is_some() {
                column_end += 1;
            }
            memory::push(&mut groups, (row_start..row_end, column_start..column_end))?;
        }
        let pairs = graph.columns().flat_map(|column| {
            graph.forbidden(column).map(move |row| (column.number(), row.number()))
        });
        let forbidden = Lists::new(graph.size(), pairs, &graph.interrupt)?;
        Ok(Self { len: graph.size(), groups, forbidden })
    }
}

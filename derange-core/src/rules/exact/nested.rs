//! Drawing from a graph that was made out of another.

use super::Method;
use crate::error::Result;
use crate::random::Source;
use crate::rules::budget::Budget;
use crate::rules::graph::{Column, Idx, Named, Slot, Solution};

/// An inner graph with its method.
#[derive(Debug)]
pub(crate) struct Nested {
    /// A row's name is its first slot in the outer solution, and a column's is what is written there.
    pub(crate) inner: Named<Slot, Column>,
    pub(crate) method: Method,
}

impl Nested {
    pub(super) fn draw(
        &self,
        rng: &mut impl Source,
        budget: &mut Budget,
        outer: &mut Solution,
    ) -> Result<()> {
        let (inner, outer) = (&self.inner, &mut **outer);
        let own = self.method.solve(inner, rng, budget)?;
        for (row, first) in inner.row_names.entries() {
            for (slot, &column) in outer[first.at()..].iter_mut().zip(&own[inner.slots(row)]) {
                *slot = inner.column_names[column];
            }
        }
        Ok(())
    }
}

//! Random loops, along which a solution can change.
//!
//! A walk goes from a row to an allowed column that it lacks, then to a row that has that column,
//! and so on, until it meets a row or a column again. The pairs of the loop are then exchanged.
//! Each row and column has as many choices afterwards as before, so the reverse move is equally
//! likely; and any two solutions differ by such loops.

use super::index::{BySide, Column, Pair, Row};
use super::matching::Matching;
use super::sparse::Graph;
use crate::error::Result;
use crate::memory;
use crate::random::{PATIENCE, Source};
use crate::rules::budget::Budget;
use alloc::vec::Vec;

pub(crate) struct Loops<'a> {
    graph: &'a Graph,
    /// Each row of the walk, with the column that it would take. The next row has that column.
    walk: Vec<Pair>,
    /// The place in the walk of the first row of the loop.
    start: usize,
    /// Where each row and each column last stood in a walk. A stale entry does not match the walk.
    places: BySide<u32>,
    /// What it costs to try one column.
    steps: u64,
}

impl<'a> Loops<'a> {
    pub(crate) fn new(graph: &'a Graph) -> Result<Self> {
        let k = graph.most_wanted::<Row>().min(graph.most_wanted::<Column>());
        let (walk, places) = (memory::with_capacity(graph.rows().len())?, graph.filled(0)?);
        Ok(Self { graph, walk, start: 0, places, steps: 12 + k as u64 / 2 })
    }

    /// Walks from a row. Returns false if it came to one with no choice.
    #[inline(never)]
    pub(crate) fn find(
        &mut self,
        matching: &Matching,
        rng: &mut impl Source,
        budget: &mut Budget,
        mut row: Row,
    ) -> Result<bool> {
        let graph = self.graph;
        self.walk.clear();
        loop {
            let place = self.places[row] as usize;
            if self.walk.get(place).is_some_and(|pair| pair.0 == row) {
                self.start = place;
                return Ok(true);
            }
            let (k, choices) = (graph.wants(row), graph.choices(row));
            if choices == k {
                return Ok(false);
            }
            let column = rng.until(PATIENCE * (k as u64 + 1), |rng| -> Result<_> {
                budget.spend(self.steps)?;
                let column = graph.choice(row, rng.index(choices)?);
                Ok((!matching.has((row, column))).then_some(column))
            })?;
            let (met, place) = (self.has_met(column), self.walk.len() as u32);
            self.places[row] = place;
            self.walk.push((row, column));
            if met {
                self.start = self.places[column] as usize + 1;
                return Ok(true);
            }
            self.places[column] = place;
            let holders = matching.by_column.of(column);
            row = holders[rng.index(holders.len())?];
        }
    }

    #[inline]
    fn has_met(&self, column: Column) -> bool {
        self.walk.get(self.places[column] as usize).is_some_and(|pair| pair.1 == column)
    }

    /// Each row of the loop, with the column that it would take, or else the one that it has.
    pub(crate) fn pairs(&self, new: bool) -> impl Iterator<Item = Pair> + Clone {
        let pairs = &self.walk[self.start..];
        (0..pairs.len()).map(move |place| {
            let before = place.checked_sub(1).unwrap_or(pairs.len() - 1);
            (pairs[place].0, pairs[if new { place } else { before }].1)
        })
    }
}

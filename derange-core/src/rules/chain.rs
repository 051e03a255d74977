//! A Markov chain on the ways to give every row k columns.
//!
//! A walk goes from a row to an allowed column that it lacks, then to a row that has that column,
//! and so on, until it meets a row or a column again. The pairs of the loop are then exchanged.
//! Each row and column has as many choices afterwards as before, so the reverse move is equally
//! likely; and any two states differ by such loops. So the law tends to uniform.

use super::budget::Budget;
use super::graph::Graph;
use super::matching::Matching;
use crate::random::PATIENCE;
use crate::{Result, Source, memory};
use alloc::vec::Vec;

pub(super) struct Chain<'a> {
    graph: &'a Graph,
    pub(super) matching: Matching,
    /// If they are watched, no move adds to their number. Otherwise it is 0.
    pub(super) mutual_pairs: usize,
    watched: bool,
    /// A row, a column, a row, and so on.
    walk: Vec<u32>,
    /// Where each row and each column last stood in a walk.
    places: Vec<[u32; 2]>,
}

impl<'a> Chain<'a> {
    pub(super) fn new(graph: &'a Graph, matching: Matching, watched: bool) -> Result<Self> {
        let n = graph.len();
        let mutual = |row: u32| {
            matching
                .columns
                .of(row)
                .iter()
                .filter(|&&column| row < column && matching.has(column, row))
                .count()
        };
        let mutual_pairs = if watched { (0..n as u32).map(mutual).sum() } else { 0 };
        Ok(Self {
            graph,
            matching,
            mutual_pairs,
            watched,
            walk: memory::with_capacity(2 * n)?,
            places: memory::filled([0; 2], n)?,
        })
    }

    pub(super) fn step(&mut self, rng: &mut impl Source, budget: &mut Budget) -> Result<()> {
        budget.spend(2)?;
        // Resting half the time keeps the chain from being periodic.
        let first = rng.index(2 * self.graph.len())?;
        if first < self.graph.len()
            && let Some(start) = self.find_loop(rng, budget, first as u32)?
        {
            let before = self.mutual_pairs;
            self.exchange(start, true);
            if self.mutual_pairs > before {
                self.exchange(start, false);
            }
        }
        Ok(())
    }

    /// Returns where in the walk the loop starts, unless it came to a row with no choice.
    fn find_loop(
        &mut self,
        rng: &mut impl Source,
        budget: &mut Budget,
        mut at: u32,
    ) -> Result<Option<usize>> {
        self.walk.clear();
        loop {
            let side = self.walk.len() % 2;
            let place = &mut self.places[at as usize][side];
            if *place as usize % 2 == side && self.walk.get(*place as usize) == Some(&at) {
                return Ok(Some(*place as usize));
            }
            *place = self.walk.len() as u32;
            self.walk.push(at);
            let (k, choices) = (self.matching.rows.of(at).len(), self.graph.choices(at));
            if side == 1 {
                at = self.matching.rows.of(at)[rng.index(k)?];
            } else if choices == k {
                return Ok(None);
            } else {
                at = rng.until(PATIENCE * (k as u64 + 1), |rng| -> Result<_> {
                    budget.spend(12 + k as u64 / 2)?;
                    let column = self.graph.choice(at, rng.index(choices)? as u32);
                    Ok((!self.matching.has(at, column)).then_some(column))
                })?;
            }
        }
    }

    /// Gives each row of the loop the column after it in place of the one before, or the reverse.
    fn exchange(&mut self, start: usize, forward: bool) {
        let cycle = &self.walk[start..];
        for adding in [false, true] {
            for place in (start % 2..cycle.len()).step_by(2) {
                let offset = if adding == forward { 1 } else { cycle.len() - 1 };
                let (row, column) = (cycle[place], cycle[(place + offset) % cycle.len()]);
                let mutual = usize::from(self.watched && self.matching.has(column, row));
                if adding {
                    self.matching.add(row, column);
                    self.mutual_pairs += mutual;
                } else {
                    self.matching.remove(row, column);
                    self.mutual_pairs -= mutual;
                }
            }
        }
    }
}

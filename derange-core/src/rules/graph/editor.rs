//! A solution that is being changed, and can be changed back.

use super::index::{Column, Pair, Row, Solution};
use super::loops::Loops;
use super::matching::Matching;
use super::sparse::Graph;
use crate::error::Result;
use crate::memory;
use crate::random::Source;
use crate::rules::budget::Budget;
use alloc::vec::Vec;

pub(crate) struct Editor<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) edit: Edit,
    loops: Loops<'a>,
    /// Counts the work done.
    pub(crate) budget: Budget,
}

pub(crate) struct Edit {
    pub(crate) matching: Matching,
    /// What was added, or else removed, since the last decision.
    log: Vec<(Pair, bool)>,
}

impl Edit {
    /// Takes the old pairs out, and puts the new ones in.
    #[inline]
    pub(crate) fn replace(
        &mut self,
        old: impl Iterator<Item = Pair>,
        new: impl Iterator<Item = Pair>,
    ) -> Result<()> {
        for pair in old {
            self.matching.remove(pair);
            memory::push(&mut self.log, (pair, false))?;
        }
        for pair in new {
            self.matching.add(pair);
            memory::push(&mut self.log, (pair, true))?;
        }
        Ok(())
    }

    /// Every pair that was touched, and +1 if it was added or -1 if it was removed.
    pub(crate) fn changes(&self) -> impl ExactSizeIterator<Item = (Pair, i64)> {
        self.log.iter().map(|&(pair, added)| (pair, if added { 1 } else { -1 }))
    }
}

impl<'a> Editor<'a> {
    pub(crate) fn new(graph: &'a Graph, matching: Matching, budget: Budget) -> Result<Self> {
        let edit = Edit { matching, log: Vec::new() };
        Ok(Self { graph, edit, loops: Loops::new(graph)?, budget })
    }

    #[inline]
    pub(crate) fn solution(&self) -> &Solution {
        self.edit.matching.solution()
    }

    /// With one partner each: where an element goes. Both are given by their columns.
    #[inline]
    pub(crate) fn next(&self, element: Column) -> Column {
        self.solution()[self.graph.twin(element)]
    }

    /// Whether the solution has both this pair and its reverse.
    pub(crate) fn is_mutual(&self, pair: Pair) -> bool {
        self.edit.matching.has(self.graph.reverse(pair)) && self.edit.matching.has(pair)
    }

    /// How much the changes add to the cost.
    pub(crate) fn extra_cost(&self) -> i64 {
        let cost = |(pair, sign): (Pair, i64)| sign * self.graph.cost(pair);
        if self.graph.has_costs() { self.edit.changes().map(cost).sum() } else { 0 }
    }

    #[inline(never)]
    pub(crate) fn exchange_loop(&mut self, rng: &mut impl Source, row: Row) -> Result<()> {
        if self.loops.find(&self.edit.matching, rng, &mut self.budget, row)? {
            self.edit.replace(self.loops.pairs(false), self.loops.pairs(true))?;
        }
        Ok(())
    }

    /// Each of these pairs takes the column of the next. Returns false, and changes nothing, if it
    /// may not.
    pub(crate) fn rotate(&mut self, pairs: &[Pair]) -> Result<bool> {
        let new = pairs.iter().zip(pairs.iter().cycle().skip(1)).map(|(own, next)| (own.0, next.1));
        let open = |pair: Pair| self.graph.allows(pair.0, pair.1) && !self.edit.matching.has(pair);
        if !new.clone().all(open) {
            return Ok(false);
        }
        self.edit.replace(pairs.iter().copied(), new).map(|()| true)
    }

    /// Keeps the changes, or takes them back.
    pub(crate) fn decide(&mut self, keep: bool) -> Result<()> {
        let Edit { matching, log } = &mut self.edit;
        let touched = log.len() as u64;
        for &(pair, added) in log.iter().rev().take(if keep { 0 } else { log.len() }) {
            if added { matching.remove(pair) } else { matching.add(pair) }
        }
        log.clear();
        self.budget.spend(4 + touched * if keep { 2 } else { 4 })
    }
}

//! The fixed pairs and the pieces of a plan, from which a draw is put together.
//!
//! `problem` makes one graph of the rules, and `divide` cuts it into pieces. Each piece has a
//! `solver`. The methods that only an exact draw needs are `slow`, and are found later. A piece
//! with no quick method has an `approximate` draw.

mod approximate;
pub(crate) mod divide;
pub(crate) mod problem;
pub(crate) mod slow;
mod solver;

use super::choice::Resources;
use super::conflicts::{Conflict, Outcome};
use crate::error::Result;
use crate::hashing::{self, hash};
use crate::memory;
use crate::rules::budget::Budget;
use crate::rules::graph::{Column, Idx, Named, Pair, Problem, Solution};
use crate::rules::stated::{Id, NamedPair, Shape};
use alloc::vec::Vec;
use hashbrown::HashTable;
use solver::{Fault, Persistence, Solver};

#[derive(Debug, Default)]
pub(crate) struct Pieces {
    /// The pairs that every solution has.
    fixed: Vec<NamedPair>,
    /// Each piece's place in `solvers`. Pieces whose graphs are equal share one.
    solver_of: Vec<u32>,
    /// For each piece in turn: the names of its rows, and then those of its columns.
    names: Vec<Id>,
    solvers: Vec<Solver>,
    /// Finds a graph's place in `solvers`, while the plan is being made.
    known: HashTable<u32>,
}

/// How many fixed pairs, pieces and names there were at some time.
struct Mark(usize, usize, usize);

impl Pieces {
    fn add_fixed(&mut self, problem: &Problem, pairs: impl Iterator<Item = Pair>) -> Result<()> {
        memory::extend(&mut self.fixed, pairs.map(|pair| problem.name(pair)))
    }

    fn add(
        &mut self,
        piece: Problem,
        shape: Shape,
        persistence: Persistence,
        resources: &mut Resources,
    ) -> Outcome<()> {
        let Named { graph, row_names, column_names } = piece;
        let (solvers, key) = (&mut self.solvers, hash(&graph));
        let solver = match self.known.find(key, |&solver| solvers[solver as usize].graph == graph) {
            Some(&solver) => solver,
            None => {
                match Solver::new(graph, shape, persistence, resources)? {
                    Ok(solver) => memory::push(solvers, solver)?,
                    Err(Fault { from, to, cause }) => {
                        let ids = |all: Vec<_>| {
                            Id::listed(all.into_iter().map(|x: Column| column_names[x]))
                        };
                        let conflict = Conflict::of_shape(shape, ids(from)?);
                        return Err(conflict.with_to(ids(to)?).because(cause).into());
                    }
                }
                let rehash = |&solver: &u32| hash(&solvers[solver as usize].graph);
                hashing::reserve(&mut self.known, 1, rehash)?;
                *self.known.insert_unique(key, solvers.len() as u32 - 1, rehash).get()
            }
        };
        memory::reserve(&mut self.names, row_names.len() + column_names.len())?;
        self.names.extend(row_names.iter().chain(column_names.iter()));
        Ok(memory::push(&mut self.solver_of, solver)?)
    }

    fn mark(&self) -> Mark {
        Mark(self.fixed.len(), self.solver_of.len(), self.names.len())
    }

    /// Drops the fixed pairs and the pieces that were added since. Their solvers stay.
    fn forget_after(&mut self, Mark(fixed, pieces, names): Mark) {
        self.fixed.truncate(fixed);
        self.solver_of.truncate(pieces);
        self.names.truncate(names);
    }

    /// Each piece's solver, with its place.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (u32, &Solver)> {
        self.solver_of.iter().map(|&place| (place, &self.solvers[place as usize]))
    }

    /// Each solver that some piece has, once, with its place. Those ascend.
    fn solvers(&self) -> Result<impl Iterator<Item = (u32, &Solver)>> {
        let mut is_used = memory::filled(false, self.solvers.len())?;
        self.solver_of.iter().for_each(|&place| is_used[place as usize] = true);
        Ok((0..).zip(&self.solvers).filter(move |solver| is_used[solver.0 as usize]))
    }

    #[cfg(test)]
    pub(crate) fn solvers_mut(&mut self) -> impl Iterator<Item = &mut Solver> {
        let is_used = |place: &usize| self.solver_of.contains(&(*place as u32));
        self.solvers.iter_mut().enumerate().filter(move |x| is_used(&x.0)).map(|x| x.1)
    }

    /// Puts the fixed pairs together with a solution of every piece, as k images for each of n.
    pub(crate) fn assemble(
        &self,
        (n, k): (usize, usize),
        budget: &mut Budget,
        mut draw: impl FnMut(u32, &Solver, &mut Budget, &mut Solution) -> Result<()>,
    ) -> Result<Vec<u32>> {
        let mut out = memory::filled(0, n * k)?;
        // How many images each element has so far, unless it gets only one.
        let mut counts = memory::filled(0u16, if k > 1 { n } else { 0 })?;
        let mut put = |(from, to): NamedPair| {
            // Rows after the last only even the loads.
            if from.at() < n {
                let next = |count: &mut u16| core::mem::replace(count, *count + 1);
                let place = counts.get_mut(from.at()).map_or(0, next);
                out[from.at() * k + usize::from(place)] = to.number();
            }
        };
        self.fixed.iter().copied().for_each(&mut put);
        let (mut names, mut solution) = (&self.names[..], Solution::default());
        for (place, solver) in self.iter() {
            solution.resize(Column::default(), solver.graph.size())?;
            draw(place, solver, budget, &mut solution)?;
            let (from, rest) = names.split_at(solver.graph.rows().len());
            let (to, rest) = rest.split_at(solver.graph.columns().len());
            for (row, column) in solver.graph.pairs(&solution) {
                put((from[row.at()], to[column.at()]));
                budget.pace.advance(4)?;
            }
            names = rest;
        }
        for images in out.chunks_mut(k).filter(|_| k > 1) {
            images.sort_unstable();
            budget.pace.advance(8 * k as u64)?;
        }
        Ok(out)
    }
}

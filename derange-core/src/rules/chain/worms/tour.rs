//! The worm for a single cycle, in which an element is given by its column.
//!
//! The open state is a path and at most one cycle. Each step proposes a successor for the path's
//! last element. That cuts a cycle off, takes the cycle in, turns the end of the path round, or
//! closes the path.

use super::{Allowance, STEP};
use crate::error::Result;
use crate::memory;
use crate::random::Source;
use crate::rules::budget::Budget;
use crate::rules::graph::{Column, Graph, Pair, Solution, position};
use alloc::vec::Vec;

/// A step of work passes over this many elements of the order.
const ELEMENTS_FOR_STEP: u64 = 12;

/// While a cycle is grown, each end of the path takes this many steps in its turn.
const STEPS_FOR_END: u64 = 16;

/// Whether turning a stretch round can be allowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Turning {
    /// Too few pairs are allowed both ways for it to be worth trying.
    Never,
    /// Each pair of the stretch must be checked.
    Checked,
    /// Every pair is allowed both ways, and there are no costs.
    Always,
}

impl Turning {
    pub(crate) fn of(graph: &Graph) -> Result<Self> {
        let mut one_way = 0;
        let listed = graph.all_holes().pairs().chain(graph.all_extras().pairs());
        graph.interrupt.for_each(listed, |(row, to)| {
            one_way += u64::from(graph.allows(row, to) != graph.goes(to, graph.twin(row)));
        })?;
        // Blocks and groups are the same both ways if each element is in its own, or has none.
        let is_alike = graph.rows().all(|row| {
            graph.block(row).contains(graph.twin(row)) && graph.group(row).contains(graph.twin(row))
                || graph.block(row).len() == 0 && graph.block(graph.twin(row)).len() == 0
        });
        Ok(match one_way {
            0 if is_alike && !graph.has_costs() => Self::Always,
            _ if 4 * one_way < graph.allowed() => Self::Checked,
            _ => Self::Never,
        })
    }
}

pub(crate) struct Tour<'a> {
    graph: &'a Graph,
    turning: Turning,
    /// The first `length` are the path, and the others the cycle.
    order: Vec<Column>,
    length: usize,
    /// The order when it was last closed.
    closed: Vec<Column>,
}

enum Event {
    Wandered,
    Closed,
    /// The element that was proposed is not in the order.
    Outside(Column),
}

impl<'a> Tour<'a> {
    /// It has only the solution's cycle through one element.
    pub(crate) fn new(graph: &'a Graph, turning: Turning, solution: &Solution) -> Result<Self> {
        let (order, closed) =
            (memory::with_capacity(graph.size())?, memory::with_capacity(graph.size())?);
        let mut this = Self { graph, turning, order, length: 0, closed };
        this.take_in(solution, Column::default());
        Ok(this)
    }

    pub(crate) fn write(&self, out: &mut Solution) {
        self.graph.write_cycle(&self.order, out);
    }

    /// Adds to the path the cycle that a solution has through `first`.
    fn take_in(&mut self, solution: &Solution, first: Column) {
        let next = |&at: &Column| Some(solution[self.graph.twin(at)]).filter(|&to| to != first);
        self.order.extend(core::iter::successors(Some(first), next));
        self.length = self.order.len();
    }

    /// Makes one worm from a single cycle, and leaves one.
    pub(crate) fn wander(
        &mut self,
        mut allowance: Allowance<'_>,
        most_steps: u64,
        rng: &mut impl Source,
        budget: &mut Budget,
    ) -> Result<()> {
        let n = self.order.len();
        budget.spend(STEP + 2 * n as u64 / ELEMENTS_FOR_STEP)?;
        self.order.rotate_left(rng.index(n)?);
        if !allowance.admits(&[self.arrow(n - 1, 0)], &[], false) {
            return Ok(());
        }
        self.closed.clone_from(&self.order);
        for _ in 0..most_steps {
            if let Event::Closed = self.step(&mut allowance, rng, budget)? {
                return Ok(());
            }
        }
        core::mem::swap(&mut self.order, &mut self.closed);
        self.length = n;
        Ok(())
    }

    /// Takes in the other cycles of the solution that it began with, as the end of the path meets
    /// them. Returns whether it closed one through everyone within that many steps.
    pub(crate) fn grow(
        &mut self,
        solution: &Solution,
        most_steps: u64,
        rng: &mut impl Source,
        budget: &mut Budget,
    ) -> Result<bool> {
        let mut allowance = Allowance::ignoring_costs(self.graph);
        for step in 1..=most_steps {
            // Under short lists one end alone has too few ways to go, so the ends take turns.
            let is_one_path = self.length == self.order.len();
            if is_one_path && step % STEPS_FOR_END == 0 && self.is_reversible(budget)? {
                self.order.reverse();
            }
            match self.step(&mut allowance, rng, budget)? {
                Event::Closed if self.length == self.graph.size() => return Ok(true),
                Event::Closed => self.order.rotate_left(rng.index(self.length)?),
                // A cycle that is left behind would stop the path from changing.
                Event::Outside(element) if is_one_path => self.take_in(solution, element),
                Event::Outside(_) | Event::Wandered => {}
            }
        }
        Ok(false)
    }

    /// Whether the whole path may be turned round.
    fn is_reversible(&self, budget: &mut Budget) -> Result<bool> {
        if self.turning != Turning::Checked {
            return Ok(self.turning == Turning::Always);
        }
        budget.spend(STEP / 2 * self.length as u64)?;
        Ok(self.order.windows(2).all(|two| self.graph.goes(two[1], two[0])))
    }

    /// The pair from one place of the order to another.
    #[inline(always)]
    fn arrow(&self, from: usize, to: usize) -> Pair {
        (self.graph.twin(self.order[from]), self.order[to])
    }

    #[inline(always)]
    fn step(
        &mut self,
        allowance: &mut Allowance<'_>,
        rng: &mut impl Source,
        budget: &mut Budget,
    ) -> Result<Event> {
        let (graph, n, last) = (self.graph, self.order.len(), self.length - 1);
        budget.spend(STEP * allowance.slowness() + n as u64 / ELEMENTS_FOR_STEP)?;
        let (row, has_cycle) = (graph.twin(self.order[last]), self.length < n);
        let coin = rng.index(2 * graph.choices(row))?;
        let successor = graph.choice(row, coin / 2);
        let Some(place) = position(&self.order, successor) else {
            return Ok(Event::Outside(successor));
        };
        let new = [(row, successor)];
        if place == 0 {
            if !has_cycle && allowance.admits(&[], &new, true) {
                return Ok(Event::Closed);
            }
        } else if self.turning != Turning::Never && coin % 2 == 1 {
            if !has_cycle && self.may_turn(place, allowance, budget)? {
                self.order[place + 1..].reverse();
            }
        } else if place > last {
            let before = if place == self.length { n - 1 } else { place - 1 };
            if allowance.admits(&[self.arrow(before, place)], &new, false) {
                self.order[self.length..].rotate_left(place - self.length);
                self.length = n;
            }
        } else if !has_cycle && allowance.admits(&[self.arrow(place - 1, place)], &new, false) {
            self.length = place;
        }
        Ok(Event::Wandered)
    }

    /// Whether the element at a place may go to the last, with all after it turned round. The step
    /// back must be possible too, so every pair that changes must be allowed both ways.
    #[inline(always)]
    fn may_turn(
        &self,
        place: usize,
        allowance: &mut Allowance<'_>,
        budget: &mut Budget,
    ) -> Result<bool> {
        let (graph, last) = (self.graph, self.length - 1);
        if self.turning == Turning::Always {
            return Ok(true);
        }
        if !graph.goes(self.order[place], self.order[last]) {
            return Ok(false);
        }
        let mut change = allowance.slack(&[self.arrow(place, last)])
            - allowance.slack(&[self.arrow(place, place + 1)]);
        for from in place..last {
            budget.spend(STEP / 2 * allowance.slowness().pow(2))?;
            if !graph.goes(self.order[from + 1], self.order[from]) {
                return Ok(false);
            }
            if from > place {
                change += allowance.slack(&[self.arrow(from + 1, from)])
                    - allowance.slack(&[self.arrow(from, from + 1)]);
            }
        }
        Ok(allowance.admits_change(change, false))
    }
}

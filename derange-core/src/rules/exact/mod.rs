//! The exact methods. Each fills in the slots of some rows of a solution, uniformly.

mod bounded;
mod copies;
mod flows;
mod frontier;
mod nested;
mod shuffled;
mod subsets;

pub(crate) use bounded::{Bounded, factor};
pub(crate) use copies::Copies;
pub(crate) use flows::Flows;
pub(crate) use frontier::{Cases, Frontier};
pub(crate) use nested::Nested;
pub(crate) use subsets::Subsets;

use super::budget::{Budget, Try};
use super::graph::{Column, Graph, Idx, Named, Row, Slot, Solution, complement};
use super::{pairs::even_cycles, stated::Shape};
use crate::error::Result;
use crate::labels::Insertion;
use crate::memory::Boxed;
use crate::random::Source;
use alloc::vec::Vec;

/// What a draw under labels takes for each element.
pub(crate) const LABEL_STEPS: u64 = 8;

#[derive(Debug)]
pub(crate) enum Method {
    /// Slots that always have the same column.
    Fixed(Vec<(Slot, Column)>),
    /// Shuffles these columns among these rows, and starts again at the first forbidden pair.
    Shuffled(Vec<Row>, Vec<Column>),
    /// The same for a random cycle through these elements.
    Cyclic(Vec<Column>),
    /// The same for a random pairing of these elements.
    Paired(Vec<Column>),
    /// Keeps the groups apart, and knows no other rule. Each element has its row's number.
    Labels(Boxed<Insertion>),
    Bounded(Bounded),
    Subsets(Subsets),
    Frontier(Boxed<Frontier>),
    Cases(Cases),
    Flows(Boxed<Flows>),
    Copies(Boxed<Copies>),
    /// Draws derangements, and takes a pairing from the first that has only even cycles.
    EvenCycles(Boxed<Nested>),
    /// Draws the rows of another graph, which was made out of this one.
    Within(Boxed<Nested>),
    /// Each of these draws some of the rows.
    All(Vec<Method>),
    /// Draws the allowed pairs that are left out, from the complemented graph.
    Complement(Boxed<(Graph, Method)>),
    /// Draws under fewer rules, until the result is as wanted.
    Until(Boxed<Method>, Wanted),
}

/// What a method of rejection asks of a whole solution.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Wanted {
    /// Every pair is allowed.
    Allowed,
    Shape(Shape),
    /// This is its total cost.
    Cost(i64),
}

impl Wanted {
    fn holds(self, graph: &Graph, solution: &Solution) -> Result<bool> {
        match self {
            Self::Allowed => Ok(graph.pairs(solution).all(|(row, to)| graph.allows(row, to))),
            Self::Shape(shape) => graph.has_shape(shape, solution),
            Self::Cost(cost) => Ok(graph.total_cost(solution) == cost),
        }
    }
}

impl Method {
    pub(crate) fn within(inner: Named<Slot, Column>, method: Self) -> Result<Self> {
        Boxed::new(Nested { inner, method }).map(Self::Within)
    }

    pub(crate) fn until(self, wanted: Wanted) -> Result<Self> {
        Ok(Self::Until(Boxed::new(self)?, wanted))
    }

    #[inline(never)]
    pub(crate) fn draw(
        &self,
        graph: &Graph,
        rng: &mut impl Source,
        budget: &mut Budget,
        out: &mut Solution,
    ) -> Result<()> {
        match self {
            Self::Fixed(slots) => {
                slots.iter().for_each(|&(slot, column)| out[slot] = column);
                Ok(())
            }
            Self::Shuffled(rows, columns) => shuffled::any(rows, columns, graph, rng, budget, out),
            Self::Cyclic(elements) => shuffled::cycle(elements, graph, rng, budget, out),
            Self::Paired(elements) => shuffled::pairs(elements, graph, rng, budget, out),
            Self::Labels(insertion) => {
                budget.spend(LABEL_STEPS * graph.size() as u64)?;
                for step in insertion.draw(rng)? {
                    out[Row::new(step.from)] = graph.twin(Row::new(step.to));
                }
                Ok(())
            }
            Self::Bounded(bounded) => bounded.draw(rng, budget, out),
            Self::Subsets(subsets) => subsets.draw(rng, out),
            Self::Frontier(frontier) => frontier.draw(graph, rng, budget, out),
            Self::Cases(cases) => cases.draw(graph, rng, budget, out),
            Self::Flows(flows) => flows.draw(rng, budget, out),
            Self::Copies(copies) => copies.draw(graph, rng, budget, out),
            Self::EvenCycles(nested) => {
                even_cycles::draw(graph, rng, budget, out, |rng, budget, images| {
                    nested.draw(rng, budget, images)
                })
            }
            Self::Within(nested) => nested.draw(rng, budget, out),
            Self::All(methods) => methods.iter().try_for_each(|x| x.draw(graph, rng, budget, out)),
            Self::Complement(inner) => {
                let (complemented, method) = &**inner;
                complement(complemented, &mut method.solve(complemented, rng, budget)?, out);
                Ok(())
            }
            Self::Until(method, wanted) => {
                budget.retry(rng, 8 + graph.size() as u64, |rng, budget| {
                    method.draw(graph, rng, budget, out)?;
                    Ok(Try::accepted_if(wanted.holds(graph, out)?))
                })
            }
        }
    }

    /// A whole solution, from a method that fills every slot.
    pub(crate) fn solve(
        &self,
        graph: &Graph,
        rng: &mut impl Source,
        budget: &mut Budget,
    ) -> Result<Solution> {
        let mut out = graph.blank()?;
        self.draw(graph, rng, budget, &mut out)?;
        Ok(out)
    }

    /// Whether it has counted the solutions, and found none.
    pub(crate) fn proves_impossible(&self) -> bool {
        match self {
            Self::Subsets(subsets) => subsets.total() == 0,
            Self::Frontier(frontier) => frontier.is_empty(),
            Self::Cases(cases) => cases.0.is_empty(),
            _ => false,
        }
    }
}

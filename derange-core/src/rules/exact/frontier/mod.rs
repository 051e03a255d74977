//! Counting step by step, for sparse rules, bands and staircases.
//!
//! A *machine* builds a solution by one choice at each step. All that it remembers is a 128-bit
//! state, about the *frontier*: what earlier steps have touched, and later ones will touch too.
//! Listing the states gives a *diagram* with one path for each solution. Counting its paths
//! backwards lets a draw go forwards.
//!
//! Large counts are rounded up, and a coin takes each rounding back, so no big integer is needed.

mod cases;
mod diagram;
mod fields;
mod links;
mod order;
mod rows;
#[cfg(test)]
mod tests;

pub(crate) use cases::Cases;

use crate::error::Result;
use crate::random::Source;
use crate::rules::graph::{Graph, Solution};
use crate::rules::{budget::Budget, stated::Shape};
use diagram::Diagram;

/// The bits of a count that are kept. Tests keep fewer, so that the roundings matter.
const PRECISION: u32 = 52;
/// Without kinds, each choice of the first row takes a bit. They may fill half of the state's 128.
const MOST_CHOICES: usize = 64;
/// A machine is not tried unless the limit leaves this many edges for each allowed pair.
const LEAST_EDGES_BY_ROWS: u64 = 2;
const LEAST_EDGES_BY_LINKS: u64 = 16;

/// A diagram, and the meaning of its choices.
#[derive(Debug)]
pub(crate) struct Frontier {
    diagram: Diagram,
    reader: Reader,
}

#[derive(Debug)]
enum Reader {
    Rows(rows::Reader),
    Links(links::Reader),
}

impl Frontier {
    /// The most bytes held for each edge of the limit.
    pub(crate) const EDGE_BYTES: usize = 36;

    /// Counts the cheapest solutions, unless the diagram would have more than `limit` edges.
    pub(crate) fn new(graph: &Graph, shape: Shape, limit: usize) -> Result<Option<Self>> {
        Self::with_precision(graph, shape, limit, PRECISION)
    }

    fn with_precision(
        graph: &Graph,
        shape: Shape,
        limit: usize,
        bits: u32,
    ) -> Result<Option<Self>> {
        let by_rows = shape == Shape::Any && graph.is_one_each() && !graph.has_costs();
        let too_wide = !by_rows && graph.rows().all(|row| graph.choices(row) > MOST_CHOICES);
        let most_allowed = if by_rows {
            // Listing about as many pairs as the rules name is affordable, as for a long staircase.
            (limit as u64 / LEAST_EDGES_BY_ROWS).max(2 * graph.all_holes().total() as u64)
        } else {
            limit as u64 / LEAST_EDGES_BY_LINKS
        };
        if too_wide || limit == 0 || graph.allowed() > most_allowed {
            return Ok(None);
        }
        let found = if by_rows {
            let Some(machine) = rows::Rows::new(graph)? else { return Ok(None) };
            Diagram::new(&machine, limit, bits, &graph.interrupt)?
                .map(|diagram| (diagram, Reader::Rows(machine.reader)))
        } else {
            let Some(machine) = links::Links::new(graph, shape)? else { return Ok(None) };
            Diagram::new(&machine, limit, bits, &graph.interrupt)?
                .map(|diagram| (diagram, Reader::Links(machine.reader)))
        };
        Ok(found.map(|(diagram, reader)| Self { diagram, reader }))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.diagram.is_empty()
    }

    pub(crate) fn edges(&self) -> usize {
        self.diagram.edges()
    }

    pub(crate) fn bytes(&self, graph: &Graph) -> usize {
        self.diagram.bytes() + 12 * graph.allowed() as usize
    }

    pub(super) fn draw(
        &self,
        graph: &Graph,
        rng: &mut impl Source,
        budget: &mut Budget,
        out: &mut Solution,
    ) -> Result<()> {
        self.read(&self.diagram.draw(rng, budget)?, graph, rng, out)
    }

    fn read(
        &self,
        choices: &[u8],
        graph: &Graph,
        rng: &mut impl Source,
        out: &mut Solution,
    ) -> Result<()> {
        match &self.reader {
            Reader::Rows(reader) => reader.read(choices, rng, out),
            Reader::Links(reader) => reader.read(choices, graph, out),
        }
    }
}

//! The approximate draw of a piece.
//!
//! Each draw numbers the piece at random, finds a solution of its own there, and runs the chain from
//! that. So elements that the rules cannot tell apart are treated exactly alike.

use crate::error::Result;
use crate::kernel::{Erased, Generator};
use crate::memory;
use crate::random::Source;
use crate::rules::chain::{Chain, Start, brief_steps, find_start};
use crate::rules::graph::{
    BySide, Graph, Matching, Solution, Table, complement, complemented, is_mostly_used,
};
use crate::rules::plan::costs::{self, Cheapest};
use crate::rules::{pairs, stated::Shape};

/// The steps for which each draw lowers the cost, in least lengths of its chain's trial, and further
/// for each slot.
const DESCENT_IN_TRIALS: u64 = 6;
const DESCENT_FOR_SLOT: u64 = 1000;

#[derive(Debug)]
pub(crate) struct Approximate {
    shape: Shape,
    /// The graph to walk on instead, if there is no shape and solutions use most of what is allowed.
    complemented: Option<Graph>,
    /// The start of a draw whose own search finds none.
    known: Solution,
    /// Those of the least cost without the shape, if there are costs.
    potentials: Option<BySide<i64>>,
    descent: u64,
    chain: Chain,
}

impl Approximate {
    pub(super) fn new(
        graph: &Graph,
        shape: Shape,
        mut known: Solution,
        least_steps: u64,
    ) -> Result<Self> {
        let is_dense = shape == Shape::Any && is_mostly_used(graph);
        let complemented = is_dense.then(|| complemented(graph)).transpose()?;
        if let Some(complemented) = &complemented {
            let own = &mut Generator::new(0, 0);
            known = Matching::random(complemented, &mut Erased::Own(own))?.into_solution();
        }
        let descent = DESCENT_IN_TRIALS * least_steps + DESCENT_FOR_SLOT * graph.size() as u64;
        let mut potentials = None;
        if graph.has_costs() {
            potentials = Some(Cheapest::new(graph)?.potentials);
            known = costs::search(graph, shape, Some(&known), descent / 4)?.unwrap_or(known);
        }
        let graph = complemented.as_ref().unwrap_or(graph);
        let start = Start { graph, solution: &known, potentials: potentials.as_ref() };
        let chain = Chain::new(start, shape, least_steps)?;
        Ok(Self { shape, complemented, known, potentials, descent, chain })
    }

    /// `rounds` and `least_moves` are as for [`Chain::draw`].
    pub(crate) fn draw(
        &self,
        piece: &Graph,
        rounds: u64,
        least_moves: u64,
        rng: &mut impl Source,
        out: &mut Solution,
    ) -> Result<()> {
        let graph = self.complemented.as_ref().unwrap_or(piece);
        let mut inner = graph.shuffled(rng)?;
        if self.shape != Shape::Any {
            inner = inner.twinned_by(|row| graph.twin(row))?;
        }
        let (rows, columns) = (&inner.row_names, &inner.column_names);
        let solution = match self.fresh_start(&inner, rng)? {
            Some(solution) => solution,
            None => {
                let new_columns = columns.inverse()?;
                let known = rows.iter().flat_map(|&row| &self.known[graph.slots(row)]);
                memory::gather(known.map(|&to| new_columns[to]))?.into()
            }
        };
        let renumbered = |old: &BySide<i64>| -> Result<_> {
            let rows = Table::collect(rows.iter().map(|&row| old[row]))?;
            Ok(BySide { rows, columns: Table::collect(columns.iter().map(|&to| old[to]))? })
        };
        let potentials = self.potentials.as_ref().map(renumbered).transpose()?;
        let start = Start { graph: &inner, solution: &solution, potentials: potentials.as_ref() };
        let drawn = self.chain.draw(start, rounds, least_moves, rng)?;

        let mut own = graph.blank()?;
        for (row, &old) in rows.entries() {
            let partners = drawn[inner.slots(row)].iter().map(|&to| columns[to]);
            own[graph.slots(old)].iter_mut().zip(partners).for_each(|(slot, to)| *slot = to);
        }
        match &self.complemented {
            Some(graph) => complement(graph, &mut own, out),
            None => *out = own,
        }
        Ok(())
    }

    fn fresh_start(&self, graph: &Graph, rng: &mut impl Source) -> Result<Option<Solution>> {
        if graph.has_costs() {
            return costs::search(graph, self.shape, None, self.descent);
        }
        let shapeless = Matching::random(graph, rng)?;
        match self.shape {
            Shape::Any => Ok(Some(shapeless.into_solution())),
            Shape::Pairs => Ok(pairs::find(graph, &shapeless)?.ok()),
            shape => find_start(graph, shape, shapeless.solution(), brief_steps(graph)),
        }
    }
}

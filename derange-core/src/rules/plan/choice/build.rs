//! Making a method of one family. Those that draw by way of another graph choose for it in turn.

use super::effort::{Effort, MOST_EDGES};
use super::{Family, choose, estimate};
use crate::error::Result;
use crate::labels::{Cycles, Groups, Insertion};
use crate::memory::{self, Boxed};
use crate::rules::budget::unless_given_up;
use crate::rules::exact::{Bounded, Copies, Flows, Frontier, Method, Nested, Subsets, Wanted};
use crate::rules::graph::{Column, Graph, Idx, Matching, Named, Row, Slot, Split, complemented};
use crate::rules::pairs::even_cycles;
use crate::rules::plan::costs;
use crate::rules::stated::{Id, Shape};
use alloc::vec::Vec;

/// With more elements than this, √n derangements would never be quick. Even cycles are then given
/// the effort for one, which is all that they need if the pairs join two halves.
const ONE_DERANGEMENT_ABOVE: usize = 10_000;
/// The bound on the permanent keeps this for each forbidden pair that it lists.
const BYTES_FOR_LISTED: f64 = 4.0;

pub(crate) struct Builder<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) shape: Shape,
    pub(crate) effort: Effort,
    /// The bytes that are left for tables.
    pub(crate) room: &'a mut usize,
}

impl Builder<'_> {
    /// Returns nothing, and takes no room, if the method would pass the effort.
    pub(crate) fn build(&mut self, family: Family) -> Result<Option<Method>> {
        let (graph, room) = (self.graph, *self.room);
        let rows = || memory::collect(graph.rows());
        let columns = || memory::collect(graph.columns());
        let method = match family {
            Family::Shuffled => Some(Method::Shuffled(rows()?, columns()?)),
            Family::Cyclic => Some(Method::Cyclic(columns()?)),
            Family::Paired => Some(Method::Paired(columns()?)),
            Family::Labels => self.labels()?,
            Family::Flows => self.flows()?,
            Family::LooseFlows => self.loose_flows()?,
            Family::Bounded => self.bounded()?,
            Family::Complement => self.complement()?,
            Family::Copies => self.copies(None)?,
            Family::CurbedCopies => self.copies(estimate::greediest(graph))?,
            Family::EvenCycles => self.even_cycles()?,
            Family::UntilShaped => self.until_shaped()?,
            Family::UntilCheapest => self.until_cheapest()?,
            Family::Cases => self.cases()?,
            Family::Frontier => self.frontier()?,
            Family::Subsets => self.subsets()?,
        };
        if method.is_none() {
            *self.room = room;
        }
        Ok(method)
    }

    fn take(&mut self, bytes: usize) -> bool {
        self.room.checked_sub(bytes).map(|left| *self.room = left).is_some()
    }

    /// The most edges that a count may have.
    fn edges(&self) -> usize {
        (self.effort.edges as usize).min(*self.room / Frontier::EDGE_BYTES)
    }

    fn frontier(&mut self) -> Result<Option<Method>> {
        let graph = self.graph;
        let frontier = Frontier::new(graph, self.shape, self.edges())?;
        let frontier = frontier.filter(|frontier| self.take(frontier.bytes(graph)));
        Ok(frontier.map(Boxed::new).transpose()?.map(Method::Frontier))
    }

    /// Dense rules on few elements have a wide frontier, but few subsets.
    fn subsets(&mut self) -> Result<Option<Method>> {
        let (graph, n) = (self.graph, self.graph.size());
        let fits = n <= Subsets::MOST && Subsets::bytes(n) <= self.edges() * Frontier::EDGE_BYTES;
        if !fits || !self.take(Subsets::bytes(n)) {
            return Ok(None);
        }
        Ok(Some(Method::Subsets(Subsets::new(graph, self.shape)?)))
    }

    fn cases(&mut self) -> Result<Option<Method>> {
        let edges = self.edges();
        let cases = costs::cases(self.graph, self.shape, self.effort.steps, edges);
        let cases = unless_given_up(cases)?.filter(|cases| self.take(cases.bytes()));
        Ok(cases.map(Method::Cases))
    }

    fn bounded(&mut self) -> Result<Option<Method>> {
        let graph = self.graph;
        if !self.take((BYTES_FOR_LISTED * estimate::listed_by_bound(graph)) as usize) {
            return Ok(None);
        }
        let bounded = Bounded::new(graph, self.effort.steps);
        Ok(unless_given_up(bounded)?.map(Method::Bounded))
    }

    fn labels(&self) -> Result<Option<Method>> {
        let graph = self.graph;
        let labels = if estimate::is_labelled(graph) {
            memory::collect(graph.rows().map(|row| graph.group_label(row)))?
        } else if estimate::alternates(graph) {
            memory::collect(graph.rows().map(|row| graph.block_label(row)))?
        } else {
            return Ok(None);
        };
        let cycles = if self.shape == Shape::SingleCycle { Cycles::One } else { Cycles::Any };
        let method = Method::Labels(Boxed::new(Insertion::new(Groups::new(&labels)?, cycles)?)?);
        if graph.all_holes().total() == 0 {
            return Ok(Some(method));
        }
        method.until(Wanted::Allowed).map(Some)
    }

    fn flows(&mut self) -> Result<Option<Method>> {
        // Flows must be the quicker where labels would serve too.
        let by_labels = estimate::steps(Family::Labels, self.graph, self.shape);
        self.flows_of(self.graph, by_labels.min(self.effort.steps as f64))
    }

    /// Holes can make the kinds too many, so these flows ignore them until a draw has none.
    fn loose_flows(&mut self) -> Result<Option<Method>> {
        let graph = self.graph;
        let (steps, draws) = (self.effort.steps as f64, estimate::draws_to_miss_holes(graph));
        let mut draft = graph.draft()?;
        draft.holes.clear();
        let inner = draft.build()?.renamed(|row| graph.slots(row).start, |column| column)?;
        let Some(method) = self.flows_of(&inner, steps / draws)? else { return Ok(None) };
        Method::within(inner, method)?.until(Wanted::Allowed).map(Some)
    }

    fn flows_of(&mut self, graph: &Graph, steps: f64) -> Result<Option<Method>> {
        let flows = Flows::new(graph)?.filter(|flows| flows.steps <= steps);
        let flows = flows.filter(|flows| self.take(flows.bytes()));
        Ok(flows.map(Boxed::new).transpose()?.map(Method::Flows))
    }

    fn complement(&mut self) -> Result<Option<Method>> {
        let inner = complemented(self.graph)?;
        let Some(method) = self.shapeless(&inner, Effort { edges: 0, ..self.effort })? else {
            return Ok(None);
        };
        Ok(Some(Method::Complement(Boxed::new((inner, method))?)))
    }

    fn copies(&mut self, greedy: Option<Row>) -> Result<Option<Method>> {
        let graph = self.graph;
        if Copies::listed(graph, greedy) > MOST_EDGES {
            return Ok(None);
        }
        let draws = estimate::draws_of_copies(graph, greedy);
        let effort = Effort { edges: 0, ..self.effort.over(draws / 2.0) };
        let Some(nested) = self.nested(Copies::graph(graph, greedy)?, effort)? else {
            return Ok(None);
        };
        Ok(Some(Method::Copies(Boxed::new(Copies::new(graph, nested, greedy)?)?)))
    }

    fn even_cycles(&mut self) -> Result<Option<Method>> {
        let graph = self.graph;
        let is_large = graph.size() > ONE_DERANGEMENT_ABOVE;
        let draws = if is_large { 1.0 } else { estimate::draws_for_even_cycles(graph) };
        let Some(inner) = even_cycles::graph(graph)? else { return Ok(None) };
        let nested = self.nested(inner, self.effort.over(draws))?;
        Ok(nested.map(Boxed::new).transpose()?.map(Method::EvenCycles))
    }

    fn until_shaped(&mut self) -> Result<Option<Method>> {
        let (graph, shape) = (self.graph, self.shape);
        let is_one_cycle = shape == Shape::SingleCycle && graph.is_one_each();
        let draws = if is_one_cycle { estimate::draws_for_one_cycle(graph) } else { 1.0 };
        let method = self.shapeless(graph, self.effort.over(draws))?;
        method.map(|method| method.until(Wanted::Shape(shape))).transpose()
    }

    fn until_cheapest(&mut self) -> Result<Option<Method>> {
        let graph = self.graph;
        let mut draft = graph.draft()?;
        draft.costs.clear();
        let row = |id: Id| Row::new(id.0);
        let inner = graph.inner(draft)?;
        let inner = inner.renamed(|id| graph.slots(row(id)).start, |id| graph.twin(row(id)))?;
        let Some(method) = choose(&inner, self.shape, self.effort, self.room)? else {
            return Ok(None);
        };
        let Some(cheapest) = costs::search(graph, self.shape, None, 0)? else { return Ok(None) };
        Method::within(inner, method)?.until(Wanted::Cost(graph.total_cost(&cheapest))).map(Some)
    }

    fn nested(&mut self, inner: Named<Slot, Column>, effort: Effort) -> Result<Option<Nested>> {
        Ok(self.shapeless(&inner, effort)?.map(|method| Nested { inner, method }))
    }

    /// A method that draws every part of a graph, whatever its shape.
    fn shapeless(&mut self, graph: &Graph, effort: Effort) -> Result<Option<Method>> {
        let Ok(matching) = Matching::find(graph)? else { return Ok(None) };
        let split = Split::new(graph, &matching)?;
        if split.count == 1 {
            return choose(graph, Shape::Any, effort, self.room);
        }
        if !matching.pairs().all(|pair| split.together(pair)) {
            return Ok(None);
        }
        let (mut methods, mut fixed) = (Vec::new(), Vec::new());
        for part in 0..split.count as u32 {
            let (rows, columns) = (split.rows.of(part), split.columns.of(part));
            if let (&[row], &[column]) = (rows, columns) {
                memory::push(&mut fixed, (graph.slots(row).start, column))?;
            }
            if rows.len() <= 1 {
                continue;
            }
            let mut draft = graph.draft_of(rows, columns)?;
            draft.fixed.clear();
            let first_slot = |row: Row| graph.slots(rows[row.at()]).start;
            let inner = draft.build()?.renamed(first_slot, |column| columns[column.at()])?;
            let effort = effort.for_part(&inner, graph);
            let Some(method) = choose(&inner, Shape::Any, effort, self.room)? else {
                return Ok(None);
            };
            memory::push(&mut methods, Method::within(inner, method)?)?;
        }
        memory::push(&mut methods, Method::Fixed(fixed))?;
        Ok(Some(Method::All(methods)))
    }
}

//! One piece of a plan, and the ways to draw it.

use super::approximate::Approximate;
use crate::error::Result;
use crate::kernel::{Erased, Generator};
use crate::memory;
use crate::rules::budget::Budget;
use crate::rules::chain::{brief_steps, find_start};
use crate::rules::graph::{Column, Graph, Matching, Solution};
use crate::rules::pairs::{self, Unpaired};
use crate::rules::plan::choice::{Resources, choose};
use crate::rules::plan::conflicts::{Cause, bottleneck};
use crate::rules::plan::prepared::Prepared;
use crate::rules::{exact::Method, stated::Shape};
use alloc::vec::Vec;

/// How hard to look for a solution with an NP-hard shape.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Persistence {
    /// There is another way to go on if none is found.
    Brief,
    Full,
}

/// Why a piece cannot have its shape: the lists of a conflict, by their columns.
pub(crate) struct Fault {
    pub(crate) from: Vec<Column>,
    pub(crate) to: Vec<Column>,
    pub(crate) cause: Cause,
}

#[derive(Debug)]
pub(crate) struct Solver {
    pub(crate) graph: Graph,
    pub(crate) shape: Shape,
    /// The exact method that planning found. The approximate draw uses it too.
    pub(crate) quick: Option<Method>,
    /// Whether planning has climbed the slow rungs.
    has_climbed: bool,
    /// A solution with the shape. It is missing only if there is no shape, or if a method can draw one.
    start: Option<Solution>,
    approximate: Prepared<Approximate>,
}

impl Solver {
    pub(crate) fn new(
        graph: Graph,
        shape: Shape,
        persistence: Persistence,
        resources: &mut Resources,
    ) -> Result<Result<Self, Fault>> {
        let mut this = Self {
            graph,
            shape,
            quick: None,
            has_climbed: false,
            start: None,
            approximate: Prepared::default(),
        };
        // Pairs are settled first, which saves trying methods in vain.
        if shape == Shape::Pairs {
            match pairs::find(&this.graph, &Matching::any(&this.graph)?)? {
                Ok(start) => this.start = Some(start),
                Err(Unpaired::NoTrio) => return this.everyone(Cause::NoTrio).map(Err),
                Err(Unpaired::Elements(from)) => {
                    return Ok(Err(Fault { from, to: Vec::new(), cause: Cause::Plain }));
                }
            }
        }
        this.quick = choose(&this.graph, shape, resources.quick(&this.graph), &mut resources.room)?;
        let is_settled = shape == Shape::Any || this.start.is_some() || this.quick.is_some();
        if !is_settled && let Some(fault) = this.find_start(persistence, resources)? {
            return Ok(Err(fault));
        }
        if this.quick.as_ref().is_some_and(Method::proves_impossible) {
            return this.everyone(Cause::Plain).map(Err);
        }
        Ok(Ok(this))
    }

    fn everyone(&self, cause: Cause) -> Result<Fault> {
        Ok(Fault { from: memory::collect(self.graph.columns())?, to: Vec::new(), cause })
    }

    /// Looks for one solution, with the cheap searches first. Counting can prove that there is none.
    fn find_start(
        &mut self,
        persistence: Persistence,
        resources: &mut Resources,
    ) -> Result<Option<Fault>> {
        let brief = brief_steps(&self.graph);
        let mut found = self.search(brief)?;
        if !found && persistence == Persistence::Full {
            if self.shape == Shape::SingleCycle
                && self.graph.is_permutation()
                && let Some((from, to)) = bottleneck::find(&self.graph, brief)?
            {
                return Ok(Some(Fault { from, to, cause: Cause::Plain }));
            }
            self.quick = self.slow_method(resources)?;
            self.has_climbed = true;
            found = self.quick.is_some() || self.search(resources.budget)?;
        }
        ensure!(
            found,
            GaveUp,
            "gave up: no solution with the shape was found in {} steps, and one may or may not exist; \
             only a larger budget can change that",
            resources.budget
        );
        Ok(None)
    }

    fn search(&mut self, steps: u64) -> Result<bool> {
        let shapeless = Matching::random(&self.graph, &mut Erased::Own(&mut Generator::new(0, 0)))?;
        self.start = find_start(&self.graph, self.shape, shapeless.solution(), steps)?;
        Ok(self.start.is_some())
    }

    /// Climbs the slow rungs until one has an exact method, unless planning did so in vain.
    pub(crate) fn slow_method(&self, resources: &mut Resources) -> Result<Option<Method>> {
        for effort in resources.slow(&self.graph).filter(|_| !self.has_climbed) {
            if let Some(method) = choose(&self.graph, self.shape, effort, &mut resources.room)? {
                return Ok(Some(method));
            }
        }
        Ok(None)
    }

    pub(crate) fn approximate(&self, resources: &Resources) -> Result<&Approximate> {
        let graph = &self.graph;
        self.approximate.get(&graph.interrupt, || {
            let own = &mut Generator::new(0, 0);
            let budget = &mut Budget::unlimited(&graph.interrupt);
            let known = match (&self.start, &self.quick) {
                (Some(start), _) => start.try_clone()?,
                (None, Some(method)) => method.solve(graph, &mut Erased::Own(own), budget)?,
                (None, None) => Matching::random(graph, &mut Erased::Own(own))?.into_solution(),
            };
            Approximate::new(graph, self.shape, known, resources.least_chain(graph))
        })
    }
}

//! One piece of a plan, and the ways to draw it.

use crate::error::Result;
use crate::kernel::{Erased, Generator};
use crate::memory;
use crate::random::Source;
use crate::rules::budget::{Budget, unless_given_up};
use crate::rules::chain::{Chain, brief_steps, defeats_repair, find_oriented, find_shape};
use crate::rules::graph::{Column, Graph, Matching, Solution};
use crate::rules::pairs::{self, Unpaired};
use crate::rules::plan::choice::{Resources, choose};
use crate::rules::plan::conflicts::{Cause, bottleneck};
use crate::rules::plan::costs::{self, Cheapest};
use crate::rules::plan::prepared::Prepared;
use crate::rules::{exact::Method, stated::Shape};
use alloc::vec::Vec;

/// The steps for which each approximate draw lowers the cost, in least lengths of its chain, and
/// further for each slot.
const DESCENT_IN_CHAINS: u64 = 2;
const DESCENT_FOR_SLOT: u64 = 1000;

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
    /// An exact method within the quick effort. The approximate draw uses it too.
    pub(crate) quick: Option<Method>,
    /// What the slow rungs found, if planning had to climb them.
    slow: Option<Option<Method>>,
    /// A solution with the shape. It is missing only if there is no shape, or if a method can draw one.
    start: Option<Solution>,
    is_oriented: bool,
    chain: Prepared<Chain>,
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
            slow: None,
            start: None,
            is_oriented: false,
            chain: Prepared::default(),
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
        if this.planned().is_some_and(Method::proves_impossible) {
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
        let mut found = defeats_repair(&self.graph) && self.orient()? || self.repair(brief)?;
        if !found && persistence == Persistence::Full {
            if self.shape == Shape::SingleCycle
                && self.graph.is_permutation()
                && let Some((from, to)) = bottleneck::find(&self.graph, brief)?
            {
                return Ok(Some(Fault { from, to, cause: Cause::Plain }));
            }
            self.slow = Some(self.slow_method(resources)?);
            found = self.planned().is_some() || self.repair(resources.budget)? || self.orient()?;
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

    fn repair(&mut self, steps: u64) -> Result<bool> {
        let graph = &self.graph;
        let shapeless = match graph.has_costs() {
            true => Cheapest::new(graph)?.matching,
            false => Matching::random(graph, &mut Erased::Own(&mut Generator::new(0, 0)))?,
        };
        self.start = unless_given_up(find_shape(graph, self.shape, shapeless, steps))?;
        Ok(self.start.is_some())
    }

    fn orient(&mut self) -> Result<bool> {
        if self.shape == Shape::NoMutualPairs {
            self.start = find_oriented(&self.graph)?;
            self.is_oriented = self.start.is_some();
        }
        Ok(self.is_oriented)
    }

    /// Any exact method that planning found.
    pub(crate) fn planned(&self) -> Option<&Method> {
        self.quick.as_ref().or(self.slow.as_ref().and_then(Option::as_ref))
    }

    /// Climbs the slow rungs until one has an exact method, unless planning did so in vain.
    pub(crate) fn slow_method(&self, resources: &mut Resources) -> Result<Option<Method>> {
        for effort in resources.slow(&self.graph).filter(|_| self.slow.is_none()) {
            if let Some(method) = choose(&self.graph, self.shape, effort, &mut resources.room)? {
                return Ok(Some(method));
            }
        }
        Ok(None)
    }

    pub(crate) fn run_chain(
        &self,
        resources: &Resources,
        rng: &mut impl Source,
        rounds: u64,
        least_moves: u64,
        out: &mut Solution,
    ) -> Result<()> {
        let (graph, shape) = (&self.graph, self.shape);
        let chain = self.chain.get(&graph.interrupt, || self.new_chain(resources))?;
        let rounds = rounds.max(chain.rounds_for(least_moves));
        if !graph.has_costs() {
            return chain.draw(graph, shape, chain.start(), rng, rounds, out);
        }
        let steps = DESCENT_IN_CHAINS * resources.least_chain(graph)
            + DESCENT_FOR_SLOT * graph.size() as u64;
        let mut inner = graph.shuffled(&mut Generator::new(rng.word()?, 0))?;
        let mut start = costs::search(&inner, self.shape, None, steps)?;
        if start.is_none() {
            inner = graph.inner(graph.draft()?)?;
            start = costs::search(&inner, self.shape, chain.start(), steps)?;
        }
        let mut own = inner.blank()?;
        chain.draw(&inner, shape, start.as_ref(), rng, rounds, &mut own)?;
        graph.adopt(&inner, &own, out)
    }

    fn new_chain(&self, resources: &Resources) -> Result<Chain> {
        let (graph, shape) = (&self.graph, self.shape);
        let made = match self.planned() {
            Some(method) if shape != Shape::Any && self.start.is_none() => {
                let (own, budget) =
                    (&mut Generator::new(0, 0), &mut Budget::unlimited(&graph.interrupt));
                Some(method.solve(graph, &mut Erased::Own(own), budget)?)
            }
            _ => None,
        };
        let start = made.as_ref().or(self.start.as_ref());
        Chain::new(graph, shape, start, self.is_oriented, resources.least_chain(graph))
    }
}

//! The cheapest solutions with no mutual pairs or a single cycle, by branch and bound.
//!
//! A *case* is the piece with more rules. Its bound is its least cost without the shape. If some
//! solutions of that cost have the shape, a frontier counts them. If none has, the case is divided
//! by which pair of a short cycle is the first to go (Murty 1968; Carpaneto and Toth 1980). The cases
//! are taken cheapest first, so the first that has solutions gives the least cost.

use super::cheapest::Cheapest;
use crate::error::{Error, Result};
use crate::memory;
use crate::rules::budget::Budget;
use crate::rules::exact::{Cases, Frontier};
use crate::rules::graph::{Graph, Matching, Pair, Problem, Row, Solution, Table};
use crate::rules::plan::conflicts::{Stop, deduce::deduce};
use crate::rules::stated::Shape;
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

/// A round of bounding one case takes about this many steps for each word of its graph.
const STEPS_FOR_WORD: u64 = 4;

/// The rules that a case adds, in the piece's numbers.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Case {
    holes: Vec<Pair>,
    fixed: Vec<Pair>,
}

struct Search<'a> {
    graph: &'a Graph,
    shape: Shape,
    budget: Budget,
    /// By their bounds.
    open: BinaryHeap<Reverse<(i64, Case)>>,
}

/// Gives up if the steps or the edges run out. There are no cases if there is no solution.
pub(crate) fn cases(graph: &Graph, shape: Shape, steps: u64, mut edges: usize) -> Result<Cases> {
    let budget = Budget::new(steps, &graph.interrupt);
    let mut search = Search { graph, shape, budget, open: BinaryHeap::new() };
    let (mut found, mut least) = (Vec::new(), i64::MAX);
    search.add(Case::default())?;
    while let Some(Reverse((bound, case))) = search.open.pop().filter(|next| next.0.0 <= least) {
        let inner = search.graph_of(&case)?;
        let relaxed = search.relax(&inner)?;
        let tight = match deduce(inner.rebuilt(relaxed.tight()?)?.twinned()?, shape) {
            Ok((tight, islands)) if shape != Shape::SingleCycle || islands.len() == 1 => {
                Some(tight)
            }
            Err(Stop::Error(error)) => return Err(error),
            _ => None,
        };
        if let Some(tight) = tight {
            let frontier = Frontier::new(&tight, shape, edges)?.ok_or_else(too_much)?;
            edges -= frontier.edges();
            if !frontier.is_empty() {
                if found.len() == Cases::MOST {
                    return Err(too_much());
                }
                memory::push(&mut found, (tight, frontier))?;
                least = bound;
                continue;
            }
        }
        search.divide(case, &inner, &relaxed.matching)?;
    }
    Ok(Cases(found))
}

fn too_much() -> Error {
    error!(GaveUp, "gave up: the cheapest solutions are too many to count")
}

impl Search<'_> {
    fn graph_of(&self, case: &Case) -> Result<Problem> {
        let mut draft = self.graph.draft()?;
        memory::extend(&mut draft.holes, case.holes.iter().copied())?;
        case.fixed.iter().try_for_each(|&pair| draft.fix(pair))?;
        self.graph.inner(draft)
    }

    fn relax<'a>(&mut self, inner: &'a Graph) -> Result<Cheapest<'a>> {
        let round = STEPS_FOR_WORD * inner.words() as u64;
        Cheapest::paying(inner, || self.budget.spend(round))
    }

    /// Keeps a case for later, unless it has no solution even without the shape.
    fn add(&mut self, case: Case) -> Result<()> {
        let inner = self.graph_of(&case)?;
        self.budget.spend(STEPS_FOR_WORD * inner.words() as u64)?;
        if Matching::find(&inner)?.is_err() {
            return Ok(());
        }
        let fixed: i64 = case.fixed.iter().map(|&pair| self.graph.cost(pair)).sum();
        let bound = fixed + inner.total_cost(self.relax(&inner)?.matching.solution());
        memory::enqueue(&mut self.open, Reverse((bound, case)))
    }

    /// Divides a case, given a solution of it that lacks the shape.
    fn divide(&mut self, mut case: Case, inner: &Problem, relaxed: &Matching) -> Result<()> {
        let (graph, mut solution) = (self.graph, self.graph.blank()?);
        graph.adopt(inner, relaxed.solution(), &mut solution)?;
        let rows = self.closed_rows(&solution)?;
        let is_inside = |pair: &Pair| rows.binary_search(&graph.twin(pair.1)).is_ok();
        let pairs = graph.pairs(&solution).filter(|pair| rows.binary_search(&pair.0).is_ok());
        let pairs = memory::gather(pairs.filter(|x| is_inside(x) && !case.fixed.contains(x)))?;

        // In one cycle, it is stronger to ask which row is the first to leave these elements.
        let by_rows = self.shape == Shape::SingleCycle && graph.is_permutation();
        for pair @ (row, _) in pairs {
            let (holes, fixed) = (memory::copied(&case.holes)?, memory::copied(&case.fixed)?);
            let mut without = Case { holes, fixed };
            if by_rows {
                for pair in graph.neighbours(row).map(|to| (row, to)) {
                    let case = if is_inside(&pair) { &mut without } else { &mut case };
                    memory::push(&mut case.holes, pair)?;
                }
            } else {
                memory::push(&mut without.holes, pair)?;
                memory::push(&mut case.fixed, pair)?;
            }
            self.add(without)?;
        }
        Ok(())
    }

    /// The fewest rows, in order, whose pairs among themselves spoil the shape.
    fn closed_rows(&self, solution: &Solution) -> Result<Vec<Row>> {
        let graph = self.graph;
        if self.shape == Shape::NoMutualPairs {
            let has = |(row, to): Pair| {
                solution[graph.slots(row)].contains(&to)
                    || graph.fixed.binary_search(&(row, to)).is_ok()
            };
            let mutual = graph.pairs(solution).find(|&pair| has(graph.reverse(pair)));
            let rows = mutual.map(|(row, to)| [row.min(graph.twin(to)), row.max(graph.twin(to))]);
            return memory::gather(rows.into_iter().flatten());
        }
        let (mut sets, mut sizes) =
            (graph.components(solution)?.0, Table::<Row, u32>::filled(0, graph.rows().len())?);
        graph.rows().for_each(|row| sizes[sets.find(row)] += 1);
        let smallest = graph.rows().filter(|&row| sizes[row] > 0).min_by_key(|&row| sizes[row]);
        memory::gather(graph.rows().filter(|&row| Some(sets.find(row)) == smallest))
    }
}

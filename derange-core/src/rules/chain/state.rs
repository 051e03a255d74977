//! Where the chain stands, and whether a change keeps the shape.

use crate::error::Result;
use crate::memory;
use crate::rules::graph::{Editor, Graph, Matching, Row, Solution, Table};
use crate::rules::{budget::Budget, stated::Shape};
use alloc::vec::Vec;

pub(super) struct State<'a> {
    pub(super) editor: Editor<'a>,
    pub(super) shape: Shape,
    /// For a single cycle: each row's place along it, as it was before the present change.
    places: Table<Row, u32>,
    places_are_stale: bool,
    /// The places at which a change cuts the cycle, with their rows.
    cuts: Vec<(u32, Row)>,
}

impl<'a> State<'a> {
    pub(super) fn new(graph: &'a Graph, shape: Shape, matching: Matching) -> Result<Self> {
        let editor = Editor::new(graph, matching, Budget::unlimited(&graph.interrupt))?;
        debug_assert!(graph.has_shape(shape, editor.solution()).unwrap_or(true));
        let (places, cuts) = Default::default();
        Ok(Self { editor, shape, places, places_are_stale: true, cuts })
    }

    /// Keeps the changes, or takes them back.
    pub(super) fn decide(&mut self, keep: bool) -> Result<()> {
        self.places_are_stale |= keep && self.editor.edit.changes().len() > 0;
        self.editor.decide(keep)
    }

    pub(super) fn jump_to(&mut self, solution: &Solution) -> Result<()> {
        self.editor.edit.matching = Matching::of_solution(self.editor.graph, solution)?;
        self.places_are_stale = true;
        self.editor.budget.spend(4 * solution.len() as u64)
    }

    /// Readies `keeps_shape`. It must come before the changes.
    pub(super) fn watch_shape(&mut self) -> Result<()> {
        if self.is_one_cycle() && self.places_are_stale {
            let graph = self.editor.graph;
            self.editor.budget.spend(3 * graph.size() as u64)?;
            self.places.resize(0, graph.size())?;
            let mut row = Row::default();
            graph.interrupt.for_each(0..graph.size() as u32, |place| {
                self.places[row] = place;
                row = graph.twin(self.editor.solution()[row]);
            })?;
            self.places_are_stale = false;
        }
        Ok(())
    }

    /// Whether a solution is one cycle of a permutation, rather than any connected graph.
    pub(super) fn is_one_cycle(&self) -> bool {
        self.shape == Shape::SingleCycle && self.editor.graph.is_permutation()
    }

    /// Whether a solution that had the shape still has it.
    pub(super) fn keeps_shape(&mut self) -> Result<bool> {
        let editor = &self.editor;
        match self.shape {
            _ if editor.edit.changes().len() == 0 => Ok(true),
            Shape::Any => Ok(true),
            Shape::NoMutualPairs => {
                Ok(!editor.edit.changes().any(|(pair, sign)| sign > 0 && editor.is_mutual(pair)))
            }
            _ if self.is_one_cycle() => self.is_still_one_cycle(),
            _ => self.has_shape(),
        }
    }

    /// Takes a pass over everything.
    pub(super) fn has_shape(&mut self) -> Result<bool> {
        self.editor.budget.spend(3 * self.editor.graph.size() as u64)?;
        self.editor.graph.has_shape(self.shape, self.editor.solution())
    }

    /// The changed rows cut the old cycle into stretches. This hops from stretch to stretch.
    fn is_still_one_cycle(&mut self) -> Result<bool> {
        debug_assert!(!self.places_are_stale);
        let Self { editor, places, cuts, .. } = self;
        cuts.clear();
        let changed = editor.edit.changes().filter(|change| change.1 > 0).map(|((row, _), _)| row);
        memory::extend(cuts, changed.map(|row| (places[row], row)))?;
        cuts.sort_unstable();
        cuts.dedup();
        editor.budget.spend(8 * cuts.len() as u64)?;
        let hop = |cut: usize| {
            let row = editor.graph.twin(editor.solution()[cuts[cut].1]);
            cuts.partition_point(|cut| cut.0 < places[row]) % cuts.len()
        };
        let tour = core::iter::successors(Some(hop(0)), |&cut| Some(hop(cut)));
        Ok(!tour.take(cuts.len() - 1).any(|cut| cut == 0))
    }
}

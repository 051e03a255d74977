//! The moves of the chain. Each is exactly as likely as its reverse, and one that breaks the shape
//! or adds to the cost is taken back. So the uniform law is stationary.

use super::state::State;
use super::worms::tour::{Tour, Turning};
use super::worms::{Allowance, Trail, mates, rows};
use crate::error::Result;
use crate::memory;
use crate::random::Source;
use crate::rules::graph::{BySide, Column, Editor, Graph, Matching};
use crate::rules::stated::Shape;
use alloc::vec::Vec;

/// The most steps of a short worm. It serves where long ones stray too far to close.
const SHORT: u64 = 32;
/// The steps of a worm in a single cycle take time in proportion to its length. Past the first of
/// these sizes it gets little of the work, and past the second it would never close.
const TOUR_SIZES: (usize, usize) = (2000, 20_000);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    /// Exchanges a random number of loops, with this mean, and only then checks the shape. Any
    /// solution can lead to any other in this way, though it may be very unlikely.
    Loops(u32),
    /// Moves a short stretch of a single cycle to another place in it, in constant time.
    Stretch,
    /// The others are `worms`, with the most steps that they may take.
    Columns(u64),
    TurnRound,
    Mates(u64),
    Trio(u64),
    Tour(u64, Turning),
}

impl Move {
    /// The kinds of move for a piece, each with its share of the work. A long worm takes at most
    /// `long` steps.
    pub(crate) fn suiting(graph: &Graph, shape: Shape, long: u64) -> Result<Vec<(Self, u64)>> {
        let size = graph.size();
        let kinds: &[_] = match shape {
            Shape::Any => &[(Self::Loops(2), 1), (Self::Columns(long), 1)],
            // If every two who may meet must do so, nothing else can change the solution.
            Shape::NoMutualPairs
                if graph.allowed() == 2 * size as u64 && Turning::of(graph)? == Turning::Always =>
            {
                &[(Self::TurnRound, 7), (Self::Loops(2), 1)]
            }
            Shape::NoMutualPairs => &[
                (Self::Loops(2), 1),
                (Self::Columns(SHORT), 1),
                (Self::Columns(long), 3),
                (Self::TurnRound, 3),
            ],
            Shape::Pairs if size.is_multiple_of(2) => {
                &[(Self::Mates(SHORT), 1), (Self::Mates(long), 3)]
            }
            Shape::Pairs => &[
                (Self::Loops(2), 1),
                (Self::Mates(SHORT), 1),
                (Self::Mates(long), 3),
                (Self::Trio(long), 3),
            ],
            // Checking a connection takes a pass over everything, so it should serve many loops too.
            _ if !graph.is_permutation() => &[
                (Self::Loops(2), 1),
                (Self::Loops(size.isqrt() as u32 + 4), 1),
                (Self::Columns(long), 1),
            ],
            _ if size > TOUR_SIZES.1 => &[(Self::Loops(2), 1), (Self::Stretch, 7)],
            _ => {
                let tour = Self::Tour(long / (1 + size as u64 / 100), Turning::of(graph)?);
                let share = if size > TOUR_SIZES.0 { 2 } else { 14 };
                &[(Self::Loops(2), 1), (Self::Stretch, 16 - 1 - share), (tour, share)]
            }
        };
        memory::copied(kinds)
    }
}

/// A solution that moves are made on.
pub(crate) struct Walk<'a> {
    pub(super) state: State<'a>,
    /// Those of the least cost without the shape, if there are costs.
    potentials: Option<&'a BySide<i64>>,
    trail: Trail,
}

impl<'a> Walk<'a> {
    pub(crate) fn new(
        graph: &'a Graph,
        shape: Shape,
        start: Matching,
        potentials: Option<&'a BySide<i64>>,
    ) -> Result<Self> {
        Ok(Self { state: State::new(graph, shape, start)?, potentials, trail: Trail::new(graph)? })
    }

    pub(crate) fn matching(&self) -> &Matching {
        &self.state.editor.edit.matching
    }

    /// The work so far.
    pub(super) fn spent(&self) -> u64 {
        self.state.editor.budget.spent()
    }

    /// Makes moves of one kind until it has made `most` or the work has reached `until`, and returns
    /// their number. Only a trial may stop by its work.
    #[inline(never)]
    pub(crate) fn run(
        &mut self,
        kind: Move,
        most: u64,
        until: u64,
        rng: &mut impl Source,
    ) -> Result<u64> {
        let (graph, mut made) = (self.state.editor.graph, 0);
        let mut tour = None;
        let mut trio =
            if let Move::Trio(_) = kind { trio_member(&self.state.editor) } else { Column::NONE };
        while made < most && self.spent() < until {
            made += 1;
            self.state.editor.budget.spend(4)?;
            let allowance = Allowance::new(graph, self.potentials, rng)?;
            let (editor, trail) = (&mut self.state.editor, &mut self.trail);
            let is_closed = match kind {
                Move::Loops(mean) => {
                    exchange_loops(&mut self.state, mean, rng)?;
                    continue;
                }
                Move::Stretch => {
                    let keep = stretch(editor, rng)? && editor.extra_cost() <= 0;
                    self.state.decide(keep)?;
                    continue;
                }
                Move::Tour(steps, turning) => {
                    let tour = match &mut tour {
                        Some(tour) => tour,
                        None => tour.insert(Tour::new(graph, turning, editor.solution())?),
                    };
                    tour.wander(allowance, steps, rng, &mut editor.budget)?;
                    continue;
                }
                Move::Columns(steps) => {
                    let avoids_mutual = self.state.shape == Shape::NoMutualPairs;
                    rows::pass_columns(editor, trail, allowance, avoids_mutual, steps, rng)?
                        && (self.state.shape != Shape::SingleCycle || self.state.has_shape()?)
                }
                Move::TurnRound => rows::turn_round(editor, trail, allowance, rng)?,
                Move::Mates(steps) => mates::change_mates(editor, trail, allowance, steps, rng)?,
                Move::Trio(steps) => {
                    mates::move_trio(editor, trail, allowance, &mut trio, steps, rng)?
                }
            };
            self.trail.decide(&mut self.state.editor.edit.matching, is_closed);
        }
        if let Some(tour) = tour {
            let mut solution = graph.blank()?;
            tour.write(&mut solution);
            self.state.jump_to(&solution)?;
        }
        Ok(made)
    }
}

fn trio_member(editor: &Editor<'_>) -> Column {
    let is_member = |&element: &Column| editor.next(editor.next(element)) != element;
    editor.graph.columns().find(is_member).unwrap_or_default()
}

fn exchange_loops(state: &mut State<'_>, mean: u32, rng: &mut impl Source) -> Result<()> {
    state.watch_shape()?;
    let (rows, editor) = (state.editor.graph.rows(), &mut state.editor);
    rng.until(u64::MAX, |rng| -> Result<_> {
        let row = rows.get(rng.index(rows.len())?);
        editor.exchange_loop(rng, row)?;
        Ok((rng.index(mean as usize)? == 0).then_some(()))
    })?;
    let keep = editor.extra_cost() <= 0 && state.keeps_shape()?;
    state.decide(keep)
}

/// The stretch runs from `first` to `last`. It now follows `old`, and would follow `before`.
fn stretch(editor: &mut Editor<'_>, rng: &mut impl Source) -> Result<bool> {
    let graph = editor.graph;
    let first = graph.columns().get(rng.index(graph.size())?);
    let before = graph.choice(first, rng.index(graph.choices(first))?);
    // It is mostly short. Each doubling of its length is four times as rare.
    let doublings = (rng.word()?.trailing_zeros() / 2).min(graph.size().ilog2());
    let (mut last, more) = (graph.twin(first), rng.index(2 << doublings)?);
    let old = editor.edit.matching.by_column.of(first)[0];
    editor.budget.spend(12 + 2 * more as u64)?;
    for _ in 0..more {
        last = graph.twin(editor.solution()[last]);
        if last == before || last == old {
            return Ok(false);
        }
    }
    let pairs = [before, old, last].map(|row| (row, editor.solution()[row]));
    editor.rotate(&pairs)
}

//! Lowering the cost of a solution with no mutual pairs or a single cycle.
//!
//! It accepts any change that adds less than a threshold, which falls to 0 (Dueck and Scheuer 1990).
//! Most changes give a row one of its *hints*: the columns with the least slack.

use super::state::State;
use crate::error::Result;
use crate::kernel::Generator;
use crate::memory;
use crate::random::Draw;
use crate::rules::graph::{BySide, Column, Graph, Lists, Matching, Pair, Row, Solution};
use crate::rules::stated::Shape;
use alloc::vec::Vec;

/// The most hints of one row.
const HINTS: usize = 6;
/// A row ignores its hints once in this many times, since the pairs without a cost are not among them.
const BLIND_ODDS: usize = 8;
/// The longest stretch of a cycle that is turned round.
const LONGEST_TURN: usize = 50;
/// The steps of trying one change, and of looking up one pair's cost.
const TRY_STEPS: u64 = 16;
const COST_STEPS: u64 = 4;

struct Descent<'a> {
    state: State<'a>,
    hints: Lists<Row, Column>,
    /// A generator of its own makes the result depend on the graph alone.
    rng: Generator,
    /// The pairs that a change would take out, and those that it would put in.
    old: Vec<Pair>,
    new: Vec<Pair>,
}

/// Returns a solution that is no dearer. The potentials are those of the least cost without the shape.
pub(crate) fn descend(
    graph: &Graph,
    shape: Shape,
    start: Solution,
    potentials: &BySide<i64>,
    steps: u64,
) -> Result<Solution> {
    // The threshold starts at the median slack of the hints.
    let (mut hints, mut slacks, mut ranked) = (Vec::new(), Vec::new(), Vec::new());
    let mut pace = graph.interrupt.pace();
    for row in graph.rows() {
        pace.advance(16 + 32 * graph.costs(row).len() as u64)?;
        let slack = |(to, cost)| (cost + potentials[row] - potentials.columns[to], to);
        memory::extend(&mut ranked, graph.costs(row).map(slack))?;
        ranked.sort_unstable();
        for (slack, column) in ranked.drain(..).take(HINTS) {
            memory::push(&mut hints, (row, column))?;
            memory::push(&mut slacks, slack.max(0))?;
        }
    }
    graph.interrupt.sort(&mut slacks)?;
    let highest = i128::from(slacks.get(slacks.len() / 2).copied().unwrap_or(0));

    let mut this = Descent {
        state: State::new(graph, shape, Matching::of_solution(graph, &start)?)?,
        hints: Lists::new(graph.rows().len(), hints.into_iter(), &graph.interrupt)?,
        rng: Generator::new(0, 0),
        old: memory::with_capacity(LONGEST_TURN + 2)?,
        new: memory::with_capacity(LONGEST_TURN + 2)?,
    };
    while let Some(left @ 1..) = steps.checked_sub(this.state.editor.budget.spent()) {
        this.change((highest * i128::from(left) / i128::from(steps)) as i64)?;
    }
    let end = this.state.editor.edit.matching.into_solution();
    Ok(if graph.total_cost(&end) <= graph.total_cost(&start) { end } else { start })
}

impl Descent<'_> {
    fn change(&mut self, threshold: i64) -> Result<()> {
        let graph = self.state.editor.graph;
        let complete = self.propose()?;
        let Self { state, old, new, .. } = self;
        state.editor.budget.spend(TRY_STEPS + 2 * COST_STEPS * old.len() as u64)?;
        let cost = |pairs: &[Pair]| pairs.iter().map(|&pair| graph.cost(pair)).sum::<i64>();
        if !complete
            || cost(new) - cost(old) > threshold
            || !new.iter().all(|&(row, to)| graph.allows(row, to))
        {
            return Ok(());
        }
        state.watch_shape()?;
        state.editor.edit.replace(old.iter().copied(), new.iter().copied())?;
        let keep = state.keeps_shape()?;
        state.decide(keep)
    }

    /// Fills `old` and `new`, and returns whether they make a change.
    fn propose(&mut self) -> Result<bool> {
        let graph = self.state.editor.graph;
        let row = graph.rows().get(self.rng.index(graph.rows().len())?);
        let columns = self.state.editor.edit.matching.by_row.of(row);
        self.old.clear();
        self.new.clear();
        let Some(&own) = columns.get(self.rng.index(columns.len().max(1))?) else {
            return Ok(false);
        };
        self.old.push((row, own));

        // The row takes a column from a second, and that may take one from a third. The last of them
        // takes what the first had. In one cycle a mere swap would split it.
        let (mut last, swaps) = (row, self.rng.index(2)? == 0);
        for _ in 0..if swaps { 1 } else { 2 } {
            let Some(taken) = self.wish(last)? else { return Ok(false) };
            self.new.push((last, taken.1));
            self.old.push(taken);
            last = taken.0;
        }
        if swaps && self.state.is_one_cycle() {
            return Ok(self.turn());
        }
        self.new.push((last, own));
        Ok(!self.state.editor.edit.matching.has((last, own)))
    }

    /// A pair of the solution whose column the row would like, and lacks.
    fn wish(&mut self, row: Row) -> Result<Option<Pair>> {
        let (editor, hints) = (&self.state.editor, self.hints.of(row));
        let column = if hints.is_empty() || self.rng.index(BLIND_ODDS)? == 0 {
            editor.graph.choice(row, self.rng.index(editor.graph.choices(row))?)
        } else {
            hints[self.rng.index(hints.len())?]
        };
        let holders = editor.edit.matching.by_column.of(column);
        let holder = holders.get(self.rng.index(holders.len().max(1))?);
        Ok(holder.filter(|_| !editor.edit.matching.has((row, column))).map(|&row| (row, column)))
    }

    /// Turns round the stretch from the first row's old column to its new one.
    fn turn(&mut self) -> bool {
        let (editor, graph) = (&self.state.editor, self.state.editor.graph);
        let (first, last) = (self.old[0].1, self.new[0].1);
        self.old.truncate(1);
        let mut at = first;
        while at != last && self.old.len() < LONGEST_TURN {
            let pair = (graph.twin(at), editor.next(at));
            self.old.push(pair);
            self.new.push(graph.reverse(pair));
            at = pair.1;
        }
        self.old.push((graph.twin(last), editor.next(last)));
        self.new.push((graph.twin(first), editor.next(last)));
        at == last
    }
}

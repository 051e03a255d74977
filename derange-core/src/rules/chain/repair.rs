//! Mending a solution that lacks its shape, by small changes.

use crate::error::Result;
use crate::kernel::{Erased, Generator};
use crate::memory;
use crate::random::Draw;
use crate::rules::graph::{Editor, Graph, Matching, Pair, Row, Solution};
use crate::rules::{budget::Budget, stated::Shape};

/// The tolerance grows after this many refusals, and this many more for each pair of a solution.
const REFUSALS: usize = 1000;
const REFUSALS_FOR_SLOT: usize = 8;
/// One repair in this many tries a whole loop, which gets out of corners that a swap cannot.
const LOOP_ODDS: usize = 4;
/// A change that adds one mutual pair is kept once in this many times, to leave a dead end.
const MUTUAL_ODDS: usize = 64;
/// The same for a change that adds one cycle.
const CYCLE_ODDS: usize = 32;
/// The loops that are tried between two passes of swaps.
const STIRS: usize = 8;

/// For a single cycle or no mutual pairs. It adds as little as it easily can to the cost.
pub(super) fn repair(graph: &Graph, shape: Shape, start: Matching, steps: u64) -> Result<Solution> {
    let editor = Editor::new(graph, start, Budget::new(steps, &graph.interrupt))?;
    let mut repair = Repair { editor, rng: Generator::new(0, 0), tolerance: 0, refusals: 0 };
    if shape == Shape::SingleCycle { repair.connect() } else { repair.part_mutual_pairs() }?;
    Ok(repair.editor.edit.matching.into_solution())
}

struct Repair<'a> {
    editor: Editor<'a>,
    /// A generator of its own makes the result depend on the rules alone.
    rng: Generator,
    /// The most that one repair may add to the cost. It grows whenever it blocks for long.
    tolerance: i64,
    refusals: usize,
}

impl Repair<'_> {
    fn is_affordable(&mut self) -> bool {
        let affordable = self.editor.extra_cost() <= self.tolerance;
        self.refusals += usize::from(!affordable);
        if self.refusals > REFUSALS + REFUSALS_FOR_SLOT * self.editor.graph.size() {
            (self.tolerance, self.refusals) = (self.tolerance + self.tolerance / 2 + 1, 0);
        }
        affordable
    }

    /// A pair of the solution, whose column the row might take.
    fn rival(&mut self, row: Row) -> Result<Option<Pair>> {
        let graph = self.editor.graph;
        self.editor.budget.spend(20)?;
        if graph.choices(row) == 0 {
            return Ok(None);
        }
        let column = graph.choice(row, self.rng.index(graph.choices(row))?);
        let holders = self.editor.edit.matching.by_column.of(column);
        Ok(Some((holders[self.rng.index(holders.len())?], column)))
    }

    fn part_mutual_pairs(&mut self) -> Result<()> {
        let mutual = self.editor.edit.matching.pairs().filter(|&pair| self.editor.is_mutual(pair));
        // One direction of each mutual pair is here, and so may be some that have been parted.
        let mut faults = memory::gather(mutual)?;
        while !faults.is_empty() {
            let place = self.rng.index(faults.len())?;
            let (graph, (row, column)) = (self.editor.graph, faults[place]);
            if !self.editor.is_mutual((row, column)) {
                faults.swap_remove(place);
                continue;
            }
            let reverse = |pair| graph.reverse(pair);
            let pair = if self.rng.index(2)? == 0 { (row, column) } else { reverse((row, column)) };
            if self.rng.index(LOOP_ODDS)? == 0 {
                self.editor.exchange_loop(&mut Erased::Own(&mut self.rng), pair.0)?;
            } else if let Some(rival) = self.rival(pair.0)? {
                self.editor.rotate(&[pair, rival])?;
            }
            // A pair that came counts if it is mutual; one that went counts if it was.
            let matching = &self.editor.edit.matching;
            let reversed = |(pair, _): &(Pair, i64)| matching.has(reverse(*pair));
            let more: i64 =
                self.editor.edit.changes().filter(reversed).map(|change| change.1).sum();
            let keep = (more <= 0 || more == 1 && self.rng.index(MUTUAL_ODDS)? == 0)
                && self.is_affordable();
            let new = self.editor.edit.changes().map(|change| change.0);
            memory::extend(&mut faults, new.filter(|&pair| keep && self.editor.is_mutual(pair)))?;
            self.editor.decide(keep)?;
        }
        Ok(())
    }

    /// Two rows that swap columns join their sets. Where no such swap is left, random loops stir
    /// the solution, and are kept unless they break it into more sets.
    fn connect(&mut self) -> Result<()> {
        let graph = self.editor.graph;
        let pass = 4 * (graph.size() + graph.fixed.len()) as u64;
        loop {
            let (mut sets, mut count) = graph.components(self.editor.solution())?;
            for row in graph.rows().filter(|&row| graph.wants(row) > 0) {
                if count <= 1 {
                    return Ok(());
                }
                let columns = self.editor.edit.matching.by_row.of(row);
                let pair = (row, columns[self.rng.index(columns.len())?]);
                if let Some(rival) = self.rival(row)?
                    && sets.find(row) != sets.find(rival.0)
                    && self.editor.rotate(&[pair, rival])?
                {
                    let keep = self.is_affordable();
                    count -= usize::from(keep && sets.join(row, rival.0));
                    self.editor.decide(keep)?;
                }
            }
            for _ in 0..STIRS {
                if count <= 1 {
                    return Ok(());
                }
                let row = graph.rows().get(self.rng.index(graph.rows().len())?);
                self.editor.exchange_loop(&mut Erased::Own(&mut self.rng), row)?;
                let mut keep = self.is_affordable();
                if keep {
                    self.editor.budget.spend(pass)?;
                    let after = graph.components(self.editor.solution())?.1;
                    keep = after <= count || after == count + 1 && self.rng.index(CYCLE_ODDS)? == 0;
                    count = if keep { after } else { count };
                }
                self.editor.decide(keep)?;
            }
        }
    }
}

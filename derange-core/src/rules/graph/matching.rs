//! Giving every row and column the partners that it wants, by augmenting paths.
//!
//! The searches of one phase share their marks, so a phase costs about n plus the number of rules
//! (Pothen and Fan 1990). Only its first search sees the whole graph, and if that one fails,
//! what it reached is the obstacle.

use super::containers::{Sets, position};
use super::index::{BySide, Column, Idx, Pair, Row, Solution, Span, Table};
use super::partners::Partners;
use super::sparse::Graph;
use crate::error::{Error, Result};
use crate::limits::MAX_K_EACH;
use crate::memory;
use crate::random::Source;
use crate::rules::interrupt::Pace;
use crate::sample::shuffle;
use alloc::vec::Vec;

/// The random columns that a row is offered, before it is left to the augmenting paths.
const RANDOM_OFFERS: usize = 16;

/// Allowed pairs, of which nobody has more than it wants.
pub(crate) struct Matching {
    /// The columns of each row.
    pub(crate) by_row: Partners<Row>,
    /// The rows of each column.
    pub(crate) by_column: Partners<Column>,
}

impl Matching {
    pub(crate) fn empty(graph: &Graph) -> Result<Self> {
        graph.interrupt.ask()?;
        Ok(Self { by_row: Partners::new(graph)?, by_column: Partners::new(graph)? })
    }

    pub(crate) fn of_solution(graph: &Graph, solution: &Solution) -> Result<Self> {
        let mut this = Self::empty(graph)?;
        graph.interrupt.for_each(graph.pairs(solution), |pair| this.add(pair))?;
        Ok(this)
    }

    /// Every row must have what it wants.
    #[inline]
    pub(crate) fn solution(&self) -> &Solution {
        &self.by_row.all
    }

    pub(crate) fn into_solution(self) -> Solution {
        self.by_row.all
    }

    /// Returns a solution that ignores the shape and the costs, or else rows that want more than
    /// they can have.
    pub(crate) fn find(graph: &Graph) -> Result<Result<Self, Vec<Row>>> {
        let (mut rest, mut this) = (graph.rows(), Self::empty(graph)?);
        let mut pace = graph.interrupt.pace();
        while rest.len() > 0 {
            let columns = graph.block(rest.start);
            let end = { rest }.find(|&row| graph.block(row) != columns).unwrap_or(rest.end);
            let rows = Span::new(core::mem::replace(&mut rest.start, end), end);
            // Shifting by the largest group takes everyone out of their own, if anything does.
            let largest = rows.map(|row| graph.group(row).len()).max().unwrap_or(0);
            let k = rows.map(|row| graph.wants(row)).max().unwrap_or(0);
            for shift in Span::new(columns.get(largest), columns.end).take(k) {
                let shifted = Span::new(shift, columns.end).chain(columns.cycle());
                for pair in rows.zip(shifted) {
                    this.offer(graph, pair);
                    pace.advance(offer_steps(graph, pair.0))?;
                }
            }
        }
        this.complete(graph)
    }

    /// As `find`, for a graph that is known to have a solution.
    pub(crate) fn any(graph: &Graph) -> Result<Self> {
        Self::find(graph)?.map_err(lost)
    }

    /// As `any`, from random pairs. The result is not uniform, but it is far more typical.
    pub(crate) fn random(graph: &Graph, rng: &mut impl Source) -> Result<Self> {
        let (mut this, mut turns) = (Self::empty(graph)?, memory::with_capacity(graph.size())?);
        graph.rows().for_each(|row| turns.extend(graph.slots(row).map(|_| row.number())));
        shuffle(rng, &mut turns)?;
        let mut pace = graph.interrupt.pace();
        for row in turns.into_iter().map(Row::new) {
            for _ in 0..RANDOM_OFFERS {
                pace.advance(4 * offer_steps(graph, row))?;
                if this.offer(graph, (row, graph.choice(row, rng.index(graph.choices(row))?))) {
                    break;
                }
            }
        }
        this.complete(graph)?.map_err(lost)
    }

    fn complete(mut self, graph: &Graph) -> Result<Result<Self, Vec<Row>>> {
        let mut spare = self.spare(graph)?;
        while let Some(first) = graph.rows().find(|&row| !self.by_row.is_full(row)) {
            let mut phase = Phase::new(graph, &mut self, &mut spare)?;
            if !phase.augment(first)? {
                return Ok(Err(phase.queue));
            }
            let rest = Span::new(first, graph.rows().end);
            phase.serve(rest)?;
            Phase::new(graph, &mut self, &mut spare)?.race(rest)?;
        }
        Ok(Ok(self))
    }

    /// Gives these rows as many more columns as can be had.
    pub(crate) fn grow(
        &mut self,
        graph: &Graph,
        rows: impl Iterator<Item = Row> + Clone,
    ) -> Result<()> {
        let mut spare = self.spare(graph)?;
        while Phase::new(graph, self, &mut spare)?.serve(rows.clone())? {}
        Ok(())
    }

    /// The rows that compete with one that `grow` could not fill, and that row itself.
    pub(crate) fn rivals(&mut self, graph: &Graph, row: Row) -> Result<Vec<Row>> {
        let mut spare = self.spare(graph)?;
        let mut phase = Phase::new(graph, self, &mut spare)?;
        phase.augment(row)?;
        Ok(phase.queue)
    }

    /// For a largest matching: whether each member is one that the unfilled rows compete with, or for.
    pub(crate) fn crowded(&mut self, graph: &Graph) -> Result<BySide<bool>> {
        let unfilled = memory::gather(graph.rows().filter(|&row| !self.by_row.is_full(row)))?;
        let (mut spare, mut crowded) = (self.spare(graph)?, graph.filled(false)?);
        let mut phase = Phase::new(graph, self, &mut spare)?;
        phase.serve(unfilled.into_iter())?;
        graph.rows().for_each(|row| crowded[row] = phase.takers[row].is_some());
        graph.columns().for_each(|to| crowded[to] = phase.unseen.find(to) != to);
        Ok(crowded)
    }

    /// The columns with room.
    fn spare(&self, graph: &Graph) -> Result<Sets<Column>> {
        let mut spare = Sets::new(graph.columns().len())?;
        let full = graph.columns().filter(|&column| self.by_column.is_full(column));
        full.for_each(|column| spare.cross_out(column));
        Ok(spare)
    }

    /// Adds the pair if nothing is against it.
    #[inline]
    pub(crate) fn offer(&mut self, graph: &Graph, pair @ (row, column): Pair) -> bool {
        let room = !self.by_row.is_full(row) && !self.by_column.is_full(column);
        let good = room && graph.allows(row, column) && !self.has(pair);
        if good {
            self.add(pair);
        }
        good
    }

    /// This and `remove` search the shorter of the two lists.
    #[inline]
    pub(crate) fn has(&self, (row, column): Pair) -> bool {
        let (columns, rows) = (self.by_row.of(row), self.by_column.of(column));
        let is_shorter = columns.len() <= rows.len();
        if is_shorter { position(columns, column) } else { position(rows, row) }.is_some()
    }

    #[inline]
    pub(crate) fn add(&mut self, (row, column): Pair) {
        let slots = (self.by_row.used(row).end, self.by_column.used(column).end);
        self.by_row.add(row, column, slots.1);
        self.by_column.add(column, row, slots.0);
    }

    #[inline]
    pub(crate) fn remove(&mut self, (row, column): Pair) {
        let slot = if self.by_row.of(row).len() <= self.by_column.of(column).len() {
            self.by_row.slot(row, column)
        } else {
            self.by_column.slot(column, row).map(|mirror| self.by_column.mirrors[mirror])
        };
        if let Some(slot) = slot {
            let mirror = self.by_row.mirrors[slot];
            self.by_row.remove(row, slot, &mut self.by_column);
            self.by_column.remove(column, mirror, &mut self.by_row);
        }
    }

    pub(crate) fn pairs(&self) -> impl Iterator<Item = Pair> + Clone {
        self.by_row.members().flat_map(|row| self.by_row.of(row).iter().map(move |&to| (row, to)))
    }

    /// The first open column from `next` up that the row could add.
    fn candidate(
        &self,
        graph: &Graph,
        row: Row,
        open: &mut Sets<Column>,
        mut next: Column,
    ) -> Option<Column> {
        loop {
            let column = graph.neighbour(row, |y| open.find(y), next)?;
            if !self.has((row, column)) {
                return Some(column);
            }
            next = column.next();
        }
    }
}

/// An offer searches the columns that the row has, or a shorter list.
#[inline]
fn offer_steps(graph: &Graph, row: Row) -> u64 {
    8 + graph.wants(row).min(MAX_K_EACH) as u64 / 8
}

fn lost(_: Vec<Row>) -> Error {
    error!(Internal, "internal fault: a piece has lost its solutions")
}

/// Breadth-first searches, each from a *source*: a row that wants more.
struct Phase<'a> {
    graph: &'a Graph,
    matching: &'a mut Matching,
    /// The columns with room.
    spare: &'a mut Sets<Column>,
    /// The columns that no search of this phase has passed through.
    unseen: Sets<Column>,
    /// For each row reached: the row that would take a column from it, and that column. A source's
    /// entry only marks it as reached.
    takers: Table<Row, Option<Pair>>,
    /// The source from which each row was reached.
    sources: Table<Row, Row>,
    /// Whether the latest search from each source has found its way.
    is_served: Table<Row, bool>,
    /// The rows that the latest search has reached. One with many choices may be there more than once.
    queue: Vec<Row>,
    /// The last source that found no spare column itself, and how far it has looked for others.
    resumed: Option<Pair>,
    pace: Pace,
}

impl<'a> Phase<'a> {
    fn new(
        graph: &'a Graph,
        matching: &'a mut Matching,
        spare: &'a mut Sets<Column>,
    ) -> Result<Self> {
        graph.interrupt.ask()?;
        Ok(Self {
            graph,
            matching,
            spare,
            unseen: Sets::new(graph.columns().len())?,
            takers: Table::filled(None, graph.rows().len())?,
            sources: Table::filled(Row::default(), graph.rows().len())?,
            is_served: Table::filled(false, graph.rows().len())?,
            queue: memory::with_capacity(graph.rows().len())?,
            resumed: None,
            pace: graph.interrupt.pace(),
        })
    }

    /// Gives each row what this phase can find for it, and returns whether that was anything.
    fn serve(&mut self, rows: impl Iterator<Item = Row>) -> Result<bool> {
        let mut gained = false;
        for row in rows {
            // A row that wants very many would search the spare columns once for each.
            let mut next = Column::default();
            while !self.matching.by_row.is_full(row)
                && let Some(column) = self.matching.candidate(self.graph, row, self.spare, next)
            {
                self.takers[row] = Some((row, column));
                self.take(row, row, column);
                (next, gained) = (column.next(), true);
                self.pace.advance(offer_steps(self.graph, row))?;
            }
            while !self.matching.by_row.is_full(row) && self.augment(row)? {
                gained = true;
            }
        }
        Ok(gained)
    }

    /// Searches from all the unfilled rows at once. When spare columns are scarce, a search that
    /// runs alone passes through most of the graph, and leaves the others no way.
    fn race(&mut self, rows: Span<Row>) -> Result<()> {
        for row in rows {
            if !self.matching.by_row.is_full(row) {
                self.reach(row, row, (row, Column::default()))?;
            }
        }
        self.search()
    }

    /// Gives `source` one more column, if a search finds a way.
    fn augment(&mut self, source: Row) -> Result<bool> {
        self.queue.clear();
        self.is_served[source] = false;
        if self.resumed.is_some_and(|resumed| resumed.0 == source) {
            self.sources[source] = source;
            self.queue.push(source);
        } else {
            self.reach(source, source, (source, Column::default()))?;
        }
        self.search()?;
        Ok(self.is_served[source])
    }

    /// Goes on from the rows in the queue, until each of their sources is served or has no way.
    fn search(&mut self) -> Result<()> {
        let mut done = 0;
        'rows: while let Some(&row) = self.queue.get(done) {
            done += 1;
            let source = self.sources[row];
            if self.is_served[source] {
                continue;
            }
            let mut next =
                self.resumed.filter(|x| row == source && x.0 == source).unwrap_or_default().1;
            // A row that passed through its whole block would leave nothing to the phase's other searches.
            let mut turn = self.graph.scan_steps(row) / 4;
            while let Some(column) =
                self.matching.candidate(self.graph, row, &mut self.unseen, next)
            {
                if turn == 0 {
                    memory::push(&mut self.queue, row)?;
                    break;
                }
                turn -= 1;
                self.pace.advance(offer_steps(self.graph, row))?;
                self.unseen.cross_out(column);
                next = column;
                if row == source {
                    self.resumed = Some((source, next));
                }
                for slot in self.matching.by_column.used(column) {
                    let holder = self.matching.by_column.all[slot];
                    if self.takers[holder].is_none() && self.reach(source, holder, (row, column))? {
                        continue 'rows;
                    }
                }
            }
            self.pace.advance(self.graph.scan_steps(row))?;
        }
        Ok(())
    }

    /// Notes a row, and returns whether it ended the search by taking a spare column.
    fn reach(&mut self, source: Row, row: Row, taker: Pair) -> Result<bool> {
        self.pace.advance(self.graph.scan_steps(row))?;
        (self.takers[row], self.sources[row]) = (Some(taker), source);
        memory::push(&mut self.queue, row)?;
        let last = self.matching.candidate(self.graph, row, self.spare, Column::default());
        self.is_served[source] = last.inspect(|&last| self.take(source, row, last)).is_some();
        Ok(self.is_served[source])
    }

    /// Gives a row the spare column `last`, and passes columns back along the path to `source`.
    fn take(&mut self, source: Row, mut row: Row, last: Column) {
        let mut taken = last;
        while let Some((taker, given)) = self.takers[row].filter(|_| row != source) {
            self.matching.remove((row, given));
            self.matching.add((row, taken));
            (row, taken) = (taker, given);
        }
        self.matching.add((source, taken));
        if self.matching.by_column.is_full(last) {
            self.spare.cross_out(last);
        }
    }
}

//! Reducing a problem with costs to one without.
//!
//! Every row and column gets a *potential*, and a pair's *slack* is its cost, plus its row's
//! potential, less its column's. When a solution has every pair of negative slack and none of
//! positive slack, the cheapest solutions are exactly those that do the same (linear programming
//! duality). Shortest paths move the potentials, and a largest matching among the pairs without
//! slack grows the solution, in turn.

use crate::error::Result;
use crate::memory;
use crate::rules::graph::{BySide, Column, Draft, Graph, Idx, Matching, Pair, Row, Sets, Table};
use crate::rules::interrupt::Pace;
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

pub(crate) struct Cheapest<'a> {
    graph: &'a Graph,
    /// It has every pair of negative slack, and none of positive slack.
    pub(crate) matching: Matching,
    pub(crate) potentials: BySide<i64>,
}

impl<'a> Cheapest<'a> {
    /// The graph must have a solution. Its shape is left aside.
    pub(crate) fn new(graph: &'a Graph) -> Result<Self> {
        Self::paying(graph, || Ok(()))
    }

    /// Calls `pay` before each round, which takes about as long as building the graph.
    pub(crate) fn paying(graph: &'a Graph, mut pay: impl FnMut() -> Result<()>) -> Result<Self> {
        let (mut this, wants) = (Self::empty(graph)?, |_: &Self, row| graph.wants(row));
        pay()?;
        this.grow(wants)?;
        while graph.rows().any(|row| !this.matching.by_row.is_full(row)) {
            pay()?;
            this.advance(|this, row| (!this.matching.by_row.is_full(row)).then_some(0))?;
            this.grow(wants)?;
        }
        debug_assert!(this.matching.pairs().all(|pair| this.slack(pair, graph.cost(pair)) <= 0));
        Ok(this)
    }

    /// No pair is taken, and none has negative slack.
    pub(super) fn empty(graph: &'a Graph) -> Result<Self> {
        // The rows that still want a column keep equal potentials, so their pairs without a cost
        // tie, and one round can serve many of them.
        let mut potentials = graph.filled(0)?;
        potentials.rows.fill(-graph.prices().iter().copied().fold(0, i64::min));
        Ok(Self { graph, matching: Matching::empty(graph)?, potentials })
    }

    /// Takes the slack out of the shortest paths from the rows to which `start` gives a distance.
    pub(super) fn advance(&mut self, start: impl Fn(&Self, Row) -> Option<i64>) -> Result<()> {
        let distances = Paths::new(self)?.distances(|row| start(self, row))?;
        let farthest = distances.iter().flatten().copied().max().unwrap_or(0);
        for (potential, distance) in self.potentials.iter_mut().zip(distances.iter()) {
            *potential += distance.unwrap_or(farthest);
        }
        Ok(())
    }

    fn slack(&self, (row, column): Pair, cost: i64) -> i64 {
        cost + self.potentials[row] - self.potentials[column]
    }

    /// A draft whose solutions are the cheapest ones. It has no costs.
    pub(crate) fn tight(&self) -> Result<Draft> {
        let mut draft = self.graph.draft()?;
        draft.split_blocks(|row| self.potentials[row], |column| self.potentials[column])?;
        let slack = |&pair: &Pair| self.slack(pair, self.graph.cost(pair));
        self.graph.interrupt.retain(&mut draft.extras, |pair| slack(pair) == 0)?;
        let mut pace = self.graph.interrupt.pace();
        for (pair, cost) in core::mem::take(&mut draft.costs) {
            pace.advance(4)?;
            if self.slack(pair, cost) == 0 {
                memory::push(&mut draft.extras, pair)?;
            } else if self.slack(pair, 0) == 0 {
                memory::push(&mut draft.holes, pair)?;
            }
        }
        self.matching
            .pairs()
            .filter(|pair| slack(pair) < 0)
            .try_for_each(|pair| draft.fix(pair))?;
        Ok(draft)
    }

    /// Makes the matching largest among the pairs without slack, with no row past its `limit`. That
    /// is at least what the row has.
    pub(super) fn grow(&mut self, limit: impl Fn(&Self, Row) -> usize) -> Result<()> {
        let mut draft = self.tight()?;
        for (row, node) in draft.nodes.rows.entries_mut() {
            node.wants -= (self.graph.wants(row) - limit(self, row)) as u32;
        }
        let tight = draft.build()?;
        let (rows, columns) = (tight.row_names.inverse()?, tight.column_names.inverse()?);
        let mut inner = Matching::empty(&tight)?;
        let (interrupt, matching) = (&tight.interrupt, &mut self.matching);
        interrupt.for_each(matching.pairs(), |(row, to)| {
            _ = inner.offer(&tight, (rows[row], columns[to]))
        })?;
        interrupt.for_each(inner.pairs(), |pair| matching.remove(tight.name(pair)))?;
        inner.grow(&tight, tight.rows())?;
        interrupt.for_each(inner.pairs(), |pair| matching.add(tight.name(pair)))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    /// A path comes to this row, or to this column.
    Row(Row),
    Column(Column),
    /// A row's pairs without a cost come to the column at this place in the order.
    Sweep(Row, u32),
}

/// Dijkstra's search by slack, from the rows that still want a column.
///
/// A row's pairs without a cost are too many to list. It sweeps the unreached columns of its block
/// instead, from the highest potential, which has the least slack.
struct Paths<'a> {
    of: &'a Cheapest<'a>,
    /// Those that are settled.
    distances: BySide<Option<i64>>,
    /// The shortest path so far to each row and column.
    offers: BySide<i64>,
    events: BinaryHeap<Reverse<(i64, Event)>>,
    /// The columns by block, falling potential, and group. So a block's places are its numbers.
    order: Table<u32, Column>,
    places: Table<Column, u32>,
    /// For each place: the next with another potential or group.
    run_ends: Vec<u32>,
    /// The places of the columns that are not settled.
    unreached: Sets<u32>,
    pace: Pace,
}

impl<'a> Paths<'a> {
    fn new(of: &'a Cheapest<'a>) -> Result<Self> {
        let graph = of.graph;
        let key = |&column: &Column| {
            (graph.block_label(column), Reverse(of.potentials[column]), graph.group_label(column))
        };
        let mut order = Table::collect(graph.columns())?;
        graph.interrupt.sort_by(&mut order, |a, b| (key(a), a).cmp(&(key(b), b)))?;
        let mut run_ends = memory::with_capacity(order.len())?;
        for run in order.chunk_by(|a, b| key(a) == key(b)) {
            run_ends.resize(run_ends.len() + run.len(), (run_ends.len() + run.len()) as u32);
        }
        Ok(Self {
            of,
            distances: graph.filled(None)?,
            offers: graph.filled(i64::MAX)?,
            events: BinaryHeap::new(),
            places: order.inverse()?,
            unreached: Sets::new(order.len())?,
            order,
            run_ends,
            pace: graph.interrupt.pace(),
        })
    }

    fn distances(mut self, start: impl Fn(Row) -> Option<i64>) -> Result<BySide<Option<i64>>> {
        for row in self.of.graph.rows() {
            start(row).map_or(Ok(()), |distance| self.offer_row(row, distance))?;
        }
        while let Some(Reverse((distance, event))) = self.events.pop() {
            self.pace.advance(32)?;
            match event {
                Event::Row(row) if self.distances[row].is_none() => self.leave(row, distance)?,
                Event::Column(to) if self.distances[to].is_none() => self.reach(to, distance)?,
                Event::Sweep(row, place) => self.sweep(row, place, distance)?,
                Event::Row(_) | Event::Column(_) => {}
            }
        }
        Ok(self.distances)
    }

    /// Settles a row, and goes on along the pairs that the matching lacks.
    fn leave(&mut self, row: Row, distance: i64) -> Result<()> {
        let (of, graph) = (self.of, self.of.graph);
        self.distances[row] = Some(distance);
        self.pace.advance(graph.scan_steps(row) + 8 * graph.costs(row).len() as u64)?;
        let free = graph.extras(row).iter().filter(|&&to| graph.cost((row, to)) == 0);
        for (column, cost) in graph.costs(row).chain(free.map(|&to| (to, 0))) {
            let distance = distance + of.slack((row, column), cost);
            if distance < self.offers[column] && !of.matching.has((row, column)) {
                self.offers[column] = distance;
                self.book(distance, Event::Column(column))?;
            }
        }
        self.sweep(row, graph.block(row).start.number(), distance)
    }

    /// Settles a column, and goes back along the pairs that the matching has.
    fn reach(&mut self, column: Column, distance: i64) -> Result<()> {
        let of = self.of;
        self.distances[column] = Some(distance);
        self.unreached.cross_out(self.places[column]);
        of.matching.by_column.of(column).iter().try_for_each(|&row| {
            self.offer_row(row, distance - of.slack((row, column), of.graph.cost((row, column))))
        })
    }

    /// Reaches the columns that are at this distance by way of the row, and books the next.
    fn sweep(&mut self, row: Row, mut place: u32, now: i64) -> Result<()> {
        let (of, graph) = (self.of, self.of.graph);
        let start = self.distances[row].unwrap_or(now);
        // Where every choice has a cost, there is nothing to sweep.
        if graph.choices(row) == graph.costs(row).len() {
            return Ok(());
        }
        loop {
            self.pace.advance(16)?;
            place = self.unreached.find(place);
            if place >= graph.block(row).end.number() {
                return Ok(());
            }
            let pair @ (_, column) = (row, self.order[place]);
            if graph.group(row).contains(column) {
                place = self.run_ends[place as usize];
                continue;
            }
            if graph.allows(row, column) && graph.cost(pair) == 0 && !of.matching.has(pair) {
                let distance = start + of.slack(pair, 0);
                if distance > now {
                    return self.book(distance, Event::Sweep(row, place));
                }
                self.reach(column, distance)?;
            }
            place += 1;
        }
    }

    fn offer_row(&mut self, row: Row, distance: i64) -> Result<()> {
        if distance >= self.offers[row] {
            return Ok(());
        }
        self.offers[row] = distance;
        self.book(distance, Event::Row(row))
    }

    fn book(&mut self, distance: i64, event: Event) -> Result<()> {
        memory::enqueue(&mut self.events, Reverse((distance, event)))
    }
}

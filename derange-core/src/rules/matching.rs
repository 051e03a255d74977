//! Giving every row k allowed columns and every column k rows, by augmenting paths.
//!
//! The searches of one phase share their marks, so a phase costs about n plus the number of rules
//! (Pothen and Fan 1990). Only its first search sees the whole graph, and if that one fails,
//! what it reached is the obstacle.

use super::graph::Graph;
use super::lists::Sets;
use super::obstacle::Obstacle;
use crate::{Result, memory};
use alloc::vec::Vec;

/// Up to k partners for each element.
pub(super) struct Partners {
    k: usize,
    counts: Vec<u32>,
    pub(super) all: Vec<u32>,
}

impl Partners {
    fn new(n: usize, k: usize) -> Result<Self> {
        Ok(Self { k, counts: memory::filled(0, n)?, all: memory::filled(0, n * k)? })
    }

    pub(super) fn of(&self, element: u32) -> &[u32] {
        &self.all[element as usize * self.k..][..self.counts[element as usize] as usize]
    }

    fn is_full(&self, element: u32) -> bool {
        self.of(element).len() == self.k
    }

    fn add(&mut self, element: u32, partner: u32) {
        let count = &mut self.counts[element as usize];
        self.all[element as usize * self.k + *count as usize] = partner;
        *count += 1;
    }

    fn remove(&mut self, element: u32, partner: u32) {
        if let Some(place) = self.of(element).iter().position(|&other| other == partner) {
            let (first, count) = (element as usize * self.k, &mut self.counts[element as usize]);
            *count -= 1;
            self.all.swap(first + place, first + *count as usize);
        }
    }
}

pub(super) struct Matching {
    pub(super) columns: Partners,
    pub(super) rows: Partners,
}

impl Matching {
    pub(super) fn find(graph: &Graph, k: usize) -> Result<Result<Self, Obstacle>> {
        let n = graph.len() as u32;
        let mut this =
            Self { columns: Partners::new(graph.len(), k)?, rows: Partners::new(graph.len(), k)? };
        // Shifting by the largest group takes everyone out of their own, if anything does.
        let largest = (0..n).map(|element| graph.group(element).len() as u32).max().unwrap_or(0);
        for shift in (largest..n).take(k) {
            for (row, column) in (0..n).zip((shift..n).chain(0..shift)) {
                if graph.allows(row, column) {
                    this.add(row, column);
                }
            }
        }
        let mut spare = Sets::new(graph.len())?;
        (0..n)
            .filter(|&column| this.rows.is_full(column))
            .for_each(|column| spare.cross_out(column));

        while let Some(first) = (0..n).find(|&row| !this.columns.is_full(row)) {
            let mut phase = Phase::new(graph, &mut this, &mut spare)?;
            if !phase.augment(first) {
                let reached = (0..n).filter(|&column| phase.unseen.find(column) != column);
                return Obstacle::new(graph, phase.queue.iter().copied(), reached).map(Err);
            }
            for row in first..n {
                while !phase.matching.columns.is_full(row) && phase.augment(row) {}
            }
        }
        Ok(Ok(this))
    }

    pub(super) fn has(&self, row: u32, column: u32) -> bool {
        self.columns.of(row).contains(&column)
    }

    pub(super) fn add(&mut self, row: u32, column: u32) {
        self.columns.add(row, column);
        self.rows.add(column, row);
    }

    pub(super) fn remove(&mut self, row: u32, column: u32) {
        self.columns.remove(row, column);
        self.rows.remove(column, row);
    }

    /// The first open column from `next` up that the row could add.
    fn candidate(&self, graph: &Graph, row: u32, open: &mut Sets, mut next: u32) -> Option<u32> {
        loop {
            let column = graph.neighbour(&graph.barred, row, open, next)?;
            if !self.has(row, column) {
                return Some(column);
            }
            next = column + 1;
        }
    }
}

struct Phase<'a> {
    graph: &'a Graph,
    matching: &'a mut Matching,
    /// The columns with room.
    spare: &'a mut Sets,
    unseen: Sets,
    /// For each row reached: a column that it would give up, and the row that would take it.
    steps: Vec<Option<(u32, u32)>>,
    queue: Vec<u32>,
}

impl<'a> Phase<'a> {
    fn new(graph: &'a Graph, matching: &'a mut Matching, spare: &'a mut Sets) -> Result<Self> {
        let n = graph.len();
        Ok(Self {
            graph,
            matching,
            spare,
            unseen: Sets::new(n)?,
            steps: memory::filled(None, n)?,
            queue: memory::with_capacity(n)?,
        })
    }

    /// Gives `source` one more column, if a breadth-first search finds a way.
    fn augment(&mut self, source: u32) -> bool {
        self.queue.clear();
        if self.reach(source, source, (source, source)) {
            return true;
        }
        let mut done = 0;
        while let Some(&row) = self.queue.get(done) {
            let mut next = 0;
            while let Some(column) =
                self.matching.candidate(self.graph, row, &mut self.unseen, next)
            {
                self.unseen.cross_out(column);
                next = column;
                for place in 0..self.matching.rows.of(column).len() {
                    let holder = self.matching.rows.of(column)[place];
                    if self.steps[holder as usize].is_none()
                        && self.reach(source, holder, (column, row))
                    {
                        return true;
                    }
                }
            }
            done += 1;
        }
        false
    }

    /// Notes a row. If it can take a spare column, passes columns back along the path.
    fn reach(&mut self, source: u32, mut row: u32, step: (u32, u32)) -> bool {
        self.steps[row as usize] = Some(step);
        self.queue.push(row);
        let Some(last) = self.matching.candidate(self.graph, row, self.spare, 0) else {
            return false;
        };
        let mut taken = last;
        while let Some((given, before)) = self.steps[row as usize].filter(|_| row != source) {
            self.matching.remove(row, given);
            self.matching.add(row, taken);
            (row, taken) = (before, given);
        }
        self.matching.add(source, taken);
        if self.matching.rows.is_full(last) {
            self.spare.cross_out(last);
        }
        true
    }
}

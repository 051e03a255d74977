//! Counting over subsets, for at most 20 elements, so that every count fits 64 bits.
//!
//! A permutation is built a cycle at a time, each from the highest element left: its *anchor*.
//! That sees where cycles close, and so serves every shape.

use crate::error::Result;
use crate::memory;
use crate::random::Source;
use crate::rules::graph::{Column, Graph, Row, Solution};
use crate::rules::stated::Shape;
use alloc::vec::Vec;

type Set = u32;

#[derive(Debug)]
pub(crate) struct Subsets {
    /// Bit i of a set stands for the row and the column at place i of these lists.
    rows: Vec<Row>,
    columns: Vec<Column>,
    /// The columns that each row may take.
    allowed: Vec<Set>,
    no_mutual_pairs: bool,
    /// The ways to cover each set with cycles.
    covers: Vec<u64>,
    /// For each set, and each x in it but the anchor: the ways to cover it, given that a path
    /// from the anchor has just come to x. A set's entries begin at its entry in `starts`.
    paths: Vec<u64>,
    starts: Vec<u32>,
}

fn members(mut set: Set) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let member = (set != 0).then_some(set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        member
    })
}

/// The anchor of a set that is not empty, and the rest.
fn split(set: Set) -> (usize, Set) {
    (set.ilog2() as usize, set ^ 1 << set.ilog2())
}

impl Subsets {
    /// Up to this many elements, counting over subsets settles any rules.
    pub(crate) const MOST: usize = 20;

    /// The entries of `paths`.
    fn entries(n: usize) -> usize {
        n << (n - 1)
    }

    pub(crate) fn bytes(n: usize) -> usize {
        8 * Self::entries(n) + (12 << n)
    }

    pub(crate) fn new(graph: &Graph, shape: Shape) -> Result<Self> {
        let rows = memory::collect(graph.rows())?;
        let columns = memory::collect(graph.rows().map(|row| graph.twin(row)))?;
        let n = rows.len();
        let open_to = |&row: &Row| {
            columns
                .iter()
                .rev()
                .fold(0, |set, &column| 2 * set + Set::from(graph.allows(row, column)))
        };
        let mut this = Self {
            allowed: memory::collect(rows.iter().map(open_to))?,
            no_mutual_pairs: shape == Shape::NoMutualPairs,
            covers: memory::filled(0, 1 << n)?,
            paths: memory::with_capacity(Self::entries(n))?,
            starts: memory::filled(0, 1 << n)?,
            rows,
            columns,
        };
        this.covers[0] = 1;
        let mut pace = graph.interrupt.pace();
        // One cycle has one anchor. The sets without it keep no cover, so it cannot close early.
        for set in if shape == Shape::SingleCycle { 1 << (n - 1) } else { 1 }..1 << n {
            pace.advance((n * n / 4) as u64)?;
            this.starts[set as usize] = this.paths.len() as u32;
            for x in members(split(set).1) {
                let onward: u64 = this.steps(set ^ 1 << x, x).map(|step| step.1).sum();
                this.paths.push(this.closing(set, x) + onward);
            }
            this.covers[set as usize] = this.closing(set, split(set).0)
                + this.first_steps(set).map(|step| step.1).sum::<u64>();
        }
        Ok(this)
    }

    pub(crate) fn total(&self) -> u64 {
        self.covers[self.covers.len() - 1]
    }

    /// The ways in which x goes to the anchor. It may be the anchor itself.
    #[inline]
    fn closing(&self, set: Set, x: usize) -> u64 {
        let (anchor, rest) = split(set);
        u64::from(self.allowed[x] >> anchor & 1) * self.covers[(rest & !(1 << x)) as usize]
    }

    /// Each y in the set but the anchor, with the ways in which x goes to it.
    #[inline]
    fn steps(&self, set: Set, x: usize) -> impl Iterator<Item = (usize, u64)> {
        let (allowed, paths) = (self.allowed[x], &self.paths[self.starts[set as usize] as usize..]);
        members(split(set).1)
            .zip(paths)
            .map(move |(y, ways)| (y, u64::from(allowed >> y & 1) * ways))
    }

    #[inline]
    fn first_steps(&self, set: Set) -> impl Iterator<Item = (usize, u64)> {
        self.steps(set, split(set).0).map(move |(y, ways)| {
            (y, if self.no_mutual_pairs && ways > 0 { ways - self.closing(set, y) } else { ways })
        })
    }

    /// Unranks a uniform rank. At each element, going on comes before closing the cycle.
    pub(super) fn draw(&self, rng: &mut impl Source, out: &mut Solution) -> Result<()> {
        let (mut rank, mut set) = (rng.below(self.total())?, self.covers.len() as Set - 1);
        let mut pick = |steps: &mut dyn Iterator<Item = (usize, u64)>| {
            for (y, ways) in steps {
                let Some(rest) = rank.checked_sub(ways) else { return Some(y) };
                rank = rest;
            }
            None
        };
        while set != 0 {
            let anchor = split(set).0;
            let (mut x, mut next) = (anchor, pick(&mut self.first_steps(set)));
            while let Some(y) = next {
                out[self.rows[x]] = self.columns[y];
                (x, set) = (y, set ^ 1 << y);
                next = pick(&mut self.steps(set, x));
            }
            out[self.rows[x]] = self.columns[anchor];
            set ^= 1 << anchor;
        }
        Ok(())
    }
}

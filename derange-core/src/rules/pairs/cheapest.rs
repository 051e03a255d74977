//! The cheapest pairings of a graph with costs.
//!
//! The pairs without a cost are too many to list. So `weighted` solves a short list of links, its
//! duals show which others would help, and those are added until there are none. An odd number get
//! an imaginary extra element; `trios` has what follows from that.

use super::weighted::{Link, Proof, Weighted};
use crate::error::Result;
use crate::kernel::Generator;
use crate::memory;
use crate::random::Draw;
use crate::rules::graph::{BySide, Column, Graph, Idx, Row, Solution, Span, Table};
use alloc::vec::Vec;
use core::cmp::Reverse;

/// Each element starts with this many random links, so that the list can do without any trio.
const RANDOM_LINKS: usize = 2;

/// A vertex has its element's column as its number, and the imaginary one comes last.
pub(crate) struct Pairings<'a> {
    pub(super) graph: &'a Graph,
    /// Every two who may pair, and have a cost or are an extra; and some of the others.
    pub(super) links: Vec<Link>,
    /// Some of those, which are likely to be pairs.
    favoured: Vec<Link>,
    /// They leave no two who may pair a negative slack.
    duals: Vec<i64>,
    /// The cheapest solution so far.
    pub(super) best: Solution,
    /// A generator of its own makes the result depend on the rules alone.
    rng: Generator,
}

impl<'a> Pairings<'a> {
    /// `known` has the shape. `relaxed` is a cheapest solution without it, with its potentials;
    /// for that, each direction of a pair bears the cost of both. An even number's graph has such
    /// costs already, and its links count them twice.
    pub(crate) fn new(
        graph: &'a Graph,
        known: Solution,
        relaxed: &Solution,
        potentials: &BySide<i64>,
    ) -> Result<Self> {
        let times = 2 - graph.size() as i64 % 2;
        let dual =
            |element: Column| times * (potentials[element] - potentials[graph.twin(element)]);
        let (duals, rng) = (memory::collect(graph.columns().map(dual))?, Generator::new(0, 0));
        let mut this =
            Self { graph, links: Vec::new(), favoured: Vec::new(), duals, best: known, rng };
        let mut pace = graph.interrupt.pace();
        for row in graph.rows() {
            let (own, first) = (graph.twin(row), [relaxed[row], this.best[row]]);
            let listed =
                graph.costs(row).map(|entry| entry.0).chain(graph.extras(row).iter().copied());
            for other in listed.chain(first) {
                pace.advance(32).and_then(|()| this.add(own, other))?;
            }
            for _ in 0..RANDOM_LINKS {
                let rank = this.rng.index(graph.choices(row))?;
                this.add(own, graph.choice(row, rank))?;
            }
        }
        let mut seen = Table::<Column, _>::filled(false, graph.size())?;
        for mut own in graph.columns() {
            while !core::mem::replace(&mut seen[own], true) {
                let link = this.link(own, relaxed[graph.twin(own)]);
                pace.advance(32).and_then(|()| memory::extend(&mut this.favoured, link))?;
                own = relaxed[graph.twin(own)];
            }
        }
        graph.interrupt.sort(&mut this.links)?;
        this.links.dedup();
        Ok(this)
    }

    /// The link of two who may pair.
    pub(super) fn link(&self, a: Column, b: Column) -> Option<Link> {
        let (graph, pair) = (self.graph, (self.graph.twin(a), b));
        let cost = || 2 * (graph.cost(pair) + graph.cost(graph.reverse(pair)));
        (graph.goes(a, b) && graph.goes(b, a))
            .then(|| ([a.min(b), a.max(b)].map(Idx::number), cost()))
    }

    fn add(&mut self, a: Column, b: Column) -> Result<()> {
        let link = self.link(a, b);
        memory::extend(&mut self.links, link)
    }

    /// A cheapest solution, if their number is even. Otherwise, the cheapest that was found.
    pub(crate) fn cheapest(mut self) -> Result<Solution> {
        if self.graph.size().is_multiple_of(2) {
            self.try_without(&[])?;
            return Ok(self.best);
        }
        let Some(proof) = self.solve_with_one_more()? else { return Ok(self.best) };
        for (bound, trio) in self.promising_trios(&proof)? {
            if bound < 2 * self.graph.total_cost(&self.best) {
                self.try_without(&trio)?;
            }
        }
        Ok(self.best)
    }

    /// For an odd number: pairs them and an imaginary element, whose mate is left single.
    pub(super) fn solve_with_one_more(&mut self) -> Result<Option<Proof>> {
        let n = self.graph.size() as u32;
        memory::extend(&mut self.links, (0..n).map(|vertex| ([vertex, n], 0)))?;
        // Its links start with much slack, so that few searches have to scan them all.
        let slack = 2 * self.links.iter().map(|link| link.1.abs()).max().unwrap_or(0);
        let dual = -self.duals.iter().copied().max().unwrap_or(0) - slack;
        memory::push(&mut self.duals, dual)?;
        let Some(proof) = self.solve(&[])? else { return Ok(None) };
        self.duals.copy_from_slice(&proof.lower);
        let is_pair = |link: &Link| proof.mates[link.0[0] as usize] == link.0[1];
        self.favoured = memory::gather(self.links.iter().copied().filter(is_pair))?;
        Ok(Some(proof))
    }

    /// Pairs everyone but a trio, or none, and keeps that solution if it is cheaper. Returns its cost.
    pub(super) fn try_without(&mut self, trio: &[Column]) -> Result<Option<(i64, Proof)>> {
        let (graph, imaginary) = (self.graph, self.graph.size()..self.duals.len());
        let aside = memory::gather(trio.iter().map(|x| x.at()).chain(imaginary).map(|x| x as u32))?;
        let Some(proof) = self.solve(&aside)? else { return Ok(None) };
        let mate = |row: Row| Column::new(proof.mates[graph.twin(row).at()]);
        let mut solution = Table::collect(graph.rows().map(mate))?;
        graph.write_cycle(trio, &mut solution);
        let cost = graph.total_cost(&solution);
        if cost < graph.total_cost(&self.best) {
            self.best = solution;
        }
        Ok(Some((cost, proof)))
    }

    /// Solves, and adds links, until the duals hold for everyone but those `aside`.
    pub(super) fn solve(&mut self, aside: &[u32]) -> Result<Option<Proof>> {
        loop {
            let weighted = Weighted::new(
                &self.links,
                &self.favoured,
                &self.duals,
                aside,
                &self.graph.interrupt,
            )?;
            let Some(proof) = weighted.solve()? else { return Ok(None) };
            let (order, known) = (Order::new(self.graph, &proof, |_| 0)?, self.links.len());
            let is_open = |element: &Column| !aside.contains(&element.number());
            for own in self.graph.columns().filter(is_open) {
                // The highest dual often helps most, but everyone would choose the same.
                let places = order.above(own);
                let random = places.get(self.rng.index(places.len().max(1))?);
                for places in [places, Span::new(random, places.end)] {
                    let helps = |link: Link| slack(&proof, link) < 0;
                    let found = order.find(own, places, |other| {
                        Ok(self.link(own, other).filter(|&link| is_open(&other) && helps(link)))
                    })?;
                    let Some(link) = found else { break };
                    memory::push(&mut self.links, link)?;
                }
            }
            if self.links.len() == known {
                return Ok(Some(proof));
            }
        }
    }
}

pub(super) fn slack(proof: &Proof, (ends, cost): Link) -> i64 {
    cost - proof.duals[ends[0] as usize] - proof.duals[ends[1] as usize] + proof.shared(ends)
}

/// The elements by block, falling dual, and group. So a block's places are its numbers.
pub(super) struct Order<'a> {
    graph: &'a Graph,
    elements: Table<Column, (u32, Reverse<i64>, u32, Column)>,
    /// For each element: the end of `above`.
    ends: Table<Column, Column>,
}

impl<'a> Order<'a> {
    /// It serves to find the links of no cost whose slack is below an element's `least`, and whose duals add up
    /// to more than 0. Two elements share at least what one of them shares with the centre, so each
    /// such link is found from one of its ends.
    pub(super) fn new(
        graph: &'a Graph,
        proof: &Proof,
        least: impl Fn(Column) -> i64,
    ) -> Result<Self> {
        let dual = |element: Column| proof.duals[element.at()];
        let key = |x: Column| (graph.block_label(x), Reverse(dual(x)), graph.group_label(x), x);
        let mut elements = Table::collect(graph.columns().map(key))?;
        graph.interrupt.sort(&mut elements)?;
        let end = |own: Column| {
            let block = graph.block(graph.twin(own));
            let bound = (proof.shared([own.number(), proof.centre]) - least(own)).max(0);
            block.get(elements[block].partition_point(|other| other.1.0 + dual(own) > bound))
        };
        Ok(Self { graph, ends: Table::collect(graph.columns().map(end))?, elements })
    }

    /// The places in an element's block whose duals are high enough for such a link.
    pub(super) fn above(&self, own: Column) -> Span<Column> {
        Span::new(self.graph.block(self.graph.twin(own)).start, self.ends[own])
    }

    /// The first result for those at these places, who are outside the element's group.
    pub(super) fn find<T>(
        &self,
        own: Column,
        places: Span<Column>,
        mut visit: impl FnMut(Column) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let group = self.graph.group_label(self.graph.twin(own));
        let (mut rest, mut pace) = (&self.elements[places], self.graph.interrupt.pace());
        while let Some(&(_, dual, label, other)) = rest.first() {
            pace.advance(64)?;
            if label == group {
                rest = &rest[rest.partition_point(|x| (x.1, x.2) == (dual, label))..];
            } else if let found @ Some(_) = visit(other)? {
                return Ok(found);
            } else {
                rest = &rest[1..];
            }
        }
        Ok(None)
    }
}

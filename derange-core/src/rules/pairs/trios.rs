//! The trios of an odd number in pairs with costs.
//!
//! The duals of a pairing that leaves one element single give a bound on the cost of any solution
//! with a given trio. The others are paired only for the trios whose bounds are low.

use super::cheapest::{Pairings, slack};
use super::weighted::{Link, Proof};
use crate::error::Result;
use crate::memory;
use crate::rules::graph::{Column, Draft, Graph, Idx, Member, Row};
use alloc::vec::Vec;

/// Promising trios are made from this many links of each element: those with the least slack.
const NEAREST: usize = 6;
/// The others are paired for as many of those as take this many links in all, but within these bounds.
const TRIED_LINKS: usize = 200_000;
const TRIOS: (usize, usize) = (8, 200);
/// Every trio is bounded for up to this many elements.
const MOST_FOR_ALL: usize = 151;
/// The search for every cheapest trio gives up if it would take more links than this in all.
const MOST_LINKS: usize = 1_000_000;

/// A trio, after a bound on twice the cost of any solution that has it.
type Bounded = (i64, [Column; 3]);

/// Gives the bound of a trio, if its steps are allowed.
fn bounding<'a>(
    graph: &'a Graph,
    proof: &'a Proof,
) -> impl Fn([Column; 3]) -> Option<Bounded> + 'a {
    // The pairs that stay cost at least their duals, less those of the blossoms that stay full.
    let (n, mate) = (graph.size(), |element: Column| Column::new(proof.mates[element.at()]));
    let paired = graph.columns().filter(|&own| mate(own).at() < n);
    let base = 2 * paired.map(|own| graph.cost((graph.twin(own), mate(own)))).sum::<i64>();
    move |trio| {
        let steps = [0, 1, 2].map(|at| (trio[at], trio[(at + 1) % 3]));
        steps.iter().all(|&(from, to)| graph.goes(from, to)).then(|| {
            let net = |(from, to)| 2 * graph.cost((graph.twin(from), to)) - proof.duals[to.at()];
            let broken = steps.map(|(a, b)| proof.shared([a.number(), b.number()]));
            let bound = base - proof.duals[n] + steps.into_iter().map(net).sum::<i64>();
            (bound + broken.into_iter().fold(0, i64::max), trio)
        })
    }
}

impl Pairings<'_> {
    /// A few trios with low bounds, from the lowest.
    pub(super) fn promising_trios(&self, proof: &Proof) -> Result<Vec<Bounded>> {
        // Rank each element's links by slack.
        let (graph, n) = (self.graph, self.graph.size());
        let real = self.links.iter().filter(|link| (link.0[1] as usize) < n);
        let both =
            |&link @ ([a, b], _): &Link| [(a, b), (b, a)].map(|x| (x.0, slack(proof, link), x.1));
        let mut near = memory::gather(real.flat_map(both))?;
        graph.interrupt.sort(&mut near)?;

        let most = (TRIED_LINKS / self.links.len()).clamp(TRIOS.0, TRIOS.1);
        let (mut best, bounded) = (memory::with_capacity(most + 1)?, bounding(graph, proof));
        let mut offer = |mut trio: [Column; 3]| {
            let first = (0..3).min_by_key(|&at| trio[at]).unwrap_or(0);
            trio.rotate_left(first);
            if let Some(entry) = bounded(trio)
                && let Err(place) = best.binary_search(&entry)
            {
                best.insert(place, entry);
                best.truncate(most);
            }
        };
        let (single, mut pace) = (Column::new(proof.mates[n]), graph.interrupt.pace());
        for links in near.chunk_by(|a, b| a.0 == b.0) {
            pace.advance(64 * (NEAREST * NEAREST) as u64)?;
            let (own, others) = (Column::new(links[0].0), links.iter().take(NEAREST));
            let others = others.map(|link| Column::new(link.2));
            others.clone().for_each(|a| others.clone().for_each(|b| offer([own, a, b])));
            if own != single {
                offer([single, own, Column::new(proof.mates[own.at()])]);
            }
        }
        Ok(best)
    }

    /// A draft with the same costs and every cheapest solution, and with few pairs besides theirs. It
    /// returns nothing if too many trios might be cheapest.
    pub(crate) fn tight_with_trios(mut self) -> Result<Option<Draft>> {
        let graph = self.graph;
        if graph.size() > MOST_FOR_ALL {
            return Ok(None);
        }
        let Some(proof) = self.solve_with_one_more()? else { return Ok(None) };
        let Some(trios) = self.possible_trios(&proof)? else { return Ok(None) };

        let mut draft = graph.draft()?;
        draft.nodes.rows.iter_mut().for_each(|node| node.block = Row::UNSHARED);
        draft.nodes.columns.iter_mut().for_each(|node| node.block = Column::UNSHARED);
        draft.extras.clear();
        let mut least = graph.total_cost(&self.best);
        for (bound, trio) in trios {
            let found = if bound <= 2 * least { self.try_without(&trio)? } else { None };
            let Some((cost, proof)) = found.filter(|found| found.0 <= least) else { continue };
            if cost < least {
                draft.extras.clear();
                least = cost;
            }
            let steps = [0, 1, 2].map(|at| (graph.twin(trio[at]), trio[(at + 1) % 3]));
            memory::extend(&mut draft.extras, steps)?;
            let others = graph.columns().filter(|element| !trio.contains(element));
            let pairs = others.clone().flat_map(|a| others.clone().map(move |b| (a, b)));
            let is_tight =
                |&(a, b): &_| self.link(a, b).is_some_and(|link| slack(&proof, link) == 0);
            memory::extend(
                &mut draft.extras,
                pairs.filter(is_tight).map(|(a, b)| (graph.twin(a), b)),
            )?;
        }
        Ok(Some(draft))
    }

    /// Every trio that a cheapest solution might have, unless they are too many.
    fn possible_trios(&mut self, proof: &Proof) -> Result<Option<Vec<Bounded>>> {
        let graph = self.graph;
        for (bound, trio) in self.promising_trios(proof)?.into_iter().take(TRIOS.0) {
            if bound < 2 * graph.total_cost(&self.best) {
                self.try_without(&trio)?;
            }
        }
        let (highest, bounded) = (2 * graph.total_cost(&self.best), bounding(graph, proof));
        let (most, mut trios) = (MOST_LINKS / graph.size().pow(2), Vec::new());
        for a in graph.columns() {
            graph.interrupt.ask()?;
            let later = move |from| graph.neighbours(graph.twin(from)).filter(move |&to| to > a);
            let all = later(a).flat_map(|b| later(b).map(move |c| [a, b, c]));
            memory::extend(&mut trios, all.filter_map(&bounded).filter(|trio| trio.0 <= highest))?;
            if trios.len() > most {
                return Ok(None);
            }
        }
        Ok(Some(trios))
    }
}

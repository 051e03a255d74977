//! For an even number in pairs: a graph with the same cheapest pairings, and few pairs besides theirs.
//!
//! Taking its ends' duals from each pair's cost changes no pairing's rank. It leaves a cost only on the
//! pairs inside a blossom, and only those have to be listed. One large blossom would have too many, so
//! half of its dual is given back to each of its elements. The pairs that *cross* into it then bear
//! the cost instead.

use super::cheapest::{Order, Pairings, slack};
use super::weighted::Proof;
use crate::error::Result;
use crate::memory;
use crate::rules::graph::{Column, Draft, Graph, Idx};

/// The most pairs without a cost that a tight graph may list, and the next for each element. With
/// more, it is slower to work on than the graph that it came from.
const MOST_LISTED: usize = 50_000;
const LISTED_FOR_ELEMENT: usize = 2;

/// The duals of the blossoms that hold both an element and the centre.
fn level(proof: &Proof, element: Column) -> i64 {
    proof.shared([element.number(), proof.centre])
}

/// The level of the large blossom, unless listing the pairs that cross into it would be no gain.
fn large_level(graph: &Graph, proof: &Proof) -> Result<Option<i64>> {
    // Every two of these that have one level may be a pair without slack.
    let dual = |element: Column| proof.duals[element.at()];
    let halves = graph.columns().filter(|&own| dual(own) > 0 && 2 * dual(own) == level(proof, own));
    let mut halves = memory::gather(halves.map(dual))?;
    graph.interrupt.sort(&mut halves)?;
    let Some(most) = halves.chunk_by(i64::eq).max_by_key(|equal| equal.len()) else {
        return Ok(None);
    };
    let crossing = graph.columns().filter(|&own| dual(own) == -most[0] && level(proof, own) == 0);
    Ok((most.len() > 2 * crossing.count()).then_some(2 * most[0]))
}

impl Pairings<'_> {
    /// Returns nothing if the pairs to list are too many.
    pub(crate) fn tight(mut self) -> Result<Option<Draft>> {
        let (graph, Some(proof)) = (self.graph, self.solve(&[])?) else { return Ok(None) };
        let large = large_level(graph, &proof)?;
        if !self.list_tight_links(&proof, large)? {
            return Ok(None);
        }
        let given_back =
            |own: Column| large.filter(|&large| level(&proof, own) >= large).unwrap_or(0) / 2;
        let dual = |own: Column| proof.duals[own.at()] - given_back(own);

        // Two who are not listed stay in one block if their duals cancel, and they do not cross.
        let key = |own: Column, sign: i64| 2 * sign * dual(own) + i64::from(given_back(own) > 0);
        let mut draft = graph.draft()?;
        draft.split_blocks(|row| key(graph.twin(row), 1), |column| key(column, -1))?;
        (draft.extras, draft.costs) = Default::default();
        let mut pace = graph.interrupt.pace();
        for link @ (ends, cost) in self.links {
            pace.advance(32)?;
            let [a, b] = ends.map(Column::new);
            let pairs = [(graph.twin(a), b), (graph.twin(b), a)];
            if slack(&proof, link) == 0 {
                memory::extend(&mut draft.extras, pairs)?;
                memory::extend(&mut draft.costs, pairs.map(|x| (x, cost - dual(a) - dual(b))))?;
            } else if key(a, 1) == key(b, -1) {
                memory::extend(&mut draft.holes, pairs)?;
            }
        }
        Ok(Some(draft))
    }

    /// Adds the links without cost or slack that no block will hold. Returns false if they are too many.
    fn list_tight_links(&mut self, proof: &Proof, large: Option<i64>) -> Result<bool> {
        let graph = self.graph;
        let most = self.links.len() + MOST_LISTED + LISTED_FOR_ELEMENT * graph.size();
        let order = Order::new(graph, proof, |own| i64::from(Some(level(proof, own)) != large))?;
        let is_inside = |&own: &Column| large.is_some_and(|large| level(proof, own) >= large);
        let outside = graph.columns().filter(|own| !is_inside(own));
        let mut outside = memory::gather(outside.map(|own| (proof.duals[own.at()], own)))?;
        graph.interrupt.sort(&mut outside)?;
        let mut pace = graph.interrupt.pace();
        for own in graph.columns() {
            let mut offer = |other: Column| {
                let link =
                    self.link(own, other).filter(|&link| link.1 == 0 && slack(proof, link) == 0);
                memory::extend(&mut self.links, link)?;
                pace.advance(32).map(|()| (self.links.len() > most).then_some(()))
            };
            if order.find(own, order.above(own), &mut offer)?.is_some() {
                return Ok(false);
            }
            let wanted = -proof.duals[own.at()];
            let cancelling = outside[outside.partition_point(|other| other.0 < wanted)..].iter();
            for &(_, other) in cancelling.take_while(|other| is_inside(&own) && other.0 == wanted) {
                if offer(other)?.is_some() {
                    return Ok(false);
                }
            }
        }
        graph.interrupt.sort(&mut self.links)?;
        self.links.dedup();
        Ok(true)
    }
}

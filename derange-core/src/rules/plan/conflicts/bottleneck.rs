//! A quick proof that there is no single cycle: a few elements whose removal leaves more separate
//! sets than there are of those elements (Chvátal 1973).

use crate::error::Result;
use crate::memory;
use crate::rules::budget::{Budget, unless_given_up};
use crate::rules::graph::{Column, Graph, Row, Sets};
use alloc::vec::Vec;

/// The most elements that are removed.
const MOST_REMOVED: usize = 4;

/// Returns the smallest of the sets, and the elements that were removed, if it finds such within
/// the steps. Solutions must be permutations.
pub(crate) fn find(graph: &Graph, steps: u64) -> Result<Option<(Vec<Column>, Vec<Column>)>> {
    let (mut budget, mut removed) = (Budget::new(steps, &graph.interrupt), Vec::new());
    for most in 1..=MOST_REMOVED {
        match unless_given_up(search(graph, &mut removed, most, &mut budget))? {
            Some(None) => {}
            found => return Ok(found.flatten().map(|smallest| (smallest, removed))),
        }
    }
    Ok(None)
}

/// Removes up to `more` further elements. They stay in `removed` if that is a proof.
fn search(
    graph: &Graph,
    removed: &mut Vec<Column>,
    more: usize,
    budget: &mut Budget,
) -> Result<Option<Vec<Column>>> {
    let forest = Forest::new(graph, removed, budget)?;
    if forest.trees > removed.len().max(1) {
        return Ok(Some(forest.smallest));
    }
    // Removing a leaf separates nothing. Dense rules have few other elements.
    for hub in forest.hubs.into_iter().filter(|_| more > 0) {
        memory::push(removed, hub)?;
        if let found @ Some(_) = search(graph, removed, more - 1, budget)? {
            return Ok(found);
        }
        removed.pop();
    }
    Ok(None)
}

/// Breadth-first trees over the pairs, in either direction.
#[derive(Default)]
struct Forest {
    trees: usize,
    smallest: Vec<Column>,
    /// The elements that have children.
    hubs: Vec<Column>,
}

impl Forest {
    fn new(graph: &Graph, removed: &[Column], budget: &mut Budget) -> Result<Self> {
        // Both have the elements that are neither reached nor removed.
        let mut unseen = (Sets::<Row>::new(graph.size())?, Sets::<Column>::new(graph.size())?);
        let cross_out = |unseen: &mut (Sets<Row>, Sets<Column>), element: Column| {
            unseen.0.cross_out(graph.twin(element));
            unseen.1.cross_out(element);
        };
        removed.iter().for_each(|&element| cross_out(&mut unseen, element));
        let mut this = Self::default();
        for root in graph.columns() {
            if unseen.1.find(root) != root {
                continue;
            }
            cross_out(&mut unseen, root);
            let (mut tree, mut done) = (memory::filled(root, 1)?, 0);
            while let Some(&element) = tree.get(done) {
                let (row, before) = (graph.twin(element), tree.len());
                budget.spend(graph.scan_steps(row) + graph.scan_steps(element))?;
                let (mut from, mut to) = Default::default();
                while let Some(next) = graph.neighbour(row, |y| unseen.1.find(y), to) {
                    cross_out(&mut unseen, next);
                    memory::push(&mut tree, next)?;
                    to = next;
                }
                while let Some(next) = graph.neighbour(element, |y| unseen.0.find(y), from) {
                    cross_out(&mut unseen, graph.twin(next));
                    memory::push(&mut tree, graph.twin(next))?;
                    from = next;
                }
                memory::extend(&mut this.hubs, (tree.len() > before).then_some(element))?;
                done += 1;
            }
            if this.trees == 0 || tree.len() < this.smallest.len() {
                this.smallest = tree;
            }
            this.trees += 1;
        }
        Ok(this)
    }
}

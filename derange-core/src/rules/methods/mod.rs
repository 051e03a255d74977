//! The exact methods. Each fills in the columns of some rows, uniformly.

mod bounded;
mod counted;
mod pool;
mod running;
mod scaling;

pub(crate) use bounded::Bounded;
#[cfg(test)]
pub(crate) use bounded::factor;
pub(crate) use counted::Counted;

use super::Shape;
use super::budget::{Budget, Try};
use super::graph::Graph;
use super::parts::Part;
use crate::{Result, Source, memory};
use alloc::vec::Vec;

#[derive(Debug)]
pub(crate) enum Method {
    /// Shuffles the columns, and starts again at the first forbidden pair.
    Shuffled(Part),
    /// The same for a random cycle through these elements.
    Cyclic(Vec<u32>),
    Bounded(Bounded),
    Counted(Counted),
    /// Draws the parts of an island until it has the shape.
    Filtered {
        elements: Vec<u32>,
        methods: Vec<Method>,
        shape: Shape,
    },
}

impl Method {
    pub(super) fn draw(
        &self,
        graph: &Graph,
        rng: &mut impl Source,
        budget: &mut Budget,
        columns: &mut [u32],
    ) -> Result<()> {
        match self {
            Self::Shuffled(part) => {
                let order = arrange(rng, budget, &part.columns, 0, |order, i| {
                    graph.allows(part.rows[i], order[i])
                })?;
                part.rows
                    .iter()
                    .zip(order)
                    .for_each(|(&row, column)| columns[row as usize] = column);
            }
            Self::Cyclic(elements) => {
                let last = elements.len() - 1;
                let order = arrange(rng, budget, elements, 1, |order, i| {
                    graph.allows(order[i - 1], order[i])
                        && (i < last || graph.allows(order[i], order[0]))
                })?;
                (0..=last).for_each(|i| {
                    columns[order[i] as usize] = order[if i < last { i + 1 } else { 0 }]
                });
            }
            Self::Bounded(bounded) => bounded.draw(rng, budget, columns)?,
            Self::Counted(counted) => counted.draw(rng, columns)?,
            Self::Filtered { elements, methods, shape } => {
                budget.retry(rng, 8 + elements.len() as u64, |rng, budget| {
                    methods
                        .iter()
                        .try_for_each(|method| method.draw(graph, rng, budget, columns))?;
                    Ok(Try::accepted_if(has_shape(*shape, elements, columns)))
                })?
            }
        }
        Ok(())
    }
}

/// Shuffles all but the first `kept` items until `fits` holds at each of the other positions.
fn arrange(
    rng: &mut impl Source,
    budget: &mut Budget,
    items: &[u32],
    kept: usize,
    fits: impl Fn(&[u32], usize) -> bool,
) -> Result<Vec<u32>> {
    let (n, mut order) = (items.len(), memory::filled(0, items.len())?);
    let copying = 4 + n as u64 / 32;
    budget.retry(rng, copying + 2 * n as u64, |rng, _| {
        order.copy_from_slice(items);
        for i in kept..n {
            order.swap(i, i + rng.index(n - i)?);
            if !fits(&order, i) {
                return Ok(Try::Rejected(copying + 2 * i as u64));
            }
        }
        Ok(Try::Accepted)
    })?;
    Ok(order)
}

fn has_shape(shape: Shape, elements: &[u32], columns: &[u32]) -> bool {
    let image = |element: u32| columns[element as usize];
    match shape {
        Shape::Any => true,
        Shape::NoMutualPairs => elements.iter().all(|&element| image(image(element)) != element),
        Shape::SingleCycle => {
            let path =
                core::iter::successors(Some(image(elements[0])), |&element| Some(image(element)));
            !path.take(elements.len() - 1).any(|element| element == elements[0])
        }
    }
}

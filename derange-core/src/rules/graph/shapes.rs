//! The cycles of a solution.

use super::containers::Sets;
use super::index::{Column, Row, Solution};
use super::sparse::Graph;
use crate::error::Result;
use crate::rules::stated::Shape;

impl Graph {
    /// Whether every element goes to one other, and a solution lists all those pairs.
    pub(crate) fn is_permutation(&self) -> bool {
        self.is_one_each() && self.fixed.is_empty()
    }

    /// The reverse of a fixed pair must be forbidden, if mutual pairs are.
    pub(crate) fn has_shape(&self, shape: Shape, solution: &Solution) -> Result<bool> {
        let (mut rows, n) = (self.rows(), self.rows().len());
        let images = |row: Row| &solution[self.slots(row)];
        let next = |row: Row| self.twin(images(row)[0]);
        Ok(match shape {
            Shape::Any => true,
            Shape::NoMutualPairs => rows.all(|row| {
                !images(row).iter().any(|&to| images(self.twin(to)).contains(&self.twin(row)))
            }),
            Shape::SingleCycle if self.is_permutation() => {
                let (first, mut length) = (rows.next(), 0);
                let onward = |&row: &Row| Some(next(row)).filter(|&row| Some(row) != first);
                self.interrupt.for_each(core::iter::successors(first, onward), |_| length += 1)?;
                length == n
            }
            Shape::SingleCycle => self.components(solution)?.1 <= 1,
            Shape::Pairs => rows.filter(|&row| next(next(row)) != row).count() == n % 2 * 3,
        })
    }

    /// The sets of rows that a solution connects, and their number.
    pub(crate) fn components(&self, solution: &Solution) -> Result<(Sets<Row>, usize)> {
        let mut sets = Sets::new(self.rows().len())?;
        let pairs = self.pairs(solution).chain(self.fixed.iter().copied());
        let mut count = self.rows().len();
        self.interrupt
            .for_each(pairs, |(row, to)| count -= usize::from(sets.join(row, self.twin(to))))?;
        Ok((sets, count))
    }

    /// With one partner each: writes one cycle of elements, which are given by their columns.
    pub(crate) fn write_cycle(&self, cycle: &[Column], out: &mut Solution) {
        for (&from, &to) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            out[self.twin(from)] = to;
        }
    }
}

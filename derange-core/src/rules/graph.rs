//! Who may go to whom. Only the exceptions are stored, and searches pay only for those.
//!
//! Elements are renumbered so that each group is a range. An element is a *row* when it gives,
//! and a *column* when it receives.

use super::lists::{Lists, Sets};
use crate::{Result, memory};
use alloc::vec::Vec;
use core::ops::Range;

#[derive(Debug)]
pub(crate) struct Graph {
    /// The caller's number for each of ours.
    pub(crate) names: Vec<u32>,
    groups: Vec<Range<u32>>,
    /// For each row, the forbidden columns outside its group, in order.
    pub(crate) barred: Lists,
    /// The same for each column.
    pub(crate) barring: Lists,
}

impl Graph {
    /// Without labels, each element is a group of its own.
    pub(super) fn new(n: usize, labels: &[u32], forbidden: &[(u32, u32)]) -> Result<Self> {
        let label = |name: u32| labels.get(name as usize).copied().unwrap_or(name);
        let mut sorted = memory::collect(
            (0..n as u32).map(|name| u64::from(label(name)) << 32 | u64::from(name)),
        )?;
        sorted.sort_unstable();
        let names = memory::collect(sorted.iter().map(|&entry| entry as u32))?;
        let mut groups = memory::with_capacity(n)?;
        for group in sorted.chunk_by(|a, b| a >> 32 == b >> 32) {
            let start = groups.len();
            groups.resize(start + group.len(), start as u32..(start + group.len()) as u32);
        }

        let mut numbers = memory::filled(0, n)?;
        names.iter().zip(0..).for_each(|(&name, number)| numbers[name as usize] = number);
        let mut pairs = memory::collect(
            forbidden.iter().map(|&(from, to)| (numbers[from as usize], numbers[to as usize])),
        )?;
        pairs.retain(|(row, column)| !groups[*row as usize].contains(column));
        pairs.sort_unstable();
        pairs.dedup();
        let barred = Lists::new(n, pairs.iter().copied())?;
        let barring = Lists::new(n, pairs.iter().map(|&(row, column)| (column, row)))?;
        Ok(Self { names, groups, barred, barring })
    }

    pub(crate) fn len(&self) -> usize {
        self.names.len()
    }

    #[inline]
    pub(crate) fn group(&self, element: u32) -> Range<u32> {
        self.groups[element as usize].clone()
    }

    #[inline]
    pub(crate) fn allows(&self, row: u32, column: u32) -> bool {
        !self.group(row).contains(&column) && self.barred.of(row).binary_search(&column).is_err()
    }

    /// The first element from `next` up that is not crossed out, not in the group of `element`,
    /// and not on its list in `exceptions`.
    pub(super) fn neighbour(
        &self,
        exceptions: &Lists,
        element: u32,
        open: &mut Sets,
        mut next: u32,
    ) -> Option<u32> {
        let group = self.group(element);
        loop {
            next = open.find(next);
            if next as usize == self.len() {
                return None;
            } else if group.contains(&next) {
                next = group.end;
            } else if exceptions.of(element).binary_search(&next).is_ok() {
                next += 1;
            } else {
                return Some(next);
            }
        }
    }

    /// How many columns a row may go to.
    pub(super) fn choices(&self, row: u32) -> usize {
        self.len() - self.group(row).len() - self.barred.of(row).len()
    }

    /// The allowed column that has `rank` allowed columns before it.
    pub(super) fn choice(&self, row: u32, rank: u32) -> u32 {
        let (group, barred) = (self.group(row), self.barred.of(row));
        let width = group.len() as u32;
        // Count as if the group were cut out, and find how many barred columns come first.
        let (mut low, mut high) = (0, barred.len());
        while low < high {
            let middle = low.midpoint(high);
            let column = barred[middle] - if barred[middle] > group.start { width } else { 0 };
            if column - middle as u32 <= rank { low = middle + 1 } else { high = middle }
        }
        let column = rank + low as u32;
        column + if column >= group.start { width } else { 0 }
    }

    /// Turns k columns for each row into the caller's numbers, each row's in ascending order.
    pub(super) fn rename(&self, columns: &[u32], k: usize) -> Result<Vec<u32>> {
        let mut out = memory::filled(0, columns.len())?;
        for (&name, columns) in self.names.iter().zip(columns.chunks(k)) {
            let slots = &mut out[name as usize * k..][..k];
            slots
                .iter_mut()
                .zip(columns)
                .for_each(|(slot, &column)| *slot = self.names[column as usize]);
            slots.sort_unstable();
        }
        Ok(out)
    }
}

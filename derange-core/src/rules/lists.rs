//! The small containers of the graph algorithms.

use crate::{Result, memory};
use alloc::vec::Vec;

/// A list for each number below some length, stored end to end.
#[derive(Debug)]
pub(crate) struct Lists {
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Lists {
    /// From pairs of (list, item). Each list keeps their order.
    pub(crate) fn new(len: usize, pairs: impl Iterator<Item = (u32, u32)> + Clone) -> Result<Self> {
        let mut starts = memory::filled(0, len + 2)?;
        pairs.clone().for_each(|(list, _)| starts[list as usize + 2] += 1);
        (2..len + 2).for_each(|list| starts[list] += starts[list - 1]);
        let mut items = memory::filled(0, starts[len + 1] as usize)?;
        for (list, item) in pairs {
            let next = &mut starts[list as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        }
        starts.pop();
        Ok(Self { starts, items })
    }

    /// Puts each position in the list that `owners` gives it.
    pub(crate) fn by_owner(len: usize, owners: &[u32]) -> Result<Self> {
        Self::new(len, owners.iter().copied().zip(0..))
    }

    #[inline]
    pub(crate) fn of(&self, list: u32) -> &[u32] {
        &self.items[self.starts[list as usize] as usize..self.starts[list as usize + 1] as usize]
    }

    pub(crate) fn pairs(&self) -> impl Iterator<Item = (u32, u32)> + Clone {
        (0..self.starts.len() as u32 - 1)
            .flat_map(|list| self.of(list).iter().map(move |&item| (list, item)))
    }
}

/// Disjoint sets of the numbers up to n, each named by its greatest.
pub(crate) struct Sets(Vec<u32>);

impl Sets {
    pub(crate) fn new(n: usize) -> Result<Self> {
        memory::identity(n + 1).map(Self)
    }

    pub(crate) fn find(&mut self, mut x: u32) -> u32 {
        while self.0[x as usize] != x {
            let above = self.0[self.0[x as usize] as usize];
            (self.0[x as usize], x) = (above, above);
        }
        x
    }

    /// Returns whether the two were apart.
    pub(crate) fn join(&mut self, x: u32, y: u32) -> bool {
        let (x, y) = (self.find(x), self.find(y));
        self.0[x.min(y) as usize] = x.max(y);
        x != y
    }

    /// If sets are joined only by this, `find` gives the next number that is not crossed out.
    pub(crate) fn cross_out(&mut self, x: u32) {
        self.0[x as usize] = x + 1;
    }
}

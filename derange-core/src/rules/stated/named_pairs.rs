//! The pairs that rules name, in memory that repeats do not inflate.

use crate::error::Result;
use crate::hashing::{self, hash};
use crate::limits::MAX_FORBIDDEN;
use crate::memory;
use crate::rules::interrupt::Interrupt;
use alloc::vec::Vec;
use hashbrown::HashTable;

/// The caller's number for an element or a target.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Id(pub(crate) u32);

/// An element, and where it goes.
pub(crate) type NamedPair = (Id, Id);

fn has_room(pairs: usize) -> Result<()> {
    ensure!(
        pairs < MAX_FORBIDDEN,
        Limit,
        "the limit is {} pairs for each kind of rule",
        MAX_FORBIDDEN
    );
    Ok(())
}

#[derive(Clone, Debug, Default)]
pub(crate) struct PairSet {
    /// In no order, and with repeats, except that the first `sorted` ascend.
    pub(crate) pairs: Vec<NamedPair>,
    sorted: usize,
}

impl PairSet {
    pub(crate) fn insert(&mut self, pair: NamedPair) -> Result<()> {
        let pairs = &mut self.pairs;
        let full = pairs.len() == pairs.capacity().min(MAX_FORBIDDEN);
        if full && self.sorted < pairs.len() {
            // Dropping the repeats before growing keeps them from using memory.
            pairs.sort_unstable();
            pairs.dedup();
            self.sorted = pairs.len();
        }
        // This near the limit there is no room to grow, so repeats would soon force another sort.
        if self.sorted > MAX_FORBIDDEN / 2 && pairs[..self.sorted].binary_search(&pair).is_ok() {
            return Ok(());
        }
        if full {
            has_room(pairs.len())?;
            memory::reserve(pairs, pairs.len() + 1)?;
        }
        pairs.push(pair);
        Ok(())
    }

    /// Each pair once, in order.
    pub(crate) fn distinct(&self, interrupt: &Interrupt) -> Result<Vec<NamedPair>> {
        let mut pairs = memory::copied(&self.pairs)?;
        interrupt.sort(&mut pairs)?;
        pairs.dedup();
        Ok(pairs)
    }

    pub(crate) fn try_clone(&self) -> Result<Self> {
        Ok(Self { pairs: memory::copied(&self.pairs)?, ..*self })
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Costs(HashTable<(NamedPair, i32)>);

impl Costs {
    pub(crate) fn set(&mut self, pair: NamedPair, cost: i32) -> Result<()> {
        let rehash = |entry: &(NamedPair, i32)| hash(&entry.0);
        if let Ok(entry) = self.0.find_entry(hash(&pair), |entry| entry.0 == pair) {
            if cost == 0 { _ = entry.remove() } else { entry.into_mut().1 = cost }
        } else if cost != 0 {
            has_room(self.0.len())?;
            hashing::reserve(&mut self.0, 1, rehash)?;
            self.0.insert_unique(hash(&pair), (pair, cost), rehash);
        }
        Ok(())
    }

    pub(crate) fn try_clone(&self) -> Result<Self> {
        let mut copy = Self::default();
        self.0.iter().try_for_each(|&(pair, cost)| copy.set(pair, cost)).map(|()| copy)
    }

    /// Those that are not 0, in no order.
    pub(crate) fn all(&self) -> impl ExactSizeIterator<Item = (NamedPair, i64)> {
        self.0.iter().map(|&(pair, cost)| (pair, cost.into()))
    }
}

//! The partners that each member of one side has in a matching.

use super::containers::{Slots, position};
use super::index::{Slot, Span, Table};
use super::sparse::{Graph, Member};
use crate::error::Result;

pub(crate) struct Partners<X: Member> {
    slots: Slots<X>,
    /// How many of each member's slots are in use. They are its first ones.
    counts: Table<X, u32>,
    pub(super) all: Table<Slot, X::Other>,
    /// For each slot in use: the slot that holds the same pair on the other side.
    pub(super) mirrors: Table<Slot, Slot>,
}

impl<X: Member> Partners<X> {
    pub(super) fn new(graph: &Graph) -> Result<Self> {
        Ok(Self {
            slots: X::side(graph).slots.try_clone()?,
            counts: Table::filled(0, graph.members::<X>().len())?,
            all: Table::filled(Default::default(), graph.wanted::<X>())?,
            mirrors: Table::filled(Slot::default(), graph.wanted::<X>())?,
        })
    }

    pub(super) fn members(&self) -> Span<X> {
        X::below(self.counts.len())
    }

    /// The slots of `x` that are in use.
    #[inline]
    pub(super) fn used(&self, x: X) -> Span<Slot> {
        let slots = self.slots.of(x);
        Span::new(slots.start, slots.get(self.counts[x] as usize))
    }

    #[inline]
    pub(crate) fn of(&self, x: X) -> &[X::Other] {
        &self.all[self.used(x)]
    }

    #[inline]
    pub(crate) fn is_full(&self, x: X) -> bool {
        self.counts[x] as usize == self.slots.of(x).len()
    }

    #[inline]
    pub(super) fn slot(&self, x: X, y: X::Other) -> Option<Slot> {
        position(self.of(x), y).map(|place| self.used(x).get(place))
    }

    #[inline]
    pub(super) fn add(&mut self, x: X, y: X::Other, mirror: Slot) {
        debug_assert!(!self.is_full(x));
        let slot = self.used(x).end;
        (self.all[slot], self.mirrors[slot]) = (y, mirror);
        self.counts[x] += 1;
    }

    /// The last partner of `x` fills the gap.
    #[inline]
    pub(super) fn remove(&mut self, x: X, slot: Slot, other: &mut Partners<X::Other>) {
        self.counts[x] -= 1;
        let last = self.used(x).end;
        if last != slot {
            (self.all[slot], self.mirrors[slot]) = (self.all[last], self.mirrors[last]);
            other.mirrors[self.mirrors[slot]] = slot;
        }
    }
}

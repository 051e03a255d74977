//! Asking the caller whether to stop, often enough for a deadline and too seldom to cost anything.
//!
//! Every graph carries the interrupt of the rules that it came from, so any long loop can ask.
//! Asking changes nothing but whether the work goes on.

use crate::error::Result;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::panic::{RefUnwindSafe, UnwindSafe};

/// The steps between two questions. They take a millisecond or less, and still under ten where
/// every step misses the cache.
const PERIOD: u64 = 1 << 17;
/// The steps that one item of a pass over memory is taken to cost.
const ITEM_STEPS: u64 = 4;
/// The same for one item of a sort.
const SORT_STEPS: u64 = 32;

/// Says whether to stop, given two words that stand for a function and its context in another
/// language.
pub type PlainStop = fn([usize; 2]) -> bool;

#[derive(Clone, Default)]
pub(crate) enum Interrupt {
    #[default]
    Never,
    Closure(Arc<dyn Fn() -> bool + Send + Sync>),
    /// Unlike a closure, this needs no allocation, which could abort.
    Plain(PlainStop, [usize; 2]),
}

impl Interrupt {
    #[inline(never)]
    pub(crate) fn ask(&self) -> Result<()> {
        let stop = match self {
            Self::Never => false,
            Self::Closure(stop) => stop(),
            Self::Plain(stop, words) => stop(*words),
        };
        ensure!(
            !stop,
            Interrupted,
            "interrupted: the function that was set on the rules asked to stop"
        );
        Ok(())
    }

    /// Adds to the steps since the last question, and asks once they reach `PERIOD`.
    #[inline]
    fn advance(&self, steps: &mut u64, more: u64) -> Result<()> {
        *steps = steps.saturating_add(more);
        if *steps < PERIOD { Ok(()) } else { self.ask_again(steps) }
    }

    #[cold]
    #[inline(never)]
    fn ask_again(&self, steps: &mut u64) -> Result<()> {
        *steps = 0;
        self.ask()
    }

    #[inline(never)]
    pub(crate) fn pace(&self) -> Pace {
        Pace { interrupt: self.clone(), steps: 0 }
    }

    /// A pass over items that each take little work.
    #[inline]
    pub(crate) fn for_each<T>(
        &self,
        mut items: impl Iterator<Item = T>,
        mut visit: impl FnMut(T),
    ) -> Result<()> {
        let mut steps = 0;
        items.try_for_each(|item| {
            visit(item);
            self.advance(&mut steps, ITEM_STEPS)
        })
    }

    /// As `Vec::retain`.
    pub(crate) fn retain<T: Copy>(
        &self,
        items: &mut Vec<T>,
        keep: impl Fn(&T) -> bool,
    ) -> Result<()> {
        let mut kept = 0;
        self.for_each(0..items.len(), |at| {
            items[kept] = items[at];
            kept += usize::from(keep(&items[kept]));
        })
        .map(|()| items.truncate(kept))
    }

    pub(crate) fn sort<T: Ord>(&self, items: &mut [T]) -> Result<()> {
        items.sort_unstable();
        self.advance(&mut 0, SORT_STEPS * items.len() as u64)
    }

    /// Items that compare equal must be the same, so that the result does not depend on the method.
    pub(crate) fn sort_by<T>(
        &self,
        items: &mut [T],
        order: impl Fn(&T, &T) -> Ordering,
    ) -> Result<()> {
        items.sort_unstable_by(order);
        self.advance(&mut 0, SORT_STEPS * items.len() as u64)
    }
}

/// A panic in a closure leaves rules and plans as an interruption does.
impl UnwindSafe for Interrupt {}
impl RefUnwindSafe for Interrupt {}

/// Graphs are compared by their rules alone, so all interrupts are equal.
impl PartialEq for Interrupt {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Interrupt {}

impl Hash for Interrupt {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl fmt::Debug for Interrupt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if matches!(self, Self::Never) { "Never" } else { "Set" })
    }
}

/// Counts the work of one loop, and asks after every `PERIOD` of it.
pub(crate) struct Pace {
    interrupt: Interrupt,
    steps: u64,
}

impl Pace {
    #[inline]
    pub(crate) fn advance(&mut self, steps: u64) -> Result<()> {
        self.interrupt.advance(&mut self.steps, steps)
    }
}

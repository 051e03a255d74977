//! Retrying within a limit on work, without bias.
//!
//! Plans choose their methods by what trials spend, so seeded output depends on every number of
//! steps that is charged to a budget.

use super::interrupt::{Interrupt, Pace};
use crate::error::{ErrorKind, Result};
use crate::random::Source;

pub(crate) struct Budget {
    total: u64,
    left: u64,
    /// Spending advances it. So must a try that is long by itself.
    pub(crate) pace: Pace,
}

/// Turns giving up into `None`.
pub(crate) fn unless_given_up<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::GaveUp => Ok(None),
        result => result.map(Some),
    }
}

/// How one try ended.
pub(crate) enum Try {
    Accepted,
    /// It failed after at most this many steps.
    Rejected(u64),
}

impl Try {
    /// The end of a try that ran to its last step.
    pub(crate) fn accepted_if(good: bool) -> Self {
        if good { Self::Accepted } else { Self::Rejected(u64::MAX) }
    }
}

impl Budget {
    pub(crate) fn new(total: u64, interrupt: &Interrupt) -> Self {
        Self { total, left: total, pace: interrupt.pace() }
    }

    pub(crate) fn unlimited(interrupt: &Interrupt) -> Self {
        Self::new(u64::MAX, interrupt)
    }

    pub(crate) fn spent(&self) -> u64 {
        self.total - self.left
    }

    pub(crate) fn add(&mut self, steps: u64) {
        (self.total, self.left) =
            (self.total.saturating_add(steps), self.left.saturating_add(steps));
    }

    #[inline]
    pub(crate) fn spend(&mut self, steps: u64) -> Result<()> {
        ensure!(steps <= self.left, GaveUp, "gave up: the budget of {} steps ran out", self.total);
        self.left -= steps;
        self.pace.advance(steps)
    }

    /// Repeats a try of at most `cost` steps until it is accepted.
    ///
    /// A try is paid for before it starts, and only a rejected one gets anything back. So neither
    /// giving up nor what is left depends on the accepted outcome.
    pub(crate) fn retry<R: Source>(
        &mut self,
        rng: &mut R,
        cost: u64,
        mut attempt: impl FnMut(&mut R, &mut Self) -> Result<Try>,
    ) -> Result<()> {
        let cost = cost.max(1);
        rng.until(u64::MAX, |rng| {
            self.spend(cost)?;
            let Try::Rejected(steps) = attempt(rng, self)? else { return Ok(Some(())) };
            self.left += cost.saturating_sub(steps.max(1));
            Ok(None)
        })
    }
}

//! Plans: prepare once, draw many times.
//!
//! | folder | its step |
//! |---|---|
//! | `conflicts` | finds why rules are impossible, and what a shape forces |
//! | `costs` | settles the loads, and removes the costs where it can |
//! | `choice` | chooses an exact method for one piece, within an effort |
//! | `pieces` | makes a graph of the rules, divides it, and gives each piece a method or the chain |
//!
//! Each uses only those above it. What only some draws need is `prepared` when the first one does.

mod choice;
mod conflicts;
mod costs;
mod pieces;
mod prepared;
#[cfg(test)]
mod tests;

#[cfg(test)]
pub(crate) use choice::Family;
pub use conflicts::{Conflict, ConflictKind};

use super::budget::{Budget, unless_given_up};
use super::{chain::ROUNDS, interrupt::Interrupt, stated::Rules};
use crate::error::Result;
use crate::kernel::{Erased, Generator};
use crate::limits::MAX_ATTEMPTS;
use crate::random::Source;
use alloc::vec::Vec;
use choice::{Plain, Resources};
use conflicts::Stop;
use pieces::{Pieces, divide::divide, problem, slow::SlowMethods};
use prepared::Prepared;

/// The draws that are tried before a budget is called too small: as many as fit into this many
/// steps, but within these bounds.
const TRIAL_STEPS: u64 = 1_000_000_000;
const TRIALS: (u64, u64) = (8, 1000);

/// [`Rules`] that are ready to draw from. It keeps no reference to them.
///
/// Draws keep every rule, and are among the solutions of least total cost. A draw depends
/// only on the rules and the generator, and not on earlier draws. Threads may share a plan, and
/// each gets what it would get alone.
///
/// ```
/// use derange_core::{Generator, Rules};
///
/// // Each of 40 talks goes to 3 of 12 reviewers, and reviewer 5 wrote talk 0.
/// let mut rules = Rules::new_two_sided(40, 12)?;
/// rules.forbid(0, 5)?;
/// let reviewers = rules.plan(3)?.approx_draw(&mut Generator::new(2026, 0))?.images;
/// assert!(!reviewers[..3].contains(&5));
/// assert_eq!(reviewers.iter().filter(|&&reviewer| reviewer == 5).count(), 10);
/// # Ok::<(), derange_core::Error>(())
/// ```
#[derive(Debug)]
pub struct Plan {
    n: usize,
    k: usize,
    /// With this, there are no pieces.
    plain: Option<Plain>,
    pieces: Pieces,
    /// What planning left over.
    resources: Resources,
    interrupt: Interrupt,
    /// Whether every piece has a quick method.
    is_quick: bool,
    /// It is `None` if one of them cannot be found.
    slow_methods: Prepared<Option<SlowMethods>>,
    /// Whether a trial draw ended within the budget.
    fits_budget: Prepared<bool>,
}

/// What [`Plan::approx_draw`] returns.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Drawn {
    /// Entries `i * k..(i + 1) * k` are those of element `i`, in ascending order.
    pub images: Vec<u32>,
    /// Whether the draw was exactly uniform. This is the same for every draw from one plan.
    pub exact: bool,
}

impl Plan {
    pub(super) fn new(rules: &Rules, k: usize) -> Result<Result<Self, Conflict>> {
        problem::admit(rules, k)?;
        let mut resources = Resources::new(rules, k);
        let divide = |problem| divide(problem, rules.shape, k, &mut resources);
        let plain = Plain::choose(rules, k)?;
        let pieces = plain.is_none().then(|| problem::of_rules(rules, k).and_then(divide));
        let pieces = match pieces.transpose() {
            Ok(pieces) => pieces.unwrap_or_default(),
            Err(Stop::Conflict(conflict)) => return conflict.with_partners(rules).map(Err),
            Err(Stop::Error(error)) => return Err(error),
        };
        let is_quick = pieces.iter().all(|(_, solver)| solver.quick.is_some());
        Ok(Ok(Self {
            n: rules.n,
            k,
            plain,
            pieces,
            resources,
            interrupt: rules.interrupt.clone(),
            is_quick,
            slow_methods: Prepared::default(),
            fits_budget: Prepared::default(),
        }))
    }

    /// The number of elements.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The number of images that each element gets.
    pub fn k(&self) -> usize {
        self.k
    }

    /// Returns an exactly uniform solution. Entries `i * k..(i + 1) * k` are those of element `i`,
    /// in ascending order.
    ///
    /// Most draws take about linear time. For restrictive rules, the first may take seconds to prepare
    /// a slower method.
    ///
    /// # Errors
    /// It gives up if the [budget](Rules::set_budget) runs out, which biases nothing. Calling again
    /// helps only if [`can_draw`](Self::can_draw) is true, and the message says which it is. It also
    /// fails if it is interrupted, if memory runs out or if the generator fails.
    pub fn draw(&self, rng: &mut impl Source) -> Result<Vec<u32>> {
        if let Some(images) = self.try_draw(rng)? {
            return Ok(images);
        }
        let cause = if self.can_draw()? {
            "gave up: the budget of {} steps ran out; call again, or use \
             derange_plan_approx_draw (approx_draw in other languages)"
        } else {
            "gave up: solutions exist, but no exact method fits the budget of {} steps, so calling \
             again is no use; derange_plan_approx_draw (approx_draw in other languages) will draw one"
        };
        Err(error!(GaveUp, cause, self.resources.budget))
    }

    /// Returns false if no exact method fits the budget, so that calling [`draw`](Self::draw) again
    /// is no use. If it returns true, a trial draw has succeeded, so repeating is worth while. The answer never changes.
    ///
    /// The first call prepares what the first draw would, and makes a trial draw.
    ///
    /// # Errors
    /// It is interrupted, or memory runs out.
    pub fn can_draw(&self) -> Result<bool> {
        let trial = || {
            let steps = self.resources.budget.saturating_add((self.n * self.k + 1) as u64);
            // The methods were chosen for doing well on stream 0, perhaps by luck.
            let mut rng = Generator::new(0, 1);
            for _ in 0..(TRIAL_STEPS / steps).clamp(TRIALS.0, TRIALS.1) {
                self.interrupt.ask()?;
                if self.try_draw(&mut Erased::Own(&mut rng))?.is_some() {
                    return Ok(true);
                }
            }
            Ok(false)
        };
        Ok(self.slow_methods()?.is_some() && *self.fits_budget.get(&self.interrupt, trial)?)
    }

    /// Returns nothing if it gives up.
    #[inline(never)]
    fn try_draw(&self, rng: &mut impl Source) -> Result<Option<Vec<u32>>> {
        let budget = &mut Budget::new(self.resources.budget, &self.interrupt);
        if let Some(plain) = &self.plain {
            return unless_given_up(plain.draw(self.n, rng, budget));
        }
        let Some(slow) = self.slow_methods()? else { return Ok(None) };
        unless_given_up(self.pieces.assemble(
            (self.n, self.k),
            budget,
            |place, solver, budget, out| {
                slow.with(place, solver, |method| method.draw(&solver.graph, rng, budget, out))
            },
        ))
    }

    fn slow_methods(&self) -> Result<Option<&SlowMethods>> {
        let find = || SlowMethods::find(&self.pieces, self.resources);
        self.slow_methods.get(&self.interrupt, find).map(Option::as_ref)
    }

    /// Returns a solution, and never gives up. It is exactly uniform where that is quick, and
    /// otherwise **only approximately uniform**: the state of a Markov chain whose length is chosen
    /// for you. The result says which.
    ///
    /// Each draw starts afresh from a random numbering, so elements that the rules cannot tell apart
    /// are treated exactly alike. A trial run sets the chain's length, and a draw usually takes some
    /// milliseconds or more. No mixing time is proved.
    ///
    /// It always keeps every rule. With costs and a shape, an inexact result has the least cost that
    /// was found. That is the least possible for an even number in pairs, but may not be otherwise.
    ///
    /// # Errors
    /// It is interrupted, memory runs out, or the generator fails.
    pub fn approx_draw(&self, rng: &mut impl Source) -> Result<Drawn> {
        Ok(Drawn { images: self.draw_with_moves(rng, 0)?, exact: self.is_quick })
    }

    /// As `approx_draw`, where the chains make at least that many moves between them. This is for
    /// the C library, and is not part of the stable API.
    #[doc(hidden)]
    pub fn draw_with_moves(&self, rng: &mut impl Source, moves: u64) -> Result<Vec<u32>> {
        let cause = "moves = {} is past the limit of {}";
        ensure!(moves <= MAX_ATTEMPTS, Limit, cause, moves, MAX_ATTEMPTS);
        let moves_for_slot = moves.div_ceil((self.n * self.k).max(1) as u64);
        let budget = &mut Budget::unlimited(&self.interrupt);
        if let Some(plain) = &self.plain {
            return plain.draw(self.n, rng, budget);
        }
        self.pieces.assemble((self.n, self.k), budget, |_, solver, budget, out| {
            if let Some(method) = &solver.quick {
                return method.draw(&solver.graph, rng, budget, out);
            }
            let moves = moves_for_slot * solver.graph.size() as u64;
            solver.approximate(&self.resources)?.draw(&solver.graph, ROUNDS, moves, rng, out)
        })
    }

    /// Always runs the chain, for that many sixteenths of its length. This is for measuring it,
    /// and is not part of the stable API.
    #[doc(hidden)]
    pub fn chain_draw(&self, rng: &mut impl Source, sixteenths: u64) -> Result<Vec<u32>> {
        ensure!(self.plain.is_none(), InvalidArgument, "these rules are too plain to have a chain");
        let budget = &mut Budget::unlimited(&self.interrupt);
        self.pieces.assemble((self.n, self.k), budget, |_, solver, _, out| {
            let rounds = sixteenths.min(1 << 16) * ROUNDS / 16;
            solver.approximate(&self.resources)?.draw(&solver.graph, rounds, 0, rng, out)
        })
    }
}

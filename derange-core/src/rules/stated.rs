//! The rules as the caller states them. Nothing here draws, or calls what does.

mod loads;
mod named_pairs;

pub(super) use loads::{Bounds, First, Loads};

pub(super) use named_pairs::{Id, NamedPair};

use super::interrupt::{Interrupt, PlainStop};
use crate::error::{Result, within_limit};
use crate::limits::{MAX_K_EACH, MAX_RULES_N};
use crate::memory;
use alloc::sync::Arc;
use alloc::vec::Vec;
use named_pairs::{Costs, PairSet};

/// A condition on the cycles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// None.
    #[default]
    Any,
    /// No two elements go to each other.
    NoMutualPairs,
    /// One cycle passes through every element. With several images each, everyone is connected.
    SingleCycle,
    /// Every element goes to the one that goes to it. If n is odd, three form a cycle instead.
    /// A rule against either direction keeps two elements apart.
    Pairs,
}

/// Who may go to whom. State the rules, make a [`Plan`](crate::Plan) from them, and draw from that.
///
/// They take memory in proportion to n and their number. A call that fails to change them leaves
/// them as they were. Draws depend on the rules, and not on the order in which they were given.
///
/// ```
/// use derange_core::{Generator, Rules, Shape};
///
/// let mut rules = Rules::new(6)?;
/// rules.set_groups(&[0, 0, 1, 1, 2, 2])?; // three couples
/// rules.forbid(0, 2)?; // last year's match
/// rules.set_shape(Shape::SingleCycle);
/// let gives_to = rules.plan(1)?.draw(&mut Generator::new(2026, 0))?;
/// assert!(gives_to[0] > 2);
/// # Ok::<(), derange_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rules {
    pub(super) n: usize,
    /// Their number, if the rules are two-sided.
    pub(super) targets: Option<usize>,
    /// The labels of the elements, then of the targets. Each list is empty until it is set.
    pub(super) groups: [Vec<u32>; 2],
    pub(super) blocks: [Vec<u32>; 2],
    pub(super) forbidden: PairSet,
    pub(super) allowed: PairSet,
    pub(super) required: PairSet,
    pub(super) costs: Costs,
    /// Without them, loads must be even.
    pub(super) loads: Option<Loads>,
    pub(super) may_stay: bool,
    pub(super) shape: Shape,
    pub(super) budget: u64,
    pub(super) interrupt: Interrupt,
}

impl Rules {
    /// Rules for n elements that forbid only staying in place.
    ///
    /// # Errors
    /// `n` is above [`MAX_RULES_N`].
    pub fn new(n: usize) -> Result<Self> {
        within_limit(n, MAX_RULES_N)?;
        Ok(Self {
            n,
            targets: None,
            groups: Default::default(),
            blocks: Default::default(),
            forbidden: PairSet::default(),
            allowed: PairSet::default(),
            required: PairSet::default(),
            costs: Costs::default(),
            loads: None,
            may_stay: false,
            shape: Shape::Any,
            budget: default_budget(n),
            interrupt: Interrupt::Never,
        })
    }

    /// Rules for n elements that go to a separate set of targets, as talks go to reviewers. The
    /// numbers of elements that any two targets receive differ by at most one, unless there are
    /// [capacities](Self::set_capacities). Element `i` may go to target `i`.
    /// These take no shape.
    ///
    /// # Errors
    /// `n` or `targets` is above [`MAX_RULES_N`].
    pub fn new_two_sided(n: usize, targets: usize) -> Result<Self> {
        ensure!(
            targets <= MAX_RULES_N,
            Limit,
            "targets = {} is past the limit of {}",
            targets,
            MAX_RULES_N
        );
        Ok(Self { targets: Some(targets), ..Self::new(n)? })
    }

    /// The number of elements.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The number of places to go to: that of the targets, or n if the rules are not two-sided.
    pub fn targets(&self) -> usize {
        self.targets.unwrap_or(self.n)
    }

    /// Forbids matching element `from` with `to`. The reverse is still allowed.
    ///
    /// # Errors
    /// `from` or `to` is out of range, [`MAX_FORBIDDEN`](crate::limits::MAX_FORBIDDEN) different
    /// pairs are forbidden already, or memory runs out.
    pub fn forbid(&mut self, from: usize, to: usize) -> Result<()> {
        self.forbidden.insert(self.pair(from, to)?)
    }

    /// Adds `to` to the allowed list of `from`. An element with such a list goes only to those on
    /// it. The other rules still apply to them.
    ///
    /// # Errors
    /// As for [`forbid`](Self::forbid).
    pub fn allow(&mut self, from: usize, to: usize) -> Result<()> {
        self.allowed.insert(self.pair(from, to)?)
    }

    /// Makes `from` go to `to` in every draw. If another rule is against that, the rules are
    /// impossible.
    ///
    /// # Errors
    /// As for [`forbid`](Self::forbid).
    pub fn require(&mut self, from: usize, to: usize) -> Result<()> {
        self.required.insert(self.pair(from, to)?)
    }

    /// Sets the cost of `from` going to `to`, in place of any earlier one. Other pairs cost 0.
    /// Draws are among the solutions of least total cost, so a positive cost avoids a pair if at
    /// all possible, and a negative one prefers it.
    ///
    /// # Errors
    /// As for [`forbid`](Self::forbid).
    pub fn set_cost(&mut self, from: usize, to: usize, cost: i32) -> Result<()> {
        self.costs.set(self.pair(from, to)?, cost)
    }

    /// Keeps each element from going to one with the same label. Replaces any earlier groups.
    /// Two-sided rules also need [`set_target_groups`](Self::set_target_groups).
    ///
    /// # Errors
    /// There are not n labels, or memory runs out.
    pub fn set_groups(&mut self, labels: &[u32]) -> Result<()> {
        self.labels(0, labels).map(|labels| self.groups[0] = labels)
    }

    /// Lets each element go only to those with the same label. Replaces any earlier blocks.
    /// Two-sided rules also need [`set_target_blocks`](Self::set_target_blocks).
    ///
    /// # Errors
    /// There are not n labels, or memory runs out.
    pub fn set_blocks(&mut self, labels: &[u32]) -> Result<()> {
        self.labels(0, labels).map(|labels| self.blocks[0] = labels)
    }

    /// Gives each target of two-sided rules the label of its group.
    ///
    /// # Errors
    /// The rules are not two-sided, there is not one label for each target, or memory runs out.
    pub fn set_target_groups(&mut self, labels: &[u32]) -> Result<()> {
        self.labels(1, labels).map(|labels| self.groups[1] = labels)
    }

    /// Gives each target of two-sided rules the label of its block.
    ///
    /// # Errors
    /// As for [`set_target_groups`](Self::set_target_groups).
    pub fn set_target_blocks(&mut self, labels: &[u32]) -> Result<()> {
        self.labels(1, labels).map(|labels| self.blocks[1] = labels)
    }

    /// Lets target `t` of two-sided rules receive at most `most[t]` elements; `None` sets no limit
    /// for any target. Loads then need not be even. They are as even as the rules and the capacities
    /// allow: the sum of their squares is least. Costs choose among those solutions.
    ///
    /// ```
    /// let mut rules = derange_core::Rules::new_two_sided(7, 3)?;
    /// rules.set_capacities(Some(&[1, 9, 9]))?;
    /// let targets = rules.plan(1)?.draw(&mut rand::rng())?;
    /// assert_eq!(targets.iter().filter(|&&target| target == 2).count(), 3);
    /// # Ok::<(), derange_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// The rules are not two-sided, there is not one capacity for each target, or memory runs out.
    pub fn set_capacities(&mut self, most: Option<&[u32]>) -> Result<()> {
        Loads::new(self.targets, None, most, First::Evenness).map(|loads| self.loads = Some(loads))
    }

    /// Lets target `t` of two-sided rules receive from `least[t]` to `most[t]` elements; `None` sets
    /// no bound on that side. Costs decide first, and the loads are as even as they can be among the
    /// cheapest solutions. It replaces [`set_capacities`](Self::set_capacities), and the reverse.
    ///
    /// ```
    /// // All five papers would rather have reviewer 0, but reviewer 1 must get at least one.
    /// let mut rules = derange_core::Rules::new_two_sided(5, 2)?;
    /// (0..5).try_for_each(|paper| rules.set_cost(paper, 0, -1))?;
    /// rules.set_loads(Some(&[0, 1]), None)?;
    /// let reviewers = rules.plan(1)?.draw(&mut rand::rng())?;
    /// assert_eq!(reviewers.iter().filter(|&&reviewer| reviewer == 0).count(), 4);
    /// # Ok::<(), derange_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// The rules are not two-sided, a list does not have one entry for each target, a least is above
    /// its most, or memory runs out.
    pub fn set_loads(&mut self, least: Option<&[u32]>, most: Option<&[u32]>) -> Result<()> {
        Loads::new(self.targets, least, most, First::Costs).map(|loads| self.loads = Some(loads))
    }

    /// Lets elements go to themselves, where the other rules allow it; groups never do. With blocks,
    /// this gives the shuffle that a permutation test needs. It is for [`Shape::Any`] only.
    pub fn set_may_stay(&mut self, may_stay: bool) {
        self.may_stay = may_stay;
    }

    /// Sets the condition on the cycles.
    pub fn set_shape(&mut self, shape: Shape) {
        self.shape = shape;
    }

    /// Sets the work allowed to one exact draw, or to the search for a shape, in steps of a few
    /// nanoseconds. The default is 10^9 + 10^4 n. At most 20 elements with one image each
    /// always get at least the default.
    pub fn set_budget(&mut self, steps: u64) {
        self.budget = steps;
    }

    /// Makes long work under these rules call `stop`, on the calling thread, about every 10 ms or
    /// sooner; with a million elements or pairs, one pass over them can take longer. If it returns true, the call fails with [`ErrorKind::Interrupted`](crate::ErrorKind).
    /// It never changes a result, and replaces any earlier one.
    ///
    /// A plan keeps the interrupt that its rules had, and can be used again after
    /// being interrupted. `stop` must not use that plan.
    ///
    /// ```
    /// use std::time::{Duration, Instant};
    ///
    /// let mut rules = derange_core::Rules::new(1000)?;
    /// let deadline = Instant::now() + Duration::from_secs(3600);
    /// rules.set_interrupt(move || Instant::now() > deadline);
    /// let plan = rules.plan(3)?;
    /// # Ok::<(), derange_core::Error>(())
    /// ```
    pub fn set_interrupt(&mut self, stop: impl Fn() -> bool + Send + Sync + 'static) {
        self.interrupt = Interrupt::Closure(Arc::new(stop));
    }

    fn pair(&self, from: usize, to: usize) -> Result<NamedPair> {
        ensure!(
            from < self.n,
            InvalidArgument,
            "from is {}, which is not below n = {}",
            from,
            self.n
        );
        let template = match self.targets {
            None => "to is {}, which is not below n = {}",
            Some(_) => "to is {}, which is not below targets = {}",
        };
        ensure!(to < self.targets(), InvalidArgument, template, to, self.targets());
        Ok((Id(from as u32), Id(to as u32)))
    }

    /// A copy of the labels for the elements, which are side 0, or for the targets.
    fn labels(&self, side: usize, labels: &[u32]) -> Result<Vec<u32>> {
        let (template, len) = match (side, self.targets) {
            (0, _) => ("there are {} labels for n = {} elements", self.n),
            (_, Some(targets)) => ("there are {} labels for {} targets", targets),
            (_, None) => {
                return Err(error!(InvalidArgument, "only two-sided rules have targets to label"));
            }
        };
        ensure!(labels.len() == len, InvalidArgument, template, labels.len(), len);
        memory::copied(labels)
    }

    /// Of `groups` or `blocks`: the labels of the places to go to.
    pub(super) fn of_targets<'a>(&self, labels: &'a [Vec<u32>; 2]) -> &'a [u32] {
        &labels[usize::from(self.targets.is_some())]
    }
}

/// As [`Rules::set_interrupt`], without allocating. `None` removes the interrupt.
pub fn set_interrupt(rules: &mut Rules, stop: Option<(PlainStop, [usize; 2])>) {
    rules.interrupt = stop.map_or(Interrupt::Never, |(stop, words)| Interrupt::Plain(stop, words));
}

/// As `clone`, but running out of memory is an error.
pub fn copy_rules(rules: &Rules) -> Result<Rules> {
    let both = |[own, targets]: &[Vec<u32>; 2]| -> Result<_> {
        Ok([memory::copied(own)?, memory::copied(targets)?])
    };
    Ok(Rules {
        groups: both(&rules.groups)?,
        blocks: both(&rules.blocks)?,
        forbidden: rules.forbidden.try_clone()?,
        allowed: rules.allowed.try_clone()?,
        required: rules.required.try_clone()?,
        costs: rules.costs.try_clone()?,
        loads: rules.loads.as_ref().map(Loads::try_clone).transpose()?,
        interrupt: rules.interrupt.clone(),
        ..*rules
    })
}

/// The steps that rules for n elements allow until a budget is set.
pub(super) fn default_budget(n: usize) -> u64 {
    1_000_000_000 + 10_000 * n as u64
}

/// Refuses a k that is 0, or that makes more than `most` matches.
pub(super) fn check_k(n: usize, k: usize, most: usize) -> Result<()> {
    ensure!(k > 0, InvalidArgument, "k is 0: each element gets at least one other");
    ensure!(
        k <= MAX_K_EACH && n <= most / k,
        Limit,
        "k = {} is past the limit: it is at most {}, and k times n at most {}",
        k,
        MAX_K_EACH,
        most
    );
    Ok(())
}

//! Derangements under rules: exclusions, groups and shapes.
//!
//! `graph` says who may go to whom. `matching` decides whether everyone can, and `parts` splits
//! the problem. `sampler` gives each piece one of the `methods`. `docs/rules.md` has the proofs.

mod budget;
mod chain;
mod graph;
mod k_each;
mod lists;
mod matching;
pub(crate) mod methods;
mod obstacle;
mod parts;
pub(crate) mod sampler;

pub use obstacle::Obstacle;
pub use sampler::Sampler;

use crate::error::within_limit;
use crate::limits::{MAX_FORBIDDEN, MAX_RULES_N};
use crate::{Result, Source, memory};
use alloc::vec::Vec;
use budget::Budget;
use graph::Graph;

/// A condition on the cycles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// None.
    #[default]
    Any,
    /// No two elements go to each other.
    NoMutualPairs,
    /// One loop passes through every element.
    SingleCycle,
}

/// What a derangement may not do. Takes memory in proportion to n and the number of rules.
///
/// Draws depend on the rules, and not on the order in which they were given.
///
/// ```
/// use derange_core::{Generator, Rules, Shape};
///
/// let mut rules = Rules::new(6)?;
/// rules.set_groups(&[0, 0, 1, 1, 2, 2])?; // three couples
/// rules.forbid(0, 2)?; // last year's match
/// rules.set_shape(Shape::SingleCycle);
/// let gives_to = rules.prepare()?.sample(&mut Generator::new(2026, 0))?;
/// assert!(gives_to[0] > 2);
/// # Ok::<(), derange_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rules {
    n: usize,
    /// Empty if each element is a group of its own.
    labels: Vec<u32>,
    /// In no order, and with repeats, except that the first `sorted` ascend.
    forbidden: Vec<(u32, u32)>,
    sorted: usize,
    shape: Shape,
    budget: u64,
}

impl Rules {
    /// Rules for n elements that forbid only staying in place.
    ///
    /// # Errors
    /// `n` is above [`MAX_RULES_N`].
    pub fn new(n: usize) -> Result<Self> {
        within_limit(n, MAX_RULES_N)?;
        let budget = Budget::default_for(n);
        Ok(Self {
            n,
            labels: Vec::new(),
            forbidden: Vec::new(),
            sorted: 0,
            shape: Shape::Any,
            budget,
        })
    }

    /// The number of elements.
    pub fn n(&self) -> usize {
        self.n
    }

    /// Keeps `from` from going to `to`. The reverse is still allowed.
    ///
    /// # Errors
    /// An element is out of range, [`MAX_FORBIDDEN`] different pairs are forbidden already, or
    /// memory runs out. The rules are then as they were.
    pub fn forbid(&mut self, from: usize, to: usize) -> Result<()> {
        ensure!(
            from < self.n,
            InvalidArgument,
            "from is {}, which is not below n = {}",
            from,
            self.n
        );
        ensure!(to < self.n, InvalidArgument, "to is {}, which is not below n = {}", to, self.n);
        let (pairs, pair) = (&mut self.forbidden, (from as u32, to as u32));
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
            ensure!(
                pairs.len() < MAX_FORBIDDEN,
                Limit,
                "the limit is {} forbidden pairs",
                MAX_FORBIDDEN
            );
            memory::reserve(pairs, pairs.len() + 1)?;
        }
        pairs.push(pair);
        Ok(())
    }

    /// Keeps each element from going to one with the same label. Replaces any earlier groups.
    ///
    /// # Errors
    /// There are not n labels, or memory runs out. The rules are then as they were.
    pub fn set_groups(&mut self, labels: &[u32]) -> Result<()> {
        ensure!(
            labels.len() == self.n,
            InvalidArgument,
            "there are {} labels for n = {} elements",
            labels.len(),
            self.n
        );
        self.labels = memory::collect(labels.iter().copied())?;
        Ok(())
    }

    /// Sets the condition on the cycles.
    pub fn set_shape(&mut self, shape: Shape) {
        self.shape = shape;
    }

    /// Sets the work allowed to one draw, in steps of a few nanoseconds. The default is
    /// 10^9 + 10^4 n. With at most 20 elements, [`Sampler::sample`] never gives up, whatever this is.
    pub fn set_budget(&mut self, steps: u64) {
        self.budget = steps;
    }

    /// Does the work that all draws share. It is usually close to linear in n and the number of
    /// rules; for the hardest rules on 20 elements it takes about 100 MB.
    ///
    /// # Errors
    /// The rules are proved impossible, and the error says why; even one try would pass the
    /// budget; or memory runs out.
    pub fn prepare(&self) -> Result<Sampler> {
        Sampler::new(self, None)
    }

    /// Returns elements that have too few places to go, if there are any. There are none exactly
    /// when the exclusions and groups can be met; the shape is left aside.
    ///
    /// # Errors
    /// Memory runs out.
    pub fn obstacle(&self) -> Result<Option<Obstacle>> {
        Ok(matching::Matching::find(&self.graph()?, 1)?.err())
    }

    /// Gives each element k different others, and each to k, exactly uniformly among all ways
    /// that keep the rules. Entries `i * k..(i + 1) * k` are those of `i`, in ascending order.
    /// [`Shape::SingleCycle`] asks that the whole be connected.
    ///
    /// It takes about exp((k − 1)²/2) ordinary draws of k n elements, and more if the rules are
    /// tight. So past k = 5 it usually gives up: use [`approx_k_each`](Self::approx_k_each).
    ///
    /// # Errors
    /// k is 0 or above [`MAX_K_EACH`](crate::limits::MAX_K_EACH); k n is above [`MAX_RULES_N`], or k² times
    /// the forbidden pairs above [`MAX_FORBIDDEN`]; the rules are proved impossible; the budget or
    /// memory runs out; or the generator fails.
    pub fn k_each(&self, rng: &mut impl Source, k: usize) -> Result<Vec<u32>> {
        k_each::exact(rng, self, k)
    }

    /// As [`k_each`](Self::k_each), but **only approximately uniform**: the state of a Markov chain
    /// after that many moves. The result always keeps every rule.
    ///
    /// Its law tends to uniform as `moves` grows; without mutual pairs, to uniform over the
    /// solutions that the chain can reach, which may not be all. No mixing time is proved. A move
    /// takes about √n steps and changes about as many pairs, so that 100 k √n moves replace each
    /// pair many times over, unless most pairs are forbidden.
    ///
    /// # Errors
    /// As for `k_each`, but with no further limit on the forbidden pairs; or `moves` is above
    /// [`MAX_ATTEMPTS`](crate::limits::MAX_ATTEMPTS). The budget is only for finding a shape.
    pub fn approx_k_each(&self, rng: &mut impl Source, k: usize, moves: u64) -> Result<Vec<u32>> {
        k_each::approximate(rng, self, k, moves)
    }

    fn graph(&self) -> Result<Graph> {
        Graph::new(self.n, &self.labels, &self.forbidden)
    }
}

/// Returns an exactly uniform permutation that sends no element to one with the same label.
///
/// Takes O(n) memory, and a few tries of about linear time. With a few large groups the tries
/// grow in number, at worst as n^0.6. For many draws, prepare [`Rules`]: the results are the same.
///
/// # Errors
/// A group holds more than half of the elements, there are more than [`MAX_RULES_N`], the default
/// budget or memory runs out, or the generator fails.
pub fn grouped(rng: &mut impl Source, labels: &[u32]) -> Result<Vec<u32>> {
    let mut rules = Rules::new(labels.len())?;
    rules.set_groups(labels)?;
    rules.prepare()?.sample(rng)
}

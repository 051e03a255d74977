//! Algorithms 4 to 6 of Phetmak and Fakcharoenphol (2023), and their inverse.
//!
//! Where the paper's equation 3.5 and its algorithms disagree, this follows the algorithms, as the
//! authors' program does: permutations whose shortest cycle is longest come first.

use super::subsets::{self, Digits, take_digit};
use crate::count::{Stirling, binomial, falling};
use crate::error::{Result, within_limit};
use crate::feasible_cycles::feasible_excess;
use crate::limits::MAX_CYCLE_RANK_N;
use crate::random::Source;
use crate::{memory, notation};
use alloc::vec::Vec;
use num_bigint::BigUint;

/// Above this, the other tables are dropped before one grows. One table stays below 1 GiB.
const CACHE_BYTES: usize = 640 << 20;

/// How [`CycleRanker`] finds the length of the shortest cycle. The result is the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Search {
    /// Algorithm 6, for O(n^2.5 log n) steps in all.
    #[default]
    Binary,
    /// Algorithm 4, for O(n³) steps in all.
    Linear,
}

/// Ranks the permutations of n elements that have a given number of cycles, none shorter than a
/// given length, in the order of Phetmak and Fakcharoenphol (2023).
///
/// It keeps the tables of Stirling numbers that it computes, so later calls are much faster.
/// If there is no memory for a table, the call fails and frees them all; the ranker still works.
/// Only to sample, [`with_cycles`](crate::with_cycles) is faster still.
///
/// ```
/// use derange_core::{BigUint, order::CycleRanker};
///
/// let mut ranker = CycleRanker::new(7, 2, 2)?;
/// assert_eq!(ranker.count()?, BigUint::from(924u32));
/// assert_eq!(ranker.unrank(&BigUint::ZERO)?, [1, 2, 0, 4, 5, 6, 3]);
/// # Ok::<(), derange_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CycleRanker {
    whole: Shape,
    search: Search,
    /// Entry r is for cycles of at least r.
    tables: Vec<Option<Stirling>>,
    cached_bytes: usize,
}

/// n elements in m cycles of at least r.
#[derive(Clone, Copy, Debug)]
struct Shape {
    n: usize,
    m: usize,
    r: usize,
}

impl Shape {
    /// What is left after v cycles of length k, the shortest.
    fn after(self, k: usize, v: usize) -> Self {
        Self { n: self.n - k * v, m: self.m - v, r: k + 1 }
    }
}

impl CycleRanker {
    /// Makes a ranker, and computes nothing yet. For derangements, `min_length` is 2.
    ///
    /// # Errors
    /// No permutation has this shape, `min_length` is 0, or `n` is above [`MAX_CYCLE_RANK_N`].
    pub fn new(n: usize, cycles: usize, min_length: usize) -> Result<Self> {
        within_limit(n, MAX_CYCLE_RANK_N)?;
        feasible_excess(n, cycles, min_length)?;
        let whole = Shape { n, m: cycles, r: min_length };
        Ok(Self { whole, search: Search::default(), tables: Vec::new(), cached_bytes: 0 })
    }

    /// Chooses between the paper's two searches.
    pub fn set_search(&mut self, search: Search) {
        self.search = search;
    }

    /// The number of these permutations.
    ///
    /// # Errors
    /// Memory runs out.
    pub fn count(&mut self) -> Result<BigUint> {
        self.room_to_work()?;
        self.stirling(self.whole)
    }

    /// Returns an exactly uniform permutation, by the paper's method: a random rank, unranked.
    ///
    /// # Errors
    /// Memory runs out, or the generator fails.
    pub fn sample(&mut self, rng: &mut impl Source) -> Result<Vec<u32>> {
        let rank = rng.below_big(&self.count()?)?;
        self.unrank(&rank)
    }

    /// Returns the permutation with this rank (Algorithm 5).
    ///
    /// # Errors
    /// The rank is not below [`count`](Self::count), or memory runs out.
    pub fn unrank(&mut self, rank: &BigUint) -> Result<Vec<u32>> {
        let Shape { n, m, r } = self.whole;
        ensure!(
            *rank < self.count()?,
            InvalidArgument,
            "the rank is out of range: it must be below s_{}({}, {})",
            r,
            n,
            m
        );
        let (mut items, mut images) = (memory::identity(n)?, memory::identity(n)?);
        let (mut shape, mut rank) = (self.whole, rank.clone());
        while shape.m > 0 {
            let k = self.shortest_length(shape, &rank)?;
            rank -= self.stirling(shape.after(k, 0))?;
            let (v, skipped) = self.shortest_count(shape, k, |_, through| rank < *through)?;
            let mut own = rank - skipped;
            shape = shape.after(k, v);
            rank = take_digit(&mut own, &self.stirling(shape)?);

            let subset = take_digit(&mut own, &binomial(items.len(), k * v));
            let chosen = subsets::unrank_choose(&mut items, k * v, subset);
            let partition = take_digit(&mut own, &subsets::partitions(k, v));
            for block in subsets::unrank_partition(chosen, k, partition) {
                subsets::unrank_cycle(
                    &block,
                    take_digit(&mut own, &falling(k - 1, k - 1)),
                    &mut images,
                );
            }
        }
        Ok(images)
    }

    /// The inverse of [`unrank`](Self::unrank).
    ///
    /// # Errors
    /// `images` is not a permutation of this ranker's shape, or memory runs out.
    pub fn rank(&mut self, images: &[u32]) -> Result<BigUint> {
        self.room_to_work()?;
        let blocks = self.blocks(images)?;
        let (mut items, mut shape, mut rank) =
            (memory::identity(images.len())?, self.whole, BigUint::ZERO);
        for blocks in blocks.chunk_by(|a, b| a.len() == b.len()) {
            let (k, v) = (blocks[0].len(), blocks.len());
            let mut chosen = blocks.concat();
            chosen.sort_unstable();
            let (mut own, subset_count) = (Digits::new(), binomial(items.len(), k * v));
            own.push(subsets::rank_choose(&mut items, &chosen), subset_count);
            own.push(subsets::rank_partition(chosen, blocks), subsets::partitions(k, v));
            for block in blocks {
                own.push(subsets::rank_cycle(block, images), falling(k - 1, k - 1));
            }

            rank += self.stirling(shape.after(k, 0))?
                + self.shortest_count(shape, k, |count, _| count == v)?.1;
            shape = shape.after(k, v);
            rank += own.value * self.stirling(shape)?;
        }
        Ok(rank)
    }

    /// The elements of each cycle in ascending order; cycles by length, then by least element.
    fn blocks(&self, images: &[u32]) -> Result<Vec<Vec<u32>>> {
        let Shape { n, m, r } = self.whole;
        ensure!(
            images.len() == n,
            InvalidArgument,
            "the permutation has {} elements, not {}",
            images.len(),
            n
        );
        let (elements, lengths) = notation::to_cycles(images)?;
        ensure!(
            lengths.len() == m,
            InvalidArgument,
            "the permutation has {} cycles, not {}",
            lengths.len(),
            m
        );
        let (mut elements, mut blocks) = (elements.into_iter(), Vec::new());
        for length in lengths {
            ensure!(
                length as usize >= r,
                InvalidArgument,
                "the permutation has a cycle of length {}, below {}",
                length,
                r
            );
            let mut block: Vec<u32> = elements.by_ref().take(length as usize).collect();
            block.sort_unstable();
            blocks.push(block);
        }
        let mut order = Vec::from_iter(blocks.iter().map(|block| block.len() as u32).zip(0u32..));
        order.sort_unstable();
        Ok(order.into_iter().map(|(_, at)| core::mem::take(&mut blocks[at as usize])).collect())
    }

    /// The largest k for which the rank is below s_k(n, m).
    fn shortest_length(&mut self, shape: Shape, rank: &BigUint) -> Result<usize> {
        let (mut low, mut high) = (shape.r, shape.n / shape.m + 1);
        while low < high {
            let probe = if self.search == Search::Binary { low.midpoint(high) } else { low };
            if *rank < self.stirling(Shape { r: probe, ..shape })? {
                low = probe + 1;
            } else {
                high = probe;
            }
        }
        Ok(low - 1)
    }

    /// Adds up Lemma 2.4's s_k^v(n, m) for v = 1, 2, …, until `stop` accepts v and the sum
    /// through it. Returns v and the sum before it.
    fn shortest_count(
        &mut self,
        shape: Shape,
        k: usize,
        stop: impl Fn(usize, &BigUint) -> bool,
    ) -> Result<(usize, BigUint)> {
        let (mut ways, mut before) = (BigUint::ONE, BigUint::ZERO);
        for v in 1..shape.m {
            ways = ways * falling(shape.n - k * (v - 1), k) / (k * v);
            let through = &ways * self.stirling(shape.after(k, v))? + &before;
            if stop(v, &through) {
                return Ok((v, before));
            }
            before = through;
        }
        Ok((shape.m, before))
    }

    /// Checks that there is room for all that a call allocates outside the tables: a few large
    /// integers, and lists of up to n blocks. Whenever a table grows, this must be checked again.
    fn room_to_work(&self) -> Result<()> {
        memory::room_for_factorials(128, self.whole.n)
    }

    fn stirling(&mut self, Shape { n, m, r }: Shape) -> Result<BigUint> {
        if m == 0 || n < m * r {
            return Ok(u8::from(n == 0 && m == 0).into());
        }
        if m == 1 {
            return Ok(falling(n - 1, n - 1));
        }
        self.look_up(r, m, n - m * r).inspect_err(|_| {
            // The tables have taken the last of the memory, which the caller will need.
            self.tables.clear();
            self.cached_bytes = 0;
        })
    }

    fn look_up(&mut self, r: usize, m: usize, excess: usize) -> Result<BigUint> {
        if self.cached_bytes > CACHE_BYTES {
            let others = self.tables.iter_mut().enumerate().filter(|&(least, _)| least != r);
            others.for_each(|(_, table)| *table = None);
            self.cached_bytes = self.tables.iter().flatten().map(Stirling::bytes).sum();
        }
        while self.tables.len() <= r {
            memory::push(&mut self.tables, None)?;
        }
        let table = match &mut self.tables[r] {
            Some(table) => table,
            place => place.insert(Stirling::new(r)?),
        };
        let before = table.bytes();
        let entry = table.get(m, excess)?.clone();
        let grown = table.bytes() - before;
        if grown > 0 {
            self.cached_bytes += grown;
            self.room_to_work()?;
        }
        Ok(entry)
    }
}

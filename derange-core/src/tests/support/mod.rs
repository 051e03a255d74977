//! One suite of checks, for every sampler.

pub mod laws;
pub mod script;
pub mod statistics;
pub mod walk;

use crate::{Generator, Result};
use itertools::Itertools;
use num_rational::BigRational;
use proptest::test_runner::{Config, RngSeed};
use std::collections::HashMap;
use walk::Walker;

pub type Draws<'a, R> = Box<dyn Fn(&mut R, usize) -> Result<Vec<u32>> + 'a>;

/// One sampler, compiled for a real generator and for the walker.
pub struct Sampler<'a> {
    pub name: &'a str,
    pub seeded: Draws<'a, Generator>,
    pub walked: Draws<'a, Walker>,
}

macro_rules! sampler {
    (|$rng:ident, $n:pat_param| $body:expr) => {
        $crate::tests::support::Sampler {
            name: stringify!($body),
            seeded: Box::new(|$rng, $n| $body),
            walked: Box::new(|$rng, $n| $body),
        }
    };
}

pub(crate) use sampler;

impl Sampler<'_> {
    /// Whether every one of `outcomes`, and nothing else, has probability exactly 1/count.
    pub fn is_exactly_uniform(&self, n: usize, outcomes: &[Vec<u32>]) -> bool {
        let law = walk::law(|rng| (self.walked)(rng, n));
        let share = ratio(1, outcomes.len() as u64);
        law.len() == outcomes.len()
            && outcomes.iter().all(|outcome| law.get(outcome) == Some(&share))
    }

    /// Chi-square over whole outcomes, with 100 draws expected for each and 20,000 at least.
    pub fn looks_uniform(&self, n: usize, outcomes: &[Vec<u32>]) -> bool {
        let cells: HashMap<_, _> = outcomes.iter().zip(0..).collect();
        let (mut counts, mut rng) = (vec![0; outcomes.len()], Generator::new(n as u64, 1));
        for _ in 0..(100 * outcomes.len()).max(20_000) {
            let Some(&cell) = cells.get(&(self.seeded)(&mut rng, n).unwrap()) else { return false };
            counts[cell] += 1;
        }
        statistics::fits(&counts, &vec![1.0; outcomes.len()])
    }

    /// Whether the numbers of cycles and of 2-cycles are those of a uniform derangement.
    pub fn has_the_cycle_laws(&self, n: usize, draws: usize) -> bool {
        let (mut cycles, mut pairs) = (vec![0; laws::CELLS], vec![0; laws::CELLS]);
        let mut rng = Generator::new(n as u64, 2);
        for _ in 0..draws {
            let lengths = cycle_lengths(&(self.seeded)(&mut rng, n).unwrap());
            if lengths.contains(&1) {
                return false;
            }
            cycles[lengths.len()] += 1;
            pairs[lengths.iter().filter(|&&length| length == 2).count()] += 1;
        }
        statistics::fits(&cycles, &laws::cycles(n))
            && statistics::fits(&pairs, &laws::two_cycles(n))
    }
}

pub fn ratio(numerator: u64, denominator: u64) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

/// By brute force, in lexicographic order.
pub fn permutations(n: usize, keep: impl Fn(&[u32]) -> bool) -> Vec<Vec<u32>> {
    (0..n as u32).permutations(n).filter(|permutation| keep(permutation)).collect()
}

pub fn derangements(n: usize) -> Vec<Vec<u32>> {
    permutations(n, |images| fixed_points(images) == 0)
}

pub fn fixed_points(images: &[u32]) -> usize {
    (0..).zip(images).filter(|&(i, &image)| i == image).count()
}

/// In ascending order. Panics unless `images` is a permutation.
pub fn cycle_lengths(images: &[u32]) -> Vec<u32> {
    let mut lengths = crate::notation::to_cycles(images).unwrap().1;
    lengths.sort_unstable();
    lengths
}

/// Property tests are seeded too.
pub fn cases(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Every permutation of n, by its cycle lengths.
pub fn by_cycle_type(n: usize) -> HashMap<Vec<u32>, Vec<Vec<u32>>> {
    permutations(n, |_| true).into_iter().into_group_map_by(|images| cycle_lengths(images))
}

/// Every number of cycles and least length, with some that no permutation of n has.
pub fn shapes(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..=n + 1).cartesian_product(1..=n + 1)
}

pub fn has_shape(lengths: &[u32], cycles: usize, min_length: usize) -> bool {
    lengths.len() == cycles && lengths.iter().all(|&length| length as usize >= min_length)
}

//! A stand-in for the generator that takes every branch in turn, with its exact probability.

use crate::random::{Draw, Failed};
use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::{One, Zero};
use std::cell::Cell;
use std::collections::HashMap;
use std::hash::Hash;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

thread_local! {
    /// How many more forks may be taken, by inner walks too.
    static FORKS_LEFT: Cell<usize> = const { Cell::new(usize::MAX) };
}

struct TooManyForks;

#[derive(Default)]
pub struct Walker {
    /// For each fork of the current path: the branch taken, and how many there are.
    path: Vec<(u64, u64)>,
    depth: usize,
    weight: BigRational,
    /// The path ran into a failed round, whose weight the other branches have taken over.
    abandoned: bool,
    inner_walks: usize,
    /// What each inner walk found, by the path to it.
    inner_results: HashMap<(Vec<(u64, u64)>, usize), BigRational>,
}

/// The exact probability of each outcome.
pub fn law<T: Hash + Eq, E: std::fmt::Debug>(
    mut sampler: impl FnMut(&mut Walker) -> Result<T, E>,
) -> HashMap<T, BigRational> {
    let mut law = HashMap::<T, BigRational>::new();
    walk(&mut sampler, |outcome, weight| *law.entry(outcome.unwrap()).or_default() += weight);
    assert!(law.values().sum::<BigRational>().is_one());
    law
}

/// As `law`, unless that takes more than this many forks.
pub fn law_within<T: Hash + Eq, E: std::fmt::Debug>(
    forks: usize,
    sampler: impl FnMut(&mut Walker) -> Result<T, E>,
) -> Option<HashMap<T, BigRational>> {
    FORKS_LEFT.set(forks);
    let result = catch_unwind(AssertUnwindSafe(|| law(sampler)));
    FORKS_LEFT.set(usize::MAX);
    match result {
        Err(cause) if !cause.is::<TooManyForks>() => resume_unwind(cause),
        result => result.ok(),
    }
}

fn walk<T>(sampler: &mut dyn FnMut(&mut Walker) -> T, mut visit: impl FnMut(T, &BigRational)) {
    let mut walker = Walker::default();
    loop {
        (walker.depth, walker.inner_walks, walker.abandoned) = (0, 0, false);
        walker.weight = BigRational::one();
        let outcome = sampler(&mut walker);
        if !walker.abandoned {
            visit(outcome, &walker.weight);
        }
        while walker.path.pop_if(|(branch, branches)| *branch + 1 == *branches).is_some() {}
        let Some(fork) = walker.path.last_mut() else { return };
        fork.0 += 1;
    }
}

impl Walker {
    fn flip(&mut self, chance: BigRational) -> bool {
        if chance.is_zero() || chance.is_one() {
            return chance.is_one();
        }
        let heads = self.fork(2) == 0;
        self.weight *= if heads { chance } else { BigRational::one() - chance };
        heads
    }

    fn remembered(&mut self, compute: impl FnOnce() -> BigRational) -> BigRational {
        self.inner_walks += 1;
        let key = (self.path[..self.depth].to_vec(), self.inner_walks);
        self.inner_results.entry(key).or_insert_with(compute).clone()
    }

    fn fork(&mut self, branches: u64) -> u64 {
        let Some(left) = FORKS_LEFT.get().checked_sub(1) else {
            resume_unwind(Box::new(TooManyForks))
        };
        FORKS_LEFT.set(left);
        if self.depth == self.path.len() {
            self.path.push((0, branches));
        }
        self.depth += 1;
        self.path[self.depth - 1].0
    }
}

impl Draw for Walker {
    fn word(&mut self) -> Result<u64, Failed> {
        panic!("a bare word has too many branches to walk")
    }

    fn words(&mut self, _: &mut [[u8; 8]]) -> Result<(), Failed> {
        self.word().map(drop)
    }

    fn word_for(&mut self, bound: u64) -> Result<u64, Failed> {
        self.weight *= super::ratio(1, bound);
        Ok((u128::from(self.fork(bound)) << 64).div_ceil(bound.into()) as u64)
    }

    fn weighted(&mut self, weights: &[u64]) -> Result<usize, Failed> {
        let open = Vec::from_iter((0..weights.len()).filter(|&index| weights[index] > 0));
        let index = open[self.fork(open.len() as u64) as usize];
        self.weight *= super::ratio(weights[index], weights.iter().sum());
        Ok(index)
    }

    fn chance(&mut self, numerator: u128, denominator: u128) -> Result<bool, Failed> {
        self.chance_big(&numerator.into(), &denominator.into())
    }

    fn chance_big(&mut self, numerator: &BigUint, denominator: &BigUint) -> Result<bool, Failed> {
        assert!(numerator <= denominator);
        Ok(self.flip(format!("{numerator}/{denominator}").parse().unwrap()))
    }

    /// Walks the coin on its own, so that its inner branches do not multiply the outer ones.
    fn coin(
        &mut self,
        flip: impl FnMut(&mut Self) -> Result<bool, Failed>,
    ) -> Result<bool, Failed> {
        let heads = self.remembered(|| law(flip).remove(&true).unwrap_or_default());
        Ok(self.flip(heads))
    }

    /// Walks one round, and scales its successes up to probability 1.
    fn until<T, E: From<Failed>>(
        &mut self,
        _: u64,
        mut round: impl FnMut(&mut Self) -> Result<Option<T>, E>,
    ) -> Result<T, E> {
        let success = self.remembered(|| {
            let mut success = BigRational::zero();
            walk(&mut round, |outcome, weight| {
                if !matches!(outcome, Ok(None)) {
                    success += weight;
                }
            });
            success
        });
        self.weight /= success;
        round(self)?.ok_or_else(|| {
            self.abandoned = true;
            Failed.into()
        })
    }
}

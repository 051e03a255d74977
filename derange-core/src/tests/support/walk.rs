//! A stand-in for the generator that takes every branch in turn, with its exact probability.

use crate::random::{Draw, Failed};
use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};
use std::collections::HashMap;
use std::hash::Hash;

#[derive(Default)]
pub struct Walker {
    /// For each fork of the current path: the branch taken, and how many there are.
    path: Vec<(u64, u64)>,
    depth: usize,
    weight: BigRational,
    /// The path ran into a failed round, whose weight the other branches have taken over.
    abandoned: bool,
    loops: usize,
    /// The chance that a round succeeds, by the path to its loop.
    successes: HashMap<(Vec<(u64, u64)>, usize), BigRational>,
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

fn walk<T>(sampler: &mut dyn FnMut(&mut Walker) -> T, mut visit: impl FnMut(T, &BigRational)) {
    let mut walker = Walker::default();
    loop {
        (walker.depth, walker.loops, walker.abandoned) = (0, 0, false);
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
    fn fork(&mut self, branches: u64) -> u64 {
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

    fn chance(&mut self, numerator: u128, denominator: u128) -> Result<bool, Failed> {
        self.chance_big(&numerator.into(), &denominator.into())
    }

    fn below_big(&mut self, bound: &BigUint) -> Result<BigUint, Failed> {
        self.below(bound.to_u64().unwrap()).map(BigUint::from)
    }

    fn chance_big(&mut self, numerator: &BigUint, denominator: &BigUint) -> Result<bool, Failed> {
        assert!(numerator <= denominator);
        if numerator.is_zero() || numerator == denominator {
            return Ok(!numerator.is_zero());
        }
        let chance: BigRational = format!("{numerator}/{denominator}").parse().unwrap();
        let heads = self.fork(2) == 0;
        self.weight *= if heads { chance } else { BigRational::one() - chance };
        Ok(heads)
    }

    /// Walks one round, and scales its successes up to probability 1.
    fn until<T, E: From<Failed>>(
        &mut self,
        _: u64,
        mut round: impl FnMut(&mut Self) -> Result<Option<T>, E>,
    ) -> Result<T, E> {
        self.loops += 1;
        let success = self
            .successes
            .entry((self.path[..self.depth].to_vec(), self.loops))
            .or_insert_with(|| {
                let mut success = BigRational::zero();
                walk(&mut round, |outcome, weight| {
                    if !matches!(outcome, Ok(None)) {
                        success += weight;
                    }
                });
                success
            });
        self.weight /= &*success;
        round(self)?.ok_or_else(|| {
            self.abandoned = true;
            Failed.into()
        })
    }
}

//! The approximate samplers have exactly the bias that is documented.

use super::support::walk::law;
use super::support::{derangements, ratio, statistics};
use crate::random::PATIENCE;
use crate::{ErrorKind, Generator, Result, Source, approx_sis, approx_transpositions};
use num_rational::BigRational;
use num_traits::ToPrimitive;
use std::collections::HashMap;

fn attempt(rng: &mut impl Source, n: usize) -> Result<Option<(Vec<u32>, u64)>> {
    match approx_sis(rng, n) {
        Err(error) if error.kind() == ErrorKind::AttemptFailed => Ok(None),
        other => other.map(|drawn| Some((drawn.permutation, drawn.weight.to_bits()))),
    }
}

pub fn sis_until_success(rng: &mut impl Source, n: usize) -> Result<Vec<u32>> {
    Ok(rng.until(PATIENCE, |rng| attempt(rng, n))?.0)
}

fn real(value: &BigRational) -> f64 {
    value.to_f64().unwrap()
}

fn distance_from_uniform(n: usize, chance: impl Fn(&Vec<u32>) -> f64) -> f64 {
    let all = derangements(n);
    all.iter().map(|images| (chance(images) - 1.0 / all.len() as f64).abs()).sum::<f64>() / 2.0
}

#[test]
fn importance_sampling_has_its_exact_law_and_weights() {
    let known = [
        (3, 1, 4, 0.1667),
        (4, 5, 36, 0.1183),
        (5, 19, 144, 0.1265),
        (6, 203, 1800, 0.1245),
        (7, 4343, 43200, 0.1223),
    ];
    for (n, failures, out_of, distance) in known {
        let mut attempts = law(|rng| attempt(rng, n));
        assert_eq!(attempts.remove(&None), Some(ratio(failures, out_of)));
        let factorial = (1..=n).product::<usize>() as f64;
        for (drawn, chance) in &attempts {
            let weight = f64::from_bits(drawn.as_ref().unwrap().1);
            assert!((weight * factorial * real(chance) - 1.0).abs() < 1e-12);
        }
        let successes = law(|rng| sis_until_success(rng, n));
        let spread = successes.values().max().unwrap() / successes.values().min().unwrap();
        assert_eq!(spread, ratio(n as u64 - 1, 1));
        assert!(
            (distance_from_uniform(n, |images| real(&successes[images])) - distance).abs() < 5e-5
        );
    }
}

#[test]
fn importance_sampling_fails_at_its_known_rate_at_64() {
    let (mut counts, mut rng) = ([0; 2], Generator::new(1, 0));
    (0..1_000_000).for_each(|_| counts[usize::from(attempt(&mut rng, 64).unwrap().is_some())] += 1);
    assert!(statistics::fits(&counts, &[0.01452999, 0.98547001]));
}

/// The law after one more attempt.
fn advance(before: &HashMap<Vec<u32>, f64>, n: usize) -> HashMap<Vec<u32>, f64> {
    let mut after = HashMap::new();
    for (images, chance) in before {
        for pair in 0..n * n {
            let mut next = images.clone();
            next.swap(pair / n, pair % n);
            let next = if super::support::fixed_points(&next) == 0 { next } else { images.clone() };
            *after.entry(next).or_default() += chance / (n * n) as f64;
        }
    }
    after
}

/// Walking 8n attempts is out of reach. So the sampler is matched exactly with a transition
/// matrix for the first few, and by chi-square after that; the matrix gives the distances.
#[test]
fn the_chain_has_its_exact_law() {
    for (n, distances) in
        [(4, [0.38249, 0.18056, 0.04541, 0.00287]), (6, [0.39001, 0.10819, 0.00696, 0.00003])]
    {
        let mut exact = HashMap::from([((1..n as u32).chain([0]).collect(), 1.0)]);
        for attempts in 1..=8 * n {
            exact = advance(&exact, n);
            if (n * n).checked_pow(attempts as u32).is_some_and(|paths| paths < 70_000) {
                let walked = law(|rng| approx_transpositions(rng, n, attempts as u64));
                assert!(
                    walked
                        .iter()
                        .all(|(images, chance)| (real(chance) - exact[images]).abs() < 1e-12)
                );
            }
            if attempts % n == 0 && (attempts / n).is_power_of_two() {
                let chance = |images: &Vec<u32>| exact.get(images).copied().unwrap_or(0.0);
                let known = distances[(attempts / n).ilog2() as usize];
                assert!((distance_from_uniform(n, chance) - known).abs() < 6e-6);

                let (all, mut rng) = (derangements(n), Generator::new(attempts as u64, 0));
                let mut counts = vec![0; all.len()];
                for _ in 0..100_000 {
                    counts[all
                        .binary_search(
                            &approx_transpositions(&mut rng, n, attempts as u64).unwrap(),
                        )
                        .unwrap()] += 1;
                }
                assert!(statistics::fits(&counts, &all.iter().map(chance).collect::<Vec<_>>()));
            }
        }
    }
}

#[test]
fn the_chain_refuses_three_elements() {
    let error = approx_transpositions(&mut Generator::new(0, 0), 3, 10).unwrap_err();
    assert!(error.to_string().contains("cannot move"));
}

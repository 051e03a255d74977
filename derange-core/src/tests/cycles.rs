use super::support::walk::law;
use super::support::{
    Sampler, by_cycle_type, cycle_lengths, fixed_points, has_shape, permutations, ratio, shapes,
    statistics,
};
use crate::cycles::lengths::{self, Forced, Tuning};
use crate::order::CycleRanker;
use crate::{
    ErrorKind, Generator, with_cycle_type, with_cycles, with_fixed_points, with_min_length,
};
use itertools::Itertools;

const METHODS: [Forced; 2] = [Forced::Longest, Forced::Shortest];

/// Coarse weights are far from the true ones, so this also proves the coins that correct them.
#[test]
fn lengths_have_exactly_the_law_of_their_cycle_types() {
    for n in 1..=9 {
        let types = by_cycle_type(n);
        for ((m, r), forced) in
            shapes(n).filter(|(m, r)| *m > 0 && m * r <= n).cartesian_product(METHODS)
        {
            let wanted = types.iter().filter(|pair| has_shape(pair.0, m, r)).collect_vec();
            let total = wanted.iter().map(|pair| pair.1.len() as u64).sum();
            let tuning = Tuning { scale: Some(if m < 5 { 7 } else { 2 }), forced: Some(forced) };
            let law = law(|rng| {
                lengths::sample(rng, m, r, n - m * r, tuning)
                    .map(|drawn| drawn.into_iter().sorted().collect_vec())
            });
            for (lengths, members) in wanted {
                assert_eq!(
                    law[lengths],
                    ratio(members.len() as u64, total),
                    "{n} {m} {r} {forced:?}"
                );
            }
        }
    }
}

fn check(sampler: Sampler, n: usize, walk: bool, keep: impl Fn(&[u32]) -> bool) {
    let outcomes = permutations(n, keep);
    if outcomes.is_empty() {
        let error = (sampler.seeded)(&mut Generator::new(0, 0), n).unwrap_err();
        return assert_eq!(error.kind(), ErrorKind::Impossible, "{} at {n}", sampler.name);
    }
    assert!(!walk || sampler.is_exactly_uniform(n, &outcomes), "{} at {n}", sampler.name);
    assert!(sampler.looks_uniform(n, &outcomes), "{} at {n}", sampler.name);
}

#[test]
fn every_sampler_is_uniform_on_whole_outcomes() {
    for n in 0..=7 {
        for (m, r) in shapes(n) {
            let shaped = |images: &[u32]| has_shape(&cycle_lengths(images), m, r);
            check(sampler!(|rng, n| with_cycles(rng, n, m, r)), n, false, shaped);
            check(sampler!(|rng, n| CycleRanker::new(n, m, r)?.sample(rng)), n, true, shaped);
        }
        for k in 0..n + 2 {
            check(sampler!(|rng, n| with_fixed_points(rng, n, k)), n, n < 7, |images| {
                fixed_points(images) == k
            });
            let long =
                |images: &[u32]| cycle_lengths(images).iter().all(|&length| length as usize > k);
            check(sampler!(|rng, n| with_min_length(rng, n, k + 1)), n, n < 7, long);
        }
        for lengths in by_cycle_type(n).keys() {
            check(sampler!(|rng, _| with_cycle_type(rng, lengths)), n, true, |images| {
                cycle_lengths(images) == *lengths
            });
        }
    }
}

/// Entry e: the weight of compositions into m lengths from r with total excess e, rescaled.
fn compositions(m: usize, r: usize, excess: usize) -> Vec<f64> {
    let mut weights = vec![0.0; excess + 1];
    weights[0] = 1.0;
    for _ in 0..m {
        weights = (0..=excess)
            .map(|e| (0..=e).map(|own| weights[e - own] * r as f64 / (r + own) as f64).sum())
            .collect();
    }
    weights
}

/// One cycle picked at random has weight 1/l times that of the rest.
#[test]
fn a_random_cycle_has_its_exact_length_law() {
    let cases = [
        (100, 2, 2),
        (100, 10, 2),
        (100, 45, 2),
        (100, 30, 1),
        (1000, 3, 2),
        (1000, 50, 2),
        (1000, 250, 2),
        (1000, 490, 2),
        (1000, 8, 100),
        (1000, 400, 1),
    ];
    for (n, m, r) in cases {
        let excess = n - m * r;
        let rest = compositions(m - 1, r, excess);
        let weights = (0..=excess).map(|e| rest[excess - e] / (r + e) as f64).collect_vec();
        let mut rng = Generator::new(n as u64, m as u64);
        let mut counts = vec![0; excess + 1];
        for _ in 0..20_000 {
            let lengths = cycle_lengths(&with_cycles(&mut rng, n, m, r).unwrap());
            assert!(has_shape(&lengths, m, r));
            counts[lengths[crate::below(&mut rng, m as u64).unwrap() as usize] as usize - r] += 1;
        }
        assert!(statistics::fits(&counts, &weights), "{n} {m} {r}");
    }
}

/// Counts the words that it gives.
#[test]
fn many_cycles_keep_their_law() {
    for (m, r, excess) in [(200, 1, 300), (300, 2, 300), (100, 5, 900)] {
        let tuning = Tuning::default();
        let rest = compositions(m - 1, r, excess);
        let weights = (0..=excess).map(|e| rest[excess - e] / (r + e) as f64).collect_vec();
        let (mut rng, mut counts) = (Generator::new(2, m as u64), vec![0; excess + 1]);
        for _ in 0..5000 {
            let drawn = lengths::sample(&mut rng, m, r, excess, tuning).unwrap();
            counts[drawn[crate::below(&mut rng, m as u64).unwrap() as usize] as usize - r] += 1;
        }
        assert!(statistics::fits(&counts, &weights), "{m} {r} {excess}");
    }
}

#[test]
fn the_tail_is_light_at_every_size() {
    let sizes = [10_000, 1_000_000, 500_000_000, u32::MAX as usize];
    for (n, r, percent) in itertools::iproduct!(sizes, [1, 2, 3, 10, 100], 1..100) {
        let m = n / 100 * percent / r;
        let doublings = lengths::weights(m, r, n - m * r, None).unwrap().doublings(m);
        assert!(doublings <= if n < 1 << 31 { 0 } else { 2 }, "{n} {m} {r}: {doublings}");
    }
}

#[test]
fn large_and_extreme_shapes_finish() {
    const N: usize = 1_000_000;
    for (m, r) in [
        (2, 2),
        (13, 1),
        (5000, 2),
        (499_000, 2),
        (N - 2, 1),
        (N / 2, 1),
        (3, 300_000),
        (50, 10_000),
        (900, 1000),
    ] {
        let lengths = cycle_lengths(&with_cycles(&mut Generator::new(1, 0), N, m, r).unwrap());
        assert!(has_shape(&lengths, m, r));
    }
    assert_eq!(
        cycle_lengths(&with_min_length(&mut Generator::new(1, 0), N, N / 2 + 1).unwrap()),
        [N as u32]
    );
}

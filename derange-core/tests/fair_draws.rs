//! The chain is fair under rules where moves from solution to solution get stuck.
//!
//! Each test looks at a feature of the whole draw whose law is known, by symmetry or by counting.

#[expect(dead_code, reason = "only the families are used here")]
mod hard_cases;

use derange_core::{Generator, Shape};
use hard_cases::Case;
use hard_cases::families::{after_weeks, mutual_friends, offices, ring, teams};
use std::collections::BTreeSet;

/// How many standard deviations a count may be from its mean.
const DEVIATIONS: f64 = 4.0;
/// The chain's whole length, in sixteenths.
const WHOLE: u64 = 16;

fn draws(case: &Case, count: usize) -> Vec<Vec<u32>> {
    let (plan, rng) = (case.rules().unwrap().plan(case.k).unwrap(), &mut Generator::new(1, 0));
    let all = Vec::from_iter((0..count).map(|_| plan.chain_draw(rng, WHOLE).unwrap()));
    all.iter().for_each(|images| assert_eq!(case.broken_rule(images), None));
    all
}

#[track_caller]
fn assert_share(all: &[Vec<u32>], share: f64, feature: impl Fn(&[u32]) -> bool) {
    let (seen, count) = (all.iter().filter(|one| feature(one)).count() as f64, all.len() as f64);
    let noise = DEVIATIONS * (count * share * (1.0 - share)).sqrt();
    assert!((seen - count * share).abs() <= noise, "{seen} of {count}, for a share of {share}");
}

/// How often the draw goes round a table, with a sign.
fn laps(images: &[u32]) -> i64 {
    let n = images.len() as i64;
    let step = |(&to, from): (&u32, i64)| (i64::from(to) - from + n + n / 2) % n - n / 2;
    images.iter().zip(0..).map(step).sum::<i64>() / n
}

#[test]
fn tight_rules_give_different_draws() {
    let friends = mutual_friends(&mut Generator::new(1, 1), 100, 3).shaped(Shape::SingleCycle);
    for case in [teams(40, 20).each(10).shaped(Shape::NoMutualPairs), friends] {
        assert_eq!(BTreeSet::from_iter(draws(&case, 20)).len(), 20);
    }
}

#[test]
fn a_round_robin_has_each_pair_either_way() {
    let all = draws(&Case::new(21).each(10).shaped(Shape::NoMutualPairs), 100);
    for other in 1..21 {
        assert_share(&all, 0.5, |images| images[..10].contains(&other));
    }
}

#[test]
fn one_loop_uses_every_bridge() {
    let all = draws(&offices(40, 3).shaped(Shape::SingleCycle), 120);
    for bridge in 0..3 {
        assert_share(&all, 1.0 / 3.0, |images| images[bridge] >= 20);
    }
}

#[test]
fn one_loop_goes_round_a_table_either_way() {
    let mut all = draws(&ring(60, 4, 4).shaped(Shape::SingleCycle), 80);
    all.retain(|images| laps(images) != 0);
    assert!(all.len() > 60);
    assert_share(&all, 0.5, |images| laps(images) > 0);
}

#[test]
fn one_loop_makes_its_usual_number_of_laps() {
    // Exact draws make five laps in 54% of the cases.
    let all = draws(&ring(120, 0, 10).shaped(Shape::SingleCycle), 80);
    assert_share(&all, 0.54, |images| laps(images) == 5);
}

#[test]
fn pairs_round_a_table_cross_a_gap_in_either_parity() {
    let all = draws(&ring(200, 8, 8).shaped(Shape::Pairs), 60);
    assert_share(&all, 0.5, |images| images[..8].iter().filter(|&&to| to > 100).count() % 2 == 1);
}

#[test]
fn the_cheapest_pairs_are_equally_likely() {
    let mut ties = 0;
    for seed in 0..6 {
        let rng = &mut Generator::new(seed, 1);
        let plan = after_weeks(rng, 23, 73).rules().unwrap().plan(1).unwrap();
        let all = Vec::from_iter((0..300).map(|_| plan.approx_draw(rng).unwrap().images));
        let solutions = BTreeSet::from_iter(&all);
        for &solution in &solutions {
            assert_share(&all, 1.0 / solutions.len() as f64, |images| images == solution);
        }
        ties = ties.max(solutions.len());
    }
    assert!(ties > 2);
}

#[test]
fn two_each_among_five_mutual_friends_is_always_solved() {
    for seed in 0..10 {
        let friends = mutual_friends(&mut Generator::new(seed, 1), 200, 5);
        assert_eq!(draws(&friends.each(2).shaped(Shape::NoMutualPairs), 1).len(), 1);
    }
}

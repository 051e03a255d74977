//! Refusals, repeatability and giving up.

use super::model::Case;
use super::random::{SHAPES, any_case, check};
use crate::tests::support::script::{Script, random_words};
use crate::{ErrorKind, Generator, Result, Rules, Shape, limits};
use itertools::Itertools;
use rand::RngExt;
use std::fmt::Debug;

#[track_caller]
fn assert_fails(result: Result<impl Debug>, kind: ErrorKind, word: &str) {
    let error = result.unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    assert!(error.to_string().contains(word), "{error}");
}

#[test]
fn meaningless_combinations_are_refused_by_name() {
    let refused = |rules: &Rules, k, word| {
        assert_fails(rules.plan(k), ErrorKind::InvalidArgument, word);
        assert_fails(rules.conflict(k), ErrorKind::InvalidArgument, word);
    };
    refused(&Case::new(6).rules(), 0, "k ");
    refused(&Case { shape: Shape::Pairs, ..Case::new(6) }.rules(), 2, "pairs");
    for &shape in &SHAPES[1..] {
        refused(&Case { shape, targets: Some(6), ..Case::new(6) }.rules(), 1, "shape");
        refused(&Case { shape, may_stay: true, ..Case::new(6) }.rules(), 1, "may stay");
    }
    type Setter = fn(&mut Rules, &[u32]) -> Result<()>;
    let setters: [(Setter, _); 4] = [
        (Rules::set_groups, "group"),
        (Rules::set_target_groups, "group"),
        (Rules::set_blocks, "block"),
        (Rules::set_target_blocks, "block"),
    ];
    for (set, word) in setters {
        let mut rules = Rules::new_two_sided(3, 3).unwrap();
        assert_fails(set(&mut rules, &[0, 1]), ErrorKind::InvalidArgument, "2 labels");
        set(&mut rules, &[0, 1, 2]).unwrap();
        refused(&rules, 1, word);
    }
    let mut rules = Rules::new(2).unwrap();
    assert_fails(rules.set_target_groups(&[0, 1]), ErrorKind::InvalidArgument, "two-sided");
    assert_fails(rules.set_target_blocks(&[0, 1]), ErrorKind::InvalidArgument, "two-sided");
    assert_fails(rules.set_capacities(None), ErrorKind::InvalidArgument, "two-sided");
    let mut rules = Rules::new_two_sided(3, 3).unwrap();
    assert_fails(rules.set_capacities(Some(&[1])), ErrorKind::InvalidArgument, "1 capacities");
}

#[test]
fn sizes_past_the_limits_are_refused() {
    let most = limits::MAX_PLAN_MATCHES;
    assert_fails(Rules::new(most / 2 + 1).unwrap().plan(2), ErrorKind::Limit, "limit");
    assert_fails(Rules::new_two_sided(3, most + 1), ErrorKind::Limit, "limit");
    assert_fails(Rules::new(9).unwrap().plan(usize::MAX), ErrorKind::Limit, "limit");
}

/// A draw of each kind, or why there is none.
fn outcome(case: &Case) -> Result<[Vec<u32>; 3]> {
    let (plan, rng) = (case.rules().plan(case.k)?, &mut Generator::new(7, 0));
    Ok([plan.draw(rng)?, plan.approx_draw(rng)?.images, plan.chain_draw(rng, 2)?])
}

#[test]
fn the_order_and_repeats_of_rules_change_nothing() {
    check(400, 30, any_case(), |case| {
        let mut other = case.clone();
        for pairs in [&mut other.forbidden, &mut other.allowed, &mut other.required] {
            *pairs = pairs.iter().rev().chain(pairs.iter().step_by(2)).copied().collect();
        }
        other.costs = case.costs.iter().rev().unique_by(|entry| entry.0).copied().collect();
        let first = outcome(case);
        assert_eq!(first, outcome(&other));
        first.is_ok()
    });
}

/// Rules under which each element may go to a few random others, among them the next.
fn sparse(n: usize, choices: usize, seed: u64) -> Case {
    let mut rng = Generator::new(seed, 0);
    let pairs = (0..n).cartesian_product(0..choices);
    let allowed =
        pairs.map(|(i, nth)| (i, if nth == 0 { (i + 1) % n } else { rng.random_range(0..n) }));
    Case { allowed: allowed.collect(), ..Case::new(n) }
}

fn assert_forgets(rules: &Rules, k: usize) -> bool {
    let Ok(used) = rules.plan(k) else { return false };
    let seeded = |seed| Generator::new(seed, 0);
    for seed in 0..2 {
        let fresh = || rules.plan(k).unwrap();
        let [old, new] = [&used, &fresh()].map(|plan| plan.approx_draw(&mut seeded(seed)).unwrap());
        assert_eq!((old.images, old.exact), (new.images, new.exact));
        assert_eq!(used.draw(&mut seeded(seed)), fresh().draw(&mut seeded(seed)));
        assert_eq!(used.chain_draw(&mut seeded(seed), 1), fresh().chain_draw(&mut seeded(seed), 1));
        // A generator that fails part of the way must leave no trace either.
        if let Err(error) = used.approx_draw(&mut Script::new(random_words(seed).take(2))) {
            assert_eq!(error.kind(), ErrorKind::Generator);
        }
    }
    true
}

#[test]
fn a_draw_does_not_depend_on_earlier_ones() {
    check(150, 30, any_case(), |case| assert_forgets(&case.rules(), case.k));
    for (n, choices) in [(30, 3), (26, 5)] {
        assert!(assert_forgets(&sparse(n, choices, 1).rules(), 1));
    }
}

#[test]
fn giving_up_is_early_and_names_the_approximate_function() {
    let (case, mut rng) = (sparse(600, 5, 2), Script::new(random_words(1)));
    let plan = case.rules().plan(1).unwrap();
    assert_fails(plan.draw(&mut rng), ErrorKind::GaveUp, "approx_draw");
    // The whole budget would take some hundred million words.
    assert!(rng.used < 2_000_000, "{} words", rng.used);
    let drawn = plan.approx_draw(&mut Generator::new(1, 0)).unwrap();
    assert!(case.accepts(&drawn.images) && !drawn.exact);
}

#[test]
fn an_approximate_draw_ignores_the_budget() {
    let case = Case::only(40, |i, j| (i * i + 3 * j) % 7 != 0);
    let (mut rules, mut drawn) = (case.rules(), Vec::new());
    for budget in [0, 1000, u64::MAX] {
        rules.set_budget(budget);
        drawn.push(rules.plan(1).unwrap().approx_draw(&mut Generator::new(1, 0)).unwrap().images);
    }
    assert!(case.accepts(&drawn[0]) && drawn.iter().all_equal());
}

#[test]
fn far_more_targets_than_elements_are_drawn_exactly() {
    for (n, targets, k) in [(100, 5000, 1), (1, 10_000, 1)] {
        let plan = crate::Rules::new_two_sided(n, targets).unwrap().plan(k).unwrap();
        let mut drawn = plan.draw(&mut Generator::new(1, 0)).unwrap();
        drawn.sort_unstable();
        drawn.dedup();
        assert_eq!(drawn.len(), n * k);
    }
}

//! Random rule sets of every kind.

use super::model::{Case, Pair};
use crate::Shape;
use crate::tests::support::cases;
use proptest::prelude::*;
use proptest::{collection::vec, option::weighted, sample::select, test_runner::TestRunner};
use std::cell::Cell;
use std::ops::RangeInclusive;

pub const SHAPES: [Shape; 4] = [Shape::Any, Shape::NoMutualPairs, Shape::SingleCycle, Shape::Pairs];

/// `DERANGE_CASES=100` tries a hundred times as many cases.
pub fn scaled(count: u32) -> u32 {
    count * std::env::var("DERANGE_CASES").map_or(1, |factor| factor.parse().unwrap())
}

/// Runs a check, which returns whether the case was one that it is for. Asserts that at least
/// `percent` in a hundred were.
pub fn check(
    count: u32,
    percent: u32,
    strategy: impl Strategy<Value = Case>,
    test: impl Fn(&Case) -> bool,
) {
    let (count, applied) = (scaled(count), Cell::new(0));
    let config = ProptestConfig { max_shrink_iters: 1000, ..cases(count) };
    let outcome = TestRunner::new(config).run(&strategy, |case| {
        applied.set(applied.get() + u32::from(test(&case)));
        Ok(())
    });
    outcome.unwrap();
    println!("{} of {count} cases applied", applied.get());
    assert!(100 * applied.get() >= percent * count, "too few cases applied");
}

/// Any meaningful combination, up to n = 8.
pub fn any_case() -> impl Strategy<Value = Case> {
    prop_oneof![
        1 => one_sided(0..=3, 1..=2, &SHAPES),
        8 => one_sided(4..=8, 1..=1, &SHAPES),
        4 => one_sided(4..=8, 2..=3, &SHAPES[..3]),
        1 => one_sided(5..=8, 4..=6, &SHAPES[..3]),
        4 => two_sided(0..=8, 1..=3),
    ]
}

pub fn one_sided(
    sizes: RangeInclusive<usize>,
    each: RangeInclusive<usize>,
    shapes: &'static [Shape],
) -> impl Strategy<Value = Case> {
    (sizes, each, select(shapes)).prop_flat_map(|(n, k, shape)| {
        with_rules(Case { k: if shape == Shape::Pairs { 1 } else { k }, shape, ..Case::new(n) })
    })
}

pub fn two_sided(
    sizes: RangeInclusive<usize>,
    each: RangeInclusive<usize>,
) -> impl Strategy<Value = Case> {
    (sizes.clone(), sizes, each).prop_flat_map(|(n, targets, k)| {
        with_rules(Case { targets: Some(targets), k, ..Case::new(n) })
    })
}

/// Each kind of rule is often absent, or nearly every case would be impossible.
pub fn with_rules(bare: Case) -> impl Strategy<Value = Case> {
    let (n, places, k) = (bare.n, bare.places(), bare.k);
    let area = n * places;
    let pair = move || (0..n.max(1), 0..places.max(1));
    let pairs = |chance, most: usize| weighted(chance, vec(pair(), 0..=most));
    let labels = |chance, kinds: usize| {
        let label =
            move || (0..kinds as u32).prop_map(|label| label.wrapping_mul(u32::MAX / 3 * 2 + 1));
        weighted(chance, [vec(label(), n), vec(label(), places)])
    };
    let cost = prop_oneof![6 => -1..=1, 2 => -3..=3, 1 => select(&[i32::MIN, i32::MAX][..])];
    let lists = weighted(0.25, vec((0..n.max(1), vec(0..places.max(1), 1..=3 * k + 2)), 0..=n));
    let rules = (
        labels(0.3, n + 2),
        labels(0.15, 2),
        pairs(0.7, area * 2 / (2 + k)),
        lists,
        pairs(0.25, area.min(k + 2)),
        weighted(0.35, vec((pair(), cost), 0..=area)),
        prop::bool::weighted(0.15),
    );
    rules.prop_map(move |(groups, blocks, forbidden, lists, required, costs, mirror)| {
        let mut case = Case { groups, blocks, ..bare.clone() };
        if area == 0 {
            return case;
        }
        let listed = |(i, list): (usize, Vec<usize>)| list.into_iter().map(move |j| (i, j));
        case.forbidden = forbidden.unwrap_or_default();
        case.allowed = lists.into_iter().flatten().flat_map(listed).collect();
        case.required = required.unwrap_or_default();
        case.costs = costs.unwrap_or_default();
        if mirror && n == places {
            let half = &case.forbidden[..case.forbidden.len() / 2];
            case.forbidden = half.iter().flat_map(|&(i, j)| [(i, j), (j, i)]).collect();
        }
        // Most cases let their required pairs be.
        if case.forbidden.len() % 4 != 3 {
            let allowed = |&(i, j): &Pair| case.allows(i, j);
            case.required = case.required.iter().copied().filter(allowed).collect();
        }
        case
    })
}

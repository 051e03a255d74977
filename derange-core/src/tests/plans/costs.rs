//! Costs together with a shape.

use super::laws::assert_uniform;
use super::model::Case;
use super::random::{SHAPES, check, one_sided, scaled};
use crate::rules::Family;
use crate::tests::support::statistics;
use crate::{Generator, Plan, Shape};
use itertools::{Itertools, iproduct};
use proptest::{collection::vec, prelude::*};
use rand::RngExt;

/// Costs that favour short cycles, so that the shape often costs more than the least without it.
fn with_cliques(case: Case, labels: &[usize]) -> Case {
    let alike = iproduct!(0..case.n, 0..case.n).filter(|&(i, j)| labels[i] == labels[j]);
    Case { costs: alike.map(|pair| (pair, -2)).chain(case.costs.clone()).collect(), ..case }
}

#[test]
fn cases_and_tight_graphs_have_the_law_of_brute_force() {
    let cases = prop_oneof![3 => one_sided(4..=8, 1..=1, &SHAPES[1..]), 1 => one_sided(5..=6, 2..=2, &SHAPES[1..3])];
    let cases = (cases, vec(0..3usize, 8)).prop_map(|(case, labels)| with_cliques(case, &labels));
    check(500, 10, cases, |case| {
        let Some(solutions) = case.solutions() else { return false };
        let family = if case.shape == Shape::Pairs { Family::UntilCheapest } else { Family::Cases };
        let Ok(plan) = Plan::forced(&case.rules(), case.k, family) else {
            assert_eq!(solutions.first(), None);
            return false;
        };
        let Some(plan) = plan else { return false };
        assert_uniform(&plan, &solutions);
        true
    });
}

/// The least cost of pairing each even set of elements.
fn least_of_pairs(case: &Case) -> Vec<Option<i64>> {
    let cost = |i, j| case.allows(i, j).then(|| case.cost_of((i, j)) + case.cost_of((j, i)));
    let costs = iproduct!(0..case.n, 0..case.n).map(|(i, j)| cost(i, j)).collect_vec();
    let mut least = vec![Some(0)];
    for set in 1usize..1 << case.n {
        let i = set.trailing_zeros() as usize;
        let mates = (i + 1..case.n).filter(|j| set >> j & 1 == 1);
        least.push(
            mates
                .filter_map(|j| Some(costs[i * case.n + j]? + least[set ^ 1 << i ^ 1 << j]?))
                .min(),
        );
    }
    least
}

/// Pairs with costs on a few, on all, or by distance along a line.
fn costed_pairs(n: usize, seed: u64) -> Case {
    let mut rng = Generator::new(seed, 0);
    let range = [3, 10, 1000, i32::MAX][seed as usize / 3 % 4];
    let places = (0..n).map(|_| rng.random_range(0..range)).collect_vec();
    let mut case = Case { shape: Shape::Pairs, ..Case::new(n) };
    for (i, j) in iproduct!(0..n, 0..n) {
        match seed % 3 {
            _ if rng.random_range(0..12) == 0 => case.forbidden.push((i, j)),
            0 if rng.random_range(0..n) < 2 => {
                case.costs.push(((i, j), -rng.random_range(0..range)))
            }
            1 => case.costs.push(((i, j), rng.random_range(-range..range))),
            2 if i < j => case.costs.push(((i, j), (places[i] - places[j]).abs())),
            _ => {}
        }
    }
    case
}

#[test]
fn an_even_number_in_pairs_always_have_the_least_cost() {
    let mut costed = 0;
    for seed in 0..u64::from(scaled(400)) {
        let case = costed_pairs(10 + seed as usize % 4 * 2, seed / 4);
        let least = least_of_pairs(&case).pop().unwrap();
        let Ok(plan) = case.rules().plan(1) else { continue };
        let rng = &mut Generator::new(seed, 1);
        for images in [plan.draw(rng).unwrap(), plan.chain_draw(rng, 1).unwrap()] {
            assert!(case.accepts(&images) && Some(case.cost(&images)) == least, "seed {seed}");
        }
        costed += 1;
    }
    assert!(costed > 80, "{costed}");
}

#[test]
fn an_odd_number_in_pairs_mostly_have_the_least_cost() {
    let is_least = |&seed: &u64| {
        let case = costed_pairs(13, seed);
        let (rest, all) = (least_of_pairs(&case), (1 << case.n) - 1);
        let trios = (0..case.n).permutations(3).filter_map(|trio| {
            let steps = trio.iter().copied().circular_tuple_windows();
            let own: Option<i64> =
                steps.map(|(i, j)| case.allows(i, j).then(|| case.cost_of((i, j)))).sum();
            Some(own? + rest[trio.iter().fold(all, |set, i| set ^ 1 << i)]?)
        });
        let images =
            case.rules().plan(1).unwrap().chain_draw(&mut Generator::new(seed, 1), 0).unwrap();
        assert!(case.accepts(&images));
        Some(case.cost(&images)) == trios.min()
    };
    let least = (0..60).filter(is_least).count();
    assert!(least >= 54, "{least}");
}

/// Some join a loop of n, whose pairs are to be kept.
fn joined(n: usize, joiners: usize, shape: Shape) -> Case {
    Case {
        costs: (0..n).map(|i| ((i, (i + 1) % n), -1)).collect(),
        shape,
        ..Case::new(n + joiners)
    }
}

/// Asserts that one pair of the loop is broken, and that it is each as often.
fn assert_breaks_evenly(case: &Case, n: usize, draws: usize, mut draw: impl FnMut() -> Vec<u32>) {
    let mut counts = [0; 10];
    for images in (0..draws).map(|_| draw()) {
        let broken = (0..n).filter(|&i| images[i] as usize != (i + 1) % n).exactly_one();
        counts[broken.expect("a draw is dear") * 10 / n] += 1;
        assert!(case.accepts(&images));
    }
    assert!(statistics::fits(&counts, &[1.0; 10]), "{counts:?}");
}

#[test]
fn those_who_join_break_each_pair_equally_often() {
    let loops = (2..=5).map(|joiners| (30, joiners, Shape::SingleCycle));
    for (n, joiners, shape) in loops.chain([(1000, 2, Shape::NoMutualPairs)]) {
        let (case, rng) = (joined(n, joiners, shape), &mut Generator::new(3, 0));
        let plan = case.rules().plan(1).unwrap();
        assert!(plan.approx_draw(rng).unwrap().exact);
        assert_breaks_evenly(&case, n, 300, || plan.draw(rng).unwrap());
    }
    for shape in [Shape::SingleCycle, Shape::NoMutualPairs] {
        let (case, rng) = (joined(40, 2, shape), &mut Generator::new(4, 0));
        let plan = case.rules().plan(1).unwrap();
        assert_breaks_evenly(&case, 40, 60, || plan.chain_draw(rng, 0).unwrap());
    }
}

#[test]
fn three_friends_among_many_are_parted_evenly() {
    let costs = [(0, 1), (1, 2), (2, 0)].map(|pair| (pair, -1)).to_vec();
    let case = Case { costs, shape: Shape::Pairs, ..Case::new(100) };
    let (plan, rng) = (case.rules().plan(1).unwrap(), &mut Generator::new(5, 0));
    let mut counts = [0; 3];
    for images in (0..300).map(|_| plan.draw(rng).unwrap()) {
        counts[(0..3).filter(|&i| images[i] > 2).exactly_one().expect("a draw is dear")] += 1;
    }
    assert!(statistics::fits(&counts, &[1.0; 3]), "{counts:?}");
}

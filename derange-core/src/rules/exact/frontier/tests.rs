use super::{Frontier, PRECISION};
use crate::kernel::Generator;
use crate::rules::Family;
use crate::rules::stated::{Rules, Shape};
use crate::rules::{budget::Budget, graph::Draft};
use crate::tests::plans::{families::forced, model::Case, random::scaled};
use crate::tests::support::statistics;
use itertools::iproduct;
use std::collections::{BTreeMap, HashMap};

#[test]
fn draws_are_uniform_however_much_the_counts_are_rounded() {
    let mut rules = Rules::new(6).unwrap();
    [(0, 1), (0, 2), (3, 1), (5, 4)].into_iter().for_each(|(i, j)| rules.forbid(i, j).unwrap());
    let graph = Draft::of_rules(&rules, 1).unwrap().build().unwrap();
    let [exact, rounded] = [PRECISION, 2].map(|bits| {
        let frontier =
            Frontier::with_precision(&graph, Shape::Any, 1 << 20, bits).unwrap().unwrap();
        let (mut rng, mut seen) = (Generator::new(1, 0), BTreeMap::new());
        for _ in 0..200_000 {
            let mut out = graph.blank().unwrap();
            frontier
                .draw(&graph, &mut rng, &mut Budget::unlimited(&graph.interrupt), &mut out)
                .unwrap();
            *seen.entry(out.to_vec()).or_insert(0.0) += 1.0;
        }
        seen
    });
    let expected = 200_000.0 / exact.len() as f64;
    assert!(exact.len() > 50 && exact.keys().eq(rounded.keys()));
    assert!(rounded.values().all(|count: &f64| (count - expected).abs() < 5.0 * expected.sqrt()));
}

/// The number of solutions that use each pair of a band, by a transfer matrix. A state holds the
/// taken columns from `row - width` on.
fn band_weights(case: &Case, width: usize) -> Vec<Vec<f64>> {
    let steps = |row: usize, state: u32| {
        let free =
            (0..=2 * width).filter(move |bit| state >> bit & 1 == 0 && (state | 1 << bit) & 1 == 1);
        free.map(move |bit| (row + bit - width, (state | 1 << bit) >> 1))
            .filter(move |&(column, _)| column < case.n && case.allows(row, column))
    };
    let start = HashMap::from([((1u32 << width) - 1, 1.0)]);
    let mut before = vec![start.clone()];
    for row in 0..case.n {
        let mut next = HashMap::new();
        for (&state, ways) in &before[row] {
            steps(row, state).for_each(|(_, state)| *next.entry(state).or_default() += ways);
        }
        before.push(next);
    }
    let (mut after, mut weights) = (start, vec![vec![0.0; case.n]; case.n]);
    for row in (0..case.n).rev() {
        let mut here = HashMap::new();
        for (&state, ways) in &before[row] {
            for (column, next) in steps(row, state) {
                let onward = after.get(&next).unwrap_or(&0.0);
                *here.entry(state).or_default() += onward;
                weights[row][column] += ways * onward;
            }
        }
        after = here;
    }
    weights
}

#[test]
fn a_diagram_gives_each_pair_of_a_long_band_its_share() {
    for (n, width, bits) in [(90, 3, 64), (200, 4, 256)] {
        let near = |&(i, j): &(usize, usize)| i.abs_diff(j) <= width && (i * 7 + j * j) % 23 != 0;
        let case = Case { allowed: iproduct!(0..n, 0..n).filter(near).collect(), ..Case::new(n) };
        let weights = band_weights(&case, width);
        assert!(weights[0].iter().sum::<f64>().log2() > f64::from(bits));
        let (plan, mut rng) = (forced(&case, Family::Frontier), Generator::new(4, 0));
        let mut counts = vec![vec![0; n]; n];
        for _ in 0..scaled(3000) {
            let images = plan.draw(&mut rng).unwrap();
            counts.iter_mut().zip(images).for_each(|(row, image)| row[image as usize] += 1);
        }
        for (row, (counts, weights)) in counts.iter().zip(&weights).enumerate() {
            assert!(statistics::fits(counts, weights), "row {row} of {n}: {counts:?}");
        }
    }
}

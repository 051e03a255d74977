use super::insertion::Tries;
use super::weights::BITS;
use super::{Cycles, Groups, Insertion, grouped, grouped_order, order_by_insertion};
use crate::error::{ErrorKind, Result};
use crate::kernel::Generator;
use crate::product::{Product, Scaled};
use crate::random::Source;
use crate::slices::Derange;
use crate::tests::support::{cases, cycle_lengths, permutations, ratio, sampler, statistics, walk};
use itertools::{Itertools, iproduct};
use proptest::prelude::*;
use statrs::function::factorial::ln_factorial;
use std::collections::HashMap;

const BOTH: [Cycles; 2] = [Cycles::Any, Cycles::One];

fn of_sizes(sizes: &[usize]) -> Vec<u32> {
    let label = |group: u32| group.wrapping_mul(0x9e37_79b9);
    let mut labels =
        sizes.iter().zip(0..).flat_map(|(&m, group)| vec![label(group); m]).collect_vec();
    labels.permute(&mut Generator::new(1, 0)).unwrap();
    labels
}

fn inserted(rng: &mut impl Source, labels: &[u32], cycles: Cycles) -> Result<Vec<u32>> {
    Insertion::new(Groups::new(labels)?, cycles)?.into_images(rng)
}

fn is_solution(labels: &[u32], images: &[u32], cycles: Cycles) -> bool {
    labels.iter().zip(images).all(|(&own, &to)| labels[to as usize] != own)
        && (cycle_lengths(images).len() == 1 || cycles == Cycles::Any)
}

fn is_order(labels: &[u32], order: &[u32]) -> bool {
    order.iter().map(|&i| labels[i as usize]).tuple_windows().all(|(a, b)| a != b)
        && order.iter().copied().sorted().eq(0..labels.len() as u32)
}

/// Every way to write n as a sum of sizes of at most `most`.
fn partitions(n: usize, most: usize) -> Vec<Vec<usize>> {
    let starting = |m| partitions(n - m, m).into_iter().map(move |rest| [vec![m], rest].concat());
    if n == 0 { vec![vec![]] } else { (1..=most.min(n)).flat_map(starting).collect() }
}

#[test]
fn every_branch_of_insertion_is_uniform() {
    for (n, cycles) in iproduct!(2..=7, BOTH) {
        for labels in partitions(n, n / 2).iter().map(|sizes| of_sizes(sizes)) {
            let solutions = permutations(n, |images| is_solution(&labels, images, cycles));
            let sampler = sampler!(|rng, _| inserted(rng, &labels, cycles));
            assert!(sampler.is_exactly_uniform(0, &solutions), "{labels:?} {cycles:?}");
        }
    }
}

#[test]
fn every_branch_of_an_order_is_uniform() {
    for n in 1..=6 {
        for labels in partitions(n, n.div_ceil(2)).iter().map(|sizes| of_sizes(sizes)) {
            let orders = permutations(n, |order| is_order(&labels, order));
            let sampler = sampler!(|rng, _| order_by_insertion(rng, &labels));
            assert!(sampler.is_exactly_uniform(0, &orders), "{labels:?}");
        }
    }
}

/// These sizes are drawn by plain tries some of the time, and by insertion the rest.
#[test]
fn whole_draws_look_uniform() {
    for sizes in [&[4, 2, 1, 1][..], &[3, 3, 1], &[2, 2, 2]] {
        let labels = of_sizes(sizes);
        let solutions = permutations(labels.len(), |x| is_solution(&labels, x, Cycles::Any));
        assert!(sampler!(|rng, _| grouped(rng, &labels)).looks_uniform(0, &solutions));
        let orders = permutations(labels.len(), |order| is_order(&labels, order));
        assert!(sampler!(|rng, _| grouped_order(rng, &labels)).looks_uniform(0, &orders));
    }
}

/// With three groups, how many go from the first to the second settles the whole table of flows. A
/// table f stands for a number of permutations in proportion to ∏ 1/f!.
#[test]
fn the_table_of_flows_has_its_law() {
    for [a, b, c] in
        [[45, 30, 25], [700, 450, 350], [490, 300, 210], [400, 400, 400], [300, 299, 9]]
    {
        let log_weight = |x: i64| {
            let flows = [x, a - x, c - a + x, b - c + a - x, b - x, c - b + x];
            let logs = flows.map(|f| u64::try_from(f).map_or(f64::INFINITY, ln_factorial));
            -logs.iter().sum::<f64>()
        };
        let top = (0..=a).map(log_weight).fold(f64::MIN, f64::max);
        let weights = (0..=a).map(|x| (log_weight(x) - top).exp()).collect_vec();
        let labels = [vec![0; a as usize], vec![1; b as usize], vec![2; c as usize]].concat();
        let (mut counts, mut rng) = (vec![0; a as usize + 1], Generator::new(1, 0));
        for _ in 0..8000 {
            let images = grouped(&mut rng, &labels).unwrap();
            counts[images[..a as usize].iter().filter(|&&to| labels[to as usize] == 1).count()] +=
                1;
        }
        assert!(statistics::fits(&counts, &weights), "{a} {b} {c}: {counts:?}");
        let shifted = [&[0.0, 0.0], &weights[..weights.len() - 2]].concat();
        assert!(!statistics::fits(&counts, &shifted));
    }
}

/// The logarithm of the greatest chance to keep a try, over every sequence of choices.
fn greatest_chance(tries: &Tries, cycles: Cycles) -> f64 {
    let (rest, largest) = (u64::from(tries.rest), u64::from(tries.largest));
    // The greatest logarithm of 1/q, by the bad steps of earlier groups and of the present one.
    let (mut best, mut placed) = (HashMap::from([((0u64, 0u64), 0.0)]), 0);
    let raise = |best: &mut HashMap<_, f64>, state, log: f64| {
        best.entry(state).and_modify(|old| *old = old.max(log)).or_insert(log);
    };
    for size in tries.kinds.iter().flat_map(|kind| vec![kind.size; kind.count as usize]) {
        for j in 0..size {
            let makes = u64::from(tries.weights.lists().0[placed as usize]);
            let mends = tries.weights.lists().1[placed as usize];
            for ((k, c), log) in std::mem::take(&mut best) {
                let touching = 2 * u64::from(j) - c;
                let choices = [
                    (touching + u64::from(cycles.may_close(placed)), makes, (k, c + 1)),
                    (k, mends, (k.saturating_sub(1), c)),
                    (u64::from(placed) - k - touching, 1 << BITS, (k, c)),
                ];
                let total: f64 = choices.iter().map(|x| x.0 as f64 * x.1 as f64).sum();
                for (_, weight, state) in choices.into_iter().filter(|choice| choice.0 > 0) {
                    raise(&mut best, state, log + (total / weight as f64).ln());
                }
            }
            placed += 1;
        }
        std::mem::take(&mut best)
            .into_iter()
            .for_each(|((k, c), x)| raise(&mut best, (k + c, 0), x));
    }
    let ways = |k: u64| ln_factorial(rest - k) - ln_factorial(largest - k);
    let ends = best.into_iter().filter(|&((k, _), _)| k <= largest);
    let greatest = ends.map(|((k, _), log)| log + ways(k)).fold(f64::MIN, f64::max);
    greatest - ways(tries.weights.peak.into()) + tries.weights.least_chance.ln()
}

fn some_sizes(most: usize) -> impl Strategy<Value = Vec<usize>> {
    let size = prop_oneof![1..=3usize, 1..=most];
    (prop::collection::vec(size, 2..12), 0..4usize).prop_map(|(mut sizes, short)| {
        // Some have one more group, of nearly half.
        let others: usize = sizes.iter().sum();
        sizes.extend((short > 0 && others > short).then(|| others - short));
        sizes
    })
}

proptest! {
    #![proptest_config(cases(150))]

    #[test]
    fn no_chance_to_keep_a_try_exceeds_one(sizes in some_sizes(25)) {
        prop_assume!(2 * sizes.iter().max().unwrap() < sizes.iter().sum());
        for cycles in BOTH {
            let tries = Tries::new(&Groups::new(&of_sizes(&sizes)).unwrap(), cycles).unwrap();
            let log = greatest_chance(&tries, cycles);
            prop_assert!((-2.0..0.0).contains(&log), "{log}");
        }
    }

    #[test]
    fn few_tries_are_lost(sizes in some_sizes(300)) {
        prop_assume!(2 * sizes.iter().max().unwrap() < sizes.iter().sum());
        let (groups, rng) = (Groups::new(&of_sizes(&sizes)).unwrap(), &mut Generator::new(1, 0));
        let mut choices = vec![0; groups.members.len()];
        for (cycles, least) in [(Cycles::Any, 70), (Cycles::One, 40)] {
            let tries = Tries::new(&groups, cycles).unwrap();
            let kept = (0..200).filter(|_| tries.attempt(rng, &mut choices).unwrap()).count();
            prop_assert!(kept >= least, "{kept} for {cycles:?}");
        }
    }
}

#[test]
fn large_labels_of_every_kind_are_drawn() {
    let long_tail = (1..3000).map(|rank| 20_000 / rank).collect_vec();
    let near_half = [vec![99_999], vec![1; 100_001]].concat();
    let rng = &mut Generator::new(1, 0);
    for sizes in [long_tail, near_half, vec![7; 30_000], vec![50_000; 2], vec![90_000, 90_000, 1]] {
        let labels = of_sizes(&sizes);
        for cycles in BOTH {
            assert!(is_solution(&labels, &inserted(rng, &labels, cycles).unwrap(), cycles));
        }
        assert!(is_order(&labels, &grouped_order(rng, &labels).unwrap()));
    }
}

#[test]
fn a_draw_depends_only_on_which_labels_are_equal() {
    let labels = of_sizes(&[40, 30, 30, 5, 5, 1]);
    let renamed = labels.iter().map(|label| 200 - label % 101).collect_vec();
    let draws = |labels| [grouped, grouped_order].map(|f| f(&mut Generator::new(1, 0), labels));
    assert_eq!(draws(&labels), draws(&renamed));
}

#[test]
fn a_majority_is_refused_by_name() {
    let rng = &mut Generator::new(1, 0);
    assert_eq!((grouped(rng, &[]), grouped_order(rng, &[])), (Ok(vec![]), Ok(vec![])));
    for (refusal, words) in [
        (grouped(rng, &[7]), "fewest=True"),
        (grouped(rng, &[1, 7, 7]), "2 of the 3 elements have the label of element 1"),
        (grouped_order(rng, &[7, 7]), "more than half, rounded up"),
        (grouped_order(rng, &[1, 7, 7, 7]), "3 of the 4"),
    ] {
        let refusal = refusal.unwrap_err();
        assert!(refusal.kind() == ErrorKind::Impossible && refusal.to_string().contains(words));
    }
}

#[test]
fn the_coin_has_exactly_the_chance_of_its_product() {
    let fractions = (0..40).map(|i| [u64::MAX / (i + 3) - i, u64::MAX / (i + 2)]).collect_vec();
    let mut coin = Product::new(Scaled::new(0.75, 3));
    fractions.iter().for_each(|&[above, below]| coin.multiply(above, below));
    let law = walk::law(|rng| coin.flip(rng, fractions.len(), || Ok(fractions.clone())));
    assert_eq!(law[&true], fractions.iter().fold(ratio(6, 1), |all, x| all * ratio(x[0], x[1])));

    coin.multiply(8, 2);
    let fault = coin.flip(&mut Generator::new(1, 0), 41, || unreachable!());
    assert_eq!(fault.unwrap_err().kind(), ErrorKind::Internal);
}

use super::support::script::{Script, random_words};
use super::support::{self, cases, cycle_lengths, permutations, statistics};
use crate::foreign::obstacle;
use crate::{
    Derange, ErrorKind, Generator, Rules, Shape, count, grouped, grouped_fewest, notation,
    permutation,
};
use itertools::Itertools;
use proptest::prelude::*;

const SHAPES: [Shape; 3] = [Shape::Any, Shape::NoMutualPairs, Shape::SingleCycle];

#[derive(Clone, Debug)]
struct Case {
    labels: Vec<u32>,
    forbidden: Vec<(usize, usize)>,
    shape: Shape,
}

impl Case {
    fn groups(sizes: &[usize]) -> Self {
        let labels = sizes
            .iter()
            .zip(0u32..)
            .flat_map(|(&size, label)| vec![label.wrapping_mul(0x9e37_79b9); size]);
        Self { labels: labels.collect(), forbidden: Vec::new(), shape: Shape::Any }
    }

    fn only(n: usize, shape: Shape, allowed: impl Fn(usize, usize) -> bool) -> Self {
        let forbidden = (0..n).cartesian_product(0..n).filter(|&(i, j)| !allowed(i, j)).collect();
        Self { labels: (0..n as u32).collect(), forbidden, shape }
    }

    fn rules(&self) -> Rules {
        let mut rules = Rules::new(self.labels.len()).unwrap();
        rules.set_groups(&self.labels).unwrap();
        self.forbidden.iter().for_each(|&(from, to)| rules.forbid(from, to).unwrap());
        rules.set_shape(self.shape);
        rules
    }

    fn allows(&self, i: usize, j: u32) -> bool {
        self.labels[i] != self.labels[j as usize] && !self.forbidden.contains(&(i, j as usize))
    }

    fn accepts(&self, images: &[u32]) -> bool {
        images.iter().enumerate().all(|(i, &j)| self.allows(i, j))
            && match (self.shape, cycle_lengths(images)) {
                (Shape::Any, _) => true,
                (Shape::NoMutualPairs, lengths) => !lengths.contains(&2),
                (Shape::SingleCycle, lengths) => lengths.len() <= 1,
                (Shape::Pairs, _) => unreachable!("only plans draw pairs"),
            }
    }

    fn solutions(&self) -> Vec<Vec<u32>> {
        permutations(self.labels.len(), |images| self.accepts(images))
    }

    fn accepts_k_each(&self, k: usize, images: &[u32]) -> bool {
        let (n, of) = (self.labels.len(), |i: usize| &images[i * k..][..k]);
        let mut reached = vec![0];
        for _ in 0..n {
            reached = reached
                .iter()
                .flat_map(|&i| of(i as usize))
                .chain(&reached)
                .copied()
                .unique()
                .collect();
        }
        images.iter().counts().values().all(|&count| count == k)
            && (0..n).all(|i| {
                of(i).is_sorted_by(|a, b| a < b) && of(i).iter().all(|&j| self.allows(i, j))
            })
            && (self.shape != Shape::NoMutualPairs
                || (0..n).all(|i| of(i).iter().all(|&j| !of(j as usize).contains(&(i as u32)))))
            && (self.shape != Shape::SingleCycle || reached.len() == n)
    }

    fn k_each_solutions(&self, k: usize) -> Vec<Vec<u32>> {
        let n = self.labels.len();
        let rows =
            (0..n).map(|i| (0..n as u32).filter(move |&j| self.allows(i, j)).combinations(k));
        rows.multi_cartesian_product()
            .map(|rows| rows.concat())
            .filter(|images| self.accepts_k_each(k, images))
            .collect()
    }
}

fn random_case(sizes: std::ops::RangeInclusive<usize>) -> impl Strategy<Value = Case> {
    sizes.prop_flat_map(|n| {
        let forbidden = prop::collection::vec((0..n, 0..n), 0..=n * n * 2 / 3);
        (prop::collection::vec(0..2 * n as u32, n), forbidden, prop::sample::select(&SHAPES[..]))
            .prop_map(|(labels, forbidden, shape)| Case { labels, forbidden, shape })
    })
}

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn feasibility_is_that_of_brute_force(case in random_case(1..=8)) {
        let rules = case.rules();
        match rules.plan(1) {
            Ok(sampler) => assert!(case.accepts(&sampler.draw(&mut Generator::new(1, 0)).unwrap())),
            Err(error) => assert!(error.kind() == ErrorKind::Impossible && case.solutions().is_empty()),
        }
        let [elements, images] = obstacle(&rules).unwrap();
        let pairs = elements.iter().cartesian_product(0..rules.n() as u32);
        assert!(pairs.filter(|&(&i, j)| case.allows(i as usize, j)).all(|(_, j)| images.contains(&j)));
        assert!(images.len() < elements.len() || images.is_empty());
        assert_eq!(elements.is_empty(), !Case { shape: Shape::Any, ..case }.solutions().is_empty());
    }

    #[test]
    fn k_each_is_feasible_when_brute_force_is(mut case in random_case(3..=5), k in 2..4usize) {
        case.forbidden.truncate(3);
        case.shape = Shape::Any;
        let (rules, rng) = (case.rules(), &mut Generator::new(1, 0));
        for result in [rules.k_each(rng, k), rules.approx_k_each(rng, k, 20)] {
            match result {
                Ok(images) => assert!(case.accepts_k_each(k, &images)),
                Err(error) => assert!(error.kind() == ErrorKind::Impossible && case.k_each_solutions(k).is_empty()),
            }
        }
    }
}

#[test]
fn groups_are_counted() {
    for (sizes, expected) in [(&[2, 2, 1][..], 16), (&[3, 2, 2], 288), (&[3, 2, 1], 36), (&[], 1)] {
        let case = Case::groups(sizes);
        assert_eq!(
            (count::grouped(&case.labels), case.solutions().len()),
            (Ok(expected.into()), expected)
        );
    }
    let deck: crate::BigUint = "1493804444499093354916284290188948031229880469556".parse().unwrap();
    assert_eq!(
        count::grouped(&Case::groups(&[4; 13]).labels),
        Ok(deck * crate::BigUint::from(24u32).pow(13))
    );
    assert_eq!(count::grouped(&[7, 7, 1]), Ok(0u32.into()));
}

#[test]
fn equal_items_are_deranged_as_a_multiset() {
    let (mut counts, mut rng) = (std::collections::HashMap::new(), Generator::new(1, 0));
    for _ in 0..10_000 {
        let mut letters = *b"aabbcc";
        letters.derange_by_key(&mut rng, |&letter| letter).unwrap();
        assert!(letters.iter().zip(b"aabbcc").all(|(new, old)| new != old));
        *counts.entry(letters).or_insert(0) += 1;
    }
    assert!(statistics::fits(&counts.into_values().collect_vec(), &[1.0; 10]));
    let mut most = ["x", "y", "x"];
    assert_eq!(
        most.derange_by_key(&mut rng, |&item| item).unwrap_err().kind(),
        ErrorKind::Impossible
    );
    assert_eq!(most, ["x", "y", "x"]);
}

#[test]
fn a_hidden_solution_is_found_among_twenty() {
    let hidden = permutation::<u32>(&mut Generator::new(1, 0), 20).unwrap();
    let place = |i: usize| hidden.iter().position(|&element| element as usize == i).unwrap();
    // Going forward is only by one place, so there is one single cycle, among 2^18 permutations.
    let case = Case::only(20, Shape::SingleCycle, |i, j| place(j) <= place(i) + 1);
    let mut rules = case.rules();
    rules.set_budget(0);
    assert_eq!(
        rules.plan(1).unwrap().draw(&mut Generator::new(1, 0)),
        notation::from_cycles(&hidden, &[20])
    );
}

#[test]
fn giving_up_half_the_time_biases_nothing() {
    // A part that is drawn by rejection, and the rest forced, so that n is above 20.
    let case = Case::only(23, Shape::Any, |i, j| {
        if i < 5 { j < 5 && i + j != 1 } else { (i - 5) ^ 1 == j.wrapping_sub(5) }
    });
    let (mut rules, mut rng) = (case.rules(), Generator::new(1, 0));
    let mut plans = (1..400).map(|budget| {
        rules.set_budget(budget);
        rules.plan(1).unwrap()
    });
    let sampler = plans.find(|plan| (0..200).filter(|_| plan.draw(&mut rng).is_ok()).count() > 60);
    let sampler = sampler.unwrap();
    let counts = (0..60_000).filter_map(|_| sampler.draw(&mut rng).ok()).counts();
    assert!((10_000..50_000).contains(&counts.values().sum::<usize>()), "{counts:?}");
    assert!(statistics::fits(
        &counts.into_values().map(|count| count as u64).collect_vec(),
        &[1.0; 24]
    ));
}

/// Tests the whole outcome for the first few elements.
fn assert_first_are_uniform(rules: &crate::Rules, few: usize, outcomes: usize) {
    let (plan, mut rng) = (rules.plan(1).unwrap(), Generator::new(1, 0));
    assert!(plan.chain_draw(&mut rng, 1).is_err(), "the rules are not plain");
    let counts = (0..30 * outcomes).map(|_| plan.draw(&mut rng).unwrap()[..few].to_vec()).counts();
    let counts = counts.into_values().map(|count| count as u64).collect_vec();
    assert!(statistics::fits(&counts, &vec![1.0; outcomes]));
}

#[test]
fn plain_blocks_of_every_size_are_uniform() {
    for (size, permutations, derangements) in [(2, 2, 1), (4, 24, 9), (5, 120, 44), (6, 720, 265)] {
        let mut rules = crate::Rules::new(60).unwrap();
        rules.set_blocks(&(0..60).map(|i| i / size).collect_vec()).unwrap();
        assert_first_are_uniform(&rules, size as usize, derangements);
        rules.set_may_stay(true);
        assert_first_are_uniform(&rules, size as usize, permutations);
    }
}

#[test]
fn light_rules_are_kept_and_leave_alike_images_alike() {
    // Couples: by symmetry, element 0 is as likely to go to any of the 22 others.
    let mut rules = crate::Rules::new(24).unwrap();
    (0..24).for_each(|i| rules.forbid(i, i ^ 1).unwrap());
    assert_first_are_uniform(&rules, 1, 22);
    let draw = |rules: &crate::Rules| rules.plan(1).unwrap().draw(&mut Generator::new(1, 0));
    let first = draw(&rules).unwrap();
    assert!(first.iter().zip(0..).all(|(&to, from)| to / 2 != from / 2));
    (0..1000).for_each(|_| rules.forbid(0, 1).unwrap());
    assert_eq!(draw(&rules).unwrap(), first);

    for shape in [Shape::NoMutualPairs, Shape::SingleCycle, Shape::Pairs] {
        rules.set_shape(shape);
        assert_first_are_uniform(&rules, 1, 22);
        let plan = rules.plan(1).unwrap();
        for seed in 0..50 {
            let images = plan.draw(&mut Generator::new(seed, 0)).unwrap();
            assert!(images.iter().zip(0..).all(|(&to, from)| to / 2 != from / 2));
            let next = |&at: &u32| Some(images[at as usize]);
            for start in 0..24 {
                let length = 1 + std::iter::successors(next(&start), next)
                    .position(|at| at == start)
                    .unwrap();
                let wanted = match shape {
                    Shape::Pairs => 2..=2,
                    Shape::SingleCycle => 24..=24,
                    _ => 3..=24,
                };
                assert!(wanted.contains(&length), "{shape:?}: {images:?}");
            }
        }
    }
}

#[test]
fn order_and_repeats_of_rules_change_nothing() {
    let mut case = Case::only(30, Shape::NoMutualPairs, |i, j| (i * i + j) % 3 > 0);
    let draw = |case: &Case| case.rules().plan(1).unwrap().draw(&mut Generator::new(1, 0)).unwrap();
    let first = draw(&case);
    case.forbidden =
        case.forbidden.iter().rev().cycle().take(5000).copied().chain([(4, 4)]).collect();
    assert!(case.accepts(&first) && draw(&case) == first);
    let mut rules = case.rules();
    assert!(
        rules.forbid(30, 0).is_err()
            && rules.forbid(0, 30).is_err()
            && rules.set_groups(&[0; 29]).is_err()
    );
    assert_eq!(rules.plan(1).unwrap().draw(&mut Generator::new(1, 0)), Ok(first));
}

#[test]
fn a_chain_makes_the_moves_that_are_asked_for() {
    let plan = Rules::new(100).unwrap().plan(8).unwrap();
    let words = |moves| {
        let mut rng = Script::new(random_words(1));
        plan.draw_with_moves(&mut rng, moves).unwrap();
        rng.used as u64
    };
    assert!(words(2 * words(0)) > 2 * words(0));
}

#[test]
fn reviewers_are_assigned_under_every_shape() {
    for shape in SHAPES {
        let case = Case {
            shape,
            forbidden: (0..100).map(|i| (i, (i + 7) % 100)).collect(),
            ..Case::groups(&[5; 20])
        };
        let (rules, rng) = (case.rules(), &mut Generator::new(1, 0));
        assert!(case.accepts_k_each(3, &rules.k_each(rng, 3).unwrap()));
        assert!(case.accepts_k_each(12, &rules.approx_k_each(rng, 12, 12_000).unwrap()));
        assert_eq!(rules.k_each(rng, 95).unwrap_err().kind(), ErrorKind::Impossible);
    }
}

#[test]
fn the_moves_asked_for_are_not_charged_to_the_budget() {
    let mut rules = Rules::new(30).unwrap();
    let draw = |rules: &Rules| rules.approx_k_each(&mut Generator::new(1, 0), 6, 1000).unwrap();
    let expected = draw(&rules);
    rules.set_budget(0);
    assert_eq!(draw(&rules), expected);
}

#[test]
fn the_fewest_go_to_their_own_label_uniformly() {
    let labellings =
        (2..=6).flat_map(|n| (0..n).map(|_| [9, 0, u32::MAX]).multi_cartesian_product());
    for labels in labellings.step_by(11).chain([vec![3; 4], vec![1, 1, 0], vec![2, 0, 2, 2, 2]]) {
        let same = |images: &[u32]| {
            images.iter().zip(&labels).filter(|&(&to, own)| labels[to as usize] == *own).count()
        };
        let fewest = support::derangements(labels.len()).into_iter().min_set_by_key(|x| same(x));
        let sampler = sampler!(|rng, _| grouped_fewest(rng, &labels).map(|drawn| drawn.0));
        // Without a majority the draw is that of `grouped`, which has tests of its own.
        assert!(same(&fewest[0]) == 0 || sampler.is_exactly_uniform(0, &fewest), "{labels:?}");
        let (images, count) = grouped_fewest(&mut Generator::new(1, 0), &labels).unwrap();
        assert_eq!(count, same(&fewest[0]));
        assert!(count > 0 || Ok(images) == grouped(&mut Generator::new(1, 0), &labels));
    }
    let refusal = grouped(&mut Generator::new(1, 0), &[7, 7, 1]).unwrap_err();
    assert!(refusal.kind() == ErrorKind::Impossible && refusal.to_string().contains("_fewest"));
    assert_eq!(grouped_fewest(&mut Generator::new(1, 0), &[]), Ok((vec![], 0)));
    assert_eq!(grouped_fewest(&mut Generator::new(1, 0), &[7]), Ok((vec![0], 1)));
}

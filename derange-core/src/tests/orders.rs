use super::support::{by_cycle_type, cases, cycle_lengths, derangements, has_shape, shapes};
use crate::order::{CycleRanker, Derangements, Search, next_derangement, rank, unrank};
use crate::{BigUint, ErrorKind, Generator, count, derangement, with_cycles};
use itertools::Itertools;
use proptest::prelude::*;

fn numbers(text: &str) -> Vec<u32> {
    text.split(' ').map(|number| number.parse().unwrap()).collect()
}

#[test]
fn lexicographic_order_matches_brute_force() {
    for n in [0, 2, 3, 4, 5, 6, 7, 8, 9] {
        let all = derangements(n);
        assert_eq!(Derangements::new(n).unwrap().collect_vec(), all);
        let mut current = all[0].clone();
        for (i, images) in all.iter().enumerate() {
            assert_eq!(
                (&current, &unrank(n, &i.into()).unwrap(), rank(images).unwrap()),
                (images, images, i.into())
            );
            assert_eq!(next_derangement(&mut current), Ok(i + 1 < all.len()));
        }
        assert_eq!(current, all[0]);
        assert_eq!(unrank(n, &all.len().into()).unwrap_err().kind(), ErrorKind::InvalidArgument);
        let middle = all.len() / 2;
        assert_eq!(
            Derangements::from_rank(n, &middle.into()).unwrap().collect_vec(),
            all[middle..]
        );
    }
}

#[test]
fn kageys_derangement_has_its_rank() {
    let images = numbers("12 14 2 9 13 20 6 3 1 17 5 11 19 15 10 18 8 7 4 16")
        .iter()
        .map(|x| x - 1)
        .collect_vec();
    assert_eq!(unrank(20, &(5 * 10u64.pow(17) - 1).into()).unwrap(), images);
}

#[test]
fn what_is_no_derangement_is_refused_and_left_alone() {
    let long = (1..100).chain([500]).collect_vec();
    for bad in [vec![0], vec![1, 0, 2], vec![1, 0, 0], vec![0, 2, 1], vec![1, 66, 0], long] {
        let mut images = bad.clone();
        assert_eq!(next_derangement(&mut images).unwrap_err().kind(), ErrorKind::InvalidArgument);
        assert_eq!(rank(&images).unwrap_err().kind(), ErrorKind::InvalidArgument);
        assert_eq!(images, bad);
    }
}

#[test]
fn the_order_by_cycles_is_that_of_the_authors_program() {
    let known = [
        (2, "924", "0", "1 2 0 4 5 6 3"),
        (2, "924", "923", "4 0 1 2 3 6 5"),
        (2, "924", "463", "2 4 0 1 6 3 5"),
        (1, "5040", "4585", "3 7 5 2 6 4 1 0"),
        (4, "105", "99", "2 7 0 6 5 4 3 1"),
        (3, "47324376", "31249247", "9 2 7 8 11 1 0 5 10 3 6 4"),
        (4, "11098780", "7580488", "7 5 11 9 6 1 10 0 4 2 8 3"),
        (
            5,
            "36762772053777120",
            "13683884291971634",
            "14 13 9 4 5 3 8 2 1 7 18 15 0 16 17 11 12 6 19 10",
        ),
        (
            4,
            "20575609110181103713436749824000",
            "19293001071583575872652416771704",
            "6 9 29 15 1 27 8 0 3 19 28 14 23 24 7 16 20 21 10 4 26 5 25 12 13 17 2 18 11 22",
        ),
    ];
    for (cycles, total, rank, images) in known {
        let (rank, images) = (rank.parse().unwrap(), numbers(images));
        let mut ranker = CycleRanker::new(images.len(), cycles, 2).unwrap();
        assert_eq!(ranker.count().unwrap().to_string(), total);
        assert_eq!((ranker.unrank(&rank).unwrap(), ranker.rank(&images).unwrap()), (images, rank));
    }
}

#[test]
fn ranks_by_cycles_number_every_shape_once() {
    for n in 0..=9 {
        let types = by_cycle_type(n);
        for (m, r) in shapes(n) {
            let all = types
                .iter()
                .filter(|pair| has_shape(pair.0, m, r))
                .flat_map(|pair| pair.1)
                .collect_vec();
            let Ok(mut binary) = CycleRanker::new(n, m, r) else {
                assert!(all.is_empty());
                continue;
            };
            let mut linear = binary.clone();
            linear.set_search(Search::Linear);
            assert_eq!(binary.count(), Ok(all.len().into()));
            // As ranks are below the count, going there and back makes them a bijection.
            for (i, images) in all.into_iter().enumerate() {
                let rank = binary.rank(images).unwrap();
                assert_eq!(&binary.unrank(&rank).unwrap(), images);
                assert!(i % 7 != 0 || &linear.unrank(&rank).unwrap() == images);
            }
            assert_eq!(
                binary.unrank(&linear.count().unwrap()).unwrap_err().kind(),
                ErrorKind::InvalidArgument
            );
        }
    }
}

#[test]
fn a_permutation_of_another_shape_has_no_rank() {
    let cause =
        |images: &[u32]| CycleRanker::new(4, 2, 2).unwrap().rank(images).unwrap_err().to_string();
    assert_eq!(cause(&[1, 0]), "the permutation has 2 elements, not 4");
    assert_eq!(cause(&[1, 2, 3, 0]), "the permutation has 1 cycles, not 2");
    assert_eq!(cause(&[0, 2, 3, 1]), "the permutation has a cycle of length 1, below 2");
}

proptest! {
    #![proptest_config(cases(100))]

    #[test]
    fn lexicographic_ranks_invert_and_step_by_one(n in 2..=300usize, seed: u64) {
        let mut images = derangement(&mut Generator::new(seed, 0), n).unwrap();
        let before = rank(&images).unwrap();
        prop_assert_eq!(&unrank(n, &before).unwrap(), &images);
        next_derangement(&mut images).unwrap();
        prop_assert_eq!(rank(&images).unwrap(), (before + BigUint::ONE) % count::subfactorial(n).unwrap());
    }

    #[test]
    fn ranks_by_cycles_invert(n in 4..=300usize, r in 1..=4usize, share in 0.0..1.0f64, seed: u64) {
        let m = 1 + (share * share * (n / r) as f64) as usize;
        let (mut ranker, mut rng) = (CycleRanker::new(n, m, r).unwrap(), Generator::new(seed, 0));
        let images = with_cycles(&mut rng, n, m, r).unwrap();
        let rank = ranker.rank(&images).unwrap();
        prop_assert_eq!(ranker.unrank(&rank).unwrap(), images);
        prop_assert!(has_shape(&cycle_lengths(&ranker.sample(&mut rng).unwrap()), m, r));
    }
}

//! The one suite, over every sampler of derangements.

use super::approximate::sis_until_success;
use super::support::{Sampler, cycle_lengths, derangements, permutations};
use crate::{
    Algorithm, Generator, cyclic, derangement, derangement_with, notation, permutation,
    standard_derangement,
};

fn exact() -> Vec<Sampler<'static>> {
    vec![
        sampler!(|rng, n| derangement(rng, n)),
        sampler!(|rng, n| derangement_with(rng, Algorithm::MikawaTanaka, n)),
        sampler!(|rng, n| derangement_with(rng, Algorithm::MikawaTanakaPrinted, n)),
        sampler!(|rng, n| derangement_with(rng, Algorithm::MikawaTanakaDirect, n)),
        sampler!(|rng, n| derangement_with(rng, Algorithm::Mpp, n)),
        sampler!(|rng, n| derangement_with(rng, Algorithm::Rejection, n)),
        sampler!(|rng, n| crate::with_min_length(rng, n, 2)),
        sampler!(|rng, n| crate::with_fixed_points(rng, n, 0)),
    ]
}

#[test]
fn every_derangement_has_exactly_the_same_probability() {
    for sampler in exact() {
        for n in [0, 2, 3, 4, 5, 6, 7] {
            assert!(sampler.is_exactly_uniform(n, &derangements(n)), "{} at {n}", sampler.name);
        }
    }
    // The kernel's look above its table first has a choice to make at these sizes.
    for n in [8, 9] {
        assert!(exact()[0].is_exactly_uniform(n, &derangements(n)));
    }
}

#[test]
fn whole_outcomes_pass_chi_square() {
    for sampler in exact() {
        for n in 3..=8 {
            assert!(sampler.looks_uniform(n, &derangements(n)), "{} at {n}", sampler.name);
        }
    }
}

#[test]
fn cycles_follow_their_laws_on_both_sides_of_every_change_of_path() {
    for n in [
        4,
        6,
        12,
        13,
        64,
        128,
        129,
        512,
        513,
        1100,
        1 << 14,
        (1 << 14) + 1,
        1 << 19,
        (1 << 19) + 1,
        (1 << 21) + 1,
    ] {
        assert!(exact()[0].has_the_cycle_laws(n, (10_000_000 / n).clamp(30, 200_000)), "at {n}");
    }
    for sampler in exact() {
        assert!(
            sampler.has_the_cycle_laws(100, 20_000) && sampler.has_the_cycle_laws(1000, 2000),
            "{}",
            sampler.name
        );
    }
}

#[test]
fn one_element_has_no_derangement() {
    for sampler in exact() {
        let error = (sampler.seeded)(&mut Generator::new(0, 0), 1).unwrap_err();
        assert_eq!(error.kind(), crate::ErrorKind::Impossible, "{}", sampler.name);
    }
}

#[test]
fn each_check_rejects_samplers_known_to_be_wrong() {
    for wrong in [sampler!(|rng, n| cyclic(rng, n)), sampler!(|rng, n| sis_until_success(rng, n))] {
        assert!(!wrong.is_exactly_uniform(5, &derangements(5)), "{}", wrong.name);
        assert!(!wrong.looks_uniform(5, &derangements(5)), "{}", wrong.name);
        assert!(!wrong.has_the_cycle_laws(4, 200_000), "{}", wrong.name);
    }
}

#[test]
fn cycles_and_plain_shuffles_are_uniform() {
    for n in 2..=8 {
        let cases = [
            (
                sampler!(|rng, n| cyclic(rng, n)),
                permutations(n, |images| cycle_lengths(images).len() == 1),
            ),
            (sampler!(|rng, n| permutation(rng, n)), permutations(n, |_| true)),
        ];
        for (sampler, outcomes) in cases {
            // The walker cannot follow a shuffle that takes a second word.
            assert!(n == 8 || sampler.is_exactly_uniform(n, &outcomes), "{} at {n}", sampler.name);
            assert!(sampler.looks_uniform(n, &outcomes), "{} at {n}", sampler.name);
        }
    }
}

#[test]
fn the_standard_representation_is_that_of_the_same_draw() {
    for algorithm in [
        Algorithm::Default,
        Algorithm::MikawaTanaka,
        Algorithm::MikawaTanakaPrinted,
        Algorithm::Mpp,
    ] {
        let standard = standard_derangement(&mut Generator::new(1, 0), algorithm, 50).unwrap();
        assert_eq!(
            notation::from_standard(&standard),
            derangement_with(&mut Generator::new(1, 0), algorithm, 50)
        );
    }
}

#[test]
fn the_linear_algorithms_handle_ten_million() {
    for algorithm in [
        Algorithm::MikawaTanaka,
        Algorithm::MikawaTanakaDirect,
        Algorithm::Mpp,
        Algorithm::Rejection,
    ] {
        let images = derangement_with(&mut Generator::new(1, 0), algorithm, 10_000_000).unwrap();
        assert_eq!((images.len(), notation::check_derangement(&images)), (10_000_000, Ok(())));
    }
}

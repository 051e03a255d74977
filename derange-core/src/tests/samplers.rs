//! The one suite, over every sampler of derangements.

use super::support::{Sampler, derangements};
use crate::{Result, Source, derangement, memory};

fn exact() -> Vec<Sampler<'static>> {
    vec![sampler!(|rng, n| derangement(rng, n))]
}

/// Swaps each element with an earlier one. Every position is uniform, but there is one cycle.
fn sattolo(rng: &mut impl Source, n: usize) -> Result<Vec<u32>> {
    let mut items = memory::identity(n)?;
    for i in (1..n).rev() {
        items.swap(i, rng.index(i)?);
    }
    Ok(items)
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
        assert!(exact()[0].has_the_cycle_laws(n, (20_000_000 / n).clamp(60, 200_000)), "at {n}");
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
        let error = (sampler.seeded)(&mut crate::Generator::new(0, 0), 1).unwrap_err();
        assert_eq!(error.kind(), crate::ErrorKind::Impossible, "{}", sampler.name);
    }
}

#[test]
fn each_check_rejects_samplers_known_to_be_wrong() {
    for wrong in [sampler!(|rng, n| sattolo(rng, n))] {
        assert!(!wrong.is_exactly_uniform(5, &derangements(5)), "{}", wrong.name);
        assert!(!wrong.looks_uniform(5, &derangements(5)), "{}", wrong.name);
        assert!(!wrong.has_the_cycle_laws(12, 200_000), "{}", wrong.name);
    }
}

//! Plans draw every hard kind of rules, and exactly where that is promised.

mod hard_cases;

use derange_core::{Generator, Result, Shape};
use hard_cases::families::{band, blocks, teams, wish_lists};
use hard_cases::{Case, KINDS, Kind};

/// What went wrong with a case of this kind, if anything did.
fn fault(kind: &Kind, seed: u64, percent: usize) -> Option<String> {
    let case = kind.case(seed, percent);
    let drawn =
        || -> Result<_> { kind.draw(&case.rules()?.plan(case.k)?, &mut Generator::new(seed, 0)) };
    let fault = match drawn() {
        Ok((images, _)) => format!("the draw breaks a rule: {}", case.broken_rule(&images)?),
        Err(error) => error.to_string(),
    };
    Some(format!("{}, n = {}, seed {seed}: {fault}", kind.name, case.n))
}

fn draw_every_kind(variants: impl Iterator<Item = (u64, usize)>) {
    let faults: Vec<String> = variants
        .flat_map(|(seed, size)| KINDS.iter().filter_map(move |kind| fault(kind, seed, size)))
        .collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_kind_is_drawn() {
    draw_every_kind([(0, 100)].into_iter());
}

#[test]
#[ignore = "slow: tests/run --all runs it"]
fn other_seeds_and_nearby_sizes_are_drawn() {
    draw_every_kind((1..).zip(90..=110).step_by(2));
}

#[test]
#[ignore = "slow: tests/run --all runs it"]
fn hard_classes_are_drawn_though_their_counts_do_not_fit_together() {
    let (classes, size, rng) = (20, 30, &mut Generator::new(1, 0));
    let mut case = Case::new((classes * size) as usize);
    for first in (0..classes).map(|class| class * size) {
        let lists = wish_lists(rng, size as usize, 7).allowed;
        case.allowed.extend(lists.into_iter().map(|(i, j)| (first + i, first + j)));
    }
    let images = case.rules().unwrap().plan(1).unwrap().draw(rng).unwrap();
    assert_eq!(case.broken_rule(&images), None);
}

#[test]
fn the_check_notices_each_broken_rule() {
    let (free, swaps, cycle) = (|| Case::new(4), [1, 0, 3, 2], [1, 2, 3, 0]);
    let wrong: [(&str, Case, &[u32]); 16] = [
        ("size", free(), &[1, 0]),
        ("order", Case::new(3).each(2), &[2, 1, 0, 2, 0, 1]),
        ("loads", free(), &[1, 0, 0, 2]),
        ("loads", Case { targets: Some(3), ..free() }, &[0, 0, 1, 1]),
        ("capacities", Case { targets: Some(2), capacities: vec![1, 9], ..free() }, &[0, 0, 1, 1]),
        ("fixed point", free(), &[0, 2, 3, 1]),
        ("groups", teams(4, 2), &swaps),
        ("blocks", blocks(4, 2), &cycle),
        ("forbidden", Case { forbidden: vec![(0, 1)], ..free() }, &cycle),
        (
            "forbidden",
            Case { forbidden: vec![(1, 0)], ..Case::new(3) }.shaped(Shape::Pairs),
            &[1, 2, 0],
        ),
        ("allowed", band(4, 1), &cycle),
        ("required", Case { required: vec![(0, 2)], ..free() }, &cycle),
        ("cost", Case { costs: vec![((0, 1), 1)], ..free() }, &cycle),
        ("shape", free().shaped(Shape::NoMutualPairs), &swaps),
        ("shape", free().shaped(Shape::SingleCycle), &swaps),
        ("shape", free().shaped(Shape::Pairs), &cycle),
    ];
    for (rule, case, images) in wrong {
        assert_eq!(case.broken_rule(images), Some(rule));
    }
}

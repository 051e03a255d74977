//! The long statistical run, which `tests/soak` starts. `docs/internals/testing.md` has its method.

use super::approximate::sis_until_success;
use super::support::statistics::{FALSE_ALARM, p_value};
use super::support::{
    Draws, cycle_lengths, derangements, fixed_points, has_shape, laws, permutations,
};
use crate::order::CycleRanker;
use crate::rules::Family;
use crate::{Algorithm, Derange, Generator, Plan, Rules, Shape, below, derangement};
use itertools::Itertools;
use std::cell::{Cell, RefCell};

const MANY: usize = 20_000_000;

/// 40 seeds with 25 streams each share the draws.
fn repeat(draws: usize, mut draw: impl FnMut(&mut Generator)) {
    for (seed, stream) in (0..40).cartesian_product(0..25) {
        let mut rng = Generator::new(seed, stream);
        (0..draws / 1000).for_each(|_| draw(&mut rng));
    }
}

fn report(name: &str, test: &str, draws: usize, p: f64) {
    println!("| {name} | {test} | {draws:e} | {p:.3} |");
    assert_eq!(p > FALSE_ALARM, !name.starts_with("control"), "{name}");
}

fn whole_outcomes(name: &str, draws: usize, outcomes: &[Vec<u32>], sampler: Draws<'_, Generator>) {
    let key = |outcome: &[u32]| outcome.iter().fold(0, |key, &entry| key << 4 | u64::from(entry));
    let keys = outcomes.iter().map(|outcome| key(outcome)).sorted().collect_vec();
    let (mut counts, n) = (vec![0; keys.len()], outcomes[0].len());
    repeat(draws, |rng| counts[keys.binary_search(&key(&sampler(rng, n).unwrap())).unwrap()] += 1);
    let p = p_value(&counts, &vec![1.0; keys.len()]);
    report(name, &format!("all {} outcomes", keys.len()), draws, p);
}

macro_rules! soak {
    ($name:expr, $outcomes:expr, |$rng:pat_param, $n:pat_param| $body:expr) => {
        whole_outcomes(&$name, MANY, &$outcomes, Box::new(|$rng, $n| $body))
    };
}

fn main_sampler() {
    whole_outcomes("default, n = 9", 1_000_000_000, &derangements(9), Box::new(derangement));
    for (n, draws) in [(20, 50_000_000), (200, 5_000_000), (2000, 500_000), (600_000, 2000)] {
        let (mut cycles, mut pairs) = (vec![0; laws::CELLS], vec![0; laws::CELLS]);
        let (mut moves, mut chooser) = (vec![0; 400], Generator::new(u64::MAX, 0));
        repeat(draws, |rng| {
            let images: Vec<u32> = derangement(rng, n).unwrap();
            let lengths = cycle_lengths(&images);
            assert!(lengths[0] > 1);
            cycles[lengths.len()] += 1;
            pairs[lengths.iter().filter(|&&length| length == 2).count()] += 1;
            let from = below(&mut chooser, n as u64).unwrap() as usize;
            moves[from * 20 / n * 20 + images[from] as usize * 20 / n] += 1;
        });
        let weights = (0..400).map(|cell| (n / 20 - usize::from(cell % 21 == 0)) as f64);
        let name = format!("default, n = {n}");
        report(&name, "cycles", draws, p_value(&cycles, &laws::cycles(n)));
        report(&name, "2-cycles", draws, p_value(&pairs, &laws::two_cycles(n)));
        report(&name, "moves", draws, p_value(&moves, &weights.collect_vec()));
    }
}

fn other_samplers() {
    let all = derangements(8);
    let (rows, next) = (RefCell::new(vec![]), Cell::new(0));
    soak!("`batch`", all, |_, n| {
        let (mut rows, number) = (rows.borrow_mut(), next.replace(next.get() + 1));
        if rows.is_empty() {
            rows.resize(1000 * n, 0);
            crate::batch(number / 100_000, number % 100_000, n, 1, &mut rows)?;
        }
        let last = rows.len() - n;
        Ok(rows.split_off(last))
    });
    use Algorithm::*;
    for way in [MikawaTanaka, MikawaTanakaPrinted, MikawaTanakaDirect, Mpp, Rejection] {
        soak!(format!("`{way:?}`"), all, |rng, n| crate::derangement_with(rng, way, n));
    }
    soak!("control: `approx_sis`, which must fail", all, |rng, n| sis_until_success(rng, n));

    let shaped = |m, r| permutations(8, |images| has_shape(&cycle_lengths(images), m, r));
    soak!("`cyclic`", shaped(1, 2), |rng, n| crate::cyclic(rng, n));
    soak!("`permutation`", permutations(8, |_| true), |rng, n| crate::permutation(rng, n));
    for (m, r) in [(2, 2), (3, 2), (6, 1)] {
        soak!(format!("`with_cycles`, m = {m}, r = {r}"), shaped(m, r), |rng, n| {
            crate::with_cycles(rng, n, m, r)
        });
    }
    let ranker = RefCell::new(CycleRanker::new(8, 3, 2).unwrap());
    soak!("`CycleRanker`", shaped(3, 2), |rng, _| ranker.borrow_mut().sample(rng));
    let typed = permutations(8, |images| cycle_lengths(images) == [2, 3, 3]);
    soak!("`with_cycle_type`", typed, |rng, _| crate::with_cycle_type(rng, &[3, 2, 3]));
    let long = permutations(8, |images| cycle_lengths(images)[0] >= 3);
    soak!("`with_min_length`", long, |rng, n| crate::with_min_length(rng, n, 3));
    let fixed = permutations(8, |images| fixed_points(images) == 2);
    soak!("`with_fixed_points`", fixed, |rng, n| crate::with_fixed_points(rng, n, 2));

    let narrow = |chosen: Vec<u64>| chosen.into_iter().map(|value| value as u32).collect();
    let (sequences, sets) = ((0..14).permutations(4), (0..16).combinations(7));
    soak!("`kpermutation`", sequences.collect_vec(), |rng, k| crate::kpermutation(rng, 14, k)
        .map(narrow));
    soak!("`ksubset`", sets.collect_vec(), |rng, k| crate::ksubset(rng, 16, k).map(narrow));
}

/// The plain tries serve some of these draws, and insertion the others.
fn samplers_under_labels() {
    let within = |labels: [u32; 8], images: &[u32]| {
        (0..8).filter(|&i| labels[i] == labels[images[i] as usize]).count()
    };
    let labels = [0, 1, 0, 2, 1, 0, 3, 1];
    let apart = permutations(8, |images| within(labels, images) == 0);
    soak!("`grouped`", apart, |rng, _| crate::grouped(rng, &labels));
    let differ = |two: &[u32]| labels[two[0] as usize] != labels[two[1] as usize];
    let orders = permutations(8, |order| order.windows(2).all(differ));
    soak!("`grouped_order`", orders, |rng, _| crate::grouped_order(rng, &labels));
    let labels = [0, 1, 0, 2, 0, 0, 1, 0];
    let fewest = permutations(8, |images| fixed_points(images) == 0 && within(labels, images) == 2);
    soak!("`grouped_fewest`", fewest, |rng, _| Ok(crate::grouped_fewest(rng, &labels)?.0));
}

fn samplers_under_rules() {
    let (labels, mut rules) = ([0, 0, 0, 1, 1, 2, 2, 3], Rules::new(8).unwrap());
    rules.set_groups(&labels).unwrap();
    rules.forbid(0, 7).unwrap();
    for (shape, shortest, forced) in [
        (Shape::Any, 2, Family::Shuffled),
        (Shape::Any, 2, Family::Labels),
        (Shape::Any, 2, Family::Bounded),
        (Shape::Any, 2, Family::Subsets),
        (Shape::NoMutualPairs, 3, Family::UntilShaped),
        (Shape::NoMutualPairs, 3, Family::Subsets),
        (Shape::SingleCycle, 8, Family::Cyclic),
        (Shape::SingleCycle, 8, Family::Labels),
        (Shape::SingleCycle, 8, Family::Subsets),
    ] {
        let outcomes = permutations(8, |images| {
            let apart = (0..8).all(|i| labels[i] != labels[images[i] as usize]);
            apart && images[0] != 7 && cycle_lengths(images)[0] >= shortest
        });
        rules.set_shape(shape);
        let plan = Plan::forced(&rules, 1, forced).unwrap().unwrap();
        soak!(format!("rules, `{shape:?}`, {forced:?}"), outcomes, |rng, _| plan.draw(rng));
    }
    let choices = (0..5).map(|i| (0..5).filter(move |&j| j != i).combinations(2));
    let twice = |all: &Vec<u32>| all.iter().counts().values().all(|&count| count == 2);
    let outcomes = choices.multi_cartesian_product().map(|rows| rows.concat()).filter(twice);
    let plan = Rules::new(5).unwrap().plan(2).unwrap();
    whole_outcomes(
        "two each",
        MANY / 10,
        &outcomes.collect_vec(),
        Box::new(|rng, _| plan.draw(rng)),
    );
}

/// A byte can only say which of 65 blocks it came from. The last block lies past 2^32.
fn more_than_2_to_the_32_bytes() {
    let mut items = Vec::from_iter((0..65usize << 26).map(|i| (i >> 26) as u8));
    items.derange(&mut Generator::new(1, 0)).unwrap();
    let (mut moves, mut totals) = (vec![0; 65 * 65], [0; 65]);
    for (i, &block) in items.iter().enumerate() {
        totals[usize::from(block)] += 1;
        // A thin sample is as good as independent draws.
        moves[(i >> 26) * 65 + usize::from(block)] += u64::from(i % 1024 == 0);
    }
    assert_eq!(totals, [1 << 26; 65]);
    report("default, 2^32 + 2^26 bytes", "moves", 1, p_value(&moves, &[1.0; 65 * 65]));
}

#[test]
#[ignore = "takes about twenty minutes"]
fn soak() {
    println!("\n### The soak\n\n| sampler | test | draws | p |\n|---|---|---|---|");
    main_sampler();
    more_than_2_to_the_32_bytes();
    other_samplers();
    samplers_under_labels();
    samplers_under_rules();
}

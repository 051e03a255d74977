//! Existence, least cost and law, against brute force.

use super::model::Case;
use super::random::{any_case, check, one_sided, two_sided};
use crate::tests::support::{ratio, statistics, walk};
use crate::{ErrorKind, Generator, Plan, Shape};

/// How many forks to walk before turning to statistics.
const FORKS: usize = 2000;

/// The plan and its solutions, if there are some and brute force can list them.
pub fn solved(case: &Case) -> Option<(Plan, Vec<Vec<u32>>)> {
    let solutions = case.solutions().filter(|solutions| !solutions.is_empty())?;
    Some((case.rules().plan(case.k).unwrap(), solutions))
}

/// How often each solution is drawn. Many solutions share cells, as their weights say.
fn tally(solutions: &[Vec<u32>], mut draw: impl FnMut(&mut Generator) -> Vec<u32>) -> Vec<u64> {
    let (mut counts, mut rng) =
        (vec![0; solutions.len()], Generator::new(solutions.len() as u64, 3));
    for _ in 0..(30 * solutions.len()).clamp(600, 1500) {
        counts[solutions.binary_search(&draw(&mut rng)).expect("not a cheapest solution")] += 1;
    }
    counts
}

/// Chi-square over whole solutions, and over the image in each slot.
pub fn assert_looks_uniform(solutions: &[Vec<u32>], draw: impl FnMut(&mut Generator) -> Vec<u32>) {
    let counts = tally(solutions, draw);
    // There are many checks to a case, so each is stricter about its evidence.
    let fits = |counts: &[u64], weights: &[f64]| statistics::p_value(counts, weights) > 1e-9;
    assert!(fits(&counts, &vec![1.0; counts.len()]), "biased: {counts:?}");
    for slot in 0..solutions[0].len() {
        let (mut seen, mut weights) = ([0; 8], [0.0; 8]);
        for (solution, count) in solutions.iter().zip(&counts) {
            seen[solution[slot] as usize] += count;
            weights[solution[slot] as usize] += 1.0;
        }
        assert!(fits(&seen, &weights), "slot {slot} is biased: {seen:?} for {weights:?}");
    }
}

/// Walks every branch if there are few, and returns whether it did.
fn walks_uniformly(
    solutions: &[Vec<u32>],
    draw: impl FnMut(&mut walk::Walker) -> crate::Result<Vec<u32>>,
) -> bool {
    let Some(law) = walk::law_within(FORKS, draw) else { return false };
    let share = ratio(1, solutions.len() as u64);
    assert!(solutions.iter().all(|solution| law.get(solution) == Some(&share)), "biased: {law:?}");
    true
}

pub fn assert_uniform(plan: &Plan, solutions: &[Vec<u32>]) {
    if !walks_uniformly(solutions, |rng| plan.draw(rng)) {
        assert_looks_uniform(solutions, |rng| plan.draw(rng).unwrap());
    }
}

#[test]
fn existence_and_least_cost_are_those_of_brute_force() {
    check(1500, 30, any_case(), |case| {
        let (solutions, mut rng) = (case.solutions(), Generator::new(1, 0));
        let plan = match case.rules().plan(case.k) {
            Ok(plan) => plan,
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::Impossible, "{error}");
                assert_eq!(solutions.unwrap_or_default().first(), None, "{error}");
                return false;
            }
        };
        assert_eq!((plan.n(), plan.k()), (case.n, case.k));
        for images in [plan.draw(&mut rng).unwrap(), plan.approx_draw(&mut rng).unwrap().images] {
            assert!(case.accepts(&images), "{images:?} breaks a rule");
            assert!(
                solutions.as_ref().is_none_or(|all| all.contains(&images)),
                "{images:?} is dear"
            );
        }
        solutions.is_some()
    });
}

#[test]
fn draws_are_uniform() {
    check(350, 20, any_case(), |case| {
        let Some((plan, solutions)) = solved(case) else { return false };
        assert_uniform(&plan, &solutions);
        solutions.len() > 1
    });
}

#[test]
fn approximate_draws_of_small_cases_are_exact() {
    check(150, 20, any_case(), |case| {
        let Some((plan, solutions)) = solved(case) else { return false };
        let images = |drawn: crate::Drawn| {
            assert!(drawn.exact);
            drawn.images
        };
        if !walks_uniformly(&solutions, |rng| plan.approx_draw(rng).map(images)) {
            assert_looks_uniform(&solutions, |rng| images(plan.approx_draw(rng).unwrap()));
        }
        solutions.len() > 1
    });
}

#[test]
fn the_chain_keeps_every_rule_at_any_length() {
    check(400, 30, any_case(), |case| {
        let Some((plan, solutions)) = solved(case) else { return false };
        let mut rng = Generator::new(2, 0);
        for sixteenths in [0, 1, 3, 16, 16] {
            let images = plan.chain_draw(&mut rng, sixteenths).unwrap();
            assert!(case.accepts(&images), "{images:?} breaks a rule");
            let is_least =
                case.shape == Shape::Any || case.shape == Shape::Pairs && case.n % 2 == 0;
            assert!(!is_least || solutions.contains(&images), "{images:?} is dear");
        }
        true
    });
}

/// Other shapes may have solutions that the chain cannot reach.
#[test]
fn the_chain_comes_close_to_uniform() {
    let strategy = proptest::prop_oneof![
        one_sided(3..=7, 1..=2, &[Shape::Any]),
        one_sided(3..=8, 1..=1, &[Shape::Pairs]),
        two_sided(2..=5, 1..=2),
    ];
    check(90, 15, strategy, |case| {
        let Some((plan, solutions)) = solved(case) else { return false };
        if !(2..=30).contains(&solutions.len())
            || case.shape != Shape::Any && !case.costs.is_empty()
        {
            return false;
        }
        let counts = tally(&solutions, |rng| plan.chain_draw(rng, 16).unwrap());
        let (draws, cells) = (counts.iter().sum::<u64>() as f64, counts.len() as f64);
        let distance =
            counts.iter().map(|&count| (count as f64 / draws - 1.0 / cells).abs()).sum::<f64>()
                / 2.0;
        // Sampling alone gives a distance of about 0.4 √(cells / draws).
        assert!(distance < 0.08 + 0.5 * (cells / draws).sqrt(), "{distance}: {counts:?}");
        true
    });
}

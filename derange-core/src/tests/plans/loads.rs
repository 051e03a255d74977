//! Capacities, bounds on loads, and elements that may stay, against brute force.

use super::laws::assert_uniform;
use super::model::Case;
use super::random::{check, one_sided, two_sided};
use crate::{ConflictKind, ErrorKind, Generator, Rules, Shape};
use itertools::Itertools;
use proptest::{collection::vec, prelude::*};

fn with_capacities() -> impl Strategy<Value = Case> {
    let most = prop_oneof![1 => 0..2u32, 3 => 2..5u32, 3 => Just(u32::MAX)];
    (two_sided(1..=6, 1..=2), vec(most, 6))
        .prop_map(|(case, most)| Case { capacities: Some(most[..case.places()].to_vec()), ..case })
}

/// Returns whether there are several solutions.
fn is_as_brute_force(case: &Case) -> bool {
    let Some(solutions) = case.solutions() else { return false };
    match case.rules().plan(case.k) {
        Ok(plan) => assert_uniform(&plan, &solutions),
        Err(error) => {
            assert!(error.kind() == ErrorKind::Impossible && solutions.is_empty(), "{error}")
        }
    }
    solutions.len() > 1
}

#[test]
fn capacities_give_the_most_even_loads_uniformly() {
    check(500, 20, with_capacities(), is_as_brute_force);
}

fn with_bounds() -> impl Strategy<Value = Case> {
    let least = prop_oneof![4 => Just(0), 2 => Just(1), 1 => 2..4u32];
    (with_capacities(), vec(least, 6), vec((0..6usize, 0..6usize, -3..3), 0..20)).prop_map(
        |(mut case, least, costs)| {
            let most = case.capacities.as_ref().unwrap();
            case.least = Some(least.iter().zip(most).map(|(a, b)| *a.min(b)).collect());
            let (n, places) = (case.n, case.places());
            let costs = costs.into_iter().filter(|&(i, j, _)| i < n && j < places);
            case.costs.extend(costs.map(|(i, j, cost)| ((i, j), cost)));
            case
        },
    )
}

#[test]
fn bounds_give_the_most_even_of_the_cheapest_uniformly() {
    check(3000, 10, with_bounds(), is_as_brute_force);
}

#[test]
fn a_target_that_all_want_gets_all_that_the_others_can_spare() {
    let mut rules = Rules::new_two_sided(1000, 500).unwrap();
    (0..1000).for_each(|element| rules.set_cost(element, 7, -1).unwrap());
    rules.set_loads(Some(&[1; 500]), None).unwrap();
    let images = rules.plan(1).unwrap().draw(&mut Generator::new(1, 0)).unwrap();
    assert_eq!(images.iter().counts()[&7], 501);
}

#[test]
fn impossible_bounds_name_their_targets() {
    let mut rules = Rules::new_two_sided(4, 3).unwrap();
    let error = rules.set_loads(Some(&[0, 3, 0]), Some(&[2; 3])).unwrap_err();
    assert_eq!(error.to_string(), "target 1 must receive at least 3, but at most 2");
    (0..3).for_each(|element| rules.forbid(element, 2).unwrap());
    for least in [2, u32::MAX] {
        rules.set_loads(Some(&[0, 0, least]), None).unwrap();
        assert_eq!(
            rules.conflict(1).unwrap().unwrap().to_string(),
            "only 3 may go to 2, which is too few, given the bounds on the loads"
        );
    }
    rules.set_capacities(None).unwrap();
    assert_eq!(rules.conflict(1).unwrap(), None);
}

#[test]
fn elements_that_may_stay_are_drawn_uniformly() {
    let staying = |case| Case { may_stay: true, ..case };
    check(150, 20, one_sided(1..=6, 1..=2, &[Shape::Any]).prop_map(staying), is_as_brute_force);
}

#[test]
fn a_shortage_of_capacity_is_real() {
    check(1000, 10, with_capacities(), |case| {
        let Some(conflict) = case.rules().conflict(case.k).unwrap() else { return false };
        if conflict.kind == ConflictKind::Required {
            return false;
        }
        let offers = (0..case.places()).map(|j| {
            let takers = conflict.from.iter().filter(|&&i| case.allows(i as usize, j)).count();
            let others = case.required.iter().filter(|x| !conflict.from.contains(&(x.0 as u32)));
            let taken = others.filter(|pair| pair.1 == j).unique().count();
            assert!(takers == 0 || conflict.to.contains(&(j as u32)) || !case.required.is_empty());
            takers.min(case.loads_of(j).1 - taken)
        });
        assert!(offers.sum::<usize>() < case.k * conflict.from.len(), "{conflict}");
        true
    });
}

#[test]
fn even_loads_are_blamed_only_if_capacities_help() {
    check(1000, 3, two_sided(1..=6, 1..=2), |case| {
        let Some(conflict) = case.rules().conflict(case.k).unwrap() else { return false };
        let mut rules = case.rules();
        rules.set_capacities(None).unwrap();
        let blames = conflict.to_string().contains("loads must be even");
        assert!(!case.required.is_empty() || blames == rules.plan(case.k).is_ok(), "{conflict}");
        blames
    });
}

#[test]
fn tracks_of_unequal_size_are_each_levelled() {
    // Track t has 100 (t + 1) + t papers, and 10 reviewers, of whom the first takes at most 3.
    let papers = (0..30u32).flat_map(|t| vec![t; (101 * t + 100) as usize]).collect_vec();
    let case = Case {
        targets: Some(300),
        blocks: Some([papers.clone(), (0..300).map(|j| j / 10).collect()]),
        capacities: Some((0..300).map(|j| if j % 10 == 0 { 3 } else { u32::MAX }).collect()),
        ..Case::new(papers.len())
    };
    let images =
        case.rules().plan(1).unwrap().approx_draw(&mut Generator::new(1, 0)).unwrap().images;
    assert!(case.accepts(&images));
    let loads = images.iter().counts();
    for first in (0..300).step_by(10) {
        let (least, most) =
            (first + 1..first + 10).map(|j| loads[&j]).minmax().into_option().unwrap();
        assert!(loads[&first] == 3 && most - least <= 1);
    }
}

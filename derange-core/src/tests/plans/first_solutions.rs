//! Rules for which one solution, or the proof that there is none, needs a method of its own.

use super::model::Case;
use crate::tests::support::statistics;
use crate::{Generator, Shape};
use itertools::Itertools;

#[test]
fn a_round_robin_is_drawn_and_each_match_goes_either_way() {
    for (n, k, draws) in [(45, 22, 60), (101, 50, 1), (120, 59, 1)] {
        let case = Case { k, shape: Shape::NoMutualPairs, ..Case::new(n) };
        let (plan, rng) = (case.rules().plan(k).unwrap(), &mut Generator::new(1, 0));
        let all = (0..draws).map(|_| plan.approx_draw(rng).unwrap().images).collect_vec();
        assert!(all.iter().all(|images| case.accepts(images)));
        let counts =
            (1..n as u32).map(|j| all.iter().filter(|x| x[..k].contains(&j)).count() as u64);
        assert!(draws == 1 || statistics::fits(&counts.collect_vec(), &vec![1.0; n - 1]));
    }
}

#[test]
fn a_missing_trio_is_named_as_the_cause() {
    for (half, visitors_choices) in [(3, [0, 3]), (10_000, [0, 19_999]), (10_000, [5_000, 10_001])]
    {
        let [a, b] = visitors_choices;
        let case = Case {
            allowed: vec![(2 * half, a), (2 * half, b)],
            shape: Shape::Pairs,
            ..Case::grouped(&[half, half, 1])
        };
        let mut rules = case.rules();
        let images = rules.plan(1).unwrap().approx_draw(&mut Generator::new(1, 0)).unwrap().images;
        assert!([a, b].contains(&(images[2 * half] as usize)));
        rules.forbid(a, b).unwrap();
        assert!(rules.conflict(1).unwrap().unwrap().to_string().contains("only with one trio"));
    }
}

#[test]
fn a_ring_of_five_departments_has_a_trio_only_by_exception() {
    let meet = |i: usize, j: usize| [1, 4].contains(&((5 + i % 5 - j % 5) % 5));
    let paired = |case| Case { shape: Shape::Pairs, ..case }.rules();
    assert!(
        paired(Case::only(401, meet)).conflict(1).unwrap().unwrap().to_string().contains("trio")
    );
    assert!(paired(Case::only(401, |i, j| meet(i, j) || i + j == 5)).plan(1).is_ok());
}

#[test]
fn a_loop_cannot_join_more_offices_than_they_share_people() {
    for (offices, size) in [(2, 30), (3, 25)] {
        let (n, shared) = (offices * size, offices - 1);
        let meet = |i, j| i >= n || j >= n || i / size == j / size;
        let looped = |shared| Case { shape: Shape::SingleCycle, ..Case::only(n + shared, meet) };
        let conflict = looped(shared).rules().conflict(1).unwrap().unwrap();
        assert_eq!((conflict.from.len(), conflict.to), (size, (n as u32..).take(shared).collect()));
        assert!(looped(offices).rules().plan(1).is_ok());
    }
}

//! The moves on their own, from a fixed start and without a random numbering.

use super::moves::{Move, Walk};
use crate::kernel::Generator;
use crate::rules::graph::{Draft, Idx, Matching, Problem, Row};
use crate::rules::stated::{Id, Shape};
use crate::tests::plans::model::Case;
use crate::tests::plans::random::{SHAPES, check, one_sided};
use crate::tests::support::statistics;
use itertools::Itertools;

/// The moves of each kind that are made from each solution.
const MOVES: usize = 400;

/// The case without its required pairs and costs, as one graph, if it has a few solutions.
fn plain(case: &Case) -> Option<(Problem, Vec<Vec<u32>>)> {
    let case = Case { required: vec![], costs: vec![], ..case.clone() };
    let solutions = case.solutions().filter(|all| (2..=40).contains(&all.len()))?;
    let mut problem =
        Draft::of_rules(&case.rules(), case.k).ok()?.build_problem().ok()?.twinned().ok()?;
    if case.shape == Shape::Pairs {
        problem = crate::rules::pairs::both_ways(&problem).ok()?;
    }
    Some((problem, solutions))
}

/// How often one move of a kind leads from each solution to each.
fn transitions(
    problem: &Problem,
    shape: Shape,
    solutions: &[Vec<u32>],
    kind: Move,
) -> Vec<Vec<u64>> {
    let (rows, columns) =
        (problem.row_names.inverse().unwrap(), problem.column_names.inverse().unwrap());
    let (k, rng) = (problem.wants(Row::default()), &mut Generator::new(1, 0));
    let from = |images: &Vec<u32>| {
        let mut counts = vec![0; solutions.len()];
        for _ in 0..MOVES {
            let mut start = Matching::empty(problem).unwrap();
            for (slot, &to) in images.iter().enumerate() {
                start.add((rows[Id::new((slot / k) as u32)], columns[Id::new(to)]));
            }
            let mut walk = Walk::new(problem, shape, start, None).unwrap();
            walk.run(kind, 1, u64::MAX, rng).unwrap();
            let pairs = walk.matching().pairs().map(|pair| problem.name(pair)).sorted();
            let images = pairs.map(|pair| pair.1.number()).collect_vec();
            counts[solutions.binary_search(&images).expect("a move breaks a rule")] += 1;
        }
        counts
    };
    solutions.iter().map(from).collect()
}

/// Whether each way between two solutions is taken as often as the way back.
fn is_reversible(counts: &[Vec<u64>]) -> bool {
    let ways = (0..counts.len()).tuple_combinations().map(|(a, b)| [counts[a][b], counts[b][a]]);
    let net = (0..counts.len()).map(|a| {
        let others = || (0..counts.len()).filter(move |&b| b != a);
        [others().map(|b| counts[a][b]).sum(), others().map(|b| counts[b][a]).sum()]
    });
    let mut enough = ways.chain(net).filter(|both| both[0] + both[1] >= 40);
    enough.all(|both| statistics::p_value(&both, &[1.0; 2]) > 1e-8)
}

fn check_moves(shape: Shape, most_each: usize) {
    let shapes = &SHAPES[shape as usize..][..1];
    check(150, 10, one_sided(4..=7, 1..=most_each, shapes), |case| {
        let Some((problem, solutions)) = plain(case) else { return false };
        let mut ways = Vec::new();
        for (kind, _) in Move::suiting(&problem, shape, 200).unwrap() {
            let counts = transitions(&problem, shape, &solutions, kind);
            assert!(is_reversible(&counts), "{kind:?}: {counts:?}");
            let all = (0..counts.len()).cartesian_product(0..counts.len());
            ways.extend(all.filter(|&(a, b)| counts[a][b] > 0));
        }
        let mut reached = vec![0];
        while let Some(way) = ways.iter().find(|(a, b)| reached.contains(a) && !reached.contains(b))
        {
            reached.push(way.1);
        }
        assert_eq!(reached.len(), solutions.len(), "the moves do not connect the solutions");
        true
    });
}

#[test]
fn moves_without_a_shape_are_reversible_and_connect() {
    check_moves(Shape::Any, 2);
}

#[test]
fn moves_without_mutual_pairs_are_reversible_and_connect() {
    check_moves(Shape::NoMutualPairs, 2);
}

#[test]
fn moves_in_a_single_cycle_are_reversible_and_connect() {
    check_moves(Shape::SingleCycle, 2);
}

#[test]
fn moves_in_pairs_are_reversible_and_connect() {
    check_moves(Shape::Pairs, 1);
}

#[test]
fn a_move_that_leans_one_way_is_noticed() {
    assert!(is_reversible(&[vec![300, 100], vec![110, 290]]));
    assert!(!is_reversible(&[vec![300, 100], vec![220, 180]]));
}

//! Cases too large for brute force, against simple solvers.

use super::model::Case;
use super::random::scaled;
use crate::{ErrorKind, Generator, Shape};
use itertools::{Itertools, iproduct};
use rand::RngExt;

/// Asserts that a plan exists exactly when there is a least cost, and draws at that cost.
fn assert_agrees(case: &Case, least: Option<i64>, rng: &mut Generator) {
    match case.rules().plan(case.k) {
        Ok(plan) => {
            for images in [plan.approx_draw(rng).unwrap().images, plan.chain_draw(rng, 1).unwrap()]
            {
                assert!(case.accepts(&images), "{images:?} for {case:?}");
                assert_eq!(Some(case.cost(&images)), least, "{case:?}");
            }
        }
        Err(error) => assert_eq!((error.kind(), least), (ErrorKind::Impossible, None), "{case:?}"),
    }
}

/// Whether a graph has a perfect matching: its Tutte matrix, at a random point, is invertible
/// (Lovász 1979). A wrong "no" has a chance below 10^-7.
fn has_matching(
    members: &[usize],
    joined: impl Fn(usize, usize) -> bool,
    rng: &mut Generator,
) -> bool {
    const PRIME: u64 = (1 << 31) - 1;
    let n = members.len();
    let mut rows = vec![vec![0; n]; n];
    for (i, j) in (0..n).tuple_combinations().filter(|&(i, j)| joined(members[i], members[j])) {
        let value = rng.random_range(1..PRIME);
        (rows[i][j], rows[j][i]) = (value, PRIME - value);
    }
    (0..n).all(|column| {
        let Some(at) = rows.iter().position(|row| row[column] != 0) else { return false };
        let pivot = rows.swap_remove(at);
        for row in rows.iter_mut().filter(|row| row[column] != 0) {
            let factor = PRIME - row[column];
            row.iter_mut()
                .zip(&pivot)
                .for_each(|(x, y)| *x = (*x * pivot[column] + factor * y) % PRIME);
        }
        true
    })
}

fn can_pair(case: &Case, rng: &mut Generator) -> bool {
    let n = case.n;
    let may = |i, j| case.allows(i, j) && case.required.iter().all(|&(a, b)| a != i || b == j);
    let may = (0..n).map(|i| (0..n).map(|j| may(i, j)).collect_vec()).collect_vec();
    let mut without = |trio: &[usize]| {
        let rest = (0..n).filter(|i| !trio.contains(i)).collect_vec();
        has_matching(&rest, |i, j| may[i][j] && may[j][i], rng)
    };
    if n.is_multiple_of(2) {
        return without(&[]);
    }
    let is_trio =
        |&(a, b, c): &(usize, usize, usize)| a < b.min(c) && may[a][b] && may[b][c] && may[c][a];
    iproduct!(0..n, 0..n, 0..n).filter(is_trio).any(|(a, b, c)| without(&[a, b, c]))
}

#[test]
fn pairs_exist_when_the_tutte_matrix_says_so() {
    let (mut rng, mut seen) = (Generator::new(5, 0), [[0; 2]; 2]);
    for _ in 0..scaled(200) {
        let n = rng.random_range(9..=60);
        // Near neighbours make many odd cycles.
        let reach = if rng.random() { 4 } else { n - 1 };
        let mut case = Case { shape: Shape::Pairs, ..Case::new(n) };
        for i in (0..n).cycle().take(rng.random_range(n..=2 * n)) {
            let j = (i + rng.random_range(1..=reach)) % n;
            case.allowed.extend([(i, j), (j, i)]);
        }
        for _ in 0..rng.random_range(0..4) {
            let trio: [usize; 3] = std::array::from_fn(|_| rng.random_range(0..n));
            case.allowed.extend(iproduct!(trio, trio));
        }
        for _ in 0..rng.random_range(0..3) {
            case.required.push(case.allowed[rng.random_range(0..case.allowed.len())]);
        }
        let possible = can_pair(&case, &mut rng);
        assert_agrees(&case, possible.then_some(0), &mut rng);
        seen[n % 2][usize::from(possible)] += 1;
    }
    assert!(seen.as_flattened().iter().all(|&count| count >= scaled(15)), "{seen:?}");
}

/// Sends one unit at a time along a cheapest path. Required pairs and the lower loads earn a
/// reward larger than all costs, so the result is a solution if there is any.
fn least_cost(case: &Case) -> Option<i64> {
    const REWARD: i64 = 1 << 45;
    let (n, places, (least, most)) = (case.n, case.places(), case.loads());
    let (source, sink) = (n + places, n + places + 1);
    let mut arcs = Vec::new();
    for (i, j) in iproduct!(0..n, 0..places).filter(|&(i, j)| case.allows(i, j)) {
        arcs.push((
            i,
            n + j,
            case.cost_of((i, j)) - REWARD * i64::from(case.required.contains(&(i, j))),
        ));
    }
    arcs.extend(iproduct!(0..n, 0..case.k).map(|(i, _)| (source, i, 0)));
    arcs.extend(
        iproduct!(0..places, 0..most)
            .map(|(j, nth)| (n + j, sink, -REWARD * i64::from(nth < least))),
    );
    for _ in 0..n * case.k {
        let (mut distance, mut via, mut changed) =
            (vec![i64::MAX; sink + 1], vec![0; sink + 1], true);
        distance[source] = 0;
        while std::mem::take(&mut changed) {
            for (arc, &(from, to, cost)) in arcs.iter().enumerate() {
                if distance[from] != i64::MAX && distance[from] + cost < distance[to] {
                    (distance[to], via[to], changed) = (distance[from] + cost, arc, true);
                }
            }
        }
        let mut at = (distance[sink] != i64::MAX).then_some(sink)?;
        while at != source {
            let (from, to, cost) = arcs[via[at]];
            (arcs[via[at]], at) = ((to, from, -cost), from);
        }
    }
    let used = arcs.iter().filter(|&&(from, to, _)| to < n && from < source);
    let images =
        used.map(|&(j, i, _)| (i, (j - n) as u32)).sorted().map(|pair| pair.1).collect_vec();
    case.accepts(&images).then(|| case.cost(&images))
}

#[test]
fn the_least_cost_is_that_of_shortest_paths() {
    let (mut rng, mut seen) = (Generator::new(6, 0), [0; 2]);
    for _ in 0..scaled(50) {
        let (n, k) = (rng.random_range(9..=60), rng.random_range(1..=3));
        let targets = rng.random::<bool>().then(|| rng.random_range(4..=60));
        let mut case = Case { k, targets, ..Case::new(n) };
        let places = case.places();
        let mut labels = |chance, kinds: u32| {
            let wanted = rng.random_bool(chance);
            wanted.then(|| {
                [n, places].map(|len| (0..len).map(|_| rng.random_range(0..kinds)).collect())
            })
        };
        (case.groups, case.blocks) = (labels(0.4, 5), labels(0.2, 2));
        let spread = [1, 3, 1000, i32::MAX][rng.random_range(0..4)];
        let lists = rng.random_bool(0.4);
        for _ in 0..rng.random_range(n..n * places.min(20)) {
            let pair = (rng.random_range(0..n), rng.random_range(0..places));
            case.costs.push((pair, rng.random_range(-spread - 1..=spread)));
            if lists {
                case.allowed.push(pair);
            } else if rng.random_bool(0.2) {
                case.forbidden.push(pair);
            }
        }
        let required = case.costs.iter().map(|entry| entry.0).filter(|&(i, j)| case.allows(i, j));
        case.required = required.take(rng.random_range(0..4)).collect();
        let least = least_cost(&case);
        assert_agrees(&case, least, &mut rng);
        seen[usize::from(least.is_some())] += 1;
    }
    assert!(seen[0] >= scaled(5) && seen[1] >= scaled(20), "{seen:?}");
}

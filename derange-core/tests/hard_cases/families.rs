//! Seeded families of rules. Each has a solution by construction, or almost surely.

use super::{Case, Pair};
use derange_core::{Generator, Shape, below, cyclic, derangement, permutation};
use std::collections::{BTreeMap, BTreeSet};

fn pick(rng: &mut Generator, bound: usize) -> u32 {
    below(rng, bound as u64).unwrap() as u32
}

/// The pairs of different elements that meet a condition.
pub fn pairs_where(n: usize, mut condition: impl FnMut(u32, u32) -> bool) -> Vec<Pair> {
    let all = (0..n as u32).flat_map(|i| (0..n as u32).map(move |j| (i, j)));
    all.filter(|&(i, j)| i != j && condition(i, j)).collect()
}

/// Labels for runs of `size` elements.
pub fn runs(n: usize, size: usize) -> Vec<u32> {
    (0..n).map(|i| (i / size) as u32).collect()
}

pub fn teams(n: usize, size: usize) -> Case {
    Case { groups: runs(n, size), ..Case::new(n) }
}

/// Whole blocks, with as near to n elements as they can have.
pub fn blocks(n: usize, size: usize) -> Case {
    let n = (n + size / 2) / size * size;
    Case { blocks: runs(n, size), ..Case::new(n) }
}

/// Three groups, of which the first two have these percentages of the elements.
pub fn three_groups(n: usize, first: usize, second: usize) -> Case {
    let ends = [n * first / 100, n * (first + second) / 100];
    let groups = (0..n).map(|i| ends.partition_point(|&end| end <= i) as u32).collect();
    Case { groups, ..Case::new(n) }
}

/// The same groups, stated as forbidden pairs.
pub fn spelled_out(case: Case) -> Case {
    let forbidden = pairs_where(case.n, |i, j| case.groups[i as usize] == case.groups[j as usize]);
    Case { forbidden, groups: Vec::new(), ..case }
}

/// Each list has the next element of one hidden cycle, and `len − 1` picks that may coincide.
pub fn wish_lists(rng: &mut Generator, n: usize, len: usize) -> Case {
    let mut allowed = BTreeSet::new();
    for (i, next) in (0..).zip(cyclic::<u32>(rng, n).unwrap()) {
        allowed.insert((i, next));
        allowed.extend((1..len).map(|_| (i, pick(rng, n))).filter(|&(i, j)| i != j));
    }
    Case { allowed: allowed.into_iter().collect(), ..Case::new(n) }
}

/// Each goes at most `width` places up or down a line.
pub fn band(n: usize, width: u32) -> Case {
    Case { allowed: pairs_where(n, |i, j| i.abs_diff(j) <= width), ..Case::new(n) }
}

/// Each goes at most `back` places back or `ahead` places on, around a table.
pub fn ring(n: usize, back: u32, ahead: u32) -> Case {
    let near = |i, j| (j + n as u32 + back - i) % n as u32 <= back + ahead;
    Case { allowed: pairs_where(n, near), ..Case::new(n) }
}

/// Each goes back any distance, or at most `ahead` places on.
pub fn staircase(n: usize, ahead: u32) -> Case {
    Case { forbidden: pairs_where(n, |i, j| j > i + ahead), ..Case::new(n) }
}

/// Element i excludes each other one with a chance of `share(i)`.
pub fn exclusions(rng: &mut Generator, n: usize, share: impl Fn(u32) -> f64) -> Case {
    let forbidden = pairs_where(n, |i, _| f64::from(pick(rng, 1 << 20)) < share(i) * 1048576.0);
    Case { forbidden, ..Case::new(n) }
}

/// The pairs of a few random rounds that share none. A round of pairs gives both directions.
fn rounds(rng: &mut Generator, n: usize, count: usize, shape: Shape) -> BTreeSet<Pair> {
    let mut used = BTreeSet::new();
    while used.len() < count * n {
        let round: Vec<Pair> = if shape == Shape::Pairs {
            let order = permutation::<u32>(rng, n).unwrap();
            (0..n).map(|place| (order[place], order[place ^ 1])).collect()
        } else {
            (0..).zip(derangement::<u32>(rng, n).unwrap()).collect()
        };
        if !round.iter().any(|pair| used.contains(pair)) {
            used.extend(round);
        }
    }
    used
}

/// Pairs that repeat none of a few earlier rounds. An odd n is rounded down.
pub fn pairs_after(rng: &mut Generator, n: usize, count: usize) -> Case {
    let n = n / 2 * 2;
    let forbidden =
        rounds(rng, n, count, Shape::Pairs).into_iter().filter(|(i, j)| i < j).collect();
    Case { forbidden, ..Case::new(n).shaped(Shape::Pairs) }
}

/// Earlier rounds have used every pair but those of `left` more. For pairs, n is rounded down.
pub fn last_rounds(rng: &mut Generator, n: usize, left: usize, shape: Shape) -> Case {
    let paired = shape == Shape::Pairs;
    let n = if paired { n / 2 * 2 } else { n };
    let left = rounds(rng, n, left, shape);
    let forbidden = pairs_where(n, |i, j| (!paired || i < j) && !left.contains(&(i, j)));
    Case { forbidden, ..Case::new(n).shaped(shape) }
}

/// One cycle that takes two given pairs.
pub fn two_required(rng: &mut Generator, n: usize) -> Case {
    let order = permutation::<u32>(rng, n).unwrap();
    let required = vec![(order[0], order[1]), (order[2], order[3])];
    Case { required, ..Case::new(n).shaped(Shape::SingleCycle) }
}

/// Every `step`th paper has `conflicts` reviewers whom it may not get.
pub fn reviews(
    rng: &mut Generator,
    n: usize,
    targets: usize,
    step: usize,
    conflicts: usize,
) -> Case {
    let mut forbidden = Vec::new();
    for i in (0..n as u32).step_by(step) {
        let order = permutation::<u32>(rng, targets).unwrap();
        forbidden.extend(order[..conflicts].iter().map(|&j| (i, j)));
    }
    Case { targets: Some(targets), forbidden, ..Case::new(n) }
}

/// Students are dealt into teams, and go to teams other than their own.
pub fn other_teams(n: usize, targets: usize) -> Case {
    let forbidden = (0..n).map(|i| (i as u32, (i % targets) as u32)).collect();
    Case { targets: Some(targets), forbidden, ..Case::new(n) }
}

/// The last few elements join a cycle of the others. All of its pairs but one can be kept, unless
/// the shape lets the newcomers keep among themselves.
pub fn some_join(rng: &mut Generator, n: usize, joiners: usize) -> Case {
    let costs =
        (0..).zip(cyclic::<u32>(rng, n - joiners).unwrap()).map(|pair| (pair, -1)).collect();
    Case { costs, least: 1 + joiners as i64 - n as i64, ..Case::new(n) }
}

/// Everyone in a trio of friends would like to pair with the next. An odd number of trios is
/// rounded down.
pub fn trios_of_friends(n: usize) -> Case {
    let n = n / 6 * 6;
    let costs = (0..n as u32).map(|i| ((i, i / 3 * 3 + (i + 1) % 3), -1)).collect();
    Case { costs, least: -(n as i64) / 3, ..Case::new(n).shaped(Shape::Pairs) }
}

/// Only the first three have such wishes. An odd n is rounded down.
pub fn one_trio_of_friends(n: usize) -> Case {
    let costs = (0..3).map(|i| ((i, (i + 1) % 3), -1)).collect();
    Case { costs, least: -1, ..Case::new(n / 2 * 2).shaped(Shape::Pairs) }
}

/// Reviewers take at most 2, 5 or any number of papers, in turn.
pub fn with_limits(case: Case) -> Case {
    let capacities = (0..case.targets.unwrap()).map(|j| [2, 5, u32::MAX][j % 3]).collect();
    Case { capacities, ..case }
}

/// Every pair is a repeat but those of one round, and element 0 has only repeats.
pub fn fewest_repeats(rng: &mut Generator, n: usize) -> Case {
    let fresh = derangement::<u32>(rng, n).unwrap();
    let repeats = pairs_where(n, |i, j| i == 0 || fresh[i as usize] != j);
    Case { costs: repeats.into_iter().map(|pair| (pair, 1)).collect(), least: 1, ..Case::new(n) }
}

/// Two offices in which anyone may meet, and that many who may each meet one of the other office.
pub fn offices(n: usize, bridges: u32) -> Case {
    let half = n as u32 / 2;
    let bridge = |i: u32, j: u32| i.abs_diff(j) == half && i.min(j) < bridges;
    Case { allowed: pairs_where(n, |i, j| i / half == j / half || bridge(i, j)), ..Case::new(n) }
}

/// Each has that many friends, who return the wish: two on a hidden loop, and one in each of some
/// rounds of pairs. An odd n is rounded down.
pub fn mutual_friends(rng: &mut Generator, n: usize, friends: usize) -> Case {
    let n = n / 2 * 2;
    let next = cyclic::<u32>(rng, n).unwrap();
    let mut allowed = BTreeSet::from_iter((0..).zip(next).flat_map(|(i, j)| [(i, j), (j, i)]));
    while allowed.len() < friends * n {
        let round = rounds(rng, n, 1, Shape::Pairs);
        if round.is_disjoint(&allowed) {
            allowed.extend(round);
        }
    }
    Case { allowed: allowed.into_iter().collect(), ..Case::new(n) }
}

/// Pairs in which everyone has three wishes, of different weights.
pub fn ranked_wishes(rng: &mut Generator, n: usize) -> Case {
    let ranks = wish_lists(rng, n, 3).allowed.into_iter().zip([-1, -2, -3].into_iter().cycle());
    Case { costs: ranks.collect(), is_least_unknown: true, ..Case::new(n).shaped(Shape::Pairs) }
}

/// Pairs after many weeks of random ones. A pair costs as often as it has met.
pub fn after_weeks(rng: &mut Generator, n: usize, weeks: usize) -> Case {
    let mut costs = BTreeMap::new();
    for _ in 0..weeks {
        for two in permutation::<u32>(rng, n).unwrap().chunks_exact(2) {
            *costs.entry((two[0], two[1])).or_insert(0) += 1;
            *costs.entry((two[1], two[0])).or_insert(0) += 1;
        }
    }
    Case {
        costs: costs.into_iter().collect(),
        is_least_unknown: true,
        ..Case::new(n).shaped(Shape::Pairs)
    }
}

//! How far a plan's chain is from uniform, at its chosen length and at fractions of that.
//! `docs/internals/figures.md` has the method.

use derange_benches::hard_cases::families::*;
use derange_benches::hard_cases::{Case, Pair};
use derange_core::Shape::{NoMutualPairs, Pairs, SingleCycle};
use derange_core::{Generator, permutation};
use rand::RngExt;
use std::time::Instant;

/// What the chain's frequencies are compared with.
#[derive(Clone, Copy)]
enum Reference {
    /// All pairs that the groups allow are equally likely.
    Symmetry,
    /// `MORE` times as many exact draws.
    Exact,
    /// As many runs of the whole chain, with the elements relabelled so that it starts elsewhere.
    OtherStart,
}
use Reference::*;

const MORE: usize = 4;

/// For each element, the share of its images that each target has.
type Shares = Vec<Vec<f64>>;

fn shares(case: &Case, draws: usize, mut draw: impl FnMut() -> Vec<u32>) -> Shares {
    let mut shares = vec![vec![0.0; case.targets.unwrap_or(case.n)]; case.n];
    for _ in 0..draws {
        let images = draw();
        assert_eq!(case.broken_rule(&images), None);
        for (slot, &j) in images.iter().enumerate() {
            shares[slot / case.k][j as usize] += 1.0 / (draws * case.k) as f64;
        }
    }
    shares
}

/// The mean and the worst of the elements' total variation distances.
fn distances(a: &Shares, b: &Shares) -> [f64; 2] {
    let distance = |(a, b): (&Vec<f64>, &Vec<f64>)| -> f64 {
        a.iter().zip(b).map(|(a, b)| (a - b).abs() / 2.0).sum()
    };
    let each = || a.iter().zip(b).map(distance);
    [each().sum::<f64>() / a.len() as f64, each().fold(0.0, f64::max)]
}

/// What that many draws would show from an exact sampler whose true shares are `law`. Evenly
/// spaced points pick k different targets, each with the right chance.
fn simulated(rng: &mut Generator, law: &Shares, k: usize, draws: usize) -> Shares {
    let row = |law: &Vec<f64>| {
        let add = |sum: &mut f64, share: &f64| Some(*sum + share).inspect(|&next| *sum = next);
        let ends: Vec<f64> = law.iter().scan(0.0, add).collect();
        let mut seen = vec![0.0; law.len()];
        for _ in 0..draws {
            let offset: f64 = rng.random();
            for point in (0..k).map(|slot| (slot as f64 + offset) / k as f64) {
                let target = ends.partition_point(|&end| end <= point).min(law.len() - 1);
                seen[target] += 1.0 / (draws * k) as f64;
            }
        }
        seen
    };
    law.iter().map(row).collect()
}

fn symmetric(case: &Case) -> Shares {
    let group = |i: usize| case.groups.get(i).map_or(i, |&label| label as usize);
    let row = |i: usize| {
        let open = |j: usize| case.targets.is_some() || group(i) != group(j);
        let targets = 0..case.targets.unwrap_or(case.n);
        let count = targets.clone().filter(|&j| open(j)).count();
        targets.map(|j| f64::from(open(j)) / count as f64).collect()
    };
    (0..case.n).map(row).collect()
}

/// The chain's shares under random new names, translated back to the old ones.
fn from_another_start(rng: &mut Generator, case: &Case, draws: usize) -> Shares {
    assert!(case.groups.is_empty() && case.blocks.is_empty() && case.costs.is_empty());
    let from: Vec<u32> = permutation(rng, case.n).unwrap();
    let to = case.targets.map_or(from.clone(), |targets| permutation(rng, targets).unwrap());
    let renamed =
        |pairs: &[Pair]| pairs.iter().map(|&(i, j)| (from[i as usize], to[j as usize])).collect();
    let [forbidden, allowed, required] =
        [&case.forbidden, &case.allowed, &case.required].map(|p| renamed(p));
    let other = Case { forbidden, allowed, required, ..case.clone() };
    let plan = other.rules().unwrap().plan(case.k).unwrap();
    let seen = shares(&other, draws, || plan.chain_draw(rng, 16).unwrap());
    from.iter().map(|&i| to.iter().map(|&j| seen[i as usize][j as usize]).collect()).collect()
}

fn row(name: &str, case: &Case, reference: Reference, draws: usize) {
    let (rng, start) = (&mut Generator::new(1, 0), Instant::now());
    let plan = case.rules().unwrap().plan(case.k).unwrap();
    let (label, law, law_draws) = match reference {
        Symmetry => ("symmetry", symmetric(case), None),
        Exact => (
            "exact draws",
            shares(case, MORE * draws, || plan.draw(rng).unwrap()),
            Some(MORE * draws),
        ),
        OtherStart => ("another start", from_another_start(rng, case, draws), Some(draws)),
    };
    let prepared = start.elapsed();
    let [short, quarter, whole] = [1, 4, 16].map(|sixteenths| {
        distances(&law, &shares(case, draws, || plan.chain_draw(rng, sixteenths).unwrap()))
    });
    const REPEATS: usize = 20;
    let mut noise = [0.0; 2];
    for _ in 0..REPEATS {
        let noisy_law = law_draws.map(|draws| simulated(rng, &law, case.k, draws));
        let found =
            distances(noisy_law.as_ref().unwrap_or(&law), &simulated(rng, &law, case.k, draws));
        noise = [0, 1].map(|i| noise[i] + found[i] / REPEATS as f64);
    }
    let cell = |[mean, worst]: [f64; 2]| {
        let mark = if mean > 1.5 * noise[0] || worst > 2.0 * noise[1] { "**" } else { "" };
        format!("{mark}{mean:.3} / {worst:.3}{mark}")
    };
    let cells = [short, quarter, whole, noise].map(cell).join(" | ");
    println!("| {name}, n = {} | {label} | {draws} | {cells} |", case.n);
    eprintln!("{prepared:.1?} for the reference, {:.1?} in all", start.elapsed());
}

/// Two halves in which anything goes, and `bridges` pairs between them, allowed both ways.
fn clusters(n: usize, bridges: u32) -> Case {
    let half = n as u32 / 2;
    let bridge = |i: u32, j: u32| i.abs_diff(j) == half && i.min(j) < bridges;
    Case { forbidden: pairs_where(n, |i, j| i / half != j / half && !bridge(i, j)), ..Case::new(n) }
}

/// Wish lists in which every wish is returned.
fn mutual_lists(rng: &mut Generator, n: usize, len: usize) -> Case {
    let lists = wish_lists(rng, n, len).allowed;
    let allowed = pairs_where(n, |i, j| lists.contains(&(i, j)) || lists.contains(&(j, i)));
    Case { allowed, ..Case::new(n) }
}

/// Pairs in which everyone has three wishes, of different weights.
fn ranked_wishes(rng: &mut Generator, n: usize) -> Case {
    let ranks = wish_lists(rng, n, 3).allowed.into_iter().zip([-1, -2, -3].into_iter().cycle());
    let case = Case { costs: ranks.collect(), ..Case::new(n).shaped(Pairs) };
    let images = case.rules().unwrap().plan(1).unwrap().draw(rng).unwrap();
    let met = case.costs.iter().filter(|((i, j), _)| images[*i as usize] == *j);
    Case { least: met.map(|entry| i64::from(entry.1)).sum(), ..case }
}

fn main() {
    let rng = || Generator::new(1, 1);
    let lists = |n, len| wish_lists(&mut rng(), n, len);
    let dense = |n| exclusions(&mut rng(), n, |_| 0.3);
    let rising = exclusions(&mut rng(), 50, |i| 0.018 * f64::from(i));
    let talks = reviews(&mut rng(), 40, 12, 2, 1).each(3);
    let (none, cycle) =
        (|case: Case| case.shaped(NoMutualPairs), |case: Case| case.shaped(SingleCycle));
    let returned = mutual_lists(&mut rng(), 21, 3);
    let cases = [
        ("line, within 2", band(1000, 2), Exact, 50),
        ("line, within 4", band(300, 4), Exact, 100),
        ("line, within 15", band(100, 15), OtherStart, 200),
        ("ring, within 2", ring(60, 2, 2), Exact, 500),
        ("ring, up to 4 on", ring(300, 0, 4), Exact, 100),
        ("ring, up to 16 on", ring(100, 0, 16), OtherStart, 200),
        ("two clusters, 1 bridge", clusters(20, 1), Exact, 4000),
        ("two clusters, 3 bridges", clusters(50, 3), OtherStart, 500),
        ("at most two places on", staircase(100, 2), Exact, 200),
        ("exclusions rising to 90%", rising, OtherStart, 500),
        ("wish lists of 3", lists(40, 3), Exact, 1000),
        ("wish lists of 6", lists(200, 6), OtherStart, 80),
        ("6 each, teams of 4", teams(24, 4).each(6), Symmetry, 100),
        ("2 each, line, within 3", band(30, 3).each(2), OtherStart, 300),
        ("3 of 12 reviewers each", talks, OtherStart, 100),
        ("2 of 7 other teams each", other_teams(30, 7).each(2), OtherStart, 300),
        ("none mutual, 4 each, teams of 3", none(teams(30, 3).each(4)), Symmetry, 150),
        ("none mutual, wish lists of 4", none(lists(30, 4)), Exact, 1000),
        ("none mutual, line, within 3", none(band(40, 3)), OtherStart, 500),
        ("one cycle, wish lists of 3", cycle(lists(30, 3)), Exact, 1000),
        ("one cycle, wish lists of 5", cycle(lists(60, 5)), OtherStart, 300),
        ("one cycle, line, within 3", cycle(band(40, 3)), OtherStart, 500),
        ("one cycle, 30% forbidden", cycle(dense(30)), OtherStart, 1000),
        ("one cycle, two equal groups", cycle(teams(40, 20)), Symmetry, 1000),
        ("pairs, three rounds left", last_rounds(&mut rng(), 30, 3, Pairs), Exact, 1000),
        ("pairs, line, within 3", band(60, 3).shaped(Pairs), OtherStart, 300),
        ("pairs and a trio, line, within 3", band(61, 3).shaped(Pairs), OtherStart, 300),
        ("pairs and a trio, short lists", returned.shaped(Pairs), Exact, 2000),
        ("pairs and a trio, teams of 5", teams(35, 5).shaped(Pairs), Symmetry, 1000),
        ("costs, two join, none mutual", none(some_join(&mut rng(), 32, 2)), Exact, 300),
        ("costs, five join one cycle", cycle(some_join(&mut rng(), 35, 5)), Exact, 300),
        ("costs, pairs from trios of friends", trios_of_friends(18), Exact, 500),
        ("costs, pairs with three ranked wishes", ranked_wishes(&mut rng(), 60), Exact, 500),
    ];
    let filters: Vec<String> = std::env::args().skip(1).collect();
    println!("\n### Distance of the chain from uniform\n");
    println!("| mean / worst | compared with | draws | 1/16 | 1/4 | whole chain | noise |");
    println!("|{}", "---|".repeat(7));
    for (name, case, reference, draws) in cases {
        if filters.is_empty() || filters.iter().any(|filter| name.contains(filter)) {
            row(name, &case, reference, draws);
        }
    }
}

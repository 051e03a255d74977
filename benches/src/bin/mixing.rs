//! How far approximate draws are from uniform, by four measures, each with its noise.
//! `docs/internals/figures.md` has the method.

use derange_benches::hard_cases::Case;
use derange_benches::hard_cases::families::*;
use derange_core::Shape::{NoMutualPairs, Pairs, SingleCycle};
use derange_core::{Generator, permutation};
use rand::RngExt;
use rand::seq::SliceRandom;
use std::time::Instant;

/// The reference has this many draws for each one that is measured.
const MORE: usize = 4;
/// Noise is the greatest gap in this many fair samples, which one more exceeds once in 1,000.
const FAIR_SAMPLES: usize = 999;
/// `--longer` makes this many times the draws, which tells a bias from chance.
const LONGER: usize = 20;

type Draw = Vec<u32>;

/// What the draws are compared with.
#[derive(Clone, Copy)]
enum Reference {
    Exact,
    /// The same draws, each under random new names that leave the rules as they are.
    Renamed(Symmetry),
}
use Reference::*;

#[derive(Clone, Copy)]
enum Symmetry {
    /// Teams of this size, and their members, come in any order.
    Teams(usize),
    /// Two offices with this many bridges come in either order, and their bridges in any.
    Offices(usize),
    /// A ring that is the same both ways is turned and mirrored.
    Ring,
}

impl Symmetry {
    /// A new name for each element.
    fn names(self, rng: &mut Generator, n: usize) -> Vec<usize> {
        let is_flipped: bool = rng.random();
        let mut order = |len| permutation::<u32>(rng, len).unwrap().into_iter().map(|i| i as usize);
        let mut names = Vec::new();
        match self {
            Self::Teams(size) => {
                for team in order(n / size) {
                    names.extend(order(size).map(|member| team * size + member));
                }
            }
            Self::Offices(bridges) => {
                let ends: Vec<usize> = order(bridges).collect();
                for first in if is_flipped { [n / 2, 0] } else { [0, n / 2] } {
                    names.extend(ends.iter().map(|end| first + end));
                    names.extend(order(n / 2 - bridges).map(|other| first + bridges + other));
                }
            }
            Self::Ring => {
                names.extend(0..n);
                names.rotate_left(rng.random_range(0..n));
                if is_flipped {
                    names.reverse();
                }
            }
        }
        names
    }

    fn rename(self, rng: &mut Generator, case: &Case, draw: &Draw) -> Draw {
        let (names, k) = (self.names(rng, case.n), case.k);
        let mut renamed = vec![0; draw.len()];
        for (slot, &to) in draw.iter().enumerate() {
            renamed[names[slot / k] * k + slot % k] = names[to as usize] as u32;
        }
        renamed
    }
}

/// A property of a whole draw, which the shares of single pairs can miss.
#[derive(Clone, Copy, PartialEq)]
enum Feature {
    Plain,
    /// How many times the steps go round a ring in all.
    Laps,
    /// Which bridges are crossed, and in which directions.
    Bridges,
}
use Feature::*;

impl Feature {
    /// A small number for each value of the feature.
    fn of(self, case: &Case, draw: &Draw) -> usize {
        let (n, half) = (case.n, case.n / 2);
        let pairs = draw.iter().enumerate().map(|(slot, &to)| (slot / case.k, to as usize));
        match self {
            Plain => 0,
            // Half a lap is added to each step, so that none is negative.
            Laps => pairs.map(|(i, j)| (j + n + half - i) % n).sum::<usize>() / n,
            Bridges => {
                let crossings = pairs.filter(|(i, j)| i / half != j / half);
                crossings.map(|(i, _)| 1 << (2 * (i % half) + i / half)).sum()
            }
        }
    }
}

/// How many draws of a sample have each pair, and each value of the feature.
struct Tally {
    draws: f64,
    slots: f64,
    pairs: Vec<u32>,
    features: Vec<u32>,
}

impl Tally {
    fn new(case: &Case, feature: Feature, draws: &[Draw]) -> Self {
        let targets = case.targets.unwrap_or(case.n);
        let (mut pairs, mut features) = (vec![0; case.n * targets], Vec::new());
        for draw in draws {
            for (i, images) in draw.chunks(case.k).enumerate() {
                images.iter().for_each(|&j| pairs[i * targets + j as usize] += 1);
            }
            let value = feature.of(case, draw);
            features.resize(features.len().max(value + 1), 0);
            features[value] += 1;
        }
        Self { draws: draws.len() as f64, slots: (case.n * case.k) as f64, pairs, features }
    }

    /// The share of their pairs that two draws have in common, on average over every two.
    fn overlap(&self) -> f64 {
        let twice = |&count: &u32| f64::from(count) * (f64::from(count) - 1.0);
        self.pairs.iter().map(twice).sum::<f64>() / (self.draws * (self.draws - 1.0) * self.slots)
    }

    /// The gaps in the shares of pairs, in the overlap, and in the feature.
    fn gaps(&self, other: &Self) -> [f64; 3] {
        [
            total_variation(&self.pairs, &other.pairs),
            (self.overlap() - other.overlap()).abs(),
            total_variation(&self.features, &other.features),
        ]
    }
}

fn total_variation(a: &[u32], b: &[u32]) -> f64 {
    let [all_a, all_b] = [a, b].map(|counts| f64::from(counts.iter().sum::<u32>()));
    let common = |(&a, &b)| (f64::from(a) / all_a).min(f64::from(b) / all_b);
    (1.0 - a.iter().zip(b).map(common).sum::<f64>()).max(0.0)
}

/// The gaps between a sample and its reference, and those of samples that are fair by construction.
type Comparison = ([f64; 3], Vec<[f64; 3]>);

/// Fair samples come from dealing the draws of both kinds out again.
fn against_exact(
    rng: &mut Generator,
    row: &Row,
    sample: Vec<Draw>,
    exact: Vec<Draw>,
) -> Comparison {
    let tally = |draws: &[Draw]| Tally::new(&row.case, row.feature, draws);
    let gaps = |all: &[Draw]| tally(&all[..row.draws]).gaps(&tally(&all[row.draws..]));
    let mut all = [sample, exact].concat();
    let found = gaps(&all);
    let fair = (0..FAIR_SAMPLES).map(|_| {
        all.shuffle(rng);
        gaps(&all)
    });
    (found, fair.collect())
}

/// Fair samples come from renaming each draw again.
fn against_symmetry(rng: &mut Generator, row: &Row, sample: &[Draw], by: Symmetry) -> Comparison {
    let tally = |draws: &[Draw]| Tally::new(&row.case, row.feature, draws);
    let mut renamed = |copies: usize| {
        let draws = sample.iter().cycle().take(copies * sample.len());
        tally(&draws.map(|draw| by.rename(rng, &row.case, draw)).collect::<Vec<_>>())
    };
    let reference = renamed(MORE);
    let fair = (0..FAIR_SAMPLES).map(|_| renamed(1).gaps(&reference));
    (tally(sample).gaps(&reference), fair.collect())
}

struct Row {
    name: &'static str,
    case: Case,
    reference: Reference,
    feature: Feature,
    draws: usize,
    /// Whether to run the chain even if `approx_draw` would draw exactly.
    forces_chain: bool,
}

impl Row {
    fn print(&self) {
        let (rng, start, case) = (&mut Generator::new(1, 0), Instant::now(), &self.case);
        let plan = case.rules().unwrap().plan(case.k).unwrap();
        let is_exact = !self.forces_chain && plan.approx_draw(rng).unwrap().exact;
        let draw = |_| {
            if self.forces_chain {
                plan.chain_draw(rng, 16).unwrap()
            } else {
                plan.approx_draw(rng).unwrap().images
            }
        };
        let sample: Vec<Draw> = (0..self.draws).map(draw).collect();
        let drawing = start.elapsed();
        // Not every family knows its least cost. Draws above it show as a gap from the exact ones.
        let without_costs = Case { costs: Vec::new(), least: 0, ..case.clone() };
        sample.iter().for_each(|draw| assert_eq!(without_costs.broken_rule(draw), None));

        let (label, (found, fair)) = match self.reference {
            Exact => {
                let exact = (0..MORE * self.draws).map(|_| plan.draw(rng).unwrap()).collect();
                ("exact draws", against_exact(rng, self, sample, exact))
            }
            Renamed(symmetry) => ("symmetry", against_symmetry(rng, self, &sample, symmetry)),
        };
        let [shares, overlap, feature] = [(0, 3), (1, 4), (2, 3)].map(|(measure, digits)| {
            let noise = fair.iter().map(|gaps| gaps[measure]).fold(0.0, f64::max);
            let mark = if found[measure] > noise + 1e-9 { "**" } else { "" };
            format!("{mark}{:.digits$}{mark} ({noise:.digits$})", found[measure])
        });
        let only = |wanted| if self.feature == wanted { feature.as_str() } else { "" };
        let method = if is_exact { "exact" } else { "chain" };
        let cells = [&shares, &overlap, only(Laps), only(Bridges)].join(" | ");
        println!(
            "| {}, n = {} | {method} | {label} | {} | {cells} |",
            self.name, case.n, self.draws
        );
        eprintln!("{drawing:.1?} for the sample, {:.1?} in all", start.elapsed());
    }
}

fn rows(forces_chain: bool) -> Vec<Row> {
    let rng = || Generator::new(1, 1);
    let chain = |name, case, reference, feature, draws| Row {
        name,
        case,
        reference,
        feature,
        draws,
        forces_chain: true,
    };
    let as_planned =
        |name, case, feature| Row { forces_chain, ..chain(name, case, Exact, feature, 200) };
    let none = |case: Case| case.shaped(NoMutualPairs);
    let cycle = |case: Case| case.shaped(SingleCycle);
    let pairs = |case: Case| case.shaped(Pairs);
    let friends = |n, each| mutual_friends(&mut rng(), n, each);
    let in_teams = |size| Renamed(Symmetry::Teams(size));
    let (in_offices, in_ring) = (Renamed(Symmetry::Offices(3)), Renamed(Symmetry::Ring));
    vec![
        as_planned("narrow ring, up to 4 on", ring(300, 0, 4), Laps),
        as_planned("staircase, up to 2 on", staircase(100, 2), Plain),
        chain("ring, within 4", ring(60, 4, 4), Exact, Laps, 225),
        chain("ring, up to 6 on", ring(40, 0, 6), Exact, Laps, 225),
        chain("none mutual, ring, within 2", none(ring(40, 2, 2)), Exact, Laps, 225),
        chain("one cycle, ring, up to 10 on", cycle(ring(120, 0, 10)), Exact, Laps, 150),
        chain("one cycle, ring, within 4", cycle(ring(60, 4, 4)), in_ring, Laps, 150),
        chain("pairs, ring, within 3", pairs(ring(60, 3, 3)), Exact, Plain, 225),
        chain("offices, 1 bridge", offices(20, 1), Exact, Bridges, 450),
        chain("one cycle, offices, 3 bridges", cycle(offices(14, 3)), Exact, Bridges, 450),
        chain("one cycle, offices, 3 bridges", cycle(offices(100, 3)), in_offices, Bridges, 90),
        chain("pairs, offices, 3 bridges", pairs(offices(18, 3)), Exact, Bridges, 450),
        chain("3 mutual friends", friends(40, 3), Exact, Plain, 225),
        chain("one cycle, 3 mutual friends", cycle(friends(40, 3)), Exact, Plain, 225),
        chain(
            "none mutual, 2 of 5 mutual friends",
            none(friends(12, 5).each(2)),
            Exact,
            Plain,
            225,
        ),
        chain("pairs, 3 mutual friends", pairs(friends(40, 3)), Exact, Plain, 225),
        chain("round robin", none(Case::new(7).each(3)), Exact, Plain, 450),
        chain("round robin", none(Case::new(41).each(20)), in_teams(1), Plain, 90),
        chain("round robin of two teams", none(teams(40, 20).each(10)), in_teams(20), Plain, 90),
        chain("6 each, teams of 4", teams(24, 4).each(6), in_teams(4), Plain, 150),
        chain("pairs and a trio, teams of 5", pairs(teams(35, 5)), in_teams(5), Plain, 150),
        chain(
            "one cycle, wish lists of 3",
            cycle(wish_lists(&mut rng(), 30, 3)),
            Exact,
            Plain,
            225,
        ),
        chain("costs, five join one cycle", cycle(some_join(&mut rng(), 35, 5)), Exact, Plain, 150),
        chain("costs, pairs, ranked wishes", ranked_wishes(&mut rng(), 60), Exact, Plain, 225),
        chain("costs, pairs after 73 weeks", after_weeks(&mut rng(), 23, 73), Exact, Plain, 300),
    ]
}

fn main() {
    let mut filters: Vec<String> = std::env::args().skip(1).collect();
    let forces_chain = filters.iter().any(|argument| argument == "--chain");
    let is_longer = filters.iter().any(|argument| argument == "--longer");
    filters.retain(|argument| argument != "--chain" && argument != "--longer");
    println!("\n### Distance of the chain from uniform\n");
    println!(
        "| gap (noise) | drawn by | compared with | draws | shares | overlap | laps | bridges |"
    );
    println!("|{}", "---|".repeat(8));
    for mut row in rows(forces_chain) {
        if is_longer {
            row.draws *= LONGER;
        }
        if filters.is_empty() || filters.iter().any(|filter| row.name.contains(filter)) {
            row.print();
        }
    }
}

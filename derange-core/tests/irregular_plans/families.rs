//! Families of rules, at sizes that call for different methods.

use super::Verdict::{self, Exact, Solvable};
use super::{Case, Dice, Problem};
use derange_core::{Shape, cyclic};

/// A case is its family, its size and one more number, whose meaning depends on the family.
pub const CASES: &[(&str, usize, usize, Verdict)] = &[
    ("exclusions", 20000, 320, Exact),
    ("exclusions", 20001, 20, Exact),
    ("paired-teams", 10000, 100, Solvable),
    ("paired-teams", 10002, 20, Exact),
    ("groups-and-teams", 600, 3, Exact),
    ("groups-and-teams", 600, 4, Exact),
    ("each", 60, 3, Exact),
    ("each", 60, 4, Exact),
    ("each", 60, 5, Exact),
    ("each", 60, 6, Solvable),
    ("each", 60, 30, Solvable),
    ("each", 60, 56, Exact),
    ("groups", 40, 3, Exact),
    ("groups", 40, 12, Exact),
    ("groups", 40, 13, Exact),
    ("groups", 300, 3, Exact),
    ("groups", 300, 12, Exact),
    ("groups", 300, 13, Exact),
    ("groups", 3000, 3, Exact),
    ("groups", 3000, 12, Exact),
    ("groups", 3000, 13, Exact),
    ("paired-groups", 301, 3, Exact),
    ("paired-groups", 301, 4, Exact),
    ("paired-groups", 2000, 3, Exact),
    ("paired-groups", 2000, 4, Exact),
    ("looped-teams", 200, 2, Exact),
    ("looped-teams", 200, 10, Exact),
    ("looped-teams", 2000, 2, Exact),
    ("looped-teams", 2000, 10, Exact),
    ("wishes", 20, 4, Exact),
    ("wishes", 21, 4, Exact),
    ("wishes", 40, 4, Exact),
    ("wishes", 200, 4, Solvable),
    ("teams", 3000, 5, Exact),
    ("teams", 3000, 12, Exact),
];

pub fn problem(family: &str, n: usize, more: usize) -> Problem {
    let (dice, mut case) = (&mut Dice::new(more), Case::new(n));
    let labels = |label: &dyn Fn(usize) -> usize| Vec::from_iter((0..n).map(|i| label(i) as u32));
    let mut budget = 100_000_000;
    match family {
        "each" => case.k = more,
        "teams" => case.groups = labels(&|i| i / more),
        "groups" => case.groups = labels(&|i| i % more),
        "paired-groups" => {
            case.groups = labels(&|i| i % more);
            case.shape = Shape::Pairs;
        }
        "paired-teams" => {
            case.groups = labels(&|i| i / more);
            case.shape = Shape::Pairs;
        }
        "looped-teams" => {
            case.groups = labels(&|i| i / more);
            case.shape = Shape::SingleCycle;
        }
        // Three large groups, and then tiny ones of that size.
        "groups-and-teams" => {
            case.groups = labels(&|i| if i < n / 2 { i % 3 } else { 3 + i / more });
        }
        "exclusions" => {
            for _ in 0..n * (more % 100) / 4 {
                case.forbidden.push((dice.below(n) as u32, dice.below(n) as u32));
            }
        }
        "wishes" => {
            budget = 1_000_000_000;
            for _ in 0..more {
                let round = cyclic::<u32>(&mut dice.0, n).unwrap();
                case.allowed.extend((0..n).map(|from| (from as u32, round[from])));
            }
        }
        _ => panic!("there is no family {family}"),
    }
    Problem { case, budget, ..Problem::default() }
}

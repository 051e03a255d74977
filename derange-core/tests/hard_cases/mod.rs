//! Kinds of rules that are hard to draw under. `hard_plans.rs` and the benchmarks share them.

mod case;
pub mod families;

pub use case::{Case, Pair};
use derange_core::Shape::{Any, NoMutualPairs, Pairs, SingleCycle};
use derange_core::{Drawn, Generator, Plan, Result};
use families::*;

type Make = fn(&mut Generator, usize) -> Case;

pub struct Kind {
    pub name: &'static str,
    /// The usual number of elements.
    pub n: usize,
    /// Whether `Plan::draw` must succeed.
    pub exact: bool,
    make: Make,
}

impl Kind {
    /// A case with about `percent` per cent of the usual number of elements.
    pub fn case(&self, seed: u64, percent: usize) -> Case {
        (self.make)(&mut Generator::new(seed, 1), (self.n * percent + 50) / 100)
    }

    /// A draw by the function that this kind calls for, and whether it is exact.
    pub fn draw(&self, plan: &Plan, rng: &mut Generator) -> Result<(Vec<u32>, bool)> {
        if self.exact {
            return Ok((plan.draw(rng)?, true));
        }
        plan.approx_draw(rng).map(|Drawn { images, exact, .. }| (images, exact))
    }
}

const fn exact(name: &'static str, n: usize, make: Make) -> Kind {
    Kind { name, n, exact: true, make }
}

const fn approx(name: &'static str, n: usize, make: Make) -> Kind {
    Kind { name, n, exact: false, make }
}

pub const KINDS: [Kind; 54] = [
    exact("wish lists of 3", 40, |rng, n| wish_lists(rng, n, 3)),
    exact("wish lists of 4", 30, |rng, n| wish_lists(rng, n, 4)),
    approx("wish lists of 3", 60, |rng, n| wish_lists(rng, n, 3)),
    approx("wish lists of 4", 100, |rng, n| wish_lists(rng, n, 4)),
    approx("wish lists of 6", 200, |rng, n| wish_lists(rng, n, 6)),
    exact("next two seats", 400, |_, n| ring(n, 0, 2)),
    exact("within 4 ranks", 300, |_, n| band(n, 4)),
    exact("three rounds left", 40, |rng, n| last_rounds(rng, n, 3, Any)),
    approx("one cycle, wish lists of 5", 60, |rng, n| wish_lists(rng, n, 5).shaped(SingleCycle)),
    exact("one cycle, two required pairs", 2_000, two_required),
    exact("all the others", 7, |_, n| Case::new(n).each(n - 1)),
    exact("5 each, teams of 4", 12, |_, n| teams(n, 4).each(5)),
    exact("2 each within fives", 100, |_, n| blocks(n, 5).each(2)),
    exact("3 each within 25s", 200, |_, n| blocks(n, 25).each(3)),
    approx("6 each", 1_000, |_, n| Case::new(n).each(6)),
    approx("6 each, teams of 4", 40, |_, n| teams(n, 4).each(6)),
    approx("4 each, teams of 3, none mutual", 30, |_, n| teams(n, 3).each(4).shaped(NoMutualPairs)),
    approx("10 each, teams of 10", 1_700, |_, n| teams(n, 10).each(10)),
    exact("pairs, 10 earlier rounds", 200, |rng, n| pairs_after(rng, n, 10)),
    exact("pairs across teams of 10", 101, |_, n| teams(n, 10).shaped(Pairs)),
    exact("pairs, three rounds left", 30, |rng, n| last_rounds(rng, n, 3, Pairs)),
    approx("3 of 12 reviewers each", 40, |rng, n| reviews(rng, n, 12, 2, 1).each(3)),
    exact("2 of 23 other teams each", 100, |_, n| other_teams(n, 23).each(2)),
    exact("one joins, fewest changes", 51, |rng, n| some_join(rng, n, 1)),
    exact("fewest repeats", 12, fewest_repeats),
    exact("at most two places on", 200, |_, n| staircase(n, 2)),
    exact("groups of 45%, 35% and 20%", 1_000_000, |_, n| three_groups(n, 45, 35)),
    exact("teams of 49%, 30% and 21% as forbidden pairs", 1_000, |_, n| {
        spelled_out(three_groups(n, 49, 30))
    }),
    approx("exclusions rising from 0 to 90%", 1_000, |rng, n| {
        exclusions(rng, n, |i| 0.9 * f64::from(i) / n as f64)
    }),
    approx("one cycle, 30% forbidden", 500, |rng, n| {
        exclusions(rng, n, |_| 0.3).shaped(SingleCycle)
    }),
    exact("one cycle, two equal groups", 100_000, |_, n| {
        teams(n / 2 * 2, n / 2).shaped(SingleCycle)
    }),
    approx("4 of 700 reviewers each, 10 conflicts", 2_000, |rng, n| {
        reviews(rng, n, 700, 1, 10).each(4)
    }),
    approx("the same reviews with capacities", 2_000, |rng, n| {
        with_limits(reviews(rng, n, 700, 1, 10).each(4))
    }),
    exact("1 of 12 reviewers each, with capacities", 100, |rng, n| {
        with_limits(reviews(rng, n, 12, 2, 1))
    }),
    exact("staying within fives", 100_000, |_, n| Case { may_stay: true, ..blocks(n, 5) }),
    exact("staying within 4 ranks", 300, |_, n| {
        let allowed = [band(n, 4).allowed, (0..n as u32).map(|i| (i, i)).collect()].concat();
        Case { allowed, may_stay: true, ..Case::new(n) }
    }),
    exact("five join one cycle, fewest changes", 35, |rng, n| {
        some_join(rng, n, 5).shaped(SingleCycle)
    }),
    exact("two join one cycle, fewest changes", 15, |rng, n| {
        some_join(rng, n, 2).shaped(SingleCycle)
    }),
    exact("1 of 50 times as many targets", 100, |_, n| Case {
        targets: Some(50 * n),
        ..Case::new(n)
    }),
    exact("pairs across two halves", 200, |_, n| teams(n / 2 * 2, n / 2).shaped(Pairs)),
    exact("pairs, one trio of friends", 100, |_, n| one_trio_of_friends(n)),
    approx("pairs from trios of friends", 300, |_, n| trios_of_friends(n)),
    approx("one cycle, two offices", 200, |_, n| offices(n / 2 * 2, 3).shaped(SingleCycle)),
    approx("one cycle, three mutual friends", 200, |rng, n| {
        mutual_friends(rng, n, 3).shaped(SingleCycle)
    }),
    approx("one cycle, the next 10 seats", 200, |_, n| ring(n, 0, 10).shaped(SingleCycle)),
    approx("pairs, within 8 seats", 200, |_, n| ring(n, 8, 8).shaped(Pairs)),
    approx("2 each of five mutual friends, none mutual", 200, |rng, n| {
        mutual_friends(rng, n, 5).each(2).shaped(NoMutualPairs)
    }),
    approx("4 each, 10 groups", 256, |_, n| teams(n, n.div_ceil(10)).each(4)),
    approx("all but one met, none mutual", 60, |_, n| {
        Case::new(n).each(n / 2 - 1).shaped(NoMutualPairs)
    }),
    approx("pairs, three ranked wishes", 199, ranked_wishes),
    approx("pairs, three ranked wishes", 5000, ranked_wishes),
    approx("pairs, after many weeks", 101, |rng, n| after_weeks(rng, n, 3 * n)),
    approx("round robin", 199, |_, n| Case::new(n | 1).each(n / 2).shaped(NoMutualPairs)),
    approx("round robin", 61, |_, n| Case::new(n | 1).each(n / 2).shaped(NoMutualPairs)),
];

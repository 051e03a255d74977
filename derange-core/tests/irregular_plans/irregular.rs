//! Random rules of every kind, each made from its number.

use super::{Case, Dice, Problem, Verdict};
use derange_core::{Shape, cyclic};

const SHAPES: [Shape; 4] = [Shape::Any, Shape::NoMutualPairs, Shape::SingleCycle, Shape::Pairs];

/// A letter for each case, from case 0 on.
const VERDICTS: &str = "\
    EIEEEEESIIEEESEISSEIESIEEISEEEESEESEEIEIEEIEEEESES\
    IEIIEIIIEIIEEIEEESIEEESEEEIEIEEEEEIIIIEIEIIESSEEIS\
    EEESSSIEEEESEEIEIEESEEESISIEEEEIIESIEEISIIEIEEIISE\
    SISESEESESEESEISSSEEIEESSEEEEEIEEISSEEEESEEISISEEI\
    ESEEISESESESEEEIESEIIISEEESEEESIEIISESEEEEEEESESEE\
    EISESSEEIEIIEEEEIISESSESIEIESIIESEEIESEIEEIISSISES\
    SEESSEEIESEEEIEESEIIEIEESSISESSISEEIIEEEEISEESSSEE\
    IEEEEIEEESEIISSEIEIESEEIIEISSSEIIEEEEEESIEIESESSII\
    SSIIEIESISSISIEIEISESEEISISEEIEISESESSESSEEISEESES\
    EEEEESISIIIEEEEESEEESIESIEIEEEESEEIESISIESSSSSEESI\
    ISIEEEISSISEEESEEESESSSIIIEEEEIEEEEEESEIEEIIEEEEIE\
    IEEIEEIEEEEIIIIIISEESSEIEEESSEEEESEIIEESIEEIEEEEIE";

pub fn verdicts() -> impl Iterator<Item = Verdict> {
    VERDICTS.chars().map(|letter| match letter {
        'I' => Verdict::Impossible,
        'S' => Verdict::Solvable,
        'E' => Verdict::Exact,
        _ => panic!("there is no verdict {letter}"),
    })
}

pub fn problem(number: usize) -> Problem {
    let dice = &mut Dice::new(number);
    let scale = dice.pick(&[4, 6, 9, 12, 16, 24, 40, 80, 200, 700]);
    let n = scale + dice.below(scale);
    // One case in five has two sides, and the others take the shapes in turn.
    let shape = SHAPES.get(number % 5).copied();
    let targets = if shape.is_some() { n } else { 2 + dice.below(2 * n) };
    let k = if shape == Some(Shape::Pairs) { 1 } else { dice.pick(&[1, 1, 1, 1, 2, 2, 3, 5]) };
    let mut case = Case::new(n).each(k).shaped(shape.unwrap_or_default());
    if shape.is_none() {
        case.targets = Some(targets);
    }
    // Most budgets are small, so that giving up is quick.
    let budget = dice.pick(&[3_000_000, 20_000_000, 20_000_000, 100_000_000]);

    let (mut target_groups, mut target_blocks) = (Vec::new(), Vec::new());
    if dice.below(3) == 0 {
        let kinds = dice.pick(&[3, 4, 6, 13, n / 3 + 2, n]);
        case.groups = labels(dice, n, kinds);
        if shape.is_none() {
            target_groups = labels(dice, targets, kinds);
        }
    }
    if shape != Some(Shape::SingleCycle) && dice.below(6) == 0 {
        let kinds = dice.pick(&[2, 3, n / 12 + 1]);
        let runs = |len: usize| Vec::from_iter((0..len).map(|i| (i * kinds / len) as u32));
        case.blocks = runs(n);
        if shape.is_none() {
            target_blocks = runs(targets);
        }
    }
    let pair = |dice: &mut Dice| (dice.below(n) as u32, dice.below(targets) as u32);
    let kind = dice.below(8);
    match kind {
        0 | 1 => lists(dice, &mut case, shape == Some(Shape::Pairs)),
        2 => band(dice, &mut case),
        3..7 => {
            let most = dice.pick(&[n / 2, 2 * n, 5 * n, n * targets / 4, n * targets]);
            for _ in 0..most.min(20_000) {
                case.forbidden.push(pair(dice));
            }
        }
        _ => {}
    }
    for _ in 0..dice.pick(&[0, 0, 0, 0, 0, 0, 1, 3]) {
        let (from, to) = pair(dice);
        case.required.push((from, to));
        if kind <= 2 {
            case.allowed.push((from, to));
        }
    }
    let spread = dice.pick(&[1, 1, 3, 1000]);
    for _ in 0..dice.pick(&[0, 0, 0, 0, 0, n / 2, 2 * n, 8 * n]) {
        let (from, to) = pair(dice);
        case.costs.push(((from, to), dice.below(2 * spread + 1) as i32 - spread as i32));
    }
    Problem { case, budget, target_groups, target_blocks }
}

fn labels(dice: &mut Dice, len: usize, kinds: usize) -> Vec<u32> {
    (0..len).map(|_| dice.below(kinds) as u32).collect()
}

/// Allowed lists that hold a few hidden rounds, so that there is usually a solution.
fn lists(dice: &mut Dice, case: &mut Case, both_ways: bool) {
    let (n, targets) = (case.n, case.targets.unwrap_or(case.n));
    for _ in 0..case.k + 1 + dice.below(5) {
        let round = cyclic::<u32>(&mut dice.0, n.max(targets)).unwrap();
        for (from, &to) in round.iter().enumerate() {
            case.allowed.push(((from % n) as u32, to % targets as u32));
            if both_ways {
                case.allowed.push((to, from as u32));
            }
        }
    }
}

/// Each goes to a place near its own, around a table.
fn band(dice: &mut Dice, case: &mut Case) {
    let (n, targets) = (case.n, case.targets.unwrap_or(case.n));
    let width = case.k + 1 + dice.below(4);
    for from in 0..n {
        for step in (0..=2 * width).filter(|_| dice.below(10) > 0) {
            let to = from * targets / n + step + width * (targets - 1);
            case.allowed.push((from as u32, (to % targets) as u32));
        }
    }
}

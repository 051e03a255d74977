//! `--distinct`: an exactly uniform order in which no line is replaced by an equal one.

use super::text::{Line, Text, collect};
use crate::random::Random;
use crate::table::quoted;
use anyhow::{anyhow, ensure};
use derange_core::Derange;
use derange_core::foreign::until_no_clash;
use derange_core::limits::MAX_RULES_N;
use std::collections::HashMap;

pub fn draw(text: &Text, rng: &mut Random) -> anyhow::Result<Vec<Line>> {
    let n = text.count();
    // Numbering the lines takes many times as long as a try, and few repeats do not need it.
    let mut order = collect(n, std::iter::empty())?;
    let attempt = |allowed: u32| {
        order.clear();
        order.extend(text.lines());
        order.derange(rng)?;
        let places = text.gather(&order).zip(text.lines());
        let clashes = places.filter(|&(new, old)| new == text.get(old));
        anyhow::Ok(clashes.take(allowed as usize + 1).count() as u32)
    };
    if until_no_clash(attempt)? {
        return Ok(order);
    }
    drop(order);

    refuse_majority(text)?;
    ensure!(
        n <= MAX_RULES_N,
        "--distinct takes at most {MAX_RULES_N} lines when many are repeated, and there are {n}"
    );
    let sources = derange_core::grouped(rng, &labels(text)?)?;
    let lines = collect(n, text.lines())?;
    collect(n, sources.iter().map(|&source| lines[source as usize]))
}

/// Numbers the different lines in order of first appearance.
fn labels(text: &Text) -> anyhow::Result<Vec<u32>> {
    let mut known = HashMap::new();
    let mut labels = collect(text.count(), std::iter::empty())?;
    for line in text.lines() {
        known.try_reserve(1).map_err(|_| anyhow!("out of memory: too many different lines"))?;
        let next = known.len() as u32;
        labels.push(*known.entry(text.get(line)).or_insert(next));
    }
    Ok(labels)
}

/// Fails if more than half of the lines are the same, which is the only way to have no order.
/// The vote of Boyer and Moore (1991) finds the one candidate.
fn refuse_majority(text: &Text) -> anyhow::Result<()> {
    let lines = || text.lines().map(|line| text.get(line));
    let (common, _) = lines().fold((&[][..], 0usize), |(leader, lead), line| match lead {
        0 => (line, 1),
        _ => (leader, if line == leader { lead + 1 } else { lead - 1 }),
    });
    let (copies, n) = (lines().filter(|&line| line == common).count(), text.count());
    ensure!(
        copies <= n / 2,
        "impossible: {copies} of the {n} lines are {} (first on line {}), and --distinct needs \
         at least half to be something else",
        quoted(&String::from_utf8_lossy(&common[..common.len() - 1])),
        lines().take_while(|&line| line != common).count() + 1
    );
    Ok(())
}

//! From wishes in a strict order of priority to one 32-bit cost for each match.

use super::matches::Match;
use std::collections::BTreeMap;

/// What each match costs under one wish. Other matches cost 0.
pub type Level = Vec<(Match, i64)>;

/// Returns costs whose total orders two draws as the last level's total does, then as that of the one
/// before it, and so on. The draws may differ in `each` matches of that many `people`. Returns nothing
/// if a cost overflows.
pub fn combine(levels: &[&Level], people: usize, each: usize) -> Option<BTreeMap<Match, i32>> {
    let mut costs = BTreeMap::new();
    for level in levels {
        let unit = level.iter().fold(0, |unit, &(_, cost)| gcd(unit, cost.abs()));
        // One unit of this level outweighs all that the lower ones can differ by.
        let weight = 1 + span(&costs, people, each);
        for &(pair, cost) in level.iter().filter(|&&(_, cost)| cost != 0) {
            let total = costs.entry(pair).or_insert(0);
            let added = weight.checked_mul(cost / unit)?;
            *total = added.checked_add(i64::from(*total))?.try_into().ok()?;
        }
    }
    Some(costs)
}

/// A bound on the difference between the totals of two draws: at worst, they have their dearest
/// matches in one, and their cheapest in the other.
fn span(costs: &BTreeMap<Match, i32>, people: usize, each: usize) -> i64 {
    let mut listed = Vec::from_iter(costs.iter().map(|(pair, &cost)| (pair.0, i64::from(cost))));
    listed.sort_unstable();
    let of_one = |own: &[(u32, i64)]| {
        let cheapest: i64 = own.iter().take(each).map(|&(_, cost)| cost.min(0)).sum();
        let dearest: i64 = own.iter().rev().take(each).map(|&(_, cost)| cost.max(0)).sum();
        dearest - cheapest
    };
    let mut spans = Vec::from_iter(listed.chunk_by(|a, b| a.0 == b.0).map(of_one));
    spans.sort_unstable();
    spans.iter().rev().take(people).sum()
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

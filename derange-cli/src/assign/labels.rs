//! `--apart`, `--within` and `--only`, as the library's groups, blocks and pairs.
//!
//! A list of labels has one for each person, and then one for each target if there are any. Labels
//! are numbered by first appearance, so that no draw depends on how a value is spelt.

use super::groupings::{Grouping, Rule};
use super::matches::Match;
use super::roster::Sides;
use anyhow::{Result, ensure};
use derange_core::Rules;
use derange_core::limits::MAX_PLAN_PAIRS;
use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Range;

pub fn apply(rules: &mut Rules, sides: &Sides, all: &[Grouping], only: &[Match]) -> Result<()> {
    let chosen = |rule: Rule, has_lists: bool| -> Vec<_> {
        all.iter().filter(|own| own.rule == rule && own.has_lists == has_lists).collect()
    };
    apply_labels(rules, sides, &chosen(Rule::Apart, false), &chosen(Rule::Within, false))?;
    for grouping in chosen(Rule::Apart, true) {
        let holders = holders(sides, grouping)?;
        for from in 0..sides.people.len() {
            for to in sharing(grouping, &holders, from) {
                rules.forbid(from, to as usize)?;
            }
        }
    }
    allow(rules, sides, &chosen(Rule::Within, true), only)
}

/// The places that have each value. Fails if there are too many pairs to state one by one.
fn holders(sides: &Sides, grouping: &Grouping) -> Result<Vec<Vec<u32>>> {
    let mut holders = vec![Vec::new(); grouping.values.len()];
    for place in 0..sides.places().len() as u32 {
        for &value in grouping.of_place(place) {
            holders[value as usize].push(place);
        }
    }
    let counts = grouping.values.iter().zip(&holders);
    let pairs: u64 = counts.map(|(value, own)| value.counts[0] as u64 * own.len() as u64).sum();
    ensure!(
        pairs <= MAX_PLAN_PAIRS as u64,
        "the lists of {} join {pairs} pairs, past the limit of {MAX_PLAN_PAIRS}; divide the roster \
         with --where",
        grouping.option
    );
    Ok(holders)
}

/// The places that have a value in common with a person, in ascending order.
fn sharing(grouping: &Grouping, holders: &[Vec<u32>], person: usize) -> Vec<u32> {
    let values = grouping.of(person).iter();
    let mut places: Vec<_> = values.flat_map(|&value| &holders[value as usize]).copied().collect();
    places.sort_unstable();
    places.dedup();
    places
}

/// The library joins all that a person is allowed, so `--only` and the lists of `--within` are
/// intersected here.
fn allow(rules: &mut Rules, sides: &Sides, within: &[&Grouping], only: &[Match]) -> Result<()> {
    let Some(first) = within.first() else {
        return only
            .iter()
            .try_for_each(|&(from, to)| Ok(rules.allow(from as usize, to as usize)?));
    };
    let holders = holders(sides, first)?;
    let mut named = HashMap::<usize, Vec<u32>>::new();
    for &(from, to) in only {
        named.entry(from as usize).or_default().push(to);
    }
    for from in 0..sides.people.len() {
        let mut places = named.remove(&from).unwrap_or_else(|| sharing(first, &holders, from));
        places.retain(|&to| sides.targets.is_some() || to as usize != from);
        places.retain(|&to| within.iter().all(|grouping| grouping.joins(from, to)));
        // To the library, a person who is allowed nobody may go anywhere.
        ensure!(
            !places.is_empty(),
            "impossible: under {}, {} has no value in common with anyone that they may go to",
            Vec::from_iter(within.iter().map(|grouping| grouping.option.as_str())).join(" and "),
            sides.people.name(from as u32)
        );
        for to in places {
            rules.allow(from, to as usize)?;
        }
    }
    Ok(())
}

/// States the columns in which no cell has more than one value.
fn apply_labels(
    rules: &mut Rules,
    sides: &Sides,
    apart: &[&Grouping],
    within: &[&Grouping],
) -> Result<()> {
    let n = sides.people.len();
    let two_sided = sides.targets.is_some();
    let all = 0..sides.rosters().map(|roster| roster.len()).sum();
    let mut blocks = vec![0; all.len()];
    for grouping in within {
        blocks = numbered(blocks.into_iter().zip(grouping.labels()).map(Some));
    }
    if !within.is_empty() {
        rules.set_blocks(&blocks[..n])?;
        if two_sided {
            rules.set_target_blocks(&blocks[n..])?;
        }
    }

    let mut apart: Vec<_> = apart.iter().map(|grouping| numbered(grouping.labels())).collect();
    if apart.is_empty() {
        return Ok(());
    }
    // The library has one set of groups, which costs no memory for each pair. It gets the column
    // that bars the most pairs, and the pairs of the other columns are forbidden one by one.
    let places = if two_sided { n..all.end } else { all };
    if apart.len() > 1 {
        let count = |labels| Alike::new([&blocks, labels, labels], places.clone()).count(n, 2);
        let counts: Vec<_> = apart.iter().map(|labels| count(labels)).collect();
        let most = (0..counts.len()).rev().max_by_key(|&i| counts[i]).unwrap_or(0);
        apart.swap(0, most);
    }
    let groups = &apart[0];
    rules.set_groups(&groups[..n])?;
    if two_sided {
        rules.set_target_groups(&groups[n..])?;
    }
    let alike = |labels| Alike::new([&blocks, labels, groups], places.clone());
    let others: Vec<_> = apart[1..].iter().map(|labels| alike(labels)).collect();
    let pairs: u64 = others.iter().map(|other| other.count(n, 2) - other.count(n, 3)).sum();
    ensure!(
        pairs <= MAX_PLAN_PAIRS as u64,
        "the --apart columns other than the widest keep {pairs} more pairs apart, past the limit \
         of {MAX_PLAN_PAIRS}; use fewer of them, or divide the roster with --within"
    );
    for other in &others {
        for from in 0..n {
            let (alike, grouped) = (other.range(from, 2), other.range(from, 3));
            for i in (alike.start..grouped.start).chain(grouped.end..alike.end) {
                rules.forbid(from, other.sorted[i].1 as usize)?;
            }
        }
    }
    Ok(())
}

/// Gives equal values equal numbers, and each `None` a number of its own.
fn numbered<T: Hash + Eq>(values: impl Iterator<Item = Option<T>>) -> Vec<u32> {
    let (mut known, mut next) = (HashMap::new(), 0);
    let number = |value: Option<T>| {
        let number = value.map_or(next, |value| *known.entry(value).or_insert(next));
        next += u32::from(number == next);
        number
    };
    values.map(number).collect()
}

/// The places in order of three labels, so that those which share the first few are together.
struct Alike<'a> {
    labels: [&'a [u32]; 3],
    sorted: Vec<([u32; 3], u32)>,
}

impl<'a> Alike<'a> {
    fn new(labels: [&'a [u32]; 3], places: Range<usize>) -> Self {
        let mut sorted: Vec<_> = places.map(|i| labels.map(|list| list[i])).zip(0..).collect();
        sorted.sort_unstable();
        Self { labels, sorted }
    }

    /// Where the places are that share their first `depth` labels with a person.
    fn range(&self, person: usize, depth: usize) -> Range<usize> {
        let own = &self.labels.map(|list| list[person])[..depth];
        self.sorted.partition_point(|place| place.0[..depth] < *own)
            ..self.sorted.partition_point(|place| place.0[..depth] <= *own)
    }

    fn count(&self, people: usize, depth: usize) -> u64 {
        (0..people).map(|person| self.range(person, depth).len() as u64).sum()
    }
}

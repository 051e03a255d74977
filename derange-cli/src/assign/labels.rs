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
use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::hash::Hash;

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
        for &value in grouping.of_side(1, place) {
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
    let joined = |a: &[u32], b: &[u32]| numbered(a.iter().zip(b).map(Some));
    let count = |labels: &[u32]| {
        let mut sizes = vec![0u64; labels.len()];
        labels[places.clone()].iter().for_each(|&label| sizes[label as usize] += 1);
        labels[..n].iter().map(|&label| sizes[label as usize]).sum::<u64>()
    };
    apart.sort_by_cached_key(|labels| Reverse(count(&joined(&blocks, labels))));
    let groups = &apart[0];
    rules.set_groups(&groups[..n])?;
    if two_sided {
        rules.set_target_groups(&groups[n..])?;
    }
    let others = Vec::from_iter(apart[1..].iter().map(|labels| joined(&blocks, labels)));
    let pairs: u64 = others.iter().map(|own| count(own) - count(&joined(own, groups))).sum();
    ensure!(
        pairs <= MAX_PLAN_PAIRS as u64,
        "the --apart columns other than the widest keep {pairs} more pairs apart, past the limit \
         of {MAX_PLAN_PAIRS}; use fewer of them, or divide the roster with --within"
    );
    for labels in &others {
        // The places with each label, by their group, so that a person's own group is passed at once.
        let mut holders = vec![BTreeMap::<u32, Vec<usize>>::new(); labels.len()];
        for (to, row) in places.clone().enumerate() {
            holders[labels[row] as usize].entry(groups[row]).or_default().push(to);
        }
        for from in 0..n {
            let alike = holders[labels[from] as usize].iter().filter(|own| *own.0 != groups[from]);
            alike.flat_map(|(_, places)| places).try_for_each(|&to| rules.forbid(from, to))?;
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

//! Rules that would match people who were meant to stay apart: partners, or someone and themselves.

use crate::assign::groupings::{Grouping, Rule};
use crate::assign::heads;
use crate::assign::phrases::listed;
use crate::assign::roster::Sides;
use crate::table::{Content, quoted};

/// Doubts a column in which two people name each other, or in which most values are the names of
/// others and none of those is shared. Such a column has partners, not groups.
pub fn partners(sides: &Sides, grouping: &Grouping) -> Option<String> {
    let (people, column) = (&sides.people, grouping.position[0]);
    let heads = heads::find(sides, grouping, 0);
    if sides.targets.is_some() || heads.is_empty() {
        return None;
    }
    let lists = |row: usize| grouping.of(row).iter().filter_map(|at| heads.get(at));
    // Someone in a household that bears the name of its head names no partner.
    let named = |row| lists(row).flatten().filter(move |&(&other, _)| !grouping.joins(row, other));
    let values = |row: usize| grouping.of(row).iter().map(|&at| &grouping.values[at as usize]);
    let is_lone = |&row: &usize| values(row).any(|value| value.total() == 1);
    let names =
        |from: u32, to: usize| lists(from as usize).any(|own| own.contains_key(&(to as u32)));
    let is_mutual = |&row: &usize| named(row).any(|(&other, _)| names(other, row));

    let naming = Vec::from_iter((0..people.len()).filter(|&row| named(row).next().is_some()));
    let filled = (0..people.len()).filter(|&row| values(row).any(|value| !value.text.is_empty()));
    let is_mostly_names = 2 * naming.len() > filled.count() && naming.iter().all(is_lone);
    let row = naming.into_iter().filter(is_lone).find(|row| is_mostly_names || is_mutual(row))?;
    let (_, options) = named(row).next()?;
    let (aim, rule) = match grouping.rule {
        Rule::Apart => ("keep each person from", "--exclude-both"),
        Rule::Within => ("send each person to", "--require"),
    };
    Some(format!(
        "{}: {} compares values, but that column names people: {} has {}. To {aim} those whom they \
         name, give {rule} {}{options} instead.",
        people.table.source,
        grouping.option,
        people.cited(row),
        quoted(people.table.cell(row, column)),
        people.table.argument(column)
    ))
}

/// Doubts a value under a heading such as "manager" that is nobody's name, but nearly someone's.
pub fn misspelt_heads(sides: &Sides, grouping: &Grouping) -> Vec<String> {
    let people = &sides.people;
    if grouping.rule != Rule::Apart || !heads::is_role(people, grouping.position[0]) {
        return Vec::new();
    }
    let heads = heads::find(sides, grouping, 0);
    let mut doubts = Vec::new();
    for (value, index) in grouping.values.iter().zip(0..) {
        let is_outside = |row: u32| !grouping.of(row as usize).contains(&index);
        if value.text.contains(char::is_alphabetic)
            && !heads.contains_key(&index)
            && let Some(resemblance) = people.resemblance(&value.text, is_outside, false)
        {
            let option = &grouping.option;
            doubts
                .push(format!("{option}: {resemblance}. If they are the same, spell them alike."));
        }
    }
    doubts
}

/// Doubts a name in both tables, unless `--apart` or `--within` keeps it from itself. A number that
/// both tables have is seldom the same thing.
pub fn in_both_tables(sides: &Sides, groupings: &[Grouping]) -> Option<String> {
    let (people, targets) = (&sides.people, sides.targets.as_ref()?);
    let may_go_to_self = |&row: &usize| {
        let name = people.name(row as u32);
        let Some(place) = targets.find(name) else { return false };
        let allows = |own: &Grouping| own.joins(row, place) == (own.rule == Rule::Within);
        Content::of(name) != Content::Number && groupings.iter().all(allows)
    };
    let mut rows = (0..people.len()).filter(may_go_to_self).peekable();
    rows.peek()?;
    let column = people.table.argument(people.names.column);
    let advice = match column == targets.table.argument(targets.names.column) {
        true => "Add",
        false => "Give both columns of names the same heading, and add",
    };
    Some(format!(
        "{}: {} could go to their own name in {}. {advice} --apart {column} to prevent that.",
        people.table.source,
        listed(rows.map(|row| people.cited(row))),
        targets.table.source
    ))
}

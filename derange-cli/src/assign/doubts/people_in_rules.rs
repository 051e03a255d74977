//! Rules that would match people who were meant to stay apart: partners, or someone and themselves.

use super::sample::{self, cited};
use crate::assign::conditions::items;
use crate::assign::groupings::{Grouping, Rule};
use crate::assign::phrases::listed;
use crate::assign::roster::{Roster, Sides};
use crate::table::{Content, key, quoted};
use std::collections::HashMap;

/// A surname or an address is sought among this many columns.
const COLUMNS: usize = 32;
/// A cell is judged by this many of the things that it lists.
const ITEMS: usize = 16;

/// The row that a text stands for, and the options under which `--exclude-both` would find it.
type Aliases = HashMap<String, (usize, String)>;

/// Each person's name, first name, address, and name with another cell as its surname.
fn aliases(roster: &Roster, rows: &[usize], skipped: usize) -> Aliases {
    let (table, mut aliases) = (&roster.table, Aliases::new());
    for &row in rows {
        let name = roster.name(row as u32);
        aliases.insert(key(name), (row, String::new()));
        let first_name = name.split(' ').next().unwrap_or(name);
        aliases.entry(key(first_name)).or_insert((row, String::new()));
        let others = (0..table.width().min(COLUMNS)).filter(|&column| column != skipped);
        for column in others.filter(|&column| column != roster.names.column) {
            let cell = table.cell(row, column);
            let (alias, option) = match Content::of(cell) {
                Content::Address => (key(cell), "--name"),
                Content::Words => (key(&format!("{name} {cell}")), "--surname"),
                _ => continue,
            };
            aliases.entry(alias).or_insert((row, format!(" {option} {}", table.argument(column))));
        }
    }
    aliases
}

/// Doubts a column in which two people name each other, or in which most values are the names of
/// others and none of those is shared. Such a column has partners, not groups.
pub fn partners(sides: &Sides, grouping: &Grouping) -> Option<String> {
    let (people, column) = (&sides.people, grouping.position[0]);
    if sides.targets.is_some() || column == people.names.column {
        return None;
    }
    let rows = sample::rows(people);
    let aliases = aliases(people, &rows, column);
    // Someone in a household that bears the name of its head names no partner.
    let named = |row: usize| {
        let found = items(people.table.cell(row, column)).take(ITEMS);
        let found = found.filter_map(|item| aliases.get(&key(item)));
        found.filter(move |(other, _)| *other != row && !grouping.joins(row, *other as u32))
    };
    let values = |row: usize| grouping.of(row).iter().map(|&at| &grouping.values[at as usize]);
    let is_lone = |&row: &usize| values(row).any(|value| value.total() == 1);
    let is_mutual = |&row: &usize| named(row).any(|(other, _)| named(*other).any(|to| to.0 == row));

    let naming: Vec<_> = rows.iter().copied().filter(|&row| named(row).next().is_some()).collect();
    let filled = rows.iter().filter(|&&row| values(row).any(|value| !value.text.is_empty()));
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
        cited(people, row),
        quoted(people.table.cell(row, column)),
        people.table.argument(column)
    ))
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
        listed(rows.map(|row| cited(people, row))),
        targets.table.source
    ))
}

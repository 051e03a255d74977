//! Values of `--apart` and `--within` that name someone, as those in a column of managers do.

use super::conditions::items;
use super::groupings::{Grouping, Rule};
use super::matches::Match;
use super::phrases::{Report, listed};
use super::roster::{Roster, Sides};
use super::spelling::{has_any, is_address, words};
use crate::table::key;
use std::collections::{BTreeMap, BTreeSet};

/// Under a heading with one of these words, even a number may stand for a person.
const ROLES: [&str; 8] =
    ["manager", "supervisor", "boss", "lead", "leader", "reports", "mentor", "parent"];

/// For the index of a value, the rows that it names. Each has the further options that would let
/// `--exclude-both` find it.
pub type Heads = BTreeMap<u32, BTreeMap<u32, String>>;

/// Whom the values name among the people (side 0) or the places (side 1).
pub fn find(sides: &Sides, grouping: &Grouping, side: usize) -> Heads {
    let (roster, column) = ([&sides.people, sides.places()][side], grouping.position[side]);
    if column == roster.names.column {
        return Heads::new();
    }
    let (is_role, mut heads) = (is_role(roster, column), Heads::new());
    for (value, index) in grouping.values.iter().zip(0..) {
        let whom = |text| whom(roster, text, is_role);
        let mut named = BTreeMap::from_iter(whom(&value.text));
        // Among names such as "Wood, Alder", the parts of a value are no first names.
        if named.is_empty() && !roster.name(0).contains(',') {
            named.extend(items(&value.text).filter(|&item| item != value.text).filter_map(whom));
        }
        if !named.is_empty() {
            heads.insert(index, named);
        }
    }
    heads
}

pub fn is_role(roster: &Roster, column: usize) -> bool {
    has_any(&words(&roster.table.column_name(column)), &ROLES)
}

/// The row that has this name, first name, address or ID, or this name with a cell as its surname.
fn whom(roster: &Roster, text: &str, is_role: bool) -> Option<(u32, String)> {
    if let Some(row) = roster.find(text).or_else(|| roster.by_first_name(text)) {
        return Some((row, String::new()));
    }
    let (table, is_address) = (&roster.table, is_address(text));
    let is_id = |at| has_any(&words(&table.column_name(at)), &["id"]);
    let identifies = |&(_, at): &(u32, usize)| is_address || is_id(at);
    if (is_address || is_role)
        && let Some((row, at)) = roster.holders(text).find(identifies)
    {
        return Some((row, format!(" --name {}", table.argument(at))));
    }
    // A first name has one word or two.
    text.match_indices(' ').take(2).find_map(|(space, _)| {
        let row = roster.find(&text[..space])?;
        let at = roster.cells(row as usize).position(|cell| key(cell) == key(&text[space..]))?;
        Some((row, format!(" --surname {}", table.argument(at))))
    })
}

/// The further matches that `--apart` rules out: those between a group and whoever it is named after.
pub fn kept_apart(sides: &Sides, groupings: &[Grouping], report: &mut Report) -> Vec<Match> {
    let mut matches = Vec::new();
    for grouping in groupings.iter().filter(|grouping| grouping.rule == Rule::Apart) {
        let (rosters, mut names) = ([&sides.people, sides.places()], BTreeSet::new());
        for side in 0..2 {
            let heads = certain(sides, grouping, side);
            // With one table, both sides have the same heads.
            if heads.is_empty() && sides.targets.is_none() {
                break;
            }
            for member in 0..rosters[1 - side].len() as u32 {
                let values = grouping.of_side(1 - side, member);
                for &head in values.iter().filter_map(|at| heads.get(at)).flat_map(BTreeMap::keys) {
                    let (from, to) = if side == 0 { (head, member) } else { (member, head) };
                    if !grouping.joins(from as usize, to) {
                        matches.push((from, to));
                        names.insert(rosters[side].name(head));
                    }
                }
            }
        }
        if !names.is_empty() {
            let line = format!("also keeps those it names from their groups: {}.", listed(names));
            report.rules.push(format!("{} {line}", grouping.option));
        }
    }
    matches
}

/// A team may be called Rose, A or 7 by chance. So a value of one word names someone only if the
/// heading is a role, or if most values name someone and it is no number or single letter.
fn certain(sides: &Sides, grouping: &Grouping, side: usize) -> Heads {
    let mut heads = find(sides, grouping, side);
    if !is_role(&sides.people, grouping.position[0]) {
        let are_most = 2 * heads.len() > grouping.written().count();
        heads.retain(|&index, _| {
            let text = &grouping.values[index as usize].text;
            let letters = text.chars().filter(|c| c.is_alphabetic()).count();
            letters > 1 && (are_most || text.contains([' ', '@']))
        });
    }
    heads
}

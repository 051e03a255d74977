//! What can be read in two ways, and so stops the draw unless `--as-is` is given.
//!
//! Each check takes tables that are already read, and returns what it doubts: whole sentences that
//! name a line or a value, and the way forward. docs/command.md states each check in a sentence.

mod choice;
mod marks;
mod people_in_rules;
mod rows;
mod twice;
mod values;
mod wordings;

use super::columns::Columns;
use super::conditions::Condition;
use super::groupings::Grouping;
use super::name_column::Choice;
use super::phrases::{counted, safe_to_print};
use super::roster::{Roster, Sides};
use super::spelling::words;
use crate::table::{Table, printable};
use crate::usage::Usage;
use anyhow::{Result, bail};

/// Passes on what was read if nothing is in doubt. Otherwise it fails with all the doubts, after any
/// failure of reading, of which one of them may well be the cause.
pub fn settle<T>(read: Result<T>, doubts: &[String]) -> Result<T> {
    let read = read.map_err(safe_to_print);
    let count = counted(doubts.len(), "doubt", "doubts");
    let opening = match &read {
        _ if doubts.is_empty() => return read,
        Err(error) if error.is::<Usage>() => return read,
        Err(error) => format!("{error:#}\nderange: besides that, {count} must be settled:"),
        Ok(_) => format!("nothing was drawn, because {count} must be settled:"),
    };
    let lines: String = doubts.iter().map(|doubt| format!("  {}\n", printable(doubt))).collect();
    bail!("{opening}\n{lines}If every row and value is meant as it stands, give --as-is.")
}

/// Rows that `--where` may leave out by mistake. The table still has all its rows.
pub fn about_conditions(table: &Table, conditions: &[Condition]) -> Vec<String> {
    let mut doubts = Vec::new();
    for condition in conditions {
        doubts.extend(marks::without_value(table, condition.column, "--where"));
        doubts.extend(values::left_out(table, condition));
    }
    doubts
}

/// Whether the column has names, and what a workbook marks about them.
pub fn about_choice(table: &Table, choice: &Choice) -> Vec<String> {
    let mut doubts = Vec::from_iter(choice::no_names(table, choice));
    doubts.extend(marks::set_aside(table, choice));
    for column in [choice.column].into_iter().chain(choice.surname) {
        doubts.extend(marks::without_value(table, column, "the draw"));
    }
    doubts
}

/// Rows that may be nobody, or somebody a second time. Rows that are not known to be people may be
/// things, whose names are worded more freely.
pub fn about_rows(roster: &Roster, is_people: bool) -> Vec<String> {
    let words = Vec::from_iter(roster.names().map(words));
    let mut doubts = rows::nobody(roster, &words, is_people);
    doubts.extend(rows::sideways(roster));
    doubts.extend(twice::people(roster, &words, is_people));
    doubts
}

/// Rules that may do less than was meant.
pub fn about_rules(sides: &Sides, columns: &Columns, groupings: &[Grouping]) -> Vec<String> {
    let mut doubts = Vec::new();
    for (side, roster) in sides.rosters().enumerate() {
        let table = &roster.table;
        for column in (0..table.width()).filter(|&column| column != roster.names.column) {
            let is_rule = |role: &&str| !["--with", "--where"].contains(role);
            let rule = columns.roles(side, column).into_iter().find(is_rule);
            let doubt = rule.and_then(|rule| marks::without_value(table, column, rule));
            doubts.extend(doubt.map(|doubt| format!("{}: {doubt}", table.source)));
        }
    }
    for grouping in groupings {
        match people_in_rules::partners(sides, grouping) {
            // The spelling of the values is then beside the point.
            Some(doubt) => doubts.push(doubt),
            None => doubts.extend(values::check(sides, grouping)),
        }
        doubts.extend(people_in_rules::misspelt_heads(sides, grouping));
    }
    doubts.extend(people_in_rules::in_both_tables(sides, groupings));
    doubts
}

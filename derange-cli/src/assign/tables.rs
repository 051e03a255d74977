//! From a file to a roster: read the table, keep the rows of `--where`, and name each row.

use super::columns::{self, Among};
use super::conditions;
use super::doubts;
use super::name_column::{self, Wanted};
use super::names::Names;
use super::options::Options;
use super::phrases::Report;
use super::roster::Roster;
use crate::table::{self, HeaderDoubt, Hints, Table};
use anyhow::{Result, anyhow, ensure};
use std::path::Path;

pub fn people(options: &Options, report: &mut Report) -> Result<Roster> {
    let Options { name, surname, apart, within, .. } = options;
    let (groups, used) = ([&apart[..], within].concat(), headings(options, Among::Places));
    let columns = [name.as_slice(), surname.as_slice(), &used].concat();
    // Only against another table can the names themselves be kept apart.
    let shared = if options.to.is_some() { &groups[..] } else { &[] };
    let names = [name.as_slice(), shared].concat();
    let hints = Hints { names: &names, is_several: true, ..options.reading.hints(&columns) };
    let mut table = read(options.roster_path(), &hints, report)?;

    let conditions = conditions::find(options, &table)?;
    report.doubt(&table.source, &doubts::about_conditions(&table, &conditions));
    conditions::apply(&conditions, &mut table, report)?;
    let (name, surname) = (name.as_deref(), surname.as_deref());
    named(table, Wanted { name, surname, used: &used, is_people: true }, report)
}

/// The table of `--to`, if there is one.
pub fn targets(options: &Options, people: &Roster, report: &mut Report) -> Result<Option<Roster>> {
    let Options { to: Some(path), to_name, surname, .. } = options else { return Ok(None) };
    let used = headings(options, Among::People);
    let columns = [to_name.as_slice(), &used].concat();
    let mut hints = Hints { names: &columns, ..options.reading.hints(&columns) };
    hints.header = options.to_header.or(hints.header);
    // A heading that the roster has too is no one's name.
    let known = people.table.header.as_ref().map(|header| &header.cells[..]);
    hints.known_headings = known.unwrap_or_default();

    let (name, surname) = (to_name.as_deref(), surname.as_deref());
    let wanted = Wanted { name, surname, used: &used, is_people: false };
    match read(Some(path), &hints, report).and_then(|table| named(table, wanted, report)) {
        // The reader advises --header, which would apply to the roster too.
        Err(error) if error.is::<HeaderDoubt>() => {
            Err(anyhow!("{error:#}; for this table alone, give --to-header yes or --to-header no"))
        }
        targets => targets.map(Some),
    }
}

/// The columns that options name, without those that only the `other` table has.
fn headings(options: &Options, other: Among) -> Vec<String> {
    let wanted = columns::wanted(options).into_iter();
    wanted.filter(|&(_, among, _)| among != other).map(|(.., heading)| heading).collect()
}

fn read(path: Option<&Path>, hints: &Hints, report: &mut Report) -> Result<Table> {
    let table = table::read(path, hints)?;
    report.doubt(&table.source, &table.doubts);
    ensure!(!table.is_empty(), "{} has no names", table.source);
    Ok(table)
}

fn named(mut table: Table, wanted: Wanted, report: &mut Report) -> Result<Roster> {
    let choice = name_column::choose(&mut table, wanted)?;
    // These come first, since they may explain a name that is missing or repeated.
    report.doubt(&table.source, &doubts::about_choice(&table, &choice));
    let names = Names::new(&mut table, &choice)?;
    let roster = Roster { table, names, rule_columns: Vec::new(), indexes: Default::default() };
    let is_people = choice.has_people(&roster.table);
    report.doubt(&roster.table.source, &doubts::about_rows(&roster, is_people));
    Ok(roster)
}

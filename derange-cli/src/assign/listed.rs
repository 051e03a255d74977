//! `--exclude`, `--exclude-both`, `--only` and `--require`: the matches that their cells list.

use super::columns::Columns;
use super::lists::{Item, Lists};
use super::matches::Match;
use super::phrases::{Faults, Report, counted, listed};
use super::roster::Sides;
use super::whom::Finder;
use crate::table::{key, nearest, quoted};
use anyhow::{Result, ensure};
use derange_core::limits::MAX_PLAN_PAIRS;
use std::collections::{BTreeMap, BTreeSet};

/// A column that lists this many different things, and nobody who is here, is no column of names.
const NO_NAMES: usize = 3;
/// What allows anyone, in a cell of `--only`.
const ANYONE: [&str; 6] = ["any", "anyone", "anybody", "all", "everyone", "no preference"];

pub struct Listed {
    pub excluded: Vec<Match>,
    pub only: Vec<Match>,
    pub required: Vec<Match>,
}

impl Listed {
    /// Fails with all the cells that cannot be obeyed, together.
    pub fn read(sides: &Sides, columns: &Columns, report: &mut Report) -> Result<Self> {
        let Columns { exclude, exclude_both, only, require, .. } = columns;
        let list_columns = match sides.targets {
            None => [&exclude[..], exclude_both, only, require].concat(),
            Some(_) => Vec::new(),
        };
        let finder = &Finder::new(sides.places(), list_columns);
        let lists = Lists::new(sides.places());
        let mut reader = Reader { sides, finder, lists, report, faults: Faults::default() };
        let mut excluded = reader.columns("--exclude", exclude)?;
        for (from, to) in reader.columns("--exclude-both", exclude_both)? {
            // With two tables, a match has a reverse only if both of its people are in both.
            let reverse = match &sides.targets {
                None => Some((to, from)),
                Some(targets) => {
                    sides.people.find(targets.name(to)).zip(targets.find(sides.people.name(from)))
                }
            };
            excluded.push((from, to));
            excluded.extend(reverse);
        }
        let only = reader.columns("--only", only)?;
        let required = reader.columns("--require", require)?;
        reader.faults.result().map(|()| Self { excluded, only, required })
    }
}

struct Reader<'a> {
    sides: &'a Sides,
    finder: &'a Finder<'a>,
    lists: Lists<'a>,
    report: &'a mut Report,
    faults: Faults,
}

impl Reader<'_> {
    fn columns(&mut self, option: &str, columns: &[usize]) -> Result<Vec<Match>> {
        let mut matches = Vec::new();
        for &column in columns {
            self.column(option, column, &mut matches)?;
        }
        Ok(matches)
    }

    fn column(&mut self, option: &str, column: usize, matches: &mut Vec<Match>) -> Result<()> {
        let (table, finder) = (&self.sides.people.table, self.finder);
        let (before, mut filled) = (matches.len(), 0);
        let mut first_names = BTreeSet::new();
        // The first row that lists each name that is nobody's.
        let mut strangers = BTreeMap::new();
        for row in (0..table.len()).filter(|&row| !table.cell(row, column).is_empty()) {
            let (cell, start) = (table.cell(row, column), matches.len());
            let place = || place(self.sides, row, column);
            let Ok(items) = self.lists.read(cell) else {
                self.faults.add(|| {
                    format!(
                        "{}: \"{cell}\" can be read as names in more than one way; put a semicolon \
                         after each name, or quotation marks around it",
                        place()
                    )
                });
                continue;
            };
            let mut unknown = Vec::new();
            for item in items {
                match item {
                    Item::Name(to) => matches.push((row as u32, to)),
                    Item::FirstName(text, to) => {
                        first_names.insert((to, text));
                        matches.push((row as u32, to));
                    }
                    Item::Unknown(text) if option == "--only" && ANYONE.contains(&&*key(text)) => {}
                    Item::Unknown(text) => unknown.push(text),
                }
            }
            let names_someone = matches.len() > start;
            filled += usize::from(names_someone);
            // Nobody goes to someone who is absent. That breaks no exclusion, nor a choice of several.
            let is_needed = option == "--require" || option == "--only" && !names_someone;
            for text in unknown {
                if is_needed {
                    self.faults.add(|| format!("{}: {}", place(), missing(finder, text)));
                } else {
                    strangers.entry(text).or_insert(row);
                }
            }
            ensure!(
                matches.len() <= MAX_PLAN_PAIRS,
                "{}: the cells list more names than the limit of {MAX_PLAN_PAIRS}",
                place()
            );
        }

        let names = counted(matches.len() - before, "name", "names");
        let cells = counted(filled, "cell", "cells");
        let rules = &mut self.report.rules;
        rules.push(format!("{}: {names} in {cells}, for {option}.", table.column_name(column)));
        if !first_names.is_empty() {
            let readings = first_names.iter().map(|&(to, text)| finder.reading(text, to));
            rules.push(format!("  Note: read the first names {}.", listed(readings)));
        }
        if !strangers.is_empty() {
            let absent = listed(strangers.keys().map(|text| quoted(text)));
            rules.push(format!("  Note: skipped {absent}, not among those who take part."));
            self.doubt(option, column, &strangers, filled > 0);
        }
        Ok(())
    }

    /// Doubts the skipped names that may be of someone who is here.
    fn doubt(
        &mut self,
        option: &str,
        column: usize,
        strangers: &BTreeMap<&str, usize>,
        names_someone: bool,
    ) {
        let (table, source) = (&self.sides.people.table, &self.finder.roster.table.source);
        let rule = format!("{}: {option} {}", table.source, table.argument(column));
        let doubts = &mut self.report.doubts;
        let before = doubts.len();
        let mut in_order = Vec::from_iter(strangers);
        in_order.sort_by_key(|&(_, row)| row);
        for (text, &row) in in_order {
            if self.finder.is_spent() {
                return doubts.push(format!(
                    "{rule} lists too many names that are not in {source} to check them for slips, \
                     such as {}. Remove those who take no part.",
                    quoted(text)
                ));
            }
            let is_another = |to| self.sides.targets.is_some() || to as usize != row;
            if let Some(resemblance) = self.finder.resemblance(text, is_another) {
                doubts.push(format!(
                    "{}: {} is not a name in {source}; {resemblance}. Write the name as {source} \
                     has it, or remove it if it is someone else.",
                    place(self.sides, row, column),
                    quoted(text)
                ));
            }
        }
        let has_names = names_someone || strangers.keys().any(|text| self.finder.is_left_out(text));
        if doubts.len() == before && !has_names && strangers.len() >= NO_NAMES {
            doubts.push(format!(
                "{rule} needs names from {source}, but that column has {}. Check that it is the \
                 right column. To keep those with the same value apart, use --apart.",
                listed(strangers.keys().map(|text| quoted(text)))
            ));
        }
    }
}

fn place(sides: &Sides, row: usize, column: usize) -> String {
    let table = &sides.people.table;
    format!("{}: line {}, column \"{}\"", table.source, table.line(row), table.column_name(column))
}

/// What to say of a name that a rule cannot do without.
fn missing(finder: &Finder, text: &str) -> String {
    if finder.is_left_out(text) {
        return format!("{} is needed, but --where leaves them out", quoted(text));
    }
    let hint = finder.resemblance(text, |_| true).unwrap_or_else(|| {
        let name = nearest(text, finder.roster.names()).unwrap_or_default();
        format!("the nearest is {}", quoted(name))
    });
    format!("{} is not a name in {}; {hint}", quoted(text), finder.roster.table.source)
}

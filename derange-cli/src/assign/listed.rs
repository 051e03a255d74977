//! `--exclude`, `--exclude-both`, `--only` and `--require`: the matches that their cells list.

use super::columns::Columns;
use super::history::History;
use super::lists::{Item, Lists};
use super::matches::Match;
use super::phrases::{Faults, Report, counted, listed};
use super::roster::Sides;
use crate::table::{key, quoted};
use anyhow::{Result, ensure};
use derange_core::limits::MAX_PLAN_PAIRS;
use std::collections::{BTreeMap, BTreeSet};

pub const OPTIONS: [&str; 4] = ["--exclude", "--exclude-both", "--only", "--require"];
/// A column that lists this many different things, and nobody who is here, is no column of names.
const NO_NAMES: usize = 3;
/// Absent names are usual in a column that has more than this many, and more than it has of those who
/// are here. A list of authors is so beside the reviewers, and many then share a first name by chance.
const FEW_ABSENT: usize = 5;
/// What allows anyone, in a cell of `--only`.
const ANYONE: [&str; 6] = ["any", "anyone", "anybody", "all", "everyone", "no preference"];

#[derive(Default)]
pub struct Listed {
    pub excluded: Vec<Match>,
    pub only: Vec<Match>,
    pub required: Vec<Match>,
}

impl Listed {
    /// Fails with all the cells that cannot be obeyed, together.
    pub fn read(
        sides: &Sides,
        columns: &Columns,
        history: Option<&History>,
        report: &mut Report,
    ) -> Result<Self> {
        if OPTIONS.iter().all(|option| columns.of(option, 0).is_empty()) {
            return Ok(Self::default());
        }
        let (lists, faults) = (Lists::new(sides.places()), Faults::default());
        let mut reader = Reader { sides, history, lists, report, faults };
        let mut matches = [const { Vec::new() }; 4];
        for (option, matches) in OPTIONS.into_iter().zip(&mut matches) {
            for column in columns.of(option, 0) {
                reader.column(option, column, matches)?;
            }
        }
        let [mut excluded, both, only, required] = matches;
        for (from, to) in both {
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
        reader.faults.result().map(|()| Self { excluded, only, required })
    }
}

struct Reader<'a> {
    sides: &'a Sides,
    history: Option<&'a History>,
    lists: Lists<'a>,
    report: &'a mut Report,
    faults: Faults,
}

impl Reader<'_> {
    fn column(&mut self, option: &str, column: usize, matches: &mut Vec<Match>) -> Result<()> {
        let (table, places) = (&self.sides.people.table, self.sides.places());
        let (before, mut filled) = (matches.len(), 0);
        let mut first_names = BTreeSet::new();
        // The first row that lists each name that is nobody's.
        let mut strangers = BTreeMap::new();
        for row in (0..table.len()).filter(|&row| !table.cell(row, column).is_empty()) {
            let (cell, start) = (table.cell(row, column), matches.len());
            let place = || place(self.sides, row, column);
            let Some(items) = self.lists.read(cell) else {
                self.faults.add(format!(
                    "{}: \"{cell}\" can be read as names in more than one way; put a semicolon \
                     after each name, or quotation marks around it",
                    place()
                ));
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
                if !is_needed {
                    strangers.entry(text).or_insert(row as u32);
                } else if places.is_left_out(text) {
                    self.faults.add(format!(
                        "{}: {} is needed, but --where leaves them out",
                        place(),
                        quoted(text)
                    ));
                } else {
                    let absent =
                        || format!("{} is not a name in {}", quoted(text), places.table.source);
                    let cause = places.resemblance(text, |_| true, true).unwrap_or_else(absent);
                    self.faults.add(format!("{}: {cause}", place()));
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
            let readings = first_names.iter().map(|&(to, text)| places.reading(text, to));
            rules.push(format!("  Note: read the first names {}.", listed(readings)));
        }
        if !strangers.is_empty() {
            let absent = listed(strangers.keys().map(|text| quoted(text)));
            rules.push(format!("  Note: skipped {absent}, not among those who take part."));
            self.doubt(option, column, &strangers, &matches[before..]);
        }
        Ok(())
    }

    /// Doubts the skipped names that may be of someone who is here.
    fn doubt(
        &mut self,
        option: &str,
        column: usize,
        strangers: &BTreeMap<&str, u32>,
        matches: &[Match],
    ) {
        let (table, places) = (&self.sides.people.table, self.sides.places());
        let (source, has_targets) = (&places.table.source, self.sides.targets.is_some());
        let rule = format!("{}: {option} {}", table.source, table.argument(column));
        let doubts = &mut self.report.doubts;
        let before = doubts.len();
        let is_absence_rare = strangers.len() <= FEW_ABSENT.max(matches.len());
        let mut in_order = Vec::from_iter(strangers);
        in_order.sort_by_key(|&(_, row)| row);
        for (text, &row) in in_order {
            let is_told_apart = |to| self.history.is_some_and(|past| past.has_both(text, to));
            let may_be = |to| (has_targets || to != row) && !is_told_apart(to);
            if let Some(resemblance) = places.resemblance(text, may_be, is_absence_rare) {
                doubts.push(format!(
                    "{}: {resemblance}. Write the name as {source} has it, or remove it if it is \
                     someone else.",
                    place(self.sides, row as usize, column)
                ));
            }
        }
        let has_names =
            !matches.is_empty() || strangers.keys().any(|text| places.is_left_out(text));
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

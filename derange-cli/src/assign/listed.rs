//! `--exclude`, `--exclude-both`, `--only` and `--require`: the matches that their cells list.

use super::columns::Columns;
use super::lists::{Ambiguous, Item, Lists};
use super::matches::Match;
use super::name_column::other_naming;
use super::phrases::{Faults, Report, counted, listed};
use super::roster::Sides;
use crate::table::{key, nearest, quoted};
use anyhow::{Result, ensure};
use derange_core::limits::MAX_PLAN_PAIRS;
use std::collections::{BTreeSet, HashMap};

/// Each unknown name is compared with every name. After this many comparisons, the rest are refused
/// unexamined.
const COMPARISONS: usize = 2_000_000;
/// A column in which this many different things are listed, and no name, has no names at all.
const NO_NAMES: usize = 3;
/// What allows anyone, in a cell of `--only`.
const ANYONE: [&str; 6] = ["any", "anyone", "anybody", "all", "everyone", "no preference"];

pub struct Listed {
    pub excluded: Vec<Match>,
    pub only: Vec<Match>,
    pub required: Vec<Match>,
}

impl Listed {
    /// Fails with all the bad cells together.
    pub fn read(sides: &Sides, columns: &Columns, report: &mut Report) -> Result<Self> {
        let (lists, faults, verdicts) =
            (Lists::new(sides.places()), Faults::default(), HashMap::new());
        let mut reader = Reader { sides, lists, report, faults, verdicts };
        let mut excluded = reader.columns("--exclude", &columns.exclude)?;
        for (from, to) in reader.columns("--exclude-both", &columns.exclude_both)? {
            // With two tables, a match has a reverse only if both of its people are in both.
            let reverse = match &sides.targets {
                None => Some((to, from)),
                Some(targets) => {
                    sides.people.find(targets.name(to)).zip(targets.find(sides.people.name(from)))
                }
            };
            excluded.extend([(from, to)].into_iter().chain(reverse));
        }
        let only = reader.columns("--only", &columns.only)?;
        let required = reader.columns("--require", &columns.require)?;
        reader.faults.result().map(|()| Self { excluded, only, required })
    }
}

struct Reader<'a> {
    sides: &'a Sides,
    lists: Lists<'a>,
    report: &'a mut Report,
    faults: Faults,
    /// For each unknown text: the names that it may stand for, if it was examined.
    verdicts: HashMap<&'a str, Option<Vec<&'a str>>>,
}

impl<'a> Reader<'a> {
    fn columns(&mut self, option: &str, columns: &[usize]) -> Result<Vec<Match>> {
        let mut matches = Vec::new();
        columns
            .iter()
            .try_for_each(|&column| self.column(option, column, &mut matches))
            .map(|()| matches)
    }

    fn column(&mut self, option: &str, column: usize, matches: &mut Vec<Match>) -> Result<()> {
        let (table, places) = (&self.sides.people.table, self.sides.places());
        let (heading, before) = (table.column_name(column), matches.len());
        let (mut first_names, mut absent, mut filled) = (BTreeSet::new(), BTreeSet::new(), 0);
        let earlier_faults = self.faults.count();
        for row in (0..table.len()).filter(|&row| !table.cell(row, column).is_empty()) {
            let (cell, start) = (table.cell(row, column), matches.len());
            let place =
                || format!("{}: line {}, column \"{heading}\"", table.source, table.line(row));
            let items = self.lists.read(cell).unwrap_or_else(|Ambiguous| {
                self.faults.add(|| format!(
                    "{}: \"{cell}\" can be read as names in more than one way; put a semicolon after \
                     each name, or quotation marks around it",
                    place()
                ));
                Vec::new()
            });
            for item in items {
                match item {
                    Item::Name(to) => matches.push((row as u32, to)),
                    Item::FirstName(text, to) => {
                        first_names.insert((to, text));
                        matches.push((row as u32, to));
                    }
                    Item::Unknown(text) if option == "--only" && ANYONE.contains(&&*key(text)) => {}
                    // Nobody can go to someone who is not there, so such an exclusion is kept anyway.
                    Item::Unknown(text)
                        if option.starts_with("--exclude") && self.is_stranger(text) =>
                    {
                        absent.insert(text);
                    }
                    Item::Unknown(text) => {
                        self.refuse(&place, cell, text);
                        break;
                    }
                }
            }
            filled += usize::from(matches.len() > start);
            ensure!(
                matches.len() <= MAX_PLAN_PAIRS,
                "{}: the cells list more names than the limit of {MAX_PLAN_PAIRS}",
                place()
            );
        }

        let (own, rule) = (&matches[before..], format!("{option} {}", table.argument(column)));
        let (names, cells) =
            (counted(own.len(), "name", "names"), counted(filled, "cell", "cells"));
        self.report.rules.push(format!("{heading}: {names} in {cells}, for {option}."));
        if !first_names.is_empty() {
            let readings = first_names
                .iter()
                .map(|&(to, text)| format!("{} as {}", quoted(text), quoted(places.name(to))));
            self.report.rules.push(format!("  Note: read the first names {}.", listed(readings)));
        }
        let (strangers, source) =
            (listed(absent.iter().map(|text| quoted(text))), &places.table.source);
        let is_refused = self.faults.count() > earlier_faults;
        let is_misread = (is_refused || !absent.is_empty()) && self.sides.targets.is_none();
        let naming = is_misread.then(|| other_naming(table, &places.names, column)).flatten();
        let renaming = naming
            .filter(|naming| naming.fits_most)
            .map(|naming| format!("to name people as that column does, give {}", naming.options));
        let has_no_names = own.is_empty() && absent.len() >= NO_NAMES.min(table.len());
        if has_no_names && self.sides.targets.is_none() {
            let values = (0..table.len()).map(|row| key(table.cell(row, column)));
            let mut seen = BTreeSet::new();
            let is_shared = values.filter(|key| !key.is_empty()).any(|key| !seen.insert(key));
            let advice = renaming.as_deref().unwrap_or(if is_shared {
                "to keep those with the same value apart, use --apart"
            } else {
                "none of them has a row. Give each a row if they take part, or drop the option"
            });
            self.faults.add(|| {
                format!("{source}: {rule} needs names, but that column has {strangers}; {advice}")
            });
        } else if let Some(advice) = renaming {
            self.report.doubts.push(format!("{rule} lists names that it cannot find; {advice}."));
        } else if !absent.is_empty() {
            let verb = if absent.len() == 1 { "is" } else { "are" };
            self.report.doubts.push(format!(
                "{rule} lists {strangers}, who {verb} not in {source}, so nobody can go there anyway. \
                 If that stands for someone who is there, write the name as {source} has it."
            ));
        } else if !is_refused
            && own.iter().all(|&(from, to)| from == to && self.sides.targets.is_none())
        {
            self.report.doubts.push(format!(
                "{rule} does nothing, because no cell of that column names anyone else. Check that \
                 it is the right column."
            ));
        }
        Ok(())
    }

    fn meant(&mut self, text: &'a str) -> Option<&[&'a str]> {
        let affordable = self.verdicts.len() * self.sides.places().len() <= COMPARISONS;
        let lists = &self.lists;
        self.verdicts
            .entry(text)
            .or_insert_with(|| affordable.then(|| lists.meant(text)))
            .as_deref()
    }

    /// Whether the text is no near miss of any name.
    fn is_stranger(&mut self, text: &'a str) -> bool {
        self.meant(text).is_some_and(<[_]>::is_empty)
    }

    fn refuse(&mut self, place: &dyn Fn() -> String, cell: &'a str, piece: &'a str) {
        if self.faults.is_full() {
            return self.faults.add(String::new);
        }
        let places = self.sides.places();
        // The piece may be only a part of a misspelt name that has a comma.
        let whole =
            cell.split([';', '\n']).find(|part| part.contains(piece)).unwrap_or(cell).trim();
        let is_one =
            |name: &str| name.contains(',') && strsim::osa_distance(&key(name), &key(whole)) <= 2;
        let near = self.meant(piece).map(<[_]>::to_vec);
        let far = || nearest(piece, places.names());
        let hint = match near.as_deref() {
            Some(names) if whole.len() < 200 && names.iter().any(|name| is_one(name)) => {
                let name = names.iter().find(|name| is_one(name)).copied().unwrap_or_default();
                return self.faults.add(|| {
                    format!(
                        "{}: \"{whole}\" is not a name in {}; the nearest is \"{name}\"",
                        place(),
                        places.table.source
                    )
                });
            }
            Some([name]) => format!("; the nearest is \"{name}\""),
            Some([name, others @ ..]) => {
                format!(
                    "; the nearest is \"{name}\", but it could also be {}",
                    listed(others.iter().take(3).map(|name| quoted(name)))
                )
            }
            Some([]) => {
                far().map(|name| format!("; the nearest is \"{name}\"")).unwrap_or_default()
            }
            None => String::new(),
        };
        self.faults.add(|| {
            format!("{}: \"{piece}\" is not a name in {}{hint}", place(), places.table.source)
        });
    }
}

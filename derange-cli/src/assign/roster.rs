//! Tables whose rows have names.

use super::matches::{Draw, Match};
use super::name_column::{self, Chosen};
use super::names::Names;
use super::odd_rows;
use super::options::Options;
use super::phrases::{Report, counted};
use super::repeats;
use crate::table::{self, Content, HeaderDoubt, Hints, Table};
use anyhow::{Result, anyhow, ensure};
use std::path::Path;

/// A table in which each row has a name of its own. Rows are numbered in the file's order.
pub struct Roster {
    pub table: Table,
    pub names: Names,
}

/// Those who go, and the places that they go to.
pub struct Sides {
    pub people: Roster,
    /// The table of `--to`. Without it, the people are also the places.
    pub targets: Option<Roster>,
}

impl Sides {
    pub fn places(&self) -> &Roster {
        self.targets.as_ref().unwrap_or(&self.people)
    }

    /// A warning if a draw sends people to their own names in the other table. It names nobody, since
    /// the draw may be secret. Numbers that both tables have are seldom the same thing.
    pub fn self_matches(&self, draw: &Draw) -> Option<String> {
        let (people, targets) = (&self.people, self.targets.as_ref()?);
        let is_own = |&(from, to): &Match| {
            let name = people.name(from);
            targets.find(name) == Some(to) && Content::of(name) != Content::Number
        };
        let count = draw.matches().filter(is_own).count();
        (count > 0).then(|| {
            format!(
                "{} to their own name in {}. To prevent that, add --apart {}, which must be the \
                 column of names in both tables.",
                counted(count, "person goes", "people go"),
                targets.table.source,
                people.table.argument(people.names.column)
            )
        })
    }

    /// The people, then the targets if there are any.
    pub fn rosters(&self) -> impl Iterator<Item = &Roster> {
        std::iter::once(&self.people).chain(&self.targets)
    }
}

impl Roster {
    pub fn people(options: &Options, report: &mut Report) -> Result<Self> {
        let Options { name, surname, apart, within, exclude, exclude_both, .. } = options;
        let (of_names, of_groups) = ([name.as_slice(), surname.as_slice()], [&apart[..], within]);
        let others = [&exclude[..], exclude_both, &options.only, &options.require, &options.with];
        let columns = [of_names.concat(), of_groups.concat(), others.concat()].concat();
        // Only against another table can the names themselves be kept apart.
        let shared = if options.to.is_some() { of_groups.concat() } else { Vec::new() };
        let names = [name.as_slice(), &shared].concat();
        let hints = Hints { names: &names, is_several: true, ..options.reading.hints(&columns) };
        let chosen = Chosen { name: name.as_deref(), surname: surname.as_deref(), is_people: true };
        Self::read(options.roster_path(), &hints, chosen, report)
    }

    pub fn targets(
        path: &Path,
        options: &Options,
        people: &Table,
        report: &mut Report,
    ) -> Result<Self> {
        let Options { to_name, surname, apart, within, with, .. } = options;
        let mut columns = [to_name.as_slice(), apart, within, with].concat();
        columns.extend(options.capacity_column().cloned());
        let mut hints = Hints { names: &columns, ..options.reading.hints(&columns) };
        hints.header = options.to_header.or(hints.header);
        // A heading that the roster has too is no one's name.
        let known = people.header.as_ref().map(|header| &header.cells[..]);
        hints.known_headings = known.unwrap_or_default();
        let chosen =
            Chosen { name: to_name.as_deref(), surname: surname.as_deref(), is_people: false };
        Self::read(Some(path), &hints, chosen, report).map_err(|error| {
            // The reader advises --header, which would apply to the roster too.
            if !error.is::<HeaderDoubt>() {
                return error;
            }
            anyhow!("{error:#}; for this table alone, give --to-header yes or --to-header no")
        })
    }

    fn read(
        path: Option<&Path>,
        hints: &Hints,
        chosen: Chosen,
        report: &mut Report,
    ) -> Result<Self> {
        let mut table = table::read(path, hints)?;
        ensure!(!table.is_empty(), "{} has no names", table.source);
        let (column, surname) = name_column::find(&mut table, chosen)?;
        odd_rows::leave_out_nameless(&mut table, column, surname);
        let advise = |table: &Table| name_column::advice_on_repeats(table, column, chosen);
        let names = Names::new(&mut table, column, surname, chosen.is_people, advise);
        report.warn_about(&table.source, &table.doubts);
        let names = names?;
        let name = |row| names.get(&table, row);
        let mut warnings = odd_rows::warnings(&table, &name, column, chosen.is_people);
        if chosen.is_people {
            warnings.extend(repeats::warnings(&table, &name));
        }
        report.warn_about(&table.source, &warnings);
        Ok(Self { table, names })
    }

    pub fn len(&self) -> usize {
        self.table.len()
    }

    /// The name as the file spells it.
    pub fn name(&self, row: u32) -> &str {
        self.names.get(&self.table, row as usize)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        (0..self.len() as u32).map(|row| self.name(row))
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        self.names.find(name)
    }
}

//! The columns that the options name.

use super::options::{Options, heading_of};
use super::roster::Sides;
use crate::table::{Table, quoted};
use anyhow::{Result, ensure};

/// Which tables must have an option's column.
#[derive(Clone, Copy, PartialEq)]
pub enum Among {
    People,
    Places,
    Both,
    Either,
}

/// Each option that names a column, with the column as it was given.
pub fn wanted(options: &Options) -> Vec<(&'static str, Among, String)> {
    let conditions = options.conditions.iter().filter_map(|text| text.split_once('='));
    let conditions = Vec::from_iter(conditions.map(|(heading, _)| heading.to_string()));
    let mut wanted = Vec::new();
    for (option, among, names) in [
        ("--apart", Among::Both, &options.apart[..]),
        ("--within", Among::Both, &options.within),
        ("--exclude", Among::People, &options.exclude),
        ("--exclude-both", Among::People, &options.exclude_both),
        ("--only", Among::People, &options.only),
        ("--require", Among::People, &options.require),
        ("--lists", Among::People, &options.lists),
        ("--where", Among::People, &conditions),
        ("--capacity", Among::Places, heading_of(&options.capacity).as_slice()),
        ("--least", Among::Places, heading_of(&options.least).as_slice()),
        ("--with", Among::Either, &options.with),
    ] {
        wanted.extend(names.iter().map(|name| (option, among, name.clone())));
    }
    wanted
}

/// Each option, with the position of its column among the people (side 0) and the places (side 1).
pub struct Columns(Vec<(&'static str, [Option<usize>; 2])>);

impl Columns {
    pub fn find(options: &Options, sides: &Sides) -> Result<Self> {
        let tables = [&sides.people.table, &sides.places().table];
        let mut columns = Self(Vec::new());
        for (option, among, name) in wanted(options) {
            let needed = |side: usize| one_of_several(tables[side], option, &name).map(Some);
            let optional = |side: usize| -> Result<_> {
                Ok(tables[side].find_column(&name)?.or_else(|| tables[side].column(&name).ok()))
            };
            let positions = match among {
                Among::People => [needed(0)?, None],
                Among::Places => [None, needed(1)?],
                Among::Both => [needed(0)?, needed(1)?],
                Among::Either if optional(1)?.is_none() => [needed(0)?, None],
                Among::Either => [optional(0)?, optional(1)?],
            };
            if !columns.0.contains(&(option, positions)) {
                columns.0.push((option, positions));
            }
        }
        for column in columns.of("--lists", 0) {
            let compares = |role: &&str| ["--apart", "--within", "--where"].contains(role);
            ensure!(
                columns.roles(0, column).iter().any(compares),
                "--lists {0} does nothing by itself; add --apart {0} or --within {0}",
                tables[0].argument(column)
            );
        }
        Ok(columns)
    }

    /// The positions on both sides of each column that an option names.
    pub fn both(&self, option: &str) -> impl Iterator<Item = [Option<usize>; 2]> {
        self.0.iter().filter(move |own| own.0 == option).map(|own| own.1)
    }

    /// An option's columns on one side.
    pub fn of(&self, option: &str, side: usize) -> Vec<usize> {
        self.both(option).filter_map(|positions| positions[side]).collect()
    }

    /// The options that use a column of that side.
    pub fn roles(&self, side: usize, column: usize) -> Vec<&'static str> {
        let uses = self.0.iter().filter(|(_, positions)| positions[side] == Some(column));
        uses.map(|&(option, _)| option).filter(|&option| option != "--lists").collect()
    }
}

/// The column of an option that may be repeated.
fn one_of_several(table: &Table, option: &str, name: &str) -> Result<usize> {
    let parts: Result<Vec<_>> = name.split(',').map(|part| table.column(part.trim())).collect();
    if let (Ok(None), Ok(parts)) = (table.find_column(name), parts) {
        let repeated = parts.iter().map(|&part| format!("{option} {}", table.argument(part)));
        ensure!(
            parts.len() == 1,
            "{}: there is no column {}; for several columns, repeat the option: {}",
            table.source,
            quoted(name),
            Vec::from_iter(repeated).join(" ")
        );
    }
    table.column_for(option, name)
}

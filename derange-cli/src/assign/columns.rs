//! The columns that the options name.

use super::conditions;
use super::options::Options;
use super::roster::Sides;
use crate::table::{Table, quoted};
use anyhow::{Result, ensure};

/// The positions of one column among the people and among the places.
pub type Both = [usize; 2];

pub struct Columns {
    pub apart: Vec<Both>,
    pub within: Vec<Both>,
    pub exclude: Vec<usize>,
    pub exclude_both: Vec<usize>,
    pub only: Vec<usize>,
    pub require: Vec<usize>,
    /// The people's columns whose cells hold several values.
    pub lists: Vec<usize>,
    /// The columns of `--where`.
    pub conditions: Vec<usize>,
    /// Among the targets.
    pub capacity: Option<usize>,
    /// Among the targets.
    pub least: Option<usize>,
    /// The side, which is 0 for the people and 1 for the places, and the position there.
    pub with: Vec<(usize, usize)>,
}

impl Columns {
    pub fn find(options: &Options, sides: &Sides) -> Result<Self> {
        let tables = [&sides.people.table, &sides.places().table];
        let both = |option, names: &[String]| {
            let find = |name, side: usize| one_of_several(tables[side], option, name);
            distinct(names.iter().map(|name| Ok([find(name, 0)?, find(name, 1)?])))
        };
        let own = |option, names: &[String]| {
            distinct(names.iter().map(|name| one_of_several(tables[0], option, name)))
        };
        let mut with = Vec::new();
        for name in &options.with {
            // With two tables, one of them may lack the column.
            let find = |side: usize| -> Result<_> {
                Ok(tables[side].find_column(name)?.or_else(|| tables[side].column(name).ok()))
            };
            let found = match [find(0)?, find(1)?] {
                [None, None] => [Some(one_of_several(tables[0], "--with", name)?), None],
                found => found,
            };
            with.extend((0..2).filter_map(|side| Some((side, found[side]?))));
        }
        let capacity =
            options.capacity_column().map(|name| tables[1].column_for("--capacity", name));
        let least = options.least_column().map(|name| tables[1].column_for("--least", name));
        let columns = Self {
            apart: both("--apart", &options.apart)?,
            within: both("--within", &options.within)?,
            exclude: own("--exclude", &options.exclude)?,
            exclude_both: own("--exclude-both", &options.exclude_both)?,
            only: own("--only", &options.only)?,
            require: own("--require", &options.require)?,
            lists: own("--lists", &options.lists)?,
            conditions: own("--where", &conditions::headings(options))?,
            capacity: capacity.transpose()?,
            least: least.transpose()?,
            with: distinct(with.into_iter().map(Ok))?,
        };
        for &column in &columns.lists {
            let compares = |role: &&str| ["--apart", "--within", "--where"].contains(role);
            ensure!(
                columns.roles(0, column).iter().any(compares),
                "--lists {0} does nothing by itself; add --apart {0} or --within {0}",
                tables[0].argument(column)
            );
        }
        Ok(columns)
    }

    /// The options that use a column of that side.
    pub fn roles(&self, side: usize, column: usize) -> Vec<&'static str> {
        let both = |columns: &[Both]| columns.iter().any(|both| both[side] == column);
        let own = |columns: &[usize]| side == 0 && columns.contains(&column);
        let roles = [
            ("--apart", both(&self.apart)),
            ("--within", both(&self.within)),
            ("--exclude", own(&self.exclude)),
            ("--exclude-both", own(&self.exclude_both)),
            ("--only", own(&self.only)),
            ("--require", own(&self.require)),
            ("--where", own(&self.conditions)),
            ("--capacity", side == 1 && self.capacity == Some(column)),
            ("--least", side == 1 && self.least == Some(column)),
            ("--with", self.with.contains(&(side, column))),
        ];
        roles.into_iter().filter(|role| role.1).map(|role| role.0).collect()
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

fn distinct<T: PartialEq>(items: impl Iterator<Item = Result<T>>) -> Result<Vec<T>> {
    let mut found = Vec::new();
    for item in items {
        let item = item?;
        if !found.contains(&item) {
            found.push(item);
        }
    }
    Ok(found)
}

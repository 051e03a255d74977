//! `--where`: which rows of the roster take part.

use super::options::Options;
use super::phrases::{Report, counted, listed};
use crate::table::{Table, key, quoted};
use crate::usage::Usage;
use anyhow::{Result, ensure};
use std::collections::HashSet;

/// A row meets it with any one of the values, and takes part if it meets every condition.
pub struct Condition {
    pub column: usize,
    /// As [`key`] gives them.
    pub values: Vec<String>,
    is_list: bool,
}

/// The values in a cell of `--lists`.
pub fn items(cell: &str) -> impl Iterator<Item = &str> {
    cell.split([',', ';', '|', '\n']).map(str::trim).filter(|item| !item.is_empty())
}

/// No two have the same column.
pub fn find(options: &Options, table: &Table) -> Result<Vec<Condition>> {
    let mut all = Vec::<Condition>::new();
    for text in &options.conditions {
        let Some((heading, value)) = text.split_once('=') else {
            let cause = format!("--where takes COLUMN=VALUE, and {} has no =", quoted(text));
            return Err(Usage(cause).into());
        };
        let column = table.column_for("--where", heading)?;
        let is_list = options.lists.iter().any(|name| table.column(name).ok() == Some(column));
        let condition = Condition { column, values: vec![key(value)], is_list };
        ensure!(
            (0..table.len()).any(|row| condition.holds(table, row)),
            "{}: no row fits --where {text}; that column has {}{}",
            table.source,
            different_cells(table, column),
            condition.advice(table, value)
        );
        match all.iter_mut().find(|earlier| earlier.column == column) {
            Some(earlier) => earlier.values.extend(condition.values),
            None => all.push(condition),
        }
    }
    Ok(all)
}

/// Drops the other rows. Fails if none would be left.
pub fn apply(all: &[Condition], table: &mut Table, report: &mut Report) -> Result<()> {
    if all.is_empty() {
        return Ok(());
    }
    let meets_all = |row| all.iter().all(|condition| condition.holds(table, row));
    let wanted: Vec<_> = (0..table.len()).map(meets_all).collect();
    ensure!(wanted.contains(&true), "{}: no row fits every --where at once", table.source);
    table.retain(&wanted);
    let left_out = counted(wanted.len() - table.len(), "row", "rows");
    report.rules.push(format!("--where leaves out {left_out} of {}.", wanted.len()));
    Ok(())
}

impl Condition {
    /// What the row has in the column: its cell, or each value that the cell lists.
    pub fn texts<'a>(&self, table: &'a Table, row: usize) -> Vec<&'a str> {
        let cell = table.cell(row, self.column);
        if self.is_list && !cell.is_empty() { items(cell).collect() } else { vec![cell] }
    }

    pub fn holds(&self, table: &Table, row: usize) -> bool {
        self.texts(table, row).into_iter().any(|text| self.values.contains(&key(text)))
    }

    /// Whether the row's cell lists a wanted value, with or without `--lists`.
    pub fn is_listed(&self, table: &Table, row: usize) -> bool {
        items(table.cell(row, self.column)).any(|item| self.values.contains(&key(item)))
    }

    /// The way forward, if there is a plain one, when no row has the value.
    fn advice(&self, table: &Table, value: &str) -> String {
        let column = table.argument(self.column);
        if items(value).count() > 1 {
            ". For several values, repeat the option, with one --where for each.".into()
        } else if (0..table.len()).any(|row| self.is_listed(table, row)) {
            format!(". If a cell holds several values, give --lists {column}.")
        } else {
            String::new()
        }
    }
}

fn different_cells(table: &Table, column: usize) -> String {
    let mut seen = HashSet::new();
    let cells = (0..table.len()).map(|row| table.cell(row, column));
    listed(cells.filter(|cell| seen.insert(key(cell))).map(quoted))
}

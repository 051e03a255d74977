//! The name of each row of a table, and the row of each name.

use super::name_column::{Choice, advice_on_repeats};
use super::phrases::Faults;
use crate::table::{Table, after_bullet, after_number, key, quoted, unmarked};
use anyhow::Result;
use std::collections::HashMap;
use std::mem::take;

pub struct Names {
    pub column: usize,
    pub surname: Option<usize>,
    /// Whether the cells are items of a list, whose bullets or numbers are no part of the names.
    pub is_marked: bool,
    /// Each name with its surname. It is empty if there is no such column.
    joined: Vec<String>,
    /// The row of each name's key. No two names have the same key.
    rows: HashMap<String, u32>,
}

impl Names {
    /// Fails if a name is missing or repeated.
    pub fn new(table: &mut Table, choice: &Choice) -> Result<Self> {
        let Choice { column, surname, is_people, .. } = *choice;
        let mut names =
            Self { column, surname, is_marked: false, joined: Vec::new(), rows: HashMap::new() };
        // Marks stay if only they tell two names apart.
        if let Some(row) = first_marked(table, column, is_people) {
            names.is_marked = true;
            if names.index(table, choice).is_ok() {
                let (cell, name) = (quoted(table.cell(row, column)), quoted(names.get(table, row)));
                table.notes.push(format!("the names are a list, so {cell} is read as {name}"));
                return Ok(names);
            }
            names.is_marked = false;
        }
        names.index(table, choice).map(|()| names)
    }

    fn index(&mut self, table: &Table, choice: &Choice) -> Result<()> {
        if let Some(surname) = self.surname {
            let join = |row| format!("{} {}", self.given(table, row), table.cell(row, surname));
            self.joined = (0..table.len()).map(|row| join(row).trim().into()).collect();
        }
        let (mut rows, mut faults) = (HashMap::with_capacity(table.len()), Faults::default());
        let mut advice = None;
        for row in 0..table.len() {
            let name = self.get(table, row);
            let first = *rows.entry(key(name)).or_insert(row as u32) as usize;
            let cause = if name.is_empty() {
                let heading = quoted(&table.column_name(self.column));
                format!("there is no name in the column {heading}; give it one, or remove the line")
            } else if first != row {
                let (other, line) = (self.get(table, first), table.line(first));
                // Only the first repeat is given the advice.
                let advice = take(advice.get_or_insert_with(|| advice_on_repeats(table, choice)));
                format!("the name \"{name}\" is a duplicate of \"{other}\" on line {line}{advice}")
            } else {
                continue;
            };
            faults.add(format!("{}: line {}: {cause}", table.source, table.line(row)));
        }
        self.rows = rows;
        faults.result()
    }

    /// The name without any surname from another column.
    pub fn given<'a>(&self, table: &'a Table, row: usize) -> &'a str {
        let cell = table.cell(row, self.column);
        if self.is_marked { unmarked(cell) } else { cell }
    }

    pub fn get<'a>(&'a self, table: &'a Table, row: usize) -> &'a str {
        self.joined.get(row).map_or_else(|| self.given(table, row), String::as_str)
    }

    /// An earlier result may have the name with the mark that it had then.
    pub fn find(&self, name: &str) -> Option<u32> {
        let bare = || Some(unmarked(name)).filter(|bare| bare.len() < name.len());
        self.rows.get(&key(name)).or_else(|| self.rows.get(&key(bare()?))).copied()
    }
}

/// The first row with a mark, if most have bullets, or numbers that rise from 1 as in a
/// list. "1. FC Birch" among other clubs is a name, and the number of a topic or a task may be wanted.
fn first_marked(table: &Table, column: usize, is_people: bool) -> Option<usize> {
    let cells = || (0..table.len()).map(|row| table.cell(row, column));
    let bullets = cells().filter(|cell| after_bullet(cell).is_some()).count();
    if 2 * bullets > table.len() {
        return cells().position(|cell| after_bullet(cell).is_some());
    }
    if !is_people {
        return None;
    }
    let (mut first, mut count, mut last) = (None, 0, 0);
    for (row, cell) in cells().enumerate() {
        let Some((number, _)) = after_number(cell) else { continue };
        if number <= last {
            return None;
        }
        (first, count, last) = (first.or(Some(row)), count + 1, number);
    }
    first.filter(|_| 2 * count > table.len().max(2) && last <= 2 * table.len())
}

//! Tables whose rows have names.

use super::names::Names;
use crate::table::{Table, quoted};
use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

/// A table in which each row has a name of its own. Rows are numbered in the file's order.
pub struct Roster {
    pub table: Table,
    pub names: Names,
    /// Columns that may name other people, and so say nothing about who their own row is.
    pub rule_columns: Vec<usize>,
    pub indexes: Indexes,
}

/// `whom` builds each on first use, so names that are all spelt right cost nothing more.
#[derive(Default)]
pub struct Indexes {
    /// The rows of each first name.
    pub first_names: OnceCell<HashMap<String, Vec<u32>>>,
    /// The keys of the names that `--where` left out.
    pub left_out: OnceCell<HashSet<String>>,
    /// The rows and columns that have each value.
    pub details: OnceCell<HashMap<String, Vec<(u32, usize)>>>,
    /// Each trace of each name, with its row, in ascending order.
    pub traces: OnceCell<Vec<(u32, u32)>>,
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

    /// The people, then the targets if there are any.
    pub fn rosters(&self) -> impl Iterator<Item = &Roster> {
        std::iter::once(&self.people).chain(&self.targets)
    }
}

impl Roster {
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

    pub fn cells(&self, row: usize) -> impl Iterator<Item = &str> {
        (0..self.table.width()).map(move |column| self.table.cell(row, column))
    }

    /// As `"Alder" on line 2`.
    pub fn cited(&self, row: usize) -> String {
        format!("{} on line {}", quoted(self.name(row as u32)), self.table.line(row))
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        self.names.find(name)
    }
}

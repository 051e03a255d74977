//! Tables whose rows have names.

use super::names::Names;
use crate::table::Table;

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

    pub fn find(&self, name: &str) -> Option<u32> {
        self.names.find(name)
    }
}

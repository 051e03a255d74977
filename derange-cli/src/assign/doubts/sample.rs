//! Which rows the checks look at, and how they cite them.

use crate::assign::roster::Roster;
use crate::table::quoted;

/// In a longer table, only this many rows at each end are looked at, which keeps reading fast.
const END_ROWS: usize = 1000;

/// The rows to look at, in ascending order.
pub fn rows(roster: &Roster) -> Vec<usize> {
    let len = roster.len();
    (0..len.min(END_ROWS)).chain(len.saturating_sub(END_ROWS).max(END_ROWS)..len).collect()
}

/// As `"Alder" on line 2`.
pub fn cited(roster: &Roster, row: usize) -> String {
    format!("{} on line {}", quoted(roster.name(row as u32)), roster.table.line(row))
}

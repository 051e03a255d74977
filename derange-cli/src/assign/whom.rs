//! Whom a written name means, in a cell that lists names or in an earlier result.

use super::phrases::listed;
use super::roster::Roster;
use super::spelling::{is_address, marks_differ, may_mean, traces, without_honorific, words};
use crate::table::{key, nearest, quoted, unmarked};
use std::collections::{BTreeSet, HashMap, HashSet};

/// What more names than this have in common points to none of them.
const COMMON: usize = 100;

impl Roster {
    /// The one person who has this first name.
    pub fn by_first_name(&self, text: &str) -> Option<u32> {
        if let [row] = self.with_first_name(text) { Some(*row) } else { None }
    }

    /// Whether this is the whole name of someone whom `--where` left out.
    pub fn is_left_out(&self, text: &str) -> bool {
        self.left_out().contains(&key(text))
    }

    /// How a first name was read, for the summary.
    pub fn reading(&self, text: &str, row: u32) -> String {
        format!("{} as {}", quoted(text), quoted(self.name(row)))
    }

    /// The rows and columns that have this value, other than columns that name other people.
    pub fn holders(&self, text: &str) -> impl Iterator<Item = (u32, usize)> {
        let details = self.indexes.details.get_or_init(|| self.index_details());
        details.get(&key(text)).into_iter().flatten().copied()
    }

    /// Why a text that is nobody's name probably means someone whom it `may_be`, as a sentence.
    /// Returns nothing for someone who is plainly absent.
    ///
    /// Many people share a first name. So one with another surname counts only if their email
    /// address has that surname, or if they alone have that first name and `is_absence_rare`.
    pub fn resemblance(
        &self,
        text: &str,
        may_be: impl Fn(u32) -> bool,
        is_absence_rare: bool,
    ) -> Option<String> {
        if self.is_left_out(text) {
            return None;
        }
        let name = |row| quoted(self.name(row));
        let opening = format!("{} is not a name in {}", quoted(text), self.table.source);
        if let Some((row, column)) = self.holders(text).find(|&(row, _)| may_be(row)) {
            let heading = quoted(&self.table.column_name(column));
            return Some(format!(
                "{opening}; it is what {} has in the column {heading}",
                name(row)
            ));
        }

        let own = without_honorific(words(text));
        let near = self.sharing_a_trace(&own).into_iter().filter(|&row| may_be(row));
        let near = near.map(|row| self.name(row)).filter(|name| may_mean(&own, &words(name)));
        let near = Vec::from_iter(near);
        if let Some(best) = nearest(text, near.iter().copied()) {
            let others = listed(near.into_iter().filter(|&name| name != best).take(3).map(quoted));
            let also = if others.is_empty() { "" } else { ", but it could also be " };
            return Some(format!("{opening}; the nearest is {}{also}{others}", quoted(best)));
        }

        // As in "my husband Tom".
        let mut backwards = text.rsplit(' ');
        if let (Some(last), Some(before)) = (backwards.next(), backwards.next())
            && before.starts_with(char::is_lowercase)
            && last.starts_with(char::is_uppercase)
            && let Some(&row) = self.with_first_name(last).iter().find(|&&row| may_be(row))
        {
            return Some(format!("{opening}; it may be {}", name(row)));
        }

        let first_name = given_name(text).split(' ').next()?;
        let surname = words(&text.replacen(first_name, "", 1));
        let has_surname = |cell: &str| {
            let user = words(cell.split('@').next().unwrap_or(cell));
            is_address(cell) && surname.len() > 2 && user.contains(&surname)
        };
        let namesakes = self.with_first_name(first_name);
        let is_renamed = |&&row: &&u32| {
            let has_sign = namesakes.len() == 1 && is_absence_rare
                || self.cells(row as usize).any(has_surname);
            may_be(row) && has_sign && !marks_differ(&own, &words(self.name(row)))
        };
        let &row = namesakes.iter().take(COMMON).find(is_renamed)?;
        Some(format!("{opening}; it may be {} under another surname", name(row)))
    }

    fn sharing_a_trace(&self, text: &str) -> BTreeSet<u32> {
        let index = self.indexes.traces.get_or_init(|| {
            let mut index = Vec::new();
            for (name, row) in self.names().zip(0..) {
                index.extend(traces(&words(name)).into_iter().map(|trace| (trace, row)));
            }
            index.sort_unstable();
            index
        });
        let sharing = traces(text).into_iter().map(|trace| {
            let rest = &index[index.partition_point(|entry| entry.0 < trace)..];
            &rest[..rest.partition_point(|entry| entry.0 == trace)]
        });
        sharing.filter(|entries| entries.len() <= COMMON).flatten().map(|&(_, row)| row).collect()
    }

    fn with_first_name(&self, text: &str) -> &[u32] {
        let index = self.indexes.first_names.get_or_init(|| self.index_first_names());
        index.get(&key(text)).map_or(&[], Vec::as_slice)
    }

    fn index_first_names(&self) -> HashMap<String, Vec<u32>> {
        let mut rows = HashMap::<_, Vec<_>>::new();
        for (_, row) in self.names().zip(0..).filter(|(name, _)| name.contains(char::is_whitespace))
        {
            let cell = key(self.names.given(&self.table, row as usize));
            let given = given_name(&cell);
            // A first name may have two words, or its first word may stand for both.
            let whole = (given != cell || self.names.surname.is_some()).then_some(given);
            for name in whole.into_iter().chain(given.split_once(' ').map(|(first, _)| first)) {
                rows.entry(name.into()).or_default().push(row);
            }
        }
        // It may as well mean someone who was left out.
        for given in self.left_out().iter().map(|name| given_name(name)) {
            rows.remove(given);
            rows.remove(given.split(' ').next().unwrap_or(given));
        }
        rows
    }

    fn left_out(&self) -> &HashSet<String> {
        let Self { table, names, indexes, .. } = self;
        indexes.left_out.get_or_init(|| {
            let mut surnames = names.surname.into_iter().flat_map(|column| table.left_out(column));
            let whole =
                |cell| key(&format!("{} {}", unmarked(cell), surnames.next().unwrap_or("")));
            table.left_out(names.column).map(whole).filter(|name| !name.is_empty()).collect()
        })
    }

    fn index_details(&self) -> HashMap<String, Vec<(u32, usize)>> {
        let mut details = HashMap::<_, Vec<_>>::new();
        for column in (0..self.table.width()).filter(|at| !self.rule_columns.contains(at)) {
            let cells = (0..self.len()).map(|row| (row as u32, self.table.cell(row, column)));
            let cells = cells.filter(|(_, cell)| !cell.is_empty());
            // A column of partners or managers may well name someone who is absent.
            let names_another = |(row, cell)| self.find(cell).is_some_and(|to| to != row);
            if cells.clone().any(names_another) {
                continue;
            }
            for (row, cell) in cells {
                details.entry(key(cell)).or_default().push((row, column));
            }
        }
        details
    }
}

/// The part of a name that starts with the first name. In "Wood, Alder" it follows the comma.
fn given_name(name: &str) -> &str {
    name.split_once(", ").map_or(name, |(_, after)| after)
}

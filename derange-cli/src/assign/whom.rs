//! Whom a written name means, in a cell that lists names or in an earlier result.

use super::phrases::listed;
use super::roster::Roster;
use super::spelling::{may_mean, words};
use crate::table::{key, nearest, quoted, unmarked};
use std::cell::{Cell, OnceCell};
use std::collections::{HashMap, HashSet};

/// How many pairs of names are compared for a slip, which takes a second or two.
const COMPARISONS: usize = 2_000_000;

/// Its indexes are built on first use, so names that are all spelt right cost nothing more.
pub struct Finder<'a> {
    pub roster: &'a Roster,
    /// Columns that list other people, and so say nothing about who their own row is.
    list_columns: Vec<usize>,
    /// The row of each first name, unless several have it.
    first_names: OnceCell<HashMap<String, Option<u32>>>,
    /// The keys of the names that `--where` left out.
    left_out: OnceCell<HashSet<String>>,
    /// The rows and columns that have each value.
    details: OnceCell<HashMap<String, Vec<(u32, usize)>>>,
    words: OnceCell<Vec<Vec<String>>>,
    compared: Cell<usize>,
}

impl<'a> Finder<'a> {
    pub fn new(roster: &'a Roster, list_columns: Vec<usize>) -> Self {
        Self {
            roster,
            list_columns,
            first_names: OnceCell::new(),
            left_out: OnceCell::new(),
            details: OnceCell::new(),
            words: OnceCell::new(),
            compared: Cell::new(0),
        }
    }

    /// The one person who has this first name.
    pub fn by_first_name(&self, text: &str) -> Option<u32> {
        *self.first_names.get_or_init(|| self.index_first_names()).get(&key(text))?
    }

    /// Whether this is the whole name of someone whom `--where` left out.
    pub fn is_left_out(&self, text: &str) -> bool {
        self.left_out().contains(&key(text))
    }

    /// How a first name was read, for the summary.
    pub fn reading(&self, text: &str, row: u32) -> String {
        format!("{} as {}", quoted(text), quoted(self.roster.name(row)))
    }

    /// Why a text that is nobody's name probably means one of the `candidates`, as a clause.
    /// Returns nothing for someone who is plainly absent.
    pub fn resemblance(&self, text: &str, candidates: impl Fn(u32) -> bool) -> Option<String> {
        if self.is_left_out(text) {
            return None;
        }
        let name = |row| quoted(self.roster.name(row));
        let cells = self.details.get_or_init(|| self.index_details()).get(&key(text));
        if let Some(&(row, column)) = cells.into_iter().flatten().find(|(row, _)| candidates(*row))
        {
            let heading = quoted(&self.roster.table.column_name(column));
            return Some(format!("it is what {} has in the column {heading}", name(row)));
        }

        let own = words(text);
        let all = self.words.get_or_init(|| self.roster.names().map(words).collect());
        let is_possible = |&row: &u32| candidates(row) && !numbers_differ(&own, &all[row as usize]);
        if !self.is_spent() {
            self.compared.set(self.compared.get() + all.len());
            let rows = (0..all.len() as u32).filter(is_possible);
            let near = rows.filter(|&row| may_mean(&own, &all[row as usize]));
            let near: Vec<_> = near.map(|row| self.roster.name(row)).collect();
            if let Some(best) = nearest(text, near.iter().copied()) {
                let mut clause = format!("the nearest is {}", quoted(best));
                if near.len() > 1 {
                    let others = near.iter().filter(|&&name| name != best).take(3);
                    let others = listed(others.map(|name| quoted(name)));
                    clause += &format!(", but it could also be {others}");
                }
                return Some(clause);
            }
        }

        let first_name = given_name(text).split(' ').next()?;
        let row = self.by_first_name(first_name).filter(is_possible)?;
        Some(format!("it may be {} under another surname", name(row)))
    }

    /// Whether [`Self::resemblance`] has stopped looking for slips.
    pub fn is_spent(&self) -> bool {
        self.compared.get() > COMPARISONS
    }

    fn index_first_names(&self) -> HashMap<String, Option<u32>> {
        let mut rows = HashMap::new();
        for row in 0..self.roster.len() {
            // A first name may have two words, or its first word may stand for both.
            let cell = key(self.roster.names.given(&self.roster.table, row));
            let given = given_name(&cell);
            let first_word = given.split_once(' ').map(|(first, _)| first);
            for name in [given].into_iter().chain(first_word) {
                rows.entry(name.into()).and_modify(|own| *own = None).or_insert(Some(row as u32));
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
        let Roster { table, names } = self.roster;
        self.left_out.get_or_init(|| {
            let mut surnames = names.surname.into_iter().flat_map(|column| table.left_out(column));
            let whole =
                |cell| key(&format!("{} {}", unmarked(cell), surnames.next().unwrap_or("")));
            table.left_out(names.column).map(whole).filter(|name| !name.is_empty()).collect()
        })
    }

    fn index_details(&self) -> HashMap<String, Vec<(u32, usize)>> {
        let table = &self.roster.table;
        let mut details = HashMap::<_, Vec<_>>::new();
        for column in (0..table.width()).filter(|column| !self.list_columns.contains(column)) {
            let cells = (0..table.len()).map(|row| (row as u32, table.cell(row, column)));
            let cells = cells.filter(|(_, cell)| !cell.is_empty());
            // A column of partners or managers may well name someone who is absent.
            let names_another = |(row, cell)| self.roster.find(cell).is_some_and(|to| to != row);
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

/// "Team 1" is no slip for "Team 2".
fn numbers_differ(a: &[String], b: &[String]) -> bool {
    let is_number = |word: &&String| word.starts_with(char::is_numeric);
    let [a, b] = [a, b].map(|words| words.iter().filter(is_number));
    a.clone().next().is_some() && b.clone().next().is_some() && a.ne(b)
}

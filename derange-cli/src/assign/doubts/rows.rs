//! Rows that may be nobody: totals, notes, titles and the headings of sections.

use super::sample::{self, cited};
use crate::assign::phrases::listed;
use crate::assign::roster::Roster;
use crate::assign::spelling::words;
use crate::table::{Content, amount, is_heading, key, unmarked};
use std::collections::HashMap;

/// These are nobody's name, so they may stand beside another word, as in "North total".
const SUMS: [&str; 5] = ["total", "totals", "subtotal", "average", "median"];
/// These count only as the whole name, since Mean and Sum are surnames.
const NOBODY: &str = "sum,mean,count,points possible,tba,tbc,tbd,n/a,vacant,test student,example";
const GROUPS: [&str; 5] = ["team", "group", "class", "section", "list"];
/// A text that ends in this many words in lower case is a sentence. A topic often ends in two.
const SENTENCE_WORDS: usize = 3;
/// A number is a column's sum only after this many others, and only from this size. The numbers of
/// teams, such as 1, 1, 2 and 4, often add up by chance.
const FEWEST_SUMMED: usize = 3;
const LEAST_SUM: f64 = 10.0;

/// The rows that are looked at, and what is usual among them.
struct Rows<'a> {
    roster: &'a Roster,
    rows: Vec<usize>,
    /// The columns, other than those of the names, that at least half of the rows fill.
    details: Vec<usize>,
}

/// One doubt for each cause. A row is cited for the first cause that fits it.
pub fn nobody(roster: &Roster, is_people: bool) -> Vec<String> {
    let all = Rows::new(roster);
    let mut found = vec![
        ("a total or an empty place", all.unusual(is_figure)),
        ("a total, since it has the sum of a column", all.sum()),
        ("the heading of a section", all.sections()),
    ];
    // The name of a topic or a room may be worded in any way.
    if is_people {
        found.extend([
            ("the heading of a column", all.unusual(is_column_heading)),
            ("someone with a remark, who may have left", all.remarks()),
            ("a title or a note", all.notes()),
        ]);
    }
    let (mut doubts, mut earlier) = (Vec::new(), Vec::new());
    for (cause, mut rows) in found {
        rows.retain(|row| !earlier.contains(row));
        if !rows.is_empty() {
            doubts.push(format!(
                "{} would take part, but {} like {cause}. Remove the line, or correct the name.",
                listed(rows.iter().map(|&row| cited(roster, row))),
                if rows.len() == 1 { "looks" } else { "each looks" }
            ));
        }
        earlier.extend(rows);
    }
    doubts
}

/// A table that has a column for each person shows by a row of addresses below a row with none.
pub fn sideways(roster: &Roster) -> Option<String> {
    let table = &roster.table;
    let addresses = |row| {
        (0..table.width())
            .filter(|&at| Content::of(table.cell(row, at)) == Content::Address)
            .count()
    };
    let is_across = |&row: &usize| addresses(row) >= table.width().max(3) - 1;
    let is_named_so = |&row: &usize| Content::of(roster.name(row as u32)) == Content::Address;
    let row = sample::rows(roster).into_iter().filter(is_named_so).find(is_across)?;
    (addresses(0) == 0).then(|| {
        format!(
            "{} starts a row of addresses, so the table seems to have a column for each person. \
             Turn it, to give each person a row.",
            cited(roster, row)
        )
    })
}

fn is_figure(name: &str) -> bool {
    let (words, whole) = (words(name), key(name));
    let is_sum = |word: Option<&String>| word.is_some_and(|word| SUMS.contains(&word.as_str()));
    is_sum(words.last())
        || words.len() == 2 && is_sum(words.first())
        || NOBODY.split(',').any(|nobody| nobody == whole.trim_end_matches(':'))
}

fn is_column_heading(name: &str) -> bool {
    is_heading(name) || key(name).ends_with(" name")
}

/// What stands before the remark in "Birch (dropped)" or "Birch - left".
fn before_remark(name: &str) -> Option<&str> {
    let bracketed = name.rsplit_once(['(', '[']).filter(|_| name.ends_with([')', ']']));
    let dashed = || [" - ", " – ", " — "].iter().find_map(|dash| name.split_once(dash));
    Some(bracketed.or_else(dashed)?.0.trim()).filter(|before| !before.is_empty())
}

/// As "Budget: $20", "# left in May", "Class 7B", "Red Team" and "Please bring a gift".
fn is_note(name: &str) -> bool {
    let has_number = name.split(' ').any(|word| word.starts_with(|c: char| c.is_ascii_digit()));
    let lower_at_end = name.rsplit(' ').take_while(|word| word.starts_with(char::is_lowercase));
    name.starts_with(['#', '/', '(', '[', '{', '*'])
        || name.contains([':', '=', '!', '$', '€', '£'])
        || !name.contains(char::is_alphabetic)
        || name.starts_with("e.g.")
        || has_number
        || name.starts_with(char::is_uppercase) && lower_at_end.count() >= SENTENCE_WORDS
        || words(name).iter().any(|word| GROUPS.contains(&word.as_str()))
}

impl<'a> Rows<'a> {
    fn new(roster: &'a Roster) -> Self {
        let (rows, table, names) = (sample::rows(roster), &roster.table, &roster.names);
        let is_detail = |&column: &usize| {
            let filled = rows.iter().filter(|&&row| !table.cell(row, column).is_empty());
            column != names.column
                && Some(column) != names.surname
                && 2 * filled.count() >= rows.len()
        };
        let details = (0..table.width()).filter(is_detail).collect();
        Self { roster, rows, details }
    }

    fn name(&self, row: usize) -> &'a str {
        self.roster.name(row as u32)
    }

    /// How many of the details a row lacks.
    fn gaps(&self, row: usize) -> usize {
        self.details.iter().filter(|&&at| self.roster.table.cell(row, at).is_empty()).count()
    }

    /// The rows whose names pass the test. If most do, that is how this roster writes names.
    fn unusual(&self, test: impl Fn(&str) -> bool) -> Vec<usize> {
        let rows: Vec<_> = self.rows.iter().copied().filter(|&row| test(self.name(row))).collect();
        if 2 * rows.len() <= self.rows.len() { rows } else { Vec::new() }
    }

    /// Brackets that tell two people of one name apart hold no remark.
    fn remarks(&self) -> Vec<usize> {
        let stem = |row: usize| key(before_remark(self.name(row)).unwrap_or(self.name(row)));
        let mut namesakes = HashMap::<_, usize>::new();
        for &row in &self.rows {
            *namesakes.entry(stem(row)).or_default() += 1;
        }
        let mut rows = self.unusual(|name| before_remark(name).is_some());
        rows.retain(|&row| namesakes[&stem(row)] == 1);
        rows
    }

    /// A row that has all its details is a person, however its name is worded.
    fn notes(&self) -> Vec<usize> {
        // "Alder 2" is a second Alder.
        let is_namesake = |name: &str| {
            let (stem, number) = name.rsplit_once(' ').unwrap_or_default();
            number.parse::<u8>().is_ok() && self.roster.find(stem).is_some()
        };
        let mut rows = self.unusual(|name| is_note(name) && !is_namesake(name));
        let first = self.roster.table.cell(0, self.roster.names.column);
        if self.roster.names.is_marked && unmarked(first) == first && !rows.contains(&0) {
            rows.insert(0, 0);
        }
        // A pasted list may give each address a line of its own.
        let addresses = self.unusual(|name| Content::of(name) == Content::Address);
        if 2 * addresses.len() == self.rows.len() {
            rows.extend(addresses);
        }
        rows.retain(|&row| self.details.is_empty() || self.gaps(row) > 0);
        rows
    }

    /// The last row, if it has the sum of the numbers above it in some column.
    fn sum(&self) -> Vec<usize> {
        let (table, last) = (&self.roster.table, self.roster.len() - 1);
        let is_sum = |&column: &usize| {
            let number = |row| amount(table.cell(row, column));
            let Some(own) = number(last).filter(|&own| own >= LEAST_SUM) else { return false };
            let above = (0..last).filter_map(number).filter(|&number| number != 0.0);
            let (count, sum) = above.fold((0, 0.0), |(count, sum), next| (count + 1, sum + next));
            count >= FEWEST_SUMMED && (own - sum).abs() <= 1e-9 * own
        };
        Vec::from_iter(self.details.iter().any(is_sum).then_some(last))
    }

    /// Rows that stand out in one way, and divide the others into sections from the top down.
    fn sections(&self) -> Vec<usize> {
        let is_one_word = |row: usize| !self.name(row).contains(' ');
        let is_bare = |row: usize| self.gaps(row) == self.details.len();
        let has_full_names =
            2 * self.rows.iter().filter(|&&row| is_one_word(row)).count() < self.rows.len();
        let (heads, others): (Vec<_>, Vec<_>) = self
            .rows
            .iter()
            .partition(|&&row| is_bare(row) && (self.details.len() >= 2 || is_one_word(row)));
        let heads_two = |&row: &usize| others.contains(&(row + 1)) && others.contains(&(row + 2));
        let is_divided = heads.len() >= 2 && heads[0] == 0 && heads.iter().all(heads_two);
        let is_no_chance = || match self.details.len() {
            0 => heads[1..].iter().all(|&row| self.roster.table.is_after_blank(row)),
            1 => has_full_names && !others.iter().any(|&row| is_one_word(row)),
            // Among full names, a bare row with one more is a person with no details.
            _ if has_full_names => heads.iter().any(|&row| is_one_word(row)),
            _ => others.iter().all(|&row| self.gaps(row) == 0),
        };
        if is_divided && is_no_chance() { heads } else { Vec::new() }
    }
}

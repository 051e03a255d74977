//! Rows that may be nobody: totals, notes, titles and the headings of sections.

use super::wordings::{
    has_left, is_column_heading, is_figure, is_label, is_note, signs_of_title, split_remark,
};
use crate::assign::phrases::listed;
use crate::assign::roster::Roster;
use crate::assign::spelling::is_address;
use crate::table::{amount, key, unmarked};
use std::collections::{HashMap, HashSet};

/// A first line stands out from a list only above this many others.
const FEWEST_BELOW: usize = 4;
/// A number is a column's sum only after this many others, and only from this size. The numbers of
/// teams, such as 1, 1, 2 and 4, often add up by chance.
const FEWEST_SUMMED: usize = 3;
const LEAST_SUM: f64 = 10.0;

/// The rows, and what is usual among them.
struct Rows<'a> {
    roster: &'a Roster,
    names: Vec<&'a str>,
    /// The words of each name.
    words: &'a [String],
    is_people: bool,
    /// The columns, other than those of the names, that at least half of the rows fill.
    details: Vec<usize>,
}

/// One doubt for each cause. A row is cited for the first cause that fits it.
pub fn nobody(roster: &Roster, words: &[String], is_people: bool) -> Vec<String> {
    let all = Rows::new(roster, words, is_people);
    let headings = all.unusual(|name, words| is_people && is_column_heading(name, words));
    let (mut doubts, mut cited) = (Vec::new(), HashSet::new());
    for (cause, mut rows) in [
        ("a total or an empty place", all.figures()),
        ("a total, since it has the sum or the mean of a column", all.sum()),
        ("the heading of a section", all.sections()),
        ("the heading of a column", headings),
        ("someone with a remark, who may have left", all.remarks()),
        ("a title or a note", all.notes()),
    ] {
        rows.retain(|&row| cited.insert(row));
        if !rows.is_empty() {
            doubts.push(format!(
                "{} would take part, but {} like {cause}. Remove the line, or correct the name.",
                listed(rows.iter().map(|&row| roster.cited(row))),
                if rows.len() == 1 { "looks" } else { "each looks" }
            ));
        }
    }
    doubts
}

/// A table that has a column for each person shows by a row of addresses below a row with none.
pub fn sideways(roster: &Roster) -> Option<String> {
    let addresses = |row| roster.cells(row).filter(|cell| is_address(cell)).count();
    let is_across = |&row: &usize| {
        is_address(roster.name(row as u32)) && addresses(row) >= roster.table.width().max(3) - 1
    };
    let row = (0..roster.len()).find(is_across)?;
    (addresses(0) == 0).then(|| {
        format!(
            "{} starts a row of addresses, so the table seems to have a column for each person. \
             Turn it, to give each person a row.",
            roster.cited(row)
        )
    })
}

impl<'a> Rows<'a> {
    fn new(roster: &'a Roster, words: &'a [String], is_people: bool) -> Self {
        let (table, names) = (&roster.table, &roster.names);
        let is_detail = |&column: &usize| {
            let mut filled = (0..table.len()).filter(|&row| !table.cell(row, column).is_empty());
            column != names.column
                && Some(column) != names.surname
                && filled.nth((table.len() - 1) / 2).is_some()
        };
        let details = (0..table.width()).filter(is_detail).collect();
        Self { roster, names: roster.names().collect(), words, is_people, details }
    }

    /// How many of the details a row lacks.
    fn gaps(&self, row: usize) -> usize {
        self.details.iter().filter(|&&at| self.roster.table.cell(row, at).is_empty()).count()
    }

    /// The rows whose names and words pass the test. If most do, that is how this roster writes names.
    fn unusual(&self, test: impl Fn(&str, &str) -> bool) -> Vec<usize> {
        let len = self.roster.len();
        let rows = Vec::from_iter((0..len).filter(|&row| test(self.names[row], &self.words[row])));
        if 2 * rows.len() <= len { rows } else { Vec::new() }
    }

    fn figures(&self) -> Vec<usize> {
        let mut rows = self.unusual(|_, words| is_figure(words));
        // Max and Min are people, unless they end a table together.
        if let [.., a, b] = self.words
            && matches!([&**a, &**b], ["max", "min"] | ["min", "max"])
            && !self.details.is_empty()
        {
            rows.extend([self.words.len() - 2, self.words.len() - 1]);
        }
        rows
    }

    /// Brackets that tell two people of one name apart hold no remark.
    fn remarks(&self) -> Vec<usize> {
        let stem = |name| key(split_remark(name).map_or(name, |(before, _)| before));
        let mut rows = self.unusual(|name, _| split_remark(name).is_some());
        let mut namesakes = HashMap::<_, usize>::new();
        for &row in &rows {
            *namesakes.entry(stem(self.names[row])).or_default() += 1;
        }
        rows.retain(|&row| {
            let stem = stem(self.names[row]);
            let is_alone = namesakes[&stem] == 1 && self.roster.find(&stem).is_none();
            is_alone && (self.is_people || has_left(self.names[row]))
        });
        rows
    }

    /// A row that has all its details is a person, however its name is worded.
    fn notes(&self) -> Vec<usize> {
        // "Alder 2" is a second Alder.
        let is_namesake = |name: &str| {
            let (stem, number) = name.rsplit_once(' ').unwrap_or_default();
            number.parse::<u8>().is_ok() && self.roster.find(stem).is_some()
        };
        let mut rows = Vec::from_iter(self.has_title().then_some(0));
        rows.extend(self.unusual(|name, words| match self.is_people {
            true => is_note(name, words) && !is_namesake(name),
            false => is_label(name),
        }));
        // A pasted list may give each address a line of its own.
        let addresses = self.unusual(|name, _| is_address(name));
        if 2 * addresses.len() == self.roster.len() {
            rows.extend(addresses);
        }
        rows.retain(|&row| self.details.is_empty() || self.gaps(row) > 0);
        rows
    }

    /// Whether the first line alone has no bullet, or alone has one of the signs of a title.
    fn has_title(&self) -> bool {
        let Roster { table, names, .. } = self.roster;
        let first = table.cell(0, names.column);
        if names.is_marked {
            return unmarked(first) == first;
        }
        let signs = |row: usize| signs_of_title(self.names[row], &self.words[row], self.is_people);
        let is_own = |at: usize| signs(0)[at] && !(1..table.len()).any(|row| signs(row)[at]);
        let may_have_title = table.header.is_none() && table.len() > FEWEST_BELOW;
        may_have_title && (0..signs(0).len()).any(is_own)
    }

    /// The last row, if in some column it has the sum of the numbers above it, or is the only
    /// fraction and has their mean.
    fn sum(&self) -> Vec<usize> {
        let (table, last) = (&self.roster.table, self.roster.len() - 1);
        let is_sum = |&column: &usize| {
            let Some(own) = amount(table.cell(last, column)) else { return false };
            let above = Vec::from_iter((0..last).filter_map(|row| amount(table.cell(row, column))));
            let sum: f64 = above.iter().sum();
            let is_sum = own >= LEAST_SUM && (own - sum).abs() <= 1e-9 * own;
            // Marks come in whole numbers or in halves, and their mean seldom does.
            let is_finer = |parts: f64| {
                let fits = |number: &f64| (parts * number).fract() == 0.0;
                above.iter().all(fits) && !fits(&own)
            };
            let is_mean = (own - sum / above.len() as f64).abs() <= 0.05;
            above.iter().filter(|&&number| number != 0.0).count() >= FEWEST_SUMMED
                && (is_sum || is_mean && (is_finer(1.0) || is_finer(2.0)))
        };
        // One number among a person's other details may be a sum by chance.
        let sums = self.details.iter().filter(|column| is_sum(column)).count();
        let is_total = sums > 0 && (self.gaps(last) > 0 || 2 * sums > self.details.len());
        Vec::from_iter(is_total.then_some(last))
    }

    /// Rows that stand out in one way, and divide the others into sections from the top down.
    fn sections(&self) -> Vec<usize> {
        let (len, details) = (self.roster.len(), self.details.len());
        let is_one_word = |row: usize| !self.names[row].contains(' ');
        let is_head = |row: usize| self.gaps(row) == details && (details >= 2 || is_one_word(row));
        if !is_head(0) {
            return Vec::new();
        }
        let has_full_names = 2 * (0..len).filter(|&row| is_one_word(row)).count() < len;
        let (heads, others): (Vec<_>, Vec<_>) = (0..len).partition(|&row| is_head(row));
        let heads_two = |&row: &usize| row + 2 < len && !is_head(row + 1) && !is_head(row + 2);
        let is_divided = heads.len() >= 2 && heads.iter().all(heads_two);
        let is_no_chance = match details {
            0 => heads[1..].iter().all(|&row| self.roster.table.is_after_blank(row)),
            1 => has_full_names && !others.iter().any(|&row| is_one_word(row)),
            // Among full names, a bare row with one more is a person with no details.
            _ if has_full_names => heads.iter().any(|&row| is_one_word(row)),
            _ => others.iter().all(|&row| self.gaps(row) == 0),
        };
        if is_divided && is_no_chance { heads } else { Vec::new() }
    }
}

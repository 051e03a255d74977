//! Rows that may be no one: totals, notes, second headers and the like.
//!
//! There is one test. Each way in which a row is unlike nearly all the others is a *sign*, and it
//! takes more than one, since a person may well lack an email address or be added after a gap.

use super::odd_names::{
    has_heading, has_number, is_figure, is_remark, is_stand_in, is_title, is_value, is_wordy,
};
use super::phrases::{SHOWN, listed};
use crate::table::{Content, Table, amount, is_heading, quoted, unmarked};

/// A sign that is enough by itself weighs this much, and any other weighs 1.
const ENOUGH: usize = 2;
/// A trait is odd if at most one row has it, or one in this many.
const RARE: usize = 8;
/// The most rows after a last blank row that count as a footer.
const FOOTER_ROWS: usize = 4;
/// A number is compared with at least this many, since 3 follows 1 and 2 without being their sum.
const FEWEST_COMPARED: usize = 3;
/// In a longer table, only this many rows at each end are looked at, which keeps reading fast.
const END_ROWS: usize = 1000;
/// Only this many columns are looked at.
const COLUMNS: usize = 64;

/// Ways in which a name can differ from the others: a test, how much it weighs, and what to say.
type Trait = (fn(&str) -> bool, usize, &'static str);
/// These count only if they are rare.
const TRAITS: [Trait; 5] = [
    (is_remark, ENOUGH, "it reads like a remark"),
    (is_wordy, 1, "it is worded unlike the other names"),
    (|name| !name.contains(char::is_alphanumeric), ENOUGH, "it has no letter or digit"),
    (|name| !name.contains(','), 1, "the other names have a comma"),
    (|name| Content::of(name) != Content::Address, 1, "the other names are addresses"),
];
/// These count if fewer than half the rows have them, since such rows often come several together.
const TELLING_TRAITS: [Trait; 3] = [
    (is_figure, ENOUGH, "it names a sum or another figure"),
    (is_heading, 1, "it is a usual heading"),
    (is_stand_in, ENOUGH, "it stands for an empty place or an example"),
];
/// This counts as those do, but only among people: a room or a slot may be known by its number.
const VALUE: Trait = (is_value, ENOUGH, "it is a number, a date or a link");

/// A form that some rows may have and all the others lack: a test of the cell; the fewest such rows
/// that are no chance, without a header and below one; and what to say.
type Form = (fn(&str) -> bool, [usize; 2], &'static str);
const FORMS: [Form; 5] = [
    // Below a header, it may be a second one, such as the questions of a form.
    (is_title, [1, 1], "it reads like a title"),
    (|cell| unmarked(cell) == cell, [1, 2], "the names have a bullet or a number"),
    (has_number, [1, 2], "it has a number, like a title or a time"),
    (|cell| Content::of(cell) == Content::Address, [2, 2], "it is an address, between the names"),
    (|cell| !cell.contains(' '), [2, 2], "it is one word, like a heading"),
];

/// A sum of one number and some zeros is only that number again.
fn is_total(own: f64, others: &[f64]) -> bool {
    !others.contains(&own) && (own - others.iter().sum::<f64>()).abs() <= 1e-9 * own.abs()
}

/// Only a fraction below whole numbers counts, since people are often average.
fn is_mean(own: f64, others: &[f64]) -> bool {
    /// A mean may be shown with only one decimal.
    const ROUNDING: f64 = 0.051;
    let mean = others.iter().sum::<f64>() / others.len() as f64;
    (2.0 * own).fract() != 0.0
        && others.iter().all(|other| other.fract() == 0.0)
        && (own - mean).abs() < ROUNDING
}

/// The rows that have only a name, if they seem to be the headings of sections.
fn sections<'a>(
    table: &Table,
    name: &dyn Fn(usize) -> &'a str,
    names: usize,
    rows: &[usize],
) -> Vec<usize> {
    let others = || (0..table.width().min(COLUMNS)).filter(|&column| column != names);
    let is_bare = |&row: &usize| others().all(|column| table.cell(row, column).is_empty());
    let (bare, full): (Vec<_>, Vec<_>) = rows.iter().copied().partition(is_bare);
    let heads_rows = |&row: &usize| row + 1 < table.len() && !is_bare(&(row + 1));
    if full.len() < 2 * bare.len() || !bare.iter().any(heads_rows) {
        return Vec::new();
    }
    let is_usual = |&column: &usize| {
        let gaps = full.iter().filter(|&&row| table.cell(row, column).is_empty()).count();
        gaps <= full.len() / RARE
    };
    let lacking = others().filter(is_usual).count();
    let is_one_word = |&row: &usize| !name(row).contains(' ');
    // People with no details come anywhere, but sections start at the top and none is empty.
    let signs = [
        lacking > 1,
        bare[0] == 0 && bare.iter().all(heads_rows),
        bare.iter().any(is_one_word) && !full.iter().any(is_one_word),
        bare.iter().all(|&row| has_heading(name(row))),
    ];
    let is_enough = lacking > 0 && signs.into_iter().filter(|&sign| sign).count() >= ENOUGH;
    bare.into_iter().filter(|row| is_enough && heads_rows(row)).collect()
}

/// Rows that share a form with no other, and stand where titles or details would: first, first after
/// each blank row, or on every second line. Also returns what to say of them.
fn by_pattern(table: &Table, names: usize, rows: &[usize]) -> Option<(Vec<usize>, &'static str)> {
    let starts_block = |row: usize| row == 0 || table.is_after_blank(row);
    // Names of two forms may alternate by chance.
    let alternates = table.len() > 1 && Content::of(table.cell(1, names)) != Content::Words;
    let patterns: [&dyn Fn(usize) -> bool; 3] =
        [&|row| row == 0, &starts_block, &|row| alternates && row % 2 == 1];
    FORMS.into_iter().find_map(|(has, fewest, cause)| {
        let fits = |pattern: &&&dyn Fn(usize) -> bool| {
            rows.iter().all(|&row| has(table.cell(row, names)) == pattern(row))
        };
        let pattern = patterns.iter().find(fits)?;
        let found: Vec<_> = rows.iter().copied().filter(|&row| pattern(row)).collect();
        let fewest = fewest[usize::from(table.header.is_some())];
        (fewest..=rows.len() / 2).contains(&found.len()).then_some((found, cause))
    })
}

/// What the rows of a table are like on the whole.
struct Norms<'a> {
    table: &'a Table,
    name: &'a dyn Fn(usize) -> &'a str,
    rows: Vec<usize>,
    /// The columns, other than that of the names, in which nearly all cells have one content.
    uniform: Vec<(usize, Content)>,
    rare_traits: Vec<Trait>,
    /// The first row of the footer, or the number of rows.
    footer: usize,
}

impl<'a> Norms<'a> {
    fn new(
        table: &'a Table,
        name: &'a dyn Fn(usize) -> &'a str,
        names: usize,
        is_people: bool,
    ) -> Self {
        let len = table.len();
        let rows: Vec<_> =
            (0..len.min(END_ROWS)).chain(len.saturating_sub(END_ROWS).max(END_ROWS)..len).collect();
        let footer = (len.saturating_sub(FOOTER_ROWS)..len).find(|&row| table.is_after_blank(row));
        let is_only_gap =
            |&footer: &usize| footer >= 2 && !(1..footer).any(|row| table.is_after_blank(row));
        let footer = footer.filter(is_only_gap).unwrap_or(len);
        // The footer may have several rows, so it does not count against what is rare.
        let body = || rows.iter().copied().filter(|&row| row < footer);
        let is_rare =
            |count: usize| count <= (body().count() / RARE).max(1) && count + 2 <= body().count();
        let uniform = |column: usize| {
            let contents: Vec<_> = body().map(|row| Content::of(table.cell(row, column))).collect();
            let is_usual = |&usual: &Content| {
                is_rare(contents.iter().filter(|&&other| other != usual).count())
            };
            Some((column, Content::ALL.into_iter().skip(1).find(is_usual)?))
        };
        let uniform = (0..table.width().min(COLUMNS))
            .filter(|&column| column != names)
            .filter_map(uniform)
            .collect();
        let is_rare_trait =
            |(has, ..): &Trait| is_rare(body().filter(|&row| has(name(row))).count());
        let is_minor_trait =
            |(has, ..): &Trait| 2 * body().filter(|&row| has(name(row))).count() < body().count();
        let telling =
            TELLING_TRAITS.into_iter().chain(is_people.then_some(VALUE)).filter(is_minor_trait);
        let rare_traits = telling.chain(TRAITS.into_iter().filter(is_rare_trait)).collect();
        Self { table, name, rows, uniform, rare_traits, footer }
    }

    /// Why the row is unlike the others, if the signs are enough.
    fn signs(&self, row: usize) -> Option<String> {
        let (table, name) = (self.table, (self.name)(row));
        let traits = self.rare_traits.iter().filter(|(has, ..)| has(name));
        let mut signs: Vec<_> =
            traits.map(|&(_, weight, cause)| (weight, cause.to_string())).collect();
        if row >= self.footer {
            signs.push((1, "a blank row sets it off".into()));
        }
        let headings =
            (0..table.width().min(COLUMNS)).filter(|&at| is_heading(table.cell(row, at)));
        if is_heading(name) && headings.count() > 1 {
            signs.push((1, "it has other headings beside it".into()));
        }
        let unlike = |empty: bool| -> Vec<_> {
            let differs = |&&(column, usual): &&(usize, Content)| {
                let content = Content::of(table.cell(row, column));
                content != usual && (content == Content::Nothing) == empty
            };
            self.uniform
                .iter()
                .filter(differs)
                .map(|&(column, _)| table.column_name(column))
                .collect()
        };
        // Those who join late with half their details come last, so more counts at the top.
        let weight = |columns: &[String]| if row == 0 { columns.len().min(ENOUGH) } else { 1 };
        let (gaps, others) = (unlike(true), unlike(false));
        if !gaps.is_empty() {
            signs.push((weight(&gaps), format!("it has no {}", listed(&gaps))));
        }
        if !others.is_empty() {
            signs.push((weight(&others), format!("its {} is unlike the others", listed(&others))));
        }
        signs.extend(self.figure(row).map(|(weight, cause)| (weight, cause.into())));
        let is_enough = signs.iter().map(|sign| sign.0).sum::<usize>() >= ENOUGH;
        is_enough.then(|| signs.into_iter().map(|sign| sign.1).collect::<Vec<_>>().join("; "))
    }

    /// The sign that a row's numbers are about the others': at the top, the most that those could be,
    /// and at the bottom, the sum or the mean of those above.
    fn figure(&self, row: usize) -> Option<(usize, &'static str)> {
        if row > 0 && row + FOOTER_ROWS < self.table.len() {
            return None;
        }
        let compared = |column: usize| {
            let cell = |row: usize| amount(self.table.cell(row, column));
            let others = self.rows.iter().filter(|&&other| other < row || row == 0 && other > 0);
            let others: Vec<_> = others.filter_map(|&other| cell(other)).collect();
            Some((cell(row)?, others)).filter(|(_, others)| others.len() >= FEWEST_COMPARED)
        };
        let columns: Vec<_> = (0..self.table.width().min(COLUMNS)).filter_map(compared).collect();
        let count = |relation: fn(f64, &[f64]) -> bool| {
            columns.iter().filter(|(own, others)| relation(*own, others)).count()
        };
        if row == 0 {
            // Someone is often first by one number, as a list may be sorted by it.
            let greatest = count(|own, others| others.iter().all(|&other| own >= other));
            let is_odd = greatest + usize::from(self.lacks_identifier(row)) >= 2;
            return is_odd.then_some((1, "nobody's numbers are greater"));
        }
        match (count(is_mean), count(is_total)) {
            (0, 0) => None,
            (0, totals) => Some((totals.min(ENOUGH), "it has the sum of a column")),
            _ => Some((ENOUGH, "it has the mean of a column")),
        }
    }

    /// Whether everyone else has a number where the row has none.
    fn lacks_identifier(&self, row: usize) -> bool {
        let lacks = |&(column, usual): &(usize, Content)| {
            usual == Content::Number && self.table.cell(row, column).is_empty()
        };
        self.uniform.iter().any(lacks)
    }
}

/// A warning for each row that takes part, but may be no one.
pub fn warnings<'a>(
    table: &'a Table,
    name: &'a dyn Fn(usize) -> &'a str,
    names: usize,
    is_people: bool,
) -> Vec<String> {
    let norms = Norms::new(table, name, names, is_people);
    let sections = sections(table, name, names, &norms.rows);
    // A topic or a task may well read like a title.
    let patterned = is_people.then(|| by_pattern(table, names, &norms.rows)).flatten();
    let heading = |row: usize| match &patterned {
        Some((rows, cause)) if rows.contains(&row) => Some(cause.to_string()),
        _ => sections.contains(&row).then(|| "it has only a name, as if it heads a section".into()),
    };
    let warning = |&row: &usize| {
        let (line, signs) = (table.line(row), norms.signs(row).or_else(|| heading(row))?);
        Some(format!(
            "{} on line {line} takes part, but is unlike the other rows: {signs}. If it should not \
             take part, remove that line.",
            quoted(name(row))
        ))
    };
    norms.rows.iter().filter_map(warning).take(SHOWN).collect()
}

/// Drops the last rows while they have no name and are unlike the others. They could not take part.
pub fn leave_out_nameless(table: &mut Table, names: usize, surname: Option<usize>) {
    for _ in 0..FOOTER_ROWS {
        let last = table.len() - 1;
        if [names].into_iter().chain(surname).any(|column| !table.cell(last, column).is_empty()) {
            return;
        }
        let text = |row| if row == last { table.first_text(row) } else { table.cell(row, names) };
        let Some(signs) = Norms::new(table, &text, names, false).signs(last).filter(|_| last > 0)
        else {
            return;
        };
        let (line, text) = (table.line(last), quoted(text(last)));
        table.doubts.push(format!(
            "line {line}, which starts with {text}, is left out: it has no name, and {signs}. If it \
             should take part, give it a name."
        ));
        table.drop_last_row();
    }
}

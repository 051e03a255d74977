//! Finds the header, and the title above it. docs/command.md states the rules.

use std::{cmp::Reverse, fmt, ops::Range};

use anyhow::{Result, bail, ensure};

use super::{
    content::is_address,
    format::Hints,
    grid::Grid,
    text::{key, quoted, same_heading},
};

/// How many rows are examined, and how many of them may stand above the header.
pub const SAMPLE: usize = 100;
const TITLE_ROWS: usize = 20;

/// Words for the column of names.
const NAME: &str = "name,surname,firstname,lastname,fullname,username,nom,prénom,nombre,nome,naam,\
    namn,navn,nimi,namen,vorname,nachname,imię,jméno,имя,фио,姓名,名前,氏名,이름";
/// Other common headings. Any of these could also be a value, such as a role or a wish.
const USUAL: &str = "person,people,participant,student,pupil,member,employee,player,guest,attendee,\
    reviewer,author,giver,recipient,receiver,mentor,mentee,team,group,section,class,household,\
    family,department,project,topic,task,paper,id,email,e-mail,address,phone";
/// These make no header by themselves, but confirm one that has a column that an option names.
const CONFIRMING: &str =
    "first,last,who,partner,spouse,home,house,room,table,office,role,not,exclude";

/// An error that advises `--header`. A caller whose table has another option for that can add it.
#[derive(Debug)]
pub struct HeaderDoubt(pub(super) String);

impl fmt::Display for HeaderDoubt {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for HeaderDoubt {}

/// Where the table starts.
#[derive(Clone, Copy)]
pub struct Top {
    /// The first row below the title.
    pub row: usize,
    pub is_header: bool,
}

/// Fails with a [`HeaderDoubt`] if the first row of a table could be a header or a person.
pub fn find(grid: &Grid, hints: &Hints) -> Result<Top> {
    if let Some(row) = evident(grid, hints) {
        return Ok(Top { row, is_header: true });
    }
    let Some(wide) = (0..grid.len().min(TITLE_ROWS + 1)).find(|&row| grid.filled(row) > 1) else {
        return Ok(Top { row: 0, is_header: hints.header == Some(true) });
    };
    // Above a table, rows of one cell are a title, unless they may be people with empty cells.
    let is_set_off = grid.after_blank(wide)
        && grid.written(0) == 1
        && below(grid, wide).all(|row| grid.written(row) > 1);
    let row = if is_set_off || hints.header == Some(true) { wide } else { 0 };
    if let Some(is_header) = hints.header {
        return Ok(Top { row, is_header });
    }
    ensure!(
        grid.filled(row) == 1 || !grid.row(row).all(is_address),
        HeaderDoubt(format!(
            "line {}: {} could be several people, or one with several addresses; write one person \
             on each line, or give --no-header if each line is one already",
            grid.line(row),
            shown(grid, row)
        ))
    );
    if grid.row(row).any(is_address) {
        return Ok(Top { row, is_header: false });
    }
    bail!(HeaderDoubt(format!(
        "line {}: it is not evident whether {} is a header; give --header (and --name, unless the \
         names come first) or --no-header, or --delimiter none if each line is one name",
        grid.line(wide),
        shown(grid, wide)
    )))
}

/// The row that is evidently the header: of those that read as one, the first of the widest.
pub fn evident(grid: &Grid, hints: &Hints) -> Option<usize> {
    if hints.header == Some(false) {
        return None;
    }
    let rows = 0..grid.len().min(TITLE_ROWS + 1);
    let has = |row, word| grid.row(row).any(|cell| same_heading(cell, word));
    if let Some(row) = rows.clone().find(|&row| has(row, "from") && has(row, "to")) {
        return Some(row);
    }
    let is_list = rows.clone().all(|row| grid.filled(row) == 1);
    let is_candidate = |&row: &usize| {
        let is_placed = if is_list {
            (1..row).all(|above| is_label(grid.first_text(above)))
        } else {
            grid.filled(row) > 1 && is_below_title(grid, row)
        };
        is_placed && reads_as_header(grid, row, hints)
    };
    let widest = rows.clone().filter(is_candidate).min_by_key(|&row| Reverse(grid.filled(row)));
    // This word is no value, so it makes a header even below rows that are no title.
    widest.or_else(|| rows.clone().find(|&row| has(row, "name")))
}

fn reads_as_header(grid: &Grid, row: usize, hints: &Hints) -> bool {
    let values = |at| below(grid, row).map(move |r| grid.cell(r, at)).filter(|c| !c.is_empty());
    let cells = || grid.row(row).enumerate().filter(|(_, cell)| !cell.is_empty());
    // In a column of roles, "student" is a value. Then others like it stand below.
    let usual = cells().filter(|&(at, cell)| is_usual(cell) && !values(at).any(is_usual));
    let usual = Vec::from_iter(usual.map(|(at, _)| at).take(2));
    // A column that only numbers the rows does not count as the first.
    let is_numbering = |at| values(at).zip(1..).all(|(value, number)| value.parse() == Ok(number));
    let mut columns = cells().map(|(at, _)| at).peekable();
    let numbering = columns.next_if(|&at| is_numbering(at));
    let starts = [numbering, columns.next()];
    let heads_its_column = |(at, cell): (usize, &str)| {
        let heading = key(cell);
        let is_numbered = |value: &str| {
            key(value).strip_prefix(&heading).is_some_and(|n| n.trim().parse::<u32>().is_ok())
        };
        let is_mail = heading.contains("mail") && values(at).any(is_address);
        let is_stem = values(at).count() > 1 && values(at).all(is_numbered);
        is_mail || is_stem && heading.ends_with(char::is_alphabetic)
    };
    if grid.row(row).any(is_address) {
        return false;
    }
    is_sought(grid, row, hints)
        || usual.len() > 1
        || starts.iter().flatten().any(|at| usual.contains(at))
        || grid.is_underlined(row)
        || cells().any(heads_its_column)
}

/// Whether the row has a word for "name", or a column that an option names and that is no value.
pub fn is_sought(grid: &Grid, row: usize, hints: &Hints) -> bool {
    let first = grid.row(row).take_while(|cell| cell.is_empty()).count();
    let is_column = |option: &String| {
        let wanted = key(option);
        let Some(at) = grid.row(row).position(|cell| same_heading(cell, &wanted)) else {
            return false;
        };
        // The first column has the names, unless an option says otherwise.
        let is_person = at == first
            && !hints.names.contains(option)
            && (hints.names.is_empty() || grid.filled(row) == 1);
        let recurs =
            |other| [at, first].iter().any(|&c| same_heading(grid.cell(other, c), &wanted));
        wanted.parse::<usize>().is_err() && !is_person && !below(grid, row).any(recurs)
    };
    grid.row(row).any(is_name) || hints.columns.iter().any(is_column)
}

/// Whether the rows above `row` are narrower, are labels, or are set off by a blank row.
fn is_below_title(grid: &Grid, row: usize) -> bool {
    touching(grid, row)
        .all(|above| grid.filled(above) < grid.filled(row) || is_label(grid.first_text(above)))
}

/// The rows above `row`, back to the nearest blank row.
fn touching(grid: &Grid, row: usize) -> Range<usize> {
    (1..=row).rev().find(|&row| grid.after_blank(row)).unwrap_or(0)..row
}

/// The examined rows below `row`.
fn below(grid: &Grid, row: usize) -> Range<usize> {
    row + 1..grid.len().min(SAMPLE)
}

impl Top {
    /// What was inferred, for the summary.
    pub fn notes(self, grid: &Grid, hints: &Hints) -> Vec<String> {
        let (line, title) = (grid.line(self.row), quoted(grid.first_text(0)));
        let mut notes = Vec::new();
        match self.row {
            0 => {}
            1 => notes.push(format!("skipped the title {title} on line {}", grid.line(0))),
            rows => notes.push(format!(
                "skipped {rows} rows of title, from {title} to line {}",
                grid.line(rows - 1)
            )),
        }
        if hints.header.is_none() && self.is_header {
            notes.push(format!("line {line} is the header"));
        } else if hints.header.is_none() {
            let start = quoted(grid.first_text(self.row));
            notes.push(format!("no header, so {start} on line {line} takes part (see --header)"));
        }
        notes
    }

    /// The rows of the title that could be people, or the first name if it could be a title.
    pub fn doubts(self, grid: &Grid, hints: &Hints) -> Vec<String> {
        if self.is_header {
            let doubt = |row| {
                format!(
                    "line {}, {}, stands above the header, but is like the rows below it. Move it \
                     below the header if it takes part, or remove it if not.",
                    grid.line(row),
                    shown(grid, row)
                )
            };
            let strays = (0..self.row).filter(|&row| self.is_stray(grid, row));
            let mut doubts = Vec::from_iter(strays.map(doubt));
            if hints.header.is_none() && self.could_be_person(grid, hints) {
                doubts.push(format!(
                    "line {}, {}, could be the header or a person. Give --header or --no-header \
                     (for the table of --to, --to-header yes or no).",
                    grid.line(self.row),
                    shown(grid, self.row)
                ));
            }
            return doubts;
        }
        if hints.header.is_some() || !starts_with_title(grid) {
            return Vec::new();
        }
        vec![format!(
            "line {}, {}, could be a title or a name. Give --header to skip it, or --no-header to \
             include it (for the table of --to, --to-header yes or no).",
            grid.line(0),
            shown(grid, 0)
        )]
    }

    /// Whether only an option makes this row the header, and it is written like those below.
    fn could_be_person(self, grid: &Grid, hints: &Hints) -> bool {
        let is_known = |cell: &str| {
            is_usual(cell)
                || is_among(CONFIRMING, cell)
                || hints.known_headings.iter().any(|own| same_heading(cell, &key(own)))
        };
        is_sought(grid, self.row, hints)
            && !reads_as_header(grid, self.row, &Hints::default())
            && !grid.row(self.row).any(is_known)
            && self.is_written_alike(grid, self.row)
    }

    /// Whether each cell of `row` has the style of some value below the header, if there is any.
    fn is_written_alike(self, grid: &Grid, row: usize) -> bool {
        let style = |cell: &str| {
            let is_phrase =
                cell.split(' ').skip(1).any(|word| word.starts_with(char::is_lowercase));
            (cell.starts_with(char::is_uppercase), cell.starts_with(char::is_numeric), is_phrase)
        };
        grid.row(row).enumerate().filter(|(_, cell)| !cell.is_empty()).all(|(at, cell)| {
            let values = below(grid, self.row).map(|other| grid.cell(other, at));
            let mut values = values.filter(|value| !value.is_empty()).peekable();
            values.peek().is_none() || values.any(|value| style(value) == style(cell))
        })
    }

    /// Whether a row above the header could be a person.
    fn is_stray(self, grid: &Grid, row: usize) -> bool {
        let start = grid.first_text(row);
        // Details of an export, such as "Section,A", start with a heading.
        if is_label(start) || is_usual(start) {
            return false;
        }
        let is_full = grid.filled(row) >= grid.filled(self.row);
        let touches = touching(grid, self.row).contains(&row);
        if grid.filled(row) == 1 {
            // In a list, a first line is a title only above a heading that can be nothing else.
            let heading = grid.first_text(self.row);
            let is_stem = |other| key(grid.first_text(other)).starts_with(&key(heading));
            let is_certain = is_name(heading) || below(grid, self.row).all(is_stem);
            return is_full && touches && (row > 0 || !is_certain);
        }
        let shares = grid.row(row).enumerate().any(|(at, cell)| {
            let is_alike = |other: &str| other == cell || is_address(cell) && is_address(other);
            !cell.is_empty() && below(grid, self.row).any(|other| is_alike(grid.cell(other, at)))
        });
        is_full && touches && self.is_written_alike(grid, row) || shares && (is_full || touches)
    }
}

/// Whether the first line of a list is the only one that is a label, holds a year, has a heading
/// among columns that are lined up with spaces, or has a blank row below it.
fn starts_with_title(grid: &Grid) -> bool {
    let only_first = |test: &dyn Fn(usize) -> bool| test(0) && !below(grid, 0).any(test);
    let is_year = |word: &str| word.parse().is_ok_and(|year: u32| (1900..2100).contains(&year));
    let has_heading = |text: &str| text.contains("  ") && text.split("  ").any(is_usual);
    grid.len() > 2
        && grid.filled(0) == 1
        && (only_first(&|row| is_label(grid.first_text(row)))
            || only_first(&|row| grid.first_text(row).split([' ', '/', '-']).any(is_year))
            || only_first(&|row| has_heading(grid.first_text(row)))
            || only_first(&|row| row + 1 < grid.len() && grid.after_blank(row + 1)))
}

fn shown(grid: &Grid, row: usize) -> String {
    quoted(&Vec::from_iter(grid.row(row).filter(|cell| !cell.is_empty())).join(", "))
}

/// Whether `text` reads like "Guests:", "Exported: today" or "# Guests".
fn is_label(text: &str) -> bool {
    text.ends_with(':') || text.contains(": ") || text.starts_with("# ")
}

/// A final "s" or colon is ignored.
fn is_among(words: &str, text: &str) -> bool {
    const LONGEST_BYTES: usize = 32;
    if text.len() > LONGEST_BYTES {
        return false;
    }
    let text = key(text.trim_end_matches(':'));
    words.split(',').any(|word| text == word || text.strip_suffix('s') == Some(word))
}

/// Such as "Name", "first_name" or "Your name". A line that was not split is none.
fn is_name(cell: &str) -> bool {
    let last_word = cell.rsplit([' ', '_']).next().unwrap_or(cell);
    is_among(NAME, cell) || is_among("name", last_word) && !cell.contains([',', ';', '\t', '|'])
}

/// Whether a cell is a common heading. Some of them are followed by "ID" or "address".
pub fn is_usual(cell: &str) -> bool {
    let is_compound = |(one, other)| is_among(USUAL, one) && is_among("id,address", other);
    is_name(cell) || is_among(USUAL, cell) || cell.split_once([' ', '_']).is_some_and(is_compound)
}

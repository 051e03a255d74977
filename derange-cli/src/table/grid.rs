//! From text to cells.
//!
//! The csv crate would take an unclosed quote as running to the end of the file, and a quote after
//! a space as part of the name. Both lose people silently, so the splitting is done here.

use std::{borrow::Cow, ops::Range};

use anyhow::{Context, Result, bail, ensure};

use super::{
    limits,
    lists::is_ruled,
    text::{is_padding, push_clean},
};

/// What separates the cells of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Delimiter {
    #[value(alias = ",")]
    Comma,
    #[value(alias = ";")]
    Semicolon,
    #[value(aliases = ["\t", "\\t"])]
    Tab,
    #[value(alias = "|")]
    Pipe,
    /// Each line is one name
    None,
}

impl Delimiter {
    /// The byte that ends a cell. A line feed does so in any case.
    pub(super) fn byte(self) -> u8 {
        match self {
            Self::Comma => b',',
            Self::Semicolon => b';',
            Self::Tab => b'\t',
            Self::Pipe => b'|',
            Self::None => b'\n',
        }
    }
}

/// Text that remains to be split, and the number of its first line.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub text: &'a str,
    pub line: usize,
}

/// The limits keep every offset and count within 32 bits.
#[derive(Debug)]
struct Record {
    line: u32,
    first_cell: u32,
    /// Cells up to the last that is not empty. Only these are stored.
    width: u16,
    /// Cells as written, the empty ones at the end included.
    written: u16,
    after_blank: bool,
    after_rule: bool,
}

/// The rows that are not blank or ruled lines, with all their cells in one string.
#[derive(Debug, Default)]
pub struct Grid {
    text: String,
    /// Where each cell ends in `text`, and the next starts.
    ends: Vec<u32>,
    records: Vec<Record>,
    /// The first ruled line.
    pub ruled_line: Option<usize>,
    /// Whether it is drawn with bars, so that the bar at its edge starts no column.
    pub is_drawn: bool,
    /// Whether the latest row was blank, and whether a ruled line follows the latest record.
    after_blank: bool,
    after_rule: bool,
}

impl<'a> Cursor<'a> {
    /// Takes one cell, and tells whether the row goes on.
    fn cell(&mut self, delimiter: u8) -> Result<(Cow<'a, str>, bool)> {
        let is_end = |byte: u8| byte == delimiter || byte == b'\n';
        let text =
            self.text.trim_start_matches(|c| is_padding(c) && !(c.is_ascii() && is_end(c as u8)));
        let end_after =
            |at: usize| text.bytes().skip(at).position(is_end).map_or(text.len(), |n| at + n);
        let line = self.line;
        let (cell, end) = if text.starts_with('"') {
            let unclosed = || format!("line {line}: a quote opens here and is not closed");
            let Some(close) = closing_quote(text) else { bail!(unclosed()) };
            let (inside, end) = (&text[1..close], end_after(close));
            let breaks = inside.bytes().filter(|&byte| byte == b'\n').count();
            self.line += breaks;
            if text[close + 1..end].chars().all(is_padding) {
                let cell = if inside.contains('"') {
                    inside.replace("\"\"", "\"").into()
                } else {
                    inside.into()
                };
                (cell, end)
            } else {
                // The quotes belong to the name, as in "Bud" Alder.
                ensure!(breaks == 0, unclosed());
                (Cow::from(&text[..end]), end)
            }
        } else {
            let end = end_after(0);
            (text[..end].into(), end)
        };
        limits::check_cell(cell.len()).with_context(|| format!("line {line}"))?;
        self.text = text.get(end + 1..).unwrap_or_default();
        Ok((cell, text.as_bytes().get(end).is_some_and(|&byte| byte != b'\n')))
    }
}

/// Where the quote that opens `text` closes. A doubled quote does not close it.
fn closing_quote(text: &str) -> Option<usize> {
    let mut quotes = memchr::memchr_iter(b'"', text.as_bytes()).skip(1).peekable();
    loop {
        let at = quotes.next()?;
        if quotes.next_if_eq(&(at + 1)).is_none() {
            return Some(at);
        }
    }
}

impl Grid {
    /// Adds the rows of a text, until there are `rows`. An error leaves the rows before it.
    pub fn fill(&mut self, mut rest: Cursor, delimiter: Delimiter, rows: usize) -> Result<()> {
        let mut cells = Vec::new();
        while !rest.text.is_empty() && self.len() < rows {
            let line = rest.line;
            limits::check_lines(line)?;
            cells.clear();
            let mut more = true;
            while more {
                let cell;
                (cell, more) = rest.cell(delimiter.byte())?;
                limits::check_columns(cells.len() + 1).with_context(|| format!("line {line}"))?;
                let is_blank = delimiter == Delimiter::None
                    && cell.chars().all(|c| is_padding(c) || c == ',' || c == ';');
                cells.push(if is_blank { "".into() } else { cell });
            }
            rest.line += 1;
            self.push_row(line, cells.iter().map(|cell| &**cell))?;
        }
        Ok(())
    }

    /// Adds a row of at most [`limits::COLUMNS`] cells, unless it is blank or a ruled line.
    pub fn push_row<'a>(
        &mut self,
        line: usize,
        cells: impl Iterator<Item = &'a str>,
    ) -> Result<()> {
        let (start, first_cell) = (self.text.len(), self.ends.len());
        let (mut width, mut written) = (0, 0);
        for cell in cells {
            written += 1;
            let before = self.text.len();
            push_clean(&mut self.text, cell);
            if self.text.len() > before {
                width = written;
            }
            self.ends.push(self.text.len() as u32);
        }
        self.ends.truncate(first_cell + usize::from(width));
        limits::check_cells(self.ends.len())?;
        // Cells such as "-" are placeholders, so a rule needs a longer stroke than that.
        if is_ruled(&self.text[start..]) && self.text.len() - start > usize::from(width) {
            self.text.truncate(start);
            self.ends.truncate(first_cell);
            self.after_rule = true;
            self.ruled_line.get_or_insert(line);
            return Ok(());
        }
        if width > 0 {
            self.records.push(Record {
                line: line as u32,
                first_cell: first_cell as u32,
                width,
                written,
                after_blank: self.after_blank,
                after_rule: self.after_rule,
            });
            self.after_rule = false;
        }
        self.after_blank = width == 0;
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.records.len()
    }

    /// The rows below `row`.
    pub fn below(&self, row: usize) -> Range<usize> {
        row + 1..self.len()
    }

    pub fn line(&self, row: usize) -> usize {
        self.records[row].line as usize
    }

    pub fn has_line(&self, line: usize) -> bool {
        self.records.binary_search_by_key(&line, |record| record.line as usize).is_ok()
    }

    /// The number of cells up to the last that is not empty.
    pub fn width(&self, row: usize) -> usize {
        self.records[row].width.into()
    }

    /// The number of cells, the empty ones at the end included.
    pub fn written(&self, row: usize) -> usize {
        self.records[row].written.into()
    }

    /// The number of cells that are not empty.
    pub fn filled(&self, row: usize) -> usize {
        self.row(row).filter(|cell| !cell.is_empty()).count()
    }

    pub fn after_blank(&self, row: usize) -> bool {
        self.records[row].after_blank
    }

    /// Whether the row has a ruled line below it, and the next has none.
    pub fn is_underlined(&self, row: usize) -> bool {
        let after_rule = |row: usize| self.records.get(row).is_some_and(|next| next.after_rule);
        after_rule(row + 1) && !after_rule(row + 2) && self.len() > row + 2
    }

    /// Makes each cell of the only row a row of its own. "and" or "&" may stand before the last, and a
    /// label such as "Names:" before the first.
    pub fn into_list(self) -> Self {
        let mut names: Vec<_> = self.row(0).filter(|cell| !cell.is_empty()).collect();
        if let [first, others @ ..] = &mut names[..]
            && !others.iter().any(|name| name.contains(':'))
        {
            *first = first.split_once(": ").map_or(*first, |(_, name)| name);
        }
        if let Some(last) = names.pop() {
            let last =
                ["and ", "& "].iter().find_map(|word| last.strip_prefix(word)).unwrap_or(last);
            // If other names have the word too, they are couples.
            let joins = [" and ", " & "].into_iter();
            let mut unused = joins.filter(|word| !names.iter().any(|name| name.contains(word)));
            let two = unused.find_map(|word| last.split_once(word));
            names.extend(two.map_or(vec![last], |(first, second)| vec![first, second]));
        }
        let mut list = Self { text: String::new(), ends: Vec::new(), records: Vec::new(), ..self };
        for (name, first_cell) in names.into_iter().zip(0..) {
            list.text.push_str(name.trim());
            list.ends.push(list.text.len() as u32);
            list.records.push(Record { first_cell, width: 1, written: 1, ..self.records[0] });
        }
        list
    }

    pub fn cell(&self, row: usize, column: usize) -> &str {
        if column >= self.width(row) {
            return "";
        }
        let at = self.records[row].first_cell as usize + column;
        let start = if at == 0 { 0 } else { self.ends[at - 1] };
        &self.text[start as usize..self.ends[at] as usize]
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = &str> {
        (0..self.width(row)).map(move |column| self.cell(row, column))
    }

    /// The first cell that is not empty. Every row has one.
    pub fn first_text(&self, row: usize) -> &str {
        self.row(row).find(|cell| !cell.is_empty()).unwrap_or_default()
    }
}

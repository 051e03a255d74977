//! Reads a roster, or any other table, however it was saved. docs/command.md gives the rules.
//!
//! `decode` turns bytes into text and `delimiter` splits that into a `grid` of cells, which a
//! `workbook` fills directly. Then `header` finds where the table starts.

mod content;
mod decode;
mod delimiter;
mod format;
mod grid;
mod header;
mod limits;
mod lists;
#[cfg(test)]
mod tests;
mod text;
mod workbook;

use std::{fs::File, io, path::Path};

use anyhow::{Context, Result, bail, ensure};

pub use content::{Content, amount};
pub use decode::decode;
pub use format::{Format, Hints};
pub use grid::Delimiter;
use grid::Grid;
pub use header::{HeaderDoubt, is_usual as is_heading};
pub use limits::is_workbook;
pub use lists::{after_bullet, after_number, is_placeholder, unmarked};
pub use text::{defuse, key, nearest, printable, quoted};
use text::{first_few, same_heading};
pub use workbook::Sheets;

/// The row that names the columns.
#[derive(Clone, Debug)]
pub struct Row {
    /// Its line in the file, counted from 1.
    pub line: usize,
    /// Its cells, up to the last that is not empty.
    pub cells: Vec<String>,
}

/// Something that a workbook itself marks about a row or a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mark {
    /// The row's line, as [`Table::line`] gives it.
    pub line: usize,
    pub kind: MarkKind,
}

/// Columns count as in [`Table::cell`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MarkKind {
    /// The row is hidden, or a filter hides it.
    Hidden,
    /// The row is one cell that is merged across the table.
    Banner,
    /// The cell of this column is struck through.
    Struck(usize),
    /// The cell of this column holds an error, such as `#REF!`.
    Error(usize),
    /// The cell of this column holds a formula whose value was never saved.
    Uncomputed(usize),
}

impl Mark {
    /// The mark with its column counted from `left`, unless that is outside the table.
    fn within(self, left: usize, width: usize) -> Option<Self> {
        let shifted = |column: usize| column.checked_sub(left).filter(|&column| column < width);
        let kind = match self.kind {
            MarkKind::Struck(column) => MarkKind::Struck(shifted(column)?),
            MarkKind::Error(column) => MarkKind::Error(shifted(column)?),
            MarkKind::Uncomputed(column) => MarkKind::Uncomputed(shifted(column)?),
            of_row => of_row,
        };
        Some(Self { kind, ..self })
    }
}

/// The rows of a file, without its title, header and blank rows. Indices count from 0.
#[derive(Debug)]
pub struct Table {
    /// The file's name, safe to print.
    pub source: String,
    /// The header, if there is one.
    pub header: Option<Row>,
    /// What was inferred, as phrases that are safe to print and do not name the file.
    pub notes: Vec<String>,
    /// What seems amiss, as sentences that name the cause and say what to do.
    pub doubts: Vec<String>,
    /// What a workbook marks in the rows below the header, in the order of their lines.
    pub marks: Vec<Mark>,
    grid: Grid,
    /// The rows of `grid` that hold the data, in ascending order.
    rows: Vec<u32>,
    /// The rows of `grid` that [`Table::retain`] left out.
    left_out: Vec<u32>,
    /// How many empty columns stand to the left of the table.
    left: usize,
    /// The number that options give to the first column.
    first_number: usize,
    width: usize,
}

/// Reads a file, or standard input if `path` is `None` or `-`. Every error names the file.
pub fn read(path: Option<&Path>, hints: &Hints) -> Result<Table> {
    let path = path.filter(|path| path.as_os_str() != "-");
    let source = path.map_or("standard input".into(), Path::to_string_lossy);
    let bytes = match path {
        Some(path) => load(path),
        None => limits::read(io::stdin().lock()),
    };
    parse(&bytes.with_context(|| printable(&source).into_owned())?, &source, hints)
}

/// The bytes of a file, for [`parse`]. Stops at the first limit. Errors do not name the file.
pub fn load(path: &Path) -> Result<Vec<u8>> {
    let bundle = path.is_dir() && path.extension().is_some_and(|end| end == "numbers");
    ensure!(!bundle, decode::WORKBOOK);
    limits::read(File::open(path)?)
}

/// Reads a table from memory, in linear time. `source` names it in messages.
pub fn parse(bytes: &[u8], source: &str, hints: &Hints) -> Result<Table> {
    let source = printable(source);
    Table::new(bytes, &source, hints).with_context(|| source.into_owned())
}

/// A row that has only formulas with no saved values looks blank, but may be a person.
fn uncomputed_row(grid: &Grid, marks: &[Mark]) -> Option<String> {
    let mut formulas = marks.iter().filter(|mark| matches!(mark.kind, MarkKind::Uncomputed(_)));
    let line = formulas.find(|mark| !grid.has_line(mark.line))?.line;
    Some(format!(
        "line {line} has only formulas with no saved values. Recalculate the workbook in a \
         spreadsheet, and save it."
    ))
}

fn refuse_repeated_header(grid: &Grid, header: usize) -> Result<()> {
    // Results may name people called "from" and "to".
    if grid.row(header).take(2).eq(["from", "to"]) {
        return Ok(());
    }
    match grid.below(header).find(|&row| grid.row(row).eq(grid.row(header))) {
        Some(row) => bail!(
            "line {}: this row repeats the header on line {}; remove it",
            grid.line(row),
            grid.line(header)
        ),
        None => Ok(()),
    }
}

impl Table {
    fn new(bytes: &[u8], source: &str, hints: &Hints) -> Result<Self> {
        limits::check_bytes(bytes.len())?;
        let mut notes = Vec::new();
        let (grid, top, marks) = if is_workbook(bytes) {
            let (grid, marks) = workbook::read(bytes, hints.sheets, &mut notes)?;
            ensure!(grid.len() > 0, "the sheet is empty");
            let top = header::find(&grid, hints)?;
            (grid, top, marks)
        } else {
            let (grid, top) = delimiter::split(&decode(bytes, hints.encoding)?, hints, &mut notes)?;
            (grid, top, Vec::new())
        };
        notes.extend(top.notes(&grid, hints));
        notes.extend(grid.ruled_line.map(|line| format!("skipped the ruled line on line {line}")));

        let rows = top.row..grid.len();
        let indent = |row| grid.row(row).take_while(|cell| cell.is_empty()).count();
        let left = rows.clone().map(indent).min().unwrap_or(0);
        let width = rows.map(|row| grid.width(row)).max().unwrap_or(0) - left;
        let header = top.is_header.then(|| Row {
            line: grid.line(top.row),
            cells: grid.row(top.row).skip(left).map(String::from).collect(),
        });
        if top.is_header {
            refuse_repeated_header(&grid, top.row)?;
        }
        let first = top.row + usize::from(top.is_header);
        let first_line = grid.line(top.row) + usize::from(top.is_header);
        let mut doubts = top.doubts(&grid, hints);
        doubts.extend(uncomputed_row(&grid, &marks));
        let marks = marks.into_iter().filter(|mark| mark.line >= first_line);
        Ok(Self {
            source: source.into(),
            header,
            notes,
            doubts,
            marks: marks.filter_map(|mark| mark.within(left, width)).collect(),
            rows: (first as u32..grid.len() as u32).collect(),
            first_number: if grid.is_drawn { 1 } else { left + 1 },
            left_out: Vec::new(),
            grid,
            left,
            width,
        })
    }

    /// The number of rows below the header.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether the file holds only a header.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of columns, not counting empty ones at either side. It is at least 1.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The line of the file, counted from 1, on which `row` starts.
    pub fn line(&self, row: usize) -> usize {
        self.grid.line(self.rows[row] as usize)
    }

    /// A cell, trimmed and in NFC. It is empty if the row is too short.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        self.grid.cell(self.rows[row] as usize, self.left + column)
    }

    pub fn is_after_blank(&self, row: usize) -> bool {
        self.grid.after_blank(self.rows[row] as usize)
    }

    /// Keeps only the rows for which `wanted` is true. It has an entry for each row.
    pub fn retain(&mut self, wanted: &[bool]) {
        let mut wanted = wanted.iter();
        self.left_out.extend(self.rows.extract_if(.., |_| wanted.next() != Some(&true)));
    }

    /// The cells of a column in the rows that were left out.
    pub fn left_out(&self, column: usize) -> impl Iterator<Item = &str> {
        self.left_out.iter().map(move |&row| self.grid.cell(row as usize, self.left + column))
    }

    /// What an option would say to choose a column, in a shell.
    pub fn argument(&self, column: usize) -> String {
        match self.heading(column) {
            Some(name) if name.chars().all(|c| c.is_alphanumeric() || c == '_') => name.into(),
            Some(name) => format!("\"{name}\""),
            None => (self.first_number + column).to_string(),
        }
    }

    fn heading(&self, column: usize) -> Option<&str> {
        self.header.as_ref()?.cells.get(column).map(String::as_str).filter(|name| !name.is_empty())
    }

    /// As [`Self::column`], with the option in the message.
    pub fn column_for(&self, option: &str, name: &str) -> Result<usize> {
        let wanted = key(name);
        let holds =
            |row| (0..self.width).any(|column| same_heading(self.cell(row, column), &wanted));
        let error = match self.column(name) {
            Err(error) if self.find_column(name).is_ok() => error,
            found => return found,
        };
        let Some(row) = (0..self.len()).find(|&row| holds(row)) else { return Err(error) };
        let advice = match self.header {
            None if row == 0 => "give --header if that line names the columns",
            None => "add a header and a column for the rule, or remove a line to leave someone out",
            Some(_) => "give the heading of a column",
        };
        bail!(
            "{}: {option} takes a column, and there is no column called {}, which is a value on \
             line {}; {advice}",
            self.source,
            quoted(name),
            self.line(row)
        )
    }

    /// A column's heading as the file spells it, or "column 3" if it has none.
    pub fn column_name(&self, column: usize) -> String {
        self.heading(column).map_or(format!("column {}", self.first_number + column), String::from)
    }

    /// The column with this heading, if there is one. Fails if there are two.
    pub fn find_column(&self, name: &str) -> Result<Option<usize>> {
        let Some(header) = &self.header else { return Ok(None) };
        let wanted = key(name);
        let mut found =
            (0..header.cells.len()).filter(|&at| same_heading(&header.cells[at], &wanted));
        let first = found.next();
        // Cells that are merged all the way down give one column twice.
        let is_copy = |at| {
            (0..self.len())
                .all(|row| Some(self.cell(row, at)) == first.map(|first| self.cell(row, first)))
        };
        match (first, found.find(|&at| !is_copy(at))) {
            (Some(one), Some(other)) => bail!(
                "{}: line {}: columns {} and {} are both called {}; rename one",
                self.source,
                header.line,
                self.first_number + one,
                self.first_number + other,
                quoted(name)
            ),
            (found, _) => Ok(found),
        }
    }

    /// The column with this heading, or else with this number, counted from 1.
    pub fn column(&self, name: &str) -> Result<usize> {
        let number =
            name.trim().parse::<usize>().ok().and_then(|n| n.checked_sub(self.first_number));
        if let Some(column) = self.find_column(name)?.or(number.filter(|&n| n < self.width)) {
            return Ok(column);
        }
        let (source, wanted) = (&self.source, quoted(name));
        let Some(header) = &self.header else {
            bail!(HeaderDoubt(format!(
                "{source}: line {}: there is no column {wanted}, because the file has no header; \
                 give a number from {} to {}, or --header if this line names the columns",
                self.line(0),
                self.first_number,
                self.first_number + self.width - 1
            )));
        };
        let names = header.cells.iter().map(String::as_str).filter(|name| !name.is_empty());
        let closest = quoted(nearest(name, names.clone()).unwrap_or_default());
        bail!(
            "{source}: line {}: there is no column {wanted}; the nearest is {closest} \
             (the columns are {})",
            header.line,
            first_few(names.map(quoted))
        )
    }
}

//! Results as CSV.

use super::fields::{Field, rows};
use super::reader::{BID, BidCell, Reader};
use crate::assign::matches::Match;
use crate::table::{self, Hints, MarkKind, Table, defuse, printable};
use anyhow::{Context, Result, bail};
use std::collections::HashSet;
use std::io::{self, Write};

/// Without this mark, Excel reads a file in the computer's old code page.
pub const BYTE_ORDER_MARK: &str = "\u{feff}";

pub fn write(
    out: &mut dyn Write,
    fields: &[Field],
    matches: impl Iterator<Item = Match>,
    terminal: bool,
) -> io::Result<()> {
    for row in rows(fields, matches) {
        for (i, cell) in row.enumerate() {
            let cell = if terminal { printable(cell) } else { cell.into() };
            let (comma, cell) = (if i > 0 { "," } else { "" }, defuse(&cell));
            // Semicolons and tabs are quoted too, for readers that guess the delimiter.
            if cell.contains([',', ';', '\t', '"', '\r', '\n']) {
                write!(out, "{comma}\"{}\"", cell.replace('"', "\"\""))?;
            } else {
                write!(out, "{comma}{cell}")?;
            }
        }
        writeln!(out)?;
    }
    Ok(())
}

pub fn read(reader: &mut Reader, bytes: &[u8], sheets: Option<&table::Sheets>) -> Result<()> {
    let headings = Vec::from_iter(reader.headings.iter().flatten().map(|&text| text.into()));
    let hints = Hints { header: Some(true), columns: &headings, sheets, ..Hints::default() };
    let mut table = table::parse(bytes, &reader.file.source, &hints)?;
    let columns = find_columns(reader, &table)?;
    let bids = reader.bid_column(table.find_column(BID)?).with_context(|| table.source.clone())?;
    reader.file.notes.append(&mut table.notes);
    let doubts = table.doubts.iter().map(|doubt| format!("{}: {doubt}", table.source));
    reader.file.doubts.extend(doubts);

    let mut without_value = HashSet::new();
    for mark in &table.marks {
        let (MarkKind::Error(column) | MarkKind::Uncomputed(column)) = mark.kind else { continue };
        let is_needed = columns.contains(&column) || bids == Some(column);
        if is_needed && without_value.insert(mark.line) {
            reader.file.doubts.push(format!(
                "{}, column \"{}\": the cell has an error or a formula with no saved value. Type \
                 its value there, or remove the row.",
                reader.place(mark.line),
                table.column_name(column)
            ));
        }
    }
    for row in (0..table.len()).filter(|&row| !without_value.contains(&table.line(row))) {
        let names = columns.map(|column| table.cell(row, column));
        let bid = bids.map(|column| BidCell {
            place: format!("line {}", table.line(row)),
            text: table.cell(row, column).into(),
        });
        reader
            .add(names, reader.find(names), bid)
            .with_context(|| reader.place(table.line(row)))?;
    }
    Ok(())
}

fn find_columns(reader: &Reader, table: &Table) -> Result<[usize; 2]> {
    for [from, to] in reader.headings {
        if let (Some(from), Some(to)) = (table.find_column(from)?, table.find_column(to)?) {
            return Ok([from, to]);
        }
    }
    let found = table.header.iter().flat_map(|header| &header.cells).map(String::as_str);
    bail!("{}: {}", table.source, reader.lacks_headings(found))
}

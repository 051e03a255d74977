//! Results as CSV.

use super::fields::{Field, rows};
use super::reader::Reader;
use crate::assign::matches::Match;
use crate::table::{self, Hints, defuse, printable};
use anyhow::{Context, Result};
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
    let columns = ["from", "to"].map(String::from);
    let hints = Hints { header: Some(true), columns: &columns, sheets, ..Hints::default() };
    let mut table = table::parse(bytes, &reader.file.source, &hints)?;
    let column = |name| {
        table.column(name).context("an earlier result needs the columns \"from\" and \"to\"")
    };
    let columns = [column("from")?, column("to")?];
    for row in 0..table.len() {
        let names = columns.map(|column| table.cell(row, column));
        reader.add(names, reader.find(names)).with_context(|| reader.place(table.line(row)))?;
    }
    reader.file.notes.append(&mut table.notes);
    reader.file.warnings.append(&mut table.doubts);
    Ok(())
}

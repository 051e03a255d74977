//! Writing a result, and reading an earlier one back.
//!
//! Each format has one file, which does both: `csv`, `json` and `aligned`. They write the `fields`,
//! and give what they read to a `reader`. `split` writes a file for each person, named by
//! `file_names`.

mod aligned;
mod csv;
mod fields;
mod file_names;
mod json;
mod reader;
mod split;

pub use reader::File;

use super::columns::Columns;
use super::matches::{Counts, Draw, Match};
use super::options::{Form, Options};
use super::roster::Sides;
use crate::{output, table};
use anyhow::{Context, Result};
use fields::Field;
use reader::Reader;
use serde_json::de::{IoRead, StrRead};
use std::fs;
use std::io::{self, BufRead, BufReader, IsTerminal, Seek, Write};
use std::path::Path;

pub fn write(options: &Options, sides: &Sides, columns: &Columns, draw: &Draw) -> Result<()> {
    let fields = fields::of(sides, columns);
    let path = options.output.as_deref();
    let terminal = options.split.is_none()
        && path.map_or_else(|| io::stdout().is_terminal(), output::is_terminal);
    let usual = if terminal { Form::Table } else { Form::Csv };
    let form = options.format.or(options.output_form()).unwrap_or(usual);
    let write_all = |out: &mut dyn Write| write_as(form, terminal, out, &fields, draw.matches());
    let Some(folder) = &options.split else { return output::write_to(path, write_all) };

    // The name of the record says nothing about what people are sent.
    let sent = options.format.unwrap_or(Form::Csv);
    let mut files = split::write(folder, path, sent, &sides.people, &fields, draw)?;
    // The record comes last, because the file that it replaces cannot be brought back.
    if let Some(path) = path {
        if path.metadata().is_ok_and(|file| !file.is_file()) {
            files.allow_signals();
        }
        output::write_secret(path, write_all)?;
    }
    files.keep();
    Ok(())
}

fn write_as(
    form: Form,
    terminal: bool,
    out: &mut dyn Write,
    fields: &[Field],
    matches: impl Iterator<Item = Match> + Clone,
) -> io::Result<()> {
    if form == Form::Excel {
        out.write_all(csv::BYTE_ORDER_MARK.as_bytes())?;
    }
    match form {
        Form::Csv | Form::Excel => csv::write(out, fields, matches, terminal),
        Form::Json => json::write(out, fields, matches),
        Form::Table => aligned::write(out, fields, matches),
    }
}

/// Reads a result in any of the formats that the command writes.
pub fn read(path: &Path, format: &table::Format, sides: &Sides) -> Result<(File, Counts)> {
    let source = path.display().to_string();
    if let Some(reader) = stream_json(path, sides) {
        return Ok((File { source, ..reader.file }, reader.matches));
    }
    // The file is read only once, because it may be a pipe.
    let bytes = table::load(path).with_context(|| source.clone())?;
    let mut file = File { source: source.clone(), ..File::default() };
    if table::is_workbook(&bytes) {
        let mut reader = Reader::new(sides, file);
        csv::read(&mut reader, &bytes, Some(&format.sheets))?;
        return Ok((reader.file, reader.matches));
    }
    let text = table::decode(&bytes, format.encoding).with_context(|| source.clone())?;
    let mut reader = Reader::new(sides, file);
    if json::recognises(&text) {
        json::read(&mut reader, StrRead::new(&text)).with_context(|| source)?;
    } else if aligned::recognises(&text) {
        aligned::read(&mut reader, &text)?;
    } else {
        csv::read(&mut reader, text.as_bytes(), None)?;
    }
    Ok((reader.file, reader.matches))
}

/// Reads a regular file of JSON in UTF-8 without holding its text. Anything else is left to be
/// loaded whole, which finds its encoding or names its fault.
fn stream_json<'a>(path: &Path, sides: &'a Sides) -> Option<Reader<'a>> {
    let mut input = open_json(path)?;
    let mut reader = Reader::new(sides, File::default());
    let outcome = json::read(&mut reader, IoRead::new(&mut input));
    // On some systems, /dev/stdin keeps its place when it is opened again.
    _ = input.rewind();
    outcome.is_ok().then_some(reader)
}

/// A regular file that starts as a result in JSON does, opened after any byte-order mark.
fn open_json(path: &Path) -> Option<BufReader<fs::File>> {
    path.metadata().ok().filter(|file| file.is_file() && file.len() <= table::MAX_BYTES as u64)?;
    let mut input = BufReader::new(fs::File::open(path).ok()?);
    if input.fill_buf().ok()?.starts_with(csv::BYTE_ORDER_MARK.as_bytes()) {
        input.consume(csv::BYTE_ORDER_MARK.len());
    }
    if json::recognises(&String::from_utf8_lossy(input.buffer())) {
        return Some(input);
    }
    _ = input.rewind();
    None
}

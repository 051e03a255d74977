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

pub use reader::{BidCell, File, Purpose};

use super::columns::Columns;
use super::matches::{Counts, Draw, Match};
use super::options::{Form, Options};
use super::roster::Sides;
use crate::{output, table};
use anyhow::{Context, Result};
use fields::Field;
use reader::{HEADINGS, Reader};
use std::io::{self, IsTerminal, Write};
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

/// Reads a result in any of the formats that the command writes, or a table with the headings of
/// `--match-columns`.
pub fn read(
    path: &Path,
    options: &Options,
    purpose: Purpose,
    sides: &Sides,
) -> Result<(File, Counts)> {
    // The command's own results may stand beside those of another program.
    let given = options.match_columns.as_deref().map(two_headings).transpose()?;
    let headings = Vec::from_iter(given.into_iter().chain([HEADINGS]));
    let format = &options.reading;
    let source = path.display().to_string();
    let bytes = table::load(path).with_context(|| source.clone())?;
    let mut reader = Reader::new(sides, source.clone(), &headings, purpose);
    if table::is_workbook(&bytes) {
        csv::read(&mut reader, &bytes, Some(&format.sheets))?;
        return Ok(reader.finish());
    }
    // The command writes UTF-8 whatever the roster's encoding is. UTF-16 can pass for it, with NULs.
    let is_utf8 = str::from_utf8(&bytes).is_ok() && !bytes.iter().take(2).any(|&byte| byte == 0);
    let encoding = if is_utf8 { None } else { format.encoding };
    let text = table::decode(&bytes, encoding).with_context(|| source.clone())?;
    if json::recognises(&text) {
        json::read(&mut reader, &text).context(source)?;
    } else if aligned::recognises(&text) {
        aligned::read(&mut reader, &text)?;
    } else {
        csv::read(&mut reader, text.as_bytes(), None)?;
    }
    Ok(reader.finish())
}

/// The value of `--match-columns`.
fn two_headings(value: &str) -> Result<[&str; 2]> {
    let headings = value.split_once(',').map(|(from, to)| [from.trim(), to.trim()]);
    headings
        .filter(|[from, to]| {
            !from.is_empty() && !to.is_empty() && table::key(from) != table::key(to)
        })
        .context("--match-columns takes two different headings, as in Giver,Receiver")
}

//! `--split`: a file for each person, with only the matches that start from them.
//!
//! All files are padded to one size, which does not depend on the draw. So a listing of the folder
//! gives nothing away.

use super::fields::Field;
use super::file_names::{folded, stems};
use super::write_as;
use crate::assign::matches::Draw;
use crate::assign::options::Form;
use crate::assign::roster::Roster;
use crate::output::{self, NewFiles};
use crate::table::printable;
use anyhow::{Context, Result, bail, ensure};
use std::io;
use std::iter::once;
use std::path::Path;

/// Writes every file, in the roster's order. They are removed again unless the caller keeps them.
/// `record` is the file of `-o`, which must not be one of them.
pub fn write(
    folder: &Path,
    record: Option<&Path>,
    form: Form,
    people: &Roster,
    fields: &[Field],
    draw: &Draw,
) -> Result<NewFiles> {
    let file_name = |stem| format!("{stem}.{}", form.ending());
    let names: Vec<_> = stems(people.names()).into_iter().map(file_name).collect();
    let size = common_size(form, fields, draw.each)?;
    let failure = |path: &Path| format!("cannot write {}", shown(path));

    let mut files = NewFiles::in_folder(folder).with_context(|| failure(folder))?;
    check(folder, record, &names)?;
    let mut matches = draw.matches();
    for name in &names {
        let own: Vec<_> = matches.by_ref().take(draw.each).collect();
        let mut text = Vec::with_capacity(size);
        write_as(form, false, &mut text, fields, own.into_iter())?;
        pad(&mut text, form, size);
        files.add(name, |out| out.write_all(&text)).with_context(|| failure(&folder.join(name)))?;
    }
    files.sync().with_context(|| failure(folder))?;
    Ok(files)
}

/// A size that no file with `each` matches exceeds, whatever is drawn. The size of the largest file
/// would not do: it tells whether the longest names were matched.
fn common_size(form: Form, fields: &[Field], each: usize) -> io::Result<usize> {
    // One match takes no more than its fields do in a file each, with their longest cells.
    let mut one_match = 0;
    let mut text = Vec::new();
    for field in fields {
        let mut longest = 0;
        for row in 0..field.roster.len() as u32 {
            text.clear();
            write_as(form, false, &mut text, std::slice::from_ref(field), once((row, row)))?;
            longest = longest.max(text.len());
        }
        one_match += longest;
    }
    Ok(match form {
        Form::Csv | Form::Excel | Form::Json => each * one_match,
        // Alignment adds at most the widest cell to each cell, in the header too.
        Form::Table => (each + 1) * 2 * one_match,
    })
}

/// Fills a file up to `size` with what its readers skip.
fn pad(text: &mut Vec<u8>, form: Form, size: usize) {
    assert!(text.len() <= size, "the common size is an upper bound");
    let filler = match form {
        // A space would be a cell.
        Form::Csv | Form::Excel => b'\n',
        Form::Json | Form::Table => b' ',
    };
    text.resize(size, filler);
    text[size - 1] = b'\n';
}

fn check(folder: &Path, record: Option<&Path>, names: &[String]) -> Result<()> {
    let mut paths = names.iter().map(|name| folder.join(name));
    if let Some(path) = paths.find(|path| path.symlink_metadata().is_ok()) {
        bail!(
            "{} already exists, and --split overwrites nothing: give it a new or empty folder",
            shown(&path)
        );
    }
    if let Some(record) = record
        && let Some(name) = output::name_within(folder, record)
    {
        let name = folded(&name.to_string_lossy());
        ensure!(
            names.iter().all(|own| folded(own) != name),
            "-o {} would overwrite a person's file of --split: give the record another name",
            shown(record)
        );
    }
    Ok(())
}

fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy()).into_owned()
}

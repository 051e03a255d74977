//! Reads one sheet of a workbook into a grid, with its cells as they are shown.
//!
//! `package` checks the unpacked size. `excel` fills a `book` through calamine, and `survey` adds
//! what that does not report. Then `choice` picks a sheet, and `rows` lays it out.
//!
//! `ods` does without calamine, which gives neither the text that such a cell shows nor merged
//! cells nor hidden rows, and expands repeated cells before they can be counted.

mod book;
mod choice;
mod excel;
mod ods;
mod package;
mod rows;
mod survey;
mod xml;

use anyhow::{Context, Result, bail, ensure};

use super::{Mark, grid::Grid, text::quoted};
use book::Book;
pub use choice::Sheets;
use package::Package;

const DOCUMENT: &str =
    "this is a document or a presentation, not a workbook; save its table as CSV";

/// The sheet that `sheets` chooses. Line n is row n, and the marks count columns from A.
pub fn read(
    bytes: &[u8],
    sheets: Option<&Sheets>,
    notes: &mut Vec<String>,
) -> Result<(Grid, Vec<Mark>)> {
    let mut book = open(bytes)?;
    let chosen = choice::choose(&book.sheets, sheets.map(Sheets::take).unwrap_or_default())?;
    let sheet = book.sheets.swap_remove(chosen);
    let name = format!("the sheet {}", quoted(&sheet.name));
    notes.push(format!("read {name}"));
    rows::lay_out(sheet, &book.texts, notes).context(name)
}

fn open(bytes: &[u8]) -> Result<Book> {
    if !bytes.starts_with(b"PK") {
        let stream = Vec::from_iter("EncryptedPackage".encode_utf16().flat_map(u16::to_le_bytes));
        ensure!(memchr::memmem::find(bytes, &stream).is_none(), package::ENCRYPTED);
        return excel::read_xls(bytes);
    }
    let package = Package::open(bytes)?;
    if package.has("content.xml") || package.has("encrypted-package") {
        ods::read(&package)
    } else if package.has("index/document.iwa") || package.has("index.zip") {
        bail!("this is a Numbers workbook or another iWork file; export it as CSV or xlsx")
    } else if package.has("word/document.xml") || package.has("ppt/presentation.xml") {
        bail!(DOCUMENT)
    } else if package.has("xl/workbook.bin") {
        excel::read_xlsb(bytes)
    } else {
        excel::read_xlsx(bytes, survey::read(&package)?)
    }
}

//! Reads one sheet of a workbook into a grid, with its cells as they are shown.
//!
//! `package` checks the unpacked size. `xlsx`, `xlsb` and `xls` each survey what calamine does not
//! report, and `excel` fills a `book` from both. Then `choice` picks a sheet, and `rows` lays it out.
//!
//! `ods` does without calamine, which gives neither the text that such a cell shows nor merged
//! cells nor hidden rows, and expands repeated cells before they can be counted.

mod book;
mod choice;
mod excel;
mod links;
mod ods;
mod package;
mod records;
mod rows;
mod xls;
mod xlsb;
mod xlsx;
mod xml;

use std::panic::{self, UnwindSafe};

use anyhow::{Context, Result, bail};

use super::{Mark, grid::Grid, text::quoted};
use book::Book;
pub use choice::Sheets;
use package::{DOCUMENT, Package, damaged};

/// The sheet that `sheets` chooses. Line n is row n, and the marks count columns from A.
pub fn read(
    bytes: &[u8],
    sheets: Option<&Sheets>,
    notes: &mut Vec<String>,
) -> Result<(Grid, Vec<Mark>)> {
    let mut book = open(bytes)?;
    let chosen = choice::choose(&book.sheets, sheets.unwrap_or(&Sheets::default()))?;
    let sheet = book.sheets.swap_remove(chosen);
    let name = format!("the sheet {}", quoted(&sheet.name));
    notes.push(format!("read {name}"));
    rows::lay_out(sheet, &book.texts, notes).context(name)
}

fn open(bytes: &[u8]) -> Result<Book> {
    if !bytes.starts_with(b"PK") {
        return without_panic(|| xls::read(bytes));
    }
    let package = Package::open(bytes)?;
    if package.has("content.xml") || package.has("encrypted-package") {
        ods::read(&package)
    } else if package.has("index/document.iwa") || package.has("index.zip") {
        bail!("this is a Numbers workbook or another iWork file; export it as CSV or xlsx")
    } else if package.has("word/document.xml") || package.has("ppt/presentation.xml") {
        bail!(DOCUMENT)
    } else if package.has(xlsb::MAIN) {
        without_panic(|| xlsb::read(bytes, &package))
    } else {
        xlsx::read(bytes, &package)
    }
}

/// In the binary formats, calamine panics at some records that are too short.
fn without_panic(read: impl FnOnce() -> Result<Book> + UnwindSafe) -> Result<Book> {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let book = panic::catch_unwind(read);
    panic::set_hook(hook);
    book.unwrap_or_else(|_| Err(damaged(records::SHORT)))
}

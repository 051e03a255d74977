//! Reads xlsx, xlsb and xls through calamine, and shows each value as its format does.

use std::collections::HashMap;
use std::io::Cursor;

use anyhow::{Error, Result};
use calamine::{Data, DataRef, Dimensions, Reader, SheetType, SheetVisible, Xls, Xlsb, Xlsx};
use ssfmt::{DateSystem, FormatOptions, NumberFormat};

use super::book::{Book, Merge, Place, Sheet};
use super::package::damaged;
use super::survey::Survey;
use crate::table::{MarkKind, text::printable};

/// The built-in formats that follow the reader's locale, and what is shown for them here.
const LOCAL_DATE: (u32, &str) = (14, "yyyy-mm-dd");
const LOCAL_DATE_TIME: (u32, &str) = (22, "yyyy-mm-dd hh:mm");
/// Excel's own limit. It bounds the text that one number can become.
const FORMAT_CHARS: usize = 255;
/// The day after 31 December 9999, at which a spreadsheet's dates end.
const END_OF_DATES: f64 = 2_958_466.0;

/// `surveys` has what calamine does not report, for each worksheet by its name.
pub fn read_xlsx(bytes: &[u8], mut surveys: HashMap<String, Survey>) -> Result<Book> {
    let mut file = Xlsx::new(Cursor::new(bytes)).map_err(broken)?;
    let options = options(file.has_1904_epoch());
    let mut book = Book { sheets: sheets(&file), ..Book::default() };
    // Each shared string is stored once, and is known by where calamine keeps it.
    let mut shared = HashMap::new();
    for sheet in &mut book.sheets {
        let Some(survey) = surveys.remove(&sheet.name) else { continue };
        let mut cells = file.worksheet_cells_reader(&sheet.name).map_err(broken)?;
        let formats = Vec::from_iter(cells.styles().iter().map(number_format));
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(broken)? {
            let place = place(cell.get_position());
            if survey.uncomputed.contains(&place) {
                sheet.mark(place, MarkKind::Uncomputed)?;
                continue;
            }
            let text = match cell.get_value() {
                DataRef::SharedString(text) => match shared.get(&text.as_ptr()) {
                    Some(&stored) => stored,
                    None => *shared.entry(text.as_ptr()).or_insert(book.texts.add(text)?),
                },
                value => {
                    let format = formats.get(style).and_then(Option::as_ref);
                    book.texts.add(&shown(&value.clone().into(), format, &options))?
                }
            };
            sheet.fill(place, place, text)?;
            if matches!(cell.get_value(), DataRef::Error(_)) {
                sheet.mark(place, MarkKind::Error)?;
            }
            let font = cells.styles().get(style).and_then(|style| style.font.as_ref());
            if !text.is_empty() && font.is_some_and(|font| font.strikethrough) {
                sheet.mark(place, MarkKind::Struck)?;
            }
        }
        drop(cells);
        sheet.merges = merges(file.merge_cells_by_sheet_name(&sheet.name).map_err(broken)?);
        sheet.hidden_rows = survey.hidden_rows;
        sheet.totals = survey.totals;
    }
    Ok(book)
}

pub fn read_xlsb(bytes: &[u8]) -> Result<Book> {
    let mut file = Xlsb::new(Cursor::new(bytes)).map_err(broken)?;
    let options = options(file.has_1904_epoch());
    let mut book = Book { sheets: sheets(&file), ..Book::default() };
    for at in worksheets(&file) {
        let name = book.sheets[at].name.clone();
        book.sheets[at].merges = merges(file.merge_cells_by_sheet_name(&name).map_err(broken)?);
        let mut cells = file.worksheet_cells_reader(&name).map_err(broken)?;
        while let Some(cell) = cells.next_cell().map_err(broken)? {
            let value = cell.get_value().clone().into();
            add_unstyled(&mut book, at, place(cell.get_position()), &value, &options)?;
        }
    }
    Ok(book)
}

pub fn read_xls(bytes: &[u8]) -> Result<Book> {
    let mut file = Xls::new(Cursor::new(bytes)).map_err(broken)?;
    let options = options(file.has_1904_epoch());
    let mut book = Book { sheets: sheets(&file), ..Book::default() };
    for at in worksheets(&file) {
        let name = book.sheets[at].name.clone();
        book.sheets[at].merges = merges(file.merge_cells_by_sheet_name(&name).map_err(broken)?);
        let range = file.worksheet_range(&name).map_err(broken)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            let place = place((top + row as u32, left + column as u32));
            add_unstyled(&mut book, at, place, value, &options)?;
        }
    }
    Ok(book)
}

fn broken(cause: impl ToString) -> Error {
    damaged(&printable(&cause.to_string()))
}

fn place((row, column): (u32, u32)) -> Place {
    Place { row, column }
}

fn merges(ranges: Vec<Dimensions>) -> Vec<Merge> {
    let merge = |range: Dimensions| Merge { first: place(range.start), last: place(range.end) };
    ranges.into_iter().map(merge).collect()
}

/// Every sheet, as yet without its cells.
fn sheets<'a>(file: &impl Reader<Cursor<&'a [u8]>>) -> Vec<Sheet> {
    let sheet = |sheet: &calamine::Sheet| Sheet {
        name: sheet.name.clone(),
        hidden: sheet.visible != SheetVisible::Visible,
        ..Sheet::default()
    };
    file.sheets_metadata().iter().map(sheet).collect()
}

/// The indices of the sheets that have cells, unlike charts and macros.
fn worksheets<'a>(file: &impl Reader<Cursor<&'a [u8]>>) -> Vec<usize> {
    let all = file.sheets_metadata();
    (0..all.len()).filter(|&at| all[at].typ == SheetType::WorkSheet).collect()
}

fn add_unstyled(
    book: &mut Book,
    sheet: usize,
    place: Place,
    value: &Data,
    options: &FormatOptions,
) -> Result<()> {
    if matches!(value, Data::Error(_)) {
        book.sheets[sheet].mark(place, MarkKind::Error)?;
    }
    book.sheets[sheet].fill(place, place, book.texts.add(&shown(value, None, options))?)
}

fn options(from_1904: bool) -> FormatOptions {
    let date_system = if from_1904 { DateSystem::Date1904 } else { DateSystem::Date1900 };
    FormatOptions { date_system, ..FormatOptions::default() }
}

/// `None` for the general format, and for one that cannot be understood.
fn number_format(style: &calamine::Style) -> Option<NumberFormat> {
    let format = style.number_format.as_ref()?;
    let local = [LOCAL_DATE, LOCAL_DATE_TIME].into_iter().find(|l| Some(l.0) == format.format_id);
    let code = local.map_or(format.format_code.as_str(), |(_, code)| code);
    if code.eq_ignore_ascii_case("general") || code == "@" || code.chars().count() > FORMAT_CHARS {
        return None;
    }
    NumberFormat::parse(code).ok()
}

fn shown(value: &Data, format: Option<&NumberFormat>, options: &FormatOptions) -> String {
    let formatted = |number: f64| format.and_then(|format| format.try_format(number, options).ok());
    match value {
        Data::Int(number) => formatted(*number as f64).unwrap_or_else(|| number.to_string()),
        Data::Float(number) => formatted(*number).unwrap_or_else(|| general(*number)),
        Data::DateTime(date) => {
            let days = date.as_f64();
            if !(0.0..END_OF_DATES).contains(&days) {
                return general(days);
            }
            let code = match days {
                _ if date.is_duration() || days < 1.0 => "[hh]:mm:ss",
                _ if days.fract() == 0.0 => "yyyy-mm-dd",
                _ => "yyyy-mm-dd hh:mm:ss",
            };
            let standard = || ssfmt::format(days, code, options).ok();
            formatted(days).or_else(standard).unwrap_or_else(|| general(days))
        }
        Data::Bool(value) => value.to_string().to_uppercase(),
        other => other.to_string(),
    }
}

/// The 15 significant digits that a spreadsheet keeps. An exponent would merge long identifiers.
fn general(number: f64) -> String {
    format!("{number:.14e}").parse().unwrap_or(number).to_string()
}

//! What xlsx, xlsb and xls share: calamine gives the values, and a survey says how they look.

use std::collections::{HashMap, HashSet};
use std::io::Cursor;
use std::rc::Rc;

use anyhow::{Error, Result};
use calamine::{Cell, Data, DataRef, Dimensions, Reader, SheetType, SheetVisible};
use ssfmt::{DateSystem, FormatOptions, NumberFormat};

use super::book::{Book, Merge, Place, Sheet, Text, Texts};
use super::package::damaged;
use crate::table::{MarkKind, text::printable};

/// Excel's own limit. It bounds the text that one number can become.
const FORMAT_CHARS: usize = 255;
/// The day after 31 December 9999, at which a spreadsheet's dates end.
const END_OF_DATES: f64 = 2_958_466.0;

pub fn broken(cause: impl ToString) -> Error {
    damaged(&printable(&cause.to_string()))
}

pub struct Style {
    /// `None` for the general format, and for one that cannot be understood.
    format: Option<Rc<NumberFormat>>,
    is_struck: bool,
}

impl Style {
    pub fn new(format_id: u32, code: &str, is_struck: bool) -> Self {
        // These two built-in formats follow the reader's locale.
        let code = match format_id {
            14 => "yyyy-mm-dd",
            22 => "yyyy-mm-dd hh:mm",
            _ => code,
        };
        let is_general = code.eq_ignore_ascii_case("general") || code == "@" || code.is_empty();
        if is_general || code.chars().nth(FORMAT_CHARS).is_some() {
            return Self { format: None, is_struck };
        }
        Self { format: NumberFormat::parse(code).ok().map(Rc::new), is_struck }
    }
}

/// What calamine does not report about one worksheet.
#[derive(Default)]
pub struct Survey {
    /// As yet, it has only its hidden rows and its rows of totals.
    pub sheet: Sheet,
    /// Formulas whose values were not saved.
    pub uncomputed: HashSet<Place>,
    /// Cells in which some or all of the text is struck through.
    pub struck: HashSet<Place>,
    formats: HashMap<Place, Rc<NumberFormat>>,
}

impl Survey {
    pub fn set_style(&mut self, place: Place, style: Option<&Style>) {
        let Some(style) = style else { return };
        if let Some(format) = &style.format {
            self.formats.insert(place, format.clone());
        }
        if style.is_struck {
            self.struck.insert(place);
        }
    }
}

/// Puts calamine's values into the sheet of a survey.
#[derive(Default)]
pub struct Filler {
    pub survey: Survey,
    options: FormatOptions,
    texts: Texts,
    /// Each shared string is stored once, and is known by where calamine keeps it.
    shared: HashMap<*const u8, Text>,
}

impl Filler {
    pub fn add_cell(&mut self, cell: &Cell<DataRef>) -> Result<()> {
        let place = cell.get_position().into();
        let DataRef::SharedString(string) = cell.get_value() else {
            return self.add_value(place, &cell.get_value().clone().into());
        };
        let text = match self.shared.get(&string.as_ptr()) {
            Some(&stored) => stored,
            None => *self.shared.entry(string.as_ptr()).or_insert(self.texts.add(string)?),
        };
        self.add_text(place, text)
    }

    pub fn add_value(&mut self, place: Place, value: &Data) -> Result<()> {
        if self.survey.uncomputed.contains(&place) {
            return self.survey.sheet.mark(place, MarkKind::Uncomputed);
        }
        if matches!(value, Data::Error(_)) {
            self.survey.sheet.mark(place, MarkKind::Error)?;
        }
        let format = self.survey.formats.remove(&place);
        let text = self.texts.add(&shown(value, format.as_deref(), &self.options))?;
        self.add_text(place, text)
    }

    fn add_text(&mut self, place: Place, text: Text) -> Result<()> {
        if !text.is_empty() && self.survey.struck.contains(&place) {
            self.survey.sheet.mark(place, MarkKind::Struck)?;
        }
        self.survey.sheet.fill(place, place, text)
    }
}

/// Reads every sheet. `fill` adds the cells of the one that it is given by name, and returns its
/// merged cells.
pub fn book<'a, File: Reader<Cursor<&'a [u8]>>>(
    is_from_1904: bool,
    mut file: File,
    mut surveys: HashMap<String, Survey>,
    fill: impl Fn(&mut File, &str, &mut Filler) -> Result<Vec<Dimensions>>,
) -> Result<Book> {
    let (mut sheets, mut filler) = (Vec::new(), Filler::default());
    if is_from_1904 {
        filler.options.date_system = DateSystem::Date1904;
    }
    for tab in file.sheets_metadata().to_vec() {
        let mut sheet = Sheet::default();
        if let Some(survey) = surveys.remove(&tab.name).filter(|_| tab.typ == SheetType::WorkSheet)
        {
            filler.survey = survey;
            let ranges = fill(&mut file, &tab.name, &mut filler)?;
            let merge =
                |range: Dimensions| Merge { first: range.start.into(), last: range.end.into() };
            sheet = std::mem::take(&mut filler.survey.sheet);
            sheet.merges = ranges.into_iter().map(merge).collect();
        }
        sheets.push(Sheet {
            name: tab.name,
            hidden: tab.visible != SheetVisible::Visible,
            ..sheet
        });
    }
    Ok(Book { texts: filler.texts, sheets })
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

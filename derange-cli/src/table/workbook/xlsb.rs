//! Reads xlsb. [MS-XLSB] has the layout of each record, under the name in its comment here.

use std::io::{BufReader, Cursor, Read};

use anyhow::Result;
use calamine::{Reader, Xlsb};

use super::book::{Book, Place};
use super::excel::{self, Survey, broken};
use super::links;
use super::package::{Package, Part, damaged};
use super::records::{Record, SHORT, Styles};
use crate::table::limits;

pub const MAIN: &str = "xl/workbook.bin";

const ROW: u16 = 0; // BrtRowHdr
const BLANK_CELL: u16 = 1; // BrtCellBlank, the first of the cells that give their column
const STRING_CELL: u16 = 7; // BrtCellIsst
const NEXT_BLANK_CELL: u16 = 12; // BrtShortBlank, the first of those that follow the one before
const NEXT_STRING_CELL: u16 = 18; // BrtShortIsst, the last of those
const SHARED_STRING: u16 = 19; // BrtSSTItem
const FONT: u16 = 43; // BrtFont
const FORMAT: u16 = 44; // BrtFmt
const STYLE: u16 = 47; // BrtXF
const TAB: u16 = 156; // BrtBundleSh
const TABLE: u16 = 343; // BrtBeginList
const CELL_STYLES: u16 = 617; // BrtBeginCellXFs

pub fn read(bytes: &[u8], package: &Package) -> Result<Book> {
    let mut tabs = Vec::new();
    for_each(package.part(MAIN)?, |record| {
        // A module of macros has no link.
        if record.kind == TAB && record.u32(8)? != u32::MAX {
            let (id, end) = string(record, 8)?;
            tabs.push([string(record, end)?.0, id]);
        }
        limits::check_parts(tabs.len(), "sheets")
    })?;
    let styles = styles(package)?;
    let struck = struck_strings(package, &styles)?;
    let survey = |part: Part| survey(part, &styles, &struck);
    let surveys = links::surveys(package, MAIN, tabs, survey, row_of_totals)?;

    let file = Xlsb::new(Cursor::new(bytes)).map_err(broken)?;
    excel::book(file.has_1904_epoch(), file, surveys, |file, name, filler| {
        let merges = file.merge_cells_by_sheet_name(name).map_err(broken)?;
        let mut cells = file.worksheet_cells_reader(name).map_err(broken)?;
        while let Some(cell) = cells.next_cell().map_err(broken)? {
            filler.add_cell(&cell)?;
        }
        Ok(merges)
    })
}

fn for_each(part: Part, mut visit: impl FnMut(&Record) -> Result<()>) -> Result<()> {
    let mut stream = BufReader::new(part);
    while let Some(kind) = number(&mut stream) {
        let length = number(&mut stream).ok_or_else(|| damaged(SHORT))?;
        visit(&Record::read(kind as u16, length, &mut stream)?)?;
    }
    Ok(())
}

/// Up to four bytes give seven bits each. The eighth bit says that another follows.
fn number(stream: &mut BufReader<Part>) -> Option<u32> {
    let mut number = 0;
    for shift in [0, 7, 14, 21] {
        let byte = stream.bytes().next()?.ok()?;
        number |= u32::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            break;
        }
    }
    Some(number)
}

/// The string at an offset, and the offset of its end.
fn string(record: &Record, at: usize) -> Result<(String, usize)> {
    let units = record.u32(at)? as usize;
    Ok((record.utf16(at + 4, units)?, at + 4 + 2 * units))
}

fn styles(package: &Package) -> Result<Styles> {
    let mut styles = Styles::default();
    let Ok(part) = package.part("xl/styles.bin") else { return Ok(styles) };
    for_each(part, |record| {
        match record.kind {
            FONT => styles.add_font(record)?,
            FORMAT => _ = styles.codes.insert(record.u16(0)?, string(record, 2)?.0),
            // The styles before this are named ones, to which no cell refers.
            CELL_STYLES => styles.of_cells.clear(),
            STYLE => styles.add_style(record.u16(4)?, record.u16(2)?)?,
            _ => {}
        }
        Ok(())
    })?;
    Ok(styles)
}

/// Whether each shared string has some text that is struck through.
fn struck_strings(package: &Package, styles: &Styles) -> Result<Vec<bool>> {
    const HAS_RUNS: u8 = 0x01;
    let mut struck = Vec::new();
    let Ok(part) = package.part("xl/sharedStrings.bin") else { return Ok(struck) };
    for_each(part, |record| {
        if record.kind == SHARED_STRING {
            let (_, end) = string(record, 1)?;
            let has_runs = record.u8(0)? & HAS_RUNS != 0;
            struck.push(
                has_runs && styles.has_struck_run(record, end + 4, record.u32(end)? as usize)?,
            );
        }
        Ok(())
    })?;
    Ok(struck)
}

fn survey(part: Part, styles: &Styles, struck_strings: &[bool]) -> Result<Survey> {
    const HIDDEN: u8 = 0x10;
    let (mut survey, mut next) = (Survey::default(), Place::default());
    for_each(part, |record| {
        let style_at = match record.kind {
            ROW => {
                next = Place { row: record.u32(0)?, column: 0 };
                if record.u8(11)? & HIDDEN != 0 {
                    survey.sheet.hidden_rows.push(next.row..=next.row);
                }
                return Ok(());
            }
            BLANK_CELL..NEXT_BLANK_CELL => {
                next.column = record.u32(0)?;
                4
            }
            NEXT_BLANK_CELL..=NEXT_STRING_CELL => 0,
            _ => return Ok(()),
        };
        survey.set_style(next, styles.of_cells.get(usize::from(record.u16(style_at)?)));
        if matches!(record.kind, STRING_CELL | NEXT_STRING_CELL)
            && struck_strings.get(record.u32(style_at + 4)? as usize) == Some(&true)
        {
            survey.struck.insert(next);
        }
        next.column = next.column.saturating_add(1);
        Ok(())
    })?;
    Ok(survey)
}

fn row_of_totals(part: Part) -> Result<Option<u32>> {
    let mut last_row = None;
    for_each(part, |record| {
        if record.kind == TABLE && record.u32(28)? > 0 {
            last_row = Some(record.u32(4)?);
        }
        Ok(())
    })?;
    Ok(last_row)
}

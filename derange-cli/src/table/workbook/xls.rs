//! Reads xls. [MS-XLS] has the layout of each record, under the name in its comment here.

use std::io::{Cursor, Read};

use anyhow::{Result, bail, ensure};
use calamine::{Reader, Xls, XlsOptions};

use super::book::{Book, Place};
use super::excel::{self, Survey, broken};
use super::package::{DOCUMENT, ENCRYPTED, damaged};
use super::records::{Record, SHORT, Styles};
use crate::table::limits;

const BEGIN: u16 = 0x809; // BOF
const END: u16 = 0x00a; // EOF
const MORE: u16 = 0x03c; // Continue
const PASSWORD: u16 = 0x02f; // FilePass
const FONT: u16 = 0x031; // Font
const FORMAT: u16 = 0x41e; // Format
const STYLE: u16 = 0x0e0; // XF
const TAB: u16 = 0x085; // BoundSheet8
const SHARED_STRINGS: u16 = 0x0fc; // SST
const ROW: u16 = 0x208; // Row
const TABLE: u16 = 0x872; // Feature11
const NUMBER_CELLS: u16 = 0x0bd; // MulRk
const STRING_CELL: u16 = 0x0fd; // LabelSst
/// Formula, RString, Number, Label, BoolErr, RK and LabelSst start with a row, a column and a style.
const CELLS: [u16; 7] = [0x006, 0x0d6, 0x203, 0x204, 0x205, 0x27e, STRING_CELL];

/// The flags of a string.
const WIDE: u8 = 0x01;
const HAS_PHONETICS: u8 = 0x04;
const HAS_RUNS: u8 = 0x08;

/// An entry in the table of strings that cells share.
struct SharedString {
    characters: u16,
    /// Whether some of it is struck through.
    is_struck: bool,
}

pub fn read(bytes: &[u8]) -> Result<Book> {
    let surveys = surveys(&stream(bytes)?)?;
    let mut options = XlsOptions::default();
    options.max_cells = limits::CELLS;
    let file = Xls::new_with_options(Cursor::new(bytes), options).map_err(broken)?;
    let surveys = file.sheet_names().into_iter().zip(surveys).collect();
    excel::book(file.has_1904_epoch(), file, surveys, |file, name, filler| {
        let range = file.worksheet_range(name).map_err(broken)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            filler
                .add_value(Place { row: top + row as u32, column: left + column as u32 }, value)?;
        }
        file.merge_cells_by_sheet_name(name).map_err(broken)
    })
}

/// The records of the workbook, which are one stream in a compound file.
fn stream(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(broken)?;
    // This is how an xlsx or xlsb with a password is saved.
    ensure!(!file.exists("EncryptedPackage"), ENCRYPTED);
    let Ok(mut found) = file.open_stream("Workbook").or_else(|_| file.open_stream("Book")) else {
        bail!(DOCUMENT)
    };
    let mut stream = Vec::new();
    found.read_to_end(&mut stream).map_err(broken)?;
    Ok(stream)
}

/// Takes the records of the workbook's own part, or of one sheet, without those of its charts.
fn for_each(rest: &mut &[u8], mut visit: impl FnMut(Record) -> Result<()>) -> Result<()> {
    let mut depth = 0;
    while !rest.is_empty() {
        let head = Record::read(0, 4, &mut *rest)?;
        let record = Record::read(head.u16(0)?, head.u16(2)?.into(), &mut *rest)?;
        match record.kind {
            END if depth <= 1 => return Ok(()),
            END => depth -= 1,
            BEGIN => depth += 1,
            _ => {}
        }
        if depth <= 1 {
            visit(record)?;
        }
    }
    Err(damaged(SHORT))
}

/// The survey of each sheet, in the order of the tabs.
fn surveys(stream: &[u8]) -> Result<Vec<Survey>> {
    let (mut styles, mut starts, mut is_excel_95) = (Styles::default(), Vec::new(), false);
    let (mut strings, mut continued) = (Vec::new(), 0);
    for_each(&mut &*stream, |record| {
        if record.kind != MORE {
            continued = record.kind;
        }
        match record.kind {
            BEGIN => is_excel_95 = record.u16(0)? == 0x500,
            PASSWORD => bail!(ENCRYPTED),
            FONT => {
                // No font has the number 4.
                if styles.fonts.len() == 4 {
                    styles.fonts.push(false);
                }
                styles.add_font(&record)?;
            }
            FORMAT => _ = styles.codes.insert(record.u16(0)?, format_code(&record, is_excel_95)?),
            STYLE => styles.add_style(record.u16(0)?, record.u16(2)?)?,
            TAB => starts.push(record.u32(0)? as usize),
            _ if continued == SHARED_STRINGS => strings.push(record.data),
            _ => {}
        }
        limits::check_parts(starts.len(), "sheets")
    })?;
    let strings = shared_strings(&strings, &styles)?;

    let (mut surveys, mut read, mut unpacked) = (Vec::new(), 0, 0);
    for start in starts {
        let mut rest = stream.get(start..).unwrap_or_default();
        surveys.push(survey(&mut rest, &styles, &strings, &mut unpacked)?);
        // The size of the file bounds the time only if no sheet is read twice.
        read += stream.len() - rest.len() - start;
        ensure!(read <= stream.len(), damaged("its sheets overlap"));
    }
    Ok(surveys)
}

fn format_code(record: &Record, is_excel_95: bool) -> Result<String> {
    let bytes = if is_excel_95 {
        record.bytes(3, record.u8(2)?.into())?
    } else if record.u8(4)? & WIDE == 0 {
        record.bytes(5, record.u16(2)?.into())?
    } else {
        return record.utf16(5, record.u16(2)?.into());
    };
    Ok(encoding_rs::mem::decode_latin1(bytes).into())
}

/// The table is cut into `pieces`. One that starts amid the characters of a string first says
/// again whether they are wide.
fn shared_strings(pieces: &[Vec<u8>], styles: &Styles) -> Result<Vec<SharedString>> {
    let table = Record { kind: SHARED_STRINGS, data: pieces.concat() };
    let mut lengths = pieces.iter().map(Vec::len);
    let (mut strings, mut at, mut piece_end) = (Vec::new(), 8, 0);
    while at < table.data.len() {
        let (characters, mut flags) = (table.u16(at)?, table.u8(at + 2)?);
        at += 3;
        let (mut runs, mut phonetics) = (0, 0);
        if flags & HAS_RUNS != 0 {
            runs = table.u16(at)?.into();
            at += 2;
        }
        if flags & HAS_PHONETICS != 0 {
            phonetics = table.u32(at)? as usize;
            at += 4;
        }
        for _ in 0..characters {
            while piece_end < at {
                piece_end += lengths.next().ok_or_else(|| damaged(SHORT))?;
            }
            if at == piece_end {
                flags = table.u8(at)?;
                at += 1;
            }
            at += if flags & WIDE != 0 { 2 } else { 1 };
        }
        strings
            .push(SharedString { characters, is_struck: styles.has_struck_run(&table, at, runs)? });
        at = (at + 4 * runs).saturating_add(phonetics);
    }
    Ok(strings)
}

/// `unpacked` counts the shared text, of which calamine will make a copy for each cell.
fn survey(
    rest: &mut &[u8],
    styles: &Styles,
    strings: &[SharedString],
    unpacked: &mut u64,
) -> Result<Survey> {
    const HIDDEN: u8 = 0x20;
    let mut survey = Survey::default();
    for_each(rest, |record| {
        let number = |at| record.u16(at).map(u32::from);
        let style = |at| record.u16(at).map(|index| styles.of_cells.get(usize::from(index)));
        match record.kind {
            ROW if record.u8(12)? & HIDDEN != 0 => {
                survey.sheet.hidden_rows.push(number(0)?..=number(0)?);
            }
            // The table's ranges come before the count of its rows of totals.
            TABLE if record.u32(39 + 8 * usize::from(record.u16(19)?))? > 0 => {
                survey.sheet.totals.push(number(6)?);
            }
            NUMBER_CELLS => {
                let offsets = (4..record.data.len().saturating_sub(2)).step_by(6);
                for (column, at) in (number(2)?..).zip(offsets) {
                    survey.set_style(Place { row: number(0)?, column }, style(at)?);
                }
            }
            kind if CELLS.contains(&kind) => {
                let place = Place { row: number(0)?, column: number(2)? };
                survey.set_style(place, style(4)?);
                if kind == STRING_CELL
                    && let Some(string) = strings.get(record.u32(6)? as usize)
                {
                    *unpacked += u64::from(string.characters);
                    limits::check_unpacked(*unpacked)?;
                    if string.is_struck {
                        survey.struck.insert(place);
                    }
                }
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(survey)
}

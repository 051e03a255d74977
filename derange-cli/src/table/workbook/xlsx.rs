//! Reads xlsx.

use std::collections::HashSet;
use std::io::Cursor;

use anyhow::{Result, ensure};
use calamine::{Reader, Xlsx};

use super::book::{Book, Place};
use super::excel::{self, Style, Survey, broken};
use super::links;
use super::package::{Package, Part};
use super::xml::{Tag, Xml};
use crate::table::limits;

pub fn read(bytes: &[u8], package: &Package) -> Result<Book> {
    let main = links::main_part(package)?.unwrap_or("xl/workbook.xml".into());
    ensure!(package.has(&main), "this is a zip archive, not a workbook; unpack it first");
    let (mut tabs, mut is_stale) = (Vec::new(), false);
    let mut xml = Xml::new(package.part(&main)?);
    while let Some(tag) = xml.next()? {
        match tag.name() {
            // A writer that cannot compute formulas asks for this, and saves 0 for each.
            "calcPr" => is_stale = tag.is_set("fullCalcOnLoad"),
            "sheet" => tabs.push(["name", "id"].map(|a| tag.get(a).unwrap_or_default().into())),
            _ => {}
        }
        limits::check_parts(tabs.len(), "sheets")?;
    }
    let struck = struck_strings(package)?;
    let survey = |part: Part| survey(part, is_stale, &struck);
    let surveys = links::surveys(package, &main, tabs, survey, row_of_totals)?;

    let file = Xlsx::new(Cursor::new(bytes)).map_err(broken)?;
    excel::book(file.has_1904_epoch(), file, surveys, |file, name, filler| {
        let merges = file.merge_cells_by_sheet_name(name).map_err(broken)?;
        let mut cells = file.worksheet_cells_reader(name).map_err(broken)?;
        let styles = Vec::from_iter(cells.styles().iter().map(style));
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(broken)? {
            filler.survey.set_style(cell.get_position().into(), styles.get(style));
            filler.add_cell(&cell)?;
        }
        Ok(merges)
    })
}

fn style(style: &calamine::Style) -> Style {
    let is_struck = style.font.as_ref().is_some_and(|font| font.strikethrough);
    match &style.number_format {
        Some(format) => Style::new(format.format_id.unwrap_or(0), &format.format_code, is_struck),
        None => Style::new(0, "", is_struck),
    }
}

fn is_strike(tag: &Tag) -> bool {
    tag.name() == "strike" && (tag.get("val").is_none() || tag.is_set("val"))
}

/// The indices of the shared strings in which some text is struck through.
fn struck_strings(package: &Package) -> Result<HashSet<usize>> {
    let (mut struck, mut count) = (HashSet::new(), 0);
    let Ok(part) = package.part("xl/sharedStrings.xml") else { return Ok(struck) };
    let mut xml = Xml::new(part);
    while let Some(tag) = xml.next()? {
        if tag.name() == "si" {
            count += 1;
        } else if count > 0 && is_strike(&tag) {
            struck.insert(count - 1);
        }
    }
    Ok(struck)
}

fn survey(part: Part, is_stale: bool, struck_strings: &HashSet<usize>) -> Result<Survey> {
    let (mut xml, mut survey) = (Xml::new(part), Survey::default());
    // Rows and cells need not give their places.
    let (mut next_row, mut next) = (0u32, Place::default());
    while let Some(tag) = xml.next()? {
        if tag.name() == "row" {
            let row = tag.get("r").and_then(|number| number.parse::<u32>().ok());
            let row = row.map_or(next_row, |number| number.saturating_sub(1));
            if tag.is_set("hidden") {
                survey.sheet.hidden_rows.push(row..=row);
            }
            next_row = row.saturating_add(1);
            next = Place { row, column: 0 };
        } else if tag.name() == "c" {
            let place = tag.get("r").and_then(|text| Place::parse(&text)).unwrap_or(next);
            next.column = place.column.saturating_add(1);
            let (mut is_formula, mut value) = (false, None::<String>);
            while let Some(child) = xml.inside(&tag)? {
                match child.name() {
                    "f" => is_formula = true,
                    "v" | "t" => xml.text(&child, value.get_or_insert_default())?,
                    _ if is_strike(&child) => _ = survey.struck.insert(place),
                    _ => {}
                }
            }
            let is_saved = match value.as_deref() {
                None => false,
                Some("") => tag.is("t", "str"),
                Some(value) => !(is_stale && value == "0"),
            };
            if is_formula && !is_saved {
                survey.uncomputed.insert(place);
            }
            let index = value.and_then(|value| value.parse().ok());
            if index.is_some_and(|index| struck_strings.contains(&index)) && tag.is("t", "s") {
                survey.struck.insert(place);
            }
        }
    }
    Ok(survey)
}

fn row_of_totals(part: Part) -> Result<Option<u32>> {
    let Some(table) = Xml::new(part).next()?.filter(|table| table.is_set("totalsRowCount")) else {
        return Ok(None);
    };
    let range = table.get("ref").unwrap_or_default();
    Ok(range.rsplit(':').next().and_then(Place::parse).map(|last| last.row))
}

//! Reads an OpenDocument spreadsheet.

use std::collections::HashSet;

use anyhow::{Result, ensure};

use super::DOCUMENT;
use super::book::{Book, Merge, Place, Sheet, Texts};
use super::package::{ENCRYPTED, Package, damaged};
use super::xml::{Tag, Xml};
use crate::table::{MarkKind, limits};

const MANIFEST: &str = "META-INF/manifest.xml";

pub fn read(package: &Package) -> Result<Book> {
    if package.has(MANIFEST) {
        let mut xml = Xml::new(package.part(MANIFEST)?);
        while let Some(tag) = xml.next()? {
            ensure!(tag.name() != "encryption-data", ENCRYPTED);
        }
    }
    let mut xml = Xml::new(package.part("content.xml")?);
    let (mut book, mut is_spreadsheet) = (Book::default(), false);
    // A sheet is hidden by its style.
    let (mut style, mut hiding) = (String::new(), HashSet::new());
    let mut striking = HashSet::new();
    while let Some(tag) = xml.next()? {
        match tag.name() {
            "style" => style = tag.get("name").unwrap_or_default().into(),
            "table-properties" if tag.get("display").is_some_and(|shown| shown == "false") => {
                hiding.insert(std::mem::take(&mut style));
                limits::check_parts(hiding.len(), "styles")?;
            }
            "text-properties"
                if tag.get("text-line-through-style").is_some_and(|line| line != "none") =>
            {
                striking.insert(std::mem::take(&mut style));
                limits::check_parts(striking.len(), "styles")?;
            }
            "spreadsheet" => is_spreadsheet = true,
            // These hold copies of cells that are in no sheet.
            "dde-links" | "tracked-changes" => xml.skip(&tag)?,
            "table" if is_spreadsheet => {
                let name = tag.get("name").unwrap_or_default().into();
                let hidden = tag.get("style-name").is_some_and(|style| hiding.contains(&*style));
                let mut sheet = Sheet { name, hidden, ..Sheet::default() };
                read_sheet(&mut xml, &tag, &mut sheet, &mut book.texts, &striking)?;
                book.sheets.push(sheet);
                limits::check_parts(book.sheets.len(), "sheets")?;
            }
            _ => {}
        }
    }
    ensure!(is_spreadsheet, DOCUMENT);
    Ok(book)
}

/// A count of repeats, which is 1 unless it is given. One that overflows is past every limit.
fn count(tag: &Tag, name: &str) -> Result<u32> {
    let Some(text) = tag.get(name) else { return Ok(1) };
    ensure!(
        text.bytes().all(|byte| byte.is_ascii_digit()),
        damaged(&format!("\"{name}\" is not a count"))
    );
    Ok(text.parse().unwrap_or(u32::MAX).max(1))
}

fn read_sheet(
    xml: &mut Xml,
    table: &Tag,
    sheet: &mut Sheet,
    texts: &mut Texts,
    striking: &HashSet<String>,
) -> Result<()> {
    let mut row = 0u32;
    while let Some(tag) = xml.inside(table)? {
        match tag.name() {
            "table-row" => {
                let (rows, before) = (count(&tag, "number-rows-repeated")?, sheet.blocks.len());
                let start = Place { row, column: 0 };
                read_row(xml, &tag, start, rows, sheet, texts, striking)?;
                let hidden = tag.get("visibility").is_some_and(|state| state != "visible");
                if hidden && sheet.blocks.len() > before {
                    sheet.hidden_rows.push(row..=row.saturating_add(rows - 1));
                }
                row = row.saturating_add(rows);
            }
            "shapes" => xml.skip(&tag)?,
            _ => {}
        }
    }
    Ok(())
}

fn read_row(
    xml: &mut Xml,
    row: &Tag,
    mut first: Place,
    rows: u32,
    sheet: &mut Sheet,
    texts: &mut Texts,
    striking: &HashSet<String>,
) -> Result<()> {
    while let Some(cell) = xml.inside(row)? {
        if !matches!(cell.name(), "table-cell" | "covered-table-cell") {
            continue;
        }
        let columns = count(&cell, "number-columns-repeated")?;
        let last = Place {
            row: first.row.saturating_add(rows - 1),
            column: first.column.saturating_add(columns - 1),
        };
        let text = shown(xml, &cell)?.or_else(|| stored(&cell));
        let is_struck = cell.get("style-name").is_some_and(|style| striking.contains(&*style));
        let kind: Option<fn(usize) -> MarkKind> = match &text {
            Some(text) if is_error(&cell, text) => Some(MarkKind::Error),
            Some(_) if is_struck => Some(MarkKind::Struck),
            None if cell.get("formula").is_some() => Some(MarkKind::Uncomputed),
            _ => None,
        };
        if let Some(kind) = kind {
            let copies = (rows as usize).saturating_mul(columns as usize);
            limits::check_parts(sheet.marks.len().saturating_add(copies), "marked cells")?;
            for row in first.row..=last.row {
                for column in first.column..=last.column {
                    sheet.mark(Place { row, column }, kind)?;
                }
            }
        }
        sheet.fill(first, last, texts.add(&text.unwrap_or_default())?)?;
        let corner = Place {
            row: first.row.saturating_add(count(&cell, "number-rows-spanned")? - 1),
            column: first.column.saturating_add(count(&cell, "number-columns-spanned")? - 1),
        };
        if corner != first {
            sheet.merges.push(Merge { first, last: corner });
        }
        first.column = first.column.saturating_add(columns);
    }
    Ok(())
}

/// The paragraphs of a cell, if it has any. Its comments and drawings are left out.
fn shown(xml: &mut Xml, cell: &Tag) -> Result<Option<String>> {
    let mut shown = None::<String>;
    while let Some(child) = xml.inside(cell)? {
        if !matches!(child.name(), "p" | "h") {
            xml.skip(&child)?;
            continue;
        }
        if let Some(text) = &mut shown {
            text.push('\n');
        }
        let text = shown.get_or_insert_default();
        while let Some(tag) = xml.text_inside(&child, text)? {
            match tag.name() {
                "s" => {
                    let spaces = count(&tag, "c")? as usize;
                    limits::check_cell(text.len().saturating_add(spaces))?;
                    text.push_str(&" ".repeat(spaces));
                }
                "tab" => text.push('\t'),
                "line-break" => text.push('\n'),
                "annotation" | "ruby-text" => xml.skip(&tag)?,
                _ => {}
            }
        }
    }
    Ok(shown)
}

fn is_error(cell: &Tag, text: &str) -> bool {
    // Only LibreOffice has a type for errors.
    cell.all("value-type").any(|kind| kind == "error")
        || matches!(text, "#N/A" | "#REF!" | "#VALUE!" | "#DIV/0!" | "#NAME?" | "#NUM!" | "#NULL!")
}

/// The value of a cell whose writer saved no text to show for it.
fn stored(cell: &Tag) -> Option<String> {
    let names = ["string-value", "value", "date-value", "time-value", "boolean-value"];
    names.into_iter().find_map(|name| cell.get(name)).map(String::from)
}

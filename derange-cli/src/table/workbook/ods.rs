//! Reads an OpenDocument spreadsheet.

use std::collections::HashSet;

use anyhow::{Result, bail, ensure};

use super::book::{Book, Merge, Place, Sheet, Texts};
use super::package::{DOCUMENT, ENCRYPTED, Package, damaged};
use super::xml::{Tag, Xml};
use crate::table::{MarkKind, limits};

pub fn read(package: &Package) -> Result<Book> {
    let (mut book, mut styles, mut is_spreadsheet) = (Book::default(), Styles::default(), false);
    for part in ["META-INF/manifest.xml", "styles.xml", "content.xml"] {
        let Ok(mut xml) = package.part(part).map(Xml::new) else { continue };
        while let Some(tag) = xml.next()? {
            match tag.name() {
                "encryption-data" => bail!(ENCRYPTED),
                "style" => styles.add(&mut xml, &tag)?,
                "spreadsheet" => is_spreadsheet = true,
                // These hold copies of cells that are in no sheet.
                "dde-links" | "tracked-changes" => xml.skip(&tag)?,
                "table" if is_spreadsheet => {
                    let reader = SheetReader {
                        xml: &mut xml,
                        texts: &mut book.texts,
                        styles: &styles,
                        sheet: Sheet::default(),
                        struck_columns: Vec::new(),
                    };
                    book.sheets.push(reader.read(&tag)?);
                    limits::check_parts(book.sheets.len(), "sheets")?;
                }
                _ => {}
            }
        }
    }
    ensure!(is_spreadsheet, DOCUMENT);
    Ok(book)
}

/// The names of the styles that hide a sheet, and of those that strike text through.
#[derive(Default)]
struct Styles {
    hiding: HashSet<String>,
    striking: HashSet<String>,
}

impl Styles {
    fn add(&mut self, xml: &mut Xml, style: &Tag) -> Result<()> {
        let name = style.get("name").unwrap_or_default();
        let mut strikes = self.strikes(style, "parent-style-name").unwrap_or(false);
        while let Some(tag) = xml.inside(style)? {
            if tag.name() == "table-properties" && tag.is("display", "false") {
                self.hiding.insert(name.to_string());
            }
            // LibreOffice sometimes gives only the type.
            if let Some(line) =
                tag.get("text-line-through-style").or(tag.get("text-line-through-type"))
            {
                strikes = line != "none";
            }
        }
        if strikes {
            self.striking.insert(name.into());
        }
        limits::check_parts(self.hiding.len() + self.striking.len(), "styles")
    }

    /// Whether the style that an attribute names strikes text through, if it names one.
    fn strikes(&self, tag: &Tag, attribute: &str) -> Option<bool> {
        tag.get(attribute).map(|name| self.striking.contains(&*name))
    }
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

struct SheetReader<'a, 'b> {
    xml: &'a mut Xml<'b>,
    texts: &'a mut Texts,
    styles: &'a Styles,
    sheet: Sheet,
    /// Whether each column strikes through its cells that have no style of their own.
    struck_columns: Vec<bool>,
}

impl SheetReader<'_, '_> {
    fn read(mut self, table: &Tag) -> Result<Sheet> {
        let mut row = 0u32;
        while let Some(tag) = self.xml.inside(table)? {
            match tag.name() {
                "table-column" => {
                    let is_struck = self.styles.strikes(&tag, "default-cell-style-name");
                    let added = count(&tag, "number-columns-repeated")? as usize;
                    let columns = self.struck_columns.len().saturating_add(added);
                    self.struck_columns
                        .resize(columns.min(limits::COLUMNS), is_struck == Some(true));
                }
                "table-row" => {
                    let last = row.saturating_add(count(&tag, "number-rows-repeated")? - 1);
                    self.read_row(&tag, row, last)?;
                    if tag.get("visibility").is_some_and(|state| state != "visible") {
                        self.sheet.hidden_rows.push(row..=last);
                    }
                    row = last.saturating_add(1);
                }
                "shapes" => self.xml.skip(&tag)?,
                _ => {}
            }
        }
        let name = table.get("name").unwrap_or_default().into();
        let hidden =
            table.get("style-name").is_some_and(|name| self.styles.hiding.contains(&*name));
        Ok(Sheet { name, hidden, ..self.sheet })
    }

    fn read_row(&mut self, row: &Tag, top: u32, bottom: u32) -> Result<()> {
        let mut first = Place { row: top, column: 0 };
        while let Some(cell) = self.xml.inside(row)? {
            if !matches!(cell.name(), "table-cell" | "covered-table-cell") {
                continue;
            }
            let columns = count(&cell, "number-columns-repeated")?;
            let last = Place { row: bottom, column: first.column.saturating_add(columns - 1) };
            let in_column = self.struck_columns.get(first.column as usize) == Some(&true);
            let in_row = self.styles.strikes(row, "default-cell-style-name");
            let in_cell = self.styles.strikes(&cell, "style-name");
            let mut is_struck = in_cell.or(in_row).unwrap_or(in_column);
            let text = self.shown(&cell, &mut is_struck)?.or_else(|| stored(&cell));
            match &text {
                Some(text) if is_error(&cell, text) => self.mark(first, last, MarkKind::Error)?,
                Some(_) if is_struck => self.mark(first, last, MarkKind::Struck)?,
                None if cell.get("formula").is_some() => {
                    self.mark(first, last, MarkKind::Uncomputed)?
                }
                _ => {}
            }
            self.sheet.fill(first, last, self.texts.add(&text.unwrap_or_default())?)?;
            let corner = Place {
                row: first.row.saturating_add(count(&cell, "number-rows-spanned")? - 1),
                column: first.column.saturating_add(count(&cell, "number-columns-spanned")? - 1),
            };
            if corner != first {
                self.sheet.merges.push(Merge { first, last: corner });
            }
            first.column = first.column.saturating_add(columns);
        }
        Ok(())
    }

    fn mark(&mut self, first: Place, last: Place, kind: fn(usize) -> MarkKind) -> Result<()> {
        for row in first.row..=last.row {
            for column in first.column..=last.column {
                self.sheet.mark(Place { row, column }, kind)?;
                limits::check_parts(self.sheet.marks.len(), "marked cells")?;
            }
        }
        Ok(())
    }

    /// The paragraphs of a cell, if it has any. Its comments and drawings are left out. Sets
    /// `is_struck` if some of the text is struck through.
    fn shown(&mut self, cell: &Tag, is_struck: &mut bool) -> Result<Option<String>> {
        let mut shown = None::<String>;
        while let Some(child) = self.xml.inside(cell)? {
            if !matches!(child.name(), "p" | "h") {
                self.xml.skip(&child)?;
                continue;
            }
            if let Some(text) = &mut shown {
                text.push('\n');
            }
            let text = shown.get_or_insert_default();
            while let Some(tag) = self.xml.text_inside(&child, text)? {
                match tag.name() {
                    "s" => {
                        let spaces = count(&tag, "c")? as usize;
                        limits::check_cell(text.len().saturating_add(spaces))?;
                        text.push_str(&" ".repeat(spaces));
                    }
                    "tab" => text.push('\t'),
                    "line-break" => text.push('\n'),
                    "span" => *is_struck |= self.styles.strikes(&tag, "style-name") == Some(true),
                    "annotation" | "ruby-text" => self.xml.skip(&tag)?,
                    _ => {}
                }
            }
        }
        Ok(shown)
    }
}

fn is_error(cell: &Tag, text: &str) -> bool {
    // Only LibreOffice has a type for errors.
    cell.is("value-type", "error")
        || matches!(text, "#N/A" | "#REF!" | "#VALUE!" | "#DIV/0!" | "#NAME?" | "#NUM!" | "#NULL!")
}

/// The value of a cell whose writer saved no text to show for it.
fn stored(cell: &Tag) -> Option<String> {
    let names = ["string-value", "value", "date-value", "time-value", "boolean-value"];
    names.into_iter().find_map(|name| cell.get(name)).map(String::from)
}

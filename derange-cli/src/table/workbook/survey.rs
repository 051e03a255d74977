//! Finds in an xlsx workbook what calamine does not report.

use std::collections::{HashMap, HashSet};
use std::ops::RangeInclusive;

use anyhow::{Result, ensure};

use super::book::Place;
use super::package::{Package, damaged};
use super::xml::Xml;
use crate::table::limits;

const WORKBOOK: &str = "xl/workbook.xml";
/// The names of parts are paths of a few words.
const PART_NAME_BYTES: usize = 1024;

/// Of one worksheet.
#[derive(Default)]
pub struct Survey {
    pub hidden_rows: Vec<RangeInclusive<u32>>,
    /// The rows in which a table has its totals.
    pub totals: Vec<u32>,
    /// Formulas whose values were not saved.
    pub uncomputed: HashSet<Place>,
}

/// A link from one part to another.
struct Link {
    /// The last word of its type, such as `worksheet`.
    kind: String,
    part: String,
}

/// The survey of each worksheet, by its name.
pub fn read(package: &Package) -> Result<HashMap<String, Survey>> {
    let roots = links(package, "")?;
    let main = linked(&roots, "officeDocument").unwrap_or(WORKBOOK);
    ensure!(package.has(main), "this is a zip archive, not a workbook; unpack it first");
    let (mut sheets, mut is_stale) = (Vec::new(), false);
    let mut xml = Xml::new(package.part(main)?);
    while let Some(tag) = xml.next()? {
        match tag.name() {
            // A writer that cannot compute formulas asks for this, and saves 0 for each.
            "calcPr" => is_stale = tag.is_set("fullCalcOnLoad"),
            "sheet" => {
                sheets.push(["name", "id"].map(|a| tag.get(a).unwrap_or_default().into_owned()))
            }
            _ => {}
        }
        limits::check_parts(sheets.len(), "sheets")?;
    }
    ensure!(!sheets.is_empty(), damaged("it has no sheets"));
    let parts = links(package, main)?;
    // The limit on the unpacked size bounds the time only if no part is read twice.
    let mut seen = HashSet::new();
    let mut open = |part: &str| {
        ensure!(seen.insert(part.to_ascii_lowercase()), damaged("a part is used twice"));
        Ok(Xml::new(package.part(part)?))
    };
    let mut surveys = HashMap::new();
    for [name, id] in sheets {
        let Some(sheet) = parts.get(&id).filter(|link| link.kind == "worksheet") else { continue };
        let mut survey = read_sheet(open(&sheet.part)?, is_stale)?;
        for table in links(package, &sheet.part)?.values().filter(|link| link.kind == "table") {
            survey.totals.extend(row_of_totals(open(&table.part)?)?);
        }
        surveys.insert(name, survey);
    }
    Ok(surveys)
}

fn read_sheet(mut xml: Xml, is_stale: bool) -> Result<Survey> {
    let mut survey = Survey::default();
    // Rows and cells need not give their places.
    let (mut next_row, mut next) = (0u32, Place::default());
    while let Some(tag) = xml.next()? {
        if tag.name() == "row" {
            let row = tag.number::<u32>("r")?.map_or(next_row, |number| number.saturating_sub(1));
            if tag.is_set("hidden") {
                survey.hidden_rows.push(row..=row);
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
                    "v" | "is" => xml.text(&child, value.get_or_insert_default())?,
                    _ => {}
                }
            }
            let is_saved = match value.as_deref() {
                None => false,
                Some("") => tag.get("t").is_some_and(|kind| kind == "str"),
                Some(value) => !(is_stale && value == "0"),
            };
            if is_formula && !is_saved {
                survey.uncomputed.insert(place);
            }
        }
    }
    Ok(survey)
}

fn row_of_totals(mut xml: Xml) -> Result<Option<u32>> {
    let Some(table) = xml.next()?.filter(|table| table.is_set("totalsRowCount")) else {
        return Ok(None);
    };
    let range = table.get("ref").unwrap_or_default();
    Ok(range.rsplit(':').next().and_then(Place::parse).map(|last| last.row))
}

/// The links that start at a part, by their ids. The empty name stands for the whole package.
fn links(package: &Package, from: &str) -> Result<HashMap<String, Link>> {
    let (folder, file) = from.split_at(from.rfind('/').map_or(0, |at| at + 1));
    let (list, mut links) = (format!("{folder}_rels/{file}.rels"), HashMap::new());
    if !package.has(&list) {
        return Ok(links);
    }
    let mut xml = Xml::new(package.part(&list)?);
    while let Some(tag) = xml.next()? {
        let [Some(id), Some(kind), Some(target)] = ["Id", "Type", "Target"].map(|a| tag.get(a))
        else {
            continue;
        };
        let path =
            if target.starts_with('/') { target } else { format!("{folder}{target}").into() };
        if path.len() > PART_NAME_BYTES {
            continue;
        }
        let mut steps = Vec::new();
        for step in path.split(['/', '\\']) {
            match step {
                "" | "." => {}
                ".." => _ = steps.pop(),
                _ => steps.push(step),
            }
        }
        let kind = kind.rsplit('/').next().unwrap_or_default().into();
        links.insert(id.into_owned(), Link { kind, part: steps.join("/") });
        limits::check_parts(links.len(), "parts")?;
    }
    Ok(links)
}

fn linked<'a>(links: &'a HashMap<String, Link>, kind: &str) -> Option<&'a str> {
    links.values().filter(|link| link.kind == kind).map(|link| link.part.as_str()).min()
}

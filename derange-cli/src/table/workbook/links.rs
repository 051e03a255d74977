//! Follows the links between the parts of an xlsx or xlsb workbook.

use std::collections::{HashMap, HashSet};

use anyhow::{Result, ensure};

use super::excel::Survey;
use super::package::{Package, Part, damaged};
use super::xml::Xml;
use crate::table::limits;

/// The names of parts are paths of a few words.
const PART_NAME_BYTES: usize = 1024;

/// A link from one part to another.
struct Link {
    /// The last word of its type, such as `worksheet`.
    kind: String,
    part: String,
}

/// The name of the part that lists the sheets, if the package says.
pub fn main_part(package: &Package) -> Result<Option<String>> {
    let mains = links(package, "")?.into_values().filter(|link| link.kind == "officeDocument");
    Ok(mains.map(|link| link.part).min())
}

/// The survey of each worksheet, by its name. `tabs` has each sheet's name and the id of its link
/// from `main`.
pub fn surveys(
    package: &Package,
    main: &str,
    tabs: Vec<[String; 2]>,
    survey: impl Fn(Part) -> Result<Survey>,
    row_of_totals: fn(Part) -> Result<Option<u32>>,
) -> Result<HashMap<String, Survey>> {
    ensure!(!tabs.is_empty(), damaged("it has no sheets"));
    let parts = links(package, main)?;
    // The limit on the unpacked size bounds the time only if no part is read twice.
    let mut seen = HashSet::new();
    let mut open = |part: &str| {
        ensure!(seen.insert(part.to_ascii_lowercase()), damaged("a part is used twice"));
        package.part(part)
    };
    let mut surveys = HashMap::new();
    for [name, id] in tabs {
        let Some(sheet) = parts.get(&id).filter(|link| link.kind == "worksheet") else { continue };
        let mut survey = survey(open(&sheet.part)?)?;
        for table in links(package, &sheet.part)?.values().filter(|link| link.kind == "table") {
            survey.sheet.totals.extend(row_of_totals(open(&table.part)?)?);
        }
        surveys.insert(name, survey);
    }
    Ok(surveys)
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

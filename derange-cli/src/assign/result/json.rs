//! Results as JSON: an array with an object for each match.

use super::fields::Field;
use super::reader::{BID, BidCell, Reader};
use crate::assign::matches::Match;
use crate::table::{key, printable};
use anyhow::{Result, bail};
use serde::de::{self, Deserializer, SeqAccess, Visitor};
use serde_json::{Map, Value};
use std::fmt;
use std::io::{self, Write};

pub fn write(
    out: &mut dyn Write,
    fields: &[Field],
    matches: impl Iterator<Item = Match>,
) -> io::Result<()> {
    for (i, drawn) in matches.enumerate() {
        write!(out, "{}\n  {{", if i > 0 { "," } else { "[" })?;
        for (i, field) in fields.iter().enumerate() {
            let (heading, cell) = (json_string(&field.heading), json_string(field.cell(drawn)));
            write!(out, "{}{heading}: {cell}", if i > 0 { ", " } else { "" })?;
        }
        write!(out, "}}")?;
    }
    writeln!(out, "\n]")
}

/// JSON itself escapes only some of the characters that a terminal would act on.
fn json_string(text: &str) -> String {
    let quoted = Value::from(text).to_string();
    if printable(&quoted) == quoted {
        return quoted;
    }
    let escape = |unit: u16| match u8::try_from(unit) {
        Ok(byte @ b' '..=b'~') => char::from(byte).to_string(),
        _ => format!("\\u{unit:04x}"),
    };
    quoted.encode_utf16().map(escape).collect()
}

pub fn recognises(text: &str) -> bool {
    text.trim_start()
        .strip_prefix('[')
        .is_some_and(|rest| rest.trim_start().starts_with(['{', ']']))
}

/// Reads one entry at a time, since a tree of them all takes many times the memory of the text.
pub fn read(reader: &mut Reader, text: &str) -> Result<()> {
    let mut json = serde_json::Deserializer::from_str(text);
    json.deserialize_seq(Entries(reader))?;
    Ok(json.end()?)
}

struct Entries<'r, 'a>(&'r mut Reader<'a>);

impl<'de> Visitor<'de> for Entries<'_, '_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an array of matches")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        let mut number = 0;
        while let Some(entry) = entries.next_element()? {
            number += 1;
            // Anything but an object lacks the headings, as an empty one does.
            let entry = if let Value::Object(entry) = entry { entry } else { Map::new() };
            add(self.0, &entry, number)
                .map_err(|error| de::Error::custom(format!("entry {number}: {error}")))?;
        }
        Ok(())
    }
}

fn add(reader: &mut Reader, entry: &Map<String, Value>, number: usize) -> Result<()> {
    let field = |heading: &str| {
        let in_another_case = || entry.iter().find(|(own, _)| key(own) == key(heading));
        entry.get(heading).or_else(|| Some(in_another_case()?.1))
    };
    for [from, to] in reader.headings {
        if let (Some(from), Some(to)) = (field(from), field(to)) {
            let names = [from, to].map(|name| name.as_str().unwrap_or("").trim());
            let bid = reader.bid_column(field(BID))?.map(|bid| BidCell {
                place: format!("entry {number}"),
                text: match bid {
                    Value::Null => String::new(),
                    Value::String(text) => text.trim().into(),
                    other => other.to_string(),
                },
            });
            return reader.add(names, reader.find(names), bid);
        }
    }
    bail!(reader.lacks_headings(entry.keys().map(String::as_str)))
}

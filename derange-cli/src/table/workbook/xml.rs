//! Walks the elements of one part, and holds only one tag or run of text at a time.

use std::borrow::Cow;
use std::io::{BufReader, Read, Take};

use anyhow::{Result, ensure};
use quick_xml::escape::{resolve_xml_entity, unescape};
use quick_xml::events::{BytesStart, Event};

use super::package::{CORRUPT, Part, damaged};
use crate::table::limits;

/// The parser keeps the name of each open element. Spreadsheets nest about ten.
const DEPTH: usize = 256;
/// The names in both formats are shorter than a quarter of this, with their prefixes.
const NAME_BYTES: usize = 256;

/// An element that has opened. Names are given without their prefixes.
pub struct Tag {
    start: BytesStart<'static>,
    depth: usize,
}

impl Tag {
    pub fn name(&self) -> &str {
        self.start.local_name().into_inner()
    }

    /// The values of the attributes with this name, whatever their prefixes.
    fn all(&self, name: &str) -> impl Iterator<Item = Cow<'_, str>> {
        let mut attributes = self.start.attributes();
        attributes.with_checks(false);
        let named = attributes.map_while(Result::ok);
        named.filter(move |found| found.key.local_name().into_inner() == name).map(|found| {
            match unescape(&found.value) {
                Ok(Cow::Owned(plain)) => plain.into(),
                _ => found.value,
            }
        })
    }

    pub fn get(&self, name: &str) -> Option<Cow<'_, str>> {
        self.all(name).next()
    }

    pub fn is(&self, name: &str, value: &str) -> bool {
        self.all(name).any(|found| found == value)
    }

    pub fn is_set(&self, name: &str) -> bool {
        matches!(self.get(name).as_deref(), Some("1" | "true"))
    }
}

pub struct Xml<'a> {
    reader: quick_xml::Reader<Take<BufReader<Part<'a>>>>,
    buffer: Vec<u8>,
    depth: usize,
}

impl<'a> Xml<'a> {
    pub fn new(part: Part<'a>) -> Self {
        let mut reader = quick_xml::Reader::from_reader(BufReader::new(part).take(0));
        reader.config_mut().expand_empty_elements = true;
        Self { reader, buffer: Vec::new(), depth: 0 }
    }

    /// The next element at any depth, or `None` at the end of the part.
    pub fn next(&mut self) -> Result<Option<Tag>> {
        self.advance(0, None)
    }

    /// The next element at any depth inside `parent`, or `None` once that has closed.
    pub fn inside(&mut self, parent: &Tag) -> Result<Option<Tag>> {
        self.advance(parent.depth, None)
    }

    /// As [`Self::inside`], and appends the text that it passes to `text`.
    pub fn text_inside(&mut self, parent: &Tag, text: &mut String) -> Result<Option<Tag>> {
        self.advance(parent.depth, Some(text))
    }

    /// Appends all the text of an element.
    pub fn text(&mut self, tag: &Tag, text: &mut String) -> Result<()> {
        while self.text_inside(tag, text)?.is_some() {}
        Ok(())
    }

    pub fn skip(&mut self, tag: &Tag) -> Result<()> {
        while self.inside(tag)?.is_some() {}
        Ok(())
    }

    fn advance(&mut self, floor: usize, mut text: Option<&mut String>) -> Result<Option<Tag>> {
        let malformed = || damaged(CORRUPT);
        while self.depth >= floor {
            self.buffer.clear();
            self.reader.get_mut().set_limit(limits::LINE_BYTES as u64);
            let event = self.reader.read_event_into(&mut self.buffer);
            ensure!(
                self.reader.get_ref().limit() > 0,
                "the workbook unpacks to a tag or a text that is longer than the limit of {} MiB",
                limits::LINE_BYTES >> 20
            );
            match (event.map_err(|_| malformed())?, &mut text) {
                (Event::Start(start), _) => {
                    self.depth += 1;
                    ensure!(self.depth <= DEPTH, damaged("its elements are nested too deeply"));
                    ensure!(start.name().0.len() <= NAME_BYTES, malformed());
                    return Ok(Some(Tag { start: start.into_owned(), depth: self.depth }));
                }
                (Event::End(_), _) => {
                    self.depth = self.depth.checked_sub(1).ok_or_else(malformed)?
                }
                (Event::Eof, _) if self.depth == 0 => break,
                (Event::Eof, _) => return Err(malformed()),
                (Event::Text(run), Some(text)) => text.push_str(&run),
                (Event::CData(run), Some(text)) => text.push_str(&run),
                (Event::GeneralRef(name), Some(text)) => match name.resolve_char_ref() {
                    Ok(Some(character)) => text.push(character),
                    _ => text.push_str(resolve_xml_entity(&name).ok_or_else(malformed)?),
                },
                _ => {}
            }
            limits::check_cell(text.as_ref().map_or(0, |text| text.len()))?;
        }
        Ok(None)
    }
}

//! What xls and xlsb share: they are streams of records, and they describe styles alike.

use std::collections::HashMap;
use std::io::Read;

use anyhow::{Result, ensure};

use super::excel::Style;
use super::package::damaged;
use crate::table::limits;

pub const SHORT: &str = "a record is cut short";

/// The fields are little-endian, and are given by their offsets in `data`.
pub struct Record {
    pub kind: u16,
    pub data: Vec<u8>,
}

impl Record {
    pub fn read(kind: u16, length: u32, stream: impl Read) -> Result<Self> {
        let mut data = Vec::new();
        stream.take(length.into()).read_to_end(&mut data)?;
        ensure!(data.len() == length as usize, damaged(SHORT));
        Ok(Self { kind, data })
    }

    pub fn bytes(&self, at: usize, length: usize) -> Result<&[u8]> {
        self.data.get(at..at.saturating_add(length)).ok_or_else(|| damaged(SHORT))
    }

    pub fn u8(&self, at: usize) -> Result<u8> {
        Ok(self.bytes(at, 1)?[0])
    }

    pub fn u16(&self, at: usize) -> Result<u16> {
        Ok(u16::from_le_bytes(self.bytes(at, 2)?.try_into()?))
    }

    pub fn u32(&self, at: usize) -> Result<u32> {
        Ok(u32::from_le_bytes(self.bytes(at, 4)?.try_into()?))
    }

    pub fn utf16(&self, at: usize, units: usize) -> Result<String> {
        let bytes = self.bytes(at, units.saturating_mul(2))?;
        Ok(encoding_rs::UTF_16LE.decode_without_bom_handling(bytes).0.into())
    }
}

/// Fonts and number formats come before the styles that refer to them.
#[derive(Default)]
pub struct Styles {
    /// Whether each font is struck through.
    pub fonts: Vec<bool>,
    /// The number formats that are not built in, by their ids.
    pub codes: HashMap<u16, String>,
    pub of_cells: Vec<Style>,
}

impl Styles {
    pub fn add_font(&mut self, font: &Record) -> Result<()> {
        const STRUCK: u8 = 0x08;
        self.fonts.push(font.u8(2)? & STRUCK != 0);
        Ok(())
    }

    pub fn add_style(&mut self, font: u16, format: u16) -> Result<()> {
        let built_in = ssfmt::format_code_from_id(format.into()).unwrap_or_default();
        let code = self.codes.get(&format).map_or(built_in, String::as_str);
        self.of_cells.push(Style::new(format.into(), code, self.is_struck(font)));
        limits::check_parts(self.of_cells.len(), "styles")
    }

    /// Whether any of `count` runs of text is struck through. Each is a position and a font.
    pub fn has_struck_run(&self, record: &Record, at: usize, count: usize) -> Result<bool> {
        let mut runs = record.bytes(at, count.saturating_mul(4))?.chunks(4);
        Ok(runs.any(|run| self.is_struck(u16::from_le_bytes([run[2], run[3]]))))
    }

    fn is_struck(&self, font: u16) -> bool {
        self.fonts.get(usize::from(font)) == Some(&true)
    }
}

//! The sheets of a workbook in any format, with repeated and merged cells not yet expanded.

use std::ops::RangeInclusive;

use anyhow::Result;

use crate::table::{Mark, MarkKind, limits};

#[derive(Default)]
pub struct Book {
    pub texts: Texts,
    pub sheets: Vec<Sheet>,
}

/// A range of [`Texts`]. Many cells may share one.
#[derive(Clone, Copy, Default)]
pub struct Text {
    start: u32,
    len: u32,
}

impl Text {
    pub fn is_empty(self) -> bool {
        self.len == 0
    }
}

/// The texts of all the cells.
#[derive(Default)]
pub struct Texts(String);

impl Texts {
    /// Stores a cell's text, which is empty if it has only spaces.
    pub fn add(&mut self, cell: &str) -> Result<Text> {
        limits::check_cell(cell.len())?;
        let (start, cell) = (self.0.len(), cell.trim());
        self.0.try_reserve(cell.len())?;
        self.0.push_str(cell);
        limits::check_unpacked(self.0.len() as u64)?;
        Ok(Text { start: start as u32, len: (self.0.len() - start) as u32 })
    }

    pub fn get(&self, text: Text) -> &str {
        &self.0[text.start as usize..][..text.len as usize]
    }
}

/// A cell's position, counted from 0. A count that would overflow stays at the largest number.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub row: u32,
    pub column: u32,
}

impl Place {
    /// Reads a reference such as `B7`.
    pub fn parse(text: &str) -> Option<Self> {
        let (letters, digits) = text.split_at(text.find(|c: char| !c.is_ascii_alphabetic())?);
        let column = letters.bytes().try_fold(0u32, |column, letter| {
            column.checked_mul(26)?.checked_add(u32::from(letter.to_ascii_uppercase() - b'A') + 1)
        })?;
        let row = digits.parse::<u32>().ok()?;
        Some(Self { row: row.checked_sub(1)?, column: column.checked_sub(1)? })
    }
}

impl From<(u32, u32)> for Place {
    fn from((row, column): (u32, u32)) -> Self {
        Self { row, column }
    }
}

impl std::fmt::Display for Place {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let columns = std::iter::successors(Some(self.column), |left| (left / 26).checked_sub(1));
        let letters = Vec::from_iter(columns.map(|left| char::from(b'A' + (left % 26) as u8)));
        write!(out, "{}{}", String::from_iter(letters.iter().rev()), u64::from(self.row) + 1)
    }
}

/// A rectangle of cells that all hold one text, which is not empty.
#[derive(Clone, Copy)]
pub struct Block {
    pub first: Place,
    pub last: Place,
    pub text: Text,
}

/// A merged cell, by its corners.
pub struct Merge {
    pub first: Place,
    pub last: Place,
}

#[derive(Default)]
pub struct Sheet {
    pub name: String,
    pub hidden: bool,
    pub blocks: Vec<Block>,
    pub merges: Vec<Merge>,
    /// Rows that are hidden or filtered out.
    pub hidden_rows: Vec<RangeInclusive<u32>>,
    /// The rows in which a table has its totals.
    pub totals: Vec<u32>,
    /// The marks of single cells.
    pub marks: Vec<Mark>,
}

impl Sheet {
    pub fn has_content(&self) -> bool {
        !self.blocks.is_empty() || !self.marks.is_empty()
    }

    pub fn mark(&mut self, place: Place, kind: fn(usize) -> MarkKind) -> Result<()> {
        self.marks.try_reserve(1)?;
        self.marks.push(Mark { line: place.row as usize + 1, kind: kind(place.column as usize) });
        Ok(())
    }

    pub fn fill(&mut self, first: Place, last: Place, text: Text) -> Result<()> {
        if !text.is_empty() {
            self.blocks.try_reserve(1)?;
            self.blocks.push(Block { first, last, text });
        }
        Ok(())
    }
}

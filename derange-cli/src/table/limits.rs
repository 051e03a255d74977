//! How large a table may be, and reading that stops as soon as it is larger.

use std::io::Read;

use anyhow::{Result, ensure};

const BYTES: usize = 256 << 20;
const LINES: usize = 10_000_000;
pub const LINE_BYTES: usize = 16 << 20;
/// As many as a spreadsheet has.
pub const COLUMNS: usize = 16_384;
pub const CELLS: usize = 50_000_000;
pub const CELL_BYTES: usize = 1 << 20;
/// Of each of a workbook's parts, sheets and styles. Excel allows 65,490 styles.
const PARTS: usize = 1 << 17;

/// Whether the bytes start as a zip archive or a compound file does. Office files are one of these.
pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

pub fn check_parts(count: usize, what: &str) -> Result<()> {
    ensure!(count <= PARTS, "the workbook has more {what} than the limit of {PARTS}");
    Ok(())
}

pub fn check_unpacked(bytes: u64) -> Result<()> {
    ensure!(
        bytes <= BYTES as u64,
        "the workbook unpacks to more than the limit of {} MiB",
        BYTES >> 20
    );
    Ok(())
}

pub fn check_cell(bytes: usize) -> Result<()> {
    ensure!(bytes <= CELL_BYTES, "a cell is longer than the limit of {} MiB", CELL_BYTES >> 20);
    Ok(())
}

pub fn check_line(line: usize, bytes: u64) -> Result<()> {
    ensure!(
        bytes <= LINE_BYTES as u64,
        "line {line}: the line is longer than the limit of {} MiB",
        LINE_BYTES >> 20
    );
    Ok(())
}

pub fn check_bytes(bytes: usize) -> Result<()> {
    ensure!(bytes <= BYTES, "the file is larger than the limit of {} MiB", BYTES >> 20);
    Ok(())
}

pub fn check_lines(lines: usize) -> Result<()> {
    ensure!(lines <= LINES, "the file has more rows than the limit of {LINES}");
    Ok(())
}

pub fn check_columns(columns: usize) -> Result<()> {
    ensure!(columns <= COLUMNS, "a row has more columns than the limit of {COLUMNS}");
    Ok(())
}

pub fn check_cells(cells: usize) -> Result<()> {
    ensure!(cells <= CELLS, "the file has more cells than the limit of {CELLS}");
    Ok(())
}

/// Reads to the end, but gives up early on input that is endless or is not text.
pub fn read(mut input: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let (mut feeds, mut returns, mut line_start) = (0, 0, 0);
    loop {
        let start = bytes.len();
        let wanted = 1 << 16;
        bytes.try_reserve(wanted)?;
        // A terminal reports the end only once, so a short read must be the last.
        if input.by_ref().take(wanted as u64).read_to_end(&mut bytes)? < wanted {
            return Ok(bytes);
        }
        check_bytes(bytes.len())?;
        // A workbook has no lines until it is unpacked.
        if is_workbook(&bytes) {
            continue;
        }
        if start == 0 {
            super::decode::check_signature(&bytes)?;
        }
        let chunk = &bytes[start..];
        feeds += memchr::memchr_iter(b'\n', chunk).count();
        returns += memchr::memchr_iter(b'\r', chunk).count();
        line_start = memchr::memrchr2(b'\n', b'\r', chunk).map_or(line_start, |at| start + at);
        check_lines(feeds.max(returns))?;
        check_line(feeds.max(returns) + 1, (bytes.len() - line_start) as u64)?;
    }
}

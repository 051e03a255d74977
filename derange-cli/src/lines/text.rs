//! The input of `derange lines`, held whole, and where each line lies in it.

use crate::output::BLOCK;
use anyhow::ensure;
use std::io::{self, Read, Write};
use std::path::Path;

const UTF8_MARK: &[u8] = "\u{feff}".as_bytes();

pub struct Text {
    /// Every line here has its terminator.
    bytes: Vec<u8>,
    /// The length of the byte-order mark, which belongs to no line.
    mark: usize,
    terminator: u8,
    count: usize,
}

/// A line's start in the high 56 bits, and in the low 8 its length, or 255 for any from there up.
/// One word for each line is what `shuf` takes too.
#[derive(Clone, Copy)]
pub struct Line(u64);

impl Line {
    fn start(self) -> usize {
        (self.0 >> 8) as usize
    }
}

impl Text {
    pub fn read(path: Option<&Path>, terminator: u8) -> io::Result<Self> {
        let mut bytes = Vec::new();
        match path {
            Some(path) => std::fs::File::open(path)?.read_to_end(&mut bytes)?,
            None => standard_input()?.read_to_end(&mut bytes)?,
        };
        if is_wide(&bytes, terminator) {
            return Err(io::Error::other(
                "it is UTF-16 or UTF-32, which reordering would garble: save it as UTF-8",
            ));
        }
        let mark = if bytes.starts_with(UTF8_MARK) { UTF8_MARK.len() } else { 0 };
        if bytes[mark..].last().is_some_and(|&last| last != terminator) {
            bytes.try_reserve_exact(1)?;
            bytes.push(terminator);
        }
        let count = memchr::memchr_iter(terminator, &bytes).count();
        Ok(Self { bytes, mark, terminator, count })
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// The lines in their original order.
    pub fn lines(&self) -> impl Iterator<Item = Line> {
        let mut next = self.mark;
        memchr::memchr_iter(self.terminator, &self.bytes).map(move |end| {
            let start = std::mem::replace(&mut next, end + 1);
            Line((start as u64) << 8 | (next - start).min(255) as u64)
        })
    }

    /// The bytes of a line, with its terminator.
    #[inline]
    pub fn get(&self, line: Line) -> &[u8] {
        let rest = &self.bytes[line.start()..];
        match line.0 as u8 {
            255 => memchr::memchr(self.terminator, rest).map_or(rest, |end| &rest[..=end]),
            length => &rest[..length.into()],
        }
    }

    /// The bytes of lines that lie all over memory. Each batch is touched first, so that its cache
    /// misses overlap.
    pub fn gather(&self, order: &[Line]) -> impl Iterator<Item = &[u8]> {
        order.chunks(128).flat_map(|batch| {
            std::hint::black_box(batch.iter().fold(0, |all, line| all ^ self.bytes[line.start()]));
            batch.iter().map(|&line| self.get(line))
        })
    }

    pub fn write(&self, order: &[Line], out: &mut dyn Write) -> io::Result<()> {
        // A buffer of a known type spares a dynamic call for each line.
        let mut out = io::BufWriter::with_capacity(2 * BLOCK, out);
        out.write_all(&self.bytes[..self.mark])?;
        self.gather(order).try_for_each(|line| out.write_all(line))?;
        out.flush()
    }
}

/// Collects one item for each of `count` lines, and reports a lack of memory.
pub fn collect<T>(count: usize, items: impl Iterator<Item = T>) -> anyhow::Result<Vec<T>> {
    let mut all = Vec::new();
    ensure!(all.try_reserve_exact(count).is_ok(), "out of memory: {count} lines are too many");
    items.for_each(|item| all.push(item));
    Ok(all)
}

/// Whether the text is UTF-16 or UTF-32, so that no single byte ends a line. A
/// byte-order mark says so, or else most bytes that look like a line feed are half of one in UTF-16.
fn is_wide(bytes: &[u8], terminator: u8) -> bool {
    if matches!(bytes, [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, 0, 0xfe, 0xff, ..]) {
        return true;
    }
    if terminator == 0 || !bytes.len().is_multiple_of(2) || memchr::memchr(0, bytes).is_none() {
        return false;
    }
    let feeds = || memchr::memchr_iter(b'\n', bytes);
    // The other byte of the 16-bit unit at `place` is at `place ^ 1`.
    let halves = feeds().filter(|&place| bytes[place ^ 1] == 0).count();
    halves > feeds().count() / 2
}

/// Standard input as a file, which knows its size, and is not taken for empty if it is closed.
#[cfg(unix)]
fn standard_input() -> io::Result<std::fs::File> {
    Ok(std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned()?.into())
}

#[cfg(not(unix))]
fn standard_input() -> io::Result<io::Stdin> {
    Ok(io::stdin())
}

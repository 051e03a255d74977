//! From bytes to text whose lines all end in a line feed.

use std::borrow::Cow;

use anyhow::{Result, bail, ensure};
use encoding_rs::{Encoding, UTF_8};

pub const WORKBOOK: &str = "this kind of workbook or office file cannot be read; save it as CSV";
const BINARY: &str = "this is not a text file; save the table as CSV";
/// A file is binary if this much of its start has control characters in a twentieth of its bytes,
/// and at least [`FEW_CONTROLS`] of them.
const HEAD_BYTES: usize = 4096;
const FEW_CONTROLS: usize = 8;

/// Refuses the kinds of file that their first bytes give away.
pub fn check_signature(bytes: &[u8]) -> Result<()> {
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes).trim_ascii_start();
    let starts = |marks: &[&[u8]]| {
        marks
            .iter()
            .any(|mark| bytes.get(..mark.len()).is_some_and(|b| b.eq_ignore_ascii_case(mark)))
    };
    // Some "xls" files are markup.
    ensure!(!starts(&[b"<?xml"]), WORKBOOK);
    ensure!(
        !starts(&[b"%PDF-", b"{\\rtf", b"<!doctype", b"<html", b"<table"]),
        "this is a formatted document, not plain text; save the table as CSV"
    );
    ensure!(!starts(&[b"\x1f\x8b"]), "the file is compressed; unpack it first");
    ensure!(!starts(&[b"\x89PNG", b"\xff\xd8\xff", b"SQLite format 3\0", &[0; 16]]), BINARY);
    ensure!(!starts(&[b"\xff\xfe\0\0", b"\0\0\xfe\xff"]), "this is UTF-32; save it as UTF-8");
    Ok(())
}

/// The text of a file, in the encoding of its byte-order mark, or else UTF-8, or else `given`.
///
/// Valid UTF-8 overrides a code page, so that one option can serve files that were saved in both.
pub fn decode<'a>(bytes: &'a [u8], given: Option<&'static Encoding>) -> Result<Cow<'a, str>> {
    check_signature(bytes)?;
    let given =
        given.filter(|given| !given.is_ascii_compatible() || str::from_utf8(bytes).is_err());
    let (text, encoding, is_malformed) = given.unwrap_or(UTF_8).decode(bytes);
    ensure!(
        !encoding.is_ascii_compatible() || !is_binary(bytes),
        "{BINARY} in UTF-8, or give --encoding utf-16le if it is UTF-16"
    );
    let text = if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text
    };
    if is_malformed {
        let is_faulty = |(_, line): &(usize, &str)| line.contains(char::REPLACEMENT_CHARACTER);
        let (number, line) = (1..).zip(text.lines()).find(is_faulty).unwrap_or((1, ""));
        bail!(
            "line {number}: {} is not valid {}; save the file as UTF-8, or name its encoding, \
             as in --encoding windows-1252",
            super::quoted(line),
            encoding.name()
        );
    }
    Ok(text)
}

fn is_binary(bytes: &[u8]) -> bool {
    let head = &bytes[..bytes.len().min(HEAD_BYTES)];
    let controls = head.iter().filter(|byte| matches!(byte, 1..=8 | 14..=25 | 28..=31)).count();
    // UTF-16 with no mark can pass for UTF-8, but has a zero beside each line end and ASCII letter.
    let ends = head.iter().filter(|byte| matches!(byte, b'\n' | b'\r')).count();
    let zeros = head.iter().filter(|&&byte| byte == 0).count();
    controls >= FEW_CONTROLS.max(head.len() / 20) || zeros > ends.max(head.len() / 8)
}

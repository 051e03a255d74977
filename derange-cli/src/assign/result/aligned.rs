//! Results as an aligned table, for people to read.

use super::fields::{Field, rows};
use super::reader::{BID, BidCell, Reader};
use crate::assign::matches::Match;
use crate::assign::roster::Roster;
use crate::table::{key, printable};
use anyhow::{Context, Result, bail};
use std::borrow::Cow;
use std::collections::HashMap;
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

/// What separates the columns of a table. No cell that is [`shown`] contains it.
const GAP: &str = "  ";

/// A wider cell pushes its own row out of line, rather than widen every row.
const MAX_WIDTH: usize = 60;

pub fn write(
    out: &mut dyn Write,
    fields: &[Field],
    matches: impl Iterator<Item = Match> + Clone,
) -> io::Result<()> {
    let mut widths = vec![0; fields.len()];
    for row in rows(fields, matches.clone()) {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = shown(cell).width().min(MAX_WIDTH).max(*width);
        }
    }
    let mut line = String::new();
    for row in rows(fields, matches) {
        line.clear();
        for (width, cell) in widths.iter().zip(row.map(shown)) {
            line.push_str(&cell);
            line.extend(std::iter::repeat_n(' ', width.saturating_sub(cell.width())));
            line.push_str(GAP);
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

/// A cell as a table shows it: printable, and with no [`GAP`] inside.
fn shown(cell: &str) -> Cow<'_, str> {
    let cell = printable(cell);
    if !cell.contains(GAP) {
        return cell;
    }
    cell.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ").into()
}

pub fn recognises(text: &str) -> bool {
    cells(text.trim_start().lines().next().unwrap_or("")).take(2).eq(["from", "to"])
}

pub fn read(reader: &mut Reader, text: &str) -> Result<()> {
    // A table shows some names in an altered form, which two of them may even share.
    let altered = [&reader.sides.people, reader.sides.places()].map(|roster: &Roster| {
        let mut altered = HashMap::<String, Vec<u32>>::new();
        for (name, row) in roster.names().zip(0..) {
            let shown = shown(name);
            if shown != name && key(&shown) != key(name) {
                altered.entry(key(&shown)).or_default().push(row);
            }
        }
        altered
    });
    let header = Vec::from_iter(cells(text.trim_start().lines().next().unwrap_or("")));
    let bids = header.iter().position(|&heading| key(heading) == BID);
    let bids = reader.bid_column(bids).with_context(|| reader.file.source.clone())?;
    for (line, number) in text.lines().zip(1..).filter(|line| !line.0.trim().is_empty()) {
        let cells = Vec::from_iter(cells(line));
        let names = [0, 1].map(|column| cells.get(column).copied().unwrap_or(""));
        // An empty cell shifts those after it, so a bid is known only in a full row or a bare one.
        let bid = bids.map(|column| BidCell {
            place: format!("line {number}"),
            text: match cells.len() {
                2 => String::new(),
                len if len == header.len() => cells[column].into(),
                _ => line.into(),
            },
        });
        let mut rows = reader.find(names);
        for side in 0..2 {
            match (rows[side], altered[side].get(&key(names[side])).map(Vec::as_slice)) {
                (_, None) => {}
                (None, Some(&[row])) => rows[side] = Some(row),
                _ => bail!(
                    "{}: more than one name looks like \"{}\" in a table; keep results as CSV",
                    reader.place(number),
                    names[side]
                ),
            }
        }
        reader.add(names, rows, bid).with_context(|| reader.place(number))?;
    }
    Ok(())
}

/// The cells in a line of an aligned table.
fn cells(line: &str) -> impl Iterator<Item = &str> {
    line.split(GAP).map(str::trim).filter(|cell| !cell.is_empty())
}

//! Finds what separates the cells of a text, and refuses rows that do not fit it.

use std::cmp::Reverse;

use anyhow::{Result, bail, ensure};

use super::{
    format::Hints,
    grid::{Cursor, Delimiter, Grid},
    header::{self, SAMPLE, Top},
    lists::{is_ruled, unmarked},
    text::{first_few, is_padding, quoted},
};

/// A longer file is not parsed to see whether it is JSON. Its lines give it away in any case.
const LONGEST_JSON: usize = 1 << 20;

/// Word processors and apps for notes end a line with one of these inside a paragraph.
const SOFT_BREAKS: [char; 3] = ['\u{b}', '\u{2028}', '\u{2029}'];

/// Of two that fit equally well the earlier wins, being less likely to occur inside a cell.
const DELIMITERS: [Delimiter; 3] = [Delimiter::Tab, Delimiter::Semicolon, Delimiter::Comma];

/// Splits a text into cells, and finds where its table starts. What was inferred goes to `notes`.
pub fn split(text: &str, hints: &Hints, notes: &mut Vec<String>) -> Result<(Grid, Top)> {
    let (body, declared) = unwrap(text)?;
    let given = hints.delimiter.or(declared);
    let delimiter = given.unwrap_or_else(|| detect_delimiter(body, hints));
    if given.is_none() && delimiter == Delimiter::None && text.contains(SOFT_BREAKS) {
        return split(&text.replace(SOFT_BREAKS, "\n"), hints, notes);
    }
    let mut grid = Grid::default();
    grid.fill(body, delimiter, usize::MAX)?;
    ensure!(grid.len() > 0, "the file is empty");
    grid.is_drawn =
        delimiter == Delimiter::Pipe && hints.delimiter.is_none() && grid.ruled_line.is_some();
    let evident = header::evident(&grid, hints);
    if given.is_none() {
        refuse_settings(body, &grid, evident.unwrap_or(0), delimiter)?;
    }
    let is_row = grid.len() == 1 && grid.filled(0) > 1 && evident.is_none();
    if is_row && hints.header.is_none_or(|header| !header && hints.is_several) {
        notes.push(format!("line {} is a list of names", grid.line(0)));
        return Ok((grid.into_list(), Top { row: 0, is_header: false }));
    }
    let top = header::find(&grid, hints)?;
    let rows = top.row..grid.len().min(SAMPLE);
    let has_two = |row| grid.written(row) == 2;
    if given.is_none()
        && delimiter == Delimiter::Comma
        && !top.is_header
        && rows.clone().all(has_two)
    {
        let line = grid.line(top.row);
        let mut lines = body.text.lines().skip(line - body.line).take(SAMPLE);
        ensure!(
            !lines.all(|line| line.is_empty() || line.contains(", ") && !line.contains(['@', '"'])),
            "line {line}: each line could be one name with a comma, or two columns; \
             give --delimiter none or --delimiter comma"
        );
    }
    if given.is_none() && delimiter == Delimiter::None {
        let divided =
            rows.map(|row| grid.cell(row, 0)).find(|name| name.contains([',', ';', '\t', '|']));
        notes.extend(divided.map(|name| {
            format!("each line is one name, such as {} (see --delimiter)", quoted(name))
        }));
    }
    if given.is_none() {
        refuse_other_delimiter(&grid, top.row)?;
    }
    check_rows(&grid, top, delimiter, notes)?;
    Ok((grid, top))
}

/// Refuses a file whose lines are settings, or are lists under several headings.
fn refuse_settings(body: Cursor, grid: &Grid, top: usize, delimiter: Delimiter) -> Result<()> {
    let is_section = |text: &str| {
        text.ends_with([':', '{', '['])
            || text.starts_with('[') && text.ends_with(']') && unmarked(text) == text
    };
    let is_setting = |text: &str| {
        let (name, _) =
            unmarked(text).split_once(": ").or(text.split_once('=')).unwrap_or_default();
        !name.is_empty()
            && name.trim_end().chars().all(|c| c.is_ascii_lowercase() || "_-\"".contains(c))
    };
    let examined = grid.len().min(SAMPLE);
    let alone = |row: &usize| grid.written(*row) == 1;
    let section =
        (top + 1..examined - 1).filter(alone).find(|&row| is_section(grid.first_text(row)));
    let settings = (0..examined).filter(|&row| is_setting(grid.first_text(row)));
    let setting = settings.clone().next().filter(|_| 2 * settings.count() > examined);
    let text = body.text.trim();
    let is_json = text.starts_with(['[', '{'])
        && text.len() < LONGEST_JSON
        && text.parse::<serde_json::Value>().is_ok();
    let fault =
        section.filter(|_| delimiter == Delimiter::None).or(setting).or(is_json.then_some(0));
    let Some(row) = fault else { return Ok(()) };
    bail!(
        "line {}: {} is no name, so this is not a list of names or a table; write one name on each \
         line, or save a table with a column for each detail (with --delimiter none, every line is a name)",
        grid.line(row),
        quoted(grid.first_text(row))
    )
}

/// Takes off a Markdown code fence and Excel's `sep=` line, and returns what the latter declares.
fn unwrap(text: &str) -> Result<(Cursor<'_>, Option<Delimiter>)> {
    let blank = &text[..text.len() - text.trim_start_matches(is_padding).len()];
    let start = blank.rfind('\n').map_or(0, |at| at + 1);
    let mut body = Cursor { text: &text[start..], line: 1 + blank.matches('\n').count() };
    if let Some((_, rest)) = body.text.strip_prefix("```").and_then(|text| text.split_once('\n'))
        && let Some(inside) = rest.trim_end().strip_suffix("```")
    {
        body = Cursor { text: inside, line: body.line + 1 };
    }
    let (first, rest) = body.text.split_once('\n').unwrap_or((body.text, ""));
    let first = first.trim_start_matches(|c| is_padding(c) || c == '"').as_bytes();
    if first.len() < 5 || !first[..4].eq_ignore_ascii_case(b"sep=") {
        return Ok((body, None));
    }
    let declared = DELIMITERS.into_iter().chain([Delimiter::Pipe]).find(|d| d.byte() == first[4]);
    ensure!(
        declared.is_some(),
        "line {}: sep= must name a comma, semicolon, tab or pipe",
        body.line
    );
    Ok((Cursor { text: rest, line: body.line + 1 }, declared))
}

/// The delimiter that reveals the widest header, or else the one that divides most rows alike.
fn detect_delimiter(body: Cursor, hints: &Hints) -> Delimiter {
    let mut lines = body.text.lines().filter(|line| !line.trim().is_empty()).take(SAMPLE);
    // A table that is drawn with bars and a ruled line, as in Markdown.
    let is_drawn = |line: &str| is_ruled(line) && line.contains(['|', '+']);
    if lines.clone().any(is_drawn)
        && lines.clone().any(|line| line.contains('|') && !is_ruled(line))
    {
        return Delimiter::Pipe;
    }
    // A word processor puts a tab after each bullet.
    let is_item = |line: &str| {
        line.split_once('\t')
            .is_some_and(|(_, name)| unmarked(line.trim()) == name.trim() && !name.contains('\t'))
    };
    if hints.header.is_none() && hints.columns.is_empty() && lines.all(is_item) {
        return Delimiter::None;
    }
    let score = |delimiter| {
        let mut grid = Grid::default();
        let result = grid.fill(body, delimiter, SAMPLE);
        let divides = |row| grid.written(row) > 1;
        let alike = |row| (0..grid.len()).filter(|&r| grid.written(r) == grid.written(row)).count();
        let votes = (0..grid.len()).filter(|&row| divides(row)).map(alike).max().unwrap_or(0);
        let divided = (0..grid.len()).filter(|&row| divides(row)).count();
        let header = header::evident(&grid, hints).filter(|&row| {
            let is_sought = header::is_sought(&grid, row, hints);
            let is_plain =
                is_sought || grid.row(row).filter(|cell| header::is_usual(cell)).count() > 1;
            // "Guest, Ann" in a list of names is no header, nor is a title above a table.
            match delimiter {
                Delimiter::None => is_sought,
                Delimiter::Pipe => divides(row) && is_plain,
                _ => divides(row) && (is_plain || 2 * divided > grid.len()),
            }
        });
        let votes = match delimiter {
            Delimiter::None => 1,
            Delimiter::Pipe if header.is_none() => 0,
            _ if header.is_some() || 2 * divided > grid.len() => 1 + votes,
            // The user says that there is a header, and it has columns.
            _ if hints.header == Some(true) && grid.len() > 0 && divides(0) => 2,
            // A table that is broken near its top must not pass as a list of names.
            _ => usize::from(result.is_err()),
        };
        (header.map(|row| grid.filled(row)), votes)
    };
    let candidates = DELIMITERS.into_iter().chain([Delimiter::Pipe, Delimiter::None]);
    candidates.min_by_key(|&delimiter| Reverse(score(delimiter))).unwrap_or(Delimiter::None)
}

/// Refuses a row of a table that was added with another delimiter, and so would be one long name.
fn refuse_other_delimiter(grid: &Grid, top: usize) -> Result<()> {
    for row in grid.below(top).filter(|&row| grid.written(row) == 1 && grid.width(top) > 1) {
        // "Oak, Holm" is a name.
        let text = grid.cell(row, 0);
        ensure!(
            !text.replace(", ", "").contains([',', ';', '\t']),
            "line {}: {} has another separator than line {}; use the same one, or give \
             --delimiter if this is one name",
            grid.line(row),
            quoted(text),
            grid.line(top)
        );
    }
    Ok(())
}

/// Refuses rows whose cells have evidently slipped, and notes those that may have.
fn check_rows(grid: &Grid, top: Top, delimiter: Delimiter, notes: &mut Vec<String>) -> Result<()> {
    let (first, top) = (top.row, grid.line(top.row));
    let (width, written) = (grid.width(first), grid.written(first));
    let is_long = |&row: &usize| grid.width(row) > width && grid.written(row) > written;
    let mut long = grid.below(first).filter(is_long);
    if let Some(row) = long.next() {
        let mut others = first_few(long.map(|row| grid.line(row).to_string()));
        if !others.is_empty() {
            others = format!(" (other lines with too many: {others})");
        }
        bail!(
            "line {}: this row has {} cells, but line {top} has {written}{others}; put quotes \
                 around a cell that holds {:?}, or give --delimiter",
            grid.line(row),
            grid.written(row),
            char::from(delimiter.byte())
        );
    }
    let mut short = grid.below(first).filter(|&row| grid.written(row) < width);
    if let Some(row) = short.next() {
        let others = match short.count() {
            0 => String::new(),
            count => format!(" and {count} more"),
        };
        notes.push(format!("cells missing from line {}{others} count as empty", grid.line(row)));
    }
    if let Some(row) = (first..grid.len()).find(|&row| grid.row(row).any(|c| c.contains('\n'))) {
        notes.push(format!("a quoted cell on line {} runs over several lines", grid.line(row)));
    }
    Ok(())
}

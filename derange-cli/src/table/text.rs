//! Names as text: how they are cleaned, compared, shown and kept from running as formulas.

use std::borrow::Cow;

use caseless::Caseless;
use unicode_normalization::{UnicodeNormalization, is_nfc};

fn is_bidi(c: char) -> bool {
    matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Characters that take no room, and come along unnoticed when text is pasted or exported.
fn is_invisible(c: char) -> bool {
    matches!(c, '\0' | '\u{1a}' | '\u{ad}' | '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{feff}')
        || is_bidi(c)
}

pub(super) fn is_padding(c: char) -> bool {
    c.is_whitespace() || is_invisible(c)
}

/// Appends a cell to `out`: trimmed, in NFC, and with [`defuse`] undone.
pub(super) fn push_clean(out: &mut String, cell: &str) {
    let cell = cell.trim_matches(is_padding);
    let cell = cell.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(cell);
    if cell.is_ascii() || is_nfc(cell) { out.push_str(cell) } else { out.extend(cell.nfc()) }
}

/// Phones and word processors replace these marks unasked.
fn typewritten(c: char) -> char {
    match c {
        '’' | '‘' | 'ʼ' | '´' | '`' | '′' => '\'',
        '“' | '”' | '„' => '"',
        '\u{2010}'..='\u{2014}' | '−' => '-',
        _ => c,
    }
}

/// The form in which names, labels and headings are compared. It ignores case, Unicode
/// normalisation, invisible characters, the kind and number of spaces, and the kind of apostrophe,
/// quotation mark or dash.
pub fn key(text: &str) -> String {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'`') && !text.contains("  ")
    {
        return text.trim().to_ascii_lowercase();
    }
    // Unicode's compatibility caseless match, which folds twice.
    let once =
        text.chars().filter(|&c| !is_invisible(c)).map(typewritten).nfd().default_case_fold();
    let twice: String = once.nfkd().default_case_fold().nfkc().collect();
    Vec::from_iter(twice.split_whitespace()).join(" ")
}

/// Whether `cell` is a heading whose key is `wanted`. Forms often end one with a colon.
pub(super) fn same_heading(cell: &str, wanted: &str) -> bool {
    if cell.len() > 8 * wanted.len() + 64 {
        return false;
    }
    let cell = key(cell);
    !cell.is_empty() && (cell == wanted || cell.strip_suffix(':') == Some(wanted))
}

/// The candidate that is most like `wanted`, or the first of several. `None` if there are none.
pub fn nearest<'a>(wanted: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // The distance takes quadratic time, so only the start of a long text counts.
    let short = |text: &str| key(&text[..text.char_indices().nth(48).map_or(text.len(), |c| c.0)]);
    let wanted = short(wanted);
    candidates.into_iter().min_by_key(|candidate| {
        let candidate = short(candidate);
        let distance = strsim::osa_distance(&wanted, &candidate);
        // "Holm" is nearer to "Holm Oak" than to "Elm", but a slip of one letter is nearer still.
        if candidate.split(' ').any(|word| word == wanted) {
            distance.min(1) * 3
        } else {
            distance * 2
        }
    })
}

/// The text with escapes in place of the characters that could steer a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    let steers = |c: char| c.is_control() || is_bidi(c) || matches!(c, '\u{2028}' | '\u{2029}');
    if !text.contains(steers) {
        return text.into();
    }
    let mut out = String::new();
    for c in text.chars() {
        if steers(c) { out.extend(c.escape_default()) } else { out.push(c) }
    }
    out.into()
}

/// The start of `text`, in quotes, for a message.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("\"{}...\"", printable(&text[..end])),
        None => format!("\"{}\"", printable(text)),
    }
}

/// The items with commas between them. More than 20 would bury the rest of a message.
pub(super) fn first_few(mut items: impl Iterator<Item = String>) -> String {
    let shown = Vec::from_iter(items.by_ref().take(20)).join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// Looks past apostrophes, so that `=x` and `'=x` stay distinct when both are defused.
fn is_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

/// Puts an apostrophe before a cell that a spreadsheet would run. The reader takes it off again.
pub fn defuse(text: &str) -> Cow<'_, str> {
    if is_formula(text) { format!("'{text}").into() } else { text.into() }
}

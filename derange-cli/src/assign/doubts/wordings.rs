//! Wordings that a name seldom has. `words` is always the name as `spelling::words` gives it.

use crate::assign::spelling::{has_any, words};
use crate::table::is_heading;

/// These are nobody's name, so they may stand beside any word, as in "North total".
const SUMS: [&str; 6] = ["total", "totals", "subtotal", "average", "avg", "median"];
/// These make a figure by themselves or with those of [`BESIDE`], as in "Points possible".
const FIGURES: [&str; 12] = [
    "highest",
    "lowest",
    "maximum",
    "minimum",
    "points",
    "marks",
    "score",
    "weight",
    "of",
    "std",
    "stdev",
    "deviation",
];
const BESIDE: [&str; 9] =
    ["max", "min", "out", "possible", "available", "full", "top", "standard", "dev"];
/// These count only as the whole name, since Mean and Sum are surnames.
const NOBODY: [&str; 10] =
    ["sum", "mean", "count", "tba", "tbc", "tbd", "n a", "vacant", "test student", "example"];
const GROUPS: [&str; 5] = ["team", "group", "class", "section", "list"];
const OCCASIONS: [&str; 8] =
    ["party", "santa", "christmas", "exchange", "draw", "club", "roster", "staff"];
const LEAVING: [&str; 8] =
    ["left", "dropped", "withdrawn", "withdrew", "cancelled", "canceled", "absent", "leave"];
/// A text that ends in this many words in lower case is a sentence. A topic often ends in two.
const SENTENCE_WORDS: usize = 3;

pub fn is_figure(words: &str) -> bool {
    let (first, last) = words.rsplit_once(' ').unwrap_or(("", words));
    let is_known = |word| FIGURES.contains(&word) || BESIDE.contains(&word);
    SUMS.contains(&last)
        || SUMS.contains(&first)
        || NOBODY.contains(&words)
        || words.split(' ').all(is_known) && has_any(words, &FIGURES)
}

pub fn is_column_heading(name: &str, words: &str) -> bool {
    // The search of the usual headings is slow, and none of them has two words but these.
    let may_be = !words.contains(' ') || has_any(words, &["name", "id", "address", "mail"]);
    may_be && is_heading(name)
}

/// The two parts of "Birch (dropped)" or "Birch - left".
pub fn split_remark(name: &str) -> Option<(&str, &str)> {
    let parts = match name.strip_suffix([')', ']']) {
        Some(opened) => opened.rsplit_once(['(', '[']),
        None if !name.contains(['-', '–', '—']) => None,
        None => [" - ", " – ", " — "].iter().find_map(|dash| name.split_once(dash)),
    };
    parts.filter(|(before, _)| !before.trim().is_empty())
}

/// Whether it has a remark that is no part of the name even of a thing.
pub fn has_left(name: &str) -> bool {
    split_remark(name).is_some_and(|(_, remark)| has_any(&words(remark), &LEAVING))
}

/// As "Budget: $20", "Reserves:" and "# left in May", which not even a thing is called.
pub fn is_label(name: &str) -> bool {
    let is_figure =
        |rest: &str| rest.starts_with(|c: char| c.is_ascii_digit() || "$€£".contains(c));
    name.starts_with("# ")
        || name.ends_with(':')
        || name
            .split_once(':')
            .is_some_and(|(_, rest)| rest.strip_prefix(' ').is_some_and(is_figure))
}

/// As a label, or as "Class 7B", "Red Team" and "Please bring a gift".
pub fn is_note(name: &str, words: &str) -> bool {
    let has_number = name.split(' ').any(|word| word.starts_with(|c: char| c.is_ascii_digit()));
    let lower_at_end = name.rsplit(' ').take_while(|word| word.starts_with(char::is_lowercase));
    name.starts_with(['#', '/', '(', '[', '{', '*'])
        || name.contains([':', '=', '!', '$', '€', '£'])
        || !name.contains(char::is_alphabetic)
        || name.starts_with("e.g.")
        || has_number
        || name.starts_with(char::is_uppercase) && lower_at_end.count() >= SENTENCE_WORDS
        || has_any(words, &GROUPS)
}

/// The ways in which a title may stand out from a list: it has a word such as "guests", or, above
/// people, one such as "family" or "party", or capitals only, or several words, or four.
pub fn signs_of_title(name: &str, words: &str, is_people: bool) -> [bool; 5] {
    let is_plural_heading = |word: &str| word.ends_with('s') && is_heading(word);
    let capitalised = name.split(' ').filter(|word| word.starts_with(char::is_uppercase)).count();
    [
        words.split(' ').any(is_plural_heading),
        is_people && (has_any(words, &OCCASIONS) || words.split(' ').any(is_heading)),
        is_people && capitalised > 0 && !name.contains(|c: char| c.is_lowercase() || c == '.'),
        is_people && name.contains(' '),
        is_people && capitalised >= 4,
    ]
}

//! The parts of messages: counts, lists, and what is gathered to be said together.

use crate::table::printable;
use anyhow::{Error, anyhow};
use std::fmt::{self, Display};

/// The most items of any list in a message.
pub const SHOWN: usize = 20;

pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// The first few items, and how many more there are.
pub fn listed(items: impl IntoIterator<Item = impl Display>) -> String {
    let mut items = items.into_iter();
    let first: Vec<_> = items.by_ref().take(SHOWN).map(|item| item.to_string()).collect();
    let text = first.join(if first.iter().any(|item| item.contains(',')) { "; " } else { ", " });
    match items.count() {
        0 => text,
        more => format!("{text} and {more} more"),
    }
}

/// Messages quote the files, whose control characters must not reach a terminal.
pub fn safe_to_print(error: Error) -> Error {
    let text = format!("{error:#}");
    let is_safe = error.is::<Faults>() || printable(&text) == text;
    if is_safe { error } else { anyhow!("{}", printable(&text)) }
}

/// What reading the inputs has found, as whole sentences.
#[derive(Default)]
pub struct Report {
    /// What each rule does, for the summary.
    pub rules: Vec<String>,
    /// Each names a line or a value, and the way forward. Any one of them stops the draw.
    pub doubts: Vec<String>,
}

impl Report {
    /// Adds doubts that do not name their file.
    pub fn doubt(&mut self, source: &str, doubts: &[String]) {
        self.doubts.extend(doubts.iter().map(|doubt| format!("{source}: {doubt}")));
    }
}

/// Bad cells, which make one error with a line for each.
#[derive(Debug, Default)]
pub struct Faults {
    lines: Vec<String>,
    /// How many more there are.
    more: usize,
}

impl Faults {
    pub fn add(&mut self, line: String) {
        if self.lines.len() == SHOWN { self.more += 1 } else { self.lines.push(line) }
    }

    pub fn result(self) -> anyhow::Result<()> {
        if self.lines.is_empty() { Ok(()) } else { Err(self.into()) }
    }
}

impl Display for Faults {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let more = (self.more > 0).then(|| format!("and {} more", self.more));
        let lines = self.lines.iter().chain(&more).map(|line| printable(line));
        out.write_str(&lines.collect::<Vec<_>>().join("\nderange: "))
    }
}

impl std::error::Error for Faults {}

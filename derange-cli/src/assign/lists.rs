//! Cells that list names.
//!
//! A name may itself contain a separator, so a cell is cut in every possible place, and the best
//! way to join the pieces into names is taken.

use super::roster::Roster;
use crate::table::is_placeholder;
use std::collections::BTreeSet;
use std::ops::Range;

const SEPARATORS: [&str; 9] = [",", ";", "\n", "&", "/", "|", " + ", " and ", " or "];

/// One thing that a cell lists.
#[derive(Clone, Copy)]
pub enum Item<'a> {
    Name(u32),
    /// It fits only the one in this row.
    FirstName(&'a str, u32),
    Unknown(&'a str),
}

impl Item<'_> {
    /// A reading with fewer unknown pieces always wins, and then one with fewer first names. Last,
    /// each cut at a separator that names often contain costs 1, as does a comma in an unknown name.
    fn cost(self) -> u64 {
        match self {
            Self::Name(_) => 0,
            Self::FirstName(..) => 1 << 21,
            Self::Unknown(_) => 1 << 42,
        }
    }
}

pub struct Lists<'a> {
    roster: &'a Roster,
    /// 0, and the other numbers of separators that names contain.
    spans: BTreeSet<usize>,
    /// Whether most names are like "Wood, Alder", as that of someone who is absent will be too.
    has_commas: bool,
}

/// The best readings of the pieces up to some cut.
#[derive(Clone, Copy)]
struct Reading<'a> {
    cost: u64,
    count: u8,
    /// Where the last item of one of them starts, and that item unless it is blank.
    start: usize,
    item: Option<Item<'a>>,
}

/// Where the separators stand in a text, in order.
fn cuts(text: &str) -> Vec<Range<usize>> {
    let (mut cuts, mut at, bytes) = (Vec::new(), 0, text.as_bytes());
    while at < bytes.len() {
        let is_here = |mark: &&&str| {
            bytes[at..]
                .get(..mark.len())
                .is_some_and(|own| own.eq_ignore_ascii_case(mark.as_bytes()))
        };
        let len = SEPARATORS.iter().find(is_here).map(|mark| mark.len());
        cuts.extend(len.map(|len| at..at + len));
        at += len.unwrap_or(1);
    }
    cuts
}

impl<'a> Lists<'a> {
    pub fn new(roster: &'a Roster) -> Self {
        let spans = roster.names().map(|name| cuts(name).len()).chain([0]).collect();
        let has_commas =
            2 * roster.names().filter(|name| name.contains(',')).count() > roster.len();
        Self { roster, spans, has_commas }
    }

    /// Returns nothing if the cell can be read in two ways that are equally good.
    pub fn read<'c>(&self, cell: &'c str) -> Option<Vec<Item<'c>>> {
        // "N/A" is not two names.
        if self.piece(cell).is_none() { Some(Vec::new()) } else { self.best(cell) }
    }

    fn whole_name<'c>(&self, text: &'c str) -> Option<Item<'c>> {
        let (roster, text) = (self.roster, text.trim());
        let unquoted = || text.strip_prefix('"')?.strip_suffix('"');
        let present = roster.find(text).or_else(|| roster.find(unquoted()?)).map(Item::Name);
        present.or_else(|| roster.is_left_out(text).then_some(Item::Unknown(text)))
    }

    /// What a text is by itself. It is nothing if it is blank or a placeholder.
    fn piece<'c>(&self, text: &'c str) -> Option<Item<'c>> {
        let bare = text.strip_suffix('.').unwrap_or(text);
        let whole = self.whole_name(text).or_else(|| self.whole_name(bare));
        let known = whole.or_else(|| Some(Item::FirstName(bare, self.roster.by_first_name(bare)?)));
        known.or_else(|| (!is_placeholder(text)).then_some(Item::Unknown(text)))
    }

    fn best<'c>(&self, cell: &'c str) -> Option<Vec<Item<'c>>> {
        // Piece i lies between cut i and cut i + 1.
        let mut bounds = cuts(cell);
        bounds.insert(0, 0..0);
        bounds.push(cell.len()..cell.len());
        let text = |first: usize, end: usize| cell[bounds[first].end..bounds[end].start].trim();
        let pieces = bounds.len() - 1;
        let mut readings = vec![None::<Reading>; pieces + 1];
        readings[0] = Some(Reading { cost: 0, count: 1, start: 0, item: None });
        // In a cell that has semicolons, even a comma is more often part of a name.
        let strict: &[&str] = if cell.contains(';') { &["", ";"] } else { &["", ",", "\n"] };
        for start in 0..pieces {
            let before = readings[start]?;
            let is_strict = strict.contains(&&cell[bounds[start].clone()]);
            for end in self.spans.iter().map(|span| start + span + 1).filter(|&end| end <= pieces) {
                let text = text(start, end);
                let (item, is_guess) = match self.whole_name(text) {
                    Some(name) => (Some(name), false),
                    None if end == start + 1 => (self.piece(text), false),
                    None if end == start + 2 && self.has_commas && text.contains(", ") => {
                        (Some(Item::Unknown(text)), true)
                    }
                    None => continue,
                };
                let guesses = u64::from(!is_strict) + u64::from(is_guess);
                let cost = before.cost + item.map_or(0, Item::cost) + guesses;
                match &mut readings[end] {
                    Some(old) if old.cost < cost => {}
                    Some(old) if old.cost == cost => {
                        old.count = old.count.saturating_add(before.count)
                    }
                    old => *old = Some(Reading { cost, count: before.count, start, item }),
                }
            }
        }
        let (mut items, mut end) = (Vec::new(), pieces);
        while let Some(reading) = readings[end].filter(|_| end > 0) {
            items.extend(reading.item);
            end = reading.start;
        }
        items.reverse();
        (readings[pieces]?.count == 1).then_some(items)
    }
}

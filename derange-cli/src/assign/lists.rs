//! Cells that list names.
//!
//! A name may itself contain a separator, so a cell is cut in every possible place, and the best
//! way to join the pieces into names is taken. It is first read strictly, and only then loosely.

use super::roster::Roster;
use super::whom::Finder;
use crate::table::is_placeholder;
use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::ops::Range;

const STRICT: [&str; 3] = [",", ";", "\n"];
const LOOSE: [&str; 9] = [",", ";", "\n", "&", "/", "|", " + ", " and ", " or "];

/// One thing that a cell lists.
#[derive(Clone, Copy)]
pub enum Item<'a> {
    Name(u32),
    /// It fits only the one in this row.
    FirstName(&'a str, u32),
    Unknown(&'a str),
}

impl Item<'_> {
    /// A reading with fewer unknown pieces always wins, and then one with fewer first names.
    fn cost(self) -> u64 {
        match self {
            Self::Name(_) => 0,
            Self::FirstName(..) => 1,
            Self::Unknown(_) => 1 << 32,
        }
    }
}

/// The cell can be read in two ways that are equally good.
pub struct Ambiguous;

pub struct Lists<'a> {
    finder: Finder<'a>,
    /// For the strict and the loose separators: 0, and the other numbers of them that names contain.
    spans: [OnceCell<Vec<usize>>; 2],
    has_semicolons: OnceCell<bool>,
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
fn cuts(text: &str, separators: &[&str]) -> Vec<Range<usize>> {
    let (mut cuts, mut at, bytes) = (Vec::new(), 0, text.as_bytes());
    while at < bytes.len() {
        let is_here = |mark: &&&str| {
            bytes[at..]
                .get(..mark.len())
                .is_some_and(|own| own.eq_ignore_ascii_case(mark.as_bytes()))
        };
        let len = separators.iter().find(is_here).map(|mark| mark.len());
        cuts.extend(len.map(|len| at..at + len));
        at += len.unwrap_or(1);
    }
    cuts
}

impl<'a> Lists<'a> {
    pub fn new(roster: &'a Roster) -> Self {
        let finder = Finder::new(roster, Vec::new());
        Self { finder, spans: Default::default(), has_semicolons: OnceCell::new() }
    }

    pub fn read<'c>(&self, cell: &'c str) -> Result<Vec<Item<'c>>, Ambiguous> {
        let has_semicolons = || self.finder.roster.names().any(|name| name.contains(';'));
        if cell.contains(';') && !self.has_semicolons.get_or_init(has_semicolons) {
            let parts = cell.split(';').filter(|part| !part.trim().is_empty());
            if let Some(items) = parts.map(|part| self.whole_name(part)).collect() {
                return Ok(items);
            }
        }
        if let Some(strict) = self.best(cell, false) {
            return strict;
        }
        if is_placeholder(cell) && self.first_name(cell).is_none() {
            return Ok(Vec::new());
        }
        self.best(cell, true).unwrap_or(Err(Ambiguous))
    }

    fn whole_name<'c>(&self, text: &'c str) -> Option<Item<'c>> {
        let (roster, text) = (self.finder.roster, text.trim());
        let unquoted = || text.strip_prefix('"')?.strip_suffix('"');
        let present = roster.find(text).or_else(|| roster.find(unquoted()?)).map(Item::Name);
        present.or_else(|| self.finder.is_left_out(text).then_some(Item::Unknown(text)))
    }

    fn first_name<'c>(&self, text: &'c str) -> Option<Item<'c>> {
        Some(Item::FirstName(text, self.finder.by_first_name(text)?))
    }

    /// Returns nothing if there is no reading. There is always a loose one.
    fn best<'c>(&self, cell: &'c str, loose: bool) -> Option<Result<Vec<Item<'c>>, Ambiguous>> {
        let separators = if loose { &LOOSE[..] } else { &STRICT };
        let spans = self.spans[usize::from(loose)].get_or_init(|| {
            let counts = self.finder.roster.names().map(|name| cuts(name, separators).len());
            counts.chain([0]).collect::<BTreeSet<_>>().into_iter().collect()
        });
        // Piece i lies between cut i and cut i + 1.
        let mut bounds = cuts(cell, separators);
        bounds.insert(0, 0..0);
        bounds.push(cell.len()..cell.len());
        let text = |first: usize, end: usize| cell[bounds[first].end..bounds[end].start].trim();
        let pieces = bounds.len() - 1;
        let mut readings = vec![None::<Reading>; pieces + 1];
        readings[0] = Some(Reading { cost: 0, count: 1, start: 0, item: None });
        for start in 0..pieces {
            let Some(before) = readings[start] else { continue };
            let ends = spans.iter().map(|span| start + span + 1).filter(|&end| end <= pieces);
            let names =
                ends.filter_map(|end| Some((end, Some(self.whole_name(text(start, end))?))));
            let piece = text(start, start + 1);
            let other = match piece {
                "" => Some(None),
                _ if !loose => None,
                _ => Some(self.loosely(piece)),
            };
            let other = other.filter(|_| piece.is_empty() || self.whole_name(piece).is_none());
            for (end, item) in names.chain(other.map(|item| (start + 1, item))) {
                let cost = before.cost + item.map_or(0, Item::cost);
                match &mut readings[end] {
                    Some(old) if old.cost < cost => {}
                    Some(old) if old.cost == cost => {
                        old.count = old.count.saturating_add(before.count)
                    }
                    old => *old = Some(Reading { cost, count: before.count, start, item }),
                }
            }
        }
        if readings[pieces]?.count > 1 {
            return Some(Err(Ambiguous));
        }
        let (mut items, mut end) = (Vec::new(), pieces);
        while let Some(reading) = readings[end].filter(|_| end > 0) {
            items.extend(reading.item);
            end = reading.start;
        }
        items.reverse();
        Some(Ok(items))
    }

    /// A piece that is no whole name. It is nothing if it is a placeholder.
    fn loosely<'c>(&self, piece: &'c str) -> Option<Item<'c>> {
        let bare = piece.strip_suffix('.').unwrap_or(piece);
        let known = self.whole_name(bare).or_else(|| self.first_name(bare));
        known.or_else(|| (!is_placeholder(piece)).then_some(Item::Unknown(piece)))
    }
}

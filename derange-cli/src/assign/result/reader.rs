//! From the names in an earlier result, of whatever format, to rows of the roster.
//!
//! Whole names are found as they come. The others wait for the end of the file, because whom they
//! may mean depends on who else is in it.

use crate::assign::matches::{Counts, Match};
use crate::assign::phrases::listed;
use crate::assign::roster::Sides;
use crate::table::{key, quoted};
use anyhow::{Result, bail, ensure};
use std::collections::HashMap;

/// The headings of a result that the command wrote.
pub const HEADINGS: [&str; 2] = ["from", "to"];

/// The heading that makes a table one of bids.
pub const BID: &str = "bid";

/// Someone who has left may be a newcomer under another surname, if the leavers times the newcomers
/// are at most this many. Among more, two share a first name by chance too often.
const FEW_PAIRS: usize = 2;

/// What a file is read for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Forbid,
    /// For `--keep` or `--avoid`.
    Compare,
    Bids,
}

/// A bid as it was written.
pub struct BidCell {
    /// Such as "line 3".
    pub place: String,
    pub text: String,
}

/// What was read from one file.
#[derive(Default)]
pub struct File {
    pub source: String,
    pub used: usize,
    pub skipped: usize,
    /// The names that are not in the roster, in order of first appearance.
    pub leavers: Vec<String>,
    pub notes: Vec<String>,
    /// Whole sentences, which name the file.
    pub doubts: Vec<String>,
    /// Empty unless the file is read for its bids. A blank cell is no bid.
    pub bids: Vec<(Match, BidCell)>,
}

/// A name that is not spelt as any in the roster.
struct Stranger {
    text: String,
    /// An index into [`Sides::rosters`].
    side: usize,
    times: usize,
}

#[derive(Clone, Copy)]
enum Who {
    Row(u32),
    /// An index into [`Reader::strangers`].
    Stranger(usize),
}

/// Collects the matches of one file.
pub struct Reader<'a> {
    pub sides: &'a Sides,
    pub file: File,
    /// The pairs of headings to look for, in order.
    pub headings: &'a [[&'a str; 2]],
    purpose: Purpose,
    matches: Counts,
    /// For each roster, how often the file has each row's whole name.
    named: Vec<Vec<usize>>,
    strangers: Vec<Stranger>,
    /// The index in `strangers` of each side and key.
    indices: HashMap<(usize, String), usize>,
    /// The matches that have a stranger.
    waiting: Vec<([Who; 2], Option<BidCell>)>,
    /// The matches that go from a target to one of the people, as they are cited.
    reversed: Vec<String>,
}

impl<'a> Reader<'a> {
    pub fn new(
        sides: &'a Sides,
        source: String,
        headings: &'a [[&'a str; 2]],
        purpose: Purpose,
    ) -> Self {
        Self {
            sides,
            file: File { source, ..File::default() },
            headings,
            purpose,
            matches: Counts::new(),
            named: sides.rosters().map(|roster| vec![0; roster.len()]).collect(),
            strangers: Vec::new(),
            indices: HashMap::new(),
            waiting: Vec::new(),
            reversed: Vec::new(),
        }
    }

    pub fn place(&self, line: usize) -> String {
        format!("{}: line {line}", self.file.source)
    }

    /// What to say of a file that has none of the pairs of headings, but has `found`.
    pub fn lacks_headings<'h>(&self, found: impl Iterator<Item = &'h str>) -> String {
        let [from, to] = self.headings[0].map(quoted);
        let found: Vec<_> = found.filter(|heading| !heading.is_empty()).collect();
        let example = match found[..] {
            [from, to] if found.concat().chars().all(char::is_alphanumeric) => {
                format!("{from},{to}")
            }
            _ => "FROM,TO".into(),
        };
        let found = listed(found.into_iter().map(quoted));
        if self.purpose == Purpose::Bids {
            return format!(
                "--bids needs one row for each bid, with the columns {from}, {to} and \"{BID}\", \
                 but this has {found}; if only the first two have other headings, give them with \
                 --match-columns FROM,TO"
            );
        }
        format!(
            "an earlier result needs the columns {from} and {to}, but this has {found}; give the \
             headings of who went to whom with --match-columns {example}"
        )
    }

    /// Passes on the column of bids that was `found`, if it is to be read. Fails if the file is not
    /// of the kind that its option takes.
    pub fn bid_column<T>(&self, found: Option<T>) -> Result<Option<T>> {
        match (self.purpose, found) {
            (Purpose::Bids, None) => bail!("--bids needs a column \"{BID}\", with whole numbers"),
            (Purpose::Bids, found) => Ok(found),
            (Purpose::Compare, Some(_)) => bail!(
                "it has a column \"{BID}\", but --keep and --avoid would take every row for a \
                 match, whatever its bid; give it to --bids"
            ),
            _ => Ok(None),
        }
    }

    pub fn find(&self, [from, to]: [&str; 2]) -> [Option<u32>; 2] {
        [self.sides.people.find(from), self.sides.places().find(to)]
    }

    /// Adds a match, given the `rows` of those of its names that are whole names.
    pub fn add(
        &mut self,
        names: [&str; 2],
        rows: [Option<u32>; 2],
        bid: Option<BidCell>,
    ) -> Result<()> {
        // Results that were joined into one file repeat their header.
        if rows.contains(&None) && self.headings.contains(&names) {
            return Ok(());
        }
        ensure!(!names.contains(&""), "a match needs a name in both \"from\" and \"to\"");
        if self.is_reversed(names, rows) {
            self.reversed.push(names.map(quoted).join(" to "));
            self.file.skipped += 1;
            return Ok(());
        }
        let from = self.note(0, names[0], rows[0]);
        let to = self.note(self.named.len() - 1, names[1], rows[1]);
        match (from, to) {
            (Who::Row(from), Who::Row(to)) => self.count(from, to, bid),
            _ => self.waiting.push(([from, to], bid)),
        }
        Ok(())
    }

    /// Whether a match fits only the other way round. Someone in both tables may have had another
    /// part in an earlier result, so there neither name may fit where it stands.
    fn is_reversed(&self, [from, to]: [&str; 2], rows: [Option<u32>; 2]) -> bool {
        let is_amiss = match self.purpose {
            Purpose::Bids => rows.contains(&None),
            _ => rows == [None, None],
        };
        is_amiss && self.sides.targets.is_some() && !self.find([to, from]).contains(&None)
    }

    fn doubt_reversed(&mut self) {
        if self.reversed.is_empty() {
            return;
        }
        let (what, advice) = match self.file.used {
            0 => ("is", "Swap the headings of --match-columns, or those in the file."),
            _ => ("has rows that are", "Swap the two names in each."),
        };
        self.file.doubts.push(format!(
            "{} {what} the wrong way round: {}. A match goes from a name in {} to a name in {}. \
             {advice}",
            self.file.source,
            listed(&self.reversed),
            self.sides.people.table.source,
            self.sides.places().table.source
        ));
    }

    fn note(&mut self, side: usize, name: &str, row: Option<u32>) -> Who {
        if let Some(row) = row {
            self.named[side][row as usize] += 1;
            return Who::Row(row);
        }
        let index = *self.indices.entry((side, key(name))).or_insert(self.strangers.len());
        if index == self.strangers.len() {
            self.strangers.push(Stranger { text: name.into(), side, times: 0 });
        }
        self.strangers[index].times += 1;
        Who::Stranger(index)
    }

    fn count(&mut self, from: u32, to: u32, bid: Option<BidCell>) {
        self.file.used += 1;
        if from != to || self.sides.targets.is_some() {
            *self.matches.entry((from, to)).or_default() += 1;
            let bid = bid.filter(|bid| !bid.text.is_empty());
            self.file.bids.extend(bid.map(|bid| ((from, to), bid)));
        }
    }

    pub fn finish(mut self) -> (File, Counts) {
        let rows = self.settle_strangers();
        for (waiting, bid) in std::mem::take(&mut self.waiting) {
            let found = waiting.map(|who| match who {
                Who::Row(row) => Some(row),
                Who::Stranger(index) => rows[index],
            });
            match found {
                [Some(from), Some(to)] => self.count(from, to, bid),
                _ => self.file.skipped += 1,
            }
        }
        self.doubt_reversed();
        (self.file, self.matches)
    }

    /// The row of each stranger that is a first name. The others have left, or are doubted.
    fn settle_strangers(&mut self) -> Vec<Option<u32>> {
        let rosters = Vec::from_iter(self.sides.rosters());
        let are_few = Vec::from_iter(self.named.iter().enumerate().map(|(side, named)| {
            let leavers = self.strangers.iter().filter(|stranger| stranger.side == side).count();
            leavers * named.iter().filter(|&&times| times == 0).count() <= FEW_PAIRS
        }));
        let File { source, leavers, notes, doubts, .. } = &mut self.file;
        let (mut rows, mut readings, before) = (Vec::new(), Vec::new(), doubts.len());
        for Stranger { text, side, times } in &self.strangers {
            let (roster, named) = (rosters[*side], &self.named[*side]);
            // Two names in one result are two people.
            let is_new = |row: u32| named[row as usize] == 0;
            let row = roster.by_first_name(text).filter(|&row| is_new(row));
            rows.push(row);
            if let Some(row) = row {
                readings.push(roster.reading(text, row));
                continue;
            }
            leavers.push(text.clone());
            // But a name that comes only once, where people come more often, may be a slip for any.
            let comes_more_often = |row: u32| rosters.len() == 1 || named[row as usize] > 1;
            let is_candidate = |row| is_new(row) || *times == 1 && comes_more_often(row);
            let may_be_renamed = |row| are_few[*side] && is_new(row);
            if let Some(resemblance) = roster.resemblance(text, is_candidate, may_be_renamed) {
                doubts.push(format!(
                    "{source}: {} is not a name in {}; {resemblance}. If they are the same, spell \
                     them alike.",
                    quoted(text),
                    roster.table.source
                ));
            }
        }

        let names_someone = self.named.iter().flatten().any(|&times| times > 0);
        let is_left_out = |name: &String| rosters[0].is_left_out(name);
        let fits = names_someone || !readings.is_empty() || leavers.iter().any(is_left_out);
        if !fits && self.reversed.is_empty() && !leavers.is_empty() && doubts.len() == before {
            doubts.push(format!(
                "{source} does nothing, because it names nobody who is here, only {}. Check that it \
                 is the right file, and that it spells the names alike.",
                listed(leavers.iter().map(|name| quoted(name)))
            ));
        }
        if !readings.is_empty() {
            notes.push(format!("read the first names {}", listed(readings)));
        }
        rows
    }
}

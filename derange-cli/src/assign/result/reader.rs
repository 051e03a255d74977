//! From the names in an earlier result, of whatever format, to rows of the roster.
//!
//! A name that is not spelt as in the roster is settled at the end of the file, because whom it may
//! mean depends on who else is there.

use crate::assign::matches::{Counts, Match};
use crate::assign::phrases::listed;
use crate::assign::roster::{Roster, Sides};
use crate::table::{key, quoted};
use anyhow::{Result, bail, ensure};
use std::collections::HashMap;

/// The headings of a result that the command wrote.
pub const HEADINGS: [&str; 2] = ["from", "to"];

/// The heading that makes a table one of bids.
pub const BID: &str = "bid";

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
    /// The people, and then the targets if there are any.
    seen: Vec<Seen>,
}

/// The names that a file has for one roster. Each has a number: its row, or one past the rows.
#[derive(Default)]
struct Seen {
    /// How often each number comes.
    times: Vec<usize>,
    /// The names that are not spelt as any in the roster, and the number of each one's key.
    strangers: Vec<String>,
    numbers: HashMap<String, u32>,
}

impl Seen {
    fn add(&mut self, name: &str, row: Option<u32>) -> u32 {
        let next = self.times.len() as u32;
        let number = row.unwrap_or_else(|| *self.numbers.entry(key(name)).or_insert(next));
        if number == next {
            self.times.push(0);
            self.strangers.push(name.into());
        }
        self.times[number as usize] += 1;
        number
    }
}

impl File {
    /// Whether it has both this name and the place in that row, which are then two people.
    pub fn has_both(&self, name: &str, row: u32) -> bool {
        let places = &self.seen[self.seen.len() - 1];
        places.times[row as usize] > 0 && places.numbers.contains_key(&key(name))
    }

    /// The row of each number. A stranger is a first name, or has left, or is doubted.
    fn settle(&mut self, side: usize, roster: &Roster) -> Vec<Option<u32>> {
        let Seen { times, strangers, .. } = &self.seen[side];
        let (mut rows, mut readings) =
            (Vec::from_iter((0..roster.len() as u32).map(Some)), Vec::new());
        // Two names in one result are two people.
        let is_new = |row: u32| times[row as usize] == 0;
        for (text, &own_times) in strangers.iter().zip(&times[roster.len()..]) {
            let row = roster.by_first_name(text).filter(|&row| is_new(row));
            rows.push(row);
            if let Some(row) = row {
                readings.push(roster.reading(text, row));
                continue;
            }
            self.leavers.push(text.clone());
            // But a name that comes only once, where people come more often, may be a slip for any.
            let comes_more_often = |row: u32| self.seen.len() == 1 || times[row as usize] > 1;
            let may_be = |row| is_new(row) || own_times == 1 && comes_more_often(row);
            if let Some(resemblance) = roster.resemblance(text, may_be, true) {
                self.doubts.push(format!(
                    "{}: {resemblance}. If they are the same, spell them alike. If not, remove \
                     the rows that have the old name.",
                    self.source
                ));
            }
        }
        if !readings.is_empty() {
            self.notes.push(format!("read the first names {}", listed(readings)));
        }
        rows
    }
}

/// Collects the matches of one file.
pub struct Reader<'a> {
    pub sides: &'a Sides,
    pub file: File,
    /// The pairs of headings to look for, in order.
    pub headings: &'a [[&'a str; 2]],
    purpose: Purpose,
    /// Each has the numbers of its two names.
    matches: Vec<([u32; 2], Option<BidCell>)>,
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
        let unseen = |roster: &Roster| Seen { times: vec![0; roster.len()], ..Seen::default() };
        let file = File { source, seen: sides.rosters().map(unseen).collect(), ..File::default() };
        Self { sides, file, headings, purpose, matches: Vec::new(), reversed: Vec::new() }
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
        let (seen, places) = (&mut self.file.seen, usize::from(self.sides.targets.is_some()));
        let numbers = [seen[0].add(names[0], rows[0]), seen[places].add(names[1], rows[1])];
        self.matches.push((numbers, bid.filter(|bid| !bid.text.is_empty())));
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

    pub fn finish(mut self) -> (File, Counts) {
        let (before, mut counts) = (self.file.doubts.len(), Counts::new());
        let rows = Vec::from_iter(
            self.sides.rosters().enumerate().map(|(side, roster)| self.file.settle(side, roster)),
        );
        let file = &mut self.file;
        let names_someone = rows.iter().zip(&file.seen).any(|(rows, seen)| {
            rows.iter().zip(&seen.times).any(|(row, &times)| row.is_some() && times > 0)
        });
        let fits =
            names_someone || file.leavers.iter().any(|name| self.sides.people.is_left_out(name));
        if !fits
            && self.reversed.is_empty()
            && !file.leavers.is_empty()
            && file.doubts.len() == before
        {
            file.doubts.push(format!(
                "{} does nothing, because it names nobody who is here, only {}. Check that it is \
                 the right file, and that it spells the names alike.",
                file.source,
                listed(file.leavers.iter().map(|name| quoted(name)))
            ));
        }
        for ([from, to], bid) in self.matches.drain(..) {
            let Some((from, to)) = rows[0][from as usize].zip(rows[rows.len() - 1][to as usize])
            else {
                file.skipped += 1;
                continue;
            };
            file.used += 1;
            if from != to || self.sides.targets.is_some() {
                *counts.entry((from, to)).or_default() += 1;
                file.bids.extend(bid.map(|bid| ((from, to), bid)));
            }
        }
        if !self.reversed.is_empty() {
            let (what, advice) = match file.used {
                0 => ("is", "Swap the headings of --match-columns, or those in the file."),
                _ => ("has rows that are", "Swap the two names in each."),
            };
            let [from, to] = [&self.sides.people, self.sides.places()].map(|own| &own.table.source);
            file.doubts.push(format!(
                "{} {what} the wrong way round: {}. A match goes from a name in {from} to a name in \
                 {to}. {advice}",
                file.source,
                listed(&self.reversed)
            ));
        }
        (self.file, counts)
    }
}

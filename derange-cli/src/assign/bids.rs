//! `--bids`: how much each match is wanted.

use super::capacities;
use super::matches::Match;
use super::options::Options;
use super::phrases::{Faults, Report};
use super::result::{self, BidCell, File, Purpose};
use super::roster::Sides;
use crate::table::quoted;
use anyhow::Result;
use std::collections::BTreeMap;

pub struct Bids {
    /// A match that is not here has the bid 0.
    pub values: BTreeMap<Match, i32>,
    pub file: File,
}

impl Bids {
    /// Returns nothing without the option. Fails with all the bad bids together.
    pub fn read(options: &Options, sides: &Sides, report: &mut Report) -> Result<Option<Self>> {
        let Some(path) = &options.bids else { return Ok(None) };
        let (mut file, _) = result::read(path, options, Purpose::Bids, sides)?;
        let (source, cells) = (&file.source, std::mem::take(&mut file.bids));
        if cells.is_empty() && file.doubts.is_empty() {
            report.doubts.push(format!(
                "{source} has no bid for a match between those who are here. Check that \"from\" \
                 has names of {}, and \"to\" has names of {}.",
                sides.people.table.source,
                sides.places().table.source
            ));
        }
        report.doubts.append(&mut file.doubts);

        let (mut firsts, mut faults) = (BTreeMap::new(), Faults::default());
        for ((from, to), BidCell { place, text }) in &cells {
            let Some(bid) = number(text) else {
                faults.add(format!(
                    "{source}: {place}: the bid is {}, but --bids needs a whole number of at most \
                     nine digits, such as 2, 0 or -1",
                    quoted(text)
                ));
                continue;
            };
            let (first, first_place) = *firsts.entry((*from, *to)).or_insert((bid, place));
            if first != bid {
                let (from, to) = (sides.people.name(*from), sides.places().name(*to));
                faults.add(format!(
                    "{source}: {place}: {from} to {to} has the bid {bid}, but {first} in \
                     {first_place}; remove one of them"
                ));
            }
        }
        faults.result()?;
        let values = firsts.into_iter().map(|(pair, (bid, _))| (pair, bid)).collect();
        Ok(Some(Self { values, file }))
    }
}

/// A whole number, which may have a sign.
fn number(text: &str) -> Option<i32> {
    const LARGEST: u32 = 999_999_999;

    let (sign, digits) = match text.strip_prefix(['-', '−']) {
        Some(digits) => (-1, digits),
        None => (1, text.strip_prefix('+').unwrap_or(text)),
    };
    capacities::number(digits).filter(|&size| size <= LARGEST).map(|size| sign * size as i32)
}

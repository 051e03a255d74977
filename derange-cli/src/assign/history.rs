//! Earlier results: `--forbid`, `--avoid` and `--keep`.

use super::matches::Counts;
use super::options::Options;
use super::pairs::Pairing;
use super::phrases::{Report, listed};
use super::result::{self, File};
use super::roster::Sides;
use super::spelling::{may_mean, words};
use crate::table::{nearest, quoted};
use anyhow::{Result, bail};
use derange_core::Rules;
use std::path::PathBuf;

/// How many who have left, and how many who are new, are compared for a change of spelling.
const COMPARED: usize = 200;

/// Among pairs, both directions of a match have the same count.
#[derive(Default)]
pub struct History {
    pub forbid: Counts,
    pub avoid: Counts,
    pub keep: Counts,
    pub files: Vec<File>,
    /// Whether every file of `--avoid` has a match between people who are here.
    pub avoid_fits: bool,
}

impl History {
    pub fn read(options: &Options, sides: &Sides, report: &mut Report) -> Result<Self> {
        let pairing = Pairing::new(options, sides);
        let mut files = Vec::new();
        let mut read_all = |paths: &[PathBuf]| -> Result<Counts> {
            let mut counts = Counts::new();
            for path in paths {
                let (file, mut matches) = result::read(path, &options.reading, sides)?;
                report.warn_about(&file.source, &file.warnings);
                report.doubts.extend(doubt(&file, &matches, sides));
                pairing.mirror(&mut matches);
                matches
                    .into_iter()
                    .for_each(|(earlier, n)| *counts.entry(earlier).or_default() += n);
                files.push(file);
            }
            Ok(counts)
        };
        let (forbid, avoid) = (read_all(&options.forbid)?, read_all(&options.avoid)?);
        let keep = read_all(&options.keep)?;
        let avoided = &files[options.forbid.len()..][..options.avoid.len()];
        let avoid_fits = avoided.iter().all(|file| file.used > 0);
        Ok(Self { forbid, avoid, keep, files, avoid_fits })
    }

    /// Adds the history to rules whose draws have that many matches.
    pub fn apply(&self, rules: &mut Rules, matches: usize) -> Result<()> {
        for &(from, to) in self.forbid.keys() {
            rules.forbid(from as usize, to as usize)?;
        }
        // People have already been told the matches to keep, so one of those outweighs all repeats.
        let repeats = self.avoid.values().map(|&count| i64::from(count));
        let worst = repeats.clone().max().unwrap_or(0) * matches as i64;
        let weight = 1 + worst.min(repeats.sum());
        let count = |counts: &Counts, earlier| i64::from(counts.get(earlier).copied().unwrap_or(0));
        for earlier in self.avoid.keys().chain(self.keep.keys()) {
            let cost =
                count(&self.avoid, earlier) - weight.saturating_mul(count(&self.keep, earlier));
            let Ok(cost) = i32::try_from(cost) else {
                bail!("--keep and --avoid repeat their matches too many times to be weighed");
            };
            rules.set_cost(earlier.0 as usize, earlier.1 as usize, cost)?;
        }
        Ok(())
    }
}

/// A warning if the file is about other people, or spells the names of these in another way.
fn doubt(file: &File, matches: &Counts, sides: &Sides) -> Option<String> {
    let source = &file.source;
    let names = || sides.rosters().flat_map(|roster| roster.names());
    if file.used == 0 {
        let Some(leaver) = file.leavers.first() else {
            return Some(format!(
                "{source} has no matches in it, so it does nothing. Check that it is the right file."
            ));
        };
        return Some(format!(
            "{source} does nothing, because none of its matches is between those who are here. It \
             has {}, and the nearest name is {}. Check that it is the right file, and that it spells \
             the names alike.",
            quoted(leaver),
            quoted(nearest(leaver, names())?)
        ));
    }
    file.leavers.first()?;
    // Someone who seems to have left may be here, as someone who seems to be new.
    let mut seen = [&sides.people, sides.places()].map(|roster| vec![false; roster.len()]);
    for &(from, to) in matches.keys() {
        seen[0][from as usize] = true;
        seen[usize::from(sides.targets.is_some())][to as usize] = true;
    }
    let new = names()
        .zip(seen.iter().flatten())
        .filter(|&(name, &seen)| !seen && !file.beside_leavers.contains(name));
    let new: Vec<_> = new.take(COMPARED).map(|(name, _)| (name, words(name))).collect();
    let slip = |leaver: &String| {
        let own = words(leaver);
        let numbers = |words: &[String]| words.concat().replace(|c: char| !c.is_numeric(), "");
        let (name, _) =
            new.iter().find(|(_, name)| may_mean(&own, name) && numbers(&own) == numbers(name))?;
        Some(format!("{} is nearly {}", quoted(leaver), quoted(name)))
    };
    let slips: Vec<_> = file.leavers.iter().take(COMPARED).filter_map(slip).collect();
    (!slips.is_empty()).then(|| format!(
        "{source} has matches that were skipped, though {}. If they are the same, spell them alike.",
        listed(slips)
    ))
}

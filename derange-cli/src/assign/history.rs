//! Earlier results: `--forbid`, `--avoid` and `--keep`.

use super::matches::Counts;
use super::options::Options;
use super::pairs::Pairing;
use super::phrases::Report;
use super::result::{self, File, HEADINGS};
use super::roster::Sides;
use crate::table::key;
use anyhow::{Context, Result, bail};
use derange_core::Rules;
use std::path::PathBuf;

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
        // The command's own results may stand beside those of another program.
        let given = options.match_columns.as_deref().map(two_headings).transpose()?;
        let headings = Vec::from_iter(given.into_iter().chain([HEADINGS]));
        let mut files = Vec::new();
        let mut read_all = |paths: &[PathBuf]| -> Result<Counts> {
            let mut counts = Counts::new();
            for path in paths {
                let (mut file, mut matches) =
                    result::read(path, &options.reading, &headings, sides)?;
                report.doubts.append(&mut file.doubts);
                pairing.mirror(&mut matches);
                for (earlier, count) in matches {
                    *counts.entry(earlier).or_default() += count;
                }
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

/// The value of `--match-columns`.
fn two_headings(value: &str) -> Result<[&str; 2]> {
    let headings = value.split_once(',').map(|(from, to)| [from.trim(), to.trim()]);
    headings
        .filter(|[from, to]| !from.is_empty() && !to.is_empty() && key(from) != key(to))
        .context("--match-columns takes two different headings, as in Giver,Receiver")
}

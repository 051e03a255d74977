//! Earlier results: `--forbid`, `--avoid` and `--keep`.

use super::costs::Level;
use super::file_order;
use super::matches::Counts;
use super::options::Options;
use super::pairs::Pairing;
use super::phrases::Report;
use super::result::{self, File, Purpose};
use super::roster::Sides;
use anyhow::Result;
use std::path::PathBuf;

pub struct History {
    pub forbid: Results,
    /// Its files are oldest first.
    pub avoid: Results,
    pub keep: Results,
    /// Whether the files of `--avoid` are in another order than they were given in.
    pub is_reordered: bool,
}

/// The files of one option. Among pairs, both directions of a match have the same numbers.
#[derive(Default)]
pub struct Results {
    pub files: Vec<File>,
    pub counts: Counts,
    /// The index of the last file that has each match, unless that is 0.
    latest: Counts,
}

impl History {
    pub fn read(options: &Options, sides: &Sides, report: &mut Report) -> Result<Self> {
        let pairing = Pairing::new(options, sides);
        let mut read_all = |paths: &[PathBuf], purpose| -> Result<Results> {
            let mut results = Results::default();
            for (path, index) in paths.iter().zip(0..) {
                let (mut file, mut matches) = result::read(path, options, purpose, sides)?;
                report.doubts.append(&mut file.doubts);
                pairing.mirror(&mut matches);
                for (earlier, count) in matches {
                    *results.counts.entry(earlier).or_default() += count;
                    if index > 0 {
                        results.latest.insert(earlier, index);
                    }
                }
                results.files.push(file);
            }
            Ok(results)
        };
        let avoided = file_order::oldest_first(&options.avoid);
        Ok(Self {
            forbid: read_all(&options.forbid, Purpose::Forbid)?,
            avoid: read_all(&avoided, Purpose::Compare)?,
            keep: read_all(&options.keep, Purpose::Compare)?,
            is_reordered: avoided != options.avoid,
        })
    }

    /// Whether some file has both this name and the place in that row.
    pub fn has_both(&self, name: &str, row: u32) -> bool {
        let mut files =
            [&self.forbid, &self.avoid, &self.keep].into_iter().flat_map(|own| &own.files);
        files.any(|file| file.has_both(name, row))
    }

    /// What the history asks for, the weakest wish first: old repeats, few repeats, few changes.
    /// People have already been told the matches to keep, so one of those outweighs all repeats.
    pub fn levels(&self) -> [Level; 3] {
        let level = |counts: &Counts, sign: i64| {
            counts.iter().map(|(&earlier, &count)| (earlier, sign * i64::from(count))).collect()
        };
        [level(&self.avoid.latest, 1), level(&self.avoid.counts, 1), level(&self.keep.counts, -1)]
    }
}

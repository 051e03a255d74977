//! The r-associated Stirling numbers of the first kind.

use super::falling;
use crate::Result;
use crate::error::within_limit;
use crate::excess::excess;
use crate::limits::MAX_STIRLING_N;
use alloc::vec;
use alloc::vec::Vec;
use num_bigint::BigUint;

/// Returns s_r(n, m): the number of permutations of n elements with m = `cycles` cycles, none
/// shorter than r = `min_length`. It is 0 if there is none.
///
/// Costs m (n − m r) steps on big integers.
///
/// # Errors
/// `min_length` is 0, or `n` is above [`MAX_STIRLING_N`].
///
/// From Phetmak and Fakcharoenphol (2023), Lemma 2.2.
pub fn with_cycles(n: usize, cycles: usize, min_length: usize) -> Result<BigUint> {
    within_limit(n, MAX_STIRLING_N)?;
    let Some(excess) = excess(n, cycles, min_length)? else { return Ok(BigUint::ZERO) };
    let mut table = Stirling::new(min_length);
    for m in 1..=cycles {
        table.extend(m, excess);
        table.rows[m - 1] = Vec::new();
    }
    Ok(table.rows[cycles].swap_remove(excess))
}

/// The numbers for one r, computed as far as they have been asked for.
#[derive(Clone, Debug)]
pub(crate) struct Stirling {
    r: usize,
    /// `rows[m][e]` is s_r(m r + e, m).
    rows: Vec<Vec<BigUint>>,
    /// `closings[n − r]` is (n − 1)!/(n − r)!, the number of r-cycles through one element of n.
    closings: Vec<BigUint>,
    bytes: usize,
}

impl Stirling {
    pub(crate) fn new(r: usize) -> Self {
        Self { r, rows: vec![vec![BigUint::ONE]], closings: Vec::new(), bytes: 0 }
    }

    /// About how much memory the table holds.
    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    /// s_r(m r + excess, m).
    pub(crate) fn get(&mut self, m: usize, excess: usize) -> &BigUint {
        if self.rows.get(m).is_none_or(|row| row.len() <= excess) {
            (1..=m).for_each(|m| self.extend(m, excess));
        }
        &self.rows[m][excess]
    }

    /// Extends row m, whose predecessor is long enough, by
    /// s(n, m) = (n − 1) s(n − 1, m) + (n − 1)!/(n − r)! s(n − r, m − 1).
    fn extend(&mut self, m: usize, excess: usize) {
        let r = self.r;
        for n in r + self.closings.len()..=m * r + excess {
            let next = self
                .closings
                .last()
                .map_or_else(|| falling(r - 1, r - 1), |last| last * (n - 1) / (n - r));
            self.bytes += footprint(&next);
            self.closings.push(next);
        }
        self.rows.resize(self.rows.len().max(m + 1), Vec::new());
        for e in self.rows[m].len()..=excess {
            let n = m * r + e;
            let mut entry = self.rows[m].last().map_or(BigUint::ZERO, |last| last * (n - 1));
            if let Some(fewer) = self.rows[m - 1].get(e) {
                entry += fewer * &self.closings[n - r];
            }
            self.bytes += footprint(&entry);
            // A copy has no spare capacity, which would otherwise double the table.
            self.rows[m].push(BigUint::clone(&entry));
        }
    }
}

fn footprint(entry: &BigUint) -> usize {
    entry.bits() as usize / 8 + 64
}

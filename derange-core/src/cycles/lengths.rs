//! The lengths of m cycles, each r plus an excess, with weight ∏ 1/l and a given total excess.
//!
//! Independent lengths with P(l) ∝ x^l / l have that law, given their sum. Waiting for the right
//! sum is slow, so each method leaves part of the outcome to be forced by the sum, and accepts it
//! by its weight. `docs/internals/methods.md` has the argument.

use super::tilt::tilt;
use super::weights::{Weights, fitting_scale};
use crate::error::Result;
use crate::memory;
use crate::random::{Failed, PATIENCE, Source};
use alloc::vec::Vec;

/// A round that forces the longest costs about this many times less than the other kind.
const CHEAPER_ROUND: f64 = 8.0;

/// What is forced by the sum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Forced {
    /// The longest length. Best for few, long cycles.
    Longest,
    /// How many of the cycles of lengths r and r + 1 are the latter. Best for many, short cycles.
    Shortest,
}

/// Choices that change the speed and not the law. Tests make them coarse enough to walk.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tuning {
    pub(crate) scale: Option<u64>,
    pub(crate) forced: Option<Forced>,
}

/// The lengths come in no particular order.
pub(crate) fn sample(
    rng: &mut impl Source,
    m: usize,
    r: usize,
    excess: usize,
    tuning: Tuning,
) -> Result<Vec<u32>> {
    if m <= 1 || excess <= 1 {
        let mut lengths = memory::filled(r as u32, m)?;
        lengths.iter_mut().take(1).for_each(|length| *length += excess as u32);
        return Ok(lengths);
    }
    let weights = weights(m, r, excess, tuning.scale)?;
    let (forced, factor) = plan(&weights, m, excess);
    let rounds = most_rounds(&weights, m, excess, factor);
    let shortest = Shortest::new(&weights, m, excess);
    let mut excesses = memory::filled(0, m)?;
    rng.until(rounds, |rng| -> Result<_, Failed> {
        let mut accepted = match tuning.forced.unwrap_or(forced) {
            Forced::Longest => force_longest(rng, &weights, excess, &mut excesses)?,
            Forced::Shortest => shortest.force(rng, &weights, excess, &mut excesses)?,
        };
        let mut unconfirmed = excesses.iter();
        while accepted && let Some(&e) = unconfirmed.next() {
            accepted = weights.confirm(rng, e as usize)?;
        }
        Ok(accepted.then_some(()))
    })?;
    excesses.iter_mut().for_each(|e| *e += r as u32);
    Ok(excesses)
}

pub(crate) fn weights(m: usize, r: usize, excess: usize, scale: Option<u64>) -> Result<Weights> {
    let x = tilt(m, r, excess);
    Weights::new(m, r, excess, x, scale.unwrap_or_else(|| fitting_scale(m, r, excess, x)))
}

/// The cheaper method, and the square of its share of the rounds that plain waiting takes.
fn plan(weights: &Weights, m: usize, excess: usize) -> (Forced, f64) {
    let share = |e| weights.of(e) as f64 / weights.from(0) as f64;
    // Each method needs this share of the rounds that plain waiting does; squared, to avoid a root.
    let longest = m as f64 * share(excess.div_ceil(m));
    let longest = longest * longest;
    let shortest = 1.0 / (1.0 + 6.0 * m as f64 * share(0) * share(1) / (share(0) + share(1)));
    if longest < CHEAPER_ROUND * CHEAPER_ROUND * shortest {
        (Forced::Longest, longest)
    } else {
        (Forced::Shortest, shortest)
    }
}

/// Many times more rounds than a working generator needs, for the `factor` that `plan` gives.
fn most_rounds(weights: &Weights, m: usize, excess: usize, factor: f64) -> u64 {
    // Plain waiting takes a few standard deviations of the sum, each below 5 (mean + 1) √m.
    let mean = (excess / m + 2) as f64;
    let rounds = 16 * (((mean * mean * m as f64 * factor) as u64).isqrt() + 4);
    rounds.saturating_mul(PATIENCE).saturating_mul(2u64.saturating_pow(weights.doublings(m)))
}

/// Fills `out` from the top `weight`, and returns the excess that is left, unless it runs out.
#[inline(always)]
fn spend(
    rng: &mut impl Source,
    weights: &Weights,
    weight: u64,
    mut left: usize,
    out: &mut [u32],
) -> Result<Option<usize>, Failed> {
    for slot in out {
        let e = weights.draw(rng, weight)?;
        let Some(rest) = left.checked_sub(e) else { return Ok(None) };
        (*slot, left) = (e as u32, rest);
    }
    Ok(Some(left))
}

fn force_longest(
    rng: &mut impl Source,
    weights: &Weights,
    excess: usize,
    out: &mut [u32],
) -> Result<bool, Failed> {
    // The longest is at least the mean, and weights fall, so it is kept with the chance
    // of(longest) / of(mean). Each new record pays its part of that at once, which ends most rounds
    // after a few draws.
    let (m, all) = (out.len(), weights.from(0));
    let (mut record, mut left) = (excess.div_ceil(m), excess);
    for slot in &mut out[..m - 1] {
        let e = weights.draw(rng, all)?;
        let Some(rest) = left.checked_sub(e) else { return Ok(false) };
        (*slot, left) = (e as u32, rest);
        if e > record {
            if !rng.chance(weights.of(e).into(), weights.of(record).into())? {
                return Ok(false);
            }
            record = e;
        }
    }
    out[m - 1] = left as u32;
    if left < record {
        return Ok(false);
    }
    // Each of several equals could be last.
    let ties = out.iter().filter(|&&e| e as usize == left).count() as u128;
    rng.chance(weights.of(left).into(), u128::from(weights.of(record)) * ties)
}

/// Counts of cycles: `[a, b, c]` have excess 0, excess 1, and more. Their weight is
/// ∏ w^count / count!, where w is the weight of each kind.
type Counts = [usize; 3];

struct Shortest {
    kinds: [u128; 3],
    most_long: usize,
    /// The heaviest counts with at most `most_long` long cycles.
    mode: Counts,
}

impl Shortest {
    fn new(weights: &Weights, m: usize, excess: usize) -> Self {
        let kinds = [weights.of(0), weights.of(1), weights.from(2)].map(u128::from);
        let mut this = Self { kinds, most_long: m.min(excess / 2), mode: [0; 3] };
        let heaviest_with = |c: usize| {
            let b = ((m - c + 1) as u128 * kinds[1] / (kinds[0] + kinds[1])) as usize;
            [m - c - b, b, c]
        };
        let (mut low, mut high) = (0, this.most_long);
        while low < high {
            let counts = heaviest_with(low.midpoint(high));
            let (after, before) = this.ratio(counts, this.weakest(counts), 2);
            if after > before { low = counts[2] + 1 } else { high = counts[2] }
        }
        this.mode = heaviest_with(low);
        this
    }

    /// How the weight changes when one cycle changes kind, as (after, before).
    #[inline(always)]
    fn ratio(&self, counts: Counts, from: usize, to: usize) -> (u128, u128) {
        (self.kinds[to] * counts[from] as u128, self.kinds[from] * (counts[to] as u128 + 1))
    }

    /// The short kind that loses least weight by giving up a cycle.
    #[inline(always)]
    fn weakest(&self, [a, b, _]: Counts) -> usize {
        usize::from(self.kinds[0] * b as u128 > self.kinds[1] * a as u128)
    }

    /// The short kind that gains most by taking one.
    #[inline(always)]
    fn strongest(&self, [a, b, _]: Counts) -> usize {
        1 - self.weakest([a + 1, b + 1, 0])
    }

    /// Moves one cycle away from a mode, and survives with the ratio of the weights.
    #[inline(always)]
    fn step(
        &self,
        rng: &mut impl Source,
        counts: &mut Counts,
        from: usize,
        to: usize,
    ) -> Result<bool, Failed> {
        let (after, before) = self.ratio(*counts, from, to);
        counts[from] -= 1;
        counts[to] += 1;
        rng.chance(after, before)
    }

    /// Draws the number of long cycles by the weight of its heaviest counts, and returns those.
    fn draw_long(&self, rng: &mut impl Source) -> Result<Counts, Failed> {
        rng.until(PATIENCE * (self.most_long as u64 + 1), |rng| {
            let (long, mut counts) = (rng.index(self.most_long + 1)?, self.mode);
            while counts[2] != long {
                let (from, to) = if counts[2] < long {
                    (self.weakest(counts), 2)
                } else {
                    (2, self.strongest(counts))
                };
                if !self.step(rng, &mut counts, from, to)? {
                    return Ok(None);
                }
            }
            Ok(Some(counts))
        })
    }

    fn force(
        &self,
        rng: &mut impl Source,
        weights: &Weights,
        excess: usize,
        out: &mut [u32],
    ) -> Result<bool, Failed> {
        let mut counts = self.draw_long(rng)?;
        let (long, short) = out.split_at_mut(counts[2]);
        let left = spend(rng, weights, weights.from(2), excess, long)?;
        let Some(ones) = left.filter(|&ones| ones <= short.len()) else { return Ok(false) };
        while counts[1] != ones {
            let from = usize::from(counts[1] > ones);
            if !self.step(rng, &mut counts, from, 1 - from)? {
                return Ok(false);
            }
        }
        short[..ones].fill(1);
        short[ones..].fill(0);
        Ok(true)
    }
}

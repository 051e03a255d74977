//! Integer weights for the excess e = l − r of a cycle, just above the true scale × x^e / l.
//!
//! With g(0) = scale and g(e + 1) = ⌈x g(e)⌉, the weight is ⌈g(e) / l⌉. Each rounding is undone
//! afterwards by a coin, so no big integer is ever needed.

use super::tilt::ONE;
use crate::error::Result;
use crate::memory;
use crate::random::{Failed, Source};
use alloc::vec::Vec;

/// A round draws from the tail about once in 2^this, where the scale can be large enough.
const TAIL_BITS: u32 = 12;

/// The guide is no larger than the draws from it repay, or than the cache holds.
const CELLS_FOR_CYCLE: usize = 8;
const MOST_CELLS: usize = 1 << 15;

pub(crate) struct Weights {
    r: u64,
    x: u64,
    scale: u64,
    /// `sums[e]` is the weight of the excesses below e. Past its end, every weight is 1.
    sums: Vec<u64>,
    total: u64,
    /// `guide[v >> shift]` is no more than the excess at which the sums pass v.
    guide: Vec<u32>,
    shift: u32,
}

/// x × g, in units of 1 / `ONE`, and that rounded up to a whole number.
fn tilted(g: u64, x: u64) -> (u128, u64) {
    let exact = u128::from(g) * u128::from(x);
    (exact, exact.div_ceil(ONE.into()) as u64)
}

/// The scale at which m lengths seldom draw from the tail, as far as 64 bits allow. So for any n
/// below 2^32, they draw from it at most a few times between them.
pub(super) fn fitting_scale(m: usize, r: usize, most: usize, x: u64) -> u64 {
    // The tail weighs at most `most`, and the excess 0 alone weighs scale / r.
    let wanted = (m as u128 * r as u128 * most as u128) << TAIL_BITS;
    // Both of these are at least the sum of x^e / (r + e).
    let geometric = ONE.div_ceil((r as u64 * (ONE - x)).max(1));
    let harmonic = u64::from(((r + most) / r).ilog2()) + 2;
    wanted.min(((1 << 63) / geometric.min(harmonic)).into()) as u64
}

impl Weights {
    /// For m excesses from 0 to `most`.
    pub(super) fn new(m: usize, r: usize, most: usize, x: u64, scale: u64) -> Result<Self> {
        let (mut sums, mut sum, mut g) = (memory::filled(0, 1)?, 0, scale);
        for length in r as u64..=(r + most) as u64 {
            sum += g.div_ceil(length);
            memory::push(&mut sums, sum)?;
            if g <= length {
                break;
            }
            if x < ONE {
                g = tilted(g, x).1;
            }
        }
        let cells = (2 * sums.len()).min(CELLS_FOR_CYCLE.saturating_mul(m)).min(MOST_CELLS);
        let shift = (sum / cells as u64).checked_ilog2().map_or(0, |bits| bits + 1);
        let mut e = 0;
        let guide = memory::collect((0..(sum >> shift) as usize + 2).map(|cell| {
            let later = &sums[e + 1..sums.len() - 1];
            e += later.iter().take_while(|&&sum| sum <= (cell as u64) << shift).count();
            e as u32
        }))?;
        let total = sum + (most + 2 - sums.len()) as u64;
        Ok(Self { r: r as u64, x, scale, sums, total, guide, shift })
    }

    /// The tail, past the table, is nearly all rounding, so to draw from it loses the round. For m
    /// lengths, that doubles the number of rounds this many times: log₂ e for each expected draw.
    pub(crate) fn doublings(&self, m: usize) -> u32 {
        let listed = self.sums[self.sums.len() - 1];
        let tail = u128::from(self.total - listed);
        (m as u128 * tail * 1443 / (u128::from(listed) * 1000)).try_into().unwrap_or(u32::MAX)
    }

    /// The weight of the excesses below e.
    fn below(&self, e: usize) -> u64 {
        let listed = e.min(self.sums.len() - 1);
        self.sums[listed] + (e - listed) as u64
    }

    pub(super) fn of(&self, e: usize) -> u64 {
        self.below(e + 1) - self.below(e)
    }

    /// The weight of the excesses from e up.
    pub(super) fn from(&self, e: usize) -> u64 {
        self.total - self.below(e)
    }

    /// Draws an excess by weight from the top `weight` of the total.
    #[inline(always)]
    pub(super) fn draw(&self, rng: &mut impl Source, weight: u64) -> Result<usize, Failed> {
        let value = self.total - weight + rng.below(weight)?;
        let listed = self.sums.len() - 1;
        if let Some(beyond) = value.checked_sub(self.sums[listed]) {
            return Ok(listed + beyond as usize);
        }
        let cell = (value >> self.shift) as usize;
        let (low, high) = (self.guide[cell] as usize, self.guide[cell + 1] as usize);
        Ok(if high <= low + 1 {
            low + usize::from(self.sums[low + 1] <= value)
        } else {
            low + self.sums[low + 1..=high].partition_point(|&sum| sum <= value)
        })
    }

    /// The chances, as (good, all), whose product is (true weight) / (rounded weight) of e. There
    /// are e + 1, and each falls short of 1 by at most 1 / `of(e)`.
    fn coins(&self, e: usize) -> impl Iterator<Item = (u128, u128)> {
        (0..=e).scan(self.scale, move |g, step| {
            if step == e {
                return Some(((*g).into(), u128::from(self.of(e)) * u128::from(self.r + e as u64)));
            }
            let exact;
            (exact, *g) = tilted(*g, self.x);
            Some((exact, u128::from(*g) * u128::from(ONE)))
        })
    }

    /// Whether the first few coins of e all come up true.
    fn pass(&self, rng: &mut impl Source, e: usize, few: usize) -> Result<bool, Failed> {
        for (good, all) in self.coins(e).take(few).filter(|(good, all)| good < all) {
            if !rng.chance(good, all)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// True with probability (true weight) / (rounded weight) of e: nearly always.
    ///
    /// It is false if some coin is the first to fail. Those events exclude each other, and each has a
    /// chance of at most 1 / `of(e)`. So each coin is suspected with that chance, and only the
    /// suspect is looked at.
    pub(super) fn confirm(&self, rng: &mut impl Source, e: usize) -> Result<bool, Failed> {
        let (coins, weight) = (e as u128 + 1, u128::from(self.of(e)));
        rng.coin(|rng| {
            if coins > weight {
                return self.pass(rng, e, e + 1);
            }
            if !rng.chance(coins, weight)? {
                return Ok(true);
            }
            let suspect = rng.index(e + 1)?;
            let (good, all) = self.coins(e).nth(suspect).unwrap_or((1, 1));
            Ok(!(rng.chance((all - good) * weight, all)? && self.pass(rng, e, suspect)?))
        })
    }
}

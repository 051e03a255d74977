//! The weights of an element's choices, and the least chance that they give to any outcome.
//!
//! Floating point only proposes these. It uses the four operations that every machine rounds alike.
//! The letters are those of `docs/internals/labels.md`.

use super::groups::Kind;
use super::steps::Cycles;
use crate::error::Result;
use crate::kernel::{Simd, Supported, with_vectors};
use crate::memory;
use crate::product::{Float, Scaled, binary};
use alloc::vec::Vec;

/// An integer weight is in units of 2^−this.
pub(super) const BITS: u32 = 27;
const ONE: f64 = (1u64 << BITS) as f64;
/// An integer weight is above the true one by less than this many units.
const ROUNDING: f64 = 2.0;
/// Adding this to a smaller number leaves the nearest whole one in the low bits of the sum.
const WHOLE: f64 = (1u64 << 52) as f64;
/// The shares are settled once they miss their sum by less than this many elements' worth.
const CLOSE_ENOUGH: f64 = 0.05;
/// False position crawls where the two largest groups are nearly half each. So after this many rounds
/// the search halves its bracket instead, and ends well within the next.
const QUICK_ROUNDS: usize = 12;
const MOST_ROUNDS: usize = 100;
/// K is summed and multiplied in this many lanes, so that vector instructions give the same bits.
const LANES: usize = 8;
/// The elements that are worked out together. A lane's product of so many stays within an `f64`.
const STRETCH: usize = 16 * LANES;

/// For each element before the largest group, in the order in which they go in.
#[derive(Debug)]
pub(super) struct Weights {
    /// The weights for mending, and then those for making. One allocation, as large as both, keeps
    /// glibc from handing the heap back to the system after each draw.
    both: Vec<u64>,
    /// No outcome is proposed with a chance below this times L(k) / L(`peak`).
    pub(super) least_chance: Scaled,
    pub(super) peak: u32,
}

impl Weights {
    /// The `kinds` leave out the largest group, which must have fewer elements than they do.
    #[inline(never)]
    pub(super) fn new(kinds: &[Kind], largest: u32, cycles: Cycles) -> Result<Self> {
        let rest: u32 = kinds.iter().map(|kind| kind.size * kind.count).sum();
        let shares = shares(kinds, rest.into(), largest.into())?;
        let half = (rest as usize).div_ceil(2);
        let mut both = memory::filled(0, 3 * half)?;
        let (mends, makes) = both.split_at_mut(2 * half);
        let mut pass = Pass {
            makes: bytemuck::cast_slice_mut(makes),
            mends,
            closes: f64::from(cycles.may_close(1)),
            placed: 0,
            done: 0.0,
            terms: [0.0; STRETCH],
            factors: [1.0; STRETCH],
            sums: [0.0; LANES],
            products: [1.0; LANES],
            exponents: [0; LANES],
        };
        with_vectors(
            Supported::up_to(Simd::HIGHEST),
            #[inline(always)]
            || {
                for (&kind, &share) in kinds.iter().zip(&shares) {
                    pass.add(kind, share);
                }
                pass.gather(pass.placed % STRETCH);
            },
        );

        let (rest, most, z) = (f64::from(rest), f64::from(largest), 1.0 - pass.done);
        let peak = (((most - z * rest) / (1.0 - z) + 1.0) as u32).min(largest);
        // This is more than all the errors of floating point can cost.
        let margin = (rest + most) * (rest + most + 1024.0) / (1u64 << 49) as f64;
        let sum: f64 = pass.sums.iter().sum();
        let mut least = Float::power(z, peak).times(Float::exp(-sum - margin));
        for (fraction, exponent) in pass.products.into_iter().zip(pass.exponents) {
            least = least.times(Float { fraction, exponent });
        }
        Ok(Self { both, least_chance: least.scaled(), peak })
    }

    /// y, for making a bad step, and 1/z, for mending one. Both may end in some padding.
    pub(super) fn lists(&self) -> (&[u32], &[u64]) {
        let (mends, makes) = self.both.split_at(self.both.len() / 3 * 2);
        (bytemuck::cast_slice(makes), mends)
    }
}

/// The pass over the elements that finds their weights, and their factors of K.
struct Pass<'a> {
    makes: &'a mut [u32],
    mends: &'a mut [u64],
    /// 1 if every element may start a cycle, and 0 if only the first may.
    closes: f64,
    /// The elements so far, and the shares of their groups.
    placed: usize,
    done: f64,
    /// A/D − 1 and 1/D for the elements of the present stretch.
    terms: [f64; STRETCH],
    factors: [f64; STRETCH],
    /// For each lane: their sum and their product, over the earlier stretches.
    sums: [f64; LANES],
    products: [f64; LANES],
    exponents: [i64; LANES],
}

impl Pass<'_> {
    /// Adds the groups of one kind, which each have this share.
    #[inline(always)]
    fn add(&mut self, kind: Kind, share: f64) {
        let (m, len) = (f64::from(kind.size), (kind.size * kind.count) as usize);
        let q = m / share;
        let (per_group, per_span) = (1.0 / m, 1.0 / (q - m));
        let (start, end, done, closes) = (self.placed, self.placed + len, self.done, self.closes);
        while self.placed < end {
            let (first, offset) = (self.placed, self.placed % STRETCH);
            let count = (end - first).min(STRETCH - offset);
            let (makes, mends) =
                (&mut self.makes[first..][..count], &mut self.mends[first..][..count]);
            let (terms, factors) =
                (&mut self.terms[offset..][..count], &mut self.factors[offset..][..count]);
            for i in 0..count {
                // N elements are in. This one is in that group of its kind, after j of its own.
                let (n, own) =
                    (f64::from((first + i) as i32), f64::from((first - start + i) as i32));
                let group = ((own + 0.5) * per_group - 0.5 + 1.5 * WHOLE) - 1.5 * WHOLE;
                let j = own - group * m;

                let before = done + group * share;
                let z_end = 1.0 - (before + share);
                let (left, v) = (q - (j + 1.0), q * before + z_end * (j + 1.0));
                let (y, w) = (1.0 - v * per_span, left / (left - v));
                let rounded_up = |x: f64| (x * ONE + 1.0 + WHOLE).to_bits() - WHOLE.to_bits();
                (makes[i], mends[i]) = (rounded_up(y) as u32, rounded_up(w));

                let closes = if n == 0.0 { 1.0 } else { closes };
                let a = n - 2.0 * j + (2.0 * j + closes) * y + (n + 1.0) * (ROUNDING / ONE);
                let per_d = 2.0 / (v * per_span * (2.0 * left + 1.0 + (1.0 + z_end) * w));
                (terms[i], factors[i]) = (a * per_d - 1.0, per_d);
            }
            self.placed += count;
            if offset + count == STRETCH {
                self.gather(STRETCH);
            }
        }
        self.done += f64::from(kind.count) * share;
    }

    /// Takes in the first `count` elements of the stretch.
    #[inline(always)]
    fn gather(&mut self, count: usize) {
        self.terms[count..].fill(0.0);
        self.factors[count..].fill(1.0);
        let (terms, factors) =
            (self.terms.as_chunks::<LANES>().0, self.factors.as_chunks::<LANES>().0);
        for (terms, factors) in terms.iter().zip(factors) {
            for lane in 0..LANES {
                self.sums[lane] += terms[lane];
                self.products[lane] *= factors[lane];
            }
        }
        for (product, exponent) in self.products.iter_mut().zip(&mut self.exponents) {
            let (power, fraction) = binary(*product);
            (*product, *exponent) = (fraction, *exponent + power);
        }
    }
}

/// Each kind's share δ of the doubly stochastic scaling, by the Illinois form of false position.
/// The unknown is the share that the largest group leaves to the others.
fn shares(kinds: &[Kind], rest: f64, largest: f64) -> Result<Vec<f64>> {
    let mut shares = memory::filled(0.0, kinds.len())?;
    // Each end of the bracket has its excess, which is positive at the first.
    let mut ends = [(0.0, rest / largest - 1.0), (1.0, -1.0)];
    let mut last_moved = None;
    for round in 0..MOST_ROUNDS {
        let [(low, above), (high, below)] = ends;
        let secant = (low * below - high * above) / (below - above);
        let left = if round < QUICK_ROUNDS { secant } else { (low + high) / 2.0 };
        // A group of m has the lesser δ with δ (1 − δ) = m t.
        let (t, mut sum) = (left * (1.0 - left) / largest, 0.0);
        for (kind, share) in kinds.iter().zip(&mut shares) {
            let product = f64::from(kind.size) * t;
            *share = 2.0 * product / (1.0 + root(1.0 - 4.0 * product));
            sum += *share * f64::from(kind.count);
        }
        let excess = sum / left - 1.0;
        if excess.abs() * rest < CLOSE_ENOUGH {
            break;
        }
        let moved = usize::from(excess < 0.0);
        ends[moved] = (left, excess);
        if last_moved.replace(moved) == Some(moved) {
            ends[1 - moved].1 /= 2.0;
        }
    }
    Ok(shares)
}

/// The square root of a number up to 1, to 31 bits.
fn root(x: f64) -> f64 {
    const UNIT: f64 = (1u64 << 31) as f64;
    ((x * UNIT * UNIT) as i64).max(0).isqrt() as f64 / UNIT
}

#[test]
fn the_shares_settle_where_two_groups_are_nearly_half_each() {
    for (m, others) in [(79, 1), (100_000, 1), (322_749, 1), (4_999_999, 1), (4_999_994, 12)] {
        let kinds = [Kind { size: others, count: 1 }, Kind { size: m, count: 1 }];
        let shares = shares(&kinds, (m + others).into(), m.into()).unwrap();
        // The largest group's share must solve the same equation as its twin's.
        let [twin, largest] = [shares[1], 1.0 - shares[0] - shares[1]].map(|x| x * (1.0 - x));
        assert!((twin / largest - 1.0).abs() * f64::from(m) < 1.0, "{m}: {shares:?}");
    }
}

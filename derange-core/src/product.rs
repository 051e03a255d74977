//! An exact coin whose chance is a long product of fractions.
//!
//! Only the leading 64 bits of the numerator and the denominator are kept, which puts the chance
//! between two close bounds. A flip that falls between them has the whole product worked out in big
//! integers. That happens about once in 2^60 flips for each fraction.

use crate::error::Result;
use crate::memory;
use crate::random::{Source, multiply};
use alloc::vec::Vec;
use core::f64::consts::LN_2;
use num_bigint::BigUint;

/// Bounds are in units of 2^−this.
const BITS: u32 = 62;
/// The room to multiply out a product, in integers of its size.
const ROOM: usize = 16;

/// A positive, normal number as a power of two and a factor from 1 up to 2.
#[inline]
pub(crate) fn binary(x: f64) -> (i64, f64) {
    let bits = x.to_bits();
    ((bits >> 52) as i64 - 1023, f64::from_bits(bits & ((1 << 52) - 1) | 1023 << 52))
}

/// The positive number `fraction` × 2^`exponent`, which may be far beyond the range of an `f64`. It
/// serves to propose the start of a coin, with only the operations that every machine rounds alike.
#[derive(Clone, Copy)]
pub(crate) struct Float {
    pub(crate) fraction: f64,
    pub(crate) exponent: i64,
}

impl Float {
    pub(crate) const ONE: Self = Self { fraction: 1.0, exponent: 0 };

    pub(crate) fn scaled(self) -> Scaled {
        Scaled::new(self.fraction, self.exponent)
    }

    /// The factor is of moderate size.
    #[inline(always)]
    pub(crate) fn multiply(&mut self, factor: f64) {
        self.fraction *= factor;
        if !(1e-200..1e200).contains(&self.fraction) {
            *self = self.times(Self::ONE);
        }
    }

    pub(crate) fn times(self, other: Self) -> Self {
        let (power, fraction) = binary(self.fraction * other.fraction);
        Self { fraction, exponent: self.exponent + other.exponent + power }
    }

    pub(crate) fn power(x: f64, times: u32) -> Self {
        let x = Self { fraction: x, exponent: 0 };
        (0..u32::BITS - times.leading_zeros()).rev().fold(Self::ONE, |power, bit| {
            let squared = power.times(power);
            if times >> bit & 1 == 1 { squared.times(x) } else { squared }
        })
    }

    /// Taylor's series, after the powers of two are taken out.
    pub(crate) fn exp(x: f64) -> Self {
        const TERMS: u32 = 18;
        let exponent = (x / LN_2) as i64;
        let rest = x - exponent as f64 * LN_2;
        let fraction = (1..TERMS).rev().fold(1.0, |sum, term| 1.0 + sum * (rest / f64::from(term)));
        Self { fraction, exponent }
    }
}

/// The number `mantissa` × 2^`exponent`, where the mantissa's top bit is set.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scaled {
    mantissa: u64,
    exponent: i64,
}

impl Scaled {
    const ONE: Self = Self { mantissa: 1 << 63, exponent: -63 };

    /// Exactly `x` × 2^`exponent`, for a positive, normal `x`.
    pub(crate) fn new(x: f64, exponent: i64) -> Self {
        Self { mantissa: 1 << 63 | x.to_bits() << 11, exponent: exponent + binary(x).0 - 63 }
    }

    #[cfg(test)]
    pub(crate) fn ln(self) -> f64 {
        (self.mantissa as f64).ln() + self.exponent as f64 * LN_2
    }

    /// Rounds down, by less than one part in 2^63. The factor is at least 2.
    #[inline(always)]
    fn multiply(&mut self, factor: u64) {
        let (high, low) = multiply(self.mantissa, factor);
        let spare = (high | 1).leading_zeros();
        self.mantissa = high << spare | low >> 1 >> (63 - spare);
        self.exponent += i64::from(64 - spare);
    }
}

/// The chance `start` × ∏ above / below.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Product {
    start: Scaled,
    above: Scaled,
    below: Scaled,
}

impl Product {
    pub(crate) fn new(start: Scaled) -> Self {
        Self { start, above: start, below: Scaled::ONE }
    }

    /// Both numbers are at least 2.
    #[inline(always)]
    pub(crate) fn multiply(&mut self, above: u64, below: u64) {
        self.above.multiply(above);
        self.below.multiply(below);
    }

    /// Bounds on the chance, after at most that many fractions. They are `None` if it may be above 1.
    fn bounds(&self, fractions: usize) -> Option<[u128; 2]> {
        // Each product is short by under 2^-63 of itself for each factor, and the division by 1 unit.
        let slack = fractions as u128 + 2;
        let quotient = (u128::from(self.above.mantissa) << BITS) / u128::from(self.below.mantissa);
        let halvings = u64::try_from(self.below.exponent - self.above.exponent).ok()?;
        let near = quotient >> halvings.min(64);
        (near + slack <= 1 << BITS).then_some([near.saturating_sub(slack), near + slack])
    }

    /// True with exactly this chance. `list` gives the same fractions again, and is seldom called.
    ///
    /// A chance that is not clearly at most 1 is an internal fault, and never a biased draw.
    pub(crate) fn flip(
        &self,
        rng: &mut impl Source,
        fractions: usize,
        list: impl Fn() -> Result<Vec<[u64; 2]>>,
    ) -> Result<bool> {
        let Some([low, high]) = self.bounds(fractions) else {
            return Err(error!(Internal, "internal fault: the chance to keep a try is above 1"));
        };
        if !rng.chance(high, 1 << BITS)? {
            return Ok(false);
        }
        if rng.chance(low, high)? {
            return Ok(true);
        }
        let (above, below) = self.whole(&list()?)?;
        Ok(rng.chance_big(&(above - &below * low), &(below * (high - low)))?)
    }

    /// The chance in the units of the bounds, as a numerator and a denominator.
    #[cold]
    fn whole(&self, fractions: &[[u64; 2]]) -> Result<(BigUint, BigUint)> {
        let exponent = self.start.exponent + i64::from(BITS);
        let bits = 64 * fractions.len() + exponent.unsigned_abs() as usize;
        memory::room_for_integers(ROOM, bits)?;
        let above = product(0..fractions.len(), &|at| fractions[at][0]) * self.start.mantissa;
        let below = product(0..fractions.len(), &|at| fractions[at][1]);
        Ok((above << exponent.max(0), below << (-exponent).max(0)))
    }
}

/// Multiplies halves, so that large factors meet only large factors.
pub(crate) fn product(range: core::ops::Range<usize>, factor: &dyn Fn(usize) -> u64) -> BigUint {
    if range.len() <= 64 {
        return range.map(factor).product();
    }
    let middle = range.start.midpoint(range.end);
    product(range.start..middle, factor) * product(middle..range.end, factor)
}

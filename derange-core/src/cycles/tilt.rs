//! Choosing x in P(length l) ∝ x^l / l. Any x gives the right law; a good one gives few retries.
//!
//! Seeded output depends on x, so this uses only the arithmetic that IEEE 754 fixes exactly.

/// x is a multiple of 1 / `ONE`.
pub(super) const ONE: u64 = 1 << 32;

/// The x, at most 1, at which m lengths from r to r + `excess` have that excess on average.
pub(super) fn tilt(m: usize, r: usize, excess: usize) -> u64 {
    let is_too_low = |x| mean_excess(x as f64 / ONE as f64, r, excess) * (m as f64) < excess as f64;
    if is_too_low(ONE) {
        return ONE;
    }
    let (mut low, mut high) = (1, ONE);
    // The sum varies by about 1/√m of itself, so x and 1 − x need be no closer than that.
    let precision = 8 * (m as u64).isqrt();
    while high - low > low.min(ONE - high) / precision {
        let middle = low.midpoint(high);
        if is_too_low(middle) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    high
}

/// Sums in blocks, which double in width so as to stay about 1/16 of the distance covered.
fn mean_excess(x: f64, r: usize, most: usize) -> f64 {
    let (mut start, mut width) = (0, 1u64);
    // x^start, x^width, and 1 + x + … + x^(width − 1).
    let (mut power, mut stride, mut block) = (1.0, x, 1.0);
    let (mut mass, mut moment) = (0.0, 0.0);
    while start <= most as u64 && power > 1e-12 {
        let middle = start as f64 + (width - 1) as f64 / 2.0;
        let weight = power * block / (r as f64 + middle);
        mass += weight;
        moment += weight * middle;
        (start, power) = (start + width, power * stride);
        if start == 32 * width {
            (width, block, stride) = (2 * width, block * (1.0 + stride), stride * stride);
        }
    }
    moment / mass
}

//! Philox4x32-10 (Salmon, Moraes, Dror and Shaw 2011): a keyed bijection of 128-bit counters.
//!
//! It turns neighbouring seeds and streams into unrelated states.

pub(crate) const ROUNDS: usize = 10;
pub(crate) const MULTIPLIERS: [u32; 2] = [0xD251_1F53, 0xCD9E_8D57];
const KEY_STEPS: [u32; 2] = [0x9E37_79B9, 0xBB67_AE85];

#[inline(always)]
pub(crate) fn round_key(key: u64, round: usize) -> [u32; 2] {
    let halves = [key as u32, (key >> 32) as u32];
    [0, 1].map(|h| halves[h].wrapping_add(KEY_STEPS[h].wrapping_mul(round as u32)))
}

/// Encrypts a counter. Each word holds two of Philox's 32-bit values, the first in its low half.
#[inline]
pub(crate) fn block(key: u64, counter: [u64; 2]) -> [u64; 2] {
    let [mut a, mut c] = counter.map(|word| word as u32);
    let [mut b, mut d] = counter.map(|word| (word >> 32) as u32);
    for round in 0..ROUNDS {
        let keys = round_key(key, round);
        let p = u64::from(a) * u64::from(MULTIPLIERS[0]);
        let q = u64::from(c) * u64::from(MULTIPLIERS[1]);
        (a, b, c, d) =
            ((q >> 32) as u32 ^ b ^ keys[0], q as u32, (p >> 32) as u32 ^ d ^ keys[1], p as u32);
    }
    [u64::from(b) << 32 | u64::from(a), u64::from(d) << 32 | u64::from(c)]
}

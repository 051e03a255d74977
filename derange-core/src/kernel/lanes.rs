//! Eight xoshiro256++ generators (Blackman and Vigna 2021), stepped together.

use super::simd::Supported;

pub(crate) const LANES: usize = 8;

/// One word from each lane, little-endian.
pub(crate) type Step = [[u8; 8]; LANES];

/// `self.0[k][lane]` is word k of that lane's state.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub(crate) struct Lanes(pub(crate) [[u64; LANES]; 4]);

impl Lanes {
    pub(crate) fn fill(&mut self, simd: Supported, out: &mut [Step]) {
        match simd.level() {
            // SAFETY: `Supported` holds only levels that the processor has.
            #[cfg(target_arch = "x86_64")]
            super::Simd::Avx512 => unsafe { self.fill_avx512(out) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            super::Simd::Avx2 => unsafe { self.fill_avx2(out) },
            _ => self.fill_portable(out),
        }
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx512f")]
    fn fill_avx512(&mut self, out: &mut [Step]) {
        self.fill_by::<8>(out);
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn fill_avx2(&mut self, out: &mut [Step]) {
        self.fill_by::<8>(out);
    }

    #[inline(never)]
    fn fill_portable(&mut self, out: &mut [Step]) {
        self.fill_by::<4>(out);
    }

    /// Takes `WIDTH` lanes at a time: as many as fit in the registers. The compiler turns the
    /// inner loop into the vector instructions of the calling function.
    #[inline(always)]
    fn fill_by<const WIDTH: usize>(&mut self, out: &mut [Step]) {
        for first in (0..LANES).step_by(WIDTH) {
            let mut state: [[u64; WIDTH]; 4] =
                core::array::from_fn(|k| core::array::from_fn(|lane| self.0[k][first + lane]));
            let [a, b, c, d] = &mut state;
            for step in out.iter_mut() {
                for lane in 0..WIDTH {
                    let word = a[lane].wrapping_add(d[lane]).rotate_left(23).wrapping_add(a[lane]);
                    step[first + lane] = word.to_le_bytes();
                    let shifted = b[lane] << 17;
                    c[lane] ^= a[lane];
                    d[lane] ^= b[lane];
                    b[lane] ^= c[lane];
                    a[lane] ^= d[lane];
                    c[lane] ^= shifted;
                    d[lane] = d[lane].rotate_left(45);
                }
            }
            for (kept, new) in self.0.iter_mut().zip(state) {
                kept[first..first + WIDTH].copy_from_slice(&new);
            }
        }
    }
}

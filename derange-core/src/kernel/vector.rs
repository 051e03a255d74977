//! Vectors of 64-bit lanes, so that each vector algorithm is written once.

use super::simd::Supported;

/// What any processor can do to a few words at once.
///
/// # Safety
/// Every method needs the instructions of its type, which [`dispatch`] guarantees.
pub(super) trait Arithmetic: Copy {
    const LANES: usize;

    unsafe fn splat(value: u64) -> Self;
    /// Reads `LANES` words, which need no alignment.
    unsafe fn load(from: *const u64) -> Self;
    /// Writes `LANES` words, which need no alignment.
    unsafe fn store(self, to: *mut u64);
    unsafe fn add(self, other: Self) -> Self;
    unsafe fn xor(self, other: Self) -> Self;
    unsafe fn or(self, other: Self) -> Self;
    unsafe fn and(self, other: Self) -> Self;
    /// The whole product of the low halves.
    unsafe fn mul_halves(self, other: Self) -> Self;
    unsafe fn shl(self, bits: u32) -> Self;
    unsafe fn shr(self, bits: u32) -> Self;
    /// Each byte that equals that of `old` becomes that of `new`.
    unsafe fn replace_bytes(self, old: Self, new: Self) -> Self;

    #[inline(always)]
    unsafe fn widen(bytes: &[u8; 8]) -> [u32; 8] {
        bytes.map(u32::from)
    }

    #[inline(always)]
    unsafe fn little_endian(self) -> Self {
        self
    }

    #[inline(always)]
    unsafe fn rotate_left(self, bits: u32) -> Self {
        // SAFETY: the caller's promise.
        unsafe { self.shl(bits).or(self.shr(64 - bits)) }
    }
}

/// What the wide vectors add. They exist only on little-endian processors.
pub(super) trait Vector: Arithmetic {
    /// The lesser in each 32-bit half.
    unsafe fn min_halves(self, other: Self) -> Self;
    /// Bit h is set where half h is the same in both; a lane's low half comes first.
    unsafe fn equal_halves(self, other: Self) -> u32;
}

/// The widest type that needs no run-time check.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(super) type Baseline = core::arch::x86_64::__m128i;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub(super) type Baseline = u64;

/// Bit i is set where byte i is the same in both.
#[inline(always)]
pub(super) fn equal_bytes(a: &[u8; 16], b: &[u8; 16]) -> u64 {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    // SAFETY: the target has SSE2, and each load is of one array.
    unsafe {
        use core::arch::x86_64::{_mm_cmpeq_epi8, _mm_movemask_epi8};
        let (a, b) = (Baseline::load(a.as_ptr().cast()), Baseline::load(b.as_ptr().cast()));
        _mm_movemask_epi8(_mm_cmpeq_epi8(a, b)) as u64
    }
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    equal_bytes_portable(a, b)
}

#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
#[inline(always)]
fn equal_bytes_portable(a: &[u8; 16], b: &[u8; 16]) -> u64 {
    let difference = u128::from_le_bytes(*a) ^ u128::from_le_bytes(*b);
    // The product puts the eight top bits side by side.
    let [low, high] = [difference as u64, (difference >> 64) as u64]
        .map(|bytes| zero_bytes(bytes).wrapping_mul(0x0002_0408_1020_4081) >> 56);
    high << 8 | low
}

/// The top bit of each byte that is 0.
#[inline(always)]
fn zero_bytes(bytes: u64) -> u64 {
    const LOW_BITS: u64 = u64::MAX / 255 * 127;
    !(((bytes & LOW_BITS) + LOW_BITS) | bytes | LOW_BITS)
}

#[test]
fn bytes_are_compared_alike_with_and_without_vectors() {
    for (bits, other) in (0..1 << 16).zip([1, 127, 128, 255, 64].into_iter().cycle()) {
        let a = core::array::from_fn(|i| if bits >> i & 1 == 1 { 200 } else { 200 ^ other });
        assert_eq!([equal_bytes(&a, &[200; 16]), equal_bytes_portable(&a, &[200; 16])], [bits; 2]);
        let eight = a.as_chunks().0[0];
        let [word, old, new] = [eight, [200; 8], [9; 8]].map(u64::from_ne_bytes);
        // SAFETY: a word needs no special instructions.
        let replaced = unsafe { word.replace_bytes(old, new) };
        assert_eq!(replaced.to_ne_bytes(), eight.map(|byte| if byte == 200 { 9 } else { byte }));
    }
}

/// Work that has a vector form and a portable one, with the same result.
pub(super) trait Job {
    type Output;

    /// Must be `#[inline(always)]`, to be compiled with the instructions of `V`.
    ///
    /// # Safety
    /// The processor has those instructions. `V` has eight lanes.
    unsafe fn vectorised<V: Vector>(self) -> Self::Output;

    fn portable(self) -> Self::Output;
}

#[inline(always)]
pub(super) fn dispatch<J: Job>(simd: Supported, job: J) -> J::Output {
    match simd.level() {
        // SAFETY: `Supported` holds only levels that the processor has.
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        super::Simd::Avx512 => unsafe { super::x86::with_avx512(job) },
        // SAFETY: as above.
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        super::Simd::Avx2 => unsafe { super::x86::with_avx2(job) },
        _ => job.portable(),
    }
}

/// Writes the methods of a vector type from one expression each.
macro_rules! methods {
    ($(fn $name:ident($($arguments:tt)*) $(-> $output:ty)? = $body:expr;)+) => {$(
        #[inline(always)]
        #[allow(unused_unsafe)]
        unsafe fn $name($($arguments)*) $(-> $output)? {
            // SAFETY: the caller vouches for the instructions, and for any pointer.
            unsafe { $body }
        }
    )+};
}
pub(super) use methods;

impl Arithmetic for u64 {
    const LANES: usize = 1;

    methods! {
        fn splat(value: u64) -> Self = value;
        fn load(from: *const u64) -> Self = from.read_unaligned();
        fn store(self, to: *mut u64) = to.write_unaligned(self);
        fn little_endian(self) -> Self = self.to_le();
        fn add(self, other: Self) -> Self = self.wrapping_add(other);
        fn xor(self, other: Self) -> Self = self ^ other;
        fn or(self, other: Self) -> Self = self | other;
        fn and(self, other: Self) -> Self = self & other;
        fn mul_halves(self, other: Self) -> Self = u64::from(self as u32) * u64::from(other as u32);
        fn shl(self, bits: u32) -> Self = self << bits;
        fn shr(self, bits: u32) -> Self = self >> bits;
        fn replace_bytes(self, old: Self, new: Self) -> Self =
            self ^ (self ^ new) & ((zero_bytes(self ^ old) >> 7) * 255);
    }
}

/// Two vectors as one.
impl<V: Arithmetic> Arithmetic for (V, V) {
    const LANES: usize = 2 * V::LANES;

    methods! {
        fn splat(value: u64) -> Self = (V::splat(value), V::splat(value));
        fn load(from: *const u64) -> Self = (V::load(from), V::load(from.add(V::LANES)));
        fn store(self, to: *mut u64) = { self.0.store(to); self.1.store(to.add(V::LANES)) };
        fn add(self, other: Self) -> Self = (self.0.add(other.0), self.1.add(other.1));
        fn xor(self, other: Self) -> Self = (self.0.xor(other.0), self.1.xor(other.1));
        fn or(self, other: Self) -> Self = (self.0.or(other.0), self.1.or(other.1));
        fn and(self, other: Self) -> Self = (self.0.and(other.0), self.1.and(other.1));
        fn mul_halves(self, other: Self) -> Self = (self.0.mul_halves(other.0), self.1.mul_halves(other.1));
        fn shl(self, bits: u32) -> Self = (self.0.shl(bits), self.1.shl(bits));
        fn shr(self, bits: u32) -> Self = (self.0.shr(bits), self.1.shr(bits));
        fn replace_bytes(self, old: Self, new: Self) -> Self =
            (self.0.replace_bytes(old.0, new.0), self.1.replace_bytes(old.1, new.1));
        fn widen(bytes: &[u8; 8]) -> [u32; 8] = V::widen(bytes);
        fn little_endian(self) -> Self = (self.0.little_endian(), self.1.little_endian());
    }
}

impl<V: Vector> Vector for (V, V) {
    methods! {
        fn min_halves(self, other: Self) -> Self = (self.0.min_halves(other.0), self.1.min_halves(other.1));
        fn equal_halves(self, other: Self) -> u32 =
            self.0.equal_halves(other.0) | self.1.equal_halves(other.1) << (2 * V::LANES);
    }
}

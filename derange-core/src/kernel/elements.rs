//! The arrays that the kernel moves: typed slices, and elements known only by their size.

use super::simd::{Simd, Supported};
use super::vector::{Job, Vector, dispatch};
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ptr;

/// An exclusively borrowed array. Copies alias it, so only the kernel makes them.
pub(crate) trait Elements: Copy {
    /// Whether an element moves in one load and one store.
    const SMALL: bool = false;

    fn len(self) -> usize;

    /// Bytes in an element.
    fn size(self) -> usize;

    /// Where element `i` starts. Computing it is safe for any `i`.
    fn address(self, i: usize) -> *mut u8;

    /// Swaps element `i + offset` with element `j`; they may be the same.
    ///
    /// # Safety
    /// Both are below `len`, and no other thread is using either.
    unsafe fn swap_offset(self, offset: usize, i: usize, j: usize);

    /// # Safety
    /// As for `swap_offset`.
    #[inline(always)]
    unsafe fn swap(self, i: usize, j: usize) {
        // SAFETY: the caller's promise.
        unsafe { self.swap_offset(0, i, j) }
    }

    /// Starts loading element `i` into the second-level cache, which tracks more misses at
    /// once than the first.
    #[inline(always)]
    fn prefetch(self, i: usize) {
        // One line is enough for the usual sizes. The processor streams a long element by itself.
        prefetch(self.address(i));
        if !self.size().is_power_of_two() || self.size() > 16 {
            prefetch(self.address(i).wrapping_add(self.size().clamp(1, 128) - 1));
        }
    }
}

#[inline(always)]
fn prefetch(address: *mut u8) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    // SAFETY: the target has SSE, and a prefetch of any address has no visible effect.
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T1>(address.cast());
    }
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    let _ = address;
}

pub(crate) struct Typed<'a, T> {
    base: *mut T,
    len: usize,
    borrow: PhantomData<&'a mut [T]>,
}

impl<'a, T> Typed<'a, T> {
    pub(crate) fn new(items: &'a mut [T]) -> Self {
        Self { base: items.as_mut_ptr(), len: items.len(), borrow: PhantomData }
    }
}

// SAFETY: it stands for `&mut [T]`.
unsafe impl<T: Send> Send for Typed<'_, T> {}

impl<T> Clone for Typed<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Typed<'_, T> {}

impl<T> Elements for Typed<'_, T> {
    const SMALL: bool = matches!(size_of::<T>(), 1 | 2 | 4 | 8 | 16);

    fn len(self) -> usize {
        self.len
    }

    fn size(self) -> usize {
        size_of::<T>()
    }

    fn address(self, i: usize) -> *mut u8 {
        self.base.wrapping_add(i).cast()
    }

    #[inline(always)]
    unsafe fn swap_offset(self, offset: usize, i: usize, j: usize) {
        // SAFETY: both are in the slice, and `ptr::swap` allows them to be the same.
        unsafe { ptr::swap(self.base.add(offset).add(i), self.base.add(j)) }
    }
}

/// As many bytes as a `T`, which may be unaligned and may include padding.
#[repr(C, packed)]
pub(crate) struct Packed<T>(MaybeUninit<T>);

impl<'a, T> Typed<'a, Packed<T>> {
    /// Views items as bare bytes, so that one copy of the kernel serves all types of a size.
    pub(crate) fn packed(items: &'a mut [T]) -> Self {
        Self { base: items.as_mut_ptr().cast(), len: items.len(), borrow: PhantomData }
    }

    /// Views bytes as elements the size of `T`, which is not 0.
    pub(crate) fn from_bytes(bytes: &'a mut [MaybeUninit<u8>]) -> Self {
        Self {
            base: bytes.as_mut_ptr().cast(),
            len: bytes.len() / size_of::<T>(),
            borrow: PhantomData,
        }
    }
}

/// Elements whose size is known only at run time.
#[derive(Clone, Copy)]
pub(crate) struct Opaque<'a> {
    bytes: Typed<'a, MaybeUninit<u8>>,
    len: usize,
    size: usize,
    simd: Supported,
}

impl<'a> Opaque<'a> {
    /// `size` is not 0.
    pub(crate) fn new(bytes: &'a mut [MaybeUninit<u8>], size: usize, simd: Simd) -> Self {
        Self {
            len: bytes.len() / size,
            size,
            bytes: Typed::new(bytes),
            simd: Supported::up_to(simd),
        }
    }
}

impl Elements for Opaque<'_> {
    fn len(self) -> usize {
        self.len
    }

    fn size(self) -> usize {
        self.size
    }

    fn address(self, i: usize) -> *mut u8 {
        self.bytes.address(i.wrapping_mul(self.size))
    }

    #[inline(always)]
    unsafe fn swap_offset(self, offset: usize, i: usize, j: usize) {
        // SAFETY: both elements are in the array, and are the same or disjoint.
        unsafe { swap_bytes(self.address(i + offset), self.address(j), self.size, self.simd) }
    }
}

/// # Safety
/// `a` and `b` each start `size` writable bytes, and are equal or do not overlap.
#[inline(never)]
unsafe fn swap_bytes(a: *mut u8, b: *mut u8, size: usize, simd: Supported) {
    // SAFETY: each call's piece is no longer than `size`.
    unsafe {
        match size {
            128.. => dispatch(simd, LongSwap(a, b, size)),
            32.. => swap_pieces::<[u128; 2]>(a, b, size),
            16.. => swap_pieces::<u128>(a, b, size),
            8.. => swap_pieces::<u64>(a, b, size),
            4.. => swap_pieces::<u32>(a, b, size),
            _ => swap_pieces::<u8>(a, b, size),
        }
    }
}

/// Made only by `swap_bytes`, from its own arguments, for 128 bytes or more.
struct LongSwap(*mut u8, *mut u8, usize);

impl Job for LongSwap {
    type Output = ();

    #[inline(always)]
    unsafe fn vectorised<V: Vector>(self) {
        // SAFETY: see the type. A `V` is 64 bytes.
        unsafe { swap_pieces::<V>(self.0, self.1, self.2) }
    }

    #[inline(always)]
    fn portable(self) {
        // SAFETY: see the type.
        unsafe { swap_pieces::<[u128; 2]>(self.0, self.1, self.2) }
    }
}

/// Swaps in pieces the size of `T`. The last piece may overlap the one before, so it is read
/// first and written last.
///
/// # Safety
/// As for `swap_bytes`, and `size` is at least the size of `T`.
#[inline(always)]
unsafe fn swap_pieces<T>(a: *mut u8, b: *mut u8, size: usize) {
    let last = size - size_of::<T>();
    let at = |base: *mut u8, offset: usize| base.wrapping_add(offset).cast::<Packed<T>>();
    // SAFETY: every piece starts at or before `last`, and `Packed` accepts any bytes anywhere.
    unsafe {
        let ends = (at(a, last).read(), at(b, last).read());
        let mut offset = 0;
        while offset < last {
            ptr::swap(at(a, offset), at(b, offset));
            offset += size_of::<T>();
        }
        at(a, last).write(ends.1);
        at(b, last).write(ends.0);
    }
}

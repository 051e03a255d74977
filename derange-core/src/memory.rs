//! Allocation that reports failure and never aborts.

use crate::error::{Error, Result, within_limit};
use crate::limits::MAX_N;
use alloc::boxed::Box;
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

/// The bytes that a big integer takes besides its digits: its handle, and the allocator's share.
pub(crate) const INTEGER_OVERHEAD: usize = 64;

/// Makes room for `more` further items. This and the next few are called from hundreds of places,
/// and inlining them would only add code.
#[inline(never)]
pub(crate) fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
    items.try_reserve(more).map_err(|_| no_room(more, size_of::<T>()))
}

pub(crate) fn reserve_exact<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
    items.try_reserve_exact(more).map_err(|_| no_room(more, size_of::<T>()))
}

#[cold]
#[inline(never)]
fn no_room(items: usize, size: usize) -> Error {
    error!(OutOfMemory, "out of memory: no room for {} items of {} bytes", items, size)
}

#[inline(never)]
pub(crate) fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    reserve(&mut items, capacity)?;
    Ok(items)
}

#[inline(never)]
pub(crate) fn filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>> {
    let mut items = with_capacity(len)?;
    items.resize(len, value);
    Ok(items)
}

#[inline(never)]
pub(crate) fn collect<I: ExactSizeIterator>(source: I) -> Result<Vec<I::Item>> {
    let mut items = with_capacity(source.len())?;
    items.extend(source);
    Ok(items)
}

#[inline(never)]
pub(crate) fn copied<T: Copy>(items: &[T]) -> Result<Vec<T>> {
    collect(items.iter().copied())
}

/// As [`collect`], for a source of unknown length.
pub(crate) fn gather<T>(source: impl IntoIterator<Item = T>) -> Result<Vec<T>> {
    let mut items = Vec::new();
    extend(&mut items, source).map(|()| items)
}

pub(crate) fn extend<T>(items: &mut Vec<T>, source: impl IntoIterator<Item = T>) -> Result<()> {
    source.into_iter().try_for_each(|item| push(items, item))
}

#[inline]
pub(crate) fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    // As a loop, this shows the compiler that `push` needs no code of its own to grow.
    while items.len() == items.capacity() {
        reserve(items, 1)?;
    }
    items.push(item);
    Ok(())
}

pub(crate) fn enqueue<T: Ord>(heap: &mut BinaryHeap<T>, item: T) -> Result<()> {
    let room = heap.try_reserve(1).is_ok();
    ensure!(room, OutOfMemory, "out of memory: no room for {} items in a queue", heap.len());
    heap.push(item);
    Ok(())
}

/// At least the bits of a product of `factors` numbers, none above `largest`.
pub(crate) fn product_bits(factors: usize, largest: usize) -> usize {
    factors * (usize::BITS - largest.leading_zeros()) as usize
}

/// Checks that `count` big integers of `bits` bits could be allocated now.
///
/// num-bigint aborts when an allocation fails, so this goes before its arithmetic: it allocates
/// that much, and frees it untouched. Each caller's `count` is the measured growth of the heap,
/// gaps included, with a margin. `tests/faults/test_tight_memory.py` tries them.
pub(crate) fn room_for_integers(count: usize, bits: usize) -> Result<()> {
    let each = bits / 8 + INTEGER_OVERHEAD;
    // glibc holds back 7 freed blocks of every size up to 1 KB, in steps of 16 bytes.
    let bytes = count * each + each.min(1 << 10).pow(2) / 4;
    // So a small block would prove nothing for requests of other sizes, hence 8 KB. A large one
    // is mapped on its own, while the heap that serves the arithmetic grows by 128 KB extra.
    let bytes = bytes + if bytes < 64 << 10 { 8 << 10 } else { 256 << 10 };
    let mut block = Vec::<u8>::new();
    ensure!(
        block.try_reserve_exact(bytes).is_ok(),
        OutOfMemory,
        "out of memory: no room for the {} bytes that big integers need",
        bytes
    );
    // The optimiser may remove an allocation that nothing uses, and assume that it succeeded.
    core::hint::black_box(&mut block);
    Ok(())
}

/// As [`room_for_integers`], for integers up to n!.
pub(crate) fn room_for_factorials(count: usize, n: usize) -> Result<()> {
    room_for_integers(count, product_bits(n, n))
}

/// The permutation 0, 1, …, n − 1.
pub(crate) fn identity(n: usize) -> Result<Vec<u32>> {
    within_limit(n, MAX_N)?;
    collect(0..n as u32)
}

/// A box whose allocation can fail.
#[derive(Debug)]
pub(crate) struct Boxed<T>(Box<[T; 1]>);

impl<T> Boxed<T> {
    pub(crate) fn new(value: T) -> Result<Self> {
        let mut place = Vec::new();
        if place.try_reserve_exact(1).is_ok() {
            place.push(value);
        }
        let full = |_| error!(OutOfMemory, "out of memory: no room for {} bytes", size_of::<T>());
        place.try_into().map(Self).map_err(full)
    }

    pub(crate) fn into_box(self) -> Box<[T; 1]> {
        self.0
    }
}

impl<T> core::ops::Deref for Boxed<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0[0]
    }
}

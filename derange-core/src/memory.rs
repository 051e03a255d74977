//! Allocation that reports failure and never aborts.

use crate::Result;
use crate::error::within_limit;
use crate::limits::MAX_N;
use alloc::vec::Vec;

/// Makes room for `more` further items.
pub(crate) fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
    items.try_reserve(more).map_err(|_| {
        error!(OutOfMemory, "out of memory: no room for {} items of {} bytes", more, size_of::<T>())
    })
}

pub(crate) fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    reserve(&mut items, capacity)?;
    Ok(items)
}

pub(crate) fn filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>> {
    let mut items = with_capacity(len)?;
    items.resize(len, value);
    Ok(items)
}

pub(crate) fn collect<I: ExactSizeIterator>(source: I) -> Result<Vec<I::Item>> {
    let mut items = with_capacity(source.len())?;
    items.extend(source);
    Ok(items)
}

pub(crate) fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    reserve(items, 1)?;
    items.push(item);
    Ok(())
}

/// The permutation 0, 1, …, n − 1.
pub(crate) fn identity(n: usize) -> Result<Vec<u32>> {
    within_limit(n, MAX_N)?;
    collect(0..n as u32)
}

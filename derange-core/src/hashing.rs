//! Hash tables whose order is never seen, so that the hash cannot affect any output.

use crate::error::Result;
use core::hash::{BuildHasher, Hash};
use foldhash::fast::FixedState;
use hashbrown::HashTable;

#[inline]
pub(crate) fn hash(value: &impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}

/// Makes room in a hash table for that many more items.
#[inline]
pub(crate) fn reserve<T>(
    table: &mut HashTable<T>,
    more: usize,
    hash: impl Fn(&T) -> u64,
) -> Result<()> {
    table.try_reserve(more, hash).map_err(|_| {
        error!(OutOfMemory, "out of memory: no room to grow a table of {} items", table.len())
    })
}

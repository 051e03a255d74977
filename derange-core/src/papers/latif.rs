//! Latif (2004): the first k steps of a shuffle, on an array that stores only what has moved.

use crate::error::Result;
use crate::limits::MAX_N;
use crate::memory;
use crate::random::{Source, multiply};
use alloc::vec::Vec;
use bytemuck::{cast, cast_slice, cast_slice_mut};

/// Up to this n, the whole array is bytes on the stack.
const TINY: usize = 256;
/// Up to this many elements for each one chosen, the whole array beats a hash table.
const DENSE: u64 = 8;

/// Returns k different numbers below n, exactly uniform over all such sequences.
///
/// Takes O(k) expected time and O(k) memory, whatever n is.
///
/// # Errors
/// `k` is above `n` or [`MAX_N`], memory runs out, or the generator fails.
///
/// From Latif (2004).
pub fn kpermutation(rng: &mut impl Source, n: u64, k: usize) -> Result<Vec<u64>> {
    ensure!(
        k as u64 <= n,
        InvalidArgument,
        "k = {} is more than the n = {} elements to choose from",
        k,
        n
    );
    ensure!(k <= MAX_N, Limit, "k = {} is past the limit of {}", k, MAX_N);
    if n <= TINY as u64 {
        tiny(rng, n as usize, k)
    } else if n / DENSE <= k as u64 && n <= MAX_N as u64 {
        dense(rng, n as usize, k)
    } else {
        sparse(rng, n, k)
    }
}

/// Returns k different numbers below n in ascending order, exactly uniform over all such sets.
///
/// It is [`kpermutation`], sorted in O(k) expected time, and fails in the same ways.
pub fn ksubset(rng: &mut impl Source, n: u64, k: usize) -> Result<Vec<u64>> {
    let mut chosen = kpermutation(rng, n, k)?;
    if n <= TINY as u64 {
        sort_by_marking(&mut [0; TINY / 64], &mut chosen);
    } else if n / 64 <= k as u64 {
        sort_by_marking(&mut memory::filled(0, n.div_ceil(64) as usize)?, &mut chosen);
    } else if k > 1 {
        return sort_by_buckets(&chosen, n);
    }
    Ok(chosen)
}

const fn tiny_identity() -> [u8; TINY] {
    let (mut array, mut i) = ([0; TINY], 0);
    while i < TINY {
        array[i] = i as u8;
        i += 1;
    }
    array
}

/// Gives `visit` each step i and the position that it swaps with. Where their product is small
/// enough, two positions come from one draw.
#[inline(always)]
fn steps(rng: &mut impl Source, n: u64, k: usize, mut visit: impl FnMut(usize, u64)) -> Result<()> {
    let paired = if n <= 1 << 29 { k - k % 2 } else { 0 };
    for i in (0..paired / 2).map(|pair| 2 * pair) {
        let left = n - i as u64;
        let (first, rest) = multiply(rng.word_for(left * (left - 1))?, left);
        visit(i, i as u64 + first);
        visit(i + 1, i as u64 + 1 + multiply(rest, left - 1).0);
    }
    for i in paired..k {
        visit(i, i as u64 + rng.below(n - i as u64)?);
    }
    Ok(())
}

fn tiny(rng: &mut impl Source, n: usize, k: usize) -> Result<Vec<u64>> {
    let (mut array, mut chosen) = (const { tiny_identity() }, memory::filled(0, k)?);
    steps(rng, n as u64, k, |i, position| {
        chosen[i] = array[position as usize % TINY].into();
        array[position as usize % TINY] = array[i % TINY];
    })?;
    Ok(chosen)
}

/// The array has 32-bit entries, and lives in the memory of the result.
fn dense(rng: &mut impl Source, n: usize, k: usize) -> Result<Vec<u64>> {
    let two_entries = |word: usize| cast::<_, u64>([2 * word, 2 * word + 1].map(|i| i as u32));
    let mut chosen = memory::collect((0..k.max(n.div_ceil(2))).map(two_entries))?;
    let array: &mut [u32] = &mut cast_slice_mut(&mut chosen)[..n];
    steps(rng, n as u64, k, |i, position| array.swap(i, position as usize))?;
    // Widen the upper half of what is left, which never overwrites an entry still to be read.
    let mut left = k;
    while left > 1 {
        let half = left.div_ceil(2);
        let (narrow, wide) = chosen[..left].split_at_mut(half);
        let narrow: &[u32] = cast_slice(narrow);
        wide.iter_mut().zip(&narrow[half..]).for_each(|(to, &from)| *to = from.into());
        left = half;
    }
    chosen[0] = cast_slice::<u64, u32>(&chosen)[0].into();
    chosen.truncate(k);
    if chosen.capacity() > 2 * k { memory::collect(chosen.iter().copied()) } else { Ok(chosen) }
}

/// What a step displaces always started among the first k, which are the array `front`. A later
/// position enters the hash table as the number of the first step s to reach it. That step
/// chooses the position itself, so `chosen[s]` is the key, and `front[s]` can hold the value.
fn sparse(rng: &mut impl Source, n: u64, k: usize) -> Result<Vec<u64>> {
    const EMPTY: u32 = u32::MAX;
    // A sparser table mispredicts less, for as long as it stays in the cache.
    let slots = k.saturating_mul(if k <= 4096 { 16 } else { 4 });
    let mut both = memory::filled(EMPTY, slots.saturating_add(k))?;
    let (front, table) = both.split_at_mut(k);
    front.iter_mut().enumerate().for_each(|(i, entry)| *entry = i as u32);
    let mut chosen = memory::filled(0, k)?;
    steps(rng, n, k, |i, position| chosen[i] = position)?;
    for i in 0..k {
        let position = chosen[i];
        let mut cell = position as usize;
        if position >= k as u64 {
            // Positions are random already. The multiplier only guards against a poor generator.
            let hash = position.wrapping_mul(0x9E37_79B9_7F4A_7C15);
            let mut slot = multiply(hash, slots as u64).0 as usize;
            while table[slot] != EMPTY && chosen[table[slot] as usize] != position {
                slot = if slot + 1 == slots { 0 } else { slot + 1 };
            }
            if table[slot] == EMPTY {
                table[slot] = i as u32;
                continue;
            }
            cell = table[slot] as usize;
        }
        chosen[i] = front[cell].into();
        front[cell] = front[i];
    }
    Ok(chosen)
}

fn sort_by_marking(marks: &mut [u64], chosen: &mut [u64]) {
    chosen.iter().for_each(|&value| marks[(value / 64) as usize] |= 1 << (value % 64));
    let mut next = 0;
    for (base, mut word) in (0..).step_by(64).zip(marks.iter().copied()) {
        while word != 0 {
            chosen[next] = base + u64::from(word.trailing_zeros());
            (word, next) = (word & (word - 1), next + 1);
        }
    }
}

/// Spreads k uniform values, 1 < k < n, over k buckets in order. What disorder is left is local.
fn sort_by_buckets(chosen: &[u64], n: u64) -> Result<Vec<u64>> {
    let k = chosen.len();
    let scale = (((k as u128) << 64) / u128::from(n)) as u64;
    let bucket = |value| multiply(value, scale).0 as usize;
    let mut starts = memory::filled(0, k)?;
    chosen.iter().for_each(|&value| starts[bucket(value)] += 1);
    let (mut total, mut fullest) = (0, 0);
    for start in &mut starts {
        fullest = fullest.max(*start);
        total += core::mem::replace(start, total);
    }
    let mut sorted = memory::filled(0, k)?;
    for &value in chosen {
        let next = &mut starts[bucket(value)];
        sorted[*next] = value;
        *next += 1;
    }
    // Only a poor generator crowds a bucket, which would make insertion quadratic.
    if fullest > 32 {
        sorted.sort_unstable();
    }
    for end in 1..k {
        let (mut i, value) = (end, sorted[end]);
        while i > 0 && sorted[i - 1] > value {
            sorted[i] = sorted[i - 1];
            i -= 1;
        }
        sorted[i] = value;
    }
    Ok(sorted)
}

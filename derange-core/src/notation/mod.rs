//! Three ways to write a permutation of 0, …, n − 1, and checks on them.
//!
//! - *One-line notation*, used everywhere else: entry `i` is the image of `i`.
//! - Mikawa and Tanaka's *standard representation*: the cycles, each ending with its least
//!   element, in order of those elements, with no brackets.
//! - A *list of cycles*: their elements end to end, and their lengths.
//!
//! Each function takes O(n) time and memory, and fails if its input is not a permutation.

mod following;

use crate::error::{Result, within_limit};
use crate::limits::MAX_N;
use crate::memory;
use alloc::vec::Vec;

/// Checks that `entries` holds each of 0, …, n − 1 once.
///
/// # Errors
/// Names the first entry that is out of range or repeated.
pub fn check_permutation(entries: &[u32]) -> Result<()> {
    let n = entries.len();
    within_limit(n, MAX_N)?;
    let mut seen = memory::filled(0u64, n.div_ceil(64))?;
    for (i, &entry) in entries.iter().enumerate() {
        ensure!(
            (entry as usize) < n,
            InvalidArgument,
            "entry {} is {}, which is not below n = {}",
            i,
            entry,
            n
        );
        let (word, bit) = (&mut seen[entry as usize / 64], 1 << (entry % 64));
        ensure!(*word & bit == 0, InvalidArgument, "entry {} repeats the value {}", i, entry);
        *word |= bit;
    }
    Ok(())
}

/// Checks that `permutation` is a derangement.
///
/// # Errors
/// Names an entry that is out of range, repeated or a fixed point.
pub fn check_derangement(permutation: &[u32]) -> Result<()> {
    check_permutation(permutation)?;
    match (0..).zip(permutation).find(|&(i, &image)| i == image) {
        Some((i, _)) => Err(error!(InvalidArgument, "entry {} is a fixed point", i)),
        None => Ok(()),
    }
}

/// Lists the cycles as `(elements, lengths)`, each from its least element, in order of those.
///
/// ```
/// let (elements, lengths) = derange_core::notation::to_cycles(&[4, 6, 3, 2, 0, 1, 5])?;
/// assert_eq!((elements, lengths), (vec![0, 4, 1, 6, 5, 2, 3], vec![2, 3, 2]));
/// # Ok::<(), derange_core::Error>(())
/// ```
pub fn to_cycles(permutation: &[u32]) -> Result<(Vec<u32>, Vec<u32>)> {
    check_permutation(permutation)?;
    let (n, runs) = (permutation.len(), following::Runs::new(permutation)?);
    let mut listed = memory::filled(0u64, n.div_ceil(64))?;
    let (mut elements, mut lengths) = (memory::with_capacity(n)?, Vec::new());
    for least in 0..n as u32 {
        if listed[least as usize / 64] >> (least % 64) & 1 == 1 {
            continue;
        }
        let start = elements.len();
        elements.push(least);
        'cycle: while let Some(&last) = elements.last() {
            for &element in runs.after(last as usize) {
                if element == least {
                    break 'cycle;
                }
                listed[element as usize / 64] |= 1 << (element % 64);
                elements.push(element);
            }
        }
        memory::push(&mut lengths, (elements.len() - start) as u32)?;
    }
    Ok((elements, lengths))
}

/// Returns the permutation with these cycles, which may be rotated and ordered in any way.
///
/// # Errors
/// Also fails if a length is 0, or the lengths do not add up to the number of elements.
pub fn from_cycles(elements: &[u32], lengths: &[u32]) -> Result<Vec<u32>> {
    let n = total_length(lengths)?;
    ensure!(
        n == elements.len(),
        InvalidArgument,
        "the lengths add up to {}, not to n = {}",
        n,
        elements.len()
    );
    check_permutation(elements)?;
    link(elements, lengths.iter().copied())
}

/// Returns the standard representation.
///
/// ```
/// let standard = derange_core::notation::to_standard(&[4, 6, 3, 2, 0, 1, 5])?;
/// assert_eq!(standard, [4, 0, 6, 5, 1, 3, 2]);
/// # Ok::<(), derange_core::Error>(())
/// ```
pub fn to_standard(permutation: &[u32]) -> Result<Vec<u32>> {
    let (mut elements, lengths) = to_cycles(permutation)?;
    let mut start = 0;
    for length in lengths {
        elements[start..][..length as usize].rotate_left(1);
        start += length as usize;
    }
    Ok(elements)
}

/// Returns the permutation that has this standard representation.
pub fn from_standard(standard: &[u32]) -> Result<Vec<u32>> {
    check_permutation(standard)?;
    let mut images = memory::filled(0, standard.len())?;
    let Some(&(mut least)) = standard.last() else { return Ok(images) };
    // Read from the right, each new minimum is the last element of another cycle.
    for neighbours in standard.windows(2).rev() {
        let (element, next) = (neighbours[0], neighbours[1]);
        if element < least {
            images[least as usize] = next;
            least = element;
        } else {
            images[element as usize] = next;
        }
    }
    images[least as usize] = standard[0];
    Ok(images)
}

/// The sum of a list of cycle lengths, none of which may be 0.
pub(crate) fn total_length(lengths: &[u32]) -> Result<usize> {
    if let Some(cycle) = lengths.iter().position(|&length| length == 0) {
        return Err(error!(InvalidArgument, "cycle {} has length 0", cycle));
    }
    Ok(lengths.iter().fold(0, |sum, &length| sum.saturating_add(length as usize)))
}

/// Cuts an arrangement of 0, …, n − 1 into cycles of positive lengths that add up to n.
pub(crate) fn link(mut elements: &[u32], lengths: impl Iterator<Item = u32>) -> Result<Vec<u32>> {
    let mut images = memory::filled(0, elements.len())?;
    for length in lengths {
        let cycle;
        (cycle, elements) = elements.split_at(length as usize);
        let mut previous = cycle[cycle.len() - 1];
        for &element in cycle {
            images[previous as usize] = element;
            previous = element;
        }
    }
    Ok(images)
}

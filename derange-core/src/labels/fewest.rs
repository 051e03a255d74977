//! The fewest elements going to their own label, where one label has a majority.

use crate::error::Result;
use crate::memory;
use crate::random::{PATIENCE, Source};
use crate::sample::{derangement, shuffle};
use alloc::vec::Vec;

/// Returns nothing if no label has a majority. Otherwise it is as [`grouped_fewest`](super::grouped_fewest).
pub(super) fn draw(rng: &mut impl Source, labels: &[u32]) -> Result<Option<(Vec<u32>, usize)>> {
    let Some((mut most, mut others)) = majority(labels)? else { return Ok(None) };
    let n = labels.len();
    let mut images = memory::filled(0, n)?;
    if n == 1 {
        return Ok(Some((images, 1)));
    }

    // The majority permute among themselves, and `most[i]` goes by way of `others[i]`. So only
    // those that have such a detour may come back to themselves.
    shuffle(rng, &mut most)?;
    shuffle(rng, &mut others)?;
    let (returning, moving) = most.split_at(count_returning(rng, most.len(), others.len())?);
    returning.iter().for_each(|&element| images[element as usize] = element);
    for (&element, to) in moving.iter().zip(derangement::<u32>(rng, moving.len())?) {
        images[element as usize] = moving[to as usize];
    }
    for (&element, &other) in most.iter().zip(&others) {
        images[other as usize] = core::mem::replace(&mut images[element as usize], other);
    }
    Ok(Some((images, most.len() - others.len())))
}

/// The number of fixed points of a uniform permutation of m, given that they are all among the
/// first `detours`. Only the lengths of its cycles are drawn, each uniform up to what is left. A
/// try takes about ln m draws, and succeeds at least one time in three.
fn count_returning(rng: &mut impl Source, m: usize, detours: usize) -> Result<usize> {
    rng.until(PATIENCE, |rng| -> Result<_> {
        let (mut left, mut fixed) = (m, 0);
        while left > 0 {
            let length = 1 + rng.index(left)?;
            // A fixed point is any of the elements not yet fixed, and must be one with a detour.
            if length == 1 && rng.index(m - fixed)? >= detours - fixed {
                return Ok(None);
            }
            (left, fixed) = (left - length, fixed + usize::from(length == 1));
        }
        Ok(Some(fixed))
    })
}

/// If a label has more than half of the elements: those, and the others. No step branches on a
/// label, since a batch's labels cannot be predicted.
fn majority(labels: &[u32]) -> Result<Option<(Vec<u32>, Vec<u32>)>> {
    // Only the winner of Boyer and Moore's (1991) vote can have a majority.
    let (winner, _) = labels.iter().fold((0, 0usize), |(winner, lead), &label| {
        let winner = core::hint::select_unpredictable(lead == 0, label, winner);
        (winner, lead + 2 * usize::from(label == winner) - 1)
    });
    let (n, m) = (labels.len(), labels.iter().filter(|&&label| label == winner).count());
    if 2 * m <= n {
        return Ok(None);
    }
    // Each element is written to both lists, and stays in one. So each has a spare place.
    let (mut most, mut others, mut found) =
        (memory::filled(0, m + 1)?, memory::filled(0, n - m + 1)?, 0);
    for (element, &label) in labels.iter().enumerate() {
        (most[found], others[element - found]) = (element as u32, element as u32);
        found += usize::from(label == winner);
    }
    most.pop();
    others.pop();
    Ok(Some((most, others)))
}

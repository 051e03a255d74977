//! Derangements from one label for each element.

use crate::error::{Error, ErrorKind, Result, within_limit};
use crate::limits::MAX_RULES_N;
use crate::memory;
use crate::random::{PATIENCE, Source};
use crate::rules::stated::Rules;
use crate::sample::{derangement, shuffle};
use alloc::vec::Vec;

/// Up to this many elements, the hardest labels take seconds, and a training job would rather wait
/// than stop. Above it they can take hours, which would seem a hang.
const MOST_WITHOUT_BUDGET: usize = 100_000;

/// Returns an exactly uniform permutation that sends no element to one with the same label.
///
/// Takes O(n) memory, and a few tries of about linear time. With a few large groups the tries
/// grow in number, at worst as n^0.6; a [`Plan`](crate::Plan) is faster there. For many draws with
/// the same results, prepare [`Rules`].
///
/// # Errors
/// A group holds more than half of the elements, which [`grouped_fewest`] accepts; there are more
/// than [`MAX_RULES_N`]; the default budget or memory runs out; or the generator fails.
pub fn grouped(rng: &mut impl Source, labels: &[u32]) -> Result<Vec<u32>> {
    let sampler = of_groups(labels)?.plan(1).map_err(|error| match error.kind() {
        kind @ ErrorKind::Impossible => Error::described(
            kind,
            format_args!(
                "{error}, as one label has over half of the elements; derange_grouped_fewest \
                 (fewest=True in Python) accepts that"
            ),
        ),
        _ => error,
    });
    sampler?.draw(rng)
}

fn of_groups(labels: &[u32]) -> Result<Rules> {
    let mut rules = Rules::new(labels.len())?;
    rules.set_groups(labels).map(|()| rules)
}

/// Returns an exactly uniform derangement among those that send the fewest elements to their own
/// label, and the number of those elements.
///
/// If no label has more than half of the elements, that is 0, and the draw is that of [`grouped`].
/// If one has m of the n, it is 2m − n, and the draw takes a few shuffles. A single element goes to
/// itself, so that a last batch of one is no error.
///
/// ```
/// let (_, same) = derange_core::grouped_fewest(&mut rand::rng(), &[7, 7, 7, 7, 1, 2])?;
/// assert_eq!(same, 2);
/// # Ok::<(), derange_core::Error>(())
/// ```
///
/// # Errors
/// As for `grouped`, but any labels will do, and up to n = 100,000 it never gives up.
pub fn grouped_fewest(rng: &mut impl Source, labels: &[u32]) -> Result<(Vec<u32>, usize)> {
    let n = labels.len();
    within_limit(n, MAX_RULES_N)?;
    let Some((mut most, mut others)) = majority(labels)? else {
        let mut rules = of_groups(labels)?;
        if n <= MOST_WITHOUT_BUDGET {
            rules.budget = u64::MAX;
        }
        return Ok((rules.plan(1)?.draw(rng)?, 0));
    };
    let mut images = memory::filled(0, n)?;
    if n == 1 {
        return Ok((images, 1));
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
    Ok((images, most.len() - others.len()))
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

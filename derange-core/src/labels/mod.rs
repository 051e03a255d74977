//! Draws that keep equal labels apart, in linear expected time for any labels.
//!
//! Where few labels are equal, `light` repeats a plain draw until it fits. Otherwise `groups` sorts
//! the elements by label, `insertion` decides how each group goes in, by the `weights` of its
//! choices, and `steps` builds the permutation. `fewest` serves a label that has a majority.
//! `docs/internals/labels.md` has the proof. `blocks` does the opposite, and keeps labels together.
//!
//! A draw depends only on which labels are equal, and not on their values.

mod blocks;
mod fewest;
mod groups;
mod insertion;
mod light;
mod steps;
#[cfg(test)]
mod tests;
mod weights;

pub(crate) use blocks::Blocks;
pub(crate) use groups::Groups;
pub(crate) use insertion::Insertion;
pub use light::until_no_clash;
pub(crate) use steps::Cycles;

use crate::error::{Result, within_limit};
use crate::kernel::Family;
use crate::limits::MAX_RULES_N;
use crate::memory;
use crate::random::Source;
use alloc::vec::Vec;
use core::ops::Range;

/// Returns an exactly uniform permutation that sends no element to one with the same label.
///
/// Takes linear expected time, and about 30 bytes for each element, whatever the labels are.
///
/// ```
/// let labels = [7, 7, 1, 1, 2];
/// let images = derange_core::grouped(&mut rand::rng(), &labels)?;
/// assert!((0..5).all(|i| labels[images[i] as usize] != labels[i]));
/// # Ok::<(), derange_core::Error>(())
/// ```
///
/// # Errors
/// A label has more than half of the elements, which [`grouped_fewest`] accepts; there are more
/// than [`MAX_RULES_N`]; memory runs out; or the generator fails.
pub fn grouped(rng: &mut impl Source, labels: &[u32]) -> Result<Vec<u32>> {
    let n = labels.len();
    within_limit(n, MAX_RULES_N)?;
    let clashes = |images: &[u32], places: Range<usize>| {
        let pairs = labels[places.clone()].iter().zip(&images[places]);
        pairs.map(|(&own, &to)| u32::from(labels[to as usize] == own)).sum()
    };
    if n >= 2
        && let Some(images) = light::draw(rng, Family::Derangements, n, clashes)?
    {
        return Ok(images);
    }
    let groups = Groups::new(labels)?;
    ensure!(
        groups.largest() <= n / 2,
        Impossible,
        "{} of the {} elements have the label of element {}, which is over half, so some must go to \
         their own label; derange_grouped_fewest (fewest=True in Python) makes those as few as can be",
        groups.largest(),
        n,
        groups.members[n - groups.largest()]
    );
    Insertion::new(groups, Cycles::Any)?.into_images(rng)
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
/// As for `grouped`, but any labels will do.
pub fn grouped_fewest(rng: &mut impl Source, labels: &[u32]) -> Result<(Vec<u32>, usize)> {
    within_limit(labels.len(), MAX_RULES_N)?;
    match fewest::draw(rng, labels)? {
        Some(drawn) => Ok(drawn),
        None => Ok((grouped(rng, labels)?, 0)),
    }
}

/// Returns an order of 0, …, n − 1 in which no two neighbours have the same label, exactly uniform
/// among all such orders. It costs about as much as [`grouped`].
///
/// ```
/// let artists = [7, 7, 7, 1, 2];
/// let playlist = derange_core::grouped_order(&mut rand::rng(), &artists)?;
/// assert!(playlist.windows(2).all(|two| artists[two[0] as usize] != artists[two[1] as usize]));
/// # Ok::<(), derange_core::Error>(())
/// ```
///
/// # Errors
/// A label has more than half of the elements, rounded up; there are more than [`MAX_RULES_N`];
/// memory runs out; or the generator fails.
pub fn grouped_order(rng: &mut impl Source, labels: &[u32]) -> Result<Vec<u32>> {
    let n = labels.len();
    within_limit(n, MAX_RULES_N)?;
    let clashes = |order: &[u32], places: Range<usize>| {
        let neighbours = order[places.start.saturating_sub(1)..places.end].windows(2);
        neighbours.map(|two| u32::from(labels[two[0] as usize] == labels[two[1] as usize])).sum()
    };
    match light::draw(rng, Family::Permutations, n, clashes)? {
        Some(order) => Ok(order),
        None => order_by_insertion(rng, labels),
    }
}

/// An order is one loop through an extra element with a label of its own, cut there.
fn order_by_insertion(rng: &mut impl Source, labels: &[u32]) -> Result<Vec<u32>> {
    let (n, groups) = (labels.len(), Groups::new(labels)?);
    ensure!(
        groups.largest() <= n.div_ceil(2),
        Impossible,
        "{} of the {} elements have the label of element {}, which is more than half, rounded up, \
         so every order has two of them side by side",
        groups.largest(),
        n,
        groups.members[n - groups.largest()]
    );
    let next = Insertion::new(groups.with_one_more()?, Cycles::One)?.into_images(rng)?;
    let mut at = n as u32;
    memory::collect((0..n).map(|_| {
        at = next[at as usize];
        at
    }))
}

//! Required pairs that can only be part of the trio.

use crate::error::Result;
use crate::rules::graph::{Draft, Pair, Problem};
use crate::rules::stated::{Id, NamedPair};
use alloc::vec::Vec;

/// If a must go to b, and b to a third, then those three are the trio. This fixes its last step in
/// a draft that already has the required pairs, which are in order. It returns the elements at
/// fault if there can be no such trio.
pub(crate) fn close_trio(
    problem: &Problem,
    draft: &mut Draft,
    required: &[NamedPair],
    pair_of: impl Fn(NamedPair) -> Pair,
) -> Result<Option<Vec<u32>>> {
    let mut trio = None;
    for &(a, b) in required {
        let Ok(place) = required.binary_search_by_key(&b, |pair| pair.0) else { continue };
        let c = required[place].1;
        if c == a {
            continue;
        }
        let (row, column) = pair_of((c, a));
        let closed = required.binary_search(&(c, a)).is_ok();
        let free = draft.nodes[row].wants > 0 && draft.nodes[column].wants > 0;
        let mut members = [a, b, c];
        members.sort_unstable();
        let first = *trio.get_or_insert(members);
        if problem.rows().len().is_multiple_of(2)
            || first != members
            || !(closed || free && problem.allows(row, column))
        {
            return Id::listed(first.into_iter().chain(members)).map(Some);
        } else if !closed {
            draft.fix((row, column))?;
        }
    }
    Ok(None)
}

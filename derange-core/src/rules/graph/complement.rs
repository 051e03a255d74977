//! When solutions use most of what is allowed, it is less work to draw what they leave out.

use super::index::Solution;
use super::sparse::Graph;
use crate::error::Result;

/// Whether solutions use more than half of the allowed pairs.
pub(crate) fn is_mostly_used(graph: &Graph) -> bool {
    graph.allowed() < 2 * graph.size() as u64
}

/// The same graph, with the same numbers, but each member wants as many partners as it would leave
/// out.
pub(crate) fn complemented(graph: &Graph) -> Result<Graph> {
    let mut draft = graph.draft()?;
    for (row, node) in draft.nodes.rows.entries_mut() {
        node.wants = graph.choices(row) as u32 - node.wants;
    }
    for (column, node) in draft.nodes.columns.entries_mut() {
        node.wants = graph.choices(column) as u32 - node.wants;
    }
    Ok(draft.build()?.graph)
}

/// Writes the allowed pairs that a solution of the complemented graph lacks.
pub(crate) fn complement(complemented: &Graph, left_out: &mut Solution, out: &mut Solution) {
    let mut slots = out.iter_mut();
    for row in complemented.rows() {
        let left_out = &mut left_out[complemented.slots(row)];
        left_out.sort_unstable();
        let kept = complemented.neighbours(row).filter(|to| left_out.binary_search(to).is_err());
        kept.zip(&mut slots).for_each(|(column, slot)| *slot = column);
    }
}

//! How many elements each target receives.
//!
//! The targets fall into *classes*. Within one, each target has a lower and a higher load that
//! differ by at most one, and the class has a fixed total. A *filler* is an extra row that takes
//! those of its class that get the lower load, so that every column wants the higher. Each
//! assignment fills it in exactly one way, and so nothing is biased.
//!
//! Without bounds there is one class. With them, the classes are those of the loads whose sum
//! of squares is least (Frank and Murota): wherever a set of targets is forced above or below
//! the common level, every such assignment gives that set the same total, and it is split off.

use crate::error::Result;
use crate::memory;
use crate::rules::graph::{Column, Draft, Graph, Matching, Named, Row, Table};
use crate::rules::stated::Bounds;
use alloc::vec::Vec;

/// Some of the targets, named by their columns in the whole graph, with the rows that are left for
/// them. The graph's columns want nothing yet.
type Share = Named<Row, Column>;

struct Levelling {
    /// What each target has been given so far. Once its class is known, this is its higher load.
    loads: Table<Column, u32>,
    bounds: Table<Column, Bounds>,
    /// The whole graph, with the fillers so far.
    draft: Draft,
    shares: Vec<Share>,
    fits: bool,
}

/// What the fixed pairs give to each target.
pub(crate) fn of_fixed_pairs(graph: &Graph) -> Result<Table<Column, u32>> {
    let mut loads = Table::filled(0, graph.columns().len())?;
    graph.fixed.iter().for_each(|pair| loads[pair.1] += 1);
    Ok(loads)
}

/// A draft whose solutions have the most even loads within the bounds, and whether it has any. The
/// lower bounds must be within reach, and the fixed pairs must keep the upper. If those are too low,
/// the draft has no filler.
pub(crate) fn levelled(graph: &Graph, bounds: Table<Column, Bounds>) -> Result<(Draft, bool)> {
    let (loads, mut whole) = (of_fixed_pairs(graph)?, graph.draft()?);
    whole.costs.clear();
    let shares = memory::gather([whole.build()?])?;
    let mut this = Levelling { loads, bounds, draft: graph.draft()?, shares, fits: true };
    while let Some(share) = this.shares.pop() {
        this.level(&share)?;
    }
    let mut draft = if this.fits { this.draft } else { graph.draft()? };
    draft.nodes.columns.entries_mut().for_each(|(to, node)| node.wants = this.loads[to]);
    graph.fixed.iter().for_each(|pair| draft.nodes[pair.1].wants -= 1);
    Ok((draft, this.fits))
}

impl Levelling {
    /// What a target can still receive without passing that level, or its lower bound if that is higher.
    fn room(&self, target: Column, level: u32) -> u32 {
        let Bounds { least, most } = self.bounds[target];
        level.clamp(least, most).saturating_sub(self.loads[target])
    }

    /// Makes a class of the share, or splits it in two.
    fn level(&mut self, share: &Share) -> Result<()> {
        let (targets, total) = (&share.column_names, share.size() as u64);
        if total == 0 {
            return Ok(());
        }
        let room = |level| targets.iter().map(|&to| u64::from(self.room(to, level))).sum::<u64>();
        let fullest = targets.iter().map(|&to| self.loads[to]).max().unwrap_or(0);

        // Find the lowest level that has room for all.
        let (mut below, mut level) = (0, fullest + total as u32);
        let fits = room(level) >= total;
        while fits && below + 1 < level {
            share.interrupt.ask()?;
            let middle = below.midpoint(level);
            if room(middle) >= total { level = middle } else { below = middle }
        }

        // Every row must be served at that level, and every target must reach the one below. If
        // both can be had, they can be had together, as augmenting paths take nothing from a target.
        for (level, matched) in [(level, total), (below, room(below))].into_iter().filter(|_| fits)
        {
            let mut draft = share.draft()?;
            let nodes = draft.nodes.columns.iter_mut().zip(targets.iter());
            nodes.for_each(|(node, &to)| node.wants = self.room(to, level));
            let share = share.rebuilt(draft)?;
            let mut matching = Matching::empty(&share)?;
            matching.grow(&share, share.rows())?;
            if (matching.pairs().count() as u64) < matched {
                return self.split(&share, matching);
            }
        }
        let either = |&to: &Column| self.room(to, level) > self.room(to, below);
        let either = memory::gather(targets.iter().copied().filter(either))?;
        let spare = room(level).saturating_sub(total) as u32;
        self.draft.add_filler(spare, either.into_iter())?;
        targets.iter().for_each(|&to| self.loads[to] += self.room(to, level));
        self.fits &= fits;
        Ok(())
    }

    /// Splits off the rows that a largest matching cannot all serve, with the targets that they
    /// compete for. Those rows already have all their other choices, and keep them.
    fn split(&mut self, share: &Share, mut matching: Matching) -> Result<()> {
        let crowded = matching.crowded(share)?;
        for side in [true, false] {
            let rows = memory::gather(share.rows().filter(|&row| crowded[row] == side))?;
            let columns = memory::gather(share.columns().filter(|&to| crowded[to] == side))?;
            let mut draft = share.draft_of(&rows, &columns)?;
            for (node, &row) in draft.nodes.rows.iter_mut().zip(&rows) {
                for &to in matching.by_row.of(row).iter().filter(|&&to| crowded[to] != side) {
                    node.wants -= 1;
                    self.loads[share.column_names[to]] += 1;
                }
            }
            draft.nodes.columns.iter_mut().for_each(|node| node.wants = 0);
            memory::push(&mut self.shares, share.rebuilt_of(&rows, &columns, draft)?)?;
        }
        Ok(())
    }
}

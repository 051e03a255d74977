//! Dividing a problem into fixed pairs, and pieces that are drawn independently.

use super::{Pieces, solver::Persistence};
use crate::error::ErrorKind;
use crate::memory;
use crate::rules::graph::{Matching, Problem, Row, Split};
use crate::rules::pairs;
use crate::rules::plan::choice::Resources;
use crate::rules::plan::conflicts::deduce::{contracted, deduce, solution};
use crate::rules::plan::conflicts::{Conflict, Outcome, Stop};
use crate::rules::plan::costs::{Cheapest, tight_pairs};
use crate::rules::stated::{Id, Shape};
use alloc::vec::Vec;

/// The matching is a solution that ignores the shape and the costs.
pub(crate) fn divide(
    (problem, matching): (Problem, Matching),
    shape: Shape,
    k: usize,
    resources: &mut Resources,
) -> Outcome<Pieces> {
    let mut division = Division { pieces: Pieces::default(), shape, k, resources };
    // Past this k, no set of elements is small enough to be cut off.
    let always_connected = shape == Shape::SingleCycle && 2 * (k + 1) > problem.rows().len();
    if shape == Shape::Any || always_connected {
        division.add_parts(problem, matching)?;
    } else {
        drop(matching);
        division.add_islands(problem, Persistence::Full)?;
    }
    division.pieces.known = Default::default();
    Ok(division.pieces)
}

struct Division<'a> {
    pieces: Pieces,
    shape: Shape,
    k: usize,
    resources: &'a mut Resources,
}

impl Division<'_> {
    /// With no shape, the costs can always be removed, and the pieces are the parts.
    fn add_parts(&mut self, mut problem: Problem, mut matching: Matching) -> Outcome<()> {
        if problem.has_costs() {
            problem = problem.rebuilt(Cheapest::new(&problem)?.tight()?)?;
            matching = Matching::any(&problem)?;
        }
        let split = Split::new(&problem, &matching)?;
        let forced = matching.pairs().filter(|&pair| split.is_forced(pair));
        self.pieces.add_fixed(&problem, forced.chain(problem.fixed.iter().copied()))?;
        problem.graph.fixed.clear();
        let mut add = |part| self.pieces.add(part, Shape::Any, Persistence::Full, self.resources);
        if split.count == 1 && problem.rows().len() > 1 {
            return add(problem);
        }
        for part in (0..split.count as u32).filter(|&part| split.rows.of(part).len() > 1) {
            // Each member wants what it has inside the part. Its other pairs are forced.
            let (rows, columns) = (split.rows.of(part), split.columns.of(part));
            let mut draft = problem.draft_of(rows, columns)?;
            for (node, &row) in draft.nodes.rows.iter_mut().zip(rows) {
                let partners = matching.by_row.of(row).iter();
                node.wants = partners.filter(|&&to| split.together((row, to))).count() as u32;
            }
            for (node, &to) in draft.nodes.columns.iter_mut().zip(columns) {
                let partners = matching.by_column.of(to).iter();
                node.wants = partners.filter(|&&row| split.together((row, to))).count() as u32;
            }
            add(problem.rebuilt_of(rows, columns, draft)?)?;
        }
        Ok(())
    }

    /// With a shape, the pieces are the islands.
    fn add_islands(&mut self, mut problem: Problem, persistence: Persistence) -> Outcome<()> {
        let (shape, n) = (self.shape, problem.rows().len());
        if shape == Shape::Pairs && n.is_multiple_of(2) {
            problem = pairs::symmetric(&pairs::unfixed(problem)?)?;
        }
        let (problem, islands) = deduce(problem, shape)?;
        refuse_extra_islands(&problem, shape, &islands)?;
        self.for_each_island(problem, &islands, |this, island| this.add_island(island, persistence))
    }

    /// Calls `add` with the problem of each island. In pairs, an island of two is just a fixed pair.
    fn for_each_island(
        &mut self,
        problem: Problem,
        islands: &[Vec<Row>],
        mut add: impl FnMut(&mut Self, Problem) -> Outcome<()>,
    ) -> Outcome<()> {
        if islands.len() == 1 {
            return add(self, problem);
        }
        for island in islands {
            if let (Shape::Pairs, &[a, b]) = (self.shape, &island[..]) {
                let pairs = [(a, problem.twin(b)), (b, problem.twin(a))];
                self.pieces.add_fixed(&problem, pairs.into_iter())?;
            } else {
                add(self, problem.of_elements(island)?)?;
            }
        }
        Ok(())
    }

    fn add_island(&mut self, mut island: Problem, persistence: Persistence) -> Outcome<()> {
        let shape = self.shape;
        if shape == Shape::Pairs {
            island = pairs::unfixed(island)?;
            // An odd problem can have even islands.
            if island.size().is_multiple_of(2) && island.has_costs() {
                island = pairs::symmetric(&island)?;
                // Without its one-way pairs it may have no solution, and all below needs one.
                solution(&island, shape)?;
            }
        }
        // If the shape can be had at the least cost of any solution, the costs need no more thought.
        // Otherwise they stay in the piece, as `costs` explains.
        // This recurses once, as `tight` has no costs. A conflict there means only that the shape costs more.
        if island.has_costs() {
            let tight = island.rebuilt(Cheapest::new(&island)?.tight()?)?.twinned()?;
            let before = self.pieces.mark();
            match self.add_islands(tight, Persistence::Brief) {
                Err(Stop::Error(error)) if error.kind() != ErrorKind::GaveUp => {
                    return Err(error.into());
                }
                Err(_) => self.pieces.forget_after(before),
                Ok(()) => return Ok(()),
            }
        }
        if shape == Shape::Pairs
            && island.has_costs()
            && let Some(tight) = tight_pairs(&island)?
        {
            let (tight, islands) = deduce(island.rebuilt(tight)?.twinned()?, shape)?;
            let has_trio = island.size() % 2 == 1;
            return self.for_each_island(tight, &islands, |this, island| {
                // Beside a trio, an even island still has the costs that were stated.
                if has_trio && island.rows().len().is_multiple_of(2) {
                    return this.add_island(island, persistence);
                }
                this.add_piece(pairs::unfixed(island)?, persistence)
            });
        }
        self.add_piece(island, persistence)
    }

    /// Adds an island that cannot be divided further.
    fn add_piece(&mut self, mut island: Problem, persistence: Persistence) -> Outcome<()> {
        let shape = self.shape;
        self.pieces.add_fixed(&island, island.fixed.iter().copied())?;
        if island.size() == 0 {
            return Ok(());
        }
        let everyone = island.row_names.try_clone()?;
        if shape == Shape::SingleCycle && self.k == 1 && !island.fixed.is_empty() {
            island = contracted(&island)?;
        }
        match self.pieces.add(island, shape, persistence, self.resources) {
            // Only the blossoms and a bottleneck can narrow the fault down.
            Err(Stop::Conflict(conflict)) if shape != Shape::Pairs && conflict.to.is_empty() => {
                Err(Conflict::of_shape(shape, Id::listed(everyone.iter().copied())?).into())
            }
            outcome => outcome,
        }
    }
}

/// A single cycle has room for one island, and pairs for as many odd ones as there are trios.
fn refuse_extra_islands(problem: &Problem, shape: Shape, islands: &[Vec<Row>]) -> Outcome<()> {
    let (mut counted, room, named) = match shape {
        Shape::SingleCycle => (memory::gather(islands)?, 1, 1),
        Shape::Pairs => {
            let trios = problem.rows().len() % 2;
            (memory::gather(islands.iter().filter(|rows| rows.len() % 2 == 1))?, trios, trios + 1)
        }
        _ => return Ok(()),
    };
    if counted.len() <= room {
        return Ok(());
    }
    let mut at_fault = Vec::new();
    for _ in 0..named {
        let smallest = (0..counted.len()).min_by_key(|&place| counted[place].len()).unwrap_or(0);
        memory::extend(&mut at_fault, counted.remove(smallest).iter().copied())?;
    }
    Err(Conflict::of_shape(shape, problem.row_ids(at_fault)?).into())
}

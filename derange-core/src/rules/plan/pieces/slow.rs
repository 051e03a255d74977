//! The exact methods that planning did not find, because they are not quick.
//!
//! They are kept if they all fit into the plan's memory. Otherwise only the first few are, and every
//! draw makes each of the others again, uses it and drops it.

use super::{Pieces, solver::Solver};
use crate::error::Result;
use crate::memory;
use crate::rules::exact::Method;
use crate::rules::plan::choice::{MOST_BYTES, Resources};
use alloc::vec::Vec;

#[derive(Debug)]
pub(crate) struct SlowMethods {
    /// Each method after its solver's place, and before the bytes that it took. The places ascend.
    kept: Vec<(u32, Method, usize)>,
    /// What those leave over.
    resources: Resources,
}

impl SlowMethods {
    /// Returns nothing if some piece has no exact method.
    pub(crate) fn find(pieces: &Pieces, resources: Resources) -> Result<Option<Self>> {
        let mut this = Self { kept: Vec::new(), resources };
        let mut is_full = false;
        for (place, solver) in pieces.solvers()?.filter(|piece| piece.1.quick.is_none()) {
            let mut left = this.resources;
            let mut found = solver.slow_method(&mut left)?;
            if found.is_none() && this.make_room() {
                is_full = true;
                found = solver.slow_method(&mut { this.resources })?;
            }
            let Some(method) = found else { return Ok(None) };
            if !is_full {
                memory::push(&mut this.kept, (place, method, this.resources.room - left.room))?;
                this.resources = left;
            }
        }
        Ok(Some(this))
    }

    /// Drops the last methods until any one can be made. Returns whether it dropped some.
    fn make_room(&mut self) -> bool {
        let before = self.kept.len();
        while self.resources.room < MOST_BYTES
            && let Some((.., bytes)) = self.kept.pop()
        {
            self.resources.room += bytes;
        }
        self.kept.len() < before
    }

    /// Calls `draw` with the exact method of a piece.
    pub(crate) fn with(
        &self,
        place: u32,
        solver: &Solver,
        draw: impl FnOnce(&Method) -> Result<()>,
    ) -> Result<()> {
        let kept = self.kept.binary_search_by_key(&place, |method| method.0).ok();
        if let Some(method) = kept.map(|at| &self.kept[at].1).or(solver.quick.as_ref()) {
            return draw(method);
        }
        let made = solver.slow_method(&mut { self.resources })?;
        draw(&made.ok_or_else(|| error!(GaveUp, "gave up: a method does not fit"))?)
    }
}

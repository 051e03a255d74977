//! The plans that rules keep, for the calls that draw straight from them.

use crate::pointers::boxed;
use crate::status::Result;
use derange_core::limits::MAX_K_EACH;
use derange_core::{ErrorKind, Plan, Rules};
use once_cell::race::OnceBox;

/// A plan, or why there is none, once a call has needed it.
type Kept = OnceBox<derange_core::Result<Plan>>;

#[derive(Default)]
pub(crate) struct Plans {
    one_each: Kept,
    /// For each k. Most rules never need these, so they are allocated apart.
    several: OnceBox<[Kept; MAX_K_EACH + 1]>,
}

impl Plans {
    /// Threads that meet here each make a plan, and none waits: a lock could be held across a fork.
    pub(crate) fn get(&self, rules: &Rules, k: usize) -> Result<&Plan> {
        let kept = if k == 1 {
            &self.one_each
        } else {
            let all = self.several.get_or_try_init(|| boxed([const { Kept::new() }; _]))?;
            let Some(kept) = all.get(k) else {
                refuse!(DERANGE_ERROR_LIMIT, "k = {k} is past the limit of {MAX_K_EACH}");
            };
            kept
        };
        let plan = kept.get_or_try_init(|| match rules.plan(k) {
            Err(error)
                if matches!(error.kind(), ErrorKind::OutOfMemory | ErrorKind::Interrupted) =>
            {
                Err(error.into())
            }
            plan => boxed(plan),
        })?;
        Ok(plan.as_ref()?)
    }
}

//! Repeating a plain draw until no equal labels meet, while that looks quicker than insertion.
//!
//! Only the tries that failed decide when to stop. So a try that fits is uniform, and so is
//! whatever draws instead.

use crate::error::Result;
use crate::kernel::{self, Family, Simd, Typed};
use crate::memory;
use crate::random::Source;
use alloc::vec::Vec;
use core::ops::Range;

/// It goes on while the tries so far have had at most this many clashes each, and the next in all
/// besides. With c clashes on average it needs e^c tries, and `benches/run labels` shows that
/// insertion costs about as much as twelve.
const CLASHES_FOR_TRY: u32 = 2;
const SPARE_CLASHES: u32 = 3;
/// Clashes are counted without a branch, in this many places at a time.
const STRETCH: usize = 256;
/// This ends the tries where none can fit, though each has few clashes.
const MOST_TRIES: usize = 60;

/// Makes tries until one has no clashes, and returns whether one had none. `attempt` makes a try and
/// counts its clashes, and may stop counting once they are more than its argument.
#[inline]
pub fn until_no_clash<E>(
    mut attempt: impl FnMut(u32) -> core::result::Result<u32, E>,
) -> core::result::Result<bool, E> {
    let mut allowed = SPARE_CLASHES;
    for _ in 0..MOST_TRIES {
        allowed += CLASHES_FOR_TRY;
        let found = attempt(allowed)?;
        if found == 0 || found > allowed {
            return Ok(found == 0);
        }
        allowed -= found;
    }
    Ok(false)
}

/// Returns a member of the family that has no clashes, unless it stops trying. `clashes` counts
/// those at some places of a try.
#[inline(never)]
pub(super) fn draw(
    rng: &mut impl Source,
    family: Family,
    n: usize,
    clashes: impl Fn(&[u32], Range<usize>) -> u32,
) -> Result<Option<Vec<u32>>> {
    let mut images = memory::with_capacity(n)?;
    let attempt = |allowed| -> Result<u32> {
        images.clear();
        images.extend(0..n as u32);
        kernel::rearrange(rng, Simd::HIGHEST, family, Typed::packed(&mut images))?;
        let mut found = 0;
        for first in (0..n).step_by(STRETCH) {
            found += clashes(&images, first..n.min(first + STRETCH));
            if found > allowed {
                break;
            }
        }
        Ok(found)
    };
    Ok(until_no_clash(attempt)?.then_some(images))
}

//! Keep the members of each group apart.
//!
//! Give each element a label, such as its household or its class, and one call
//! draws a derangement that keeps equal labels apart. To add other conditions,
//! state rules with derange_rules_new.
//!
//! Example: Nobody in three couples draws their own partner.
//!
//! ```c
//! #include <derange.h>
//! #include <stdio.h>
//!
//! int main(void) {
//!     const uint32_t couple[6] = {0, 0, 1, 1, 2, 2};
//!     derange_rng *rng = NULL;
//!     uint32_t to[6];
//!     int failed = derange_rng_new(2026, 0, &rng) ||
//!                  derange_grouped(rng, 6, couple, to);
//!     if (failed)
//!         fprintf(stderr, "%s\n", derange_last_error());
//!     for (int i = 0; !failed && i < 6; i++)
//!         printf("%u%c", to[i], i < 5 ? ' ' : '\n');
//!     derange_rng_free(rng);
//!     return failed;
//! }
//! ```
//!
//! It prints:
//!
//! ```text
//! 4 5 1 0 2 3
//! ```

use crate::guard::guard;
use crate::pointers::{Output, indices};
use crate::rng::{derange_rng, draw_indices};
use crate::status::derange_status;

/// Writes an exactly uniform permutation that sends no element to one with the
/// same label. The n labels may be any values, and n is at most 10,000,000. The
/// call takes linear time, and about 30 bytes for each element, whatever the
/// labels are. A seeded draw depends only on which labels are equal.
///
/// A label with more than half of the elements fails with
/// DERANGE_ERROR_IMPOSSIBLE, but derange_grouped_fewest accepts it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_grouped(
    rng: *mut derange_rng,
    n: usize,
    labels: *const u32,
    out: *mut u32,
) -> derange_status {
    guard(|| unsafe {
        let labels = indices(labels, n, "labels")?;
        draw_indices(rng, n, out, |rng| derange_core::grouped(rng, labels))
    })
}

/// Writes an exactly uniform derangement among those that send the fewest
/// elements to their own label. *same becomes the number of those elements, and
/// same may be NULL.
///
/// If no label has more than half of the elements, that number is 0 and the
/// draw is that of derange_grouped. If one has m of the n, it is 2m - n, and the
/// draw takes a few shuffles. For n = 1 the result is {0}, so that a training job
/// survives a last batch of one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_grouped_fewest(
    rng: *mut derange_rng,
    n: usize,
    labels: *const u32,
    out: *mut u32,
    same: *mut usize,
) -> derange_status {
    guard(|| unsafe {
        let (labels, mut count) = (indices(labels, n, "labels")?, 0);
        let same = (!same.is_null()).then(|| Output::one(same, "same")).transpose()?;
        draw_indices(rng, n, out, |rng| {
            let images;
            (images, count) = derange_core::grouped_fewest(rng, labels)?;
            Ok(images)
        })?;
        same.map_or(Ok(()), |same| same.write(&[count]))
    })
}

/// Writes an order of 0, ..., n - 1 in which no two neighbours have the same
/// label, exactly uniform among all such orders. out[0] comes first. It suits
/// the trials of an experiment, or a playlist. Its limit and its cost are those
/// of derange_grouped.
///
/// A label with more than half of the elements, rounded up, fails with
/// DERANGE_ERROR_IMPOSSIBLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_grouped_order(
    rng: *mut derange_rng,
    n: usize,
    labels: *const u32,
    out: *mut u32,
) -> derange_status {
    guard(|| unsafe {
        let labels = indices(labels, n, "labels")?;
        draw_indices(rng, n, out, |rng| derange_core::grouped_order(rng, labels))
    })
}

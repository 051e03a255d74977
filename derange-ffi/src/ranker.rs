//! For teaching and comparison: rank by the number of cycles.
//!
//! Phetmak and Fakcharoenphol (2023) order the permutations that have a given
//! number of cycles. A rank is a position in that order, from 0, as a decimal
//! string. If you only want a random one, derange_with_cycles is far faster.
//!
//! Example: This finds the derangement of rank 7 among those with six elements
//! and two cycles, and then its rank again.
//!
//! ```c
//! #include <derange.h>
//! #include <stdio.h>
//!
//! int main(void) {
//!     derange_ranker *ranker = NULL;
//!     uint32_t to[6];
//!     char *rank = NULL;
//!     int failed = derange_ranker_new(6, 2, 2, &ranker) ||
//!                  derange_ranker_unrank(ranker, "7", to) ||
//!                  derange_ranker_rank(ranker, to, &rank);
//!     if (failed)
//!         fprintf(stderr, "%s\n", derange_last_error());
//!     else
//!         printf("%u %u %u %u %u %u has rank %s\n", to[0], to[1], to[2],
//!                to[3], to[4], to[5], rank);
//!     derange_string_free(rank);
//!     derange_ranker_free(ranker);
//!     return failed;
//! }
//! ```
//!
//! It prints:
//!
//! ```text
//! 3 2 5 4 0 1 has rank 7
//! ```

use crate::decimal::read_rank;
use crate::guard::guard;
use crate::pointers::{Output, exclusive, free_handle, indices};
use crate::rng::{derange_rng, draw_indices};
use crate::status::{Result, derange_status};
use derange_core::order::{CycleRanker, Search};
use std::ffi::c_char;

/// A ranker numbers the permutations that have a given number of cycles and a
/// given least length of cycle. It keeps the tables that it computes. If there
/// is no memory for a table, the call fails and frees them all; the ranker still
/// works. One thread may use it at a time.
pub struct derange_ranker {
    n: usize,
    ranker: CycleRanker,
}

impl derange_ranker {
    fn new(n: usize, cycles: usize, min_length: usize) -> Result<Self> {
        Ok(Self { n, ranker: CycleRanker::new(n, cycles, min_length)? })
    }

    unsafe fn unrank(&mut self, rank: *const c_char, out: *mut u32) -> Result<()> {
        unsafe {
            Output::indices(out, self.n)?.write(&self.ranker.unrank(&read_rank(rank, self.n)?)?)
        }
    }

    unsafe fn rank(&mut self, perm: *const u32, rank: *mut *mut c_char) -> Result<()> {
        unsafe {
            Output::one(rank, "rank")?
                .write_decimal(&self.ranker.rank(indices(perm, self.n, "perm")?)?)
        }
    }
}

/// Writes the permutation with this rank among those with exactly `cycles`
/// cycles, none shorter than min_length, in the order of Phetmak and
/// Fakcharoenphol (2023). The rank is decimal digits only, and below
/// derange_count_cycles. n is at most 2,000.
///
/// Most of the time goes into tables: for more than one call, use a ranker.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_unrank_cycles(
    n: usize,
    cycles: usize,
    min_length: usize,
    rank: *const c_char,
    out: *mut u32,
) -> derange_status {
    guard(|| unsafe { derange_ranker::new(n, cycles, min_length)?.unrank(rank, out) })
}

/// Stores the rank of a permutation as a decimal string, and so undoes
/// derange_unrank_cycles. Free it with derange_string_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rank_cycles(
    n: usize,
    cycles: usize,
    min_length: usize,
    perm: *const u32,
    rank: *mut *mut c_char,
) -> derange_status {
    guard(|| unsafe { derange_ranker::new(n, cycles, min_length)?.rank(perm, rank) })
}

/// Makes a ranker for the permutations of n with exactly `cycles` cycles, none
/// shorter than min_length. n is at most 2,000.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_ranker_new(
    n: usize,
    cycles: usize,
    min_length: usize,
    out: *mut *mut derange_ranker,
) -> derange_status {
    guard(|| unsafe {
        Output::one(out, "out")?.write_handle(derange_ranker::new(n, cycles, min_length)?)
    })
}

/// A ranker uses binary search, which is Algorithm 6 of Phetmak and
/// Fakcharoenphol (2023). This is the default.
pub const DERANGE_SEARCH_BINARY: u32 = 0;
/// A ranker uses their slower Algorithm 4, which takes O(n^3) time.
pub const DERANGE_SEARCH_LINEAR: u32 = 1;

/// Chooses how the ranker searches, by a DERANGE_SEARCH_ constant. This changes
/// only the speed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_ranker_set_search(
    ranker: *mut derange_ranker,
    search: u32,
) -> derange_status {
    guard(|| unsafe {
        exclusive(ranker, "ranker")?.ranker.set_search(match search {
            DERANGE_SEARCH_BINARY => Search::Binary,
            DERANGE_SEARCH_LINEAR => Search::Linear,
            _ => refuse!(
                DERANGE_ERROR_INVALID_ARGUMENT,
                "search is {search}, which is no DERANGE_SEARCH_ constant"
            ),
        });
        Ok(())
    })
}

/// Does what derange_unrank_cycles does, but reuses the ranker's tables.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_ranker_unrank(
    ranker: *mut derange_ranker,
    rank: *const c_char,
    out: *mut u32,
) -> derange_status {
    guard(|| unsafe { exclusive(ranker, "ranker")?.unrank(rank, out) })
}

/// Does what derange_rank_cycles does, but reuses the ranker's tables.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_ranker_rank(
    ranker: *mut derange_ranker,
    perm: *const u32,
    rank: *mut *mut c_char,
) -> derange_status {
    guard(|| unsafe { exclusive(ranker, "ranker")?.rank(perm, rank) })
}

/// Draws a uniform rank and writes its permutation, as Phetmak and
/// Fakcharoenphol (2023) do. derange_with_cycles has the same distribution and
/// is far faster.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_ranker_random(
    rng: *mut derange_rng,
    ranker: *mut derange_ranker,
    out: *mut u32,
) -> derange_status {
    guard(|| unsafe {
        let derange_ranker { n, ranker } = exclusive(ranker, "ranker")?;
        draw_indices(rng, *n, out, |rng| ranker.sample(rng))
    })
}

/// Frees a ranker. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_ranker_free(ranker: *mut derange_ranker) {
    unsafe { free_handle(ranker) }
}

//! The rows of a batch: their words, and how threads share them out.

use super::across::{self, Across, WIDTH};
use super::vector::dispatch;
use super::{Family, Generator, Results, Simd, Supported, Typed, rearrange, write_identity};
use crate::Result;
use crate::random::philox;
use crate::threads::Threads;
use core::convert::Infallible;
use core::mem::MaybeUninit;
use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use rand::TryRng;

/// Entries that make a thread worth starting, and about how many it takes at a time.
const PER_THREAD: usize = 1 << 19;
const PER_TURN: usize = 1 << 16;
/// Fewer rows than this are drawn one by one.
const FEW: usize = WIDTH / 4;

#[derive(Clone, Copy)]
pub(super) struct Batch {
    pub(super) simd: Supported,
    pub(super) seed: u64,
    pub(super) n: usize,
}

impl Batch {
    /// The second word of Philox's counter; the first is the row. As n is at least 2, no
    /// generator's seeding uses the same one.
    #[inline(always)]
    pub(super) fn counter(self, block: usize) -> u64 {
        (self.n as u64) << 32 | block as u64
    }

    /// A small row takes its words straight from Philox. A large one seeds a generator with them.
    #[inline(never)]
    pub(super) fn one(self, row: u64, out: &mut [MaybeUninit<u32>]) -> Result<()> {
        let (level, family, items) =
            (self.simd.level(), Family::Derangements, Typed::packed(write_identity(out)));
        if self.n <= across::MOST {
            rearrange(&mut Words { batch: self, row, block: [0; 2], next: 0 }, level, family, items)
        } else {
            rearrange(
                &mut Generator::from_counter(self.simd, self.seed, [row, self.counter(0)]),
                level,
                family,
                items,
            )
        }
    }

    fn many(self, first_row: u64, out: &mut [MaybeUninit<u32>]) -> Result<()> {
        if self.n <= across::MOST && out.len() >= FEW * self.n {
            return dispatch(self.simd, Across { batch: self, first_row, out });
        }
        out.chunks_mut(self.n).zip(0..).try_for_each(|(out, row)| self.one(first_row + row, out))
    }
}

struct Words {
    batch: Batch,
    row: u64,
    block: [u64; 2],
    next: usize,
}

impl TryRng for Words {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok((self.try_next_u64()? >> 32) as u32)
    }

    #[inline(never)]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        let place = self.next % 2;
        if place == 0 {
            self.block =
                philox::block(self.batch.seed, [self.row, self.batch.counter(self.next / 2)]);
        }
        self.next += 1;
        Ok(self.block[place])
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Infallible> {
        rand::rand_core::utils::fill_bytes_via_next_word(out, || self.try_next_u64())
    }
}

/// An array of which each turn is handed out once.
struct Turns {
    base: *mut MaybeUninit<u32>,
    len: usize,
    step: usize,
    next: AtomicUsize,
}

// SAFETY: threads only take disjoint parts of the array.
unsafe impl Sync for Turns {}

impl Turns {
    /// The next part, and where it starts.
    #[expect(clippy::mut_from_ref, reason = "the counter makes each part unique")]
    fn take(&self) -> Option<(usize, &mut [MaybeUninit<u32>])> {
        let start = self
            .next
            .fetch_add(1, Relaxed)
            .checked_mul(self.step)
            .filter(|&start| start < self.len)?;
        // SAFETY: the part is in the array, and no other call gets this start.
        Some((start, unsafe {
            core::slice::from_raw_parts_mut(self.base.add(start), self.step.min(self.len - start))
        }))
    }
}

/// `out` is whole rows of n, which is at least 2, and their numbers do not overflow.
pub(crate) fn fill_rows(
    simd: Simd,
    seed: u64,
    first_row: u64,
    n: usize,
    threads: &dyn Threads,
    Results(out): Results<'_>,
) -> Result<()> {
    let batch = Batch { simd: Supported::up_to(simd), seed, n };
    let useful = (out.len() / PER_THREAD).min(out.len() / n);
    let count = if useful > 1 { useful.min(threads.most()) } else { 1 };
    if count <= 1 {
        return batch.many(first_row, out);
    }
    let rows = PER_TURN.div_ceil(n).next_multiple_of(if n <= across::MOST { WIDTH } else { 1 });
    let turns =
        Turns { base: out.as_mut_ptr(), len: out.len(), step: rows * n, next: AtomicUsize::new(0) };
    let failed = AtomicBool::new(false);
    let work = || {
        while let Some((start, part)) = turns.take() {
            failed.fetch_or(batch.many(first_row + (start / n) as u64, part).is_err(), Relaxed);
        }
    };
    threads.run(count - 1, &work, &mut || work());
    // That takes words as unlikely as a broken generator's.
    if failed.into_inner() { Err(crate::random::Failed.into()) } else { Ok(()) }
}

//! The rows of a batch: their words, and how threads share them out.

use super::across::{self, WIDTH};
use super::vector::{Job, Vector, dispatch};
use super::{Family, Results, Simd, Supported, Typed, rearrange, write_identity};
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
const BLOCKS: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Batch {
    pub(super) simd: Supported,
    pub(super) seed: u64,
    pub(super) n: usize,
}

impl Batch {
    /// Words 2 `block` and 2 `block` + 1 of a row. As n is at least 2, no generator's seeding
    /// uses the same counter.
    #[inline(always)]
    pub(super) fn words(self, row: u64, block: usize) -> [u64; 2] {
        philox::block(self.seed, [row, (self.n as u64) << 32 | u64::from(block as u32)])
    }

    #[inline(never)]
    pub(super) fn one(self, row: u64, out: &mut [MaybeUninit<u32>]) -> Result<()> {
        let mut words = Words { batch: self, row, buffer: [[0; 2]; BLOCKS], next: 0 };
        rearrange(&mut words, self.simd.level(), Family::Derangements, Typed::packed(write_identity(out)))
    }

    fn many(self, first_row: u64, out: &mut [MaybeUninit<u32>]) -> Result<()> {
        for (out, first) in out.chunks_mut(self.n.saturating_mul(WIDTH)).zip((0..).step_by(WIDTH)) {
            if self.n <= across::MOST && out.len() >= FEW * self.n {
                across::fill(self, first_row + first, out)?;
            } else {
                out.chunks_mut(self.n).zip(first..).try_for_each(|(out, row)| self.one(first_row + row, out))?;
            }
        }
        Ok(())
    }
}

struct Words {
    batch: Batch,
    row: u64,
    buffer: [[u64; 2]; BLOCKS],
    next: usize,
}

impl Job for &mut Words {
    type Output = ();

    #[inline(always)]
    unsafe fn vectorised<V: Vector>(self) {
        self.portable();
    }

    #[inline(always)]
    fn portable(self) {
        for (block, words) in self.buffer.iter_mut().enumerate() {
            *words = self.batch.words(self.row, self.next / 2 + block);
        }
    }
}

impl TryRng for Words {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok((self.try_next_u64()? >> 32) as u32)
    }

    #[inline(always)]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        let place = self.next % (2 * BLOCKS);
        if place == 0 {
            self.refill();
        }
        self.next += 1;
        Ok(self.buffer.as_flattened()[place])
    }

    #[inline(never)]
    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Infallible> {
        rand::rand_core::utils::fill_bytes_via_next_word(out, || self.try_next_u64())
    }
}

impl Words {
    #[inline(never)]
    fn refill(&mut self) {
        dispatch(self.batch.simd, self);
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
        let start = self.next.fetch_add(1, Relaxed).checked_mul(self.step).filter(|&start| start < self.len)?;
        // SAFETY: the part is in the array, and no other call gets this start.
        Some((start, unsafe { core::slice::from_raw_parts_mut(self.base.add(start), self.step.min(self.len - start)) }))
    }
}

/// `out` is whole rows of n, which is at least 2, and their numbers do not overflow.
pub(crate) fn fill_rows(simd: Simd, seed: u64, first_row: u64, n: usize, threads: &dyn Threads, Results(out): Results<'_>) -> Result<()> {
    let batch = Batch { simd: Supported::up_to(simd), seed, n };
    let useful = (out.len() / PER_THREAD).min(out.len() / n);
    let count = if useful > 1 { useful.min(threads.most()) } else { 1 };
    if count <= 1 {
        return batch.many(first_row, out);
    }
    let rows = PER_TURN.div_ceil(n).next_multiple_of(if n <= across::MOST { WIDTH } else { 1 });
    let turns = Turns { base: out.as_mut_ptr(), len: out.len(), step: rows * n, next: AtomicUsize::new(0) };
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

//! Sixty-four small rows at once, one to a byte lane, with the same result as one by one.
//!
//! Lanes cannot swap at different places. But the swaps from the last step back to the first can
//! be made as renamings, which are a comparison at every place. That is n²/2 operations, shared
//! by all the rows. Each loop over the lanes is written so that the compiler vectorises it.

use super::dice::MOST_STEPS;
use super::rows::Batch;
use super::tail;
use super::vector::{Job, Vector, dispatch};
use crate::Result;
use core::mem::MaybeUninit;

pub(super) const WIDTH: usize = 64;
/// The most elements in a row.
pub(super) const MOST: usize = 64;
/// No product of bounds reaches 2^32 times this, so a last low half that does is accepted.
const DOUBT: u64 = (MOST as u64).pow(MOST_STEPS as u32) >> 32;
const LOW: u64 = u32::MAX as u64;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Bytes([u8; WIDTH]);

type Words = [u64; WIDTH];

/// `out` is at most `WIDTH` whole rows of at most `MOST`.
pub(super) fn fill(batch: Batch, first_row: u64, out: &mut [MaybeUninit<u32>]) -> Result<()> {
    let mut doubtful = dispatch(batch.simd, Across { batch, first_row, out });
    while doubtful != 0 {
        let lane = doubtful.trailing_zeros() as usize;
        if let Some(row) = out.get_mut(lane * batch.n..(lane + 1) * batch.n) {
            batch.one(first_row + lane as u64, row)?;
        }
        doubtful &= doubtful - 1;
    }
    Ok(())
}

struct Across<'a> {
    batch: Batch,
    first_row: u64,
    out: &'a mut [MaybeUninit<u32>],
}

impl Job for Across<'_> {
    /// A bit for each row that may need a word more, and must be drawn again.
    type Output = u64;

    #[inline(always)]
    unsafe fn vectorised<V: Vector>(self) -> u64 {
        self.portable()
    }

    #[inline(always)]
    fn portable(self) -> u64 {
        let n = self.batch.n.min(MOST);
        // Entry b − 1 is the index drawn at bound b.
        let mut drawn = [Bytes([0; WIDTH]); MOST];
        let (ways, doubtful) = self.roll(&mut drawn);
        let mut starts = [0; MOST + 1];
        for i in (tail::LEN..n).rev() {
            starts[i] = mask(|lane| usize::from(drawn[i].0[lane]) == i) & !starts[i + 1];
        }
        let mut endings = [0; WIDTH];
        for (lane, ending) in endings.iter_mut().enumerate() {
            *ending = u64::from_le_bytes(*tail::swaps(n.min(tail::LEN), ways[lane] as usize, starts[tail::LEN] >> lane & 1 == 1));
        }
        for (i, indices) in drawn[..tail::LEN].iter_mut().enumerate() {
            indices.0 = each(|lane| (endings[lane] >> (8 * i)) as u8);
        }

        let mut images = drawn;
        rename(&mut images[..n.next_multiple_of(4)], &drawn[..n]);
        write(&images, n, self.out);
        for i in tail::LEN..n {
            let mut lanes = starts[i];
            while lanes != 0 {
                let lane = lanes.trailing_zeros() as usize;
                if let Some(row) = self.out.get_mut(lane * n..(lane + 1) * n) {
                    row.swap(i, i - 1);
                    row.swap(drawn[i - 1].0[lane].into(), i - 1);
                }
                lanes &= lanes - 1;
            }
        }
        doubtful
    }
}

impl Across<'_> {
    /// Draws the indices above the table. Returns the ways, and the doubtful rows.
    #[inline(always)]
    fn roll(&self, drawn: &mut [Bytes; MOST]) -> (Words, u64) {
        let (n, mut pair) = (self.batch.n, [[0; WIDTH]; 2]);
        let (mut ways, mut least) = ([0; WIDTH], [LOW; WIDTH]);
        for number in 0..=n.saturating_sub(tail::LEN).div_ceil(MOST_STEPS) {
            if number % 2 == 0 {
                for lane in 0..WIDTH {
                    [pair[0][lane], pair[1][lane]] = self.batch.words(self.first_row.wrapping_add(lane as u64), number / 2);
                }
            }
            let words = &mut pair[number % 2];
            if number == 0 {
                ways = each(|lane| die(&mut words[lane], tail::ways(n)));
            } else {
                let top = n - (number - 1) * MOST_STEPS;
                for i in ((top - MOST_STEPS).max(tail::LEN)..top).rev() {
                    drawn[i].0 = each(|lane| die(&mut words[lane], i + 1) as u8);
                }
            }
            least = each(|lane| least[lane].min(words[lane] >> 32));
        }
        (ways, mask(|lane| (least[lane] < DOUBT) | (ways[lane] == tail::WAYS as u64 - 1)))
    }
}

/// The high half of the word times a small bound. The low half is left in the word.
#[inline(always)]
fn die(word: &mut u64, bound: usize) -> u64 {
    let bound = u64::from(bound as u32);
    let low = (*word & LOW) * bound;
    let high = (*word >> 32) * bound + (low >> 32);
    *word = high << 32 | low & LOW;
    high >> 32
}

/// Place i starts as its own index. Each later step renames the index that it drew to its place.
#[inline(always)]
fn rename(images: &mut [Bytes], drawn: &[Bytes]) {
    // Four places at a time stay in registers.
    for (first, four) in (0..).step_by(4).zip(images.as_chunks_mut::<4>().0) {
        let mut held = *four;
        let step = |place: &mut Bytes, i: usize| place.0 = each(|lane| if place.0[lane] == drawn[i].0[lane] { i as u8 } else { place.0[lane] });
        for i in first + 1..drawn.len().min(first + 4) {
            (0..3).filter(|t| first + t < i).for_each(|t| step(&mut held[t], i));
        }
        for i in first + 4..drawn.len() {
            held.iter_mut().for_each(|place| step(place, i));
        }
        *four = held;
    }
}

/// Turns lanes into rows, eight places at a time where there are that many.
#[inline(always)]
fn write(images: &[Bytes; MOST], n: usize, out: &mut [MaybeUninit<u32>]) {
    #[inline(always)]
    fn in_pieces<const K: usize>(images: &[Bytes; MOST], n: usize, out: &mut [MaybeUninit<u32>]) {
        // The last piece may overlap the one before.
        for first in (0..n).step_by(K).map(|first| first.min(n - K)) {
            let places = &images[first..][..K];
            let packed: Words = each(|lane| (0..K).fold(0, |word, t| word | u64::from(places[t].0[lane]) << (8 * t)));
            for (row, word) in out.chunks_exact_mut(n).zip(core::hint::black_box(&packed)) {
                let (row, bytes) = (&mut row[first..][..K], word.to_le_bytes());
                (0..K).for_each(|t| row[t] = MaybeUninit::new(bytes[t].into()));
            }
        }
    }
    match n {
        8.. => in_pieces::<8>(images, n, out),
        4.. => in_pieces::<4>(images, n, out),
        _ => in_pieces::<2>(images, n, out),
    }
}

#[inline(always)]
fn each<T: Copy + Default>(mut value: impl FnMut(usize) -> T) -> [T; WIDTH] {
    let mut values = [T::default(); WIDTH];
    for (lane, slot) in values.iter_mut().enumerate() {
        *slot = value(lane);
    }
    values
}

/// A bit for each lane that passes.
#[inline(always)]
fn mask(test: impl Fn(usize) -> bool) -> u64 {
    let flags: [u8; WIDTH] = each(|lane| test(lane).into());
    let gather = |flags: &[u8; 8]| u64::from_le_bytes(*flags).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.as_chunks().0.iter().rev().fold(0, |mask, flags| mask << 8 | gather(flags))
}

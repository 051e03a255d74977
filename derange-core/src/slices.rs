//! The samplers as methods of slices.

use crate::error::{Result, within_limit};
use crate::kernel::{self, Family, Simd, Typed};
use crate::limits::MAX_RULES_N;
use crate::memory;
use crate::random::Source;

/// Random rearrangements of a slice, in place.
///
/// Elements are only swapped, so none is lost if the generator fails or panics.
pub trait Derange: sealed::Slice {
    /// The type of the elements.
    type Item;

    /// Moves every element, by a permutation drawn exactly uniformly from all derangements.
    ///
    /// From the same generator state, position `i` receives the element that was at
    /// `derangement(rng, n)?[i]`. Costs one shuffle: O(n) time, and O(log n) memory on average.
    ///
    /// # Errors
    /// The slice has exactly one element, or the generator fails.
    ///
    /// ```
    /// use derange_core::Derange;
    ///
    /// let mut items = ["a", "b", "c", "d"];
    /// items.derange(&mut rand::rng())?;
    /// assert_ne!(items[0], "a");
    /// # Ok::<(), derange_core::Error>(())
    /// ```
    fn derange(&mut self, rng: &mut impl Source) -> Result<()>;

    /// Calls [`derange`](Self::derange), on this thread. One array's swaps wait on memory, and more
    /// threads did not make them faster.
    fn derange_parallel(&mut self, rng: &mut impl Source, threads: usize) -> Result<()>
    where
        Self::Item: Send;

    /// As [`derange`](Self::derange), but uniform over the permutations that are one cycle
    /// (Sattolo 1986).
    fn derange_cyclic(&mut self, rng: &mut impl Source) -> Result<()>;

    /// Moves every element to a place whose element had another key, exactly uniformly. With
    /// equal items as equal keys, this is the uniform derangement of a multiset.
    ///
    /// Costs a sort, and a call of [`grouped`](crate::grouped).
    ///
    /// # Errors
    /// As for `grouped`: above all, if more than half of the elements share a key. The slice is
    /// then unchanged.
    ///
    /// ```
    /// use derange_core::Derange;
    ///
    /// let mut letters = *b"banana";
    /// letters.derange_by_key(&mut rand::rng(), |&letter| letter)?;
    /// assert!(letters.iter().zip(b"banana").all(|(new, old)| new != old));
    /// # Ok::<(), derange_core::Error>(())
    /// ```
    fn derange_by_key<K: Ord>(
        &mut self,
        rng: &mut impl Source,
        key: impl FnMut(&Self::Item) -> K,
    ) -> Result<()>;

    /// A plain shuffle: exactly uniform over all permutations, fixed points included.
    ///
    /// # Errors
    /// The generator fails.
    fn permute(&mut self, rng: &mut impl Source) -> Result<()>;
}

mod sealed {
    pub trait Slice {}

    impl<T> Slice for [T] {}
}

impl<T> Derange for [T] {
    type Item = T;

    #[inline]
    fn derange(&mut self, rng: &mut impl Source) -> Result<()> {
        kernel::rearrange(rng, Simd::HIGHEST, Family::Derangements, Typed::new(self))
    }

    fn derange_parallel(&mut self, rng: &mut impl Source, _: usize) -> Result<()>
    where
        T: Send,
    {
        self.derange(rng)
    }

    #[inline]
    fn derange_cyclic(&mut self, rng: &mut impl Source) -> Result<()> {
        kernel::rearrange(rng, Simd::HIGHEST, Family::Cycles, Typed::new(self))
    }

    fn derange_by_key<K: Ord>(
        &mut self,
        rng: &mut impl Source,
        key: impl FnMut(&T) -> K,
    ) -> Result<()> {
        within_limit(self.len(), MAX_RULES_N)?;
        let mut keys = memory::collect(self.iter().map(key).zip(0..self.len()))?;
        keys.sort_unstable();
        let mut labels = memory::filled(0, self.len())?;
        for (equal, label) in keys.chunk_by(|a, b| a.0 == b.0).zip(0..) {
            equal.iter().for_each(|&(_, place)| labels[place] = label);
        }
        let mut sources = crate::labels::grouped(rng, &labels)?;
        for start in 0..self.len() {
            let mut at = start;
            while let source = core::mem::replace(&mut sources[at], at as u32) as usize
                && source != start
            {
                self.swap(at, source);
                at = source;
            }
        }
        Ok(())
    }

    #[inline]
    fn permute(&mut self, rng: &mut impl Source) -> Result<()> {
        kernel::rearrange(rng, Simd::HIGHEST, Family::Permutations, Typed::new(self))
    }
}

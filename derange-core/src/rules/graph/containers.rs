//! The small containers of the graph algorithms.

use super::index::{Idx, Slot, Span, Table};
use crate::error::Result;
use crate::memory;
use crate::rules::interrupt::Interrupt;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Range;

/// A list of `T` for each `I` below some length, stored end to end.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Lists<I, T> {
    /// Empty if every list is.
    starts: Table<I, u32>,
    items: Vec<T>,
}

impl<I: Idx, T: Idx> Lists<I, T> {
    /// From pairs of (list, item). Each list keeps their order.
    pub(crate) fn new(
        len: usize,
        pairs: impl Iterator<Item = (I, T)> + Clone,
        interrupt: &Interrupt,
    ) -> Result<Self> {
        if pairs.clone().next().is_none() {
            return Ok(Self::default());
        }
        // Counted two places up, the sums are the starts one place up. Filling moves each to its end.
        let mut starts = memory::filled(0, len + 2)?;
        interrupt.for_each(pairs.clone(), |(list, _)| starts[list.at() + 2] += 1)?;
        (2..len + 2).for_each(|list| starts[list] += starts[list - 1]);
        let mut items = memory::filled(T::default(), starts[len + 1] as usize)?;
        interrupt.for_each(pairs, |(list, item)| {
            let next = &mut starts[list.at() + 1];
            items[*next as usize] = item;
            *next += 1;
        })?;
        starts.pop();
        Ok(Self { starts: starts.into(), items })
    }

    /// Puts each index in the list that `owners` gives it.
    pub(crate) fn by_owner(
        len: usize,
        owners: &Table<T, I>,
        interrupt: &Interrupt,
    ) -> Result<Self> {
        Self::new(len, owners.entries().map(|(item, &list)| (list, item)), interrupt)
    }

    /// Where a list stands among all the items.
    #[inline]
    pub(crate) fn places(&self, list: I) -> Range<usize> {
        match self.starts.get(list.at()..list.at() + 2) {
            Some(&[start, end]) => start as usize..end as usize,
            _ => 0..0,
        }
    }

    #[inline]
    pub(crate) fn of(&self, list: I) -> &[T] {
        &self.items[self.places(list)]
    }

    /// The number of items in all.
    pub(crate) fn total(&self) -> usize {
        self.items.len()
    }

    pub(crate) fn pairs(&self) -> impl Iterator<Item = (I, T)> + Clone {
        I::below(self.starts.len().saturating_sub(1))
            .flat_map(|list| self.of(list).iter().map(move |&item| (list, item)))
    }
}

/// Consecutive ranges of slots, one for each member of a side.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Slots<I> {
    /// Empty if every range has length 1.
    starts: Table<I, u32>,
}

impl<I: Idx> Slots<I> {
    pub(crate) fn new(lengths: impl ExactSizeIterator<Item = u32> + Clone) -> Result<Self> {
        let mut starts = Vec::new();
        if lengths.clone().any(|length| length != 1) {
            memory::reserve(&mut starts, lengths.len() + 1)?;
            starts.push(0);
            lengths.for_each(|length| starts.push(starts[starts.len() - 1] + length));
        }
        Ok(Self { starts: starts.into() })
    }

    #[inline]
    pub(crate) fn of(&self, x: I) -> Span<Slot> {
        match self.starts.get(x.at()..x.at() + 2) {
            Some(&[start, end]) => Span::of(start..end),
            _ => Span::of(x.number()..x.number() + 1),
        }
    }

    /// The length of all the ranges together, unless each has length 1.
    pub(crate) fn total(&self) -> Option<usize> {
        self.starts.last().map(|&end| end as usize)
    }

    pub(crate) fn try_clone(&self) -> Result<Self> {
        Ok(Self { starts: self.starts.try_clone()? })
    }
}

/// Disjoint sets of the indices up to n, each named by its greatest.
pub(crate) struct Sets<I>(Table<I, I>);

impl<I: Idx> Sets<I> {
    pub(crate) fn new(n: usize) -> Result<Self> {
        Table::collect(I::below(n + 1)).map(Self)
    }

    #[inline]
    pub(crate) fn find(&mut self, mut x: I) -> I {
        while self.0[x] != x {
            let above = self.0[self.0[x]];
            (self.0[x], x) = (above, above);
        }
        x
    }

    /// Returns whether the two were apart.
    pub(crate) fn join(&mut self, x: I, y: I) -> bool {
        let (x, y) = (self.find(x), self.find(y));
        self.0[x.min(y)] = x.max(y);
        x != y
    }

    /// If sets are joined only by this, `find` gives the next index that is not crossed out.
    pub(crate) fn cross_out(&mut self, x: I) {
        self.0[x] = x.next();
    }
}

/// A set of indices that finds its next member quickly, and unlike `Sets` can regain one.
pub(crate) struct Bits<I> {
    words: Vec<u64>,
    /// One bit for each word that is not 0.
    summary: Vec<u64>,
    index: PhantomData<I>,
}

impl<I: Idx> Bits<I> {
    pub(crate) fn empty(n: usize) -> Result<Self> {
        let (words, summary) = (memory::filled(0, n / 64 + 1)?, memory::filled(0, n / 4096 + 1)?);
        Ok(Self { words, summary, index: PhantomData })
    }

    pub(crate) fn contains(&self, x: I) -> bool {
        self.words[x.at() / 64] >> (x.at() % 64) & 1 == 1
    }

    pub(crate) fn set(&mut self, x: I, member: bool) {
        let put = |word: &mut u64, bit: usize, on: bool| {
            *word = *word & !(1 << (bit % 64)) | u64::from(on) << (bit % 64);
        };
        let x = x.at();
        put(&mut self.words[x / 64], x, member);
        put(&mut self.summary[x / 4096], x / 64, self.words[x / 64] != 0);
    }

    /// The first member from `x` up, or the greatest index of all.
    pub(crate) fn next(&self, x: I) -> I {
        let within = |words: &[u64], x: u32| {
            let rest = words.get(x as usize / 64)? >> (x % 64);
            (rest != 0).then(|| x + rest.trailing_zeros())
        };
        I::new(within(&self.words, x.number()).unwrap_or_else(|| {
            let after = x.number() / 64 + 1;
            let later = (after / 64 + 1..self.summary.len() as u32).map(|word| word * 64);
            let word = [after].into_iter().chain(later).find_map(|x| within(&self.summary, x));
            word.and_then(|word| within(&self.words, word * 64)).unwrap_or(u32::MAX)
        }))
    }
}

/// As `Iterator::position`, in a form that is compiled to vector instructions.
#[inline(always)]
pub(crate) fn position<I: Idx>(items: &[I], item: I) -> Option<usize> {
    const WIDTH: usize = 16;
    let has = |chunk: &[I; WIDTH]| chunk.iter().fold(false, |any, &x| any | (x == item));
    let passed = WIDTH * items.as_chunks().0.iter().take_while(|chunk| !has(chunk)).count();
    items[passed..].iter().position(|&x| x == item).map(|place| passed + place)
}

use rand::TryRng;
use std::fmt;

/// A generator that gives the words of an iterator, counts them, and fails when they run out.
pub struct Script<'a> {
    words: Box<dyn Iterator<Item = u64> + Send + 'a>,
    pub used: usize,
}

impl<'a> Script<'a> {
    pub fn new(words: impl IntoIterator<Item = u64, IntoIter: Send + 'a>) -> Self {
        Self { words: Box::new(words.into_iter()), used: 0 }
    }
}

impl TryRng for Script<'_> {
    type Error = fmt::Error;

    fn try_next_u32(&mut self) -> Result<u32, fmt::Error> {
        self.try_next_u64().map(|word| word as u32)
    }

    fn try_next_u64(&mut self) -> Result<u64, fmt::Error> {
        self.used += 1;
        self.words.next().ok_or(fmt::Error)
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), fmt::Error> {
        rand::rand_core::utils::fill_bytes_via_next_word(out, || self.try_next_u64())
    }
}

/// A word that makes `below(bound)` return `value`.
pub fn word_giving(value: u64, bound: u64) -> u64 {
    (((u128::from(value) + 1) << 64).div_ceil(bound.into()) - 1) as u64
}

/// The words of a seeded generator.
pub fn random_words(seed: u64) -> impl Iterator<Item = u64> + Send + Clone {
    let mut rng = crate::Generator::new(seed, 0);
    std::iter::repeat_with(move || rand::Rng::next_u64(&mut rng))
}

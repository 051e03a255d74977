//! The caller's own generator, with any range.

#![warn(clippy::undocumented_unsafe_blocks)]

use derange_core::foreign::RangedWords;
use rand::TryRng;
use std::ffi::c_void;
use std::fmt;

type Next = unsafe extern "C" fn(*mut c_void) -> u64;

pub(super) struct Ranged {
    next: Next,
    context: *mut c_void,
    pub(super) words: RangedWords,
    /// Whether it has yet to make a word.
    is_new: bool,
    /// The word that `judge` made, until it is used.
    held: Option<u64>,
}

impl Ranged {
    /// # Safety
    /// For as long as the result lives, `next` may be called with `context`.
    pub(super) unsafe fn new(next: Next, context: *mut c_void, words: RangedWords) -> Self {
        Self { next, context, words, is_new: true, held: None }
    }

    /// Judges a new generator now, for a call that writes its output before it draws.
    pub(super) fn judge(&mut self) -> Result<(), fmt::Error> {
        if self.is_new {
            self.held = Some(self.try_next_u64()?);
        }
        Ok(())
    }
}

impl TryRng for Ranged {
    /// Carries nothing: `words` keeps the cause.
    type Error = fmt::Error;

    fn try_next_u32(&mut self) -> Result<u32, fmt::Error> {
        Ok((self.try_next_u64()? >> 32) as u32)
    }

    fn try_next_u64(&mut self) -> Result<u64, fmt::Error> {
        if let Some(word) = self.held.take() {
            return Ok(word);
        }
        // SAFETY: the promise made to `new`.
        let next = || unsafe { (self.next)(self.context) };
        let word = self.words.word(next).map_err(|_| fmt::Error)?;
        self.is_new = false;
        Ok(word)
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), fmt::Error> {
        rand::rand_core::utils::fill_bytes_via_next_word(out, || self.try_next_u64())
    }
}

//! The caller's own generator.

#![warn(clippy::undocumented_unsafe_blocks)]

use crate::status::{DERANGE_ERROR_GENERATOR, Failure, fail};
use derange_core::foreign::WordWatch;
use rand::TryRng;
use std::ffi::{c_int, c_void};
use std::fmt;

pub(crate) type Fill = unsafe extern "C" fn(*mut c_void, *mut u64, usize) -> c_int;

pub(super) struct Callback {
    fill: Fill,
    context: *mut c_void,
    /// What `fill` returned when it failed, until that is reported. Otherwise 0.
    code: c_int,
    watch: WordWatch,
}

impl Callback {
    /// # Safety
    /// For as long as the result lives, `fill` may be called with `context` and any buffer.
    #[inline(always)]
    pub(super) unsafe fn new(fill: Fill, context: *mut c_void) -> Self {
        Self { fill, context, code: 0, watch: WordWatch::unproven() }
    }

    pub(super) fn take_failure(&mut self) -> Option<Failure> {
        Some(match std::mem::take(&mut self.code) {
            0 => fail(
                DERANGE_ERROR_GENERATOR,
                format_args!(
                    "{}; for a source with a narrower range, such as rand(), use \
                     derange_rng_new_ranged, or in C++ correct its min() and max()",
                    self.watch.refusal()?
                ),
            ),
            code => fail(
                DERANGE_ERROR_GENERATOR,
                format_args!("the generator failed: its callback returned {code}"),
            ),
        })
    }

    /// Judges a new generator now, for a call that writes its output before it draws.
    #[inline(always)]
    pub(super) fn judge(&mut self) -> Result<(), fmt::Error> {
        if self.watch.is_new() {
            let word = self.try_next_u64()?;
            self.watch.put_back(word);
        }
        Ok(())
    }

    /// Succeeds if the words are plainly good. Otherwise it gives the code, for `reconsider`.
    #[inline(always)]
    fn fill(&mut self, words: &mut [u64]) -> Result<(), c_int> {
        // SAFETY: the promise made to `new`.
        let code = unsafe { (self.fill)(self.context, words.as_mut_ptr(), words.len()) };
        if code == 0 && self.watch.glance(words) { Ok(()) } else { Err(code) }
    }

    /// Returns the first word, so that `try_next_u64` has nothing to do after it.
    #[cold]
    #[inline(never)]
    fn reconsider(&mut self, code: c_int, words: &[u64]) -> Result<u64, fmt::Error> {
        self.code = code;
        let next = || {
            let mut word = 0;
            // SAFETY: the promise made to `new`.
            self.code = unsafe { (self.fill)(self.context, &raw mut word, 1) };
            (self.code == 0).then_some(word)
        };
        let usable = code == 0 && self.watch.look(words, next);
        words.first().copied().filter(|_| usable).ok_or(fmt::Error)
    }
}

impl TryRng for Callback {
    type Error = fmt::Error;

    fn try_next_u32(&mut self) -> Result<u32, fmt::Error> {
        Ok((self.try_next_u64()? >> 32) as u32)
    }

    #[inline(never)]
    fn try_next_u64(&mut self) -> Result<u64, fmt::Error> {
        if let Some(word) = self.watch.take_held() {
            return Ok(word);
        }
        let mut word = [0];
        match self.fill(&mut word) {
            Ok(()) => Ok(word[0]),
            Err(code) => self.reconsider(code, &word),
        }
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), fmt::Error> {
        // SAFETY: any bytes are a valid word, and the reverse.
        if let ([], words @ [_, ..], []) = unsafe { out.align_to_mut::<u64>() }
            && !self.watch.holds_words()
        {
            if let Err(code) = self.fill(words) {
                self.reconsider(code, words)?;
            }
            words.iter_mut().for_each(|word| *word = word.to_le());
            return Ok(());
        }
        for bytes in out.chunks_mut(8) {
            bytes.copy_from_slice(&self.try_next_u64()?.to_le_bytes()[..bytes.len()]);
        }
        Ok(())
    }
}

//! The caller's generator as a source of words: as it is, or failing when the user presses Ctrl-C.

use crate::{exception, release_if_long, signals};
use derange_core::Generator;
use numpy::npyffi::bitgen_t;
use numpy::random::PyBitGenerator;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;
use rand::{Rng, TryRng};
use std::convert::Infallible;
use std::ffi::c_void;
use std::fmt;

/// Reading the clock for every word would cost more than the word.
const WORDS_BETWEEN_CHECKS: usize = 1024;

/// What `_arguments.py` makes of the argument `rng`.
pub enum Given<'py> {
    SeedAndStream(u64, u64),
    NumPy(Bound<'py, PyBitGenerator>),
}

impl<'py> FromPyObject<'_, 'py> for Given<'py> {
    type Error = PyErr;

    fn extract(given: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        match given.cast::<PyBitGenerator>() {
            Ok(generator) => Ok(Self::NumPy(generator.to_owned())),
            Err(_) => given.extract().map(|(seed, stream)| Self::SeedAndStream(seed, stream)),
        }
    }
}

#[expect(clippy::large_enum_variant, reason = "there is one, on the stack")]
pub enum Source {
    Seeded(Generator),
    NumPy(NumPyWords),
}

/// A NumPy bit generator. It must not outlive the call of `Given::with_source` that made it.
pub struct NumPyWords {
    next: unsafe extern "C" fn(*mut c_void) -> u64,
    state: *mut c_void,
}

// SAFETY: NumPy lets any thread use a bit generator while its lock is held, as `with_source` does.
unsafe impl Send for NumPyWords {}

/// A source that fails once a signal's handler has raised an exception.
pub struct Words {
    source: Source,
    since_check: usize,
}

impl Given<'_> {
    /// Runs a sampler whose work is about that of `len` elements. Ctrl-C stops it.
    pub fn draw<T: Send>(
        &self,
        py: Python<'_>,
        len: usize,
        sampler: impl FnOnce(&mut Words) -> derange_core::Result<T> + Send,
    ) -> PyResult<T> {
        self.with_source(py, len, |source| {
            sampler(&mut Words { source, since_check: 0 }).map_err(exception)
        })
    }

    /// As `draw`, for work that handles signals itself. Its words cost less, and the library
    /// recognises its own generator.
    pub fn with_source<T: Send>(
        &self,
        py: Python<'_>,
        len: usize,
        work: impl FnOnce(Source) -> PyResult<T> + Send,
    ) -> PyResult<T> {
        let run = |source| release_if_long(py, len, || work(source));
        match self {
            Self::SeedAndStream(seed, stream) => {
                run(Source::Seeded(Generator::new(*seed, *stream)))
            }
            Self::NumPy(generator) => {
                let capsule =
                    generator.getattr(intern!(py, "capsule"))?.cast_into::<PyCapsule>()?;
                let raw = capsule.pointer_checked(Some(c"BitGenerator"))?.cast::<bitgen_t>();
                // SAFETY: a capsule of that name holds a `bitgen_t`, which `generator` keeps alive.
                let raw = unsafe { raw.as_ref() };
                let source = Source::NumPy(NumPyWords { next: raw.next_uint64, state: raw.state });
                let lock = generator.getattr(intern!(py, "lock"))?;
                lock.call_method0(intern!(py, "acquire"))?;
                let result = run(source);
                lock.call_method0(intern!(py, "release")).and(result)
            }
        }
    }
}

impl TryRng for NumPyWords {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok((self.try_next_u64()? >> 32) as u32)
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        // SAFETY: `Given::with_source` keeps the bit generator alive and locked.
        Ok(unsafe { (self.next)(self.state) })
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Infallible> {
        rand::rand_core::utils::fill_bytes_via_next_word(out, || self.try_next_u64())
    }
}

impl Words {
    #[inline]
    fn allow(&mut self, words: usize) -> Result<(), fmt::Error> {
        self.since_check += words;
        if self.since_check >= WORDS_BETWEEN_CHECKS {
            if signals::raised() {
                return Err(fmt::Error);
            }
            self.since_check = 0;
        }
        Ok(())
    }
}

impl Source {
    #[inline]
    fn word(&mut self) -> u64 {
        match self {
            Self::Seeded(generator) => generator.next_u64(),
            Self::NumPy(generator) => generator.next_u64(),
        }
    }
}

impl TryRng for Words {
    /// Carries nothing: the pending exception is the cause.
    type Error = fmt::Error;

    fn try_next_u32(&mut self) -> Result<u32, fmt::Error> {
        Ok((self.try_next_u64()? >> 32) as u32)
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, fmt::Error> {
        self.allow(1).map(|()| self.source.word())
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), fmt::Error> {
        self.allow(out.len() / 8)?;
        match &mut self.source {
            Source::Seeded(generator) => generator.fill_bytes(out),
            Source::NumPy(generator) => generator.fill_bytes(out),
        }
        Ok(())
    }
}

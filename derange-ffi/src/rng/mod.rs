//! Make a random generator.
//!
//! Draws take their randomness from a generator. Use derange_rng_new for
//! results that a seed can repeat, and derange_rng_new_secure for results that
//! nobody can predict. To use a source of your own, see derange_rng_new_ranged.
//!
//! One thread may use a generator at a time. Free it with derange_rng_free.
//!
//! Example: Two streams of one seed throw a die ten times each.
//!
//! ```c
//! #include <derange.h>
//! #include <stdio.h>
//!
//! int main(void) {
//!     int failed = 0;
//!     for (uint64_t stream = 0; !failed && stream < 2; stream++) {
//!         derange_rng *rng = NULL;
//!         uint64_t face;
//!         failed = derange_rng_new(2026, stream, &rng);
//!         for (int i = 0; !failed && i < 10; i++) {
//!             failed = derange_rng_below(rng, 6, &face);
//!             if (!failed)
//!                 printf("%d%c", (int)face + 1, i < 9 ? ' ' : '\n');
//!         }
//!         derange_rng_free(rng);
//!     }
//!     if (failed)
//!         fprintf(stderr, "%s\n", derange_last_error());
//!     return failed;
//! }
//! ```
//!
//! It prints:
//!
//! ```text
//! 5 3 6 5 6 1 6 4 5 3
//! 2 1 5 3 1 1 2 4 6 4
//! ```

mod callback;
mod checkpoint;
mod entropy;
mod fork;
mod own_source;
mod ranged;
mod secure;

pub use {checkpoint::*, own_source::*};

use crate::guard::guard;
use crate::pointers::{Output, exclusive, free_handle};
use crate::status::{Failure, Result, derange_status};
use callback::{Callback, Fill};
use derange_core::foreign::{self, Erased, Simd};
use derange_core::{ErrorKind, Generator};
use ranged::Ranged;
use secure::Secure;
use std::ffi::c_void;

/// A generator is a source of random 64-bit words. One thread may use it at a
/// time.
pub struct derange_rng {
    kind: Kind,
    pub(crate) simd: Simd,
}

#[expect(clippy::large_enum_variant, reason = "the seeded generator is quickest inside its handle")]
#[repr(u8)] // A plain tag is the quickest to test.
enum Kind {
    Seeded(Generator),
    Secure(Secure),
    Callback(Callback),
    Ranged(Ranged),
}

impl derange_rng {
    #[inline(always)]
    pub(crate) fn seeded(&mut self) -> Option<&mut Generator> {
        if let Kind::Seeded(generator) = &mut self.kind { Some(generator) } else { None }
    }

    fn new(kind: Kind) -> Self {
        Self { kind, simd: Simd::HIGHEST }
    }

    #[inline(always)]
    pub(crate) unsafe fn from_callback(fill: Fill, context: *mut c_void) -> Self {
        Self::new(Kind::Callback(unsafe { Callback::new(fill, context) }))
    }

    /// Runs a sampler. Every draw goes through here, so that none misses a fork.
    #[inline(always)]
    pub(crate) fn draw<T>(
        &mut self,
        sampler: impl FnOnce(&mut Erased<'_>) -> derange_core::Result<T>,
    ) -> Result<T> {
        let mut words = match &mut self.kind {
            Kind::Seeded(generator) => Erased::Own(generator),
            Kind::Secure(secure) => {
                secure.reseed_if_forked()?;
                Erased::Other(secure)
            }
            Kind::Callback(callback) => Erased::Other(callback),
            Kind::Ranged(ranged) => Erased::Other(ranged),
        };
        sampler(&mut words).map_err(|error| self.explain(error))
    }

    /// Refuses a narrow generator, for a call that writes to its output before its first draw.
    #[inline(always)]
    pub(crate) fn judge(&mut self) -> Result<()> {
        let verdict = match &mut self.kind {
            Kind::Seeded(_) | Kind::Secure(_) => Ok(()),
            Kind::Callback(callback) => callback.judge(),
            Kind::Ranged(ranged) => ranged.judge(),
        };
        verdict.map_err(|_| self.explain(foreign::Failed.into()))
    }

    #[cold]
    fn explain(&mut self, error: derange_core::Error) -> Failure {
        let cause = match &mut self.kind {
            // A refusal lasts, and must not hide a later call's own error.
            _ if error.kind() != ErrorKind::Generator => None,
            Kind::Seeded(_) | Kind::Secure(_) => None,
            Kind::Callback(callback) => callback.take_failure(),
            Kind::Ranged(ranged) => ranged.words.take_failure().map(Failure::from),
        };
        cause.unwrap_or_else(|| error.into())
    }
}

/// The body of an export that draws `n` indices and stores them.
#[inline(always)]
pub(crate) unsafe fn draw_indices(
    rng: *mut derange_rng,
    n: usize,
    out: *mut u32,
    sampler: impl FnOnce(&mut Erased<'_>) -> derange_core::Result<Vec<u32>>,
) -> Result<()> {
    unsafe { Output::indices(out, n)?.write(&exclusive(rng, "rng")?.draw(sampler)?) }
}

/// Makes a fast generator whose output depends only on seed and stream, on
/// every machine. Any two pairs of them give unrelated output, so give each
/// thread or process its own stream. It is predictable: not for secrets.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rng_new(
    seed: u64,
    stream: u64,
    out: *mut *mut derange_rng,
) -> derange_status {
    guard(|| unsafe {
        Output::one(out, "out")?
            .write_handle(derange_rng::new(Kind::Seeded(Generator::new(seed, stream))))
    })
}

/// Makes an unpredictable generator: ChaCha12, seeded by the operating system.
/// After fork, the child reseeds it, so parent and child draw differently.
///
/// Early in a boot it may wait for the system's entropy. It fails with
/// DERANGE_ERROR_GENERATOR if the system has none to give.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rng_new_secure(out: *mut *mut derange_rng) -> derange_status {
    guard(|| unsafe {
        Output::one(out, "out")?.write_handle(derange_rng::new(Kind::Secure(Secure::new()?)))
    })
}

/// Draws an exactly uniform integer from 0 to bound - 1. bound must not be 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rng_below(
    rng: *mut derange_rng,
    bound: u64,
    out: *mut u64,
) -> derange_status {
    guard(|| unsafe {
        Output::one(out, "out")?
            .write(&[exclusive(rng, "rng")?.draw(|rng| derange_core::below(rng, bound))?])
    })
}

/// A SIMD level says which vector instructions a generator may use. This one
/// allows only those that every processor of the platform has.
pub const DERANGE_SIMD_PORTABLE: u32 = 0;
/// This level allows AVX2.
pub const DERANGE_SIMD_AVX2: u32 = 1;
/// This level allows AVX-512.
pub const DERANGE_SIMD_AVX512: u32 = 2;

/// Limits the vector instructions that draws from this generator may use. `most`
/// is a DERANGE_SIMD_ constant, and *level becomes the level now in use. A new
/// generator uses the best that the processor has. This changes only the speed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rng_limit_simd(
    rng: *mut derange_rng,
    most: u32,
    level: *mut u32,
) -> derange_status {
    guard(|| unsafe {
        let most = match most {
            DERANGE_SIMD_PORTABLE => Simd::Portable,
            DERANGE_SIMD_AVX2 => Simd::Avx2,
            DERANGE_SIMD_AVX512 => Simd::Avx512,
            _ => refuse!(
                DERANGE_ERROR_INVALID_ARGUMENT,
                "most is {most}, which is no DERANGE_SIMD_ level"
            ),
        };
        let (rng, level) = (exclusive(rng, "rng")?, Output::one(level, "level")?);
        rng.simd = most.min(Simd::detect());
        if let Some(generator) = rng.seeded() {
            foreign::limit_simd(generator, most);
        }
        level.write(&[rng.simd as u32])
    })
}

/// Frees a generator. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rng_free(rng: *mut derange_rng) {
    unsafe { free_handle(rng) }
}

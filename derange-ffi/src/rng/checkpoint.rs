//! Copy, save or restore a generator.
//!
//! A long job can save a generator from derange_rng_new with its checkpoint,
//! and carry on later with the same draws.
//!
//! Example: The restored generator draws what the first one does.
//!
//! ```c
//! #include <derange.h>
//! #include <stdio.h>
//!
//! int main(void) {
//!     derange_rng *rng = NULL, *restored = NULL;
//!     unsigned char bytes[DERANGE_RNG_SAVE_MAX];
//!     size_t size;
//!     uint64_t first, second;
//!     int failed = derange_rng_new(2026, 0, &rng) ||
//!                  derange_rng_save(rng, sizeof bytes, bytes, &size) ||
//!                  derange_rng_restore(size, bytes, &restored) ||
//!                  derange_rng_below(rng, 1000, &first) ||
//!                  derange_rng_below(restored, 1000, &second);
//!     if (failed)
//!         fprintf(stderr, "%s\n", derange_last_error());
//!     else
//!         printf("%d and %d\n", (int)first, (int)second);
//!     derange_rng_free(restored);
//!     derange_rng_free(rng);
//!     return failed;
//! }
//! ```
//!
//! It prints:
//!
//! ```text
//! 711 and 711
//! ```

use super::{Kind, derange_rng};
use crate::guard::guard;
use crate::pointers::{Output, input, shared};
use crate::status::{Result, derange_status};
use derange_core::Generator;
use std::ffi::c_void;

/// This many bytes are enough for a saved generator, in every release.
pub const DERANGE_RNG_SAVE_MAX: usize = 512;

impl derange_rng {
    fn copyable(&self) -> Result<&Generator> {
        match &self.kind {
            Kind::Seeded(generator) => Ok(generator),
            Kind::Secure(_) => refuse!(
                DERANGE_ERROR_INVALID_ARGUMENT,
                "the secure generator cannot be saved or cloned: a copy would repeat its secrets"
            ),
            Kind::Callback(_) | Kind::Ranged(_) => refuse!(
                DERANGE_ERROR_INVALID_ARGUMENT,
                "a callback generator cannot be saved or cloned: its state is the caller's"
            ),
        }
    }
}

/// Makes a copy of a generator, which will give the same words. Only generators
/// from derange_rng_new and their copies can be cloned or saved.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rng_clone(
    rng: *const derange_rng,
    out: *mut *mut derange_rng,
) -> derange_status {
    guard(|| unsafe {
        let rng = shared(rng, "rng")?;
        Output::one(out, "out")?.write_handle(derange_rng {
            kind: Kind::Seeded(rng.copyable()?.clone()),
            simd: rng.simd,
        })
    })
}

/// Writes a seeded generator's state to out, which can hold `room` bytes, and
/// stores the number of bytes written in *size. Any machine and any later
/// release can restore them. DERANGE_RNG_SAVE_MAX is always room enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rng_save(
    rng: *const derange_rng,
    room: usize,
    out: *mut c_void,
    size: *mut usize,
) -> derange_status {
    guard(|| unsafe {
        let (out, size) =
            (Output::array(out.cast::<u8>(), room, "out")?, Output::one(size, "size")?);
        let saved = shared(rng, "rng")?.copyable()?.save();
        let needed = saved.as_ref().len();
        if room < needed {
            refuse!(
                DERANGE_ERROR_INVALID_ARGUMENT,
                "room is {room} bytes, and the generator needs {needed}"
            );
        }
        out.write(saved.as_ref()).and(size.write(&[needed]))
    })
}

/// Makes a generator from the bytes that derange_rng_save wrote. Bytes that are
/// truncated, corrupt or in a later format fail with
/// DERANGE_ERROR_INVALID_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn derange_rng_restore(
    size: usize,
    bytes: *const c_void,
    out: *mut *mut derange_rng,
) -> derange_status {
    guard(|| unsafe {
        let (out, bytes) = (Output::one(out, "out")?, input(bytes.cast::<u8>(), size, "bytes")?);
        out.write_handle(derange_rng::new(Kind::Seeded(Generator::restore(bytes)?)))
    })
}

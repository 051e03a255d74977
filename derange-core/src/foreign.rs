//! What a binding to another language needs: memory that may be uninitialised, and elements
//! known only by their size. This is for `derange-ffi`, and is not part of the stable API.

use crate::error::within_limit;
use crate::kernel::{self, Index, Opaque, Packed, Supported, Typed};
use crate::{Generator, Result, Source};
use core::mem::MaybeUninit;

pub use crate::kernel::{Family, Simd};

/// Writes a uniform member of `family` to `out`, which a refused call leaves untouched.
#[inline]
pub fn fill<I: Index>(
    rng: &mut impl Source,
    simd: Simd,
    family: Family,
    out: &mut [MaybeUninit<I>],
) -> Result<()> {
    within_limit(out.len(), I::MAX_N)?;
    family.admits(out.len())?;
    kernel::rearrange(rng, simd, family, Typed::packed(kernel::write_identity(out)))
}

/// Keeps a generator to vector instructions no higher than `most`.
pub fn limit_simd(generator: &mut Generator, most: Simd) {
    generator.simd = Supported::up_to(most);
}

/// Rearranges the elements of `size` bytes that `bytes` holds.
#[inline]
pub fn rearrange(
    rng: &mut impl Source,
    simd: Simd,
    family: Family,
    bytes: &mut [MaybeUninit<u8>],
    size: usize,
) -> Result<()> {
    macro_rules! as_elements {
        ($type:ty) => {
            kernel::rearrange(rng, simd, family, Typed::<Packed<$type>>::from_bytes(bytes))
        };
    }
    match size {
        0 => Err(error!(InvalidArgument, "size is 0: an element takes at least one byte")),
        1 => as_elements!(u8),
        2 => as_elements!(u16),
        4 => as_elements!(u32),
        8 => as_elements!(u64),
        16 => as_elements!([u64; 2]),
        24 => as_elements!([u64; 3]),
        _ => kernel::rearrange(rng, simd, family, Opaque::new(bytes, size)),
    }
}

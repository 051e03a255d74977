//! What a binding to another language needs: memory that may be uninitialised, and elements
//! known only by their size. This is for the other crates here, and is not part of the stable API.

use crate::error::{Result, within_limit};
use crate::kernel::{self, Generator, Index, Opaque, Packed, Supported, Typed};
use crate::lazy::{self, Lazy};
use crate::random::Source;
use core::mem::MaybeUninit;

pub use crate::kernel::{Erased, Family, Simd};
pub use crate::labels::until_no_clash;
pub use crate::random::Failed;
pub use crate::random::ranged::RangedWords;
pub use crate::random::stuck::WordWatch;
pub use crate::rules::{PlainStop, copy_rules, obstacle, set_interrupt};
pub use crate::threads::{Standard, Threads};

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

/// Views bytes as `$items`, by the fastest type for their size.
macro_rules! by_size {
    ($bytes:ident, $size:ident, $simd:ident, |$items:ident| $body:expr) => {
        by_size!($bytes, $size, $simd, $items, $body, 1 u8, 2 u16, 4 u32, 8 u64, 16 [u64; 2], 24 [u64; 3])
    };
    ($bytes:ident, $size:ident, $simd:ident, $items:ident, $body:expr, $($known:literal $type:ty),+) => {
        match $size {
            0 => Err(error!(InvalidArgument, "size is 0: an element takes at least one byte")),
            $($known => {
                let $items = Typed::<Packed<$type>>::from_bytes($bytes);
                $body
            })+
            _ => {
                let $items = Opaque::new($bytes, $size, $simd);
                $body
            }
        }
    };
}

/// Rearranges the elements of `size` bytes that `bytes` holds.
#[inline(always)]
pub fn rearrange(
    rng: &mut impl Source,
    simd: Simd,
    family: Family,
    bytes: &mut [MaybeUninit<u8>],
    size: usize,
) -> Result<()> {
    by_size!(bytes, size, simd, |items| kernel::rearrange(rng, simd, family, items))
}

/// As [`crate::batch`].
pub fn batch(
    seed: u64,
    first_row: u64,
    n: usize,
    threads: &dyn Threads,
    out: &mut [MaybeUninit<u32>],
) -> Result<()> {
    crate::batch::fill(Simd::HIGHEST, seed, first_row, n, threads, out.into())
}

/// As [`crate::approx_lazy`].
pub fn approx_lazy(rng: &mut impl Source, simd: Simd, n: u64) -> Result<Lazy> {
    Lazy::draw(rng, simd, n, lazy::ROUNDS)
}

/// Refuses what [`Lazy::images`] would, for a caller that must know before it copies.
pub fn check_elements(lazy: &Lazy, elements: &[u64]) -> Result<()> {
    lazy.check(elements)
}

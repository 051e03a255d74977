//! The tuned kernel, and nearly all of the crate's `unsafe`. What it exports is safe.
//!
//! Every path gives the output of `reference`, which reads like `docs/internals/stream.md`. They differ only
//! in speed. Each folder uses only those before it:
//!
//! | folder | job |
//! |---|---|
//! | `arch` | vectors, prefetching, and finding what the processor has |
//! | `array` | moving elements of any size |
//! | `generator` | the seeded generator: xoshiro and Philox in vector lanes |
//! | `draws` | turning words into indices, and noting the steps that start a pair |
//! | `shuffle` | one whole permutation |
//! | `batch` | many small derangements, each from its own counter |
//!
//! A shuffle goes down from n, and changes its path as fewer elements are left:
//!
//! | left | path | why |
//! |---|---|---|
//! | over 8 MB | `shuffle::prefetched` | each swap would wait for memory |
//! | over 512 | `draws` | vectors find the indices, and a pair is rare enough to branch on |
//! | over 16 | `shuffle::middle` | pairs are common, so they are noted without a branch, and joined afterwards |
//! | over 6 | `shuffle::tiny` | swaps in so few places wait for each other, so they are composed in a vector |
//! | 6 | `shuffle::endings` | a table keeps the last steps from leaving a fixed point |
//!
//! A small call starts lower down. `middle` and `tiny` need a derangement with the usual ending, and
//! elements of 1, 2, 4, 8 or 16 bytes. `middle` also needs AVX2, and `tiny` a shuffle of bytes. Otherwise
//! `draws` goes on down to 64, and `shuffle::small` does their job without vectors.
//!
//! In `rearrange`, our own generator has a separate copy only of the code for short calls. For the rest it is
//! `Erased`, and in the C library it then shares one copy with all other generators.

#![allow(unsafe_code)]
#![cfg_attr(
    not(all(target_arch = "x86_64", target_feature = "sse2")),
    allow(dead_code, unused_imports, reason = "only x86-64 has wide vectors so far")
)]

mod arch;
mod array;
mod batch;
mod draws;
mod generator;
#[cfg(test)]
pub(crate) mod reference;
mod shuffle;

pub use arch::Simd;
pub use array::Index;
pub use generator::{Erased, Generator};
pub use shuffle::Family;

pub(crate) use arch::{Supported, with_vectors};
pub(crate) use array::{Opaque, Packed, Results, Typed, write_identity};
pub(crate) use batch::fill_rows;
pub(crate) use shuffle::rearrange;

/// About `count` indices of a shuffle of `top` elements, for which there need be no array.
#[cfg(test)]
pub(crate) fn first_indices(
    rng: &mut Generator,
    simd: Simd,
    top: usize,
    count: usize,
) -> Vec<usize> {
    let (mut indices, mut pairs) = (vec![0; count], draws::pairs::Pairs::new(false));
    let drawn = shuffle::prefetched::record(
        rng,
        Supported::up_to(simd),
        top,
        shuffle::small::LEN,
        &mut pairs,
        &mut indices,
    );
    indices.truncate(drawn.unwrap());
    indices
}

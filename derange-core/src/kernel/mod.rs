//! The tuned kernel: the only `unsafe` in the crate. What it exports is safe.

#![allow(unsafe_code)]
#![cfg_attr(
    not(all(target_arch = "x86_64", target_feature = "sse2")),
    allow(dead_code, unused_imports, reason = "only x86-64 has wide vectors so far")
)]

mod across;
mod cursor;
mod dice;
mod elements;
mod finish;
mod generator;
mod indices;
mod keys;
mod lanes;
mod pairs;
mod prefetched;
mod relay;
mod row;
mod rows;
mod shuffle;
mod simd;
mod tail;
mod vector;
mod wide;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86;

pub use generator::Generator;
pub use indices::Index;
pub use shuffle::Family;
pub use simd::Simd;

pub(crate) use elements::{Opaque, Packed, Typed};
pub(crate) use indices::{Results, write_identity};
pub(crate) use rows::fill_rows;
pub(crate) use shuffle::{derange_parallel, rearrange};
pub(crate) use simd::Supported;

/// About `count` indices of a shuffle of `top` elements, for which there need be no array.
#[cfg(test)]
pub(crate) fn first_indices(
    rng: &mut Generator,
    simd: Simd,
    top: usize,
    count: usize,
) -> Vec<usize> {
    let (mut indices, mut pairs) = (vec![0; count], pairs::Pairs::new(false));
    let drawn =
        prefetched::record(rng, Supported::up_to(simd), top, finish::LEN, &mut pairs, &mut indices);
    indices.truncate(drawn.unwrap());
    indices
}

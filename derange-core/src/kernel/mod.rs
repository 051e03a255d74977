//! The tuned kernel: the only `unsafe` in the crate. What it exports is safe.

#![allow(unsafe_code)]

mod dice;
mod elements;
mod indices;
mod lanes;
mod pairs;
mod prefetched;
mod shuffle;
mod simd;
mod tail;

pub use indices::Index;
pub use shuffle::Family;
pub use simd::Simd;

pub(crate) use elements::{Opaque, Packed, Typed};
pub(crate) use indices::write_identity;
pub(crate) use lanes::{LANES, Lanes, Step};
pub(crate) use shuffle::rearrange;
pub(crate) use simd::Supported;

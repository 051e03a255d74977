//! Random permutations in which nothing stays in place: exactly uniform, about as fast as a plain
//! shuffle, and the same from the same seed on every machine.
//!
//! ```
//! use derange_core::{Derange, Generator};
//!
//! let mut guests = ["Ada", "Bo", "Cy", "Di"];
//! guests.derange(&mut Generator::new(2026, 0))?; // or any generator of the rand crate
//! assert_ne!(guests[0], "Ada");
//! # Ok::<(), derange_core::Error>(())
//! ```
//!
//! A permutation is a vector in which entry `i` is the *image* of `i`: the element that `i` goes
//! to. Without the default `std` feature the crate needs only `alloc`.
//!
//! # What to call
//!
//! Every sampler is exactly uniform, unless its name has `approx` in it.
//!
//! | you want | use |
//! |---|---|
//! | to move the items of a slice | [`Derange`] |
//! | a derangement of 0 to n − 1 | [`derangement`] |
//! | very many small ones | [`batch()`] |
//! | one that is too large to store | [`approx_lazy`] |
//! | nobody matched within their own group | [`grouped`], [`Derange::derange_by_key`] |
//! | the same, or as few as can be | [`grouped_fewest`] |
//! | an order with no two equal neighbours | [`grouped_order`] |
//! | other rules: exclusions, costs, pairs, several partners each | [`Rules`], and then a [`Plan`] |
//! | to know why rules cannot be met | [`Rules::conflict`] |
//! | one loop through everything | [`cyclic`] |
//! | other cycles | [`with_cycles`], [`with_cycle_type`], [`with_min_length`], [`with_fixed_points`] |
//! | a plain shuffle, or k of n | [`permutation`], [`kpermutation`], [`ksubset`] |
//! | the same output again, on any machine | [`Generator`]; any other [`Source`] works too |
//! | to draw from a die, or any source with a range of its own | [`Ranged`] |
//! | how many there are | [`count`] |
//! | all of them, or the one with a given number | [`order`] |
//! | to check a permutation, or read its cycles | [`notation`] |
//! | a paper's algorithm, to teach or compare | [`derangement_with`], [`approx_sis`], [`approx_transpositions`] |
//!
//! # Running out of memory
//!
//! It is an error like any other, except in iterators, clones and starting a thread, which abort as
//! `Vec` does.
//!
//! Big integers cannot report it, so [`count`], ranks and [`Algorithm::MikawaTanakaPrinted`] check
//! beforehand that the memory they need can be had. They can still abort if another thread takes
//! that memory during the call, or if the allocator wastes far more than glibc's. What you do with
//! a [`BigUint`] yourself, such as printing it, is not checked.

#![cfg_attr(not(test), no_std)]
#![deny(unsafe_code)]
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

extern crate alloc;
#[cfg(all(feature = "std", not(test)))]
extern crate std;

#[macro_use]
mod error;
mod batch;
mod checkpoint;
mod cycles;
mod feasible_cycles;
mod hashing;
mod kernel;
mod labels;
mod lazy;
mod memory;
mod papers;
mod product;
mod random;
mod rules;
mod sample;
mod slices;
mod threads;

pub mod count;
#[doc(hidden)]
pub mod foreign;
pub mod limits;
pub mod notation;
pub mod order;

pub use batch::batch;
pub use cycles::{with_cycle_type, with_cycles, with_fixed_points, with_min_length};
pub use error::{Error, ErrorKind, Result};
pub use kernel::{Generator, Index};
pub use labels::{grouped, grouped_fewest, grouped_order};
pub use lazy::{Lazy, approx_lazy};
pub use num_bigint::BigUint;
pub use papers::{
    Algorithm, Weighted, approx_sis, approx_transpositions, derangement_with, kpermutation,
    ksubset, standard_derangement,
};
pub use random::ranged::Ranged;
pub use random::{Source, below};
pub use rules::{Conflict, ConflictKind, Drawn, Plan, Rules, Shape};
pub use sample::{cyclic, derangement, permutation};
pub use slices::Derange;

#[cfg(test)]
mod tests;

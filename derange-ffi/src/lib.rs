//! The C interface of derange. It checks pointers, calls `derange-core` and maps errors.
//! Rust programs should use `derange-core` itself.
//!
//! The comments on exports become `derange.h` and the man pages, so they are written for C
//! programmers. So is the comment at the top of a file that opens a section of the header.
//! `tests/header.rs` lists those files.
//!
//! # Safety
//! Every export has the contract at the top of that header: a pointer is NULL or valid for the
//! stated number of values, and nothing else uses them during the call. The one `unsafe` block
//! of an export only passes that promise on to `pointers`.

#![cfg_attr(not(test), warn(unused_crate_dependencies))]
#![allow(non_camel_case_types, reason = "these are the names that C sees")]
#![allow(
    clippy::missing_safety_doc,
    clippy::undocumented_unsafe_blocks,
    reason = "one contract, stated above"
)]
#![allow(rustdoc::broken_intra_doc_links, reason = "out[i] is C")]

#[macro_use]
mod status;

mod conflict;
mod count;
mod cycles;
mod decimal;
mod enumerator;
mod grouped;
mod guard;
mod kept_plans;
mod lazy;
mod lexicographic;
mod notation;
mod one_call;
mod papers;
mod plan;
mod pointers;
mod ranker;
mod rng;
mod rules;
mod sample;
mod subsets;
mod threaded;
mod threads;
mod version;

pub use {
    conflict::*, count::*, cycles::*, decimal::*, enumerator::*, grouped::*, lazy::*,
    lexicographic::*, notation::*, one_call::*, papers::*, plan::*, ranker::*, rng::*, rules::*,
    sample::*, status::*, subsets::*, threaded::*, version::*,
};

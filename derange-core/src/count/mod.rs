//! Exact counts, as big integers.
//!
//! Big integers cannot report that memory ran out, so each function has a limit in
//! [`limits`](crate::limits), which it checks first.

mod groups;
mod products;
mod stirling;
mod subfactorial;

pub use groups::grouped;
pub use products::{with_cycle_type, with_fixed_points};
pub use stirling::with_cycles;
pub use subfactorial::subfactorial;

pub(crate) use products::{binomial, falling};
pub(crate) use stirling::Stirling;

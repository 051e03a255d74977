//! Exact counts, as big integers.
//!
//! Big integers cannot report that memory ran out, so each function has a limit in
//! [`limits`](crate::limits), which it checks first.

mod subfactorial;

pub use subfactorial::subfactorial;

//! The algorithms for [`Shape::Pairs`](super::stated::Shape::Pairs): everyone has a mate, but
//! for one *trio* that goes round in a cycle if their number is odd.
//!
//! In this module an element is given by its column. A plan uses its files in this order:
//!
//! 1. `graphs` keeps the pairs that are allowed both ways, and makes the costs symmetric.
//!    `required` sees whether required pairs begin a trio.
//! 2. `first` finds one solution with `blossoms` and `triangles`, or else what is in the way.
//!    If the piece still has costs, `cheapest` finds the least with `weighted` blossoms and `trios`,
//!    and `tight` keeps the pairs that a cheapest solution might have.
//! 3. `in_order` and `even_cycles` serve the two exact methods that are only for pairs. They know
//!    no costs.

mod blossoms;
mod cheapest;
pub(crate) mod even_cycles;
mod first;
mod graphs;
pub(crate) mod in_order;
mod required;
mod tight;
mod triangles;
mod trios;
mod weighted;

pub(crate) use cheapest::Pairings;
pub(crate) use first::{Unpaired, find};
pub(crate) use graphs::{both_ways, other_partners, symmetric, unfixed, with_both_costs};
pub(crate) use required::close_trio;

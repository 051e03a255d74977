//! Who may go to whom, as a graph of rows and columns; and what can be done with any such graph.
//!
//! `from_rules` makes a `draft`, which is built into a `sparse` graph whose members are `named`.
//! `matching` finds a solution, `parts` splits the graph, and `shapes` checks a solution's cycles.
//! An `editor` changes a solution, mostly along `loops`. An `inner` graph restates another.

mod complement;
mod containers;
mod draft;
mod editor;
mod from_rules;
mod index;
mod inner;
mod loops;
mod matching;
mod named;
mod partners;
mod parts;
mod shapes;
mod sparse;

pub(crate) use complement::{complement, complemented, is_mostly_used};
pub(crate) use containers::{Bits, Lists, Sets, position};
pub(crate) use draft::{Draft, Node};
pub(crate) use editor::Editor;
pub(crate) use index::{BySide, Column, Idx, Pair, Row, Slot, Solution, Span, Table};
pub(crate) use matching::Matching;
pub(crate) use named::{Named, Problem};
pub(crate) use parts::Split;
pub(crate) use sparse::{Graph, Member};

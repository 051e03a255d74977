//! Draws under rules. `docs/rules.md` is the guide, and `docs/internals/rules-methods.md` has the proofs.
//!
//! # The way of a draw
//!
//! Each module imports only from those before it.
//!
//! 1. `stated` holds the caller's [`Rules`]. `interrupt` and `budget` end long work, and
//!    `messages` words failures.
//! 2. `graph` turns the rules into a graph of allowed pairs, finds one solution, and splits the
//!    graph into parts.
//! 3. `pairs` has the algorithms for [`Shape::Pairs`], which the later modules call.
//! 4. `exact` has the methods that draw a piece uniformly, and `chain` draws one approximately.
//! 5. `plan` removes the costs, divides the graph into pieces, and chooses how to draw each.
//!
//! A new kind of rule gets a field and a setter in `stated`, and becomes part of the graph in
//! `graph/from_rules.rs`, or in `plan/pieces/problem.rs` if it can conflict by itself.
//! Everything after that sees only the graph and the shape.
//!
//! # Glossary
//!
//! | word | meaning |
//! |---|---|
//! | id | the caller's number for an element or a target |
//! | row, column | an element in its role of going somewhere, and of being gone to; a *member* is either |
//! | twin | the same element's member on the other side |
//! | pair | a row and a column, so it has a direction |
//! | pairing | a solution with the shape "pairs": *mates* who go to each other, and at most one *trio* |
//! | draft, problem | a graph that can still be changed; a built one whose members are named by their ids |
//! | wants | the number of partners that a member has in every solution |
//! | block, group | a member's partners are inside its block, and outside its group |
//! | allowed, forbidden | every pair is one or the other; a member's *choices* are its allowed partners |
//! | hole, extra | the listed exceptions: a forbidden pair within a block, and an allowed one outside |
//! | fixed pair | a pair that every solution has, and that has been taken out of the problem |
//! | matching | allowed pairs, of which no member has more than it wants |
//! | solution | a matching in which every member has what it wants, cheapest or not; a *slot* holds one pair of it |
//! | loop | pairs that a solution has and pairs that it lacks, in turn, which can be exchanged |
//! | cycle | elements that go round in a solution; a *shape* is a condition on the cycles |
//! | tight | a pair is tight if a cheapest solution might have it; a tight graph has only those |
//! | part | members among whom solutions vary, independently of all others |
//! | island | the fewest parts that no cycle leaves |
//! | piece | what one method draws: a part, or with a shape, an island |
//! | name | what a member of one graph is called in the graph or the rules that it was made from |
//! | kind | members that one method need not tell apart |
//! | step | the unit of work, a few nanoseconds; each charge is a rough count of the memory that is touched |
//! | effort | the work that a method may cost; a method is *quick* if a plan finds it at the first effort |

mod budget;
mod chain;
mod exact;
mod graph;
mod interrupt;
mod messages;
mod pairs;
mod plan;
mod stated;

#[cfg(test)]
pub(crate) use plan::Family;

pub use interrupt::PlainStop;
pub use plan::{Conflict, ConflictKind, Drawn, Plan};
pub use stated::{Rules, Shape, copy_rules, set_interrupt};

use crate::error::Result;
use crate::memory;
use crate::random::Source;
use alloc::vec::Vec;

impl Rules {
    /// Prepares to draw k different images for each element. Unless the rules are two-sided, each
    /// element is also the image of k others.
    ///
    /// It usually takes time close to linear in n k and the number of rules, plus a fraction of a
    /// second for restrictive rules. Costs with thousands of different values can take quadratic time.
    ///
    /// # Errors
    /// - The rules are impossible. The error says why, and [`conflict`](Self::conflict) gives the
    ///   elements at fault. For [`Shape::Any`] and [`Shape::Pairs`] this is always found out.
    /// - The budget ran out in the search for one of the other two shapes.
    /// - The combination has no meaning: k is 0, pairs with k above 1, a shape with two sides or
    ///   with elements that may stay, or labels on only one of two sides.
    /// - k is above [`MAX_K_EACH`](crate::limits::MAX_K_EACH), one of the `MAX_PLAN` [`limits`]
    ///   is passed, or memory runs out.
    ///
    /// [`limits`]: crate::limits
    pub fn plan(&self, k: usize) -> Result<Plan> {
        Plan::new(self, k)?.map_err(Into::into)
    }

    /// Returns why [`plan`](Self::plan) finds the rules impossible, or `None` if it does not. It
    /// takes as long as `plan`.
    ///
    /// ```
    /// let mut rules = derange_core::Rules::new(5)?;
    /// (0..4).try_for_each(|from| rules.forbid(from, 4))?;
    /// let conflict = rules.conflict(1)?.expect("4 is left out");
    /// assert_eq!(conflict.to_string(), "nobody may go to 4");
    /// # Ok::<(), derange_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// Any other failure of `plan`.
    pub fn conflict(&self, k: usize) -> Result<Option<Conflict>> {
        Ok(Plan::new(self, k)?.err())
    }

    /// Makes a [`plan`](Self::plan) and returns one [`draw`](Plan::draw) from it. To draw again,
    /// keep a plan instead.
    ///
    /// # Errors
    /// Those of both.
    pub fn k_each(&self, rng: &mut impl Source, k: usize) -> Result<Vec<u32>> {
        self.plan(k)?.draw(rng)
    }

    /// Makes a [`plan`](Self::plan) and returns one [`approx_draw`](Plan::approx_draw) from it, which
    /// **may be only approximately uniform**. If it runs a chain, that makes at least `moves` moves.
    ///
    /// # Errors
    /// Those of both; or `moves` is above [`MAX_ATTEMPTS`](crate::limits::MAX_ATTEMPTS).
    pub fn approx_k_each(&self, rng: &mut impl Source, k: usize, moves: u64) -> Result<Vec<u32>> {
        self.plan(k)?.draw_with_moves(rng, moves)
    }
}

/// For the C library: some elements, and the fewer places that they can go to, whatever the shape.
/// Both lists are empty if every element can get one image.
pub fn obstacle(rules: &Rules) -> Result<[Vec<u32>; 2]> {
    ensure!(
        rules.targets.is_none() && rules.required.pairs.is_empty(),
        InvalidArgument,
        "an obstacle cannot describe two-sided rules or required pairs: ask for a conflict"
    );
    let shapeless = Rules { shape: Shape::Any, ..copy_rules(rules)? };
    let Some(Conflict { kind, from, to, .. }) = shapeless.conflict(1)? else {
        return Ok(Default::default());
    };
    if kind == ConflictKind::TooFewPlaces {
        return Ok([from, to]);
    }
    // Only `from` may go to `to`, so all the other elements can only go to the other places.
    let others = |some: Vec<u32>| {
        memory::gather((0..rules.n as u32).filter(|x| some.binary_search(x).is_err()))
    };
    Ok([others(from)?, others(to)?])
}

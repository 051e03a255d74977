//! Why rules are impossible.
//!
//! `shortage` finds those who have too few places. `deduce` works out what a shape forces, which
//! can end in a conflict too, and a `bottleneck` shows that there is no single cycle.

pub(crate) mod bottleneck;
pub(crate) mod deduce;
pub(crate) mod shortage;

use crate::error::{Error, Result};
use crate::rules::messages::{Written, impossible, listed};
use crate::rules::pairs;
use crate::rules::stated::{First, Rules, Shape};
use alloc::vec::Vec;
use core::fmt::{self, Display};

/// What the lists of a [`Conflict`] mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ConflictKind {
    /// The elements in `from` can only go to those in `to`, which are too few, or none.
    TooFewPlaces,
    /// Only the elements in `from` may go to those in `to`, and they are too few, or none.
    TooFewTakers,
    /// The required pairs from `from` to `to` break another rule, or are too many.
    Required,
    /// The elements in `from` cannot have the shape. For pairs, `to` has their only other partners.
    /// For a single cycle, it may have elements that the cycle would have to pass more than once.
    Shape,
}

/// What the sentence can say beyond the kind and the lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    Plain,
    EvenLoads,
    Capacities,
    Loads,
    NoTrio,
    /// Too few others are left to go to and to come from, without a mutual pair.
    Crowded,
}

impl Cause {
    /// What limits the loads, where a caller could choose otherwise.
    pub(crate) fn of_loads(rules: &Rules) -> Self {
        match (rules.targets, rules.loads.as_ref().map(|loads| loads.first)) {
            (None | Some(0), _) => Self::Plain,
            (_, None) => Self::EvenLoads,
            (_, Some(First::Evenness)) => Self::Capacities,
            (_, Some(First::Costs)) => Self::Loads,
        }
    }
}

/// The elements that make rules impossible: the smallest such set that was found.
///
/// It displays as a sentence, such as "nobody may go to 4".
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// What is wrong with them.
    pub kind: ConflictKind,
    /// Elements, in ascending order.
    pub from: Vec<u32>,
    /// Places to go to, in ascending order. With two-sided rules, these are targets.
    pub to: Vec<u32>,
    shape: Shape,
    cause: Cause,
}

impl Conflict {
    pub(crate) fn new(kind: ConflictKind, from: Vec<u32>, to: Vec<u32>) -> Self {
        Self { kind, from, to, shape: Shape::Any, cause: Cause::Plain }
    }

    pub(crate) fn of_shape(shape: Shape, from: Vec<u32>) -> Self {
        Self { kind: ConflictKind::Shape, from, to: Vec::new(), shape, cause: Cause::Plain }
    }

    pub(crate) fn because(self, cause: Cause) -> Self {
        Self { cause, ..self }
    }

    pub(crate) fn with_to(self, to: Vec<u32>) -> Self {
        Self { to, ..self }
    }

    /// Whether even loads are the cause, so that capacities would remove it. This is for the
    /// command, and is not part of the stable API.
    #[doc(hidden)]
    pub fn blames_even_loads(&self) -> bool {
        self.cause == Cause::EvenLoads
    }

    /// Adds the other partners of elements that cannot be paired. They come from the rules as they
    /// were stated, since what was deduced from those means nothing to the caller.
    pub(crate) fn with_partners(mut self, rules: &Rules) -> Result<Self> {
        if self.shape == Shape::Pairs {
            self.to = pairs::other_partners(rules, &self.from)?;
        }
        Ok(self)
    }

    /// The sentence, with the caller's names for the numbers in `from` and in `to`.
    pub fn with_names<'a, A: Display, B: Display>(
        &'a self,
        from_name: impl Fn(u32) -> A + 'a,
        to_name: impl Fn(u32) -> B + 'a,
    ) -> impl Display + 'a {
        let (from, to) = (listed(&self.from, from_name), listed(&self.to, to_name));
        let start = Written(move |f: &mut fmt::Formatter<'_>| match (self.kind, self.shape) {
            (ConflictKind::TooFewPlaces, _) if self.to.is_empty() => {
                write!(f, "there is nowhere for {from} to go")
            }
            (ConflictKind::TooFewPlaces, _) => {
                write!(f, "{from} can only go to {to}, which is too few places")
            }
            (ConflictKind::TooFewTakers, _) if self.from.is_empty() => {
                write!(f, "nobody may go to {to}")
            }
            (ConflictKind::TooFewTakers, _) => {
                write!(f, "only {from} may go to {to}, which is too few")
            }
            (ConflictKind::Required, _)
                if self.from.len() + self.to.len() == 2 && self.cause == Cause::Plain =>
            {
                write!(f, "{from} must go to {to}, but the other rules do not allow it")
            }
            (ConflictKind::Required, _) => write!(f, "{from} must go to {to}, which is too many"),
            (_, Shape::NoMutualPairs) => write!(f, "{from} cannot be placed without a mutual pair"),
            (_, Shape::SingleCycle) if self.to.is_empty() => {
                write!(f, "no single loop through everyone can take in {from}")
            }
            (_, Shape::SingleCycle) => write!(
                f,
                "no single loop through everyone can take in {from}: it would have to pass \
                 through {to} more than once"
            ),
            _ if self.cause == Cause::NoTrio => f.write_str(
                "an odd number can be put in pairs only with one trio, and the rules allow no \
                 three to meet and leave the others in pairs",
            ),
            _ if self.to.is_empty() => write!(f, "{from} cannot all be put in pairs"),
            _ => write!(f, "{from} cannot all be put in pairs: their only other partners are {to}"),
        });
        let end = match self.cause {
            Cause::EvenLoads => ", as loads must be even unless capacities are set",
            Cause::Capacities => ", given the capacities",
            Cause::Loads => ", given the bounds on the loads",
            Cause::Crowded => ", as there are too few others to go to and to come from",
            Cause::Plain | Cause::NoTrio => "",
        };
        Written(move |f: &mut fmt::Formatter<'_>| write!(f, "{start}{end}"))
    }
}

impl Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with_names(|from| from, |to| to).fmt(f)
    }
}

impl From<Conflict> for Error {
    fn from(conflict: Conflict) -> Self {
        impossible(conflict)
    }
}

/// Why making a plan ended early.
pub(crate) enum Stop {
    Conflict(Conflict),
    Error(Error),
}

pub(crate) type Outcome<T> = Result<T, Stop>;

impl From<Conflict> for Stop {
    fn from(conflict: Conflict) -> Self {
        Self::Conflict(conflict)
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

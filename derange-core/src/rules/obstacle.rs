//! The reason that exclusions cannot be met.

use super::graph::Graph;
use crate::{Error, Result, memory};
use alloc::vec::Vec;
use core::fmt;

/// Elements that between them can go to fewer places than they need (Hall 1935).
///
/// It displays as "elements 0, 3 and 4 can only go to 1 and 2".
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Obstacle {
    /// In ascending order.
    pub elements: Vec<u32>,
    /// Everywhere that any of them may go, in ascending order.
    pub images: Vec<u32>,
}

impl Obstacle {
    pub(super) fn new(
        graph: &Graph,
        rows: impl Iterator<Item = u32>,
        columns: impl Iterator<Item = u32>,
    ) -> Result<Self> {
        Ok(Self { elements: names(graph, rows)?, images: names(graph, columns)? })
    }
}

/// The caller's numbers for some elements, in order.
pub(super) fn names(graph: &Graph, elements: impl Iterator<Item = u32>) -> Result<Vec<u32>> {
    let mut names = Vec::new();
    for element in elements {
        memory::push(&mut names, graph.names[element as usize])?;
    }
    names.sort_unstable();
    Ok(names)
}

/// "0, 3 and 4"; of a long list, the start and the length.
pub(super) struct Listed<'a>(pub(super) &'a [u32]);

impl fmt::Display for Listed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 12;
        for (i, element) in self.0.iter().take(SHOWN).enumerate() {
            let before = match i {
                0 => "",
                _ if i + 1 == self.0.len() => " and ",
                _ => ", ",
            };
            write!(f, "{before}{element}")?;
        }
        if self.0.len() > SHOWN { write!(f, ", ... ({} in all)", self.0.len()) } else { Ok(()) }
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (elements, images) = (Listed(&self.elements), Listed(&self.images));
        if self.images.is_empty() {
            write!(f, "element {elements} has nowhere to go")
        } else {
            write!(f, "elements {elements} can only go to {images}")
        }
    }
}

pub(super) fn impossible(cause: impl fmt::Display) -> Error {
    Error::described(
        crate::ErrorKind::Impossible,
        format_args!("the rules are impossible: {cause}"),
    )
}

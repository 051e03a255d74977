//! Matches: one, those of a draw, and those of earlier results.

use std::collections::BTreeMap;

/// The row of a person, and the row of the place that they go to.
pub type Match = (u32, u32);

/// How often each match occurred.
pub type Counts = BTreeMap<Match, u32>;

#[derive(Clone)]
pub struct Draw {
    pub each: usize,
    /// The `each` places of every person in turn, in ascending order for each person.
    pub images: Vec<u32>,
    pub exact: bool,
}

impl Draw {
    /// Every match, in the roster's order.
    pub fn matches(&self) -> impl Iterator<Item = Match> + Clone {
        self.images.iter().enumerate().map(|(i, &to)| ((i / self.each) as u32, to))
    }

    pub fn contains(&self, (from, to): Match) -> bool {
        self.images[from as usize * self.each..][..self.each].binary_search(&to).is_ok()
    }
}

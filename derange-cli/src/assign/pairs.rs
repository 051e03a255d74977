//! All that the command adds to the library's rules for `--shape pairs`.
//!
//! Two partners are two matches, one in each direction. If the number of people is odd, three form
//! a loop, the trio, whose matches run one way. The user thinks of neither as having a direction.

use super::matches::{Counts, Draw, Match};
use super::options::{Options, Shape};
use super::phrases::listed;
use super::roster::Sides;
use anyhow::{Result, ensure};
use derange_core::{ErrorKind, Plan, Rules};
use std::collections::{BTreeMap, BTreeSet};

/// Whether a draw is in pairs. If it is not, every method takes a match as it stands.
#[derive(Clone, Copy)]
pub struct Pairing {
    pub in_pairs: bool,
    pub has_trio: bool,
}

impl Pairing {
    pub fn new(options: &Options, sides: &Sides) -> Self {
        let in_pairs = options.shape == Shape::Pairs;
        Self { in_pairs, has_trio: in_pairs && sides.people.len() % 2 == 1 }
    }

    /// Gives both directions of a pair the same count. One earlier result may have it in one
    /// direction or in both, though the two met only once.
    pub fn mirror(self, counts: &mut Counts) {
        if self.in_pairs {
            for ((a, b), count) in counts.clone() {
                let reverse = counts.entry((b, a)).or_default();
                *reverse = count.max(*reverse);
            }
        }
    }

    /// Adds the required matches to the rules, and plans them. Required partners are a pair by
    /// themselves, unless the trio cannot be formed without them. The rules are left as they were
    /// last planned, so that they can explain a failure.
    pub fn plan(
        self,
        rules: &mut Rules,
        sides: &Sides,
        required: &[Match],
        each: usize,
    ) -> Result<Plan> {
        let [steps, replies] = if self.in_pairs {
            partners(sides, required)?
        } else {
            [required.to_vec(), Vec::new()]
        };
        require(rules, &steps)?;
        let looser = (self.has_trio && !replies.is_empty()).then(|| rules.clone());
        require(rules, &replies)?;
        match (rules.plan(each), looser) {
            (Err(error), Some(looser)) if error.kind() == ErrorKind::Impossible => {
                *rules = looser;
                Ok(rules.plan(each)?)
            }
            (plan, _) => Ok(plan?),
        }
    }

    /// The people of the trio, if there is one.
    pub fn trio(self, draw: &Draw) -> Option<impl Iterator<Item = u32>> {
        let one_way = draw.matches().filter(|&(from, to)| !draw.contains((to, from)));
        self.has_trio.then(|| one_way.map(|(from, _)| from))
    }

    /// The matches of mirrored counts, with each pair only once.
    pub fn once_each(self, counts: &Counts) -> impl Iterator<Item = Match> {
        counts.keys().copied().filter(move |&(from, to)| !self.in_pairs || from < to)
    }

    pub fn is_drawn(self, draw: &Draw, (a, b): Match) -> bool {
        draw.contains((a, b)) || self.in_pairs && draw.contains((b, a))
    }
}

fn require(rules: &mut Rules, matches: &[Match]) -> derange_core::Result<()> {
    matches.iter().try_for_each(|&(from, to)| rules.require(from as usize, to as usize))
}

/// Among pairs, a requirement has no direction. Each two or three that it links become a loop.
/// Returns its steps, and the steps back that keep a third person from joining two partners.
fn partners(sides: &Sides, required: &[Match]) -> Result<[Vec<Match>; 2]> {
    let mut links = BTreeMap::<u32, BTreeSet<u32>>::new();
    for &(a, b) in required {
        links.entry(a).or_default().extend([a, b]);
        links.entry(b).or_default().extend([a, b]);
    }
    let (mut steps, mut replies, mut placed) = (Vec::new(), Vec::new(), BTreeSet::new());
    for &(a, b) in required {
        if a == b {
            // The plan refuses this by name.
            steps.push((a, a));
        }
        if a == b || placed.contains(&a) {
            continue;
        }
        let near = links[&a].union(&links[&b]);
        let party: BTreeSet<u32> = near.flat_map(|member| &links[member]).copied().collect();
        let names = || listed(party.iter().map(|&member| sides.people.name(member)));
        ensure!(party.len() <= 3, "impossible: --require links {}, too many for a pair", names());
        steps.push((a, b));
        match party.iter().find(|&&member| member != a && member != b) {
            Some(&c) => steps.extend([(b, c), (c, a)]),
            None => replies.push((b, a)),
        }
        placed.extend(party);
    }
    Ok([steps, replies])
}

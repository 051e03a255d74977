//! A set of rules as plain data, and a check of draws that shares no code with the library.

use derange_core::{Result, Rules, Shape};
use std::collections::HashMap;

pub type Pair = (u32, u32);

/// Lists that are empty state no rule.
#[derive(Clone, Default)]
pub struct Case {
    pub n: usize,
    pub k: usize,
    pub targets: Option<usize>,
    pub shape: Shape,
    pub groups: Vec<u32>,
    pub blocks: Vec<u32>,
    pub forbidden: Vec<Pair>,
    pub allowed: Vec<Pair>,
    pub required: Vec<Pair>,
    pub costs: Vec<(Pair, i32)>,
    pub capacities: Vec<u32>,
    pub may_stay: bool,
    /// The least total cost, known from how the case was made.
    pub least: i64,
    /// Whether nobody knows it, so that the cost is not checked.
    pub is_least_unknown: bool,
}

impl Case {
    pub fn new(n: usize) -> Self {
        Self { n, k: 1, ..Self::default() }
    }

    pub fn each(self, k: usize) -> Self {
        Self { k, ..self }
    }

    pub fn shaped(self, shape: Shape) -> Self {
        Self { shape, ..self }
    }

    pub fn rules(&self) -> Result<Rules> {
        let mut rules = match self.targets {
            Some(targets) => Rules::new_two_sided(self.n, targets)?,
            None => Rules::new(self.n)?,
        };
        rules.set_shape(self.shape);
        rules.set_may_stay(self.may_stay);
        if !self.capacities.is_empty() {
            rules.set_capacities(Some(&self.capacities))?;
        }
        if !self.groups.is_empty() {
            rules.set_groups(&self.groups)?;
        }
        if !self.blocks.is_empty() {
            rules.set_blocks(&self.blocks)?;
        }
        self.forbidden.iter().try_for_each(|&(i, j)| rules.forbid(i as _, j as _))?;
        self.allowed.iter().try_for_each(|&(i, j)| rules.allow(i as _, j as _))?;
        self.required.iter().try_for_each(|&(i, j)| rules.require(i as _, j as _))?;
        self.costs.iter().try_for_each(|&((i, j), cost)| rules.set_cost(i as _, j as _, cost))?;
        Ok(rules)
    }

    /// The name of a rule that the draw breaks, if any does.
    pub fn broken_rule(&self, images: &[u32]) -> Option<&'static str> {
        let (n, k, targets) = (self.n, self.k, self.targets.unwrap_or(self.n));
        if images.len() != n * k || images.iter().any(|&j| j as usize >= targets) {
            return Some("size");
        }
        let of = |i: u32| &images[i as usize * k..][..k];
        let has = |&(i, j): &Pair| of(i).contains(&j);
        let pairs = || (0..n as u32).flat_map(|i| of(i).iter().map(move |&j| (i, j)));
        let same = |labels: &[u32], (i, j): Pair| labels[i as usize] == labels[j as usize];
        let paired = self.shape == Shape::Pairs;

        let mut loads = vec![0; targets];
        images.iter().for_each(|&j| loads[j as usize] += 1);
        let even = n * k / targets..=(n * k).div_ceil(targets);
        let mut lists: HashMap<u32, Vec<u32>> = HashMap::new();
        self.allowed.iter().for_each(|&(i, j)| lists.entry(i).or_default().push(j));
        let listed = |i: u32, j: u32| lists.get(&i).is_none_or(|list| list.contains(&j));
        let cost: i64 = self.costs.iter().filter(|c| has(&c.0)).map(|c| i64::from(c.1)).sum();
        let shaped = match self.shape {
            Shape::Any => true,
            Shape::NoMutualPairs => pairs().all(|(i, j)| !has(&(j, i))),
            Shape::SingleCycle => reached_from_zero(images, k) == n,
            Shape::Pairs => pairs().filter(|&(i, j)| !has(&(j, i))).count() == n % 2 * 3,
            _ => unreachable!("a shape that this check does not know"),
        };
        let kept = [
            ("order", images.chunks(k).all(|row| row.is_sorted_by(|a, b| a < b))),
            ("loads", !self.capacities.is_empty() || loads.iter().all(|load| even.contains(load))),
            (
                "capacities",
                loads.iter().zip(&self.capacities).all(|(&load, &most)| load <= most as usize),
            ),
            (
                "fixed point",
                self.targets.is_some() || self.may_stay || pairs().all(|(i, j)| i != j),
            ),
            ("groups", self.groups.is_empty() || pairs().all(|pair| !same(&self.groups, pair))),
            ("blocks", self.blocks.is_empty() || pairs().all(|pair| same(&self.blocks, pair))),
            ("forbidden", !self.forbidden.iter().any(|p| has(p) || paired && has(&(p.1, p.0)))),
            ("allowed", pairs().all(|(i, j)| listed(i, j) && (!paired || listed(j, i)))),
            ("required", self.required.iter().all(has)),
            ("cost", self.is_least_unknown || cost == self.least),
            ("shape", shaped),
        ];
        kept.into_iter().find(|rule| !rule.1).map(|rule| rule.0)
    }
}

/// With even loads, reaching every element from one is the same as being connected.
fn reached_from_zero(images: &[u32], k: usize) -> usize {
    let (mut seen, mut stack) = (vec![false; images.len() / k], vec![0]);
    while let Some(i) = stack.pop() {
        if !std::mem::replace(&mut seen[i], true) {
            stack.extend(images[i * k..][..k].iter().map(|&j| j as usize));
        }
    }
    seen.into_iter().filter(|&seen| seen).count()
}

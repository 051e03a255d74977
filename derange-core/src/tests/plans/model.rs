//! What the rules mean, and their solutions by brute force.

use crate::{Rules, Shape};
use itertools::Itertools;

pub type Pair = (usize, usize);

/// Brute force leaves a case alone after this many steps.
const STEPS: usize = 300_000;

#[derive(Clone, Debug, Default)]
pub struct Case {
    pub n: usize,
    pub targets: Option<usize>,
    pub k: usize,
    pub shape: Shape,
    /// The labels of the elements, then of the targets, which only two sides use.
    pub groups: Option<[Vec<u32>; 2]>,
    pub blocks: Option<[Vec<u32>; 2]>,
    pub forbidden: Vec<Pair>,
    pub allowed: Vec<Pair>,
    pub required: Vec<Pair>,
    /// The last cost of a pair counts.
    pub costs: Vec<(Pair, i32)>,
    pub capacities: Option<Vec<u32>>,
    /// With these, the capacities are the upper bounds of loads, and costs come first.
    pub least: Option<Vec<u32>>,
    pub may_stay: bool,
}

impl Case {
    pub fn new(n: usize) -> Self {
        Self { n, k: 1, ..Self::default() }
    }

    /// Forbids every pair that `keep` does not.
    pub fn only(n: usize, keep: impl Fn(usize, usize) -> bool) -> Self {
        let forbidden = (0..n).cartesian_product(0..n).filter(|&(i, j)| !keep(i, j)).collect();
        Self { forbidden, ..Self::new(n) }
    }

    pub fn grouped(sizes: &[usize]) -> Self {
        let labels =
            sizes.iter().zip(0..).flat_map(|(&size, label)| vec![label; size]).collect_vec();
        Self { n: labels.len(), groups: Some([labels, Vec::new()]), ..Self::new(0) }
    }

    pub fn rules(&self) -> Rules {
        let mut rules = match self.targets {
            None => Rules::new(self.n).unwrap(),
            Some(targets) => Rules::new_two_sided(self.n, targets).unwrap(),
        };
        if let Some([own, theirs]) = &self.groups {
            rules.set_groups(own).unwrap();
            self.targets.inspect(|_| rules.set_target_groups(theirs).unwrap());
        }
        if let Some([own, theirs]) = &self.blocks {
            rules.set_blocks(own).unwrap();
            self.targets.inspect(|_| rules.set_target_blocks(theirs).unwrap());
        }
        self.forbidden.iter().for_each(|&(i, j)| rules.forbid(i, j).unwrap());
        self.allowed.iter().for_each(|&(i, j)| rules.allow(i, j).unwrap());
        self.required.iter().for_each(|&(i, j)| rules.require(i, j).unwrap());
        self.costs.iter().for_each(|&((i, j), cost)| rules.set_cost(i, j, cost).unwrap());
        self.capacities.as_deref().inspect(|&most| rules.set_capacities(Some(most)).unwrap());
        if let Some(least) = &self.least {
            rules.set_loads(Some(least), self.capacities.as_deref()).unwrap();
        }
        rules.set_may_stay(self.may_stay);
        rules.set_shape(self.shape);
        rules
    }

    pub fn places(&self) -> usize {
        self.targets.unwrap_or(self.n)
    }

    /// The fewest and the most elements that a place receives.
    pub fn loads(&self) -> (usize, usize) {
        let (total, places) = (self.n * self.k, self.places().max(1));
        (total / places, total.div_ceil(places))
    }

    /// The same for one place.
    pub fn loads_of(&self, place: usize) -> (usize, usize) {
        let least = self.least.as_ref().map_or(0, |least| least[place] as usize);
        self.capacities.as_ref().map_or(self.loads(), |most| (least, most[place] as usize))
    }

    /// With the shape pairs, a rule against either direction keeps two apart, in the trio too.
    pub fn allows(&self, i: usize, j: usize) -> bool {
        self.allows_one_way(i, j) && (self.shape != Shape::Pairs || self.allows_one_way(j, i))
    }

    fn allows_one_way(&self, i: usize, j: usize) -> bool {
        let side = usize::from(self.targets.is_some());
        let same = |labels: &[Vec<u32>; 2]| labels[0][i] == labels[side][j];
        (self.targets.is_some() || self.may_stay || i != j)
            && !self.groups.as_ref().is_some_and(same)
            && self.blocks.as_ref().is_none_or(same)
            && !self.forbidden.contains(&(i, j))
            && (self.allowed.contains(&(i, j)) || self.allowed.iter().all(|pair| pair.0 != i))
    }

    pub fn pairs(&self, images: &[u32]) -> Vec<Pair> {
        images.iter().enumerate().map(|(slot, &j)| (slot / self.k, j as usize)).collect()
    }

    pub fn cost_of(&self, pair: Pair) -> i64 {
        self.costs.iter().rfind(|entry| entry.0 == pair).map_or(0, |entry| entry.1.into())
    }

    pub fn cost(&self, images: &[u32]) -> i64 {
        self.pairs(images).into_iter().map(|pair| self.cost_of(pair)).sum()
    }

    /// Whether every rule but the costs is kept.
    pub fn accepts(&self, images: &[u32]) -> bool {
        images.len() == self.n * self.k
            && images.chunks(self.k).all(|row| row.is_sorted_by(|a, b| a < b))
            && self.pairs(images).iter().all(|&(i, j)| j < self.places() && self.allows(i, j))
            && self.is_whole(images)
    }

    /// The rules that no single pair can break.
    fn is_whole(&self, images: &[u32]) -> bool {
        let pairs = self.pairs(images);
        let mut loads = vec![0; self.places()];
        images.iter().for_each(|&j| loads[j as usize] += 1);
        let goes = |i: usize, j: usize| images[i * self.k..][..self.k].contains(&(j as u32));
        let one_way = || pairs.iter().filter(|&&(i, j)| !goes(j, i)).count();
        loads
            .iter()
            .enumerate()
            .all(|(j, load)| (self.loads_of(j).0..=self.loads_of(j).1).contains(load))
            && self.required.iter().all(|&(i, j)| goes(i, j))
            && match self.shape {
                Shape::Any => true,
                Shape::NoMutualPairs => one_way() == pairs.len(),
                Shape::SingleCycle => is_connected(self.n, &pairs),
                Shape::Pairs => one_way() == self.n % 2 * 3,
            }
    }

    /// The solutions of least cost among those with the most even loads, in ascending order, unless they take too long to list.
    pub fn solutions(&self) -> Option<Vec<Vec<u32>>> {
        let choices = |i| {
            let places = (0..self.places() as u32).filter(|&j| self.allows(i, j as usize));
            places.combinations(self.k).collect_vec()
        };
        let rows = (0..self.n).map(choices).collect_vec();
        let (mut found, mut steps) = (Vec::new(), STEPS);
        self.extend(&rows, &mut Vec::new(), &mut found, &mut steps)?;
        let squares =
            |images: &[u32]| images.iter().counts().values().map(|x| x * x).sum::<usize>();
        let first = |images: &[u32]| self.least.as_ref().map(|_| self.cost(images));
        Some(found.into_iter().min_set_by_key(|x| (first(x), squares(x), self.cost(x))))
    }

    fn extend(
        &self,
        rows: &[Vec<Vec<u32>>],
        images: &mut Vec<u32>,
        found: &mut Vec<Vec<u32>>,
        steps: &mut usize,
    ) -> Option<()> {
        let Some((row, rest)) = rows.split_first() else {
            found.extend(self.is_whole(images).then(|| images.clone()));
            return Some(());
        };
        let most = |j: &u32| self.loads_of(*j as usize).1;
        for choice in row {
            *steps = steps.checked_sub(1)?;
            if choice.iter().all(|j| images.iter().filter(|&taken| taken == j).count() < most(j)) {
                images.extend(choice);
                self.extend(rest, images, found, steps)?;
                images.truncate(images.len() - self.k);
            }
        }
        Some(())
    }
}

fn is_connected(n: usize, pairs: &[Pair]) -> bool {
    let mut labels = (0..n).collect_vec();
    for &(i, j) in pairs {
        let (old, new) = (labels[i], labels[j]);
        labels.iter_mut().filter(|label| **label == old).for_each(|label| *label = new);
    }
    labels.iter().all_equal()
}

//! Plans under any small set of rules, against a list of all their solutions.
#![no_main]

use derange::*;
use itertools::Itertools;
use std::collections::{HashMap, HashSet};
use std::ptr::null_mut;

#[derive(arbitrary::Arbitrary, Debug)]
enum Rule {
    Forbid(u8, u8),
    /// An element, and a bit for each image to allow.
    Allow(u8, u8),
    Require(u8, u8),
    Cost(u8, u8, i8),
    ExtremeCost(u8, u8, bool),
    /// The labels of the elements, and then of the targets.
    Groups([[u8; 7]; 2]),
    Blocks([[u8; 7]; 2]),
    Shape(u8),
    /// For each target: its least, and how much more it may have.
    Loads([[u8; 2]; 7]),
    Capacities([u8; 7]),
}

type Pair = (usize, usize);

#[derive(Default)]
struct Model {
    n: usize,
    k: usize,
    targets: usize,
    two_sided: bool,
    forbidden: HashSet<Pair>,
    allowed: HashSet<Pair>,
    required: HashSet<Pair>,
    costs: HashMap<Pair, i32>,
    groups: Option<[[u32; 7]; 2]>,
    blocks: Option<[[u32; 7]; 2]>,
    shape: u32,
    /// The least and the most of each target. Without them, loads are even.
    bounds: Option<[[u32; 7]; 2]>,
    are_costs_first: bool,
}

fn load(images: &[u32], target: usize) -> usize {
    images.iter().filter(|&&image| image as usize == target).count()
}

impl Model {
    /// Gives a rule to both the model and the library.
    unsafe fn add(&mut self, rules: *mut derange_rules, rule: Rule) {
        let (n, targets, two_sided) = (self.n, self.targets, self.two_sided);
        let pair = |from: u8, to: u8| (usize::from(from) % n, usize::from(to) % targets);
        let ok = |status| assert_eq!(status, DERANGE_OK);
        let mut cost = |(from, to), cost| {
            self.costs.insert((from, to), cost);
            ok(unsafe { derange_rules_set_cost(rules, from, to, cost) });
        };
        match rule {
            Rule::Cost(from, to, small) => cost(pair(from, to), (small % 4).into()),
            Rule::ExtremeCost(from, to, high) => {
                cost(pair(from, to), if high { i32::MAX } else { i32::MIN })
            }
            Rule::Forbid(from, to) => {
                let (from, to) = pair(from, to);
                self.forbidden.insert((from, to));
                ok(unsafe { derange_rules_forbid(rules, from, to) });
            }
            Rule::Allow(from, bits) => {
                for (from, to) in (0..8).filter(|to| bits >> to & 1 == 1).map(|to| pair(from, to)) {
                    self.allowed.insert((from, to));
                    ok(unsafe { derange_rules_allow(rules, from, to) });
                }
            }
            Rule::Require(from, to) => {
                let (from, to) = pair(from, to);
                self.required.insert((from, to));
                ok(unsafe { derange_rules_require(rules, from, to) });
            }
            Rule::Groups(labels) => {
                let labels = self.groups.insert(labels.map(|side| side.map(|l| (l % 8).into())));
                ok(unsafe { derange_rules_set_groups(rules, labels[0].as_ptr()) });
                let status = unsafe { derange_rules_set_target_groups(rules, labels[1].as_ptr()) };
                assert_eq!(status == DERANGE_OK, two_sided);
            }
            Rule::Blocks(labels) => {
                let labels = self.blocks.insert(labels.map(|side| side.map(|l| (l % 3).into())));
                ok(unsafe { derange_rules_set_blocks(rules, labels[0].as_ptr()) });
                let status = unsafe { derange_rules_set_target_blocks(rules, labels[1].as_ptr()) };
                assert_eq!(status == DERANGE_OK, two_sided);
            }
            Rule::Shape(shape) => {
                self.shape = (shape % 4).into();
                ok(unsafe { derange_rules_set_shape(rules, self.shape) });
            }
            Rule::Loads(given) if two_sided => {
                let least = given.map(|[least, _]| u32::from(least % 3));
                let most = given.map(|[least, more]| u32::from(least % 3 + more % 6));
                (self.bounds, self.are_costs_first) = (Some([least, most]), true);
                ok(unsafe { derange_rules_set_loads(rules, least.as_ptr(), most.as_ptr()) });
            }
            Rule::Capacities(given) if two_sided => {
                let most = given.map(|most| u32::from(most % 6));
                (self.bounds, self.are_costs_first) = (Some([[0; 7], most]), false);
                ok(unsafe { derange_rules_set_capacities(rules, most.as_ptr()) });
            }
            Rule::Loads(_) | Rule::Capacities(_) => {}
        }
    }

    fn allows(&self, from: usize, to: usize) -> bool {
        let same =
            |labels: [[u32; 7]; 2]| labels[0][from] == labels[usize::from(self.two_sided)][to];
        (self.two_sided || from != to)
            && !self.forbidden.contains(&(from, to))
            && (self.allowed.contains(&(from, to))
                || self.allowed.iter().all(|pair| pair.0 != from))
            && !self.groups.is_some_and(same)
            && self.blocks.is_none_or(same)
    }

    fn pairs(&self, images: &[u32]) -> Vec<Pair> {
        images.iter().enumerate().map(|(i, &to)| (i / self.k, to as usize)).collect()
    }

    /// The least and the most that a target may receive.
    fn bounds(&self, to: usize) -> [usize; 2] {
        let total = self.n * self.k;
        let even = [total / self.targets, total.div_ceil(self.targets)];
        self.bounds.map_or(even, |bounds| bounds.map(|side| side[to] as usize))
    }

    /// Whether a choice of allowed images keeps the rules about the whole.
    fn holds(&self, images: &[u32]) -> bool {
        let pairs = self.pairs(images);
        let one_way = || pairs.iter().filter(|&&(a, b)| !pairs.contains(&(b, a))).count();
        let spread =
            |seen: u32, _| pairs.iter().fold(seen, |seen, (a, b)| seen | (seen >> a & 1) << b);
        (0..self.targets).all(|to| load(images, to) >= self.bounds(to)[0])
            && self.required.iter().all(|pair| pairs.contains(pair))
            && match self.shape {
                DERANGE_SHAPE_NO_MUTUAL_PAIRS => one_way() == pairs.len(),
                DERANGE_SHAPE_SINGLE_CYCLE => (0..self.n).fold(1, spread) == (1 << self.n) - 1,
                DERANGE_SHAPE_PAIRS => {
                    one_way() == self.n % 2 * 3 && pairs.iter().all(|&(a, b)| self.allows(b, a))
                }
                _ => true,
            }
    }

    /// Appends to `found` every valid way to go on from `images`.
    fn complete(&self, images: &mut Vec<u32>, found: &mut Vec<Vec<u32>>) {
        let from = images.len() / self.k;
        if from == self.n {
            return found.extend(self.holds(images).then(|| images.clone()));
        }
        let first =
            if images.len().is_multiple_of(self.k) { 0 } else { images[images.len() - 1] + 1 };
        for to in first..self.targets as u32 {
            if self.allows(from, to as usize)
                && load(images, to as usize) < self.bounds(to as usize)[1]
            {
                images.push(to);
                self.complete(images, found);
                images.pop();
            }
        }
    }

    fn cheapest(&self) -> Vec<Vec<u32>> {
        let mut found = Vec::new();
        self.complete(&mut Vec::new(), &mut found);
        let cost = |pair: &Pair| self.costs.get(pair).map_or(0, |&cost| i64::from(cost));
        found.into_iter().min_set_by_key(|images| {
            let cost = self.pairs(images).iter().map(cost).sum::<i64>();
            let squares = (0..self.targets).map(|to| load(images, to).pow(2) as i64).sum();
            if self.are_costs_first { [cost, squares] } else { [squares, cost] }
        })
    }

    unsafe fn check_conflict(&self, rules: *const derange_rules, impossible: bool) {
        let (mut from, mut to) = (vec![0; self.n], vec![0; self.targets]);
        let (mut kind, mut from_count, mut to_count) = (9, 9, 9);
        let status = unsafe {
            derange_rules_conflict(
                rules,
                self.k,
                &mut kind,
                from.as_mut_ptr(),
                &mut from_count,
                to.as_mut_ptr(),
                &mut to_count,
            )
        };
        assert_eq!((status, kind != DERANGE_CONFLICT_NONE), (DERANGE_OK, impossible));
        assert_eq!(from_count + to_count > 0, impossible);
        for (list, end) in [(&from[..from_count], self.n), (&to[..to_count], self.targets)] {
            assert!(list.is_sorted_by(|a, b| a < b) && list.iter().all(|&it| (it as usize) < end));
        }
    }
}

libfuzzer_sys::fuzz_target!(|input: (u8, u8, Option<u8>, u8, Vec<Rule>)| unsafe {
    let (n, k, targets, seed, list) = input;
    // Several images each, or two sides, have far more solutions to list.
    let k = [1, 1, 2, 3][usize::from(k % 4)];
    let n = 1 + usize::from(n) % if k == 1 && targets.is_none() { 7 } else { 5 };
    let (two_sided, targets) = (targets.is_some(), targets.map_or(n, |m| 1 + usize::from(m % 5)));
    let mut model = Model { n, k, targets, two_sided, ..Model::default() };
    let (mut rng, mut rules, mut plan) = (null_mut(), null_mut(), null_mut());
    derange_rng_new(seed.into(), 0, &mut rng);
    if two_sided {
        derange_rules_new_two_sided(n, targets, &mut rules);
    } else {
        derange_rules_new(n, &mut rules);
    }
    list.into_iter().take(40).for_each(|rule| model.add(rules, rule));

    let status = derange_plan_new(rules, k, &mut plan);
    if (two_sided && model.shape != DERANGE_SHAPE_ANY)
        || (k > 1 && model.shape == DERANGE_SHAPE_PAIRS)
    {
        assert_eq!(status, DERANGE_ERROR_INVALID_ARGUMENT);
    } else {
        let solutions = model.cheapest();
        assert_eq!(
            status,
            if solutions.is_empty() { DERANGE_ERROR_IMPOSSIBLE } else { DERANGE_OK }
        );
        model.check_conflict(rules, solutions.is_empty());
        if status == DERANGE_OK {
            let mut out = vec![u32::MAX; n * k];
            assert_eq!(derange_plan_draw(rng, plan, out.as_mut_ptr()), DERANGE_OK);
            assert!(solutions.contains(&out));
            out.fill(u32::MAX);
            assert_eq!(
                derange_plan_approx_draw(rng, plan, out.as_mut_ptr(), null_mut()),
                DERANGE_OK
            );
            assert!(solutions.contains(&out));
        }
    }
    derange_plan_free(plan);
    derange_rules_free(rules);
    derange_rng_free(rng);
});

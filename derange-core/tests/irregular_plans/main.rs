//! Plans under irregular rules find a conflict, or else give draws that keep every rule.
//!
//! Each case has a verdict, and a plan must do at least as well as that. The
//! verdicts hold only while the code that makes the cases stays the same.

#[allow(dead_code)] // This test makes its cases in its own way.
#[path = "../hard_cases/case.rs"]
mod case;
mod families;
mod irregular;

use case::Case;
use derange_core::{ErrorKind, Generator, Result, Rules, Shape, below};

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Impossible,
    /// There is a solution, but `draw` may give up.
    Solvable,
    /// `draw` must succeed within [`CALLS`] calls.
    Exact,
}

/// A few cases need about their whole budget, so that a call gives up as often as not.
const CALLS: usize = 10;

/// Makes the choices of a case. The seeded generator is frozen, so they never change.
struct Dice(Generator);

impl Dice {
    fn new(seed: usize) -> Self {
        Self(Generator::new(seed as u64, 11))
    }

    fn below(&mut self, bound: usize) -> usize {
        below(&mut self.0, bound as u64).unwrap() as usize
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}

/// A case, with the settings that `Case` lacks. Only a two-sided case has labels for its targets.
#[derive(Default)]
struct Problem {
    case: Case,
    budget: u64,
    target_groups: Vec<u32>,
    target_blocks: Vec<u32>,
}

impl Problem {
    fn rules(&self) -> Result<Rules> {
        let mut rules = self.case.rules()?;
        rules.set_budget(self.budget);
        if !self.target_groups.is_empty() {
            rules.set_target_groups(&self.target_groups)?;
        }
        if !self.target_blocks.is_empty() {
            rules.set_target_blocks(&self.target_blocks)?;
        }
        Ok(rules)
    }

    /// The name of a rule that the draw breaks, if any does.
    fn broken_rule(&self, images: &[u32]) -> Option<&'static str> {
        // The least cost is not known here. Other tests compare it with brute force.
        let mut case = Case { costs: Vec::new(), ..self.case.clone() };
        if case.shape == Shape::Pairs {
            // A required pair may lie either way round in the trio.
            for (from, to) in &mut case.required {
                if images.get(*from as usize) != Some(&*to) {
                    std::mem::swap(from, to);
                }
            }
        }
        if case.targets.is_none() {
            return case.broken_rule(images);
        }

        let groups = std::mem::take(&mut case.groups);
        let blocks = std::mem::take(&mut case.blocks);
        if let Some(rule) = case.broken_rule(images) {
            return Some(rule);
        }
        for (place, &to) in images.iter().enumerate() {
            let (from, to) = (place / case.k, to as usize);
            if !groups.is_empty() && groups[from] == self.target_groups[to] {
                return Some("groups");
            }
            if !blocks.is_empty() && blocks[from] != self.target_blocks[to] {
                return Some("blocks");
            }
        }
        None
    }

    /// What went wrong with this problem, if anything did.
    fn fault(&self, verdict: Verdict) -> Option<String> {
        let (rules, k) = (self.rules().unwrap(), self.case.k);
        let plan = match rules.plan(k) {
            Ok(_) if verdict == Verdict::Impossible => return Some("it has a plan".into()),
            Ok(plan) => plan,
            Err(error) => {
                if verdict != Verdict::Impossible || error.kind() != ErrorKind::Impossible {
                    return Some(format!("plan: {error}"));
                }
                return rules.conflict(k).unwrap().is_none().then(|| "it has no conflict".into());
            }
        };
        let rng = &mut Generator::new(11, 0);
        let approximate = match plan.approx_draw(rng) {
            Ok(drawn) => drawn.images,
            Err(error) => return Some(format!("approx_draw: {error}")),
        };
        if let Some(rule) = self.broken_rule(&approximate) {
            return Some(format!("approx_draw breaks a rule: {rule}"));
        }
        let calls = if verdict == Verdict::Exact { CALLS } else { 1 };
        match (1..calls).fold(plan.draw(rng), |drawn, _| drawn.or_else(|_| plan.draw(rng))) {
            Ok(images) => Some(format!("draw breaks a rule: {}", self.broken_rule(&images)?)),
            Err(error) if error.kind() == ErrorKind::GaveUp && verdict != Verdict::Exact => None,
            Err(error) => Some(format!("draw: {error}")),
        }
    }
}

#[test]
fn irregular_plans_keep_every_rule() {
    let mut faults = Vec::new();
    for (number, verdict) in irregular::verdicts().enumerate() {
        if let Some(fault) = irregular::problem(number).fault(verdict) {
            faults.push(format!("case {number}: {fault}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn plans_of_each_family_keep_every_rule() {
    let mut faults = Vec::new();
    for &(family, n, more, verdict) in families::CASES {
        if let Some(fault) = families::problem(family, n, more).fault(verdict) {
            faults.push(format!("{family} {n} {more}: {fault}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

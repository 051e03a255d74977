//! The states of a machine, with the number of ways to finish from each.

use crate::error::Result;
use crate::hashing::{self, hash};
use crate::memory;
use crate::random::{Failed, Source};
use crate::rules::budget::{Budget, Try};
use crate::rules::interrupt::Interrupt;
use alloc::vec::Vec;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

/// A layer with more edges than this is large enough to guess the whole diagram's from.
const TELLING_LAYER: usize = 2000;
/// How many times larger a layer is guessed to be for each further bit of its states.
const GROWTH: f64 = 1.25;

pub(super) trait Machine {
    /// For each step, the bits of the state that are in use after it.
    fn widths(&self) -> &[u8];

    /// Calls `emit` with each choice that is open: its number, in how many ways it can be made,
    /// and the next state. The first state is 0, and the last step emits only solutions.
    fn expand(&self, step: usize, state: u128, emit: impl FnMut(u32, u32, u128));

    fn cost(&self, step: usize, choice: u32) -> i64;
}

#[derive(Clone, Copy, Debug)]
struct Edge {
    to: u32,
    /// The number of ways, then eight bits for the choice.
    label: u32,
}

/// `mantissa` × 2^`exponent`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Count {
    mantissa: u64,
    pub(super) exponent: u32,
}

/// A number above 0, and the power of two by which it is multiplied.
type Term = (u128, u32);

impl Count {
    /// Each term is rounded up to the unit in which the largest has that many bits.
    pub(super) fn sum<I: Iterator<Item = Term>>(terms: impl Fn() -> I, precision: u32) -> Self {
        let bits = terms().map(|(value, exponent)| value.ilog2() + 1 + exponent).max();
        let exponent = bits.unwrap_or(0).saturating_sub(precision);
        Self { mantissa: terms().map(|term| rescale(term, exponent)).sum(), exponent }
    }
}

#[derive(Debug)]
pub(super) struct Diagram {
    pub(super) steps: usize,
    /// Where each state's edges start, and then their number.
    starts: Vec<u32>,
    edges: Vec<Edge>,
    /// At least the number of cheapest ways to finish from each state.
    counts: Vec<Count>,
}

impl Diagram {
    /// Returns nothing if it would have more than `limit` edges.
    pub(super) fn new(
        machine: &impl Machine,
        limit: usize,
        precision: u32,
        interrupt: &Interrupt,
    ) -> Result<Option<Self>> {
        // List the states forwards, a layer for each step. `known` finds those of `next`.
        let (widths, mut pace) = (machine.widths(), interrupt.pace());
        let (mut starts, mut edges) = (Vec::new(), Vec::new());
        let (mut states, mut next) = (memory::filled(0u128, 1)?, Vec::new());
        let (mut known, mut layers) =
            (HashTable::<u32>::new(), memory::with_capacity(widths.len())?);
        let mut to_come = [0u32; 129];
        widths.iter().for_each(|&width| to_come[width as usize] += 1);
        for (step, &width) in widths.iter().enumerate() {
            let (first, before) = ((starts.len() + states.len()) as u32, edges.len());
            layers.push(starts.len()..first as usize);
            for &state in &states {
                memory::push(&mut starts, edges.len() as u32)?;
                let mut result = Ok(());
                machine.expand(step, state, |choice, ways, state| {
                    let mut add = || {
                        let to = first + number(&mut known, &mut next, state)?;
                        memory::push(&mut edges, Edge { to, label: ways << 8 | choice })
                    };
                    _ = add().map_err(|error| result = Err(error));
                });
                result?;
                pace.advance(64)?;
                if edges.len() > limit {
                    return Ok(None);
                }
            }
            to_come[width as usize] -= 1;
            if outgrows(edges.len() - before, &to_come[width as usize..], limit) {
                return Ok(None);
            }
            core::mem::swap(&mut states, &mut next);
            next.clear();
            known.clear();
        }
        memory::extend(&mut starts, (0..=states.len()).map(|_| edges.len() as u32))?;

        // Count backwards. An edge that no cheapest way takes is left with no ways.
        let counts = memory::filled(Count { mantissa: 1, exponent: 0 }, starts.len() - 1)?;
        interrupt.ask()?;
        // Copies have no spare capacity.
        let (starts, edges) = (memory::copied(&starts)?, memory::copied(&edges)?);
        interrupt.ask()?;
        let mut this = Self { steps: widths.len(), starts, edges, counts };
        let mut costs = memory::filled(0i64, this.counts.len())?;
        for (step, layer) in layers.into_iter().enumerate().rev() {
            for state in layer {
                pace.advance(32)?;
                let edges =
                    &mut this.edges[this.starts[state] as usize..this.starts[state + 1] as usize];
                let cost = |edge: &Edge| {
                    let alive = this.counts[edge.to as usize].mantissa > 0;
                    alive.then(|| machine.cost(step, edge.label & 255) + costs[edge.to as usize])
                };
                let least = edges.iter().filter_map(cost).min();
                edges.iter_mut().filter(|edge| cost(edge) != least).for_each(|edge| edge.label = 0);
                costs[state] = least.unwrap_or(0);
                this.counts[state] = Count::sum(|| this.terms(state).map(|x| x.1), precision);
            }
        }
        Ok(Some(this))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.counts[0].mantissa == 0
    }

    pub(super) fn bytes(&self) -> usize {
        20 * self.counts.len() + 8 * self.edges.len() + 64 * self.steps
    }

    pub(super) fn edges(&self) -> usize {
        self.edges.len()
    }

    /// The rounded number of solutions.
    pub(super) fn total(&self) -> Term {
        (self.counts[0].mantissa.into(), self.counts[0].exponent)
    }

    /// A state's edges that lead to a solution, each with its count.
    #[inline]
    fn terms(&self, state: usize) -> impl Iterator<Item = (Edge, Term)> {
        let edges = &self.edges[self.starts[state] as usize..self.starts[state + 1] as usize];
        let term = |&edge: &Edge| {
            let count = self.counts[edge.to as usize];
            (edge, (u128::from(edge.label >> 8) * u128::from(count.mantissa), count.exponent))
        };
        edges.iter().map(term).filter(|term| term.1.0 > 0)
    }

    /// Returns the choice of each step.
    pub(super) fn draw(&self, rng: &mut impl Source, budget: &mut Budget) -> Result<Vec<u8>> {
        let mut choices = memory::filled(0, self.steps)?;
        let cost = 12 * self.steps as u64;
        budget.retry(rng, cost, |rng, budget| self.try_path(rng, budget, &mut choices))?;
        Ok(choices)
    }

    /// Gives each solution a chance of one in `total`.
    pub(super) fn try_path(
        &self,
        rng: &mut impl Source,
        budget: &mut Budget,
        choices: &mut [u8],
    ) -> Result<Try> {
        let (mut state, mut weights) = (0, [0; 256]);
        for choice in choices {
            budget.pace.advance(12)?;
            let chosen =
                choose(rng, || self.terms(state), self.counts[state].exponent, &mut weights)?;
            let Some(edge) = chosen else { return Ok(Try::accepted_if(false)) };
            (*choice, state) = (edge.label as u8, edge.to as usize);
        }
        Ok(Try::Accepted)
    }
}

/// Chooses an item by its term, rounded up to the unit. A coin then takes the rounding back, by
/// choosing nothing. There is room in `weights` for every item.
#[inline]
pub(super) fn choose<T, I: Iterator<Item = (T, Term)>>(
    rng: &mut impl Source,
    items: impl Fn() -> I,
    unit: u32,
    weights: &mut [u64],
) -> Result<Option<T>> {
    let mut open = 0;
    for (_, term) in items() {
        weights[open] = rescale(term, unit);
        open += 1;
    }
    let place = if open > 1 { rng.weighted(&weights[..open])? } else { 0 };
    let Some((item, (value, exponent))) = items().nth(place) else { return Ok(None) };
    let shift = unit.saturating_sub(exponent);
    let kept = match weights[place] {
        _ if value.trailing_zeros() >= shift => true,
        1 => binary_chance(rng, value, shift.into())?,
        weight => rng.chance(value, u128::from(weight) << shift)?,
    };
    Ok(kept.then_some(item))
}

/// A term in units of 2^`unit`, rounded up.
#[inline]
fn rescale((value, exponent): Term, unit: u32) -> u64 {
    match unit.checked_sub(exponent) {
        Some(shift) => (value - 1).checked_shr(shift).unwrap_or(0) as u64 + 1,
        None => (value << (exponent - unit)) as u64,
    }
}

/// The place of a state in its layer, to which it is added if it is new.
#[inline]
fn number(known: &mut HashTable<u32>, states: &mut Vec<u128>, state: u128) -> Result<u32> {
    let rehash = |&place: &u32| hash(&states[place as usize]);
    hashing::reserve(known, 1, rehash)?;
    match known.entry(hash(&state), |&place| states[place as usize] == state, rehash) {
        Entry::Occupied(entry) => Ok(*entry.get()),
        Entry::Vacant(entry) => {
            let place = *entry.insert(states.len() as u32).get();
            memory::push(states, state).map(|()| place)
        }
    }
}

/// Guesses from one large layer that the whole will pass the limit. `wider[i]` counts the steps
/// to come whose states have i more bits.
fn outgrows(layer: usize, wider: &[u32], limit: usize) -> bool {
    let layers = || wider.iter().rev().fold(0.0, |sum, &steps| GROWTH * sum + f64::from(steps));
    layer > TELLING_LAYER && layer as f64 * layers() > 2.0 * limit as f64
}

/// True with chance `numerator` / 2^`halvings`, which is at most 1.
fn binary_chance(
    rng: &mut impl Source,
    numerator: u128,
    mut halvings: u64,
) -> Result<bool, Failed> {
    while halvings > 90 {
        let step = if numerator >> 58 == 0 { 32 } else { 1 };
        if !rng.chance(1, 1 << step)? {
            return Ok(false);
        }
        halvings -= step;
    }
    rng.chance(numerator, 1 << halvings)
}

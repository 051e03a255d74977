//! Scales for the columns that make the matrix of allowed pairs nearly doubly stochastic
//! (Sinkhorn 1964). They multiply the weight of every permutation alike, so any would give the
//! right law; these make the bound tight.

use super::layout::Layout;
use crate::error::Result;
use crate::memory;
use crate::rules::interrupt::Interrupt;
use alloc::vec::Vec;
use core::ops::Range;

/// The largest scale. The scales of ten million columns then add up to less than 2^52.
const GREATEST: u32 = 1 << 28;
/// Steps allowed, and the total error in the columns' sums at which to stop sooner.
const WORK: usize = 1 << 26;
const TOLERANCE: f64 = 0.02;

/// The rows, or the columns. Those that the rules cannot tell apart are of one *kind*.
struct Side {
    kind_of: Vec<u32>,
    /// The model group of each kind, and how many members of that group it has.
    kinds: Vec<(usize, f64)>,
    values: Vec<f64>,
}

impl Side {
    /// `named` tells which members have rules of their own; `models` has a group like each group.
    fn new(
        named: &[bool],
        models: &[usize],
        members: impl Fn(usize) -> Range<usize>,
    ) -> Result<Self> {
        let (mut kind_of, mut kinds) = (memory::filled(0, named.len())?, Vec::new());
        for (group, &model) in models.iter().enumerate() {
            let mut plain = None;
            for member in members(group) {
                if model != group {
                    kind_of[member] = kind_of[members(model).start];
                    continue;
                }
                let kind =
                    if named[member] { kinds.len() } else { *plain.get_or_insert(kinds.len()) };
                if kind == kinds.len() {
                    memory::push(&mut kinds, (group, 0.0))?;
                }
                kinds[kind].1 += 1.0;
                kind_of[member] = kind as u32;
            }
        }
        Ok(Self { values: memory::filled(1.0, kinds.len())?, kind_of, kinds })
    }
}

struct Balance {
    /// How many groups each model stands for.
    copies: Vec<f64>,
    in_group: Vec<f64>,
    sums: Vec<f64>,
}

impl Balance {
    /// Makes each member of `side` add up to 1, and returns how far they were from it in all.
    fn step(
        &mut self,
        side: &mut Side,
        other: &Side,
        forbidden: impl Iterator<Item = (u32, u32)>,
    ) -> f64 {
        side.kinds.iter().chain(&other.kinds).for_each(|kind| self.in_group[kind.0] = 0.0);
        let mut total = 0.0;
        for (&(group, count), value) in other.kinds.iter().zip(&other.values) {
            self.in_group[group] += count * value;
            total += self.copies[group] * count * value;
        }
        self.sums.clear();
        self.sums.extend(side.kinds.iter().map(|kind| total - self.in_group[kind.0]));
        forbidden
            .for_each(|(ours, theirs)| self.sums[ours as usize] -= other.values[theirs as usize]);
        let mut error = 0.0;
        for ((value, sum), &(group, count)) in
            side.values.iter_mut().zip(&self.sums).zip(&side.kinds)
        {
            error += self.copies[group] * count * (*value * sum - 1.0).abs();
            // Subtraction can leave nothing of a small sum.
            *value = 1.0 / sum.max(total * 1e-13);
        }
        error
    }
}

pub(super) fn scales(layout: &Layout, interrupt: &Interrupt) -> Result<Vec<u32>> {
    let (n, groups) = (layout.len, &layout.groups);
    let (mut named_rows, mut named_columns) =
        (memory::filled(false, n)?, memory::filled(false, n)?);
    for (column, row) in layout.forbidden.pairs() {
        (named_rows[row as usize], named_columns[column as usize]) = (true, true);
    }
    let mut plain = memory::collect(
        groups
            .iter()
            .enumerate()
            .map(|(group, (rows, columns))| (rows.len(), columns.len(), group)),
    )?;
    plain.retain(|&(.., group)| {
        !named_rows[groups[group].0.clone()].contains(&true)
            && !named_columns[groups[group].1.clone()].contains(&true)
    });
    interrupt.sort(&mut plain)?;
    let (mut models, mut copies) =
        (memory::collect(0..groups.len())?, memory::filled(1.0, groups.len())?);
    for alike in plain.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
        alike.iter().for_each(|group| models[group.2] = alike[0].2);
        copies[alike[0].2] = alike.len() as f64;
    }

    let mut rows = Side::new(&named_rows, &models, |group| groups[group].0.clone())?;
    let mut columns = Side::new(&named_columns, &models, |group| groups[group].1.clone())?;
    let mut forbidden = Vec::new();
    for (column, row) in layout.forbidden.pairs() {
        memory::push(
            &mut forbidden,
            (rows.kind_of[row as usize], columns.kind_of[column as usize]),
        )?;
    }
    let mut balance = Balance {
        in_group: memory::filled(0.0, copies.len())?,
        copies,
        sums: memory::with_capacity(n)?,
    };
    let (round, mut pace) =
        (rows.kinds.len() + columns.kinds.len() + forbidden.len(), interrupt.pace());
    for _ in 0..(WORK / round).clamp(8, 1000 * n) {
        pace.advance(4 * round as u64)?;
        balance.step(&mut rows, &columns, forbidden.iter().copied());
        let error =
            balance.step(&mut columns, &rows, forbidden.iter().map(|&(row, column)| (column, row)));
        let greatest = columns.values.iter().copied().fold(0.0, f64::max);
        columns
            .values
            .iter_mut()
            .for_each(|value| *value = (*value / greatest).max(1.0 / f64::from(GREATEST)));
        if error < TOLERANCE {
            break;
        }
    }

    // An error of d in each scale loosens the bound by about exp(n d²). Keeping no more bits than
    // that calls for makes most scales equal, and so most rows' weights.
    let bits = n.ilog2() / 2 + 2;
    memory::collect(columns.kind_of.iter().map(|&kind| {
        let scale = ((columns.values[kind as usize] * f64::from(GREATEST)) as u32).max(1);
        let unit = 1 << scale.ilog2().saturating_sub(bits);
        (scale + unit / 2) / unit * unit
    }))
}

//! Rejection under a bound on the permanent, after Huber and Law (2008).
//!
//! Each column in turn picks a row, by integer weights. The bound says that no outcome then has
//! a chance q below some K, so accepting it with chance K/q makes all equally likely. Floating
//! point proposes the weights and K; q is exact, whatever they are.

mod layout;
mod row_buckets;
mod sinkhorn;
#[cfg(test)]
mod tests;

use crate::error::Result;
use crate::memory;
use crate::product::{Float, Product, Scaled, binary};
use crate::random::Source;
use crate::rules::budget::{Budget, Try};
use crate::rules::graph::{Column, Graph, Idx, Row, Solution, Table};
use crate::rules::interrupt::Interrupt;
use alloc::vec::Vec;
use core::f64::consts::E;
use layout::Layout;
use row_buckets::{Key, RowBuckets};
use sinkhorn::scales;

/// What the integer weights of one column add up to, before each is rounded up.
const RESOLUTION: f64 = (1u64 << 52) as f64;

#[derive(Debug)]
pub(crate) struct Bounded {
    layout: Layout,
    /// For each column, and for each row.
    scales: Vec<u32>,
    keys: Vec<Key>,
    least_chance: Scaled,
    /// The most steps that a try can take.
    cost: u64,
    pub(super) originals: Originals,
}

/// Empty, unless the rows and columns are copies of these. A try then ends as soon as it
/// sees a pair of originals come twice, since the outcome would be rejected anyway.
#[derive(Debug, Default)]
pub(super) struct Originals {
    pub(super) rows: Vec<Row>,
    pub(super) columns: Vec<Column>,
    /// The number of different original rows.
    pub(super) row_count: usize,
}

/// The factor h(r) of a row whose entries, none above 1, add up to r. For a ≤ 1 it obeys
/// h(r + a) ≥ h(r) exp(a / h(r)).
///
/// Huber and Law's has ln r. A parabola for each octave, which is nowhere less steep, stands in
/// for it, so that every machine gets the same bits.
#[inline]
pub(crate) fn factor(r: f64) -> f64 {
    if r < 1.0 {
        return 1.0 + (E - 1.0) * r;
    }
    let (octave, fraction) = binary(r);
    let x = fraction - 1.0;
    r + 0.5 * (0.75 * octave as f64 + x - 0.25 * x * x) + (E - 1.0)
}

impl Key {
    /// The sum of the row's entries, when the columns to come have that total scale.
    #[inline]
    fn sum(self, ahead: u64) -> f64 {
        (ahead - self.forbidden) as i64 as f64 / f64::from(self.top)
    }
}

impl Bounded {
    /// Gives up if even one try would take more than that many steps.
    pub(crate) fn new(graph: &Graph, steps: u64) -> Result<Self> {
        let (layout, interrupt) = (Layout::new(graph)?, &graph.interrupt);
        let scales = scales(&layout, interrupt)?;
        let (keys, all, n) =
            (keys(&layout, &scales, interrupt)?, total(&scales), layout.len as f64);
        // Rounding the weights costs each column up to n/2^52 of its chance, and floating point
        // under 2^-38.
        let margin = 1.0 - 2.0 * n * (n / RESOLUTION + 1.0 / (1u64 << 38) as f64);
        let factors = keys.iter().zip(&scales).map(|(key, &scale)| {
            E * f64::from(scale) / (f64::from(key.top) * factor(key.sum(all)))
        });
        let mut least_chance = Float::ONE;
        factors.chain([margin]).for_each(|factor| least_chance.multiply(factor));
        let least_chance = least_chance.scaled();
        let mut this =
            Self { layout, scales, keys, least_chance, cost: 0, originals: Originals::default() };

        // With no row ever chosen, the pool has every bucket that it can have.
        let (mut cost, mut pool) = (0, RowBuckets::new(this.keys.len())?);
        let mut budget = Budget::new(steps, interrupt);
        this.sweep(&mut pool, |pool, column, _| {
            let (buckets, moves) =
                (pool.buckets.len() as u64, this.layout.forbidden.of(column as u32).len() as u64);
            let steps = 16 + buckets + moves * (4 + buckets / 32);
            cost += steps;
            budget.spend(steps).map(|()| true)
        })?;
        this.cost = cost;
        Ok(this)
    }

    pub(super) fn draw(
        &self,
        rng: &mut impl Source,
        budget: &mut Budget,
        out: &mut Solution,
    ) -> Result<()> {
        let n = self.layout.len;
        let (mut pool, mut shares, mut weights) =
            (RowBuckets::new(n)?, memory::with_capacity(n)?, memory::with_capacity(n)?);
        let mut fractions = memory::with_capacity(n)?;
        // The original column that each original row was last given.
        let mut given = Table::<Row, _>::filled(Column::NONE, self.originals.row_count)?;
        budget.retry(rng, self.cost, |rng, budget| {
            let mut steps = u64::MAX;
            fractions.clear();
            given.fill(Column::NONE);
            let complete = self.sweep(&mut pool, |pool, column, ahead| {
                if pool.buckets.is_empty() {
                    return Ok(false);
                }
                budget.pace.advance(16 + pool.buckets.len() as u64 + self.cost / n as u64)?;
                shares.clear();
                shares.extend(
                    pool.buckets
                        .iter()
                        .map(|(key, _)| 1.0 / (f64::from(key.top) * factor(key.sum(ahead)))),
                );
                let buckets = || {
                    shares
                        .iter()
                        .zip(&pool.buckets)
                        .map(|(&share, bucket)| (share, bucket.1.len() as u32))
                };
                let scale = RESOLUTION
                    / buckets().map(|(share, rows)| share * f64::from(rows)).sum::<f64>();
                let each = |share: f64| (share * scale) as i64 as u64 + 1;
                weights.clear();
                weights.extend(buckets().map(|(share, rows)| each(share) * u64::from(rows)));

                let number = rng.weighted(&weights)?;
                let row = pool.remove(number, rng.index(pool.buckets[number].1.len())?)?;
                out[Row::new(row as u32)] = Column::new(column as u32);
                if let (Some(&from), Some(&to)) =
                    (self.originals.rows.get(row), self.originals.columns.get(column))
                    && core::mem::replace(&mut given[from], to) == to
                {
                    steps = self.cost / n as u64 * (column + n / 16) as u64;
                    return Ok(false);
                }
                // Doubling both keeps them at least 2, as the coin needs.
                fractions.push([2 * weights.iter().sum::<u64>(), 2 * each(shares[number])]);
                Ok(true)
            })?;
            let mut chance = Product::new(self.least_chance);
            fractions.iter().for_each(|&[above, below]| chance.multiply(above, below));
            let is_kept = complete && chance.flip(rng, n, || memory::copied(&fractions))?;
            Ok(if is_kept { Try::Accepted } else { Try::Rejected(steps) })
        })
    }

    /// Visits each column, with the rows that may take it and the total scale of the columns
    /// after it. Returns false as soon as a visit does.
    fn sweep(
        &self,
        pool: &mut RowBuckets,
        mut visit: impl FnMut(&mut RowBuckets, usize, u64) -> Result<bool>,
    ) -> Result<bool> {
        pool.reset(&self.keys)?;
        (0..self.keys.len()).try_for_each(|row| pool.put_back(row, 0))?;
        let mut ahead = total(&self.scales);
        for (rows, columns) in &self.layout.groups {
            rows.clone().try_for_each(|row| pool.set_aside(row))?;
            let before = ahead;
            for column in columns.clone() {
                let (scale, forbidden) =
                    (u64::from(self.scales[column]), self.layout.forbidden.of(column as u32));
                ahead -= scale;
                forbidden.iter().try_for_each(|&row| pool.set_aside(row as usize))?;
                if !visit(pool, column, ahead)? {
                    return Ok(false);
                }
                forbidden.iter().try_for_each(|&row| pool.put_back(row as usize, scale))?;
            }
            rows.clone().try_for_each(|row| pool.put_back(row, before - ahead))?;
        }
        Ok(true)
    }
}

fn total(scales: &[u32]) -> u64 {
    scales.iter().copied().map(u64::from).sum()
}

fn keys(layout: &Layout, scales: &[u32], interrupt: &Interrupt) -> Result<Vec<Key>> {
    let n = layout.len;
    let mut keys = memory::filled(Key { forbidden: 0, top: 0 }, n)?;
    for (rows, columns) in &layout.groups {
        let own = total(&scales[columns.clone()]);
        keys[rows.clone()].iter_mut().for_each(|key| key.forbidden = own);
    }
    layout.forbidden.pairs().for_each(|(column, row)| {
        keys[row as usize].forbidden += u64::from(scales[column as usize])
    });

    // Go down the columns by scale, and give each to the waiting rows that may take it. The
    // leading group's rows wait apart. Others may get a column of their own group, which is safe.
    let mut order = memory::identity(n)?;
    interrupt
        .sort_by(&mut order, |&a, &b| (scales[b as usize], a).cmp(&(scales[a as usize], b)))?;
    let (leaders, led) =
        &layout.groups[layout.groups.partition_point(|group| group.1.end <= order[0] as usize)];
    for leading in [false, true] {
        let mut waiting = memory::identity(n)?;
        waiting.retain(|&row| leaders.contains(&(row as usize)) == leading);
        for &column in
            order.iter().filter(|&&column| !(leading && led.contains(&(column as usize))))
        {
            waiting.retain(|row| {
                keys[*row as usize].top = scales[column as usize];
                layout.forbidden.of(column).binary_search(row).is_ok()
            });
        }
    }
    Ok(keys)
}

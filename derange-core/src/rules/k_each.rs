//! k images for every element, and k elements for every image.

use super::budget::{Budget, Try};
use super::chain::Chain;
use super::graph::Graph;
use super::lists::Sets;
use super::matching::Matching;
use super::obstacle::{Listed, impossible};
use super::{Rules, Shape};
use crate::limits::{MAX_ATTEMPTS, MAX_FORBIDDEN, MAX_K_EACH, MAX_RULES_N};
use crate::{Result, Source, memory};
use alloc::vec::Vec;

/// Checks k, and finds one solution that ignores the shape.
fn start(rules: &Rules, k: usize) -> Result<(Graph, Matching)> {
    let n = rules.n;
    ensure!(k > 0, InvalidArgument, "k is 0: each element gets at least one other");
    ensure!(
        k <= MAX_K_EACH && n <= MAX_RULES_N / k,
        Limit,
        "k = {} is past the limit: it is at most {}, and k times n at most {}",
        k,
        MAX_K_EACH,
        MAX_RULES_N
    );
    ensure!(n == 0 || k < n, Impossible, "n = {} elements do not have k = {} others each", n, k);
    ensure!(
        n == 0 || rules.shape != Shape::NoMutualPairs || 2 * k < n,
        Impossible,
        "n = {} elements cannot have k = {} others each without a mutual pair",
        n,
        k
    );
    let graph = rules.graph()?;
    let matching = Matching::find(&graph, k)?.map_err(|obstacle| {
        impossible(format_args!(
            "too few places are open for k = {k} each to these elements: {}",
            Listed(&obstacle.elements)
        ))
    })?;
    Ok((graph, matching))
}

/// Deranges k copies of each element, and starts again if a pair comes twice. Every solution
/// comes from (k!)^2n permutations of the copies.
pub(super) fn exact(rng: &mut impl Source, rules: &Rules, k: usize) -> Result<Vec<u32>> {
    if k == 1 {
        return rules.prepare()?.sample(rng);
    }
    let (graph, _) = start(rules, k)?;
    let (size, pairs) = (graph.len() * k, graph.barred.pairs().count());
    ensure!(
        pairs <= MAX_FORBIDDEN / (k * k),
        Limit,
        "{} forbidden pairs, times k = {} squared, are past the limit of {}",
        pairs,
        k,
        MAX_FORBIDDEN
    );
    // The labels ascend, so the copies keep their numbers in the sampler's graph.
    let labels = memory::collect((0..size).map(|copy| graph.group((copy / k) as u32).start))?;
    let mut forbidden = memory::with_capacity(pairs * k * k)?;
    for (row, column) in graph.barred.pairs() {
        let k = k as u32;
        forbidden.extend((0..k * k).map(|both| (row * k + both / k, column * k + both % k)));
    }
    let copies =
        Rules { n: size, labels, forbidden, sorted: 0, shape: Shape::Any, budget: rules.budget }
            .prepare()?;

    let mut columns = memory::filled(0, size)?;
    Budget::new(rules.budget).retry(rng, 2 * size as u64, |rng, budget| {
        copies.draw(rng, budget, &mut columns)?;
        columns.iter_mut().for_each(|column| *column /= k as u32);
        let distinct = columns.chunks_mut(k).all(|row| {
            row.sort_unstable();
            row.windows(2).all(|pair| pair[0] < pair[1])
        });
        Ok(Try::accepted_if(distinct && has_shape(rules.shape, &columns, k)?))
    })?;
    graph.rename(&columns, k)
}

pub(super) fn approximate(
    rng: &mut impl Source,
    rules: &Rules,
    k: usize,
    moves: u64,
) -> Result<Vec<u32>> {
    ensure!(
        moves <= MAX_ATTEMPTS,
        Limit,
        "moves = {} is past the limit of {}",
        moves,
        MAX_ATTEMPTS
    );
    let (graph, matching) = start(rules, k)?;
    if rules.n == 0 {
        return Ok(Vec::new());
    }
    let budget = &mut Budget::new(rules.budget);
    let mut chain = Chain::new(&graph, matching, rules.shape == Shape::NoMutualPairs)?;
    // A round is many steps, so that `until` spends few words on its probes.
    rng.until(u64::MAX, |rng| -> Result<_> {
        for _ in 0..16 {
            if chain.mutual_pairs == 0 {
                return Ok(Some(()));
            }
            chain.step(rng, budget)?;
        }
        Ok(None)
    })?;
    // The caller asked for these, so the budget is only for finding the shape.
    (0..moves).try_for_each(|_| chain.step(rng, &mut Budget::new(u64::MAX)))?;
    if rules.shape == Shape::SingleCycle {
        // The chain ignores connection, so it runs on until it is seen connected.
        budget.retry(rng, (rules.n * k) as u64, |rng, budget| {
            let good = has_shape(rules.shape, &chain.matching.columns.all, k)?;
            (0..if good { 0 } else { moves.max(1) }).try_for_each(|_| chain.step(rng, budget))?;
            Ok(Try::accepted_if(good))
        })?;
    }
    graph.rename(&chain.matching.columns.all, k)
}

/// For `NoMutualPairs`, each row's columns must be in order.
fn has_shape(shape: Shape, columns: &[u32], k: usize) -> Result<bool> {
    let mut pairs = columns.iter().enumerate().map(|(i, &column)| ((i / k) as u32, column));
    Ok(match shape {
        Shape::Any => true,
        Shape::NoMutualPairs => pairs
            .all(|(row, column)| columns[column as usize * k..][..k].binary_search(&row).is_err()),
        Shape::SingleCycle => {
            let mut sets = Sets::new(columns.len() / k)?;
            pairs.filter(|&(row, column)| sets.join(row, column)).count() + 1 >= columns.len() / k
        }
    })
}

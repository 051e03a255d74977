//! Draws under labels. Each takes linear time, so signals are handled only between draws.

use crate::words::{Given, Source};
use crate::{exception, signals, widen};
use derange_core::{grouped, grouped_fewest, grouped_order};
use numpy::{PyReadonlyArray1, PyReadwriteArrayDyn};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
use std::collections::{HashMap, TryReserveError};

/// Reading the clock after every short row would cost much of what the row does.
const ELEMENTS_BETWEEN_CHECKS: usize = 1 << 16;

/// Fills every row of `out` with a draw of that kind: "grouped", "fewest" or "order".
#[pyfunction]
pub fn under_labels(
    py: Python<'_>,
    rng: Given<'_>,
    kind: &str,
    labels: PyReadonlyArray1<'_, i64>,
    mut out: PyReadwriteArrayDyn<'_, i64>,
) -> PyResult<()> {
    let (labels, out) = (labels.as_slice()?, out.as_slice_mut()?);
    rng.with_source(py, out.len(), |source| {
        let labels = narrow(labels).map_err(|error| PyMemoryError::new_err(error.to_string()))?;
        match source {
            Source::Seeded(mut generator) => fill_rows(&mut generator, kind, &labels, out),
            Source::NumPy(mut generator) => fill_rows(&mut generator, kind, &labels, out),
        }
    })
}

fn fill_rows(
    rng: &mut impl rand::Rng,
    kind: &str,
    labels: &[u32],
    out: &mut [i64],
) -> PyResult<()> {
    let mut since_check = 0;
    for row in out.chunks_mut(labels.len().max(1)) {
        if since_check >= ELEMENTS_BETWEEN_CHECKS {
            if signals::raised() {
                return Err(Python::attach(PyErr::fetch));
            }
            since_check = 0;
        }
        let drawn = match kind {
            "grouped" => grouped(rng, labels),
            "fewest" => grouped_fewest(rng, labels).map(|(images, _)| images),
            "order" => grouped_order(rng, labels),
            _ => return Err(PyValueError::new_err(format!("no draw is called {kind}"))),
        };
        widen(&drawn.map_err(exception)?, row);
        since_check += row.len();
    }
    Ok(())
}

/// 32-bit labels that are equal just where these are.
fn narrow(labels: &[i64]) -> Result<Vec<u32>, TryReserveError> {
    let mut numbers = Vec::new();
    numbers.try_reserve_exact(labels.len())?;
    let (least, most) = labels
        .iter()
        .fold((i64::MAX, i64::MIN), |(least, most), &label| (least.min(label), most.max(label)));
    if most.abs_diff(least) <= u64::from(u32::MAX) {
        numbers.extend(labels.iter().map(|label| (label - least) as u32));
        return Ok(numbers);
    }
    let mut seen = HashMap::new();
    for &label in labels {
        seen.try_reserve(1)?;
        let next = seen.len() as u32;
        numbers.push(*seen.entry(label).or_insert(next));
    }
    Ok(numbers)
}

//! Draws under labels. Each takes linear time, so signals are handled only between draws.

use crate::words::{Given, Source};
use crate::{exception, signals, widen};
use derange_core::{grouped, grouped_fewest, grouped_order};
use numpy::{PyReadonlyArray1, PyReadwriteArrayDyn};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// Reading the clock after every short row would cost much of what the row does.
const ELEMENTS_BETWEEN_CHECKS: usize = 1 << 16;

/// Fills every row of `out` with a draw of that kind: "grouped", "fewest" or "order".
#[pyfunction]
pub fn under_labels(
    py: Python<'_>,
    rng: Given<'_>,
    kind: &str,
    labels: PyReadonlyArray1<'_, u32>,
    mut out: PyReadwriteArrayDyn<'_, i64>,
) -> PyResult<()> {
    let (labels, out) = (labels.as_slice()?, out.as_slice_mut()?);
    rng.with_source(py, out.len(), |source| match source {
        Source::Seeded(mut generator) => fill_rows(&mut generator, kind, labels, out),
        Source::NumPy(mut generator) => fill_rows(&mut generator, kind, labels, out),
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

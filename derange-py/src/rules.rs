//! Rules and plans.

use crate::words::Given;
use crate::{exception, signals, widen};
use derange_core::Shape;
use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// Even a few elements can take long under rules.
const LONG: usize = usize::MAX;

fn pairs(ends: &[u64]) -> impl Iterator<Item = [usize; 2]> {
    ends.as_chunks().0.iter().map(|pair| pair.map(|end| end.try_into().unwrap_or(usize::MAX)))
}

#[pyclass]
pub struct Rules(derange_core::Rules);

#[pymethods]
impl Rules {
    #[new]
    fn new(n: usize, targets: Option<usize>, shape: &str, budget: Option<u64>) -> PyResult<Self> {
        let mut rules = match targets {
            Some(targets) => derange_core::Rules::new_two_sided(n, targets),
            None => derange_core::Rules::new(n),
        }
        .map_err(exception)?;
        rules.set_shape(match shape {
            "any" => Shape::Any,
            "no-mutual" => Shape::NoMutualPairs,
            "one-loop" => Shape::SingleCycle,
            "pairs" => Shape::Pairs,
            _ => Err(PyValueError::new_err(format!(
                "shape is '{shape}': choose 'any', 'no-mutual', 'one-loop' or 'pairs'"
            )))?,
        });
        if let Some(steps) = budget {
            rules.set_budget(steps);
        }
        rules.set_interrupt(signals::raised);
        Ok(Self(rules))
    }

    /// `ends` has the two elements of each pair in turn.
    fn add_pairs(&mut self, kind: &str, ends: PyReadonlyArray1<'_, u64>) -> PyResult<()> {
        let add = match kind {
            "forbid" => derange_core::Rules::forbid,
            "allow" => derange_core::Rules::allow,
            _ => derange_core::Rules::require,
        };
        pairs(ends.as_slice()?)
            .try_for_each(|[from, to]| add(&mut self.0, from, to))
            .map_err(exception)
    }

    fn set_costs(
        &mut self,
        ends: PyReadonlyArray1<'_, u64>,
        costs: PyReadonlyArray1<'_, i32>,
    ) -> PyResult<()> {
        let mut priced = pairs(ends.as_slice()?).zip(costs.as_slice()?);
        priced
            .try_for_each(|([from, to], &cost)| self.0.set_cost(from, to, cost))
            .map_err(exception)
    }

    fn set_labels(
        &mut self,
        blocks: bool,
        targets: bool,
        labels: PyReadonlyArray1<'_, u32>,
    ) -> PyResult<()> {
        let labels = labels.as_slice()?;
        match (blocks, targets) {
            (false, false) => self.0.set_groups(labels),
            (false, true) => self.0.set_target_groups(labels),
            (true, false) => self.0.set_blocks(labels),
            (true, true) => self.0.set_target_blocks(labels),
        }
        .map_err(exception)
    }

    fn set_capacities(&mut self, most: PyReadonlyArray1<'_, u32>) -> PyResult<()> {
        self.0.set_capacities(Some(most.as_slice()?)).map_err(exception)
    }

    fn set_loads(
        &mut self,
        least: PyReadonlyArray1<'_, u32>,
        most: PyReadonlyArray1<'_, u32>,
    ) -> PyResult<()> {
        self.0.set_loads(Some(least.as_slice()?), Some(most.as_slice()?)).map_err(exception)
    }

    fn set_may_stay(&mut self, may_stay: bool) {
        self.0.set_may_stay(may_stay);
    }

    fn plan(&self, py: Python<'_>, k: usize) -> PyResult<Plan> {
        py.detach(|| self.0.plan(k)).map(Plan).map_err(exception)
    }
}

#[pyclass(frozen)]
pub struct Plan(derange_core::Plan);

#[pymethods]
impl Plan {
    /// Fills `out` with draws, and returns whether they were exact.
    fn draw(
        &self,
        py: Python<'_>,
        rng: Given<'_>,
        mut out: PyReadwriteArray1<'_, i64>,
        approximate: bool,
    ) -> PyResult<bool> {
        let out = out.as_slice_mut()?;
        rng.draw(py, LONG, |words| {
            let mut exact = true;
            for row in out.chunks_mut((self.0.n() * self.0.k()).max(1)) {
                if approximate {
                    let drawn = self.0.approx_draw(words)?;
                    widen(&drawn.images, row);
                    exact = drawn.exact;
                } else {
                    widen(&self.0.draw(words)?, row);
                }
            }
            Ok(exact)
        })
    }
}

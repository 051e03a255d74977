//! Plans, made from rules in the form that their pickles have.

use crate::words::Given;
use crate::{collect, exception, signals, widen};
use derange_core::{Rules, Shape};
use numpy::PyReadwriteArrayDyn;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// Even a few elements can take long under rules.
const LONG: usize = usize::MAX;

/// The list of that name, whose bytes are little-endian numbers.
fn numbers(lists: &Bound<'_, PyAny>, name: &str) -> PyResult<Vec<u32>> {
    let bytes = lists.get_item(name)?;
    collect(bytes.extract::<&[u8]>()?.as_chunks().0.iter().copied().map(u32::from_le_bytes))
}

/// `ends` has the two elements of each pair in turn.
fn pairs(ends: &[u32]) -> impl Iterator<Item = [usize; 2]> {
    ends.as_chunks().0.iter().map(|pair| pair.map(|end| end as usize))
}

fn add_list(rules: &mut Rules, lists: &Bound<'_, PyDict>, name: &str) -> PyResult<()> {
    let list = numbers(lists, name)?;
    match name {
        "groups" => rules.set_groups(&list),
        "blocks" => rules.set_blocks(&list),
        "target_groups" => rules.set_target_groups(&list),
        "target_blocks" => rules.set_target_blocks(&list),
        "forbid" => pairs(&list).try_for_each(|[from, to]| rules.forbid(from, to)),
        "allow" => pairs(&list).try_for_each(|[from, to]| rules.allow(from, to)),
        "require" => pairs(&list).try_for_each(|[from, to]| rules.require(from, to)),
        "priced" => pairs(&list)
            .zip(numbers(lists, "costs")?)
            .try_for_each(|([from, to], cost)| rules.set_cost(from, to, cost.cast_signed())),
        "capacities" => rules.set_capacities(Some(&list)),
        "least" => rules.set_loads(Some(&list), Some(&numbers(lists, "most")?)),
        "costs" | "most" => Ok(()),
        _ => return Err(PyValueError::new_err(format!("this release has no rule called {name}"))),
    }
    .map_err(exception)
}

#[pyclass(frozen)]
pub struct Plan(derange_core::Plan);

#[pymethods]
impl Plan {
    #[new]
    #[pyo3(signature = (lists, n, k, targets, shape, budget, may_stay = false))]
    fn new(
        lists: &Bound<'_, PyDict>,
        n: usize,
        k: Option<usize>,
        targets: Option<usize>,
        shape: &str,
        budget: Option<u64>,
        may_stay: bool,
    ) -> PyResult<Self> {
        let mut rules = match targets {
            Some(targets) => Rules::new_two_sided(n, targets),
            None => Rules::new(n),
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
        rules.set_may_stay(may_stay);
        rules.set_interrupt(signals::raised);
        for name in lists.keys() {
            add_list(&mut rules, lists, name.extract()?)?;
        }
        lists.py().detach(|| rules.plan(k.unwrap_or(1))).map(Self).map_err(exception)
    }

    /// Fills `out` with draws, and returns whether they were exact.
    fn draw(
        &self,
        py: Python<'_>,
        rng: Given<'_>,
        mut out: PyReadwriteArrayDyn<'_, i64>,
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

//! The compiled part of `pyderange`. The Python files beside it give the interface: they check and
//! convert arguments, and make the arrays that the functions here fill.

#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod counts;
mod labels;
mod lazy;
mod rules;
mod samplers;
mod signals;
mod words;

use derange_core::{Error, ErrorKind};
use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

/// What a signal's handler raised, or else Python's usual exception with the library's message.
fn exception(error: Error) -> PyErr {
    use ErrorKind::{Impossible, InvalidArgument, Limit, OutOfMemory};
    if let Some(raised) = Python::attach(PyErr::take) {
        return raised;
    }
    match error.kind() {
        InvalidArgument | Impossible | Limit => PyValueError::new_err(error.to_string()),
        OutOfMemory => PyMemoryError::new_err(error.to_string()),
        _ => PyRuntimeError::new_err(error.to_string()),
    }
}

/// Lets other threads run during work on `len` elements, unless it is too short to be worth it.
fn release_if_long<T: Send>(py: Python<'_>, len: usize, work: impl FnOnce() -> T + Send) -> T {
    if len < 4096 { work() } else { py.detach(work) }
}

/// As `collect`, but a lack of memory raises MemoryError.
fn collect(numbers: impl ExactSizeIterator<Item = u32>) -> PyResult<Vec<u32>> {
    let mut all = Vec::new();
    all.try_reserve_exact(numbers.len()).map_err(|e| PyMemoryError::new_err(e.to_string()))?;
    all.extend(numbers);
    Ok(all)
}

fn widen(images: &[u32], out: &mut [i64]) {
    out.iter_mut().zip(images).for_each(|(place, &image)| *place = image.into());
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        counts::{count, rank, to_cycles, unrank},
        labels::under_labels,
        lazy::Lazy,
        rules::Plan,
        samplers::{derange_rows, derangements, with_cycles},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

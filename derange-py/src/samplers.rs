//! The samplers that have no rules. Each fills every row of `n` entries in `out`.

use crate::words::Given;
use crate::{collect, exception, release_if_long, widen};
use derange_core::Derange;
use derange_core::foreign::{self, Family, Simd};
use numpy::npyffi::NPY_ARRAY_WRITEABLE;
use numpy::{PyArrayDescrMethods, PyReadwriteArrayDyn, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::prelude::*;
use std::mem::MaybeUninit;

/// A seed gives what `derange_random` does in C, or with `batch` what `derange_batch` does.
#[pyfunction]
pub fn derangements(
    py: Python<'_>,
    rng: Given<'_>,
    mut out: PyReadwriteArrayDyn<'_, i64>,
    n: usize,
    batch: bool,
) -> PyResult<()> {
    let out = out.as_slice_mut()?;
    match rng {
        Given::SeedAndStream(seed, first_row) if batch => {
            release_if_long(py, out.len(), || fill_batch(seed, first_row, n, out))
        }
        _ => rng.draw(py, out.len(), |words| {
            out.chunks_mut(n.max(1)).try_for_each(|row| {
                row.iter_mut().zip(0..).for_each(|(place, i)| *place = i);
                row.derange(words)
            })
        }),
    }
}

/// Goes a few rows at a time, as the library's rows are of 32-bit entries.
fn fill_batch(seed: u64, first_row: u64, n: usize, out: &mut [i64]) -> PyResult<()> {
    let rows = (1 << 16) / n.max(1) + 1;
    let len = out.len().min(rows * n);
    let mut narrow = collect(std::iter::repeat_n(0, len))?;
    for (chunk, first_row) in out.chunks_mut(len.max(1)).zip((first_row..).step_by(rows)) {
        derange_core::batch(seed, first_row, n, 1, &mut narrow[..chunk.len()])
            .map_err(exception)?;
        widen(&narrow, chunk);
    }
    Ok(())
}

#[pyfunction]
pub fn with_cycles(
    py: Python<'_>,
    rng: Given<'_>,
    mut out: PyReadwriteArrayDyn<'_, i64>,
    n: usize,
    cycles: Option<usize>,
    min_length: usize,
    lengths: Option<Vec<u32>>,
) -> PyResult<()> {
    let out = out.as_slice_mut()?;
    rng.draw(py, out.len(), |words| {
        let mut draw = || match (&lengths, cycles) {
            (Some(lengths), _) => derange_core::with_cycle_type(words, lengths),
            (None, Some(cycles)) => derange_core::with_cycles(words, n, cycles, min_length),
            (None, None) => derange_core::with_min_length(words, n, min_length),
        };
        if n == 0 {
            // There are no rows to fill, but the request may be impossible.
            return draw().map(drop);
        }
        out.chunks_mut(n).try_for_each(|row| draw().map(|images| widen(&images, row)))
    })
}

/// Deranges an array's rows in place, and returns true, if they are plain bytes in C order that may
/// be changed. Checking that here takes a fraction of the time that it does in Python.
#[pyfunction]
pub fn derange_rows(
    py: Python<'_>,
    rng: Given<'_>,
    array: &Bound<'_, PyUntypedArray>,
) -> PyResult<bool> {
    let dtype = array.dtype();
    let (rows, len) = (array.shape().first().copied(), array.len() * dtype.itemsize());
    // SAFETY: the object is an array, and it lives for as long as `array` does.
    let fields = unsafe { &(*array.as_array_ptr()).fields };
    let (flags, data) = (fields.flags, fields.data);
    let is_plain =
        flags & NPY_ARRAY_WRITEABLE != 0 && array.is_c_contiguous() && !dtype.has_object();
    let Some(rows) = rows.filter(|_| is_plain && len > 0) else { return Ok(false) };
    // SAFETY: a contiguous array has that many bytes, and the manual bars other threads from them.
    let bytes = unsafe { std::slice::from_raw_parts_mut(data.cast::<MaybeUninit<u8>>(), len) };
    rng.draw(py, len / 8, |words| {
        foreign::rearrange(words, Simd::HIGHEST, Family::Derangements, bytes, len / rows)
            .map(|()| true)
    })
}

//! The wrapper of every export: no panic reaches C, or its standard error.

use crate::status::{DERANGE_ERROR_INTERNAL, DERANGE_OK, Failure, Result, derange_status, fail};
use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

#[inline(always)]
pub(crate) fn guard(body: impl FnOnce() -> Result<()>) -> derange_status {
    silence_panics();
    match panic::catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => DERANGE_OK,
        Ok(Err(Failure(status))) => status,
        Err(payload) => internal_fault(payload).0,
    }
}

#[cold]
fn internal_fault(payload: Box<dyn Any + Send>) -> Failure {
    let text = payload.downcast_ref::<String>().map(String::as_str);
    let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("unknown cause");
    fail(DERANGE_ERROR_INTERNAL, format_args!("internal fault: {text}"))
}

/// The hook is global to a copy of Rust's standard library. Only the libraries that CMake builds
/// are sure to have a copy of their own, so only they replace it.
#[inline(always)]
fn silence_panics() {
    // Not a `Once`, which a fork could leave locked.
    static DONE: AtomicBool = AtomicBool::new(!cfg!(feature = "private-runtime"));
    if !DONE.load(Relaxed) && !DONE.swap(true, Relaxed) {
        panic::set_hook(Box::new(|_| {}));
    }
}

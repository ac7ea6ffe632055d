//! Turns the core's errors and panics into Python exceptions.

use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

pyo3::import_exception!(pfsp_rs.errors, InputError);

pub fn input_error(error: impl ToString) -> PyErr {
    InputError::new_err(error.to_string())
}

/// Runs `work` without the GIL. A panic, which is always a bug, becomes a `RuntimeError`.
pub fn detached<T: Send>(py: Python<'_>, work: impl FnOnce() -> T + Send) -> PyResult<T> {
    py.detach(|| catch_unwind(AssertUnwindSafe(work))).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
        PyRuntimeError::new_err(format!("internal error in the pfsp-rs core: {text}"))
    })
}

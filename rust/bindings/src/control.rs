//! A run's deadline and threads, and the way that Ctrl-C reaches a search.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

use crate::errors::{detached, input_error};

#[pyclass(frozen, module = "pfsp_rs._core")]
pub struct Control {
    core: pfsp_core::Control,
    /// What a signal handler raised during the current call.
    raised: Arc<Mutex<Option<PyErr>>>,
    interrupted: AtomicBool,
}

#[pymethods]
impl Control {
    #[new]
    #[pyo3(signature = (threads=1, seconds=None))]
    fn new(threads: usize, seconds: Option<f64>) -> PyResult<Self> {
        let limit = duration(seconds);
        let raised = Arc::new(Mutex::new(None));
        let slot = Arc::clone(&raised);
        let poll = move || {
            let error = Python::try_attach(|py| py.check_signals().err()).flatten();
            error.is_some() && slot.lock().map(|mut slot| *slot = error).is_ok()
        };
        let core = pfsp_core::Control::new(threads, limit).map_err(input_error)?.with_poll(poll);
        Ok(Self { core, raised, interrupted: AtomicBool::new(false) })
    }

    fn stop(&self) {
        self.core.stop();
    }

    fn should_stop(&self, py: Python<'_>) -> PyResult<bool> {
        let stop = self.core.should_stop();
        self.take_signal(py).map(|()| stop)
    }

    #[getter]
    fn interrupted(&self) -> bool {
        self.interrupted.load(Relaxed)
    }

    #[getter]
    fn evaluations(&self) -> u64 {
        self.core.evaluations()
    }
}

impl Control {
    /// Runs a search without the GIL. After Ctrl-C it returns what the search had by then.
    pub fn run<T: Send>(
        &self,
        py: Python<'_>,
        search: impl FnOnce(&pfsp_core::Control) -> T + Send,
    ) -> PyResult<T> {
        let result = detached(py, || search(&self.core))?;
        self.take_signal(py).map(|()| result)
    }

    fn take_signal(&self, py: Python<'_>) -> PyResult<()> {
        match self.raised.lock().ok().and_then(|mut slot| slot.take()) {
            Some(error) if error.is_instance_of::<PyKeyboardInterrupt>(py) => {
                self.interrupted.store(true, Relaxed);
                Ok(())
            }
            other => other.map_or(Ok(()), Err),
        }
    }
}

/// A time too long to represent is no limit.
pub fn duration(seconds: Option<f64>) -> Option<Duration> {
    seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds.max(0.0)).ok())
}

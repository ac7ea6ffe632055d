//! An instance in integer time.

use numpy::{
    IntoPyArray, PyArray2, PyReadonlyArray1, PyReadonlyArray2, PyReadonlyArray3,
    PyUntypedArrayMethods,
};
use pfsp_core::lanes::Backend;
use pfsp_core::model::SetupSpec;
use pfsp_core::{Cost, Spec};
use pyo3::prelude::*;

use crate::arrays::{CostsOut, SequenceIn, SequencesIn, flat, matrix, sequence, sequences};
use crate::control::Control;
use crate::errors::{detached, input_error};

pub type PerJob<'py> = PyReadonlyArray1<'py, u64>;
/// Each job's family, the changeovers between families, and those before the first job.
pub type Setups<'py> = (PerJob<'py>, PyReadonlyArray3<'py, u64>, PyReadonlyArray2<'py, u64>);
type Times<'py> = Bound<'py, PyArray2<u64>>;

#[pyclass(frozen, module = "pfsp_rs._core")]
pub struct Problem(pub pfsp_core::Problem);

#[pymethods]
impl Problem {
    #[new]
    #[pyo3(signature = (
        times, objective="makespan", *, flow="buffered", release=None, due=None, weights=None,
        setups=None, backend=None, bits=None,
    ))]
    #[expect(clippy::too_many_arguments, reason = "they are keyword arguments in Python")]
    fn new(
        times: PyReadonlyArray2<'_, u64>,
        objective: &str,
        flow: &str,
        release: Option<PerJob<'_>>,
        due: Option<PerJob<'_>>,
        weights: Option<PerJob<'_>>,
        setups: Option<Setups<'_>>,
        backend: Option<&str>,
        bits: Option<u32>,
    ) -> PyResult<Self> {
        let spec = Spec {
            machines: times.shape()[1],
            times: flat(&times),
            objective: objective.parse().map_err(input_error)?,
            flow: flow.parse().map_err(input_error)?,
            release: release.as_ref().map(flat),
            due: due.as_ref().map(flat),
            weights: weights.as_ref().map(flat),
            setups: setups.map(setup_spec),
        };
        let backend = named_backend(backend)?;
        let problem =
            detached(times.py(), || pfsp_core::Problem::with_lanes(&spec, backend, bits))?;
        problem.map(Self).map_err(input_error)
    }

    #[getter]
    fn backend(&self) -> &'static str {
        self.0.backend().name()
    }

    #[getter]
    fn bits(&self) -> u32 {
        self.0.bits()
    }

    #[getter]
    fn is_tour(&self) -> bool {
        pfsp_core::search::exact::is_tour(&self.0)
    }

    fn cost(&self, jobs: SequenceIn<'_>) -> PyResult<Cost> {
        let order = sequence(&self.0, &jobs)?;
        detached(jobs.py(), || self.0.cost(&order))
    }

    fn costs<'py>(&self, batch: SequencesIn<'py>, control: &Control) -> PyResult<CostsOut<'py>> {
        let (py, batch) = (batch.py(), sequences(&self.0, &batch)?);
        Ok(control.run(py, |control| self.0.costs(&batch, control))?.into_pyarray(py))
    }

    fn timetable<'py>(&self, jobs: SequenceIn<'py>) -> PyResult<(Times<'py>, Times<'py>)> {
        let (py, order, machines) = (jobs.py(), sequence(&self.0, &jobs)?, self.0.machines());
        let timetable = detached(py, || self.0.timetable(&order))?;
        Ok((matrix(py, machines, timetable.start), matrix(py, machines, timetable.leave)))
    }
}

pub fn setup_spec((family, between, initial): Setups<'_>) -> SetupSpec {
    SetupSpec {
        families: between.shape()[2],
        family: flat(&family).into_iter().map(|family| family as usize).collect(),
        between: flat(&between),
        initial: flat(&initial),
    }
}

pub fn named_backend(name: Option<&str>) -> PyResult<Backend> {
    name.map_or(Ok(Backend::fastest()), str::parse).map_err(input_error)
}

#[pyfunction]
pub fn backends() -> Vec<&'static str> {
    Backend::available().into_iter().map(Backend::name).collect()
}

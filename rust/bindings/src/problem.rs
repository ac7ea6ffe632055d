//! An instance in integer time.

use numpy::{
    IntoPyArray, PyArray1, PyArray2, PyReadonlyArray1, PyReadonlyArray2, PyReadonlyArray3,
    PyUntypedArrayMethods,
};
use pfsp_core::lanes::Backend;
use pfsp_core::model::{Hours, SetupSpec, StageSpec, Then};
use pfsp_core::{Cost, Spec};
use pyo3::prelude::*;

use crate::arrays::{
    CostsOut, DispatchIn, DispatchOut, SequenceIn, SequencesIn, dispatch_in, dispatch_out, flat,
    jobs_out, matrix, sequence, sequences,
};
use crate::control::Control;
use crate::errors::{detached, input_error};

pub type PerJob<'py> = PyReadonlyArray1<'py, u64>;
/// Each job's family, the changeovers between families, and those before the first job.
pub type Setups<'py> = (PerJob<'py>, PyReadonlyArray3<'py, u64>, PyReadonlyArray2<'py, u64>);
/// A machine's breaks, and whether its operations must fit between them.
pub type MachineHours<'py> = (PyReadonlyArray2<'py, u64>, bool);
/// Each stage's count, the machines that each job may use, and when it comes to them.
type Stages<'py> = (Vec<usize>, PyReadonlyArray2<'py, bool>, Option<PerJob<'py>>);

#[pyclass(frozen, module = "pfsp_rs._core")]
pub struct Problem(pub pfsp_core::Problem);

#[pymethods]
impl Problem {
    #[new]
    #[pyo3(signature = (
        times, objective="makespan", *, flow="buffered", release=None, due=None, weights=None,
        setups=None, ready=None, held=None, skips=false, hours=Vec::new(), then=None,
        stages=None, lines=1, backend=None, bits=None,
    ))]
    #[expect(clippy::too_many_arguments, reason = "they are keyword arguments in Python")]
    fn new(
        times: PyReadonlyArray2<'_, u64>,
        objective: &str,
        flow: &str,
        release: Option<PerJob<'_>>,
        due: Option<PyReadonlyArray1<'_, i64>>,
        weights: Option<PerJob<'_>>,
        setups: Option<Setups<'_>>,
        ready: Option<PyReadonlyArray1<'_, u64>>,
        held: Option<PerJob<'_>>,
        skips: bool,
        hours: Vec<MachineHours<'_>>,
        then: Option<(String, i64, i64)>,
        stages: Option<Stages<'_>>,
        lines: usize,
        backend: Option<&str>,
        bits: Option<u32>,
    ) -> PyResult<Self> {
        let then = then.map(|(name, enough, known)| {
            name.parse().map(|objective| Then { objective, enough, known })
        });
        let spec = Spec {
            machines: times.shape()[1],
            times: flat(&times),
            objective: objective.parse().map_err(input_error)?,
            flow: flow.parse().map_err(input_error)?,
            release: release.as_ref().map(flat),
            due: due.as_ref().map(flat),
            weights: weights.as_ref().map(flat),
            setups: setups.map(setup_spec),
            ready: ready.as_ref().map(flat),
            held: held.as_ref().map(flat),
            skips,
            hours: hours.iter().map(machine_hours).collect(),
            then: then.transpose().map_err(input_error)?,
            stages: stages.map(|(counts, allowed, arrivals)| StageSpec {
                counts,
                allowed: flat(&allowed),
                arrivals: arrivals.as_ref().map(flat),
            }),
            lines,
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

    #[getter]
    fn is_two_ended(&self) -> bool {
        self.0.is_two_ended()
    }

    #[getter]
    fn has_tails(&self) -> bool {
        self.0.has_tails()
    }

    #[getter]
    fn suits_a_beam(&self) -> bool {
        pfsp_core::search::beam::suits(&self.0)
    }

    #[getter]
    fn decodes_in_lanes(&self) -> bool {
        self.0.decodes_in_lanes()
    }

    #[getter]
    fn horizon(&self) -> u64 {
        self.0.horizon()
    }

    fn values<'py>(&self, costs: PyReadonlyArray1<'py, Cost>) -> Bound<'py, PyArray1<i64>> {
        PyArray1::from_iter(costs.py(), costs.as_array().iter().map(|&cost| self.0.value(cost)))
    }

    /// That of a dispatch if there is one, and else that of the order.
    #[pyo3(signature = (jobs, dispatch=None))]
    fn cost(&self, jobs: SequenceIn<'_>, dispatch: Option<DispatchIn<'_>>) -> PyResult<Cost> {
        let order = sequence(&self.0, &jobs)?;
        let plan = dispatch.map(|given| dispatch_in(&self.0, &given)).transpose()?;
        detached(jobs.py(), || {
            plan.map_or_else(|| self.0.cost(&order), |plan| self.0.cost_of(&plan))
        })
    }

    fn decode<'py>(&self, jobs: SequenceIn<'py>) -> PyResult<DispatchOut<'py>> {
        let (py, order) = (jobs.py(), sequence(&self.0, &jobs)?);
        Ok(dispatch_out(py, &self.0, &detached(py, || self.0.decode(&order))?))
    }

    fn sequence_of<'py>(&self, dispatch: DispatchIn<'py>) -> PyResult<Bound<'py, PyArray1<i64>>> {
        let (py, plan) = (dispatch.0.py(), dispatch_in(&self.0, &dispatch)?);
        Ok(jobs_out(py, &detached(py, || self.0.sequence_of(&plan))?))
    }

    fn costs<'py>(&self, batch: SequencesIn<'py>, control: &Control) -> PyResult<CostsOut<'py>> {
        let (py, batch) = (batch.py(), sequences(&self.0, &batch)?);
        Ok(control.run(py, |control| self.0.costs(&batch, control))?.into_pyarray(py))
    }

    fn pace(&self, jobs: SequenceIn<'_>) -> PyResult<f64> {
        let order = sequence(&self.0, &jobs)?;
        detached(jobs.py(), || self.0.pace(&order))
    }

    /// A row for each operation, with the fields of its `Stay`.
    #[pyo3(signature = (jobs, dispatch=None))]
    fn timetable<'py>(
        &self,
        jobs: SequenceIn<'py>,
        dispatch: Option<DispatchIn<'py>>,
    ) -> PyResult<Bound<'py, PyArray2<u64>>> {
        let (py, order) = (jobs.py(), sequence(&self.0, &jobs)?);
        let plan = dispatch.map(|given| dispatch_in(&self.0, &given)).transpose()?;
        let timed = || self.0.timetable(&order, &plan.unwrap_or_else(|| self.0.decode(&order)));
        let stays = detached(py, timed)?.into_iter();
        let rows =
            stays.flat_map(|s| [s.setup, s.setup_start, s.setup_end, s.start, s.end, s.leave]);
        Ok(matrix(py, 6, rows.collect()))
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

pub fn machine_hours((breaks, uninterrupted): &MachineHours<'_>) -> Hours {
    Hours { breaks: flat(breaks).as_chunks().0.to_vec(), uninterrupted: *uninterrupted }
}

pub fn named_backend(name: Option<&str>) -> PyResult<Backend> {
    name.map_or(Ok(Backend::fastest()), str::parse).map_err(input_error)
}

#[pyfunction]
pub fn backends() -> Vec<&'static str> {
    Backend::available().into_iter().map(Backend::name).collect()
}

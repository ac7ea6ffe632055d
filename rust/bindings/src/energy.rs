//! Lines with speeds. A plan crosses as one row: its order, and then each group's level.

use std::sync::Arc;

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray2, PyReadonlyArray3, PyUntypedArrayMethods};
use pfsp_core::energy::{self, Goal, Plan, Speeds};
use pfsp_core::{Error, Job, Spec};
use pyo3::prelude::*;

use crate::arrays::{CostsOut, SequencesIn, SequencesOut, flat, matrix};
use crate::control::{Control, effort};
use crate::errors::{detached, input_error};
use crate::problem::{PerJob, Setups, named_backend, setup_spec};

pub type Floats<'py> = Bound<'py, PyArray1<f64>>;
/// The weights of time and of energy, and the limits on them.
pub type GoalIn = [f64; 4];
/// Orders and levels, checked but not yet evaluated.
type Rows = Vec<(Vec<Job>, Vec<energy::Level>)>;

pub fn goal([per_time, per_energy, max_makespan, max_energy]: GoalIn) -> Goal {
    Goal { per_time, per_energy, max_makespan, max_energy }
}

#[pyclass(frozen, module = "pfsp_rs._core")]
pub struct Plant(pub Arc<energy::Plant>);

#[pymethods]
impl Plant {
    #[new]
    #[pyo3(signature = (
        times, energies, idle_rate, mode, *, flow="buffered", release=None, setups=None, backend=None,
    ))]
    #[expect(clippy::too_many_arguments, reason = "they are keyword arguments in Python")]
    fn new(
        times: PyReadonlyArray3<'_, u64>,
        energies: PyReadonlyArray2<'_, f64>,
        idle_rate: f64,
        mode: &str,
        flow: &str,
        release: Option<PerJob<'_>>,
        setups: Option<Setups<'_>>,
        backend: Option<&str>,
    ) -> PyResult<Self> {
        let spec = Spec {
            machines: times.shape()[1],
            flow: flow.parse().map_err(input_error)?,
            release: release.as_ref().map(flat),
            setups: setups.map(setup_spec),
            ..Spec::default()
        };
        let (mode, backend) = (mode.parse().map_err(input_error)?, named_backend(backend)?);
        let speeds = Speeds {
            mode,
            count: times.shape()[2],
            times: flat(&times),
            energies: flat(&energies),
            idle_rate,
        };
        detached(times.py(), || energy::Plant::new(spec, speeds, backend))?
            .map(|plant| Self(Arc::new(plant)))
            .map_err(input_error)
    }

    /// Each plan's makespan and energy.
    fn evaluate<'py>(&self, plans: SequencesIn<'py>) -> PyResult<(CostsOut<'py>, Floats<'py>)> {
        let (py, rows) = (plans.py(), self.rows(&plans)?);
        Ok(values_out(py, detached(py, || self.plans(rows))?.iter()))
    }

    fn scores<'py>(&self, plans: SequencesIn<'py>, goal: GoalIn) -> PyResult<Floats<'py>> {
        let (py, rows) = (plans.py(), self.rows(&plans)?);
        let plans = detached(py, || self.plans(rows))?;
        Ok(PyArray1::from_iter(py, plans.iter().map(|plan| self::goal(goal).score(plan))))
    }
}

impl Plant {
    fn rows(&self, array: &SequencesIn<'_>) -> PyResult<Rows> {
        let jobs = self.0.jobs();
        let split = |row: numpy::ndarray::ArrayView1<'_, i64>| {
            let sequence = pfsp_core::model::permutation(jobs, row.iter().copied().take(jobs))?;
            Ok((sequence, self.0.levels(row.iter().copied().skip(jobs))?))
        };
        array
            .as_array()
            .rows()
            .into_iter()
            .map(split)
            .collect::<Result<_, Error>>()
            .map_err(input_error)
    }

    fn plans(&self, rows: Rows) -> Vec<Plan> {
        rows.into_iter().map(|(sequence, levels)| self.0.plan(sequence, levels)).collect()
    }

    fn rows_out<'a, 'py>(
        &self,
        py: Python<'py>,
        plans: impl Iterator<Item = &'a Plan>,
    ) -> SequencesOut<'py> {
        let mut numbers = Vec::new();
        for plan in plans {
            numbers.extend(plan.sequence.iter().map(|&job| i64::from(job)));
            numbers.extend(plan.levels.iter().map(|&level| i64::from(level)));
        }
        matrix(py, self.0.jobs() + self.0.groups(), numbers)
    }
}

fn values_out<'a, 'py>(
    py: Python<'py>,
    plans: impl Iterator<Item = &'a Plan>,
) -> (CostsOut<'py>, Floats<'py>) {
    let (makespans, energies): (Vec<_>, Vec<_>) =
        plans.map(|plan| (plan.makespan, plan.energy)).unzip();
    (makespans.into_pyarray(py), energies.into_pyarray(py))
}

#[pyclass(module = "pfsp_rs._core")]
pub struct FrontSearch {
    plant: Py<Plant>,
    search: energy::FrontSearch,
}

#[pymethods]
impl FrontSearch {
    #[new]
    fn new(plant: Py<Plant>, goal: Option<GoalIn>, seed: u64) -> Self {
        Self { search: energy::FrontSearch::new(&plant.get().0, goal.map(self::goal), seed), plant }
    }

    fn adopt(&mut self, control: &Control, plans: SequencesIn<'_>) -> PyResult<()> {
        let (plant, search) = (self.plant.get(), &mut self.search);
        let rows = plant.rows(&plans)?;
        control.run(plans.py(), |control| {
            plant.plans(rows).into_iter().for_each(|plan| search.adopt(&plant.0, plan, control));
        })
    }

    /// Returns the rounds done.
    fn run(
        &mut self,
        py: Python<'_>,
        control: &Control,
        rounds: usize,
        seconds: Option<f64>,
    ) -> PyResult<usize> {
        let (plant, search) = (&self.plant.get().0, &mut self.search);
        control.run(py, |control| search.run(plant, effort(rounds, seconds), control))
    }

    #[getter]
    fn complete(&self) -> bool {
        self.search.complete()
    }

    /// The best plan for a goal, as a table of one row or none.
    fn best<'py>(&self, py: Python<'py>, goal: GoalIn) -> SequencesOut<'py> {
        self.plant.get().rows_out(py, self.search.best(&self::goal(goal)).into_iter())
    }

    fn plans<'py>(&self, py: Python<'py>) -> SequencesOut<'py> {
        self.plant.get().rows_out(py, self.search.plans())
    }

    /// Each plan's makespan and energy.
    fn values<'py>(&self, py: Python<'py>) -> (CostsOut<'py>, Floats<'py>) {
        values_out(py, self.search.plans())
    }
}

#[pyclass(module = "pfsp_rs._core")]
pub struct Phases {
    plant: Py<Plant>,
    phases: energy::Phases,
}

#[pymethods]
impl Phases {
    #[new]
    fn new(plant: Py<Plant>, goal: Option<GoalIn>) -> Self {
        Self { phases: energy::Phases::new(&plant.get().0, goal.map(self::goal)), plant }
    }

    fn renew(&mut self, py: Python<'_>, lean: f64) -> PyResult<()> {
        detached(py, || self.phases.renew(lean))
    }

    fn scores<'py>(&mut self, control: &Control, plans: SequencesIn<'py>) -> PyResult<Floats<'py>> {
        let (py, plant, phases) = (plans.py(), self.plant.get(), &mut self.phases);
        let rows = plant.rows(&plans)?;
        let scores = control.run(py, |control| phases.scores(plant.plans(rows), control))?;
        Ok(scores.into_pyarray(py))
    }

    fn vns<'py>(
        &mut self,
        control: &Control,
        starts: SequencesIn<'py>,
        moves: usize,
        speeds: usize,
        seed: u64,
    ) -> PyResult<(SequencesOut<'py>, Floats<'py>)> {
        let (py, plant, phases) = (starts.py(), self.plant.get(), &mut self.phases);
        let rows = plant.rows(&starts)?;
        let (plans, scores) = control.run(py, |control| {
            phases.vns(&plant.0, plant.plans(rows), moves, speeds, seed, control)
        })?;
        Ok((plant.rows_out(py, plans.iter()), scores.into_pyarray(py)))
    }

    fn relink<'py>(
        &mut self,
        control: &Control,
        starts: SequencesIn<'py>,
        targets: SequencesIn<'py>,
    ) -> PyResult<(SequencesOut<'py>, Floats<'py>)> {
        let (py, plant, phases) = (starts.py(), self.plant.get(), &mut self.phases);
        let (starts, targets) = (plant.rows(&starts)?, plant.rows(&targets)?);
        if starts.len() != targets.len() {
            return Err(input_error("Path Relinking needs one target for each start"));
        }
        let (plans, scores) = control.run(py, |control| {
            phases.relink(&plant.0, plant.plans(starts), &plant.plans(targets), control)
        })?;
        Ok((plant.rows_out(py, plans.iter()), scores.into_pyarray(py)))
    }

    /// The archive's plans at some indices, or all.
    #[pyo3(signature = (indices=None))]
    fn plans<'py>(
        &self,
        py: Python<'py>,
        indices: Option<Vec<usize>>,
    ) -> PyResult<SequencesOut<'py>> {
        let all: Vec<&Plan> = self.phases.plans().collect();
        let chosen = match indices {
            None => Some(all),
            Some(indices) => indices.iter().map(|&index| all.get(index).copied()).collect(),
        };
        let chosen = chosen.ok_or_else(|| input_error("the archive has no such plan"))?;
        Ok(self.plant.get().rows_out(py, chosen.into_iter()))
    }

    /// Each archived plan's makespan and energy.
    fn values<'py>(&self, py: Python<'py>) -> (CostsOut<'py>, Floats<'py>) {
        values_out(py, self.phases.plans())
    }
}

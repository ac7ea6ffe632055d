//! Lines on which it matters when work runs. A plan crosses as one row: its order, each group's
//! level, each operation's start, and whether its machine restarts for it.

use numpy::{IntoPyArray, PyArray1, PyArray2, PyReadonlyArray1};
use pfsp_core::energy::timed::{self, Power, Report, Restart, Terms, TimedPlan};
use pfsp_core::model::permutation;
use pfsp_core::{Error, Spec};
use pyo3::prelude::*;

use crate::arrays::{CostsOut, SequenceIn, flat, matrix};
use crate::control::{Control, effort};
use crate::energy::{Floats, GoalIn, Plant, goal};
use crate::errors::{detached, input_error};
use crate::problem::{MachineHours, machine_hours};

/// Kilowatts at each level, those when idle, and a restart's time and kilowatts.
type PowerIn = (Vec<f64>, f64, Option<(u64, f64)>);
type RowOut<'py> = Bound<'py, PyArray1<i64>>;

#[pyclass(frozen, module = "pfsp_rs._core")]
pub struct TimedPlant(timed::TimedPlant);

#[pymethods]
impl TimedPlant {
    #[new]
    #[pyo3(signature = (
        plant, powers, prices, horizon, *, max_power, due, ready, skips, hours, pinned,
    ))]
    #[expect(clippy::too_many_arguments, reason = "they are keyword arguments in Python")]
    fn new(
        plant: &Plant,
        powers: Vec<PowerIn>,
        prices: (PyReadonlyArray1<'_, u64>, PyReadonlyArray1<'_, f64>),
        horizon: u64,
        max_power: f64,
        due: Option<PyReadonlyArray1<'_, i64>>,
        ready: Option<PyReadonlyArray1<'_, u64>>,
        skips: bool,
        hours: Vec<MachineHours<'_>>,
        pinned: usize,
    ) -> PyResult<Self> {
        let power = |(working, idle, restart): PowerIn| Power {
            working,
            idle,
            restart: restart.map(|(time, power)| Restart { time, power }),
        };
        let terms = Terms {
            rules: Spec {
                due: due.as_ref().map(flat),
                ready: ready.as_ref().map(flat),
                skips,
                hours: hours.iter().map(machine_hours).collect(),
                ..Spec::default()
            },
            powers: powers.into_iter().map(power).collect(),
            prices: flat(&prices.0).into_iter().zip(flat(&prices.1)).collect(),
            max_power,
            pinned,
            horizon,
        };
        let built = detached(prices.0.py(), || timed::TimedPlant::new(plant.0.clone(), terms))?;
        built.map(Self).map_err(input_error)
    }

    /// The plan with each operation as soon after its start as the rules allow.
    fn placed<'py>(&self, plan: SequenceIn<'py>) -> PyResult<RowOut<'py>> {
        let (py, plan) = (plan.py(), self.plan(&plan)?);
        Ok(row_out(py, &detached(py, || self.0.placed(&plan))?))
    }

    /// The makespan, the kilowatt ticks, the cost, and whether the due dates are kept.
    fn figures(&self, plan: SequenceIn<'_>) -> PyResult<(u64, f64, f64, bool)> {
        self.reported(&plan, |of| (of.makespan(), of.energy(), of.cost(), of.is_on_time()))
    }

    fn score(&self, plan: SequenceIn<'_>, goal: GoalIn) -> PyResult<f64> {
        self.reported(&plan, |report| report.score(&self::goal(goal)))
    }

    /// A row for each operation, with the fields of its `Stay` and from when its machine is off
    /// before it. Then each one's cost.
    fn stays<'py>(
        &self,
        plan: SequenceIn<'py>,
    ) -> PyResult<(Bound<'py, PyArray2<u64>>, Floats<'py>)> {
        let (py, stays) = (plan.py(), self.reported(&plan, |report| report.stays())?);
        let rows = stays.iter().flat_map(|(s, off, _)| {
            [s.setup, s.setup_start, s.setup_end, s.start, s.end, s.leave, *off]
        });
        Ok((matrix(py, 7, rows.collect()), PyArray1::from_iter(py, stays.iter().map(|s| s.2))))
    }

    /// The times at which the line's power changes, and its kilowatts from each on.
    fn draw<'py>(&self, plan: SequenceIn<'py>) -> PyResult<(CostsOut<'py>, Floats<'py>)> {
        let steps = self.reported(&plan, |report| report.draw())?;
        let (times, powers): (Vec<_>, Vec<_>) = steps.into_iter().unzip();
        Ok((times.into_pyarray(plan.py()), powers.into_pyarray(plan.py())))
    }
}

impl TimedPlant {
    fn plan(&self, row: &SequenceIn<'_>) -> PyResult<TimedPlan> {
        let (plant, row) = (&self.0.plant, flat(row));
        let split = || {
            let heads = plant.jobs() + plant.groups();
            if row.len() != heads + 2 * self.0.operations() || row.iter().any(|&each| each < 0) {
                return Err(Error::Shape("starts"));
            }
            let (starts, restarts) = row[heads..].split_at(self.0.operations());
            Ok(TimedPlan {
                sequence: permutation(plant.jobs(), row[..plant.jobs()].iter().copied())?,
                levels: plant.levels(row[plant.jobs()..heads].iter().copied())?,
                starts: starts.iter().map(|&start| start as u64).collect(),
                restarts: restarts.iter().map(|&restart| restart > 0).collect(),
            })
        };
        split().map_err(input_error)
    }

    fn reported<T: Send>(
        &self,
        row: &SequenceIn<'_>,
        part: impl FnOnce(Report) -> T + Send,
    ) -> PyResult<T> {
        let plan = self.plan(row)?;
        detached(row.py(), || part(self.0.report(&plan)))
    }
}

fn row_out<'py>(py: Python<'py>, plan: &TimedPlan) -> RowOut<'py> {
    let numbers = (plan.sequence.iter().map(|&job| i64::from(job)))
        .chain(plan.levels.iter().map(|&level| level.into()))
        .chain(plan.starts.iter().map(|&start| start as i64))
        .chain(plan.restarts.iter().map(|&restart| restart.into()));
    PyArray1::from_iter(py, numbers)
}

#[pyclass(module = "pfsp_rs._core")]
pub struct Annealing {
    plant: Py<TimedPlant>,
    search: timed::Annealing,
}

#[pymethods]
impl Annealing {
    #[new]
    fn new(
        plant: Py<TimedPlant>,
        control: &Control,
        goal: GoalIn,
        plan: SequenceIn<'_>,
        seed: u64,
    ) -> PyResult<Self> {
        let (on, start) = (&plant.get().0, plant.get().plan(&plan)?);
        let search = control.run(plan.py(), |control| {
            timed::Annealing::new(on, self::goal(goal), &start, seed, control)
        })?;
        Ok(Self { plant, search })
    }

    /// Returns the rounds done.
    fn run(
        &mut self,
        py: Python<'_>,
        control: &Control,
        heat: f64,
        rounds: usize,
        seconds: Option<f64>,
    ) -> PyResult<usize> {
        let (on, search) = (&self.plant.get().0, &mut self.search);
        control.run(py, |control| search.run(on, heat, effort(rounds, seconds), control))
    }

    fn best<'py>(&self, py: Python<'py>) -> PyResult<RowOut<'py>> {
        Ok(row_out(py, &detached(py, || self.search.best(&self.plant.get().0))?))
    }
}

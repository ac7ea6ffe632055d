//! The searches for plans, where jobs have a choice. They keep their state between calls.

use pfsp_core::Cost;
use pfsp_core::model::Plan;
use pfsp_core::search::batches::Temperatures;
use pfsp_core::search::{exact, shop};
use pyo3::prelude::*;

use crate::arrays::{DispatchIn, DispatchOut, dispatch_in, dispatch_out};
use crate::control::{Control, effort};
use crate::errors::{detached, input_error};
use crate::problem::Problem;

type PlanOut<'py> = (DispatchOut<'py>, Cost);

fn plan(problem: &Py<Problem>, given: &DispatchIn<'_>) -> PyResult<Plan> {
    let (problem, dispatch) = (&problem.get().0, dispatch_in(&problem.get().0, given)?);
    detached(given.0.py(), || problem.plan(dispatch))
}

#[pyclass(module = "pfsp_rs._core")]
pub struct Dispatching {
    problem: Py<Problem>,
    search: shop::Dispatching,
}

#[pymethods]
impl Dispatching {
    #[new]
    fn new(
        problem: Py<Problem>,
        method: &str,
        start: DispatchIn<'_>,
        walks: usize,
        seed: u64,
        keeps_first: bool,
    ) -> PyResult<Self> {
        let (method, first) = (method.parse().map_err(input_error)?, plan(&problem, &start)?);
        let new =
            || shop::Dispatching::new(&problem.get().0, method, &first, walks, seed, keeps_first);
        let search = detached(start.0.py(), new)?.map_err(input_error)?;
        Ok(Self { problem, search })
    }

    /// The names of the methods that suit a problem.
    #[staticmethod]
    fn methods(problem: &Problem) -> Vec<&'static str> {
        let suited = shop::Method::NAMED.into_iter().filter(|(_, method)| method.suits(&problem.0));
        suited.map(|(name, _)| name).collect()
    }

    /// Returns the best plan so far.
    fn run<'py>(
        &mut self,
        py: Python<'py>,
        control: &Control,
        units: usize,
        seconds: Option<f64>,
        temperatures: Temperatures,
    ) -> PyResult<PlanOut<'py>> {
        let (problem, search, effort) =
            (&self.problem.get().0, &mut self.search, effort(units, seconds));
        let best = control.run(py, |control| search.run(problem, effort, temperatures, control))?;
        Ok((dispatch_out(py, problem, &best.dispatch), best.cost))
    }
}

#[pyclass(module = "pfsp_rs._core")]
pub struct ExactShop {
    problem: Py<Problem>,
    search: exact::ExactShop,
}

#[pymethods]
impl ExactShop {
    #[new]
    fn new(problem: Py<Problem>, incumbent: DispatchIn<'_>) -> PyResult<Self> {
        let first = plan(&problem, &incumbent)?;
        let search = detached(incumbent.0.py(), || exact::ExactShop::new(&problem.get().0, first))?;
        Ok(Self { problem, search: search.ok_or_else(|| input_error("the jobs have no choice"))? })
    }

    fn adopt(&mut self, dispatch: DispatchIn<'_>) -> PyResult<()> {
        self.search.adopt(plan(&self.problem, &dispatch)?);
        Ok(())
    }

    /// Returns the best plan so far, and the rounds done.
    fn run<'py>(
        &mut self,
        py: Python<'py>,
        control: &Control,
        rounds: usize,
        seconds: Option<f64>,
    ) -> PyResult<(PlanOut<'py>, usize)> {
        let (problem, search) = (&self.problem.get().0, &mut self.search);
        let done =
            control.run(py, |control| search.run(problem, effort(rounds, seconds), control))?;
        Ok(((dispatch_out(py, problem, &search.best().dispatch), search.best().cost), done))
    }

    #[getter]
    fn bound(&self) -> Cost {
        self.search.lower_bound()
    }
}

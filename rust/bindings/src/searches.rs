//! The searches. Each call is a whole phase, and runs without the GIL.

use numpy::ndarray::ArrayView1;
use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pfsp_core::search::beam::{Guide, Request};
use pfsp_core::{Cost, bounds, search};
use pyo3::prelude::*;

use crate::arrays::{
    SequenceIn, SequencesIn, SequencesOut, SolutionOut, SolutionsOut, flat, sequence, sequences,
    sequences_out, solution_out, solutions_out,
};
use crate::control::{Control, duration};
use crate::errors::{detached, input_error};
use crate::problem::Problem;

/// The first `kept` jobs of `order` keep their order, and the others are fitted in.
#[pyfunction]
#[pyo3(signature = (problem, control, order=None, kept=0))]
pub fn neh<'py>(
    py: Python<'py>,
    problem: &Problem,
    control: &Control,
    order: Option<SequenceIn<'py>>,
    kept: usize,
) -> PyResult<SolutionOut<'py>> {
    let mut order = order.map_or(Ok(Vec::new()), |order| sequence(&problem.0, &order))?;
    order.truncate(kept);
    let solution = control.run(py, |control| search::neh::neh(&problem.0, &order, control))?;
    Ok(solution_out(py, &solution))
}

#[pyfunction]
pub fn randomised_neh<'py>(
    py: Python<'py>,
    problem: &Problem,
    control: &Control,
    count: usize,
    alpha: f64,
    seed: u64,
) -> PyResult<SequencesOut<'py>> {
    let built = control
        .run(py, |control| search::neh::randomised_neh(&problem.0, count, alpha, seed, control))?;
    Ok(sequences_out(py, problem.0.jobs(), &built))
}

#[pyfunction]
pub fn vns<'py>(
    problem: &Problem,
    control: &Control,
    starts: SequencesIn<'py>,
    trials: usize,
    seed: u64,
) -> PyResult<SolutionsOut<'py>> {
    let (py, starts) = (starts.py(), sequences(&problem.0, &starts)?);
    let solutions =
        control.run(py, |control| search::vns::vns(&problem.0, starts, trials, seed, control))?;
    Ok(solutions_out(py, problem.0.jobs(), solutions))
}

#[pyfunction]
pub fn relink<'py>(
    problem: &Problem,
    control: &Control,
    starts: SequencesIn<'py>,
    targets: SequencesIn<'py>,
) -> PyResult<SolutionsOut<'py>> {
    let py = starts.py();
    let (starts, targets) = (sequences(&problem.0, &starts)?, sequences(&problem.0, &targets)?);
    if starts.len() != targets.len() {
        return Err(input_error("Path Relinking needs one target for each start"));
    }
    let solutions =
        control.run(py, |control| search::relink::relink(&problem.0, starts, &targets, control))?;
    Ok(solutions_out(py, problem.0.jobs(), solutions))
}

#[pyfunction]
pub fn lower_bound(py: Python<'_>, problem: &Problem, control: &Control) -> PyResult<Cost> {
    control.run(py, |control| bounds::lower_bound(&problem.0, control))
}

#[pyfunction]
pub fn johnson<'py>(py: Python<'py>, problem: &Problem) -> PyResult<SolutionOut<'py>> {
    Ok(solution_out(py, &detached(py, || problem.0.solution(bounds::johnson_order(&problem.0)))?))
}

/// One pass. Returns its best sequence if it found one, and whether a wider beam would keep more.
#[pyfunction]
#[expect(clippy::too_many_arguments, reason = "they are keyword arguments in Python")]
pub fn beam<'py>(
    py: Python<'py>,
    problem: &Problem,
    control: &Control,
    guides: PyReadonlyArray2<'py, f32>,
    prices: PyReadonlyArray1<'py, f32>,
    width: usize,
    merge: &str,
    seconds: Option<f64>,
    memory: usize,
    limit: Cost,
) -> PyResult<(Option<SolutionOut<'py>>, bool)> {
    let guide = |row: ArrayView1<'_, f32>| Guide::from_row(&row.to_vec(), problem.0.machines());
    let guides: Vec<Guide> = guides.as_array().rows().into_iter().filter_map(guide).collect();
    let prices = flat(&prices);
    if guides.is_empty() || prices.len() != problem.0.jobs() || !search::beam::suits(&problem.0) {
        return Err(input_error(
            "a beam needs a problem that suits it, a guide, and a price for each job",
        ));
    }
    let merge = merge.parse().map_err(input_error)?;
    let request = Request { guides, prices, width, merge, time: duration(seconds), memory, limit };
    let pass = control.run(py, |control| search::beam::beam(&problem.0, &request, control))?;
    Ok((pass.best.map(|best| solution_out(py, &best)), pass.narrow))
}

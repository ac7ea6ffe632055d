//! Conversions between NumPy arrays and the core's sequences.

use numpy::ndarray::{Array2, Dimension};
use numpy::{IntoPyArray, PyArray1, PyArray2, PyReadonlyArray, PyReadonlyArray1, PyReadonlyArray2};
use pfsp_core::model::{Dispatch, permutation};
use pfsp_core::{Cost, Job, Problem, Solution};
use pyo3::prelude::*;

use crate::errors::input_error;

pub type SequenceIn<'py> = PyReadonlyArray1<'py, i64>;
pub type SequencesIn<'py> = PyReadonlyArray2<'py, i64>;
pub type SequencesOut<'py> = Bound<'py, PyArray2<i64>>;
pub type CostsOut<'py> = Bound<'py, PyArray1<Cost>>;
pub type SolutionOut<'py> = (Bound<'py, PyArray1<i64>>, Cost);
pub type SolutionsOut<'py> = (SequencesOut<'py>, CostsOut<'py>);
/// A row for each stage: an order of the jobs, and each job's machine or -1.
pub type DispatchIn<'py> = (SequencesIn<'py>, PyReadonlyArray2<'py, i64>);
pub type DispatchOut<'py> = (SequencesOut<'py>, Bound<'py, PyArray2<i64>>);

/// The values in row-major order, whatever the array's strides.
pub fn flat<T: numpy::Element + Copy, D: Dimension>(array: &PyReadonlyArray<'_, T, D>) -> Vec<T> {
    let view = array.as_array();
    view.as_slice().map_or_else(|| view.iter().copied().collect(), <[T]>::to_vec)
}

pub fn sequence(problem: &Problem, array: &SequenceIn<'_>) -> PyResult<Vec<Job>> {
    permutation(problem.jobs(), array.as_array().iter().copied()).map_err(input_error)
}

pub fn sequences(problem: &Problem, array: &SequencesIn<'_>) -> PyResult<Vec<Vec<Job>>> {
    let checked =
        |row: numpy::ndarray::ArrayView1<'_, i64>| permutation(problem.jobs(), row.iter().copied());
    array.as_array().rows().into_iter().map(checked).collect::<Result<_, _>>().map_err(input_error)
}

pub fn solutions(problem: &Problem, array: &SequencesIn<'_>) -> PyResult<Vec<Solution>> {
    Ok(sequences(problem, array)?.into_iter().map(|jobs| problem.solution(jobs)).collect())
}

pub fn dispatch_in(problem: &Problem, (orders, machines): &DispatchIn<'_>) -> PyResult<Dispatch> {
    let (orders, machines) = (sequences(problem, orders)?, machines.as_array());
    let rows = machines.rows().into_iter();
    let chosen = rows.map(|row| row.iter().map(|&machine| machine.try_into().ok()).collect());
    problem.listed(&orders.into_iter().zip(chosen).collect()).map_err(input_error)
}

pub fn dispatch_out<'py>(py: Python<'py>, problem: &Problem, plan: &Dispatch) -> DispatchOut<'py> {
    let (orders, chosen): (Vec<_>, Vec<_>) = problem.listing(plan).into_iter().unzip();
    let machines = chosen.iter().flatten().map(|machine| machine.map_or(-1, |k| k as i64));
    (sequences_out(py, problem.jobs(), &orders), matrix(py, problem.jobs(), machines.collect()))
}

pub fn jobs_out<'py>(py: Python<'py>, jobs: &[Job]) -> Bound<'py, PyArray1<i64>> {
    PyArray1::from_iter(py, jobs.iter().map(|&job| job.into()))
}

pub fn matrix<T: numpy::Element>(
    py: Python<'_>,
    columns: usize,
    values: Vec<T>,
) -> Bound<'_, PyArray2<T>> {
    let matrix = Array2::from_shape_vec((values.len() / columns, columns), values);
    matrix.expect("the values are whole rows").into_pyarray(py)
}

pub fn sequences_out<'py>(
    py: Python<'py>,
    jobs: usize,
    sequences: &[Vec<Job>],
) -> SequencesOut<'py> {
    matrix(py, jobs, sequences.iter().flatten().map(|&job| job.into()).collect())
}

pub fn solution_out<'py>(py: Python<'py>, solution: &Solution) -> SolutionOut<'py> {
    (jobs_out(py, &solution.sequence), solution.cost)
}

pub fn solutions_out(py: Python<'_>, jobs: usize, solutions: Vec<Solution>) -> SolutionsOut<'_> {
    let (sequences, costs): (Vec<_>, Vec<_>) =
        solutions.into_iter().map(|s| (s.sequence, s.cost)).unzip();
    (sequences_out(py, jobs, &sequences), costs.into_pyarray(py))
}

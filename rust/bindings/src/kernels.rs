//! The kernels one by one, so that they can be tested against the reference evaluator.

use numpy::IntoPyArray;
use pfsp_core::kernels::Evaluator;
use pfsp_core::lanes::LANES;
use pfsp_core::moves::{Move, Operator};
use pfsp_core::random::stream;
use pfsp_core::{Control, Cost, Job};
use pyo3::prelude::*;

use crate::arrays::{SequenceIn, SolutionsOut, sequence, sequences_out};
use crate::errors::{detached, input_error};
use crate::problem::Problem;

/// The cost of inserting the last job at each position among the others.
#[pyfunction]
pub fn insertion_costs(problem: &Problem, jobs: SequenceIn<'_>) -> PyResult<Vec<Cost>> {
    let order = sequence(&problem.0, &jobs)?;
    detached(jobs.py(), || {
        let (control, mut costs) = (Control::default(), Vec::new());
        let mut evaluator = problem.0.evaluator(&control);
        evaluator.load(&order[..order.len() - 1]);
        evaluator.insertion_costs(order[order.len() - 1], &mut costs);
        costs
    })
}

/// The cost of inserting the last `length` jobs, together, at each position among the others.
#[pyfunction]
pub fn block_costs(problem: &Problem, jobs: SequenceIn<'_>, length: usize) -> PyResult<Vec<Cost>> {
    let order = sequence(&problem.0, &jobs)?;
    let (others, block) = order.split_at(order.len() - length.clamp(1, order.len()));
    detached(jobs.py(), || {
        let (control, mut costs) = (Control::default(), Vec::new());
        let gaps = Vec::from_iter(0..=others.len());
        problem.0.evaluator(&control).block_costs(others, block, &gaps, &mut costs);
        costs
    })
}

/// The cost of moving the job at each position (row) to each other position (column).
#[pyfunction]
pub fn relocation_costs(problem: &Problem, jobs: SequenceIn<'_>) -> PyResult<Vec<Vec<Cost>>> {
    let order = sequence(&problem.0, &jobs)?;
    let scan = |evaluator: &mut dyn Evaluator, first| evaluator.scan(first, order.len());
    detached(jobs.py(), || scanned_rows(problem, &order, scan))
}

/// The cost if the last job takes the place of each other one (row), at each position (column).
#[pyfunction]
pub fn trade_costs(problem: &Problem, jobs: SequenceIn<'_>) -> PyResult<Vec<Vec<Cost>>> {
    let order = sequence(&problem.0, &jobs)?;
    if !problem.0.has_tails() {
        return Err(input_error("trades need a line with tails"));
    }
    let (others, last) = order.split_at(order.len() - 1);
    let scan =
        |evaluator: &mut dyn Evaluator, first| evaluator.scan_trades(first, &[last[0]; LANES]);
    detached(jobs.py(), || scanned_rows(problem, others, scan))
}

/// Scans a sequence block by block, and returns the costs for each of its jobs.
fn scanned_rows(
    problem: &Problem,
    order: &[Job],
    scan: impl Fn(&mut dyn Evaluator, usize) -> [Cost; LANES],
) -> Vec<Vec<Cost>> {
    let control = Control::default();
    let mut evaluator = problem.0.evaluator(&control);
    evaluator.load(order);
    let mut rows = vec![Vec::new(); order.len()];
    for (from, row) in rows.iter_mut().enumerate() {
        if from % LANES == 0 {
            scan(&mut *evaluator, from);
        }
        evaluator.scanned_costs(from % LANES, row);
    }
    rows
}

/// `count` random neighbours under one of the six VNS operators, with their costs.
#[pyfunction]
pub fn random_moves<'py>(
    problem: &Problem,
    jobs: SequenceIn<'py>,
    operator: usize,
    count: u16,
    seed: u64,
) -> PyResult<SolutionsOut<'py>> {
    let (py, order) = (jobs.py(), sequence(&problem.0, &jobs)?);
    let operator =
        Operator::ALL.get(operator).ok_or_else(|| input_error("there are six operators"))?;
    let count = if order.len() < operator.fewest_jobs() { 0 } else { count };
    let (neighbours, costs) = detached(py, || {
        let (control, mut random, mut costs) = (Control::default(), stream(seed, 0), Vec::new());
        let moves: Vec<Move> =
            (0..count).map(|_| operator.draw(order.len(), &mut random)).collect();
        let mut evaluator = problem.0.evaluator(&control);
        evaluator.load(&order);
        evaluator.move_costs(&moves, &mut costs);
        let mut neighbours = vec![order.clone(); moves.len()];
        moves.iter().zip(&mut neighbours).for_each(|(change, jobs)| change.apply(jobs));
        (neighbours, costs)
    })?;
    Ok((sequences_out(py, order.len(), &neighbours), costs.into_pyarray(py)))
}

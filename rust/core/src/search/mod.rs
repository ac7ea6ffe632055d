//! The searches. None knows which line, objective, width or back end it runs on.

pub mod batches;
pub mod beam;
pub mod exact;
pub mod greedy;
pub mod local;
pub mod neh;
pub mod profile;
pub mod relink;
pub mod shop;
pub mod vns;

use crate::kernels::{Evaluator, UNKNOWN};
use crate::{Control, Cost, Job, Problem, Solution};

/// The first position of the least cost, with that cost.
fn cheapest(costs: &[Cost]) -> (usize, Cost) {
    let least = costs.iter().copied().min().expect("there is a candidate");
    (costs.iter().position(|&cost| cost == least).unwrap_or_default(), least)
}

/// Loads each sequence and has `improve` work on it, spread over the threads. `improve` returns
/// how many candidates it used. A sequence that the deadline leaves out costs [`UNKNOWN`].
fn improve_each(
    problem: &Problem,
    sequences: Vec<Vec<Job>>,
    control: &Control,
    improve: impl Fn(&mut dyn Evaluator, usize, &mut Solution) -> usize + Sync,
) -> Vec<Solution> {
    let mut solutions: Vec<Solution> =
        sequences.into_iter().map(|sequence| Solution { sequence, cost: UNKNOWN }).collect();
    control.for_each(
        &mut solutions,
        || problem.evaluator(control),
        |evaluator, index, solution| {
            if !evaluator.expired() {
                solution.cost = evaluator.load(&solution.sequence);
                control.count_evaluations(improve(&mut **evaluator, index, solution));
            }
        },
    );
    solutions
}

/// Visits every order of the jobs that keeps the first `kept` in place.
pub(crate) fn for_each_order(jobs: &mut [Job], kept: usize, visit: &mut impl FnMut(&[Job])) {
    if kept + 1 >= jobs.len() {
        return visit(jobs);
    }
    for position in kept..jobs.len() {
        jobs.swap(kept, position);
        for_each_order(jobs, kept + 1, visit);
        jobs.swap(kept, position);
    }
}

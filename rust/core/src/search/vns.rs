//! The study's variable neighbourhood search: random moves, kept if they improve.

use rand::seq::IndexedRandom;

use crate::kernels::Evaluator;
use crate::lanes::LANES;
use crate::moves::Operator;
use crate::random::{Random, stream};
use crate::{Control, Job, Problem, Solution};

/// Failures in a row after which the operator is drawn anew.
const PATIENCE: usize = 10;
const LARGEST_BATCH: usize = 8 * LANES;

/// Tries `trials` moves on each sequence.
pub fn vns(
    problem: &Problem,
    sequences: Vec<Vec<Job>>,
    trials: usize,
    seed: u64,
    control: &Control,
) -> Vec<Solution> {
    super::improve_each(problem, sequences, control, |evaluator, index, solution| {
        descend(evaluator, solution, trials, &mut stream(seed, index))
    })
}

/// Draws a batch of moves as if all would fail, and discards those after the first success.
/// That is the one-at-a-time search, evaluated a block at a time. Returns the trials used.
pub fn descend(
    evaluator: &mut dyn Evaluator,
    solution: &mut Solution,
    trials: usize,
    random: &mut Random,
) -> usize {
    let jobs = solution.sequence.len();
    let usable: Vec<Operator> =
        Operator::ALL.into_iter().filter(|op| op.fewest_jobs() <= jobs).collect();
    let Some(mut operator) = usable.choose(random).copied() else { return 0 };
    let (mut moves, mut operators, mut costs) = (Vec::new(), Vec::new(), Vec::new());
    let (mut tried, mut failures, mut batch) = (0, 0, LANES);
    while tried < trials && !evaluator.expired() {
        moves.clear();
        operators.clear();
        for _ in 0..batch.min(trials - tried) {
            if failures == PATIENCE {
                (operator, failures) = (usable.choose(random).copied().unwrap_or(operator), 0);
            }
            moves.push(operator.draw(jobs, random));
            operators.push(operator);
            failures += 1;
        }
        evaluator.move_costs(&moves, &mut costs);
        if let Some(success) = costs.iter().position(|&cost| cost < solution.cost) {
            moves[success].apply(&mut solution.sequence);
            solution.cost = evaluator.load(&solution.sequence);
            tried += success + 1;
            (operator, failures, batch) = (operators[success], 0, LANES);
        } else {
            tried += moves.len();
            batch = LARGEST_BATCH.min(2 * batch);
        }
    }
    tried
}

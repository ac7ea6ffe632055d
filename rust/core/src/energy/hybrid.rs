//! The phases of the study's hybrid loop, on orders and speeds together.

use rand::RngExt;

use super::{Goal, Level, Plan, Plant};
use crate::Control;
use crate::kernels::Evaluator;
use crate::random::stream;
use crate::search::{relink, vns};

/// VNS tries one change of speed for this many moves of jobs.
const MOVES_FOR_A_SPEED: usize = 20;
/// Path Relinking takes the target's speeds in this many steps at most.
const SPEED_STEPS: usize = 32;

/// Tries `trials` moves on each plan's order, and then single changes of speed.
pub fn vns(
    plant: &Plant,
    goal: &Goal,
    plans: &mut [Plan],
    trials: usize,
    seed: u64,
    control: &Control,
) {
    for_each(plans, control, |index, plan| {
        let mut random = stream(seed, index);
        reorder(plant, goal, plan, control, |evaluator, solution| {
            vns::descend(evaluator, solution, trials, &mut random)
        });
        for _ in (0..trials.div_ceil(MOVES_FOR_A_SPEED)).take_while(|_| !control.should_stop()) {
            let mut levels = plan.levels.clone();
            levels[random.random_range(0..plant.groups())] =
                random.random_range(0..plant.speeds.count) as Level;
            if levels != plan.levels {
                keep_better(goal, plan, plant.plan(plan.sequence.clone(), levels));
            }
        }
    });
}

/// Walks each plan's order, and then its speeds, towards its target's. Keeps the best on the way.
pub fn relink(plant: &Plant, goal: &Goal, plans: &mut [Plan], targets: &[Plan], control: &Control) {
    for_each(plans, control, |index, plan| {
        let target = &targets[index];
        reorder(plant, goal, plan, control, |evaluator, solution| {
            relink::walk(evaluator, solution, &target.sequence)
        });
        let mut levels = plan.levels.clone();
        let differing: Vec<usize> =
            (0..levels.len()).filter(|&group| levels[group] != target.levels[group]).collect();
        let steps = differing.chunks(differing.len().div_ceil(SPEED_STEPS).max(1));
        for groups in steps.take_while(|_| !control.should_stop()) {
            groups.iter().for_each(|&group| levels[group] = target.levels[group]);
            keep_better(goal, plan, plant.plan(plan.sequence.clone(), levels.clone()));
        }
    });
}

fn for_each(plans: &mut [Plan], control: &Control, improve: impl Fn(usize, &mut Plan) + Sync) {
    control.for_each(
        plans,
        || (),
        |(), index, plan| {
            if !control.should_stop() {
                improve(index, plan);
            }
        },
    );
}

/// At fixed speeds a shorter makespan is better for every goal, so the vector kernels serve.
fn reorder(
    plant: &Plant,
    goal: &Goal,
    plan: &mut Plan,
    control: &Control,
    improve: impl FnOnce(&mut dyn Evaluator, &mut crate::Solution) -> usize,
) {
    let problem = plant.flow_shop(&plan.levels, plant.shift);
    let (mut evaluator, mut solution) =
        (problem.evaluator(control), problem.solution(plan.sequence.clone()));
    evaluator.load(&solution.sequence);
    improve(&mut *evaluator, &mut solution);
    keep_better(goal, plan, plant.plan(solution.sequence, plan.levels.clone()));
}

fn keep_better(goal: &Goal, plan: &mut Plan, rival: Plan) {
    if goal.score(&rival) < goal.score(plan) {
        *plan = rival;
    }
}

//! Path Relinking: walk from one sequence to another by the best move at each step.

use super::cheapest;
use crate::kernels::Evaluator;
use crate::moves::Move;
use crate::{Control, Job, Problem, Solution};

/// The best sequence on each path from a start to its target. The start counts; the target,
/// which the caller already has, does not.
pub fn relink(
    problem: &Problem,
    starts: Vec<Vec<Job>>,
    targets: &[Vec<Job>],
    control: &Control,
) -> Vec<Solution> {
    super::improve_each(problem, starts, control, |evaluator, index, solution| {
        walk(evaluator, solution, &targets[index])
    })
}

/// Returns the number of candidates evaluated.
pub fn walk(evaluator: &mut dyn Evaluator, best: &mut Solution, target: &[Job]) -> usize {
    let mut current = best.sequence.clone();
    let mut guide = Guide::new(target);
    let (mut moves, mut costs, mut evaluated) = (Vec::new(), Vec::new(), 0);
    while current != target && !evaluator.expired() {
        guide.closer_moves(&current, &mut moves);
        evaluator.move_costs(&moves, &mut costs);
        evaluated += moves.len();
        moves[cheapest(&costs).0].apply(&mut current);
        let cost = evaluator.load(&current);
        if cost < best.cost && current != target {
            best.sequence.copy_from_slice(&current);
            best.cost = cost;
        }
    }
    evaluated
}

struct Guide {
    /// Each job's position in the target.
    home: Vec<usize>,
    /// Entry `i` counts the first `i` jobs that are one past home, at home, and one before it.
    near_home: Vec<[usize; 3]>,
}

impl Guide {
    fn new(target: &[Job]) -> Self {
        let mut home = vec![0; target.len()];
        for (position, &job) in target.iter().enumerate() {
            home[job as usize] = position;
        }
        Self { home, near_home: vec![[0; 3]; target.len() + 1] }
    }

    /// The exchanges and relocations that bring a job home and leave more jobs at home than
    /// before. Without the second condition, relocations could undo each other for ever.
    fn closer_moves(&mut self, current: &[Job], moves: &mut Vec<Move>) {
        let home = |position: usize| self.home[current[position] as usize];
        for position in 0..current.len() {
            let here = [
                home(position) + 1 == position,
                home(position) == position,
                home(position) == position + 1,
            ];
            self.near_home[position + 1] =
                std::array::from_fn(|i| self.near_home[position][i] + usize::from(here[i]));
        }
        moves.clear();
        for from in (0..current.len()).filter(|&from| home(from) != from) {
            let to = home(from);
            if from < to || home(to) != from {
                moves.push(Move::exchange(from, to, 1));
            }
            let (shifted, arriving) = if from < to { (from + 1..to + 1, 0) } else { (to..from, 2) };
            let count = |kind: usize| {
                self.near_home[shifted.end][kind] - self.near_home[shifted.start][kind]
            };
            if shifted.len() > 1 && count(arriving) >= count(1) {
                moves.push(Move::relocate(from, to, 1));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::seq::SliceRandom;

    use super::*;
    use crate::random::stream;

    #[test]
    fn every_offered_move_brings_more_jobs_home() {
        let target: Vec<Job> = (0..9).collect();
        let at_home =
            |sequence: &[Job]| sequence.iter().zip(&target).filter(|(a, b)| a == b).count();
        let mut moves = Vec::new();
        for case in 0..200 {
            let mut current = target.clone();
            current.shuffle(&mut stream(0, case));
            Guide::new(&target).closer_moves(&current, &mut moves);
            assert!(!moves.is_empty());
            for change in &moves {
                let mut next = current.clone();
                change.apply(&mut next);
                assert!(at_home(&next) > at_home(&current));
            }
        }
    }

    #[test]
    fn a_displaced_job_can_be_relocated_in_one_step() {
        let mut moves = Vec::new();
        Guide::new(&[0, 1, 2, 3]).closer_moves(&[3, 0, 1, 2], &mut moves);
        assert!(moves.contains(&Move::relocate(0, 3, 1)));
    }
}

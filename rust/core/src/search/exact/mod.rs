//! Branch and bound, which can be paused and resumed.

mod assignment;
mod depth_first;
mod forward;
mod shop;
mod tour;
mod two_ended;

use self::depth_first::DepthFirst;
pub use self::shop::ExactShop;
use self::tour::Tour;
pub use self::tour::is_tour;
use crate::control::Effort;
use crate::{Control, Cost, Problem, Solution};

/// Steps of the recurrence in a round, which takes a fraction of a millisecond.
const WORK_IN_A_ROUND: usize = 400_000;

trait Method: Send + Sync {
    /// Does one round, and improves `best` if it can.
    fn round(&mut self, problem: &Problem, best: &mut Solution, control: &Control);

    /// No sequence that is still to be visited costs less.
    fn open_bound(&self) -> Cost;
}

pub struct Exact {
    method: Box<dyn Method>,
    best: Solution,
}

impl Exact {
    /// Looks for sequences that beat `incumbent`, and remembers up to `memory` bytes of nodes.
    pub fn new(problem: &Problem, incumbent: Solution, threads: usize, memory: usize) -> Self {
        let method: Box<dyn Method> = if is_tour(problem) {
            Box::new(Tour::new(problem, memory))
        } else {
            Box::new(DepthFirst::new(problem, threads, memory))
        };
        Self { method, best: incumbent }
    }

    pub fn best(&self) -> &Solution {
        &self.best
    }

    pub fn adopt(&mut self, solution: &Solution) {
        if solution.cost < self.best.cost {
            self.best.clone_from(solution);
        }
    }

    /// No sequence costs less. It equals the best one's cost once the search is complete.
    pub fn lower_bound(&self) -> Cost {
        self.method.open_bound().min(self.best.cost)
    }

    /// A unit of effort is a round. Returns the rounds done.
    pub fn run(&mut self, problem: &Problem, effort: Effort, control: &Control) -> usize {
        let round = |_: &usize| {
            let open = self.lower_bound() < self.best.cost && !control.should_stop();
            if open {
                self.method.round(problem, &mut self.best, control);
            }
            open
        };
        effort.units().take_while(round).count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bounds::lower_bound;
    use crate::testing::{brute_force, in_all_lanes, random_spec};

    #[test]
    fn bounds_stay_true_and_end_at_the_optimum() {
        for case in 0..900 {
            let problems = in_all_lanes(&random_spec(case, 7));
            let optimum = brute_force(&problems[0]);
            for (problem, threads) in problems.iter().zip([1, 3].into_iter().cycle()) {
                let control = Control::new(threads, None).unwrap();
                assert!(lower_bound(problem, &control) <= optimum);
                let start = problem.solution(problem.identity());
                let mut exact = Exact::new(problem, start, threads, 1 << 20);
                while exact.run(problem, Effort { units: 1, time: None }, &control) == 1 {
                    assert!(exact.lower_bound() <= optimum);
                }
                assert_eq!(
                    [exact.lower_bound(), problem.cost(&exact.best().sequence)],
                    [optimum; 2]
                );
            }
        }
    }
}

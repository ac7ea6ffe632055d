//! An annealed search that moves whole batches, for lines on which families share a changeover.
//!
//! To move one job of a batch costs a changeover, and to move all of them may save one. Each
//! iteration upsets one region, mends it by moving blocks, and keeps the outcome or goes back.

mod placer;
mod trial;

use self::placer::Placer;
use self::trial::Trial;
use crate::control::Effort;
use crate::random::{Random, stream, tolerance};
use crate::{Control, Problem, Solution};

/// By the first objective and by any second: a sequence this much worse is kept with chance 1/e.
pub type Temperatures = [f64; 2];

#[derive(Debug, Clone, Copy)]
pub struct Settings {
    /// The most blocks that an iteration upsets.
    pub blocks: usize,
    /// How many positions a region reaches to each side.
    pub spread: usize,
    /// The moves in a row that may fail before the mending ends.
    pub patience: usize,
    /// Whether the first objective is one to keep, while the second is improved.
    pub keeps_first: bool,
}

/// What an iteration does to the strictness, where the first objective is broken and where not.
const STRICTER: [f64; 2] = [1.1, 0.95];
const MOST_STRICTNESS: f64 = 1e4;

/// One walk for each thread. They can be resumed, so that a run may report as it goes.
pub struct Batches {
    settings: Settings,
    walks: Vec<Walk>,
}

struct Walk {
    random: Random,
    current: Solution,
    best: Solution,
    /// How much colder the first objective is made, so that the walk comes back to keeping it.
    strictness: f64,
}

impl Batches {
    pub fn new(settings: Settings, start: &Solution, walks: usize, seed: u64) -> Self {
        let walk = |index| Walk {
            random: stream(seed, index),
            current: start.clone(),
            best: start.clone(),
            strictness: 1.0,
        };
        Self { settings, walks: (0..walks.max(1)).map(walk).collect() }
    }

    /// Takes each walk further. A unit of effort is one block placed. Returns the best so far.
    pub fn run(
        &mut self,
        problem: &Problem,
        effort: Effort,
        temperatures: Temperatures,
        control: &Control,
    ) -> &Solution {
        let (settings, in_time) = (self.settings, effort.timer());
        control.for_each(
            &mut self.walks,
            || Placer::new(problem, control),
            |placer, _, walk| {
                placer.placements = 0;
                while placer.placements < effort.units
                    && in_time()
                    && walk.step(placer, &settings, temperatures)
                {}
            },
        );
        self.walks
            .iter()
            .map(|walk| &walk.best)
            .min_by_key(|best| best.cost)
            .expect("there is a walk")
    }
}

impl Walk {
    /// Returns false if the run was stopped first.
    fn step(
        &mut self,
        placer: &mut Placer,
        settings: &Settings,
        [first, second]: Temperatures,
    ) -> bool {
        if settings.keeps_first {
            let kept = placer.scores(self.current.cost)[0] <= placer.scores(self.best.cost)[0];
            self.strictness =
                (self.strictness * STRICTER[usize::from(kept)]).clamp(1.0, MOST_STRICTNESS);
        }
        placer.temperatures = [first / self.strictness, second];
        let trial = Trial::new(self.current.clone(), placer, settings, &mut self.random).run();
        if placer.expired() {
            return false;
        }
        if trial.cost < self.best.cost {
            self.best.clone_from(&trial);
        }
        if placer.excess(trial.cost, self.current.cost) <= tolerance(&mut self.random) {
            self.current = trial;
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{in_all_lanes, random_spec};

    #[test]
    fn every_back_end_and_width_finds_the_same_sequence_at_its_true_cost() {
        let settings = Settings { blocks: 3, spread: 8, patience: 5, keeps_first: true };
        for case in 0..120 {
            let find = |problem: &Problem| {
                let mut search =
                    Batches::new(settings, &problem.solution(problem.identity()), 1, 0);
                let effort = Effort { units: 60, time: None };
                search.run(problem, effort, [20.0; 2], &Control::default()).clone()
            };
            let problems = in_all_lanes(&random_spec(case, 30));
            let first = find(&problems[0]);
            assert_eq!(first, problems[0].solution(first.sequence.clone()));
            assert!(problems.iter().all(|problem| find(problem) == first));
        }
    }
}

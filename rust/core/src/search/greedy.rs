//! Iterated greedy (Ruiz and Stützle, 2007), with local search on partial sequences
//! (Dubois-Lacoste, Pagnozzi and Stützle, 2017).

use rand::RngExt;

use super::local::{LocalSearch, Neighbourhood};
use crate::control::Effort;
use crate::random::{Random, stream, tolerance};
use crate::{Control, Job, Problem, Solution};

#[derive(Debug, Clone, Copy)]
pub struct Settings {
    /// Jobs taken out in each iteration.
    pub removed: usize,
    /// A sequence this much worse is accepted with probability 1/e.
    pub temperature: f64,
    /// Whether the partial sequence gets a local search of its own.
    pub search_partial: bool,
    pub neighbourhood: Neighbourhood,
}

/// One walk from each start. They can be resumed, so that a run may share its time with others.
pub struct Greedy {
    settings: Settings,
    walks: Vec<Walk>,
}

struct Walk {
    random: Random,
    current: Solution,
    best: Solution,
    /// Whether `current` came from outside, and has had no local search yet.
    fresh: bool,
    iterations: usize,
}

impl Greedy {
    pub fn new(settings: Settings, starts: Vec<Solution>, seed: u64) -> Self {
        let walk = |(index, start): (usize, Solution)| Walk {
            random: stream(seed, index),
            current: start.clone(),
            best: start,
            fresh: true,
            iterations: 0,
        };
        Self { settings, walks: starts.into_iter().enumerate().map(walk).collect() }
    }

    /// Moves the walks that have seen nothing as good to `solution`.
    pub fn adopt(&mut self, solution: &Solution) {
        for walk in self.walks.iter_mut().filter(|walk| solution.cost < walk.best.cost) {
            (walk.current, walk.best, walk.fresh) = (solution.clone(), solution.clone(), true);
        }
    }

    /// Takes each walk further. A unit of effort is an iteration. Returns the
    /// best sequence of each, and the most iterations that a walk did.
    pub fn run(
        &mut self,
        problem: &Problem,
        effort: Effort,
        control: &Control,
    ) -> (Vec<Solution>, usize) {
        let settings = self.settings;
        let search = || LocalSearch::new(problem.evaluator(control), settings.neighbourhood);
        control.for_each(&mut self.walks, search, |search, _, walk| {
            let units = effort.units();
            if std::mem::take(&mut walk.fresh) {
                let mut sequence = walk.current.sequence.clone();
                let cost = search.descend(&mut sequence, &mut walk.random);
                walk.move_to(Solution { sequence, cost });
            }
            walk.iterations = units.take_while(|_| walk.step(search, &settings)).count();
            control.count_evaluations(std::mem::take(&mut search.tried));
        });
        (
            self.walks.iter().map(|walk| walk.best.clone()).collect(),
            self.walks.iter().map(|walk| walk.iterations).max().unwrap_or(0),
        )
    }
}

impl Walk {
    /// Returns false if the run was stopped first.
    fn step(&mut self, search: &mut LocalSearch, settings: &Settings) -> bool {
        let (random, mut sequence) = (&mut self.random, self.current.sequence.clone());
        let count = settings.removed.min(sequence.len());
        let removed: Vec<Job> =
            (0..count).map(|_| sequence.remove(random.random_range(0..sequence.len()))).collect();
        if settings.search_partial {
            search.descend(&mut sequence, random);
        }
        for job in removed {
            if !search.insert(&mut sequence, job, random) {
                return false;
            }
        }
        let cost = search.descend(&mut sequence, random);
        let tolerance = settings.temperature * tolerance(random);
        if cost <= self.current.cost.saturating_add(tolerance as u64) {
            self.move_to(Solution { sequence, cost });
        }
        true
    }

    fn move_to(&mut self, solution: Solution) {
        if solution.cost < self.best.cost {
            self.best.clone_from(&solution);
        }
        self.current = solution;
    }
}

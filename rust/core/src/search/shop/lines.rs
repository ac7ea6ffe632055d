//! Iterated greedy over several lines (after Ruiz, Pan and Naderi, 2019). Each line has an
//! evaluator of its own, so the kernels of a plain line do all the work.

use std::ops::RangeInclusive;

use rand::RngExt;

use super::{Turn, Walk};
use crate::kernels::UNKNOWN;
use crate::lanes::{LANES, per_lane};
use crate::model::{Dispatch, Plan, Scores};
use crate::random::{Random, tolerance};
use crate::search::local::{LocalSearch, Neighbourhood};
use crate::{Cost, Job, Problem};

/// The jobs that an iteration takes out, and the most of one batch that go along with each.
const REMOVED: RangeInclusive<usize> = 3..=6;
const LONGEST_BATCH: usize = 12;
/// The blocks of trades after each iteration.
const TRADES: usize = 20;
/// How often the dearest line is picked outright.
const DEAREST: f64 = 0.2;
/// In temperatures for each line. A line that is shorter by this counts 1/e as much.
const SOFTNESS: f64 = 2.5;
/// On a longer line, a descent takes too long to be spent on a part of a plan.
const LONGEST_PARTIAL: usize = 256;

pub struct Lines {
    current: Dispatch,
}

impl Lines {
    pub fn new(start: &Plan) -> Self {
        Self { current: start.dispatch.clone() }
    }
}

#[derive(Clone)]
struct Line {
    jobs: Vec<Job>,
    cost: Cost,
}

impl Walk for Lines {
    fn take(&mut self, problem: &Problem, turn: &mut Turn, best: &mut Plan) {
        if turn.has_strayed(problem, problem.scores_of_lines(&self.current), best) {
            self.current.clone_from(&best.dispatch);
        }
        let mut floor = Floor::new(problem, &self.current, turn, best);
        while turn.goes_on(1, problem.jobs() * problem.machines()) && !turn.control.should_stop() {
            floor.upset_and_mend(turn);
            floor.offer(best);
            for _ in 0..if floor.has_tails { TRADES } else { 0 } {
                if floor.trade(turn) {
                    floor.offer(best);
                }
            }
        }
        self.current = floor.dispatch();
    }
}

struct Floor<'a> {
    problem: &'a Problem,
    lines: Vec<Line>,
    /// One for each line, which has its jobs loaded.
    searches: Vec<LocalSearch<'a>>,
    temperatures: [f64; 2],
    /// The first score that is as good as any lower one.
    enough: Cost,
    /// That of the lines as they were last accepted.
    energy: f64,
    /// Without them, descents and trades cost more than they gain.
    has_tails: bool,
}

impl<'a> Floor<'a> {
    fn new(problem: &'a Problem, dispatch: &Dispatch, turn: &Turn<'a>, best: &Plan) -> Self {
        let neighbourhood =
            Neighbourhood { reach: usize::MAX, exchange_reach: 0, splice_reach: 0, sideways: true };
        let search = |_| LocalSearch::new(problem.line_evaluator(turn.control), neighbourhood);
        let mut searches: Vec<_> = (0..problem.lines()).map(search).collect();
        let load = |(jobs, search): (&Vec<Job>, &mut LocalSearch)| {
            search.load(jobs);
            Line { cost: problem.line_cost(jobs), jobs: jobs.clone() }
        };
        let mut floor = Self {
            problem,
            lines: dispatch.queues.iter().zip(&mut searches).map(load).collect(),
            searches,
            temperatures: turn.temperatures,
            enough: if turn.keeps_first { problem.scores(best.cost)[0] } else { 0 },
            energy: 0.0,
            has_tails: problem.exact.mirror.is_some(),
        };
        floor.energy = floor.weigh();
        floor
    }

    fn dispatch(&self) -> Dispatch {
        Dispatch { queues: self.lines.iter().map(|line| line.jobs.clone()).collect() }
    }

    fn offer(&self, best: &mut Plan) {
        if self.cost() < best.cost {
            let found = self.problem.plan(self.dispatch());
            if found.cost < best.cost {
                *best = found;
            }
        }
    }

    /// Two different lines, of which one is often the dearest.
    fn pair(&self, random: &mut Random) -> [usize; 2] {
        let (count, mut first) = (self.lines.len(), random.random_range(0..self.lines.len()));
        if random.random_bool(DEAREST) {
            first = (0..count).max_by_key(|&line| self.lines[line].cost).unwrap_or(first);
        }
        [first, (first + random.random_range(1..count)) % count]
    }

    /// Takes a few jobs off two lines, and puts each back where it costs least.
    fn upset_and_mend(&mut self, turn: &mut Turn) {
        let pair = self.pair(turn.random);
        let (before, mut removed) = (pair.map(|index| self.lines[index].clone()), Vec::new());
        for _ in 0..turn.random.random_range(REMOVED) {
            self.remove(pair[turn.random.random_range(0..2)], &mut removed, turn.random);
        }
        self.settle(pair, LONGEST_PARTIAL, turn.random);
        let whole = removed.into_iter().all(|job| self.insert(pair, job, turn.random));
        self.settle(pair, usize::MAX, turn.random);
        let energy = self.weigh();
        if whole && energy <= self.energy + tolerance(turn.random) {
            self.energy = energy;
        } else {
            for (index, line) in pair.into_iter().zip(before) {
                self.searches[index].load(&line.jobs);
                self.lines[index] = line;
            }
        }
    }

    /// Takes out a job, and often those of its family that follow it.
    fn remove(&mut self, line: usize, removed: &mut Vec<Job>, random: &mut Random) {
        let (problem, jobs) = (self.problem, &mut self.lines[line].jobs);
        if !jobs.is_empty() {
            let first = random.random_range(0..jobs.len());
            let alike = |job: &&Job| problem.family(**job) == problem.family(jobs[first]);
            let batch = jobs[first..].iter().take(LONGEST_BATCH).take_while(alike).count();
            removed.extend(jobs.drain(first..first + if random.random() { batch } else { 1 }));
        }
    }

    /// Loads two lines and brings their costs up to date. Up to `longest`, they get a descent.
    fn settle(&mut self, pair: [usize; 2], longest: usize, random: &mut Random) {
        for index in pair {
            let (line, search) = (&mut self.lines[index], &mut self.searches[index]);
            let cost = if self.has_tails && line.jobs.len() <= longest {
                search.descend(&mut line.jobs, random)
            } else {
                search.load(&line.jobs)
            };
            // An empty line's evaluator gives the time at which it is free.
            line.cost = if line.jobs.is_empty() { 0 } else { cost };
        }
    }

    /// Returns false if the run was stopped first.
    fn insert(&mut self, pair: [usize; 2], job: Job, random: &mut Random) -> bool {
        let places =
            pair.map(|index| self.searches[index].best_gap(&self.lines[index].jobs, job, random));
        if places.iter().any(|&(_, cost)| cost == UNKNOWN) {
            return false;
        }
        let energies = [0, 1].map(|side| self.weigh_with([(pair[side], places[side].1)]));
        let side = usize::from(energies[1] < energies[0]);
        let (line, (gap, cost)) = (&mut self.lines[pair[side]], places[side]);
        line.jobs.insert(gap, job);
        line.cost = cost;
        true
    }

    /// Tries a block of exchanges between two lines, with each job at its best new place.
    /// Tells whether it took one.
    fn trade(&mut self, turn: &mut Turn) -> bool {
        let pair = self.pair(turn.random);
        let count = pair.iter().map(|&index| self.lines[index].jobs.len()).fold(LANES, usize::min);
        if count == 0 {
            return false;
        }
        let firsts =
            pair.map(|index| turn.random.random_range(0..=self.lines[index].jobs.len() - count));
        let shift = turn.random.random_range(0..count);
        let partner = |side: usize, lane: usize| {
            let lane = lane.min(count - 1) + [shift, count - shift][side];
            if lane < count { lane } else { lane - count }
        };
        let others = [0, 1].map(|side| {
            per_lane(|lane| self.lines[pair[1 - side]].jobs[firsts[1 - side] + partner(side, lane)])
        });
        let costs =
            [0, 1].map(|side| self.searches[pair[side]].trades(firsts[side], &others[side]));
        let outcome = |lane: usize| [costs[0][lane], costs[1][partner(0, lane)]];
        // The longer line counts most, much as in the soft maximum.
        let rough = |[a, b]: [Cost; 2]| 2 * u128::from(a.max(b)) + u128::from(a.min(b));
        let lane = (0..count).min_by_key(|&lane| rough(outcome(lane))).unwrap_or(0);
        let [a, b] = outcome(lane);
        if a.max(b) == UNKNOWN
            || self.weigh_with([(pair[0], a), (pair[1], b)]) > self.energy + tolerance(turn.random)
        {
            return false;
        }
        for (side, lane) in [lane, partner(0, lane)].into_iter().enumerate() {
            let (line, search) = (&mut self.lines[pair[side]], &mut self.searches[pair[side]]);
            search.trade(&mut line.jobs, firsts[side], lane, others[side][lane], turn.random);
        }
        self.settle(pair, usize::MAX, turn.random);
        self.energy = self.weigh();
        true
    }

    /// The energy if some lines had other costs.
    fn weigh_with<const N: usize>(&mut self, changes: [(usize, Cost); N]) -> f64 {
        let kept = changes
            .map(|(index, cost)| (index, std::mem::replace(&mut self.lines[index].cost, cost)));
        let energy = self.weigh();
        kept.into_iter().for_each(|(index, cost)| self.lines[index].cost = cost);
        energy
    }

    fn scores(&self) -> Scores {
        let join = |all, line: &Line| self.problem.exact.join(all, self.problem.scores(line.cost));
        self.lines.iter().fold(Scores::default(), join)
    }

    /// Under a second objective it may be too low, as each line's first score has been clipped.
    fn cost(&self) -> Cost {
        let [first, second] = self.scores();
        self.problem
            .exact
            .tie
            .as_ref()
            .map_or(first, |tie| tie.combine([first + tie.floor, second]))
    }

    /// In temperatures. Of a maximum it takes a soft one, so that every line keeps room to spare.
    fn weigh(&self) -> f64 {
        let (scores, mut energy) = (self.scores(), 0.0);
        for (index, measure) in self.problem.exact.measures().enumerate() {
            let (temperature, most) = (self.temperatures[index], scores[index]);
            energy += most.max(if index == 0 { self.enough } else { 0 }) as f64 / temperature;
            if measure.objective.peaks() && (index > 0 || most > self.enough) {
                let softness = SOFTNESS * self.lines.len() as f64;
                let below = |line: &Line| {
                    (most - self.problem.scores(line.cost)[index]) as f64 / temperature
                };
                energy += softness
                    * self
                        .lines
                        .iter()
                        .map(|line| (-below(line) / softness).exp())
                        .sum::<f64>()
                        .ln();
            }
        }
        energy
    }
}

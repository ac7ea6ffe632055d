//! Anneals the operations' places under any objective and rules, by timing all that follows a move.

use rand::RngExt;

use super::change::Change;
use super::{Turn, Walk};
use crate::model::{Dispatch, Done, Plan, Scores, Shop, Verdict};
use crate::random::tolerance;
use crate::{Job, Objective, Problem};

pub struct Operations {
    current: Dispatch,
}

impl Operations {
    pub fn new(start: &Plan) -> Self {
        Self { current: start.dispatch.clone() }
    }
}

impl Walk for Operations {
    fn take(&mut self, problem: &Problem, turn: &mut Turn, best: &mut Plan) {
        let Some(shop) = problem.staged() else { return };
        let (mut now, mut trial) = (Timing::new(problem, shop), Timing::new(problem, shop));
        now.time(0, &self.current.queues);
        if turn.has_strayed(problem, now.scores, best) {
            self.current.clone_from(&best.dispatch);
            now.time(0, &self.current.queues);
        }
        let (queues, stages) = (&mut self.current.queues, shop.stages.len());
        let mut energy = now.energy(turn);
        while turn.goes_on(1, problem.jobs() * stages) {
            let stage = turn.random.random_range(0..stages);
            let Some(change) = Change::draw(shop, stage, queues, &now.ends, turn.random) else {
                continue;
            };
            let pair = traded(&change, queues).filter(|_| turn.random.random());
            let back = change.apply(queues);
            follow_up(shop, stage, pair, queues);
            trial.done[stage].clone_from(&now.done[stage]);
            trial.time(stage, queues);
            let cost = problem.exact.cost(trial.scores);
            if cost < best.cost {
                *best = Plan { dispatch: Dispatch { queues: queues.clone() }, cost };
            }
            let tried = trial.energy(turn);
            if tried <= energy + tolerance(turn.random) {
                now.take_from(&mut trial, stage);
                energy = tried;
            } else {
                follow_up(shop, stage, pair, queues);
                back.apply(queues);
            }
        }
    }
}

/// The two jobs, if a change lets single ones change places.
fn traded(Change(a, b): &Change, queues: &[Vec<Job>]) -> Option<[Job; 2]> {
    (a.at.len() == 1 && b.at.len() == 1)
        .then(|| [a, b].map(|own| queues[own.machine][own.at.start]))
}

/// A job gains little by passing another unless it stays ahead, so they change places in the
/// later stages too, where both may. Doing it twice takes it back.
fn follow_up(shop: &Shop, stage: usize, pair: Option<[Job; 2]>, queues: &mut [Vec<Job>]) {
    let Some([a, b]) = pair else { return };
    for later in stage + 1..shop.stages.len() {
        let find = |job: Job| {
            let within = |(machine, k): (usize, usize)| {
                Some((machine, k, queues[machine].iter().position(|&own| own == job)?))
            };
            shop.in_all_lines(later).find_map(within)
        };
        if let (Some(first), Some(second)) = (find(a), find(b))
            && shop.allows(a, second.1)
            && shop.allows(b, first.1)
        {
            (queues[first.0][first.2], queues[second.0][second.2]) = (b, a);
        }
    }
}

struct Timing<'a> {
    problem: &'a Problem,
    shop: &'a Shop,
    /// By stage and job: how it arrives there. The last row is how it leaves the line.
    done: Vec<Vec<Done>>,
    /// By machine and position.
    ends: Vec<Vec<u64>>,
    scores: Scores,
    last_ends: Vec<u64>,
}

impl<'a> Timing<'a> {
    fn new(problem: &'a Problem, shop: &'a Shop) -> Self {
        let done = vec![problem.released(); shop.stages.len() + 1];
        let ends = vec![Vec::new(); shop.lines * shop.machines()];
        Self { problem, shop, done, ends, scores: Scores::default(), last_ends: Vec::new() }
    }

    fn time(&mut self, first: usize, queues: &[Vec<Job>]) {
        let (tables, shop) = (&self.problem.exact, self.shop);
        for stage in first..shop.stages.len() {
            let (earlier, later) = self.done.split_at_mut(stage + 1);
            later[0].clone_from(&earlier[stage]);
            for (machine, k) in shop.in_all_lines(stage) {
                let ends = &mut self.ends[machine];
                ends.clear();
                shop.work_through(
                    &tables.forward,
                    (stage, k),
                    &queues[machine],
                    &mut later[0],
                    |_, stay| ends.push(stay.end),
                );
            }
        }
        self.scores = self.problem.scores_of(&self.done[shop.stages.len()]);
    }

    fn take_from(&mut self, other: &mut Self, first: usize) {
        self.done[first + 1..].swap_with_slice(&mut other.done[first + 1..]);
        for (machine, _) in
            (first..self.shop.stages.len()).flat_map(|stage| self.shop.in_all_lines(stage))
        {
            std::mem::swap(&mut self.ends[machine], &mut other.ends[machine]);
        }
        self.scores = other.scores;
    }

    /// In temperatures.
    fn energy(&mut self, turn: &Turn) -> f64 {
        let tables = &self.problem.exact;
        let scores = self.problem.scores(tables.cost(self.scores));
        let mut energy = 0.0;
        for (index, measure) in tables.measures().enumerate() {
            let mut value = scores[index] as f64;
            if measure.objective == Objective::Makespan && !(index == 0 && turn.keeps_first) {
                self.last_ends.clear();
                self.last_ends
                    .extend(self.done[self.shop.stages.len()].iter().map(|done| done.end));
                let closing = self.shop.closing(&mut self.last_ends);
                value = Verdict { cost: self.scores[index], closing }.softened();
            }
            energy += value / turn.temperatures[index];
        }
        energy
    }
}

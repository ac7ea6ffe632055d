//! Simulated annealing of the order, the starts and the speeds together.

use rand::RngExt;

use super::delays::Row;
use super::judge::Judge;
use super::sweep::Pull;
use super::trial::{Schedule, Trial};
use super::{TimedPlan, TimedPlant};
use crate::Control;
use crate::control::{Effort, Watch};
use crate::energy::Goal;
use crate::random::{Random, stream, tolerance};

const MOVES_IN_A_ROUND: usize = 500;
/// The delays that one new timing tries, for all operations together and for each.
const DELAYS: usize = 1 << 19;
const DELAYS_EACH: (usize, usize) = (8, 128);
const DELAYS_IN_A_MOVE: usize = 32;
/// Of as many moves as there are operations, so many end with a new timing.
const RETIMED: f64 = 0.15;
/// Where a cap holds up a schedule that must get shorter, this share of the moves ends by packing.
const PACKED: f64 = 0.7;
/// A move is given up once it is dearer by so many typical changes than could be accepted.
const PATIENCE: f64 = 0.5;

/// One chain for each thread.
pub struct Annealing {
    chains: Vec<Chain>,
    judge: Judge,
}

struct Chain {
    trial: Trial,
    /// Unless the trial's own is better.
    best: Schedule,
    random: Random,
    rounds: usize,
}

impl Annealing {
    /// Starts from a plan, or from the same order with better times.
    pub fn new(
        on: &TimedPlant,
        goal: Goal,
        plan: &TimedPlan,
        seed: u64,
        control: &Control,
    ) -> Self {
        let deadline = (goal.max_makespan as u64).min(on.horizon);
        let (judge, mut trial) =
            (Judge::new(on, goal, plan, deadline), Trial::new(on, plan, deadline));
        retime(on, &judge, &mut trial, control);
        let chain = |index| Chain {
            best: trial.kept.clone(),
            trial: trial.clone(),
            random: stream(seed, index),
            rounds: 0,
        };
        Self { chains: (0..control.threads()).map(chain).collect(), judge }
    }

    /// `heat` is the temperature, in typical changes. Returns the rounds done.
    pub fn run(&mut self, on: &TimedPlant, heat: f64, effort: Effort, control: &Control) -> usize {
        let (judge, in_time) = (self.judge, effort.timer());
        control.for_each(
            &mut self.chains,
            || (),
            |(), _, chain| {
                let mut watch = Watch::new(control);
                chain.rounds = 0;
                while chain.rounds < effort.units && !watch.expired() && in_time() {
                    for _ in 0..MOVES_IN_A_ROUND {
                        if watch.expired_after(8 * chain.step(on, &judge, heat)) {
                            break;
                        }
                    }
                    chain.rounds += 1;
                }
            },
        );
        self.chains[0].rounds
    }

    /// The best plan that any chain has met, with all as early as it can be at no cost.
    pub fn best(&self, on: &TimedPlant) -> TimedPlan {
        let all = self.chains.iter().flat_map(|chain| [&chain.best, &chain.trial.kept]);
        let better =
            |a: &&Schedule, b: &&Schedule| self.judge.rank(b.totals) < self.judge.rank(a.totals);
        let best = all.reduce(|a, b| if better(&a, &b) { b } else { a }).expect("there is a chain");
        let mut trial = self.chains[0].trial.clone();
        (trial.now, trial.kept) = (best.clone(), best.clone());
        for (pull, within_periods) in
            [(Pull::TIGHT, false), (Pull::FREE, true), (Pull::FREE, false)]
        {
            if within_periods {
                trial.now.want_period_starts(on);
            }
            trial.place_all::<false>(on, Some(pull));
            self.judge.keep_unless_worse(on, &mut trial, true);
        }
        on.plan_of(&trial.kept)
    }
}

impl Chain {
    /// Returns about how many operations it went through.
    fn step(&mut self, on: &TimedPlant, judge: &Judge, heat: f64) -> usize {
        let trial = &mut self.trial;
        let old = judge.rank(trial.kept.totals);
        let accepted = heat * tolerance(&mut self.random);
        let retimes =
            old.excess == 0.0 && self.random.random_bool(RETIMED / on.operations() as f64);
        let packs = on.is_capped()
            && (old.excess > 0.0 || judge.hurries)
            && self.random.random_bool(PACKED);
        if old.excess == 0.0 && !retimes {
            trial.allowance = judge.cost_of(accepted + PATIENCE);
        }
        let mut valid = trial.try_a_move(on, &mut self.random);
        if valid && retimes {
            let (row, back) = (Row::ALL[self.random.random_range(0..3)], self.random.random());
            valid = trial.delay(on, row, back, DELAYS_IN_A_MOVE, judge.cost_of_a_tick());
        }
        if valid && packs {
            trial.pack(on);
        }
        let work = (trial.touched().len() + 1)
            * on.machines.len()
            * if retimes { DELAYS_IN_A_MOVE } else { 1 };
        if !valid {
            trial.undo(on);
            return work;
        }
        let new = judge.rank(trial.reckon(on));
        let rise = match (old.excess > 0.0, new.excess > 0.0) {
            (false, false) => new.value - old.value,
            (true, true) => new.excess - old.excess,
            (false, true) => f64::INFINITY,
            (true, false) => f64::NEG_INFINITY,
        };
        if rise > accepted {
            trial.undo(on);
            return work;
        }
        if rise > Judge::NOISE && old < judge.rank(self.best.totals) {
            self.best.clone_from(&trial.kept);
        }
        trial.keep(on);
        work
    }
}

/// Tries each way to time the order anew.
fn retime(on: &TimedPlant, judge: &Judge, trial: &mut Trial, control: &Control) {
    let steps = (DELAYS / on.operations()).clamp(DELAYS_EACH.0, DELAYS_EACH.1);
    for (row, back) in Row::ALL.into_iter().flat_map(|row| [(row, false), (row, true)]) {
        if trial.kept.totals.late == 0 && !control.should_stop() {
            let valid = trial.delay(on, row, back, steps, judge.cost_of_a_tick());
            judge.keep_unless_worse(on, trial, valid);
        }
    }
}

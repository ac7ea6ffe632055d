//! Anneals one stage after another, for objectives that are a longest path.
//!
//! While the other stages stand still, each job has a head before a stage and a tail after it.
//! With the longest paths up to and from each position, a move is then judged in constant time.
//! The longest path alone would let every other machine fill up to it, so all of them count.

use super::change::{Change, Stretch};
use super::{Turn, Walk};
use crate::model::{Dispatch, Plan, Shop, Side};
use crate::random::tolerance;
use crate::{Job, Objective, Problem};

/// To a stage, for each job.
const MOVES_IN_A_VISIT: usize = 4;
/// In temperatures. A machine whose longest path is shorter by this counts 1/e as much.
const SOFTNESS: f64 = 20.0;
/// So many times the softness past the longest path, a move is not worth a closer look.
const HOPELESS: f64 = 2.0;

pub struct Paths {
    current: Dispatch,
    /// It goes up and down the line, and this counts the stages so far.
    visits: usize,
}

impl Paths {
    pub fn suits(problem: &Problem) -> bool {
        let (tables, measure) = (&problem.exact, &problem.exact.measure);
        measure.objective.peaks()
            && tables.tie.is_none()
            && measure.clock.is_none()
            && tables.forward.breaks.is_empty()
    }

    pub fn new(start: &Plan) -> Self {
        Self { current: start.dispatch.clone(), visits: 0 }
    }
}

impl Walk for Paths {
    fn take(&mut self, problem: &Problem, turn: &mut Turn, best: &mut Plan) {
        let Some(shop) = problem.staged() else { return };
        let (mut floor, last) = (Floor::new(problem, shop, &self.current), shop.stages.len() - 1);
        let moves = MOVES_IN_A_VISIT * problem.jobs();
        while turn.goes_on(moves, moves) {
            let phase = self.visits % (2 * last).max(1);
            let stage = phase.min(2 * last - phase);
            self.visits += 1;
            if floor.anneal(stage, &mut self.current.queues, moves, best.cost, turn) < best.cost {
                let cost = problem.cost_of(&self.current);
                if cost < best.cost {
                    *best = Plan { dispatch: self.current.clone(), cost };
                }
            }
            floor.pass_on(stage, &self.current.queues);
        }
    }
}

/// The longest paths around one position of a machine's queue.
#[derive(Clone, Copy, Default)]
struct Around {
    /// That of those which leave the machine before this position.
    before: u64,
    /// From the start of the operation here to the end.
    onward: u64,
    /// That of those which enter the machine after this position.
    after: u64,
}

struct Floor<'a> {
    shop: &'a Shop,
    line: &'a Side<u64>,
    /// By stage and job: when it arrives there, and the time from its arrival to the end.
    heads: Vec<Vec<u64>>,
    tails: Vec<Vec<u64>>,
    /// By machine and position. The last of `around` is past the queue's end.
    ends: Vec<Vec<u64>>,
    around: Vec<Vec<Around>>,
    /// What each machine adds to the soft maximum.
    weights: Vec<f64>,
}

impl<'a> Floor<'a> {
    fn new(problem: &'a Problem, shop: &'a Shop, dispatch: &Dispatch) -> Self {
        let (tables, stages, machines) = (&problem.exact, shop.stages.len(), dispatch.queues.len());
        let leads = match problem.objective() {
            Objective::MaxLateness => tables.measure.date.clone(),
            _ => vec![0; tables.jobs],
        };
        let mut floor = Self {
            shop,
            line: &tables.forward,
            heads: vec![tables.forward.release.clone(); stages + 1],
            tails: vec![leads; stages + 1],
            ends: vec![Vec::new(); machines],
            around: vec![Vec::new(); machines],
            weights: vec![0.0; machines],
        };
        for stage in (0..stages).chain((0..stages).rev()) {
            floor.survey_all(stage, &dispatch.queues);
            floor.pass_on(stage, &dispatch.queues);
        }
        floor
    }

    /// Tries moves in one stage, and stops early at a new record. Returns its longest path.
    fn anneal(
        &mut self,
        stage: usize,
        queues: &mut [Vec<Job>],
        moves: usize,
        record: u64,
        turn: &mut Turn,
    ) -> u64 {
        let first = self.survey_all(stage, queues);
        let (temperature, shop) = (turn.temperatures[0], self.shop);
        let softness = SOFTNESS * temperature;
        let weight =
            |length: u64| ((length.wrapping_sub(first) as i64) as f64 / softness).max(-50.0).exp();
        for (machine, _) in shop.in_all_lines(stage) {
            self.weights[machine] = weight(self.longest_on(machine));
        }
        let (mut total, mut longest) = self.totals(stage);
        for _ in 0..moves {
            let Some(change) = Change::draw(shop, stage, queues, &self.ends, turn.random) else {
                continue;
            };
            let lengths = self.lengths_after(stage, queues, &change);
            if lengths[0].max(lengths[1]) as f64 > longest as f64 + HOPELESS * softness {
                continue;
            }
            let rise: f64 =
                change.machines().zip(lengths).map(|(k, new)| weight(new) - self.weights[k]).sum();
            // To first order, this is the rise of the soft maximum.
            if rise > 0.0 && softness * rise > total * temperature * tolerance(turn.random) {
                continue;
            }
            change.apply(queues);
            for (machine, length) in change.machines().zip(lengths) {
                self.survey(stage, machine, &queues[machine]);
                debug_assert_eq!(self.longest_on(machine), length);
                self.weights[machine] = weight(length);
            }
            (total, longest) = self.totals(stage);
            if longest < record.min(first)
                || turn.watch.expired_after(self.ends[change.0.machine].len())
            {
                break;
            }
        }
        longest
    }

    fn totals(&self, stage: usize) -> (f64, u64) {
        let add = |(total, longest): (f64, u64), (k, _)| {
            (total + self.weights[k], longest.max(self.longest_on(k)))
        };
        self.shop.in_all_lines(stage).fold((0.0, 0), add)
    }

    fn longest_on(&self, machine: usize) -> u64 {
        self.around[machine].last().map_or(0, |past| past.before)
    }

    /// When a job can start on a machine that is free after another.
    #[inline(always)]
    fn start(&self, (stage, k): (usize, usize), free: u64, previous: Option<Job>, job: Job) -> u64 {
        let held = self.line.held.get(job as usize).copied().unwrap_or(0);
        self.heads[stage][job as usize]
            .max(free.max(held) + self.shop.setup((stage, k), previous, job))
    }

    #[inline(always)]
    fn lengths_after(&self, stage: usize, queues: &[Vec<Job>], Change(a, b): &Change) -> [u64; 2] {
        let jobs = |own: &Stretch| &queues[own.machine][own.at.clone()];
        let rest = |own: &Stretch| (own.machine, own.at.end);
        let joined = |own: &Stretch, middle: [&[Job]; 2], rest| {
            self.joined(stage, queues, (own.machine, own.at.start), middle, rest)
        };
        let to_the_end = |own: &Stretch| own.at.end == queues[own.machine].len();
        let twin = |own: &Stretch| self.shop.twin[self.shop.within_line(own.machine)];
        if a.machine == b.machine {
            [joined(a, [jobs(b), jobs(a)], rest(b)), 0]
        } else if to_the_end(a) && to_the_end(b) && twin(a) == twin(b) {
            [
                joined(a, [&[]; 2], (b.machine, b.at.start)),
                joined(b, [&[]; 2], (a.machine, a.at.start)),
            ]
        } else {
            [joined(a, [jobs(b), &[]], rest(a)), joined(b, [jobs(a), &[]], rest(b))]
        }
    }

    /// The longest path through the first jobs of a machine, some others, and the rest of a queue.
    #[inline(always)]
    fn joined(
        &self,
        stage: usize,
        queues: &[Vec<Job>],
        (machine, kept): (usize, usize),
        middle: [&[Job]; 2],
        (other, from): (usize, usize),
    ) -> u64 {
        let (k, last) = (self.shop.within_line(machine), kept.checked_sub(1));
        let mut free = last.map_or(self.line.start[k], |at| self.ends[machine][at]);
        let (mut previous, mut longest) =
            (last.map(|at| queues[machine][at]), self.around[machine][kept].before);
        for jobs in middle {
            for &job in jobs {
                free = self.start((stage, k), free, previous, job) + self.line.time(job)[k];
                (previous, longest) =
                    (Some(job), longest.max(free + self.tails[stage + 1][job as usize]));
            }
        }
        let Some(&next) = queues[other].get(from) else { return longest };
        let rest = self.around[other][from];
        longest.max(rest.after).max(self.start((stage, k), free, previous, next) + rest.onward)
    }

    /// Returns the stage's longest path.
    fn survey_all(&mut self, stage: usize, queues: &[Vec<Job>]) -> u64 {
        for (machine, _) in self.shop.in_all_lines(stage) {
            self.survey(stage, machine, &queues[machine]);
        }
        self.totals(stage).1
    }

    fn survey(&mut self, stage: usize, machine: usize, queue: &[Job]) {
        let (mut ends, mut around) =
            (std::mem::take(&mut self.ends[machine]), std::mem::take(&mut self.around[machine]));
        let (k, tails) = (self.shop.within_line(machine), &self.tails[stage + 1]);
        ends.resize(queue.len(), 0);
        around.resize(queue.len() + 1, Around::default());
        let (mut free, mut previous, mut before) = (self.line.start[k], None, 0);
        for (at, &job) in queue.iter().enumerate() {
            around[at].before = before;
            free = self.start((stage, k), free, previous, job) + self.line.time(job)[k];
            (ends[at], previous, before) =
                (free, Some(job), before.max(free + tails[job as usize]));
        }
        around[queue.len()] = Around { before, onward: 0, after: 0 };
        let (mut next, mut onward, mut after) = (None, 0, 0);
        for (at, &job) in queue.iter().enumerate().rev() {
            if let Some(next) = next {
                after = after.max(self.start((stage, k), 0, Some(job), next) + onward);
                onward += self.shop.setup((stage, k), Some(job), next);
            }
            onward = onward.max(tails[job as usize]) + self.line.time(job)[k];
            (around[at].onward, around[at].after, next) = (onward, after, Some(job));
        }
        (self.ends[machine], self.around[machine]) = (ends, around);
    }

    /// Gives the stages on either side of a surveyed one their heads and tails.
    fn pass_on(&mut self, stage: usize, queues: &[Vec<Job>]) {
        let (Ok([arrive, leave]), Ok([onward, beyond])) = (
            self.heads.get_disjoint_mut([stage, stage + 1]),
            self.tails.get_disjoint_mut([stage, stage + 1]),
        ) else {
            return;
        };
        leave.clone_from(arrive);
        onward.clone_from(beyond);
        for (machine, _) in self.shop.in_all_lines(stage) {
            for (at, &job) in queues[machine].iter().enumerate() {
                leave[job as usize] = self.ends[machine][at];
                onward[job as usize] = self.around[machine][at].onward;
            }
        }
    }
}

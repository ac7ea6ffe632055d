//! Turns an order of the jobs into a plan, by giving each the machine on which it ends first.

use super::{Dispatch, Shop, Station};
use crate::model::{Done, Scores, Stay};
use crate::{Cost, Job, Problem};

/// What an order comes to.
#[derive(Debug, Clone, Copy, Default)]
pub struct Verdict {
    pub cost: Cost,
    /// For a makespan on parallel machines, the mean end of the last few jobs. Else it is the cost.
    pub closing: f64,
}

impl Verdict {
    const SHARE_OF_CLOSING: f64 = 0.9;

    pub fn plain(cost: Cost) -> Self {
        Self { cost, closing: cost as f64 }
    }

    /// Most moves leave a makespan as it is, but the jobs that end just before it show the way.
    pub fn softened(&self) -> f64 {
        self.cost as f64 + Self::SHARE_OF_CLOSING * (self.closing - self.cost as f64)
    }
}

pub struct Decoder<'a> {
    problem: &'a Problem,
    shop: &'a Shop,
    empty: Vec<Station>,
    stations: Vec<Station>,
    /// In the order in which the stage at hand takes them.
    waiting: Vec<Waiting>,
}

#[derive(Clone, Copy)]
struct Waiting {
    done: Done,
    position: Job,
    job: Job,
    /// The first stage that it visits decides.
    line: Option<u16>,
}

impl<'a> Decoder<'a> {
    pub fn new(problem: &'a Problem, shop: &'a Shop) -> Self {
        let empty = shop.stations(&problem.exact.forward);
        Self { problem, shop, empty, stations: Vec::new(), waiting: Vec::new() }
    }

    /// The cost of the plan for some or all of the jobs.
    pub fn cost(&mut self, sequence: &[Job]) -> Cost {
        match self.shop.overtakes {
            true => self.through_the_stages(sequence, |_, _| ()),
            false => self.problem.cost_of(&self.over_the_lines(sequence)),
        }
    }

    pub fn verdict(&mut self, sequence: &[Job]) -> Verdict {
        let cost = self.cost(sequence);
        if !(self.shop.overtakes && self.problem.exact.ends()) {
            return Verdict::plain(cost);
        }
        let mut ends: Vec<u64> = self.waiting.iter().map(|each| each.done.end).collect();
        Verdict { cost, closing: self.shop.closing(&mut ends) }
    }

    pub fn dispatch(&mut self, sequence: &[Job]) -> Dispatch {
        if !self.shop.overtakes {
            return self.over_the_lines(sequence);
        }
        let mut queues = vec![Vec::new(); self.empty.len()];
        self.through_the_stages(sequence, |machine, job| queues[machine].push(job));
        Dispatch { queues }
    }

    /// The first stage takes the jobs in their order, and each later one as they arrive.
    fn through_the_stages(&mut self, sequence: &[Job], mut note: impl FnMut(usize, Job)) -> Cost {
        let Self { shop, stations, waiting, .. } = self;
        let (tables, machines) = (&self.problem.exact, shop.machines());
        stations.clone_from(&self.empty);
        waiting.clear();
        waiting.extend((0..).zip(sequence).map(|(position, &job)| {
            let done = Done { end: tables.forward.release[job as usize], changeover: 0 };
            Waiting { done, position, job, line: None }
        }));
        for stage in 0..shop.stages.len() {
            if stage > 0 {
                sort_by_arrival(waiting);
            }
            for Waiting { done, job, line, .. } in waiting.iter_mut() {
                let mut best: Option<(usize, Stay)> = None;
                for own in line.map_or(0..shop.lines, |own| own.into()..usize::from(own) + 1) {
                    for k in shop.choices(*job, stage) {
                        let (machine, at) = (own * machines + k, (stage, k));
                        let stay =
                            shop.stay(&tables.forward, at, stations[machine], *job, done.end);
                        let rank = |machine: usize, stay: &Stay| (stay.end, stations[machine].free);
                        if best.is_none_or(|best| rank(machine, &stay) < rank(best.0, &best.1)) {
                            (best, *line) = (Some((machine, stay)), Some(own as u16));
                        }
                    }
                }
                if let Some((machine, stay)) = best {
                    stations[machine] = Station::after(*job, &stay);
                    *done = done.after(&stay);
                    note(machine, *job);
                }
            }
        }
        let add = |scores, each: &Waiting| tables.add(scores, each.job, each.done);
        tables.cost(waiting.iter().fold(Scores::default(), add))
    }

    fn over_the_lines(&self, sequence: &[Job]) -> Dispatch {
        let (tables, line) = (&self.problem.exact, &self.problem.exact.forward);
        let mut queues = vec![Vec::new(); self.shop.lines];
        let mut fronts = vec![line.start.clone(); self.shop.lines];
        let (mut tried, mut best) = (line.start.clone(), line.start.clone());
        for &job in sequence {
            let mut first = (u64::MAX, 0);
            for (index, (front, queue)) in fronts.iter().zip(&queues).enumerate() {
                tried.copy_from_slice(front);
                let previous = queue.last().copied().unwrap_or(tables.no_job());
                let end = line.append(&mut tried, previous, job).end;
                if end < first.0 {
                    first = (end, index);
                    std::mem::swap(&mut tried, &mut best);
                }
                // Lines are taken into use in order, and the empty ones are all alike.
                if queue.is_empty() {
                    break;
                }
            }
            std::mem::swap(&mut fronts[first.1], &mut best);
            queues[first.1].push(job);
        }
        Dispatch { queues }
    }
}

/// Jobs seldom overtake many others, so each is moved forward by itself until that gets dear.
fn sort_by_arrival(waiting: &mut [Waiting]) {
    let key = |each: &Waiting| (each.done.end, each.position);
    let mut moves_left = 16 * waiting.len();
    for from in 1..waiting.len() {
        let (moved, mut to) = (waiting[from], from);
        while to > 0 && key(&moved) < key(&waiting[to - 1]) {
            waiting[to] = waiting[to - 1];
            to -= 1;
        }
        waiting[to] = moved;
        let Some(left) = moves_left.checked_sub(from - to) else {
            return waiting.sort_unstable_by_key(key);
        };
        moves_left = left;
    }
}

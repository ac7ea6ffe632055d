//! What open jobs will cost at least, where they have a choice of machines or lines.
//!
//! Each job has its shortest time in each stage, may change lines, and queues in one stage only.

use std::cmp::Reverse;

use super::queue::{Queue, Waiting};
use crate::model::{Done, Measure, Scores, SetupSpec, Shop, Tables};
use crate::{Cost, Job, Objective, Problem};

/// A job that has been through the stages before `stage`.
#[derive(Debug, Clone, Copy)]
pub struct Open {
    pub job: Job,
    pub stage: usize,
    pub done: Done,
}

impl Open {
    /// Every job, before the first stage.
    pub fn all(problem: &Problem) -> Vec<Self> {
        (0..).zip(problem.released()).map(|(job, done)| Self { job, stage: 0, done }).collect()
    }
}

/// The shortest changeovers to a family in a stage.
#[derive(Clone, Copy, Default)]
struct Entry {
    first: u64,
    from_any: u64,
    from_another: u64,
}

/// An open job in one stage.
#[derive(Clone, Copy)]
struct Visit {
    /// Among the open jobs.
    index: usize,
    /// The earliest start of its operation.
    head: u64,
    setup: u64,
    waiting: Waiting,
}

pub struct ShopRelaxation<'a> {
    tables: &'a Tables<u64>,
    shop: &'a Shop,
    /// By stage and family.
    entries: Vec<Vec<Entry>>,
    /// By stage: who comes there, and when its machines are free, in order.
    visits: Vec<Vec<Visit>>,
    frees: Vec<Vec<u64>>,
    /// What each open job would come to if it never queued behind another.
    alone: Vec<(Job, Done)>,
}

impl<'a> ShopRelaxation<'a> {
    pub fn new(tables: &'a Tables<u64>, shop: &'a Shop) -> Self {
        let stages = shop.stages.len();
        let entries = |setups| (0..stages).map(|stage| entries(shop, setups, stage)).collect();
        Self {
            tables,
            shop,
            entries: shop.setups().map_or_else(Vec::new, entries),
            visits: vec![Vec::new(); stages],
            frees: vec![Vec::new(); stages],
            alone: Vec::new(),
        }
    }

    /// The least cost of a whole plan, of which the other jobs have these `scores`. `free` is by
    /// machine, through one or more lines. No machine has had a job from `first_unused` on.
    pub fn bound(
        &mut self,
        mut scores: Scores,
        free: &[u64],
        open: &[Open],
        first_unused: usize,
    ) -> Cost {
        self.survey(free, open);
        for (score, measure) in scores.iter_mut().zip(self.tables.measures()) {
            let alone =
                self.alone.iter().fold(0, |cost, &(job, done)| measure.add(cost, job, done));
            let stages = 0..self.shop.stages.len();
            let changeovers = |stage| self.changeovers(stage, stage >= first_unused);
            let queueing = match measure.objective {
                Objective::Changeovers => open
                    .iter()
                    .map(|each| each.done.changeover)
                    .chain(stages.map(changeovers))
                    .sum(),
                Objective::Makespan => {
                    stages.map(|stage| self.makespan(stage, changeovers(stage))).fold(0, Cost::max)
                }
                _ => stages.map(|stage| self.queueing(measure, stage, alone)).fold(0, Cost::max),
            };
            *score = measure.objective.join(*score, alone.max(queueing));
        }
        self.tables.cost(scores)
    }

    fn entry(&self, stage: usize, job: Job) -> Entry {
        self.shop
            .setups()
            .map_or_else(Entry::default, |setups| self.entries[stage][setups.family[job as usize]])
    }

    fn survey(&mut self, free: &[u64], open: &[Open]) {
        let (shop, line) = (self.shop, &self.tables.forward);
        let in_each_line = |k: usize| free[k..].iter().step_by(shop.machines()).copied();
        let soonest: Vec<u64> =
            (0..shop.machines()).map(|k| in_each_line(k).min().unwrap_or(0)).collect();
        for (stage, own) in shop.stages.iter().enumerate() {
            self.visits[stage].clear();
            self.frees[stage] = own.clone().flat_map(in_each_line).collect();
            self.frees[stage].sort_unstable();
        }
        self.alone.clear();
        for (index, &Open { job, stage: first, mut done }) in open.iter().enumerate() {
            let least = |stage| shop.least_time(line, job, stage);
            let mut tail: u64 = (first..shop.stages.len()).filter_map(least).sum();
            for (stage, time) in
                (first..shop.stages.len()).filter_map(|stage| Some((stage, least(stage)?)))
            {
                let entry = self.entry(stage, job);
                let (setup, arrival) = (entry.first.min(entry.from_any), done.end);
                let on = |k: usize| {
                    line.place(k, arrival.max(soonest[k] + setup), line.time(job)[k], true)
                };
                let earliest =
                    |[a, b]: [u64; 2], [start, end]: [u64; 2]| [a.min(start), b.min(end)];
                let [head, end] = shop.choices(job, stage).map(on).fold([u64::MAX; 2], earliest);
                (tail, done) = (tail - time, Done { end, changeover: done.changeover + setup });
                let waiting = Waiting { job, time: time + setup, tail };
                self.visits[stage].push(Visit { index, head, setup, waiting });
            }
            self.alone.push((job, done));
        }
    }

    /// Each job is changed to, but on each machine one of them comes first.
    fn changeovers(&self, stage: usize, unused: bool) -> u64 {
        let Some(setups) = self.shop.setups() else { return 0 };
        let (mut seen, mut total, mut savings) = (vec![!unused; setups.families], 0, Vec::new());
        for job in self.visits[stage].iter().map(|visit| visit.waiting.job) {
            let entry = self.entry(stage, job);
            let again = std::mem::replace(&mut seen[setups.family[job as usize]], true);
            let time = if again { entry.from_any } else { entry.from_another };
            total += time;
            savings.push(Reverse(time.saturating_sub(entry.first)));
        }
        savings.sort_unstable();
        total - savings.iter().take(self.frees[stage].len()).map(|saving| saving.0).sum::<u64>()
    }

    /// Each machine in use waits for its first job, and its last one has a tail (Carlier, 1987).
    fn makespan(&self, stage: usize, changeovers: u64) -> Cost {
        let (visits, frees) = (&self.visits[stage], &self.frees[stage]);
        let sorted = |key: fn(&Visit) -> u64| {
            let mut values: Vec<u64> = visits.iter().map(key).collect();
            values.sort_unstable();
            values
        };
        let (heads, tails) =
            (sorted(|visit| visit.head - visit.setup), sorted(|visit| visit.waiting.tail));
        let shared = |work: u64, waits_for_jobs: bool| {
            let mut total = u128::from(work);
            let used = frees.iter().zip(&heads).zip(&tails).zip(1..).map(
                |(((&free, &head), &tail), count)| {
                    total += u128::from(if waits_for_jobs { free.max(head) } else { free } + tail);
                    total.div_ceil(count) as Cost
                },
            );
            used.min().unwrap_or(0)
        };
        let [work, setups] = [|visit: &Visit| visit.waiting.time, |visit: &Visit| visit.setup]
            .map(|part| visits.iter().map(part).sum::<u64>());
        shared(work, true)
            .max(shared(work - setups + changeovers, false))
            .max(self.latecomers(stage))
    }

    /// The jobs that come after some time share the machines from then on.
    fn latecomers(&self, stage: usize) -> Cost {
        let mut visits = self.visits[stage].clone();
        visits.sort_unstable_by_key(|visit| Reverse(visit.head));
        let (mut work, mut tail) = (0, u64::MAX);
        let ends = visits.iter().map(|visit| {
            (work, tail) = (work + visit.waiting.time - visit.setup, tail.min(visit.waiting.tail));
            visit.head + work.div_ceil(self.frees[stage].len() as u64) + tail
        });
        ends.max().unwrap_or(0)
    }

    /// `alone` is what all open jobs cost without queueing.
    fn queueing(&self, measure: &Measure<u64>, stage: usize, alone: Cost) -> Cost {
        let sums = measure.objective.sums();
        let counted = self.visits[stage]
            .iter()
            .filter(|visit| !sums || measure.weight[visit.waiting.job as usize] > 0);
        let own = |visit: &Visit| measure.cost(visit.waiting.job, self.alone[visit.index].1);
        let others = if sums { alone - counted.clone().map(own).sum::<Cost>() } else { 0 };
        let queue = Queue {
            ready: counted.clone().map(|visit| visit.head - visit.setup).min().unwrap_or(0),
            shortest_tail: counted.clone().map(|visit| visit.waiting.tail).min().unwrap_or(0),
            jobs: &mut counted.map(|visit| visit.waiting).collect::<Vec<_>>(),
            machines: self.frees[stage].len() as u64,
            breaks: None,
        };
        others + queue.bound(measure)
    }
}

fn entries(shop: &Shop, setups: &SetupSpec, stage: usize) -> Vec<Entry> {
    let mut members = vec![0; setups.families];
    (0..)
        .zip(&setups.family)
        .filter(|&(job, _)| shop.visits(job, stage))
        .for_each(|(_, &family)| members[family] += 1);
    let entry = |to: usize| {
        let initial = shop.stages[stage].clone().map(|k| setups.initial[k * setups.families + to]);
        let others = (0..setups.families).filter(|&from| from != to && members[from] > 0);
        let first = initial.min().unwrap_or(0);
        let from_another = others.map(|from| setups.time(stage, from, to)).min().unwrap_or(first);
        let within = if members[to] > 1 { setups.time(stage, to, to) } else { u64::MAX };
        Entry { first, from_any: from_another.min(within), from_another }
    };
    (0..setups.families).map(entry).collect()
}

//! Where jobs have a choice: parallel machines in a stage, and whole lines side by side.
//!
//! There an order of the jobs is not yet a plan. A [`Dispatch`] is, and the [`Decoder`] makes one.

mod decoder;
mod dispatch;
mod reversed;

use std::ops::Range;

pub use self::decoder::{Decoder, Verdict};
pub use self::dispatch::{Dispatch, Listing, Plan};
use super::{Done, Job, SetupSpec, Side, Spec, Stay};

#[derive(Debug, Clone)]
pub struct Shop {
    pub lines: usize,
    /// The machines of each stage, counted within one line.
    pub stages: Vec<Range<usize>>,
    /// Whether each machine has a queue of its own. If not, each line has one.
    pub overtakes: bool,
    /// For each machine, the first of its stage that differs at most in when it is first free.
    pub twin: Vec<usize>,
    /// Present where the vector decoder applies: the most that its keys can come to.
    pub largest_key: Option<u64>,
    /// By job and machine.
    allowed: Vec<bool>,
    setups: Option<SetupSpec>,
}

/// A machine between two jobs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Station {
    pub free: u64,
    /// Its last job.
    pub previous: Option<Job>,
}

impl Station {
    /// A machine of a line before its first job.
    #[inline(always)]
    pub fn first(line: &Side<u64>, machine: usize) -> Self {
        Self { free: line.start[machine], previous: None }
    }

    #[inline(always)]
    pub fn after(job: Job, stay: &Stay) -> Self {
        Self { free: stay.end, previous: Some(job) }
    }
}

impl Done {
    #[inline(always)]
    pub fn after(self, stay: &Stay) -> Self {
        Self { end: stay.end, changeover: self.changeover + stay.setup }
    }
}

/// A stage, and one of its machines counted within a line.
pub type Place = (usize, usize);

impl Shop {
    /// None on a plain line. The times of `spec` are working times.
    pub(super) fn new(spec: &Spec) -> Option<Self> {
        if spec.stages.is_none() && spec.lines <= 1 {
            return None;
        }
        let visited = || spec.times.iter().map(|&time| time > 0 || !spec.skips).collect();
        let mut shop = Self {
            lines: spec.lines.max(1),
            stages: spec.stage_ranges(),
            overtakes: spec.stages.is_some(),
            twin: Vec::new(),
            largest_key: None,
            allowed: spec.stages.as_ref().map_or_else(visited, |stages| stages.allowed.clone()),
            setups: spec.setups.clone(),
        };
        let first_alike = |(stage, k): Place| {
            (shop.stages[stage].start..k).find(|&other| shop.are_alike(spec, other, k)).unwrap_or(k)
        };
        shop.twin = shop.places().map(first_alike).collect();
        shop.largest_key = shop.is_uniform(spec).then(|| shop.key_limit(spec)).flatten();
        Some(shop)
    }

    /// Whether the machine that is free first is always the best, and ends come in the order in
    /// which machines are taken again.
    fn is_uniform(&self, spec: &Spec) -> bool {
        let ready = |k: usize| spec.ready.as_ref().map(|ready| ready[k]);
        let like_the_first = |(stage, k): Place| {
            self.twin[k] == self.stages[stage].start && ready(k) == ready(self.twin[k])
        };
        self.overtakes
            && self.lines == 1
            && spec.setups.is_none()
            && spec.hours.is_empty()
            && !spec.times.contains(&0)
            && !self.allowed.contains(&false)
            && self.places().all(like_the_first)
    }

    fn key_limit(&self, spec: &Spec) -> Option<u64> {
        let longest = spec.longest_times();
        let stage = |own: &Range<usize>| {
            let work: u64 = spec.times[own.start..].iter().step_by(spec.machines).sum();
            u128::from(work / own.len() as u64 + longest[own.start])
        };
        let end = self.stages.iter().map(stage).sum::<u128>()
            + u128::from(spec.dates().max().unwrap_or(0));
        let key = (end + 1) << Self::position_bits(spec.jobs());
        (key < 1 << 62).then_some(key as u64)
    }

    /// The bits that a position in an order takes.
    pub fn position_bits(jobs: usize) -> u32 {
        jobs.next_power_of_two().ilog2()
    }

    fn are_alike(&self, spec: &Spec, a: usize, b: usize) -> bool {
        let mut rows = spec.times.chunks(spec.machines).zip(self.allowed.chunks(spec.machines));
        let initial =
            |k: usize| self.setups.as_ref().map(|s| &s.initial[k * s.families..][..s.families]);
        rows.all(|(time, allowed)| time[a] == time[b] && allowed[a] == allowed[b])
            && spec.hours.get(a) == spec.hours.get(b)
            && initial(a) == initial(b)
    }

    /// Those of one line.
    pub fn machines(&self) -> usize {
        self.stages[self.stages.len() - 1].end
    }

    /// The most jobs that one stage works on at once, in all lines.
    pub fn width(&self) -> usize {
        self.lines * self.stages.iter().map(Range::len).max().unwrap_or(1)
    }

    /// From a machine's number among those of all lines.
    #[inline(always)]
    pub fn within_line(&self, machine: usize) -> usize {
        if self.lines == 1 { machine } else { machine % self.twin.len() }
    }

    /// Those of one line, in order.
    pub fn places(&self) -> impl Iterator<Item = Place> {
        self.stages.iter().enumerate().flat_map(|(stage, own)| own.clone().map(move |k| (stage, k)))
    }

    /// A stage's machines in all lines: each one's number among all, and within its line.
    pub fn in_all_lines(&self, stage: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
        let (own, machines) = (self.stages[stage].clone(), self.machines());
        (0..self.lines).flat_map(move |line| own.clone().map(move |k| (line * machines + k, k)))
    }

    #[inline(always)]
    pub fn allows(&self, job: Job, machine: usize) -> bool {
        self.allowed[job as usize * self.twin.len() + machine]
    }

    /// The machines of a stage that a job may use. With none, it passes the stage by.
    #[inline(always)]
    pub fn choices(&self, job: Job, stage: usize) -> impl Iterator<Item = usize> + Clone {
        self.stages[stage].clone().filter(move |&k| self.allows(job, k))
    }

    pub fn visits(&self, job: Job, stage: usize) -> bool {
        self.choices(job, stage).next().is_some()
    }

    /// A job's time on its fastest machine of a stage, unless it passes that by.
    pub fn least_time(&self, line: &Side<u64>, job: Job, stage: usize) -> Option<u64> {
        self.choices(job, stage).map(|k| line.time(job)[k]).min()
    }

    pub fn setups(&self) -> Option<&SetupSpec> {
        self.setups.as_ref()
    }

    /// The changeover to a job, from the one before or from the machine's first state.
    #[inline(always)]
    pub fn setup(&self, (stage, k): Place, previous: Option<Job>, job: Job) -> u64 {
        let Some(s) = &self.setups else { return 0 };
        let to = s.family[job as usize];
        match previous {
            Some(before) => s.time(stage, s.family[before as usize], to),
            None => s.initial[k * s.families + to],
        }
    }

    /// All machines of all lines before their first jobs.
    pub fn stations(&self, line: &Side<u64>) -> Vec<Station> {
        Vec::from_iter((0..self.machines()).map(|k| Station::first(line, k))).repeat(self.lines)
    }

    /// How a job that is there from `arrival` runs next on a machine, in working time.
    /// This is the one place where a parallel machine's rules live.
    #[inline(always)]
    pub fn stay(
        &self,
        line: &Side<u64>,
        at: Place,
        station: Station,
        job: Job,
        arrival: u64,
    ) -> Stay {
        let (k, setup) = (at.1, self.setup(at, station.previous, job));
        let free = station.free.max(line.held.get(job as usize).copied().unwrap_or(0));
        let [setup_start, setup_end] = line.place(k, free, setup, false);
        let [start, end] = line.place(k, arrival.max(setup_end), line.time(job)[k], true);
        Stay { setup, setup_start, setup_end, start, end, leave: end }
    }

    /// Takes jobs through a machine. `done` is by job.
    #[inline(always)]
    pub fn work_through(
        &self,
        line: &Side<u64>,
        at: Place,
        queue: &[Job],
        done: &mut [Done],
        mut visit: impl FnMut(Job, &Stay),
    ) {
        let mut station = Station::first(line, at.1);
        for &job in queue {
            let done = &mut done[job as usize];
            let stay = self.stay(line, at, station, job, done.end);
            (*done, station) = (done.after(&stay), Station::after(job, &stay));
            visit(job, &stay);
        }
    }

    /// The mean of the last [`Shop::width`] of the jobs' `ends`, which it reorders.
    pub fn closing(&self, ends: &mut [u64]) -> f64 {
        let Some(first) = ends.len().checked_sub(self.width().min(ends.len()).max(1)) else {
            return 0.0;
        };
        ends.select_nth_unstable(first);
        ends[first..].iter().map(|&end| u128::from(end)).sum::<u128>() as f64
            / ends[first..].len() as f64
    }
}

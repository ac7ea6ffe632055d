//! The line as one job after another meets it.

use super::calendar::Breaks;
use super::measure::Done;
use super::setups::Setups;
use super::working::Working;
use super::{Cost, Flow, Job, Objective, Spec};
use crate::Error;
use crate::lanes::{Lanes, Rows, TILE, Timed, Word};

/// The line seen from one end. From the far end, machines and jobs both come in reverse.
///
/// A front holds when each machine is free. Where jobs skip machines that have setups, it goes
/// on with the family that each is set up for.
#[derive(Debug, Clone)]
pub struct Side<W> {
    pub flow: Flow,
    pub machines: usize,
    /// One row for each job, and a row of zeros for [`super::Tables::no_job`].
    pub times: Rows<W>,
    /// The same with [`Word::COPIES`] of each time, where that is more than one.
    copies: Option<Rows<W>>,
    /// Each job's time on the machines up to and including each.
    pub work: Rows<W>,
    pub setups: Option<Setups<W>>,
    pub release: Vec<W>,
    pub released: bool,
    /// The front before the first job.
    pub start: Vec<W>,
    /// Whether jobs pass by the machines on which they take no time.
    pub skips: bool,
    /// One for each machine, or none.
    pub breaks: Vec<Breaks<W>>,
    /// When each job's changeovers may start, or none.
    pub held: Vec<W>,
    /// Whether the last three are all unused.
    pub regular: bool,
    /// Whether an objective needs the changeover time.
    pub counts_setups: bool,
}

impl<W: Word> Side<W> {
    pub(super) fn new(working: &Working, mirrored: bool) -> Self {
        let spec = &*working.spec;
        let (jobs, machines) = (spec.jobs(), spec.machines);
        let machine = |k: usize| if mirrored { machines - 1 - k } else { k };
        let time =
            |job: usize, k| if job < jobs { spec.times[job * machines + machine(k)] } else { 0 };
        let times = Rows::from_fn(jobs + 1, machines, time);
        let dates = |values: &Option<Vec<u64>>, count: usize| -> Vec<W> {
            let values = values.as_deref().filter(|_| !mirrored);
            (0..count).map(|i| W::narrow(values.and_then(|v| v.get(i)).map_or(0, |&v| v))).collect()
        };
        let held = dates(&spec.held, if spec.held.is_some() { jobs + 1 } else { 0 });
        let mut release = dates(&spec.release, jobs + 1);
        for later in [&held, &dates(spec.arrivals(), jobs)] {
            release
                .iter_mut()
                .zip(later)
                .for_each(|(release, &date)| *release = date.max(*release));
        }
        // Those of parallel machines go by stage, and are the shop's.
        let setups = spec.setups.as_ref().filter(|_| spec.stages.is_none());
        let mut start = dates(&spec.ready, machines);
        if spec.is_classic() {
            // The kernels for this line count on a front that never falls.
            (1..machines).for_each(|k| start[k] = start[k].max(start[k - 1]));
        } else if let Some(setups) = setups.filter(|_| spec.skips) {
            start.resize(2 * machines, W::narrow(setups.families as u64));
        }
        start.resize(start.len().next_multiple_of(TILE), W::default());
        Self {
            flow: spec.flow,
            machines,
            work: times.running_sums(),
            copies: (W::COPIES > 1).then(|| {
                Rows::from_fn(jobs + 1, W::COPIES * machines, |job, k| time(job, k / W::COPIES))
            }),
            times,
            setups: setups.map(|setups| Setups::new(setups, machines, mirrored)),
            release,
            released: spec.release.is_some() || spec.held.is_some() || spec.arrivals().is_some(),
            start,
            skips: spec.skips,
            breaks: (spec.hours.iter())
                .map(|hours| Breaks::new(&hours.breaks, hours.uninterrupted, working.horizon))
                .collect(),
            held,
            regular: spec.is_regular(),
            counts_setups: spec.objectives().any(|each| each == Objective::Changeovers),
        }
    }

    /// The line alone, and a time by which every order has ended on it.
    pub(crate) fn with_horizon(spec: &Spec) -> Result<(Self, u64), Error> {
        Working::new(spec).map(|working| (Self::new(&working, false), working.horizon))
    }

    #[inline(always)]
    pub fn time(&self, job: Job) -> &[W] {
        &self.times.row(job as usize)[..self.machines]
    }

    /// A job's times on the first `machines`, for [`Lanes::splat_copies`].
    #[inline(always)]
    pub fn time_copies(&self, job: Job, machines: usize) -> &[W] {
        &self.copies.as_ref().unwrap_or(&self.times).row(job as usize)[..W::COPIES * machines]
    }

    /// A row of zeros where there are none. Jobs must not skip machines.
    #[inline(always)]
    pub fn setups_between(&self, previous: Job, job: Job) -> &[W] {
        match &self.setups {
            Some(setups) => setups.between(previous, job),
            None => self.times.row(self.release.len() - 1),
        }
    }

    #[inline(always)]
    pub fn visits(&self, job: Job, machine: usize) -> bool {
        !self.skips || self.time(job)[machine] > W::default()
    }

    /// Writes the front that appending `job`, after `previous`, gives. Rows are padded.
    #[inline(always)]
    pub fn append_into<V: Lanes<Word = W>>(
        &self,
        simd: V::Simd,
        before: &[W],
        previous: Job,
        job: Job,
        after: &mut [W],
    ) {
        let changes = self.setups.as_ref().is_some_and(|s| s.if_any(previous, job).is_some());
        if self.flow.lets_all_wait() && self.regular && !changes {
            let (time, work) = (self.times.row(job as usize), self.work.row(job as usize));
            let release = self.release[job as usize];
            match self.flow {
                Flow::Buffered => V::append_row::<false>(simd, before, time, work, release, after),
                _ => V::append_row::<true>(simd, before, time, work, release.max(before[0]), after),
            }
        } else {
            after.copy_from_slice(before);
            self.append(after, previous, job);
        }
    }

    /// What appending a job came to, from the fronts before and after it.
    #[inline(always)]
    pub fn done_between(&self, before: &[W], previous: Job, job: Job, after: &[W]) -> Done {
        let mut visited = (0..self.machines).rev().filter(|&k| self.visits(job, k));
        Done {
            end: visited.next().map_or(self.release[job as usize], |k| after[k]).widen(),
            changeover: if self.counts_setups { self.changeover(before, previous, job) } else { 0 },
        }
    }

    /// What a machine needs between `previous`, or the last job that visited it, and `job`.
    #[inline(always)]
    pub fn setup(&self, front: &[W], previous: Job, job: Job, machine: usize) -> W {
        match &self.setups {
            Some(setups) if !self.skips => setups.between(previous, job)[machine],
            Some(setups) if self.visits(job, machine) => {
                let family = front[self.machines + machine].widen() as usize;
                setups.of_families(family, setups.family(job))[machine]
            }
            _ => W::default(),
        }
    }

    /// The same on all machines together.
    pub fn changeover(&self, front: &[W], previous: Job, job: Job) -> Cost {
        (0..self.machines).map(|k| self.setup(front, previous, job, k).widen()).sum()
    }

    /// Changes the machines of a scalar front over from `previous` to `job`.
    #[inline(always)]
    pub fn set_up(&self, front: &mut [W], previous: Job, job: Job) {
        if self.skips || !self.held.is_empty() {
            self.set_up_irregular(front, previous, job);
        } else if let Some(setups) = self.setups.as_ref().and_then(|s| s.if_any(previous, job)) {
            for (k, (free, &setup)) in front[..self.machines].iter_mut().zip(setups).enumerate() {
                *free = self.place(k, *free, setup, false)[1];
            }
        }
    }

    fn set_up_irregular(&self, front: &mut [W], previous: Job, job: Job) {
        let held = self.held.get(job as usize).copied().unwrap_or_default();
        for k in (0..self.machines).filter(|&k| self.visits(job, k)) {
            let (free, setup) = (front[k].max(held), self.setup(front, previous, job, k));
            front[k] = match setup > W::default() {
                true => self.place(k, free, setup, false)[1],
                false => free,
            };
            if let Some(setups) = self.setups.as_ref().filter(|_| self.skips) {
                front[self.machines + k] = W::narrow(setups.family(job) as u64);
            }
        }
    }

    /// The start and the end of an operation, or else of a changeover, that could begin at `start`.
    #[inline(always)]
    pub fn place(&self, machine: usize, start: W, time: W, is_operation: bool) -> [W; 2] {
        match self.breaks.get(machine) {
            Some(breaks) => breaks.place_one(start, time, is_operation && breaks.uninterrupted),
            None => [start, start.plus(time)],
        }
    }

    /// Appends a job to machines that are set up for it, on any line. Returns when it ends.
    #[inline(always)]
    pub fn run<T: Timed<W>>(
        &self,
        front: &mut [T],
        release: T,
        time: impl Fn(usize) -> T,
        place: impl FnMut(usize, [T; 2]) -> [T; 2],
    ) -> T {
        if self.skips || !self.breaks.is_empty() {
            return self.flow.append_placing(front, release, self.skips, time, place);
        }
        self.flow.append(front, release, time);
        front[front.len() - 1]
    }

    /// Appends `job`, after `previous`, to a scalar front.
    #[inline(always)]
    pub fn append(&self, front: &mut [W], previous: Job, job: Job) -> Done {
        let changeover = if self.counts_setups { self.changeover(front, previous, job) } else { 0 };
        self.set_up(front, previous, job);
        let (time, release) = (self.time(job), self.release[job as usize]);
        let place = |k: usize, [_, start]: [W; 2]| self.place(k, start, time[k], true);
        let end = self.run(&mut front[..self.machines], release, |k| time[k], place);
        Done { end: end.widen(), changeover }
    }
}

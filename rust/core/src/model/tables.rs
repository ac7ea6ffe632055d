//! An instance's numbers, laid out for the kernels in one integer width.

use super::{Cost, Flow, Job, Objective, Spec};
use crate::lanes::{Lanes, Rows, Word};

/// The line seen from one end. From the far end, machines and jobs both come in reverse.
#[derive(Debug, Clone)]
pub struct Side<W> {
    pub flow: Flow,
    pub machines: usize,
    /// One row for each job, and a row of zeros for [`Tables::no_job`].
    pub times: Rows<W>,
    /// The same with [`Word::COPIES`] of each time, where that is more than one.
    copies: Option<Rows<W>>,
    /// Each job's time on the machines up to and including each.
    pub work: Rows<W>,
    pub setups: Option<Setups<W>>,
    pub release: Vec<W>,
    pub released: bool,
}

#[derive(Debug, Clone)]
pub struct Setups<W> {
    pub rows: Rows<W>,
    family: Vec<usize>,
    families: usize,
}

impl<W: Word> Setups<W> {
    #[inline(always)]
    pub fn family(&self, job: Job) -> usize {
        self.family[job as usize]
    }

    /// The shortest changeover to each family, on each machine.
    pub fn least(&self, machines: usize) -> Vec<Vec<W>> {
        let mut members = vec![0; self.families];
        self.family.iter().for_each(|&family| members[family] += 1);
        let mut least = vec![vec![W::MAX; machines]; self.families];
        for from in 0..self.families {
            for to in (0..self.families).filter(|&to| members[from] > usize::from(from == to)) {
                let setups = self.rows.row(from * self.families + to);
                least[to]
                    .iter_mut()
                    .zip(setups)
                    .for_each(|(least, &setup)| *least = setup.min(*least));
            }
        }
        least
    }

    /// Where `rows` holds the changeover between two jobs.
    #[inline(always)]
    pub fn index(&self, from: Job, to: Job) -> usize {
        self.family[from as usize] * self.families + self.family[to as usize]
    }

    #[inline(always)]
    pub fn between(&self, from: Job, to: Job) -> &[W] {
        self.rows.row(self.index(from, to))
    }
}

impl<W: Word> Side<W> {
    fn new(spec: &Spec, mirrored: bool) -> Self {
        let (jobs, machines) = (spec.jobs(), spec.machines);
        let machine = |k: usize| if mirrored { machines - 1 - k } else { k };
        let time =
            |job: usize, k| if job < jobs { spec.times[job * machines + machine(k)] } else { 0 };
        let setups = spec.setups.as_ref().map(|setups| {
            // One more family stands for the empty line, before the first job and after the last.
            let families = setups.families + 1;
            let rows = Rows::from_fn(families * families, machines, |pair, k| {
                let (from, to) = (pair / families, pair % families);
                let (from, to) = if mirrored { (to, from) } else { (from, to) };
                setups.time(machine(k), from, to)
            });
            let family = setups.family.iter().copied().chain([setups.families]).collect();
            Setups { rows, family, families }
        });
        let times = Rows::from_fn(jobs + 1, machines, time);
        Self {
            flow: spec.flow,
            machines,
            work: times.running_sums(),
            copies: (W::COPIES > 1).then(|| {
                Rows::from_fn(jobs + 1, W::COPIES * machines, |job, k| time(job, k / W::COPIES))
            }),
            times,
            setups,
            release: per_job(spec.release.as_deref().filter(|_| !mirrored), jobs),
            released: spec.release.is_some(),
        }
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
        if self.flow == Flow::Buffered && self.setups.is_none() {
            let (time, work) = (self.times.row(job as usize), self.work.row(job as usize));
            V::append_row(simd, before, time, work, self.release[job as usize], after);
        } else {
            after.copy_from_slice(before);
            self.append(after, previous, job);
        }
    }

    /// Changes the machines of a scalar front over from `previous` to `job`.
    #[inline(always)]
    pub fn set_up(&self, front: &mut [W], previous: Job, job: Job) {
        if let Some(setups) = &self.setups {
            for (free, &setup) in front.iter_mut().zip(setups.between(previous, job)) {
                *free = free.plus(setup);
            }
        }
    }

    /// Appends `job`, after `previous`, to a scalar front.
    #[inline(always)]
    pub fn append(&self, front: &mut [W], previous: Job, job: Job) {
        let front = &mut front[..self.machines];
        self.set_up(front, previous, job);
        let time = self.time(job);
        self.flow.append(front, self.release[job as usize], |k| time[k]);
    }
}

#[derive(Debug, Clone)]
pub struct Tables<W> {
    pub jobs: usize,
    pub machines: usize,
    pub objective: Objective,
    /// A time by which every order of the jobs has ended.
    pub horizon: u64,
    /// The most time that one job takes on all the machines together.
    pub longest_job: W,
    pub forward: Side<W>,
    /// Present where a makespan is the longest path through a head and a tail.
    pub mirror: Option<Side<W>>,
    /// A job is charged `weight * max(0, completion - due)`. Flow time is due at its release.
    pub due: Vec<W>,
    pub weight: Vec<Cost>,
    /// Whether a job's charge is anything but its completion time.
    pub priced: bool,
    /// Whether the line is the textbook one: buffered, with no setups or release dates.
    pub classic: bool,
}

impl<W: Word> Tables<W> {
    pub fn new(spec: &Spec) -> Self {
        let jobs = spec.jobs();
        let due = match spec.objective {
            Objective::Tardiness => spec.due.as_deref(),
            Objective::Makespan | Objective::FlowTime => spec.release.as_deref(),
        };
        let reversible = spec.objective == Objective::Makespan
            && spec.flow != Flow::NoIdle
            && spec.release.is_none();
        Self {
            jobs,
            machines: spec.machines,
            objective: spec.objective,
            horizon: spec.horizon() as u64,
            longest_job: W::narrow(
                spec.times.chunks(spec.machines).map(|job| job.iter().sum()).max().unwrap_or(0),
            ),
            forward: Side::new(spec, false),
            mirror: reversible.then(|| Side::new(spec, true)),
            due: per_job(due, jobs),
            weight: spec.weights.clone().unwrap_or_else(|| vec![1; jobs]),
            priced: due.is_some() || spec.weights.is_some(),
            classic: spec.flow == Flow::Buffered && spec.setups.is_none() && spec.release.is_none(),
        }
    }

    /// The stand-in for the job before the first and after the last.
    #[inline(always)]
    pub fn no_job(&self) -> Job {
        self.jobs as Job
    }

    #[inline(always)]
    pub fn sums(&self) -> bool {
        self.objective != Objective::Makespan
    }

    /// Whether appending a job can change the charge of those before it.
    #[inline(always)]
    pub fn charges_shift(&self) -> bool {
        self.sums() && self.forward.flow == Flow::NoIdle
    }

    #[inline(always)]
    pub fn charge(&self, job: Job, completion: Cost) -> Cost {
        self.weight[job as usize] * completion.saturating_sub(self.due[job as usize].widen())
    }

    /// The total charge where the last machine works without a break until `end`.
    pub fn charge_back_to_back(&self, sequence: &[Job], mut end: Cost) -> Cost {
        let mut total = 0;
        for &job in sequence.iter().rev() {
            total += self.charge(job, end);
            end -= self.forward.time(job)[self.machines - 1].widen();
        }
        total
    }
}

fn per_job<W: Word>(values: Option<&[u64]>, jobs: usize) -> Vec<W> {
    let mut table: Vec<W> =
        values.unwrap_or_default().iter().map(|&value| W::narrow(value)).collect();
    table.resize(jobs + 1, W::default());
    table
}

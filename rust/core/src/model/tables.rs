//! An instance's numbers, laid out for the kernels in one integer width.

use super::measure::{Done, Measure, Scores, Tie};
use super::working::Working;
use super::{Cost, Flow, Job, Objective, Side};
use crate::lanes::Word;

#[derive(Debug, Clone)]
pub struct Tables<W> {
    pub jobs: usize,
    pub machines: usize,
    /// A working time by which every order of the jobs has ended.
    pub horizon: u64,
    /// The most time that one job takes on all the machines together.
    pub longest_job: W,
    pub forward: Side<W>,
    /// Present where the cost is a makespan, and that is the longest path through a head and a tail.
    pub mirror: Option<Side<W>>,
    pub measure: Measure<W>,
    pub tie: Option<Tie<W>>,
    /// Whether the line is the textbook one: buffered, with no setups, dates or breaks.
    pub classic: bool,
}

impl<W: Word> Tables<W> {
    pub fn new(working: &Working) -> Self {
        let spec = &*working.spec;
        let reversible = spec.objectives().eq([Objective::Makespan])
            && spec.flow != Flow::NoIdle
            && spec.release.is_none()
            && spec.is_regular();
        let measure = Measure::new(working, spec.objective);
        let tie = spec.then.map(|then| {
            let bits = spec.largest_cost(then.objective, working.largest_time()).max(1).ilog2() + 1;
            let cost = |value: i64| match spec.objective {
                Objective::Makespan => working.clock.working(value.max(0) as u64),
                _ => value.saturating_sub(measure.offset).max(0) as Cost,
            };
            let floor = cost(then.known).saturating_sub(Tie::<W>::room(bits) / 2);
            // Each line is costed by itself, and its part of a sum must not vanish below a floor.
            let in_parts = spec.lines > 1 && !spec.objective.peaks();
            let floor = if in_parts { floor } else { floor.max(cost(then.enough)) };
            Tie { measure: Measure::new(working, then.objective), floor, bits }
        });
        Self {
            jobs: spec.jobs(),
            machines: spec.machines,
            horizon: working.horizon,
            longest_job: W::narrow(
                spec.times.chunks(spec.machines).map(|job| job.iter().sum()).max().unwrap_or(0),
            ),
            forward: Side::new(working, false),
            mirror: reversible.then(|| Side::new(working, true)),
            measure,
            tie,
            classic: spec.is_classic(),
        }
    }

    /// The stand-in for the job before the first and after the last.
    #[inline(always)]
    pub fn no_job(&self) -> Job {
        self.jobs as Job
    }

    pub fn measures(&self) -> impl Iterator<Item = &Measure<W>> {
        [&self.measure].into_iter().chain(self.tie.as_ref().map(|tie| &tie.measure))
    }

    /// Whether the cost is one sum of charges, and nothing else.
    #[inline(always)]
    pub fn sums(&self) -> bool {
        self.measure.objective.sums() && self.tie.is_none()
    }

    /// Whether the cost is when the last machine is free, and nothing else.
    #[inline(always)]
    pub fn ends(&self) -> bool {
        self.measure.objective == Objective::Makespan && self.tie.is_none() && !self.forward.skips
    }

    /// Whether appending a job can change the cost of those before it.
    #[inline(always)]
    pub fn charges_shift(&self) -> bool {
        !self.ends() && self.forward.flow == Flow::NoIdle
    }

    /// The scores of a schedule after one more job.
    #[inline(always)]
    pub fn add(&self, [first, second]: Scores, job: Job, done: Done) -> Scores {
        let second = self.tie.as_ref().map_or(0, |tie| tie.measure.add(second, job, done));
        [self.measure.add(first, job, done), second]
    }

    /// The scores of two parts of a schedule together.
    #[inline(always)]
    pub fn join(&self, a: Scores, b: Scores) -> Scores {
        let second = self.tie.as_ref().map_or(0, |tie| tie.measure.objective.join(a[1], b[1]));
        [self.measure.objective.join(a[0], b[0]), second]
    }

    /// The one number that searches compare.
    #[inline(always)]
    pub fn cost(&self, scores: Scores) -> Cost {
        self.tie.as_ref().map_or(scores[0], |tie| tie.combine(scores))
    }

    /// The cost where the last machine works without a break until `end`.
    pub fn cost_back_to_back(&self, sequence: &[Job], end: u64) -> Cost {
        self.cost(self.scores_back_to_back(sequence, end))
    }

    pub fn scores_back_to_back(&self, sequence: &[Job], mut end: u64) -> Scores {
        let mut scores = Scores::default();
        for &job in sequence.iter().rev() {
            scores = self.add(scores, job, Done { end, changeover: 0 });
            end -= self.forward.time(job)[self.machines - 1].widen();
        }
        scores
    }
}

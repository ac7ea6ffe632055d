//! What a schedule costs. This is the seam for objectives, with `Meter` as its vector form.

use std::str::FromStr;

use super::calendar::Clock;
use super::working::Working;
use super::{Cost, Job};
use crate::error::{Error, choose};
use crate::lanes::{Timed, Word};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Objective {
    /// When the last job ends.
    #[default]
    Makespan,
    /// The weighted sum of each job's time from release to completion.
    FlowTime,
    /// The weighted sum of each job's time past its due date.
    Tardiness,
    /// The weight of the jobs that end after their due dates.
    LateJobs,
    /// The most that a job ends after its due date. It is negative if all are early.
    MaxLateness,
    /// The time that all machines together spend changing over.
    Changeovers,
}

impl FromStr for Objective {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let table = [
            ("makespan", Self::Makespan),
            ("flowtime", Self::FlowTime),
            ("tardiness", Self::Tardiness),
            ("late-jobs", Self::LateJobs),
            ("max-lateness", Self::MaxLateness),
            ("changeovers", Self::Changeovers),
        ];
        choose("objective", name, &table)
    }
}

impl Objective {
    /// Whether it adds up a weighted charge for each job's completion.
    #[inline(always)]
    pub fn sums(self) -> bool {
        matches!(self, Self::FlowTime | Self::Tardiness | Self::LateJobs)
    }

    /// Whether it is the most that any one job comes to.
    #[inline(always)]
    pub fn peaks(self) -> bool {
        matches!(self, Self::Makespan | Self::MaxLateness)
    }

    pub fn needs_due_dates(self) -> bool {
        matches!(self, Self::Tardiness | Self::LateJobs | Self::MaxLateness)
    }

    /// The cost of two parts of a schedule together.
    #[inline(always)]
    pub fn join(self, first: Cost, second: Cost) -> Cost {
        if self.peaks() { first.max(second) } else { first + second }
    }
}

/// What appending a job came to.
#[derive(Debug, Clone, Copy)]
pub struct Done {
    pub end: u64,
    pub changeover: Cost,
}

/// An objective with its numbers. Costs rise with its values, but are never negative.
#[derive(Debug, Clone)]
pub struct Measure<W> {
    pub objective: Objective,
    /// The working time after which each job is charged. Flow time is due at its release.
    pub due: Vec<W>,
    /// The same on the wall clock. For the largest lateness, it is how much sooner than the last
    /// job each is due.
    pub date: Vec<W>,
    pub weight: Vec<Cost>,
    /// Whether a job's charge is anything but its completion time.
    pub priced: bool,
    /// Present where closed time counts.
    pub clock: Option<Clock<W>>,
    /// The value of a cost of 0. It holds the charges that no order can change.
    pub offset: i64,
}

impl<W: Word> Measure<W> {
    pub fn new(working: &Working, objective: Objective) -> Self {
        let (spec, jobs) = (working.wall, working.wall.jobs());
        let mut weight = spec.weights.clone().unwrap_or_else(|| vec![1; jobs]);
        let dues = spec.due.as_deref().filter(|_| objective.needs_due_dates());
        let mut date: Vec<u64> = match dues {
            Some(dues) => dues.iter().map(|&due| due.max(0) as u64).collect(),
            None => spec.release.clone().unwrap_or_else(|| vec![0; jobs]),
        };
        let due: Vec<u64> = date.iter().map(|&date| working.clock.working(date)).collect();
        let (dues, mut offset) = (dues.unwrap_or_default(), 0);
        if objective == Objective::MaxLateness {
            offset = -dues.iter().copied().max().unwrap_or(0);
            date = dues.iter().map(|due| due.abs_diff(-offset)).collect();
        } else {
            for (&due, weight) in dues.iter().zip(&mut weight).filter(|(due, _)| **due < 0) {
                offset += match objective {
                    Objective::LateJobs => std::mem::take(weight) as i64,
                    _ => -due * *weight as i64,
                };
            }
        }
        let on_the_wall = !working.shared_breaks.is_empty()
            && matches!(
                objective,
                Objective::FlowTime | Objective::Tardiness | Objective::MaxLateness
            );
        let narrow = |dates: Vec<u64>| {
            dates.into_iter().map(|date| W::narrow(date).min(W::LATEST)).collect()
        };
        Self {
            objective,
            due: narrow(due),
            date: narrow(date),
            weight,
            priced: on_the_wall
                || objective.needs_due_dates()
                || spec.release.is_some()
                || spec.weights.is_some(),
            clock: on_the_wall.then(|| Clock::new(&working.shared_breaks, working.horizon)),
            offset,
        }
    }

    #[inline(always)]
    pub fn wall<T: Timed<W>>(&self, working: T) -> T {
        match &self.clock {
            Some(clock) => clock.wall(working),
            None => working,
        }
    }

    /// What a job that ends at a working time adds to a sum.
    #[inline(always)]
    pub fn charge(&self, job: Job, end: u64) -> Cost {
        let (job, late) = (job as usize, end > self.due[job as usize].widen());
        self.weight[job]
            * match self.objective {
                Objective::LateJobs => late.into(),
                _ => self.wall(W::narrow(end)).widen().saturating_sub(self.date[job].widen()),
            }
    }

    /// The cost of one job by itself. A makespan stays in working time, which keeps its order.
    #[inline(always)]
    pub fn cost(&self, job: Job, done: Done) -> Cost {
        match self.objective {
            Objective::Makespan => done.end,
            Objective::Changeovers => done.changeover,
            Objective::MaxLateness => {
                self.wall(W::narrow(done.end)).widen() + self.date[job as usize].widen()
            }
            _ => self.charge(job, done.end),
        }
    }

    /// The cost of a schedule after one more job.
    #[inline(always)]
    pub fn add(&self, cost: Cost, job: Job, done: Done) -> Cost {
        self.objective.join(cost, self.cost(job, done))
    }
}

/// The cost by the first objective, and by any second.
pub type Scores = [Cost; 2];

/// A second objective, which decides among schedules that are equal by the first.
#[derive(Debug, Clone)]
pub struct Tie<W> {
    pub measure: Measure<W>,
    /// First costs up to this are equally good.
    pub floor: Cost,
    /// The second cost fills so many low bits of the one that searches compare.
    pub bits: u32,
}

impl<W> Tie<W> {
    /// How far above the floor a first cost can be told from a higher one.
    pub fn room(bits: u32) -> Cost {
        (Cost::MAX >> 1) >> bits
    }

    #[inline(always)]
    pub fn combine(&self, [first, second]: Scores) -> Cost {
        first.saturating_sub(self.floor).min(Self::room(self.bits)) << self.bits | second
    }

    /// The first cost above the floor, and the second.
    pub fn split(&self, cost: Cost) -> Scores {
        [cost >> self.bits, cost & ((1 << self.bits) - 1)]
    }
}

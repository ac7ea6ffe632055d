//! A problem as its caller states it, and the checks on it.

use std::ops::Range;

use super::calendar::Span;
use super::{Flow, MAX_JOBS, Objective};
use crate::Error;

#[derive(Debug, Clone, Default)]
pub struct Spec {
    /// Those of one line, through all its stages.
    pub machines: usize,
    /// Processing times, job by job.
    pub times: Vec<u64>,
    pub objective: Objective,
    pub then: Option<Then>,
    pub flow: Flow,
    pub release: Option<Vec<u64>>,
    pub due: Option<Vec<i64>>,
    pub weights: Option<Vec<u64>>,
    pub setups: Option<SetupSpec>,
    /// When each machine is first free.
    pub ready: Option<Vec<u64>>,
    /// For each job, a time before which neither it nor its changeovers start.
    pub held: Option<Vec<u64>>,
    /// Whether jobs pass by the machines on which they take no time.
    pub skips: bool,
    /// One for each machine, or none.
    pub hours: Vec<Hours>,
    /// Present where machines are parallel.
    pub stages: Option<StageSpec>,
    /// How many copies of the line stand side by side. 0 is taken for 1.
    pub lines: usize,
}

#[derive(Debug, Clone, Default)]
pub struct StageSpec {
    /// The machines in each stage.
    pub counts: Vec<usize>,
    /// By job and machine. A job passes by a stage in which it may use none.
    pub allowed: Vec<bool>,
    /// When each job comes from work that is under way. Its changeovers need not wait for that.
    pub arrivals: Option<Vec<u64>>,
}

/// The objective that decides among schedules that are equal by the first.
#[derive(Debug, Clone, Copy)]
pub struct Then {
    pub objective: Objective,
    /// First values up to this are equally good.
    pub enough: i64,
    /// A first value that some order has. Those far from it may not be told apart.
    pub known: i64,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Hours {
    /// In order, and apart. The machine is open for good after the last.
    pub breaks: Vec<Span>,
    /// Whether its operations must fit between breaks.
    pub uninterrupted: bool,
}

#[derive(Debug, Clone, Default)]
pub struct SetupSpec {
    pub families: usize,
    /// Each job's family.
    pub family: Vec<usize>,
    /// Indexed by stage, family before, family after.
    pub between: Vec<u64>,
    /// Before the first job, indexed by machine and family.
    pub initial: Vec<u64>,
}

impl SetupSpec {
    /// The changeover on a machine. The family numbered `families` is the empty line.
    pub(crate) fn time(&self, machine: usize, from: usize, to: usize) -> u64 {
        if to == self.families {
            0
        } else if from == self.families {
            self.initial[machine * self.families + to]
        } else {
            self.between[(machine * self.families + from) * self.families + to]
        }
    }
}

impl Spec {
    pub fn jobs(&self) -> usize {
        self.times.len() / self.machines
    }

    /// The machines of each stage.
    pub(super) fn stage_ranges(&self) -> Vec<Range<usize>> {
        let counts = self.stages.as_ref().map_or(vec![1; self.machines], |s| s.counts.clone());
        let next = |end: &mut usize, count| Some(std::mem::replace(end, *end + count)..*end);
        counts.into_iter().scan(0, next).collect()
    }

    pub(super) fn arrivals(&self) -> &Option<Vec<u64>> {
        self.stages.as_ref().map_or(&None, |stages| &stages.arrivals)
    }

    pub(super) fn objectives(&self) -> impl Iterator<Item = Objective> {
        [self.objective].into_iter().chain(self.then.map(|then| then.objective))
    }

    /// Whether each job visits every machine as soon as the flow allows, with no break on the way.
    pub(super) fn is_regular(&self) -> bool {
        !self.skips && self.hours.is_empty() && self.held.is_none() && self.stages.is_none()
    }

    pub(super) fn is_classic(&self) -> bool {
        self.flow == Flow::Buffered
            && self.setups.is_none()
            && self.release.is_none()
            && self.is_regular()
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.machines == 0 || !(1..=MAX_JOBS).contains(&self.jobs()) {
            return Err(Error::Size);
        }
        self.check_shapes()?;
        let no_idle = self.flow == Flow::NoIdle;
        let refusals = [
            (
                self.due.is_none() && self.objectives().any(Objective::needs_due_dates),
                "the objective needs due dates",
            ),
            (no_idle && self.setups.is_some(), "a no-idle line cannot stop for setups"),
            (
                no_idle && (self.ready.is_some() || self.held.is_some()),
                "a no-idle line must start empty",
            ),
            (
                self.skips && self.flow != Flow::Buffered,
                "only a buffered line can be skipped along",
            ),
            (
                self.stages.is_some() && (self.skips || self.flow != Flow::Buffered),
                "parallel machines need a buffered line, and say themselves what is skipped",
            ),
        ];
        if let Some((_, reason)) = refusals.iter().find(|(applies, _)| *applies) {
            return Err(Error::Unsupported(reason));
        }
        let overdue = self.due.iter().flatten().map(|&due| due.min(0).unsigned_abs()).max();
        let latest =
            self.horizon() + u128::from(self.last_break()) + u128::from(overdue.unwrap_or(0));
        let fits = |objective| {
            let spread =
                if objective == Objective::MaxLateness { self.spread_of_dues() } else { 0 };
            u64::try_from(latest + u128::from(spread)).is_ok_and(|latest| {
                self.largest_cost(objective, latest).max(latest.into()) < 1 << 63
            })
        };
        if self.objectives().all(fits) { Ok(()) } else { Err(Error::Overflow) }
    }

    fn check_shapes(&self) -> Result<(), Error> {
        let (jobs, machines) = (self.jobs(), self.machines);
        let per_job = |values: &Option<Vec<u64>>| values.as_ref().is_none_or(|v| v.len() == jobs);
        let stages = self.stages.as_ref().map_or(machines, |stages| stages.counts.len());
        let stages_fit = self.stages.as_ref().is_none_or(|s| {
            s.counts.iter().all(|count| (1..=machines).contains(count))
                && s.counts.iter().sum::<usize>() == machines
                && s.allowed.len() == self.times.len()
                && per_job(&s.arrivals)
        });
        let setups_fit = self.setups.as_ref().is_none_or(|s| {
            s.family.len() == jobs
                && s.families <= MAX_JOBS
                && s.family.iter().all(|&family| family < s.families)
                && s.initial.len() == machines * s.families
                && s.between.len() == stages * s.families * s.families
        });
        let breaks_fit = [0, machines].contains(&self.hours.len())
            && self.hours.iter().all(|hours| hours.breaks.as_flattened().is_sorted());
        let shapes = [
            ("times", self.times.len() == jobs * machines),
            ("release dates", per_job(&self.release) && per_job(&self.held)),
            ("due dates", self.due.as_ref().is_none_or(|dues| dues.len() == jobs)),
            ("weights", per_job(&self.weights)),
            ("setups", setups_fit),
            ("busy times", self.ready.as_ref().is_none_or(|ready| ready.len() == machines)),
            ("breaks", breaks_fit),
            ("stages", stages_fit),
            ("lines", self.lines <= MAX_JOBS),
        ];
        shapes.iter().find(|(_, fits)| !fits).map_or(Ok(()), |(name, _)| Err(Error::Shape(name)))
    }

    /// A time by which every plan would have ended, were there no breaks.
    pub(super) fn horizon(&self) -> u128 {
        let waiting = u128::from(self.dates().max().unwrap_or(0));
        if self.stages.is_some() {
            // Where jobs overtake, a critical path can pass through every operation.
            let (stages, setup) = (self.stage_ranges(), u128::from(self.longest_setup()));
            let job = |row: &[u64]| -> u128 {
                stages.iter().map(|own| u128::from(largest(&row[own.clone()])) + setup).sum()
            };
            return self.times.chunks_exact(self.machines).map(job).sum::<u128>() + waiting;
        }
        let mut work: u128 = self.times.iter().map(|&time| u128::from(time)).sum();
        if self.flow == Flow::Buffered {
            // Each step of a critical path enters either a new job or a new machine.
            let steps = self.times.chunks_exact(self.machines).map(largest);
            work = work.min(steps.chain(self.longest_times()).map(u128::from).sum());
        }
        let setups = u128::from(self.longest_setup()) * self.jobs() as u128;
        work + setups + waiting
    }

    /// For each machine.
    pub(super) fn longest_times(&self) -> Vec<u64> {
        let mut longest = vec![0; self.machines];
        for row in self.times.chunks_exact(self.machines) {
            longest.iter_mut().zip(row).for_each(|(most, &time)| *most = time.max(*most));
        }
        longest
    }

    pub(super) fn longest_setup(&self) -> u64 {
        self.setups.as_ref().map_or(0, |s| largest(&s.between).max(largest(&s.initial)))
    }

    /// The times before which some work cannot start.
    pub(super) fn dates(&self) -> impl Iterator<Item = u64> {
        [&self.release, &self.ready, &self.held, self.arrivals()]
            .into_iter()
            .flatten()
            .flatten()
            .copied()
    }

    /// When the last break ends.
    pub(super) fn last_break(&self) -> u64 {
        self.hours
            .iter()
            .filter_map(|hours| hours.breaks.last())
            .fold(0, |last, span| last.max(span[1]))
    }

    pub(super) fn spread_of_dues(&self) -> u64 {
        let dues = || self.due.iter().flatten();
        dues().max().zip(dues().min()).map_or(0, |(last, &first)| last.abs_diff(first))
    }

    /// The most that an objective can cost, where no time is beyond `latest`.
    pub(super) fn largest_cost(&self, objective: Objective, latest: u64) -> u128 {
        let weight = match &self.weights {
            Some(weights) => weights.iter().map(|&weight| u128::from(weight)).sum(),
            None => self.jobs() as u128,
        };
        match objective {
            Objective::Makespan | Objective::MaxLateness => latest.into(),
            Objective::FlowTime | Objective::Tardiness => {
                weight.saturating_mul(latest.max(1).into())
            }
            Objective::LateJobs => weight,
            Objective::Changeovers => u128::from(self.longest_setup()) * self.times.len() as u128,
        }
    }
}

fn largest(values: &[u64]) -> u64 {
    values.iter().copied().max().unwrap_or(0)
}

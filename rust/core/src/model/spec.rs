//! A problem as its caller states it, and the checks on it.

use std::str::FromStr;

use super::{Flow, MAX_JOBS};
use crate::error::{Error, choose};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Objective {
    /// When the last job ends.
    #[default]
    Makespan,
    /// The weighted sum of each job's time from release to completion.
    FlowTime,
    /// The weighted sum of each job's time past its due date.
    Tardiness,
}

impl FromStr for Objective {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let table = [
            ("makespan", Self::Makespan),
            ("flowtime", Self::FlowTime),
            ("tardiness", Self::Tardiness),
        ];
        choose("objective", name, &table)
    }
}

#[derive(Debug, Clone, Default)]
pub struct Spec {
    pub machines: usize,
    /// Processing times, job by job.
    pub times: Vec<u64>,
    pub objective: Objective,
    pub flow: Flow,
    pub release: Option<Vec<u64>>,
    pub due: Option<Vec<u64>>,
    pub weights: Option<Vec<u64>>,
    pub setups: Option<SetupSpec>,
}

#[derive(Debug, Clone, Default)]
pub struct SetupSpec {
    pub families: usize,
    /// Each job's family.
    pub family: Vec<usize>,
    /// Indexed by machine, family before, family after.
    pub between: Vec<u64>,
    /// Before the first job, indexed by machine and family.
    pub initial: Vec<u64>,
}

impl SetupSpec {
    /// The changeover on a machine. The family numbered `families` is the empty line.
    pub(super) fn time(&self, machine: usize, from: usize, to: usize) -> u64 {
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

    pub(super) fn check(&self) -> Result<(), Error> {
        if self.machines == 0 || !(1..=MAX_JOBS).contains(&self.jobs()) {
            return Err(Error::Size);
        }
        let (jobs, machines) = (self.jobs(), self.machines);
        let per_job = |values: &Option<Vec<u64>>| values.as_ref().is_none_or(|v| v.len() == jobs);
        let setups_fit = self.setups.as_ref().is_none_or(|s| {
            s.family.len() == jobs
                && s.family.iter().all(|&family| family < s.families)
                && s.initial.len() == machines * s.families
                && s.between.len() == s.initial.len() * s.families
        });
        let shapes = [
            ("times", self.times.len() == jobs * machines),
            ("release dates", per_job(&self.release)),
            ("due dates", per_job(&self.due)),
            ("weights", per_job(&self.weights)),
            ("setups", setups_fit),
        ];
        if let Some((name, _)) = shapes.iter().find(|(_, fits)| !fits) {
            return Err(Error::Shape(name));
        }
        if self.objective == Objective::Tardiness && self.due.is_none() {
            return Err(Error::Unsupported("tardiness needs due dates"));
        }
        if self.flow == Flow::NoIdle && self.setups.is_some() {
            return Err(Error::Unsupported("a no-idle line cannot stop for setups"));
        }
        let largest_value = self.horizon().saturating_mul(self.total_weight().max(1));
        if largest_value.max(self.total_weight()) >= 1 << 63 {
            return Err(Error::Overflow);
        }
        Ok(())
    }

    /// A time by which every order of the jobs has ended.
    pub(super) fn horizon(&self) -> u128 {
        let rows = || self.times.chunks_exact(self.machines);
        let largest = |values: &[u64]| u128::from(values.iter().copied().max().unwrap_or(0));
        let mut work: u128 = self.times.iter().map(|&time| u128::from(time)).sum();
        if self.flow == Flow::Buffered {
            // Each step of a critical path enters either a new job or a new machine.
            let mut by_machine = vec![0; self.machines];
            for row in rows() {
                by_machine.iter_mut().zip(row).for_each(|(most, &time)| *most = time.max(*most));
            }
            let steps = rows().map(largest).chain(by_machine.into_iter().map(u128::from));
            work = work.min(steps.sum());
        }
        let setup =
            self.setups.as_ref().map_or(0, |s| largest(&s.between).max(largest(&s.initial)));
        work + setup * self.jobs() as u128 + self.release.as_deref().map_or(0, largest)
    }

    /// The most that one unit of delay to every job can cost.
    pub(super) fn total_weight(&self) -> u128 {
        match (&self.weights, self.objective) {
            (_, Objective::Makespan) => 1,
            (Some(weights), _) => weights.iter().map(|&weight| u128::from(weight)).sum(),
            (None, _) => self.jobs() as u128,
        }
    }
}

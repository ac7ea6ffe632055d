//! Lines whose machines have several speeds, and the trade-off between makespan and energy.

mod archive;
mod goal;
mod hybrid;
mod lag;
mod propose;
mod search;
mod slack;
mod survey;
pub mod timed;

use std::str::FromStr;

pub use self::goal::Goal;
pub use self::hybrid::Phases;
pub use self::search::FrontSearch;
use crate::error::choose;
use crate::lanes::Backend;
use crate::model::Side;
use crate::{Cost, Error, Job, Problem, Spec};

/// The index of a speed.
pub type Level = u8;

/// Longer horizons are coarsened for the search for an order, so that they fit 32-bit lanes.
const SEARCH_BITS: u32 = 30;

/// What shares one speed. Such a set of operations is called a group.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Machine,
    Job,
    Operation,
}

impl FromStr for Mode {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let table =
            [("machine", Self::Machine), ("job", Self::Job), ("operation", Self::Operation)];
        choose("speed mode", name, &table)
    }
}

/// An order and each group's speed, with what they lead to.
#[derive(Debug, Clone, PartialEq)]
pub struct Plan {
    pub sequence: Vec<Job>,
    pub levels: Vec<Level>,
    pub makespan: Cost,
    pub energy: f64,
}

/// The speeds that a line can run at.
pub struct Speeds {
    pub mode: Mode,
    /// The number of speeds.
    pub count: usize,
    /// By job, machine and level.
    pub times: Vec<u64>,
    /// By group and level: the energy used, beyond that of idling for as long.
    pub energies: Vec<f64>,
    /// The energy that all machines use together in a unit of time, if they idle.
    pub idle_rate: f64,
}

pub struct Plant {
    /// The rules of the line. Its times are each operation's longest.
    spec: Spec,
    line: Side<u64>,
    speeds: Speeds,
    backend: Backend,
    /// The bits that the search for an order drops from each time.
    shift: u32,
}

impl Plant {
    /// `spec` needs no times of its own.
    pub fn new(mut spec: Spec, speeds: Speeds, backend: Backend) -> Result<Self, Error> {
        if !(1..=Level::MAX.into()).contains(&speeds.count) {
            return Err(Error::Shape("speeds"));
        }
        let longest = |times: &[u64]| times.iter().copied().max().unwrap_or(0);
        spec.times = speeds.times.chunks_exact(speeds.count).map(longest).collect();
        let (line, horizon) = Side::with_horizon(&spec)?;
        let shift = (u64::BITS - horizon.leading_zeros()).saturating_sub(SEARCH_BITS);
        let plant = Self { spec, line, speeds, backend, shift };
        let fits = plant.speeds.energies.len() == plant.groups() * plant.speeds.count;
        if fits { Ok(plant) } else { Err(Error::Shape("energies")) }
    }

    pub fn jobs(&self) -> usize {
        self.spec.jobs()
    }

    fn machines(&self) -> usize {
        self.spec.machines
    }

    pub fn groups(&self) -> usize {
        self.group(self.jobs() as Job - 1, self.machines() - 1) + 1
    }

    #[inline(always)]
    fn group(&self, job: Job, machine: usize) -> usize {
        match self.speeds.mode {
            Mode::Machine => machine,
            Mode::Job => job as usize,
            Mode::Operation => job as usize * self.machines() + machine,
        }
    }

    /// An operation's time at each level.
    #[inline(always)]
    fn times(&self, job: Job, machine: usize) -> &[u64] {
        let count = self.speeds.count;
        &self.speeds.times[(job as usize * self.machines() + machine) * count..][..count]
    }

    #[inline(always)]
    fn time(&self, levels: &[Level], job: Job, machine: usize) -> u64 {
        self.times(job, machine)[levels[self.group(job, machine)] as usize]
    }

    /// A group's energy at each level.
    #[inline(always)]
    fn energies(&self, group: usize) -> &[f64] {
        &self.speeds.energies[group * self.speeds.count..][..self.speeds.count]
    }

    fn mean_time(&self) -> f64 {
        self.speeds.times.iter().map(|&time| time as f64).sum::<f64>()
            / self.speeds.times.len() as f64
    }

    /// Checks that there is one valid level for each group.
    pub fn levels(&self, levels: impl IntoIterator<Item = i64>) -> Result<Vec<Level>, Error> {
        let (count, mut valid) = (self.speeds.count as i64, true);
        let checked = levels.into_iter().inspect(|level| valid &= (0..count).contains(level));
        let levels: Vec<Level> = checked.map(|level| level as Level).collect();
        (valid && levels.len() == self.groups()).then_some(levels).ok_or(Error::Shape("speeds"))
    }

    /// The energy that does not depend on the makespan.
    fn working_energy(&self, levels: &[Level]) -> f64 {
        levels.iter().enumerate().map(|(group, &level)| self.energies(group)[level as usize]).sum()
    }

    fn makespan(&self, sequence: &[Job], levels: &[Level]) -> Cost {
        let (mut front, mut previous) = (vec![0; self.machines()], self.jobs() as Job);
        for &job in sequence {
            self.line.set_up(&mut front, previous, job);
            let release = self.line.release[job as usize];
            self.line.flow.append(&mut front, release, |k| self.time(levels, job, k));
            previous = job;
        }
        front[self.machines() - 1]
    }

    pub fn plan(&self, sequence: Vec<Job>, levels: Vec<Level>) -> Plan {
        let makespan = self.makespan(&sequence, &levels);
        let energy = self.working_energy(&levels) + self.speeds.idle_rate * makespan as f64;
        Plan { sequence, levels, makespan, energy }
    }

    /// The flow shop that fixed speeds leave, with `shift` bits dropped from each time.
    fn flow_shop(&self, levels: &[Level], shift: u32) -> Problem {
        let mut spec = self.spec.clone();
        for (job, times) in (0..).zip(spec.times.chunks_exact_mut(self.spec.machines)) {
            times.iter_mut().enumerate().for_each(|(k, time)| *time = self.time(levels, job, k));
        }
        let setups =
            spec.setups.iter_mut().flat_map(|s| s.between.iter_mut().chain(&mut s.initial));
        let dates = spec.release.iter_mut().flatten();
        spec.times.iter_mut().chain(dates).chain(setups).for_each(|time| *time >>= shift);
        Problem::with_lanes(&spec, self.backend, None).expect("the longest times were valid")
    }
}

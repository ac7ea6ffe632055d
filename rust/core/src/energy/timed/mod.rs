//! Lines on which it matters when work runs: prices change, power is capped, machines close or
//! switch off. Waiting can pay there, so a plan holds every operation's start.
//!
//! A [`Trial`](trial::Trial) is a schedule that can be changed and changed back. A `sweep` makes it
//! valid again after a change, `delays` and `packing` time it anew as a whole, and `anneal` tries
//! `moves` on it.

mod anneal;
mod curve;
mod delays;
mod judge;
mod machine;
mod moves;
mod packing;
mod profile;
mod report;
mod sweep;
#[cfg(test)]
mod tests;
mod trial;
mod work;

use std::sync::Arc;

pub use self::anneal::Annealing;
use self::curve::Curve;
use self::machine::Machine;
pub use self::report::Report;
use super::{Level, Plant};
use crate::model::{Hours, Span};
use crate::{Error, Flow, Job, Spec};

/// Sums of kilowatts may pass a cap by this factor, through rounding.
const ROUNDING: f64 = 1.0 + 1e-12;

/// One machine's.
#[derive(Debug, Clone)]
pub struct Power {
    /// By level.
    pub working: Vec<f64>,
    pub idle: f64,
    /// Without one, the machine never switches off.
    pub restart: Option<Restart>,
}

/// It ends as the next operation starts.
#[derive(Debug, Clone, Copy)]
pub struct Restart {
    pub time: u64,
    pub power: f64,
}

/// What a [`Plant`] does not know.
pub struct Terms {
    /// The calendars, `ready`, `skips`, and the due dates that must be kept.
    pub rules: Spec,
    pub powers: Vec<Power>,
    /// What a kilowatt costs for a tick, from each time on. The first time is 0.
    pub prices: Vec<(u64, f64)>,
    pub max_power: f64,
    /// How many of the first jobs keep their places.
    pub pinned: usize,
    /// The calendars and the prices are known up to here.
    pub horizon: u64,
}

/// All that is free to choose. Tables are by position and machine.
#[derive(Debug, Clone, PartialEq)]
pub struct TimedPlan {
    pub sequence: Vec<Job>,
    pub levels: Vec<Level>,
    pub starts: Vec<u64>,
    /// Whether the machine is off before the operation.
    pub restarts: Vec<bool>,
}

pub struct TimedPlant {
    pub plant: Arc<Plant>,
    machines: Vec<Machine>,
    tariff: Curve,
    /// What the cap leaves if all machines idle. Off or closed, they still keep that in reserve.
    headroom: f64,
    skips: bool,
    /// Whether nothing but the other operations decides where one fits.
    is_plain: bool,
    due: Vec<u64>,
    pinned: usize,
    horizon: u64,
}

impl TimedPlant {
    pub fn new(plant: Arc<Plant>, terms: Terms) -> Result<Self, Error> {
        let Terms { rules, powers, prices, max_power, pinned, horizon } = terms;
        let (jobs, count) = (plant.jobs(), plant.machines());
        let rules = Spec { machines: count, times: plant.spec.times.clone(), ..rules };
        rules.check()?;
        if plant.spec.flow != Flow::Buffered {
            return Err(Error::Unsupported("only a buffered line can be timed"));
        }
        if powers.len() != count || powers.iter().any(|p| p.working.len() != plant.speeds.count) {
            return Err(Error::Shape("powers"));
        }
        if prices.first().is_none_or(|first| first.0 > 0) || !prices.is_sorted_by_key(|p| p.0) {
            return Err(Error::Shape("prices"));
        }
        let headroom = max_power * ROUNDING - powers.iter().map(|power| power.idle).sum::<f64>();
        let mut machines: Vec<Machine> = Vec::new();
        for (k, power) in powers.into_iter().enumerate() {
            let hours = rules.hours.get(k).cloned().unwrap_or_default();
            let ready = rules.ready.as_ref().map_or(0, |ready| ready[k]);
            let alike = machines.iter().find(|m| m.ready == ready && m.closed == hours.breaks);
            let curve = alike.map_or_else(
                || Arc::new(Curve::new(&prices, &unpowered(&hours, ready))),
                |machine| Arc::clone(&machine.prices),
            );
            machines.push(Machine::new(power, hours, ready, curve, horizon));
        }
        let due = |job: usize| rules.due.as_ref().map_or(u64::MAX, |due| due[job].max(0) as u64);
        let has_rules = rules.skips || !rules.hours.is_empty() || plant.spec.setups.is_some();
        Ok(Self {
            is_plain: !has_rules && max_power.is_infinite(),
            plant,
            machines,
            tariff: Curve::new(&prices, &[]),
            headroom,
            skips: rules.skips,
            due: (0..jobs).map(due).collect(),
            pinned: pinned.min(jobs),
            horizon,
        })
    }

    pub fn operations(&self) -> usize {
        self.plant.jobs() * self.machines.len()
    }

    fn no_job(&self) -> Job {
        self.plant.jobs() as Job
    }

    #[inline(always)]
    fn visits(&self, job: Job, machine: usize) -> bool {
        !self.skips || self.plant.line.time(job)[machine] > 0
    }

    #[inline(always)]
    fn release(&self, job: Job) -> u64 {
        self.plant.line.release[job as usize]
    }

    #[inline(always)]
    fn setup(&self, from: Job, to: Job, machine: usize) -> u64 {
        self.plant.line.setups.as_ref().map_or(0, |setups| setups.between(from, to)[machine])
    }

    fn is_capped(&self) -> bool {
        self.headroom.is_finite()
    }
}

/// When a machine is closed, or still busy with other work.
fn unpowered(hours: &Hours, ready: u64) -> Vec<Span> {
    let later = hours.breaks.iter().filter(|[_, to]| *to > ready);
    [[0, ready]].into_iter().chain(later.map(|&[from, to]| [from.max(ready), to])).collect()
}

//! A schedule with its cost, which a change updates only where it reaches.

use std::ops::Range;

use super::profile::Profile;
use super::sweep::Front;
use super::{Level, TimedPlan, TimedPlant};
use crate::Job;
use crate::model::Span;

#[derive(Debug, Clone, Copy, Default)]
pub struct Slot {
    pub span: Span,
    /// Beyond that of idling for as long.
    pub cost: f64,
    /// By switching off before it.
    pub saving: f64,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Totals {
    /// The slots' costs less their savings.
    work: f64,
    pub cost: f64,
    pub makespan: u64,
    /// By how much the jobs miss their limits.
    pub late: u128,
}

#[derive(Debug, Clone)]
pub struct Schedule {
    pub sequence: Vec<Job>,
    pub levels: Vec<Level>,
    /// By position and machine. That of a skipped machine means nothing.
    pub slots: Vec<Slot>,
    pub totals: Totals,
}

#[derive(Clone)]
pub struct Trial {
    pub now: Schedule,
    pub kept: Schedule,
    /// The positions in which the two may differ.
    touched: Range<usize>,
    changed_group: Option<usize>,
    /// When each job must end.
    pub limits: Vec<u64>,
    /// By how much the cost may rise before a sweep is given up.
    pub allowance: f64,
    pub fronts: Vec<Front>,
    pub profile: Profile,
}

impl Trial {
    /// No operation starts before the plan says. It starts later where it must.
    pub fn new(on: &TimedPlant, plan: &TimedPlan, deadline: u64) -> Self {
        let slot = |&start: &u64| Slot { span: [start; 2], ..Slot::default() };
        let now = Schedule {
            sequence: plan.sequence.clone(),
            levels: plan.levels.clone(),
            slots: plan.starts.iter().map(slot).collect(),
            totals: Totals::default(),
        };
        let mut trial = Self {
            kept: now.clone(),
            now,
            touched: 0..0,
            changed_group: None,
            limits: on.due.iter().map(|&due| due.min(deadline).min(on.horizon)).collect(),
            allowance: f64::INFINITY,
            fronts: vec![Front::default(); on.machines.len()],
            profile: Profile::default(),
        };
        trial.kept.totals.late = trial.kept.late(on, &trial.limits, 0..plan.sequence.len());
        trial.place_all::<false>(on, None);
        trial.reckon(on);
        trial.keep(on);
        trial
    }

    pub fn touch(&mut self, positions: Range<usize>) {
        self.touched = match self.touched.is_empty() {
            true => positions,
            false => self.touched.start.min(positions.start)..self.touched.end.max(positions.end),
        };
    }

    pub fn touched(&self) -> Range<usize> {
        self.touched.clone()
    }

    /// A change sets one level at most.
    pub fn set_level(&mut self, group: usize, level: Level) {
        (self.now.levels[group], self.changed_group) = (level, Some(group));
    }

    /// Works out the totals of a valid schedule.
    pub fn reckon(&mut self, on: &TimedPlant) -> Totals {
        let changed = self.touched();
        for k in (0..on.machines.len()).filter(|&k| on.machines[k].restart.is_some()) {
            let beyond = self.now.update_savings(on, k, changed.clone());
            self.touch(changed.start..beyond);
        }
        let (now, kept, slots) = (&self.now, &self.kept, self.touched_slots(on));
        let net = |slot: &Slot| slot.cost - slot.saving;
        let pairs = now.slots[slots.clone()].iter().zip(&kept.slots[slots]);
        let work = kept.totals.work + pairs.map(|(new, old)| net(new) - net(old)).sum::<f64>();
        let [late, was_late] = [now, kept].map(|each| each.late(on, &self.limits, self.touched()));
        let (makespan, idling) = match on.skips || self.touched.end == now.sequence.len() {
            true => now.ending(on),
            false => (kept.totals.makespan, kept.totals.cost - kept.totals.work),
        };
        let late = kept.totals.late + late - was_late;
        self.now.totals = Totals { work, cost: work + idling, makespan, late };
        self.now.totals
    }

    pub fn keep(&mut self, on: &TimedPlant) {
        self.end_change(on, true);
    }

    pub fn undo(&mut self, on: &TimedPlant) {
        self.end_change(on, false);
    }

    fn end_change(&mut self, on: &TimedPlant, keep: bool) {
        let (slots, positions) = (self.touched_slots(on), std::mem::take(&mut self.touched));
        let (from, to) =
            if keep { (&self.now, &mut self.kept) } else { (&self.kept, &mut self.now) };
        to.sequence[positions.clone()].copy_from_slice(&from.sequence[positions]);
        to.slots[slots.clone()].copy_from_slice(&from.slots[slots]);
        (to.totals, self.allowance) = (from.totals, f64::INFINITY);
        if let Some(group) = self.changed_group.take() {
            to.levels[group] = from.levels[group];
        }
    }

    fn touched_slots(&self, on: &TimedPlant) -> Range<usize> {
        self.touched.start * on.machines.len()..self.touched.end * on.machines.len()
    }
}

impl Schedule {
    #[inline(always)]
    pub fn span(&self, on: &TimedPlant, at: usize, machine: usize) -> Span {
        self.slots[at * on.machines.len() + machine].span
    }

    #[inline(always)]
    pub fn level(&self, on: &TimedPlant, job: Job, machine: usize) -> Level {
        self.levels[on.plant.group(job, machine)]
    }

    /// The positions whose jobs visit a machine.
    #[inline(always)]
    pub fn visits(
        &self,
        on: &TimedPlant,
        machine: usize,
        among: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = usize> {
        among.filter(move |&at| on.visits(self.sequence[at], machine))
    }

    /// The changeover before an operation, which follows at once on the one before, and its time.
    #[inline(always)]
    pub fn changeover(&self, on: &TimedPlant, at: usize, k: usize) -> (Span, u64) {
        let (machine, before) = (&on.machines[k], self.visits(on, k, 0..at).next_back());
        let (free, previous) = before.map_or((machine.ready, on.no_job()), |before| {
            (self.span(on, before, k)[1], self.sequence[before])
        });
        let setup = on.setup(previous, self.sequence[at], k);
        (machine.open_for::<false>(free, setup), setup)
    }

    /// When the machine waits for an operation.
    #[inline(always)]
    pub fn gap(&self, on: &TimedPlant, at: usize, k: usize) -> Span {
        [self.changeover(on, at, k).0[1], self.span(on, at, k)[0]]
    }

    #[inline(always)]
    pub fn job_end(&self, on: &TimedPlant, at: usize) -> u64 {
        let job = self.sequence[at];
        let last = (0..on.machines.len()).rev().find(|&k| on.visits(job, k));
        last.map_or(on.release(job), |k| self.span(on, at, k)[1])
    }

    /// When a machine stops drawing power. One that can switch off does so after its last job.
    pub fn powered_until(&self, on: &TimedPlant, k: usize, makespan: u64) -> u64 {
        let last = || self.visits(on, k, 0..self.sequence.len()).next_back();
        match on.machines[k].restart {
            Some(_) => last().map_or(0, |at| self.span(on, at, k)[1]),
            None => makespan,
        }
    }

    /// An operation that runs at one price costs the same from when that price begins.
    pub fn want_period_starts(&mut self, on: &TimedPlant) {
        for (slot, machine) in self.slots.iter_mut().zip(on.machines.iter().cycle()) {
            let [start, end] = slot.span;
            if machine.prices.edge(start, 1, true).is_none_or(|change| change >= end) {
                slot.span[0] = machine.prices.edge(start + 1, 1, false).unwrap_or(start);
            }
        }
    }

    /// The makespan, and what it would cost if the machines only idled for as long as they are on.
    fn ending(&self, on: &TimedPlant) -> (u64, f64) {
        let jobs = self.sequence.len();
        let candidates = if on.skips { 0..jobs } else { jobs - 1..jobs };
        let makespan = candidates.map(|at| self.job_end(on, at)).max().unwrap_or(0);
        let idlers = on.machines.iter().enumerate().filter(|(_, machine)| machine.idle > 0.0);
        let costs = idlers.map(|(k, machine)| {
            machine.idle * machine.prices.over([0, self.powered_until(on, k, makespan)])
        });
        (makespan, costs.sum())
    }

    fn late(&self, on: &TimedPlant, limits: &[u64], positions: Range<usize>) -> u128 {
        let late = |at| self.job_end(on, at).saturating_sub(limits[self.sequence[at] as usize]);
        positions.map(|at| u128::from(late(at))).sum()
    }

    /// Of the changed operations and the next. Returns the position beyond that.
    fn update_savings(&mut self, on: &TimedPlant, k: usize, changed: Range<usize>) -> usize {
        for at in changed.start..self.sequence.len() {
            let visited = on.visits(self.sequence[at], k);
            self.slots[at * on.machines.len() + k].saving =
                if visited { on.machines[k].saving(self.gap(on, at, k), &on.tariff) } else { 0.0 };
            if visited && at >= changed.end {
                return at + 1;
            }
        }
        self.sequence.len()
    }
}

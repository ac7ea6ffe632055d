//! Makes a schedule valid after a change, by pushing what is in the way forwards or back.

use std::ops::Range;

use super::TimedPlant;
use super::machine::seen;
use super::trial::Trial;
use super::work::Work;
use crate::Job;

/// The operations that must be placed again. Each is wanted where its slot now is.
#[derive(Debug, Clone)]
pub struct Change {
    pub positions: Range<usize>,
    /// One, or all.
    pub machine: Option<usize>,
}

/// How operations follow into the room that a change leaves before them.
#[derive(Debug, Clone, Copy)]
pub struct Pull {
    /// Or only where that is no dearer.
    pub always: bool,
    /// Whether the changed operations follow too.
    pub changed: bool,
    /// How many jobs beyond the change may follow.
    pub reach: usize,
}

impl Pull {
    pub const TIGHT: Self = Self { always: true, changed: true, reach: 0 };
    pub const FREE: Self = Self { always: false, ..Self::TIGHT };
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Swept {
    Fits,
    /// A job is beyond its limit, or before its release.
    Overran,
    /// It was given up, as the cost had risen by more than the allowance.
    TooDear,
}

struct State {
    fits: bool,
    allowance: f64,
    /// Until then, moved work may take power that later jobs counted on.
    disturbed_until: u64,
}

/// How far a sweep has come on one machine.
#[derive(Debug, Clone, Copy, Default)]
pub struct Front {
    pub free: u64,
    pub job: Job,
    moved: bool,
}

impl Front {
    /// When the machine has changed over.
    #[inline(always)]
    pub fn ready_for<const BACK: bool>(&self, on: &TimedPlant, job: Job, machine: usize) -> u64 {
        let (from, to) = if BACK { (job, self.job) } else { (self.job, job) };
        on.machines[machine].open_for::<BACK>(self.free, on.setup(from, to, machine))[1]
    }
}

#[inline(always)]
pub fn flipped<const BACK: bool>(index: usize, count: usize) -> usize {
    if BACK { count - 1 - index } else { index }
}

impl Trial {
    /// Sweeps one way and, if that runs into a limit, the other. Tells whether the result is valid.
    ///
    /// A valid schedule may be late. Only one that was not can be swept back.
    pub fn repair(
        &mut self,
        on: &TimedPlant,
        back: bool,
        change: Change,
        pull: Option<Pull>,
    ) -> bool {
        let sweep = |trial: &mut Self, back, change, pull| match back {
            true => trial.sweep::<true>(on, change, pull),
            false => trial.sweep::<false>(on, change, pull),
        };
        match sweep(self, back, change, pull) {
            Swept::Overran if self.kept.totals.late == 0 => {
                let all = Change { positions: self.touched(), machine: None };
                sweep(self, !back, all, None) == Swept::Fits
            }
            swept => swept != Swept::TooDear,
        }
    }

    pub fn place_all<const BACK: bool>(&mut self, on: &TimedPlant, pull: Option<Pull>) -> bool {
        self.sweep::<BACK>(on, Change { positions: 0..on.plant.jobs(), machine: None }, pull)
            == Swept::Fits
    }

    /// Goes on until nothing moves.
    fn sweep<const BACK: bool>(
        &mut self,
        on: &TimedPlant,
        change: Change,
        pull: Option<Pull>,
    ) -> Swept {
        let (jobs, Range { start, end }) = (on.plant.jobs(), change.positions.clone());
        let rows = if BACK { jobs - end..jobs - start } else { start..end };
        self.start_from::<BACK>(on, &change);
        let mut state = State { fits: true, allowance: self.allowance, disturbed_until: 0 };
        let mut row = rows.start;
        while row < rows.end
            || (row < jobs && state.allowance >= 0.0 && self.is_unsettled(on, &state))
        {
            let changed = match change.machine {
                _ if row >= rows.end => 0..0,
                Some(k) => k..k + 1,
                None => 0..on.machines.len(),
            };
            let (at, pull) =
                (flipped::<BACK>(row, jobs), pull.filter(|pull| row < rows.end + pull.reach));
            match on.is_plain {
                true => self.place_job::<BACK, true>(on, at, changed, pull, &mut state),
                false => self.place_job::<BACK, false>(on, at, changed, pull, &mut state),
            }
            row += 1;
        }
        self.touch(if BACK { jobs - row..jobs - rows.start } else { rows.start..row });
        match state.fits && (!BACK || self.leaves_time_to_get_ready(on)) {
            _ if state.allowance < 0.0 => Swept::TooDear,
            true => Swept::Fits,
            false => Swept::Overran,
        }
    }

    /// `changed` are the machines on which it must be placed again.
    #[inline(always)]
    fn place_job<const BACK: bool, const PLAIN: bool>(
        &mut self,
        on: &TimedPlant,
        at: usize,
        changed: Range<usize>,
        pull: Option<Pull>,
        state: &mut State,
    ) {
        let (job, count, horizon) = (self.now.sequence[at], on.machines.len(), on.horizon);
        let (slots, kept) =
            (&mut self.now.slots[at * count..][..count], &self.kept.slots[at * count..][..count]);
        let [mut done, limit] = seen::<BACK>([on.release(job), self.limits[job as usize]], horizon);
        let (fronts, mut job_moved) = (&mut self.fronts[..count], false);
        for k in (0..count).map(|step| flipped::<BACK>(step, count)) {
            let (machine, front, slot) = (&on.machines[k], &mut fronts[k], &mut slots[k]);
            if !PLAIN && !on.visits(job, k) {
                (slot.span, slot.cost) = (seen::<BACK>([done; 2], horizon), 0.0);
                continue;
            }
            let earliest =
                done.max(if PLAIN { front.free } else { front.ready_for::<BACK>(on, job, k) });
            let (changed, old) = (changed.contains(&k), seen::<BACK>(slot.span, horizon));
            let pull = pull.filter(|pull| {
                (old[0] > earliest) & if changed { pull.changed } else { job_moved | front.moved }
            });
            let (level, mut span) = (|| self.now.levels[on.plant.group(job, k)], old);
            if changed | (old[0] < earliest.max(state.disturbed_until)) | pull.is_some() {
                let work = Work::new(on, &self.profile, job, k, level());
                (span, slot.cost) =
                    work.choose::<BACK, PLAIN>(old[0], earliest, pull.map(|pull| pull.always));
                slot.span = seen::<BACK>(span, horizon);
                state.allowance -= slot.cost - kept[k].cost;
            }
            job_moved = changed | (span[0] != old[0]);
            (*front, done) = (Front { free: span[1], job, moved: job_moved }, span[1]);
            if !PLAIN && on.is_capped() {
                self.profile.add_operation::<BACK>(machine, span, machine.above_idle(level()));
                state.disturbed_until = state.disturbed_until.max(if job_moved { done } else { 0 });
            }
        }
        state.fits &= done <= limit;
    }

    #[inline(always)]
    fn is_unsettled(&self, on: &TimedPlant, state: &State) -> bool {
        self.fronts.iter().any(|front| front.moved)
            || (on.is_capped()
                && self.fronts.iter().any(|front| front.free < state.disturbed_until))
    }

    /// Sets the fronts, and the profile as far back as later work can meet it.
    pub fn start_from<const BACK: bool>(&mut self, on: &TimedPlant, change: &Change) {
        let (now, jobs, Range { start, end }) = (&self.now, on.plant.jobs(), &change.positions);
        let passed = |k| {
            let mut visits = now.visits(on, k, if BACK { *end..jobs } else { 0..*start });
            std::iter::from_fn(move || if BACK { visits.next() } else { visits.next_back() })
                .map(move |at| (now.sequence[at], seen::<BACK>(now.span(on, at, k), on.horizon)))
        };
        for (k, front) in self.fronts.iter_mut().enumerate() {
            let empty = (on.no_job(), [if BACK { 0 } else { on.machines[k].ready }; 2]);
            let (job, [_, free]) = passed(k).next().unwrap_or(empty);
            *front = Front { free, job, moved: change.machine.is_none() };
        }
        if on.is_capped() {
            let floor = self.fronts.iter().map(|front| front.free).min().unwrap_or(0);
            self.profile.clear();
            for (k, machine) in on.machines.iter().enumerate() {
                for (job, span) in passed(k).take_while(|(_, span)| span[1] > floor) {
                    let power = machine.above_idle(now.level(on, job, k));
                    self.profile.add_operation::<BACK>(machine, span, power);
                }
            }
        }
    }

    /// After a sweep back: whether each machine can be free and set up for its first job.
    fn leaves_time_to_get_ready(&self, on: &TimedPlant) -> bool {
        (self.fronts.iter().zip(&on.machines).enumerate()).all(|(k, (front, machine))| {
            let first_setup = || on.setup(on.no_job(), front.job, k);
            let ready = || machine.open_for::<true>(front.free, first_setup())[1] + machine.ready;
            !front.moved || front.job == on.no_job() || ready() <= on.horizon
        })
    }
}

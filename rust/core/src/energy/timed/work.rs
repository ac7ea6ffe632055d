//! Where one operation goes.

use super::machine::Machine;
use super::profile::Profile;
use super::{Level, TimedPlant};
use crate::Job;
use crate::model::Span;

pub struct Work<'a> {
    on: &'a TimedPlant,
    pub machine: &'a Machine,
    profile: &'a Profile,
    pub level: Level,
    time: u64,
}

impl<'a> Work<'a> {
    /// Equal costs differ in their last bits, as each is a difference of two long sums.
    const NO_DEARER: f64 = 1e-10;

    #[inline(always)]
    pub fn new(on: &'a TimedPlant, profile: &'a Profile, job: Job, k: usize, level: Level) -> Self {
        Self {
            on,
            machine: &on.machines[k],
            profile,
            level,
            time: on.plant.times(job, k)[level as usize],
        }
    }

    /// Where it goes, and what it costs there. A `pull` draws it to the earliest start: always, or
    /// else only if that is no dearer.
    #[inline(always)]
    pub fn choose<const BACK: bool, const PLAIN: bool>(
        &self,
        wanted: u64,
        earliest: u64,
        pull: Option<bool>,
    ) -> (Span, f64) {
        let first =
            self.from::<BACK, PLAIN>(if pull.is_some() { earliest } else { wanted.max(earliest) });
        if pull != Some(false) {
            return first;
        }
        let stays = self.from::<BACK, PLAIN>(wanted);
        if stays.1 < first.1 - Self::NO_DEARER * first.1.abs() { stays } else { first }
    }

    #[inline(always)]
    pub fn from<const BACK: bool, const PLAIN: bool>(&self, start: u64) -> (Span, f64) {
        let Self { on, machine, profile, level, time } = *self;
        let span = if PLAIN {
            [start, start + time]
        } else if on.is_capped() && machine.above_idle(level) > 0.0 {
            profile.fit::<BACK>(
                machine,
                start,
                time,
                (on.headroom - machine.above_idle(level)).max(0.0),
            )
        } else {
            machine.operation::<BACK>(start, time)
        };
        (span, machine.cost::<BACK>(level, span))
    }
}

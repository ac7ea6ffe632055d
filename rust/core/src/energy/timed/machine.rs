//! One machine's hours and power.
//!
//! Work is placed forwards or `BACK` from the horizon. Both ways see a time that counts up, so
//! that each rule is written once.

use std::sync::Arc;

use super::curve::Curve;
use super::{Level, Power, Restart};
use crate::model::{Breaks, Hours, Span};

pub struct Machine {
    pub closed: Vec<Span>,
    /// Forwards and back.
    breaks: [Breaks<u64>; 2],
    horizon: u64,
    /// When it is first free.
    pub ready: u64,
    /// Nothing is charged while it is closed, or before it is ready.
    pub prices: Arc<Curve>,
    pub idle: f64,
    /// By level.
    above_idle: Vec<f64>,
    pub restart: Option<Restart>,
}

impl Machine {
    pub fn new(power: Power, hours: Hours, ready: u64, prices: Arc<Curve>, horizon: u64) -> Self {
        let reached = hours.breaks.iter().filter(|[from, _]| *from < horizon);
        let mirrored: Vec<Span> = reached.rev().map(|&span| seen::<true>(span, horizon)).collect();
        let breaks = [&hours.breaks, &mirrored]
            .map(|spans| Breaks::new(spans, hours.uninterrupted, horizon));
        let above_idle = power.working.iter().map(|working| working - power.idle).collect();
        let Power { idle, restart, .. } = power;
        Self { closed: hours.breaks, breaks, horizon, ready, prices, idle, above_idle, restart }
    }

    /// When an operation that could begin at `start` begins and ends.
    #[inline(always)]
    pub fn operation<const BACK: bool>(&self, start: u64, time: u64) -> Span {
        if self.closed.is_empty() {
            return [start, start + time];
        }
        let breaks = &self.breaks[usize::from(BACK)];
        breaks.place_one(start, time, breaks.uninterrupted)
    }

    /// Likewise for work that may always pause, such as a changeover.
    #[inline(always)]
    pub fn open_for<const BACK: bool>(&self, start: u64, time: u64) -> Span {
        if time == 0 || self.closed.is_empty() {
            return [start, start + time];
        }
        self.breaks[usize::from(BACK)].place_one(start, time, false)
    }

    /// The parts of a span in which the machine is open.
    #[inline(always)]
    pub fn pieces<const BACK: bool>(&self, span: Span) -> impl Iterator<Item = Span> {
        let mut rest = span[0];
        let breaks = self.breaks[usize::from(BACK)].within(span).chain([[span[1]; 2]]);
        breaks
            .map(move |[from, to]| [std::mem::replace(&mut rest, to), from])
            .filter(|[from, to]| from < to)
    }

    #[inline(always)]
    pub fn above_idle(&self, level: Level) -> f64 {
        self.above_idle[level as usize]
    }

    /// What an operation costs, beyond idling for as long.
    #[inline(always)]
    pub fn cost<const BACK: bool>(&self, level: Level, span: Span) -> f64 {
        self.above_idle(level) * self.prices.over(seen::<BACK>(span, self.horizon))
    }

    /// What switching off saves in a gap, if anything. A restart goes on while the machine is
    /// closed, so it pays the whole `tariff`.
    #[inline(always)]
    pub fn saving(&self, gap: Span, tariff: &Curve) -> f64 {
        match self.restart {
            Some(Restart { time, power }) if gap[1] - gap[0] >= time.max(1) => {
                let restarting = power * tariff.over([gap[1] - time, gap[1]]);
                (self.idle * self.prices.over(gap) - restarting).max(0.0)
            }
            _ => 0.0,
        }
    }
}

/// A span as one way sees it, or back again. Time beyond the horizon is cut off.
#[inline(always)]
pub fn seen<const BACK: bool>([from, to]: Span, horizon: u64) -> Span {
    if BACK { [horizon.saturating_sub(to), horizon.saturating_sub(from)] } else { [from, to] }
}

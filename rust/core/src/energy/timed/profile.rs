//! The power that placed work draws beyond idling, for keeping a cap.

use super::machine::Machine;
use crate::model::Span;

#[derive(Debug, Clone, Default)]
pub struct Profile {
    /// Each load holds from its time until the next. The last is 0.
    steps: Vec<(u64, f64)>,
}

impl Profile {
    pub fn clear(&mut self) {
        self.steps.clear();
        self.steps.push((0, 0.0));
    }

    pub fn add(&mut self, [from, to]: Span, power: f64) {
        let (first, beyond) = (self.step_from(from), self.step_from(to));
        self.steps[first..beyond].iter_mut().for_each(|(_, load)| *load += power);
    }

    #[inline(always)]
    pub fn add_operation<const BACK: bool>(&mut self, on: &Machine, span: Span, power: f64) {
        if power > 0.0 {
            on.pieces::<BACK>(span).for_each(|piece| self.add(piece, power));
        }
    }

    /// The end of the last stretch that meets the span, and has a load above `most`.
    pub fn overloaded_until(&self, [from, to]: Span, most: f64) -> Option<u64> {
        let last = self.step_at(to.checked_sub(1)?);
        let met = (0..=last).rev().take_while(|&at| at == last || self.steps[at + 1].0 > from);
        let mut overloaded = met.filter(|&at| self.steps[at].1 > most);
        overloaded.next().map(|at| self.steps[at + 1].0)
    }

    /// The first place for an operation, from `start` on, in which no load is above `most`.
    pub fn fit<const BACK: bool>(&self, on: &Machine, start: u64, time: u64, most: f64) -> Span {
        let mut span = on.operation::<BACK>(start, time);
        let overload = |piece| self.overloaded_until(piece, most);
        while let Some(clear) = on.pieces::<BACK>(span).filter_map(overload).last() {
            span = on.operation::<BACK>(clear, time);
        }
        span
    }

    /// Work is placed roughly in the order of time, so the search starts from the end.
    fn step_at(&self, time: u64) -> usize {
        let mut reach = 8;
        while reach < self.steps.len() && self.steps[self.steps.len() - reach].0 > time {
            reach *= 4;
        }
        let skipped = self.steps.len().saturating_sub(reach);
        skipped + self.steps[skipped..].partition_point(|&(from, _)| from <= time) - 1
    }

    /// The step that begins at `time`, which is made if there is none.
    fn step_from(&mut self, time: u64) -> usize {
        let at = self.step_at(time);
        if self.steps[at].0 == time {
            return at;
        }
        self.steps.insert(at + 1, (time, self.steps[at].1));
        at + 1
    }
}

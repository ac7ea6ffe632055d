//! Times a whole order anew, by dynamic programming over delays.
//!
//! Put the operations of the tightest schedule in any row that keeps their precedence. Delays that
//! never fall along that row leave a valid schedule, and the cheapest such delays take one pass.

use super::TimedPlant;
use super::machine::seen;
use super::sweep::{Change, Pull, flipped};
use super::trial::Trial;

/// A longer delay must save more than this share, or rounding would choose among equal costs.
const NOISE: f64 = 1e-12;

/// Which operations come first in the row, and so are delayed no more than later ones.
#[derive(Debug, Clone, Copy)]
pub enum Row {
    /// Those that can start first.
    Tightest,
    /// Those that now start first.
    Present,
    /// Those of the first machines.
    Machines,
}

impl Row {
    pub const ALL: [Self; 3] = [Self::Tightest, Self::Machines, Self::Present];
}

impl Trial {
    /// Tries `steps` even delays for each operation. Tells whether the result is valid.
    ///
    /// The schedule must not be late. `per_tick` is what each tick of makespan costs.
    pub fn delay(
        &mut self,
        on: &TimedPlant,
        row: Row,
        back: bool,
        steps: usize,
        per_tick: f64,
    ) -> bool {
        match back {
            true => self.delay_from::<true>(on, row, steps, per_tick),
            false => self.delay_from::<false>(on, row, steps, per_tick),
        }
    }

    fn delay_from<const BACK: bool>(
        &mut self,
        on: &TimedPlant,
        row: Row,
        steps: usize,
        per_tick: f64,
    ) -> bool {
        let (jobs, machines) = (on.plant.jobs(), on.machines.len());
        let starts = |trial: &Self| -> Vec<u64> {
            trial.now.slots.iter().map(|slot| seen::<BACK>(slot.span, on.horizon)[0]).collect()
        };
        let tighten = |trial: &mut Self, back: bool| match back {
            true => trial.place_all::<true>(on, Some(Pull::TIGHT)),
            false => trial.place_all::<false>(on, Some(Pull::TIGHT)),
        };
        let present = starts(self);
        tighten(self, !BACK);
        let latest = starts(self);
        if !tighten(self, BACK) {
            return false;
        }
        let tightest = starts(self);
        let visited = |&op: &usize| on.visits(self.now.sequence[op / machines], op % machines);
        let in_order = (0..on.operations()).map(|op| flipped::<BACK>(op, on.operations()));
        let mut ops: Vec<usize> = in_order.filter(visited).collect();
        ops.sort_by_key(|&op| match row {
            Row::Tightest => tightest[op],
            Row::Present => present[op],
            Row::Machines => flipped::<BACK>(op % machines, machines) as u64,
        });
        let slack =
            ops.iter().map(|&op| latest[op].saturating_sub(tightest[op])).max().unwrap_or(0);
        let step = slack.div_ceil(steps as u64).max(1);
        let count = slack.div_ceil(step) as usize + 1;
        // A delay counts open time, so that it keeps the order of work across a shared break.
        let delayed = |op: usize| {
            let (machine, last) = (&on.machines[op % machines], latest[op].max(tightest[op]));
            let next = move |&start: &u64| Some(machine.open_for::<BACK>(start, step)[1].min(last));
            std::iter::successors(Some(tightest[op]), next)
        };
        let idlers = || on.machines.iter().filter(|machine| machine.restart.is_none());
        let ending = |end: u64| {
            idlers().map(|machine| machine.idle * machine.prices.over([0, end])).sum::<f64>()
                + per_tick * end as f64
        };
        let last_op = if BACK { ops.first() } else { ops.last() }.copied();

        // The least cost so far with a delay of so many steps at most, and whether it takes them all.
        let (mut least, mut takes) = (vec![0.0; count], Vec::with_capacity(ops.len() * count));
        for &op in &ops {
            let (job, k) = (self.now.sequence[op / machines], op % machines);
            let (machine, level) = (&on.machines[k], self.now.level(on, job, k));
            let (time, mut best) = (on.plant.times(job, k)[level as usize], f64::INFINITY);
            for (least, start) in least.iter_mut().zip(delayed(op)) {
                let span = machine.operation::<BACK>(start, time);
                let mut cost = *least + machine.cost::<BACK>(level, span);
                if Some(op) == last_op {
                    cost += ending(seen::<BACK>(span, on.horizon)[1]);
                }
                let is_cheaper = cost + NOISE * cost.abs() < best;
                takes.push(is_cheaper);
                best = if is_cheaper { cost } else { best };
                *least = best;
            }
        }
        let mut delay = count - 1;
        for (&op, takes) in ops.iter().zip(takes.chunks_exact(count)).rev() {
            delay = takes[..=delay].iter().rposition(|&takes| takes).unwrap_or(0);
            let start = delayed(op).nth(delay).unwrap_or(tightest[op]);
            self.now.slots[op].span = seen::<BACK>([start; 2], on.horizon);
        }
        self.repair(on, BACK, Change { positions: 0..jobs, machine: None }, None)
    }
}

//! Random changes to a schedule: of a start, of the order, or of a speed.

use rand::RngExt;

use super::sweep::{Change, Pull};
use super::trial::Trial;
use super::{Level, TimedPlant};
use crate::energy::Mode;
use crate::random::Random;

/// The shares of the moves that change the order and a speed. The rest shift a start.
const REORDERS: f64 = 0.3;
const SPEED_CHANGES: f64 = 0.15;
/// The most changes of price that a shift crosses.
const FURTHEST_EDGE: usize = 24;

impl Trial {
    /// Tells whether it left a valid schedule.
    pub fn try_a_move(&mut self, on: &TimedPlant, random: &mut Random) -> bool {
        // A late schedule must get shorter, whatever that costs.
        let (jobs, is_late) = (on.plant.jobs(), self.kept.totals.late > 0);
        let (back, draw) = (!is_late && random.random(), random.random::<f64>());
        let mut pull = Pull {
            always: random.random_bool(if is_late { 0.8 } else { 0.15 }),
            changed: true,
            reach: if is_late { jobs } else { mostly_small(random, jobs + 1) - 1 },
        };
        let change = if draw < REORDERS && jobs > on.pinned + 1 {
            Some(self.reorder(on, random))
        } else if draw > 1.0 - SPEED_CHANGES && on.plant.speeds.count > 1 {
            self.change_speed(on, random)
        } else {
            pull.changed = false;
            self.shift(on, back, random)
        };
        let pull = random.random_bool(0.9).then_some(pull);
        change.is_some_and(|change| self.repair(on, back, change, pull))
    }

    /// Swaps two jobs, or moves one or a few. The times stay with the positions, or go with the jobs.
    fn reorder(&mut self, on: &TimedPlant, random: &mut Random) -> Change {
        let (free, machines) = (on.plant.jobs() - on.pinned, on.machines.len());
        let distance = mostly_small(random, free - 1);
        let first = on.pinned + random.random_range(0..free - distance);
        let positions = first..first + distance + 1;
        let jobs = &mut self.now.sequence[positions.clone()];
        let slots = &mut self.now.slots[first * machines..positions.end * machines];
        // A family of jobs moves best as one.
        let batch = if on.plant.line.setups.is_some() { mostly_small(random, distance) } else { 1 };
        let (keep_times, others) = (random.random(), distance + 1 - batch);
        if random.random_bool(0.4) {
            jobs.swap(0, distance);
        } else if random.random() {
            jobs.rotate_left(batch);
            if keep_times {
                slots.copy_within(batch * machines.., 0);
            }
        } else {
            jobs.rotate_right(batch);
            if keep_times {
                slots.copy_within(..others * machines, batch * machines);
            }
        }
        Change { positions, machine: None }
    }

    fn change_speed(&mut self, on: &TimedPlant, random: &mut Random) -> Option<Change> {
        let (jobs, count) = (on.plant.jobs(), on.plant.speeds.count);
        let (at, k) = (random.random_range(0..jobs), random.random_range(0..on.machines.len()));
        let group = on.plant.group(self.now.sequence[at], k);
        let level = (self.now.levels[group] as usize + random.random_range(1..count)) % count;
        self.set_level(group, level as Level);
        let change = match on.plant.speeds.mode {
            Mode::Machine => Change { positions: 0..jobs, machine: Some(k) },
            Mode::Job => Change { positions: at..at + 1, machine: None },
            Mode::Operation => Change { positions: at..at + 1, machine: Some(k) },
        };
        let mut machines = change.machine.map_or(0..on.machines.len(), |k| k..k + 1);
        machines.all(|k| on.machines[k].above_idle(level as Level) <= on.headroom).then_some(change)
    }

    /// A cost is linear in a start until something meets a change of price, or a neighbour. So an
    /// operation goes just so far that it does, or that one which it pushes does.
    fn shift(&mut self, on: &TimedPlant, back: bool, random: &mut Random) -> Option<Change> {
        let (jobs, machines, now) = (on.plant.jobs(), on.machines.len(), &self.now);
        let (at, k) = (random.random_range(0..jobs), random.random_range(0..machines));
        let ahead = |from: usize, steps: usize, count: usize| match back {
            true => from.saturating_sub(steps),
            false => (from + steps).min(count - 1),
        };
        // Mostly it pushes. Otherwise it draws back, as far as there is room.
        let later = back != random.random_bool(0.75);
        let (mut other_at, mut other_k) = (at, k);
        if random.random_bool(0.4) {
            other_at = ahead(at, mostly_small(random, 8) - 1, jobs);
            other_k = ahead(k, mostly_small(random, 4) - 1, machines);
        }
        let (other, draw) = (now.span(on, other_at, other_k), random.random::<f64>());
        let distance = if draw < 0.7 {
            let time = other[usize::from(random.random::<bool>())];
            let count = mostly_small(random, FURTHEST_EDGE);
            on.machines[other_k].prices.edge(time, count, later)?.abs_diff(time)
        } else if draw < 0.9 {
            let next = if later { other_at + 1 } else { other_at };
            if next == jobs {
                self.limits[now.sequence[other_at] as usize].saturating_sub(other[1])
            } else {
                let [from, to] = now.gap(on, next, other_k);
                to.saturating_sub(from)
            }
        } else {
            (other[1] - other[0]).min(on.horizon)
        };
        if distance == 0 || !on.visits(now.sequence[at], k) {
            return None;
        }
        let span = &mut self.now.slots[at * machines + k].span;
        *span =
            span.map(|time| if later { time + distance } else { time.saturating_sub(distance) });
        Some(Change { positions: at..at + 1, machine: Some(k) })
    }
}

/// From 1 to `most`, with each doubling about as likely as the next.
fn mostly_small(random: &mut Random, most: usize) -> usize {
    let least = 1 << random.random_range(0..=most.ilog2());
    random.random_range(least..=most.min(2 * least - 1))
}

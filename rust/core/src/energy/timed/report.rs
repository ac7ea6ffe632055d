//! From a plan to its figures, its timetable and its power over time.

use super::profile::Profile;
use super::trial::{Schedule, Trial};
use super::{TimedPlan, TimedPlant};
use crate::energy::Goal;
use crate::model::{Span, Stay};

/// A plan with the times that follow from it.
pub struct Report<'a> {
    on: &'a TimedPlant,
    schedule: Schedule,
    restarts: &'a [bool],
}

impl TimedPlant {
    /// The plan with each operation as soon after its start as the rules allow, and with the
    /// machines off wherever that pays.
    pub fn placed(&self, wanted: &TimedPlan) -> TimedPlan {
        self.plan_of(&Trial::new(self, wanted, u64::MAX).kept)
    }

    /// The plan's starts must be valid.
    pub fn report<'a>(&'a self, plan: &'a TimedPlan) -> Report<'a> {
        Report {
            on: self,
            schedule: Trial::new(self, plan, u64::MAX).kept,
            restarts: &plan.restarts,
        }
    }

    pub(super) fn plan_of(&self, schedule: &Schedule) -> TimedPlan {
        let mut restarts: Vec<bool> = schedule.slots.iter().map(|slot| slot.saving > 0.0).collect();
        if self.is_capped() && restarts.contains(&true) {
            self.drop_restarts_above_the_cap(schedule, &mut restarts);
        }
        let visited = |op: usize| {
            self.visits(schedule.sequence[op / self.machines.len()], op % self.machines.len())
        };
        let start = |op: usize| if visited(op) { schedule.slots[op].span[0] } else { 0 };
        TimedPlan {
            sequence: schedule.sequence.clone(),
            levels: schedule.levels.clone(),
            starts: (0..self.operations()).map(start).collect(),
            restarts,
        }
    }

    /// Those that save most get the room that the operations leave.
    fn drop_restarts_above_the_cap(&self, schedule: &Schedule, restarts: &mut [bool]) {
        let (mut profile, machines) = (Profile::default(), self.machines.len());
        profile.clear();
        for (op, slot) in schedule.slots.iter().enumerate() {
            let (job, k) = (schedule.sequence[op / machines], op % machines);
            let power = self.machines[k].above_idle(schedule.level(self, job, k));
            profile.add_operation::<false>(&self.machines[k], slot.span, power);
        }
        let mut wanted: Vec<usize> = (0..restarts.len()).filter(|&op| restarts[op]).collect();
        wanted.sort_by(|&a, &b| schedule.slots[b].saving.total_cmp(&schedule.slots[a].saving));
        for op in wanted {
            let (machine, start) = (&self.machines[op % machines], schedule.slots[op].span[0]);
            if let Some(restart) = machine.restart.filter(|restart| restart.power > machine.idle) {
                let (span, power) = ([start - restart.time, start], restart.power - machine.idle);
                let most = self.headroom - power;
                restarts[op] = most >= 0.0 && profile.overloaded_until(span, most).is_none();
                profile.add(span, if restarts[op] { power } else { 0.0 });
            }
        }
    }
}

impl Report<'_> {
    pub fn makespan(&self) -> u64 {
        self.schedule.totals.makespan
    }

    pub fn cost(&self) -> f64 {
        self.loads().map(|(span, power)| power * self.on.tariff.over(span)).sum()
    }

    /// In kilowatt ticks.
    pub fn energy(&self) -> f64 {
        self.loads().map(|([from, to], power)| power * (to - from) as f64).sum()
    }

    /// Whether the plan keeps its due dates, and ends within the horizon.
    pub fn is_on_time(&self) -> bool {
        self.schedule.totals.late == 0
    }

    pub fn score(&self, goal: &Goal) -> f64 {
        let late = self.schedule.totals.late as f64;
        goal.score_of(self.makespan(), self.cost(), late / (late + self.makespan().max(1) as f64))
    }

    /// For each operation: its stay, from when the machine is off before it, and what its work
    /// costs.
    pub fn stays(&self) -> Vec<(Stay, u64, f64)> {
        let (on, schedule, mut stays) = (self.on, &self.schedule, Vec::new());
        for (at, &job) in schedule.sequence.iter().enumerate() {
            let mut done = on.release(job);
            for (k, machine) in on.machines.iter().enumerate() {
                let ([setup_start, setup_end], setup, [start, end]) = match on.visits(job, k) {
                    true => {
                        let (changeover, setup) = schedule.changeover(on, at, k);
                        (changeover, setup, schedule.span(on, at, k))
                    }
                    false => ([done; 2], 0, [done; 2]),
                };
                let power = machine.idle + machine.above_idle(schedule.level(on, job, k));
                let off = self.off_before(at, k).map_or(start, |[from, _]| from);
                let stay = Stay { setup, setup_start, setup_end, start, end, leave: end };
                stays.push((stay, off, power * machine.prices.over([start, end])));
                done = end;
            }
        }
        stays
    }

    /// The times at which the line's power changes, and its kilowatts from each on.
    pub fn draw(&self) -> Vec<(u64, f64)> {
        let changes = self.loads().flat_map(|([from, to], power)| [(from, power), (to, -power)]);
        let mut changes: Vec<_> = changes.chain([(0, 0.0), (self.makespan(), 0.0)]).collect();
        changes.sort_by_key(|&(time, _)| time);
        let mut power = 0.0;
        let steps = changes.chunk_by(|a, b| a.0 == b.0).map(|changes| {
            power += changes.iter().map(|(_, change)| change).sum::<f64>();
            (changes[0].0, power)
        });
        steps.collect()
    }

    /// The gap before an operation, if the machine spends it off and restarting.
    fn off_before(&self, at: usize, k: usize) -> Option<Span> {
        let on = self.on;
        let restart =
            on.machines[k].restart.filter(|_| on.visits(self.schedule.sequence[at], k))?;
        let [from, to] = self.schedule.gap(on, at, k);
        (self.restarts[at * on.machines.len() + k] && to - from >= restart.time)
            .then_some([from, to])
    }

    /// Each stretch in which a machine draws power, with its kilowatts.
    fn loads(&self) -> impl Iterator<Item = (Span, f64)> {
        let (on, schedule) = (self.on, &self.schedule);
        on.machines.iter().enumerate().flat_map(move |(k, machine)| {
            let (mut loads, mut on_since) = (Vec::new(), machine.ready);
            let while_open =
                |span, power| machine.pieces::<false>(span).map(move |piece| (piece, power));
            for at in schedule.visits(on, k, 0..schedule.sequence.len()) {
                let ([start, end], off) = (schedule.span(on, at, k), self.off_before(at, k));
                let level = schedule.level(on, schedule.sequence[at], k);
                loads.extend(while_open([on_since, off.map_or(start, |gap| gap[0])], machine.idle));
                loads.extend(off.and(machine.restart).map(|r| ([start - r.time, start], r.power)));
                loads.extend(while_open([start, end], machine.idle + machine.above_idle(level)));
                on_since = end;
            }
            let until = schedule.powered_until(on, k, self.makespan());
            loads.extend(while_open([on_since, until], machine.idle));
            loads
        })
    }
}

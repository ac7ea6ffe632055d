//! What a schedule is worth, on a scale that suits every line.

use super::trial::{Totals, Trial};
use super::{TimedPlan, TimedPlant};
use crate::energy::Goal;

/// The share of an average operation's time by which a move typically changes an end.
const TIME_CHANGE: f64 = 0.4;

#[derive(Clone, Copy)]
pub struct Judge {
    goal: Goal,
    time_change: f64,
    /// What an average operation costs.
    mean_cost: f64,
    /// What moving an average operation changes in the goal.
    typical_change: f64,
    /// Whether most of that is in the makespan.
    pub hurries: bool,
}

/// Lower is better. Both count typical changes.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Rank {
    /// How far a schedule is beyond its limits.
    pub excess: f64,
    pub value: f64,
}

impl Judge {
    pub const NOISE: f64 = 1e-9;

    pub fn new(on: &TimedPlant, goal: Goal, plan: &TimedPlan, deadline: u64) -> Self {
        let (mut time, mut energy) = (0.0, 0.0);
        for &job in &plan.sequence {
            for (k, machine) in on.machines.iter().enumerate() {
                let level = plan.levels[on.plant.group(job, k)];
                let own = on.plant.times(job, k)[level as usize] as f64;
                (time, energy) =
                    (time + own, energy + own * (machine.idle + machine.above_idle(level)));
            }
        }
        let [time_change, mean_energy] =
            [TIME_CHANGE * time, energy].map(|sum| sum / on.operations() as f64);
        let (price, spread) = on.tariff.moments(deadline);
        let cost_change = mean_energy * spread.max(0.1 * price.abs());
        let or_one = |scale: f64| if scale > 0.0 { scale } else { 1.0 };
        Self {
            goal,
            time_change: or_one(time_change),
            mean_cost: or_one(mean_energy * price.abs()),
            hurries: goal.per_time * time_change > goal.per_energy * cost_change,
            typical_change: or_one(goal.per_time * time_change + goal.per_energy * cost_change),
        }
    }

    #[inline(always)]
    pub fn rank(&self, Totals { cost, makespan, late, .. }: Totals) -> Rank {
        let lateness = if late > 0 { late as f64 / self.time_change } else { 0.0 };
        let excess = lateness + (cost - self.goal.max_energy).max(0.0) / self.mean_cost;
        let value = self.goal.per_time * makespan as f64 + self.goal.per_energy * cost;
        Rank { excess, value: value / self.typical_change }
    }

    /// The rise in cost that is worth so many typical changes.
    pub fn cost_of(&self, changes: f64) -> f64 {
        changes * self.typical_change / self.goal.per_energy
    }

    pub fn cost_of_a_tick(&self) -> f64 {
        self.goal.per_time / self.goal.per_energy
    }

    pub fn keep_unless_worse(&self, on: &TimedPlant, trial: &mut Trial, valid: bool) {
        let Rank { excess, value } = self.rank(trial.kept.totals);
        match valid && self.rank(trial.reckon(on)) <= (Rank { excess, value: value + Self::NOISE })
        {
            true => trial.keep(on),
            false => trial.undo(on),
        }
    }
}

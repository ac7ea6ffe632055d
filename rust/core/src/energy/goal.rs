//! Which plan on the front is wanted.

use super::Plan;
use crate::Cost;

/// Scores from here up belong to plans that break a limit.
const INFEASIBLE: f64 = 1e3;

/// The least weighted sum within the limits. The weights keep a sum near 1.
#[derive(Debug, Clone, Copy)]
pub struct Goal {
    pub per_time: f64,
    pub per_energy: f64,
    pub max_makespan: f64,
    pub max_energy: f64,
}

impl Goal {
    /// Lower is better. Plans that break a limit come last, the nearest miss first.
    pub fn score(&self, plan: &Plan) -> f64 {
        self.score_of(plan.makespan, plan.energy, 0.0)
    }

    /// `excess` is the share by which a plan breaks any other limit.
    pub(super) fn score_of(&self, makespan: Cost, energy: f64, excess: f64) -> f64 {
        let makespan = makespan as f64;
        let over = |value: f64, limit: f64| if value > limit { 1.0 - limit / value } else { 0.0 };
        let excess = excess + over(makespan, self.max_makespan) + over(energy, self.max_energy);
        let sum = self.per_time * makespan + self.per_energy * energy;
        if excess > 0.0 { INFEASIBLE * (1.0 + excess) } else { sum }
    }
}

//! Lower bounds, from relaxations in which one or two machines are the only ones that queue.
//!
//! Blocking, no-wait, no-idle and breaks only ever delay operations, so bounds that leave them
//! out stay true.

mod changeovers;
mod johnson;
mod positions;
mod queue;
mod relaxation;
mod shop;

use std::cmp::Reverse;

use self::changeovers::least_changeovers;
pub use self::johnson::johnson_order;
pub use self::positions::position_bound;
pub use self::relaxation::Relaxation;
pub use self::shop::{Open, ShopRelaxation};
use crate::model::{Measure, Scores, Tables};
use crate::{Control, Cost, Job, Objective, Problem};

/// The most loaded machines, whose pairs get Johnson's bound.
const PAIRED_MACHINES: usize = 7;

/// A cost that no plan can beat. If the run is stopped, it is weaker but still true.
pub fn lower_bound(problem: &Problem, control: &Control) -> Cost {
    let (tables, mut scores) = (&problem.exact, Scores::default());
    if let Some(shop) = &problem.shop {
        let free = tables.forward.start[..tables.machines].repeat(shop.lines);
        return ShopRelaxation::new(tables, shop).bound(scores, &free, &Open::all(problem), 0);
    }
    for (score, measure) in scores.iter_mut().zip(tables.measures()) {
        *score = bound_by(measure, tables, &problem.identity(), control);
    }
    tables.cost(scores)
}

fn bound_by(measure: &Measure<u64>, tables: &Tables<u64>, jobs: &[Job], control: &Control) -> Cost {
    let (mut relaxation, skips) = (Relaxation::new(tables), tables.forward.skips);
    relaxation.start_from(&tables.forward.start, jobs);
    let machines = || (0..tables.machines).take_while(|_| !control.should_stop());
    let mut by_machine: Vec<(Cost, usize)> =
        machines().map(|k| (relaxation.machine_bound(measure, k, jobs), k)).collect();
    by_machine.sort_unstable_by_key(|&machine| Reverse(machine));
    let mut bound = relaxation.job_bound(measure, jobs).max(by_machine.first().map_or(0, |m| m.0));
    let on = |k: usize| least_changeovers(tables, k..k + 1);
    if measure.objective == Objective::Changeovers {
        let together = || least_changeovers(tables, 0..tables.machines);
        bound = bound.max(if skips { machines().map(on).sum() } else { together() });
    } else if measure.objective == Objective::Makespan {
        let mut paired: Vec<usize> =
            by_machine.iter().take(PAIRED_MACHINES).map(|machine| machine.1).collect();
        paired.extend([0, tables.machines - 1]);
        paired.sort_unstable();
        paired.dedup();
        for (index, &second) in paired.iter().enumerate() {
            bound = bound.max(relaxation.with_changeovers(second, jobs, on(second)));
            for &first in paired[..index].iter().take_while(|_| !skips && !control.should_stop()) {
                bound = bound.max(relaxation.pair_bound(first, second));
            }
        }
    }
    bound
}

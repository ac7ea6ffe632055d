//! Shortens a schedule under a cap.
//!
//! A sweep gives power to earlier jobs first. Here it goes to whichever operation comes first in
//! time. Packing all towards the end in that way, and then towards the start, fills the holes.

use super::TimedPlant;
use super::machine::seen;
use super::sweep::{Change, flipped};
use super::trial::Trial;
use super::work::Work;

impl Trial {
    /// The schedule must be valid, and stays so. It gets no longer.
    pub fn pack(&mut self, on: &TimedPlant) {
        let ends = (0..on.plant.jobs()).map(|at| self.now.job_end(on, at));
        let makespan = ends.max().unwrap_or(0);
        self.pack_from::<true>(on, on.horizon.saturating_sub(makespan));
        self.pack_from::<false>(on, 0);
    }

    fn pack_from<const BACK: bool>(&mut self, on: &TimedPlant, wall: u64) {
        let (jobs, machines) = (on.plant.jobs(), on.machines.len());
        self.start_from::<BACK>(on, &Change { positions: 0..jobs, machine: None });
        self.touch(0..jobs);
        let now = &mut self.now;
        let in_order = (0..on.operations()).map(|op| flipped::<BACK>(op, on.operations()));
        let mut ops: Vec<(u64, usize, usize)> = (in_order.map(|op| (op / machines, op % machines)))
            .filter(|&(at, k)| on.visits(now.sequence[at], k))
            .map(|(at, k)| (seen::<BACK>(now.span(on, at, k), on.horizon)[0], at, k))
            .collect();
        ops.sort_by_key(|&(start, ..)| start);
        let release = |&job| if BACK { wall } else { on.release(job) };
        let mut done: Vec<u64> = now.sequence.iter().map(release).collect();
        for (_, at, k) in ops {
            let (job, front) = (now.sequence[at], &mut self.fronts[k]);
            let work = Work::new(on, &self.profile, job, k, now.level(on, job, k));
            let earliest = done[at].max(front.ready_for::<BACK>(on, job, k));
            let (span, cost) = work.from::<BACK, false>(earliest);
            let power = work.machine.above_idle(work.level);
            self.profile.add_operation::<BACK>(&on.machines[k], span, power);
            let slot = &mut now.slots[at * machines + k];
            (slot.span, slot.cost) = (seen::<BACK>(span, on.horizon), cost);
            (front.free, front.job, done[at]) = (span[1], job, span[1]);
        }
    }
}

//! Lower bounds, from relaxations in which one or two machines are the only ones that queue.
//!
//! Blocking, no-wait and no-idle only ever delay operations, so bounds for the buffered line
//! hold for them too.

use std::cmp::Reverse;

use crate::model::Tables;
use crate::{Control, Cost, Job, Objective, Problem};

/// The most loaded machines, whose pairs get Johnson's bound.
const PAIRED_MACHINES: usize = 7;

/// A cost that no sequence can beat. If the run is stopped, it is weaker but still true.
pub fn lower_bound(problem: &Problem, control: &Control) -> Cost {
    let (tables, jobs) = (&problem.exact, problem.identity());
    let mut relaxation = Relaxation::new(tables);
    relaxation.start_from(&vec![0; tables.machines], &jobs);
    let machines = (0..tables.machines).take_while(|_| !control.should_stop());
    let mut by_machine: Vec<(Cost, usize)> =
        machines.map(|k| (relaxation.machine_bound(k, &jobs), k)).collect();
    let mut bound =
        by_machine.iter().fold(relaxation.job_bound(&jobs), |bound, machine| bound.max(machine.0));
    if !tables.sums() {
        by_machine.sort_unstable_by_key(|&machine| Reverse(machine));
        let mut paired: Vec<usize> =
            by_machine.iter().take(PAIRED_MACHINES).map(|machine| machine.1).collect();
        paired.extend([0, tables.machines - 1]);
        paired.sort_unstable();
        paired.dedup();
        for (index, &second) in paired.iter().enumerate() {
            for &first in paired[..index].iter().take_while(|_| !control.should_stop()) {
                bound = bound.max(relaxation.pair_bound(first, second));
            }
        }
    }
    bound
}

/// Johnson's rule (1954) for two machines, with the time on those between as a lag. On a textbook
/// line of two machines it gives the least makespan.
pub fn johnson_order(problem: &Problem) -> Vec<Job> {
    johnson(&problem.exact, 0, problem.machines() - 1)
}

fn johnson(tables: &Tables<u64>, first: usize, second: usize) -> Vec<Job> {
    let mut order: Vec<Job> = (0..tables.jobs as Job).collect();
    order.sort_by_cached_key(|&job| {
        let (time, work) = (tables.forward.time(job), tables.forward.work.row(job as usize));
        let through = work[second] - work[first] + time[first];
        let (lead, trail) = (through - time[second], through - time[first]);
        if lead < trail { lead } else { u64::MAX - trail }
    });
    order
}

/// Bounds on what the open jobs of a partial schedule will cost.
pub struct Relaxation<'a> {
    tables: &'a Tables<u64>,
    /// The shortest setup before each family, by family and machine.
    least_setups: Vec<Vec<u64>>,
    /// The earliest that each machine can start on an open job or its setup.
    ready: Vec<u64>,
    /// The least time that an open job needs after each machine.
    shortest_tail: Vec<u64>,
    /// Each open job's completion if it came next.
    earliest_end: Vec<u64>,
    sorted: Vec<(u64, Job)>,
}

impl<'a> Relaxation<'a> {
    pub fn new(tables: &'a Tables<u64>) -> Self {
        Self {
            tables,
            least_setups: tables
                .forward
                .setups
                .as_ref()
                .map_or_else(Vec::new, |setups| setups.least(tables.machines)),
            ready: vec![0; tables.machines],
            shortest_tail: vec![0; tables.machines],
            earliest_end: vec![0; tables.jobs],
            sorted: Vec::new(),
        }
    }

    /// The least that the `open` jobs add to a sum, or the least makespan.
    pub fn bound(&mut self, front: &[u64], open: &[Job]) -> Cost {
        self.start_from(front, open);
        (0..self.tables.machines)
            .fold(self.job_bound(open), |bound, k| bound.max(self.machine_bound(k, open)))
    }

    fn least_setup(&self, job: Job, machine: usize) -> u64 {
        self.tables
            .forward
            .setups
            .as_ref()
            .map_or(0, |setups| self.least_setups[setups.family(job)][machine])
    }

    fn tail(&self, job: Job, machine: usize) -> u64 {
        let work = self.tables.forward.work.row(job as usize);
        work[self.tables.machines - 1] - work[machine]
    }

    fn start_from(&mut self, front: &[u64], open: &[Job]) {
        self.ready.fill(u64::MAX);
        self.shortest_tail.fill(u64::MAX);
        for &job in open {
            let mut done = self.tables.forward.release[job as usize];
            for (k, &time) in self.tables.forward.time(job).iter().enumerate() {
                let setup = self.least_setup(job, k);
                let start = done.max(front[k] + setup);
                self.ready[k] = self.ready[k].min(start - setup);
                self.shortest_tail[k] = self.shortest_tail[k].min(self.tail(job, k));
                done = start + time;
            }
            self.earliest_end[job as usize] = done;
        }
    }

    /// No job queues behind another open one.
    fn job_bound(&self, open: &[Job]) -> Cost {
        let ends = open.iter().map(|&job| (job, self.earliest_end[job as usize]));
        if self.tables.sums() {
            ends.map(|(job, end)| self.tables.charge(job, end)).sum()
        } else {
            ends.map(|(_, end)| end).max().unwrap_or(0)
        }
    }

    /// Jobs queue at one machine only.
    fn machine_bound(&mut self, k: usize, open: &[Job]) -> Cost {
        let (tables, mut sorted) = (self.tables, std::mem::take(&mut self.sorted));
        sorted.clear();
        sorted.extend(
            open.iter().map(|&job| (tables.forward.time(job)[k] + self.least_setup(job, k), job)),
        );
        let weight = |job: Job| tables.weight[job as usize];
        let mut clock = self.ready[k];
        let mut bound = 0;
        if tables.sums() {
            // Smith's rule minimises weighted lateness, which tardiness is never below.
            sorted.retain(|&(_, job)| weight(job) > 0);
            sorted.sort_unstable_by(|a, b| (a.0 * weight(b.1)).cmp(&(b.0 * weight(a.1))));
            let (mut ends, mut dues) = (0, 0u128);
            for &(time, job) in &sorted {
                clock += time;
                ends += u128::from(weight(job)) * u128::from(clock + self.tail(job, k));
                dues += u128::from(weight(job)) * u128::from(tables.due[job as usize]);
            }
            bound = ends.saturating_sub(dues) as Cost;
            if tables.objective == Objective::Tardiness {
                bound = bound.max(self.matched_tardiness(k, &mut sorted));
            }
        } else {
            bound += clock + sorted.iter().map(|job| job.0).sum::<u64>() + self.shortest_tail[k];
        }
        self.sorted = sorted;
        bound
    }

    /// Matches the earliest possible completions with the earliest due dates.
    fn matched_tardiness(&self, k: usize, jobs: &mut [(u64, Job)]) -> Cost {
        let mut dues: Vec<u64> = jobs.iter().map(|job| self.tables.due[job.1 as usize]).collect();
        let lightest = jobs.iter().map(|job| self.tables.weight[job.1 as usize]).min().unwrap_or(0);
        dues.sort_unstable();
        jobs.sort_unstable();
        let mut clock = self.ready[k] + self.shortest_tail[k];
        let late = jobs.iter().zip(dues).map(|(job, due)| {
            clock += job.0;
            clock.saturating_sub(due)
        });
        lightest * late.sum::<u64>()
    }

    /// All jobs queue at two machines only.
    fn pair_bound(&self, first: usize, second: usize) -> Cost {
        let (mut early, mut late) = (self.ready[first], self.ready[second]);
        for job in johnson(self.tables, first, second) {
            let (time, work) =
                (self.tables.forward.time(job), self.tables.forward.work.row(job as usize));
            early += time[first];
            late = late.max(early + work[second - 1] - work[first]) + time[second];
        }
        late + self.shortest_tail[second]
    }
}

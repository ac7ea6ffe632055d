//! What the open jobs of a partial schedule will cost at least.

use super::johnson;
use super::queue::{Queue, Waiting};
use crate::model::{Done, Measure, Scores, Tables};
use crate::{Cost, Job};

pub struct Relaxation<'a> {
    tables: &'a Tables<u64>,
    /// The shortest setup before each family, by family and machine.
    least_setups: Vec<Vec<u64>>,
    /// When each machine is free.
    front: Vec<u64>,
    /// The earliest that each machine can start on an open job or its setup.
    ready: Vec<u64>,
    /// The least time that an open job needs after each machine.
    shortest_tail: Vec<u64>,
    /// What each open job would come to if it came next, after the shortest setups.
    if_next: Vec<Done>,
    /// The jobs that queue at one machine.
    queue: Vec<Waiting>,
}

impl<'a> Relaxation<'a> {
    pub fn new(tables: &'a Tables<u64>) -> Self {
        let setups = tables.forward.setups.as_ref();
        Self {
            tables,
            least_setups: setups.map_or_else(Vec::new, |setups| setups.least(tables.machines)),
            front: Vec::new(),
            ready: vec![0; tables.machines],
            shortest_tail: vec![0; tables.machines],
            if_next: vec![Done { end: 0, changeover: 0 }; tables.jobs],
            queue: Vec::new(),
        }
    }

    /// The least cost of a whole schedule that goes on from one with these scores and this front.
    pub fn bound(&mut self, mut scores: Scores, front: &[u64], open: &[Job]) -> Cost {
        let tables = self.tables;
        self.start_from(front, open);
        for (score, measure) in scores.iter_mut().zip(tables.measures()) {
            let bound = (0..tables.machines).fold(self.job_bound(measure, open), |bound, k| {
                bound.max(self.machine_bound(measure, k, open))
            });
            *score = measure.objective.join(*score, bound);
        }
        tables.cost(scores)
    }

    fn least_setup(&self, job: Job, machine: usize) -> u64 {
        let setups = self.tables.forward.setups.as_ref();
        setups.map_or(0, |setups| self.least_setups[setups.family(job)][machine])
    }

    fn tail(&self, job: Job, machine: usize) -> u64 {
        let work = self.tables.forward.work.row(job as usize);
        work[self.tables.machines - 1] - work[machine]
    }

    /// When a machine has worked for so long, if it may pause.
    fn after(&self, machine: usize, start: u64, time: u64) -> u64 {
        self.tables.forward.place(machine, start, time, false)[1]
    }

    pub(super) fn start_from(&mut self, front: &[u64], open: &[Job]) {
        let line = &self.tables.forward;
        front.clone_into(&mut self.front);
        self.ready.fill(u64::MAX);
        self.shortest_tail.fill(u64::MAX);
        for &job in open {
            let mut done = Done { end: line.release[job as usize], changeover: 0 };
            for k in (0..self.tables.machines).filter(|&k| line.visits(job, k)) {
                let setup = self.least_setup(job, k);
                let start = done.end.max(front[k] + setup);
                // A setup can be done before a break that its job then waits out.
                let ready =
                    if setup > 0 && !line.breaks.is_empty() { front[k] } else { start - setup };
                self.ready[k] = self.ready[k].min(ready);
                self.shortest_tail[k] = self.shortest_tail[k].min(self.tail(job, k));
                done.end = line.place(k, start, line.time(job)[k], true)[1];
                done.changeover += setup;
            }
            self.if_next[job as usize] = done;
        }
    }

    /// No job queues behind another open one.
    pub(super) fn job_bound(&self, measure: &Measure<u64>, open: &[Job]) -> Cost {
        open.iter().fold(0, |cost, &job| measure.add(cost, job, self.if_next[job as usize]))
    }

    /// Jobs queue at one machine only.
    pub(super) fn machine_bound(&mut self, measure: &Measure<u64>, k: usize, open: &[Job]) -> Cost {
        let (line, mut queue) = (&self.tables.forward, std::mem::take(&mut self.queue));
        let counts = |job: Job| !measure.objective.sums() || measure.weight[job as usize] > 0;
        let queueing = open.iter().filter(|&&job| line.visits(job, k) && counts(job));
        queue.clear();
        queue.extend(queueing.map(|&job| Waiting {
            job,
            time: line.time(job)[k] + self.least_setup(job, k),
            tail: self.tail(job, k),
        }));
        let (ready, shortest_tail, breaks) =
            (self.ready[k], self.shortest_tail[k], line.breaks.get(k));
        let bound =
            Queue { jobs: &mut queue, ready, shortest_tail, machines: 1, breaks }.bound(measure);
        self.queue = queue;
        bound
    }

    /// The makespan if a machine needs so long for `changeovers`, whose first may run at once.
    pub(super) fn with_changeovers(&self, k: usize, open: &[Job], changeovers: u64) -> Cost {
        let work: u64 = open.iter().map(|&job| self.tables.forward.time(job)[k]).sum();
        if work == 0 {
            0
        } else {
            self.after(k, self.front[k], work + changeovers) + self.shortest_tail[k]
        }
    }

    /// The makespan if all jobs queue at two machines only, and skip neither.
    pub(super) fn pair_bound(&self, first: usize, second: usize) -> Cost {
        let (pair, mut early, mut late) = ([first, second], self.ready[first], self.ready[second]);
        for job in johnson::order(self.tables, pair) {
            let [on_first, reaching, on_second] = johnson::times(self.tables, job, pair);
            (early, late) = (early + on_first, late.max(early + reaching) + on_second);
        }
        late + self.shortest_tail[second]
    }
}

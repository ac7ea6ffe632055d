//! Moves operations forward into idle time. A search leaves those that cost nothing wherever they
//! fall, and nobody wants a machine to stand idle while a job waits for it.

use crate::model::{Dispatch, Done, Place, Plan, Shop, Side, Station, Stay};
use crate::{Job, Problem};

/// How many places after its arrival a job looks at, on each machine.
const REACH: usize = 64;

/// The plan with its gaps filled. No job ends later for it, and it costs no more.
pub fn filled(problem: &Problem, shop: &Shop, plan: &Plan) -> Plan {
    let (line, mut done) = (&problem.exact.forward, problem.released());
    let mut queues = plan.dispatch.queues.clone();
    for stage in 0..shop.stages.len() {
        let through = |queues: &[Vec<Job>], starts: &mut Vec<(u64, usize, Job)>| {
            let mut done = done.clone();
            for (machine, k) in shop.in_all_lines(stage) {
                let note = |job, stay: &Stay| starts.push((stay.start, machine, job));
                shop.work_through(line, (stage, k), &queues[machine], &mut done, note);
            }
            done
        };
        let mut starts = Vec::new();
        let before = through(&queues, &mut starts);
        starts.sort_by_key(|&(start, ..)| start);
        let mut refill = Refill { shop, line, stage, queues: vec![Vec::new(); queues.len()] };
        starts
            .iter()
            .for_each(|&(_, machine, job)| refill.add(job, done[job as usize].end, machine));
        let tried: Vec<Vec<Job>> =
            refill.queues.iter().map(|own| own.iter().map(|each| each.0).collect()).collect();
        let after = through(&tried, &mut starts);
        // To take a job out of a queue can lengthen the changeover to the next one.
        let changeovers = |jobs: &[Done]| jobs.iter().map(|job| job.changeover).sum::<u64>();
        let no_later = after.iter().zip(&before).all(|(after, before)| after.end <= before.end);
        done = if no_later && changeovers(&after) <= changeovers(&before) {
            shop.in_all_lines(stage)
                .for_each(|(machine, _)| queues[machine].clone_from(&tried[machine]));
            after
        } else {
            before
        };
    }
    problem.plan(Dispatch { queues })
}

/// A stage that is filled anew, in the order in which its operations started.
struct Refill<'a> {
    shop: &'a Shop,
    line: &'a Side<u64>,
    stage: usize,
    /// By machine: each job with its arrival and its stay.
    queues: Vec<Vec<(Job, u64, Stay)>>,
}

impl Refill<'_> {
    /// Puts a job into the gap in which it ends first, or else last on its own machine.
    fn add(&mut self, job: Job, arrival: u64, own: usize) {
        let last = self.queues[own].len();
        let mut best = (own, last, self.stay(own, last, job, arrival));
        let first_in_line = own - self.shop.within_line(own);
        for machine in self.shop.choices(job, self.stage).map(|k| first_in_line + k) {
            let queue = &self.queues[machine];
            let first = queue.partition_point(|each| each.2.start < arrival);
            for (at, &(next, its_arrival, its_stay)) in
                queue.iter().enumerate().skip(first).take(REACH)
            {
                let stay = self.stay(machine, at, job, arrival);
                if stay.end > its_stay.start || stay.end >= best.2.end {
                    continue;
                }
                let then = self.shop.stay(
                    self.line,
                    self.place(machine),
                    Station::after(job, &stay),
                    next,
                    its_arrival,
                );
                if then.end == its_stay.end && stay.setup + then.setup <= its_stay.setup {
                    best = (machine, at, stay);
                }
            }
        }
        self.queues[best.0].insert(best.1, (job, arrival, best.2));
    }

    fn place(&self, machine: usize) -> Place {
        (self.stage, self.shop.within_line(machine))
    }

    fn stay(&self, machine: usize, at: usize, job: Job, arrival: u64) -> Stay {
        let place = self.place(machine);
        let station = match at.checked_sub(1).map(|before| &self.queues[machine][before]) {
            Some((previous, _, stay)) => Station::after(*previous, stay),
            None => Station::first(self.line, place.1),
        };
        self.shop.stay(self.line, place, station, job, arrival)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Spec;
    use crate::model::StageSpec;

    #[test]
    fn a_waiting_job_takes_a_machine_that_stands_idle() {
        let stages = StageSpec { counts: vec![2, 1], allowed: vec![true; 6], arrivals: None };
        let spec = Spec {
            machines: 3,
            times: vec![9, 9, 1, 2, 2, 3],
            stages: Some(stages),
            ..Spec::default()
        };
        let problem = Problem::new(&spec).unwrap();
        let idle = problem.plan(Dispatch { queues: vec![vec![0], vec![1], vec![0, 1]] });
        let plan = filled(&problem, problem.staged().unwrap(), &idle);
        assert_eq!((idle.cost, plan.cost, &plan.dispatch.queues[2]), (13, 10, &vec![1, 0]));
    }
}

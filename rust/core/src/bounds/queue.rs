//! The least that jobs cost if they queue at one place only.
//!
//! Parallel machines never finish sooner than one that is as fast as all of them together.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::model::{Breaks, Done, Measure};
use crate::{Cost, Job, Objective};

#[derive(Clone, Copy)]
pub struct Waiting {
    pub job: Job,
    /// Here, with the shortest setup.
    pub time: u64,
    /// The least time that it needs afterwards.
    pub tail: u64,
}

pub struct Queue<'a> {
    pub jobs: &'a mut [Waiting],
    /// The earliest that a machine can start on a job or its setup.
    pub ready: u64,
    pub shortest_tail: u64,
    pub machines: u64,
    /// Those of a single machine.
    pub breaks: Option<&'a Breaks<u64>>,
}

impl Queue<'_> {
    pub fn bound(mut self, measure: &Measure<u64>) -> Cost {
        match measure.objective {
            _ if self.jobs.is_empty() => 0,
            Objective::Changeovers => 0,
            Objective::Makespan => {
                self.after(self.jobs.iter().map(|each| each.time).sum()) + self.shortest_tail
            }
            Objective::FlowTime if measure.clock.is_none() && self.breaks.is_none() => {
                self.weighted_lateness(measure)
            }
            Objective::FlowTime | Objective::Tardiness => {
                self.weighted_lateness(measure).max(self.matched_tardiness(measure))
            }
            Objective::LateJobs => self.fewest_late(measure),
            Objective::MaxLateness => self.least_lateness(measure),
        }
    }

    /// When so much work can be done, if it may pause.
    fn after(&self, work: u64) -> u64 {
        match self.breaks {
            Some(breaks) => breaks.place_one(self.ready, work, false)[1],
            None => self.ready + work.div_ceil(self.machines),
        }
    }

    /// Smith's rule minimises weighted lateness, which tardiness is never below. The term for
    /// parallel machines is that of Eastman, Even and Isaacs (1964).
    fn weighted_lateness(&mut self, measure: &Measure<u64>) -> Cost {
        let weight = |each: &Waiting| measure.weight[each.job as usize];
        self.jobs.sort_unstable_by(|a, b| (a.time * weight(b)).cmp(&(b.time * weight(a))));
        let (machines, mut work) = (u128::from(self.machines), 0);
        let (mut queueing, mut fixed, mut dues) = (0u128, 0, 0);
        for each in &*self.jobs {
            let (weight, time) = (u128::from(weight(each)), u128::from(each.time));
            work += time;
            queueing += weight * (2 * work + (machines - 1) * time);
            fixed += weight * u128::from(self.ready + each.tail);
            dues += weight * u128::from(measure.due[each.job as usize]);
        }
        (queueing.div_ceil(2 * machines) + fixed).saturating_sub(dues) as Cost
    }

    /// Matches the earliest possible completions with the earliest due dates.
    fn matched_tardiness(&mut self, measure: &Measure<u64>) -> Cost {
        let mut dates: Vec<u64> =
            self.jobs.iter().map(|each| measure.date[each.job as usize]).collect();
        dates.sort_unstable();
        self.jobs.sort_unstable_by_key(|each| each.time);
        let mut work = 0;
        let late = self.jobs.iter().zip(dates).map(|(each, date)| {
            work += each.time;
            let end = self.after(work).max(self.ready + each.time);
            measure.wall(end + self.shortest_tail).saturating_sub(date)
        });
        late.sum::<u64>() * self.lightest(measure)
    }

    /// Moore's rule (1968): in the order of the due dates, the longest job so far makes way.
    fn fewest_late(&mut self, measure: &Measure<u64>) -> Cost {
        let due = |each: &Waiting| measure.due[each.job as usize] as i64 - each.tail as i64;
        self.jobs.sort_unstable_by_key(due);
        let (mut on_time, mut work) = (BinaryHeap::new(), 0);
        for each in &*self.jobs {
            on_time.push(each.time);
            work += each.time;
            if self.after(work) as i64 > due(each) {
                work -= on_time.pop().unwrap_or(0);
            }
        }
        (self.jobs.len() - on_time.len()) as Cost * self.lightest(measure)
    }

    /// One of the jobs that are due by a date is the last of them.
    fn least_lateness(&mut self, measure: &Measure<u64>) -> Cost {
        self.jobs.sort_unstable_by_key(|each| Reverse(measure.date[each.job as usize]));
        let (mut work, mut tail) = (0, u64::MAX);
        let costs = self.jobs.iter().map(|each| {
            (work, tail) = (work + each.time, tail.min(each.tail));
            measure.cost(each.job, Done { end: self.after(work) + tail, changeover: 0 })
        });
        costs.max().unwrap_or(0)
    }

    fn lightest(&self, measure: &Measure<u64>) -> Cost {
        self.jobs.iter().map(|each| measure.weight[each.job as usize]).min().unwrap_or(0)
    }
}

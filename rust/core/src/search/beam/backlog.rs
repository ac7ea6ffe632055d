//! What the open jobs will be charged, where jobs differ in their dates or weights.
//!
//! The jobs are taken to leave the line at a steady pace, in the order of their due dates. While
//! they leave late there is a backlog, and one more job that is due lengthens all of it.

use super::Guide;
use crate::lanes::Word;
use crate::model::Tables;
use crate::{Job, Objective};

pub struct Backlog {
    /// For each job, what it adds to the cost for as long as it is open.
    pub prices: Vec<f32>,
    /// The share of the open jobs that a delay now would make later.
    pub share: f32,
}

impl Backlog {
    /// `open` is in the order of the due dates, and `now` is when the last job placed ends.
    pub fn new<W: Word>(tables: &Tables<W>, guide: &Guide, open: &[Job], now: f32) -> Self {
        let (pace, next) = (guide.pace.max(1e-3), now + guide.pace);
        let (jobs, weight) = (0..tables.jobs, |job: usize| tables.measure.weight[job] as f32);
        let mean_weight =
            open.iter().map(|&job| weight(job.into())).sum::<f32>() / open.len() as f32;
        let waiting = |job, late: f32| (weight(job) - mean_weight) * pace * guide.wait * late;
        if tables.measure.objective == Objective::FlowTime {
            let price = |job| {
                weight(job) * (next - tables.measure.due[job].float())
                    + waiting(job, open.len() as f32)
            };
            return Self { prices: jobs.map(price).collect(), share: 1.0 };
        }
        // Entry `i` is how many of the jobs from the `i`th on are expected to be late.
        let mut late_from = vec![0.0; open.len() + 2];
        for (i, &job) in open.iter().enumerate().rev() {
            let lateness = (next - tables.measure.due[job as usize].float()) / pace + i as f32;
            let score = lateness / (guide.blur * ((i + 1) as f32).sqrt()).max(1e-3);
            let chance = 0.5 + 0.5 * score / (1.0 + score.abs());
            late_from[i] = late_from[i + 1] + guide.risk + (1.0 - guide.risk) * chance;
        }
        let price = |job: usize| {
            let lead = tables.measure.due[job].float() - next;
            let turn = (lead / pace).clamp(0.0, open.len() as f32);
            let (before, after) = (late_from[turn as usize], late_from[turn as usize + 1]);
            let late = before + (after - before) * turn.fract();
            weight(job) * (-lead).max(0.0)
                + mean_weight * pace * (late - late_from[0])
                + waiting(job, late)
        };
        Self { prices: jobs.map(price).collect(), share: late_from[0] / open.len() as f32 }
    }
}

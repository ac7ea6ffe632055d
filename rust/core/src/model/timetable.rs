//! When each changeover and operation of a sequence runs, on the wall clock.

use super::{Flow, Job, Problem};

/// A job's stay on one machine. Where it skips the machine, all is at its last end before.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Stay {
    /// How long the changeover takes, without its pauses.
    pub setup: u64,
    pub setup_start: u64,
    pub setup_end: u64,
    pub start: u64,
    pub end: u64,
    /// Later than the end only on a blocking line.
    pub leave: u64,
}

impl Problem {
    /// The earliest timetable of a sequence, position by position and machine by machine.
    pub fn timetable(&self, sequence: &[Job]) -> Vec<Stay> {
        let mut stays = self.in_working_time(sequence);
        let mut free = self.dates.ready.clone();
        for (&job, stays) in sequence.iter().zip(stays.chunks_exact_mut(self.machines())) {
            self.put_on_the_wall(job, stays, &mut free);
        }
        stays
    }

    /// The mean working time between two jobs leaving the line.
    pub fn pace(&self, sequence: &[Job]) -> f64 {
        let stays = self.in_working_time(sequence);
        let (first, last) = (stays[self.machines() - 1], stays[stays.len() - 1]);
        last.end.saturating_sub(first.end) as f64 / (sequence.len() - 1).max(1) as f64
    }

    fn in_working_time(&self, sequence: &[Job]) -> Vec<Stay> {
        let (line, machines) = (&self.exact.forward, self.machines());
        let mut table = vec![Stay::default(); sequence.len() * machines];
        let (mut front, mut previous) = (line.start.clone(), self.exact.no_job());
        for (&job, stays) in sequence.iter().zip(table.chunks_exact_mut(machines)) {
            let (time, mut done) = (line.time(job), line.release[job as usize]);
            let held = line.held.get(job as usize).copied().unwrap_or(0);
            for (k, stay) in stays.iter_mut().enumerate().filter(|(k, _)| line.visits(job, *k)) {
                stay.setup = line.setup(&front, previous, job, k);
                [stay.setup_start, stay.setup_end] =
                    line.place(k, front[k].max(held), stay.setup, false);
                [stay.start, stay.end] = line.place(k, done.max(stay.setup_end), time[k], true);
                done = stay.end;
            }
            line.append(&mut front, previous, job);
            if line.flow == Flow::NoWait {
                end_at(stays, &front, time);
            }
            previous = job;
        }
        if line.flow == Flow::NoIdle {
            // Only the last front is final: each machine's work runs back to back up to it.
            for (&job, stays) in sequence.iter().zip(table.chunks_exact_mut(machines)).rev() {
                end_at(stays, &front, line.time(job));
                front.iter_mut().zip(stays).for_each(|(free, stay)| *free = stay.start);
            }
        }
        table
    }

    /// What takes no time happens as soon as it can, even while the line is closed.
    fn put_on_the_wall(&self, job: Job, stays: &mut [Stay], free: &mut [u64]) {
        let (line, clock) = (&self.exact.forward, &self.clock);
        let held = self.dates.held[job as usize];
        let mut done = self.dates.release[job as usize].max(held);
        for (k, stay) in stays.iter_mut().enumerate() {
            if !line.visits(job, k) {
                [stay.setup_start, stay.setup_end, stay.start, stay.end, stay.leave] = [done; 5];
                continue;
            }
            [stay.setup_start, stay.setup_end] = match stay.setup {
                0 => [free[k].max(held); 2],
                _ => [clock.resumed(stay.setup_start), clock.wall(stay.setup_end)],
            };
            let ready = if line.flow.lets_all_wait() { stay.setup_end } else { 0 };
            [stay.start, stay.end] = match line.time(job)[k] {
                0 => [clock.wall(stay.end).max(done).max(ready); 2],
                _ => [clock.resumed(stay.start), clock.wall(stay.end)],
            };
            stay.setup_start = stay.setup_start.min(stay.start);
            stay.setup_end = stay.setup_end.min(stay.start);
            [done, stay.leave, free[k]] = [stay.end; 3];
        }
        for k in (1..stays.len()).filter(|_| line.flow == Flow::Blocking) {
            [stays[k - 1].leave, free[k - 1]] = [stays[k].start; 2];
        }
    }
}

fn end_at(stays: &mut [Stay], ends: &[u64], times: &[u64]) {
    for ((stay, &end), time) in stays.iter_mut().zip(ends).zip(times) {
        (stay.start, stay.end) = (end - time, end);
    }
}

//! When each changeover and operation of a sequence runs, on the wall clock.

use super::{Dispatch, Flow, Job, Problem, Shop};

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

/// No plan has a changeover this long.
const UNUSED: Stay = Stay { setup: u64::MAX, ..Stay::passing(0) };

impl Stay {
    const fn passing(at: u64) -> Self {
        Self { setup: 0, setup_start: at, setup_end: at, start: at, end: at, leave: at }
    }
}

impl Problem {
    /// The earliest timetable of a dispatch. It has a row for each job of `sequence`, and a column
    /// for each machine of each line.
    pub fn timetable(&self, sequence: &[Job], dispatch: &Dispatch) -> Vec<Stay> {
        if !self.has_choices() {
            return self.on_one_line(sequence);
        }
        let (machines, width) = (self.machines(), self.lines() * self.machines());
        let mut rows = vec![0; self.jobs()];
        sequence.iter().enumerate().for_each(|(row, &job)| rows[job as usize] = row * width);
        let mut table = vec![UNUSED; sequence.len() * width];
        match self.staged() {
            Some(shop) => self.in_stages(shop, dispatch, &rows, &mut table),
            None => {
                for (line, queue) in dispatch.queues.iter().enumerate() {
                    for (&job, stays) in queue.iter().zip(self.on_one_line(queue).chunks(machines))
                    {
                        table[rows[job as usize] + line * machines..][..machines]
                            .copy_from_slice(stays);
                    }
                }
            }
        }
        for (&job, stays) in sequence.iter().zip(table.chunks_exact_mut(width)) {
            let mut done = self.entry(job);
            for stay in stays {
                *stay = if *stay == UNUSED { Stay::passing(done) } else { *stay };
                done = stay.end;
            }
        }
        table
    }

    fn in_stages(&self, shop: &Shop, dispatch: &Dispatch, rows: &[usize], table: &mut [Stay]) {
        let mut free = self.dates.ready.repeat(shop.lines);
        let mut done: Vec<u64> = self.identity().into_iter().map(|job| self.entry(job)).collect();
        self.walk(shop, dispatch, |machine, k, job, &stay| {
            let stay = self.on_the_wall(stay, job, k, free[machine], done[job as usize]);
            (free[machine], done[job as usize]) = (stay.end, stay.end);
            table[rows[job as usize] + machine] = stay;
        });
    }

    fn on_one_line(&self, sequence: &[Job]) -> Vec<Stay> {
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

    pub(super) fn in_working_time(&self, sequence: &[Job]) -> Vec<Stay> {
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

    /// When a job may first start.
    fn entry(&self, job: Job) -> u64 {
        self.dates.release[job as usize].max(self.dates.held[job as usize])
    }

    /// A stay on a machine that is `free`, of a job that is `done` with the one before.
    /// What takes no time happens as soon as it can, even while the line is closed.
    fn on_the_wall(&self, stay: Stay, job: Job, k: usize, free: u64, done: u64) -> Stay {
        let (line, clock) = (&self.exact.forward, &self.clock);
        let changeover = match stay.setup {
            0 => [free.max(self.dates.held[job as usize]); 2],
            _ => [clock.resumed(stay.setup_start), clock.wall(stay.setup_end)],
        };
        let ready = if line.flow.lets_all_wait() { changeover[1] } else { 0 };
        let [start, end] = match line.time(job)[k] {
            0 => [clock.wall(stay.end).max(done).max(ready); 2],
            _ => [clock.resumed(stay.start), clock.wall(stay.end)],
        };
        let [setup_start, setup_end] = changeover.map(|time| time.min(start));
        Stay { setup: stay.setup, setup_start, setup_end, start, end, leave: end }
    }

    fn put_on_the_wall(&self, job: Job, stays: &mut [Stay], free: &mut [u64]) {
        let (line, mut done) = (&self.exact.forward, self.entry(job));
        for (k, stay) in stays.iter_mut().enumerate() {
            if line.visits(job, k) {
                *stay = self.on_the_wall(*stay, job, k, free[k], done);
                [done, free[k]] = [stay.end; 2];
            } else {
                *stay = Stay::passing(done);
            }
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

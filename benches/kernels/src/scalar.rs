//! The baselines: one candidate at a time, with no branch in the recurrence and no wasted row.

use std::hint::select_unpredictable;

#[inline(always)]
fn later(a: u32, b: u32) -> u32 {
    select_unpredictable(a > b, a, b)
}

#[inline(always)]
fn append(before: &[u32], times: &[u32], after: &mut [u32]) {
    let mut done = 0;
    for ((after, &free), &time) in after.iter_mut().zip(before).zip(times) {
        done = later(done, free) + time;
        *after = done;
    }
}

#[inline(always)]
fn append_in_place(front: &mut [u32], times: &[u32]) -> u32 {
    let mut done = 0;
    for (free, &time) in front.iter_mut().zip(times) {
        done = later(done, *free) + time;
        *free = done;
    }
    done
}

#[inline(always)]
fn prepend(after: &[u32], times: &[u32], before: &mut [u32]) {
    let mut left = 0;
    for ((before, &tail), &time) in before.iter_mut().zip(after).zip(times).rev() {
        left = later(left, tail) + time;
        *before = left;
    }
}

/// The jobs in their given order, with its heads and tails worked out beforehand.
pub struct Scalar {
    times: Vec<Vec<u32>>,
    heads: Vec<Vec<u32>>,
    tails: Vec<Vec<u32>>,
    own_heads: Vec<Vec<u32>>,
    own_tails: Vec<Vec<u32>>,
}

impl Scalar {
    pub fn new(times: &[u64], machines: usize) -> Self {
        let times: Vec<Vec<u32>> =
            times.chunks(machines).map(|row| row.iter().map(|&t| t as u32).collect()).collect();
        let jobs = times.len();
        let (mut heads, mut tails) =
            (vec![vec![0; machines]; jobs + 1], vec![vec![0; machines]; jobs + 1]);
        for i in 0..jobs {
            append(&heads[i].clone(), &times[i], &mut heads[i + 1]);
            prepend(&tails[jobs - i].clone(), &times[jobs - i - 1], &mut tails[jobs - i - 1]);
        }
        Self { times, own_heads: heads.clone(), own_tails: tails.clone(), heads, tails }
    }

    /// Taillard's method for the best relocation of one job. Only the heads after the job and
    /// the tails before it are recomputed.
    pub fn best_makespan(&mut self, from: usize) -> u64 {
        let Self { times, heads, tails, own_heads, own_tails } = self;
        let inserted = |head: &[u32], tail: &[u32]| {
            let (mut done, mut makespan) = (0, 0);
            for ((&free, &time), &tail) in head.iter().zip(&times[from]).zip(tail) {
                done = later(done, free) + time;
                makespan = later(makespan, done + tail);
            }
            makespan
        };
        let mut best = u32::MAX;
        own_heads[from].copy_from_slice(&heads[from]);
        for to in from + 1..times.len() {
            let (before, after) = own_heads.split_at_mut(to);
            append(&before[to - 1], &times[to], &mut after[0]);
            best = best.min(inserted(&after[0], &tails[to + 1]));
        }
        own_tails[from].copy_from_slice(&tails[from + 1]);
        for to in (0..from).rev() {
            let (before, after) = own_tails.split_at_mut(to + 1);
            prepend(&after[0], &times[to], &mut before[to]);
            best = best.min(inserted(&heads[to], &before[to]));
        }
        best.into()
    }

    /// The least flow time over the relocations of one job. Each starts from a shared prefix.
    pub fn best_flow_time(&mut self, from: usize) -> u64 {
        let (prefix, front) = (&mut self.own_heads[0], &mut self.own_tails[0]);
        let other = |position: usize| &self.times[position + usize::from(position >= from)];
        let (others, mut charged, mut best) = (self.times.len() - 1, 0, u64::MAX);
        prefix.fill(0);
        for to in 0..=others {
            if to != from {
                front.copy_from_slice(prefix);
                let mut total = charged + u64::from(append_in_place(front, &self.times[from]));
                for position in to..others {
                    total += u64::from(append_in_place(front, other(position)));
                }
                best = best.min(total);
            }
            if to < others {
                charged += u64::from(append_in_place(prefix, other(to)));
            }
        }
        best
    }
}

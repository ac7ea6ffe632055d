//! The assignment relaxation of a tour: every stop gets a successor, but they may form several
//! cycles. It is solved by shortest augmenting paths, and repaired by Karp's patching (1979).

use crate::Job;

/// The length of an arc that may not be used. Sums of a few do not overflow.
pub const BARRED: i64 = 1 << 60;
const NOBODY: Job = Job::MAX;

/// The length of each arc, row by row.
pub struct Arcs {
    pub stops: usize,
    pub lengths: Vec<i64>,
}

impl Arcs {
    pub fn length(&self, from: Job, to: Job) -> i64 {
        self.lengths[from as usize * self.stops + to as usize]
    }

    /// Sets an arc's length, and returns the old one.
    pub fn replace(&mut self, (from, to): (Job, Job), length: i64) -> i64 {
        std::mem::replace(&mut self.lengths[from as usize * self.stops + to as usize], length)
    }
}

#[derive(Clone)]
pub struct Assignment {
    /// Each stop's successor.
    pub next: Vec<Job>,
    /// Whether a stop must keep its successor.
    pub fixed: Vec<bool>,
    /// The dual value of arriving at each stop.
    potential: Vec<i64>,
}

impl Assignment {
    pub fn empty(stops: usize) -> Self {
        Self { next: vec![NOBODY; stops], fixed: vec![false; stops], potential: vec![0; stops] }
    }

    pub fn length(&self, arcs: &Arcs) -> i64 {
        (0..).zip(&self.next).map(|(from, &to)| arcs.length(from, to)).sum()
    }

    /// Finds `stop` a new successor at the least cost. Fails if the total would grow by `allowed`
    /// or more. Adds the arcs that it looked at to `work`.
    pub fn augment(&mut self, arcs: &Arcs, stop: Job, allowed: i64, work: &mut usize) -> bool {
        self.next[stop as usize] = NOBODY;
        let mut owner = vec![NOBODY; arcs.stops];
        for (from, &to) in (0..).zip(&self.next).filter(|&(_, &to)| to != NOBODY) {
            owner[to as usize] = from;
        }
        let is_free = |to: &Job| self.fixed.get(owner[*to as usize] as usize) != Some(&true);
        let mut open: Vec<Job> = (0..arcs.stops as Job).filter(is_free).collect();
        let (mut distance, mut reached_from) = (vec![BARRED; arcs.stops], vec![stop; arcs.stops]);
        let (mut settled, mut from, mut offset) = (Vec::new(), stop, 0);
        let (mut end, shortest) = loop {
            let lengths = &arcs.lengths[from as usize * arcs.stops..][..arcs.stops];
            let (mut nearest, mut least) = (0, BARRED);
            for (index, &to) in open.iter().enumerate() {
                let to = to as usize;
                let through = offset + lengths[to] - self.potential[to];
                if through < distance[to] {
                    (distance[to], reached_from[to]) = (through, from);
                }
                if distance[to] < least {
                    (nearest, least) = (index, distance[to]);
                }
            }
            *work += open.len();
            if least >= allowed.min(BARRED / 2) {
                return false;
            }
            let to = open.swap_remove(nearest);
            from = owner[to as usize];
            if from == NOBODY {
                break (to, least);
            }
            settled.push(to as usize);
            offset = least - (arcs.length(from, to) - self.potential[to as usize]);
        };
        settled.into_iter().for_each(|to| self.potential[to] += distance[to] - shortest);
        while end != NOBODY {
            end = std::mem::replace(&mut self.next[reached_from[end as usize] as usize], end);
        }
        true
    }

    /// The dual value of leaving a stop, from which [`Assignment::augment`] counts its growth.
    pub fn leaving(&self, arcs: &Arcs, stop: Job) -> i64 {
        let to = self.next[stop as usize];
        arcs.length(stop, to) - self.potential[to as usize]
    }

    pub fn cycles(&self) -> Vec<Vec<Job>> {
        let mut seen = vec![false; self.next.len()];
        let cycle_from = |mut stop: Job| {
            let mut cycle = Vec::new();
            while !std::mem::replace(&mut seen[stop as usize], true) {
                cycle.push(stop);
                stop = self.next[stop as usize];
            }
            (!cycle.is_empty()).then_some(cycle)
        };
        (0..self.next.len() as Job).filter_map(cycle_from).collect()
    }

    /// One tour, made by joining the shortest cycle to another as cheaply as can be, again and again.
    pub fn patched(&self, arcs: &Arcs, work: &mut usize) -> Vec<Job> {
        let (mut next, mut cycles) = (self.next.clone(), self.cycles());
        while cycles.len() > 1 {
            cycles.sort_by_key(|cycle| std::cmp::Reverse(cycle.len()));
            let shortest = cycles.pop().unwrap_or_default();
            let mut best = (i64::MAX, 0, 0, 0);
            for (index, cycle) in cycles.iter().enumerate() {
                for (&a, &b) in cycle.iter().flat_map(|a| shortest.iter().map(move |b| (a, b))) {
                    let (after_a, after_b) = (next[a as usize], next[b as usize]);
                    let added = arcs.length(a, after_b) + arcs.length(b, after_a);
                    let removed = arcs.length(a, after_a) + arcs.length(b, after_b);
                    best = best.min((added - removed, a, b, index));
                }
                *work += 2 * cycle.len() * shortest.len();
            }
            next.swap(best.1 as usize, best.2 as usize);
            cycles[best.3].extend(shortest);
        }
        next
    }
}

//! Partial schedules that grow from both ends, stored as rows of words.

use super::{Job, Side, Tables};
use crate::lanes::{Lanes, TILE, Word};

/// The end of the sequence that a job is added to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum End {
    #[default]
    Front,
    Back,
}

/// A partial schedule. Every row has one value for each machine.
#[derive(Clone, Copy)]
pub struct Parent<'a, W> {
    pub front: &'a [W],
    /// The front of the jobs fixed at the far end, on the mirrored line.
    pub back: &'a [W],
    /// The work of the jobs in between.
    pub rest: &'a [W],
    /// The last job at the front.
    pub last: Job,
}

impl<W: Word> Tables<W> {
    /// The words of one partial schedule: its front, its back and the work in between.
    #[inline(always)]
    pub fn partial_len(&self) -> usize {
        3 * self.machines.next_multiple_of(TILE)
    }

    /// Whether jobs may be added at the back as well as at the front.
    pub fn two_ended(&self) -> bool {
        self.classic && self.ends()
    }

    /// The schedule with no jobs. Each machine is taken until the earliest that a job can reach it.
    pub fn empty_partial(&self) -> Vec<W> {
        let stride = self.partial_len() / 3;
        let mut words = vec![W::default(); 3 * stride];
        let earliest = |side: &Side<W>, row: &mut [W]| {
            for k in 1..self.machines {
                row[k] =
                    (0..self.jobs).map(|job| side.work.row(job)[k - 1]).min().unwrap_or_default();
            }
        };
        if let Some(mirror) = self.mirror.as_ref().filter(|_| self.classic) {
            earliest(&self.forward, &mut words[..stride]);
            earliest(mirror, &mut words[stride..]);
        }
        for (free, &ready) in words.iter_mut().zip(&self.forward.start[..self.machines]) {
            *free = ready.max(*free);
        }
        for job in 0..self.jobs {
            for (rest, &time) in words[2 * stride..].iter_mut().zip(self.forward.times.row(job)) {
                *rest = rest.plus(time);
            }
        }
        words
    }

    #[inline(always)]
    pub fn view<'a>(&self, words: &'a [W], last: Job) -> Parent<'a, W> {
        let row = |index: usize| &words[index * (self.partial_len() / 3)..][..self.machines];
        Parent { front: row(0), back: row(1), rest: row(2), last }
    }

    /// Writes the schedule that adding `job` to `parent` gives. `last` is the parent's last job.
    #[inline(always)]
    pub fn extend<V: Lanes<Word = W>>(
        &self,
        simd: V::Simd,
        parent: &[W],
        last: Job,
        end: End,
        job: Job,
        child: &mut [W],
    ) {
        let stride = self.partial_len() / 3;
        let (side, changed, kept) = match (end, &self.mirror) {
            (End::Back, Some(mirror)) => (mirror, stride, 0),
            _ => (&self.forward, 0, stride),
        };
        let (before, after) = (&parent[changed..][..stride], &mut child[changed..][..stride]);
        side.append_into::<V>(simd, before, last, job, after);
        let (parent, child) = (parent.as_chunks::<TILE>().0, child.as_chunks_mut::<TILE>().0);
        let (tiles, kept) = (stride / TILE, kept / TILE);
        for (i, time) in
            self.forward.times.row(job as usize).as_chunks::<TILE>().0.iter().enumerate()
        {
            child[kept + i] = parent[kept + i];
            let mut rest = parent[2 * tiles + i];
            for k in 0..TILE {
                rest[k] = rest[k].minus(time[k]);
            }
            child[2 * tiles + i] = rest;
        }
    }
}

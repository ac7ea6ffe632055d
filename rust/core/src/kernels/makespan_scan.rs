//! The makespan of every relocation of sixteen neighbouring jobs, in one sweep each way.
//!
//! Each lane takes its own job out. All lanes then walk along the sequence together, so the times
//! and tails that they need are the same and are broadcast. Moving a job later leaves the tails
//! behind it as they are, so nothing is recomputed. Moving it earlier is the same sweep on the
//! mirrored line. A lane may also put another job in place of the one that it takes out.

use std::ops::Range;

use super::base::Fronts;
use super::train::Train;
use super::{Kernels, known, vectorized};
use crate::lanes::{LANES, Lanes, Time, Word, first_lanes, per_lane};
use crate::model::Side;
use crate::{Cost, Flow, Job};

/// One direction of a scan. Positions count from the end that it starts at.
struct Sweep<'a, V: Lanes> {
    simd: V::Simd,
    side: &'a Side<V::Word>,
    behind: &'a Fronts<V::Word>,
    ahead: &'a Fronts<V::Word>,
    mirrored: bool,
    /// The position of each lane's own job.
    own: V,
    /// From the first of those positions to the last.
    block: Range<usize>,
    /// The times of the jobs that are put in.
    moved: &'a [V],
    /// Whether those are other jobs, for which the place that is left is a candidate too.
    trades: bool,
}

impl<V: Lanes> Sweep<'_, V> {
    #[inline(always)]
    fn at(&self, position: usize) -> V {
        V::splat(self.simd, V::Word::narrow(position as u64))
    }

    /// `then` in the lane whose own job is at `position`, and `otherwise` in the rest.
    #[inline(always)]
    fn if_own(&self, position: usize, then: V, otherwise: V) -> V {
        let reached = self.own.if_below(self.at(position + 1), then, otherwise);
        self.own.if_below(self.at(position), otherwise, reached)
    }

    /// Keeps the makespans of the lanes whose own job comes before `position`.
    #[inline(always)]
    fn record(&self, position: usize, makespans: V, table: &mut [V]) {
        let entry = &mut table[if self.mirrored { table.len() - 1 - position } else { position }];
        *entry = self.own.if_below(self.at(position + usize::from(self.trades)), makespans, *entry);
    }

    /// Walks `ROWS` positions on a textbook line, in six operations for each machine and position.
    /// Every makespan must fit the lanes.
    #[inline(always)]
    fn buffered_step<const ROWS: usize, const SKIPS: bool>(
        &self,
        position: usize,
        front: &mut [V],
        table: &mut [V],
    ) {
        let (simd, jobs, machines) = (self.simd, self.behind.jobs(), front.len());
        let moved = &self.moved[..machines];
        let (mut times, mut tails) = ([&[][..]; ROWS], [&[][..]; ROWS]);
        let zeros = [V::zero(simd); ROWS];
        let (mut keep, mut without, mut with, mut makespan) = (zeros, zeros, zeros, zeros);
        let passing = &jobs[position..][..ROWS];
        let ahead = self.ahead.rows.run::<ROWS>(jobs.len() - position - ROWS);
        for row in 0..ROWS {
            times[row] = self.side.time_copies(passing[row], machines);
            tails[row] = &ahead[ROWS - 1 - row][..machines];
            if SKIPS {
                keep[row] = self.if_own(position + row, zeros[0], V::splat(simd, V::Word::MAX));
            }
        }
        for k in 0..machines {
            let mut free = front[k];
            for row in 0..ROWS {
                let time = V::splat_copies(simd, times[row], k);
                // A job that takes no time leaves a front as it is.
                free = without[row].later(free).plus_fitting(if SKIPS {
                    time.earlier(keep[row])
                } else {
                    time
                });
                without[row] = free;
                with[row] = with[row].later(free).plus_fitting(moved[k]);
                makespan[row] = makespan[row]
                    .later(with[row].plus_fitting(V::splat(simd, tails[row][machines - 1 - k])));
            }
            front[k] = free;
        }
        if SKIPS {
            for row in 0..ROWS {
                self.record(position + row, makespan[row], table);
            }
        } else if self.mirrored {
            makespan.reverse();
            table[jobs.len() - position - ROWS..][..ROWS].copy_from_slice(&makespan);
        } else {
            table[position..][..ROWS].copy_from_slice(&makespan);
        }
    }

    #[inline(always)]
    fn run_buffered<const ROWS: usize>(&self, front: &mut [V], table: &mut [V]) {
        let mut position = self.block.start;
        while position + ROWS <= table.len() {
            if position < self.block.end {
                self.buffered_step::<ROWS, true>(position, front, table);
            } else {
                self.buffered_step::<ROWS, false>(position, front, table);
            }
            position += ROWS;
        }
        for position in position..table.len() {
            self.buffered_step::<1, true>(position, front, table);
        }
    }

    /// Walks one position on a blocking line. A job leaves a machine when the next one is free, so
    /// the moved job follows one machine behind the passing one.
    #[inline(always)]
    fn blocking_step<const SKIPS: bool>(&self, position: usize, front: &mut [V]) -> V {
        let (simd, jobs, machines) = (self.simd, self.behind.jobs(), front.len());
        let times = self.side.time_copies(jobs[position], machines);
        let tails = &self.ahead.rows.row(jobs.len() - position - 1)[..machines];
        let (moved, zero) = (&self.moved[..machines], V::zero(simd));
        let keep = self.if_own(position, zero, V::splat(simd, V::Word::MAX));
        let (mut without, mut with, mut makespan) = (front[0], zero, zero);
        let mut tail = zero;
        for k in 0..machines {
            let next = if k + 1 < machines { front[k + 1] } else { zero };
            without = without.plus(V::splat_copies(simd, times, k)).later(next);
            let free = if SKIPS { without.earlier(keep).later(front[k]) } else { without };
            front[k] = free;
            with = with.later(free);
            makespan = makespan.later(with.plus(tail));
            with = with.plus(moved[k]);
            tail = V::splat(simd, tails[machines - 1 - k]);
        }
        makespan.later(with.plus(tail))
    }

    /// It is kept out of line, so that each loop has the registers to itself.
    #[inline(never)]
    fn run_blocking(&self, front: &mut [V], table: &mut [V]) {
        vectorized!(self.simd, {
            for position in self.block.start..table.len() {
                let makespans = match position < self.block.end {
                    true => self.blocking_step::<true>(position, front),
                    false => self.blocking_step::<false>(position, front),
                };
                self.record(position, makespans, table);
            }
        })
    }

    #[inline(never)]
    fn run_general(
        &self,
        [without, with]: [&mut Train<V>; 2],
        moved_jobs: &[Job; LANES],
        table: &mut [V],
    ) {
        let jobs = self.behind.jobs();
        vectorized!(self.simd, {
            for position in self.block.start..jobs.len() {
                let own = self.own.below(self.at(position + 1)) ^ self.own.below(self.at(position));
                if own != 0 {
                    with.take_lanes(without, !0);
                }
                without.push_same(self.side, jobs[position]);
                if own != 0 {
                    without.take_lanes(with, own);
                }
                with.take_lanes(without, !0);
                with.push_gathered(self.side, moved_jobs, self.moved);
                let makespans = with.join_same(self.side, self.ahead, jobs.len() - position - 1);
                self.record(position, makespans, table);
            }
        })
    }
}

impl<V: Lanes> Kernels<'_, V> {
    pub(super) fn scan_makespan(
        &mut self,
        mirror: &Side<V::Word>,
        first: usize,
        others: Option<&[Job; LANES]>,
    ) -> [Cost; LANES] {
        let Self { simd, tables, base, train, spare_train, moved, .. } = self;
        let (simd, machines, length) = (*simd, tables.machines, base.len());
        let (line, table) = (&tables.forward, &mut self.scanned_makespans);
        let count = LANES.min(length - first);
        // Spare lanes repeat the last job.
        let positions = per_lane(|lane| first + lane.min(count - 1));
        let moved_jobs =
            others.copied().unwrap_or(per_lane(|lane| base.sequence()[positions[lane]]));
        // On a textbook line, a move lengthens the schedule by no more than the moved job.
        let end = base.heads.rows.row(length)[machines - 1];
        let fused = tables.classic && end.plus(tables.longest_job) < V::Word::MAX;
        self.watch.expired_after(length * machines);
        vectorized!(simd, {
            let unused = V::splat(simd, V::Word::MAX);
            table.clear();
            table.resize(length, unused);
            V::gather(simd, &line.times, &per_lane(|lane| moved_jobs[lane] as usize), moved);
            for (side, behind, ahead, mirrored) in
                [(line, &base.heads, &base.tails, false), (mirror, &base.tails, &base.heads, true)]
            {
                let (mut start, mut own) = (first, positions);
                if mirrored {
                    moved[..machines].reverse();
                    (start, own) =
                        (length - first - count, per_lane(|lane| length - 1 - own[lane]));
                }
                let own = V::load(simd, &per_lane(|lane| V::Word::narrow(own[lane] as u64)));
                let block = start..start + count;
                let trades = others.is_some();
                let sweep =
                    Sweep { simd, side, behind, ahead, mirrored, own, block, moved, trades };
                train.start_at(side, behind.rows.row(start), behind.last_of(start));
                let front = &mut train.front[..machines];
                match line.flow {
                    Flow::Buffered if fused && V::is_roomy(simd) => {
                        sweep.run_buffered::<4>(front, table)
                    }
                    Flow::Buffered if fused => sweep.run_buffered::<2>(front, table),
                    Flow::Blocking if line.setups.is_none() => sweep.run_blocking(front, table),
                    _ => sweep.run_general([&mut *train, &mut *spare_train], &moved_jobs, table),
                }
            }
            let mut least = unused;
            for &makespans in table.iter() {
                least = least.earlier(makespans);
            }
            least.blend(first_lanes(count), unused).words().map(known)
        })
    }
}

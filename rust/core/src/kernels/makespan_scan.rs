//! The makespan of every relocation of sixteen neighbouring jobs, in one sweep each way.
//!
//! Each lane takes its own job out. All lanes then walk along the sequence together, so the times
//! and tails that they need are the same and are broadcast. Moving a job later leaves the tails
//! behind it as they are, so nothing is recomputed. Moving it earlier is the same sweep on the
//! mirrored line.

use super::base::Fronts;
use super::train::Train;
use super::{Kernels, known, vectorized};
use crate::Cost;
use crate::lanes::{LANES, Lanes, Mask, Time, Word, first_lanes, per_lane};
use crate::model::Side;

/// One direction of a scan. Positions count from the end that it starts at.
struct Sweep<'a, W> {
    side: &'a Side<W>,
    behind: &'a Fronts<W>,
    ahead: &'a Fronts<W>,
    mirrored: bool,
    /// The moved jobs are at `first..first + count`.
    first: usize,
    count: usize,
}

impl<W: Word> Sweep<'_, W> {
    /// The lanes whose own job comes before `position`.
    #[inline(always)]
    fn passed(&self, position: usize) -> Mask {
        let passed = self.count.min(position - self.first);
        if self.mirrored {
            first_lanes(self.count) & !first_lanes(self.count - passed)
        } else {
            first_lanes(passed)
        }
    }

    /// The lane whose own job is at `position`, if any.
    #[inline(always)]
    fn own(&self, position: usize) -> Mask {
        self.passed(position + 1) ^ self.passed(position)
    }

    #[inline(always)]
    fn record<V: Lanes>(&self, position: usize, makespans: V, table: &mut [V]) {
        let entry = &mut table[if self.mirrored { table.len() - 1 - position } else { position }];
        let passed = self.passed(position);
        *entry = if passed == Mask::MAX { makespans } else { makespans.blend(passed, *entry) };
    }

    /// Walks `ROWS` positions on a textbook line, in six operations for each machine and position.
    /// Every makespan must fit the lanes.
    #[inline(always)]
    fn fused_step<V: Lanes<Word = W>, const ROWS: usize, const SKIPS: bool>(
        &self,
        simd: V::Simd,
        position: usize,
        front: &mut [V],
        moved: &[V],
        table: &mut [V],
    ) {
        let (jobs, machines) = (self.behind.jobs(), front.len());
        let moved = &moved[..machines];
        let (mut times, mut tails): ([&[W]; ROWS], [&[W]; ROWS]) = ([&[]; ROWS], [&[]; ROWS]);
        let zeros = [V::zero(simd); ROWS];
        let (mut keep, mut without, mut with, mut makespan) = (zeros, zeros, zeros, zeros);
        let passing = &jobs[position..][..ROWS];
        let ahead = self.ahead.rows.run::<ROWS>(jobs.len() - position - ROWS);
        for row in 0..ROWS {
            times[row] = self.side.time_copies(passing[row], machines);
            tails[row] = &ahead[ROWS - 1 - row][..machines];
            if SKIPS {
                keep[row] = V::all_but(simd, self.own(position + row));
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
    fn run_fused<V: Lanes<Word = W>, const ROWS: usize>(
        &self,
        simd: V::Simd,
        front: &mut [V],
        moved: &[V],
        table: &mut [V],
    ) {
        let mut position = self.first;
        // Passing over a job takes one more register for each position.
        while position < self.first + self.count && position + 2 <= table.len() {
            self.fused_step::<V, 2, true>(simd, position, front, moved, table);
            position += 2;
        }
        while position >= self.first + self.count && position + ROWS <= table.len() {
            self.fused_step::<V, ROWS, false>(simd, position, front, moved, table);
            position += ROWS;
        }
        for position in position..table.len() {
            self.fused_step::<V, 1, true>(simd, position, front, moved, table);
        }
    }

    /// It is kept out of line, so that the fused loops have the registers to themselves.
    #[inline(never)]
    fn run_general<V: Lanes<Word = W>>(
        &self,
        simd: V::Simd,
        [without, with]: [&mut Train<V>; 2],
        moved_jobs: &[crate::Job; LANES],
        moved: &[V],
        table: &mut [V],
    ) {
        let jobs = self.behind.jobs();
        vectorized!(simd, {
            for position in self.first..jobs.len() {
                let own = self.own(position);
                if own != 0 {
                    with.take_lanes(without, Mask::MAX);
                }
                without.push_same(self.side, jobs[position]);
                if own != 0 {
                    without.take_lanes(with, own);
                }
                with.take_lanes(without, Mask::MAX);
                with.push_gathered(self.side, moved_jobs, moved);
                let makespans = with.join_same(self.side, self.ahead, jobs.len() - position - 1);
                self.record(position, makespans, table);
            }
        })
    }
}

impl<V: Lanes> Kernels<'_, V> {
    pub(super) fn scan_makespan(&mut self, mirror: &Side<V::Word>, first: usize) -> [Cost; LANES] {
        let Self {
            simd,
            tables,
            base,
            train,
            spare_train,
            moved,
            scanned_makespans: table,
            watch,
            ..
        } = self;
        let (simd, machines, length) = (*simd, tables.machines, base.len());
        let count = LANES.min(length - first);
        let moved_jobs = per_lane(|lane| base.sequence()[first + lane.min(count - 1)]);
        let (heads, tails) = (&base.heads, &base.tails);
        let sweeps = [
            Sweep {
                side: &tables.forward,
                behind: heads,
                ahead: tails,
                mirrored: false,
                first,
                count,
            },
            Sweep {
                side: mirror,
                behind: tails,
                ahead: heads,
                mirrored: true,
                first: length - first - count,
                count,
            },
        ];
        // A move lengthens the schedule by no more than the moved job.
        let end = heads.rows.row(length)[machines - 1];
        let fused = tables.classic && end.plus(tables.longest_job) < V::Word::MAX;
        watch.expired_after(length * machines);
        vectorized!(simd, {
            let unused = V::splat(simd, V::Word::MAX);
            table.clear();
            table.resize(length, unused);
            V::gather(
                simd,
                &tables.forward.times,
                &per_lane(|lane| moved_jobs[lane] as usize),
                moved,
            );
            for sweep in &sweeps {
                if sweep.mirrored {
                    moved[..machines].reverse();
                }
                train.start_at(
                    sweep.side,
                    sweep.behind.rows.row(sweep.first),
                    sweep.behind.last_of(sweep.first),
                );
                if !fused {
                    sweep.run_general(
                        simd,
                        [&mut *train, &mut *spare_train],
                        &moved_jobs,
                        moved,
                        table,
                    );
                } else if size_of::<V::Word>() == 2 {
                    // Only 16-bit lanes leave enough registers for four positions at once.
                    sweep.run_fused::<V, 4>(simd, &mut train.front[..machines], moved, table);
                } else {
                    sweep.run_fused::<V, 1>(simd, &mut train.front[..machines], moved, table);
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

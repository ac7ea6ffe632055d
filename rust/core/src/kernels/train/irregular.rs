//! A train on a line with own breaks, skipped machines or holds, or that counts its changeovers.
//!
//! It is kept out of line, so that the loops for regular lines stay small.

use super::Train;
use crate::kernels::vectorized;
use crate::lanes::{LANES, Lanes, Word, per_lane};
use crate::model::Side;
use crate::{Flow, Job};

impl<V: Lanes> Train<V> {
    #[inline(never)]
    pub(super) fn push_all_slowly(&mut self, side: &Side<V::Word>, jobs: &[Job], ends: &mut [V]) {
        let simd = self.simd;
        let only_breaks = !side.skips && side.held.is_empty() && !side.counts_setups;
        if only_breaks && side.flow == Flow::Buffered && self.last == [self.last[0]; LANES] {
            return vectorized!(simd, self.push_all_around_breaks(side, jobs, ends));
        }
        vectorized!(simd, {
            for (&job, end) in jobs.iter().zip(ends) {
                let time = &side.time(job)[..self.machines];
                *end = self.push_on_any_line(
                    side,
                    &[job; LANES],
                    #[inline(always)]
                    |k| V::splat(simd, time[k]),
                );
            }
        })
    }

    #[inline(never)]
    pub(super) fn push_gathered_slowly(
        &mut self,
        side: &Side<V::Word>,
        jobs: &[Job; LANES],
        times: &[V],
    ) -> V {
        vectorized!(
            self.simd,
            self.push_on_any_line(
                side,
                jobs,
                #[inline(always)]
                |k| times[k]
            )
        )
    }

    /// For the commonest of the irregular lines: a buffered one whose machines have own breaks.
    #[inline(always)]
    fn push_all_around_breaks(&mut self, side: &Side<V::Word>, jobs: &[Job], ends: &mut [V]) {
        let (simd, front, mut previous) =
            (self.simd, &mut self.front[..self.machines], self.last[0]);
        let (breaks, cursors) = (&side.breaks[..front.len()], &mut self.cursors[..front.len()]);
        for (&job, end) in jobs.iter().zip(ends) {
            if let Some(setups) = side.setups.as_ref().and_then(|s| s.if_any(previous, job)) {
                for (k, &setup) in setups[..front.len()].iter().enumerate() {
                    let setup = V::splat(simd, setup);
                    front[k] = breaks[k].place(&mut cursors[k], [front[k]; 2], setup, false)[1];
                }
            }
            let mut done = V::splat(simd, side.release[job as usize]);
            for (k, &time) in side.times.row(job as usize)[..front.len()].iter().enumerate() {
                done = done.later(front[k]);
                if time > V::Word::default() {
                    let (time, in_one_piece) = (V::splat(simd, time), breaks[k].uninterrupted);
                    done = breaks[k].place(&mut cursors[k], [done; 2], time, in_one_piece)[1];
                }
                front[k] = done;
            }
            (*end, previous) = (done, job);
        }
        self.last = [previous; LANES];
    }

    #[inline(always)]
    fn push_on_any_line(
        &mut self,
        side: &Side<V::Word>,
        jobs: &[Job; LANES],
        time: impl Fn(usize) -> V + Copy,
    ) -> V {
        let (machines, zero) = (self.machines, V::zero(self.simd));
        if !side.held.is_empty() {
            let held = self.dates(&side.held, true, jobs);
            for (k, free) in self.front[..machines].iter_mut().enumerate() {
                let visits = if side.skips { zero.if_below(time(k), held, zero) } else { held };
                *free = free.later(visits);
            }
        }
        if self.find_setups(side, jobs, time) {
            for (k, &setup) in self.setups[..machines].iter().enumerate() {
                let free = self.front[k];
                self.front[k] = match side.breaks.get(k) {
                    Some(breaks) => breaks.place(&mut self.cursors[k], [free; 2], setup, false)[1],
                    None => free.plus(setup),
                };
                if side.counts_setups {
                    self.changeovers = setup.add_to(self.changeovers);
                }
            }
        }
        self.last = *jobs;
        let release = self.dates(&side.release, side.released, jobs);
        side.run(
            &mut self.front[..machines],
            release,
            time,
            #[inline(always)]
            |k, ready| match side.breaks.get(k) {
                Some(breaks) => {
                    breaks.place(&mut self.cursors[k], ready, time(k), breaks.uninterrupted)
                }
                None => [ready[1], ready[1].plus(time(k))],
            },
        )
    }

    /// Fills `setups` for each lane's next job. Returns false if none is needed.
    #[inline(always)]
    fn find_setups(
        &mut self,
        side: &Side<V::Word>,
        jobs: &[Job; LANES],
        time: impl Fn(usize) -> V,
    ) -> bool {
        let Some(setups) = &side.setups else { return false };
        let (simd, zero, same_jobs) = (self.simd, V::zero(self.simd), *jobs == [jobs[0]; LANES]);
        if side.skips {
            let to = per_lane(|lane| setups.family(jobs[lane]));
            let next = V::load(simd, &per_lane(|lane| V::Word::narrow(to[lane] as u64)));
            for (k, family) in self.front[self.machines..][..self.machines].iter_mut().enumerate() {
                let from = family.words();
                let of = |lane: usize| setups.of_families(from[lane].widen() as usize, to[lane])[k];
                let setup = match same_jobs && from == [from[0]; LANES] {
                    true => V::splat(simd, of(0)),
                    false => V::load(simd, &per_lane(of)),
                };
                self.setups[k] = zero.if_below(time(k), setup, zero);
                *family = zero.if_below(time(k), next, *family);
            }
        } else if same_jobs && self.last == [self.last[0]; LANES] {
            let Some(row) = setups.if_any(self.last[0], jobs[0]) else { return false };
            V::broadcast(simd, row, &mut self.setups);
        } else {
            let rows = per_lane(|lane| setups.index(self.last[lane], jobs[lane]));
            V::gather(simd, &setups.rows, &rows, &mut self.setups);
        }
        true
    }
}

//! Sixteen partial schedules that grow side by side, on any kind of line.

use super::base::Fronts;
use crate::Job;
use crate::lanes::{LANES, Lanes, Mask, per_lane};
use crate::model::{Side, Tables};

pub struct Train<V: Lanes> {
    simd: V::Simd,
    machines: usize,
    pub front: Vec<V>,
    /// Each lane's last job, which decides its next setup.
    pub last: [Job; LANES],
    gathered: Vec<V>,
}

impl<V: Lanes> Train<V> {
    pub fn new(simd: V::Simd, tables: &Tables<V::Word>) -> Self {
        Self {
            simd,
            machines: tables.machines,
            front: V::per_machine(simd, tables.machines),
            last: [tables.no_job(); LANES],
            gathered: V::per_machine(simd, tables.machines),
        }
    }

    /// When each lane's last job ends.
    #[inline(always)]
    pub fn end(&self) -> V {
        self.front[self.machines - 1]
    }

    /// Starts every lane at one front.
    #[inline(always)]
    pub fn start_at(&mut self, front: &[V::Word], last: Job) {
        V::broadcast(self.simd, &front[..self.machines], &mut self.front);
        self.last = [last; LANES];
    }

    /// Starts each lane after its own number of a sequence's jobs.
    #[inline(always)]
    pub fn start_after(&mut self, fronts: &Fronts<V::Word>, counts: &[usize; LANES]) {
        V::gather(self.simd, &fronts.rows, counts, &mut self.front);
        self.last = per_lane(|lane| fronts.last_of(counts[lane]));
    }

    /// Copies the lanes of `mask` from another train.
    #[inline(always)]
    pub fn take_lanes(&mut self, other: &Self, mask: Mask) {
        for (own, other) in self.front[..self.machines].iter_mut().zip(&other.front) {
            *own = if mask == Mask::MAX { *other } else { other.blend(mask, *own) };
        }
        self.last =
            per_lane(|lane| if mask >> lane & 1 == 1 { other.last[lane] } else { self.last[lane] });
    }

    /// Changes each lane's machines over to its next job.
    #[inline(always)]
    fn set_up(&mut self, side: &Side<V::Word>, jobs: &[Job; LANES]) {
        let Some(setups) = &side.setups else { return };
        let front = &mut self.front[..self.machines];
        if self.last == [self.last[0]; LANES] && *jobs == [jobs[0]; LANES] {
            for (free, &setup) in front.iter_mut().zip(setups.between(self.last[0], jobs[0])) {
                *free = free.plus(V::splat(self.simd, setup));
            }
        } else {
            let rows = per_lane(|lane| setups.index(self.last[lane], jobs[lane]));
            V::gather(self.simd, &setups.rows, &rows, &mut self.gathered);
            for (free, &setup) in front.iter_mut().zip(&self.gathered) {
                *free = free.plus(setup);
            }
        }
        self.last = *jobs;
    }

    /// Appends the same job to every lane.
    #[inline(always)]
    pub fn push_same(&mut self, side: &Side<V::Word>, job: Job) {
        self.set_up(side, &[job; LANES]);
        let (simd, time) = (self.simd, &side.time(job)[..self.machines]);
        let release = V::splat(simd, side.release[job as usize]);
        side.flow.append(
            &mut self.front[..self.machines],
            release,
            #[inline(always)]
            |k| V::splat(simd, time[k]),
        );
    }

    /// Appends its own job to each lane.
    #[inline(always)]
    pub fn push_each(&mut self, side: &Side<V::Word>, jobs: &[Job; LANES]) {
        self.set_up(side, jobs);
        V::gather(
            self.simd,
            &side.times,
            &per_lane(|lane| jobs[lane] as usize),
            &mut self.gathered,
        );
        Self::append(self.simd, side, &mut self.front[..self.machines], jobs, &self.gathered);
    }

    /// Like [`Train::push_each`], for jobs whose times are already in vectors.
    #[inline(always)]
    pub fn push_gathered(&mut self, side: &Side<V::Word>, jobs: &[Job; LANES], times: &[V]) {
        self.set_up(side, jobs);
        Self::append(self.simd, side, &mut self.front[..self.machines], jobs, times);
    }

    #[inline(always)]
    fn append(
        simd: V::Simd,
        side: &Side<V::Word>,
        front: &mut [V],
        jobs: &[Job; LANES],
        times: &[V],
    ) {
        let times = &times[..front.len()];
        let release = if side.released {
            V::load(simd, &per_lane(|lane| side.release[jobs[lane] as usize]))
        } else {
            V::zero(simd)
        };
        side.flow.append(
            front,
            release,
            #[inline(always)]
            |k| times[k],
        );
    }

    /// The makespans when the last `count` jobs of a sequence follow. The front is used up.
    #[inline(always)]
    pub fn join_same(&mut self, side: &Side<V::Word>, tails: &Fronts<V::Word>, count: usize) -> V {
        self.set_up(side, &[tails.last_of(count); LANES]);
        let mut makespan = V::zero(self.simd);
        for (free, &tail) in
            self.front.iter().zip(tails.rows.row(count)[..self.machines].iter().rev())
        {
            makespan = makespan.later(free.plus(V::splat(self.simd, tail)));
        }
        makespan
    }

    /// Like [`Train::join_same`], with a count for each lane.
    #[inline(always)]
    pub fn join_each(
        &mut self,
        side: &Side<V::Word>,
        tails: &Fronts<V::Word>,
        counts: &[usize; LANES],
    ) -> V {
        if side.setups.is_some() {
            self.set_up(side, &per_lane(|lane| tails.last_of(counts[lane])));
        }
        V::gather(self.simd, &tails.rows, counts, &mut self.gathered);
        let mut makespan = V::zero(self.simd);
        for (free, &tail) in self.front.iter().zip(self.gathered[..self.machines].iter().rev()) {
            makespan = makespan.later(free.plus(tail));
        }
        makespan
    }
}

/// What completing a job costs in each lane. This is the seam for sum objectives.
#[derive(Clone, Copy)]
pub struct Price<V: Lanes>(Option<(V, V::Total)>);

impl<V: Lanes> Price<V> {
    #[inline(always)]
    pub fn of_each(simd: V::Simd, tables: &Tables<V::Word>, jobs: &[Job; LANES]) -> Self {
        if !tables.priced {
            return Self(None);
        }
        let due = V::load(simd, &per_lane(|lane| tables.due[jobs[lane] as usize]));
        Self(Some((due, V::total(simd, &per_lane(|lane| tables.weight[jobs[lane] as usize])))))
    }

    #[inline(always)]
    pub fn of_same(simd: V::Simd, tables: &Tables<V::Word>, job: Job) -> Self {
        Self::of_each(simd, tables, &[job; LANES])
    }

    #[inline(always)]
    pub fn charge(self, completion: V, total: V::Total) -> V::Total {
        match self.0 {
            None => completion.add_to(total),
            Some((due, weight)) => completion.later(due).minus(due).add_weighted_to(weight, total),
        }
    }
}

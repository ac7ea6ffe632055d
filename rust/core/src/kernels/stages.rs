//! The decoder for identical parallel machines, with one order in each lane.
//!
//! A *key* is a time with a position in its low bits, so that keys sort as the decoder does. A
//! stage keeps its machines' keys sorted, with `earlier` and `later` alone. Each job takes the
//! first, and the keys so taken out are the ends in order: the next stage's queue, with no sort.

use fearless_simd::Simd;

use super::decoding::BlockDecoder;
use super::meter::Meters;
use super::vectorized;
use crate::Job;
use crate::lanes::{LANES, Lanes, Word, per_lane};
use crate::model::{Scores, Shop, Tables, Verdict};

pub fn boxed<'a, W: Word, S: Simd>(
    simd: S,
    tables: &'a Tables<W>,
    shop: &'a Shop,
) -> Box<dyn BlockDecoder + 'a> {
    Box::new(StageLanes::<W::Lanes<S>>::new(simd, tables, shop))
}

struct StageLanes<'a, V: Lanes> {
    simd: V::Simd,
    tables: &'a Tables<V::Word>,
    shop: &'a Shop,
    /// Those of a key that hold the position.
    bits: u32,
    /// By stage and job, shifted past the position.
    times: Vec<V::Word>,
    /// By position.
    jobs: Vec<[Job; LANES]>,
    /// The keys with which the jobs arrive at a stage, and their times there.
    arrivals: Vec<V>,
    work: Vec<[V::Word; LANES]>,
    free: Vec<V>,
}

impl<'a, V: Lanes> StageLanes<'a, V> {
    fn new(simd: V::Simd, tables: &'a Tables<V::Word>, shop: &'a Shop) -> Self {
        let bits = Shop::position_bits(tables.jobs);
        let times = shop.stages.iter().flat_map(|stage| {
            let time = |job| tables.forward.time(job)[stage.start].widen();
            (0..tables.no_job()).map(move |job| V::Word::narrow(time(job) << bits))
        });
        let (jobs, arrivals, work, free) = Default::default();
        Self { simd, tables, shop, bits, times: times.collect(), jobs, arrivals, work, free }
    }

    #[inline(always)]
    fn key(&self, time: V::Word, position: usize) -> V::Word {
        V::Word::narrow(time.widen() << self.bits | position as u64)
    }

    #[inline(always)]
    fn job(&self, key: V::Word, lane: usize) -> Job {
        self.jobs[key.widen() as usize & ((1 << self.bits) - 1)][lane]
    }

    #[inline(always)]
    fn enter(&mut self, sequences: &[Vec<Job>]) {
        let (line, length) = (&self.tables.forward, sequences[0].len());
        self.jobs.resize(length, [0; LANES]);
        for (lane, sequence) in sequences.iter().cycle().take(LANES).enumerate() {
            self.jobs.iter_mut().zip(sequence).for_each(|(jobs, &job)| jobs[lane] = job);
        }
        self.work.resize(length, Default::default());
        self.arrivals.clear();
        for (position, jobs) in self.jobs.iter().enumerate() {
            let key = |lane: usize| self.key(line.release[jobs[lane] as usize], position);
            self.arrivals.push(match line.released {
                true => V::load(self.simd, &per_lane(key)),
                false => V::splat(self.simd, self.key(V::Word::default(), position)),
            });
        }
    }

    /// A pass of its own, so that the lanes never wait for the stores that fill them.
    #[inline(always)]
    fn look_up_times(&mut self, stage: usize) {
        let times = &self.times[stage * self.tables.jobs..][..self.tables.jobs];
        let (jobs, low) = (&self.jobs[..], (1 << self.bits) - 1);
        for (work, keys) in self.work.iter_mut().zip(&self.arrivals) {
            let keys = keys.words();
            for lane in 0..LANES {
                work[lane] = times[jobs[keys[lane].widen() as usize & low][lane] as usize];
            }
        }
    }

    #[inline(always)]
    fn pass(&mut self, stage: usize) {
        let (simd, own) = (self.simd, self.shop.stages[stage].clone());
        let ready = V::splat(simd, self.key(self.tables.forward.start[own.start], 0));
        let low = V::splat(simd, V::Word::narrow((1 << self.bits) - 1));
        let (arrivals, count) = (&mut self.arrivals[..], own.len().min(self.work.len()));
        self.free.clear();
        self.free.resize(count, ready);
        let free = &mut self.free[..];
        for (index, work) in self.work.iter().enumerate() {
            let (arrival, first) = (arrivals[index], free[0]);
            let start = arrival.later(first);
            let rest = V::load(simd, work).plus_fitting(arrival.masked(low));
            let mut end = start.minus(start.masked(low)).plus_fitting(rest);
            for k in 1..count {
                (free[k - 1], end) = (end.earlier(free[k]), end.later(free[k]));
            }
            free[count - 1] = end;
            if index >= count {
                arrivals[index - count] = first;
            }
        }
        arrivals[self.work.len() - count..].copy_from_slice(free);
    }

    #[inline(always)]
    fn measure(&self) -> [Verdict; LANES] {
        let tables = self.tables;
        if let (true, Some(last)) = (tables.ends(), self.arrivals.last()) {
            let closers = &self.arrivals[self.arrivals.len().saturating_sub(self.shop.width())..];
            let mut sums = [0u64; LANES];
            for keys in closers {
                let keys = keys.words();
                sums = per_lane(|lane| sums[lane] + (keys[lane].widen() >> self.bits));
            }
            let last = last.words();
            return per_lane(|lane| Verdict {
                cost: last[lane].widen() >> self.bits,
                closing: sums[lane] as f64 / closers.len() as f64,
            });
        }
        let mut meters = Meters::new(self.simd, tables);
        for keys in &self.arrivals {
            let keys = keys.words();
            let ends = per_lane(|lane| V::Word::narrow(keys[lane].widen() >> self.bits));
            meters.add(&per_lane(|lane| self.job(keys[lane], lane)), V::load(self.simd, &ends));
        }
        meters.costs(Scores::default(), &[0; LANES]).map(Verdict::plain)
    }
}

impl<V: Lanes> BlockDecoder for StageLanes<'_, V> {
    fn verdicts(&mut self, sequences: &[Vec<Job>]) -> [Verdict; LANES] {
        vectorized!(self.simd, {
            self.enter(sequences);
            for stage in 0..self.shop.stages.len() {
                self.look_up_times(stage);
                self.pass(stage);
            }
            self.measure()
        })
    }
}

//! What the schedules in the lanes cost: the vector form of a [`Measure`].

use super::known;
use crate::lanes::{LANES, Lanes, Word, per_lane};
use crate::model::{Measure, Scores, Tables};
use crate::{Cost, Job, Objective};

/// What completing a job adds to a sum in each lane.
#[derive(Clone, Copy)]
pub struct Price<'a, V: Lanes> {
    measure: &'a Measure<V::Word>,
    /// Each lane's date and weight, unless the charge is the completion time.
    terms: Option<(V, V::Total)>,
}

impl<'a, V: Lanes> Price<'a, V> {
    #[inline(always)]
    pub fn of_each(simd: V::Simd, measure: &'a Measure<V::Word>, jobs: &[Job; LANES]) -> Self {
        if !measure.priced {
            return Self { measure, terms: None };
        }
        let counts = measure.objective == Objective::LateJobs;
        let dates = if counts { &measure.due } else { &measure.date };
        let date = V::load(simd, &per_lane(|lane| dates[jobs[lane] as usize]));
        let weight = V::total(simd, &per_lane(|lane| measure.weight[jobs[lane] as usize]));
        Self { measure, terms: Some((date, weight)) }
    }

    #[inline(always)]
    pub fn of_same(simd: V::Simd, measure: &'a Measure<V::Word>, job: Job) -> Self {
        Self::of_each(simd, measure, &[job; LANES])
    }

    /// What the weight is charged for: the time past the date, or 1 for any.
    #[inline(always)]
    pub fn overdue(self, end: V) -> V {
        let Some((date, _)) = self.terms else { return end };
        let late = self.measure.wall(end).later(date).minus(date);
        match self.measure.objective {
            Objective::LateJobs => late.earlier(late.all(V::Word::narrow(1))),
            _ => late,
        }
    }

    #[inline(always)]
    pub fn add(self, overdue: V, total: V::Total) -> V::Total {
        match self.terms {
            None => overdue.add_to(total),
            Some((_, weight)) => overdue.add_weighted_to(weight, total),
        }
    }

    #[inline(always)]
    pub fn charge(self, end: V, total: V::Total) -> V::Total {
        self.add(self.overdue(end), total)
    }
}

/// One objective's cost in each lane.
struct Meter<'a, V: Lanes> {
    simd: V::Simd,
    measure: &'a Measure<V::Word>,
    peak: V,
    sum: V::Total,
}

impl<'a, V: Lanes> Meter<'a, V> {
    #[inline(always)]
    fn new(simd: V::Simd, measure: &'a Measure<V::Word>) -> Self {
        Self { simd, measure, peak: V::zero(simd), sum: V::total(simd, &[0; LANES]) }
    }

    #[inline(always)]
    fn add(&mut self, jobs: &[Job; LANES], end: V) {
        let (simd, measure) = (self.simd, self.measure);
        match measure.objective {
            Objective::Makespan => self.peak = self.peak.later(end),
            Objective::MaxLateness => {
                let lead = self.dates(&measure.date, jobs);
                self.peak = self.peak.later(measure.wall(end).plus(lead));
            }
            Objective::Changeovers => {}
            _ => self.sum = Price::of_each(simd, measure, jobs).charge(end, self.sum),
        }
    }

    /// Counts the same jobs in all lanes. The sums have a loop of their own, which keeps it tight.
    #[inline(always)]
    fn add_all(&mut self, jobs: &[Job], ends: &[V]) {
        let (simd, measure, mut sum) = (self.simd, self.measure, self.sum);
        if !matches!(measure.objective, Objective::FlowTime | Objective::Tardiness) {
            for (&job, &end) in jobs.iter().zip(ends) {
                self.add(&[job; LANES], end);
            }
            return;
        }
        let (dues, dates) =
            (&measure.due[..measure.weight.len()], &measure.date[..measure.weight.len()]);
        for (job, &end) in jobs.iter().map(|&job| job as usize).zip(ends) {
            let (weight, date) = (measure.weight[job], V::splat(simd, dates[job]));
            let end = match &measure.clock {
                None => end,
                // Looking up the wall time is dear, and a job that is early does not need it.
                Some(_) if !V::splat(simd, dues[job]).any_below(end) => continue,
                Some(clock) => clock.wall(end),
            };
            sum =
                end.later(date).minus(date).add_weighted_to(V::total(simd, &[weight; LANES]), sum);
        }
        self.sum = sum;
    }

    #[inline(always)]
    fn dates(&self, dates: &[V::Word], jobs: &[Job; LANES]) -> V {
        V::load(self.simd, &per_lane(|lane| dates[jobs[lane] as usize]))
    }

    #[inline(always)]
    fn costs(&self, before: Cost, changeovers: &[Cost; LANES]) -> [Cost; LANES] {
        let objective = self.measure.objective;
        let (peaks, sums) = match objective {
            Objective::Changeovers => (self.peak.words(), *changeovers),
            _ => (self.peak.words(), V::costs(self.sum)),
        };
        per_lane(|lane| objective.join(before, known(peaks[lane]) + sums[lane]))
    }
}

/// The cost of each lane's schedule, from the position at which the lanes parted.
pub struct Meters<'a, V: Lanes> {
    tables: &'a Tables<V::Word>,
    first: Meter<'a, V>,
    second: Option<Meter<'a, V>>,
}

impl<'a, V: Lanes> Meters<'a, V> {
    #[inline(always)]
    pub fn new(simd: V::Simd, tables: &'a Tables<V::Word>) -> Self {
        let second = tables.tie.as_ref().map(|tie| Meter::new(simd, &tie.measure));
        Self { tables, first: Meter::new(simd, &tables.measure), second }
    }

    /// Counts a job in each lane.
    #[inline(always)]
    pub fn add(&mut self, jobs: &[Job; LANES], end: V) {
        self.first.add(jobs, end);
        if let Some(second) = &mut self.second {
            second.add(jobs, end);
        }
    }

    /// Counts the same jobs in all lanes.
    #[inline(always)]
    pub fn add_all(&mut self, jobs: &[Job], ends: &[V]) {
        self.first.add_all(jobs, ends);
        if let Some(second) = &mut self.second {
            second.add_all(jobs, ends);
        }
    }

    /// The costs, with the scores of the jobs `before` and the `changeovers` since.
    #[inline(always)]
    pub fn costs(&self, before: Scores, changeovers: &[Cost; LANES]) -> [Cost; LANES] {
        let firsts = self.first.costs(before[0], changeovers);
        let Some(second) = &self.second else { return firsts };
        let seconds = second.costs(before[1], changeovers);
        per_lane(|lane| self.tables.cost([firsts[lane], seconds[lane]]))
    }
}

//! The problem: its numbers, its rules, and the exact scalar evaluation of a sequence.

mod calendar;
mod line;
mod measure;
mod partial;
mod setups;
mod shop;
mod side;
mod spec;
mod tables;
mod timetable;
mod working;

pub(crate) use calendar::{Breaks, Index};
pub use calendar::{Cursor, Span};
pub use line::Flow;
pub use measure::{Done, Measure, Objective, Scores};
pub use partial::{End, Parent};
pub use shop::{Decoder, Dispatch, Listing, Place, Plan, Shop, Station, Verdict};
pub use side::Side;
pub use spec::{Hours, SetupSpec, Spec, StageSpec, Then};
pub use tables::Tables;
pub use timetable::Stay;

use self::calendar::Clock;
use self::working::Working;
use crate::Error;
use crate::lanes::Backend;
pub use crate::lanes::Cost;

pub type Job = u16;

/// The last value of [`Job`] is kept for [`Tables::no_job`].
pub const MAX_JOBS: usize = Job::MAX as usize;

/// A sequence with its exact cost.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Solution {
    pub sequence: Vec<Job>,
    pub cost: Cost,
}

/// Checks that `jobs` holds each of `0..count` once.
pub fn permutation(count: usize, jobs: impl IntoIterator<Item = i64>) -> Result<Vec<Job>, Error> {
    let mut seen = vec![false; count];
    let sequence: Option<Vec<Job>> = jobs
        .into_iter()
        .map(|job| {
            let seen = seen.get_mut(usize::try_from(job).ok()?)?;
            (!std::mem::replace(seen, true)).then_some(job as Job)
        })
        .collect();
    sequence.filter(|jobs| jobs.len() == count).ok_or(Error::NotAPermutation)
}

/// The tables in the width that the kernels run in.
#[derive(Debug)]
pub(crate) enum Narrowed {
    Bits16(Tables<u16>),
    Bits32(Tables<u32>),
    Bits64,
}

/// Evaluates `$body` with a problem's `$tables` in its lane width, and the `$simd` of its back end.
macro_rules! with_lanes {
    ($problem:expr, $tables:ident, $simd:ident => $body:expr) => {
        match &$problem.narrowed {
            $crate::model::Narrowed::Bits16($tables) => {
                $crate::lanes::with_simd!($problem.backend, $simd => $body)
            }
            $crate::model::Narrowed::Bits32($tables) => {
                $crate::lanes::with_simd!(widest $problem.backend, $simd => $body)
            }
            $crate::model::Narrowed::Bits64 => {
                let $tables = &$problem.exact;
                $crate::lanes::with_simd!($problem.backend, $simd => $body)
            }
        }
    };
}
pub(crate) use with_lanes;

#[derive(Debug)]
pub struct Problem {
    pub(crate) exact: Tables<u64>,
    pub(crate) narrowed: Narrowed,
    pub(crate) backend: Backend,
    /// Present where jobs have a choice of machines or lines.
    pub(crate) shop: Option<Shop>,
    clock: Clock<u64>,
    dates: Dates,
}

/// The stated dates, which working time cannot give back where they fall in a break.
#[derive(Debug)]
struct Dates {
    /// It includes when a job comes from work that is under way.
    release: Vec<u64>,
    held: Vec<u64>,
    ready: Vec<u64>,
}

impl Dates {
    fn new(spec: &Spec) -> Self {
        let or_zeros = |dates: &Option<Vec<u64>>, count| dates.clone().unwrap_or(vec![0; count]);
        let arrivals = or_zeros(spec.arrivals(), spec.jobs()).into_iter();
        Self {
            release: arrivals
                .zip(or_zeros(&spec.release, spec.jobs()))
                .map(|(a, b)| a.max(b))
                .collect(),
            held: or_zeros(&spec.held, spec.jobs()),
            ready: or_zeros(&spec.ready, spec.machines),
        }
    }
}

impl Problem {
    /// Builds a problem for the fastest back end, in the narrowest lanes that suit it.
    pub fn new(spec: &Spec) -> Result<Self, Error> {
        Self::with_lanes(spec, Backend::fastest(), None)
    }

    pub fn with_lanes(spec: &Spec, backend: Backend, bits: Option<u32>) -> Result<Self, Error> {
        let working = Working::new(spec)?;
        let mut problem = Self {
            exact: Tables::new(&working),
            narrowed: Narrowed::Bits64,
            backend,
            shop: Shop::new(&working.spec),
            clock: working.clock.clone(),
            dates: Dates::new(spec),
        };
        let largest_key = problem.shop.as_ref().and_then(|shop| shop.largest_key);
        let (tables, largest) =
            (&problem.exact, working.largest_time().max(largest_key.unwrap_or(0)));
        // Sums of 16-bit times are added up in 32-bit lanes.
        let always_fits_16 = largest < u16::MAX.into()
            && spec.objectives().all(|each| spec.largest_cost(each, largest) <= u32::MAX.into());
        // Saturation marks a makespan as too long, so only the good ones have to fit.
        let may_saturate = tables.ends() && tables.forward.regular && spec.flow.lets_all_wait();
        let fits_16 = |headroom: Cost| {
            always_fits_16
                || may_saturate
                    && problem.line_cost(&problem.identity()) + headroom < u16::MAX.into()
        };
        let fits_32 = largest < 1 << 31 && spec.weights.iter().flatten().all(|&w| w < 1 << 32);
        problem.narrowed = match bits {
            None if fits_16(4096) => Narrowed::Bits16(Tables::new(&working)),
            Some(16) if fits_16(0) => Narrowed::Bits16(Tables::new(&working)),
            None | Some(32) if fits_32 => Narrowed::Bits32(Tables::new(&working)),
            None | Some(64) => Narrowed::Bits64,
            Some(bits) => return Err(Error::Width(bits)),
        };
        Ok(problem)
    }

    pub fn jobs(&self) -> usize {
        self.exact.jobs
    }

    pub fn machines(&self) -> usize {
        self.exact.machines
    }

    pub fn lines(&self) -> usize {
        self.shop.as_ref().map_or(1, |shop| shop.lines)
    }

    /// Whether jobs have a choice of machines or lines, so that an order is not yet a plan.
    pub fn has_choices(&self) -> bool {
        self.shop.is_some()
    }

    /// Whether a block of orders is decoded at once.
    pub fn decodes_in_lanes(&self) -> bool {
        self.shop.as_ref().is_some_and(|shop| shop.largest_key.is_some())
    }

    /// The shop, if it has parallel machines.
    pub(crate) fn staged(&self) -> Option<&Shop> {
        self.shop.as_ref().filter(|shop| shop.overtakes)
    }

    pub fn objective(&self) -> Objective {
        self.exact.measure.objective
    }

    /// Whether the cost is the makespan of a textbook line.
    pub fn is_two_ended(&self) -> bool {
        self.exact.two_ended() && !self.has_choices()
    }

    /// Whether a move's cost follows from its own span, without a run to the end.
    pub fn has_tails(&self) -> bool {
        self.exact.mirror.is_some() && !self.has_choices()
    }

    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// The width of a lane.
    pub fn bits(&self) -> u32 {
        match self.narrowed {
            Narrowed::Bits16(_) => 16,
            Narrowed::Bits32(_) => 32,
            Narrowed::Bits64 => 64,
        }
    }

    pub fn identity(&self) -> Vec<Job> {
        (0..self.jobs() as Job).collect()
    }

    /// A job's time in all stages together, on its fastest machines.
    pub fn total_time(&self, job: Job) -> u64 {
        let line = &self.exact.forward;
        let Some(shop) = self.staged() else {
            return line.work.row(job as usize)[self.machines() - 1];
        };
        (0..shop.stages.len()).filter_map(|stage| shop.least_time(line, job, stage)).sum()
    }

    /// Jobs of one family need the same changeovers. Without any, each job is a family.
    pub fn family(&self, job: Job) -> usize {
        match (self.shop.as_ref().and_then(Shop::setups), &self.exact.forward.setups) {
            (Some(stated), _) => stated.family[job as usize],
            (None, setups) => setups.as_ref().map_or(job as usize, |setups| setups.family(job)),
        }
    }

    /// The parts of a cost that come from the first objective and from any second.
    pub fn scores(&self, cost: Cost) -> Scores {
        self.exact.tie.as_ref().map_or([cost, 0], |tie| tie.split(cost))
    }

    /// The exact cost of a sequence of some or all of the jobs, decoded where they have a choice.
    pub fn cost(&self, sequence: &[Job]) -> Cost {
        match &self.shop {
            Some(shop) => Decoder::new(self, shop).cost(sequence),
            None => self.line_cost(sequence),
        }
    }

    /// The cost if one line without parallel machines does these jobs.
    pub(crate) fn line_cost(&self, sequence: &[Job]) -> Cost {
        self.exact.cost(self.line_scores(sequence))
    }

    pub(crate) fn line_scores(&self, sequence: &[Job]) -> Scores {
        let tables = &self.exact;
        let (mut front, mut previous) = (tables.forward.start.clone(), tables.no_job());
        let (mut end, mut scores) = (0, Scores::default());
        for &job in sequence {
            let done = tables.forward.append(&mut front, previous, job);
            (previous, end, scores) = (job, done.end, tables.add(scores, job, done));
        }
        if tables.charges_shift() { tables.scores_back_to_back(sequence, end) } else { scores }
    }

    /// The value of the last objective that a cost stands for.
    pub fn value(&self, cost: Cost) -> i64 {
        let tables = &self.exact;
        let (measure, cost) = tables
            .tie
            .as_ref()
            .map_or((&tables.measure, cost), |tie| (&tie.measure, tie.split(cost)[1]));
        let cost = cost.min(i64::MAX as Cost);
        match measure.objective {
            Objective::Makespan => self.clock.wall(cost).min(i64::MAX as Cost) as i64,
            _ => (cost as i64).saturating_add(measure.offset),
        }
    }

    /// A wall time by which every order of the jobs has ended.
    pub fn horizon(&self) -> u64 {
        self.clock.wall(self.exact.horizon)
    }

    pub fn solution(&self, sequence: Vec<Job>) -> Solution {
        Solution { cost: self.cost(&sequence), sequence }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spec(machines: usize, times: &[u64]) -> Spec {
        Spec { machines, times: times.to_vec(), ..Spec::default() }
    }

    #[test]
    fn a_worked_example_gives_each_flow_its_makespan() {
        let times = [1, 1, 5, 1, 1, 1, 1, 1, 1, 5, 1, 1];
        let makespan =
            |flow| Problem::new(&Spec { flow, ..spec(3, &times) }).unwrap().cost(&[0, 1, 2, 3]);
        assert_eq!(makespan(Flow::Buffered), 10);
        assert_eq!(makespan(Flow::Blocking), 14);
        assert_eq!(makespan(Flow::NoWait), 14);
        assert_eq!(makespan(Flow::NoIdle), 14);
    }

    #[test]
    fn the_width_follows_the_times() {
        let bits = |time| Problem::new(&spec(1, &[time])).unwrap().bits();
        assert_eq!([65_534, 65_535, (1 << 31) - 1, 1 << 31].map(bits), [16, 32, 32, 64]);
    }

    #[test]
    fn bad_problems_and_sequences_are_refused() {
        assert_eq!(Problem::new(&spec(0, &[])).err(), Some(Error::Size));
        assert_eq!(Problem::new(&spec(2, &[1, 2, 3])).err(), Some(Error::Shape("times")));
        assert_eq!(Problem::new(&spec(1, &[u64::MAX])).err(), Some(Error::Overflow));
        for jobs in [vec![0], vec![0, 0], vec![0, 2], vec![-1, 0]] {
            assert_eq!(permutation(2, jobs), Err(Error::NotAPermutation));
        }
    }
}

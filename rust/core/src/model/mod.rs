//! The problem: its numbers, its rules, and the exact scalar evaluation of a sequence.

mod line;
mod partial;
mod spec;
mod tables;
mod timetable;

pub use line::Flow;
pub use partial::{End, Parent};
pub use spec::{Objective, SetupSpec, Spec};
pub use tables::{Side, Tables};
pub use timetable::Timetable;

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

/// Evaluates `$body` with `$tables` bound to a problem's tables in its lane width.
macro_rules! with_tables {
    ($problem:expr, $tables:ident => $body:expr) => {
        match &$problem.narrowed {
            $crate::model::Narrowed::Bits16($tables) => $body,
            $crate::model::Narrowed::Bits32($tables) => $body,
            $crate::model::Narrowed::Bits64 => {
                let $tables = &$problem.exact;
                $body
            }
        }
    };
}
pub(crate) use with_tables;

#[derive(Debug)]
pub struct Problem {
    pub(crate) exact: Tables<u64>,
    pub(crate) narrowed: Narrowed,
    pub(crate) backend: Backend,
}

impl Problem {
    /// Builds a problem for the fastest back end, in the narrowest lanes that suit it.
    pub fn new(spec: &Spec) -> Result<Self, Error> {
        Self::with_lanes(spec, Backend::fastest(), None)
    }

    pub fn with_lanes(spec: &Spec, backend: Backend, bits: Option<u32>) -> Result<Self, Error> {
        spec.check()?;
        let mut problem = Self { exact: Tables::new(spec), narrowed: Narrowed::Bits64, backend };
        let horizon = problem.exact.horizon;
        // Sums of 16-bit times are added up in 32-bit lanes.
        let always_fits_16 = horizon < u16::MAX.into() && spec.total_weight() <= u16::MAX.into();
        // Saturation marks a makespan as too long, so only the good ones have to fit.
        let may_saturate = spec.objective == Objective::Makespan
            && matches!(spec.flow, Flow::Buffered | Flow::Blocking);
        let fits_16 = |headroom: Cost| {
            always_fits_16
                || may_saturate && problem.cost(&problem.identity()) + headroom < u16::MAX.into()
        };
        let fits_32 = horizon < 1 << 31;
        problem.narrowed = match bits {
            None if fits_16(4096) => Narrowed::Bits16(Tables::new(spec)),
            Some(16) if fits_16(0) => Narrowed::Bits16(Tables::new(spec)),
            None | Some(32) if fits_32 => Narrowed::Bits32(Tables::new(spec)),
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

    pub fn objective(&self) -> Objective {
        self.exact.objective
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

    /// A job's time on all machines together.
    pub fn total_time(&self, job: Job) -> u64 {
        self.exact.forward.work.row(job as usize)[self.machines() - 1]
    }

    /// The exact cost of a sequence of some or all of the jobs.
    pub fn cost(&self, sequence: &[Job]) -> Cost {
        let tables = &self.exact;
        let mut front = vec![0; tables.machines];
        let (mut previous, mut end, mut total) = (tables.no_job(), 0, 0);
        for &job in sequence {
            tables.forward.append(&mut front, previous, job);
            (previous, end) = (job, front[tables.machines - 1]);
            if tables.sums() {
                total += tables.charge(job, end);
            }
        }
        match (tables.sums(), tables.charges_shift()) {
            (false, _) => end,
            (true, false) => total,
            (true, true) => tables.charge_back_to_back(sequence, end),
        }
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

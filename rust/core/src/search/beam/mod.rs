//! Beam search (after Libralesso and others, 2022): keep the most promising partial schedules
//! of each length. A textbook makespan schedule grows from both ends, any other from the front.

mod backlog;
mod expand;
mod guide;
mod level;
mod pace;
mod paths;
mod pool;
mod ranking;
mod window;

use std::str::FromStr;
use std::time::Duration;

use fearless_simd::Simd;

use self::expand::Expander;
pub use self::guide::Guide;
use self::guide::Traits;
use self::level::{Level, Open};
use self::pace::Pace;
use self::pool::{Candidate, Pool};
use self::ranking::Ranking;
use self::window::Window;
pub use self::window::rebuild;
use crate::error::choose;
use crate::kernels::vectorized;
use crate::lanes::{Lanes, Word};
use crate::model::{End, Tables, with_lanes};
use crate::{Control, Cost, Error, Job, Objective, Problem, Solution};

/// Below this many parents for each thread, sharing a level costs more than it saves.
const PARENTS_FOR_A_THREAD: usize = 24;
/// Parents in the sample that a level's cut-off is estimated from, at least.
const SAMPLED_PARENTS: usize = 24;
/// The guide is a little off even for whole schedules, so this many are evaluated exactly.
const FINALISTS: usize = 8;

/// Which partial schedules compete for a single place.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Merge {
    SameJobs,
    SameJobsAndLast,
    Never,
}

impl FromStr for Merge {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let table =
            [("jobs", Self::SameJobs), ("last", Self::SameJobsAndLast), ("never", Self::Never)];
        choose("merge", name, &table)
    }
}

#[derive(Debug, Clone)]
pub struct Request {
    /// At least one. They divide the depths evenly among them.
    pub guides: Vec<Guide>,
    /// For each job, the waste that it is expected to cause. Costly jobs are not left till last.
    pub prices: Vec<f32>,
    pub width: usize,
    pub merge: Merge,
    /// Bytes that the search may hold.
    pub memory: usize,
}

#[derive(Debug, Clone, Default)]
pub struct Pass {
    /// Missing if nothing could get below the limit.
    pub best: Option<Solution>,
    /// Whether a wider beam, within the memory, would have kept more.
    pub narrow: bool,
}

/// Whether the guide knows the objective, and a node has room for the line's state.
pub fn suits(problem: &Problem) -> bool {
    let tables = &problem.exact;
    let guided = matches!(problem.objective(), Objective::FlowTime | Objective::Tardiness);
    (tables.ends() || guided && tables.sums()) && !tables.forward.skips && !problem.has_choices()
}

/// A pass for each request, over a problem that [`suits`] it. The threads share each level of a
/// lone pass, and take one each of several. A pass narrows, level by level, so as to take about
/// `time`, and drops what cannot get below `limit`.
pub fn beams(
    problem: &Problem,
    requests: &[&Request],
    time: Option<Duration>,
    limit: Cost,
    control: &Control,
) -> Vec<Pass> {
    let sequence = problem.identity();
    let whole = Window { sequence: &sequence, span: 0..sequence.len(), limit, time };
    let threads = if requests.len() == 1 { control.threads() } else { 1 };
    let mut found = vec![Pass::default(); requests.len()];
    control.for_each(
        &mut found,
        || (),
        |(), index, pass| *pass = passes(problem, requests[index], threads, control)(&whole),
    );
    found
}

/// A function that makes one pass over a window.
fn passes<'a>(
    problem: &'a Problem,
    request: &'a Request,
    threads: usize,
    control: &'a Control,
) -> Box<dyn Fn(&Window) -> Pass + 'a> {
    fn typed<'a, W: Word, S: Simd>(
        simd: S,
        problem: &'a Problem,
        tables: &'a Tables<W>,
        request: &'a Request,
        threads: usize,
        control: &'a Control,
    ) -> Box<dyn Fn(&Window) -> Pass + 'a> {
        let traits = Traits::new(tables, request);
        Box::new(move |window| {
            Beam::<W::Lanes<S>>::new(simd, tables, request, &traits, window, threads, control)
                .run(problem)
        })
    }
    with_lanes!(problem, tables, simd => typed(simd, problem, tables, request, threads, control))
}

/// How a node came from one of the level before.
#[derive(Clone, Copy)]
struct Link {
    parent: u32,
    job: Job,
}

struct Beam<'a, V: Lanes> {
    simd: V::Simd,
    tables: &'a Tables<V::Word>,
    request: &'a Request,
    control: &'a Control,
    traits: &'a Traits,
    window: &'a Window<'a>,
    open: Open<V>,
    level: Level<V::Word>,
    spare_level: Level<V::Word>,
    expanders: Vec<Expander<V>>,
    pool: Pool,
    /// Candidates for each distinct set of jobs among them, on the last level.
    repetition: f64,
    trail: Vec<(End, Vec<Link>)>,
}

impl<'a, V: Lanes> Beam<'a, V> {
    fn new(
        simd: V::Simd,
        tables: &'a Tables<V::Word>,
        request: &'a Request,
        traits: &'a Traits,
        window: &'a Window<'a>,
        threads: usize,
        control: &'a Control,
    ) -> Self {
        let level = Level::root::<V>(simd, tables, window);
        Self {
            simd,
            tables,
            request,
            control,
            open: Open::new(simd, tables, traits, window.open()),
            traits,
            window,
            spare_level: level.clone(),
            level,
            expanders: (0..threads).map(|_| Expander::new(simd, tables)).collect(),
            pool: Pool::default(),
            repetition: 1.0,
            trail: Vec::new(),
        }
    }

    fn run(mut self, problem: &Problem) -> Pass {
        let jobs = self.level.jobs_left;
        let bytes =
            jobs * size_of::<Link>() + 2 * self.level.bytes_for_a_node() + Pool::BYTES_FOR_A_NODE;
        let affordable =
            (self.request.memory / bytes).clamp(1, u32::MAX as usize / self.open.capacity());
        let mut pace = Pace::new(self.request.width.clamp(1, affordable), self.window.time, jobs);
        let mut narrow = false;
        for depth in 0..jobs {
            let width = pace.next_width(self.level.len(), self.open.blocks());
            let (end, dropped) =
                self.select(if depth + 1 == jobs { width.min(FINALISTS) } else { width });
            narrow |= dropped && width < affordable && depth + 1 < jobs;
            if self.control.should_stop() {
                let best = problem.solution(self.sequence(self.level.leader));
                return Pass { best: Some(best), narrow: true };
            }
            if self.pool.candidates.is_empty() {
                return Pass { best: None, narrow };
            }
            self.descend(end);
        }
        let finalists = (0..self.level.len()).map(|node| problem.solution(self.sequence(node)));
        Pass { best: finalists.min_by_key(|solution| solution.cost), narrow }
    }

    /// Fills the pool with about `width` children. Tells where they grow, and whether any were
    /// dropped for want of room.
    fn select(&mut self, width: usize) -> (End, bool) {
        let Self { simd, tables, level, open, control, request, .. } = self;
        let (level, open) = (&*level, &*open);
        let limit = V::Word::narrow(self.window.limit);
        let depth = tables.jobs - level.jobs_left;
        let guide = &request.guides[depth * request.guides.len() / tables.jobs];
        let end = if tables.two_ended() {
            self.expanders[0].choose_end(tables, level, open, limit)
        } else {
            End::Front
        };
        let ranking = vectorized!(
            *simd,
            Ranking::new(*simd, tables, guide, self.traits, level, open, end, limit)
        );
        let wanted = (width as f64 * self.repetition) as usize;

        // A cut-off from a sample lets most children be dismissed inside the vector.
        let stride = (level.len().min(width) / SAMPLED_PARENTS).min(32);
        let mut cutoff = f32::INFINITY;
        if stride >= 4 {
            let (scout, sample) =
                (&mut self.expanders[0], (stride / 2..level.len()).step_by(stride));
            scout.expand(tables, level, open, &ranking, sample, wanted / stride, cutoff, control);
            cutoff = scout.pool.keep_best(wanted / stride).next_up();
        }

        let threads = (level.len() / PARENTS_FOR_A_THREAD).clamp(1, self.expanders.len());
        let share = level.len().div_ceil(threads);
        control.for_each(
            &mut self.expanders[..threads],
            || (),
            |(), index, expander| {
                let parents = (index * share..level.len().min((index + 1) * share)).step_by(1);
                expander.expand(tables, level, open, &ranking, parents, wanted, cutoff, control);
            },
        );

        self.pool.reset(wanted, cutoff);
        for expander in &self.expanders[..threads] {
            self.pool.absorb(&expander.pool);
        }
        self.pool.keep_best(wanted + wanted / 4);
        let found = self.pool.candidates.len();
        match request.merge {
            Merge::SameJobs => self.pool.merge_equal_sets(None),
            Merge::SameJobsAndLast => self.pool.merge_equal_sets(Some(open.capacity())),
            Merge::Never => {}
        }
        let repetition = found as f64 / self.pool.candidates.len().max(1) as f64;
        self.repetition = ((self.repetition + repetition) / 2.0).clamp(1.0, Pool::MOST_REPETITION);
        self.pool.keep_best(width);
        (end, self.pool.cutoff.is_finite())
    }

    /// Builds the selected children, which become the current level.
    fn descend(&mut self, end: End) {
        let chosen = &self.pool.candidates;
        let link = |candidate: &Candidate| {
            let (parent, slot) = candidate.origin(self.open.capacity());
            Link { parent: parent as u32, job: self.open.job(slot) }
        };
        self.trail.push((end, chosen.iter().map(link).collect()));
        let threads = (chosen.len() / PARENTS_FOR_A_THREAD).clamp(1, self.expanders.len());
        self.spare_level.build(
            self.simd,
            self.tables,
            self.traits,
            &self.level,
            &self.open,
            end,
            chosen,
            threads,
            self.control,
        );
        std::mem::swap(&mut self.level, &mut self.spare_level);
        self.open.drop_placed(self.simd, self.tables, self.traits, &mut self.level);
    }

    /// A node's jobs, with any open ones in the middle.
    fn sequence(&self, mut node: usize) -> Vec<Job> {
        let open: Vec<Job> = self.open.jobs_of(self.level.masks(node)).collect();
        let (mut front, mut back) = (Vec::new(), Vec::new());
        for (end, links) in self.trail.iter().rev() {
            let Link { parent, job } = links[node];
            if *end == End::Front { &mut front } else { &mut back }.push(job);
            node = parent as usize;
        }
        front.reverse();
        [self.window.head(), &front, &open, &back, self.window.tail()].concat()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{in_all_lanes, random_spec};

    #[test]
    fn every_back_end_and_width_finds_the_same_valid_sequence() {
        for case in 0..240 {
            let problems = in_all_lanes(&random_spec(case, 40));
            if !suits(&problems[0]) {
                continue;
            }
            let (jobs, machines) = (problems[0].jobs(), problems[0].machines());
            let guides = Vec::from_iter(Guide::from_row(&vec![1.0; 15 + 2 * machines], machines));
            let prices = vec![0.0; jobs];
            let request = Request {
                guides,
                prices,
                width: 120,
                merge: [Merge::SameJobs, Merge::SameJobsAndLast, Merge::Never][case / 80],
                memory: 1 << 30,
            };
            let find = |problem| {
                let control = Control::default();
                beams(problem, &[&request], None, Cost::MAX, &control).remove(0).best.unwrap()
            };
            let first = find(&problems[0]);
            assert!(problems.iter().all(|problem| find(problem) == first));
            assert!(
                crate::model::permutation(jobs, first.sequence.iter().map(|&job| job.into()))
                    .is_ok()
            );
        }
    }
}

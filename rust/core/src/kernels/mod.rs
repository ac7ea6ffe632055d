//! Evaluation with one candidate in each lane.
//!
//! Searches see only [`Evaluator`]. Behind it, [`spans`] handles any move on any line, and the
//! other kernels take over where they apply and are faster.

mod base;
pub(crate) mod children;
mod decoding;
mod insertion;
mod makespan_scan;
mod meter;
mod spans;
mod splices;
mod stages;
mod sum_scan;
pub(crate) mod train;

use std::ops::Range;

use fearless_simd::Simd;

use self::base::Base;
pub(crate) use self::decoding::Decoding;
use self::train::Train;
use crate::control::Watch;
use crate::lanes::{LANES, Lanes, Word, per_lane};
use crate::model::{Tables, with_lanes};
use crate::moves::Move;
use crate::{Control, Cost, Flow, Job, Problem};

/// The cost of a candidate that does not exist, or that the deadline cut short.
pub const UNKNOWN: Cost = Cost::MAX;

/// Evaluates the neighbours of one loaded sequence. Every cost is exact or [`UNKNOWN`].
pub trait Evaluator {
    /// Loads a sequence of some or all of the jobs, and returns its cost. Work on the prefix and
    /// the suffix that it shares with the last one is reused.
    fn load(&mut self, sequence: &[Job]) -> Cost;

    /// The cost after each move.
    fn move_costs(&mut self, moves: &[Move], costs: &mut Vec<Cost>);

    /// The cost of inserting a further job at each position.
    fn insertion_costs(&mut self, job: Job, costs: &mut Vec<Cost>);

    /// The cost of inserting a block of further jobs into a sequence, at each of some ascending
    /// gaps. What is loaded afterwards is not defined.
    fn block_costs(
        &mut self,
        sequence: &[Job],
        block: &[Job],
        gaps: &[usize],
        costs: &mut Vec<Cost>,
    );

    /// When the machines are free, all added up, if each of some further jobs follows a sequence.
    /// What is loaded afterwards is not defined.
    fn front_totals(&mut self, sequence: &[Job], jobs: &[Job], totals: &mut Vec<Cost>);

    /// Tries the jobs at `first..first + LANES` at every other position, and returns the least
    /// cost for each. Moves further than `reach` may be left out, and so may makespans too long
    /// for the lanes.
    fn scan(&mut self, first: usize, reach: usize) -> [Cost; LANES];

    /// On a line with tails: the same, but each lane puts in a further job for the one that it takes
    /// out, also in the same place.
    fn scan_trades(&mut self, first: usize, others: &[Job; LANES]) -> [Cost; LANES];

    /// The cost at each position for one lane of the last scan.
    fn scanned_costs(&self, lane: usize, costs: &mut Vec<Cost>);

    /// On a line with tails: up to [`LANES`] promising ways to let two neighbouring stretches
    /// change places, with all three cuts among some `gaps`.
    fn splices(&mut self, gaps: Range<usize>, moves: &mut Vec<Move>);

    /// The costs of up to [`LANES`] unrelated sequences of all the jobs.
    fn sequence_costs(&mut self, sequences: &[&[Job]]) -> [Cost; LANES];

    /// Whether the run has been told to stop.
    fn expired(&self) -> bool;
}

impl Problem {
    /// An evaluator for one thread.
    pub fn evaluator<'a>(&'a self, control: &'a Control) -> Box<dyn Evaluator + 'a> {
        match &self.shop {
            Some(shop) => Box::new(Decoding::new(self, shop, control)),
            None => self.line_evaluator(control),
        }
    }

    /// The same for the jobs of one line, which has no parallel machines.
    pub fn line_evaluator<'a>(&'a self, control: &'a Control) -> Box<dyn Evaluator + 'a> {
        with_lanes!(self, tables, simd => boxed(simd, self, tables, control))
    }

    /// The costs of many sequences.
    pub fn costs(&self, sequences: &[Vec<Job>], control: &Control) -> Vec<Cost> {
        let mut blocks = vec![[UNKNOWN; LANES]; sequences.len().div_ceil(LANES)];
        control.for_each(
            &mut blocks,
            || self.evaluator(control),
            |evaluator, index, costs| {
                let block: Vec<&[Job]> =
                    sequences[index * LANES..].iter().take(LANES).map(Vec::as_slice).collect();
                if !evaluator.expired() {
                    *costs = evaluator.sequence_costs(&block);
                }
            },
        );
        control.count_evaluations(sequences.len());
        blocks.as_flattened()[..sequences.len()].to_vec()
    }
}

fn boxed<'a, W: Word, S: Simd>(
    simd: S,
    problem: &'a Problem,
    tables: &'a Tables<W>,
    control: &'a Control,
) -> Box<dyn Evaluator + 'a> {
    Box::new(Kernels::<W::Lanes<S>> {
        simd,
        problem,
        tables,
        watch: Watch::new(control),
        base: Base::new(tables),
        train: Train::new(simd, tables),
        spare_train: Train::new(simd, tables),
        moved: Lanes::per_machine(simd, tables.machines),
        ends: Vec::new(),
        order: Vec::new(),
        lane_jobs: Vec::new(),
        scanned_makespans: Vec::new(),
        scanned: Vec::new(),
    })
}

struct Kernels<'a, V: Lanes> {
    simd: V::Simd,
    problem: &'a Problem,
    tables: &'a Tables<V::Word>,
    watch: Watch<'a>,
    base: Base<V::Word>,
    train: Train<V>,
    spare_train: Train<V>,
    /// The times of the jobs that a scan moves.
    moved: Vec<V>,
    /// When the job at each position ends.
    ends: Vec<V>,
    order: Vec<u64>,
    /// The jobs that each lane runs through, lane by lane.
    lane_jobs: Vec<Job>,
    /// The last scan by target position, from the makespan kernel or else from the others.
    scanned_makespans: Vec<V>,
    scanned: Vec<[Cost; LANES]>,
}

/// Compiles `$body` for the instruction set of `$simd`. All vector code in it must be inlined.
macro_rules! vectorized {
    ($simd:expr, $body:expr) => {
        fearless_simd::Simd::vectorize(
            $simd,
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use vectorized;

impl<V: Lanes> Kernels<'_, V> {
    fn load_fronts(&mut self, sequence: &[Job], with_tails: bool) {
        self.watch.expired_after(sequence.len() * self.tables.machines);
        vectorized!(self.simd, self.base.load::<V>(self.simd, self.tables, sequence, with_tails));
    }
}

impl<V: Lanes> Evaluator for Kernels<'_, V> {
    fn load(&mut self, sequence: &[Job]) -> Cost {
        self.load_fronts(sequence, true);
        self.base.cost(self.tables).unwrap_or_else(|| self.problem.line_cost(sequence))
    }

    fn move_costs(&mut self, moves: &[Move], costs: &mut Vec<Cost>) {
        costs.clear();
        costs.resize(moves.len(), UNKNOWN);
        self.evaluate_moves(moves, costs);
    }

    fn insertion_costs(&mut self, job: Job, costs: &mut Vec<Cost>) {
        let count = self.base.len() + 1;
        if self.tables.mirror.is_some() {
            return self.insert_between_heads_and_tails(&[job], count, |gap| gap, costs);
        }
        let sequence = self.base.sequence().to_vec();
        self.block_costs(&sequence, &[job], &Vec::from_iter(0..count), costs);
        self.load(&sequence);
    }

    fn block_costs(
        &mut self,
        sequence: &[Job],
        block: &[Job],
        gaps: &[usize],
        costs: &mut Vec<Cost>,
    ) {
        // A change at the end of a long sequence outdates nearly all its tails.
        let near_the_end = gaps.first().is_some_and(|&gap| gap > 4 * (sequence.len() - gap));
        if self.tables.mirror.is_some() && !near_the_end {
            self.load(sequence);
            self.insert_between_heads_and_tails(block, gaps.len(), |index| gaps[index], costs);
        } else if self.tables.forward.flow == Flow::NoIdle {
            self.insert_by_moves(sequence, block, gaps, costs);
        } else {
            self.insert_and_walk_on(sequence, block, gaps, costs);
        }
    }

    fn front_totals(&mut self, sequence: &[Job], jobs: &[Job], totals: &mut Vec<Cost>) {
        self.load_fronts(sequence, false);
        self.append_each(jobs, totals);
    }

    fn scan(&mut self, first: usize, reach: usize) -> [Cost; LANES] {
        if let Some(mirror) = &self.tables.mirror {
            return self.scan_makespan(mirror, first, None);
        }
        self.scanned.clear();
        self.scanned.resize(self.base.len(), [UNKNOWN; LANES]);
        if self.tables.classic && self.tables.sums() {
            self.scan_sums(first, reach.min(self.base.len()));
        } else {
            self.scan_by_insertions(first, reach.min(self.base.len()));
        }
        let least = |a: [Cost; LANES], b: &[Cost; LANES]| per_lane(|lane| a[lane].min(b[lane]));
        self.scanned.iter().fold([UNKNOWN; LANES], least)
    }

    fn scan_trades(&mut self, first: usize, others: &[Job; LANES]) -> [Cost; LANES] {
        let mirror = self.tables.mirror.as_ref();
        mirror.map_or([UNKNOWN; LANES], |mirror| self.scan_makespan(mirror, first, Some(others)))
    }

    fn scanned_costs(&self, lane: usize, costs: &mut Vec<Cost>) {
        costs.clear();
        if self.tables.mirror.is_some() {
            costs.extend(
                self.scanned_makespans.iter().map(|makespans| known(makespans.words()[lane])),
            );
        } else {
            costs.extend(self.scanned.iter().map(|costs| costs[lane]));
        }
    }

    fn splices(&mut self, gaps: Range<usize>, moves: &mut Vec<Move>) {
        self.find_splices(gaps, moves);
    }

    fn sequence_costs(&mut self, sequences: &[&[Job]]) -> [Cost; LANES] {
        self.evaluate_sequences(sequences)
    }

    fn expired(&self) -> bool {
        self.watch.expired()
    }
}

/// A makespan, unless its lane saturated.
#[inline(always)]
fn known<W: Word>(makespan: W) -> Cost {
    if makespan == W::MAX { UNKNOWN } else { makespan.widen() }
}

#[cfg(test)]
mod tests;

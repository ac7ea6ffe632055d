//! Picks blocks of jobs, and puts them where they cut no batch in two.

use std::collections::HashSet;
use std::ops::Range;

use rand::RngExt;

use super::Temperatures;
use crate::kernels::Evaluator;
use crate::lanes::LANES;
use crate::model::Scores;
use crate::random::{Random, tolerance};
use crate::{Control, Cost, Job, Problem};

/// The chances that a block is one job, a whole batch, or either end of a batch. Otherwise it
/// is several batches.
pub struct Shapes([f64; 3]);

impl Shapes {
    pub const TO_SCATTER: Self = Self([0.2, 0.5, 0.3]);
    pub const TO_KICK: Self = Self([0.15, 0.4, 0.3]);
    pub const TO_MEND: Self = Self([0.5, 0.2, 0.2]);
}

/// How often a block looks at twice as many gaps.
const FAR: f64 = 0.08;
/// How often a block of several jobs may go into the middle of a batch of its own family.
const INSIDE: f64 = 0.2;
const NO_FAMILY: u32 = u32::MAX;

pub struct Placer<'a> {
    problem: &'a Problem,
    evaluator: Box<dyn Evaluator + 'a>,
    pub temperatures: Temperatures,
    family: Vec<u32>,
    has_batches: bool,
    gaps: Vec<usize>,
    costs: Vec<Cost>,
    pub placements: usize,
}

impl<'a> Placer<'a> {
    pub fn new(problem: &'a Problem, control: &'a Control) -> Self {
        let family: Vec<u32> =
            problem.identity().into_iter().map(|job| problem.family(job) as u32).collect();
        Self {
            has_batches: family.iter().collect::<HashSet<_>>().len() < family.len(),
            problem,
            evaluator: problem.evaluator(control),
            temperatures: [1.0; 2],
            family,
            gaps: Vec::new(),
            costs: Vec::new(),
            placements: 0,
        }
    }

    pub fn expired(&self) -> bool {
        self.evaluator.expired()
    }

    pub fn scores(&self, cost: Cost) -> Scores {
        self.problem.scores(cost)
    }

    /// How many temperatures one cost is above another. The first objective is not absolute
    /// here, so that a walk can pass through sequences that break it a little.
    pub fn excess(&self, cost: Cost, other: Cost) -> f64 {
        let (own, other) = (self.scores(cost), self.scores(other));
        let above = |i: usize| own[i].wrapping_sub(other[i]) as i64 as f64 / self.temperatures[i];
        above(0) + above(1)
    }

    /// A random block that holds the job at a position.
    pub fn block_at(
        &self,
        sequence: &[Job],
        at: usize,
        Shapes(chances): Shapes,
        random: &mut Random,
    ) -> Range<usize> {
        let draw: f64 = random.random();
        if draw < chances[0] {
            return at..at + 1;
        }
        let mut batch = self.batch_at(sequence, at);
        if draw < chances[0] + chances[1] {
            return batch;
        }
        if draw < chances.iter().sum() {
            return if random.random() { batch.start..at + 1 } else { at..batch.end };
        }
        while batch.end < sequence.len() {
            batch.end = self.batch_at(sequence, batch.end).end;
            if random.random() {
                break;
            }
        }
        batch
    }

    fn batch_at(&self, sequence: &[Job], at: usize) -> Range<usize> {
        let alike = |job: &&Job| self.family[**job as usize] == self.family[sequence[at] as usize];
        let before = sequence[..at].iter().rev().take_while(alike).count();
        at - before..at + sequence[at..].iter().take_while(alike).count()
    }

    /// Inserts a block near its `home`, and returns the gap and the cost. With no `heat` that is
    /// one of the best gaps, and otherwise a worse one is the less likely.
    pub fn place(
        &mut self,
        sequence: &mut Vec<Job>,
        block: &[Job],
        home: usize,
        may_stay: bool,
        heat: f64,
        random: &mut Random,
    ) -> (usize, Cost) {
        self.list_gaps(sequence, block, home.min(sequence.len()), may_stay, random);
        self.evaluator.block_costs(sequence, block, &self.gaps, &mut self.costs);
        self.placements += 1;
        let (mut least, mut chosen, mut ties) = (f64::INFINITY, 0, 0);
        for (index, &cost) in self.costs.iter().enumerate() {
            let mut excess = self.excess(cost, self.costs[0]);
            if heat > 0.0 {
                excess += heat * tolerance(random).ln();
            }
            if excess <= least {
                ties = if excess < least { 1 } else { ties + 1 };
                if ties == 1 || random.random_ratio(1, ties) {
                    (least, chosen) = (excess, index);
                }
            }
        }
        let gap = self.gaps[chosen];
        sequence.splice(gap..gap, block.iter().copied());
        (gap, self.costs[chosen])
    }

    /// The nearest gaps between two batches, or beside the block's own family. Half of the single
    /// jobs look at the latter alone, and so reach further.
    fn list_gaps(
        &mut self,
        sequence: &[Job],
        block: &[Job],
        home: usize,
        may_stay: bool,
        random: &mut Random,
    ) {
        let family = |job: Option<&Job>| job.map_or(NO_FAMILY, |&job| self.family[job as usize]);
        let (first, last) = (family(block.first()), family(block.last()));
        let stays_among_its_own = block.len() == 1 && self.has_batches && random.random();
        let goes_inside = block.len() == 1 || random.random_bool(INSIDE);
        let suits = |&gap: &usize| {
            let (before, after) =
                (family(sequence.get(gap.wrapping_sub(1))), family(sequence.get(gap)));
            let (joins, between) = ((before == first) | (after == last), before != after);
            (joins & (between | goes_inside)) | (between & !stays_among_its_own)
        };
        let wanted = (LANES << usize::from(random.random_bool(FAR))) - usize::from(may_stay);
        let (mut earlier, mut later) =
            ((0..home).rev().filter(suits), (home + 1..=sequence.len()).filter(suits));
        let gaps = &mut self.gaps;
        gaps.clear();
        gaps.extend(earlier.by_ref().take(wanted / 2));
        gaps.extend(later.by_ref().take(wanted - gaps.len()));
        gaps.extend(earlier.take(wanted - gaps.len()));
        if may_stay || gaps.is_empty() {
            gaps.push(home);
        }
        gaps.sort_unstable();
    }
}

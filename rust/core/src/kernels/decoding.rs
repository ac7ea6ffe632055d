//! The evaluator where jobs have a choice. A change early in an order can move every later
//! operation to another machine, so each candidate is decoded whole.

use std::ops::Range;

use super::{Evaluator, UNKNOWN, stages};
use crate::control::Watch;
use crate::lanes::LANES;
use crate::model::{Decoder, Shop, Verdict, with_lanes};
use crate::moves::Move;
use crate::{Control, Cost, Job, Problem};

/// Decodes up to [`LANES`] orders of equal length at once.
pub trait BlockDecoder {
    fn verdicts(&mut self, sequences: &[Vec<Job>]) -> [Verdict; LANES];
}

pub struct Decoding<'a> {
    decoder: Decoder<'a>,
    /// Present where the vector kernel applies.
    in_lanes: Option<Box<dyn BlockDecoder + 'a>>,
    watch: Watch<'a>,
    /// The steps that one job takes to decode.
    steps: usize,
    loaded: Vec<Job>,
    block: Vec<Vec<Job>>,
    verdicts: Vec<Verdict>,
    /// The last scan, by lane and target position.
    scanned: Vec<Vec<Cost>>,
}

impl<'a> Decoding<'a> {
    pub fn new(problem: &'a Problem, shop: &'a Shop, control: &'a Control) -> Self {
        let in_lanes = || with_lanes!(problem, tables, simd => stages::boxed(simd, tables, shop));
        Self {
            decoder: Decoder::new(problem, shop),
            in_lanes: problem.decodes_in_lanes().then(in_lanes),
            watch: Watch::new(control),
            steps: problem.lines() * problem.machines(),
            loaded: Vec::new(),
            block: vec![Vec::new(); LANES],
            verdicts: Vec::new(),
            scanned: vec![Vec::new(); LANES],
        }
    }

    pub fn verdict(&mut self, sequence: &[Job]) -> Verdict {
        self.decoder.verdict(sequence)
    }

    /// One for each move, but for those that the deadline cuts off.
    pub fn verdicts(&mut self, sequence: &[Job], moves: &[Move]) -> &[Verdict] {
        sequence.clone_into(&mut self.loaded);
        self.judge_each(moves.len(), |index, jobs| moves[index].apply(jobs));
        &self.verdicts
    }

    /// Has `write` make each of so many candidates from the loaded sequence.
    fn judge_each(&mut self, count: usize, write: impl Fn(usize, &mut Vec<Job>)) {
        let width = if self.in_lanes.is_some() { LANES } else { 1 };
        self.verdicts.clear();
        for first in (0..count).step_by(width) {
            let block = &mut self.block[..width.min(count - first)];
            for (lane, candidate) in block.iter_mut().enumerate() {
                candidate.clone_from(&self.loaded);
                write(first + lane, candidate);
            }
            match &mut self.in_lanes {
                Some(lanes) => self.verdicts.extend(&lanes.verdicts(block)[..block.len()]),
                None => self.verdicts.push(self.decoder.verdict(&block[0])),
            }
            if self.watch.expired_after(block[0].len() * self.steps) {
                break;
            }
        }
    }

    fn cost_each(
        &mut self,
        count: usize,
        costs: &mut Vec<Cost>,
        write: impl Fn(usize, &mut Vec<Job>),
    ) {
        self.judge_each(count, write);
        costs.clear();
        costs.extend(self.verdicts.iter().map(|verdict| verdict.cost));
        costs.resize(count, UNKNOWN);
    }
}

impl Evaluator for Decoding<'_> {
    fn load(&mut self, sequence: &[Job]) -> Cost {
        sequence.clone_into(&mut self.loaded);
        self.watch.expired_after(sequence.len() * self.steps);
        self.decoder.cost(sequence)
    }

    fn move_costs(&mut self, moves: &[Move], costs: &mut Vec<Cost>) {
        self.cost_each(moves.len(), costs, |index, jobs| moves[index].apply(jobs));
    }

    fn insertion_costs(&mut self, job: Job, costs: &mut Vec<Cost>) {
        self.cost_each(self.loaded.len() + 1, costs, |gap, jobs| jobs.insert(gap, job));
    }

    fn block_costs(
        &mut self,
        sequence: &[Job],
        block: &[Job],
        gaps: &[usize],
        costs: &mut Vec<Cost>,
    ) {
        sequence.clone_into(&mut self.loaded);
        self.cost_each(gaps.len(), costs, |index, jobs| {
            jobs.splice(gaps[index]..gaps[index], block.iter().copied());
        });
    }

    /// A shop has no one front, so the costs stand in.
    fn front_totals(&mut self, sequence: &[Job], jobs: &[Job], totals: &mut Vec<Cost>) {
        sequence.clone_into(&mut self.loaded);
        self.cost_each(jobs.len(), totals, |index, sequence| sequence.push(jobs[index]));
    }

    fn scan(&mut self, first: usize, reach: usize) -> [Cost; LANES] {
        let (length, mut costs) = (self.loaded.len(), Vec::new());
        self.scanned.iter_mut().for_each(|costs| *costs = vec![UNKNOWN; length]);
        let near = |from: usize| {
            from.saturating_sub(reach)..length.min(from.saturating_add(reach.min(length)) + 1)
        };
        let pairs: Vec<(usize, usize)> = (first..length.min(first + LANES))
            .flat_map(|from| near(from).filter(move |&to| to != from).map(move |to| (from, to)))
            .collect();
        self.cost_each(pairs.len(), &mut costs, |index, jobs| {
            Move::relocate(pairs[index].0, pairs[index].1, 1).apply(jobs);
        });
        for ((from, to), cost) in pairs.into_iter().zip(costs) {
            self.scanned[from - first][to] = cost;
        }
        std::array::from_fn(|lane| self.scanned[lane].iter().copied().min().unwrap_or(UNKNOWN))
    }

    fn scan_trades(&mut self, _: usize, _: &[Job; LANES]) -> [Cost; LANES] {
        [UNKNOWN; LANES]
    }

    fn scanned_costs(&self, lane: usize, costs: &mut Vec<Cost>) {
        costs.clone_from(&self.scanned[lane]);
    }

    fn splices(&mut self, _: Range<usize>, moves: &mut Vec<Move>) {
        moves.clear();
    }

    fn sequence_costs(&mut self, sequences: &[&[Job]]) -> [Cost; LANES] {
        let mut costs = Vec::new();
        self.cost_each(sequences.len(), &mut costs, |index, jobs| {
            sequences[index].clone_into(jobs)
        });
        std::array::from_fn(|lane| costs[lane.min(costs.len() - 1)])
    }

    fn expired(&self) -> bool {
        self.watch.expired()
    }
}

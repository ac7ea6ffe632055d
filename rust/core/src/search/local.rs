//! Descent by relocations, sixteen jobs at a time, by exchanges and by splices.

use rand::RngExt;

use super::cheapest;
use crate::kernels::{Evaluator, UNKNOWN};
use crate::lanes::LANES;
use crate::moves::Move;
use crate::random::Random;
use crate::{Cost, Job};

#[derive(Debug, Clone, Copy)]
pub struct Neighbourhood {
    /// Relocations further than this need not be tried.
    pub reach: usize,
    /// Jobs up to this far apart are exchanged. With 0, none are.
    pub exchange_reach: usize,
    /// On a line with tails, stretches within so many gaps change places. With 0, none do.
    pub splice_reach: usize,
    /// Whether to take moves that change nothing, which crosses a makespan's plateaus.
    pub sideways: bool,
}

pub struct LocalSearch<'a> {
    evaluator: Box<dyn Evaluator + 'a>,
    neighbourhood: Neighbourhood,
    costs: Vec<Cost>,
    moves: Vec<Move>,
    /// The candidates costed so far.
    pub tried: usize,
}

impl<'a> LocalSearch<'a> {
    pub fn new(evaluator: Box<dyn Evaluator + 'a>, neighbourhood: Neighbourhood) -> Self {
        Self { evaluator, neighbourhood, costs: Vec::new(), moves: Vec::new(), tried: 0 }
    }

    /// Inserts a job at one of its best positions. Returns false if the run was stopped first.
    pub fn insert(&mut self, sequence: &mut Vec<Job>, job: Job, random: &mut Random) -> bool {
        let (gap, _) = self.best_gap(sequence, job, random);
        sequence.insert(gap, job);
        !self.evaluator.expired()
    }

    /// One of the best positions for a further job, with the cost.
    pub fn best_gap(&mut self, sequence: &[Job], job: Job, random: &mut Random) -> (usize, Cost) {
        self.evaluator.load(sequence);
        self.evaluator.insertion_costs(job, &mut self.costs);
        self.tried += self.costs.len();
        any_cheapest(&self.costs, random)
    }

    /// The least costs if the jobs from `first` on each make way for another one.
    pub fn trades(&mut self, first: usize, others: &[Job; LANES]) -> [Cost; LANES] {
        self.evaluator.scan_trades(first, others)
    }

    /// Carries out one of the last [`LocalSearch::trades`]. The sequence is not loaded again.
    pub fn trade(
        &mut self,
        sequence: &mut [Job],
        first: usize,
        lane: usize,
        job: Job,
        random: &mut Random,
    ) {
        self.evaluator.scanned_costs(lane, &mut self.costs);
        sequence[first + lane] = job;
        Move::relocate(first + lane, any_cheapest(&self.costs, random).0, 1).apply(sequence);
    }

    pub fn load(&mut self, sequence: &[Job]) -> Cost {
        self.evaluator.load(sequence)
    }

    /// Improves a sequence until a round of all its jobs fails, and returns its cost.
    pub fn descend(&mut self, sequence: &mut [Job], random: &mut Random) -> Cost {
        let mut cost = self.evaluator.load(sequence);
        if sequence.len() < 2 {
            return cost;
        }
        loop {
            self.sweep(sequence, &mut cost, random, Self::best_relocation);
            let relocated = cost;
            if self.neighbourhood.exchange_reach > 0 {
                self.sweep(sequence, &mut cost, random, Self::best_exchange);
            }
            while let Some(change) = self.best_splice(sequence.len(), cost, random) {
                change.apply(sequence);
                cost = self.evaluator.load(sequence);
            }
            if cost == relocated {
                return cost;
            }
        }
    }

    /// Goes round the blocks of jobs, and takes each one's best move.
    fn sweep(
        &mut self,
        sequence: &mut [Job],
        cost: &mut Cost,
        random: &mut Random,
        best_move: impl Fn(&mut Self, usize, usize, Cost, &mut Random) -> Option<Move>,
    ) {
        let length = sequence.len();
        let blocks = length.div_ceil(LANES);
        let (mut block, mut failures) = (random.random_range(0..blocks), 0);
        while failures < blocks && *cost > 0 && !self.evaluator.expired() {
            // Blocks overlap a little rather than leave the last one nearly empty.
            let first = block * length.saturating_sub(LANES) / (blocks - 1).max(1);
            let (last_cost, tolerated) = (*cost, *cost - u64::from(!self.neighbourhood.sideways));
            if let Some(change) = best_move(self, first, length, tolerated, random) {
                change.apply(sequence);
                *cost = self.evaluator.load(sequence);
            }
            failures = if *cost < last_cost { 0 } else { failures + 1 };
            block = (block + 1) % blocks;
        }
    }

    fn best_relocation(
        &mut self,
        first: usize,
        length: usize,
        tolerated: Cost,
        random: &mut Random,
    ) -> Option<Move> {
        self.tried += LANES.min(length) * (length - 1);
        let (lane, cost) =
            any_cheapest(&self.evaluator.scan(first, self.neighbourhood.reach), random);
        (cost <= tolerated && cost != UNKNOWN).then(|| {
            self.evaluator.scanned_costs(lane, &mut self.costs);
            Move::relocate(first + lane, any_cheapest(&self.costs, random).0, 1)
        })
    }

    fn best_exchange(
        &mut self,
        first: usize,
        length: usize,
        tolerated: Cost,
        _: &mut Random,
    ) -> Option<Move> {
        let reach = self.neighbourhood.exchange_reach.min(length);
        self.moves.clear();
        for a in first..length.min(first + LANES) {
            // Exchanging neighbours is a relocation.
            self.moves.extend((a + 2..length.min(a + reach + 1)).map(|b| Move::exchange(a, b, 1)));
        }
        self.best_listed(tolerated)
    }

    fn best_splice(&mut self, length: usize, cost: Cost, random: &mut Random) -> Option<Move> {
        let reach = self.neighbourhood.splice_reach.min(length + 1);
        if reach == 0 || cost == 0 || self.evaluator.expired() {
            return None;
        }
        let first = random.random_range(0..=length + 1 - reach);
        self.evaluator.splices(first..first + reach, &mut self.moves);
        self.best_listed(cost - 1)
    }

    fn best_listed(&mut self, tolerated: Cost) -> Option<Move> {
        if self.moves.is_empty() {
            return None;
        }
        self.evaluator.move_costs(&self.moves, &mut self.costs);
        self.tried += self.moves.len();
        let (index, cost) = cheapest(&self.costs);
        (cost <= tolerated).then(|| self.moves[index])
    }
}

/// A random one of the positions of the least cost, with that cost.
fn any_cheapest(costs: &[Cost], random: &mut Random) -> (usize, Cost) {
    let (first, least) = cheapest(costs);
    let mut ties = (first..costs.len()).filter(|&position| costs[position] == least);
    let choice = random.random_range(0..ties.clone().count());
    (ties.nth(choice).unwrap_or(first), least)
}

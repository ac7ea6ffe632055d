//! One iteration: a region of the sequence is upset, and then mended.

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::Settings;
use super::placer::{Placer, Shapes};
use crate::random::Random;
use crate::{Job, Solution};

/// The share of the iterations that take blocks apart. The others move them whole.
const SCATTERED: f64 = 0.75;
/// How much hotter than the search a block is that is forced to move.
const KICK: f64 = 6.0;
/// Mending ends after so many times its patience, even while it gains.
const MOST_PATIENCE: usize = 20;

pub struct Trial<'a, 'p> {
    solution: Solution,
    /// The region's middle, and then the positions at which the sequence has changed.
    spots: Vec<usize>,
    placer: &'a mut Placer<'p>,
    settings: &'a Settings,
    random: &'a mut Random,
}

impl<'a, 'p> Trial<'a, 'p> {
    pub fn new(
        solution: Solution,
        placer: &'a mut Placer<'p>,
        settings: &'a Settings,
        random: &'a mut Random,
    ) -> Self {
        let spots = vec![random.random_range(0..solution.sequence.len())];
        Self { solution, spots, placer, settings, random }
    }

    /// The outcome is not valid if the run was stopped meanwhile.
    pub fn run(mut self) -> Solution {
        let (before, blocks) =
            (self.solution.cost, self.random.random_range(1..=self.settings.blocks));
        if self.random.random_bool(SCATTERED) {
            self.scatter(blocks);
        } else {
            self.kick(blocks);
        }
        let (patience, mut failures) = (self.settings.patience, 0);
        for _ in 0..MOST_PATIENCE * patience {
            if failures == patience || self.solution.cost == before || self.placer.expired() {
                break;
            }
            failures = if self.mend() { 0 } else { failures + 1 };
        }
        self.solution
    }

    /// Takes blocks out of the region, and puts their jobs back one by one.
    fn scatter(&mut self, blocks: usize) {
        let mut loose: Vec<(Job, usize)> = Vec::new();
        for _ in 0..blocks {
            if !self.solution.sequence.is_empty() {
                let (jobs, home) =
                    self.take(self.spots[0], Shapes::TO_SCATTER, self.settings.spread);
                loose.extend(jobs.into_iter().map(|job| (job, home)));
            }
        }
        loose.shuffle(self.random);
        for (index, (job, home)) in loose.into_iter().enumerate() {
            if !self.placer.expired() {
                // The first may not go back, or all the others would follow it.
                let gap = self.put(&[job], home, index > 0, 0.0);
                self.spots.push(gap);
            }
        }
    }

    /// Forces blocks of the region to move.
    fn kick(&mut self, blocks: usize) {
        for _ in 0..blocks {
            let (jobs, home) = self.take(self.spots[0], Shapes::TO_KICK, usize::MAX);
            let gap = self.put(&jobs, home, false, KICK);
            self.spots.extend([gap, home]);
        }
    }

    /// Moves a block near a spot to its best place, and tells whether that helped.
    fn mend(&mut self) -> bool {
        let (before, spot) = (self.solution.cost, self.spots.choose(self.random).copied());
        let (jobs, home) = self.take(spot.unwrap_or_default(), Shapes::TO_MEND, usize::MAX);
        let gap = self.put(&jobs, home, true, 0.0);
        let helped = self.placer.excess(self.solution.cost, before) < 0.0;
        self.spots.extend(helped.then_some(gap));
        helped
    }

    /// Takes out a block around a job near a spot, up to `reach` to each side of that job.
    /// Returns its jobs, and where it was.
    fn take(&mut self, spot: usize, shapes: Shapes, reach: usize) -> (Vec<Job>, usize) {
        let (sequence, spread) = (&mut self.solution.sequence, self.settings.spread);
        let (spot, last) = (spot.min(sequence.len() - 1), sequence.len() - 1);
        let at = self.random.random_range(spot.saturating_sub(spread)..=last.min(spot + spread));
        let block = self.placer.block_at(sequence, at, shapes, self.random);
        let (start, end) = (at - reach.min(at - block.start), at + reach.min(block.end - 1 - at));
        (sequence.drain(start..=end).collect(), start)
    }

    fn put(&mut self, jobs: &[Job], home: usize, may_stay: bool, heat: f64) -> usize {
        let Solution { sequence, cost } = &mut self.solution;
        let gap;
        (gap, *cost) = self.placer.place(sequence, jobs, home, may_stay, heat, self.random);
        gap
    }
}

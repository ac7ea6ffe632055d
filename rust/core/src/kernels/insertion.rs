//! Inserting one more job, with one position in each lane.

use super::{Evaluator, Kernels, UNKNOWN, known, vectorized};
use crate::lanes::{LANES, Lanes, per_lane};
use crate::moves::Move;
use crate::{Cost, Job};

impl<V: Lanes> Kernels<'_, V> {
    /// Taillard's acceleration: each position costs one append and one join.
    pub(super) fn insert_between_heads_and_tails(&mut self, job: Job, costs: &mut Vec<Cost>) {
        let Self { simd, tables, base, train, .. } = self;
        let (line, length) = (&tables.forward, base.len());
        costs.clear();
        vectorized!(*simd, {
            for first in (0..=length).step_by(LANES) {
                let positions = per_lane(|lane| length.min(first + lane));
                train.start_after(&base.heads, &positions);
                train.push_same(line, job);
                let makespans =
                    train.join_each(line, &base.tails, &per_lane(|lane| length - positions[lane]));
                costs.extend(makespans.words().map(known));
            }
        });
        costs.truncate(length + 1);
        self.watch.expired_after(length * self.tables.machines / 4);
        for (position, cost) in costs.iter_mut().enumerate() {
            if *cost == UNKNOWN && !self.watch.expired_after(length * self.tables.machines) {
                let mut sequence = self.base.sequence().to_vec();
                sequence.insert(position, job);
                *cost = self.problem.cost(&sequence);
            }
        }
    }

    /// Puts the job last, and moves it to each earlier position.
    pub(super) fn insert_by_moves(&mut self, job: Job, costs: &mut Vec<Cost>) {
        let length = self.base.len();
        let extended = [self.base.sequence(), &[job]].concat();
        let at_the_end = self.load(&extended);
        let moves: Vec<Move> = (0..length).map(|to| Move::relocate(length, to, 1)).collect();
        self.move_costs(&moves, costs);
        costs.push(at_the_end);
        self.load(&extended[..length]);
    }
}

//! Arbitrary candidates: each lane runs through its own jobs, over the changed span only.

use super::meter::Meters;
use super::{Kernels, UNKNOWN, known, vectorized};
use crate::lanes::{LANES, Lanes, TILE, Word, per_lane};
use crate::moves::Move;
use crate::{Cost, Job};

impl<V: Lanes> Kernels<'_, V> {
    pub(super) fn evaluate_moves(&mut self, moves: &[Move], costs: &mut [Cost]) {
        // A block runs as long as its longest lane, so like goes with like.
        let joins = self.tables.mirror.is_some();
        let mut order = std::mem::take(&mut self.order);
        order.clear();
        order.extend(moves.iter().enumerate().map(|(index, change)| {
            let key =
                if joins { change.end - change.start } else { change.start << 16 | change.end };
            (key as u64) << 32 | index as u64
        }));
        if moves.len() > LANES {
            order.sort_unstable();
        }
        for block in order.chunks(LANES) {
            let indices = per_lane(|lane| block[lane.min(block.len() - 1)] as u32 as usize);
            let (block_costs, steps) = self.evaluate_block(&indices.map(|index| &moves[index]));
            for (index, cost) in indices.into_iter().zip(block_costs) {
                costs[index] = if cost == UNKNOWN { self.exact_cost(&moves[index]) } else { cost };
            }
            if self.watch.expired_after(2 * steps * self.tables.machines) {
                break;
            }
        }
        self.order = order;
    }

    #[cold]
    fn exact_cost(&self, change: &Move) -> Cost {
        let mut sequence = self.base.sequence().to_vec();
        change.apply(&mut sequence);
        self.problem.line_cost(&sequence)
    }

    /// Returns the costs, and how many positions were run through.
    fn evaluate_block(&mut self, moves: &[&Move; LANES]) -> ([Cost; LANES], usize) {
        let (sequence, joins) = (self.base.sequence(), self.tables.mirror.is_some());
        let length = sequence.len();
        let (starts, steps) = if joins {
            let steps = moves.iter().fold(0, |most, change| most.max(change.end - change.start));
            (per_lane(|lane| moves[lane].start.min(length - steps)), steps)
        } else if self.tables.charges_shift() {
            ([0; LANES], length)
        } else {
            let start = moves.iter().fold(length, |least, change| least.min(change.start));
            let end = moves.iter().fold(0, |most, change| most.max(change.end));
            ([start; LANES], end - start)
        };
        let stride = steps.next_multiple_of(TILE);
        self.lane_jobs.resize(LANES * stride, 0);
        for ((jobs, change), start) in
            self.lane_jobs.chunks_exact_mut(stride).zip(moves).zip(starts)
        {
            jobs[..steps].copy_from_slice(&sequence[start..start + steps]);
            change.rearrange(&mut jobs[change.start - start..change.end - start]);
        }
        let costs = self.run_lanes(&starts, steps, length);
        (costs, if joins { steps + 2 } else { length - starts[0] })
    }

    pub(super) fn evaluate_sequences(&mut self, sequences: &[&[Job]]) -> [Cost; LANES] {
        let length = self.tables.jobs;
        self.lane_jobs.clear();
        for lane in 0..LANES {
            self.lane_jobs.extend(sequences[lane.min(sequences.len() - 1)]);
            self.lane_jobs.resize((lane + 1) * length.next_multiple_of(TILE), 0);
        }
        let mut costs = self.run_lanes(&[0; LANES], length, length);
        for (cost, sequence) in costs.iter_mut().zip(sequences) {
            if *cost == UNKNOWN {
                *cost = self.problem.line_cost(sequence);
            }
        }
        self.watch.expired_after(2 * length * self.tables.machines);
        costs
    }

    /// Runs each lane from its start through its `steps` own jobs, then through the loaded
    /// sequence up to `length`. The starts may differ only where there are tails to join.
    fn run_lanes(&mut self, starts: &[usize; LANES], steps: usize, length: usize) -> [Cost; LANES] {
        let Self { simd, tables, base, train, lane_jobs, .. } = self;
        let (simd, tables, line) = (*simd, *tables, &tables.forward);
        let before = base.scores(tables, starts[0]);
        let metered = !tables.ends() && !tables.charges_shift();
        vectorized!(simd, {
            if tables.mirror.is_some() {
                train.start_after(line, &base.heads, starts);
            } else {
                train.start_at(line, base.heads.rows.row(starts[0]), base.heads.last_of(starts[0]));
            }
            let mut meters = Meters::new(simd, tables);
            let (tiles, width) = (lane_jobs.as_chunks::<TILE>().0, steps.div_ceil(TILE));
            for tile in 0..width {
                let mut rows = [&tiles[0]; LANES];
                for lane in 0..LANES {
                    rows[lane] = &tiles[lane * width + tile];
                }
                let by_step = <Job as Word>::Lanes::<V::Simd>::transpose(simd, rows);
                for jobs in &by_step[..TILE.min(steps - tile * TILE)] {
                    let end = train.push_each(line, &jobs.words());
                    if metered {
                        meters.add(&jobs.words(), end);
                    }
                }
            }
            if tables.mirror.is_some() {
                let rest = per_lane(|lane| length - starts[lane] - steps);
                return train.join_each(line, &base.tails, &rest).words().map(known);
            }
            for position in starts[0] + steps..length {
                let job = base.sequence()[position];
                let end = train.push_same(line, job);
                if metered {
                    meters.add(&[job; LANES], end);
                }
            }
            let ends = train.end().words();
            if tables.ends() {
                return ends.map(known);
            }
            if tables.charges_shift() {
                let jobs = |lane| &lane_jobs[lane * width * TILE..][..steps];
                return per_lane(|lane| tables.cost_back_to_back(jobs(lane), ends[lane].widen()));
            }
            meters.costs(before, &V::costs(train.changeovers))
        })
    }
}

//! Adding further jobs to a sequence, with one gap or one job in each lane.

use super::meter::Meters;
use super::{Evaluator, Kernels, UNKNOWN, known, vectorized};
use crate::lanes::{LANES, Lanes, first_lanes, per_lane};
use crate::moves::Move;
use crate::{Cost, Job};

impl<V: Lanes> Kernels<'_, V> {
    pub(super) fn append_each(&mut self, jobs: &[Job], totals: &mut Vec<Cost>) {
        let Self { simd, tables, base, train, .. } = self;
        let (line, length) = (&tables.forward, base.len());
        totals.clear();
        vectorized!(*simd, {
            for jobs in jobs.chunks(LANES) {
                train.start_at(line, base.heads.rows.row(length), base.heads.last_of(length));
                train.push_each(line, &per_lane(|lane| jobs[lane.min(jobs.len() - 1)]));
                let mut total = V::total(*simd, &[0; LANES]);
                for free in &train.front[..tables.machines] {
                    total = free.add_to(total);
                }
                totals.extend(&V::costs(total)[..jobs.len()]);
            }
        })
    }

    /// Taillard's acceleration: each gap costs the block's appends and one join.
    pub(super) fn insert_between_heads_and_tails(
        &mut self,
        block: &[Job],
        count: usize,
        gap: impl Fn(usize) -> usize,
        costs: &mut Vec<Cost>,
    ) {
        let Self { simd, tables, base, train, .. } = self;
        let (line, length) = (&tables.forward, base.len());
        costs.clear();
        vectorized!(*simd, {
            for first in (0..count).step_by(LANES) {
                let gaps = per_lane(|lane| gap((count - 1).min(first + lane)));
                train.start_after(line, &base.heads, &gaps);
                for &job in block {
                    train.push_same(line, job);
                }
                let makespans =
                    train.join_each(line, &base.tails, &per_lane(|lane| length - gaps[lane]));
                costs.extend(makespans.words().map(known));
            }
        });
        costs.truncate(count);
        self.watch.expired_after(count * block.len() * self.tables.machines / 4);
        for (index, cost) in costs.iter_mut().enumerate() {
            if *cost == UNKNOWN && !self.watch.expired_after(length * self.tables.machines) {
                *cost = self.problem.line_cost(&inserted(self.base.sequence(), block, gap(index)));
            }
        }
    }

    /// It needs no tails. Only the part of the sequence up to the last gap is loaded.
    pub(super) fn insert_and_walk_on(
        &mut self,
        sequence: &[Job],
        block: &[Job],
        gaps: &[usize],
        costs: &mut Vec<Cost>,
    ) {
        costs.clear();
        self.load_fronts(&sequence[..gaps.last().copied().unwrap_or(0)], false);
        for chunk in gaps.chunks(LANES) {
            let found =
                self.walk(sequence, block, &per_lane(|lane| chunk[lane.min(chunk.len() - 1)]));
            costs.extend(chunk.iter().zip(found).map(|(&gap, cost)| match cost {
                UNKNOWN => self.problem.line_cost(&inserted(sequence, block, gap)),
                _ => cost,
            }));
            if self
                .watch
                .expired_after((sequence.len() + block.len() - chunk[0]) * self.tables.machines)
            {
                break;
            }
        }
        costs.resize(gaps.len(), UNKNOWN);
    }

    /// Each lane first takes the block and the job after its gap. Then all walk along the
    /// sequence together, with its times broadcast, and each takes up its own front as it passes.
    fn walk(&mut self, sequence: &[Job], block: &[Job], gaps: &[usize; LANES]) -> [Cost; LANES] {
        let Self { simd, tables, base, train, spare_train: entered, ends, .. } = self;
        let (simd, tables, line, first) = (*simd, *tables, &tables.forward, gaps[0]);
        let (before, heads) = (base.scores(tables, first), &base.heads);
        ends.resize(sequence.len(), V::zero(simd));
        vectorized!(simd, {
            let mut meters = Meters::new(simd, tables);
            entered.start_after(line, heads, gaps);
            for &job in block {
                meters.add(&[job; LANES], entered.push_same(line, job));
            }
            let next = per_lane(|lane| sequence.get(gaps[lane]).map_or(tables.no_job(), |&j| j));
            let next_ends = entered.push_each(line, &next);
            train.start_at(line, heads.rows.row(first), heads.last_of(first));
            let (mut position, mut lane) = (first, 0);
            while position < sequence.len() {
                let until =
                    gaps.get(lane).map_or(sequence.len(), |gap| sequence.len().min(gap + 1));
                train.push_all(line, &sequence[position..until], &mut ends[position..until]);
                let equal = gaps[lane..].iter().take_while(|&&gap| gap + 1 == until).count();
                let entering = first_lanes(equal).unbounded_shl(lane as u32);
                train.take_fronts(entered, entering);
                ends[until - 1] = next_ends.blend(entering, ends[until - 1]);
                (position, lane) = (until, lane + equal);
            }
            meters.add_all(&sequence[first..], &ends[first..]);
            let mut changeovers = [0; LANES];
            if line.counts_setups {
                let (own, walked) = (V::costs(entered.changeovers), V::costs(train.changeovers));
                // The walk has counted the changeover into which the block came.
                let replaced =
                    |gap, job| line.changeover(heads.rows.row(gap), heads.last_of(gap), job);
                changeovers =
                    per_lane(|lane| own[lane] + walked[lane] - replaced(gaps[lane], next[lane]));
            }
            meters.costs(before, &changeovers)
        })
    }

    /// Puts the block last, and moves it to each earlier gap.
    pub(super) fn insert_by_moves(
        &mut self,
        sequence: &[Job],
        block: &[Job],
        gaps: &[usize],
        costs: &mut Vec<Cost>,
    ) {
        self.load(&[sequence, block].concat());
        let to_gap = |&gap: &usize| Move::relocate(sequence.len(), gap, block.len());
        self.move_costs(&Vec::from_iter(gaps.iter().map(to_gap)), costs);
    }

    /// The scan for lines that have no faster one.
    pub(super) fn scan_by_insertions(&mut self, first: usize, reach: usize) {
        let (sequence, mut costs) = (self.base.sequence().to_vec(), Vec::new());
        for from in first..sequence.len().min(first + LANES) {
            let others = [&sequence[..from], &sequence[from + 1..]].concat();
            let near = from.saturating_sub(reach)..sequence.len().min(from + reach + 1);
            let gaps: Vec<usize> = near.filter(|&to| to != from).collect();
            self.block_costs(&others, &[sequence[from]], &gaps, &mut costs);
            for (to, &cost) in gaps.into_iter().zip(&costs) {
                self.scanned[to][from - first] = cost;
            }
        }
        self.load(&sequence);
    }
}

#[cold]
fn inserted(sequence: &[Job], block: &[Job], gap: usize) -> Vec<Job> {
    [&sequence[..gap], block, &sequence[gap..]].concat()
}

//! The loaded sequence, with the fronts that its neighbours share.

use super::{UNKNOWN, known};
use crate::lanes::{Lanes, Rows, Word};
use crate::model::{Side, Tables};
use crate::{Cost, Job};

/// The fronts of a sequence as seen from one end of the line.
pub struct Fronts<W> {
    /// Row `i` is the front after the first `i` jobs from this end.
    pub rows: Rows<W>,
    /// The sequence from this end, between two [`Tables::no_job`].
    padded: Vec<Job>,
}

impl<W: Word> Fronts<W> {
    fn new(tables: &Tables<W>, rows: usize) -> Self {
        Self { rows: Rows::zeros(rows, tables.machines), padded: vec![tables.no_job(); 2] }
    }

    #[inline(always)]
    pub fn jobs(&self) -> &[Job] {
        &self.padded[1..self.padded.len() - 1]
    }

    /// The last of the first `count` jobs.
    #[inline(always)]
    pub fn last_of(&self, count: usize) -> Job {
        self.padded[count]
    }

    /// Recomputes the fronts that change, and returns how many jobs were kept.
    #[inline(always)]
    fn load<'a, V: Lanes<Word = W>>(
        &mut self,
        simd: V::Simd,
        side: &Side<W>,
        jobs: impl Iterator<Item = &'a Job> + Clone,
    ) -> usize {
        let kept = self.jobs().iter().zip(jobs.clone()).take_while(|(a, b)| a == b).count();
        self.padded.truncate(kept + 1);
        self.padded.extend(jobs.skip(kept));
        for count in kept + 1..self.padded.len() {
            let (before, after) = self.rows.step(count);
            side.append_into::<V>(simd, before, self.padded[count - 1], self.padded[count], after);
        }
        self.padded.push(self.padded[0]);
        kept
    }
}

pub struct Base<W> {
    pub heads: Fronts<W>,
    /// Filled only where the tables have a mirror.
    pub tails: Fronts<W>,
    /// Entry `i` is the charge of the first `i` jobs, under a sum objective.
    pub charged: Vec<Cost>,
}

impl<W: Word> Base<W> {
    pub fn new(tables: &Tables<W>) -> Self {
        let tail_rows = if tables.mirror.is_some() { tables.jobs + 1 } else { 0 };
        Self {
            heads: Fronts::new(tables, tables.jobs + 1),
            tails: Fronts::new(tables, tail_rows),
            charged: vec![0; tables.jobs + 1],
        }
    }

    #[inline(always)]
    pub fn sequence(&self) -> &[Job] {
        self.heads.jobs()
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.sequence().len()
    }

    /// Returns the cost, unless the makespan saturated.
    #[inline(always)]
    pub fn load<V: Lanes<Word = W>>(
        &mut self,
        simd: V::Simd,
        tables: &Tables<W>,
        sequence: &[Job],
    ) -> Option<Cost> {
        let kept = self.heads.load::<V>(simd, &tables.forward, sequence.iter());
        if let Some(mirror) = &tables.mirror {
            self.tails.load::<V>(simd, mirror, sequence.iter().rev());
        }
        let end = |count: usize| self.heads.rows.row(count)[tables.machines - 1];
        if !tables.sums() {
            return Some(known(end(sequence.len()))).filter(|&cost| cost != UNKNOWN);
        }
        if tables.charges_shift() {
            return Some(tables.charge_back_to_back(sequence, end(sequence.len()).widen()));
        }
        for i in kept..sequence.len() {
            self.charged[i + 1] = self.charged[i] + tables.charge(sequence[i], end(i + 1).widen());
        }
        Some(self.charged[sequence.len()])
    }
}

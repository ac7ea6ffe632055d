//! The changeovers between families of jobs.

use super::{Job, SetupSpec};
use crate::lanes::{Rows, Word};

#[derive(Debug, Clone)]
pub struct Setups<W> {
    pub rows: Rows<W>,
    /// Whether each row has a time that is not 0.
    needed: Vec<bool>,
    family: Vec<usize>,
    families: usize,
}

impl<W: Word> Setups<W> {
    pub fn new(stated: &SetupSpec, machines: usize, mirrored: bool) -> Self {
        // One more family stands for the empty line, before the first job and after the last.
        let families = stated.families + 1;
        let rows = Rows::from_fn(families * families, machines, |pair, k| {
            let (from, to) = (pair / families, pair % families);
            if mirrored {
                stated.time(machines - 1 - k, to, from)
            } else {
                stated.time(k, from, to)
            }
        });
        let family = stated.family.iter().copied().chain([stated.families]).collect();
        let any = |pair| rows.row(pair).iter().any(|&setup| setup > W::default());
        Self { needed: (0..families * families).map(any).collect(), rows, family, families }
    }

    /// The changeovers between two families.
    #[inline(always)]
    pub fn of_families(&self, from: usize, to: usize) -> &[W] {
        self.rows.row(from * self.families + to)
    }

    #[inline(always)]
    pub fn family(&self, job: Job) -> usize {
        self.family[job as usize]
    }

    /// The shortest changeover to each family, on each machine.
    pub fn least(&self, machines: usize) -> Vec<Vec<W>> {
        let mut members = vec![0; self.families];
        self.family.iter().for_each(|&family| members[family] += 1);
        let mut least = vec![vec![W::MAX; machines]; self.families];
        for from in 0..self.families {
            for to in (0..self.families).filter(|&to| members[from] > usize::from(from == to)) {
                let setups = self.of_families(from, to);
                least[to]
                    .iter_mut()
                    .zip(setups)
                    .for_each(|(least, &setup)| *least = setup.min(*least));
            }
        }
        least
    }

    /// Where `rows` holds the changeover between two jobs.
    #[inline(always)]
    pub fn index(&self, from: Job, to: Job) -> usize {
        self.family[from as usize] * self.families + self.family[to as usize]
    }

    /// The changeovers between two jobs, unless all are 0.
    #[inline(always)]
    pub fn if_any(&self, from: Job, to: Job) -> Option<&[W]> {
        let index = self.index(from, to);
        if self.needed[index] { Some(self.rows.row(index)) } else { None }
    }

    #[inline(always)]
    pub fn between(&self, from: Job, to: Job) -> &[W] {
        self.rows.row(self.index(from, to))
    }
}

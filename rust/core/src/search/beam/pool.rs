//! The children that compete for a place on the next level.

/// A child that is not built yet.
#[derive(Debug, Clone, Copy)]
pub struct Candidate {
    pub guide: f32,
    /// The parent's index times the number of slots, plus the job's slot.
    pub index: u32,
    /// Equal for children that hold the same jobs at each end.
    pub set: u64,
}

impl Candidate {
    #[inline(always)]
    pub fn origin(&self, slots: usize) -> (usize, usize) {
        ((self.index / slots as u32) as usize, (self.index % slots as u32) as usize)
    }

    /// Orders by guide, and breaks ties by index.
    #[inline(always)]
    pub fn rank(&self) -> i64 {
        let bits = self.guide.to_bits() as i32;
        let ordered = bits ^ ((bits >> 31) as u32 >> 1) as i32;
        i64::from(ordered) << 32 | i64::from(self.index)
    }
}

#[derive(Default)]
pub struct Pool {
    pub candidates: Vec<Candidate>,
    /// Only children with a lower guide can still get in.
    pub cutoff: f32,
    wanted: usize,
    table: Vec<u32>,
}

impl Pool {
    pub const MOST_REPETITION: f64 = 3.0;
    /// Two pools of twice the wanted candidates, with slack for their growth and the table.
    pub const BYTES_FOR_A_NODE: usize = 6 * Self::MOST_REPETITION as usize * size_of::<Candidate>();

    pub fn reset(&mut self, wanted: usize, cutoff: f32) {
        self.candidates.clear();
        (self.wanted, self.cutoff) = (wanted, cutoff);
    }

    /// Keeps the pool from growing past twice what is wanted.
    #[inline(always)]
    pub fn tidy(&mut self) {
        if self.candidates.len() > 2 * self.wanted {
            self.keep_best(self.wanted);
        }
    }

    pub fn absorb(&mut self, other: &Self) {
        self.candidates.extend(&other.candidates);
        self.cutoff = self.cutoff.min(other.cutoff);
        self.tidy();
    }

    /// Returns the cut-off.
    pub fn keep_best(&mut self, count: usize) -> f32 {
        if self.candidates.len() > count {
            let (_, first_out, _) =
                self.candidates.select_nth_unstable_by_key(count, Candidate::rank);
            self.cutoff = self.cutoff.min(first_out.guide);
            self.candidates.truncate(count);
        }
        self.cutoff
    }

    /// Of the children that hold the same jobs, keeps the best. The others are seldom worth a
    /// place, and would crowd out different schedules. With `slots`, it keeps the best for each
    /// job that was added last.
    pub fn merge_equal_sets(&mut self, slots: Option<usize>) {
        let key = |child: &Candidate| {
            child.set.wrapping_add(slots.map_or(0, |slots| child.origin(slots).1 as u64))
        };
        const VACANT: u32 = u32::MAX;
        let mask = (3 * self.candidates.len()).next_power_of_two() - 1;
        self.table.clear();
        self.table.resize(mask + 1, VACANT);
        let mut kept = 0;
        for index in 0..self.candidates.len() {
            let candidate = self.candidates[index];
            let mut place = key(&candidate) as usize & mask;
            while self.table[place] != VACANT
                && key(&self.candidates[self.table[place] as usize]) != key(&candidate)
            {
                place = (place + 1) & mask;
            }
            if self.table[place] == VACANT {
                self.table[place] = kept as u32;
                self.candidates[kept] = candidate;
                kept += 1;
            } else if candidate.rank() < self.candidates[self.table[place] as usize].rank() {
                self.candidates[self.table[place] as usize] = candidate;
            }
        }
        self.candidates.truncate(kept);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_of_each_set_survives_and_negative_guides_rank_first() {
        let mut pool = Pool::default();
        pool.reset(2, f32::INFINITY);
        let children = [(3.0, 1), (-1.0, 1), (-2.0, 2), (5.0, 3), (0.0, 2)];
        pool.candidates.extend(children.iter().zip(0..).map(|(&(guide, set), index)| Candidate {
            guide,
            index,
            set,
        }));
        pool.merge_equal_sets(None);
        assert_eq!(pool.keep_best(2), 5.0);
        pool.candidates.sort_by_key(Candidate::rank);
        assert!(pool.candidates.iter().map(|candidate| candidate.index).eq([2, 1]));
    }
}

//! Moves of operations within a stage. Each lets two stretches of work change places.

use std::ops::Range;

use rand::Rng;

use crate::Job;
use crate::model::Shop;
use crate::random::Random;

/// Positions in the queue of a machine, which is counted through all lines.
#[derive(Debug, Clone)]
pub struct Stretch {
    pub machine: usize,
    pub at: Range<usize>,
}

/// On one machine, the second stretch comes right after the first.
#[derive(Debug, Clone)]
pub struct Change(pub Stretch, pub Stretch);

/// Many small choices from one random number, as a move takes only nanoseconds to judge.
struct Dice(u64);

impl Dice {
    #[inline(always)]
    fn below(&mut self, count: usize) -> usize {
        let wide = u128::from(self.0) * count as u128;
        self.0 = wide as u64;
        (wide >> 64) as usize
    }

    /// One job or two, or where there are changeovers often the rest of a batch.
    #[inline(always)]
    fn length(&mut self, shop: &Shop, rest: &[Job]) -> usize {
        match shop.setups().zip(rest.first()).filter(|_| self.below(3) == 0) {
            Some((setups, &first)) => {
                let family = |job: Job| setups.family[job as usize];
                rest.iter().take_while(|&&job| family(job) == family(first)).count()
            }
            None => rest.len().min(1 + usize::from(self.below(5) == 0)),
        }
    }
}

impl Change {
    /// A random change among work that runs at about the same time, unless the draw is void.
    /// `ends` holds when each operation of each queue ends.
    #[inline(always)]
    pub fn draw(
        shop: &Shop,
        stage: usize,
        queues: &[Vec<Job>],
        ends: &[Vec<u64>],
        random: &mut Random,
    ) -> Option<Self> {
        let (mut dice, own) = (Dice(random.next_u64()), &shop.stages[stage]);
        let (line, k) = (dice.below(shop.lines) * shop.machines(), dice.below(own.len()));
        let (a, here) = (line + own.start + k, &queues[line + own.start + k]);
        let from = dice.below(here.len());
        let first = Stretch { machine: a, at: from..from + dice.length(shop, &here[from..]) };
        let kind = dice.below(8);
        if first.at.is_empty() {
            return None;
        } else if kind == 0 || own.len() == 1 {
            let next = first.at.end..first.at.end + dice.length(shop, &here[first.at.end..]);
            return (!next.is_empty()).then_some(Self(first, Stretch { machine: a, at: next }));
        }
        let other = dice.below(own.len() - 1);
        let other = own.start + other + usize::from(other >= k);
        let (b, there) = (line + other, &queues[line + other]);
        let middle = ends[a][from].midpoint(ends[a][from.saturating_sub(1)]);
        let beside = match dice.below(16) {
            0 if shop.setups().is_some() => dice.below(there.len() + 1),
            shift => (ends[b].partition_point(|&end| end <= middle) + usize::from(shift > 13))
                .saturating_sub(usize::from(shift < 2)),
        };
        let (after, k) = (dice.below(2), own.start + k);
        let (beside, gap) = (beside.min(there.len()), there.len().min(beside + after));
        let (here_at, there_at) = match kind {
            1 | 2 if shop.twin[k] == shop.twin[other] => {
                (from + after..here.len(), gap..there.len())
            }
            3 | 4 => (first.at, gap..gap),
            _ => (first.at, beside..beside + dice.length(shop, &there[beside..])),
        };
        let fit = |jobs: &[Job], machine| jobs.iter().all(|&job| shop.allows(job, machine));
        let allowed = shop.twin[k] == shop.twin[other]
            || fit(&here[here_at.clone()], other) && fit(&there[there_at.clone()], k);
        allowed.then_some(Self(
            Stretch { machine: a, at: here_at },
            Stretch { machine: b, at: there_at },
        ))
    }

    /// The one or two machines that it changes.
    pub fn machines(&self) -> impl Iterator<Item = usize> + use<> {
        let (a, b) = (self.0.machine, self.1.machine);
        [a].into_iter().chain((a != b).then_some(b))
    }

    /// Returns the change that takes it back.
    pub fn apply(&self, queues: &mut [Vec<Job>]) -> Self {
        let Self(a, b) = self;
        let resized = |own: &Stretch, start: usize, length: usize| Stretch {
            machine: own.machine,
            at: start..start + length,
        };
        let Ok([here, there]) = queues.get_disjoint_mut([a.machine, b.machine]) else {
            queues[a.machine][a.at.start..b.at.end].rotate_left(a.at.len());
            return Self(
                resized(a, a.at.start, b.at.len()),
                resized(b, a.at.start + b.at.len(), a.at.len()),
            );
        };
        let common = a.at.len().min(b.at.len());
        here[a.at.start..][..common].swap_with_slice(&mut there[b.at.start..][..common]);
        let (rest_here, rest_there) =
            (a.at.start + common..a.at.end, b.at.start + common..b.at.end);
        if rest_there.is_empty() {
            there.splice(rest_there, here.drain(rest_here));
        } else {
            here.splice(rest_here, there.drain(rest_there));
        }
        Self(resized(a, a.at.start, b.at.len()), resized(b, b.at.start, a.at.len()))
    }
}

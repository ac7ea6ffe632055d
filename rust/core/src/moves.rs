//! Neighbourhood moves. Each rearranges one span of a sequence and leaves the rest alone.

use std::ops::Range;

use rand::RngExt;

use crate::Job;
use crate::random::Random;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Move {
    /// The span is `start..end`.
    pub start: usize,
    pub end: usize,
    shape: Shape,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Shape {
    /// The span is cut after `cut` jobs. Each part may be reversed, and they may change places.
    Reconnect { cut: usize, reverse: [bool; 2], swap: bool },
    /// So many of the first and of the last jobs change places.
    Exchange { first: usize, last: usize },
}

impl Move {
    /// Moves the `length` jobs at `from` so that they start at `to`.
    pub fn relocate(from: usize, to: usize, length: usize) -> Self {
        let cut = if from < to { length } else { from - to };
        let shape = Shape::Reconnect { cut, reverse: [false; 2], swap: true };
        Self { start: from.min(to), end: from.max(to) + length, shape }
    }

    /// Swaps the `length` jobs at `a` with those at `b`. They must not overlap.
    pub fn exchange(a: usize, b: usize, length: usize) -> Self {
        Self::trade(a.min(b)..a.min(b) + length, a.max(b)..a.max(b) + length)
    }

    /// Swaps an earlier span with a later one.
    pub fn trade(early: Range<usize>, late: Range<usize>) -> Self {
        let shape = Shape::Exchange { first: early.len(), last: late.len() };
        Self { start: early.start, end: late.end, shape }
    }

    pub fn reverse(start: usize, end: usize) -> Self {
        Self { start, end, shape: Shape::Reconnect { cut: 0, reverse: [false, true], swap: false } }
    }

    pub fn apply(&self, sequence: &mut [Job]) {
        self.rearrange(&mut sequence[self.start..self.end]);
    }

    /// Applies the move to its span alone.
    #[inline]
    pub fn rearrange(&self, span: &mut [Job]) {
        match self.shape {
            Shape::Reconnect { cut, reverse, swap } => {
                if reverse[0] {
                    span[..cut].reverse();
                }
                if reverse[1] {
                    span[cut..].reverse();
                }
                if swap {
                    span.rotate_left(cut);
                }
            }
            Shape::Exchange { first, last } if first == last => {
                for i in 0..first {
                    span.swap(i, span.len() - last + i);
                }
            }
            Shape::Exchange { first, last } => {
                let others = span.len() - first;
                span.rotate_left(first);
                span[..others].rotate_right(last);
            }
        }
    }
}

/// The six neighbourhoods of the study's VNS.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    /// Reverses a span.
    TwoOpt,
    /// Cuts at three points and reconnects the two inner parts in a way that no 2-opt move does.
    ThreeOpt,
    RelocateOne,
    /// Moves two neighbours together.
    RelocateTwo,
    ExchangeOne,
    /// Swaps two pairs of neighbours.
    ExchangeTwo,
}

impl Operator {
    pub const ALL: [Self; 6] = [
        Self::TwoOpt,
        Self::ThreeOpt,
        Self::RelocateOne,
        Self::RelocateTwo,
        Self::ExchangeOne,
        Self::ExchangeTwo,
    ];

    /// The shortest sequence that has such a move.
    pub fn fewest_jobs(self) -> usize {
        match self {
            Self::TwoOpt | Self::RelocateOne | Self::ExchangeOne => 2,
            Self::ThreeOpt | Self::RelocateTwo => 3,
            Self::ExchangeTwo => 4,
        }
    }

    /// A uniformly random move on a sequence of at least [`Operator::fewest_jobs`] jobs.
    pub fn draw(self, jobs: usize, random: &mut Random) -> Move {
        let spare = match self {
            Self::RelocateTwo => 1,
            Self::ExchangeTwo => 2,
            _ => 0,
        };
        let places = if self == Self::ThreeOpt { jobs + 1 } else { jobs - spare };
        let (a, b) = two_different(places, random);
        let (low, high) = (a.min(b), a.max(b));
        match self {
            Self::TwoOpt => Move::reverse(low, high + 1),
            Self::ThreeOpt => three_opt(low, high, places, random),
            Self::RelocateOne => Move::relocate(a, b, 1),
            Self::RelocateTwo => Move::relocate(a, b, 2),
            Self::ExchangeOne => Move::exchange(a, b, 1),
            Self::ExchangeTwo => Move::exchange(low, high + 1, 2),
        }
    }
}

fn two_different(count: usize, random: &mut Random) -> (usize, usize) {
    let first = random.random_range(0..count);
    let second = random.random_range(0..count - 1);
    (first, second + usize::from(second >= first))
}

fn three_opt(low: usize, high: usize, places: usize, random: &mut Random) -> Move {
    const RECONNECTIONS: [([bool; 2], bool); 4] = [
        ([true, true], false),
        ([false, false], true),
        ([true, false], true),
        ([false, true], true),
    ];
    let mut third = random.random_range(0..places - 2);
    third += usize::from(third >= low);
    third += usize::from(third >= high);
    let (start, middle, end) = (low.min(third), third.clamp(low, high), high.max(third));
    let (reverse, swap) = RECONNECTIONS[random.random_range(0..RECONNECTIONS.len())];
    Move { start, end, shape: Shape::Reconnect { cut: middle - start, reverse, swap } }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::random::stream;

    fn applied(change: Move, jobs: Job) -> Vec<Job> {
        let mut sequence: Vec<Job> = (0..jobs).collect();
        change.apply(&mut sequence);
        sequence
    }

    #[test]
    fn moves_do_what_their_names_say() {
        assert_eq!(applied(Move::relocate(1, 3, 1), 5), [0, 2, 3, 1, 4]);
        assert_eq!(applied(Move::relocate(3, 0, 2), 5), [3, 4, 0, 1, 2]);
        assert_eq!(applied(Move::exchange(3, 0, 2), 5), [3, 4, 2, 0, 1]);
        assert_eq!(applied(Move::trade(0..1, 3..5), 5), [3, 4, 1, 2, 0]);
        assert_eq!(applied(Move::reverse(1, 4), 5), [0, 3, 2, 1, 4]);
    }

    #[test]
    fn draws_reach_the_whole_neighbourhood() {
        let mut random = stream(1, 0);
        let mut size = |operator: Operator| {
            let draws = (0..2000).map(|_| applied(operator.draw(6, &mut random), 6));
            draws.collect::<HashSet<_>>().len()
        };
        assert_eq!(size(Operator::TwoOpt), 15);
        assert_eq!(size(Operator::RelocateOne), 25);
        assert_eq!(size(Operator::RelocateTwo), 17);
        assert_eq!(size(Operator::ExchangeOne), 15);
        assert_eq!(size(Operator::ExchangeTwo), 6);
    }
}

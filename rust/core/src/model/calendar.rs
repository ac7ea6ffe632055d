//! Closed time. What all machines share is a change of [`Clock`], and only a machine's own
//! [`Breaks`] are looked up for each operation.

use crate::lanes::{Timed, Word};

/// When a break starts and ends.
pub type Span = [u64; 2];

/// Finds a time's place among ascending ones, a little too early at worst.
#[derive(Debug, Clone)]
pub struct Index {
    shift: u32,
    counts: Vec<u32>,
}

impl Index {
    const BUCKETS_FOR_A_KEY: u64 = 8;

    pub fn new(keys: &[u64]) -> Self {
        let last = keys.last().copied().unwrap_or(0);
        let shift = (last / (Self::BUCKETS_FOR_A_KEY * keys.len() as u64 + 1) + 1).ilog2();
        let mut counts = Vec::new();
        for (before, key) in (0..).zip(keys) {
            counts.resize((key >> shift) as usize + 1, before);
        }
        counts.push(keys.len() as u32);
        Self { shift, counts }
    }

    /// A number of keys that all come before `time`.
    #[inline(always)]
    pub fn passed(&self, time: u64) -> usize {
        self.counts[(self.counts.len() - 1).min((time >> self.shift) as usize)] as usize
    }
}

/// When one machine is closed, in order. A break of no length still parts two stretches of work.
#[derive(Debug, Clone)]
pub struct Breaks<W> {
    spans: Vec<[W; 2]>,
    index: Index,
    /// Whether an operation must fit between two breaks.
    pub uninterrupted: bool,
}

impl<W: Word> Breaks<W> {
    /// No work goes on after `horizon`.
    pub fn new(spans: &[Span], uninterrupted: bool, horizon: u64) -> Self {
        let reached = spans.iter().take_while(|[from, _]| *from < horizon);
        let (spans, ends): (_, Vec<u64>) =
            reached.map(|&[from, to]| ([from, to.min(horizon)].map(W::narrow), to)).unzip();
        Self { spans, index: Index::new(&ends), uninterrupted }
    }

    /// For work from `time` on.
    #[inline(always)]
    pub fn cursor(&self, time: W) -> Cursor<W> {
        let mut passed = self.index.passed(time.widen());
        while self.spans.get(passed).is_some_and(|[_, to]| *to <= time) {
            passed += 1;
        }
        let span = |index: usize| self.spans.get(index).copied().unwrap_or([W::LATEST; 2]);
        Cursor { passed, next: span(passed), beyond: span(passed + 1)[0] }
    }

    /// When work that could begin at `start` does begin, and when it ends. Unless it must be done
    /// in one piece, it pauses. No later work on the machine begins before `floor`.
    #[inline(always)]
    pub fn place<T: Timed<W>>(
        &self,
        cursor: &mut Cursor<W>,
        [floor, start]: [T; 2],
        time: T,
        in_one_piece: bool,
    ) -> [T; 2] {
        if cursor.passed == self.spans.len() {
            return [start, start.plus(time)];
        }
        // Whether work meets the next break cannot be foreseen, so that one takes no branch.
        let mut placed = around(cursor.next, [start, start.plus(time)], time, in_one_piece);
        if start.all(cursor.beyond).any_below(placed[1]) {
            for &span in self.spans.iter().skip(cursor.passed + 1) {
                if !start.all(span[0]).any_below(placed[1]) {
                    break;
                }
                placed = around(span, placed, time, in_one_piece);
            }
            *cursor = self.cursor(floor.least());
        }
        placed
    }

    /// Like [`Breaks::place`], for one schedule.
    #[inline(always)]
    pub fn place_one(&self, start: W, time: W, in_one_piece: bool) -> [W; 2] {
        let mut placed = [start, start.plus(time)];
        for &span in &self.spans[self.index.passed(start.widen())..] {
            if span[0] >= placed[1] {
                break;
            }
            placed = around(span, placed, time, in_one_piece);
        }
        placed
    }
}

impl Breaks<u64> {
    /// Those that meet a span.
    #[inline(always)]
    pub fn within(&self, [start, end]: Span) -> impl Iterator<Item = Span> {
        let later = self.spans[self.index.passed(start)..].iter().copied();
        later.take_while(move |[from, _]| *from < end).filter(move |[_, to]| *to > start)
    }
}

/// How far lanes have come through a machine's breaks.
#[derive(Debug, Clone, Copy, Default)]
pub struct Cursor<W> {
    /// How many are over in every lane.
    pub passed: usize,
    next: [W; 2],
    /// When the one after the next starts.
    beyond: W,
}

/// The start and the end of work, once it has made way for a break. What takes no time never does.
#[inline(always)]
fn around<W: Word, T: Timed<W>>(
    [from, to]: [W; 2],
    [start, end]: [T; 2],
    time: T,
    in_one_piece: bool,
) -> [T; 2] {
    let zero = start.all(W::default());
    let stopped = start.later(start.all(if in_one_piece { W::default() } else { from }));
    let to = start.all(to);
    let delay = start.all(from).if_below(end, to.minus(stopped.earlier(to)), zero);
    let delay = zero.if_below(time, delay, zero);
    [start.if_below(stopped, start, start.plus(delay)), end.plus(delay)]
}

/// The way between working time, which stands still while the line is closed, and wall time.
#[derive(Debug, Clone)]
pub struct Clock<W> {
    /// The working time at which each break comes, and its length.
    pauses: Vec<[W; 2]>,
    /// The length of all breaks before each.
    closed: Vec<W>,
    index: Index,
}

impl<W: Word> Clock<W> {
    /// No work goes on after `horizon`, which is a working time.
    pub fn new(spans: &[Span], horizon: u64) -> Self {
        let (mut pauses, mut keys, mut closed) = (Vec::new(), Vec::new(), vec![0]);
        for &[from, to] in spans {
            let before = closed[pauses.len()];
            if from - before > horizon {
                break;
            }
            pauses.push([from - before, to - from].map(W::narrow));
            keys.push(from - before);
            closed.push(before + to - from);
        }
        Self {
            pauses,
            closed: closed.into_iter().map(W::narrow).collect(),
            index: Index::new(&keys),
        }
    }

    /// The first moment at which so much working time has passed.
    #[inline(always)]
    pub fn wall<T: Timed<W>>(&self, working: T) -> T {
        let passed = self.index.passed(working.least().widen());
        let (mut wall, zero) =
            (working.plus(working.all(self.closed[passed])), working.all(W::default()));
        for (index, &[at, length]) in self.pauses[passed..].iter().enumerate() {
            // Whether lanes lie on both sides of the first cannot be foreseen.
            if index > 0 && !working.all(at).any_below(working) {
                break;
            }
            wall = wall.plus(working.all(at).if_below(working, working.all(length), zero));
        }
        wall
    }
}

impl Clock<u64> {
    /// The working time that has passed at a moment.
    pub fn working(&self, wall: u64) -> u64 {
        let (mut begun, mut beyond) = (0, self.pauses.len());
        while begun < beyond {
            let middle = begun.midpoint(beyond);
            if self.pauses[middle][0] + self.closed[middle] < wall {
                begun = middle + 1;
            } else {
                beyond = middle;
            }
        }
        let least = begun.checked_sub(1).map_or(0, |last| self.pauses[last][0]);
        wall.saturating_sub(self.closed[begun]).max(least)
    }

    /// The moment at which work goes on from a working time.
    pub fn resumed(&self, working: u64) -> u64 {
        self.wall(working + 1) - 1
    }
}

/// The time that is in both lists.
pub fn overlap(first: &[Span], second: &[Span]) -> Vec<Span> {
    let (mut both, mut i, mut j) = (Vec::new(), 0, 0);
    while let (Some(a), Some(b)) = (first.get(i), second.get(j)) {
        let (from, to) = (a[0].max(b[0]), a[1].min(b[1]));
        if from < to {
            both.push([from, to]);
        }
        *(if a[1] < b[1] { &mut i } else { &mut j }) += 1;
    }
    both
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLOSED: [Span; 2] = [[4, 6], [10, 20]];

    #[test]
    fn work_pauses_or_waits_for_a_stretch_that_it_fits() {
        let breaks = Breaks::<u64>::new(&CLOSED, false, 99);
        assert_eq!(breaks.place_one(1, 3, false), [1, 4]);
        assert_eq!(breaks.place_one(3, 6, false), [3, 21]);
        assert_eq!(breaks.place_one(4, 1, false), [6, 7]);
        assert_eq!(breaks.place_one(3, 4, true), [6, 10]);
        assert_eq!(breaks.place_one(3, 5, true), [20, 25]);
        assert_eq!(breaks.place_one(12, 0, true), [12, 12]);
    }

    #[test]
    fn the_working_clock_stands_still_in_a_break() {
        let clock = Clock::<u64>::new(&CLOSED, 99);
        assert_eq!([4, 5, 8, 9].map(|working| clock.wall(working)), [4, 7, 10, 21]);
        assert_eq!([4, 5, 6, 7, 15, 21].map(|wall| clock.working(wall)), [4, 4, 4, 5, 8, 9]);
        assert_eq!([3, 4, 8].map(|working| clock.resumed(working)), [3, 6, 20]);
    }
}

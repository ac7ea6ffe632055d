//! Sixteen candidates side by side, in 16-, 32- or 64-bit integers.
//!
//! The block is sixteen lanes on every instruction set, so searches take the same steps on all.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod backend;
mod bits16;
mod bits32;
mod bits64;
pub mod floats;
mod rows;

use std::fmt::Debug;

pub use backend::Backend;
pub(crate) use backend::with_simd;
use fearless_simd::{Simd, f32x8, f32x16};
pub use rows::Rows;

/// Candidates in a block.
pub const LANES: usize = 16;
/// Machines that one transposition turns into vectors.
pub const TILE: usize = 8;

/// One bit for each lane.
pub type Mask = u16;
/// A time, or a sum of times, outside the lanes.
pub type Cost = u64;

/// A point in time: one integer, or one for each lane of a vector.
pub trait Time: Copy {
    /// Adds. Sixteen-bit times saturate; wider ones are known not to overflow.
    fn plus(self, other: Self) -> Self;
    /// Subtracts a time that is no later.
    fn minus(self, other: Self) -> Self;
    fn later(self, other: Self) -> Self;
    fn earlier(self, other: Self) -> Self;
}

/// Times that can be compared lane by lane, where none is beyond [`Word::LATEST`].
pub trait Timed<W>: Time {
    /// A time like this one, with `word` in every lane.
    fn all(self, word: W) -> Self;
    /// `then` in the lanes where `self` is less than `other`, and `otherwise` in the rest.
    fn if_below(self, other: Self, then: Self, otherwise: Self) -> Self;
    fn any_below(self, other: Self) -> bool;
    fn least(self) -> W;
}

/// The integer in one lane.
pub trait Word: Timed<Self> + Ord + Default + Debug + Send + Sync + 'static {
    /// No exact time reaches this value: it marks a lane as saturated or unused.
    const MAX: Self;
    /// The most that [`Timed`] can compare.
    const LATEST: Self;
    /// Broadcasting 32 bits from memory is free and 16 is not, so hot rows hold short words twice.
    const COPIES: usize = if size_of::<Self>() == 2 { 2 } else { 1 };
    type Lanes<S: Simd>: Lanes<Word = Self, Simd = S>;

    /// Converts, saturating at [`Word::MAX`].
    fn narrow(value: u64) -> Self;
    fn widen(self) -> u64;
    fn float(self) -> f32;
}

pub trait Lanes: Timed<<Self as Lanes>::Word> + Send + Sync + 'static {
    type Word: Word;
    type Simd: Simd;
    /// Wider lanes, which hold a sum over all jobs.
    type Total: Copy + Send + Sync;

    fn splat(simd: Self::Simd, word: Self::Word) -> Self;
    fn load(simd: Self::Simd, words: &[Self::Word; LANES]) -> Self;
    fn words(self) -> [Self::Word; LANES];
    /// `self` in the lanes of `mask`, and `other` in the rest.
    fn blend(self, mask: Mask, other: Self) -> Self;
    /// The bits that are also set in `bits`.
    fn masked(self, bits: Self) -> Self;
    /// The lanes in which `self` is less than `other`.
    fn below(self, other: Self) -> Mask;
    fn floats(self, simd: Self::Simd) -> f32x16<Self::Simd>;
    fn tile_floats(simd: Self::Simd, tile: &[Self::Word; TILE]) -> f32x8<Self::Simd>;
    /// Turns one row for each lane into one vector for each column.
    fn transpose(simd: Self::Simd, rows: [&[Self::Word; TILE]; LANES]) -> [Self; TILE];

    /// Appends a job to one buffered front, a tile of machines at a time. `work[k]` is the job's
    /// time on machines `0..=k`. It ends on machine `k` at `work[k]` after its latest start,
    /// which is a running maximum. On a `BLOCKING` line it leaves there once the next machine is
    /// free, and `release` must include when the first one is.
    fn append_row<const BLOCKING: bool>(
        simd: Self::Simd,
        before: &[Self::Word],
        time: &[Self::Word],
        work: &[Self::Word],
        release: Self::Word,
        after: &mut [Self::Word],
    );

    fn total(simd: Self::Simd, values: &[Cost; LANES]) -> Self::Total;
    fn add_to(self, total: Self::Total) -> Self::Total;
    fn add_weighted_to(self, weights: Self::Total, total: Self::Total) -> Self::Total;
    fn costs(total: Self::Total) -> [Cost; LANES];

    #[inline(always)]
    fn zero(simd: Self::Simd) -> Self {
        Self::splat(simd, Self::Word::default())
    }

    /// Whether the registers hold the state of four positions at once.
    #[inline(always)]
    fn is_roomy(simd: Self::Simd) -> bool {
        #[cfg(target_arch = "x86_64")]
        if simd.level().as_avx512().is_some() {
            return true;
        }
        let _ = simd;
        size_of::<Self::Word>() == 2
    }

    /// Adds where the sum is known to fit, which is faster than saturating.
    #[inline(always)]
    fn plus_fitting(self, other: Self) -> Self {
        self.plus(other)
    }

    /// Broadcasts entry `k` of a row that holds [`Word::COPIES`] of each.
    #[inline(always)]
    fn splat_copies(simd: Self::Simd, row: &[Self::Word], k: usize) -> Self {
        Self::splat(simd, row[k])
    }

    /// Zero in the lanes of `mask` and the maximum elsewhere, to clear lanes with `earlier`.
    #[inline(always)]
    fn all_but(simd: Self::Simd, mask: Mask) -> Self {
        Self::zero(simd).blend(mask, Self::splat(simd, Self::Word::MAX))
    }

    /// A vector for each machine, with room for the padding that [`Lanes::gather`] writes.
    fn per_machine(simd: Self::Simd, machines: usize) -> Vec<Self> {
        vec![Self::zero(simd); machines.next_multiple_of(TILE)]
    }

    /// Loads row `index[lane]` of `table` into each lane of `out`.
    #[inline(always)]
    fn gather(
        simd: Self::Simd,
        table: &Rows<Self::Word>,
        index: &[usize; LANES],
        out: &mut [Self],
    ) {
        let (out, _) = out.as_chunks_mut::<TILE>();
        let (tiles, width) = (table.tiles(), out.len());
        for (tile, out) in out.iter_mut().enumerate() {
            let tiles = &tiles[tile..];
            let mut rows = [&tiles[0]; LANES];
            for lane in 0..LANES {
                rows[lane] = &tiles[index[lane] * width];
            }
            *out = Self::transpose(simd, rows);
        }
    }

    /// Copies one row into every lane of `out`.
    #[inline(always)]
    fn broadcast(simd: Self::Simd, row: &[Self::Word], out: &mut [Self]) {
        for (vector, &word) in out.iter_mut().zip(row) {
            *vector = Self::splat(simd, word);
        }
    }
}

/// One value for each lane. Unlike `array::from_fn` it is always inlined, as vector code needs.
#[inline(always)]
pub fn per_lane<T: Copy + Default>(value: impl Fn(usize) -> T) -> [T; LANES] {
    let mut values = [T::default(); LANES];
    for lane in 0..LANES {
        values[lane] = value(lane);
    }
    values
}

/// The mask of the first `count` lanes.
#[inline(always)]
pub fn first_lanes(count: usize) -> Mask {
    ((1u32 << count.min(LANES)) - 1) as Mask
}

/// The lanes of a mask, lowest first.
#[inline(always)]
pub fn lanes_of(mut mask: Mask) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        lane
    })
}

macro_rules! append_row_in_tiles {
    ($word:ty, $tile:ident, $add:ident) => {
        #[inline(always)]
        fn append_row<const BLOCKING: bool>(
            simd: S,
            before: &[$word],
            time: &[$word],
            work: &[$word],
            release: $word,
            after: &mut [$word],
        ) {
            let (after, _) = after.as_chunks_mut::<TILE>();
            let [before, time, work] =
                [before, time, work].map(|row| &row.as_chunks::<TILE>().0[..after.len()]);
            let mut carried = $tile::splat(simd, release);
            for i in 0..after.len() {
                let work = $tile::load_array(simd, work[i]);
                let free = $tile::load_array(simd, before[i]);
                let mut start = if BLOCKING {
                    let next = before.get(i + 1).map_or(0, |tile| tile[0]);
                    free.shift_elements_left::<1>(next).saturating_sub(work)
                } else {
                    free.saturating_sub(work - $tile::load_array(simd, time[i]))
                };
                start = start.max(start.shift_elements_right::<1>(0));
                start = start.max(start.shift_elements_right::<2>(0));
                start = start.max(start.shift_elements_right::<4>(0)).max(carried);
                carried = $tile::splat(simd, start[TILE - 1]);
                after[i] = start.$add(work).to_array();
            }
        }
    };
}
use append_row_in_tiles;

macro_rules! word {
    ($word:ty, $signed:ty, $max:expr, $add:ident, $lanes:ty) => {
        impl Time for $word {
            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.$add(other)
            }
            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }
            #[inline(always)]
            fn later(self, other: Self) -> Self {
                std::hint::select_unpredictable(self > other, self, other)
            }
            #[inline(always)]
            fn earlier(self, other: Self) -> Self {
                self.min(other)
            }
        }

        impl Timed<$word> for $word {
            #[inline(always)]
            fn all(self, word: Self) -> Self {
                word
            }
            #[inline(always)]
            fn if_below(self, other: Self, then: Self, otherwise: Self) -> Self {
                std::hint::select_unpredictable(self < other, then, otherwise)
            }
            #[inline(always)]
            fn any_below(self, other: Self) -> bool {
                self < other
            }
            #[inline(always)]
            fn least(self) -> Self {
                self
            }
        }

        impl Word for $word {
            const MAX: Self = $max;
            const LATEST: Self = <$signed>::MAX as Self;
            type Lanes<S: Simd> = $lanes;

            #[inline(always)]
            fn narrow(value: u64) -> Self {
                value.min($max as u64) as Self
            }
            #[inline(always)]
            fn widen(self) -> u64 {
                self as u64
            }
            #[inline(always)]
            fn float(self) -> f32 {
                self as $signed as f32
            }
        }
    };
}

word!(u16, i32, u16::MAX, saturating_add, bits16::Bits16<S>);
word!(u32, i32, u32::MAX, wrapping_add, bits32::Bits32<S>);
// AVX2 compares 64-bit lanes only as signed numbers.
word!(u64, i64, i64::MAX as u64, wrapping_add, bits64::Bits64<S>);

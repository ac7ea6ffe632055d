//! Sixteen 64-bit lanes, for times below 2^63.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f32x16, i64x8, mask64x8};

use super::{Cost, LANES, Lanes, Mask, TILE, Time, Timed, Word, per_lane};

#[derive(Clone, Copy)]
pub struct Bits64<S: Simd>(i64x8<S>, i64x8<S>);

impl<S: Simd> Time for Bits64<S> {
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
    #[inline(always)]
    fn later(self, other: Self) -> Self {
        Self(self.0.max(other.0), self.1.max(other.1))
    }
    #[inline(always)]
    fn earlier(self, other: Self) -> Self {
        Self(self.0.min(other.0), self.1.min(other.1))
    }
}

impl<S: Simd> Timed<u64> for Bits64<S> {
    #[inline(always)]
    fn all(self, word: u64) -> Self {
        Self::splat(self.0.simd, word)
    }
    #[inline(always)]
    fn if_below(self, other: Self, then: Self, otherwise: Self) -> Self {
        Self(
            self.0.simd_lt(other.0).select(then.0, otherwise.0),
            self.1.simd_lt(other.1).select(then.1, otherwise.1),
        )
    }
    #[inline(always)]
    fn any_below(self, other: Self) -> bool {
        (self.0.simd_lt(other.0) | self.1.simd_lt(other.1)).any_true()
    }
    #[inline(always)]
    fn least(self) -> u64 {
        self.0.min(self.1).reduce_min() as u64
    }
}

impl<S: Simd> Lanes for Bits64<S> {
    type Word = u64;
    type Simd = S;
    type Total = [Cost; LANES];

    #[inline(always)]
    fn splat(simd: S, word: u64) -> Self {
        let half = i64x8::splat(simd, word as i64);
        Self(half, half)
    }
    #[inline(always)]
    fn load(simd: S, words: &[u64; LANES]) -> Self {
        let signed = per_lane(|lane| words[lane] as i64);
        Self(i64x8::from_slice(simd, &signed[..8]), i64x8::from_slice(simd, &signed[8..]))
    }
    #[inline(always)]
    fn words(self) -> [u64; LANES] {
        let halves = [self.0.to_array(), self.1.to_array()];
        per_lane(|lane| halves[lane / 8][lane % 8] as u64)
    }
    #[inline(always)]
    fn blend(self, mask: Mask, other: Self) -> Self {
        let low = mask64x8::from_bitmask(self.0.simd, (mask & 0xFF).into());
        let high = mask64x8::from_bitmask(self.0.simd, (mask >> 8).into());
        Self(low.select(self.0, other.0), high.select(self.1, other.1))
    }
    #[inline(always)]
    fn masked(self, bits: Self) -> Self {
        Self(self.0 & bits.0, self.1 & bits.1)
    }
    #[inline(always)]
    fn below(self, other: Self) -> Mask {
        (self.0.simd_lt(other.0).to_bitmask() | self.1.simd_lt(other.1).to_bitmask() << 8) as Mask
    }
    #[inline(always)]
    fn floats(self, simd: S) -> f32x16<S> {
        let words = self.words();
        f32x16::load_array(simd, per_lane(|lane| words[lane] as i64 as f32))
    }
    #[inline(always)]
    fn tile_floats(simd: S, tile: &[u64; TILE]) -> f32x8<S> {
        f32x8::load_array(simd, tile.map(Word::float))
    }
    #[inline(always)]
    fn transpose(simd: S, rows: [&[u64; TILE]; LANES]) -> [Self; TILE] {
        let mut out = [Self::zero(simd); TILE];
        for column in 0..TILE {
            out[column] = Self::load(simd, &per_lane(|lane| rows[lane][column]));
        }
        out
    }

    /// Lanes this wide gain nothing over the plain recurrence.
    #[inline(always)]
    fn append_row<const BLOCKING: bool>(
        _: S,
        before: &[u64],
        time: &[u64],
        _: &[u64],
        mut done: u64,
        after: &mut [u64],
    ) {
        for (k, (after, &time)) in after.iter_mut().zip(time).enumerate() {
            done = match BLOCKING {
                true => (done + time).later(before.get(k + 1).copied().unwrap_or(0)),
                false => done.later(before[k]) + time,
            };
            *after = done;
        }
    }

    #[inline(always)]
    fn total(_: S, values: &[Cost; LANES]) -> [Cost; LANES] {
        *values
    }
    #[inline(always)]
    fn add_to(self, total: [Cost; LANES]) -> [Cost; LANES] {
        let words = self.words();
        per_lane(|lane| total[lane].wrapping_add(words[lane]))
    }
    #[inline(always)]
    fn add_weighted_to(self, weights: [Cost; LANES], total: [Cost; LANES]) -> [Cost; LANES] {
        let words = self.words();
        per_lane(|lane| total[lane].wrapping_add(weights[lane].wrapping_mul(words[lane])))
    }
    #[inline(always)]
    fn costs(total: [Cost; LANES]) -> [Cost; LANES] {
        total
    }
}

//! Sixteen 32-bit lanes, for times below 2^31 and weights below 2^32.

use std::ops::Add;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f32x16, i32x8, i32x16, mask32x16, u32x4, u32x8, u32x16, u64x8};

use super::{Cost, LANES, Lanes, Mask, TILE, Time, Timed, per_lane};

#[derive(Clone, Copy)]
pub struct Bits32<S: Simd>(u32x16<S>);

impl<S: Simd> Time for Bits32<S> {
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
    #[inline(always)]
    fn later(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }
    #[inline(always)]
    fn earlier(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }
}

impl<S: Simd> Timed<u32> for Bits32<S> {
    #[inline(always)]
    fn all(self, word: u32) -> Self {
        Self::splat(self.0.simd, word)
    }
    #[inline(always)]
    fn if_below(self, other: Self, then: Self, otherwise: Self) -> Self {
        Self(self.signed().simd_lt(other.signed()).select(then.0, otherwise.0))
    }
    #[inline(always)]
    fn any_below(self, other: Self) -> bool {
        let ((a, b), (c, d)) = (self.signed().split(), other.signed().split());
        (a.simd_lt(c) | b.simd_lt(d)).any_true()
    }
    #[inline(always)]
    fn least(self) -> u32 {
        let (low, high) = self.0.split();
        low.min(high).reduce_min()
    }
}

impl<S: Simd> Bits32<S> {
    /// AVX2 compares and converts only signed numbers in one instruction.
    #[inline(always)]
    fn signed(self) -> i32x16<S> {
        self.0.bitcast()
    }

    #[inline(always)]
    fn widened(self) -> [u64x8<S>; 2] {
        let pairs: u64x8<S> = self.0.bitcast();
        [pairs & u64::from(u32::MAX), pairs >> 32]
    }
}

/// Interleaves within each half.
#[inline(always)]
fn zip<S: Simd>(left: u32x8<S>, right: u32x8<S>) -> (u32x8<S>, u32x8<S>) {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = left.simd.level().as_avx2() {
        let (low, high) = super::avx2::zip_32(avx2, left.to_array(), right.to_array());
        return (u32x8::load_array(left.simd, low), u32x8::load_array(left.simd, high));
    }
    let ((a, b), (c, d)) = (left.split(), right.split());
    (a.zip_low(c).combine(b.zip_low(d)), a.zip_high(c).combine(b.zip_high(d)))
}

/// Two of these transpose the 4 x 4 square in each half.
#[inline(always)]
fn riffle<S: Simd>(rows: [u32x8<S>; 4]) -> [u32x8<S>; 4] {
    let mut out = rows;
    for i in 0..2 {
        (out[2 * i], out[2 * i + 1]) = zip(rows[i], rows[i + 2]);
    }
    out
}

/// Four columns, from `column` on, of eight rows.
#[inline(always)]
fn columns<S: Simd>(simd: S, rows: &[&[u32; TILE]], column: usize) -> [u32x8<S>; 4] {
    let mut paired = [u32x8::splat(simd, 0); 4];
    for i in 0..4 {
        let low = u32x4::from_slice(simd, &rows[i][column..column + 4]);
        paired[i] = low.combine(u32x4::from_slice(simd, &rows[i + 4][column..column + 4]));
    }
    riffle(riffle(paired))
}

impl<S: Simd> Lanes for Bits32<S> {
    type Word = u32;
    type Simd = S;
    /// The even lanes and the odd ones.
    type Total = [u64x8<S>; 2];

    #[inline(always)]
    fn splat(simd: S, word: u32) -> Self {
        Self(u32x16::splat(simd, word))
    }
    #[inline(always)]
    fn load(simd: S, words: &[u32; LANES]) -> Self {
        Self(u32x16::load_array_ref(simd, words))
    }
    #[inline(always)]
    fn words(self) -> [u32; LANES] {
        self.0.to_array()
    }
    #[inline(always)]
    fn blend(self, mask: Mask, other: Self) -> Self {
        Self(mask32x16::from_bitmask(self.0.simd, mask.into()).select(self.0, other.0))
    }
    #[inline(always)]
    fn masked(self, bits: Self) -> Self {
        Self(self.0 & bits.0)
    }
    #[inline(always)]
    fn below(self, other: Self) -> Mask {
        !self.0.simd_ge(other.0).to_bitmask() as Mask
    }
    #[inline(always)]
    fn floats(self, _: S) -> f32x16<S> {
        self.signed().to_float()
    }
    #[inline(always)]
    fn tile_floats(simd: S, tile: &[u32; TILE]) -> f32x8<S> {
        u32x8::load_array_ref(simd, tile).bitcast::<i32x8<S>>().to_float()
    }
    #[inline(always)]
    fn transpose(simd: S, rows: [&[u32; TILE]; LANES]) -> [Self; TILE] {
        let mut out = [Self::zero(simd); TILE];
        for column in [0, 4] {
            let low = columns(simd, &rows[..8], column);
            let high = columns(simd, &rows[8..], column);
            for i in 0..4 {
                out[column + i] = Self(low[i].combine(high[i]));
            }
        }
        out
    }

    super::append_row_in_tiles!(u32, u32x8, add);

    #[inline(always)]
    fn total(simd: S, values: &[Cost; LANES]) -> Self::Total {
        let mut halves = [[0; LANES / 2]; 2];
        for lane in 0..LANES {
            halves[lane % 2][lane / 2] = values[lane];
        }
        [u64x8::load_array(simd, halves[0]), u64x8::load_array(simd, halves[1])]
    }
    #[inline(always)]
    fn add_to(self, total: Self::Total) -> Self::Total {
        let [even, odd] = self.widened();
        [total[0] + even, total[1] + odd]
    }
    #[inline(always)]
    fn add_weighted_to(self, weights: Self::Total, total: Self::Total) -> Self::Total {
        // Factors that are known to have 32 bits take one instruction.
        let ([even, odd], low) = (self.widened(), u64::from(u32::MAX));
        [total[0] + even * (weights[0] & low), total[1] + odd * (weights[1] & low)]
    }
    #[inline(always)]
    fn costs(total: Self::Total) -> [Cost; LANES] {
        let halves = [total[0].to_array(), total[1].to_array()];
        per_lane(|lane| halves[lane % 2][lane / 2])
    }
}

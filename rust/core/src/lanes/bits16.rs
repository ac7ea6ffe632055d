//! Sixteen 16-bit lanes, with saturating addition.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f32x16, i32x8, i32x16, mask16x16, u16x8, u16x16, u32x8, u32x16};

use super::{Cost, LANES, Lanes, Mask, TILE, Time, Timed, per_lane};

#[derive(Clone, Copy)]
pub struct Bits16<S: Simd>(u16x16<S>);

impl<S: Simd> Time for Bits16<S> {
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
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

impl<S: Simd> Timed<u16> for Bits16<S> {
    #[inline(always)]
    fn all(self, word: u16) -> Self {
        Self::splat(self.0.simd, word)
    }
    #[inline(always)]
    fn if_below(self, other: Self, then: Self, otherwise: Self) -> Self {
        Self(self.0.simd_ge(other.0).select(otherwise.0, then.0))
    }
    #[inline(always)]
    fn any_below(self, other: Self) -> bool {
        !self.0.simd_ge(other.0).all_true()
    }
    #[inline(always)]
    fn least(self) -> u16 {
        self.0.reduce_min()
    }
}

impl<S: Simd> Bits16<S> {
    #[inline(always)]
    fn widened(self) -> u32x16<S> {
        let (low, high) = self.0.widen();
        low.combine(high)
    }

    /// Interleaves within each half, which is one instruction for each result.
    #[inline(always)]
    fn zip(self, other: Self) -> (Self, Self) {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = self.0.simd.level().as_avx2() {
            let (low, high) = super::avx2::zip_16(avx2, self.words(), other.words());
            return (Self::load(self.0.simd, &low), Self::load(self.0.simd, &high));
        }
        let ((a, b), (c, d)) = (self.0.split(), other.0.split());
        (Self(a.zip_low(c).combine(b.zip_low(d))), Self(a.zip_high(c).combine(b.zip_high(d))))
    }

    /// Three of these transpose the 8 x 8 square in each half.
    #[inline(always)]
    fn riffle(rows: [Self; TILE]) -> [Self; TILE] {
        let mut out = rows;
        for i in 0..TILE / 2 {
            (out[2 * i], out[2 * i + 1]) = rows[i].zip(rows[i + TILE / 2]);
        }
        out
    }
}

impl<S: Simd> Lanes for Bits16<S> {
    type Word = u16;
    type Simd = S;
    type Total = u32x16<S>;

    #[inline(always)]
    fn splat(simd: S, word: u16) -> Self {
        Self(u16x16::splat(simd, word))
    }
    #[inline(always)]
    fn plus_fitting(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
    #[inline(always)]
    fn splat_copies(simd: S, row: &[u16], k: usize) -> Self {
        let [low, high] = row.as_chunks().0[k];
        Self(u32x8::splat(simd, u32::from(low) | u32::from(high) << 16).bitcast())
    }
    #[inline(always)]
    fn load(simd: S, words: &[u16; LANES]) -> Self {
        Self(u16x16::load_array_ref(simd, words))
    }
    #[inline(always)]
    fn words(self) -> [u16; LANES] {
        self.0.to_array()
    }
    #[inline(always)]
    fn blend(self, mask: Mask, other: Self) -> Self {
        Self(mask16x16::from_bitmask(self.0.simd, mask.into()).select(self.0, other.0))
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
        self.widened().bitcast::<i32x16<S>>().to_float()
    }
    #[inline(always)]
    fn tile_floats(simd: S, tile: &[u16; TILE]) -> f32x8<S> {
        let (low, high) = u16x8::load_array_ref(simd, tile).widen();
        low.combine(high).bitcast::<i32x8<S>>().to_float()
    }
    #[inline(always)]
    fn transpose(simd: S, rows: [&[u16; TILE]; LANES]) -> [Self; TILE] {
        let mut paired = [Self::zero(simd); TILE];
        for i in 0..TILE {
            let low = u16x8::load_array_ref(simd, rows[i]);
            paired[i] = Self(low.combine(u16x8::load_array_ref(simd, rows[i + TILE])));
        }
        Self::riffle(Self::riffle(Self::riffle(paired)))
    }

    super::append_row_in_tiles!(u16, u16x8, saturating_add);

    #[inline(always)]
    fn total(simd: S, values: &[Cost; LANES]) -> u32x16<S> {
        u32x16::load_array(simd, per_lane(|lane| values[lane] as u32))
    }
    #[inline(always)]
    fn add_to(self, total: u32x16<S>) -> u32x16<S> {
        total + self.widened()
    }
    #[inline(always)]
    fn add_weighted_to(self, weights: u32x16<S>, total: u32x16<S>) -> u32x16<S> {
        total + self.widened() * weights
    }
    #[inline(always)]
    fn costs(total: u32x16<S>) -> [Cost; LANES] {
        let values = total.to_array();
        per_lane(|lane| values[lane].into())
    }
}

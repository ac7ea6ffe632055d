//! The interleaving that AVX2 does in one instruction, which the portable vectors cannot express.

use std::arch::x86_64::{
    _mm256_unpackhi_epi16, _mm256_unpackhi_epi32, _mm256_unpacklo_epi16, _mm256_unpacklo_epi32,
};

use fearless_simd::prelude::*;
use fearless_simd::{u16x16, u32x8};

macro_rules! zip {
    ($name:ident, $vector:ident, $array:ty, $low:ident, $high:ident) => {
        fearless_simd::kernel!(
            #[inline(always)]
            pub fn $name(avx2: Avx2, left: $array, right: $array) -> ($array, $array) {
                let left = $vector::load_array(avx2, left).into();
                let right = $vector::load_array(avx2, right).into();
                let low: $vector<_> = $low(left, right).simd_into(avx2);
                let high: $vector<_> = $high(left, right).simd_into(avx2);
                (low.to_array(), high.to_array())
            }
        );
    };
}

zip!(zip_16, u16x16, [u16; 16], _mm256_unpacklo_epi16, _mm256_unpackhi_epi16);
zip!(zip_32, u32x8, [u32; 8], _mm256_unpacklo_epi32, _mm256_unpackhi_epi32);

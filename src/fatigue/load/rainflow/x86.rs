//! The AVX2 and AVX-512 kernels.
//!
//! Every `unsafe` block here rests on two facts: a value of these types exists only once `detect` has
//! found the instructions, and each load or store goes through a slice that was cut to a whole vector.
#![allow(unsafe_code)]

use super::sieve::{Job, Lanes};
use std::arch::x86_64::*;

#[derive(Clone, Copy, Debug)]
pub struct Avx2(());

#[derive(Clone, Copy, Debug)]
pub struct Avx512(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt")).then_some(Self(()))
    }

    pub fn run<J: Job>(self, job: J) -> J::Output {
        #[target_feature(enable = "avx2,popcnt")]
        fn enabled<J: Job>(lanes: Avx2, job: J) -> J::Output {
            job.run(lanes)
        }
        unsafe { enabled(self, job) }
    }
}

impl Avx512 {
    pub fn detect() -> Option<Self> {
        let found = is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512dq");
        (found && Avx2::detect().is_some()).then_some(Self(()))
    }

    pub fn run<J: Job>(self, job: J) -> J::Output {
        #[target_feature(enable = "avx512f,avx512dq,popcnt")]
        fn enabled<J: Job>(lanes: Avx512, job: J) -> J::Output {
            job.run(lanes)
        }
        unsafe { enabled(self, job) }
    }
}

/// For each mask, the 32-bit halves of the chosen lanes, in order. AVX2 has no compress of its own.
static SHUFFLES: [[u32; 8]; 16] = {
    let mut table = [[0; 8]; 16];
    let mut bit = 0;
    while bit < 64 {
        let (mask, lane) = (bit / 4, bit as u32 % 4);
        if mask >> lane & 1 == 1 {
            let slot = 2 * (mask & ((1 << lane) - 1_usize)).count_ones() as usize;
            table[mask][slot] = 2 * lane;
            table[mask][slot + 1] = 2 * lane + 1;
        }
        bit += 1;
    }
    table
};

impl Lanes for Avx2 {
    type Vector = __m256d;
    const WIDTH: usize = 4;

    #[inline(always)]
    fn load(self, from: &[f64]) -> __m256d {
        unsafe { _mm256_loadu_pd(from[..Self::WIDTH].as_ptr()) }
    }

    #[inline(always)]
    fn less(self, a: __m256d, b: __m256d) -> u32 {
        unsafe { _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_LT_OQ>(a, b)) as u32 }
    }

    #[inline(always)]
    fn compress(self, vector: __m256d, mask: u32, to: &mut [f64]) {
        unsafe {
            let shuffle = _mm256_loadu_si256(SHUFFLES[mask as usize % 16].as_ptr().cast());
            let packed = _mm256_permutevar8x32_ps(_mm256_castpd_ps(vector), shuffle);
            _mm256_storeu_pd(to[..Self::WIDTH].as_mut_ptr(), _mm256_castps_pd(packed));
        }
    }

    #[inline(always)]
    fn distance(self, a: __m256d, b: __m256d) -> __m256d {
        unsafe { _mm256_andnot_pd(_mm256_set1_pd(-0.0), _mm256_sub_pd(a, b)) }
    }

    #[inline(always)]
    fn middle(self, a: __m256d, b: __m256d) -> __m256d {
        unsafe { _mm256_mul_pd(_mm256_set1_pd(0.5), _mm256_add_pd(a, b)) }
    }
}

impl Lanes for Avx512 {
    type Vector = __m512d;
    const WIDTH: usize = 8;

    #[inline(always)]
    fn load(self, from: &[f64]) -> __m512d {
        unsafe { _mm512_loadu_pd(from[..Self::WIDTH].as_ptr()) }
    }

    #[inline(always)]
    fn less(self, a: __m512d, b: __m512d) -> u32 {
        unsafe { u32::from(_mm512_cmp_pd_mask::<_CMP_LT_OQ>(a, b)) }
    }

    #[inline(always)]
    fn compress(self, vector: __m512d, mask: u32, to: &mut [f64]) {
        // A compress straight to memory is very slow on some processors.
        unsafe { _mm512_storeu_pd(to[..Self::WIDTH].as_mut_ptr(), _mm512_maskz_compress_pd(mask as u8, vector)) }
    }

    #[inline(always)]
    fn distance(self, a: __m512d, b: __m512d) -> __m512d {
        unsafe { _mm512_abs_pd(_mm512_sub_pd(a, b)) }
    }

    #[inline(always)]
    fn middle(self, a: __m512d, b: __m512d) -> __m512d {
        unsafe { _mm512_mul_pd(_mm512_set1_pd(0.5), _mm512_add_pd(a, b)) }
    }
}

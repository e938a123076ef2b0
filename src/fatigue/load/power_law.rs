//! Sums of powers of ranges: all that Miner's rule needs when the mean does not matter.

use crate::fatigue::numeric::power;
use crate::units::RELATIVE_TOLERANCE;
use std::ops::AddAssign;

/// (range / pivot)^slope, with one slope from the pivot up and another below it, and nothing under the floor.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PowerLaw {
    pub pivot: f64,
    pub upper_slope: f64,
    pub lower_slope: f64,
    pub floor: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PowerSums {
    pub upper: f64,
    pub lower: f64,
}

const LANES: usize = 8;

impl PowerLaw {
    pub fn single(pivot: f64, slope: f64) -> Self {
        Self { pivot, upper_slope: slope, lower_slope: slope, floor: 0.0 }
    }

    /// The same law for ranges that have yet to be multiplied by `scale`.
    pub fn before_scaling(self, scale: f64) -> Self {
        Self { pivot: self.pivot / scale, floor: self.floor / scale, ..self }
    }

    /// A range that is on a border but for rounding counts on its more damaging side.
    fn borders(&self) -> [f64; 2] {
        [self.floor, self.pivot].map(|border| border * (1.0 - RELATIVE_TOLERANCE))
    }

    #[inline]
    pub fn term(&self, range: f64, count: f64) -> PowerSums {
        let [floor, pivot] = self.borders();
        if range < floor || count == 0.0 {
            PowerSums::default()
        } else if range >= pivot {
            PowerSums { upper: count * power(range / self.pivot, self.upper_slope), lower: 0.0 }
        } else {
            PowerSums { upper: 0.0, lower: count * power(range / self.pivot, self.lower_slope) }
        }
    }

    /// For ranges that each count once. Inlined so that it takes the caller's vector instructions.
    #[inline(always)]
    pub fn sum(&self, ranges: &[f64]) -> PowerSums {
        let mut sums = PowerSums::default();
        let mut rest = ranges;
        if let (Some(upper_slope), Some(lower_slope)) = (whole(self.upper_slope), whole(self.lower_slope)) {
            let chunks;
            (chunks, rest) = ranges.as_chunks::<LANES>();
            let [floor, pivot] = self.borders();
            let inverse = 1.0 / self.pivot;
            let (mut upper, mut lower) = ([0.0; LANES], [0.0; LANES]);
            for chunk in chunks {
                let ratios = chunk.map(|range| range * inverse);
                let (above, below) = (raised(ratios, upper_slope), raised(ratios, lower_slope));
                for lane in 0..LANES {
                    upper[lane] += if chunk[lane] >= pivot { above[lane] } else { 0.0 };
                    lower[lane] += if (chunk[lane] < pivot) & (chunk[lane] >= floor) { below[lane] } else { 0.0 };
                }
            }
            sums = PowerSums { upper: upper.iter().sum(), lower: lower.iter().sum() };
        }
        for &range in rest {
            sums += self.term(range, 1.0);
        }
        sums
    }
}

fn whole(slope: f64) -> Option<u32> {
    (slope.fract() == 0.0 && (1.0..64.0).contains(&slope)).then_some(slope as u32)
}

#[inline(always)]
fn raised(bases: [f64; LANES], exponent: u32) -> [f64; LANES] {
    let mut result = bases;
    for bit in (0..exponent.ilog2()).rev() {
        result = result.map(|value| value * value);
        if exponent >> bit & 1 == 1 {
            result = std::array::from_fn(|lane| result[lane] * bases[lane]);
        }
    }
    result
}

impl PowerSums {
    pub fn total(self) -> f64 {
        self.upper + self.lower
    }

    pub(super) fn times(self, factor: f64) -> Self {
        Self { upper: self.upper * factor, lower: self.lower * factor }
    }
}

impl AddAssign for PowerSums {
    fn add_assign(&mut self, other: Self) {
        self.upper += other.upper;
        self.lower += other.lower;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::numeric::assert_close;

    #[test]
    fn the_lane_sum_equals_the_sum_of_plain_powers() {
        let ranges: Vec<f64> = (1..=101).map(f64::from).collect();
        for (upper_slope, lower_slope) in [(3.0, 5.0), (1.0, 22.0), (3.5, 5.5)] {
            let sums = PowerLaw { pivot: 50.0, upper_slope, lower_slope, floor: 20.0 }.sum(&ranges);
            assert_close(sums.upper, ranges[49..].iter().map(|range| (range / 50.0).powf(upper_slope)).sum(), 1e-13);
            assert_close(sums.lower, ranges[19..49].iter().map(|range| (range / 50.0).powf(lower_slope)).sum(), 1e-13);
        }
    }
}

//! A fine histogram of ranges. It serves the search for a safety factor, and never a damage.

use super::Block;
use super::scratch::Pool;

/// A bin is the top bits of a float: 1024 bins to the octave, each under 0.1 % wide.
const SHIFT: u32 = 42;
const BINS: usize = 1 << (63 - SHIFT);

/// Covers every float, but the system gives memory only to the few octaves that are touched.
pub(super) struct Histogram(Box<[u64; BINS]>);

/// All their bins are zero.
static SPARE_HISTOGRAMS: Pool<Histogram> = Pool::new();

#[inline(always)]
fn bin(range: f64) -> usize {
    (range.to_bits() >> SHIFT) as usize % BINS
}

impl Histogram {
    pub fn new() -> Self {
        let zeroed = || Self(vec![0; BINS].into_boxed_slice().try_into().expect("the length is BINS"));
        SPARE_HISTOGRAMS.take().unwrap_or_else(zeroed)
    }

    #[inline(always)]
    pub fn add(&mut self, ranges: &[f64]) {
        for &range in ranges {
            self.0[bin(range)] += 1;
        }
    }

    /// Clears it for the next history. No range outside these two may have been added.
    pub fn recycle(mut self, min_range: f64, max_range: f64) {
        if min_range <= max_range {
            self.0[bin(min_range)..=bin(max_range)].fill(0);
        }
        SPARE_HISTOGRAMS.put_back(self);
    }

    /// The occupied bins of all the histograms together, each at its middle. Counts are whole, so it does
    /// not matter which thread filled which.
    pub fn blocks(histograms: &[Self], min_range: f64, max_range: f64) -> Vec<Block> {
        if histograms.is_empty() {
            return Vec::new();
        }
        (bin(min_range)..=bin(max_range))
            .filter_map(|index| {
                let count: u64 = histograms.iter().map(|histogram| histogram.0[index]).sum();
                let middle = f64::from_bits((2 * index as u64 + 1) << (SHIFT - 1));
                (count > 0).then(|| Block {
                    range: middle.clamp(min_range, max_range),
                    mean: None,
                    count: count as f64,
                })
            })
            .collect()
    }
}

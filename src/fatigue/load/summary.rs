//! The extremes of a load, which the guards need.

use super::Block;
use crate::units::exceeds;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Summary {
    pub count: f64,
    pub min_range: f64,
    /// The same, but for the first and last half cycle of a history, which are cut short by its ends.
    pub min_full_range: f64,
    /// For a random load, the range that is exceeded once.
    pub max_range: f64,
    /// A cycle of unknown mean counts here as if its mean were zero.
    pub lowest: f64,
    pub highest: f64,
    pub means_known: bool,
    /// Whether there are ever rarer cycles above `max_range`.
    pub has_tail: bool,
}

impl Summary {
    pub(super) const EMPTY: Self = Self {
        count: 0.0,
        min_range: f64::INFINITY,
        min_full_range: f64::INFINITY,
        max_range: 0.0,
        lowest: f64::INFINITY,
        highest: f64::NEG_INFINITY,
        means_known: true,
        has_tail: false,
    };

    pub(super) fn of_blocks(blocks: &[Block]) -> Self {
        blocks.iter().filter(|block| block.count > 0.0).fold(Self::EMPTY, |summary, block| {
            let mean = block.mean.unwrap_or(0.0);
            let cyclic = block.is_cyclic();
            let min_range = if cyclic { block.range } else { f64::INFINITY };
            summary.joined(Self {
                count: if cyclic { block.count } else { 0.0 },
                min_range,
                min_full_range: min_range,
                max_range: block.range,
                lowest: mean - block.range / 2.0,
                highest: mean + block.range / 2.0,
                means_known: block.mean.is_some(),
                has_tail: false,
            })
        })
    }

    pub(super) fn joined(self, other: Self) -> Self {
        Self {
            count: self.count + other.count,
            min_range: self.min_range.min(other.min_range),
            min_full_range: self.min_full_range.min(other.min_full_range),
            max_range: self.max_range.max(other.max_range),
            lowest: self.lowest.min(other.lowest),
            highest: self.highest.max(other.highest),
            means_known: self.means_known && other.means_known,
            has_tail: self.has_tail || other.has_tail,
        }
    }

    pub(super) fn scaled(self, scale: f64, repeats: f64) -> Self {
        Self {
            count: self.count * repeats,
            min_range: self.min_range * scale,
            min_full_range: self.min_full_range * scale,
            max_range: self.max_range * scale,
            lowest: self.lowest * scale,
            highest: self.highest * scale,
            ..self
        }
    }

    /// A load with nothing in it rests at zero.
    pub(super) fn settled(self) -> Self {
        if self.lowest > self.highest { Self { lowest: 0.0, highest: 0.0, ..self } } else { self }
    }

    /// The largest stress of either sign.
    pub fn peak(&self) -> f64 {
        self.highest.abs().max(self.lowest.abs())
    }

    /// Whether all its ranges are within 5 % of the largest, as those of a sampled sine wave are.
    pub fn is_constant_amplitude(&self) -> bool {
        !exceeds(0.95 * self.max_range, self.min_full_range)
    }

    pub fn has_several_ranges(&self) -> bool {
        exceeds(self.max_range, self.min_range)
    }
}

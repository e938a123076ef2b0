//! A sum over a history's cycles that needs their means too, taken on every core.

use super::{Block, Load, PowerLaw, Source};
use crate::fatigue::Result;

/// The sum of a power law over the ranges that the cycles are equivalent to, and the cycle of the largest.
#[derive(Clone, Copy, Debug, Default)]
pub struct Weighing {
    pub sum: f64,
    pub heaviest: Option<Block>,
    largest: f64,
}

impl Weighing {
    #[inline(always)]
    pub(super) fn add(&mut self, block: Block, equivalent_range: f64, law: &PowerLaw) {
        let sum = law.term(equivalent_range, block.count).total();
        self.merge(Self { sum, heaviest: Some(block), largest: equivalent_range });
    }

    #[inline(always)]
    pub(super) fn merge(&mut self, other: Self) {
        self.sum += other.sum;
        if other.largest > self.largest || self.heaviest.is_none() {
            (self.heaviest, self.largest) = (other.heaviest, other.largest);
        }
    }
}

impl Load<'_> {
    /// `None` unless the load is a history.
    pub fn weigh(&self, law: PowerLaw, equivalent_range: impl Fn(Block) -> f64 + Sync) -> Result<Option<Weighing>> {
        let Source::History(history) = &self.spectrum.source else { return Ok(None) };
        let scale = self.scale;
        let add = |weighing: &mut Weighing, block: Block| {
            let block = block.scaled(scale, 1.0);
            weighing.add(block, equivalent_range(block), &law);
        };
        history.weigh(history.rule(self.repeats()), add).map(Some)
    }
}

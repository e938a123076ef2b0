//! A sum over a history's cycles that needs their means too, taken on every core.

use super::{Block, Load, LoadSource, PowerLaw};
use crate::fatigue::Result;

/// The sum of a power law over the ranges that the cycles are equivalent to, and the cycle of the largest.
#[derive(Clone, Copy, Debug, Default)]
pub struct DamageSum {
    pub sum: f64,
    pub worst: Option<Block>,
    largest: f64,
}

impl DamageSum {
    #[inline(always)]
    pub(super) fn add(&mut self, block: Block, equivalent_range: f64, law: &PowerLaw) {
        let sum = law.term(equivalent_range, block.count).total();
        self.merge(Self { sum, worst: Some(block), largest: equivalent_range });
    }

    #[inline(always)]
    pub(super) fn merge(&mut self, other: Self) {
        self.sum += other.sum;
        if other.largest > self.largest || self.worst.is_none() {
            (self.worst, self.largest) = (other.worst, other.largest);
        }
    }
}

impl Load<'_> {
    /// `None` unless the load is a history.
    pub fn sum_damage(
        &self,
        law: PowerLaw,
        equivalent_range: impl Fn(Block) -> f64 + Sync,
    ) -> Result<Option<DamageSum>> {
        let LoadSource::History(history) = &self.spectrum.source else { return Ok(None) };
        let scale = self.scale;
        let add = |damage_sum: &mut DamageSum, block: Block| {
            let block = block.scaled(scale, 1.0);
            damage_sum.add(block, equivalent_range(block), &law);
        };
        history.sum_damage(self.context, history.rule(self.is_repeated()), add).map(Some)
    }
}

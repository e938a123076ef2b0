//! A sum over a load's cycles that needs their means too. A history is summed on every core.

use super::rainflow::{Cycles, Job, Kernel, Lanes};
use super::{Block, Load, LoadSource, PowerLaw, WeightedLoad};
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
        if other.worst.is_some() && (other.largest > self.largest || self.worst.is_none()) {
            (self.worst, self.largest) = (other.worst, other.largest);
        }
    }
}

/// How the cycles of a history, which have yet to be scaled, enter a sum.
pub(super) struct DamageTerms<'a, F> {
    law: PowerLaw,
    scale: f64,
    equivalent_range: &'a F,
    kernel: Kernel,
}

impl<F: Fn(Block) -> f64> DamageTerms<'_, F> {
    pub(super) fn add(&self, sum: &mut DamageSum, block: Block) {
        let block = block.scaled(self.scale, 1.0);
        sum.add(block, (self.equivalent_range)(block), &self.law);
    }

    pub(super) fn add_all(&self, sum: &mut DamageSum, cycles: Cycles) {
        self.kernel.run(AddAll { terms: self, sum, cycles });
    }
}

struct AddAll<'a, F> {
    terms: &'a DamageTerms<'a, F>,
    sum: &'a mut DamageSum,
    cycles: Cycles<'a>,
}

impl<F: Fn(Block) -> f64> Job for AddAll<'_, F> {
    type Output = ();

    /// Each stage is a loop of its own, so that it can take vector instructions.
    #[inline(always)]
    fn run<L: Lanes>(self, _: L) {
        const BATCH: usize = 256;
        let DamageTerms { law, scale, equivalent_range, .. } = *self.terms;
        let block = |range: f64, mean: f64| Block { range: range * scale, mean: Some(mean * scale), count: 1.0 };
        let mut buffer = [0.0; BATCH];
        for (ranges, means) in self.cycles.ranges.chunks(BATCH).zip(self.cycles.means.chunks(BATCH)) {
            let equivalent = &mut buffer[..ranges.len()];
            for ((equivalent, &range), &mean) in equivalent.iter_mut().zip(ranges).zip(means) {
                *equivalent = equivalent_range(block(range, mean));
            }
            self.sum.sum += law.sum(equivalent).total();
            let largest = self.sum.largest;
            if self.sum.worst.is_none() || equivalent.iter().fold(false, |found, range| found | (*range > largest)) {
                for ((&largest, &range), &mean) in equivalent.iter().zip(ranges).zip(means) {
                    self.sum.merge(DamageSum { sum: 0.0, worst: Some(block(range, mean)), largest });
                }
            }
        }
    }
}

impl Load<'_> {
    /// `equivalent_range` turns a cycle into the range that does its damage under `law`. The worst cycle is never one
    /// from the far tail of a random load. `kinks` are as for [`Load::visit`].
    pub fn sum_damage(
        &self,
        law: PowerLaw,
        kinks: &[f64],
        equivalent_range: &(impl Fn(Block) -> f64 + Sync),
    ) -> Result<DamageSum> {
        let mut whole = DamageSum::default();
        match &self.spectrum.source {
            LoadSource::History(history) => {
                let terms = DamageTerms { law, scale: self.scale, equivalent_range, kernel: Kernel::fastest() };
                let rule = self.residue_rule(history);
                whole = self.gated(history).sum_damage(self.context, rule, self.precision, &terms)?;
            }
            LoadSource::Parts(_) => {
                for part in self.parts() {
                    let WeightedLoad { load, weight, .. } = part?;
                    let part = load.sum_damage(law, kinks, equivalent_range)?;
                    whole.merge(DamageSum { sum: weight * part.sum, ..part });
                }
                self.transitions()?.into_iter().for_each(|block| whole.add(block, equivalent_range(block), &law));
            }
            LoadSource::Blocks { .. } | LoadSource::Random(_) => {
                let tail_start = self.tail_start()?;
                self.visit(kinks, &mut |block| {
                    if block.range <= tail_start {
                        whole.add(block, equivalent_range(block), &law);
                    } else {
                        whole.sum += law.term(equivalent_range(block), block.count).total();
                    }
                    Ok(())
                })?;
            }
        }
        Ok(whole)
    }

    /// The cycle to which `measure` gives the most, found on every core.
    pub fn largest_by(&self, measure: impl Fn(Block) -> f64 + Sync) -> Result<Option<Block>> {
        let no_damage = PowerLaw { floor: f64::INFINITY, ..PowerLaw::single(1.0, 1.0) };
        Ok(self.sum_damage(no_damage, &[], &measure)?.worst)
    }

    /// Whether it is measured throughout, so that it has many cycles and no tail.
    pub fn is_measured(&self) -> bool {
        match &self.spectrum.source {
            LoadSource::History(_) => true,
            LoadSource::Parts(parts) => {
                parts.parts.iter().all(|part| matches!(part.spectrum.source, LoadSource::History(_)))
            }
            LoadSource::Blocks { .. } | LoadSource::Random(_) => false,
        }
    }
}

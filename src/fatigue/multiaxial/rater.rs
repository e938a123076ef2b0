//! The damage of one signal at one node. A model needs millions of these, so the usual case has a short way.

use super::load::{BLOCK, Read};
use crate::fatigue::curve::{Curve, MeanRule, MeanStress, RatioBasis, SnCurve};
use crate::fatigue::load::rainflow::{Counter, Job, Kernel, Lanes, Residue, reaches_gate};
use crate::fatigue::load::{Block, Load, LoadSource, PowerLaw};
use crate::fatigue::method::{Miner, Outcome};
use crate::fatigue::tensor::{Reading, StressPath};
use crate::fatigue::{Joint, LocalStress, Result, StressRange};
use crate::units::exceeds;

/// How near a signal is to failure. Under a fatigue limit no signal does damage, and then `reach` decides.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(super) struct Score {
    pub utilisation: f64,
    /// The largest range on the curve, over the range from which there is damage.
    pub reach: f64,
    /// Over the whole service.
    pub damage: f64,
}

impl Score {
    pub fn of(outcome: &Outcome) -> Self {
        Self {
            utilisation: if outcome.failure.is_some() { f64::INFINITY } else { outcome.utilisation },
            reach: outcome.worst_on_curve.as_ref().map_or(0.0, |worst| worst.range.0 / threshold(&worst.curve)),
            damage: outcome.life.map_or(0.0, |life| life.damage),
        }
    }

    pub fn fails(self) -> bool {
        exceeds(self.utilisation, 1.0)
    }
}

/// A curve on which every range does damage has no threshold, and any range serves as a measure.
fn threshold(curve: &SnCurve) -> f64 {
    let law = curve.line.law();
    let threshold = curve.line.harmless_range().map_or(law.floor, |limit| limit.0.max(law.floor));
    if threshold > 0.0 { threshold } else { law.pivot }
}

/// Buffers that a thread keeps from node to node.
pub(super) struct Scratch {
    kernel: Kernel,
    counter: Counter,
    block: Box<[f64; BLOCK]>,
}

impl Scratch {
    pub fn new() -> Self {
        let kernel = Kernel::fastest();
        Self { kernel, counter: Counter::new(kernel, 0.0), block: Box::new([0.0; BLOCK]) }
    }
}

/// Miner's rule for one history on one curve of one or two slopes. It gives what `Miner` gives.
pub(super) struct DirectSum<'a> {
    pub curve: &'a SnCurve,
    /// With the ratio of the curve.
    pub rule: Option<(MeanRule, f64)>,
    pub local: LocalStress,
    pub scale: f64,
    pub per_strength: f64,
    pub repeats: f64,
    residue: Residue,
    gate: f64,
    stated_allowable: Option<f64>,
    threshold: f64,
}

struct Tally {
    sum: f64,
    /// On the curve.
    largest: f64,
    /// The nominal ranges that say whether the amplitude is constant.
    widest: f64,
    narrowest: f64,
}

impl<'a> DirectSum<'a> {
    /// `None` for any other case.
    pub fn new(miner: Miner, joint: &'a Joint, load: &Load) -> Result<Option<Self>> {
        let (Some(Curve::Fixed(curve)), LoadSource::History(history)) = (&joint.curve, &load.spectrum.source) else {
            return Ok(None);
        };
        let rule = match (curve.mean_stress, curve.ratio) {
            (MeanStress::Rule(rule), RatioBasis::Measured(ratio)) => Some((rule, ratio)),
            _ => None,
        };
        let sum = Self {
            curve,
            rule,
            local: joint.stress_on_curve(load.factors.fatigue)?,
            scale: load.scale,
            per_strength: 1.0 / curve.thickness_factor(joint.thickness),
            repeats: load.repeats,
            residue: history.rule(load.is_repeated()),
            gate: history.gate,
            stated_allowable: miner.allowable,
            threshold: threshold(curve),
        };
        Ok(curve.line.follows_law().then_some(sum))
    }

    /// The least that any signal is allowed.
    pub fn least_allowable(&self) -> f64 {
        self.stated_allowable.or(self.curve.validity.variable_allowable).unwrap_or(1.0)
    }

    pub fn score(&self, path: &StressPath, reading: &Reading, scratch: &mut Scratch) -> Score {
        let Scratch { kernel, counter, block } = scratch;
        let law = self.curve.line.law();
        let to_curve = self.scale * self.local.kt * self.per_strength;
        let nominal_law = law.before_scaling(to_curve);
        let mut tally = Tally { sum: 0.0, largest: 0.0, widest: 0.0, narrowest: f64::INFINITY };
        let add = |tally: &mut Tally, block: Block| {
            let range = match self.rule {
                None => block.range * to_curve,
                Some((rule, ratio)) => {
                    let local = self.local.of(block.scaled(self.scale, 1.0).cycle()).amplitude_mean();
                    local.map_or(0.0, |cycle| rule.moved(cycle, ratio).range().0 * self.per_strength)
                }
            };
            tally.sum += law.term(range, block.count).total();
            tally.largest = tally.largest.max(range);
            tally.widest = tally.widest.max(block.range);
        };
        counter.restart(self.gate);
        for first in (0..path.samples()).step_by(BLOCK) {
            let out = &mut block[..BLOCK.min(path.samples() - first)];
            kernel.run(Read { path, reading, first, out });
            counter.push(out, &mut |cycles| {
                let law = if self.rule.is_none() { Some(&nominal_law) } else { None };
                let closed = kernel.run(SumRanges { law, ranges: cycles.ranges });
                tally.narrowest = tally.narrowest.min(closed.narrowest);
                tally.widest = tally.widest.max(closed.widest);
                if self.rule.is_some() {
                    return cycles.blocks().for_each(|block| add(&mut tally, block));
                }
                tally.sum += closed.sum;
                tally.largest = tally.widest * to_curve;
            });
        }
        counter.open().finish(self.residue, |from, to, count| {
            let block = Block::between(from, to, count);
            if reaches_gate(block.range, self.gate) {
                add(&mut tally, block);
            }
        });
        let is_harmless = self.curve.line.endures(StressRange(tally.largest));
        let damage = if is_harmless { 0.0 } else { self.repeats * tally.sum / self.curve.line.pivot().cycles };
        let allowable = self.allowable(&tally, counter.open().points());
        Score { utilisation: damage / allowable, reach: tally.largest / self.threshold, damage }
    }

    fn allowable(&self, tally: &Tally, open: &[f64]) -> f64 {
        let (None, Some(by_code)) = (self.stated_allowable, self.curve.validity.variable_allowable) else {
            return self.least_allowable();
        };
        let inner = if let [_, inner @ .., _] = open { inner } else { &[] };
        let ranges = inner.windows(2).map(|pair| (pair[0] - pair[1]).abs());
        let narrowest = ranges.filter(|range| reaches_gate(*range, self.gate)).fold(tally.narrowest, f64::min);
        if exceeds(0.95 * tally.widest, narrowest) { by_code } else { 1.0 }
    }
}

/// Finds the extremes of the ranges, and their sum under the law if there is one.
struct SumRanges<'a> {
    law: Option<&'a PowerLaw>,
    ranges: &'a [f64],
}

impl Job for SumRanges<'_> {
    type Output = Tally;

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) -> Tally {
        // Ranges are positive, so their bits are in the same order, and whole numbers vectorise.
        let mut least = f64::INFINITY.to_bits();
        let mut most = 0;
        for range in self.ranges {
            least = least.min(range.to_bits());
            most = most.max(range.to_bits());
        }
        let sum = if let Some(law) = self.law { law.sum(self.ranges).total() } else { 0.0 };
        Tally { sum, largest: 0.0, widest: f64::from_bits(most), narrowest: f64::from_bits(least) }
    }
}

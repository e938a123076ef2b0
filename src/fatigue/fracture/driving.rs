//! How fast a load grows a crack of a given size.

use super::{Front, Threshold, Tip};
use crate::fatigue::crack::{Crack, GrowthLaw, Points};
use crate::fatigue::load::{Block, Condensed, Group, Load, Summary};
use crate::fatigue::{Intensity, Result, Stress};

pub struct Driving<'a> {
    pub front: Front,
    pub law: &'a GrowthLaw,
    pub threshold: Option<Threshold>,
    pub cycles: Condensed,
    pub summary: Summary,
    pub load: &'a Load<'a>,
}

impl Driving<'_> {
    /// Metres in one pass of the load.
    pub fn rates(&self, crack: Crack) -> Result<Points<f64>> {
        let residual_cost = self.front.residual.as_ref().map_or(0, crate::fatigue::Residual::cost);
        self.load.context.control.charge(10 + residual_cost + self.cycles.groups.len() as u64 / 3)?;
        let tips = self.front.tips(crack);
        let deep = self.rate_at(crack, tips.deep)?;
        let is_uniform =
            tips.deep.shape_factor == tips.surface.shape_factor && tips.deep.residual == tips.surface.residual;
        Ok(Points { deep, surface: if is_uniform { deep } else { self.rate_at(crack, tips.surface)? } })
    }

    /// In the worse sense.
    fn rate_at(&self, crack: Crack, tip: Tip) -> Result<f64> {
        let at_zero = self.threshold.map_or(0.0, |threshold| threshold.for_crack(crack, tip.shape_factor).0);
        let mut fastest: f64 = 0.0;
        for &sense in self.front.senses() {
            let mut rate = 0.0;
            for group in &self.cycles.groups {
                rate += group.block.count * self.mean_rate(group, tip, sense, at_zero)?;
            }
            fastest = fastest.max(rate);
        }
        Ok(fastest)
    }

    /// Of one cycle of the group. `at_zero` is the crack's threshold at R = 0.
    fn mean_rate(&self, group: &Group, tip: Tip, sense: f64, at_zero: f64) -> Result<f64> {
        let (range, ratio) = range_and_ratio(tip, group.block, sense);
        let Some(threshold) = self.threshold else {
            return Ok(self.law.rate(self.load.context, range, ratio, Intensity(0.0))?.0);
        };
        if !(self.cycles.is_grouped && matches!(self.law, GrowthLaw::Paris { .. })) {
            return Ok(self
                .law
                .rate(self.load.context, range, ratio, Intensity(at_zero * threshold.ratio_factor(ratio)))?
                .0);
        }
        // The Paris law jumps at the threshold, which a cycle exceeds if its Kmax is over that at R = 0 and its whole
        // range is over the floor.
        let spread = |stress: f64| tip.applied(Stress(stress)).0.abs();
        let floor = at_zero * threshold.ratio_factor(1.0);
        let share = share_over(spread(group.block.range) - floor, spread(group.range_width))
            * if ratio < 1.0 { share_over(range.0 / (1.0 - ratio) - at_zero, spread(group.peak_width)) } else { 1.0 };
        Ok(if share > 0.0 { share * self.law.rate(self.load.context, range, ratio, Intensity(0.0))?.0 } else { 0.0 })
    }

    pub fn largest_k(&self, crack: Crack) -> Intensity {
        self.front.largest_under(crack, &self.summary)
    }
}

/// The share above zero of an even spread of this `width` about `middle`.
fn share_over(middle: f64, width: f64) -> f64 {
    if 2.0 * middle.abs() >= width { f64::from(middle > 0.0) } else { 0.5 + middle / width }
}

/// A cycle of unknown mean is taken at its worst: open throughout, at the highest R.
pub fn range_and_ratio(tip: Tip, block: Block, sense: f64) -> (Intensity, f64) {
    match block.cycle().amplitude_mean() {
        Some(cycle) => {
            let intensity = tip.intensity_cycle(cycle.in_sense(sense));
            (intensity.range(), intensity.ratio())
        }
        None => (Intensity(tip.applied(Stress(block.range)).0.abs()), 1.0),
    }
}

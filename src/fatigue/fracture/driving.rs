//! How fast a load grows a crack of a given size.

use super::{Front, Threshold, Tip};
use crate::fatigue::crack::{Crack, GrowthLaw, Place, Points, ThresholdUse, TipLoad};
use crate::fatigue::load::{Block, Condensed, Group, Load, Summary};
use crate::fatigue::{Error, Intensity, Length, Result, ScopeNote, Stress};
use crate::units::exceeds;

/// Cycles for which the law has no data may do this share of the growth.
const HARMLESS_SHARE: f64 = 0.01;

pub struct Driving<'a> {
    pub front: Front<'a>,
    pub law: &'a (dyn GrowthLaw + 'static),
    pub threshold: Option<Threshold>,
    pub cycles: Condensed,
    pub summary: Summary,
    pub load: &'a Load<'a>,
}

impl Driving<'_> {
    /// Metres in one pass of the load.
    pub fn rates(&self, crack: Crack) -> Result<Points<f64>> {
        self.charge()?;
        let tips = self.front.tips(crack)?;
        let deep = self.rate_at(crack, tips.deep)?;
        let is_uniform =
            tips.deep.shape_factor == tips.surface.shape_factor && tips.deep.residual == tips.surface.residual;
        Ok(Points { deep, surface: if is_uniform { deep } else { self.rate_at(crack, tips.surface)? } })
    }

    fn charge(&self) -> Result<()> {
        Ok(self.load.context.control.charge(self.front.cost() + self.cycles.groups.len() as u64 / 3)?)
    }

    /// In the worse sense.
    fn rate_at(&self, crack: Crack, tip: Tip) -> Result<f64> {
        let at_zero = self.threshold_at_zero(crack, tip);
        let mut fastest: f64 = 0.0;
        for &sense in self.front.senses() {
            let mut rate = 0.0;
            for group in &self.cycles.groups {
                rate += self.group_rate(group, tip, tip.load(group.block, sense, crack.size()), at_zero)?;
            }
            self.check_finite(rate, crack)?;
            fastest = fastest.max(rate);
        }
        Ok(fastest)
    }

    /// Only a law that ends in fracture may give an infinite rate.
    #[inline]
    pub(super) fn check_finite(&self, rate: f64, crack: Crack) -> Result<()> {
        if rate.is_finite() || (rate.is_infinite() && self.law.critical().is_some()) {
            return Ok(());
        }
        Err(Error::input("joint", format!("the growth law gives an infinite rate for a crack of {}", crack.size())))
    }

    /// The crack's threshold at R = 0, or zero.
    pub fn threshold_at_zero(&self, crack: Crack, tip: Tip) -> Intensity {
        self.threshold.map_or(Intensity(0.0), |threshold| threshold.for_crack(crack, tip.plain_factor))
    }

    #[inline]
    pub fn with_threshold(&self, load: TipLoad, at_zero: Intensity) -> TipLoad {
        let Some(threshold) = self.threshold else { return load };
        TipLoad { threshold: Intensity(at_zero.0 * threshold.ratio_factor(load.ratio)), ..load }
    }

    /// Of all the cycles of the group.
    fn group_rate(&self, group: &Group, tip: Tip, load: TipLoad, at_zero: Intensity) -> Result<f64> {
        let mut rate = self.mean_rate(group, tip, load, at_zero)?;
        // The tail of a random load has no end, so it always holds cycles that would break the part. They are not
        // expected to occur, so each counts as doubling the crack.
        if self.summary.has_tail && self.law.critical().is_some() && exceeds(group.block.range, self.summary.max_range)
        {
            rate = rate.min(load.size.0);
        }
        Ok(group.block.count * rate)
    }

    /// Of one cycle of the group.
    fn mean_rate(&self, group: &Group, tip: Tip, load: TipLoad, at_zero: Intensity) -> Result<f64> {
        let cuts_group = self.cycles.is_grouped && self.law.threshold_use() == ThresholdUse::CutOff;
        let (Some(threshold), true) = (self.threshold, cuts_group) else {
            return Ok(self.law.growth(self.load.context, &self.with_threshold(load, at_zero))?.0);
        };
        // Such a law jumps at the threshold, which a cycle exceeds if its Kmax is over that at R = 0 and its whole
        // range is over the floor.
        let TipLoad { range, ratio, .. } = load;
        let spread = |stress: f64| tip.applied(Stress(stress)).0.abs();
        let floor = at_zero.0 * threshold.ratio_factor(1.0);
        let share = share_over(spread(group.block.range) - floor, spread(group.range_width))
            * if ratio < 1.0 { share_over(range.0 / (1.0 - ratio) - at_zero.0, spread(group.peak_width)) } else { 1.0 };
        Ok(if share > 0.0 { share * self.law.growth(self.load.context, &load)?.0 } else { 0.0 })
    }

    /// Why the law does not hold for this crack, if cycles beyond its data do a real share of the growth.
    pub fn beyond_data(&self, crack: Crack) -> Result<Option<ScopeNote>> {
        self.charge()?;
        let tips = self.front.tips(crack)?;
        let mut total = 0.0;
        let mut beyond = 0.0;
        let mut worst: Option<(f64, ScopeNote)> = None;
        for (&sense, place) in self.front.senses().iter().flat_map(|sense| Place::BOTH.map(|place| (sense, place))) {
            let tip = tips.at(place);
            let at_zero = self.threshold_at_zero(crack, tip);
            for group in &self.cycles.groups {
                let load = tip.load(group.block, sense, crack.size());
                let rate = self.group_rate(group, tip, load, at_zero)?;
                total += rate;
                if rate > 0.0 && self.law.is_beyond_data(&load) {
                    beyond += rate;
                    if worst.as_ref().is_none_or(|(most, _)| rate > *most) {
                        worst = self.law.beyond_data(&load).map(|note| (rate, note));
                    }
                }
            }
        }
        Ok(if beyond > HARMLESS_SHARE * total { worst.map(|(_, note)| note) } else { None })
    }

    pub fn largest_k(&self, crack: Crack) -> Result<Intensity> {
        self.front.largest_under(crack, &self.summary)
    }
}

/// The share above zero of an even spread of this `width` about `middle`.
fn share_over(middle: f64, width: f64) -> f64 {
    if 2.0 * middle.abs() >= width { f64::from(middle > 0.0) } else { 0.5 + middle / width }
}

impl Tip {
    /// With no threshold. A cycle of unknown mean is taken at its worst: open throughout, at the highest R.
    pub fn load(self, block: Block, sense: f64, size: Length) -> TipLoad {
        match block.cycle().amplitude_mean() {
            Some(cycle) => TipLoad::of(self.intensity_cycle(cycle.in_sense(sense)), size),
            None => {
                let range = Intensity(self.applied(Stress(block.range)).0.abs());
                TipLoad { range, ratio: 1.0, cycle: None, size, threshold: Intensity(0.0) }
            }
        }
    }
}

//! The damage of one pass of a load.

use crate::fatigue::curve::{Curve, MeanStress, RatioBasis, SnCurve};
use crate::fatigue::load::{Block, Cycle, Load, PowerLaw, PowerSums, Precision};
use crate::fatigue::stress_life::{EquivalentCycle, SnEvaluator};
use crate::fatigue::{Joint, Result, StressRange};
use crate::units::exceeds;

/// The work of making a curve for each node of the integral over a random load.
const CURVE_FOR_EACH_NODE_STEPS: u64 = 15_000;
/// Cycles that together do no more than this share of the damage do not put a load out of scope.
const NEGLIGIBLE_SHARE: f64 = 0.01;

pub struct MinerSum<'a> {
    pub damage: f64,
    pub evaluator: SnEvaluator<'a>,
    /// The cycle of the shortest life.
    pub worst: Option<EquivalentCycle>,
    /// Whether any cycle is above its limit, so that those below do damage too.
    pub(super) exceeds_limit: bool,
    /// Where one curve serves all cycles and their means do not matter.
    pub(super) sums: Option<PowerSums>,
    /// The share of the damage that cycles with a life under 1e4 do, if there are some and it is negligible.
    pub(super) low_cycle_share: Option<f64>,
}

impl<'a> MinerSum<'a> {
    pub fn new(joint: &'a Joint, load: &Load<'a>) -> Result<Self> {
        let evaluator = SnEvaluator::new(joint, load, "Miner's rule")?;
        let mut sum =
            Self { damage: 0.0, evaluator, worst: None, exceeds_limit: false, sums: None, low_cycle_share: None };
        // With no rule the means bear on the scope alone, which a search leaves aside.
        let is_search = load.precision == Precision::Search;
        let in_search = if is_search { joint.curve.as_ref().and_then(Curve::without_rule) } else { None };
        match sum.evaluator.range_only_curve().or(in_search) {
            Some(curve) if curve.line.follows_law() => sum.sum_ranges(curve, load)?,
            _ if sum.sum_histories(load)? => {}
            _ => sum.sum_cycles(load)?,
        }
        if !is_search && let Some(worst) = sum.worst.clone() {
            sum.check_scope(&worst, load)?;
        }
        Ok(sum)
    }

    /// The load with its ranges as they meet `curve`.
    fn on_curve<'l>(&self, curve: &SnCurve, load: &Load<'l>) -> Load<'l> {
        let factor = self.evaluator.local.kt / curve.thickness_factor(self.evaluator.joint.thickness);
        Load { scale: load.scale * factor, ..*load }
    }

    fn sum_ranges(&mut self, curve: &SnCurve, load: &Load) -> Result<()> {
        let sums = self.on_curve(curve, load).power_sums(curve.line.law())?;
        let summary = load.summary()?;
        let worst = self.evaluator.evaluate(Cycle { range: StressRange(summary.max_range), mean: None })?;
        self.exceeds_limit = summary.has_tail || !curve.line.endures(worst.range);
        self.damage = if self.exceeds_limit { sums.total() / curve.line.pivot().cycles } else { 0.0 };
        self.worst = (summary.count > 0.0).then_some(worst);
        self.sums = Some(sums);
        Ok(())
    }

    /// The quick way for histories under one curve with a mean stress rule; false for any other case.
    fn sum_histories(&mut self, load: &Load) -> Result<bool> {
        let Some(Curve::Fixed(curve)) = &self.evaluator.joint.curve else { return Ok(false) };
        let (MeanStress::Rule(rule), RatioBasis::Measured(ratio), true) =
            (curve.mean_stress, curve.ratio, load.is_measured() && curve.line.follows_law())
        else {
            return Ok(false);
        };
        let local = self.evaluator.local;
        let per_strength = 1.0 / curve.thickness_factor(self.evaluator.joint.thickness);
        let on_curve = |block: Block| {
            local
                .of(block.cycle())
                .amplitude_mean()
                .map_or(0.0, |cycle| rule.moved(cycle, ratio).range().0 * per_strength)
        };
        let found = load.sum_damage(curve.line.law(), &[], &on_curve)?;
        self.worst = found.worst.map(|block| self.evaluator.evaluate(block.cycle())).transpose()?;
        self.exceeds_limit = self.worst.as_ref().is_some_and(|worst| !curve.line.endures(worst.range));
        self.damage = if self.exceeds_limit { found.sum / curve.line.pivot().cycles } else { 0.0 };
        Ok(true)
    }

    fn sum_cycles(&mut self, load: &Load) -> Result<()> {
        let tail_start = load.tail_start()?;
        if tail_start.is_finite() && self.evaluator.last_curve().is_none() {
            load.context.control.charge(CURVE_FOR_EACH_NODE_STEPS)?;
        }
        self.evaluator.set_aside_minor_cycles(StressRange(load.summary()?.max_range));
        let (mut total, mut without_limit, mut at_other_ratio) = (0.0, 0.0, 0.0);
        let mut shortest = (f64::INFINITY, 0.0);
        load.visit(&self.evaluator.kinks(load)?, &mut |block| {
            let is_expected = block.range <= tail_start;
            let cycle = if is_expected {
                self.evaluator.evaluate(block.cycle())?
            } else {
                self.evaluator.bring_to_curve(block.cycle())?
            };
            let line = &cycle.curve.line;
            let life = line.life_in_spectrum(cycle.range);
            total += block.count / life;
            if cycle.is_minor_at_other_ratio {
                at_other_ratio += block.count / life;
            }
            match line.endurance_limit() {
                Some(_) => self.exceeds_limit |= !line.endures(cycle.range),
                None => without_limit += block.count / life,
            }
            if is_expected && (self.worst.is_none() || (life, -cycle.range.0) < shortest) {
                shortest = (life, -cycle.range.0);
                self.worst = Some(cycle);
            }
            Ok(())
        })?;
        self.exceeds_limit |= tail_start.is_finite() || total == without_limit;
        self.damage = if self.exceeds_limit { total } else { without_limit };
        if self.damage > 0.0 && exceeds(at_other_ratio, NEGLIGIBLE_SHARE * total) {
            self.evaluator.count_minor_cycles();
        }
        Ok(())
    }

    fn check_scope(&mut self, worst: &EquivalentCycle, load: &Load) -> Result<()> {
        if worst.is_low_cycle() {
            let share = self.low_cycle_damage(load)? / self.damage;
            if share.is_nan() || exceeds(share, NEGLIGIBLE_SHARE) {
                self.evaluator.check_low_cycle(worst);
            } else {
                self.low_cycle_share = Some(share);
            }
        }
        self.evaluator.check_largest(worst, StressRange(load.summary()?.max_range));
        Ok(())
    }

    /// The damage of the cycles that have a life under 1e4.
    fn low_cycle_damage(&mut self, load: &Load) -> Result<f64> {
        if let Some(curve) = self.evaluator.range_only_curve()
            && curve.line.follows_law()
        {
            let law = PowerLaw { floor: curve.line.range_at(curve.shortest_life()).0, ..curve.line.law() };
            return Ok(self.on_curve(curve, load).power_sums(law)?.total() / curve.line.pivot().cycles);
        }
        let mut damage = 0.0;
        load.visit(&[], &mut |block| {
            let cycle = self.evaluator.bring_to_curve(block.cycle())?;
            if cycle.is_low_cycle() {
                damage += block.count / cycle.curve.line.life(cycle.range);
            }
            Ok(())
        })?;
        Ok(damage)
    }
}

//! The Palmgren-Miner rule.

mod charts;

use super::{
    Answer, Basis, DamageMeasure, Findings, Life, Method, Outcome, could_exceed_on_curve, share, which_cycle,
    worst_or_at_rest,
};
use crate::fatigue::chart::Chart;
use crate::fatigue::curve::{Curve, MeanStress, RatioBasis, SnCurve};
use crate::fatigue::load::{Block, Cycle, Load, PowerSums, Precision};
use crate::fatigue::stress_life::{EquivalentCycle, SnEvaluator};
use crate::fatigue::working::{Column, Role, Step, Working};
use crate::fatigue::{Joint, Result, Scope, StressRange, sources};

/// A load of up to this many blocks has its damage shown block by block.
const TABULATED: usize = 24;
/// The work of making a curve for each node of the integral over a random load.
const CURVE_FOR_EACH_NODE_STEPS: u64 = 15_000;

#[derive(Clone, Copy, Debug, Default)]
pub struct Miner {
    pub allowable: Option<f64>,
}

/// The damage of one pass of a load.
pub struct MinerSum<'a> {
    pub damage: f64,
    pub evaluator: SnEvaluator<'a>,
    /// The cycle of the shortest life.
    pub worst: Option<EquivalentCycle>,
    /// Whether any cycle is above its limit, so that those below do damage too.
    exceeds_limit: bool,
    /// Where one curve serves all cycles and their means do not matter.
    sums: Option<PowerSums>,
}

impl<'a> MinerSum<'a> {
    pub fn new(joint: &'a Joint, load: &Load<'a>) -> Result<Self> {
        let evaluator = SnEvaluator::new(joint, load, "Miner's rule")?;
        let mut sum = Self { damage: 0.0, evaluator, worst: None, exceeds_limit: false, sums: None };
        // With no rule the means bear on the scope alone, which a search leaves aside.
        let in_search =
            if load.precision == Precision::Search { joint.curve.as_ref().and_then(Curve::without_rule) } else { None };
        match sum.evaluator.range_only_curve().or(in_search) {
            Some(curve) => sum.sum_ranges(curve, load)?,
            None if sum.sum_history(load)? => {}
            None => sum.sum_cycles(load)?,
        }
        if let Some(worst) = &sum.worst {
            sum.evaluator.check_low_cycle(worst, StressRange(load.summary()?.max_range));
        }
        Ok(sum)
    }

    fn sum_ranges(&mut self, curve: &SnCurve, load: &Load) -> Result<()> {
        let factor = self.evaluator.local.kt / curve.thickness_factor(self.evaluator.joint.thickness);
        let sums = Load { scale: load.scale * factor, ..*load }.power_sums(curve.line.law())?;
        let summary = load.summary()?;
        let worst = self.evaluator.evaluate(Cycle { range: StressRange(summary.max_range), mean: None })?;
        self.exceeds_limit = summary.has_tail || !curve.line.endures(worst.range);
        self.damage = if self.exceeds_limit { sums.total() / curve.line.pivot().cycles } else { 0.0 };
        (self.worst, self.sums) = ((summary.count > 0.0).then_some(worst), Some(sums));
        Ok(())
    }

    /// The quick way for a history under one curve with a mean stress rule; false for any other case.
    fn sum_history(&mut self, load: &Load) -> Result<bool> {
        let Some(Curve::Fixed(curve)) = &self.evaluator.joint.curve else { return Ok(false) };
        let (MeanStress::Rule(rule), RatioBasis::Measured(ratio)) = (curve.mean_stress, curve.ratio) else {
            return Ok(false);
        };
        let (local, per_strength) =
            (self.evaluator.local, 1.0 / curve.thickness_factor(self.evaluator.joint.thickness));
        let on_curve = |block: Block| {
            local
                .of(block.cycle())
                .amplitude_mean()
                .map_or(0.0, |cycle| rule.moved(cycle, ratio).range().0 * per_strength)
        };
        let Some(damage_sum) = load.sum_damage(curve.line.law(), on_curve)? else { return Ok(false) };
        self.worst = damage_sum.worst.map(|block| self.evaluator.evaluate(block.cycle())).transpose()?;
        self.exceeds_limit = self.worst.as_ref().is_some_and(|worst| !curve.line.endures(worst.range));
        self.damage = if self.exceeds_limit { damage_sum.sum / curve.line.pivot().cycles } else { 0.0 };
        Ok(true)
    }

    fn sum_cycles(&mut self, load: &Load) -> Result<()> {
        let tail_start = load.tail_start()?;
        let (mut total, mut without_limit, mut shortest) = (0.0, 0.0, (f64::INFINITY, 0.0));
        if tail_start.is_finite() && self.evaluator.last_curve().is_none() {
            load.context.control.charge(CURVE_FOR_EACH_NODE_STEPS)?;
        }
        load.visit(&self.evaluator.kinks(load), &mut |block| {
            let is_expected = block.range <= tail_start;
            let equivalent = if is_expected {
                self.evaluator.evaluate(block.cycle())?
            } else {
                self.evaluator.bring_to_curve(block.cycle())?
            };
            let line = &equivalent.curve.line;
            let life = line.life_in_spectrum(equivalent.range);
            total += block.count / life;
            match line.endurance_limit() {
                Some(_) => self.exceeds_limit |= !line.endures(equivalent.range),
                None => without_limit += block.count / life,
            }
            if is_expected && (self.worst.is_none() || (life, -equivalent.range.0) < shortest) {
                shortest = (life, -equivalent.range.0);
                self.worst = Some(equivalent);
            }
            Ok(())
        })?;
        self.exceeds_limit |= tail_start.is_finite() || total == without_limit;
        self.damage = if self.exceeds_limit { total } else { without_limit };
        Ok(())
    }

    fn describe(&mut self, load: &Load) -> Result<Vec<Step>> {
        let Some(worst) = self.worst.clone() else {
            return Ok(vec![Step::note("Damage of one pass, d", "The load has no cycle.").gives(0.0)]);
        };
        let mut steps = worst.curve.describe(self.evaluator.joint);
        steps.extend(self.evaluator.describe(&worst, which_cycle(load, "worst")?));
        if self.exceeds_limit || self.damage > 0.0 {
            steps.push(self.evaluator.life_step(&worst, "N"));
            steps.extend(self.damage_steps(load, &worst)?);
        } else {
            let remark = format!("No cycle is above the limit, Δσ_D = {}.", worst.curve.line.pivot().range);
            steps.push(Step::note("Damage of one pass, d", remark).gives(0.0));
        }
        Ok(steps)
    }

    fn damage_steps(&mut self, load: &Load, worst: &EquivalentCycle) -> Result<Vec<Step>> {
        let title = "Damage of one pass";
        let step = match (load.stated_blocks(TABULATED), self.sums) {
            (Some(blocks), _) if blocks.len() == 1 => Step::calculation(title, "d = n / N")
                .with("n", blocks[0].count)
                .with("N", worst.curve.line.life(worst.range)),
            (Some(blocks), _) => Step::calculation(title, "d = Σ(n / N)").table(self.block_table(blocks)?),
            (None, Some(sums)) => {
                return Ok(sum_steps(&worst.curve, self.evaluator.range_symbol(worst), sums, self.damage));
            }
            (None, None) => Step::calculation(title, "d = Σ(n / N)")
                .remark("Every cycle is brought to the curve as the worst one is above."),
        };
        Ok(vec![step.gives(self.damage).source(sources::MINER)])
    }

    fn block_table(&mut self, mut blocks: Vec<Block>) -> Result<Vec<Column>> {
        blocks.retain(|block| block.is_cyclic());
        let equivalent =
            blocks.iter().map(|block| self.evaluator.bring_to_curve(block.cycle())).collect::<Result<Vec<_>>>()?;
        let lives: Vec<f64> =
            equivalent.iter().map(|equivalent| equivalent.curve.line.life_in_spectrum(equivalent.range)).collect();
        let mut table = Vec::new();
        if equivalent.iter().any(|equivalent| equivalent.range != equivalent.nominal.range) {
            table.push(Column::new(
                "factored nominal range",
                equivalent.iter().map(|equivalent| equivalent.nominal.range),
            ));
        }
        let ratios: Option<Vec<f64>> =
            equivalent.iter().map(|equivalent| Some(equivalent.local.amplitude_mean()?.ratio())).collect();
        if self.sums.is_none() {
            table.extend(ratios.map(|ratios| Column::new("local R", ratios)));
        }
        table.extend([
            Column::new("range on the curve", equivalent.iter().map(|equivalent| equivalent.range)),
            Column::new("n", blocks.iter().map(|block| block.count)),
            Column::new("N", lives.iter().copied()),
            Column::new("n / N", blocks.iter().zip(&lives).map(|(block, life)| block.count / life)),
        ]);
        Ok(table)
    }
}

/// `range` is the symbol for a range on the curve.
fn sum_steps(curve: &SnCurve, range: &str, sums: PowerSums, damage: f64) -> Vec<Step> {
    let cycles = curve.line.pivot().cycles;
    let (mut steps, last) = if curve.line.knee.is_some() {
        let upper =
            Step::calculation("Sum over the cycles from the knee up", &format!("S_1 = Σ(n · ({range} / Δσ_D)^m)"))
                .gives(sums.upper);
        let lower = Step::calculation(
            "Sum over the cycles under the knee that do damage",
            &format!("S_2 = Σ(n · ({range} / Δσ_D)^m_2)"),
        )
        .gives(sums.lower);
        (
            vec![upper, lower],
            Step::calculation("Damage of one pass", "d = (S_1 + S_2) / N_D")
                .with("S_1", sums.upper)
                .with("S_2", sums.lower)
                .with("N_D", cycles),
        )
    } else {
        let all =
            Step::calculation("Sum over the cycles", &format!("S = Σ(n · ({range} / Δσ_C)^m)")).gives(sums.total());
        (vec![all], Step::calculation("Damage of one pass", "d = S / N_C").with("S", sums.total()).with("N_C", cycles))
    };
    steps.push(last.gives(damage).source(sources::MINER));
    steps
}

impl Miner {
    fn allowable(&self, sum: &MinerSum, load: &Load, working: &mut Working) -> Result<f64> {
        let by_code = sum.evaluator.last_curve().and_then(|curve| curve.validity.variable_allowable);
        let (allowable, role, remark) = match (self.allowable, by_code) {
            (Some(stated), _) => (stated, Role::Input, "As the script states it."),
            (None, Some(by_code)) if load.summary()?.has_several_ranges() => (
                by_code,
                Role::Default,
                "No `allowable` is stated; this is what the curve's code allows under more than one range.",
            ),
            (None, _) => (1.0, Role::Default, "No `allowable` is stated."),
        };
        working.add(|| Step::new(role, "Allowable damage, D_max").gives(allowable).remark(remark));
        Ok(allowable)
    }
}

impl Method for Miner {
    fn name(&self) -> &'static str {
        "miner"
    }

    fn answer(&self) -> Answer {
        Answer::Life
    }

    fn basis(&self) -> Basis {
        Basis::Curve
    }

    fn could_exceed(&self, scope: Scope, joint: &Joint) -> bool {
        could_exceed_on_curve(scope, joint)
    }

    fn assess(&self, joint: &Joint, load: &Load, working: &mut Working) -> Result<Outcome> {
        let mut sum = MinerSum::new(joint, load)?;
        if working.is_recording() {
            let steps = sum.describe(load)?;
            working.add_all(|| steps);
        }
        let damage = load.repeats * sum.damage;
        working.add(|| {
            Step::calculation("Damage over the service", "D = n_p · d")
                .with("n_p", load.repeats)
                .with("d", sum.damage)
                .gives(damage)
        });
        let allowable = self.allowable(&sum, load, working)?;
        let utilisation = share(damage, allowable);
        working.add(|| {
            Step::calculation("Utilisation", "u = D / D_max")
                .with("D", damage)
                .with("D_max", allowable)
                .gives(utilisation)
                .against(1.0)
        });
        if let Some(worst) = &sum.worst {
            let largest = StressRange(load.summary()?.max_range);
            working.add_all(|| sum.evaluator.low_cycle_steps(worst, largest));
        }
        let life = Life { damage, allowable, repeats: allowable / sum.damage, measure: DamageMeasure::MinerSum };
        let findings = MinerFindings { worst: sum.worst, life };
        Ok(Outcome { life: Some(life), ..Outcome::on_curve(utilisation, sum.evaluator, findings) })
    }
}

struct MinerFindings {
    worst: Option<EquivalentCycle>,
    life: Life,
}

impl Findings for MinerFindings {
    fn charts(&self, joint: &Joint, load: &Load) -> Result<Vec<Chart>> {
        charts::charts(joint, load, &worst_or_at_rest(self.worst.as_ref(), joint, load)?, self.life)
    }
}

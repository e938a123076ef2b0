//! The Palmgren-Miner rule.

mod charts;
mod describe;
mod sum;

pub use sum::MinerSum;

use super::combined::Check;
use super::{
    Answer, Basis, Combine, DamageMeasure, Findings, Life, Method, Outcome, TensorRule, could_exceed_on_curve, share,
    worst_or_at_rest,
};
use crate::fatigue::chart::Chart;
use crate::fatigue::load::Load;
use crate::fatigue::stress_life::EquivalentCycle;
use crate::fatigue::working::{Role, Step, Working};
use crate::fatigue::{Joint, Result, Scope, StressRange};

#[derive(Clone, Copy, Debug)]
pub struct Miner {
    pub allowable: Option<f64>,
    pub phase: Phase,
}

/// What is known of the timing of a normal and a shear stress.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Unknown,
    InPhase,
}

impl Miner {
    pub const DEFAULT: Self = Self { allowable: None, phase: Phase::Unknown };

    fn allowable(&self, sum: &MinerSum, load: &Load, working: &mut Working) -> Result<f64> {
        let by_code = sum.evaluator.last_curve().and_then(|curve| curve.validity.variable_allowable);
        let (allowable, role, remark) = match (self.allowable, by_code) {
            (Some(stated), _) => (stated, Role::Input, "As the script states it."),
            (None, Some(by_code)) if !load.summary()?.is_constant_amplitude() => (
                by_code,
                Role::Default,
                "No `allowable` is stated; this is what the curve's code allows under variable amplitude.",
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

    fn tensor_rule(&self) -> Option<TensorRule> {
        Some(TensorRule::Counted { miner: *self, combine: Combine::DEFAULT, strength_ratio: None })
    }

    fn assess_with_shear(&self, joint: &Joint, load: &Load, shear: &Load, working: &mut Working) -> Result<Outcome> {
        Check::Life(*self).assess(joint, load, shear, working)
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
            working.add_all(|| sum.evaluator.low_cycle_steps(worst, largest, sum.low_cycle_share));
        }
        let life = Life { damage, allowable, repeats: allowable / sum.damage, measure: DamageMeasure::MinerSum };
        let findings = MinerFindings { worst: sum.worst.clone(), life };
        Ok(Outcome { life: Some(life), ..Outcome::on_curve(utilisation, sum.evaluator, sum.worst, findings) })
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

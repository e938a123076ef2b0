//! From a method's outcome to a verdict: the guards, the scope, the waivers and the safety factor.

mod assessment;
mod by_depth;
mod by_part;
mod charts;
mod doubts;
mod guards;
mod headline;
mod inputs;
mod on_tensor;
mod plain;
mod search;
#[cfg(test)]
mod tests;

pub use assessment::{Assessment, Exposure, Waiver};
pub use by_part::PartMeasure;
pub use charts::utilisations;
pub use plain::{
    Intensities, WithWarnings, damage, equivalent_range, fatigue_limit, harmless_depth, intensities, life, range_at,
};

use super::method::{Field, FieldValue, Outcome};
use super::working::Step;
use super::{Context, Duration, Result, Scope, ScopeNote, Slip, SlipKind};
use crate::units::show_rounded;
use search::SafetyFactor;
use std::sync::OnceLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Pass,
    Fail,
    /// It would pass, but the method is outside its scope.
    Inconclusive,
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Self::Pass => "PASS",
            Self::Fail => "FAIL",
            Self::Inconclusive => "INCONCLUSIVE",
        }
    }
}

pub struct Verdict {
    pub assessment: Assessment,
    pub status: Status,
    /// With the guards' findings added to the method's.
    pub outcome: Outcome,
    /// Why the part fails at once, whatever the method says.
    pub failures: Vec<String>,
    /// Likely mistakes in the inputs.
    pub slips: Vec<Slip>,
    /// What a reader should know, though it changes nothing.
    pub advice: Vec<String>,
    pub repeats: f64,
    pub cycles_per_pass: f64,
    /// Kept only where they are costly to work out again.
    method_steps: Option<Vec<Step>>,
    /// The largest ratio of demand to capacity, the guards' included even where they hold.
    severity: f64,
    /// Found when first asked for, as it costs many assessments.
    safety: OnceLock<SafetyFactor>,
}

impl Verdict {
    /// Whether some other load might exceed this limit of scope, though this one does not.
    pub fn could_arise(&self, scope: Scope) -> bool {
        let joint = &self.assessment.joint;
        match scope {
            Scope::NoCycles | Scope::Duration | Scope::Service | Scope::ShortRecord | Scope::Transitions => true,
            Scope::Gap | Scope::Clipped | Scope::Stuck => true,
            // Any history from a file might be a tensor.
            Scope::Criterion | Scope::Mesh | Scope::NonProportional | Scope::Sign => {
                self.assessment.method().tensor_rule().is_some()
            }
            Scope::LocalPeak if joint.material.ultimate.is_some() => true,
            Scope::Yield => joint.material.yield_stress.or(self.outcome.default_yield).is_some(),
            _ => self.assessment.method().could_exceed(scope, joint),
        }
    }

    fn safety(&self, context: Context) -> Result<&SafetyFactor> {
        if let Some(known) = self.safety.get() {
            return Ok(known);
        }
        let found = self.assessment.lowest_over_nodes(context, self.severity)?;
        Ok(self.safety.get_or_init(|| found))
    }

    /// The factor by which the load could rise before the verdict is FAIL. Limits of scope do not bound it.
    pub fn safety_factor(&self, context: Context) -> Result<f64> {
        Ok(self.safety(context)?.factor)
    }

    /// A warning for a verdict that is reported. A load in the wrong unit is the usual cause of so wide a margin.
    pub fn huge_margin_slip(safety_factor: f64) -> Option<Slip> {
        (safety_factor.is_finite() && safety_factor > 1000.0).then(|| {
            Slip::new(
                SlipKind::HugeSafetyFactor,
                format!(
                    "the safety factor is {}, so the load may be in the wrong unit",
                    show_rounded(safety_factor, 3)
                ),
                "check the units of the load, and that nothing is scaled twice, as in `microstrain * 1e-6`",
            )
        })
    }

    pub fn passed(&self) -> bool {
        self.status == Status::Pass
    }

    /// Every figure that it has, by the name of its field.
    pub fn named_figures(&self, safety_factor: f64) -> Vec<Field> {
        let life = self.outcome.life;
        let common = [
            ("utilisation", Some(self.outcome.utilisation.into())),
            ("safety_factor", Some(safety_factor.into())),
            ("damage", life.map(|life| life.damage.into())),
            ("life", self.shown_life()),
            ("life_repeats", life.map(|life| life.repeats.into())),
            ("life_cycles", self.life_cycles().map(Into::into)),
        ];
        let common =
            common.into_iter().filter_map(|(name, value)| Some(Field { name, value: FieldValue::Quantity(value?) }));
        common.chain(self.outcome.findings.fields()).collect()
    }

    pub fn life_cycles(&self) -> Option<f64> {
        self.outcome
            .life
            .map(|life| if life.repeats.is_infinite() { life.repeats } else { life.repeats * self.cycles_per_pass })
    }

    pub fn life_time(&self) -> Option<Duration> {
        Some(Duration(self.outcome.life?.repeats * self.assessment.spectrum.duration?.0))
    }

    /// Why a limit of scope was accepted, if it was.
    pub fn waiver_for(&self, note: &ScopeNote) -> Option<&str> {
        self.assessment.waivers.iter().find(|waiver| waiver.scope == note.scope).map(|waiver| waiver.reason.as_str())
    }

    pub fn unused_waivers(&self) -> impl Iterator<Item = &Waiver> {
        self.assessment
            .waivers
            .iter()
            .filter(|waiver| !self.outcome.notes.iter().any(|note| note.scope == waiver.scope))
    }
}

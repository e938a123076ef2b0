//! From a method's outcome to a verdict: the guards, the scope, the waivers and the safety factor.

mod assessment;
mod guards;
mod headline;
mod inputs;
mod plain;
mod search;

pub use assessment::{Assessment, Exposure, Waiver};
pub use plain::{Intensities, WithWarnings, damage, fatigue_limit, harmless_depth, intensities, life};

use super::curve::Curve;
use super::method::{Answer, Field, FieldValue, Outcome};
use super::working::Step;
use super::{Duration, Result, Scope, ScopeNote};
use search::SafetyFactor;
use std::cell::OnceCell;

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
    pub repeats: f64,
    pub cycles_per_pass: f64,
    /// Kept only where they are costly to work out again.
    method_steps: Option<Vec<Step>>,
    /// The largest ratio of demand to capacity, the guards' included even where they hold.
    severity: f64,
    /// Found when first asked for, as it costs many assessments.
    safety: OnceCell<SafetyFactor>,
}

impl Verdict {
    /// Whether some other load might pass this limit of scope, though this one does not.
    pub fn could_arise(&self, scope: Scope) -> bool {
        let method = self.assessment.method();
        let minds_ratio = !matches!(&self.assessment.joint.curve, Some(Curve::Fixed(curve)) if !curve.minds_mean());
        match scope {
            Scope::NoCycles => true,
            Scope::Yield => self.assessment.joint.material.yield_stress.or(self.outcome.default_yield).is_some(),
            Scope::LowCycle => !method.uses_flaw(),
            Scope::StressRatio => !method.uses_flaw() && minds_ratio,
            Scope::CrackSize => self.outcome.grown.is_some(),
            Scope::Sequence | Scope::FirstDamage => method.answer() == Answer::Sequence,
            _ => false,
        }
    }

    fn safety(&self) -> Result<&SafetyFactor> {
        if let Some(known) = self.safety.get() {
            return Ok(known);
        }
        let found = self.assessment.safety_factor(self.severity)?;
        Ok(self.safety.get_or_init(|| found))
    }

    /// The further factor on the load at which the verdict turns to FAIL, scope aside.
    pub fn safety_factor(&self) -> Result<f64> {
        Ok(self.safety()?.factor)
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
        common.chain(self.outcome.fields.iter().cloned()).collect()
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

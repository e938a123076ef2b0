//! What a verdict on a stress tensor checks beyond the usual.

use super::assessment::{Assessment, guarded};
use super::doubts::Doubts;
use super::guards::Guards;
use super::search::SafetyFactor;
use crate::fatigue::curve::CurveClass;
use crate::fatigue::load::Load;
use crate::fatigue::method::{Outcome, TensorStress};
use crate::fatigue::multiaxial::{Model, TensorLoad};
use crate::fatigue::working::{Step, Working};
use crate::fatigue::{Context, Error, Family, Joint, Residual, Result, Scope, Slip, SlipKind, Stress};
use crate::units::{exceeds, show_against, show_rounded};
use std::sync::Arc;

/// On published tests, the error stayed under 8 % in stress up to this non-proportionality.
const NEARLY_PROPORTIONAL: f64 = 0.5;
/// It covers the largest error on the other tests.
const MARGIN_OUT_OF_PHASE: f64 = 1.4;
/// Each round of a search for the safety factor finds a lower one, and two are seldom needed.
const MOST_ROUNDS: usize = 8;

impl Assessment {
    /// If the load is a tensor, the same with the worst signal of the worst node as its spectrum.
    pub(super) fn with_model(self, context: Context) -> Result<Self> {
        let Some(tensors) = TensorLoad::of(context, &self.spectrum)? else { return Ok(self) };
        if self.shear.is_some() {
            return Err(Error::input("shear", "the `load` is a stress tensor, which holds its shear stresses already")
                .help("add the shear stress to the tensor, as in `stress + tensor(xy: …)`"));
        }
        let model = Model::survey(self.method(), &self.joint, tensors, &self.load(context)?)?;
        Ok(Self { spectrum: model.spectrum().clone(), model: Some(Arc::new(model)), ..self })
    }

    /// The search uses a few nodes. All are then tried at the factor that it finds, and any that fails joins them.
    pub(super) fn lowest_over_nodes(&self, context: Context, severity: f64) -> Result<SafetyFactor> {
        let mut found = self.safety_factor(context, severity)?;
        if self.model.is_none() {
            return Ok(found);
        }
        let mut assessment = self.clone();
        for _ in 0..MOST_ROUNDS {
            let Some(model) = assessment.model.as_ref().filter(|_| found.factor.is_normal()) else { break };
            let load = self.load(context)?.trial(found.factor * (1.0 - 5e-4));
            let Some(wider) = model.with_rival_at(&self.joint, &load)? else { break };
            assessment.model = Some(Arc::new(wider));
            found = assessment.safety_factor(context, severity)?;
        }
        Ok(found)
    }
}

impl Doubts {
    pub(super) fn add_those_of(&mut self, model: &Model, joint: &Joint, load: &Load, fails: bool) -> Result<()> {
        self.advice.splice(0..0, model.advice(joint));
        if !fails && let Some(reason) = model.doubt_about_sign(joint, load)? {
            self.notes.add(Scope::Sign, reason);
        }
        let raised = load.trial(MARGIN_OUT_OF_PHASE * (1.0 - 1e-9));
        if model.minds_phase()
            && (fails || guarded(model, joint, &raised, &mut Working::silent())?.fails())
            && let Some((place, found)) = model.out_of_phase(NEARLY_PROPORTIONAL, joint, (!fails).then_some(&raised))?
        {
            let reason = format!(
                "the non-proportionality {place} is {}, and the safety factor is under {MARGIN_OUT_OF_PHASE}; over \
                 {NEARLY_PROPORTIONAL}, this method was unsafe by about that much on published tests",
                show_against(found, NEARLY_PROPORTIONAL, 2)
            );
            self.notes.add(Scope::NonProportional, reason);
        }
        if let Some((place, share)) = model.loaded_surface() {
            self.slips.push(Slip::new(
                SlipKind::LoadedSurface,
                format!(
                    "the stress {place} is not that of a free surface: the least loaded plane carries {} % of its peak",
                    show_rounded(100.0 * share, 2)
                ),
                "a support or a point load gives stresses that the real part does not have; if that is the cause, \
                 assess a region without it, as in `tensor(t[t.z > 3 mm])`",
            ));
        }
        Ok(())
    }
}

impl Guards {
    /// A tensor is a local stress, so there is no nominal peak to check.
    pub(super) fn of_tensor(
        stress: &dyn TensorStress,
        joint: &Joint,
        load: &Load,
        outcome: &mut Outcome,
        working: &mut Working,
    ) -> Result<Self> {
        let mut guards = Self::default();
        if !stress.varies() {
            outcome.notes.add(Scope::NoCycles, "the stress never changes, as from a dead gauge");
        }
        if joint.flaw.is_some() {
            outcome.notes.add(Scope::Flaw, "the joint has a `flaw`, which no method for a tensor uses");
        }
        let curve = joint.need_curve("a load that is a tensor")?.at(load.context, || Ok(-1.0))?;
        let yield_stress = joint.material.yield_stress.or(outcome.default_yield);
        let title = "Von Mises peak against the yield stress";
        if curve.validity.class != CurveClass::Material {
            let remark = "Left out: a design code's curve allows for local yielding. Check the section separately.";
            working.add(|| Step::check("Static strength").remark(remark));
            return Ok(guards);
        }
        if yield_stress.is_none() {
            working.add(|| Step::check(title).remark("Left out: the material gives no `yield`."));
        }
        if yield_stress.or(joint.material.ultimate).is_none() {
            return Ok(guards);
        }

        let factor = load.factors.static_checks * joint.kt();
        let (highest, place) = stress.von_mises_peak();
        let peak = Stress(highest.0 * factor);
        let mut check = |title: &str, found: Stress, strength: Stress, more: &str| {
            let holds = !exceeds(found.0, strength.0);
            working.add(|| {
                let word = if holds { "Holds" } else { "Does not hold" };
                let remark =
                    format!("{word}: the peak {place}, with K_t and `gamma_f`{more}, may be at most {strength}.");
                Step::check(title).gives(found).against(strength.0).remark(remark)
            });
            (!holds).then(|| format!("the von Mises peak of {} MPa {place}", show_against(found.0, strength.0, 4)))
        };
        if let Some(yield_stress) = yield_stress {
            if let Some(found) = check(title, peak, yield_stress, "") {
                outcome.notes.add(Scope::Yield, format!("{found} is above the yield stress of {yield_stress}"));
            }
            let residual = joint.residual.as_ref().map_or(0.0, |residual| Residual::most_compressive(residual).0);
            let lowest = residual + factor / load.factors.fatigue * load.summary()?.lowest.min(0.0);
            if residual < 0.0 && exceeds(-lowest, yield_stress.0) {
                let reason = format!(
                    "the load drives the compressive residual stress to {} MPa, below -{yield_stress}, where it \
                     relaxes",
                    show_against(lowest, -yield_stress.0, 4)
                );
                outcome.notes.add(Scope::Yield, reason);
            }
        }
        let Some(ultimate) = joint.material.ultimate else { return Ok(guards) };
        let residual = joint.local_stress(load.factors.static_checks)?.residual_under(Stress(peak.0 / joint.kt()));
        let peak = Stress(peak.0 + residual.0.max(0.0));
        let more = if residual.0 > 0.0 { " and the residual stress" } else { "" };
        let finding = check("Von Mises peak against the ultimate strength", peak, ultimate, more)
            .map(|found| format!("{found} is above the ultimate strength of {ultimate}"));
        if joint.material.family == Some(Family::GreyIron) {
            guards.usage = peak.0 / ultimate.0;
            guards.failures.extend(finding.map(|finding| format!("{finding}, and grey iron does not yield")));
        } else if let Some(finding) = finding {
            let reason =
                format!("{finding}; a ductile part yields there and a brittle one breaks, so check it by other means");
            outcome.notes.add(Scope::LocalPeak, reason);
        }
        Ok(guards)
    }
}

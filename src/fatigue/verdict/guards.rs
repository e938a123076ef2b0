//! The checks of static strength that every verdict gets, whatever its method. They are our own.

use crate::fatigue::curve::CurveClass;
use crate::fatigue::fracture::{Defect, Front};
use crate::fatigue::load::{Load, Summary};
use crate::fatigue::method::{Basis, Method, Outcome};
use crate::fatigue::working::{Step, Working};
use crate::fatigue::{Context, Family, Intensity, Joint, Loading, LocalStress, Residual, Result, Scope, Stress};
use crate::units::exceeds;

/// The ultimate shear strength over the tensile strength.
const SHEAR_OVER_TENSILE: f64 = 0.67;

#[derive(Default)]
pub(super) struct Guards {
    /// The largest share of a static strength that is used.
    pub usage: f64,
    pub failures: Vec<String>,
}

struct Case<'a> {
    joint: &'a Joint,
    /// With the factor for static checks.
    summary: Summary,
    /// That factor.
    factor: f64,
    local: LocalStress,
    class: CurveClass,
    shear: Option<AddedShear>,
}

/// A shear stress that acts beside the load.
#[derive(Clone, Copy)]
struct AddedShear {
    peak: Stress,
    kt: f64,
}

struct LocalPeak {
    /// Its share of the ultimate strength.
    usage: f64,
    /// The stress for a message, if it is too high.
    wording: Option<String>,
}

/// A static strength, and how a shear stress is compared with it.
#[derive(Clone, Copy)]
enum Strength {
    Yield,
    Ultimate,
}

fn left_out(title: &str, field: &str) -> Step {
    Step::check(title).remark(format!("Left out: the material gives no `{field}`."))
}

fn von_mises(normal: Stress, shear: Stress) -> Stress {
    Stress(normal.0.hypot(3f64.sqrt() * shear.0))
}

fn von_mises_step(title: &str, normal: Stress, shear: Stress) -> Step {
    Step::check(title)
        .formula("σ_v = √(σ^2 + 3 · τ^2)")
        .with("σ", normal)
        .with("τ", shear)
        .gives(von_mises(normal, shear))
}

fn verdict_word(holds: bool) -> &'static str {
    if holds { "Holds" } else { "Does not hold" }
}

impl Guards {
    pub fn apply(
        method: &dyn Method,
        joint: &Joint,
        load: &Load,
        outcome: &mut Outcome,
        working: &mut Working,
    ) -> Result<Self> {
        if let Some(stress) = method.tensor_stress() {
            return Self::of_tensor(stress, joint, load, outcome, working);
        }
        let factor = load.factors.static_checks;
        let for_static_checks = Load { scale: load.scale / load.factors.fatigue * factor, ..*load };
        let summary = for_static_checks.summary()?;
        let in_shear = for_static_checks.shear().map(|shear| shear.summary()).transpose()?;
        let needs_cycles = method.as_fracture_diagram().is_none();
        if needs_cycles && summary.count == 0.0 && in_shear.is_none_or(|shear| shear.count == 0.0) {
            outcome.notes.add(Scope::NoCycles, "the load has no cycle in it, as from a dead gauge");
        }
        if joint.flaw.is_some() && method.basis() != Basis::Flaw {
            outcome.notes.add(Scope::Flaw, format!("the joint has a `flaw`, which `{}` does not use", method.name()));
        }
        if let Some(notch) = joint.notch {
            notch.check_scope(&mut outcome.notes);
        }
        let class = outcome.worst_on_curve.as_ref().map(|worst| worst.curve.validity.class).unwrap_or_default();
        let shear = in_shear.map(|shear| AddedShear { peak: Stress(shear.peak()), kt: joint.kt_in(Loading::Torsion) });
        let case = Case { joint, summary, factor, local: joint.local_stress(factor)?, class, shear };
        let mut guards = Self::default();
        let follows_yielding = method.basis() == Basis::StrainCurve;
        if follows_yielding && load.spectrum.is_strain() {
            let remark = "Left out: the load is the local strain, so no nominal stress is known. Check the section \
                separately.";
            working.add(|| Step::check("Static strength of the section").remark(remark));
            return Ok(guards);
        }
        working.add_all(|| case.peak_steps(load, outcome));
        guards.check_ultimate(&case, working);
        if method.checks_local_peak() && class == CurveClass::Material {
            guards.check_local_peak(&case, outcome, working);
        }
        guards.check_toughness(&case, load.context, working)?;
        if !case.is_local_already() {
            case.check_yield(outcome, working);
            if !follows_yielding {
                case.check_relaxing(outcome, working);
            }
        }
        Ok(guards)
    }

    fn check_ultimate(&mut self, case: &Case, working: &mut Working) {
        let title = "Nominal peak against the ultimate strength";
        if case.is_local_already() {
            let remark = "Left out: the load on this curve is the elastic stress in the notch, which may exceed any \
                strength. Check the section separately, or give the nominal load and the joint's `kt`.";
            return working.add(|| Step::check("Static strength").remark(remark));
        }
        let Some(ultimate) = case.joint.material.ultimate else { return working.add(|| left_out(title, "ultimate")) };
        // A residual stress is in balance with itself, so neither it nor its relaxing carries any of the load.
        let nominal = ("nominal peak", title, case.summary.peak());
        let overload = case
            .joint
            .overload
            .map(|overload| ("overload", "Overload against the ultimate strength", overload.0.abs()));
        for (what, title, stress) in [nominal].into_iter().chain(overload) {
            let peak = case.equivalent(Stress(stress), Strength::Ultimate);
            let holds = !exceeds(peak.0, ultimate.0);
            self.usage = self.usage.max(peak.0 / ultimate.0);
            working.add(|| {
                let step = case.step(title, Stress(stress), Strength::Ultimate);
                step.against(ultimate.0).remark(format!("{}: it may be at most {ultimate}.", verdict_word(holds)))
            });
            if !holds {
                let found = case.wording(Stress(stress), Strength::Ultimate, ultimate);
                self.failures.push(format!("the {what} of {found} is above the ultimate strength of {ultimate}"));
            }
        }
    }

    /// A ductile part yields at a notch and does not break, but an elastic calculation no longer describes it.
    fn check_local_peak(&mut self, case: &Case, outcome: &mut Outcome, working: &mut Working) {
        let Some(ultimate) = case.joint.material.ultimate else { return };
        let Some(LocalPeak { usage, wording }) = case.local_peak(ultimate, working) else { return };
        let is_brittle = case.is_brittle();
        if is_brittle {
            self.usage = self.usage.max(usage);
        }
        let Some(found) = wording else { return };
        let finding = format!("the elastic local peak of {found} is above the ultimate strength of {ultimate}");
        if is_brittle {
            self.failures.push(format!("{finding}, and grey iron does not yield"));
        } else {
            let reason = format!(
                "{finding}; a ductile part yields there and a brittle one breaks, so check the notch by other means"
            );
            outcome.notes.add(Scope::LocalPeak, reason);
        }
    }

    fn check_toughness(&mut self, case: &Case, context: Context, working: &mut Working) -> Result<()> {
        let title = "Largest K of the flaw against the toughness";
        if case.joint.flaw.is_none() {
            return Ok(());
        }
        let Some(toughness) = case.joint.material.toughness else {
            working.add(|| left_out(title, "toughness"));
            return Ok(());
        };
        let largest = case.largest_k(context)?;
        let holds = exceeds(toughness.0, largest.0);
        self.usage = self.usage.max(largest.0 / toughness.0);
        working.add(|| {
            Step::check(title).gives(largest).against(toughness.0).remark(format!(
                "{}: at the flaw's stated size, under the load's peak or any overload, with the residual stress, \
                 it must be under {toughness}.",
                verdict_word(holds)
            ))
        });
        if !holds {
            self.failures.push(format!("the flaw's Kmax of {largest} reaches the toughness of {toughness}"));
        }
        Ok(())
    }
}

impl Stress {
    fn shown_against(self, limit: Self) -> String {
        format!("{} MPa", crate::units::show_against(self.0, limit.0, 4))
    }
}

impl Case<'_> {
    /// The nominal extremes; shear counts with either sign.
    fn extremes(&self) -> [f64; 2] {
        let peak = self.summary.peak();
        if self.joint.is_shear() { [-peak, peak] } else { [self.summary.lowest, self.summary.highest] }
    }

    /// Whether the load is the stress in the notch itself, so that no nominal stress is known.
    fn is_local_already(&self) -> bool {
        self.class == CurveClass::CodeNotchStress && self.local.kt == 1.0
    }

    /// The tensile stress that is as near to `strength` as `stress` is.
    fn equivalent(&self, stress: Stress, strength: Strength) -> Stress {
        if let Some(shear) = self.shear {
            return von_mises(stress, shear.peak);
        }
        match strength {
            _ if !self.joint.is_shear() => stress,
            Strength::Yield => Stress(3f64.sqrt() * stress.0),
            Strength::Ultimate => Stress(stress.0 / SHEAR_OVER_TENSILE),
        }
    }

    /// The step of a check, up to the stress that is compared.
    fn step(&self, title: &str, stress: Stress, strength: Strength) -> Step {
        if let Some(shear) = self.shear {
            return von_mises_step(title, stress, shear.peak);
        }
        let step = match strength {
            _ if !self.joint.is_shear() => Step::check(title),
            Strength::Yield => Step::check(title).formula("σ = √(3) · τ"),
            Strength::Ultimate => Step::check(title).formula(&format!("σ = τ / {SHEAR_OVER_TENSILE}")),
        };
        step.with("τ", stress).gives(self.equivalent(stress, strength))
    }

    /// The stress for a message, never rounded across `limit`.
    fn wording(&self, stress: Stress, strength: Strength, limit: Stress) -> String {
        let compared = self.equivalent(stress, strength).shown_against(limit);
        match self.shear {
            Some(shear) => format!("{stress:.4} with {:.4} in shear, which counts as {compared},", shear.peak),
            None if self.joint.is_shear() => format!("{stress:.4} in shear, which counts as {compared},"),
            None => compared,
        }
    }

    /// What the checks take as the load, where the material lets any be made.
    fn peak_steps(&self, load: &Load, outcome: &Outcome) -> Vec<Step> {
        let material = &self.joint.material;
        let mut steps = Vec::new();
        if material.ultimate.or(material.yield_stress).or(outcome.default_yield).is_none()
            && material.toughness.is_none()
        {
            return steps;
        }
        if self.factor != load.factors.fatigue {
            let remark = "The checks of static strength below use `gamma_f`, but never less than 1. \
                They do not use `gamma_m`, which is a factor on fatigue strength.";
            steps.push(Step::note("Factor on the load in static checks", remark).gives(self.factor));
        }
        if !self.summary.means_known {
            let remark = "Where the mean is unknown, the checks below take half the range as the peak. They are then \
                too mild for a load with a mean.";
            steps.push(Step::default("Peak of the load", remark));
        }
        steps
    }

    fn is_brittle(&self) -> bool {
        self.joint.material.family == Some(Family::GreyIron)
    }

    /// `None` where it is the nominal peak.
    fn local_peak(&self, ultimate: Stress, working: &mut Working) -> Option<LocalPeak> {
        let [lowest, highest] = self.extremes().map(Stress);
        let (kt, residual) = (self.local.kt, self.local.residual_under(highest));
        if kt == 1.0 && residual.0 == 0.0 {
            return None;
        }
        let peak = Stress((kt * highest.0 + residual.0).abs().max((kt * lowest.0 + residual.0).abs()));
        working.add(|| {
            Step::calculation("Local peak", "σ_peak = max(abs(K_t · σ_max + σ_r), abs(K_t · σ_min + σ_r))")
                .with("K_t", kt)
                .with("σ_max", highest)
                .with("σ_min", lowest)
                .with("σ_r", residual)
                .gives(peak)
        });
        // A residual stress is a normal stress, so it adds to a shear stress only as to a principal one.
        let notch = Stress(kt * highest.0);
        let shear_governs = self.joint.is_shear() && self.equivalent(notch, Strength::Ultimate) > peak;
        let added = self.shear.map(|shear| Stress(shear.kt * shear.peak.0));
        let compared = match added {
            Some(shear) => von_mises(peak, shear),
            None if shear_governs => self.equivalent(notch, Strength::Ultimate),
            None => peak,
        };
        let holds = !exceeds(compared.0, ultimate.0);
        working.add(|| {
            let title = "Local peak against the ultimate strength";
            let step = match added {
                Some(shear) => von_mises_step(title, peak, shear),
                None if shear_governs => self.step(title, notch, Strength::Ultimate),
                None => Step::check(title).gives(peak),
            };
            let beyond = if self.is_brittle() { "grey iron breaks" } else { "an elastic calculation is out of scope" };
            let remark = format!("{}: above {ultimate}, {beyond}.", verdict_word(holds));
            step.against(ultimate.0).remark(remark)
        });
        let wording = (!holds).then(|| {
            if shear_governs {
                self.wording(notch, Strength::Ultimate, ultimate)
            } else {
                compared.shown_against(ultimate)
            }
        });
        Some(LocalPeak { usage: compared.0 / ultimate.0, wording })
    }

    /// At the start, under the load's extremes and the overload.
    fn largest_k(&self, context: Context) -> Result<Intensity> {
        let stresses: Vec<Stress> = self.extremes().into_iter().map(Stress).chain(self.joint.overload).collect();
        if let Ok((front, crack)) = Front::of(self.joint, context, self.factor, "") {
            return Ok(front.largest(&front.tips(crack)?, &stresses));
        }
        // With no solution for the crack as it stands, the local stress acts on it in tension.
        let local =
            |stress: &Stress| self.local.kt * self.local.worse_mean(*stress).0 + self.local.residual_under(*stress).0;
        let highest = Stress(stresses.iter().map(local).fold(0.0, f64::max));
        let as_defect = self.joint.flaw.and_then(Defect::of).map(|defect| defect.intensity(highest));
        let as_crack = || {
            let crack = self.joint.flaw?.crack()?;
            Some(Intensity(self.joint.body().in_tension().shape_factors(crack).deep * highest.0 * crack.root_pi_a()))
        };
        Ok(as_defect.or_else(as_crack).unwrap_or_default())
    }

    fn check_yield(&self, outcome: &mut Outcome, working: &mut Working) {
        let title = "Nominal peak against the yield stress";
        let Some(yield_stress) = self.joint.material.yield_stress.or(outcome.default_yield) else {
            return working.add(|| left_out(title, "yield"));
        };
        if self.joint.material.yield_stress.is_none() {
            working.add(|| {
                Step::default(
                    "Yield stress",
                    "The material gives no `yield`, so the one that goes with the curve is used.",
                )
                .gives(yield_stress)
            });
        }
        let crack = outcome.grown.or(self.joint.flaw.and_then(|flaw| flaw.crack()));
        let ligament = crack.map_or(1.0, |crack| self.joint.body().ligament(crack));
        if ligament < 1.0 {
            working.add_all(|| crack.map(|crack| self.joint.body().ligament_step(crack)));
        }
        let peak = Stress(self.summary.peak() / ligament);
        let section = match (ligament < 1.0, outcome.grown) {
            (false, _) => "",
            (true, None) => ", on what the crack leaves of the section,",
            (true, Some(_)) => ", on what the crack leaves of the section at the end of its growth,",
        };
        let holds = !exceeds(self.equivalent(peak, Strength::Yield).0, yield_stress.0);
        working.add(|| {
            self.step(title, peak, Strength::Yield)
                .against(yield_stress.0)
                .remark(format!("{}: the peak{section} may be at most {yield_stress}.", verdict_word(holds)))
        });
        if !holds {
            outcome.notes.add(
                Scope::Yield,
                format!(
                    "the nominal peak of {}{section} is above the yield stress of {yield_stress}",
                    self.wording(peak, Strength::Yield, yield_stress)
                ),
            );
        }
    }

    fn check_relaxing(&self, outcome: &mut Outcome, working: &mut Working) {
        let Some(yield_stress) = self.joint.material.yield_stress.or(outcome.default_yield) else { return };
        let Some(residual) =
            self.joint.residual.as_ref().map(Residual::most_compressive).filter(|stress| stress.0 < 0.0)
        else {
            return;
        };
        let lowest = Stress(
            residual.0
                + self.joint.kt()
                    * self.extremes()[0].min(self.joint.overload.map_or(f64::INFINITY, |overload| overload.0)),
        );
        let (floor, holds) = (Stress(-yield_stress.0), !exceeds(-lowest.0, yield_stress.0));
        working.add(|| {
            Step::check("Lowest local stress")
                .gives(lowest)
                .against(floor.0)
                .remark(format!("{}: under {floor} the compressive residual stress would relax.", verdict_word(holds)))
        });
        if !holds {
            outcome.notes.add(
                Scope::Yield,
                format!(
                    "the load drives the compressive residual stress to {}, below {floor}, where it relaxes",
                    lowest.shown_against(floor)
                ),
            );
        }
    }
}

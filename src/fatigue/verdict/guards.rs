//! The checks that every verdict gets, whatever its method. They are our own.

use crate::fatigue::fracture::{Defect, Front};
use crate::fatigue::load::{Load, Summary};
use crate::fatigue::method::{Basis, Method, Outcome};
use crate::fatigue::working::{Step, Working};
use crate::fatigue::{Intensity, Joint, Residual, Result, Scope, Stress};
use crate::units::exceeds;

#[derive(Default)]
pub(super) struct Guards {
    /// The largest share of a static strength that is used.
    pub usage: f64,
    pub failures: Vec<String>,
}

struct Case<'a> {
    joint: &'a Joint,
    summary: Summary,
    residual: Option<Residual>,
}

fn left_out(title: &str, field: &str) -> Step {
    Step::check(title).remark(format!("Left out: the material gives no `{field}`."))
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
        let summary = load.summary()?;
        if summary.count == 0.0 {
            outcome.notes.add(Scope::NoCycles, "the load has no cycle in it, as from a dead gauge");
        }
        if joint.flaw.is_some() && method.basis() != Basis::Flaw {
            outcome.notes.add(Scope::Flaw, format!("the joint has a `flaw`, which `{}` does not use", method.name()));
        }
        let case = Case { joint, summary, residual: joint.residual_after(|| Ok(Stress(summary.highest)))? };
        let mut guards = Self::default();
        working.add_all(|| case.peak_steps(outcome));
        guards.check_ultimate(&case, working);
        guards.check_toughness(&case, working);
        case.check_yield(outcome, working);
        Ok(guards)
    }

    fn check_ultimate(&mut self, case: &Case, working: &mut Working) {
        let title = "Local peak against the ultimate strength";
        let Some(ultimate) = case.joint.material.ultimate else { return working.add(|| left_out(title, "ultimate")) };
        let (local, nominal) = (case.local_peak(), Stress(case.summary.peak()));
        // A residual stress is in balance with itself, so neither it nor its relaxing carries any of the load.
        let section = exceeds(nominal.0, local.0).then_some((
            "nominal peak",
            "Nominal peak against the ultimate strength",
            nominal,
        ));
        let overload = case
            .joint
            .overload
            .map(|overload| ("overload", "Overload against the ultimate strength", Stress(overload.0.abs())));
        for (what, title, peak) in [("local peak", title, local)].into_iter().chain(section).chain(overload) {
            let holds = !exceeds(peak.0, ultimate.0);
            self.usage = self.usage.max(peak.0 / ultimate.0);
            working.add(|| {
                Step::check(title)
                    .gives(peak)
                    .against(ultimate.0)
                    .remark(format!("{}: it may be at most {ultimate}.", verdict_word(holds)))
            });
            if !holds {
                self.failures.push(format!(
                    "the {what} of {} is above the ultimate strength of {ultimate}",
                    peak.shown_against(ultimate)
                ));
            }
        }
    }

    fn check_toughness(&mut self, case: &Case, working: &mut Working) {
        let title = "Largest K of the flaw against the toughness";
        if case.joint.flaw.is_none() {
            return;
        }
        let Some(toughness) = case.joint.material.toughness else {
            return working.add(|| left_out(title, "toughness"));
        };
        let largest = case.largest_k();
        let holds = exceeds(toughness.0, largest.0);
        self.usage = self.usage.max(largest.0 / toughness.0);
        working.add(|| {
            Step::check(title).gives(largest).against(toughness.0).remark(format!(
                "{}: at the flaw's stated size, under the load's peak or any overload, with the residual \
                     stress, it must be under {toughness}.",
                verdict_word(holds)
            ))
        });
        if !holds {
            self.failures.push(format!("the flaw's Kmax of {largest} reaches the toughness of {toughness}"));
        }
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

    /// How the peaks that the checks compare come about, where the material lets any be made.
    fn peak_steps(&self, outcome: &Outcome) -> Vec<Step> {
        let (material, local) = (&self.joint.material, self.joint.local_stress(self.residual.as_ref()));
        let mut steps = Vec::new();
        if !self.summary.means_known && material.ultimate.or(material.yield_stress).or(outcome.default_yield).is_some()
        {
            let remark = "Where the mean is unknown, the checks below take half the range as the peak. They are then \
                too mild for a load with a mean.";
            steps.push(Step::default("Peak of the load", remark));
        }
        if material.ultimate.is_some() && (local.kt != 1.0 || local.residual.0 != 0.0) {
            let [lowest, highest] = self.extremes().map(Stress);
            steps.push(
                Step::calculation("Local peak", "σ_peak = max(abs(K_t · σ_max + σ_r), abs(K_t · σ_min + σ_r))")
                    .with("K_t", local.kt)
                    .with("σ_max", highest)
                    .with("σ_min", lowest)
                    .with("σ_r", local.residual)
                    .gives(self.local_peak()),
            );
        }
        steps
    }

    fn local_peak(&self) -> Stress {
        let local = self.joint.local_stress(self.residual.as_ref());
        Stress(
            self.extremes()
                .map(|nominal| (local.kt * nominal + local.residual.0).abs())
                .into_iter()
                .fold(0.0, f64::max),
        )
    }

    /// At the start, under the load's extremes and the overload.
    fn largest_k(&self) -> Intensity {
        let stresses: Vec<Stress> = self.extremes().into_iter().map(Stress).chain(self.joint.overload).collect();
        if let Ok((front, crack)) = Front::of(self.joint, Stress(self.summary.highest), "") {
            return front.largest(&front.tips(crack), &stresses);
        }
        // With no solution for the crack as it stands, the local stress acts on it in tension.
        let local = self.joint.local_stress(self.residual.as_ref());
        let highest = Stress(stresses.iter().map(|stress| local.kt * stress.0 + local.residual.0).fold(0.0, f64::max));
        let as_defect = self.joint.flaw.and_then(Defect::of).map(|defect| defect.intensity(highest));
        let as_crack = || {
            let crack = self.joint.flaw?.crack()?;
            Some(Intensity(self.joint.body().in_tension().shape_factors(crack).deep * highest.0 * crack.root_pi_a()))
        };
        as_defect.or_else(as_crack).unwrap_or_default()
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
        let holds = !exceeds(peak.0, yield_stress.0);
        working.add(|| {
            Step::check(title)
                .gives(peak)
                .against(yield_stress.0)
                .remark(format!("{}: the peak{section} may be at most {yield_stress}.", verdict_word(holds)))
        });
        if !holds {
            outcome.notes.add(
                Scope::Yield,
                format!(
                    "the nominal peak of {}{section} is above the yield stress of {yield_stress}",
                    peak.shown_against(yield_stress)
                ),
            );
        }

        let Some(residual) = self.residual.as_ref().map(Residual::most_compressive).filter(|stress| stress.0 < 0.0)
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

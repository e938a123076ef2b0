//! The curve of a part for local stresses, by the FKM guideline of 2012.

use super::{KNEE, validity};
use crate::fatigue::curve::{
    Derivation, Limit, LineSpec, MeanRule, MeanStress, Origin, Part, RatioBasis, SnCurve, StressComponent,
};
use crate::fatigue::working::Step;
use crate::fatigue::{
    Error, Family, Gradient, Length, Loading, Notch, Result, Scope, StaticStrength, Stress, StressAmplitude, sources,
};
use crate::units::{Atom, Quantity, exceeds};
use std::ops::RangeInclusive;
use std::sync::Arc;

pub const DEFAULT_TREATMENT: f64 = 1.0;
/// No surface treatment is known to gain more.
const MOST_TREATMENT: f64 = 3.0;
/// Per millimetre.
const STEEPEST: f64 = 100.0;
/// Where the second slope of a metal with no fatigue limit ends.
const SECOND_KNEE: f64 = 1e8;
const VARIABLE_ALLOWABLE: f64 = 0.3;

/// The constants of a group of materials, by the guideline's symbols.
#[derive(Clone, Debug)]
struct Group {
    f_w: f64,
    f_tau: f64,
    a_g: f64,
    b_g: f64,
    a_r: f64,
    r_mn: f64,
    a_m: f64,
    b_m: f64,
    k_f: f64,
    /// The tensile strengths of the group's usual grades. These bounds are our own.
    trusted: RangeInclusive<f64>,
}

impl Group {
    fn of(family: Family) -> Option<Self> {
        let ([f_w, f_tau, a_g, b_g, a_r, r_mn, a_m, b_m, k_f], trusted) = match family {
            Family::Steel => ([0.45, 0.577, 0.5, 2700.0, 0.22, 400.0, 0.35, -0.1, 2.0], 290.0..=1600.0),
            Family::CaseHardeningSteel => ([0.4, 0.577, 0.5, 2700.0, 0.22, 400.0, 0.35, -0.1, 2.0], 290.0..=1600.0),
            Family::StainlessSteel => ([0.4, 0.577, 0.4, 2400.0, 0.22, 400.0, 0.35, -0.1, 2.0], 290.0..=1400.0),
            Family::CastSteel => ([0.34, 0.577, 0.25, 2000.0, 0.2, 400.0, 0.35, 0.05, 2.0], 290.0..=1250.0),
            Family::NodularIron => ([0.34, 0.65, 0.05, 3200.0, 0.16, 400.0, 0.35, 0.08, 1.5], 290.0..=900.0),
            Family::MalleableIron => ([0.3, 0.75, -0.05, 3200.0, 0.12, 350.0, 0.35, 0.13, 1.2], 270.0..=800.0),
            Family::GreyIron => ([0.34, 1.0, -0.05, 3200.0, 0.06, 100.0, 0.0, 0.5, 1.0], 100.0..=450.0),
            Family::WroughtAluminium => ([0.3, 0.577, 0.05, 850.0, 0.22, 133.0, 1.0, -0.04, 2.0], 90.0..=650.0),
            Family::CastAluminium => ([0.3, 0.75, -0.05, 3200.0, 0.2, 133.0, 1.0, 0.2, 1.2], 90.0..=450.0),
            Family::Titanium => return None,
        };
        Some(Self { f_w, f_tau, a_g, b_g, a_r, r_mn, a_m, b_m, k_f, trusted })
    }
}

/// As the script states it.
#[derive(Clone, Copy, Debug)]
pub struct Fkm {
    pub strength: StaticStrength,
    /// Rz.
    pub roughness: Length,
    pub gradient: Option<Gradient>,
    /// The factor K_V for a hardened or peened surface.
    pub treatment: f64,
    pub component: StressComponent,
}

/// The curve's inputs once the joint is known.
#[derive(Debug)]
struct FkmPart {
    stated: Fkm,
    group: Group,
    notch: Option<Notch>,
    loading: Loading,
}

impl Fkm {
    pub fn curve(self) -> Result<SnCurve> {
        let group = Group::of(self.strength.family).ok_or_else(|| {
            let message = format!("the FKM guideline does not cover {}", self.strength.family.in_words());
            Error::input("material", message).help("use a curve from tests: `fit_sn`, `sn_table` or `sn_curve`")
        })?;
        SnCurve::depending_on_part(move |Part { notch, .. }| {
            // A notch has one gradient in tension and in bending.
            let loading = if self.component == StressComponent::Shear { Loading::Torsion } else { Loading::Tension };
            FkmPart { stated: self, group: group.clone(), notch, loading }.build()
        })
    }
}

impl FkmPart {
    fn ultimate(&self) -> Stress {
        self.stated.strength.ultimate
    }

    fn is_shear(&self) -> bool {
        self.stated.component == StressComponent::Shear
    }

    fn shear_factor(&self) -> f64 {
        if self.is_shear() { self.group.f_tau } else { 1.0 }
    }

    fn material_limit(&self) -> StressAmplitude {
        StressAmplitude(self.shear_factor() * self.group.f_w * self.ultimate().0)
    }

    /// A surface smoother than this counts as polished.
    fn roughness(&self) -> Quantity {
        Quantity::new(self.stated.roughness.in_micrometres().max(1.0), Atom::Micrometre)
    }

    fn roughness_factor(&self) -> f64 {
        let by_strength = (2.0 * self.ultimate().0 / self.group.r_mn).log10();
        (1.0 - self.shear_factor() * self.group.a_r * self.roughness().value.log10() * by_strength).min(1.0)
    }

    fn gradient(&self) -> Gradient {
        self.stated.gradient.or(self.notch.map(|notch| notch.gradient(self.loading))).unwrap_or_default()
    }

    fn gradient_term(&self) -> f64 {
        match self.gradient().per_millimetre().min(STEEPEST) {
            low if low <= 0.1 => 10f64.sqrt() * low,
            middle if middle <= 1.0 => middle.sqrt(),
            high => high.powf(0.25),
        }
    }

    fn support_factor(&self) -> f64 {
        let exponent = self.group.a_g + self.shear_factor() * self.ultimate().0 / self.group.b_g;
        1.0 + self.gradient_term() * 10f64.powf(-exponent)
    }

    fn design_factor(&self) -> f64 {
        (1.0 + (1.0 / self.roughness_factor() - 1.0) / self.group.k_f) / (self.support_factor() * self.stated.treatment)
    }

    fn limit(&self) -> StressAmplitude {
        StressAmplitude(self.material_limit().0 / self.design_factor())
    }

    fn mean_sensitivity(&self) -> f64 {
        self.shear_factor() * (self.group.a_m * self.ultimate().0 / 1000.0 + self.group.b_m).clamp(0.0, 1.0)
    }

    fn is_treated(&self) -> bool {
        exceeds(self.stated.treatment, 1.0)
    }

    fn has_fatigue_limit(&self) -> bool {
        use Family::{CastAluminium, StainlessSteel, WroughtAluminium};
        !matches!(self.stated.strength.family, StainlessSteel | WroughtAluminium | CastAluminium)
    }

    fn line(&self) -> LineSpec {
        let (usual, flat) = if self.is_shear() { (8.0, 25.0) } else { (5.0, 15.0) };
        let line = LineSpec::through(self.limit().range(), KNEE, if self.is_treated() { flat } else { usual });
        if self.has_fatigue_limit() {
            return line.with_limit(Limit::Cycles(KNEE), None);
        }
        LineSpec { endurance: false, cutoff: Some(SECOND_KNEE), ..line.with_limit(Limit::Cycles(KNEE), Some(flat)) }
    }

    fn build(self) -> Result<SnCurve> {
        if self.roughness_factor() <= 0.0 {
            let message = format!("a `roughness` of {} leaves this material no strength", self.stated.roughness);
            return Err(Error::input("roughness", message).help("it is Rz, such as `25 um` for a turned surface"));
        }
        let mut validity = validity(self.stated.strength, self.group.trusted.clone());
        validity.needs_partial_factor = true;
        validity.includes_surface_treatment = self.is_treated();
        validity.variable_allowable = Some(VARIABLE_ALLOWABLE);
        if exceeds(self.gradient().per_millimetre(), STEEPEST) {
            let reason = format!(
                "the support factor holds up to a gradient of {STEEPEST} per mm, and this one is {:.3}; \
                 assess so sharp a notch as a crack",
                self.gradient()
            );
            validity.out_of_scope.add(Scope::Notch, reason);
        }
        if exceeds(self.stated.treatment, MOST_TREATMENT) {
            let reason = format!("a `treatment` over {MOST_TREATMENT} is more than any surface treatment gains");
            validity.out_of_scope.add(Scope::Material, reason);
        }
        let shear = if self.is_shear() { ", shear" } else { "" };
        let title = format!("FKM, {} of {:.4}{shear}", self.stated.strength.family.in_words(), self.ultimate());
        let line = self.line();
        let component = self.stated.component;
        let mean_stress = MeanStress::Rule(MeanRule::Fkm { sensitivity: self.mean_sensitivity() });
        let origin = Origin { derivation: Some(Arc::new(self)), ..Origin::from_source(title, sources::FKM) };
        Ok(SnCurve {
            ratio: RatioBasis::Measured(-1.0),
            mean_stress,
            component,
            validity,
            ..SnCurve::new(line, origin)?
        })
    }

    fn gradient_steps(&self) -> Vec<Step> {
        let title = "Relative stress gradient, G";
        let mut steps = match (self.stated.gradient, self.notch) {
            (Some(gradient), _) => vec![Step::input(title).gives(gradient)],
            (None, Some(notch)) => notch.gradient_steps(self.loading),
            (None, None) => vec![Step::default(title, "No `gradient` or `notch` is stated.").gives(self.gradient())],
        };
        let formula = match self.gradient().per_millimetre() {
            low if low <= 0.1 => "g = √(10) · G · 1 mm",
            middle if middle <= 1.0 => "g = √(G · 1 mm)",
            _ => "g = min(G · 1 mm, 100)^0.25",
        };
        steps.push(Step::calculation("Gradient term", formula).with("G", self.gradient()).gives(self.gradient_term()));
        steps
    }

    fn slope_step(&self) -> Step {
        let treated =
            if self.is_treated() { " A `treatment` over 1 takes the flat slope of a hardened surface." } else { "" };
        let beyond = if self.has_fatigue_limit() { "" } else { " This metal has no fatigue limit at the knee." };
        let remark = format!(
            "The slope of 5 and the knee have one public source. The other slopes, the survival of 97.5 % and the \
             allowable sum of {VARIABLE_ALLOWABLE} under variable amplitude are unconfirmed.{treated}{beyond}"
        );
        Step::note("Shape of the curve", remark)
    }
}

impl Derivation for FkmPart {
    fn steps(&self) -> Vec<Step> {
        let group = &self.group;
        let shear = if self.is_shear() { "f_τ · " } else { "" };
        let step = |title: &str, formula: String| {
            Step::calculation(title, &formula).with("f_τ", group.f_tau).with("R_m", self.ultimate())
        };
        let mut steps = vec![
            step("Limit amplitude of the material", format!("σ_W = {shear}f_W · R_m"))
                .with("f_W", group.f_w)
                .gives(self.material_limit()),
            step(
                "Roughness factor",
                format!("K_R = min(1 − {shear}a_R · log10(R_z / 1 µm) · log10(2 · R_m / R_N), 1)"),
            )
            .with("a_R", group.a_r)
            .with("R_z", self.roughness())
            .with("R_N", Stress(group.r_mn))
            .gives(self.roughness_factor()),
        ];
        steps.extend(self.gradient_steps());
        steps.extend([
            step("Support factor", format!("n_σ = 1 + g / 10^(a_G + {shear}R_m / b_G)"))
                .with("g", self.gradient_term())
                .with("a_G", group.a_g)
                .with("b_G", Stress(group.b_g))
                .gives(self.support_factor()),
            Step::calculation("Design factor", "K_WK = (1 + (1 / K_R − 1) / K_0) / (n_σ · K_V)")
                .with("K_R", self.roughness_factor())
                .with("K_0", group.k_f)
                .with("n_σ", self.support_factor())
                .with("K_V", self.stated.treatment)
                .gives(self.design_factor())
                .remark("K_0 is the guideline's estimate of the notch factor for this family, and K_V is `treatment`."),
            Step::calculation("Limit amplitude of the part", "σ_WK = σ_W / K_WK")
                .with("σ_W", self.material_limit())
                .with("K_WK", self.design_factor())
                .gives(self.limit()),
            step("Mean stress sensitivity", format!("M = {shear}min(max(a_M · R_m / 1000 MPa + b_M, 0), 1)"))
                .with("a_M", group.a_m)
                .with("b_M", group.b_m)
                .gives(self.mean_sensitivity()),
            self.slope_step(),
        ]);
        steps
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::numeric::assert_close;

    fn curve(family: Family, ultimate: f64, per_millimetre: f64) -> SnCurve {
        let fkm = Fkm {
            strength: StaticStrength { family, ultimate: Stress(ultimate), yield_stress: None },
            roughness: Length(25e-6),
            gradient: Some(Gradient(per_millimetre * 1e3)),
            treatment: DEFAULT_TREATMENT,
            component: StressComponent::Normal,
        };
        fkm.curve().unwrap()
    }

    // A worked example of the guideline, as the tests of pyLife have it.
    #[test]
    fn the_worked_example_has_a_limit_of_217_mpa() {
        assert_close(curve(Family::Steel, 473.0, 0.172).line.range_at(1e9).amplitude().0, 217.0, 0.002);
    }

    #[test]
    fn the_support_factor_has_no_step_where_its_formula_changes() {
        for border in [0.1, 1.0, 100.0] {
            let [below, above] = [0.999_999, 1.000_001].map(|side| curve(Family::Steel, 600.0, border * side));
            assert_close(below.line.spec.range.0, above.line.spec.range.0, 1e-6);
        }
    }

    #[test]
    fn aluminium_goes_on_losing_strength_past_the_knee() {
        let line = curve(Family::WroughtAluminium, 310.0, 0.0).line;
        assert_close(line.range_at(1e8).0 / line.range_at(1e6).0, 0.01f64.powf(1.0 / 15.0), 1e-12);
    }
}

//! The curve of a wrought steel part by Marin's factors, as Shigley's Mechanical Engineering Design gives them.

use super::{KNEE, validity};
use crate::fatigue::curve::{
    Derivation, Limit, LineSpec, MeanRule, MeanStress, NotchCredit, Origin, Part, RatioBasis, SnCurve, StressComponent,
};
use crate::fatigue::numeric::polynomial;
use crate::fatigue::working::{Step, figure};
use crate::fatigue::{Error, Family, Length, Loading, Result, Scope, StaticStrength, Stress, StressAmplitude, sources};
use crate::units::exceeds;
use statrs::distribution::{ContinuousCDF, Normal};
use std::ops::RangeInclusive;
use std::sync::Arc;

/// The life at the top of the line.
const SHORTEST_LIFE: f64 = 1e3;
/// About 40 to 250 ksi, which the book's charts cover.
const TRUSTED_STRENGTH: RangeInclusive<f64> = 275.0..=1725.0;
const THINNEST: Length = Length::millimetres(2.79);
const THICKEST: Length = Length::millimetres(254.0);
/// The size of a bar that bends but does not turn, as a share of its diameter.
const STILL_BAR: f64 = 0.37;
const SHEAR_OVER_TENSILE: f64 = 0.67;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finish {
    Ground,
    Machined,
    HotRolled,
    Forged,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edition {
    /// The ninth has the same constants.
    Tenth,
    Eleventh,
}

impl Edition {
    pub const DEFAULT_NUMBER: f64 = 11.0;

    pub fn numbered(number: f64) -> Result<Self> {
        match number {
            9.0 | 10.0 => Ok(Self::Tenth),
            11.0 => Ok(Self::Eleventh),
            _ => Err(Error::input("edition", format!("Wohler has no edition {number} of Shigley"))
                .help("it has editions 9, 10 and 11")),
        }
    }
}

/// As the script states it.
#[derive(Clone, Copy, Debug)]
pub struct Shigley {
    pub strength: StaticStrength,
    pub finish: Finish,
    pub survival: Option<f64>,
    pub diameter: Option<Length>,
    pub loading: Option<Loading>,
    pub edition: Edition,
}

/// A factor of the form `coefficient` × x^`exponent`.
#[derive(Clone, Copy)]
struct PowerFit {
    coefficient: f64,
    exponent: f64,
}

impl PowerFit {
    fn at(self, x: f64) -> f64 {
        self.coefficient * x.powf(self.exponent)
    }
}

impl Shigley {
    pub fn curve(self) -> Result<SnCurve> {
        let family = self.strength.family;
        if !matches!(family, Family::Steel | Family::CaseHardeningSteel) {
            let help = if family == Family::Titanium { "use a curve from tests" } else { "use `fkm_curve`" };
            let message = format!("`shigley` is for wrought steel, and this material is {}", family.in_words());
            return Err(Error::input("material", message).help(help));
        }
        if self.survival.is_some_and(|survival| !(0.5..1.0).contains(&survival)) {
            return Err(Error::input("survival", "`survival` must be at least 50 %, and under 100 %")
                .help("it is the share of parts that reach the curve, such as `99 %`"));
        }
        SnCurve::depending_on_part(move |part| {
            let on_part = self.on(part)?;
            let mut curve = on_part.build()?;
            if let (Some(size), Some(of_joint)) = (on_part.size(), part.diameter)
                && exceeds(0.99 * STILL_BAR * of_joint.0, size.0)
            {
                let reason = format!(
                    "the curve is for a `diameter` of {size}, but the joint has {of_joint}; leave it out of the curve"
                );
                curve.validity.out_of_scope.add(Scope::Thickness, reason);
            }
            Ok(curve)
        })
    }

    /// With what the script left to the joint.
    fn on(self, part: Part) -> Result<Self> {
        if let (Some(own), Some(of_joint)) = (self.loading, part.loading)
            && own != of_joint
        {
            let message = format!("the curve is for {}, but it is used in {}", own.name(), of_joint.name());
            return Err(
                Error::input("curve", message).help("leave `loading` out of the curve, so the joint supplies it")
            );
        }
        Ok(Self { loading: self.loading.or(part.loading), diameter: self.diameter.or(part.diameter), ..self })
    }

    fn loading(self) -> Loading {
        self.loading.unwrap_or_default()
    }

    fn ultimate(self) -> Stress {
        self.strength.ultimate
    }

    fn surface_fit(self) -> PowerFit {
        let (coefficient, exponent) = match (self.edition, self.finish) {
            (Edition::Tenth, Finish::Ground) => (1.58, -0.085),
            (Edition::Tenth, Finish::Machined) => (4.51, -0.265),
            (Edition::Tenth, Finish::HotRolled) => (57.7, -0.718),
            (Edition::Tenth, Finish::Forged) => (272.0, -0.995),
            (Edition::Eleventh, Finish::Ground) => (1.38, -0.067),
            (Edition::Eleventh, Finish::Machined) => (3.04, -0.217),
            (Edition::Eleventh, Finish::HotRolled) => (38.6, -0.650),
            (Edition::Eleventh, Finish::Forged) => (54.9, -0.758),
        };
        PowerFit { coefficient, exponent }
    }

    fn surface_factor(self) -> f64 {
        self.surface_fit().at(self.ultimate().0).min(1.0)
    }

    /// The diameter that the size factor uses. Size has no effect in tension.
    fn size(self) -> Option<Length> {
        if self.loading() == Loading::Tension {
            return None;
        }
        self.diameter.map(|diameter| Length(diameter.0.max(THINNEST.0)))
    }

    fn size_fit(size: Length) -> PowerFit {
        if exceeds(size.0, Length::millimetres(51.0).0) {
            PowerFit { coefficient: 1.51, exponent: -0.157 }
        } else {
            PowerFit { coefficient: 1.24, exponent: -0.107 }
        }
    }

    fn size_factor(self) -> f64 {
        self.size().map_or(1.0, |size| Self::size_fit(size).at(size.0 * 1e3))
    }

    fn loading_factor(self) -> f64 {
        match self.loading() {
            Loading::Bending => 1.0,
            Loading::Tension => 0.85,
            Loading::Torsion => 0.59,
        }
    }

    /// Standard deviations below the mean.
    fn deviations(self) -> f64 {
        self.survival.map_or(0.0, |survival| Normal::standard().inverse_cdf(survival))
    }

    fn survival_factor(self) -> f64 {
        1.0 - 0.08 * self.deviations()
    }

    fn specimen_limit(self) -> StressAmplitude {
        StressAmplitude((0.5 * self.ultimate().0).min(700.0))
    }

    fn limit(self) -> StressAmplitude {
        let factors = self.surface_factor() * self.size_factor() * self.loading_factor() * self.survival_factor();
        StressAmplitude(factors * self.specimen_limit().0)
    }

    /// The share of the static strength that lasts 1e3 cycles.
    fn top_share(self) -> f64 {
        let ultimate = self.ultimate().0;
        match self.edition {
            Edition::Eleventh if ultimate < 500.0 => 0.9,
            Edition::Eleventh if ultimate > 1400.0 => 0.77,
            Edition::Eleventh => polynomial(&[1.06, -4.1e-4, 1.5e-7], ultimate),
            Edition::Tenth => {
                let at_fracture = ultimate + 345.0;
                let exponent = -(at_fracture / self.specimen_limit().0).ln() / (2.0 * KNEE).ln();
                (at_fracture / ultimate * (2.0 * SHORTEST_LIFE).powf(exponent)).min(0.9)
            }
        }
    }

    /// In the stress that the curve is for.
    fn static_strength(self) -> Stress {
        Stress(self.ultimate().0 * if self.loading() == Loading::Torsion { SHEAR_OVER_TENSILE } else { 1.0 })
    }

    fn slope(self) -> f64 {
        (KNEE / SHORTEST_LIFE).log10() / (self.top_share() * self.static_strength().0 / self.limit().0).log10()
    }

    fn build(self) -> Result<SnCurve> {
        let mut validity = validity(self.strength, TRUSTED_STRENGTH);
        validity.shortest_life = Some(SHORTEST_LIFE);
        validity.notch_credit = NotchCredit::Sensitivity;
        if self.deviations() <= 0.0 {
            let reason = "this is a mean curve, on which half of all parts would fail; give `shigley` a `survival`, \
                such as `99 %`";
            validity.out_of_scope.add(Scope::MeanCurve, reason);
        }
        match self.size() {
            Some(size) if exceeds(size.0, THICKEST.0) => {
                let reason = format!("the size factor holds up to a diameter of {THICKEST}, and this one is {size}");
                validity.out_of_scope.add(Scope::Thickness, reason);
            }
            None if self.loading() != Loading::Tension => {
                validity.lacking = Some(Error::Unstated {
                    message: format!("in {}, `shigley` needs the `diameter` of the part", self.loading().name()),
                    help: "give the curve a `diameter`, or the joint a shoulder or groove as its `notch`; for a \
                        rectangle of h by b, take 0.808 √(h b)"
                        .to_owned(),
                });
            }
            _ => {}
        }
        let edition = if self.edition == Edition::Tenth { "9th and 10th editions" } else { "11th edition" };
        let title = format!("Shigley, steel of {:.4} in {}", self.ultimate(), self.loading().name());
        let origin = Origin {
            derivation: Some(Arc::new(self)),
            ..Origin::from_source(title, format!("{}. The constants are those of the {edition}.", sources::SHIGLEY))
        };
        let spec = LineSpec::through(self.limit().range(), KNEE, self.slope()).with_limit(Limit::Cycles(KNEE), None);
        let is_shear = self.loading() == Loading::Torsion;
        Ok(SnCurve {
            ratio: RatioBasis::Measured(-1.0),
            mean_stress: MeanStress::Rule(MeanRule::Goodman { strength: self.static_strength(), compression: false }),
            component: if is_shear { StressComponent::Shear } else { StressComponent::Normal },
            validity,
            ..SnCurve::new(spec, origin)?
        })
    }

    fn size_step(self) -> Step {
        let Some(size) = self.size() else {
            return Step::note("Size factor, k_b", "Size has no effect in tension.").gives(1.0);
        };
        let fit = Self::size_fit(size);
        Step::calculation("Size factor", &format!("k_b = {} · (d / 1 mm)^b", fit.coefficient))
            .with("d", size)
            .with("b", fit.exponent)
            .gives(self.size_factor())
    }

    fn survival_step(self) -> Step {
        let Some(survival) = self.survival else {
            return Step::default("Reliability factor, k_e", "No `survival` is stated.").gives(1.0);
        };
        Step::calculation(
            format!("Reliability factor for {} % survival", figure(100.0 * survival)),
            "k_e = 1 − 0.08 · z",
        )
        .with("z", self.deviations())
        .gives(self.survival_factor())
        .remark("It lowers only the limit, so a short life is hardly more reliable than on the mean curve.")
    }

    fn top_step(self) -> Step {
        let title = "Share of the static strength that lasts 1000 cycles";
        let step = match self.edition {
            Edition::Eleventh if (500.0..=1400.0).contains(&self.ultimate().0) => {
                Step::calculation(title, "f = 1.06 − 0.00041 · (S_u / 1 MPa) + 0.15 · (S_u / 1000 MPa)^2")
                    .with("S_u", self.ultimate())
            }
            Edition::Eleventh => Step::note(format!("{title}, f"), "It is constant outside 500 to 1400 MPa."),
            Edition::Tenth => Step::note(
                format!("{title}, f"),
                "It is read off a line from S_u + 345 MPa at one reversal to S_0 at 1e6 cycles, and is at most 0.9. \
                 This form is unconfirmed, but it agrees with a fit of the book's chart.",
            ),
        };
        step.gives(self.top_share())
    }
}

impl Derivation for Shigley {
    fn steps(&self) -> Vec<Step> {
        let surface = self.surface_fit();
        let finish = match self.finish {
            Finish::Ground => "ground",
            Finish::Machined => "machined",
            Finish::HotRolled => "hot-rolled",
            Finish::Forged => "forged",
        };
        let loading = format!("Loading factor in {}, k_c", self.loading().name());
        let loading = match self.loading {
            Some(_) => Step::input(loading),
            None => Step::default(loading, "No `loading` is stated."),
        };
        let top = if self.loading() == Loading::Torsion { "f · 0.67 · S_u" } else { "f · S_u" };
        vec![
            Step::calculation("Limit of a polished specimen", "S_0 = min(0.5 · S_u, 700 MPa)")
                .with("S_u", self.ultimate())
                .gives(self.specimen_limit()),
            Step::calculation(format!("Surface factor, {finish}"), "k_a = min(a · (S_u / 1 MPa)^b, 1)")
                .with("a", surface.coefficient)
                .with("S_u", self.ultimate())
                .with("b", surface.exponent)
                .gives(self.surface_factor()),
            self.size_step(),
            loading.gives(self.loading_factor()),
            self.survival_step(),
            Step::calculation("Limit amplitude of the part", "S_e = k_a · k_b · k_c · k_e · S_0")
                .with("k_a", self.surface_factor())
                .with("k_b", self.size_factor())
                .with("k_c", self.loading_factor())
                .with("k_e", self.survival_factor())
                .with("S_0", self.specimen_limit())
                .gives(self.limit())
                .remark("It makes no allowance for heat or corrosion."),
            self.top_step(),
            Step::calculation("Slope", &format!("m = 3 / log10({top} / S_e)"))
                .with("f", self.top_share())
                .with("S_u", self.ultimate())
                .with("S_e", self.limit())
                .gives(self.slope()),
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::numeric::assert_close;

    fn machined(ultimate: f64, edition: Edition) -> Shigley {
        let strength = StaticStrength { family: Family::Steel, ultimate: Stress(ultimate), yield_stress: None };
        let (diameter, loading) = (Some(Length::millimetres(32.0)), Some(Loading::Bending));
        Shigley { strength, finish: Finish::Machined, survival: None, diameter, loading, edition }
    }

    // Budynas and Nisbett, 9th edition: example 6-3 has 0.860, and example 6-9 has 0.798 and 236 MPa.
    #[test]
    fn the_factors_are_those_of_the_worked_examples() {
        assert_close(machined(520.0, Edition::Tenth).surface_factor(), 0.860, 1e-3);
        assert_close(machined(690.0, Edition::Tenth).surface_factor(), 0.798, 1e-3);
        assert_close(machined(690.0, Edition::Tenth).limit().0, 236.0, 3e-3);
    }

    #[test]
    fn the_line_runs_from_its_top_to_its_limit() {
        for edition in [Edition::Tenth, Edition::Eleventh] {
            for ultimate in [300.0, 690.0, 1700.0] {
                let steel = machined(ultimate, edition);
                let line = steel.curve().unwrap().line;
                assert_close(line.range_at(1e3).0, 2.0 * steel.top_share() * ultimate, 1e-12);
                assert_close(line.range_at(1e9).0, 2.0 * steel.limit().0, 1e-12);
            }
        }
    }
}

//! The design curves of Hagisawa and Okura for A6N01-T5 extrusions and their friction-stir welds.

use super::{Curve, Derivation, Limit, LineSpec, MeanStress, Origin, RatioBasis, SnCurve, TitleForm, Validity};
use crate::fatigue::numeric::polynomial;
use crate::fatigue::working::{Step, figure};
use crate::fatigue::{Result, Scope, Stress, StressRange, sources};
use crate::units::exceeds;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Base,
    FrictionStirWeld,
}

#[derive(Debug)]
struct Constants {
    name: &'static str,
    /// log ca as a line in R, up to R = 0.1 and above it.
    log_c: [[f64; 2]; 2],
    reversed_limit: StressRange,
    proof_stress: Stress,
    corroded_factor: f64,
}

const BASE: Constants = Constants {
    name: "base metal",
    log_c: [[21.447, -6.15], [21.685, -8.54]],
    reversed_limit: StressRange(146.0),
    proof_stress: Stress(175.0),
    corroded_factor: 0.716,
};

const WELD: Constants = Constants {
    name: "friction-stir weld",
    log_c: [[20.486, -6.38], [20.692, -8.44]],
    reversed_limit: StressRange(133.0),
    proof_stress: Stress(98.0),
    corroded_factor: 0.872,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Surface {
    Sound,
    Corroded,
}

pub fn curves(part: Part, surface: Surface) -> Curve {
    let constants = if part == Part::Base { &BASE } else { &WELD };
    Curve::ByRatio(Arc::new(move |_, ratio| constants.curve(ratio, surface).map(Arc::new)))
}

impl Constants {
    fn curve(&'static self, asked: f64, surface: Surface) -> Result<SnCurve> {
        let corroded = surface == Surface::Corroded;
        // A ratio above 1 is a cycle wholly in compression; at 1 the limit would vanish.
        let ratio = if asked > 1.0 { -1.0 } else { asked.clamp(-1.0, 1.0 - 1e-9) };
        let factor = if corroded { self.corroded_factor } else { 1.0 };
        let slope = 7.25 - 2.16 * ratio;
        let log_c = polynomial(&self.log_c[usize::from(exceeds(ratio, 0.1))], ratio);
        let (proof, reversed) = (self.proof_stress.0, self.reversed_limit.0);
        let limit = (1.0 - ratio) * proof * reversed / ((1.0 - ratio) * proof + (1.0 + ratio) * reversed / 2.0);
        let spec = LineSpec::from_log_c(log_c, slope).with_limit(Limit::Range(StressRange(limit)), None).scaled(factor);

        let state = if corroded { ", corroded" } else { "" };
        let mut origin = Origin::from_source(
            format!("A6N01-T5 {}{state}, R = {}", self.name, figure(ratio)),
            format!("{}, chapter 5", sources::HAGISAWA_OKURA),
        );
        origin.title_form = TitleForm::NameWithRatio;
        let limit = StressRange(factor * limit);
        origin.derivation = Some(Arc::new(AtRatio { constants: self, ratio, factor, log_c, spec, limit }));
        let mut validity = Validity { default_yield: Some(self.proof_stress), ..Validity::default() };
        if exceeds(-1.0, asked) || exceeds(asked, 0.5) {
            let taken = if ratio == -1.0 { "the curve for R = -1 is used" } else { "the formulas are carried on" };
            let reason =
                format!("the A6N01 curves hold from R = -1 to 0.5, but a cycle has R = {}; {taken}", figure(asked));
            validity.out_of_scope.add(Scope::StressRatio, reason);
        }
        let mean_stress = if ratio == asked { MeanStress::Unstated } else { MeanStress::Ignored };
        Ok(SnCurve { ratio: RatioBasis::Measured(ratio), mean_stress, validity, ..SnCurve::new(spec, origin)? })
    }
}

/// How one of the curves follows from its R.
#[derive(Clone, Copy, Debug)]
struct AtRatio {
    constants: &'static Constants,
    ratio: f64,
    factor: f64,
    log_c: f64,
    spec: LineSpec,
    limit: StressRange,
}

impl Derivation for AtRatio {
    fn steps(&self) -> Vec<Step> {
        let Self { constants, ratio, factor, log_c, spec, limit } = *self;
        vec![
            Step::calculation("Slope at this R", "m = 7.25 − 2.16 · R").with("R", ratio).gives(spec.slope),
            Step::calculation("Range at two million cycles", "Δσ_C = α · 10^((c_a − log10(2e6)) / m) · 1 MPa")
                .with("α", factor)
                .with("c_a", log_c)
                .with("m", spec.slope)
                .gives(spec.range)
                .remark("c_a is the study's log ca at this R, and α its factor for corrosion."),
            Step::calculation(
                "Limit at this R",
                "Δσ_D = α · (1 − R) · σ_y · Δσ_w / ((1 − R) · σ_y + (1 + R) · Δσ_w / 2)",
            )
            .with("α", factor)
            .with("R", ratio)
            .with("σ_y", constants.proof_stress)
            .with("Δσ_w", constants.reversed_limit)
            .gives(limit)
            .remark(
                "The limit is the strength at 1e7 cycles. Welds are loaded across the weld line, and those \
                     with a kissing bond are not covered.",
            ),
        ]
    }
}

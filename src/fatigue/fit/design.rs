//! From a mean curve to a design curve.

use super::{normal_quantile, tolerance_factor};
use crate::fatigue::curve::SnCurve;
use crate::fatigue::working::{Role, Step, figure};
use crate::fatigue::{Error, Result, sources};
use std::sync::Arc;

/// How far below the mean a design curve lies.
#[derive(Clone, Copy, Debug)]
pub enum Margin {
    /// Nothing was stated.
    Default,
    Sigmas(f64),
    Survival {
        survival: f64,
        confidence: Option<f64>,
    },
}

impl Margin {
    pub const DEFAULT_SIGMAS: f64 = 2.0;
}

impl SnCurve {
    pub fn lowered(&self, margin: Margin) -> Result<Self> {
        let scatter = self.scatter.ok_or_else(|| {
            Error::input("curve", "this curve has no `scatter`, so there is nothing to move it down by").help(
                "fit it with `fit_sn`, or state the standard deviation of log N as `scatter`; a code's \
                     curve is a design curve already",
            )
        })?;
        let (sigmas, step) = self.sigmas(margin)?;
        let slope = self.line.spec.slope;
        let factor = 10f64.powf(-sigmas * scatter / slope);
        let mut curve = self.with_line(self.line.spec.scaled(factor))?;
        let origin = curve.origin_mut();
        if let Some(fit) = &mut origin.fit {
            Arc::make_mut(fit).lowered_by *= factor;
        }
        origin.is_lowered |= sigmas > 0.0;
        origin.title += &format!(", {} sd below the mean", crate::units::show_rounded(sigmas, 3));
        origin.steps.push(step.gives(sigmas));
        origin.steps.push(
            Step::calculation("Factor on every stress, from the mean curve to the design curve", "f = 10^(−k · s / m)")
                .with("k", sigmas)
                .with("s", scatter)
                .with("m", slope)
                .gives(factor)
                .source(format!("{}, eq. 3.10", sources::HAGISAWA_OKURA)),
        );
        let mean = self.line.spec;
        origin.steps.push(
            Step::calculation(format!("Design range at {} cycles", figure(mean.at)), "Δσ_design = f · Δσ_mean")
                .with("f", factor)
                .with("Δσ_mean", mean.range)
                .gives(mean.scaled(factor).range),
        );
        Ok(curve)
    }

    fn sigmas(&self, margin: Margin) -> Result<(f64, Step)> {
        let title = "Standard deviations below the mean, k";
        let percent = |share: f64| format!("{} %", figure(100.0 * share));
        let (sigmas, step) = match margin {
            Margin::Default => {
                (Margin::DEFAULT_SIGMAS, Step::default(title, "Neither `sigmas` nor `survival` is stated."))
            }
            Margin::Sigmas(sigmas) => (sigmas, Step::input(title)),
            Margin::Survival { survival, confidence: None } => (
                normal_quantile(survival),
                Step::new(Role::Calculation, title)
                    .remark(format!("The normal quantile for {} survival.", percent(survival))),
            ),
            Margin::Survival { survival, confidence: Some(confidence) } => {
                let fit = self.origin.fit.as_ref().ok_or_else(|| {
                    Error::input(
                        "confidence",
                        "a confidence level needs the number of specimens, and this curve was not fitted here",
                    )
                    .help("fit it with `fit_sn`, or leave `confidence` out")
                })?;
                let remark = format!(
                    "The one-sided tolerance factor for {} survival at {} confidence, from {} broken \
                     specimens with {} degrees of freedom.",
                    percent(survival),
                    percent(confidence),
                    fit.failures(),
                    fit.freedom
                );
                (
                    tolerance_factor(survival, confidence, fit.failures(), fit.freedom)?,
                    Step::new(Role::Calculation, title).remark(remark),
                )
            }
        };
        if sigmas < 0.0 {
            return Err(Error::input("survival", "this would move the curve above the mean")
                .help("`survival` is the share of parts that last, such as `97.5 %`"));
        }
        Ok((sigmas, step))
    }
}

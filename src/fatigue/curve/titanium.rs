//! The modified MIL-HDBK-5 curve of Matsuoka and Iwata.

use super::{Derivation, LineSpec, MeanRule, MeanStress, Origin, RatioBasis, SnCurve, Validity};
use crate::fatigue::working::{Step, figure};
use crate::fatigue::{Length, Result, Stress, sources};
use std::sync::Arc;

/// log Seq = `alpha` + `beta` log N, where Seq = Smax^(1 − `exponent`) S^`exponent` in MPa.
#[derive(Clone, Copy, Debug)]
pub struct WalkerLine {
    pub exponent: f64,
    pub alpha: f64,
    pub beta: f64,
    /// The standard deviation of log Seq.
    pub stress_scatter: f64,
}

impl Derivation for WalkerLine {
    fn steps(&self) -> Vec<Step> {
        let [exponent, alpha, beta, scatter] = [self.exponent, self.alpha, -self.beta, self.stress_scatter].map(figure);
        let line = format!(
            "log Seq = {alpha} − {beta} log N, with Seq = Smax^(1 − {exponent}) S^{exponent} on local stresses; \
             log Seq scatters by {scatter}."
        );
        vec![Step::input("Modified MIL-HDBK-5 line").remark(line).source(sources::MATSUOKA_IWATA)]
    }
}

impl WalkerLine {
    /// Seq is the range at R = 0 that Walker's rule finds equivalent.
    pub fn curve(self, mut origin: Origin) -> Result<SnCurve> {
        origin.steps.push(
            Step::calculation("Scatter of log N", "s = s_Seq / abs(β)")
                .with("s_Seq", self.stress_scatter)
                .with("β", self.beta)
                .gives(self.stress_scatter / -self.beta),
        );
        origin.derivation = Some(Arc::new(self));
        Ok(SnCurve {
            ratio: RatioBasis::Measured(0.0),
            mean_stress: MeanStress::Rule(MeanRule::Walker { exponent: self.exponent }),
            scatter: Some(self.stress_scatter / -self.beta),
            ..SnCurve::new(LineSpec::from_log_c(self.alpha / -self.beta, -1.0 / self.beta), origin)?
        })
    }
}

/// The mean curve for TIG-welded grade 2 sheet.
pub fn weld() -> Result<SnCurve> {
    let covered = "For cracks at the weld toe and in base metal; cracks from the fusion line fell \
         lower. Tested on sheet of 2 mm.";
    let origin = Origin {
        steps: vec![Step::note("What the curve covers", covered)],
        ..Origin::from_source("TIG-welded grade 2 titanium", sources::MATSUOKA_IWATA)
    };
    let validity = Validity {
        max_thickness: Some(Length::millimetres(4.0)),
        needs_residual: true,
        default_yield: Some(Stress(215.0)),
        ..Validity::default()
    };
    let line = WalkerLine { exponent: 0.712, alpha: 2.98, beta: -0.120, stress_scatter: 0.0244 };
    Ok(SnCurve { validity, ..line.curve(origin)? })
}

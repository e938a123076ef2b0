//! The factor on a load at which demand meets capacity, for any method.

use crate::control::RunControl;
use crate::fatigue::Result;
use crate::fatigue::numeric::{Bracket, Sample};
use crate::fatigue::working::{Role, Step};
use crate::units::exceeds;

/// In the log of the factor: a millionfold either way is as good as no bound.
const REACH: f64 = 14.0;
/// Upwards the search goes further, so that a load in the wrong unit still has a finite factor to warn of.
const REACH_UP: f64 = 30.0;
const CAUTIOUS_STEP: f64 = 0.02;
const FINE: f64 = 1e-12;
const COARSE: f64 = 2e-4;

#[derive(Clone, Copy, Debug)]
pub(super) struct SafetyFactor {
    pub factor: f64,
    /// The method had no answer just above `factor`, so the true one may be higher.
    is_bound: bool,
}

impl SafetyFactor {
    pub fn step(&self) -> Step {
        let remark = if self.is_bound {
            "At least this: the method has no answer for a larger load."
        } else {
            "The factor by which the load could rise before the utilisation reaches 1 or a static check fails. \
             Limits of scope do not bound it. It is found by search, to 0.1 %."
        };
        Step::new(Role::Calculation, "Safety factor").gives(self.factor).against(1.0).remark(remark)
    }
}

/// What is known beforehand of how the severity goes with the factor.
#[derive(Clone, Copy, Debug)]
pub(super) struct SearchHints {
    /// It goes about as the factor to this power.
    pub steepness: f64,
    pub is_costly: bool,
    /// It may fall again, as when a tensile residual stress opens a flaw that a larger compression shuts.
    pub non_monotonic: bool,
}

/// The factor nearest to 1 at which `severity_at` crosses 1, from the passing side. `severity` is its value at 1.
pub(super) fn find_load_factor(
    severity: f64,
    SearchHints { steepness, is_costly, non_monotonic }: SearchHints,
    control: &RunControl,
    mut severity_at: impl FnMut(f64) -> Result<f64>,
) -> Result<SafetyFactor> {
    let start = Sample { x: 0.0, y: if exceeds(severity, 1.0) { severity.ln() } else { severity.ln().min(0.0) } };
    let mut unanswered = Vec::new();
    let mut log_severity = |log_factor: f64| -> Result<f64> {
        match severity_at(log_factor.exp()) {
            // Under a plain power law a trial lands on the crossing itself, and rounding must not choose its side.
            Ok(severity) if (severity - 1.0).abs() < 1e-13 => Ok(0.0),
            Ok(severity) => Ok(severity.ln()),
            // A script's own function may not be defined so far from the real load.
            Err(error) if error.depends_on_load() => {
                control.charge(0)?;
                unanswered.push(log_factor);
                Ok(f64::INFINITY)
            }
            Err(error) => Err(error),
        }
    };
    let first_step = if start.y.is_finite() { (start.y.abs() / steepness).clamp(1e-3, 3.0) } else { 0.4 };
    let longest_step = if non_monotonic { CAUTIOUS_STEP } else { f64::INFINITY };
    let reach = if start.y > 0.0 || non_monotonic { REACH } else { REACH_UP };
    let Some(bracket) = Bracket::around(start, [first_step, longest_step], reach, &mut log_severity)? else {
        return Ok(SafetyFactor { factor: if start.y > 0.0 { 0.0 } else { f64::INFINITY }, is_bound: false });
    };
    let bracket = bracket.narrow(if is_costly { COARSE } else { FINE }, &mut log_severity)?;
    Ok(SafetyFactor { factor: bracket.below.x.exp(), is_bound: unanswered.contains(&bracket.above.x) })
}

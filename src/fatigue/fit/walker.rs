//! The fit of the modified MIL-HDBK-5 method, over tests at several stress ratios.

use super::least_squares::regress;
use super::sn::{freedom, wrong_slope};
use crate::fatigue::curve::titanium::WalkerLine;
use crate::fatigue::curve::{Fit, Origin, SnCurve, Specimen};
use crate::fatigue::working::{Step, figure};
use crate::fatigue::{Error, Result, Stress, StressRange, sources};
use std::sync::Arc;

/// One broken specimen for each item of the three lists, which hold positive local stresses and lives.
pub fn fit_walker(maxima: &[Stress], ranges: &[StressRange], cycles: &[f64], lost_dof: usize) -> Result<SnCurve> {
    let freedom = freedom(cycles.len(), lost_dof, 3)?;
    // log Seq = α + β log N is linear in the exponent: log Smax = α + β log N + m log(Smax / S).
    let log_max: Vec<f64> = maxima.iter().map(|max| max.0.log10()).collect();
    let log_life: Vec<f64> = cycles.iter().map(|cycles| cycles.log10()).collect();
    let log_ratio: Vec<f64> = maxima.iter().zip(ranges).map(|(max, range)| 1.0 + (max.0 / range.0).log10()).collect();
    let fit = regress(&[&log_life, &log_ratio], &log_max).ok_or_else(|| {
        Error::invalid("these tests do not fix the exponent: they need several lives, and more than one stress ratio")
            .help("for tests at one stress ratio, use `fit_sn`")
    })?;
    let (beta, exponent) = (fit.slopes[0], fit.slopes[1]);
    if beta > -1e-9 {
        return Err(wrong_slope());
    }
    if exponent <= 0.0 || crate::units::exceeds(exponent, 1.0) {
        return Err(Error::invalid(format!(
            "the fitted exponent is {}, and only one above 0 and up to 1 has a meaning",
            figure(exponent)
        ))
        .help("check `max` and `range`; the tests may span too few stress ratios"));
    }
    let equivalent = |index: usize| StressRange(maxima[index].0 * (ranges[index].0 / maxima[index].0).powf(exponent));
    let specimens = (0..cycles.len())
        .map(|index| Specimen { range: equivalent(index), cycles: cycles[index], runout: false })
        .collect();
    let remark =
        format!("Least squares in log Seq over {} broken specimens, on {freedom} degrees of freedom.", cycles.len());
    // The 1 that was added to the ratio's log, so that equal ratios compare as equal, goes back into α.
    let line = WalkerLine {
        exponent,
        alpha: fit.intercept + exponent,
        beta,
        stress_scatter: (fit.squared_residuals / freedom as f64).sqrt(),
    };
    line.curve(Origin {
        steps: vec![Step::note("Fit", remark)],
        fit: Some(Arc::new(Fit::new(specimens, freedom, None))),
        ..Origin::from_source(format!("Walker fit to {} specimens", cycles.len()), sources::MATSUOKA_IWATA)
    })
}

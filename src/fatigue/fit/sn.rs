//! An S-N curve from specimens.

use super::likelihood::{Observation, maximise};
use super::tolerance::student_quantile;
use super::{FitMethod, all_alike, fit_line, mean, normal_quantile};
use crate::fatigue::curve::{Fit, Interval, Intervals, Limit, LineSpec, Origin, RatioBasis, SnCurve, Specimen};
use crate::fatigue::working::{Role, Step, figure};
use crate::fatigue::{Error, Result, StressRange, sources};
use crate::spelling::counted;
use crate::units::exceeds;
use std::sync::Arc;

pub struct SnTests {
    pub specimens: Vec<Specimen>,
    pub slope: Option<f64>,
    pub lost_dof: Option<usize>,
    pub limit_cycles: Option<f64>,
    pub method: FitMethod,
    pub confidence: f64,
}

/// log N = `level` − `slope` (log S − `centre`), with the variances of the two and their covariance.
struct Estimate {
    centre: f64,
    level: f64,
    slope: f64,
    scatter: f64,
    level_variance: f64,
    slope_variance: f64,
    covariance: f64,
}

/// The degrees of freedom that `failures` leave.
pub(super) fn freedom(failures: usize, lost_dof: usize, parameters: usize) -> Result<usize> {
    let needed = lost_dof.max(parameters) + 1;
    if failures < needed {
        let message = format!(
            "too few failures: this fit and its scatter need {needed} broken specimens, and there are {failures}"
        );
        return Err(Error::input("cycles", message));
    }
    Ok(failures - lost_dof)
}

pub(super) fn wrong_slope() -> Error {
    Error::input(
        "cycles",
        "the fitted slope has the wrong sign: in these tests, life does not fall as the stress rises",
    )
    .help("check that the lists are in the same order, and that the tests are of one series")
}

impl SnTests {
    pub const DEFAULT_LIMIT_CYCLES: f64 = 1e7;

    pub fn fit(self) -> Result<SnCurve> {
        let broken = || self.specimens.iter().filter(|specimen| !specimen.runout);
        let x: Vec<f64> = broken().map(|specimen| specimen.range.0.log10()).collect();
        let y: Vec<f64> = broken().map(|specimen| specimen.cycles.log10()).collect();
        if x.is_empty() && !self.specimens.is_empty() {
            return Err(Error::input("runout", "all the specimens are run-outs, so there is no failure to fit")
                .help("`runout` is true for a specimen that did not break"));
        }
        let parameters = if self.slope.is_some() { 1 } else { 2 };
        let freedom = freedom(x.len(), self.lost_dof.unwrap_or(parameters), parameters)?;
        if self.slope.is_none() && all_alike(&x) {
            return Err(Error::invalid("all the failures are at one stress level, which gives no slope")
                .help("state the slope, such as `m: 3`"));
        }
        let mut estimate = self.least_squares(&x, &y, freedom)?;
        let mut quantile = student_quantile(0.5 + self.confidence / 2.0, freedom);
        if self.method == FitMethod::Likelihood {
            estimate = self.likelihood(&estimate)?;
            quantile = normal_quantile(0.5 + self.confidence / 2.0);
        }
        if estimate.slope < 1e-9 {
            return Err(wrong_slope());
        }

        let intervals = estimate.intervals(quantile);
        let limit = self.limit();
        if limit.is_some() && estimate.slope <= 0.5 {
            let slope = figure(estimate.slope);
            return Err(Error::input("cycles", format!("life hardly falls as the stress rises: the slope is {slope}"))
                .help("check that the tests are of one series, or state the slope, such as `m: 3`"));
        }
        let mut origin = Origin::described_as(format!(
            "fit to {} and {}",
            counted(x.len(), "failure"),
            counted(self.specimens.len() - x.len(), "run-out")
        ));
        origin.source = (self.method == FitMethod::LeastSquares).then(|| sources::E739.to_owned());
        origin.steps = self.steps(&estimate, &intervals, freedom, limit);
        origin.fit = Some(Arc::new(Fit::new(self.specimens, freedom, Some(intervals))));
        let spec =
            LineSpec::through(StressRange(10f64.powf(estimate.centre)), 10f64.powf(estimate.level), estimate.slope);
        let curve = SnCurve::new(LineSpec { limit: limit.map(Limit::Range), ..spec }, origin)?;
        Ok(SnCurve { ratio: RatioBasis::Unstated, scatter: Some(estimate.scatter), ..curve })
    }

    /// Whether every run-out stopped before any failure, as when the flags are the wrong way round.
    pub fn runouts_look_inverted(&self) -> bool {
        let lives = |runout| {
            self.specimens.iter().filter(move |specimen| specimen.runout == runout).map(|specimen| specimen.cycles)
        };
        lives(true)
            .reduce(f64::max)
            .zip(lives(false).reduce(f64::min))
            .is_some_and(|(longest, shortest)| longest < shortest)
    }

    fn least_squares(&self, x: &[f64], y: &[f64], freedom: usize) -> Result<Estimate> {
        let (centre, level) = (mean(x), mean(y));
        let slope = self.slope.map_or_else(|| fit_line(x, y).map(|line| -line.slope), Ok)?;
        let variance =
            x.iter().zip(y).map(|(x, y)| (y - level + slope * (x - centre)).powi(2)).sum::<f64>() / freedom as f64;
        let slope_variance =
            if self.slope.is_some() { 0.0 } else { variance / x.iter().map(|x| (x - centre).powi(2)).sum::<f64>() };
        Ok(Estimate {
            centre,
            level,
            slope,
            scatter: variance.sqrt(),
            level_variance: variance / x.len() as f64,
            slope_variance,
            covariance: 0.0,
        })
    }

    fn likelihood(&self, start: &Estimate) -> Result<Estimate> {
        let is_free = self.slope.is_none();
        let observe = |specimen: &Specimen| {
            let offset = specimen.range.0.log10() - start.centre;
            let predictors = if is_free { vec![1.0, -offset] } else { vec![1.0] };
            // Measured from the least-squares line, which keeps the numbers small.
            Observation {
                predictors,
                response: specimen.cycles.log10() - start.level + start.slope * offset,
                censored: specimen.runout,
            }
        };
        let observations: Vec<Observation> = self.specimens.iter().map(observe).collect();
        let maximum = maximise(&observations, &[0.0; 2][..1 + usize::from(is_free)], start.scatter.max(0.05))
            .ok_or_else(|| {
                Error::input(
                    "method",
                    "the likelihood fit does not converge: the failures lie on a line with no scatter",
                )
                .help("it needs more broken specimens")
            })?;
        let entry = |row: usize, column: usize| maximum.covariance.get((row, column)).copied().unwrap_or(0.0);
        Ok(Estimate {
            centre: start.centre,
            level: start.level + maximum.coefficients[0],
            slope: start.slope + maximum.coefficients.get(1).unwrap_or(&0.0),
            scatter: maximum.sd,
            level_variance: entry(0, 0),
            slope_variance: entry(1, 1),
            covariance: entry(0, 1),
        })
    }

    /// The highest run-out that lasted long enough, at or below the lowest failure.
    fn limit(&self) -> Option<StressRange> {
        let (runouts, failures): (Vec<&Specimen>, Vec<_>) = self.specimens.iter().partition(|specimen| specimen.runout);
        let lowest_failure = failures.iter().map(|specimen| specimen.range.0).fold(f64::INFINITY, f64::min);
        let needed = self.limit_cycles.unwrap_or(Self::DEFAULT_LIMIT_CYCLES);
        let proven = runouts
            .iter()
            .filter(|specimen| !exceeds(needed, specimen.cycles) && !exceeds(specimen.range.0, lowest_failure));
        proven.map(|specimen| specimen.range.0).reduce(f64::max).map(StressRange)
    }

    fn steps(
        &self,
        estimate: &Estimate,
        intervals: &Intervals,
        freedom: usize,
        limit: Option<StressRange>,
    ) -> Vec<Step> {
        let runouts = self.specimens.iter().filter(|specimen| specimen.runout).count();
        let failures = self.specimens.len() - runouts;
        let how = match self.method {
            FitMethod::LeastSquares => format!(
                "Least squares of log N on log S over {failures} broken specimens, on {freedom} degrees of \
                 freedom; run-outs left out: {runouts}."
            ),
            FitMethod::Likelihood => {
                format!("Log-normal likelihood over {failures} broken specimens; run-outs censored: {runouts}.")
            }
        };
        let slope = match self.slope {
            Some(_) => "The slope is fixed by the script.".to_owned(),
            None => format!(
                "At {} % confidence the slope is from {} to {}.",
                figure(100.0 * self.confidence),
                figure(intervals.slope.low),
                figure(intervals.slope.high)
            ),
        };
        let cycles = figure(self.limit_cycles.unwrap_or(Self::DEFAULT_LIMIT_CYCLES));
        let role = if self.limit_cycles.is_some() { Role::Input } else { Role::Default };
        let limit_step = Step::new(role, "Limit of the mean curve").source(sources::HAGISAWA_OKURA);
        vec![
            Step::new(Role::Calculation, "Scatter of log N, s")
                .gives(estimate.scatter)
                .remark(format!("{how} {slope}")),
            match limit {
                Some(limit) => limit_step
                    .gives(limit)
                    .remark(format!("The highest run-out of {cycles} cycles or more, at or below the lowest failure.")),
                None => limit_step.remark(format!(
                    "None: no run-out of {cycles} cycles or more lies at or below the lowest failure."
                )),
            },
        ]
    }
}

impl Estimate {
    fn intervals(&self, quantile: f64) -> Intervals {
        let around = |value: f64, variance: f64| {
            let half = quantile * variance.max(0.0).sqrt();
            Interval { low: value - half, high: value + half }
        };
        let log_c = |centre: f64| {
            around(
                self.level + self.slope * centre,
                self.level_variance + 2.0 * centre * self.covariance + centre * centre * self.slope_variance,
            )
        };
        Intervals {
            slope: around(self.slope, self.slope_variance),
            log_c_range: log_c(self.centre),
            log_c_amplitude: log_c(self.centre - 2f64.log10()),
        }
    }
}

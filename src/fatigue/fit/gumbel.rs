//! The distribution of the largest defect in a specimen.

use super::{FitMethod, all_alike, fit_line, mean};
use crate::fatigue::numeric::Bracket;
use crate::fatigue::{Error, Result};

/// In the unit of its values.
#[derive(Clone, Debug)]
pub struct Gumbel {
    pub location: f64,
    pub scale: f64,
    pub sorted: Vec<f64>,
}

impl Gumbel {
    pub fn fit(values: &[f64], method: FitMethod) -> Result<Self> {
        if values.len() < 2 || all_alike(values) {
            return Err(Error::input("values", "a Gumbel fit needs at least two different values"));
        }
        let mut fit = Self { location: 0.0, scale: 0.0, sorted: values.to_vec() };
        fit.sorted.sort_by(f64::total_cmp);
        let line = fit_line(&fit.reduced_variates(), &fit.sorted)?;
        (fit.location, fit.scale) = (line.intercept, line.slope);
        if method == FitMethod::Likelihood {
            fit.maximise_likelihood()?;
        }
        Ok(fit)
    }

    /// The plotting position of each sorted value.
    pub fn reduced_variates(&self) -> Vec<f64> {
        let count = self.sorted.len();
        (1..=count).map(|rank| -(-(rank as f64 / (count + 1) as f64).ln()).ln()).collect()
    }

    fn maximise_likelihood(&mut self) -> Result<()> {
        let least = self.sorted[0];
        let excess: Vec<f64> = self.sorted.iter().map(|value| value - least).collect();
        let weights = |scale: f64| excess.iter().map(move |value| (-value / scale).exp());
        let score = |scale: f64| {
            scale - mean(&excess)
                + weights(scale).zip(&excess).map(|(weight, value)| weight * value).sum::<f64>()
                    / weights(scale).sum::<f64>()
        };
        let log_scale = Bracket::root_of_rising(self.scale.ln(), 0.5, |log| score(log.exp()));
        self.scale = log_scale.ok_or_else(|| Error::input("method", "the likelihood fit does not converge"))?.exp();
        self.location = least - self.scale * (weights(self.scale).sum::<f64>() / excess.len() as f64).ln();
        Ok(())
    }

    /// The value at F = 1 − 1 / `return_period`.
    pub fn largest(&self, return_period: f64) -> Result<f64> {
        if return_period <= 1.0 {
            return Err(Error::input("return_period", "a return period must be more than 1")
                .help("it is the volume at risk over the volume of one specimen"));
        }
        let value = self.location - self.scale * (-(-1.0 / return_period).ln_1p()).ln();
        if value <= 0.0 && self.sorted[0] > 0.0 {
            return Err(Error::input(
                "return_period",
                "this return period is so short that the fit gives no positive size",
            )
            .help("it is the volume at risk over the volume of one specimen"));
        }
        Ok(value)
    }
}

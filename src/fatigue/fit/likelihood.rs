//! Normal regression with right-censored points, by Newton's method.
//!
//! In Olsen's parameters (the coefficients over σ, and 1/σ) the log-likelihood is concave, so the
//! maximum that Newton's method finds is the only one.

use nalgebra::{DMatrix, DVector};
use statrs::function::erf::erfc;
use std::f64::consts::{SQRT_2, TAU};

pub(super) struct Observation {
    pub predictors: Vec<f64>,
    pub response: f64,
    /// The true response is at least `response`.
    pub censored: bool,
}

pub(super) struct Maximum {
    pub coefficients: DVector<f64>,
    pub sd: f64,
    /// Of the coefficients, from the observed information.
    pub covariance: DMatrix<f64>,
}

struct Slope {
    log_likelihood: f64,
    gradient: DVector<f64>,
    information: DMatrix<f64>,
}

const MAX_STEPS: usize = 200;

/// ln of the normal upper tail at `z`, and the density over that tail.
fn tail(z: f64) -> (f64, f64) {
    let log_density = -0.5 * (z * z + TAU.ln());
    // Far out, erfc underflows and its asymptotic series is exact enough.
    let log_tail = if z < 30.0 {
        (0.5 * erfc(z / SQRT_2)).ln()
    } else {
        log_density - z.ln() + (1.0 - z.powi(-2) + 3.0 * z.powi(-4)).ln()
    };
    (log_tail, (log_density - log_tail).exp())
}

fn slope_at(parameters: &DVector<f64>, observations: &[Observation]) -> Slope {
    let (size, last) = (parameters.len(), parameters.len() - 1);
    let precision = parameters[last];
    let mut slope =
        Slope { log_likelihood: 0.0, gradient: DVector::zeros(size), information: DMatrix::zeros(size, size) };
    for observation in observations {
        let direction =
            DVector::from_iterator(size, observation.predictors.iter().map(|x| -x).chain([observation.response]));
        let z = direction.dot(parameters);
        let (log_likelihood, pull, weight) = if observation.censored {
            let (log_tail, hazard) = tail(z);
            (log_tail, hazard, hazard * (hazard - z))
        } else {
            slope.gradient[last] += 1.0 / precision;
            slope.information[(last, last)] += precision.powi(-2);
            (precision.ln() - 0.5 * z * z, z, 1.0)
        };
        slope.log_likelihood += log_likelihood;
        slope.gradient -= pull * &direction;
        slope.information += weight * &direction * direction.transpose();
    }
    slope
}

/// `None` when there is no maximum, as when the scatter shrinks without end.
pub(super) fn maximise(observations: &[Observation], start: &[f64], start_sd: f64) -> Option<Maximum> {
    let last = start.len();
    let mut parameters = DVector::from_iterator(last + 1, start.iter().copied().chain([1.0])) / start_sd;
    for _ in 0..MAX_STEPS {
        let here = slope_at(&parameters, observations);
        let factored = here.information.cholesky()?;
        let step = factored.solve(&here.gradient);
        let gain = step.dot(&here.gradient);
        if parameters[last] > 1e6 {
            return None;
        }
        if gain < 1e-18 {
            let (sd, coefficients) = (1.0 / parameters[last], parameters.rows(0, last) / parameters[last]);
            let jacobian = DMatrix::from_fn(last, last + 1, |row, column| {
                if column == last { -coefficients[row] * sd } else { f64::from(row == column) * sd }
            });
            let covariance = &jacobian * factored.inverse() * jacobian.transpose();
            return Some(Maximum { coefficients, sd, covariance });
        }
        // Near the top the gain is under the rounding of the likelihood, and the full step is safe.
        let improves = |trial: &DVector<f64>| {
            trial[last] > 0.0 && (gain < 1e-6 || slope_at(trial, observations).log_likelihood > here.log_likelihood)
        };
        parameters = (0..60).map(|halvings| &parameters + &step * 0.5f64.powi(halvings)).find(improves)?;
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::numeric::assert_close;

    // With nothing censored the maximum is the mean and the population variance, and the mean's variance is σ²/n.
    #[test]
    fn without_censoring_it_is_the_closed_form() {
        let observations =
            [1.0, 2.0, 6.0].map(|response| Observation { predictors: vec![1.0], response, censored: false });
        let maximum = maximise(&observations, &[0.0], 10.0).unwrap();
        assert_close(maximum.coefficients[0], 3.0, 1e-9);
        assert_close(maximum.sd.powi(2), 14.0 / 3.0, 1e-9);
        assert_close(maximum.covariance[(0, 0)], 14.0 / 9.0, 1e-8);
    }
}

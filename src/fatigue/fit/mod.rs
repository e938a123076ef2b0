//! From test results to curves and distributions.

mod design;
mod growth;
mod gumbel;
mod least_squares;
mod likelihood;
mod sn;
mod staircase;
mod strain;
mod tolerance;
mod walker;

pub use design::Margin;
pub use growth::{RateMethod, fit_paris, growth_rates};
pub use gumbel::Gumbel;
pub use least_squares::fit_line;
pub use sn::SnTests;
pub use staircase::Staircase;
pub use strain::fit_strain;
pub use tolerance::{normal_quantile, tolerance_factor};
pub use walker::fit_walker;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FitMethod {
    LeastSquares,
    Likelihood,
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn all_alike(values: &[f64]) -> bool {
    values.iter().all(|value| crate::units::nearly_equal(*value, values[0]))
}

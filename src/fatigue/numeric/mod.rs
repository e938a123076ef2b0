//! General numerical tools. They take functions that can fail or jump, which the usual crates do not.

mod quadrature;
mod root;

pub use quadrature::{gauss_nodes, integrate};
pub use root::{Bracket, Sample};

use crate::units::nearly_equal;

/// Linear interpolation in rising `xs`; `None` outside them.
pub fn interpolate(xs: &[f64], ys: &[f64], x: f64) -> Option<f64> {
    let next = xs.partition_point(|&known| known < x);
    let on_point = |index: usize| xs.get(index).is_some_and(|&known| nearly_equal(known, x)).then(|| ys[index]);
    let previous = next.checked_sub(1);
    on_point(next).or_else(|| on_point(previous?)).or_else(|| {
        let previous = previous?;
        let share = (x - xs[previous]) / (xs.get(next)? - xs[previous]);
        Some(ys[previous] + share * (ys[next] - ys[previous]))
    })
}

/// The polynomial with these coefficients, lowest power first.
pub fn polynomial(coefficients: &[f64], x: f64) -> f64 {
    coefficients.iter().rev().fold(0.0, |sum, coefficient| sum * x + coefficient)
}

/// `base` to `exponent`, several times faster than `powf` for the whole slopes of the codes.
#[inline]
pub fn power(base: f64, exponent: f64) -> f64 {
    let whole = exponent as i32;
    if f64::from(whole) == exponent && whole.unsigned_abs() <= 32 { base.powi(whole) } else { base.powf(exponent) }
}

#[cfg(test)]
#[track_caller]
pub fn assert_close(found: f64, expected: f64, relative: f64) {
    assert!((found / expected - 1.0).abs() <= relative, "found {found}, expected {expected} within {relative}");
}

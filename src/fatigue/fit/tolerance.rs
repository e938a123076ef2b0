//! Quantiles and one-sided tolerance factors.

use crate::fatigue::numeric::{Bracket, gauss_nodes};
use crate::fatigue::{Error, Result};
use statrs::distribution::{ContinuousCDF, Normal, StudentsT};

/// `share` is strictly between 0 and 1.
pub fn normal_quantile(share: f64) -> f64 {
    Normal::standard().inverse_cdf(share)
}

pub(super) fn student_quantile(share: f64, freedom: usize) -> f64 {
    StudentsT::new(0.0, 1.0, freedom as f64).map_or(f64::INFINITY, |t| t.inverse_cdf(share))
}

/// t′(confidence; freedom, z √n) / √n, with t′ the non-central t quantile.
pub fn tolerance_factor(survival: f64, confidence: f64, specimens: usize, freedom: usize) -> Result<f64> {
    let (root, freedom) = ((specimens as f64).sqrt(), freedom as f64);
    let z = normal_quantile(survival);
    // The chance is Φ(√n (k s − z)), averaged over the sample's standard deviation s, here in ln s.
    let spread = 7.0 / freedom.sqrt();
    let nodes: Vec<[f64; 2]> = gauss_nodes(-spread - 35.0 / freedom, spread.min(2.5), 600)
        .map(|node| [node.x.exp(), node.weight * (freedom * (node.x - 0.5 * (2.0 * node.x).exp_m1())).exp()])
        .collect();
    let total: f64 = nodes.iter().map(|[_, weight]| weight).sum();
    let chance = |factor: f64| {
        nodes.iter().map(|[s, weight]| weight * Normal::standard().cdf(root * (factor * s - z))).sum::<f64>() / total
    };
    Bracket::root_of_rising(z, 1.0, |factor| chance(factor) - confidence)
        .ok_or_else(|| Error::input("confidence", "so few specimens cannot give this confidence"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::numeric::assert_close;

    // The published one-sided normal tolerance factors at 95 % confidence (ISO 16269-6).
    #[test]
    fn tolerance_factors_match_the_tables() {
        for (survival, specimens, expected) in
            [(0.90, 2, 20.581), (0.95, 3, 7.656), (0.90, 10, 2.355), (0.99, 20, 3.295), (0.95, 1000, 1.727)]
        {
            assert_close(tolerance_factor(survival, 0.95, specimens, specimens - 1).unwrap(), expected, 3e-4);
        }
    }
}

//! The rise in threshold that the reversed plastic zone of an overload leaves (Takahashi, eq. 7.4).

use crate::fatigue::numeric::{integrate, polynomial};
use crate::fatigue::{Intensity, Length, Stress};
use std::f64::consts::PI;

/// The K of the yield stress acting over that zone, at the tip of an edge crack.
pub fn overload_gain(overload: Intensity, depth: Length, yield_stress: Stress) -> Intensity {
    let zone = (overload.0 / (2.0 * yield_stress.0)).powi(2) / (3.0 * PI);
    // With x = (depth + zone) cos θ the integrand has no singularity.
    let angle = (zone * (zone + 2.0 * depth.0)).sqrt().atan2(depth.0);
    let integral = integrate(0.0, angle, 4, |theta| {
        let square = theta.cos().powi(2);
        1.0 + (1.0 - square) * polynomial(&[0.2945, -0.3912, 0.7685, -0.9942, 0.5094], square)
    });
    Intensity(2.0 * yield_stress.0 * ((depth.0 + zone) / PI).sqrt() * integral)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::numeric::assert_close;

    // For a small zone the integral is 2 σy √(2 ω / π), which is √(2/3) / π of the overload.
    #[test]
    fn a_long_crack_gains_the_closed_form_share() {
        assert_close(
            overload_gain(Intensity(30.0), Length(10.0), Stress(1500.0)).0,
            30.0 * (2.0f64 / 3.0).sqrt() / PI,
            1e-5,
        );
    }
}

//! The rise in threshold that the reversed plastic zone of an overload leaves (Takahashi, eq. 7.4).

use super::{Front, Tip};
use crate::fatigue::crack::{Crack, Place, Points};
use crate::fatigue::load::Summary;
use crate::fatigue::numeric::{integrate, polynomial};
use crate::fatigue::working::Step;
use crate::fatigue::{Intensity, Joint, Length, Result, Stress, sources};
use crate::units::exceeds;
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

/// What a joint's earlier overload does for its crack.
pub enum Overload {
    /// With the reason.
    NoBenefit(&'static str),
    Benefit(Box<OverloadBenefit>),
}

pub struct OverloadBenefit {
    stress: Stress,
    yield_stress: Stress,
    crack: Crack,
    tips: Points<Tip>,
    /// At the deepest point, in tension.
    shape_factor: f64,
    long_threshold: Intensity,
    /// What it adds to the threshold at R = 0.
    pub added: Points<Intensity>,
}

impl Overload {
    pub fn of(
        joint: &Joint,
        front: &Front,
        crack: Crack,
        long_threshold: Intensity,
        load: &Summary,
    ) -> Result<Option<Self>> {
        let Some(stress) = joint.overload else { return Ok(None) };
        if load.lowest < -1e-12 * load.highest {
            return Ok(Some(Self::NoBenefit("the load goes below zero, which undoes it")));
        }
        if exceeds(load.highest, stress.0) {
            return Ok(Some(Self::NoBenefit("the load itself goes higher")));
        }
        let mut benefit = OverloadBenefit {
            stress,
            yield_stress: joint.material.need_yield("the effect of an `overload`")?,
            crack,
            tips: front.tips(crack)?,
            shape_factor: front.factors_in_tension(crack)?.deep,
            long_threshold,
            added: Points::default(),
        };
        let included = benefit.gain(long_threshold).0;
        benefit.added = Points::from_fn(|place| Intensity((benefit.gain(benefit.k(place)).0 - included).max(0.0)));
        Ok(Some(Self::Benefit(Box::new(benefit))))
    }
}

impl OverloadBenefit {
    fn most(&self) -> Intensity {
        Intensity(self.shape_factor * self.yield_stress.0 * self.crack.root_pi_a())
    }

    /// A compressive residual stress shields the tip from the overload too; a tensile one earns no credit.
    fn k(&self, place: Place) -> Intensity {
        let tip = self.tips.at(place);
        Intensity((tip.applied(self.stress).0 + tip.residual.0.min(0.0)).min(self.most().0).max(0.0))
    }

    fn gain(&self, k: Intensity) -> Intensity {
        overload_gain(k, self.crack.size(), self.yield_stress)
    }

    /// From `without`, the crack's threshold at R = 0, to that after the overload.
    pub fn steps(&self, kt: f64, place: Place, without: Intensity) -> [Step; 3] {
        let tip = self.tips.at(place);
        let residual = if tip.residual.0 < 0.0 { " + K_res" } else { "" };
        let formula = format!("K_ov = max(min(K_t · Y · σ_ov · √(π · a){residual}, K_y), 0)");
        [
            Step::calculation("K at the yield stress", "K_y = Y_t · σ_y · √(π · a)")
                .with("Y_t", self.shape_factor)
                .with("σ_y", self.yield_stress)
                .with("a", self.crack.size())
                .gives(self.most())
                .remark("Y_t is the shape factor in tension at the deepest point. A larger overload gains no more."),
            Step::calculation("K of the overload", &formula)
                .with("K_t", kt)
                .with("Y", tip.shape_factor)
                .with("σ_ov", self.stress)
                .with("a", self.crack.size())
                .with("K_res", tip.residual)
                .with("K_y", self.most())
                .gives(self.k(place)),
            Step::calculation("Threshold after the overload", "ΔK_ov = ΔK_a + max(G_ov − G_th, 0)")
                .with("ΔK_a", without)
                .with("G_ov", self.gain(self.k(place)))
                .with("G_th", self.gain(self.long_threshold))
                .gives(Intensity(without.0 + self.added.at(place).0))
                .remark("G_ov and G_th are the `overload_gain` of K_ov and of the long-crack threshold.")
                .source(format!("{}, eqs. 7.3 to 7.6", sources::TAKAHASHI)),
        ]
    }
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

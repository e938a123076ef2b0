//! Willenborg's model of retardation, in Gallagher's general form.

use super::IntensityCycle;
use crate::fatigue::working::{Step, figure};
use crate::fatigue::{Error, Intensity, Result, Stress, sources};

#[derive(Clone, Copy, Debug)]
pub struct Willenborg {
    /// An overload of this many times a cycle's Kmax stops that cycle's growth.
    shutoff: f64,
    /// The plastic zone over (Kmax / σy)².
    zone: f64,
    /// The Kmax under which a crack does not grow.
    threshold: Intensity,
}

impl Willenborg {
    pub fn new(shutoff: f64, zone: f64, threshold: Intensity) -> Result<Self> {
        if shutoff <= 1.0 {
            return Err(Error::input("shutoff", "`shutoff` must be above 1")
                .help("it is the ratio of an overload's Kmax to that of the cycles that it stops, usually 2 to 3.5"));
        }
        if zone > 1.0 {
            return Err(Error::input("zone", "`zone` must be at most 1")
                .help("it is 1 / (2 * pi) in plane stress, and 1 / (6 * pi) in plane strain"));
        }
        Ok(Self { shutoff, zone, threshold })
    }

    /// The size of the plastic zone over the square of Kmax.
    pub fn zone_per_square(self, yield_stress: Stress) -> f64 {
        self.zone / (yield_stress.0 * yield_stress.0)
    }

    /// The cycle as it acts within an earlier zone, whose edge a Kmax of `to_edge` would reach.
    #[inline]
    pub fn retarded(self, cycle: IntensityCycle, to_edge: f64) -> IntensityCycle {
        let max = cycle.max.0;
        if max <= self.threshold.0 {
            return cycle;
        }
        let reduction = (max - self.threshold.0) * (to_edge - max) / (max * (self.shutoff - 1.0));
        IntensityCycle::between(max - reduction, cycle.signed_min.0 - reduction)
    }

    pub fn describe(self) -> Step {
        Step::input("Retardation: Willenborg's model")
            .formula("K_red = (1 − K_th / K_max) · (σ_y · √(s / z) − K_max) / (R_so − 1)")
            .remark(format!(
                "R_so = {}, z = {} and K_th = {}. Each cycle has a plastic zone of z (K_max / σ_y)². Where an earlier \
                 zone reaches further, by s from the tip, K_red is taken off both K_max and K_min. The cycles are \
                 followed in order. The model does not know that a compressive load shortens the delay.",
                figure(self.shutoff),
                figure(self.zone),
                self.threshold
            ))
            .source(sources::WILLENBORG)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::numeric::assert_close;

    // That is what defines the shut-off ratio.
    #[test]
    fn the_shutoff_overload_brings_a_cycle_down_to_the_threshold() {
        let model = Willenborg::new(2.5, 0.1, Intensity(2.0)).unwrap();
        assert_close(model.retarded(IntensityCycle::between(10.0, 1.0), 25.0).max.0, 2.0, 1e-12);
    }
}

//! One cycle of stress.

use crate::fatigue::{Error, Result, Stress, StressAmplitude, StressRange};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cycle {
    pub range: StressRange,
    /// `None` when only a range or an amplitude was given.
    pub mean: Option<Stress>,
}

/// A cycle whose mean is known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AmplitudeMean {
    pub amplitude: StressAmplitude,
    pub mean: Stress,
}

/// Mean over amplitude at a stress ratio; an infinite ratio has its highest stress at zero.
pub fn mean_per_amplitude(ratio: f64) -> f64 {
    if ratio.is_infinite() { -1.0 } else { (1.0 + ratio) / (1.0 - ratio) }
}

/// Lowest over highest; 1 for no change at all.
pub fn stress_ratio(min: f64, max: f64) -> f64 {
    match (min == max, max == 0.0) {
        (true, _) => 1.0,
        (false, true) => f64::NEG_INFINITY,
        (false, false) => min / max,
    }
}

impl Cycle {
    pub fn at_ratio(range: StressRange, ratio: f64) -> Self {
        Self { range, mean: Some(Stress(range.amplitude().0 * mean_per_amplitude(ratio))) }
    }

    pub fn amplitude_mean(self) -> Option<AmplitudeMean> {
        self.mean.map(|mean| AmplitudeMean { amplitude: self.range.amplitude(), mean })
    }

    pub fn need_mean(self, needed_for: &str) -> Result<AmplitudeMean> {
        self.amplitude_mean().ok_or_else(|| Error::unknown_mean(needed_for))
    }
}

impl AmplitudeMean {
    pub fn max(self) -> Stress {
        Stress(self.mean.0 + self.amplitude.0)
    }

    pub fn min(self) -> Stress {
        Stress(self.mean.0 - self.amplitude.0)
    }

    pub fn ratio(self) -> f64 {
        stress_ratio(self.min().0, self.max().0)
    }
}

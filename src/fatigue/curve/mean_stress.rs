//! Rules that say which cycles of different mean do the same damage.

use crate::fatigue::load::{AmplitudeMean, mean_per_amplitude};
use crate::fatigue::working::{Step, figure};
use crate::fatigue::{Stress, StressAmplitude};
use crate::units::exceeds;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MeanRule {
    Goodman { strength: Stress, compression: bool },
    Soderberg { strength: Stress, compression: bool },
    Gerber { strength: Stress },
    Morrow { strength: Stress },
    Walker { exponent: f64 },
    Swt,
    Fkm { sensitivity: f64 },
}

/// The rules come in four forms.
enum Form {
    Line { strength: f64, credit: bool },
    Parabola { strength: f64 },
    Power { exponent: f64 },
    Fkm { sensitivity: f64 },
}

impl MeanRule {
    #[inline]
    fn form(self) -> Form {
        match self {
            Self::Goodman { strength, compression } | Self::Soderberg { strength, compression } => {
                Form::Line { strength: strength.0, credit: compression }
            }
            Self::Morrow { strength } => Form::Line { strength: strength.0, credit: true },
            Self::Gerber { strength } => Form::Parabola { strength: strength.0 },
            Self::Walker { exponent } => Form::Power { exponent },
            Self::Swt => Form::Power { exponent: 0.5 },
            Self::Fkm { sensitivity } => Form::Fkm { sensitivity },
        }
    }

    /// The mean stress at which nothing is left for a cycle.
    pub fn strength(self) -> Option<Stress> {
        match self.form() {
            Form::Line { strength, .. } | Form::Parabola { strength } => Some(Stress(strength)),
            Form::Power { .. } | Form::Fkm { .. } => None,
        }
    }

    /// The amplitude at R = −1; infinite for a mean at or above the strength.
    #[inline]
    pub fn reversed(self, cycle: AmplitudeMean) -> StressAmplitude {
        let (amplitude, mean, max) = (cycle.amplitude.0, cycle.mean.0, cycle.max().0);
        StressAmplitude(match self.form() {
            Form::Line { strength, .. } | Form::Parabola { strength } if !exceeds(strength, mean) => f64::INFINITY,
            Form::Line { strength, credit } => amplitude / (1.0 - if credit { mean } else { mean.max(0.0) } / strength),
            Form::Parabola { strength } => amplitude / (1.0 - (mean.max(0.0) / strength).powi(2)),
            Form::Power { .. } if max <= 0.0 => 0.0,
            Form::Power { exponent: 0.5 } => (max * amplitude).sqrt(),
            Form::Power { exponent } => max * (amplitude / max).powf(exponent),
            Form::Fkm { sensitivity } if mean <= amplitude => amplitude + sensitivity * mean.max(-amplitude),
            Form::Fkm { sensitivity } => {
                (1.0 + sensitivity) / (3.0 + sensitivity) * (3.0 * amplitude + sensitivity * mean.min(3.0 * amplitude))
            }
        })
    }

    /// The amplitude at `ratio` that equals `reversed`; infinite where no cycle at that ratio does.
    #[inline]
    pub fn at_ratio(self, reversed: StressAmplitude, ratio: f64) -> StressAmplitude {
        let (amplitude, share) = (reversed.0, mean_per_amplitude(ratio));
        if amplitude == 0.0 || amplitude.is_infinite() || share == 0.0 {
            return reversed;
        }
        StressAmplitude(match self.form() {
            Form::Line { strength, credit } => {
                amplitude / (1.0 + amplitude * if credit { share } else { share.max(0.0) } / strength).max(0.0)
            }
            Form::Parabola { strength } => {
                2.0 * amplitude / (1.0 + (2.0 * amplitude * share.max(0.0) / strength).hypot(1.0))
            }
            // These scale with the cycle, so the ratio alone gives a factor.
            Form::Power { .. } | Form::Fkm { .. } => {
                amplitude / self.reversed(AmplitudeMean { amplitude: StressAmplitude(1.0), mean: Stress(share) }).0
            }
        })
    }

    #[inline]
    pub fn moved(self, cycle: AmplitudeMean, ratio: f64) -> StressAmplitude {
        self.at_ratio(self.reversed(cycle), ratio)
    }

    /// The hand calculation of `moved`.
    pub fn steps(self, cycle: AmplitudeMean, ratio: f64) -> Vec<Step> {
        let reversed = self.reversed(cycle);
        let mut steps = vec![self.reversal_step(cycle).gives(reversed).source(self.to_string())];
        if ratio != -1.0 && reversed.0.is_finite() {
            steps.push(self.step_to_ratio(ratio).with("σ_ar", reversed).gives(self.at_ratio(reversed, ratio)));
        }
        steps
    }

    fn step_to_ratio(self, ratio: f64) -> Step {
        let title = format!("The same rule solved for the amplitude at the curve's R = {}", figure(ratio));
        let share = mean_per_amplitude(ratio);
        let with_share = |step: Step, strength| {
            let step = step.with("σ_0", Stress(strength)).with("q", share);
            step.remark("q = (1 + R) / (1 − R) is the mean over the amplitude at that R.")
        };
        match self.form() {
            Form::Line { strength, credit } if credit || share > 0.0 => {
                with_share(Step::calculation(title, "σ_eq = σ_ar / (1 + q · σ_ar / σ_0)"), strength)
            }
            Form::Parabola { strength } if share > 0.0 => {
                with_share(Step::calculation(title, "σ_eq = 2 · σ_ar / (1 + √(1 + (2 · q · σ_ar / σ_0)^2))"), strength)
            }
            Form::Line { .. } | Form::Parabola { .. } => Step::calculation(title, "σ_eq = σ_ar")
                .remark("The mean at that R is compressive, and earns no credit."),
            Form::Power { exponent } => {
                Step::calculation(title, "σ_eq = σ_ar · ((1 − R) / 2)^(1 − γ)").with("γ", exponent).with("R", ratio)
            }
            Form::Fkm { .. } => Step::calculation(title, "σ_eq = σ_ar / f_R")
                .with("f_R", self.reversed(AmplitudeMean { amplitude: StressAmplitude(1.0), mean: Stress(share) }).0)
                .remark("f_R is σ_ar / σ_a of any cycle at that R."),
        }
    }

    fn reversal_step(self, cycle: AmplitudeMean) -> Step {
        let title = "Equivalent amplitude at R = -1";
        let step = match self.form() {
            Form::Line { strength, .. } | Form::Parabola { strength } if !exceeds(strength, cycle.mean.0) => {
                return Step::note(title, "The mean stress leaves no strength for any cycle.");
            }
            Form::Line { strength, credit: true } => {
                Step::calculation(title, "σ_ar = σ_a / (1 − σ_m / σ_0)").with("σ_0", Stress(strength))
            }
            Form::Line { strength, credit: false } => {
                Step::calculation(title, "σ_ar = σ_a / (1 − max(σ_m / σ_0, 0))").with("σ_0", Stress(strength))
            }
            Form::Parabola { strength } => {
                Step::calculation(title, "σ_ar = σ_a / (1 − max(σ_m / σ_0, 0)^2)").with("σ_0", Stress(strength))
            }
            Form::Power { .. } if cycle.max().0 <= 0.0 => {
                return Step::note(title, "The cycle is wholly in compression.");
            }
            Form::Power { exponent } => Step::calculation(title, "σ_ar = σ_max · (σ_a / σ_max)^γ")
                .with("γ", exponent)
                .with("σ_max", cycle.max()),
            Form::Fkm { sensitivity } if cycle.mean.0 <= cycle.amplitude.0 => {
                Step::calculation(title, "σ_ar = σ_a + M · max(σ_m, −σ_a)").with("M", sensitivity)
            }
            Form::Fkm { sensitivity } => {
                Step::calculation(title, "σ_ar = (1 + M) / (1 + M / 3) · (σ_a + M · min(σ_m / 3, σ_a))")
                    .with("M", sensitivity)
            }
        };
        step.with("σ_a", cycle.amplitude).with("σ_m", cycle.mean)
    }
}

impl fmt::Display for MeanRule {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let credit =
            |given: bool| if given { "with credit for a compressive mean" } else { "no credit for a compressive mean" };
        match *self {
            Self::Goodman { strength, compression } => {
                write!(f, "Goodman's rule ({strength}, {})", credit(compression))
            }
            Self::Soderberg { strength, compression } => {
                write!(f, "Soderberg's rule ({strength}, {})", credit(compression))
            }
            Self::Gerber { strength } => write!(f, "Gerber's rule ({strength}, {})", credit(false)),
            Self::Morrow { strength } => write!(f, "Morrow's rule ({strength}, {})", credit(true)),
            Self::Walker { exponent } => write!(f, "Walker's rule (γ = {})", figure(exponent)),
            Self::Swt => write!(f, "Smith-Watson-Topper rule"),
            Self::Fkm { sensitivity } => write!(f, "FKM rule (M = {}; unconfirmed above R = 0.5)", figure(sensitivity)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::numeric::assert_close;

    const STRENGTH: Stress = Stress(500.0);
    const RULES: [MeanRule; 7] = [
        MeanRule::Goodman { strength: STRENGTH, compression: false },
        MeanRule::Soderberg { strength: STRENGTH, compression: true },
        MeanRule::Gerber { strength: STRENGTH },
        MeanRule::Morrow { strength: STRENGTH },
        MeanRule::Walker { exponent: 0.7 },
        MeanRule::Swt,
        MeanRule::Fkm { sensitivity: 0.3 },
    ];

    #[test]
    fn a_cycle_moved_to_its_own_ratio_is_unchanged() {
        for rule in RULES {
            for mean in [-60.0, 0.0, 40.0, 150.0, 350.0] {
                let cycle = AmplitudeMean { amplitude: StressAmplitude(100.0), mean: Stress(mean) };
                assert_close(rule.moved(cycle, cycle.ratio()).0, 100.0, 1e-12);
            }
        }
    }

    // The four regions of the FKM guideline, by hand, for M = 0.3 and an amplitude of 100.
    #[test]
    fn fkm_has_its_four_regions() {
        for (mean, expected) in [(-300.0, 70.0), (50.0, 115.0), (200.0, 1.3 / 1.1 * 120.0), (900.0, 1.3 / 1.1 * 130.0)]
        {
            assert_close(
                RULES[6].reversed(AmplitudeMean { amplitude: StressAmplitude(100.0), mean: Stress(mean) }).0,
                expected,
                1e-12,
            );
        }
    }
}

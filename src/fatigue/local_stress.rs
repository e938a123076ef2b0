//! From a nominal cycle to the local one. Every method goes through here, so that none gains from a larger load.

use super::curve::NotchCredit;
use super::load::{AmplitudeMean, Cycle};
use super::working::{Step, figure};
use super::{Stress, StressRange, sources};

/// What a nominal stress is multiplied by.
#[derive(Clone, Copy, Debug)]
pub struct NotchFactor {
    pub value: f64,
    pub credit: NotchCredit,
}

impl NotchFactor {
    pub fn label(self) -> &'static str {
        if self.credit == NotchCredit::Sensitivity { "Kf" } else { "Kt" }
    }
}

/// The local stress is kt × nominal + residual.
#[derive(Clone, Copy, Debug)]
pub struct LocalStress {
    pub kt: f64,
    /// Whether `kt` is the fatigue notch factor, as it is on some curves.
    credit: NotchCredit,
    /// As stated, before any cycle relaxes it.
    pub residual: Stress,
    /// The yield stress, if the residual stress is tensile and relaxes.
    relaxes_at: Option<Stress>,
    /// One over the partial factor that the nominal cycles include.
    unfactor: f64,
    is_shear: bool,
}

/// How a joint's residual stress responds to load.
#[derive(Clone, Copy, Debug)]
pub(super) struct ResidualMean {
    pub stress: Stress,
    pub relaxes_at: Option<Stress>,
}

impl LocalStress {
    pub(super) fn of_normal(kt: f64, residual: ResidualMean, factor: f64) -> Self {
        let relaxes_at = if residual.stress.0 > 0.0 { residual.relaxes_at } else { None };
        Self {
            kt,
            credit: NotchCredit::None,
            residual: residual.stress,
            relaxes_at,
            unfactor: 1.0 / factor,
            is_shear: false,
        }
    }

    pub(super) fn with_factor(self, factor: NotchFactor) -> Self {
        Self { kt: factor.value, credit: factor.credit, ..self }
    }

    /// A step whose formula has `K_t` for the notch's factor.
    fn step(&self, title: impl Into<String>, formula: &str) -> Step {
        let symbol = if self.credit == NotchCredit::Sensitivity { "K_f" } else { "K_t" };
        Step::calculation(title, &formula.replace("K_t", symbol)).with(symbol, self.kt)
    }

    pub(super) fn in_shear(self) -> Self {
        Self { is_shear: true, ..self }
    }

    /// The worse of a factored mean and the same mean without its factor, where it is compressive.
    #[inline]
    pub fn worse_mean(&self, factored: Stress) -> Stress {
        Stress(if factored.0 < 0.0 { factored.0 * self.unfactor.min(1.0) } else { factored.0 })
    }

    /// A factored cycle, with [`Self::worse_mean`].
    #[inline]
    pub fn with_worse_mean(&self, factored: AmplitudeMean) -> AmplitudeMean {
        AmplitudeMean { mean: self.worse_mean(factored.mean), ..factored }
    }

    /// The residual stress during a cycle whose factored nominal maximum is `max`. Only the cycle's own maximum
    /// counts, and without its factor, so neither a rare peak nor a safety margin relaxes it for the other cycles.
    #[inline]
    pub fn residual_under(&self, max: Stress) -> Stress {
        match self.relaxes_at {
            Some(yield_stress) => {
                Stress((yield_stress.0 - self.kt * max.0 * self.unfactor).clamp(0.0, self.residual.0))
            }
            None => self.residual,
        }
    }

    /// [`Self::residual_under`] as a share of the stated stress.
    #[inline]
    pub fn residual_share_under(&self, max: Stress) -> f64 {
        if self.relaxes_at.is_some() { self.residual_under(max).0 / self.residual.0 } else { 1.0 }
    }

    /// A mean shear stress does the same harm with either sign.
    #[inline]
    fn signed(&self, nominal: Cycle) -> Option<AmplitudeMean> {
        let cycle = nominal.amplitude_mean()?;
        Some(if self.is_shear { AmplitudeMean { mean: Stress(cycle.mean.0.abs()), ..cycle } } else { cycle })
    }

    pub fn residual_during(&self, nominal: Cycle) -> Stress {
        self.signed(nominal).map_or(self.residual, |cycle| self.residual_under(cycle.max()))
    }

    #[inline]
    pub fn of(&self, nominal: Cycle) -> Cycle {
        let mean = |cycle: AmplitudeMean| self.kt * self.worse_mean(cycle.mean).0 + self.residual_under(cycle.max()).0;
        Cycle { range: StressRange(self.kt * nominal.range.0), mean: self.signed(nominal).map(mean).map(Stress) }
    }

    /// The hand calculation of the range of `of`. `which` says which cycle this is, such as "largest".
    pub fn range_step(&self, nominal: Cycle, which: &str) -> Step {
        self.step(format!("Local range of the {which} cycle"), "Δσ = K_t · Δσ_nom")
            .with("Δσ_nom", nominal.range)
            .gives(self.of(nominal).range)
    }

    /// The hand calculation of the mean of `of`.
    pub fn mean_steps(&self, nominal: Cycle) -> Vec<Step> {
        let (Some(signed), Some(stated), Some(local)) =
            (self.signed(nominal), nominal.mean, self.of(nominal).amplitude_mean())
        else {
            return Vec::new();
        };
        let (formula, mean) = if self.is_shear {
            ("σ_m = K_t · abs(σ_nom) + σ_r", stated)
        } else {
            ("σ_m = K_t · σ_nom + σ_r", self.worse_mean(stated))
        };
        let mut steps = self.adjustment_steps(signed);
        steps.push(
            self.step("Its local mean", formula)
                .with("σ_nom", mean)
                .with("σ_r", self.residual_under(signed.max()))
                .gives(local.mean)
                .remark(format!("The local stress ratio is R = {}.", figure(local.ratio()))),
        );
        steps
    }

    /// The hand calculation of [`Self::worse_mean`] and [`Self::residual_under`], where they change anything.
    pub fn adjustment_steps(&self, factored: AmplitudeMean) -> Vec<Step> {
        let mut steps = Vec::new();
        if self.worse_mean(factored.mean) != factored.mean {
            steps.push(
                Step::calculation("Its nominal mean, without the partial factors", "σ_nom = σ_γ / γ")
                    .with("σ_γ", factored.mean)
                    .with("γ", 1.0 / self.unfactor)
                    .gives(self.worse_mean(factored.mean))
                    .remark("A compressive mean helps, so the partial factors do not enlarge it.")
                    .source(sources::OURS),
            );
        }
        if let Some(yield_stress) = self.relaxes_at {
            let formula = "σ_r = max(min(σ_0, σ_y − K_t · σ_max), 0)";
            steps.push(
                self.step("Residual stress during this cycle", formula)
                    .with("σ_0", self.residual)
                    .with("σ_y", yield_stress)
                    .with("σ_max", Stress(factored.max().0 * self.unfactor))
                    .gives(self.residual_under(factored.max()))
                    .remark("σ_max is this cycle's own nominal maximum, without the partial factors."),
            );
        }
        steps
    }
}

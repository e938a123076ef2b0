//! The ΔK under which a crack does not grow, and the limit of the material with no crack at all.

use super::Crack;
use crate::fatigue::curve::MeanRule;
use crate::fatigue::load::{Swing, mean_per_amplitude};
use crate::fatigue::working::Step;
use crate::fatigue::{Intensity, Length, Material, Result, Scope, ScopeNotes, StressAmplitude, StressRange, sources};
use crate::units::exceeds;

/// The material's `smooth_limit`, movable to any R by Soderberg's rule with credit for a compressive mean.
#[derive(Clone, Copy)]
pub struct SmoothLimit<'a> {
    material: &'a Material,
    pub stated: Swing,
}

impl<'a> SmoothLimit<'a> {
    pub fn of(material: &'a Material) -> Option<Self> {
        Some(Self { material, stated: material.smooth_limit?.swing()? })
    }

    pub fn amplitude_at(&self, ratio: f64) -> Result<StressAmplitude> {
        if (mean_per_amplitude(ratio) - self.stated.mean.0 / self.stated.amplitude.0).abs() < 1e-9 {
            return Ok(self.stated.amplitude);
        }
        let strength = self.material.need_yield("moving `smooth_limit` to another R")?;
        Ok(MeanRule::Soderberg { strength, compression: true }.moved(self.stated, ratio))
    }

    /// Sr: the amplitude × kt over the smooth limit at the nominal R.
    pub fn usage(&self, nominal: Swing, kt: f64) -> Result<f64> {
        Ok(kt * nominal.amplitude.0 / self.amplitude_at(nominal.ratio())?.0)
    }

    pub fn usage_step(&self, nominal: Swing, kt: f64) -> Result<Step> {
        Ok(Step::calculation("Stress over the limit without a flaw", "S_r = K_t · σ_a / σ_w")
            .with("K_t", kt)
            .with("σ_a", nominal.amplitude)
            .with("σ_w", self.amplitude_at(nominal.ratio())?)
            .gives(self.usage(nominal, kt)?)
            .remark("σ_w is the material's `smooth_limit`, moved to the nominal R by Soderberg's rule."))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Threshold {
    /// Of a long crack at R = 0.
    pub long: Intensity,
    stated_floor: Option<Intensity>,
    /// The range that the material bears at R = 0 with no crack, Δσw.
    smooth_range: Option<StressRange>,
}

impl Threshold {
    pub fn long_crack(material: &Material, needed_for: &str) -> Result<Self> {
        Ok(Self {
            long: material.need_threshold(needed_for)?,
            stated_floor: material.threshold_floor,
            smooth_range: None,
        })
    }

    /// With the short-crack term, where the material allows it.
    pub fn of(material: &Material, crack: Crack, needed_for: &str, notes: &mut ScopeNotes) -> Result<Self> {
        let long = Self::long_crack(material, needed_for)?;
        let measured = SmoothLimit::of(material)
            .map(|limit| limit.amplitude_at(0.0))
            .transpose()?
            .map(|amplitude| amplitude.range().0);
        let from_hardness = material.hardness.map(|hardness| 0.83 * 1.6 * hardness.0);
        let smooth_range = measured.into_iter().chain(from_hardness).reduce(f64::min).map(StressRange);
        if smooth_range.is_none() && exceeds(Length::millimetres(1.0).0, crack.size().0) {
            let reason = format!(
                "a crack of {} is short, and its threshold needs the material's `smooth_limit` or `hardness`",
                crack.size()
            );
            notes.add(Scope::ShortCrack, reason);
        }
        Ok(Self { smooth_range, ..long })
    }

    /// ΔKth(a), at R = 0.
    pub fn for_crack(&self, crack: Crack, shape_factor: f64) -> Intensity {
        let Some(range) = self.smooth_range else { return self.long };
        let short = shape_factor * range.0 * crack.root_pi_a();
        Intensity((self.long.0.powi(-2) + short.powi(-2)).sqrt().recip())
    }

    fn floor(&self) -> Intensity {
        self.stated_floor.unwrap_or_default()
    }

    pub fn ratio_factor(&self, ratio: f64) -> f64 {
        (1.0 - ratio).max(self.floor().0 / self.long.0)
    }

    pub fn short_crack_step(&self, crack: Crack, shape_factor: f64) -> Step {
        let Some(range) = self.smooth_range else {
            return Step::note(
                "Threshold for this crack",
                "The long-crack threshold, as the material has no `smooth_limit` or `hardness`.",
            )
            .gives(self.long);
        };
        Step::calculation(
            "Threshold for this crack, at R = 0",
            "ΔK_a = (ΔK_th^(−2) + (Y · Δσ_w · √(π · a))^(−2))^(−1 / 2)",
        )
        .with("ΔK_th", self.long)
        .with("Y", shape_factor)
        .with("Δσ_w", range)
        .with("a", crack.size())
        .gives(self.for_crack(crack, shape_factor))
        .remark(
            "Δσ_w is the lesser of the range of `smooth_limit` at R = 0 and 0.83 × 1.6 HV, of those that are given.",
        )
        .source(format!("{}, chapters 4 and 5", sources::TAKAHASHI))
    }

    /// From `at_zero`, a threshold at R = 0, to that at `ratio`.
    pub fn ratio_step(&self, at_zero: Intensity, ratio: f64) -> Step {
        let step = Step::calculation("Threshold at this R", "ΔK_R = ΔK_a · max(1 − R, ΔK_floor / ΔK_th)")
            .with("ΔK_a", at_zero)
            .with("R", ratio)
            .with("ΔK_floor", self.floor())
            .with("ΔK_th", self.long)
            .gives(Intensity(at_zero.0 * self.ratio_factor(ratio)));
        if self.stated_floor.is_some() {
            step
        } else {
            step.remark("The material states no `threshold_floor`; its default is zero.")
        }
    }
}

//! The ΔK under which a crack does not grow, and the limit of the material with no crack at all.

use crate::fatigue::crack::Crack;
use crate::fatigue::curve::MeanRule;
use crate::fatigue::load::{AmplitudeMean, mean_per_amplitude};
use crate::fatigue::working::{Role, Step, figure};
use crate::fatigue::{
    Error, Intensity, Length, Material, Result, Scope, ScopeNotes, Stress, StressAmplitude, StressRange, sources,
};
use crate::units::exceeds;

/// The material's `smooth_limit`, movable to any R by Soderberg's rule with credit for a compressive mean.
#[derive(Clone, Copy)]
pub struct SmoothLimit<'a> {
    material: &'a Material,
    pub stated: AmplitudeMean,
    /// The exponent of Murakami's factor, which moves the limit where Soderberg's rule cannot.
    ratio_exponent: Option<f64>,
}

impl<'a> SmoothLimit<'a> {
    pub fn of(material: &'a Material) -> Option<Self> {
        Some(Self { material, stated: material.smooth_limit?.amplitude_mean()?, ratio_exponent: None })
    }

    /// Moves the limit by ((1 − R) / 2)^`alpha` if the material has no yield stress that Soderberg's rule could use.
    pub fn or_by_exponent(self, alpha: f64) -> Self {
        let has_yield = self.material.yield_stress.is_some_and(|strength| exceeds(strength.0, self.stated.mean.0));
        Self { ratio_exponent: (!has_yield).then_some(alpha), ..self }
    }

    /// The yield stress, if the limit must be moved to get to `ratio`.
    fn strength_to_move(&self, ratio: f64) -> Result<Option<Stress>> {
        if (mean_per_amplitude(ratio) - self.stated.mean.0 / self.stated.amplitude.0).abs() < 1e-9 {
            return Ok(None);
        }
        let strength = self.material.need_yield("moving `smooth_limit` to another R")?;
        if !exceeds(strength.0, self.stated.mean.0) {
            let message = format!(
                "`smooth_limit` has a mean of {}, which is not under the `yield` of {strength}, so it \
                 cannot be moved to another R",
                self.stated.mean
            );
            return Err(Error::input("joint", message));
        }
        Ok(Some(strength))
    }

    pub fn amplitude_at(&self, ratio: f64) -> Result<StressAmplitude> {
        if let Some(alpha) = self.ratio_exponent {
            // The factor has no value for a cycle wholly in compression, which never opens a defect.
            let factor = |ratio: f64| if ratio < 1.0 { ((1.0 - ratio) / 2.0).powf(alpha) } else { f64::INFINITY };
            let stated =
                if self.stated.max().0 > 0.0 { factor(self.stated.ratio()) } else { factor(ratio).min(f64::MAX) };
            return Ok(StressAmplitude(self.stated.amplitude.0 * factor(ratio) / stated));
        }
        let moved = |strength| MeanRule::Soderberg { strength, compression: true }.moved(self.stated, ratio);
        Ok(self.strength_to_move(ratio)?.map_or(self.stated.amplitude, moved))
    }

    /// The hand calculation of `amplitude_at`.
    fn amplitude_step(&self, ratio: f64) -> Result<Step> {
        let title = format!("Limit amplitude without a flaw at R = {}", figure(ratio));
        let amplitude = self.amplitude_at(ratio)?;
        if let Some(alpha) = self.ratio_exponent {
            if !(amplitude.0.is_finite() && self.stated.max().0 > 0.0) {
                return Ok(
                    Step::note(title, "Murakami's factor cannot move a limit wholly in compression.").gives(amplitude)
                );
            }
            return Ok(Step::calculation(title, "σ_w = σ_0 · ((1 − R) / (1 − R_0))^α")
                .with("σ_0", self.stated.amplitude)
                .with("R", ratio)
                .with("R_0", self.stated.ratio())
                .with("α", alpha)
                .gives(amplitude)
                .remark("With no `yield` for Soderberg's rule, Murakami's factor moves the `smooth_limit` from R_0."));
        }
        let step = match self.strength_to_move(ratio)? {
            None => Step::input(format!("{title}, σ_w")).remark("The material's `smooth_limit`."),
            Some(_) if amplitude.0.is_infinite() => {
                Step::note(title, "Soderberg's rule sets none so far in compression.")
            }
            Some(strength) => Step::calculation(title, "σ_w = σ_0 / (1 + (k · σ_0 − σ_m) / σ_y)")
                .with("σ_0", self.stated.amplitude)
                .with("σ_m", self.stated.mean)
                .with("σ_y", strength)
                .with("k", mean_per_amplitude(ratio))
                .remark(
                    "Soderberg's rule moves the `smooth_limit`, of amplitude σ_0 and mean σ_m; k = (1 + R) / (1 − R).",
                ),
        };
        Ok(step.gives(amplitude))
    }

    /// Sr: the amplitude × kt over the smooth limit at the nominal R.
    pub fn usage(&self, nominal: AmplitudeMean, kt: f64) -> Result<f64> {
        Ok(kt * nominal.amplitude.0 / self.amplitude_at(nominal.ratio())?.0)
    }

    pub fn usage_steps(&self, nominal: AmplitudeMean, kt: f64) -> Result<[Step; 2]> {
        let usage = Step::calculation("Stress over the limit without a flaw", "S_r = K_t · σ_a / σ_w")
            .with("K_t", kt)
            .with("σ_a", nominal.amplitude)
            .with("σ_w", self.amplitude_at(nominal.ratio())?)
            .gives(self.usage(nominal, kt)?)
            .remark("It is at the nominal R: residual stress does not enter it.");
        Ok([self.amplitude_step(nominal.ratio())?, usage])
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
        self.stated_floor.unwrap_or(Material::DEFAULT_THRESHOLD_FLOOR)
    }

    pub fn ratio_factor(&self, ratio: f64) -> f64 {
        (1.0 - ratio).max(self.floor().0 / self.long.0)
    }

    /// The hand calculation of `for_crack`, for the material that this is the threshold of.
    pub fn short_crack_steps(&self, material: &Material, crack: Crack, shape_factor: f64) -> Result<Vec<Step>> {
        let Some(range) = self.smooth_range else {
            let remark = "The long-crack threshold, as the material has no `smooth_limit` or `hardness`.";
            return Ok(vec![Step::note("Threshold for this crack at R = 0, ΔK_a", remark).gives(self.long)]);
        };
        let smooth = SmoothLimit::of(material);
        let formula = match (smooth, material.hardness) {
            (Some(_), Some(_)) => "Δσ_w = min(2 · σ_w, 0.83 · 1.6 · HV · 1 MPa)",
            (Some(_), None) => "Δσ_w = 2 · σ_w",
            _ => "Δσ_w = 0.83 · 1.6 · HV · 1 MPa",
        };
        let sound = Step::calculation("Limit range without a flaw at R = 0", formula)
            .with("σ_w", smooth.map(|limit| limit.amplitude_at(0.0)).transpose()?.unwrap_or_default())
            .with("HV", material.hardness.unwrap_or_default().0)
            .gives(range);
        let formula = "ΔK_a = (ΔK_th^(−2) + (Y · Δσ_w · √(π · a))^(−2))^(−1 / 2)";
        let short = Step::calculation("Threshold for this crack at R = 0", formula)
            .with("ΔK_th", self.long)
            .with("Y", shape_factor)
            .with("Δσ_w", range)
            .with("a", crack.size())
            .gives(self.for_crack(crack, shape_factor))
            .source(format!("{}, eqs. 4.4 to 4.6", sources::TAKAHASHI));
        let moved = smooth.map(|limit| limit.amplitude_step(0.0)).transpose()?;
        Ok(moved.into_iter().chain([sound, short]).collect())
    }

    /// From `at_zero`, a threshold at R = 0 that the working calls `symbol`, to that at `ratio`.
    pub fn ratio_step(&self, symbol: &'static str, at_zero: Intensity, ratio: f64) -> Step {
        let formula = format!("ΔK_R = {symbol} · max(1 − R, ΔK_floor / ΔK_th)");
        let step = Step::calculation("Threshold at this R", &formula)
            .with(symbol, at_zero)
            .with("R", ratio)
            .with("ΔK_floor", self.floor())
            .with("ΔK_th", self.long)
            .gives(Intensity(at_zero.0 * self.ratio_factor(ratio)));
        if self.stated_floor.is_some() {
            step
        } else {
            Step { role: Role::Default, ..step }.remark("The material states no `threshold_floor`, so it is zero.")
        }
    }
}

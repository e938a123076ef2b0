//! The steps by which a checker gets from a crack's size to its ΔK.

use super::{Front, Tip};
use crate::fatigue::crack::{Crack, Place};
use crate::fatigue::load::AmplitudeMean;
use crate::fatigue::working::{Step, figure};
use crate::fatigue::{Intensity, Residual, Stress, StressRange, sources};

impl Front<'_> {
    pub(super) fn residual_step(&self, crack: Crack, tip: Tip, max: Stress) -> Option<Step> {
        let title = "K of the residual stress";
        let step = match self.residual.as_ref()? {
            Residual::Profile(_) => Step::calculation(title, "K_res = ∫(σ_r(x) · m(x) · dx)")
                .remark(
                    "The profile times the weight function m, from the surface to the crack's depth, with \
                     a/c held between 0.2 and 1.",
                )
                .source(sources::SHEN_GLINKA),
            Residual::Uniform { .. } => Step::calculation(title, "K_res = Y_t · σ_r · √(π · a)")
                .with("Y_t", tip.residual_factor)
                .with("σ_r", self.local.residual_under(max))
                .with("a", crack.size())
                .remark(if self.body.concentrates_stress() {
                    "Y_t is the shape factor in tension, without the concentration of the hole or the weld toe."
                } else {
                    "Y_t is the shape factor in tension."
                }),
        };
        Some(step.gives(tip.residual_under(max)))
    }

    /// ΔK where the crack is open throughout the cycle.
    fn open_range_step(&self, crack: Crack, tip: Tip, range: StressRange) -> Step {
        Step::calculation("Range of K, with the crack open throughout", "ΔK = K_t · abs(Y) · Δσ · √(π · a)")
            .with("K_t", self.local.kt)
            .with("Y", tip.shape_factor)
            .with("Δσ", range)
            .with("a", crack.size())
            .gives(Intensity(tip.applied(Stress(range.0)).0.abs()))
    }

    /// For a cycle of unknown mean, which is taken to hold the crack open.
    pub fn open_steps(&self, crack: Crack, place: Place, tip: Tip, range: StressRange) -> Vec<Step> {
        let range = self.open_range_step(crack, tip, range);
        [self.body.shape_steps(crack, place, tip.shape_factor), vec![range]].concat()
    }

    /// The hand calculation of ΔK at one point. `cycle` is as the crack feels it in `sense`.
    pub fn steps(&self, crack: Crack, place: Place, tip: Tip, cycle: AmplitudeMean, sense: f64) -> Vec<Step> {
        let intensity = tip.intensity_cycle(cycle);
        let mut steps = self.body.shape_steps(crack, place, tip.shape_factor);
        steps.extend(self.local.adjustment_steps(cycle));
        steps.extend(self.residual_step(crack, tip, cycle.max()));
        let residual_k = tip.residual_under(cycle.max());
        let cycle = tip.with_worse_mean(cycle);
        if sense < 0.0 {
            let remark =
                "Stress of either sign opens this crack. The negative is the worse, so the signs are reversed.";
            steps.push(Step::note("Sign of the load", remark));
        }
        let ends = if tip.shape_factor < 0.0 { [cycle.min(), cycle.max()] } else { [cycle.max(), cycle.min()] };
        let residual = if self.residual.is_some() { " + K_res" } else { "" };
        let end = |title: &str, symbol: &str, stress: Stress, k: Intensity| {
            Step::calculation(title, &format!("{symbol} = max(K_t · Y · σ · √(π · a){residual}, 0)"))
                .with("K_t", self.local.kt)
                .with("Y", tip.shape_factor)
                .with("σ", stress)
                .with("a", crack.size())
                .with("K_res", residual_k)
                .gives(k)
        };
        let ratio = if intensity.max.0 > 0.0 {
            format!("R = K_min / K_max = {}.", figure(intensity.ratio()))
        } else {
            "The crack never opens here.".to_owned()
        };
        // At a high R, the difference of two rounded figures would not give the range back.
        let range = if intensity.min.0 > 0.0 {
            self.open_range_step(crack, tip, cycle.amplitude.range())
        } else {
            Step::calculation("Range of K", "ΔK = K_max − K_min")
                .with("K_max", intensity.max)
                .with("K_min", intensity.min)
        };
        steps.extend([
            end("Highest K", "K_max", ends[0], intensity.max),
            end("Lowest K", "K_min", ends[1], intensity.min),
            range.gives(intensity.range()).remark(ratio),
        ]);
        steps
    }
}

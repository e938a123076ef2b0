//! The steps by which a checker gets from a crack's size to its ΔK.

use super::geometry::{EDGE_BENDING, EDGE_TENSION, TORSION, torsion_factor, torsion_ratio};
use super::{Body, Crack, Front, Place, Tip};
use crate::fatigue::load::Swing;
use crate::fatigue::working::{Step, figure};
use crate::fatigue::{Intensity, Length, Loading, Residual, Stress, StressRange, sources};

/// Such as "1.12 − 0.231 · d + 10.55 · d^2".
fn polynomial_text(coefficients: &[f64], symbol: &str) -> String {
    let term = |(power, coefficient): (usize, &f64)| {
        let sign = if *coefficient < 0.0 { '−' } else { '+' };
        match power {
            0 => coefficient.to_string(),
            1 => format!(" {sign} {} · {symbol}", coefficient.abs()),
            _ => format!(" {sign} {} · {symbol}^{power}", coefficient.abs()),
        }
    };
    coefficients.iter().enumerate().map(term).collect()
}

impl Body {
    fn shape_steps(self, crack: Crack, place: Place) -> Vec<Step> {
        let (d, factor) = (crack.size().0 / self.thickness, self.shape_factors(crack).at(place));
        let title = "Shape factor";
        let mut steps = Vec::new();
        let step = match (crack, self.loading) {
            (Crack::HalfEllipse { depth, half_length }, Loading::Torsion) => {
                let held = torsion_ratio(depth, half_length);
                steps.push(
                    Step::calculation("Factor for torsion", &format!("F = {}", polynomial_text(&TORSION, "r")))
                        .with("r", held)
                        .gives(torsion_factor(held))
                        .remark("r is the depth over the half length, held between 0.1 and 2.")
                        .source(format!("{}, eq. 7.1", sources::TAKAHASHI)),
                );
                Step::calculation(title, "Y = F · (π · c / (2 · √(2) · a))^(1 / 4)")
                    .with("F", torsion_factor(held))
                    .with("a", depth)
                    .with("c", half_length)
                    .remark("So K = F τ √(π √area), with the area projected on a plane at 45°, all along the front.")
            }
            (Crack::HalfEllipse { depth, half_length }, _) => {
                self.newman_raju(depth, half_length).step(place).source(sources::NEWMAN_RAJU)
            }
            (Crack::Edge { .. }, loading) => {
                let coefficients = if loading == Loading::Bending { EDGE_BENDING } else { EDGE_TENSION };
                Step::calculation(title, &format!("Y = {}", polynomial_text(&coefficients, "d")))
                    .with("d", d)
                    .remark(
                        "d is the depth over the `thickness`, into which an edge crack runs. The width is not used.",
                    )
                    .source(sources::PLATE_CRACKS)
            }
            (Crack::Through { half_length }, loading) => {
                let bent =
                    if loading == Loading::Bending { " Bending is taken as tension on the worse face." } else { "" };
                Step::calculation(title, "Y = 1 / √(cos(π · s))")
                    .with("s", half_length.0 / self.width)
                    .remark(format!("s is the half length over the width. Below, a is the half length.{bent}"))
                    .source(sources::PLATE_CRACKS)
            }
        };
        steps.push(step.gives(factor));
        steps
    }

    /// The hand calculation of `ligament`.
    pub fn ligament_step(self, crack: Crack) -> Step {
        let formula = match (crack, self.loading) {
            (Crack::HalfEllipse { .. }, _) => "λ = 1 − π · a · c / (2 · t · W)",
            (Crack::Edge { .. }, Loading::Bending) => "λ = (1 − a / t)^2",
            (Crack::Edge { .. }, _) => "λ = 1 − a / t",
            (Crack::Through { .. }, _) => "λ = 1 − 2 · c / W",
        };
        Step::calculation("Share of the section that the crack leaves", formula)
            .with("a", crack.size())
            .with("c", crack.half_length().unwrap_or_default())
            .with("t", Length(self.thickness))
            .with("W", Length(self.width))
            .gives(self.ligament(crack))
            .remark("The nominal peak is divided by it for the check of yield.")
    }
}

impl Front {
    fn residual_step(&self, crack: Crack, place: Place) -> Option<Step> {
        let title = "K of the residual stress";
        let step = match self.residual.as_ref()? {
            Residual::Profile(_) => Step::calculation(title, "K_res = ∫(σ_r(x) · m(x) · dx)")
                .remark("The profile times the weight function m, from the surface to the crack's depth, with a/c held between 0.2 and 1.")
                .source(sources::SHEN_GLINKA),
            Residual::Uniform { stress, .. } => Step::calculation(title, "K_res = Y_t · σ_r · √(π · a)")
                .with("Y_t", self.body.in_tension().shape_factors(crack).at(place))
                .with("σ_r", *stress)
                .with("a", crack.size())
                .remark("Y_t is the shape factor in tension."),
        };
        Some(step.gives(self.tips(crack).at(place).residual))
    }

    /// ΔK where the crack is open throughout the cycle.
    fn open_range_step(&self, crack: Crack, tip: Tip, range: StressRange) -> Step {
        Step::calculation("Range of K, with the crack open throughout", "ΔK = K_t · abs(Y) · Δσ · √(π · a)")
            .with("K_t", self.kt)
            .with("Y", tip.shape_factor)
            .with("Δσ", range)
            .with("a", crack.size())
            .gives(Intensity(tip.applied(Stress(range.0)).0.abs()))
    }

    /// For a cycle of unknown mean, which is taken to hold the crack open.
    pub fn open_steps(&self, crack: Crack, place: Place, range: StressRange) -> Vec<Step> {
        let range = self.open_range_step(crack, self.tips(crack).at(place), range);
        [self.body.shape_steps(crack, place), vec![range]].concat()
    }

    /// The hand calculation of ΔK at one point. `swing` is as the crack feels it in `sense`.
    pub fn steps(&self, crack: Crack, place: Place, swing: Swing, sense: f64) -> Vec<Step> {
        let tip = self.tips(crack).at(place);
        let drive = tip.drive(swing);
        let mut steps = self.body.shape_steps(crack, place);
        steps.extend(self.residual_step(crack, place));
        if sense < 0.0 {
            let remark =
                "Stress of either sign opens this crack. The negative is the worse, so the signs are reversed.";
            steps.push(Step::note("Sign of the load", remark));
        }
        let ends = if tip.shape_factor < 0.0 { [swing.min(), swing.max()] } else { [swing.max(), swing.min()] };
        let residual = if self.residual.is_some() { " + K_res" } else { "" };
        let end = |title: &str, symbol: &str, stress: Stress, k: Intensity| {
            Step::calculation(title, &format!("{symbol} = max(K_t · Y · σ · √(π · a){residual}, 0)"))
                .with("K_t", self.kt)
                .with("Y", tip.shape_factor)
                .with("σ", stress)
                .with("a", crack.size())
                .with("K_res", tip.residual)
                .gives(k)
        };
        let ratio = if drive.max.0 > 0.0 {
            format!("R = K_min / K_max = {}.", figure(drive.ratio()))
        } else {
            "The crack never opens here.".to_owned()
        };
        // At a high R, the difference of two rounded figures would not give the range back.
        let range = if drive.min.0 > 0.0 {
            self.open_range_step(crack, tip, swing.amplitude.range())
        } else {
            Step::calculation("Range of K", "ΔK = K_max − K_min").with("K_max", drive.max).with("K_min", drive.min)
        };
        steps.extend([
            end("Highest K", "K_max", ends[0], drive.max),
            end("Lowest K", "K_min", ends[1], drive.min),
            range.gives(drive.range()).remark(ratio),
        ]);
        steps
    }
}

//! The steps by which a checker gets from a crack's size to its shape factor.

use super::geometry::{EDGE_BENDING, EDGE_TENSION, TORSION, torsion_factor, torsion_ratio};
use super::{Body, Crack, Place};
use crate::fatigue::working::Step;
use crate::fatigue::{Length, Loading, sources};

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
    pub fn shape_steps(self, crack: Crack, place: Place) -> Vec<Step> {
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

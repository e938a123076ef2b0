//! One or two cracks through a plate, from an open hole in its middle. The stress is that on the gross section.

use super::{Body, Geometry, Span, Weakening, polynomial_text, root_secant};
use crate::fatigue::crack::{Crack, Place, Points, Shape, Sides};
use crate::fatigue::numeric::polynomial;
use crate::fatigue::sources;
use crate::fatigue::working::Step;
use std::f64::consts::{FRAC_1_SQRT_2, PI};

/// In powers of z. The first is 1 / √2, which the fit gives as 0.7071.
const ONE_CRACK: [f64; 5] = [FRAC_1_SQRT_2, 0.7548, 0.3415, 0.642, 0.9196];
/// The shape factor of a crack that is too short to feel the curve of the hole.
const FREE_EDGE: f64 = 1.12;

pub(super) struct FromHole;

fn has_two(crack: Crack) -> bool {
    crack.shape == Shape::FromHole(Sides::Both)
}

/// 1 at the hole's edge, and 0 far from it.
fn nearness(body: Body, crack: Crack) -> f64 {
    body.hole_radius / (body.hole_radius + crack.a.0)
}

fn in_endless_plate(crack: Crack, z: f64) -> f64 {
    if has_two(crack) { 0.5 * (2.0 + z) * (1.0 + 1.243 * z.powi(3)) } else { polynomial(&ONE_CRACK, z) }
}

fn width_factor(body: Body, crack: Crack) -> f64 {
    let radius = body.hole_radius;
    let length = crack.a.0;
    let share = if has_two(crack) {
        (radius + length) / body.width
    } else {
        (radius + length / 2.0) / (body.width - length).max(f64::MIN_POSITIVE)
    };
    root_secant(PI * radius / body.width) * root_secant(PI * share)
}

pub(super) fn beside_hole(body: Body, crack: Crack) -> Span {
    let room = body.width / 2.0 - body.hole_radius;
    Span { used: crack.c, room, extent_word: "long", room_name: "width beside the hole" }
}

impl Geometry for FromHole {
    fn factors(&self, body: Body, crack: Crack) -> Points<f64> {
        Points::both(in_endless_plate(crack, nearness(body, crack)) * width_factor(body, crack))
    }

    /// Our own: linear in z between the two limits that are known exactly.
    fn plain_factors(&self, body: Body, crack: Crack) -> Points<f64> {
        let long = in_endless_plate(crack, 0.0);
        Points::both((long + (FREE_EDGE - long) * nearness(body, crack)) * width_factor(body, crack))
    }

    fn steps(&self, body: Body, crack: Crack, _: Place) -> Vec<Step> {
        let (formula, secant) = if has_two(crack) {
            ("Y = 0.5 · (2 + z) · (1 + 1.243 · z^3) · f_w".to_owned(), "sec(π (r + a) / W)")
        } else {
            let powers = polynomial_text(&[&[0.0], &ONE_CRACK[1..]].concat(), "z");
            (format!("Y = (1 / √(2){}) · f_w", &powers[1..]), "sec(π (r + a/2) / (W − a))")
        };
        vec![
            Step::calculation("Shape factor", &formula)
                .with("z", nearness(body, crack))
                .with("f_w", width_factor(body, crack))
                .remark(format!(
                    "z = r / (r + a), for a hole of radius r and a crack of length a from its edge. \
                     f_w² = sec(π r / W) {secant}. The stress is that on the gross section."
                ))
                .source(sources::HOLE_CRACKS),
        ]
    }

    fn in_width(&self, body: Body, crack: Crack) -> Option<Span> {
        Some(beside_hole(body, crack))
    }

    fn ligament(&self, body: Body, crack: Crack) -> f64 {
        1.0 - (2.0 * body.hole_radius + if has_two(crack) { 2.0 } else { 1.0 } * crack.a.0) / body.width
    }

    fn ligament_formula(&self, _: Body, crack: Crack) -> &'static str {
        if has_two(crack) { "λ = 1 − 2 · (r + a) / W" } else { "λ = 1 − (2 · r + a) / W" }
    }

    /// That of a through crack as long as the hole and two cracks, since one crack leaves as little on its own side.
    fn weakening(&self, body: Body, crack: Crack) -> Option<Weakening> {
        Some(Weakening::Through(2.0 * (body.hole_radius + crack.a.0) / body.width))
    }
}

//! A surface crack with a circular front in a round bar (Forman and Shivakumar).

use super::{Body, Geometry, Span, at_most};
use crate::fatigue::crack::{Crack, Place, Points};
use crate::fatigue::working::Step;
use crate::fatigue::{Loading, ScopeNotes, sources};
use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, PI};

pub(super) struct Bar;

/// Kept under a right angle for a trial crack that has run through the bar.
fn beta(body: Body, crack: Crack) -> f64 {
    FRAC_PI_2 * (crack.a.0 / body.diameter).min(0.99)
}

impl Geometry for Bar {
    fn factors(&self, body: Body, crack: Crack) -> Points<f64> {
        let beta = beta(body, crack);
        let rest = 1.0 - beta.sin();
        let by_loading = if body.loading == Loading::Bending {
            0.923 + 0.199 * rest.powi(4)
        } else {
            0.752 + 1.286 * beta + 0.37 * rest.powi(3)
        };
        Points::both(0.92 * FRAC_2_PI / beta.cos() * (beta.tan() / beta).sqrt() * by_loading)
    }

    fn steps(&self, body: Body, crack: Crack, _: Place) -> Vec<Step> {
        let by_loading = if body.loading == Loading::Bending {
            "0.923 + 0.199 · (1 − sin(β))^4"
        } else {
            "0.752 + 1.286 · β + 0.37 · (1 − sin(β))^3"
        };
        vec![
            Step::calculation("Shape factor", &format!("Y = 1.84 / π · √(tan(β) / β) / cos(β) · ({by_loading})"))
                .with("β", beta(body, crack))
                .remark("β = π a / 2D, for a bar of diameter D.")
                .source(sources::BAR_CRACK),
        ]
    }

    fn takes(&self, loading: Loading) -> bool {
        loading != Loading::Torsion
    }

    fn in_thickness(&self, body: Body, crack: Crack) -> Option<Span> {
        Some(Span { used: crack.a, room: body.diameter, extent_word: "deep", room_name: "diameter" })
    }

    fn check_range(&self, body: Body, crack: Crack, notes: &mut ScopeNotes) {
        at_most(notes, "the crack's depth over the diameter", crack.a.0 / body.diameter, 0.5);
    }

    /// Our own. The crack takes no more than the segment under a straight front, whose area is very nearly
    /// (4/3) a √(a D − 0.608 a²). In bending the square of what is left is near the share of the section modulus.
    fn ligament(&self, body: Body, crack: Crack) -> f64 {
        let share = crack.a.0 / body.diameter;
        let left = 1.0 - 16.0 / (3.0 * PI) * share * (share - 0.608 * share * share).sqrt();
        left.max(1e-9).powi(if body.loading == Loading::Bending { 2 } else { 1 })
    }

    fn ligament_formula(&self, body: Body, _: Crack) -> &'static str {
        if body.loading == Loading::Bending {
            "λ = (1 − 16 · a · √(a · D − 0.608 · a^2) / (3 · π · D^2))^2"
        } else {
            "λ = 1 − 16 · a · √(a · D − 0.608 · a^2) / (3 · π · D^2)"
        }
    }
}

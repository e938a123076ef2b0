//! A crack through the middle of a plate.

use super::{Body, Geometry, Weakening, root_secant};
use crate::fatigue::crack::{Crack, Place, Points};
use crate::fatigue::working::Step;
use crate::fatigue::{Loading, sources};
use std::f64::consts::PI;

pub(super) struct Through;

impl Geometry for Through {
    fn factors(&self, body: Body, crack: Crack) -> Points<f64> {
        Points::both(root_secant(PI * crack.a.0 / body.width))
    }

    fn steps(&self, body: Body, crack: Crack, _: Place) -> Vec<Step> {
        let bent =
            if body.loading == Loading::Bending { " Bending is taken as tension on the worse face." } else { "" };
        vec![
            Step::calculation("Shape factor", "Y = 1 / √(cos(π · s))")
                .with("s", crack.a.0 / body.width)
                .remark(format!("s is the half length over the width. Below, a is the half length.{bent}"))
                .source(sources::PLATE_CRACKS),
        ]
    }

    fn takes(&self, loading: Loading) -> bool {
        loading != Loading::Torsion
    }

    fn ligament(&self, body: Body, crack: Crack) -> f64 {
        1.0 - 2.0 * crack.a.0 / body.width
    }

    fn ligament_formula(&self, _: Body, _: Crack) -> &'static str {
        "λ = 1 − 2 · c / W"
    }

    fn weakening(&self, body: Body, crack: Crack) -> Option<Weakening> {
        Some(Weakening::Through(1.0 - self.ligament(body, crack)))
    }
}

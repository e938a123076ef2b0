//! A straight crack that runs from one face into the thickness.

use super::{Body, Geometry, Weakening, at_most, polynomial_text};
use crate::fatigue::crack::{Crack, Place, Points};
use crate::fatigue::numeric::polynomial;
use crate::fatigue::working::Step;
use crate::fatigue::{Loading, Scope, ScopeNotes, sources};

/// In powers of the depth over the thickness.
const TENSION: [f64; 5] = [1.12, -0.231, 10.55, -21.72, 30.39];
const BENDING: [f64; 5] = [1.122, -1.40, 7.33, -13.08, 14.0];

pub(super) struct Edge;

fn coefficients(body: Body) -> &'static [f64] {
    if body.loading == Loading::Bending { &BENDING } else { &TENSION }
}

impl Geometry for Edge {
    fn factors(&self, body: Body, crack: Crack) -> Points<f64> {
        Points::both(polynomial(coefficients(body), body.depth_share(crack)))
    }

    fn steps(&self, body: Body, crack: Crack, _: Place) -> Vec<Step> {
        vec![
            Step::calculation("Shape factor", &format!("Y = {}", polynomial_text(coefficients(body), "d")))
                .with("d", body.depth_share(crack))
                .remark("d is the depth over the `thickness`, into which an edge crack runs. The width is not used.")
                .source(sources::PLATE_CRACKS),
        ]
    }

    fn takes(&self, loading: Loading) -> bool {
        loading != Loading::Torsion
    }

    fn check_range(&self, body: Body, crack: Crack, notes: &mut ScopeNotes) {
        if body.thickness.is_infinite() && body.width.is_finite() {
            notes.add_once(Scope::CrackSize, || {
                "an edge crack runs into the joint's `thickness`, and only a `width` is stated; \
                 state the size of the section in the direction of the crack as `thickness`"
                    .to_owned()
            });
        }
        at_most(notes, "the edge crack's depth over the thickness", body.depth_share(crack), 0.6);
    }

    fn ligament(&self, body: Body, crack: Crack) -> f64 {
        (1.0 - body.depth_share(crack)).powi(if body.loading == Loading::Bending { 2 } else { 1 })
    }

    fn ligament_formula(&self, body: Body, _: Crack) -> &'static str {
        if body.loading == Loading::Bending { "λ = (1 − a / t)^2" } else { "λ = 1 − a / t" }
    }

    /// That of an endlessly long surface crack.
    fn weakening(&self, body: Body, crack: Crack) -> Option<Weakening> {
        Some(Weakening::PartThrough(body.depth_share(crack)))
    }
}

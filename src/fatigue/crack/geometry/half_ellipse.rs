//! A half-elliptical surface crack in a plate.

use super::{Body, Geometry, Weakening, at_most, polynomial_text, title_at};
use crate::fatigue::crack::newman_raju::NewmanRaju;
use crate::fatigue::crack::{Crack, Place, Points};
use crate::fatigue::numeric::polynomial;
use crate::fatigue::working::Step;
use crate::fatigue::{Loading, ScopeNotes, sources};
use std::f64::consts::{FRAC_1_SQRT_2, PI};

/// In powers of the depth over the half length.
const TORSION: [f64; 5] = [0.0957, 2.11, -2.26, 1.09, -0.196];

pub(super) struct HalfEllipse;

/// The polynomial turns down beyond its range, which would make a deep crack look harmless.
fn torsion_ratio(crack: Crack) -> f64 {
    crack.aspect().clamp(0.1, 2.0)
}

fn newman_raju(body: Body, crack: Crack) -> NewmanRaju {
    NewmanRaju::new(crack.aspect(), body.depth_share(crack), 2.0 * crack.c.0 / body.width, body.loading)
}

impl Geometry for HalfEllipse {
    fn factors(&self, body: Body, crack: Crack) -> Points<f64> {
        if body.loading != Loading::Torsion {
            return newman_raju(body, crack).factors();
        }
        let projected_area = PI * crack.a.0 * crack.c.0 / 2.0 * FRAC_1_SQRT_2;
        Points::both(polynomial(&TORSION, torsion_ratio(crack)) * (projected_area.sqrt() / crack.a.0).sqrt())
    }

    fn steps(&self, body: Body, crack: Crack, place: Place) -> Vec<Step> {
        if body.loading != Loading::Torsion {
            return vec![newman_raju(body, crack).step(title_at(crack, place), place).source(sources::NEWMAN_RAJU)];
        }
        let factor = polynomial(&TORSION, torsion_ratio(crack));
        vec![
            Step::calculation("Factor for torsion", &format!("F = {}", polynomial_text(&TORSION, "r")))
                .with("r", torsion_ratio(crack))
                .gives(factor)
                .remark("r is the depth over the half length, held between 0.1 and 2.")
                .source(format!("{}, eq. 7.1", sources::TAKAHASHI)),
            Step::calculation("Shape factor", "Y = F · (π · c / (2 · √(2) · a))^(1 / 4)")
                .with("F", factor)
                .with("a", crack.a)
                .with("c", crack.c)
                .remark("So K = F τ √(π √area), with the area projected on a plane at 45°, all along the front."),
        ]
    }

    fn takes(&self, _: Loading) -> bool {
        true
    }

    fn check_range(&self, body: Body, crack: Crack, notes: &mut ScopeNotes) {
        at_most(notes, "the crack's depth over its half length", crack.aspect(), 2.0);
        at_most(notes, "the crack's length over the width", 2.0 * crack.c.0 / body.width, 0.5);
        if body.loading == Loading::Torsion {
            at_most(notes, "in torsion, the crack's half length over its depth", crack.c.0 / crack.a.0, 10.0);
        }
    }

    fn ligament(&self, body: Body, crack: Crack) -> f64 {
        1.0 - PI / 2.0 * body.depth_share(crack) * (crack.c.0 / body.width)
    }

    fn ligament_formula(&self, _: Body, _: Crack) -> &'static str {
        "λ = 1 − π · a · c / (2 · t · W)"
    }

    fn weakening(&self, body: Body, crack: Crack) -> Option<Weakening> {
        // Only so much of the width helps the ligament under the crack.
        let helping = (2.0 * (crack.c.0 + body.thickness)).min(body.width);
        Some(Weakening::PartThrough(body.depth_share(crack) * 2.0 * crack.c.0 / helping))
    }
}

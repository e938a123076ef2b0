//! One quarter-elliptical crack where an open hole meets a face, in tension (Newman and Raju, 1984).

use super::corner::{Corner, check_aspect};
use super::hole::beside_hole;
use super::{Body, Geometry, Span, at_least, at_most, root_secant, title_at};
use crate::fatigue::crack::newman_raju::{Ellipse, NewmanRaju};
use crate::fatigue::crack::{Crack, Place, Points};
use crate::fatigue::numeric::polynomial;
use crate::fatigue::working::Step;
use crate::fatigue::{Loading, ScopeNotes, sources};
use std::f64::consts::{FRAC_PI_2, PI};

pub(super) struct CornerAtHole;

/// By the paper's names. `surface` is the shape factor of a surface crack in a wide plate.
struct Terms {
    surface: f64,
    g2: f64,
    g3: f64,
    g4: f64,
    f_w: f64,
    /// From two cracks to one.
    single: f64,
}

impl Terms {
    fn new(body: Body, crack: Crack, place: Place) -> Self {
        let x = crack.aspect();
        let v = body.depth_share(crack);
        let radius = body.hole_radius;
        let length = crack.c.0;
        let angle = if place == Place::Deep { FRAC_PI_2 } else { 0.0 };
        let lambda = 1.0 / (1.0 + length / radius * (0.85 * angle).cos());
        let is_shallow = Ellipse::is_shallow(x);
        let by_aspect = if is_shallow { 1.0 + 0.04 * x } else { 1.13 - 0.09 / x };
        let share = (2.0 * radius + length) * v.sqrt() / (2.0 * (body.width - length).max(f64::MIN_POSITIVE));
        let area = v * length / radius;
        Self {
            surface: NewmanRaju::new(x, v, 0.0, Loading::Tension).factors().at(place),
            g2: polynomial(&[1.0, 0.358, 1.425, -1.578, 2.156], lambda) / (1.0 + 0.13 * lambda * lambda),
            g3: by_aspect * (1.0 + 0.1 * (1.0 - angle.cos()).powi(2)) * (0.85 + 0.15 * v.powf(0.25)),
            g4: if is_shallow { 1.0 - 0.7 * (1.0 - v) * (x - 0.2) * (1.0 - x) } else { 1.0 },
            f_w: root_secant(PI * radius / body.width) * root_secant(PI * share),
            single: ((4.0 / PI + area / 2.0) / (4.0 / PI + area)).sqrt(),
        }
    }
}

impl Geometry for CornerAtHole {
    fn factors(&self, body: Body, crack: Crack) -> Points<f64> {
        Points::from_fn(|place| {
            let Terms { surface, g2, g3, g4, f_w, single } = Terms::new(body, crack, place);
            surface * g2 * g3 * g4 * f_w * single
        })
    }

    /// Our own: those of the same crack at a straight edge.
    fn plain_factors(&self, body: Body, crack: Crack) -> Points<f64> {
        Corner.factors(body, crack)
    }

    fn steps(&self, body: Body, crack: Crack, place: Place) -> Vec<Step> {
        let Terms { surface, g2, g3, g4, f_w, single } = Terms::new(body, crack, place);
        vec![
            Step::calculation(title_at(crack, place), "Y = Y_s · g_2 · g_3 · g_4 · f_w · f_1")
                .with("Y_s", surface)
                .with("g_2", g2)
                .with("g_3", g3)
                .with("g_4", g4)
                .with("f_w", f_w)
                .with("f_1", single)
                .remark(
                    "Y_s is that of a surface crack in a wide plate, g_2 holds the hole's concentration, and f_1 goes \
                     from two cracks to one. The deepest point is in the bore. The stress is the gross stress.",
                )
                .source(sources::CORNER_AT_HOLE),
        ]
    }

    fn in_width(&self, body: Body, crack: Crack) -> Option<Span> {
        Some(beside_hole(body, crack))
    }

    fn check_range(&self, body: Body, crack: Crack, notes: &mut ScopeNotes) {
        check_aspect(crack, notes);
        at_most(notes, "the hole's radius over the thickness", body.hole_radius / body.thickness, 2.0);
        at_least(notes, "the hole's radius over the thickness", body.hole_radius / body.thickness, 0.5);
        let reach = (body.hole_radius + crack.c.0) / body.width;
        at_most(notes, "the distance from the hole's centre to the crack's tip, over the width,", reach, 0.25);
    }

    fn ligament(&self, body: Body, crack: Crack) -> f64 {
        Corner.ligament(body, crack) - 2.0 * body.hole_radius / body.width
    }

    fn ligament_formula(&self, _: Body, _: Crack) -> &'static str {
        "λ = 1 − 2 · r / W − π · a · c / (4 · t · W)"
    }
}

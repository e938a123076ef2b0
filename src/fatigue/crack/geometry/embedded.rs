//! An elliptical crack inside a plate, in tension (Newman and Raju, 1984).

use super::{Body, Geometry, Span, at_most, root_secant, title_at};
use crate::fatigue::crack::newman_raju::Ellipse;
use crate::fatigue::crack::{Crack, Place, Points, Shape};
use crate::fatigue::numeric::polynomial;
use crate::fatigue::working::{Step, figure};
use crate::fatigue::{ScopeNotes, sources};
use std::f64::consts::PI;

pub(super) struct Embedded;

/// From the crack's centre. The formula takes both faces to be so near, which overstates K.
fn to_nearer_face(body: Body, crack: Crack) -> f64 {
    match crack.shape {
        Shape::Embedded { centre: Some(centre) } => centre.0.min(body.thickness - centre.0),
        _ => body.thickness / 2.0,
    }
}

struct Terms {
    m: f64,
    g: Points<f64>,
    f_w: f64,
    ellipse: Ellipse,
}

impl Terms {
    fn new(body: Body, crack: Crack) -> Self {
        let x = crack.aspect();
        let v = (crack.a.0 / to_nearer_face(body, crack)).min(1.0);
        let power = x.powf(1.5);
        Self {
            m: polynomial(&[x.sqrt().recip().min(1.0), 0.05 / (0.11 + power), 0.29 / (0.23 + power)], v * v),
            g: Points { deep: 1.0, surface: 1.0 - v.powi(4) * (2.6 - 2.0 * v).sqrt() / (1.0 + 4.0 * x) },
            f_w: root_secant(PI * crack.c.0 * v.sqrt() / body.width),
            ellipse: Ellipse::new(x),
        }
    }
}

impl Geometry for Embedded {
    fn factors(&self, body: Body, crack: Crack) -> Points<f64> {
        let Terms { m, g, f_w, ellipse } = Terms::new(body, crack);
        Points::from_fn(|place| m * g.at(place) * ellipse.f_phi.at(place) * f_w / ellipse.q.sqrt())
    }

    fn steps(&self, body: Body, crack: Crack, place: Place) -> Vec<Step> {
        let Terms { m, g, f_w, ellipse } = Terms::new(body, crack);
        let [x, v] = [crack.aspect(), crack.a.0 / to_nearer_face(body, crack)].map(figure);
        vec![
            Step::calculation(title_at(crack, place), "Y = M · g · f_φ · f_w / √(Q)")
                .with("M", m)
                .with("g", g.at(place))
                .with("f_φ", ellipse.f_phi.at(place))
                .with("f_w", f_w)
                .with("Q", ellipse.q)
                .remark(format!(
                    "a is the half height. The terms are for a/c = {x}, and for a at {v} of the way from the centre \
                     to the nearer face."
                ))
                .source(sources::EMBEDDED_CRACK),
        ]
    }

    fn in_thickness(&self, body: Body, crack: Crack) -> Option<Span> {
        Some(Span {
            used: crack.a,
            room: to_nearer_face(body, crack),
            extent_word: "in half height",
            room_name: "distance from its centre to the surface",
        })
    }

    fn check_range(&self, body: Body, crack: Crack, notes: &mut ScopeNotes) {
        at_most(notes, "the crack's half height over its half length", crack.aspect(), 2.0);
        at_most(notes, "the crack's length over the width", 2.0 * crack.c.0 / body.width, 0.5);
        let share = crack.a.0 / to_nearer_face(body, crack);
        at_most(notes, "the crack's half height over the distance from its centre to a face", share, 0.8);
    }

    fn ligament(&self, body: Body, crack: Crack) -> f64 {
        1.0 - PI * body.depth_share(crack) * (crack.c.0 / body.width)
    }

    fn ligament_formula(&self, _: Body, _: Crack) -> &'static str {
        "λ = 1 − π · a · c / (t · W)"
    }
}

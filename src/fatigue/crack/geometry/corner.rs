//! A quarter-elliptical crack at the corner of a plate's section, in tension (Newman and Raju, 1984).

use super::{Body, Geometry, Span, at_least, at_most, title_at};
use crate::fatigue::crack::newman_raju::Ellipse;
use crate::fatigue::crack::{Crack, Place, Points};
use crate::fatigue::numeric::polynomial;
use crate::fatigue::working::{Step, figure};
use crate::fatigue::{ScopeNotes, sources};
use std::f64::consts::PI;

const WIDTH: [f64; 5] = [1.0, -0.2, 9.4, -19.4, 27.1];

pub(super) struct Corner;

struct Terms {
    m: f64,
    g: Points<f64>,
    f_w: f64,
    ellipse: Ellipse,
}

impl Terms {
    fn new(body: Body, crack: Crack) -> Self {
        let x = crack.aspect();
        let v = body.depth_share(crack);
        let ellipse = Ellipse::new(x);
        let m = if ellipse.is_shallow {
            let m3 = -0.5 + 0.25 * x + 14.8 * (1.0 - x).powi(15);
            polynomial(&[1.08 - 0.03 * x, -0.44 + 1.06 / (0.3 + x), m3], v * v)
        } else {
            polynomial(&[(1.08 - 0.03 / x) / x.sqrt(), 0.375 / (x * x), -0.25 / (x * x)], v * v)
        };
        let shorter = if ellipse.is_shallow { v } else { v / x };
        let g = Points { deep: 1.08 + 0.15 * shorter * shorter, surface: 1.08 + 0.4 * shorter * shorter };
        Self { m, g, f_w: polynomial(&WIDTH, crack.c.0 / body.width * v.sqrt()), ellipse }
    }
}

pub(super) fn check_aspect(crack: Crack, notes: &mut ScopeNotes) {
    at_most(notes, "the corner crack's depth over its length", crack.aspect(), 2.0);
    at_least(notes, "the corner crack's depth over its length", crack.aspect(), 0.2);
}

impl Geometry for Corner {
    fn factors(&self, body: Body, crack: Crack) -> Points<f64> {
        let Terms { m, g, f_w, ellipse } = Terms::new(body, crack);
        Points::from_fn(|place| m * g.at(place) * ellipse.f_phi.at(place) * f_w / ellipse.q.sqrt())
    }

    fn steps(&self, body: Body, crack: Crack, place: Place) -> Vec<Step> {
        let Terms { m, g, f_w, ellipse } = Terms::new(body, crack);
        let [x, v, share] = [crack.aspect(), body.depth_share(crack), crack.c.0 / body.width].map(figure);
        vec![
            Step::calculation(title_at(crack, place), "Y = M · g · f_φ · f_w / √(Q)")
                .with("M", m)
                .with("g", g.at(place))
                .with("f_φ", ellipse.f_phi.at(place))
                .with("f_w", f_w)
                .with("Q", ellipse.q)
                .remark(format!("The terms are for a/c = {x}, a/t = {v} and c/W = {share}."))
                .source(sources::CORNER_CRACK),
        ]
    }

    fn in_width(&self, body: Body, crack: Crack) -> Option<Span> {
        Some(Span { used: crack.c, room: body.width, extent_word: "long", room_name: "width" })
    }

    fn check_range(&self, body: Body, crack: Crack, notes: &mut ScopeNotes) {
        check_aspect(crack, notes);
        at_most(notes, "the corner crack's length over the width", crack.c.0 / body.width, 0.5);
    }

    fn ligament(&self, body: Body, crack: Crack) -> f64 {
        1.0 - PI / 4.0 * body.depth_share(crack) * (crack.c.0 / body.width)
    }

    fn ligament_formula(&self, _: Body, _: Crack) -> &'static str {
        "λ = 1 − π · a · c / (4 · t · W)"
    }
}

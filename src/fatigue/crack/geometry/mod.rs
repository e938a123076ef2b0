//! A crack in its body: its shape factors, the room that it has, and the section that it leaves.
//!
//! Each solution is one file that implements [`Geometry`], and has one arm in `Body::geometry`.

mod bar;
mod corner;
mod corner_at_hole;
mod custom;
mod edge;
mod embedded;
mod half_ellipse;
mod hole;
#[cfg(test)]
mod tests;
mod through;
mod weld_toe;

use super::{Crack, Place, Points, Shape};
use crate::fatigue::working::{Step, figure};
use crate::fatigue::{Error, Length, Loading, Result, Scope, ScopeNotes, Stress, sources};
use crate::units::exceeds;
use std::f64::consts::PI;

/// The part around a crack, in metres. A thickness, width or diameter that is not given is infinite.
#[derive(Clone, Copy, Debug)]
pub struct Body {
    pub thickness: f64,
    pub width: f64,
    /// Of a round bar.
    pub diameter: f64,
    /// Zero where there is no hole.
    pub hole_radius: f64,
    /// The length over both toes of a welded attachment; zero where there is no toe.
    pub attachment: f64,
    pub loading: Loading,
}

/// How much a crack takes of its room in one direction.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    used: Length,
    room: f64,
    /// Such as "deep" and "thickness".
    extent_word: &'static str,
    room_name: &'static str,
}

/// The stresses that the section must carry.
#[derive(Clone, Copy, Debug)]
pub struct PrimaryStress {
    pub membrane: Stress,
    pub bending: Stress,
}

/// What the reference stress of BS 7910 needs to know of a crack.
#[derive(Clone, Copy, Debug)]
enum Weakening {
    /// The share of the thickness that counts as lost.
    PartThrough(f64),
    /// The share of the width that is lost.
    Through(f64),
}

/// The solution for one kind of crack in one kind of body.
trait Geometry {
    /// Y = K / (σ √(π a)).
    fn factors(&self, body: Body, crack: Crack) -> Points<f64>;

    /// The hand calculation of Y at `place`. The caller gives the last step its result.
    fn steps(&self, body: Body, crack: Crack, place: Place) -> Vec<Step>;

    /// Y without the stress concentration of a hole or a weld toe, for a stress that acts on the crack's own faces.
    fn plain_factors(&self, body: Body, crack: Crack) -> Points<f64> {
        self.factors(body, crack)
    }

    fn takes(&self, loading: Loading) -> bool {
        loading == Loading::Tension
    }

    fn in_thickness(&self, body: Body, crack: Crack) -> Option<Span> {
        Some(Span { used: crack.depth()?, room: body.thickness, extent_word: "deep", room_name: "thickness" })
    }

    fn in_width(&self, body: Body, crack: Crack) -> Option<Span> {
        let used = Length(2.0 * crack.half_length()?.0);
        Some(Span { used, room: body.width, extent_word: "long", room_name: "width" })
    }

    /// Notes a crack that is outside the range of the formula.
    fn check_range(&self, _: Body, _: Crack, _: &mut ScopeNotes) {}

    /// The nominal stress over the stress on what the crack leaves of the section.
    fn ligament(&self, body: Body, crack: Crack) -> f64;

    /// That as a formula, in a, c, the thickness t, the width W, the bar's diameter D and the hole's radius r.
    fn ligament_formula(&self, body: Body, crack: Crack) -> &'static str;

    /// `None` where no reference stress is known.
    fn weakening(&self, _: Body, _: Crack) -> Option<Weakening> {
        None
    }
}

impl Span {
    pub fn share(self) -> f64 {
        self.used.0 / self.room
    }

    pub fn is_endless(self) -> bool {
        self.room.is_infinite()
    }

    pub fn used(self) -> Length {
        self.used
    }
}

impl Body {
    fn geometry(self, shape: Shape) -> &'static dyn Geometry {
        match shape {
            Shape::HalfEllipse if self.attachment > 0.0 => &weld_toe::AtWeldToe(half_ellipse::HalfEllipse),
            Shape::HalfEllipse => &half_ellipse::HalfEllipse,
            Shape::Edge if self.attachment > 0.0 => &weld_toe::AtWeldToe(edge::Edge),
            Shape::Edge => &edge::Edge,
            Shape::Through => &through::Through,
            Shape::FromHole(_) => &hole::FromHole,
            Shape::Corner if self.has_hole() => &corner_at_hole::CornerAtHole,
            Shape::Corner => &corner::Corner,
            Shape::Embedded { .. } => &embedded::Embedded,
            Shape::Bar => &bar::Bar,
            Shape::Custom => &custom::Custom,
        }
    }

    pub fn has_hole(self) -> bool {
        self.hole_radius > 0.0
    }

    pub fn in_tension(self) -> Self {
        Self { loading: Loading::Tension, ..self }
    }

    /// An error if there is no solution for this shape in this body. `None` is a defect that has only a √area.
    pub fn check_shape(self, shape: Option<Shape>) -> Result<()> {
        let name = shape.map_or("a flaw that has only a √area", Shape::name);
        if self.has_hole() && !matches!(shape, Some(Shape::FromHole(_) | Shape::Corner)) {
            let help = "a crack at a hole is `flaw(shape: \"through\", length: …)` or \
                `flaw(shape: \"corner\", depth: …, length: …)`, with its `length` from the hole's edge";
            return Err(
                Error::input("flaw", format!("there is no formula for {name} in a joint with a `hole`")).help(help)
            );
        }
        if self.attachment > 0.0 && !matches!(shape, Some(Shape::HalfEllipse | Shape::Edge)) {
            let message = format!("there is no formula for {name} at the weld toe of an `attachment`");
            return Err(Error::input("attachment", message)
                .help("the toe factor is for a half ellipse or an edge crack; for another flaw, state a `kt`"));
        }
        match shape {
            Some(_) if self.attachment > 0.0 && self.thickness.is_infinite() => {
                Err(Error::input("attachment", "the toe factor of an `attachment` needs the joint's `thickness`"))
            }
            Some(Shape::FromHole(_)) if !self.has_hole() => Err(Error::input(
                "flaw",
                "the `length` of a through crack is from the edge of a hole, and the joint has no `hole`",
            )
            .help("give the joint its `hole`, or give a crack in a plain plate its `half_length`")),
            Some(Shape::Bar) if self.diameter.is_infinite() => {
                Err(Error::input("flaw", "a crack in a bar needs the joint's `diameter`"))
            }
            Some(Shape::Embedded { centre: Some(centre) }) if !exceeds(self.thickness, centre.0) => Err(Error::input(
                "flaw",
                format!("the flaw's `centre` is {centre} deep, outside the thickness of {}", Length(self.thickness)),
            )),
            _ => Ok(()),
        }
    }

    pub fn check_loading(self, crack: Crack) -> Result<()> {
        if self.geometry(crack.shape).takes(self.loading) {
            return Ok(());
        }
        let place = if self.attachment > 0.0 { " at a weld toe" } else { "" };
        let message = format!("there is no formula for {}{place} in {}", crack.shape.name(), self.loading.name());
        Err(Error::input("joint", message).help(if self.loading == Loading::Torsion {
            "torsion takes a half ellipse: give the flaw a `depth` and no `shape`"
        } else {
            "take the largest bending stress on the crack as tension, or give the flaw its own `y`"
        }))
    }

    pub fn check_fits(self, crack: Crack) -> Result<()> {
        let spans = [self.in_thickness(crack), self.in_width(crack)];
        let Some(span) = spans.into_iter().flatten().find(|span| !exceeds(span.room, span.used.0)) else {
            return Ok(());
        };
        let Span { used, room, extent_word, room_name } = span;
        let message =
            format!("the flaw is {used} {extent_word}, which is not less than the {room_name} of {}", Length(room));
        let error = Error::input("flaw", message);
        if crack.shape == Shape::HalfEllipse && !exceeds(self.thickness, crack.a.0) {
            return Err(error.help("a crack through the plate is `flaw(shape: \"through\", half_length: …)`"));
        }
        Err(error)
    }

    pub fn shape_factors(self, crack: Crack) -> Points<f64> {
        self.geometry(crack.shape).factors(self, crack)
    }

    /// Whether a hole or a weld toe raises the shape factors.
    pub fn concentrates_stress(self) -> bool {
        self.has_hole() || self.attachment > 0.0
    }

    /// See [`Geometry::plain_factors`].
    pub fn plain_factors(self, crack: Crack) -> Points<f64> {
        self.geometry(crack.shape).plain_factors(self, crack)
    }

    /// The steps by which a checker gets to `factor`, the shape factor at `place`.
    pub fn shape_steps(self, crack: Crack, place: Place, factor: f64) -> Vec<Step> {
        with_result(self.geometry(crack.shape).steps(self, crack, place), factor)
    }

    pub fn in_thickness(self, crack: Crack) -> Option<Span> {
        self.geometry(crack.shape).in_thickness(self, crack)
    }

    pub fn in_width(self, crack: Crack) -> Option<Span> {
        self.geometry(crack.shape).in_width(self, crack)
    }

    /// Notes a crack that is outside the range of its formula.
    pub fn check_range(self, crack: Crack, under_profile: bool, notes: &mut ScopeNotes) {
        self.geometry(crack.shape).check_range(self, crack, notes);
        if under_profile {
            // A rounder crack's weight function would overstate how far compression shields this one.
            at_most(notes, "under a residual profile, the crack's depth over its half length", crack.aspect(), 1.0);
            at_most(
                notes,
                "under a residual profile, the crack's depth over the thickness",
                self.depth_share(crack),
                0.8,
            );
        }
    }

    fn depth_share(self, crack: Crack) -> f64 {
        crack.a.0 / self.thickness
    }

    /// See [`Geometry::ligament`].
    pub fn ligament(self, crack: Crack) -> f64 {
        self.geometry(crack.shape).ligament(self, crack)
    }

    pub fn ligament_step(self, crack: Crack) -> Step {
        let formula = self.geometry(crack.shape).ligament_formula(self, crack);
        Step::calculation("Share of the section that the crack leaves", formula)
            .with("a", crack.a)
            .with("c", crack.c)
            .with("t", Length(self.thickness))
            .with("W", Length(self.width))
            .with("D", Length(self.diameter))
            .with("r", Length(self.hole_radius))
            .gives(self.ligament(crack))
            .remark("The nominal peak is divided by it for the check of yield.")
    }

    /// The stress that is set against the yield stress for plastic collapse. `None` where there is no formula.
    pub fn reference_stress(self, crack: Crack, stress: PrimaryStress) -> Option<Stress> {
        let PrimaryStress { membrane: Stress(membrane), bending: Stress(bending) } = stress;
        Some(Stress(match self.geometry(crack.shape).weakening(self, crack)? {
            Weakening::PartThrough(lost) => {
                let left = (1.0 - lost).max(1e-9);
                (bending + bending.hypot(3.0 * membrane * left)) / (3.0 * left * left)
            }
            Weakening::Through(lost) => (bending + bending.hypot(3.0 * membrane)) / (3.0 * (1.0 - lost).max(1e-9)),
        }))
    }

    pub fn reference_step(self, crack: Crack, stress: PrimaryStress) -> Option<Step> {
        let (formula, lost, remark) = match self.geometry(crack.shape).weakening(self, crack)? {
            Weakening::PartThrough(lost) => (
                "σ_ref = (P_b + √(P_b^2 + 9 · P_m^2 · (1 − α)^2)) / (3 · (1 − α)^2)",
                lost,
                "α = (a/t) / (1 + t/c), or 2ac / tW in a plate that is narrower than 2 (c + t). An edge crack has a/t.",
            ),
            Weakening::Through(lost) => (
                "σ_ref = (P_b + √(P_b^2 + 9 · P_m^2)) / (3 · (1 − α))",
                lost,
                "α is the share of the width that is lost to the crack and to any hole.",
            ),
        };
        let step = Step::calculation("Reference stress", formula)
            .with("P_m", stress.membrane)
            .with("P_b", stress.bending)
            .with("α", lost);
        let remark = format!("P_m is the membrane stress and P_b the bending stress. {remark}");
        Some(step.gives(self.reference_stress(crack, stress)?).remark(remark).source(sources::BS7910_DIAGRAM))
    }
}

fn with_result(mut steps: Vec<Step>, factor: f64) -> Vec<Step> {
    let last = steps.pop().map(|step| step.gives(factor));
    steps.extend(last);
    steps
}

fn title_at(crack: Crack, place: Place) -> String {
    format!("Shape factor at the {}", place.name(crack.shape))
}

fn at_most(notes: &mut ScopeNotes, what: &str, value: f64, limit: f64) {
    if exceeds(value, limit) {
        notes.add_once(Scope::CrackSize, || {
            format!("{what} reaches {}, and its formula holds up to {limit}", figure(value))
        });
    }
}

fn at_least(notes: &mut ScopeNotes, what: &str, value: f64, limit: f64) {
    if exceeds(limit, value) {
        notes.add_once(Scope::CrackSize, || format!("{what} is {}, and its formula holds from {limit}", figure(value)));
    }
}

/// √sec, kept finite for a trial crack that has run just past the plate's edge.
pub(super) fn root_secant(angle: f64) -> f64 {
    angle.min(PI / 2.0).cos().max(1e-9).sqrt().recip()
}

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

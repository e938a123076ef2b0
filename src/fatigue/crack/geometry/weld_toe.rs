//! The factor Mk by which a weld toe raises K, from the two-dimensional solution of BS 7910.

use super::{Body, Geometry, Weakening, with_result};
use crate::fatigue::crack::{Crack, Place, Points};
use crate::fatigue::working::{Step, figure};
use crate::fatigue::{Length, Loading, ScopeNotes, sources};

/// Mk has no value at the surface, so the ends of a crack take that at this depth.
const SURFACE_DEPTH: Length = Length::millimetres(0.15);

/// A crack of this other geometry that starts at the toe.
pub(super) struct AtWeldToe<G>(pub G);

/// Mk = `factor` × `share` ^ `exponent`, but at least 1.
struct PowerLaw {
    factor: f64,
    exponent: f64,
    /// The depth over the thickness.
    share: f64,
}

impl PowerLaw {
    fn new(body: Body, crack: Crack, place: Place) -> Self {
        let is_at_surface = place == Place::Surface && crack.has_two_points();
        let share = if is_at_surface { crack.a.0.min(SURFACE_DEPTH.0) } else { crack.a.0 } / body.thickness;
        let length = body.attachment / body.thickness;
        let (factor, exponent) = if body.loading == Loading::Bending {
            let length = length.min(1.0);
            if share <= 0.03 * length.powf(0.55) {
                (0.45 * length.powf(0.21), -0.31)
            } else {
                (0.68, -0.19 * length.powf(0.21))
            }
        } else if crate::units::exceeds(length, 2.0) {
            if share <= 0.073 { (0.615, -0.31) } else { (0.83, -0.20) }
        } else if share <= 0.05 * length.powf(0.55) {
            (0.51 * length.powf(0.27), -0.31)
        } else {
            (0.83, -0.15 * length.powf(0.46))
        };
        Self { factor, exponent, share }
    }

    fn magnification(&self) -> f64 {
        (self.factor * self.share.powf(self.exponent)).max(1.0)
    }
}

impl<G: Geometry> Geometry for AtWeldToe<G> {
    fn factors(&self, body: Body, crack: Crack) -> Points<f64> {
        let plain = self.0.factors(body, crack);
        Points::from_fn(|place| plain.at(place) * PowerLaw::new(body, crack, place).magnification())
    }

    fn plain_factors(&self, body: Body, crack: Crack) -> Points<f64> {
        self.0.factors(body, crack)
    }

    fn steps(&self, body: Body, crack: Crack, place: Place) -> Vec<Step> {
        let plain = self.0.factors(body, crack).at(place);
        let law = PowerLaw::new(body, crack, place);
        let mut steps = with_result(self.0.steps(body, crack, place), plain);
        steps.extend([
            Step::calculation("Weld toe factor", "M_k = max(v · d^w, 1)")
                .with("v", law.factor)
                .with("d", law.share)
                .with("w", law.exponent)
                .gives(law.magnification())
                .remark(format!(
                    "v and w are for an attachment of {} times the thickness. d is the depth over the thickness; the \
                     surface point takes a depth of at most {SURFACE_DEPTH}.",
                    figure(body.attachment / body.thickness)
                ))
                .source(sources::WELD_TOE),
            Step::calculation("Shape factor at the weld toe", "Y = M_k · Y_0")
                .with("M_k", law.magnification())
                .with("Y_0", plain)
                .remark("Y_0 is the shape factor above, for a plain plate."),
        ]);
        steps
    }

    fn takes(&self, loading: Loading) -> bool {
        loading != Loading::Torsion
    }

    fn check_range(&self, body: Body, crack: Crack, notes: &mut ScopeNotes) {
        self.0.check_range(body, crack, notes);
    }

    fn ligament(&self, body: Body, crack: Crack) -> f64 {
        self.0.ligament(body, crack)
    }

    fn ligament_formula(&self, body: Body, crack: Crack) -> &'static str {
        self.0.ligament_formula(body, crack)
    }

    fn weakening(&self, body: Body, crack: Crack) -> Option<Weakening> {
        self.0.weakening(body, crack)
    }
}

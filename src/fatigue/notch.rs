//! Notches in machined parts: their stress concentration and their stress gradient, on the net section.

use super::numeric::polynomial;
use super::working::{Step, figure};
use super::{Error, Gradient, Length, Loading, Result, Scope, ScopeNotes, sources};
use crate::units::exceeds;

/// The fit for round bars is trusted for a radius of at least this share of the notch's depth.
const SHARPEST: f64 = 0.03;
/// And for an inner diameter of at most this share of the outer one.
const SHALLOWEST: f64 = 0.98;
const WIDEST_HOLE: f64 = 0.9;
/// In powers of 1 − d / W.
const HOLE: [f64; 4] = [2.0, 0.284, -0.6, 1.32];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notch {
    Round(RoundNotch),
    /// In the middle of a plate.
    Hole {
        diameter: Length,
        width: Length,
    },
    Stated {
        kt: f64,
        radius: Length,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RoundForm {
    Shoulder,
    Groove,
}

/// A notch that runs round a bar.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RoundNotch {
    pub form: RoundForm,
    /// At the root of the notch.
    pub diameter: Length,
    pub outer: Length,
    pub radius: Length,
}

/// Of kt = 1 + [a r/t + 2b (r/d)(1 + 2r/d)² + c (r/t)^z d/D]^−½.
struct Constants {
    a: f64,
    b: f64,
    c: f64,
    z: f64,
}

impl RoundNotch {
    fn depth(self) -> Length {
        Length((self.outer.0 - self.diameter.0) / 2.0)
    }

    fn constants(self, loading: Loading) -> Constants {
        let [a, b, c, z] = match (self.form, loading) {
            (RoundForm::Shoulder, Loading::Tension) => [0.62, 3.5, 0.0, 0.0],
            (RoundForm::Shoulder, Loading::Bending) => [0.62, 5.8, 0.2, 3.0],
            (RoundForm::Shoulder, Loading::Torsion) => [3.4, 19.0, 1.0, 2.0],
            (RoundForm::Groove, Loading::Tension) => [0.22, 1.37, 0.0, 0.0],
            (RoundForm::Groove, Loading::Bending) => [0.2, 2.75, 0.0, 0.0],
            (RoundForm::Groove, Loading::Torsion) => [0.7, 10.3, 0.0, 0.0],
        };
        Constants { a, b, c, z }
    }

    fn kt(self, loading: Loading) -> f64 {
        let Constants { a, b, c, z } = self.constants(loading);
        let over_depth = self.radius.0 / self.depth().0;
        let over_diameter = self.radius.0 / self.diameter.0;
        let sum = a * over_depth
            + 2.0 * b * over_diameter * (1.0 + 2.0 * over_diameter).powi(2)
            + c * over_depth.powf(z) * self.diameter.0 / self.outer.0;
        1.0 + 1.0 / sum.sqrt()
    }

    fn kt_step(self, title: String, loading: Loading) -> Step {
        let Constants { a, b, c, z } = self.constants(loading);
        let last = if c == 0.0 { "" } else { " + C · (r / t)^z · d / D" };
        Step::calculation(title, &format!("K_t = 1 + 1 / √(A · r / t + 2 · B · r / d · (1 + 2 · r / d)^2{last})"))
            .with("A", a)
            .with("B", b)
            .with("C", c)
            .with("z", z)
            .with("r", self.radius)
            .with("t", self.depth())
            .with("d", self.diameter)
            .with("D", self.outer)
            .source(sources::ROUND_NOTCHES)
    }

    /// What a shallow notch adds to the gradient of a deep one, as a share of it.
    fn shallowness(self, loading: Loading) -> f64 {
        if loading == Loading::Torsion || exceeds(self.depth().0, 0.25 * self.diameter.0) {
            return 0.0;
        }
        1.0 / (4.0 * (self.depth().0 / self.radius.0).sqrt() + 2.0)
    }
}

impl Notch {
    /// An error for a shape that cannot be made.
    pub fn checked(self) -> Result<Self> {
        match self {
            Self::Round(RoundNotch { diameter, outer, .. }) if !exceeds(outer.0, diameter.0) => {
                let message = format!("the `outer` diameter of {outer} is not above the `diameter` of {diameter}");
                Err(Error::input("outer", message).help("`diameter` is the smaller one, at the root of the notch"))
            }
            Self::Hole { diameter, width } if !exceeds(width.0, diameter.0) => {
                Err(Error::input("diameter", format!("a hole of {diameter} does not fit in a `width` of {width}")))
            }
            Self::Stated { kt, .. } if exceeds(1.0, kt) => {
                Err(Error::input("kt", format!("a notch raises the stress, so its `kt` cannot be {}", figure(kt))))
            }
            _ => Ok(self),
        }
    }

    /// An error if there is no formula for this loading.
    pub fn check_loading(self, loading: Loading) -> Result<()> {
        if matches!(self, Self::Hole { .. }) && loading != Loading::Tension {
            let message = format!("the formula for a hole is for a plate in tension, and not in {}", loading.name());
            return Err(Error::input("notch", message).help("state its factor with `notch(kt: …, radius: …)`"));
        }
        Ok(())
    }

    pub fn kt(self, loading: Loading) -> f64 {
        match self {
            Self::Round(round) => round.kt(loading),
            Self::Hole { diameter, width } => polynomial(&HOLE, 1.0 - diameter.0 / width.0),
            Self::Stated { kt, .. } => kt,
        }
    }

    pub fn radius(self) -> Length {
        match self {
            Self::Round(RoundNotch { radius, .. }) | Self::Stated { radius, .. } => radius,
            Self::Hole { diameter, .. } => Length(diameter.0 / 2.0),
        }
    }

    /// Of the bar at the notch. A hole's diameter says nothing of the part's size.
    pub fn bar_diameter(self) -> Option<Length> {
        if let Self::Round(round) = self { Some(round.diameter) } else { None }
    }

    /// How fast the stress falls under the notch, over the stress at its root.
    pub fn gradient(self, loading: Loading) -> Gradient {
        Gradient(self.gradient_factor(loading) * (1.0 + self.shallowness(loading)) / self.radius().0)
    }

    /// A notch of any other shape gets the value of a deep groove, which is the lowest.
    fn gradient_factor(self, loading: Loading) -> f64 {
        let is_shoulder = matches!(self, Self::Round(RoundNotch { form: RoundForm::Shoulder, .. }));
        let normal = if is_shoulder { 2.3 } else { 2.0 };
        if loading == Loading::Torsion { normal / 2.0 } else { normal }
    }

    fn shallowness(self, loading: Loading) -> f64 {
        if let Self::Round(round) = self { round.shallowness(loading) } else { 0.0 }
    }

    pub fn check_scope(self, notes: &mut ScopeNotes) {
        let reason = match self {
            Self::Round(round) if exceeds(SHARPEST, round.radius.0 / round.depth().0) => {
                format!("the notch's radius is under {SHARPEST} of its depth of {}", round.depth())
            }
            Self::Round(round) if exceeds(round.diameter.0 / round.outer.0, SHALLOWEST) => {
                format!("the notch's `diameter` is over {SHALLOWEST} of the `outer` one")
            }
            Self::Hole { diameter, width } if !exceeds(WIDEST_HOLE, diameter.0 / width.0) => {
                format!("the hole takes {WIDEST_HOLE} of the width or more")
            }
            _ => return,
        };
        let reason = format!("{reason}, where its formula is not trusted; state it with `notch(kt: …, radius: …)`");
        notes.add(Scope::Notch, reason);
    }

    pub fn kt_step(self, loading: Loading) -> Step {
        let title = format!("Stress concentration factor in {}", loading.name());
        let step = match self {
            Self::Round(round) => round.kt_step(title, loading),
            Self::Hole { diameter, width } => {
                Step::calculation(title, "K_t = 2 + 0.284 · (1 − d / W) − 0.6 · (1 − d / W)^2 + 1.32 · (1 − d / W)^3")
                    .with("d", diameter)
                    .with("W", width)
                    .source(sources::HOLE_IN_PLATE)
            }
            Self::Stated { .. } => Step::input(format!("{title}, K_t")),
        };
        step.gives(self.kt(loading)).remark(format!("It is for {self}. The load is the stress on the net section."))
    }

    pub fn gradient_steps(self, loading: Loading) -> Vec<Step> {
        let mut steps = Vec::new();
        let shallowness = self.shallowness(loading);
        if let Self::Round(round) = self
            && shallowness > 0.0
        {
            steps.push(
                Step::calculation("Addition for a shallow notch", "φ = 1 / (4 · √(t / r) + 2)")
                    .with("t", round.depth())
                    .with("r", round.radius)
                    .gives(shallowness),
            );
        }
        let formula = format!("G = {} · (1 + φ) / r", self.gradient_factor(loading));
        let step = Step::calculation("Relative stress gradient of the notch", &formula)
            .with("φ", shallowness)
            .with("r", self.radius())
            .gives(self.gradient(loading));
        steps.push(match self {
            Self::Round(_) => step.source(sources::ROUND_NOTCHES),
            _ => step.remark("This is the gradient of a deep groove, the lowest of any notch.").source(sources::OURS),
        });
        steps
    }
}

impl std::fmt::Display for Notch {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match *self {
            Self::Round(RoundNotch { form, diameter, outer, radius }) => {
                let form = if form == RoundForm::Shoulder { "shoulder" } else { "groove" };
                write!(f, "a {form} from {outer} to {diameter} in diameter, with a radius of {radius}")
            }
            Self::Hole { diameter, width } => write!(f, "a hole of {diameter} in a plate {width} wide"),
            Self::Stated { radius, .. } => write!(f, "a notch with a radius of {radius}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::numeric::assert_close;

    fn round(form: RoundForm, [diameter, outer, radius]: [f64; 3]) -> Notch {
        let [diameter, outer, radius] = [diameter, outer, radius].map(Length::millimetres);
        Notch::Round(RoundNotch { form, diameter, outer, radius })
    }

    // Budynas and Nisbett read 1.65 off their chart for the shaft of example 6-9.
    #[test]
    fn a_shoulder_agrees_with_the_handbook_chart() {
        assert_close(round(RoundForm::Shoulder, [32.0, 38.0, 3.0]).kt(Loading::Bending), 1.65, 0.005);
    }

    // Kirsch's solution gives 3 for a small hole. A half circle in the edge of a wide body has 3.07.
    #[test]
    fn small_notches_tend_to_the_closed_forms() {
        let hole = Notch::Hole { diameter: Length(1e-6), width: Length(1.0) };
        assert_close(hole.kt(Loading::Tension), 3.0, 0.002);
        assert_close(round(RoundForm::Groove, [1e6, 1e6 + 2.0, 1.0]).kt(Loading::Tension), 3.07, 0.03);
    }

    #[test]
    fn a_sharper_notch_has_a_higher_factor_and_gradient() {
        for form in [RoundForm::Shoulder, RoundForm::Groove] {
            for loading in [Loading::Tension, Loading::Bending, Loading::Torsion] {
                let [sharp, mild] = [0.5, 2.0].map(|radius| round(form, [30.0, 40.0, radius]));
                assert!(sharp.kt(loading) > mild.kt(loading) && mild.kt(loading) > 1.0);
                assert!(sharp.gradient(loading) > mild.gradient(loading));
            }
        }
    }
}

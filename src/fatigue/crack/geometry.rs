//! A crack in a plate, and its shape factors.

use super::newman_raju::NewmanRaju;
use crate::fatigue::numeric::polynomial;
use crate::fatigue::working::figure;
use crate::fatigue::{Error, Length, Loading, Result, Scope, ScopeNotes};
use crate::units::exceeds;
use std::f64::consts::{FRAC_1_SQRT_2, PI};

/// Polynomials, lowest power first: two in depth over thickness, and one in depth over half length.
pub(super) const EDGE_TENSION: [f64; 5] = [1.12, -0.231, 10.55, -21.72, 30.39];
pub(super) const EDGE_BENDING: [f64; 5] = [1.122, -1.40, 7.33, -13.08, 14.0];
pub(super) const TORSION: [f64; 5] = [0.0957, 2.11, -2.26, 1.09, -0.196];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Crack {
    HalfEllipse { depth: Length, half_length: Length },
    Edge { depth: Length },
    Through { half_length: Length },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Deep,
    Surface,
}

/// A value at the deepest point of a crack's front and one where it meets the surface.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Points<T> {
    pub deep: T,
    pub surface: T,
}

impl Place {
    pub const BOTH: [Self; 2] = [Self::Deep, Self::Surface];

    pub fn name(self) -> &'static str {
        match self {
            Self::Deep => "deepest point",
            Self::Surface => "surface point",
        }
    }
}

impl<T: Copy> Points<T> {
    pub fn both(value: T) -> Self {
        Self { deep: value, surface: value }
    }

    pub fn from_fn(mut value: impl FnMut(Place) -> T) -> Self {
        Self { deep: value(Place::Deep), surface: value(Place::Surface) }
    }

    pub fn at(&self, place: Place) -> T {
        if place == Place::Deep { self.deep } else { self.surface }
    }
}

impl Crack {
    /// The a of √(π a): the depth, or the half length of a through crack.
    pub fn size(self) -> Length {
        match self {
            Self::HalfEllipse { depth: size, .. }
            | Self::Edge { depth: size }
            | Self::Through { half_length: size } => size,
        }
    }

    pub fn depth(self) -> Option<Length> {
        (!matches!(self, Self::Through { .. })).then(|| self.size())
    }

    pub fn half_length(self) -> Option<Length> {
        match self {
            Self::HalfEllipse { half_length, .. } | Self::Through { half_length } => Some(half_length),
            Self::Edge { .. } => None,
        }
    }

    pub fn resized(self, size: Length) -> Self {
        match self {
            Self::HalfEllipse { depth, half_length } => {
                Self::HalfEllipse { depth: size, half_length: Length(half_length.0 / depth.0 * size.0) }
            }
            Self::Edge { .. } => Self::Edge { depth: size },
            Self::Through { .. } => Self::Through { half_length: size },
        }
    }

    /// Whether K may differ along its front.
    pub fn has_two_points(self) -> bool {
        matches!(self, Self::HalfEllipse { .. })
    }

    pub fn root_pi_a(self) -> f64 {
        (PI * self.size().0).sqrt()
    }
}

/// The plate around a crack. A dimension that is not given is infinite.
#[derive(Clone, Copy, Debug)]
pub struct Body {
    pub thickness: f64,
    pub width: f64,
    pub loading: Loading,
}

impl Body {
    pub fn in_tension(self) -> Self {
        Self { loading: Loading::Tension, ..self }
    }

    pub fn check_loading(self, crack: Crack) -> Result<()> {
        if self.loading == Loading::Torsion && !crack.has_two_points() {
            return Err(Error::input("joint", "there is no solution here for an edge or through crack in torsion")
                .help("torsion takes a half ellipse: give the flaw a `depth` and no `shape`"));
        }
        Ok(())
    }

    /// Y = K / (σ √(π a)).
    pub fn shape_factors(self, crack: Crack) -> Points<f64> {
        let relative_depth = crack.size().0 / self.thickness;
        match (crack, self.loading) {
            (Crack::HalfEllipse { depth, half_length }, Loading::Torsion) => {
                let f = torsion_factor(torsion_ratio(depth, half_length));
                let projected_area = PI * depth.0 * half_length.0 / 2.0 * FRAC_1_SQRT_2;
                Points::both(f * (projected_area.sqrt() / depth.0).sqrt())
            }
            (Crack::HalfEllipse { depth, half_length }, _) => self.newman_raju(depth, half_length).factors(),
            (Crack::Edge { .. }, Loading::Bending) => Points::both(polynomial(&EDGE_BENDING, relative_depth)),
            (Crack::Edge { .. }, _) => Points::both(polynomial(&EDGE_TENSION, relative_depth)),
            (Crack::Through { half_length }, _) => Points::both(root_secant(PI * half_length.0 / self.width)),
        }
    }

    pub(super) fn newman_raju(self, depth: Length, half_length: Length) -> NewmanRaju {
        let length_share = 2.0 * half_length.0 / self.width;
        NewmanRaju::new(depth.0 / half_length.0, depth.0 / self.thickness, length_share, self.loading)
    }

    /// Notes a crack that is outside the range of its formula.
    pub fn check_range(self, crack: Crack, under_profile: bool, notes: &mut ScopeNotes) {
        let mut most = |what: &str, value: f64, limit: f64| {
            if exceeds(value, limit) {
                notes.add_once(Scope::CrackSize, || {
                    format!("{what} reaches {}, and its formula holds up to {limit}", figure(value))
                });
            }
        };
        let relative_depth = crack.size().0 / self.thickness;
        match crack {
            Crack::HalfEllipse { depth, half_length } => {
                most("the crack's depth over its half length", depth.0 / half_length.0, 2.0);
                most("the crack's length over the width", 2.0 * half_length.0 / self.width, 0.5);
                if self.loading == Loading::Torsion {
                    most("in torsion, the crack's half length over its depth", half_length.0 / depth.0, 10.0);
                }
                if under_profile {
                    // A rounder crack's weight function would overstate how far compression shields this one.
                    most(
                        "under a residual profile, the crack's depth over its half length",
                        depth.0 / half_length.0,
                        1.0,
                    );
                    most("under a residual profile, the crack's depth over the thickness", relative_depth, 0.8);
                }
            }
            Crack::Edge { .. } if self.thickness.is_infinite() && self.width.is_finite() => {
                notes.add_once(Scope::CrackSize, || {
                    "an edge crack runs into the joint's `thickness`, and only a `width` is stated; \
                     state the size of the section in the direction of the crack as `thickness`"
                        .to_owned()
                });
            }
            Crack::Edge { .. } => most("the edge crack's depth over the thickness", relative_depth, 0.6),
            Crack::Through { .. } => {}
        }
    }

    /// The nominal stress over the stress on what the crack leaves of the section.
    pub fn ligament(self, crack: Crack) -> f64 {
        match crack {
            Crack::HalfEllipse { depth, half_length } => {
                1.0 - PI / 2.0 * (depth.0 / self.thickness) * (half_length.0 / self.width)
            }
            Crack::Edge { depth } => {
                (1.0 - depth.0 / self.thickness).powi(if self.loading == Loading::Bending { 2 } else { 1 })
            }
            Crack::Through { half_length } => 1.0 - 2.0 * half_length.0 / self.width,
        }
    }
}

/// The polynomial turns down beyond its range, which would make a deep crack look harmless.
pub(super) fn torsion_ratio(depth: Length, half_length: Length) -> f64 {
    (depth.0 / half_length.0).clamp(0.1, 2.0)
}

pub(super) fn torsion_factor(ratio: f64) -> f64 {
    polynomial(&TORSION, ratio)
}

/// √sec, kept finite for a trial crack that has run just past the plate's edge.
pub(super) fn root_secant(angle: f64) -> f64 {
    angle.min(PI / 2.0).cos().max(1e-9).sqrt().recip()
}

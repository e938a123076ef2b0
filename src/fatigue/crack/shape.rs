//! A crack by its shape and size, and the points of its front.

use crate::fatigue::Length;
use std::f64::consts::PI;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    HalfEllipse,
    Edge,
    Through,
    /// Through the plate, from the edge of a hole.
    FromHole(Sides),
    /// A quarter ellipse, at the edge of the plate or of its hole.
    Corner,
    /// An ellipse whose centre is so deep, or else in the middle of the plate.
    Embedded {
        centre: Option<Length>,
    },
    Bar,
    /// The script gives its shape factor.
    Custom,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sides {
    One,
    Both,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Crack {
    pub shape: Shape,
    /// The a of √(π a): the depth, or the only dimension.
    pub a: Length,
    /// The other half axis of an ellipse. In a crack of one dimension it equals `a`.
    pub c: Length,
}

/// The end of a crack's axis a, or that of its axis c.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Deep,
    Surface,
}

/// A value at each [`Place`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Points<T> {
    pub deep: T,
    pub surface: T,
}

impl Place {
    pub const BOTH: [Self; 2] = [Self::Deep, Self::Surface];

    pub fn name(self, shape: Shape) -> &'static str {
        match (self, shape) {
            (Self::Deep, Shape::Embedded { .. }) => "point nearest to a face",
            (Self::Surface, Shape::Embedded { .. }) => "end of the length",
            (Self::Deep, _) => "deepest point",
            (Self::Surface, _) => "surface point",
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

impl Shape {
    /// With its article.
    pub fn name(self) -> &'static str {
        match self {
            Self::HalfEllipse => "a half ellipse",
            Self::Edge => "an edge crack",
            Self::Through => "a through crack",
            Self::FromHole(_) => "a through crack at a hole",
            Self::Corner => "a corner crack",
            Self::Embedded { .. } => "an embedded crack",
            Self::Bar => "a crack in a bar",
            Self::Custom => "a crack with its own `y`",
        }
    }

    /// What the dimension a is called.
    pub fn size_name(self) -> &'static str {
        match self {
            Self::Through => "half length",
            Self::FromHole(_) => "length",
            Self::Embedded { .. } => "half height",
            _ => "depth",
        }
    }
}

impl Crack {
    pub fn of_size(shape: Shape, size: Length) -> Self {
        Self { shape, a: size, c: size }
    }

    pub fn size(self) -> Length {
        self.a
    }

    /// Of an embedded crack, the half height.
    pub fn depth(self) -> Option<Length> {
        (!matches!(self.shape, Shape::Through | Shape::FromHole(_))).then_some(self.a)
    }

    pub fn half_length(self) -> Option<Length> {
        matches!(self.shape, Shape::HalfEllipse | Shape::Through | Shape::Embedded { .. }).then_some(self.c)
    }

    /// From the edge at which it starts.
    pub fn length(self) -> Option<Length> {
        matches!(self.shape, Shape::Corner | Shape::FromHole(_)).then_some(self.c)
    }

    /// With the same proportions.
    pub fn resized(self, size: Length) -> Self {
        Self { a: size, c: Length(self.c.0 / self.a.0 * size.0), ..self }
    }

    /// Whether K may differ along its front.
    pub fn has_two_points(self) -> bool {
        matches!(self.shape, Shape::HalfEllipse | Shape::Corner | Shape::Embedded { .. })
    }

    pub fn aspect(self) -> f64 {
        self.a.0 / self.c.0
    }

    pub fn root_pi_a(self) -> f64 {
        (PI * self.a.0).sqrt()
    }
}

impl fmt::Display for Crack {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { shape, a, c } = *self;
        match shape {
            Shape::HalfEllipse => write!(f, "half ellipse of depth {a} and half length {c}"),
            Shape::Edge => write!(f, "edge crack of depth {a}"),
            Shape::Through => write!(f, "through crack of half length {a}"),
            Shape::FromHole(Sides::One) => write!(f, "through crack of length {a}, at one side of a hole"),
            Shape::FromHole(Sides::Both) => write!(f, "through crack of length {a} at each side of a hole"),
            Shape::Corner => write!(f, "corner crack of depth {a} and length {c}"),
            Shape::Embedded { centre } => {
                let place = centre.map_or("in the middle of the plate".to_owned(), |centre| format!("{centre} deep"));
                write!(f, "embedded ellipse of half height {a} and half length {c}, with its centre {place}")
            }
            Shape::Bar => write!(f, "surface crack of depth {a} in a round bar"),
            Shape::Custom => write!(f, "crack of depth {a}, with the script's own shape factor"),
        }
    }
}

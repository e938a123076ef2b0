//! A defect or crack, by its size and place.

use crate::fatigue::Length;
use crate::fatigue::crack::{Crack, Shape};
use std::f64::consts::PI;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    Surface,
    Subsurface,
    Internal,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Size {
    SqrtArea(Length),
    Crack(Crack),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Flaw {
    pub size: Size,
    pub location: Location,
}

impl Flaw {
    pub fn at_surface(crack: Crack) -> Self {
        Self { size: Size::Crack(crack), location: Location::Surface }
    }

    pub fn sqrt_area(&self) -> Option<Length> {
        match self.size {
            Size::SqrtArea(size) => Some(size),
            Size::Crack(Crack { shape: Shape::HalfEllipse, a, c }) => Some(Length((PI * a.0 * c.0 / 2.0).sqrt())),
            Size::Crack(_) => None,
        }
    }

    pub fn crack(&self) -> Option<Crack> {
        match self.size {
            Size::Crack(crack) => Some(crack),
            Size::SqrtArea(_) => None,
        }
    }

    /// The crack, if there is a solution for its K. A half ellipse has one only at the surface.
    pub fn solved_crack(&self) -> Option<Crack> {
        self.crack().filter(|crack| crack.shape != Shape::HalfEllipse || self.location == Location::Surface)
    }

    pub fn depth(&self) -> Option<Length> {
        self.crack()?.depth()
    }

    pub fn half_length(&self) -> Option<Length> {
        self.crack()?.half_length()
    }

    /// The same shape with its depth, or else its only dimension, set to `size`.
    pub fn resized(&self, size: Length) -> Self {
        let size = match self.size {
            Size::SqrtArea(_) => Size::SqrtArea(size),
            Size::Crack(crack) => Size::Crack(crack.resized(size)),
        };
        Self { size, ..*self }
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let place = match self.location {
            Location::Surface => "at the surface",
            Location::Subsurface => "just under the surface",
            Location::Internal => "inside the body",
        };
        match self.size {
            Size::SqrtArea(size) => write!(f, "defect of √area {size}, {place}"),
            Size::Crack(crack) if crack.shape == Shape::HalfEllipse => write!(f, "{crack}, {place}"),
            Size::Crack(crack) => write!(f, "{crack}"),
        }
    }
}

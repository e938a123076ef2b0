//! Where a curve comes from, and the conditions that come with it.

use super::Fit;
use super::titanium::WalkerLine;
use crate::fatigue::working::Step;
use crate::fatigue::{Length, ScopeNotes, Stress};
use std::rc::Rc;

/// The largest range that a code allows, as a multiple of the yield stress.
#[derive(Clone, Copy, Debug)]
pub struct RangeCap(pub f64);

#[derive(Clone, Debug, Default)]
pub struct Origin {
    pub title: String,
    /// With the edition, and how far the constants are confirmed.
    pub source: Option<String>,
    /// How the curve was arrived at, and what its user should know.
    pub steps: Vec<Step>,
    /// Limits that were passed in making the curve.
    pub out_of_scope: ScopeNotes,
    pub fit: Option<Rc<Fit>>,
    pub walker: Option<WalkerLine>,
    pub a6n01: Option<super::a6n01::Derivation>,
    /// Whether `design_curve` has moved it below the mean.
    pub is_lowered: bool,
    /// The Miner sum allowed under more than one range, where the code sets one.
    pub variable_allowable: Option<f64>,
    /// Whether the code leaves the thickness exponent to the detail.
    pub needs_thickness_exponent: bool,
    /// Where it is not 25 mm.
    pub reference_thickness: Option<Length>,
    pub max_thickness: Option<Length>,
    pub range_cap: Option<RangeCap>,
    pub needs_residual: bool,
    pub default_yield: Option<Stress>,
}

impl Origin {
    pub fn titled(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    pub fn from_source(title: impl Into<String>, source: impl Into<String>) -> Self {
        Self { source: Some(source.into()), ..Self::titled(title) }
    }
}

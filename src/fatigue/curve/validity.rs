//! Where a curve holds, and the rules that come with it.

use super::LineSpec;
use crate::fatigue::{Error, Length, ScopeNotes, StaticStrength, Stress};

/// The largest range that a code allows.
#[derive(Clone, Copy, Debug)]
pub struct RangeCap {
    pub times_yield: f64,
    pub applies_to: CappedRange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CappedRange {
    Nominal,
    Local,
}

/// How a script gave the stress of a curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StatedBy {
    Range,
    Amplitude,
}

/// What a curve's own stresses are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum CurveClass {
    /// From tests, or the script's own.
    #[default]
    Material,
    /// A design code's class, which allows for yielding at the notch.
    CodeDetail,
    /// A design code's class for the elastic stress in the notch itself.
    CodeNotchStress,
}

/// What a joint's notch gains from being small.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum NotchCredit {
    /// The whole of kt acts. The curve itself may allow for the gradient.
    #[default]
    None,
    /// Kf acts in place of kt.
    Sensitivity,
}

/// How a curve's code joins a normal and a shear stress.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Interaction {
    #[default]
    Ellipse,
    /// The ellipse is smaller unless the stresses are in phase.
    EllipseByPhase,
    DamageSum,
}

/// The same class in a later edition of its code, where that differs.
#[derive(Clone, Copy, Debug)]
pub struct NewerEdition {
    pub year: u16,
    pub code: &'static str,
    /// When the later class applies, as the start of a sentence.
    pub condition: &'static str,
    pub line: LineSpec,
    pub reference_thickness: Option<Length>,
}

#[derive(Clone, Debug, Default)]
pub struct Validity {
    pub class: CurveClass,
    /// For a curve that the script states, and that may lack its `R` by oversight.
    pub stated_by: Option<StatedBy>,
    /// Only where the script names no edition.
    pub newer_edition: Option<NewerEdition>,
    /// The line of the parent metal, which no weld class may beat.
    pub parent_metal: Option<LineSpec>,
    /// Whether the script gave the thickness exponent, rather than the code.
    pub has_stated_exponent: bool,
    /// Limits that were exceeded in making the curve.
    pub out_of_scope: ScopeNotes,
    /// The Miner sum allowed under more than one range, where the code sets one.
    pub variable_allowable: Option<f64>,
    /// Whether the code leaves the thickness exponent to the detail.
    pub needs_thickness_exponent: bool,
    /// Where it is not 25 mm.
    pub reference_thickness: Option<Length>,
    pub max_thickness: Option<Length>,
    pub range_cap: Option<RangeCap>,
    pub needs_residual: bool,
    /// The yield stress of the material that the curve was measured on.
    pub default_yield: Option<Stress>,
    /// Where it holds under 1e4 cycles.
    pub shortest_life: Option<f64>,
    pub estimated_from: Option<StaticStrength>,
    pub interaction: Interaction,
    pub notch_credit: NotchCredit,
    /// Whether its source gives it to be used only with a factor on the strength.
    pub needs_partial_factor: bool,
    /// Whether it takes credit for a treatment of the surface, and so for the residual stress that this leaves.
    pub includes_surface_treatment: bool,
    /// What it must still be told about the part before it can be used.
    pub lacking: Option<Error>,
}

//! Where a curve holds, and the rules that come with it.

use crate::fatigue::{Length, ScopeNotes, Stress};

/// The largest range that a code allows, as a multiple of the yield stress.
#[derive(Clone, Copy, Debug)]
pub struct RangeCap(pub f64);

#[derive(Clone, Debug, Default)]
pub struct Validity {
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
}

//! EN 1993-1-9, in the editions of 2005 and 2025.

use super::{Confirmed, edition_of, needing_thickness_exponent, numbered_class, origin};
use crate::fatigue::curve::{
    CappedRange, Interaction, Limit, LineSpec, NewerEdition, RangeCap, SnCurve, StressComponent, Validity,
};
use crate::fatigue::{Error, Result, StressRange};

pub const DEFAULT_YEAR: u16 = 2005;
pub const EDITION: &str = "EN 1993-1-9:2005";
pub(super) const CATEGORIES: [f64; 14] =
    [160.0, 140.0, 125.0, 112.0, 100.0, 90.0, 80.0, 71.0, 63.0, 56.0, 50.0, 45.0, 40.0, 36.0];
const SHEAR_CATEGORIES: [f64; 2] = [100.0, 80.0];

/// No weld has a higher category.
const HIGHEST_WELD: f64 = 125.0;
/// In the edition of 2025, a weld of a lower category has its knee at 1e7 cycles.
const LOWEST_WITH_EARLY_KNEE: f64 = 71.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Edition {
    Of2005,
    Of2025,
}

fn line(category: f64, component: StressComponent, edition: Edition) -> LineSpec {
    if component == StressComponent::Shear {
        return LineSpec::through(StressRange(category), 2e6, 5.0).with_limit(Limit::Cycles(1e8), Some(f64::INFINITY));
    }
    let knee = if edition == Edition::Of2025 && category < LOWEST_WITH_EARLY_KNEE { 1e7 } else { 5e6 };
    let spec = LineSpec::through(StressRange(category), 2e6, 3.0).with_limit(Limit::Cycles(knee), Some(5.0));
    LineSpec { cutoff: Some(1e8), ..spec }
}

pub fn curve(category: f64, component: StressComponent, year: Option<f64>) -> Result<SnCurve> {
    let stated = edition_of(year, &[(DEFAULT_YEAR, Edition::Of2005), (2025, Edition::Of2025)], "EN 1993-1-9")?;
    let (categories, what, times_yield) = match component {
        StressComponent::Normal => (&CATEGORIES[..], "category", 1.5),
        StressComponent::Shear => (&SHEAR_CATEGORIES[..], "shear category", 1.5 / 3f64.sqrt()),
    };
    let noun = if component == StressComponent::Shear { what } else { "detail category" };
    let category = numbered_class(category, categories, "category", &format!("EN 1993-1-9 {noun}"))?;
    let title = format!("EN 1993-1-9 {what} {category}");
    let edition = stated.unwrap_or(Edition::Of2005);
    let origin = match edition {
        Edition::Of2005 => origin(title, EDITION, Confirmed::Twice),
        Edition::Of2025 if category > HIGHEST_WELD => {
            let message = format!("`edition: 2025` gives the curves for welds, and no weld has category {category}");
            return Err(Error::input("category", message).help("state the curve of an unwelded detail with `sn_curve`"));
        }
        Edition::Of2025 => origin(title, "EN 1993-1-9:2025, the curve for welds", Confirmed::Once),
    };
    let spec = line(category, component, edition);
    let of_2025 = line(category, component, Edition::Of2025);
    let newer = NewerEdition {
        year: 2025,
        code: "EN 1993-1-9",
        condition: "if this detail is a weld, ",
        line: of_2025,
        reference_thickness: None,
    };
    let validity = Validity {
        range_cap: Some(RangeCap { times_yield, applies_to: CappedRange::Local }),
        newer_edition: (stated.is_none() && of_2025 != spec).then_some(newer),
        interaction: Interaction::DamageSum,
        ..needing_thickness_exponent()
    };
    Ok(SnCurve { component, validity, ..SnCurve::new(spec, origin)? })
}

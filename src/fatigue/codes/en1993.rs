//! EN 1993-1-9:2005.

use super::{Confirmed, needing_thickness_exponent, numbered_class, origin};
use crate::fatigue::curve::{Limit, LineSpec, RangeCap, SnCurve, StressComponent, Validity};
use crate::fatigue::{Result, StressRange};

pub const EDITION: &str = "EN 1993-1-9:2005";
pub(super) const CATEGORIES: [f64; 14] =
    [160.0, 140.0, 125.0, 112.0, 100.0, 90.0, 80.0, 71.0, 63.0, 56.0, 50.0, 45.0, 40.0, 36.0];
const SHEAR_CATEGORIES: [f64; 2] = [100.0, 80.0];

pub fn curve(category: f64, component: StressComponent) -> Result<SnCurve> {
    let shear = component == StressComponent::Shear;
    let (spec, origin, cap) = if shear {
        let category = numbered_class(category, &SHEAR_CATEGORIES, "category", "EN 1993-1-9 shear category")?;
        let spec =
            LineSpec::through(StressRange(category), 2e6, 5.0).with_limit(Limit::Cycles(1e8), Some(f64::INFINITY));
        (spec, origin(format!("EN 1993-1-9 shear category {category}"), EDITION, Confirmed::Once), 1.5 / 3f64.sqrt())
    } else {
        let category = numbered_class(category, &CATEGORIES, "category", "EN 1993-1-9 detail category")?;
        let spec = LineSpec::through(StressRange(category), 2e6, 3.0).with_limit(Limit::Cycles(5e6), Some(5.0));
        (
            LineSpec { cutoff: Some(1e8), ..spec },
            origin(format!("EN 1993-1-9 category {category}"), EDITION, Confirmed::Twice),
            1.5,
        )
    };

    let validity = Validity { range_cap: Some(RangeCap(cap)), ..needing_thickness_exponent() };
    Ok(SnCurve { component, validity, ..SnCurve::new(spec, origin)? })
}

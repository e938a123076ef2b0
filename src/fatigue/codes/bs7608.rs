//! BS 7608:1993.

use super::{Confirmed, named_class, needing_thickness_exponent, origin};
use crate::fatigue::Result;
use crate::fatigue::curve::{Limit, LineSpec, SnCurve};

pub const EDITION: &str = "BS 7608:1993";

pub(super) struct Class {
    pub name: &'static str,
    slope: f64,
    /// Of the mean curve.
    log_c: f64,
    scatter: f64,
    confirmed: Confirmed,
}

const fn class(name: &'static str, slope: f64, log_c: f64, scatter: f64, confirmed: Confirmed) -> Class {
    Class { name, slope, log_c, scatter, confirmed }
}

pub(super) const CLASSES: [Class; 8] = [
    class("B", 4.0, 15.3697, 0.1821, Confirmed::Twice),
    class("C", 3.5, 14.0342, 0.2041, Confirmed::Twice),
    class("D", 3.0, 12.6007, 0.2095, Confirmed::Twice),
    class("E", 3.0, 12.5169, 0.2509, Confirmed::Once),
    class("F", 3.0, 12.237, 0.2183, Confirmed::Once),
    class("F2", 3.0, 12.09, 0.2279, Confirmed::Once),
    class("G", 3.0, 11.7525, 0.1793, Confirmed::Once),
    class("G2", 3.0, 11.5662, 0.1846, Confirmed::Once),
];

/// The design curve, two standard deviations below the mean.
pub fn curve(name: &str) -> Result<SnCurve> {
    // The 1993 edition calls G2 class W.
    let name = if name.eq_ignore_ascii_case("W") { "G2" } else { name };
    let class = named_class(name, &CLASSES, |class| class.name, "class", "BS 7608 class")?;
    let spec = LineSpec::from_log_c(class.log_c - 2.0 * class.scatter, class.slope)
        .with_limit(Limit::Cycles(1e7), Some(class.slope + 2.0));
    let origin = origin(format!("BS 7608 class {}, design curve", class.name), EDITION, class.confirmed);

    Ok(SnCurve { validity: needing_thickness_exponent(), ..SnCurve::new(spec, origin)? })
}

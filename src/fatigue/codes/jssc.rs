//! The fatigue design recommendations of the Japanese Society of Steel Construction.

use super::{Confirmed, named_class, needing_thickness_exponent, origin};
use crate::fatigue::curve::{Limit, LineSpec, SnCurve};
use crate::fatigue::{Result, StressRange};

pub const EDITION: &str =
    "JSSC fatigue design recommendations, edition unknown (class E's 80 and 62 MPa are in Hidaka et al.)";

pub(super) struct Class {
    pub name: &'static str,
    at_two_million: f64,
    limit: f64,
    cutoff: f64,
}

const fn class(name: &'static str, at_two_million: f64, limit: f64, cutoff: f64) -> Class {
    Class { name, at_two_million, limit, cutoff }
}

pub(super) const CLASSES: [Class; 8] = [
    class("A", 190.0, 190.0, 88.0),
    class("B", 155.0, 155.0, 72.0),
    class("C", 125.0, 115.0, 53.0),
    class("D", 100.0, 84.0, 39.0),
    class("E", 80.0, 62.0, 29.0),
    class("F", 65.0, 46.0, 21.0),
    class("G", 50.0, 32.0, 15.0),
    class("H", 40.0, 23.0, 11.0),
];

pub fn curve(name: &str) -> Result<SnCurve> {
    let class = named_class(name, &CLASSES, |class| class.name, "class", "JSSC class")?;
    let spec = LineSpec::through(StressRange(class.at_two_million), 2e6, 3.0)
        .with_limit(Limit::Range(StressRange(class.limit)), Some(3.0));
    let cutoff = Some(2e6 * (class.at_two_million / class.cutoff).powi(3));
    let origin = origin(format!("JSSC class {}", class.name), EDITION, Confirmed::Never);

    Ok(SnCurve { validity: needing_thickness_exponent(), ..SnCurve::new(LineSpec { cutoff, ..spec }, origin)? })
}

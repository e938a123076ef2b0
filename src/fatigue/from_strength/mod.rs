//! S-N curves that are estimated from the tensile strength, for machined parts with no test data.

pub mod fkm;
mod sensitivity;
pub mod shigley;

pub use sensitivity::NotchSensitivity;

use super::curve::Validity;
use super::{Scope, StaticStrength};
use crate::units::exceeds;
use std::ops::RangeInclusive;

/// Where both routes have their fatigue limit.
const KNEE: f64 = 1e6;

/// `trusted` is the range of tensile strength for which the route's constants are used, in MPa.
fn validity(strength: StaticStrength, trusted: RangeInclusive<f64>) -> Validity {
    let mut validity = Validity { estimated_from: Some(strength), ..Validity::default() };
    let (ultimate, least, most) = (strength.ultimate, *trusted.start(), *trusted.end());
    if exceeds(least, ultimate.0) || exceeds(ultimate.0, most) {
        let reason = format!(
            "the curve is estimated for {} of {least} to {most} MPa, and the `ultimate` is {ultimate}; \
             use a curve from tests",
            strength.family.in_words()
        );
        validity.out_of_scope.add(Scope::Material, reason);
    }
    validity
}

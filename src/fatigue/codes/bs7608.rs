//! BS 7608, in the editions of 1993 and 2014.

use super::{Confirmed, edition_of, named_class, needing_thickness_exponent, origin};
use crate::fatigue::curve::{Limit, LineSpec, NewerEdition, SnCurve, Validity};
use crate::fatigue::{Length, Result};

pub const DEFAULT_YEAR: u16 = 1993;
pub const EDITION: &str = "BS 7608:1993";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Edition {
    Of1993,
    Of2014,
}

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
pub fn curve(name: &str, year: Option<f64>) -> Result<SnCurve> {
    // The 1993 edition calls G2 class W.
    let name = if name.eq_ignore_ascii_case("W") { "G2" } else { name };
    let class = named_class(name, &CLASSES, |class| class.name, "class", "BS 7608 class")?;
    let spec = LineSpec::from_log_c(class.log_c - 2.0 * class.scatter, class.slope)
        .with_limit(Limit::Cycles(1e7), Some(class.slope + 2.0));
    let stated = edition_of(year, &[(DEFAULT_YEAR, Edition::Of1993), (2014, Edition::Of2014)], "BS 7608")?;
    // The limit stays at 1e7 cycles, but under a spectrum the first slope goes on to 5e7.
    let of_2014 = LineSpec { bend: Some(5e7), second_slope: Some(5.0), ..spec };
    let title = format!("BS 7608 class {}, design curve", class.name);
    if stated == Some(Edition::Of2014) {
        let origin = origin(title, "BS 7608:2014", Confirmed::Once);
        return Ok(SnCurve { validity: needing_thickness_exponent(), ..SnCurve::new(of_2014, origin)? });
    }
    let newer = NewerEdition { year: 2014, code: "BS 7608", condition: "", line: of_2014, reference_thickness: None };
    let validity = Validity {
        reference_thickness: Some(Length::millimetres(16.0)),
        newer_edition: stated.is_none().then_some(newer),
        ..needing_thickness_exponent()
    };
    Ok(SnCurve { validity, ..SnCurve::new(spec, origin(title, EDITION, class.confirmed))? })
}

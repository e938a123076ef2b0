//! DNV-RP-C203.

use super::{Confirmed, named_class, origin};
use crate::fatigue::curve::{Limit, LineSpec, SnCurve, Validity};
use crate::fatigue::working::Step;
use crate::fatigue::{Length, Result};

pub const EDITION: &str = "DNV-RP-C203, 2016 and 2019 editions (the 2024 edition is reported to revise B1 to C2)";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Environment {
    Air,
    Cathodic,
    Corrosive,
}

impl Environment {
    pub const DEFAULT: Self = Self::Air;
}

pub(super) struct Class {
    pub name: &'static str,
    slope: f64,
    /// In air, with cathodic protection, and in free corrosion.
    log_a: [f64; 3],
    /// Protected or in air, and in free corrosion.
    thickness_exponent: [f64; 2],
}

const fn class(name: &'static str, slope: f64, log_a: [f64; 3], thickness_exponent: [f64; 2]) -> Class {
    Class { name, slope, log_a, thickness_exponent }
}

pub(super) const CLASSES: [Class; 15] = [
    class("B1", 4.0, [15.117, 14.917, 12.436], [0.0, 0.0]),
    class("B2", 4.0, [14.885, 14.685, 12.262], [0.0, 0.0]),
    class("C", 3.0, [12.592, 12.192, 12.115], [0.05, 0.15]),
    class("C1", 3.0, [12.449, 12.049, 11.972], [0.1, 0.15]),
    class("C2", 3.0, [12.301, 11.901, 11.824], [0.15, 0.15]),
    class("D", 3.0, [12.164, 11.764, 11.687], [0.2, 0.2]),
    class("E", 3.0, [12.01, 11.61, 11.533], [0.2, 0.2]),
    class("F", 3.0, [11.855, 11.455, 11.378], [0.25, 0.25]),
    class("F1", 3.0, [11.699, 11.299, 11.222], [0.25, 0.25]),
    class("F3", 3.0, [11.546, 11.146, 11.068], [0.25, 0.25]),
    class("G", 3.0, [11.398, 10.998, 10.921], [0.25, 0.25]),
    class("W1", 3.0, [11.261, 10.861, 10.784], [0.25, 0.25]),
    class("W2", 3.0, [11.107, 10.707, 10.63], [0.25, 0.25]),
    class("W3", 3.0, [10.97, 10.57, 10.493], [0.25, 0.25]),
    class("T", 3.0, [12.48, 12.18, 12.03], [0.25, 0.25]),
];

pub fn curve(name: &str, stated: Option<Environment>) -> Result<SnCurve> {
    let class = named_class(name, &CLASSES, |class| class.name, "class", "DNV class")?;
    let is_tubular = class.name == "T";
    let environment = stated.unwrap_or(Environment::DEFAULT);
    let two_slopes = |log_a, knee| LineSpec {
        endurance: false,
        ..LineSpec::from_log_c(log_a, class.slope)
            .stated_at(f64::min(knee, 2e6))
            .with_limit(Limit::Cycles(knee), Some(5.0))
    };
    let (spec, setting) = match environment {
        Environment::Air => (two_slopes(class.log_a[0], 1e7), "in air"),
        Environment::Cathodic => {
            (two_slopes(class.log_a[1], if is_tubular { 1.8e6 } else { 1e6 }), "in seawater with cathodic protection")
        }
        Environment::Corrosive => (LineSpec::from_log_c(class.log_a[2], 3.0), "in free corrosion"),
    };
    let corrodes = environment == Environment::Corrosive;
    let confirmed = if is_tubular || corrodes { Confirmed::Once } else { Confirmed::Twice };
    let mut origin = origin(format!("DNV class {} {setting}", class.name), EDITION, confirmed);
    let validity =
        Validity { reference_thickness: is_tubular.then_some(Length::millimetres(16.0)), ..Validity::default() };
    let second = if corrodes {
        ""
    } else {
        " The second slope starts from the knee of this line, which is within 1 % in life of the tabulated log a2."
    };
    let line = format!("log N = {:.3} − {} log Δσ, for Δσ in MPa.{second}", spec.build()?.log_c_range(), spec.slope);
    origin.steps.push(Step::input("The code's line").remark(line));
    if stated.is_none() {
        origin.steps.push(Step::default("Environment", "No `environment` is stated, so the curve in air is used."));
    }
    Ok(SnCurve {
        thickness_exponent: Some(class.thickness_exponent[usize::from(corrodes)]),
        validity,
        ..SnCurve::new(spec, origin)?
    })
}

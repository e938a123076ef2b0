//! DNV-RP-C203.

use super::{Confirmed, edition_of, named_class, of_a_code, origin};
use crate::fatigue::curve::{Limit, LineSpec, NewerEdition, SnCurve, Validity};
use crate::fatigue::working::Step;
use crate::fatigue::{Length, Result};

pub const DEFAULT_YEAR: u16 = 2016;
pub const EDITION: &str = "DNV-RP-C203, 2016 and 2019 editions";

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

/// A class that the edition of 2024 revises, in air and with cathodic protection.
struct Revised {
    name: &'static str,
    slope: f64,
    log_a: [f64; 2],
}

const REVISED_IN_2024: [Revised; 5] = [
    Revised { name: "B1", slope: 4.0, log_a: [15.117, 14.977] },
    Revised { name: "B2", slope: 4.0, log_a: [14.885, 14.745] },
    Revised { name: "C", slope: 3.5, log_a: [13.64, 13.431] },
    Revised { name: "C1", slope: 3.5, log_a: [13.473, 13.264] },
    Revised { name: "C2", slope: 3.5, log_a: [13.301, 13.091] },
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Edition {
    Of2016,
    Of2024,
}

fn two_slopes(log_a: f64, slope: f64, knee: f64) -> LineSpec {
    let first = LineSpec::from_log_c(log_a, slope).stated_at(knee.min(2e6));
    LineSpec { endurance: false, ..first.with_limit(Limit::Cycles(knee), Some(5.0)) }
}

impl Class {
    fn is_tubular(&self) -> bool {
        self.name == "T"
    }

    fn line(&self, environment: Environment, edition: Edition) -> LineSpec {
        let revised = REVISED_IN_2024.iter().find(|revised| edition == Edition::Of2024 && revised.name == self.name);
        match (environment, revised) {
            (Environment::Air, Some(revised)) => two_slopes(revised.log_a[0], revised.slope, 5e6),
            (Environment::Air, None) => two_slopes(self.log_a[0], self.slope, 1e7),
            (Environment::Cathodic, Some(revised)) => two_slopes(revised.log_a[1], revised.slope, 1e6),
            (Environment::Cathodic, None) => {
                two_slopes(self.log_a[1], self.slope, if self.is_tubular() { 1.8e6 } else { 1e6 })
            }
            (Environment::Corrosive, _) => LineSpec::from_log_c(self.log_a[2], 3.0),
        }
    }
}

pub fn curve(name: &str, stated: Option<Environment>, year: Option<f64>) -> Result<SnCurve> {
    let class = named_class(name, &CLASSES, |class| class.name, "class", "DNV class")?;
    let editions = [(DEFAULT_YEAR, Edition::Of2016), (2019, Edition::Of2016), (2024, Edition::Of2024)];
    let stated_edition = edition_of(year, &editions, "DNV-RP-C203")?;
    let environment = stated.unwrap_or(Environment::DEFAULT);
    let spec = class.line(environment, stated_edition.unwrap_or(Edition::Of2016));
    let setting = match environment {
        Environment::Air => "in air",
        Environment::Cathodic => "in seawater with cathodic protection",
        Environment::Corrosive => "in free corrosion",
    };
    let corrodes = environment == Environment::Corrosive;
    let title = format!("DNV class {} {setting}", class.name);
    let mut origin = match stated_edition {
        Some(Edition::Of2024) => origin(title, "DNV-RP-C203, 2024 edition", Confirmed::Once),
        _ => origin(title, EDITION, if class.is_tubular() { Confirmed::Once } else { Confirmed::Twice }),
    };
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
    let reference_thickness = class.is_tubular().then_some(Length::millimetres(16.0));
    let of_2024 = class.line(environment, Edition::Of2024);
    let newer = NewerEdition { year: 2024, code: "DNV-RP-C203", condition: "", line: of_2024, reference_thickness };
    let newer_edition = (stated_edition.is_none() && of_2024 != spec).then_some(newer);
    Ok(SnCurve {
        thickness_exponent: Some(class.thickness_exponent[usize::from(corrodes)]),
        validity: Validity { reference_thickness, newer_edition, ..of_a_code() },
        ..SnCurve::new(spec, origin)?
    })
}

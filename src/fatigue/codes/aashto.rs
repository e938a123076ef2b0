//! The AASHTO LRFD bridge design specifications.

use super::{Confirmed, named_class, of_a_code, origin};
use crate::fatigue::curve::{Limit, LineSpec, SnCurve};
use crate::fatigue::working::Step;
use crate::fatigue::{Result, StressRange};
use crate::units::{Atom, Unit};

pub const EDITION: &str = "AASHTO LRFD bridge design specifications, edition unknown";

/// The load factors of the checks for infinite life (Fatigue I) and for finite life (Fatigue II).
pub const FATIGUE_I: f64 = 1.75;
pub const FATIGUE_II: f64 = 0.8;

pub(super) struct Category {
    pub name: &'static str,
    /// In 1e8 ksi³.
    constant: f64,
    /// In ksi.
    threshold: f64,
}

const fn category(name: &'static str, constant: f64, threshold: f64) -> Category {
    Category { name, constant, threshold }
}

pub(super) const CATEGORIES: [Category; 8] = [
    category("A", 250.0, 24.0),
    category("B", 120.0, 16.0),
    category("B'", 61.0, 12.0),
    category("C", 44.0, 10.0),
    category("C'", 44.0, 12.0),
    category("D", 22.0, 7.0),
    category("E", 11.0, 4.5),
    category("E'", 3.9, 2.6),
];

pub fn curve(name: &str) -> Result<SnCurve> {
    let category = named_class(name, &CATEGORIES, |category| category.name, "category", "AASHTO category")?;
    let ksi = Unit::from(Atom::Ksi).size() / Unit::from(Atom::Megapascal).size();
    let in_ksi = LineSpec::from_log_c((category.constant * 1e8).log10(), 3.0)
        .stated_at(1e6)
        .with_limit(Limit::Range(StressRange(category.threshold)), Some(3.0));
    let spec = LineSpec { harmless_share: FATIGUE_II / FATIGUE_I, ..in_ksi.scaled(ksi) };
    let mut origin = origin(format!("AASHTO category {}", category.name), EDITION, Confirmed::Twice);
    origin.steps.push(Step::note(
        "The two checks of AASHTO",
        "Infinite life (Fatigue I, load factor 1.75) is checked against the threshold by `endurance()`. \
         Finite life (Fatigue II, load factor 0.80) is checked by `miner()`, with N = A / S³ and no threshold.",
    ));
    Ok(SnCurve { validity: of_a_code(), ..SnCurve::new(spec, origin)? })
}

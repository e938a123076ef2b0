//! A number with its unit.

use super::{Unit, show_number, show_rounded};
use std::fmt;

/// The number is kept in the unit that it was written in, so `3 mm / 1 mm` is exactly 3.
#[derive(Clone, Debug, PartialEq)]
pub struct Quantity {
    pub value: f64,
    pub unit: Unit,
}

impl Quantity {
    pub fn new(value: f64, unit: impl Into<Unit>) -> Self {
        Self { value, unit: unit.into() }
    }

    /// The number in `unit`, if that measures the same thing.
    pub fn value_in(&self, unit: &Unit) -> Option<f64> {
        self.unit.factor_to(unit).map(|factor| self.value * factor)
    }

    /// The same quantity shown in `unit`, or unchanged if that measures something else.
    pub fn shown_in(self, unit: &Unit) -> Self {
        self.value_in(unit).map_or(self, |value| Self::new(value, unit.clone()))
    }

    /// Formats the quantity with at most `digits` significant digits.
    pub fn rounded(&self, digits: usize) -> String {
        self.unit.after(show_rounded(self.value, digits))
    }
}

impl Unit {
    /// `number`, followed by this unit if there is one.
    pub fn after(&self, number: String) -> String {
        if self.is_plain() { number } else { format!("{number} {self}") }
    }
}

impl From<f64> for Quantity {
    fn from(value: f64) -> Self {
        Self::new(value, Unit::PLAIN)
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.unit.after(show_number(self.value)))
    }
}

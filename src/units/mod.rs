//! Dimensions, units, quantities, dates and how they are shown.

mod calendar;
mod catalogue;
mod dimension;
mod exponent;
mod number;
mod quantity;
mod simplify;
mod unit;

pub use calendar::{DateTime, days, show_date};
pub use catalogue::{Atom, atoms_named, unit_names};
pub use dimension::Dimension;
pub use exponent::{Exponent, ExponentError};
pub use number::{RELATIVE_TOLERANCE, compare, exceeds, nearly_equal, show_against, show_number, show_rounded};
pub use quantity::Quantity;
pub use simplify::Product;
pub use unit::Unit;

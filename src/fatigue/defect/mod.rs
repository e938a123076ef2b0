//! Flaws, and the fatigue limit by their √area.

mod flaw;
mod sqrt_area;

pub use flaw::{Flaw, Location, Size};
pub use sqrt_area::{Defect, DefectLimit, Murakami};

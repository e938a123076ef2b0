//! S-N curves: stated, from a design code, or fitted to tests.

pub mod codes;
pub mod curve;
pub mod curve_fields;
pub mod curve_use;
pub mod fits;
pub mod from_strength;
pub mod mean_stress;
pub mod strain;
pub mod studies;
pub mod table;

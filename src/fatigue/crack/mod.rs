//! Flaws and cracks on their own: their geometry, their growth laws and the integration of growth.

mod flaw;
mod geometry;
mod growth;
mod law;
mod newman_raju;
mod shape_steps;
mod weight_function;

pub use flaw::{Flaw, Location, Size};
pub use geometry::{Body, Crack, Place, Points};
pub use growth::{DEFAULT_TOLERANCE, End, Grown, Growth, ShapeRule};
pub use law::{GrowthLaw, GrowthRate, Medium};
pub use weight_function::profile_intensity;

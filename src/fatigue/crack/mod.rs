//! Flaws and cracks on their own: their geometry, their growth laws and the integration of growth.

mod compact;
mod diagram;
mod flaw;
mod geometry;
mod growth;
pub mod law;
mod newman_raju;
mod shape;
mod weight_function;
mod willenborg;

pub use compact::CompactSpecimen;
pub use diagram::{DiagramLine, DiagramPoint, LoadRay, Plateau};
pub use flaw::{Flaw, Location, Size};
pub use geometry::{Body, PrimaryStress};
pub use growth::{DEFAULT_TOLERANCE, End, Ends, Grown, Growth, PathPoint, ShapeRule};
pub use law::{GrowthLaw, GrowthRate, IntensityCycle, ThresholdUse, TipLoad};
pub use shape::{Crack, Place, Points, Shape, Sides};
pub use weight_function::profile_intensity;
pub use willenborg::Willenborg;

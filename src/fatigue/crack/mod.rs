//! Fracture mechanics: stress intensity, thresholds and growth.

mod driving;
mod front;
mod geometry;
mod growth;
mod hand_calculation;
mod law;
mod newman_raju;
mod overload;
mod threshold;
mod weight_function;

pub use driving::{Driving, range_and_ratio};
pub use front::{Drive, Front, Tip};
pub use geometry::{Body, Crack, Place, Points};
pub use growth::{DEFAULT_TOLERANCE, End, Grown, Growth, ShapeRule};
pub use law::{GrowthLaw, GrowthRate, Medium};
pub use overload::{Overload, overload_gain};
pub use threshold::{SmoothLimit, Threshold};

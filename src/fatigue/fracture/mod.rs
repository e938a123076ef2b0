//! The use of a flaw in a joint: stress intensity, thresholds, growth, fracture, and the fatigue limit by √area.

mod diagram;
mod driving;
mod front;
mod hand_calculation;
mod overload;
mod retarded;
mod sequence;
mod sqrt_area;
mod threshold;

pub use diagram::Diagram;
pub use driving::Driving;
pub use front::{Front, Tip};
pub use overload::{Overload, overload_gain};
pub use retarded::RetardedGrowth;
pub use sqrt_area::{Defect, DefectLimit, Murakami};
pub use threshold::{SmoothLimit, Threshold};

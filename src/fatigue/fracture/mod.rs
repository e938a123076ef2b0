//! The use of a flaw in a joint: stress intensity, thresholds, and the fatigue limit by √area.

mod driving;
mod front;
mod hand_calculation;
mod overload;
mod sqrt_area;
mod threshold;

pub use driving::{Driving, range_and_ratio};
pub use front::{Front, IntensityCycle, Tip};
pub use overload::{Overload, overload_gain};
pub use sqrt_area::{Defect, DefectLimit, Murakami};
pub use threshold::{SmoothLimit, Threshold};

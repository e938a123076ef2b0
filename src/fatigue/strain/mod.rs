//! The laws of the local strain approach: a material's curves, the notch rules, and material memory.

mod curve;
mod estimate;
mod life_table;
mod memory;
mod power_sum;
mod response;
#[cfg(test)]
mod tests;

pub use curve::{Constants, LifeCurve, MeanStressRule, StrainCurve, StrainOrigin, StrainTest};
pub use estimate::Estimate;
pub use life_table::LifeTable;
pub use memory::{Loop, Memory, Shape, TurningPoints, UnknownOrder};
pub use response::{NotchRule, Response, State};

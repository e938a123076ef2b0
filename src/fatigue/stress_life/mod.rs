//! The use of an S-N curve on a joint: how the cycles of a load are brought to the curve.

mod describe;
mod evaluator;

pub use evaluator::{EquivalentCycle, SnEvaluator};

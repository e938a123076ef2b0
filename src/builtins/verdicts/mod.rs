//! `assess`, the methods that use an S-N curve, and the fields of a verdict.

pub mod assess;
pub mod methods;
pub mod verdict;

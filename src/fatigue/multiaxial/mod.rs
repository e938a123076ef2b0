//! The fatigue of a stress tensor, at one place or at every node of a model.
//!
//! Each node is examined for its worst signal. The worst signal of all is then an ordinary load, so that it gets the
//! usual working, charts and doubts.

mod bound;
mod criteria;
mod describe;
mod examiner;
mod findings;
mod frame;
mod hot_spots;
mod load;
mod model;
mod planes;
mod rater;
mod survey;
#[cfg(test)]
mod tests;

pub use load::{TensorHistory, TensorLoad};
pub use model::Model;

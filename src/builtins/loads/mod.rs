//! Cycles, spectra, and the histories that they come from.

pub mod cleaning;
pub mod counting;
pub mod cycle;
mod histogram;
mod history;
mod parts;
pub mod spectrum;
pub mod vehicle;

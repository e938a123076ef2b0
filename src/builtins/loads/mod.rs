//! Cycles and spectra.

pub mod counting;
pub mod cycle;
mod parts;
pub mod spectrum;

//! Cycles and spectra.

pub mod counting;
pub mod cycle;
pub mod spectrum;

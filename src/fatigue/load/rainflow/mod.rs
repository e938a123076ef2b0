//! Exact rainflow counting: a vector sieve in front of the four-point stack.

mod counter;
mod sieve;
mod stack;
mod table;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use counter::{Counter, Cycles};
pub use sieve::{Job, Kernel, Lanes};
pub use stack::{Residue, Stack};
pub use table::{CountedCycle, count_with_places};

/// Whether a cycle is kept. A range that equals the gate but for rounding is kept.
#[inline(always)]
pub fn reaches_gate(range: f64, gate: f64) -> bool {
    range >= gate * (1.0 - crate::units::RELATIVE_TOLERANCE)
}

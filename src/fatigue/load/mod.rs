//! Loads: single cycles, and spectra from blocks, histories, distributions and parts.

mod applied;
mod block;
mod condense;
mod cycle;
mod damage_sum;
mod describe;
mod histogram;
mod history;
mod order;
mod parts;
mod power_law;
mod psd;
pub mod rainflow;
mod random;
pub mod record;
mod scratch;
mod signal;
mod spectrum;
mod summary;
mod time;
mod transitions;

pub use applied::{Factors, Gates, Load, Precision, Shear};
pub use block::{Block, CycleParameter, StatedParameter};
pub use condense::{Condensed, Group};
pub use cycle::{AmplitudeMean, Cycle, mean_per_amplitude, stress_ratio};
pub use history::History;
pub use order::{Record, Stretch, StretchCycles};
pub use parts::{Part, Parts, Transitions, Turns, WeightedLoad, Weights};
pub use power_law::{PowerLaw, PowerSums};
pub use psd::{Estimate, Interpolation};
pub use random::RandomLoad;
pub use signal::{Samples, Signal};
pub use spectrum::{Counts, LoadSource, Spectrum};
pub use summary::Summary;

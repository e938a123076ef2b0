//! The engineering, in plain typed Rust. Stresses are in MPa, lengths in metres, times in seconds.

pub mod chart;
pub mod codes;
mod context;
pub mod crack;
pub mod curve;
mod error;
mod family;
pub mod fit;
pub mod fracture;
pub mod from_strength;
pub mod hot_spot;
mod joint;
pub mod load;
mod loading;
mod local_stress;
mod material;
mod measures;
pub mod method;
pub mod multiaxial;
mod notch;
pub mod numeric;
mod residual;
mod scope;
pub mod signal;
mod slip;
pub mod sources;
pub mod strain;
pub mod stress_life;
pub mod tensor;
pub mod verdict;
pub mod working;

pub use context::{CacheBudget, Context, FunctionHandle, ScriptFunctions, Supplied};
pub use error::{Error, Foreign, Result};
pub use family::{Family, StaticStrength};
pub use joint::{Joint, ProfileUse};
pub use loading::Loading;
pub use local_stress::{LocalStress, NotchFactor};
pub use material::Material;
pub use measures::{Duration, Gradient, Hardness, Intensity, Length, Measure, Stress, StressAmplitude, StressRange};
pub use notch::{Notch, RoundForm, RoundNotch};
pub use residual::{Profile, Residual};
pub use scope::{Scope, ScopeNote, ScopeNotes};
pub use slip::{Slip, SlipKind};

/// No real input comes near this or its inverse, and products of a few such numbers still do not overflow.
pub const ABSURD: f64 = 1e60;

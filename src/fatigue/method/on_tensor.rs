//! How a method treats a stress tensor.

use super::{Answer, Basis, Endurance, Method, Miner, Outcome};
use crate::fatigue::load::Load;
use crate::fatigue::tensor::Equivalent;
use crate::fatigue::working::Working;
use crate::fatigue::{Error, Joint, Result, Stress};

/// As a method of its own, it is one that a script gave an argument for tensors, and it takes no other load.
#[derive(Clone, Copy, Debug)]
pub enum TensorRule {
    Counted { miner: Miner, combine: Combine, strength_ratio: Option<f64> },
    Limit(LimitCriterion),
}

/// The signal that is counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Combine {
    CriticalPlane,
    Signed(Equivalent),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LimitCriterion {
    Findley,
    Papadopoulos,
    DangVan,
    Crossland,
}

/// What the guards need to know of a tensor.
pub trait TensorStress {
    /// Whether the stress changes anywhere.
    fn varies(&self) -> bool;
    /// The highest von Mises stress before any factor, and its place, such as "at node 12".
    fn von_mises_peak(&self) -> (Stress, String);
}

impl Combine {
    pub const DEFAULT: Self = Self::CriticalPlane;
}

impl LimitCriterion {
    pub const DEFAULT: Self = Self::Findley;
}

impl TensorRule {
    /// The method for one stress that it builds on.
    pub fn scalar_method(&self) -> &dyn Method {
        match self {
            Self::Counted { miner, .. } => miner,
            Self::Limit(_) => &Endurance,
        }
    }
}

impl Method for TensorRule {
    fn name(&self) -> &'static str {
        self.scalar_method().name()
    }

    fn answer(&self) -> Answer {
        self.scalar_method().answer()
    }

    fn basis(&self) -> Basis {
        Basis::Curve
    }

    fn assess(&self, _: &Joint, _: &Load, _: &mut Working) -> Result<Outcome> {
        let stated = match self {
            Self::Counted { .. } => "`combine` and `strength_ratio` are",
            Self::Limit(_) => "`criterion` is",
        };
        Err(Error::input("method", format!("{stated} for a stress tensor, and this load is not one"))
            .help(format!("write `{}()`, or assess `spectrum(history: tensor(xx: …, xy: …))`", self.name())))
    }

    fn assess_with_shear(&self, joint: &Joint, load: &Load, _: &Load, working: &mut Working) -> Result<Outcome> {
        self.assess(joint, load, working)
    }

    fn tensor_rule(&self) -> Option<TensorRule> {
        Some(*self)
    }

    fn needs_tensor(&self) -> bool {
        true
    }
}

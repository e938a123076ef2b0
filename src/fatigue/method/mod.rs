//! Methods: each is a function from a joint and a load to a utilisation, its working and its scope notes.

mod combined;
mod crack_arrest;
mod crack_growth;
mod endurance;
mod flad;
mod four_parameter;
mod fracture_diagram;
mod miner;
mod murakami;
mod on_tensor;
mod outcome;
mod strain_life;
#[cfg(test)]
mod tests;
mod two_step;

pub use crack_arrest::CrackArrest;
pub use crack_growth::CrackGrowth;
pub use endurance::Endurance;
pub use flad::{Criterion, Flad};
pub use four_parameter::FourParameter;
pub use fracture_diagram::FractureDiagram;
pub use miner::{Miner, MinerSum, Phase};
pub use on_tensor::{Combine, LimitCriterion, TensorRule, TensorStress};
pub use outcome::{DamageMeasure, Field, FieldValue, Findings, Life, Outcome};
pub use strain_life::{NeuberForm, StrainLife};
pub use two_step::TwoStep;

use super::curve::Curve;
use super::load::Load;
use super::stress_life::{EquivalentCycle, SnEvaluator};
use super::working::Working;
use super::{Error, Joint, Result, Scope, Slip};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// How long the part lasts, so the service matters.
    Life,
    /// Whether the load is under a fatigue limit, however often it acts.
    Limit,
    /// Whether the part outlasts one stated sequence.
    Sequence,
}

/// The part of a joint from which a method takes its strength.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    Curve,
    Flaw,
    /// A method on a strain curve follows the yielding itself, and takes a load of strain too.
    StrainCurve,
}

pub trait Method: Send + Sync {
    /// As a script calls it.
    fn name(&self) -> &'static str;
    fn answer(&self) -> Answer;
    fn basis(&self) -> Basis;
    /// `load` is in MPa, and nominal. On a strain curve it may be the local strain instead.
    fn assess(&self, joint: &Joint, load: &Load, working: &mut Working) -> Result<Outcome>;

    /// As [`Self::assess`], where `shear` acts over the same pass as `load`.
    fn assess_with_shear(&self, _: &Joint, _load: &Load, _shear: &Load, _: &mut Working) -> Result<Outcome> {
        let message = format!("`{}` has no rule for a `shear` load", self.name());
        Err(Error::input("shear", message)
            .help("use `miner()` or `endurance()`, which also take the history of a stress `tensor`"))
    }

    /// Whether some load could exceed this limit of the method's scope. `check` asks, as it has not read the load.
    fn could_exceed(&self, _: Scope, _: &Joint) -> bool {
        false
    }

    /// Whether a local peak above the tensile strength is outside its scope. It is not where the method itself allows
    /// for yielding at the notch.
    fn checks_local_peak(&self) -> bool {
        true
    }

    /// Whether it finds K from the crack's shape in its body, and so uses a `hole` or an `attachment`.
    fn uses_shape_factors(&self) -> bool {
        false
    }

    /// The one method that judges a peak and not cycles. It can also end a crack's growth.
    fn as_fracture_diagram(&self) -> Option<FractureDiagram> {
        None
    }

    /// Likely mistakes in what it is given.
    fn slips(&self, _: &Joint, _: &Load) -> Vec<Slip> {
        Vec::new()
    }

    /// How it treats a load that is a stress tensor, if it takes one.
    fn tensor_rule(&self) -> Option<TensorRule> {
        None
    }

    /// Whether it takes no other load than a stress tensor.
    fn needs_tensor(&self) -> bool {
        false
    }

    /// The tensor that it assesses, where the load that it is given is only one signal of that.
    fn tensor_stress(&self) -> Option<&dyn TensorStress> {
        None
    }

    /// Whether one assessment takes so long that a search should make few.
    fn is_slow(&self) -> bool {
        false
    }
}

/// The method's outcome under a load and any shear stress that goes with it.
pub fn assess(method: &dyn Method, joint: &Joint, load: &Load, working: &mut Working) -> Result<Outcome> {
    match load.shear() {
        Some(shear) => method.assess_with_shear(joint, load, &shear, working),
        None => method.assess(joint, load, working),
    }
}

/// [`Method::could_exceed`] for the limits that come with an S-N curve.
fn could_exceed_on_curve(scope: Scope, joint: &Joint) -> bool {
    match scope {
        Scope::LowCycle | Scope::TestedRange => true,
        Scope::StressRatio => match &joint.curve {
            Some(Curve::Fixed(curve)) => curve.depends_on_mean() || curve.validity.stated_by.is_some(),
            _ => true,
        },
        _ => false,
    }
}

/// The cycle that a chart follows: the worst, or one of no size if the load has none.
fn worst_or_at_rest(worst: Option<&EquivalentCycle>, joint: &Joint, load: &Load) -> Result<EquivalentCycle> {
    match worst {
        Some(worst) => Ok(worst.clone()),
        None => SnEvaluator::new(joint, load, "a plot")?.at_rest(),
    }
}

/// Demand over capacity, where no demand uses nothing even of no capacity.
fn share(demand: f64, capacity: f64) -> f64 {
    if demand == 0.0 { 0.0 } else { demand / capacity }
}

/// What to call the cycle that a working follows: `several` when there is a choice.
fn which_cycle(load: &Load, several: &'static str) -> Result<&'static str> {
    Ok(if load.summary()?.has_several_ranges() { several } else { "load" })
}

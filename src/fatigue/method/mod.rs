//! Methods: each is a function from a joint and a load to a utilisation, its working and its scope notes.

mod crack_arrest;
mod crack_growth;
mod endurance;
mod flad;
mod four_parameter;
mod miner;
mod murakami;
#[cfg(test)]
mod tests;
mod two_step;

pub use crack_arrest::CrackArrest;
pub use crack_growth::CrackGrowth;
pub use endurance::Endurance;
pub use flad::{Criterion, Flad};
pub use four_parameter::FourParameter;
pub use miner::{Miner, MinerSum};
pub use two_step::TwoStep;

use super::chart::Chart;
use super::crack::Crack;
use super::curve::SnCurve;
use super::load::{AmplitudeMean, Load};
use super::working::{Column, Working};
use super::{Intensity, Joint, Result, ScopeNotes, Stress};
use crate::fatigue::stress_life::{EquivalentCycle, SnEvaluator};
use crate::units::Quantity;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// How long the part lasts, so the service matters.
    Life,
    /// Whether the load is under a fatigue limit, however often it acts.
    Limit,
    /// Whether the part outlasts one stated sequence.
    Sequence,
}

pub trait Method {
    /// As a script calls it.
    fn name(&self) -> &'static str;
    fn answer(&self) -> Answer;
    fn uses_flaw(&self) -> bool;
    /// `load` is in MPa, and nominal.
    fn assess(&self, joint: &Joint, load: &Load, working: &mut Working) -> Result<Outcome>;
    /// The figures that show what `assess` found for the same joint and load.
    fn charts(&self, joint: &Joint, load: &Load, outcome: &Outcome) -> Result<Vec<Chart>>;
}

#[derive(Clone, Default)]
pub struct Outcome {
    pub utilisation: f64,
    /// The share of the utilisation that is due to the flaw, where the method also checks the sound material.
    pub flaw_utilisation: Option<f64>,
    pub life: Option<Life>,
    pub notes: ScopeNotes,
    /// Why the part fails at once, if it does.
    pub failure: Option<String>,
    /// For the guards, where the joint's material gives none.
    pub default_yield: Option<Stress>,
    /// For the guards: the crack at the end of its life, if it grows.
    pub grown: Option<Crack>,
    pub fields: Vec<Field>,
    /// For the charts, so that they need not search the load for it again.
    pub governing: Option<Governing>,
}

/// The worst cycle, as the method saw it.
#[derive(Clone)]
pub enum Governing {
    OnCurve(EquivalentCycle),
    Local(AmplitudeMean),
    Tip { range: Intensity, threshold: Intensity },
}

#[derive(Clone, Copy, Debug)]
pub struct Life {
    /// Over the whole service.
    pub damage: f64,
    pub allowable: f64,
    pub repeats: f64,
}

/// A result that only this method has.
#[derive(Clone)]
pub struct Field {
    pub name: &'static str,
    pub value: FieldValue,
}

#[derive(Clone)]
pub enum FieldValue {
    Quantity(Quantity),
    Text(&'static str),
    Curve(Rc<SnCurve>),
    Table(Vec<Column>),
}

impl Outcome {
    fn new(utilisation: f64, notes: ScopeNotes) -> Self {
        Self { utilisation, notes, ..Self::default() }
    }

    /// With all that rating cycles on a curve has found.
    fn on_curve(utilisation: f64, evaluator: SnEvaluator) -> Self {
        let default_yield = evaluator.last_curve().and_then(|curve| curve.origin.default_yield);
        Self { failure: evaluator.failure, default_yield, ..Self::new(utilisation, evaluator.notes) }
    }

    fn field(&self, name: &str) -> Option<&FieldValue> {
        self.fields.iter().find(|field| field.name == name).map(|field| &field.value)
    }

    /// The number of a field, in its own unit.
    pub fn quantity(&self, name: &str) -> Option<f64> {
        if let FieldValue::Quantity(quantity) = self.field(name)? { Some(quantity.value) } else { None }
    }

    /// The worst cycle on its curve, or one of no size if the load has none.
    fn worst_on_curve(&self, joint: &Joint, load: &Load) -> Result<EquivalentCycle> {
        match &self.governing {
            Some(Governing::OnCurve(equivalent)) => Ok(equivalent.clone()),
            _ => SnEvaluator::new(joint, load, "a plot")?.at_rest(),
        }
    }

    fn worst_local(&self) -> Option<AmplitudeMean> {
        if let Some(Governing::Local(cycle)) = self.governing { Some(cycle) } else { None }
    }

    fn with(mut self, name: &'static str, value: FieldValue) -> Self {
        self.fields.push(Field { name, value });
        self
    }

    fn with_quantity(self, name: &'static str, value: impl Into<Quantity>) -> Self {
        self.with(name, FieldValue::Quantity(value.into()))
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

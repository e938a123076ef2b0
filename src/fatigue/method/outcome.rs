//! What a method gives: the figures that every verdict has, and the method's own findings.

use crate::fatigue::chart::Chart;
use crate::fatigue::crack::Crack;
use crate::fatigue::curve::SnCurve;
use crate::fatigue::load::Load;
use crate::fatigue::stress_life::{EquivalentCycle, SnEvaluator};
use crate::fatigue::working::Column;
use crate::fatigue::{Joint, Result, ScopeNotes, Stress};
use crate::units::Quantity;
use std::sync::Arc;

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
    /// For the checks that every method on an S-N curve gets: the cycle of the shortest life.
    pub worst_on_curve: Option<EquivalentCycle>,
    /// The same, of a shear stress that has a curve of its own.
    pub worst_in_shear: Option<EquivalentCycle>,
    pub findings: Box<dyn Findings>,
}

/// The typed result of one method. Fields and charts are made from it only when something shows them.
pub trait Findings: Send + Sync {
    /// The fields that the method adds to a verdict.
    fn fields(&self) -> Vec<Field> {
        Vec::new()
    }

    /// `joint` and `load` are those that were assessed.
    fn charts(&self, joint: &Joint, load: &Load) -> Result<Vec<Chart>>;

    /// The damage of each stated part of the load over the service, if the method finds it as it goes. Parts at the end
    /// that do none may be left out.
    fn damage_by_part(&self) -> Option<Vec<f64>> {
        None
    }

    /// Sets any life among the findings to zero, as the part breaks at once.
    fn end_life_at_once(&mut self) {}
}

#[derive(Clone, Copy, Debug)]
pub struct Life {
    /// Over the whole service.
    pub damage: f64,
    pub allowable: f64,
    /// In passes of the load.
    pub repeats: f64,
    pub measure: DamageMeasure,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DamageMeasure {
    MinerSum,
    /// The service over the life, as of a growing crack.
    ShareOfLife,
}

/// A figure of a verdict, by the name that scripts and reports give it.
#[derive(Clone)]
pub struct Field {
    pub name: &'static str,
    pub value: FieldValue,
}

#[derive(Clone)]
pub enum FieldValue {
    Quantity(Quantity),
    Text(&'static str),
    /// A whole number that names something, and is never rounded.
    Label(u64),
    /// A unit vector.
    Direction([f64; 3]),
    Curve(Arc<SnCurve>),
    Table(Vec<Column>),
}

impl Field {
    pub fn quantity(name: &'static str, value: impl Into<Quantity>) -> Self {
        Self { name, value: FieldValue::Quantity(value.into()) }
    }
}

impl Outcome {
    pub(super) fn new(utilisation: f64, notes: ScopeNotes, findings: impl Findings + 'static) -> Self {
        Self {
            utilisation,
            flaw_utilisation: None,
            life: None,
            notes,
            failure: None,
            default_yield: None,
            grown: None,
            worst_on_curve: None,
            worst_in_shear: None,
            findings: Box::new(findings),
        }
    }

    /// With all that the evaluator found while it brought the cycles to the curve.
    pub(super) fn on_curve(
        utilisation: f64,
        evaluator: SnEvaluator,
        worst: Option<EquivalentCycle>,
        findings: impl Findings + 'static,
    ) -> Self {
        let default_yield = evaluator.last_curve().and_then(|curve| curve.validity.default_yield);
        Self {
            failure: evaluator.failure,
            default_yield,
            worst_on_curve: worst,
            ..Self::new(utilisation, evaluator.notes, findings)
        }
    }
}

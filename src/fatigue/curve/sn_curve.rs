//! An S-N curve, with the conditions under which it holds.

use super::part::ForPart;
use super::{LOW_CYCLE_LIFE, LineSpec, MeanRule, Origin, SnLine, Validity};
use crate::fatigue::load::Cycle;
use crate::fatigue::working::{Step, figure};
use crate::fatigue::{Error, Length, Result, StressAmplitude, StressRange};
use crate::units::exceeds;
use std::sync::Arc;

const REFERENCE_THICKNESS: Length = Length::millimetres(25.0);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RatioBasis {
    /// The curve holds at any mean stress, as a code's curve for welds does.
    Any,
    /// It was fitted to tests whose ratio nobody gave.
    Unstated,
    Measured(f64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MeanStress {
    Unstated,
    Ignored,
    Rule(MeanRule),
}

/// The stress that a curve is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StressComponent {
    Normal,
    Shear,
}

impl StressComponent {
    pub const DEFAULT: Self = Self::Normal;
}

#[derive(Clone, Debug)]
pub struct SnCurve {
    pub line: SnLine,
    pub ratio: RatioBasis,
    pub mean_stress: MeanStress,
    pub component: StressComponent,
    /// The standard deviation of log N.
    pub scatter: Option<f64>,
    pub thickness_exponent: Option<f64>,
    pub origin: Arc<Origin>,
    pub validity: Validity,
    pub for_part: Option<ForPart>,
}

impl SnCurve {
    pub fn new(spec: LineSpec, origin: Origin) -> Result<Self> {
        Ok(Self {
            line: spec.build()?,
            ratio: RatioBasis::Any,
            mean_stress: MeanStress::Unstated,
            component: StressComponent::DEFAULT,
            scatter: None,
            thickness_exponent: None,
            origin: Arc::new(origin),
            validity: Validity::default(),
            for_part: None,
        })
    }

    /// An error for a mean stress rule that would have no effect, or no answer.
    pub fn checked(self) -> Result<Self> {
        match (self.mean_stress, self.ratio) {
            (_, RatioBasis::Measured(1.0)) => {
                Err(Error::input("R", "R = 1 is a steady stress, at which no curve can be measured"))
            }
            (MeanStress::Rule(rule), RatioBasis::Measured(ratio))
                if rule.strength().is_none() && rule.at_ratio(StressAmplitude(1.0), ratio).0.is_infinite() =>
            {
                Err(Error::input(
                    "R",
                    format!("{rule} cannot move a cycle to R = {}, which is wholly in compression", figure(ratio)),
                ))
            }
            (MeanStress::Rule(_), RatioBasis::Any | RatioBasis::Unstated) => Err(Error::input(
                "mean_stress",
                "a mean stress rule moves each cycle to the curve's `R`, and this curve has none",
            )
            .help("add the ratio at which the curve was measured, such as `R: -1`")),
            _ => Ok(self),
        }
    }

    pub fn is_shear(&self) -> bool {
        self.component == StressComponent::Shear
    }

    pub fn origin_mut(&mut self) -> &mut Origin {
        Arc::make_mut(&mut self.origin)
    }

    pub fn scaled(&self, factor: f64) -> Result<Self> {
        let mut curve = self.with_line(self.line.spec.scaled(factor))?;
        if let Some(fit) = &mut curve.origin_mut().fit {
            Arc::make_mut(fit).scaled_by *= factor;
        }
        if let Some(newer) = &mut curve.validity.newer_edition {
            newer.line = newer.line.scaled(factor);
        }
        curve.origin_mut().title += &format!(", × {}", figure(factor));
        curve.origin_mut().steps.push(Step::input("Factor on every stress of the curve").gives(factor));
        Ok(curve)
    }

    /// The points of a table stay, and move with the line's range.
    pub fn with_line(&self, spec: LineSpec) -> Result<Self> {
        Ok(Self { line: SnLine { table: self.line.table.clone(), ..spec.build()? }, ..self.clone() })
    }

    /// The life from which it holds.
    pub fn shortest_life(&self) -> f64 {
        self.validity.shortest_life.unwrap_or(LOW_CYCLE_LIFE)
    }

    pub fn set_thickness_correction(&mut self, exponent: Option<f64>, reference: Option<Length>) {
        self.thickness_exponent = exponent.or(self.thickness_exponent);
        self.validity.has_stated_exponent |= exponent.is_some();
        if reference.is_some() {
            self.validity.reference_thickness = reference;
            // A reference thickness would otherwise go unused without an exponent.
            self.validity.needs_thickness_exponent = true;
            if let Some(newer) = &mut self.validity.newer_edition {
                newer.reference_thickness = reference;
            }
        }
    }

    pub fn reference_thickness(&self) -> Length {
        self.validity.reference_thickness.unwrap_or(REFERENCE_THICKNESS)
    }

    /// What the strength is multiplied by in a plate this thick.
    pub fn thickness_factor(&self, thickness: Option<Length>) -> f64 {
        match (thickness, self.thickness_exponent) {
            (Some(thickness), Some(exponent)) if exceeds(thickness.0, self.reference_thickness().0) => {
                (self.reference_thickness().0 / thickness.0).powf(exponent)
            }
            _ => 1.0,
        }
    }

    /// Whether the mean of a cycle bears on its damage or on the scope.
    pub fn depends_on_mean(&self) -> bool {
        matches!(self.ratio, RatioBasis::Measured(_)) && self.mean_stress != MeanStress::Ignored
    }

    /// The amplitude at R = −1 that equals a range on the curve. Without a mean stress rule it is half that range.
    pub fn reversed_amplitude(&self, range: StressRange) -> StressAmplitude {
        match (self.mean_stress, self.ratio) {
            (MeanStress::Rule(rule), RatioBasis::Measured(ratio)) => {
                Cycle::at_ratio(range, ratio).amplitude_mean().map_or(range.amplitude(), |cycle| rule.reversed(cycle))
            }
            _ => range.amplitude(),
        }
    }

    /// The range with which a local cycle meets the curve.
    pub fn equivalent_range(&self, local: Cycle) -> Result<StressRange> {
        Ok(match (self.mean_stress, self.ratio) {
            (MeanStress::Rule(rule), RatioBasis::Measured(ratio)) => {
                rule.moved(local.need_mean("the curve's mean stress rule")?, ratio).range()
            }
            _ => local.range,
        })
    }
}

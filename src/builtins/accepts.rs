//! Short names for what parameters commonly accept and fields commonly hold.

use crate::eval::Value;
use crate::eval::builtin::{Accepts, Bound, Measured};
use crate::eval::value::Holds;
use crate::fatigue::{self, Duration, Intensity, Length, Measure, Stress};
use crate::units::Dimension;

pub const fn of(dimension: Dimension, bound: Bound) -> Measured {
    Measured { dimension: Some(dimension), bound }
}

pub const fn any(bound: Bound) -> Measured {
    Measured { dimension: None, bound }
}

pub const fn plain(bound: Bound) -> Accepts {
    Accepts::Number(of(Dimension::PLAIN, bound))
}

pub const POSITIVE: Accepts = plain(Bound::Positive);
/// A stress ratio is infinite for a cycle whose highest stress is zero.
pub const RATIO: Accepts = plain(Bound::None);
pub const STRESS: Accepts = Accepts::Number(of(Dimension::STRESS, Bound::Finite));
pub const STRENGTH: Accepts = Accepts::Number(of(Dimension::STRESS, Bound::Positive));
pub const STRENGTHS: Accepts = Accepts::Numbers(of(Dimension::STRESS, Bound::Positive));
pub const LENGTH: Accepts = Accepts::Number(of(Dimension::LENGTH, Bound::Positive));
pub const TIME: Accepts = Accepts::Number(of(Dimension::TIME, Bound::Positive));
pub const HARDNESS: Accepts = Accepts::Number(of(Dimension::HARDNESS, Bound::Positive));
pub const INTENSITY: Accepts = Accepts::Number(of(Dimension::INTENSITY, Bound::Positive));
pub const LIVES: Accepts = Accepts::Numbers(of(Dimension::PLAIN, Bound::Positive));
pub const QUANTITY: Accepts = Accepts::Number(any(Bound::Finite));
pub const QUANTITIES: Accepts = Accepts::Numbers(any(Bound::Finite));
/// A list with no bound to check, so that a column need not be loaded from its file.
pub const COLUMN: Accepts = Accepts::Numbers(any(Bound::None));

pub const HOLDS_STRESS: Holds = Holds::Quantity(Stress::unit);
pub const HOLDS_LENGTH: Holds = Holds::Quantity(Length::unit);
pub const HOLDS_TIME: Holds = Holds::Quantity(Duration::unit);
pub const HOLDS_INTENSITY: Holds = Holds::Quantity(Intensity::unit);

/// Wraps the value of a field that is always present.
pub fn found(value: impl Into<Value>) -> fatigue::Result<Option<Value>> {
    Ok(Some(value.into()))
}

pub fn maybe(value: Option<impl Into<Value>>) -> fatigue::Result<Option<Value>> {
    Ok(value.map(Into::into))
}

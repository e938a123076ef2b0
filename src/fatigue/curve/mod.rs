//! S-N curves, and how a cycle is brought to one.

pub mod a6n01;
mod describe;
mod design;
mod line;
mod mean_stress;
mod origin;
mod rating;
mod sn_curve;
pub mod titanium;

pub use design::Margin;
pub use line::{Limit, Line, LineSpec};
pub use mean_stress::MeanRule;
pub use origin::{Origin, RangeCap};
pub use rating::{LOW_CYCLE_LIFE, Rated, Rater};
pub use sn_curve::{MeanStress, RatioBasis, SnCurve};

use super::{Result, Supplied};
use std::rc::Rc;

#[derive(Clone)]
pub enum Curve {
    Fixed(Rc<SnCurve>),
    /// A curve for each stress ratio.
    ByRatio(Supplied<f64, Rc<SnCurve>>),
}

impl Curve {
    /// The same change made to the curve, or to each curve that it gives.
    pub fn map(&self, change: impl Fn(&SnCurve) -> Result<SnCurve> + 'static) -> Result<Self> {
        Ok(match self.clone() {
            Self::Fixed(curve) => Self::Fixed(Rc::new(change(&curve)?)),
            Self::ByRatio(curve_at) => Self::ByRatio(Rc::new(move |ratio| Ok(Rc::new(change(&*curve_at(ratio)?)?)))),
        })
    }

    /// The curve, if it is one curve with no mean stress rule.
    pub fn without_rule(&self) -> Option<&Rc<SnCurve>> {
        match self {
            Self::Fixed(curve) if !matches!(curve.mean_stress, MeanStress::Rule(_)) => Some(curve),
            _ => None,
        }
    }

    pub fn at(&self, ratio: impl FnOnce() -> Result<f64>) -> Result<Rc<SnCurve>> {
        match self {
            Self::Fixed(curve) => Ok(curve.clone()),
            Self::ByRatio(curve_at) => curve_at(ratio()?),
        }
    }
}

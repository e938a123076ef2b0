//! S-N curves and mean stress rules.

pub mod a6n01;
mod line;
mod mean_stress;
mod origin;
mod sn_curve;
mod specimens;
pub mod titanium;

pub use line::{Limit, LineSpec, SnLine};
pub use mean_stress::MeanRule;
pub use origin::{Origin, RangeCap};
pub use sn_curve::{MeanStress, RatioBasis, SnCurve};
pub use specimens::{Fit, Interval, Intervals, Specimen};

use super::{Result, Supplied};
use std::rc::Rc;

/// Under this life, strains are plastic and a stress-life curve does not hold.
pub const LOW_CYCLE_LIFE: f64 = 1e4;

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

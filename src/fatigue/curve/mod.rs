//! S-N curves and mean stress rules.

pub mod a6n01;
mod extrapolation;
mod line;
mod mean_stress;
mod origin;
mod part;
mod slips;
mod sn_curve;
mod specimens;
mod table;
pub mod titanium;
mod validity;

pub use extrapolation::Caution;
pub use line::{Limit, LineSpec, SnLine};
pub use mean_stress::MeanRule;
pub use origin::{Derivation, Origin, TitleForm};
pub use part::Part;
pub use sn_curve::{MeanStress, RatioBasis, SnCurve, StressComponent};
pub use specimens::{Fit, Interval, Intervals, Specimen};
pub use table::TableEnd;
pub use validity::{CappedRange, CurveClass, Interaction, NewerEdition, NotchCredit, RangeCap, StatedBy, Validity};

use super::{Context, Result, Supplied};
use std::sync::Arc;

/// Under this life, strains are plastic and a stress-life curve does not hold.
pub const LOW_CYCLE_LIFE: f64 = 1e4;

#[derive(Clone)]
pub enum Curve {
    Fixed(Arc<SnCurve>),
    /// A curve for each stress ratio.
    ByRatio(Supplied<f64, Arc<SnCurve>>),
}

impl Curve {
    /// The same change made to the curve, or to each curve that it gives.
    pub fn map(&self, change: impl Fn(&SnCurve) -> Result<SnCurve> + Send + Sync + 'static) -> Result<Self> {
        let change = Arc::new(change);
        self.replace(move |curve| curve.changed_by(&change).map(Arc::new))
    }

    /// As it holds for this part. Only a curve that is estimated from strength depends on it.
    pub fn made_for(&self, part: Part) -> Result<Self> {
        self.replace(move |curve| curve.made_for(part))
    }

    fn replace(&self, by: impl Fn(&Arc<SnCurve>) -> Result<Arc<SnCurve>> + Send + Sync + 'static) -> Result<Self> {
        Ok(match self.clone() {
            Self::Fixed(curve) => Self::Fixed(by(&curve)?),
            Self::ByRatio(curve_at) => Self::ByRatio(Arc::new(move |context, ratio| by(&curve_at(context, ratio)?))),
        })
    }

    pub fn fixed(&self) -> Option<&Arc<SnCurve>> {
        if let Self::Fixed(curve) = self { Some(curve) } else { None }
    }

    /// The curve, if it is one curve with no mean stress rule.
    pub fn without_rule(&self) -> Option<&Arc<SnCurve>> {
        match self {
            Self::Fixed(curve) if !matches!(curve.mean_stress, MeanStress::Rule(_)) => Some(curve),
            _ => None,
        }
    }

    pub fn at(&self, context: Context, ratio: impl FnOnce() -> Result<f64>) -> Result<Arc<SnCurve>> {
        match self {
            Self::Fixed(curve) => Ok(curve.clone()),
            Self::ByRatio(curve_at) => curve_at(context, ratio()?),
        }
    }
}

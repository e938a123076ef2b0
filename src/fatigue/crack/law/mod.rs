//! Crack growth laws, in metres a cycle. Each is one file that implements [`GrowthLaw`].

mod bs7910;
mod nasgro;
mod paris;
mod spring_steel;
mod supplied;
mod table;

pub use bs7910::{Bs7910, Medium};
pub use nasgro::{Nasgro, NasgroConstants};
pub use paris::{Paris, ParisFit};
pub use spring_steel::SpringSteel;
pub use supplied::SuppliedLaw;
pub use table::GrowthTable;

use crate::fatigue::working::{Step, figure};
use crate::fatigue::{Context, Intensity, Length, Measure, Result, ScopeNote, ScopeNotes, Stress};
use crate::units::{Atom, Exponent, Quantity, Unit};

const RATE_TITLE: &str = "Rate under this cycle";

/// In metres a cycle.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct GrowthRate(pub f64);

impl Measure for GrowthRate {
    fn unit() -> Unit {
        Unit::from_powers([(Atom::Metre, Exponent::ONE), (Atom::Cycle, Exponent::whole(-1))]).expect("small powers")
    }

    fn new(value: f64) -> Self {
        Self(value)
    }
}

impl From<GrowthRate> for Quantity {
    fn from(rate: GrowthRate) -> Self {
        Self::new(rate.0, GrowthRate::unit())
    }
}

/// A cycle as a tip feels it. A closed crack feels nothing, so neither end is below zero.
#[derive(Clone, Copy, Debug)]
pub struct IntensityCycle {
    pub max: Intensity,
    pub min: Intensity,
    /// What `min` would be if the crack could not close.
    pub signed_min: Intensity,
}

impl IntensityCycle {
    #[inline]
    pub fn between(highest: f64, lowest: f64) -> Self {
        Self { max: Intensity(highest.max(0.0)), min: Intensity(lowest.max(0.0)), signed_min: Intensity(lowest) }
    }

    pub fn range(self) -> Intensity {
        Intensity(self.max.0 - self.min.0)
    }

    pub fn ratio(self) -> f64 {
        if self.max.0 > 0.0 { self.min.0 / self.max.0 } else { 0.0 }
    }
}

/// All that a law may ask about one cycle at one tip.
#[derive(Clone, Copy, Debug)]
pub struct TipLoad {
    /// Of the part of the cycle in which the crack is open.
    pub range: Intensity,
    pub ratio: f64,
    /// `None` where the mean stress is unknown.
    pub cycle: Option<IntensityCycle>,
    pub size: Length,
    /// That of this crack at this R, or zero.
    pub threshold: Intensity,
}

impl TipLoad {
    #[inline]
    pub fn of(cycle: IntensityCycle, size: Length) -> Self {
        Self { range: cycle.range(), ratio: cycle.ratio(), cycle: Some(cycle), size, threshold: Intensity(0.0) }
    }

    /// ΔK and R with the part of the cycle below zero, as far down as `lowest_ratio`.
    fn whole(&self, lowest_ratio: f64) -> (Intensity, f64) {
        match self.cycle {
            Some(cycle) if cycle.signed_min.0 < 0.0 && cycle.max.0 > 0.0 => {
                let ratio = (cycle.signed_min.0 / cycle.max.0).max(lowest_ratio.min(0.0));
                (Intensity(cycle.max.0 * (1.0 - ratio)), ratio)
            }
            _ => (self.range, self.ratio),
        }
    }
}

/// What a law makes of the material's `threshold`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ThresholdUse {
    /// If there is one, the rate drops to zero there.
    CutOff,
    /// It is a term of the law.
    Needed,
    Ignored,
}

/// The constants of C ΔK^m. `rate` is that at ΔK = 1 MPa√m.
#[derive(Clone, Copy, Debug)]
pub struct PowerConstants {
    pub rate: GrowthRate,
    pub slope: f64,
}

impl PowerConstants {
    /// From the rate at any ΔK.
    pub fn new(rate: GrowthRate, at: Intensity, slope: f64) -> Self {
        Self { rate: GrowthRate(rate.0 / at.0.powf(slope)), slope }
    }

    #[inline]
    fn at(self, range: f64) -> GrowthRate {
        GrowthRate(self.rate.0 * crate::fatigue::numeric::power(range, self.slope))
    }

    fn step(self, formula: &str, load: &TipLoad) -> Step {
        let step = Step::calculation(RATE_TITLE, formula).with("C", self.rate).with("m", self.slope);
        step.with("ΔK", load.range).with("R", load.ratio).with("ΔK_R", load.threshold).with("K_1", Intensity(1.0))
    }

    fn text(self) -> String {
        format!("C = {} and m = {}", Quantity::from(self.rate).rounded(5), figure(self.slope))
    }
}

pub trait GrowthLaw: Send + Sync {
    /// For a cycle that is over its threshold. It is infinite where the cycle reaches [`Self::critical`].
    fn rate(&self, context: Context, load: &TipLoad) -> Result<GrowthRate>;

    /// The hand calculation of `rate`. The caller gives it its result.
    fn rate_step(&self, load: &TipLoad) -> Step;

    /// The law, its constants and its source.
    fn describe(&self) -> Step;

    fn threshold_use(&self) -> ThresholdUse {
        ThresholdUse::CutOff
    }

    fn needs_mean(&self) -> bool {
        true
    }

    /// The Kmax at which the law itself ends in fracture.
    fn critical(&self) -> Option<Intensity> {
        None
    }

    /// Why the law does not hold for this cycle, if it does not.
    fn beyond_data(&self, _: &TipLoad) -> Option<ScopeNote> {
        None
    }

    /// The same question, with no reason worded, as it is asked of every cycle.
    fn is_beyond_data(&self, _: &TipLoad) -> bool {
        false
    }

    /// Whether [`Self::beyond_data`] can find anything.
    fn has_data_range(&self) -> bool {
        false
    }

    /// Notes the limits of scope that do not depend on the load.
    fn check_use(&self, _yield_stress: Option<Stress>, _: &mut ScopeNotes) {}

    /// The environment, if this is one of the laws of BS 7910 for welds.
    fn weld_medium(&self) -> Option<Medium> {
        None
    }

    /// `None` unless it has one constant and one slope.
    fn constants(&self) -> Option<PowerConstants> {
        None
    }

    /// The law itself, if it was fitted to tests.
    fn as_fitted(&self) -> Option<&Paris> {
        None
    }
}

impl dyn GrowthLaw {
    /// With no growth at or under the threshold.
    #[inline]
    pub fn growth(&self, context: Context, load: &TipLoad) -> Result<GrowthRate> {
        if load.range.0 <= load.threshold.0 { Ok(GrowthRate(0.0)) } else { self.rate(context, load) }
    }

    pub fn growth_step(&self, context: Context, load: &TipLoad) -> Result<Step> {
        let step = if load.range.0 <= load.threshold.0 {
            Step::note(RATE_TITLE, "ΔK is not over the threshold.")
        } else {
            self.rate_step(load)
        };
        Ok(step.gives(self.growth(context, load)?))
    }
}

fn law_step(name: &str) -> Step {
    Step::input(format!("Growth law: {name}"))
}

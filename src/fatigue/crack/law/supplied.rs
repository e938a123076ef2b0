//! A growth law that the script gives as a function.

use super::{GrowthLaw, GrowthRate, RATE_TITLE, ThresholdUse, TipLoad, law_step};
use crate::fatigue::working::Step;
use crate::fatigue::{Context, Intensity, Result, Supplied};

/// From ΔK and R.
pub struct SuppliedLaw(pub Supplied<(Intensity, f64), GrowthRate>);

impl GrowthLaw for SuppliedLaw {
    fn rate(&self, context: Context, load: &TipLoad) -> Result<GrowthRate> {
        (self.0)(context, (load.range, load.ratio))
    }

    fn rate_step(&self, _: &TipLoad) -> Step {
        Step::note(RATE_TITLE, "From the script's own law.")
    }

    fn describe(&self) -> Step {
        law_step("the script's own law")
            .remark("A function of ΔK and R. The material's threshold is not applied to it.")
    }

    fn threshold_use(&self) -> ThresholdUse {
        ThresholdUse::Ignored
    }
}

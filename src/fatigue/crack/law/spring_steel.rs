//! The growth law of spring steel, from its hardness (Takahashi, chapter 6).

use super::{GrowthLaw, GrowthRate, PowerConstants, ThresholdUse, TipLoad, law_step};
use crate::fatigue::numeric::polynomial;
use crate::fatigue::working::Step;
use crate::fatigue::{Context, Hardness, Result, sources};

pub struct SpringSteel {
    constants: PowerConstants,
    hardness: Hardness,
}

impl SpringSteel {
    pub fn new(hardness: Hardness) -> Self {
        let slope = polynomial(&[4.515, -3.481e-3, 1.714e-6], hardness.0);
        let rate = 2.018e-14 * 0.31f64.powf(slope) * 1.195f64.powf(polynomial(&[-3.59, 0.139, -6.86e-5], hardness.0));
        Self { constants: PowerConstants { rate: GrowthRate(rate), slope }, hardness }
    }
}

impl GrowthLaw for SpringSteel {
    fn rate(&self, _: Context, load: &TipLoad) -> Result<GrowthRate> {
        let PowerConstants { rate, slope } = self.constants;
        let by_ratio = (1.0 - load.ratio).powf(-0.75 * slope);
        Ok(GrowthRate(rate.0 * by_ratio * (load.range.0.powf(slope) - load.threshold.0.powf(slope))))
    }

    fn rate_step(&self, load: &TipLoad) -> Step {
        self.constants.step("da / dN = C · (1 − R)^(−0.75 · m) · ((ΔK / K_1)^m − (ΔK_R / K_1)^m)", load)
    }

    fn describe(&self) -> Step {
        law_step(&format!("spring steel law at {}", self.hardness))
            .formula("da / dN = C · (1 − R)^(−0.75 · m) · (ΔK^m − ΔK_R^m)")
            .remark(format!("{}, with ΔK in MPa√m.", self.constants.text()))
            .source(format!("{}, chapter 6", sources::TAKAHASHI))
    }

    fn threshold_use(&self) -> ThresholdUse {
        ThresholdUse::Needed
    }

    fn constants(&self) -> Option<PowerConstants> {
        Some(self.constants)
    }
}

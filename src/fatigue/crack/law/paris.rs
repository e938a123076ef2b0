//! The Paris law, with Walker's term for the stress ratio, as stated or as fitted to tests.

use super::{GrowthLaw, GrowthRate, PowerConstants, TipLoad, law_step};
use crate::fatigue::working::{Step, figure};
use crate::fatigue::{Context, Intensity, Result, Scope, ScopeNote, ScopeNotes, Slip, SlipKind, Stress, sources};
use crate::units::{Quantity, exceeds};

/// A fitted law holds up to this many times the highest ΔK of its tests.
const BEYOND_TESTS: f64 = 1.1;

#[derive(Clone, Copy, Debug)]
pub struct Paris {
    pub constants: PowerConstants,
    /// Walker's exponent. At 1 the stress ratio has no effect.
    pub walker: f64,
    pub fit: Option<ParisFit>,
}

#[derive(Clone, Copy, Debug)]
pub struct ParisFit {
    /// The standard deviation of log₁₀ of the rate.
    pub scatter: f64,
    pub points: usize,
    pub lowest: Intensity,
    pub highest: Intensity,
    /// How many standard deviations the law lies above the mean.
    pub sigmas: f64,
}

impl Paris {
    pub const DEFAULT_WALKER: f64 = 1.0;

    /// A warning for a law that is far slower than that of any metal, which at 10 MPa√m is over 1e-9 m a cycle.
    pub fn slow_growth(&self) -> Option<Slip> {
        let typical = self.constants.at(10.0);
        (typical.0 < 1e-11).then(|| {
            Slip::new(
                SlipKind::SlowGrowth,
                format!("this law gives {} at 10 MPa√m, far less than any metal", Quantity::from(typical).rounded(2)),
                "check the units: a constant in mm/cycle usually goes with `at: 1 N/mm^1.5`",
            )
        })
    }
}

impl GrowthLaw for Paris {
    fn rate(&self, _: Context, load: &TipLoad) -> Result<GrowthRate> {
        let by_ratio = if self.needs_mean() { (1.0 - load.ratio).powf(self.walker - 1.0) } else { 1.0 };
        // Rounding can take R to 1 under a range that is next to nothing.
        Ok(if by_ratio.is_finite() { self.constants.at(load.range.0 * by_ratio) } else { GrowthRate(0.0) })
    }

    fn rate_step(&self, load: &TipLoad) -> Step {
        if !self.needs_mean() {
            return self.constants.step("da / dN = C · (ΔK / K_1)^m", load);
        }
        let highest = load.cycle.map(|cycle| cycle.max).unwrap_or_default();
        let step = self.constants.step("da / dN = C · (ΔK / K_1 · (ΔK / K_max)^(γ − 1))^m", load);
        step.with("K_max", highest).with("γ", self.walker).remark("ΔK / K_max is 1 − R.")
    }

    fn describe(&self) -> Step {
        let mut remark = format!("{}, with ΔK in MPa√m.", self.constants.text());
        if let Some(ParisFit { scatter, points, lowest, highest, sigmas }) = self.fit {
            remark += &format!(
                " It is fitted to {points} rates from {lowest:.3} to {highest:.3}, with a standard deviation of {} in \
                 log da/dN, and lies {} of those above their mean. It holds at the stress ratio of the tests.",
                figure(scatter),
                figure(sigmas)
            );
        }
        if !self.needs_mean() {
            return law_step("Paris law").formula("da / dN = C · ΔK^m").remark(remark);
        }
        law_step("Walker's law")
            .formula("da / dN = C · (ΔK · (1 − R)^(γ − 1))^m")
            .remark(format!("{remark} γ = {}.", figure(self.walker)))
            .source(sources::WALKER_GROWTH)
    }

    fn needs_mean(&self) -> bool {
        self.walker != Self::DEFAULT_WALKER
    }

    /// Under its tests the straight line is on the safe side, as real rates fall away towards a threshold.
    fn beyond_data(&self, load: &TipLoad) -> Option<ScopeNote> {
        let highest = self.fit?.highest;
        self.is_beyond_data(load).then(|| ScopeNote {
            scope: Scope::TestedRange,
            reason: format!("ΔK reaches {:.3}, and the growth law was fitted only up to {highest:.3}", load.range),
        })
    }

    fn is_beyond_data(&self, load: &TipLoad) -> bool {
        self.fit.is_some_and(|fit| exceeds(load.range.0, BEYOND_TESTS * fit.highest.0))
    }

    fn has_data_range(&self) -> bool {
        self.fit.is_some()
    }

    fn check_use(&self, _: Option<Stress>, notes: &mut ScopeNotes) {
        if self.fit.is_some_and(|fit| fit.sigmas <= 0.0) {
            let reason = "the growth law is the mean of its tests, so half of all cracks grow faster; \
                use `design_curve` to add a margin";
            notes.add(Scope::MeanCurve, reason);
        }
    }

    fn constants(&self) -> Option<PowerConstants> {
        Some(self.constants)
    }

    fn as_fitted(&self) -> Option<&Paris> {
        self.fit.map(|_| self)
    }
}

//! Curves that are probably not what the script meant.

use super::{LOW_CYCLE_LIFE, SnLine};
use crate::fatigue::working::figure;
use crate::fatigue::{Slip, SlipKind};
use crate::units::{exceeds, nearly_equal, show_rounded};

impl SnLine {
    pub fn flat_slope(&self) -> Option<Slip> {
        let slope = self.spec.slope;
        exceeds(1.0, slope).then(|| {
            Slip::new(
                SlipKind::FlatSlope,
                format!("a slope `m` of {} is under 1, so it is probably Basquin's exponent b", figure(slope)),
                format!("life goes as stress to the power −m, so m = 1 / |b|: write `m: 1 / {slope}`"),
            )
        })
    }

    pub fn early_knee(&self) -> Option<Slip> {
        let knee = self.limit.filter(|limit| exceeds(LOW_CYCLE_LIFE, limit.cycles))?;
        Some(Slip::new(
            SlipKind::EarlyKnee,
            format!(
                "this limit puts the knee at only {} cycles, so nearly every load is under it",
                show_rounded(knee.cycles, 3)
            ),
            "check that the limit and the line are both ranges or both amplitudes, and that `knee` is in cycles",
        ))
    }

    /// For a copy of `original`.
    pub fn limit_left_behind(&self, original: &Self) -> Option<Slip> {
        let (old, new) = original.limit.zip(self.limit)?;
        let is_lowered =
            exceeds(original.spec.at, self.first_slope_life(original.spec.range)) && exceeds(old.cycles, new.cycles);
        (is_lowered && nearly_equal(old.range.0, new.range.0)).then(|| {
            Slip::new(
                SlipKind::LimitLeftBehind,
                format!("this `with` lowers the line, but leaves its limit at a range of {:.4}", new.range),
                "use `scaled(curve, factor)` to lower both, or state the new limit too",
            )
        })
    }
}

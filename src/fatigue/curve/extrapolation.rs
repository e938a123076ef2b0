//! How far a fitted curve is backed by its specimens, and a more cautious curve that they would back as well.

use super::line::Point;
use super::{Fit, Limit, LineSpec, SnCurve};
use crate::fatigue::{Result, StressRange};
use crate::units::exceeds;

/// The slope of a growing crack. No S-N curve is steeper for long.
const CAUTIOUS_SLOPE: f64 = 3.0;
/// The share of the lowest stress that broke a specimen at which a fatigue limit is taken as proven.
const PROVEN_SHARE: f64 = 0.9;

/// A curve that assumes less below the tested stresses.
pub struct CautiousFit {
    pub curve: SnCurve,
    pub change: Caution,
}

#[derive(Clone, Copy)]
pub enum Caution {
    /// A slope of 3 below this range of the mean curve.
    SlopeBelow(StressRange),
    /// This limit on the mean curve.
    Limit(StressRange),
}

impl Fit {
    /// In the terms of the mean curve as it now stands.
    fn ranges(&self) -> impl Iterator<Item = f64> {
        self.specimens.iter().map(|specimen| specimen.range.0 * self.scaled_by)
    }

    pub fn highest_tested(&self) -> StressRange {
        StressRange(self.ranges().fold(0.0, f64::max))
    }

    fn lowest_tested(&self) -> StressRange {
        StressRange(self.ranges().fold(f64::INFINITY, f64::min))
    }

    fn lowest_broken(&self) -> StressRange {
        let broken = self.ranges().zip(&self.specimens).filter(|(_, specimen)| !specimen.runout);
        StressRange(broken.map(|(range, _)| range).fold(f64::INFINITY, f64::min))
    }
}

impl SnCurve {
    /// `None` if the curve was not fitted, or is as cautious already. The change is made to the mean curve, and so
    /// moves down with it in `design_curve`.
    pub fn cautious_fit(&self) -> Result<Option<CautiousFit>> {
        let Some(fit) = &self.origin.fit else { return Ok(None) };
        let spec = self.line.spec;
        let lowest = fit.lowest_tested().0 * fit.lowered_by;
        let (cautious, change) = match self.line.limit {
            Some(limit) if !exceeds(lowest, limit.range.0) => {
                let proven = StressRange(PROVEN_SHARE * fit.lowest_broken().0);
                if !exceeds(limit.range.0, proven.0 * fit.lowered_by) {
                    return Ok(None);
                }
                let limit = Some(Limit::Range(StressRange(proven.0 * fit.lowered_by)));
                (LineSpec { limit, ..spec }, Caution::Limit(proven))
            }
            _ if !exceeds(spec.slope, CAUTIOUS_SLOPE) => return Ok(None),
            // A limit under all the tests is the script's own, and stands.
            _ => {
                let bend = Some(self.line.first_slope_life(StressRange(lowest)));
                (
                    LineSpec { bend, second_slope: Some(CAUTIOUS_SLOPE), ..spec },
                    Caution::SlopeBelow(fit.lowest_tested()),
                )
            }
        };
        // A cut-off keeps its range, as the cycles at which it lies have moved.
        let uncut = LineSpec { cutoff: None, ..cautious }.build()?;
        let cycles_at = |cutoff: Point| uncut.life_in_spectrum(cutoff.range).max(uncut.pivot().cycles);
        let cutoff = self.line.cutoff.map(cycles_at).filter(|cycles| cycles.is_finite());
        Ok(Some(CautiousFit { curve: self.with_line(LineSpec { cutoff, ..cautious })?, change }))
    }
}

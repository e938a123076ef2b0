//! The shape of an S-N curve: a slope, and perhaps a limit, a second slope and a cut-off.

use super::table::{Stretch, Table};
use crate::fatigue::load::PowerLaw;
use crate::fatigue::working::figure;
use crate::fatigue::{Error, Result, StressRange};
use crate::units::exceeds;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limit {
    Cycles(f64),
    Range(StressRange),
}

/// A curve as it is stated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LineSpec {
    pub range: StressRange,
    pub at: f64,
    pub slope: f64,
    pub limit: Option<Limit>,
    pub second_slope: Option<f64>,
    pub cutoff: Option<f64>,
    /// Whether a load that stays at or under the limit does no damage.
    pub endurance: bool,
    /// The cycles at which the slope changes under a spectrum, where that is not at the limit.
    pub bend: Option<f64>,
    /// The share of the limit under which a load has an infinite life in a check of finite life. It is under 1 where
    /// a code factors the load less for that check than for the check against the limit.
    pub harmless_share: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub range: StressRange,
    pub cycles: f64,
}

/// A curve that has been checked and worked out.
#[derive(Clone, Debug, PartialEq)]
pub struct SnLine {
    pub spec: LineSpec,
    /// The fatigue limit, or where it would be but for `endurance: false`.
    pub limit: Option<Point>,
    /// Where the slope changes.
    pub knee: Option<Point>,
    /// The slope under the knee; the first slope where there is no knee.
    pub second_slope: f64,
    pub cutoff: Option<Point>,
    /// For a curve through points. `spec` is then its last stretch.
    pub table: Option<Table>,
}

impl LineSpec {
    pub const DEFAULT_ENDURANCE: bool = true;

    pub fn through(range: StressRange, at: f64, slope: f64) -> Self {
        Self {
            range,
            at,
            slope,
            limit: None,
            second_slope: None,
            cutoff: None,
            endurance: Self::DEFAULT_ENDURANCE,
            bend: None,
            harmless_share: 1.0,
        }
    }

    /// log N = `log_c` − `slope` log(range in MPa).
    pub fn from_log_c(log_c: f64, slope: f64) -> Self {
        const AT: f64 = 2e6;
        Self::through(StressRange(10f64.powf((log_c - AT.log10()) / slope)), AT, slope)
    }

    /// The same line, stated by its point at `cycles`.
    pub fn stated_at(self, cycles: f64) -> Self {
        Self {
            range: Point { range: self.range, cycles: self.at }.along_to(cycles, self.slope).range,
            at: cycles,
            ..self
        }
    }

    pub fn with_limit(self, limit: Limit, second_slope: Option<f64>) -> Self {
        Self { limit: Some(limit), second_slope, ..self }
    }

    pub fn scaled(self, factor: f64) -> Self {
        let limit = match self.limit {
            Some(Limit::Range(range)) => Some(Limit::Range(StressRange(range.0 * factor))),
            other => other,
        };
        Self { range: StressRange(self.range.0 * factor), limit, ..self }
    }

    pub fn build(self) -> Result<SnLine> {
        let anchor = Point { range: self.range, cycles: self.at };
        let limit = self.limit.map(|limit| match limit {
            Limit::Cycles(cycles) => anchor.along_to(cycles, self.slope),
            Limit::Range(range) => Point { range, cycles: self.at * (self.range.0 / range.0).powf(self.slope) },
        });
        let knee = self.bend.map(|cycles| anchor.along_to(cycles, self.slope)).or(limit);
        if knee.is_none() && self.second_slope.is_some() {
            return Err(Error::input("m2", "`m2` is the slope under the limit, and this curve has no limit")
                .help("add `knee`, `limit_range` or `limit_amplitude`"));
        }
        let second_slope =
            if knee.is_some() { self.second_slope.unwrap_or(2.0 * self.slope - 1.0) } else { self.slope };
        if second_slope <= 0.0 {
            return Err(Error::input("m", "the default second slope, 2m − 1, is not positive for so small an `m`")
                .help("state `m2`"));
        }
        if let (Some(knee), Some(cutoff)) = (knee, self.cutoff)
            && exceeds(knee.cycles, cutoff)
        {
            let message =
                format!("the cut-off at {} cycles comes before the knee at {}", figure(cutoff), figure(knee.cycles));
            return Err(Error::input("cutoff", message));
        }
        let cutoff = self.cutoff.map(|cycles| knee.unwrap_or(anchor).along_to(cycles, second_slope));
        if ![Some(anchor), limit, knee, cutoff]
            .iter()
            .flatten()
            .all(|point| point.range.0.is_normal() && point.cycles.is_normal())
        {
            return Err(Error::invalid("the figures of this curve are too large or too small to compute with"));
        }
        Ok(SnLine { spec: self, limit, knee, second_slope, cutoff, table: None })
    }
}

impl Point {
    fn along_to(self, cycles: f64, slope: f64) -> Self {
        Self { range: StressRange(self.range.0 * (self.cycles / cycles).powf(1.0 / slope)), cycles }
    }
}

impl SnLine {
    /// The point that both slopes pass through.
    pub fn pivot(&self) -> Point {
        self.knee.unwrap_or(Point { range: self.spec.range, cycles: self.spec.at })
    }

    /// The points of its table, the highest first.
    pub fn table_points(&self) -> impl Iterator<Item = Point> {
        self.table.iter().flat_map(|table| table.points(self.spec.range))
    }

    /// The stretch of its table that holds at `range`, unless that is the last.
    pub fn upper_stretch(&self, range: StressRange) -> Option<Stretch> {
        self.table.as_ref()?.stretch(self.spec.range, |point| point.range >= range)
    }

    /// Whether [`Self::law`] holds at every range.
    pub fn follows_law(&self) -> bool {
        self.table.is_none()
    }

    /// Damage under a spectrum is its sum over the pivot's cycles.
    pub fn law(&self) -> PowerLaw {
        let pivot = self.pivot().range.0;
        let floor =
            if self.second_slope.is_infinite() { pivot } else { self.cutoff.map_or(0.0, |cutoff| cutoff.range.0) };
        PowerLaw { pivot, upper_slope: self.spec.slope, lower_slope: self.second_slope, floor }
    }

    /// The constant-amplitude fatigue limit.
    pub fn endurance_limit(&self) -> Option<StressRange> {
        if self.spec.endurance { Some(self.limit?.range) } else { None }
    }

    /// The range at or under which a load does no damage at all.
    pub fn harmless_range(&self) -> Option<StressRange> {
        self.endurance_limit().map(|limit| StressRange(limit.0 * self.spec.harmless_share))
    }

    pub fn endures(&self, range: StressRange) -> bool {
        self.harmless_range().is_some_and(|limit| !exceeds(range.0, limit.0))
    }

    /// Where a constant range stops doing damage, on the first slope.
    pub fn harmless_point(&self) -> Option<Point> {
        let range = self.harmless_range()?;
        Some(Point { range, cycles: self.first_slope_life(range) })
    }

    /// The life on the first slope, continued past any knee.
    pub fn first_slope_life(&self, range: StressRange) -> f64 {
        self.spec.at * (self.spec.range.0 / range.0).powf(self.spec.slope)
    }

    /// The life at `range` in a load that exceeds the fatigue limit.
    pub fn life_in_spectrum(&self, range: StressRange) -> f64 {
        match self.upper_stretch(range) {
            Some(stretch) => stretch.life(range),
            None => self.pivot().cycles / self.law().term(range.0, 1.0).total(),
        }
    }

    /// Under constant amplitude.
    pub fn life(&self, range: StressRange) -> f64 {
        if self.endures(range) { f64::INFINITY } else { self.life_in_spectrum(range) }
    }

    /// Under constant amplitude.
    pub fn range_at(&self, cycles: f64) -> StressRange {
        let passed = |point: Point| point.cycles <= cycles;
        if let Some(stretch) = self.table.as_ref().and_then(|table| table.stretch(self.spec.range, passed)) {
            return stretch.from.along_to(cycles, stretch.slope).range;
        }
        let pivot = self.pivot();
        let slope = if cycles <= pivot.cycles { self.spec.slope } else { self.second_slope };
        let floor = self.harmless_range().map_or(self.law().floor, |limit| limit.0);
        StressRange(pivot.along_to(cycles, slope).range.0.max(floor))
    }

    /// Of the first slope, for ranges in MPa.
    pub fn log_c_range(&self) -> f64 {
        self.spec.at.log10() + self.spec.slope * self.spec.range.0.log10()
    }

    pub fn log_c_amplitude(&self) -> f64 {
        self.log_c_range() - self.spec.slope * 2f64.log10()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::numeric::assert_close;

    // By hand: 100 MPa at 1e6 cycles, slope 3, then Haibach's 5 to a cut-off of 100 / 100^(1/5) = 39.8 MPa.
    #[test]
    fn a_range_under_the_limit_does_damage_only_in_a_spectrum() {
        let spec = LineSpec::through(StressRange(100.0), 1e6, 3.0).with_limit(Limit::Cycles(1e6), None);
        let line = LineSpec { cutoff: Some(1e8), ..spec }.build().unwrap();
        assert_close(line.life(StressRange(200.0)), 125_000.0, 1e-12);
        assert_eq!(line.life(StressRange(100.0)), f64::INFINITY);
        assert_close(line.life_in_spectrum(StressRange(50.0)), 32e6, 1e-12);
        assert_eq!(line.life_in_spectrum(StressRange(39.7)), f64::INFINITY);
        assert_eq!(line.range_at(1e9), StressRange(100.0));
    }
}

//! An S-N curve of straight lines through points, on log-log axes.

use super::line::Point;
use super::{Derivation, Limit, LineSpec, Origin, SnCurve, TitleForm};
use crate::fatigue::working::{Column, Step, figure};
use crate::fatigue::{Error, Result, StressRange};
use crate::units::exceeds;
use std::sync::Arc;

/// What lies beyond the longest life of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableEnd {
    SlopeContinues,
    FatigueLimit,
}

/// The points of a table, the highest first. Each range is a multiple of that at the start of the last stretch, so
/// the points follow when the line is scaled.
#[derive(Clone, Debug, PartialEq)]
pub struct Table(Arc<[Point]>);

/// One straight piece of a curve.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    pub from: Point,
    pub slope: f64,
}

impl Stretch {
    fn between(from: Point, to: Point) -> Self {
        Self { from, slope: (to.cycles / from.cycles).ln() / (from.range.0 / to.range.0).ln() }
    }

    pub fn life(self, range: StressRange) -> f64 {
        self.from.cycles * (self.from.range.0 / range.0).powf(self.slope)
    }
}

impl Table {
    fn point(&self, index: usize, base: StressRange) -> Point {
        Point { range: StressRange(self.0[index].range.0 * base.0), ..self.0[index] }
    }

    /// `base` is the range at the start of the last stretch.
    pub(super) fn points(&self, base: StressRange) -> impl Iterator<Item = Point> {
        (0..self.0.len()).map(move |index| self.point(index, base))
    }

    /// The stretch after the last point that `is_passed`. `None` for the last stretch, which the line itself holds.
    pub(super) fn stretch(&self, base: StressRange, is_passed: impl Fn(Point) -> bool) -> Option<Stretch> {
        let passed =
            self.0.partition_point(|point| is_passed(Point { range: StressRange(point.range.0 * base.0), ..*point }));
        let start = passed.saturating_sub(1);
        (start + 2 < self.0.len()).then(|| Stretch::between(self.point(start, base), self.point(start + 1, base)))
    }
}

#[derive(Debug)]
struct StatedPoints(Vec<Point>);

impl Derivation for StatedPoints {
    fn steps(&self) -> Vec<Step> {
        let shown = || self.0.iter().step_by(self.0.len().div_ceil(48));
        let table = vec![
            Column::new("range", shown().map(|point| point.range)),
            Column::new("N", shown().map(|point| point.cycles)),
        ];
        let remark = "Straight lines on log-log axes join these points. The line above is the last of them.";
        vec![Step::input("Points of the curve").remark(remark).table(table)]
    }
}

impl SnCurve {
    /// `stresses` names the argument that holds the ranges.
    pub fn through_points(
        ranges: &[StressRange],
        cycles: &[f64],
        end: TableEnd,
        stresses: &'static str,
    ) -> Result<Self> {
        if ranges.len() != cycles.len() {
            let message = format!("there are {} stresses for {} lives", ranges.len(), cycles.len());
            return Err(Error::input("cycles", message));
        }
        let mut points: Vec<Point> =
            ranges.iter().zip(cycles).map(|(&range, &cycles)| Point { range, cycles }).collect();
        points.sort_by(|a, b| a.cycles.total_cmp(&b.cycles));
        let [.., from, to] = points[..] else {
            return Err(
                Error::input(stresses, "a table needs at least two points").help("`sn_curve` takes one, and a slope")
            );
        };
        points.windows(2).try_for_each(|pair| check_falls(pair[0], pair[1], stresses))?;

        let mut spec = LineSpec::through(from.range, from.cycles, Stretch::between(from, to).slope);
        if end == TableEnd::FatigueLimit {
            spec = spec.with_limit(Limit::Range(to.range), None);
        }
        let relative = points.iter().map(|point| Point { range: StressRange(point.range.0 / from.range.0), ..*point });
        let table = Table(relative.collect());
        let title = format!("Table of {} points", points.len());
        let origin = Origin {
            title,
            title_form: TitleForm::Name,
            derivation: Some(Arc::new(StatedPoints(points))),
            ..Origin::default()
        };
        let mut curve = Self::new(spec, origin)?;
        curve.line.table = Some(table);
        Ok(curve)
    }
}

fn check_falls(earlier: Point, later: Point, stresses: &'static str) -> Result<()> {
    let [first, second] = [earlier.cycles, later.cycles].map(figure);
    if !exceeds(later.cycles, earlier.cycles) {
        return Err(Error::input("cycles", format!("two points of the table are at {first} cycles"))
            .help("a table is a curve, with one stress for each life; `fit_sn` fits a curve to specimens"));
    }
    if exceeds(earlier.range.0, later.range.0) {
        return Ok(());
    }
    let help = if exceeds(later.range.0, earlier.range.0) {
        "a longer life needs a lower stress; `fit_sn` fits a curve to scattered specimens"
    } else {
        "for a fatigue limit, end the table where it turns level, and add `limit: true`"
    };
    Err(Error::input(stresses, format!("the stress does not fall between {first} and {second} cycles")).help(help))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::numeric::assert_close;

    // Halving the stress gives 4, 8 and then 32 times the life, so the slopes are 2, 3 and 5.
    #[test]
    fn each_stretch_has_its_own_slope_in_both_directions() {
        let ranges = [800.0, 400.0, 200.0, 100.0].map(StressRange);
        let curve =
            SnCurve::through_points(&ranges, &[2.5e3, 1e4, 8e4, 2.56e6], TableEnd::SlopeContinues, "range").unwrap();
        let lives = [(1600.0, 625.0), (500.0, 6400.0), (400.0, 1e4), (250.0, 40_960.0), (50.0, 81.92e6)];
        for (range, life) in lives {
            assert_close(curve.line.life(StressRange(range)), life, 1e-12);
            assert_close(curve.line.range_at(life).0, range, 1e-12);
            assert_close(curve.scaled(0.5).unwrap().line.life(StressRange(range / 2.0)), life, 1e-12);
        }
    }
}

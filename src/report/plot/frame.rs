//! A chart laid out in a square from 0 to 1, with y upwards, and cut off at its edges.

use super::ruler::{Ruler, shows_dates};
use crate::fatigue::chart::{Axis, Chart, ChartType, Grid, Mark, Point, Scale, Series};
use crate::report::{printable, wrap};
use crate::spelling::counted;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

const MOST_IN_LEGEND: usize = 24;

pub struct Frame<'a> {
    pub chart: &'a Chart,
    pub x: Ruler,
    pub y: Ruler,
}

#[derive(Clone, Copy)]
pub struct Rectangle {
    pub low: Point,
    pub high: Point,
}

/// The shades of a grid, which go by the logarithm of its values.
pub struct Shading {
    pub least: f64,
    pub greatest: f64,
}

impl Shading {
    pub fn of(grid: &Grid) -> Option<Self> {
        let values = || grid.cells.iter().map(|cell| cell.value.clamp(f64::MIN_POSITIVE, f64::MAX));
        Some(Self { least: values().reduce(f64::min)?, greatest: values().reduce(f64::max)? })
    }

    /// From 0 to 1.
    pub fn depth(&self, value: f64) -> f64 {
        let span = self.greatest.ln() - self.least.ln();
        if span > 0.0 { ((value.ln() - self.least.ln()) / span).clamp(0.0, 1.0) } else { 1.0 }
    }

    pub fn value_at(&self, depth: f64) -> f64 {
        (self.least.ln() * (1.0 - depth) + self.greatest.ln() * depth).exp()
    }
}

/// How far a chart reaches along x and along y.
fn extents(chart: &Chart) -> (Vec<f64>, Vec<f64>) {
    let (mut xs, mut ys) = (Vec::new(), Vec::new());
    for series in &chart.series {
        for point in &series.points {
            match series.mark {
                Mark::Level => ys.push(point.y),
                Mark::Upright => xs.push(point.x),
                Mark::Bars { width } => {
                    xs.extend([point.x - width / 2.0, point.x + width / 2.0]);
                    ys.extend([0.0, point.y]);
                }
                _ => {
                    xs.push(point.x);
                    ys.push(point.y);
                }
            }
        }
    }
    for (grid, cell) in chart.grid.iter().flat_map(|grid| grid.cells.iter().map(move |cell| (grid, cell))) {
        xs.extend([cell.corner.x, cell.corner.x + grid.cell_size.x]);
        ys.extend([cell.corner.y, cell.corner.y + grid.cell_size.y]);
    }
    (xs, ys)
}

/// A little beyond the extremes, but never across zero, so that nothing runs along the edge of the frame.
fn clearance(axis: &Axis, values: &[f64]) -> Vec<f64> {
    let scale = axis.scale;
    let shown = || {
        values
            .iter()
            .copied()
            .chain(axis.from)
            .filter(|value| value.is_finite() && (scale != Scale::Log || *value > 0.0))
    };
    let (Some(low), Some(high)) = (shown().reduce(f64::min), shown().reduce(f64::max)) else { return Vec::new() };
    let margin = high / 100.0 - low / 100.0;
    let ratio = (high / low).powf(0.01);
    let beyond = if scale == Scale::Log { [low / ratio, high * ratio] } else { [low - margin, high + margin] };
    beyond.into_iter().zip([low, high]).filter(|(beyond, end)| beyond * end > 0.0).map(|(beyond, _)| beyond).collect()
}

fn is_inside(point: &Point) -> bool {
    [point.x, point.y].iter().all(|share| (-1e-4..=1.0 + 1e-4).contains(share))
}

/// The part of a segment that is in the square (Liang and Barsky).
fn clipped(from: Point, to: Point) -> Option<[Point; 2]> {
    if is_inside(&from) && is_inside(&to) {
        return Some([from, to]);
    }
    let (mut enter, mut leave) = (0f64, 1f64);
    for (start, change) in [(from.x, to.x - from.x), (from.y, to.y - from.y)] {
        if change != 0.0 {
            let (at_zero, at_one) = (-start / change, (1.0 - start) / change);
            (enter, leave) = (enter.max(at_zero.min(at_one)), leave.min(at_zero.max(at_one)));
        } else if !(-1e-4..=1.0 + 1e-4).contains(&start) {
            return None;
        }
    }
    let at = |share: f64| Point { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
    (enter < leave).then(|| [if enter == 0.0 { from } else { at(enter) }, if leave == 1.0 { to } else { at(leave) }])
}

impl<'a> Frame<'a> {
    /// Lays the chart out with about `x_labels` and `y_labels` labels along its axes.
    pub fn new(chart: &'a Chart, x_labels: usize, y_labels: usize) -> Self {
        let (mut xs, mut ys) = extents(chart);
        if chart.grid.is_none() {
            ys.extend(clearance(&chart.y, &ys));
        }
        if matches!(chart.kind, ChartType::Haigh | ChartType::Growth) {
            xs.extend(clearance(&chart.x, &xs));
        }
        let roomy = Ruler::new(&chart.x, xs.iter().copied(), x_labels);
        // Each label has room for about eight characters, so longer ones must be fewer.
        let longest = roomy.labels().map(|(_, label)| label.len()).max().unwrap_or(0);
        let x = if longest > 7 { Ruler::new(&chart.x, xs.into_iter(), x_labels * 7 / longest) } else { roomy };
        Self { chart, x, y: Ruler::new(&chart.y, ys.into_iter(), y_labels) }
    }

    fn place(&self, point: Point) -> Option<Point> {
        Some(Point { x: self.x.share(point.x)?, y: self.y.share(point.y)? })
    }

    fn places(&self, series: &Series) -> Vec<Option<Point>> {
        let ends = [0.0, 1.0].into_iter();
        match (series.mark, series.points.first()) {
            (Mark::Level, Some(point)) => ends.map(|x| Some(Point { x, y: self.y.share(point.y)? })).collect(),
            (Mark::Upright, Some(point)) => ends.map(|y| Some(Point { x: self.x.share(point.x)?, y })).collect(),
            _ => series.points.iter().map(|point| self.place(*point)).collect(),
        }
    }

    pub fn dots(&self, series: &Series) -> Vec<Point> {
        self.places(series).into_iter().flatten().filter(is_inside).collect()
    }

    /// The unbroken pieces of a line. A point with no neighbour is a piece of no length.
    pub fn strokes(&self, series: &Series) -> Vec<Vec<Point>> {
        let mut strokes: Vec<Vec<Point>> = Vec::new();
        for run in self.places(series).split(Option::is_none) {
            let run: Vec<Point> = run.iter().flatten().copied().collect();
            let lone = if let [only] = run[..] { clipped(only, only) } else { None };
            for [from, to] in run.windows(2).filter_map(|pair| clipped(pair[0], pair[1])).chain(lone) {
                match strokes.last_mut().filter(|stroke| stroke.last() == Some(&from)) {
                    Some(stroke) => stroke.push(to),
                    None => strokes.push(vec![from, to]),
                }
            }
        }
        strokes
    }

    /// On a log axis, what starts at zero starts at the edge.
    pub fn rectangle(&self, low: Point, high: Point) -> Option<Rectangle> {
        let start = Point { x: self.x.share(low.x).unwrap_or(0.0), y: self.y.share(low.y).unwrap_or(0.0) };
        let [low, high] =
            [start, self.place(high)?].map(|at| Point { x: at.x.clamp(0.0, 1.0), y: at.y.clamp(0.0, 1.0) });
        (high.x > low.x && high.y > low.y).then_some(Rectangle { low, high })
    }

    pub fn bars(&self, series: &Series, width: f64) -> Vec<Rectangle> {
        let bar = |top: &Point| self.rectangle((top.x - width / 2.0, 0.0).into(), (top.x + width / 2.0, top.y).into());
        series.points.iter().filter_map(bar).collect()
    }

    /// The cells of the grid, each with the depth of its shade.
    pub fn cells(&self) -> Vec<(Rectangle, f64)> {
        let Some((grid, shading)) = self.chart.grid.as_ref().and_then(|grid| Some((grid, Shading::of(grid)?))) else {
            return Vec::new();
        };
        let far = |corner: Point| Point { x: corner.x + grid.cell_size.x, y: corner.y + grid.cell_size.y };
        let cells = grid.cells.iter();
        cells
            .filter_map(|cell| Some((self.rectangle(cell.corner, far(cell.corner))?, shading.depth(cell.value))))
            .collect()
    }

    /// The series that have a name, each with its place among all.
    pub fn legend(&self) -> impl Iterator<Item = (usize, &'a Series)> + use<'a> {
        self.chart.series.iter().enumerate().filter(|(_, series)| !series.name.is_empty()).take(MOST_IN_LEGEND)
    }

    /// The chart's own notes, followed by notes on what could not be drawn.
    pub fn notes(&self) -> String {
        let mut lost = 0;
        let mut outside = 0;
        // A line and its own dots count once.
        for series in self.chart.series.chunk_by(|a, b| a.points == b.points).map(|alike| &alike[0]) {
            let places = self.places(series);
            let lost_here = places.iter().filter(|place| place.is_none()).count();
            lost += lost_here.min(series.points.len());
            if matches!(series.mark, Mark::Dots | Mark::Runouts | Mark::Focus) {
                outside += places.len() - lost_here - self.dots(series).len();
            }
        }
        let unnamed = self.chart.series.iter().filter(|series| !series.name.is_empty()).count() - self.legend().count();
        let found = [
            (self.chart.series.is_empty() && self.cells().is_empty() && self.chart.picture.is_none())
                .then(|| "There is nothing to draw.".to_owned()),
            (lost > 0)
                .then(|| format!("Not drawn: {}, infinite or not above zero on a log axis.", counted(lost, "point"))),
            (outside > 0).then(|| format!("Outside the axes: {}.", counted(outside, "point"))),
            (unnamed > 0).then(|| format!("The legend leaves out the last {unnamed}.")),
        ];
        self.chart.notes.iter().cloned().chain(found.into_iter().flatten()).collect::<Vec<_>>().join(" ")
    }
}

/// Cuts text to one line of at most `width` columns, and makes it safe for a terminal.
pub fn fitted(text: &str, width: usize) -> String {
    let text = printable(text).replace(['\n', '\r', '\t'], " ");
    if text.width() <= width {
        return text;
    }
    let mut used = 0;
    let fits = |character: &char| {
        used += character.width().unwrap_or(0);
        used < width
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// Breaks text into lines of at most `width` columns.
pub fn wrapped(text: &str, width: usize) -> Vec<String> {
    wrap::lines(&fitted(text, 4000), width).into_iter().filter(|line| !line.is_empty()).collect()
}

/// The label and unit of an axis. If they do not fit, the label is shortened and the unit is kept.
pub fn heading(axis: &Axis, width: usize) -> String {
    let unit = if axis.unit.is_plain() || shows_dates(axis) { String::new() } else { format!(" [{}]", axis.unit) };
    fitted((fitted(&axis.label, width.saturating_sub(unit.width())) + &unit).trim_start(), width)
}

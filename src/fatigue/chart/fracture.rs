//! The failure assessment diagram.

use super::{Axis, Chart, ChartType, Mark, Point, Series, SeriesColour, evenly};
use crate::fatigue::crack::{DiagramLine, DiagramPoint, Plateau};

/// The line alone, with room for these points.
pub fn fracture_diagram(line: DiagramLine, points: &[DiagramPoint]) -> Chart {
    let reach = |value: fn(&DiagramPoint) -> f64, least: f64| {
        1.1 * points.iter().map(value).filter(|value| value.is_finite()).fold(least, f64::max)
    };
    let just_under = 1.0 - 1e-9;
    let cut_off = line.cut_off();
    let plastic = evenly(1.0, (just_under * cut_off).max(1.0), 41);
    let curve = evenly(0.0, just_under, 61).chain(plastic).chain([cut_off]).map(|lr| (lr, line.limit(lr)));
    let x = Axis::plain("Lr, reference stress over the yield stress").between(0.0, reach(|point| point.lr, cut_off));
    let y = Axis::plain("Kr, K over the toughness").between(0.0, reach(|point| point.kr, 1.05));
    let name = if line.plateau == Plateau::Present { "Option 1, with a yield plateau" } else { "Option 1" };
    Chart::new(ChartType::Fracture, "Failure assessment diagram", x, y)
        .with([Series::new(name, Mark::Line, SeriesColour::STRENGTH, curve)])
        .noting(["A point inside the line passes."])
}

impl From<DiagramPoint> for Point {
    fn from(point: DiagramPoint) -> Self {
        Self { x: point.lr, y: point.kr }
    }
}

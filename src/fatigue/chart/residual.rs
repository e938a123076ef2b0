//! Residual stress against depth.

use super::{Axis, Chart, ChartType, Mark, Named, Series, SeriesColour, millimetres};
use crate::fatigue::{Length, Residual};

/// With the depth of a flaw, if there is one.
pub fn residual_profiles(residuals: &[Named<Residual>], flaw: Option<Length>) -> Chart {
    let last_depth = |residual: &Named<Residual>| match &residual.item {
        Residual::Profile(profile) => profile.points().last().map(|point| point.depth),
        Residual::Uniform { .. } => None,
    };
    let deepest = residuals.iter().filter_map(last_depth).chain(flaw).map(millimetres).fold(0.0, f64::max);
    let end = if deepest > 0.0 { 1.1 * deepest } else { 1.0 };
    let (x, y) = (Axis::length("Depth").between(0.0, end), Axis::stress("Residual stress, tension positive"));
    let mut chart =
        Chart::new(ChartType::Residual, "Residual stress", x, y).with([Series::level("", SeriesColour::Grey, 0.0)]);
    for (index, Named { name, item }) in residuals.iter().enumerate() {
        let (stated, ends): (Vec<(f64, f64)>, _) = match item {
            Residual::Uniform { stress, .. } => (Vec::new(), [*stress; 2]),
            Residual::Profile(profile) => (
                profile.points().iter().map(|point| (millimetres(point.depth), point.stress.0)).collect(),
                [0.0, f64::INFINITY].map(|depth| profile.at(Length(depth))),
            ),
        };
        let below = stated.last().map(|last| (last.0, ends[1].0)).filter(|below| stated.last() != Some(below));
        let line = [(0.0, ends[0].0)].into_iter().chain(stated.iter().copied()).chain(below).chain([(end, ends[1].0)]);
        let dots = if stated.len() <= 60 { stated.clone() } else { Vec::new() };
        let relaxes = matches!(item, Residual::Uniform { relax: true, .. });
        chart = chart
            .with([
                Series::new(name, Mark::Line, SeriesColour::Palette(index), line),
                Series::new("", Mark::Dots, SeriesColour::Palette(index), dots),
            ])
            .noting(relaxes.then_some("The stress is drawn as it is stated, before any load relaxes it."));
    }
    chart.with(flaw.map(|depth| Series::upright("depth of the flaw", SeriesColour::LOAD, millimetres(depth))))
}

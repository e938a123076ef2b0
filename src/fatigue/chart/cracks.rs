//! Cracks, and the residual stress that they lie in.

use super::{Axis, Chart, ChartType, Mark, Named, Point, Series, SeriesColour, by_ratio, evenly, millimetres};
use crate::fatigue::crack::Crack;
use crate::fatigue::load::{Block, Load, Spectrum};
use crate::fatigue::method::{Governing, Method, Outcome};
use crate::fatigue::working::{Column, Working};
use crate::fatigue::{Intensity, Joint, Length, Measure, Residual, Result, Scope, Stress};
use crate::units::{Quantity, exceeds};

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
        let line = [(0.0, ends[0].0)].into_iter().chain(stated.iter().copied()).chain([(end, ends[1].0)]);
        let dots = stated.iter().copied().filter(|_| stated.len() <= 60);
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

/// The one cycle that spans a load, if it has one. No other opens a crack further, so a history need not be read again.
fn spanning_cycle(load: &Load) -> Result<Option<Spectrum>> {
    let summary = load.summary()?;
    let is_spanned =
        summary.means_known && !summary.has_tail && !exceeds(summary.highest - summary.lowest, summary.max_range);
    let block = Block::between(summary.lowest, summary.highest, 1.0);
    Ok(is_spanned.then(|| Spectrum::of_blocks(vec![block], true, Stress::unit(), load.spectrum.control.clone())))
}

/// Runs the method on cracks of the same shape and other sizes, as far as its shape factors hold.
pub fn threshold(method: &dyn Method, joint: &Joint, load: &Load, outcome: &Outcome) -> Result<Option<Chart>> {
    let (Some(flaw), Some(Governing::Tip { range, .. })) = (joint.flaw, &outcome.governing) else { return Ok(None) };
    let Some(crack) = flaw.crack() else { return Ok(None) };
    let is_beyond = |outcome: &Outcome| outcome.notes.iter().any(|note| note.scope == Scope::CrackSize);
    let spanning = spanning_cycle(load)?;
    let load = spanning.as_ref().map_or(*load, Spectrum::once);
    let (mut ranges, mut thresholds) = (Vec::new(), Vec::new());
    for size in by_ratio(crack.size().0 / 20.0, crack.size().0 * 20.0, 161).map(Length) {
        let sized = Joint { flaw: Some(flaw.resized(size)), ..joint.clone() };
        if sized.check_flaw_fits().is_err() {
            break;
        }
        let found = method.assess(&sized, &load, &mut Working::silent())?;
        if is_beyond(&found) && size.0 > crack.size().0 * 1.001 {
            break;
        }
        if let Some(Governing::Tip { range, threshold }) = found.governing {
            ranges.push((millimetres(size), range.0));
            thresholds.push((millimetres(size), threshold.0));
            // Further on, the crossing would be too small to see.
            if range.0 > 3.0 * threshold.0 && size.0 > 2.0 * crack.size().0 {
                break;
            }
        }
    }
    let x = Axis::length(if crack.depth().is_some() { "Crack depth" } else { "Half length of the crack" }).log();
    let y = Axis::new("Range of stress intensity", Intensity::unit()).starting_at(0.0);
    let has_two_points = matches!(crack, Crack::HalfEllipse { .. });
    let sound_governs =
        outcome.flaw_utilisation.is_some_and(|flaw| exceeds(outcome.quantity("sr").unwrap_or(0.0), flaw));
    let chart = Chart::new(ChartType::Threshold, "ΔK and its threshold against crack size", x, y)
        .with([
            Series::new("threshold at the crack's own R", Mark::Line, SeriesColour::STRENGTH, thresholds),
            Series::new("ΔK", Mark::Line, SeriesColour::LOAD, ranges),
            Series::new("the flaw", Mark::Focus, SeriesColour::LOAD, [(millimetres(crack.size()), range.0)]),
        ])
        .noting(["A crack grows where ΔK is above the threshold."])
        .noting(has_two_points.then_some("The crack keeps its shape. Both lines are for the worse of its deepest and its surface point, and may jump where that changes."))
        .noting(sound_governs.then_some("The utilisation is set by the limit of the material without a flaw, which this figure does not show."));
    Ok(Some(chart))
}

/// `utilisation` takes Kr and Sr, and is in proportion to them.
pub fn assessment_diagram(utilisation: impl Fn(f64, f64) -> f64, outcome: &Outcome) -> Chart {
    let on_curve = |x: f64, y: f64| Point { x: x / utilisation(y, x), y: y / utilisation(y, x) };
    let curve = evenly(0.0, 1.0, 121).map(|share| on_curve(share, 1.0 - share));
    let point = outcome.quantity("sr").zip(outcome.quantity("kr")).map(Point::from);
    let reach = |value: fn(Point) -> f64| {
        point.map(value).filter(|value| value.is_finite()).map_or(1.2, |value| (1.1 * value).max(1.2))
    };
    let x = Axis::plain("Sr, stress over the limit without a flaw").between(0.0, reach(|point| point.x));
    let y = Axis::plain("Kr, ΔK over the threshold").between(0.0, reach(|point| point.y));
    let ray = point
        .filter(|point| (point.x + point.y).is_normal())
        .map(|point| [(0.0, 0.0).into(), point, on_curve(point.x, point.y)]);
    let ray =
        ray.map(|[origin, point, limit]| [origin, if point.x + point.y > limit.x + limit.y { point } else { limit }]);
    Chart::new(ChartType::Flad, "Fatigue limit assessment diagram", x, y)
        .with([Series::new("limit curve", Mark::Line, SeriesColour::STRENGTH, curve)])
        .with(ray.map(|ray| Series::new("ray through the point", Mark::Dashed, SeriesColour::Grey, ray)))
        .with([Series::new("the flaw under its worst cycle", Mark::Focus, SeriesColour::LOAD, point)])
        .noting(["A point inside the curve passes."])
}

/// `path` is the table of a growth, and `service` is in cycles.
pub fn growth(path: &[Column], service: f64, ended_by: &str) -> Chart {
    let column = |name: &str| path.iter().find(|column| column.name == name);
    let (x, y) = (Axis::plain("Cycles").starting_at(0.0), Axis::length("Crack size").starting_at(0.0));
    let size = |name: &str, label: &str, colour| {
        let (cycles, sizes) = (column("cycles")?, column(name)?);
        let sizes = sizes.values.iter().map(|size| Quantity::new(*size, sizes.unit.clone()).shown_in(&y.unit).value);
        let mut points: Vec<Point> = cycles.values.iter().copied().zip(sizes).map(Point::from).collect();
        points.retain(|point| point.x.is_finite());
        // A crack that has stopped stays as it is.
        points.extend(
            points
                .last()
                .filter(|last| ended_by == "arrest" && last.x < service)
                .map(|last| Point { x: service, ..*last }),
        );
        Some(Series::new(label, if points.len() == 1 { Mark::Dots } else { Mark::Line }, colour, points))
    };
    let sizes =
        [size("half_length", "half length", SeriesColour::OTHER), size("depth", "depth", SeriesColour::STRENGTH)];
    let life = sizes.iter().flatten().flat_map(|series| series.points.last()).map(|last| last.x).fold(0.0, f64::max);
    // A service far beyond the life would press the growth against the edge.
    let is_far = life > 0.0 && service > 4.0 * life;
    let ending = if ended_by == "until" { "reaching `until`" } else { ended_by };
    Chart::new(ChartType::Growth, "Crack size against cycles", x, y)
        .with(sizes.into_iter().flatten())
        .with((!is_far).then(|| Series::upright("end of the service", SeriesColour::LOAD, service)))
        .noting([format!("The growth ends by {ending}.")])
        .noting(is_far.then(|| format!("The service of {} cycles ends far beyond the axis.", super::brief(service))))
}

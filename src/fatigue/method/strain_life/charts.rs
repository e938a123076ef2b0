//! The figures of a strain-life verdict.

use super::loops::Tally;
use crate::fatigue::chart::{
    Axis, Chart, ChartType, Mark, Named, Series, SeriesColour, brief, cyclic_points, evenly, percent,
    strain_life_curves,
};
use crate::fatigue::strain::{Constants, Loop, Shape, StrainCurve};
use crate::units::Atom;

/// More loops than this would hide one another.
const DRAWN_LOOPS: usize = 12;
/// Loops of a longer life than this are left out of the figure of the load.
const LONGEST_DRAWN_LIFE: f64 = 1e12;
/// The steps of the load's line are at least this ratio apart in strain.
const LEAST_STEP: f64 = 1.005;

/// Each branch runs from one tip to the other, with plastic strain that grows as on the cyclic curve.
fn outline(constants: &Constants, drawn: &Loop) -> Vec<(f64, f64)> {
    let elastic = drawn.range.stress / constants.modulus.0;
    let plastic = drawn.range.strain - elastic;
    let bottom = drawn.top - drawn.range;
    let branch = |sign: f64| {
        let from = if sign > 0.0 { bottom } else { drawn.top };
        evenly(0.0, 1.0, 41).map(move |share| {
            let strain = elastic * share + plastic * share.powf(1.0 / constants.hardening);
            (percent(from.strain + sign * strain), from.stress + sign * share * drawn.range.stress)
        })
    };
    match drawn.shape {
        Shape::Closed => branch(1.0).chain(branch(-1.0)).collect(),
        Shape::Rising => branch(1.0).collect(),
        Shape::Falling => branch(-1.0).collect(),
    }
}

pub(super) fn hysteresis(constants: &Constants, tally: &Tally) -> Chart {
    let rows = tally.most_damaging(DRAWN_LOOPS);
    let worst = tally.worst.map(|row| row.worst);
    let loops = || rows.iter().map(|row| row.worst).chain(worst);
    let strains = || loops().flat_map(|drawn| [drawn.base.strain, drawn.top.strain, (drawn.top - drawn.range).strain]);
    let mut cyclic: Vec<_> = cyclic_points(constants, strains().fold(0.0, f64::min)).collect();
    cyclic.reverse();
    cyclic.extend(cyclic_points(constants, strains().fold(0.0, f64::max)));
    let mut series = vec![Series::new("cyclic curve", Mark::Dashed, SeriesColour::Grey, cyclic)];
    let others = rows
        .iter()
        .filter(|row| worst.is_none_or(|worst| (worst.top, worst.range) != (row.worst.top, row.worst.range)));
    series.extend(others.enumerate().map(|(index, row)| {
        let name = if index == 0 { "other loops" } else { "" };
        Series::new(name, Mark::Trace, SeriesColour::STRENGTH, outline(constants, &row.worst))
    }));
    series.extend(
        worst.map(|worst| Series::new("worst loop", Mark::Line, SeriesColour::LOAD, outline(constants, &worst))),
    );
    let is_cut = tally.table.rows.len() > rows.len();
    let x = Axis::new("Local strain", Atom::Percent.into());
    Chart::new(ChartType::Hysteresis, "Hysteresis at the notch root", x, Axis::stress("Local stress"))
        .with(series)
        .noting(is_cut.then(|| format!("The {DRAWN_LOOPS} rows of `loops` that do the most damage are drawn.")))
}

/// The cycles of the service at or above each amplitude, against the curve.
pub(super) fn against_curve(curve: &StrainCurve, tally: &Tally, repeats: f64) -> Chart {
    let mut rows: Vec<_> =
        tally.table.rows.iter().filter(|row| (0.5..LONGEST_DRAWN_LIFE).contains(&row.life())).collect();
    rows.sort_by(|a, b| a.life().total_cmp(&b.life()));
    let mut corners: Vec<(f64, f64)> = Vec::new();
    let mut cycles = 0.0;
    for row in rows {
        cycles += repeats * row.count;
        let amplitude = percent(curve.constants.amplitude_at(row.life()));
        match corners.last_mut() {
            Some(last) if last.1 < LEAST_STEP * amplitude => last.0 = cycles,
            _ => corners.push((cycles, amplitude)),
        }
    }
    let shortest = tally.worst.map(|worst| worst.shortest).filter(|life| life.is_normal());
    let counts = corners.iter().map(|corner| corner.0);
    let reach: Vec<f64> = counts.chain(shortest).collect();
    let chart = strain_life_curves(&[Named { name: "strain-life curve".to_owned(), item: curve }], &reach);
    let left = chart.series.iter().flat_map(|series| &series.points).map(|point| point.x).fold(f64::INFINITY, f64::min);
    let mut steps = Vec::new();
    for (cycles, amplitude) in corners.into_iter().filter(|corner| corner.0 >= left) {
        steps.extend([(steps.last().map_or(left, |last: &(f64, f64)| last.0), amplitude), (cycles, amplitude)]);
    }
    let end = if let [_, only] = steps[..] { Some(only) } else { None };
    let note = format!(
        "Each loop is drawn at the fully reversed amplitude that has the same life. The damage is {}.",
        brief(repeats * tally.damage)
    );
    Chart { title: "The load against the strain-life curve".to_owned(), ..chart }
        .with([
            Series::new("load over the service", Mark::Line, SeriesColour::LOAD, steps),
            Series::new("", Mark::Focus, SeriesColour::LOAD, end),
        ])
        .noting([note])
}

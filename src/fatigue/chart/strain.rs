//! The strain-life curve and the cyclic stress-strain curve. Strains are drawn in per cent.

use super::{Axis, Chart, ChartType, Mark, Named, Series, SeriesColour, by_ratio, evenly};
use crate::fatigue::strain::{Constants, NotchRule, Response, StrainCurve};
use crate::units::Atom;

const FEWEST_CYCLES: f64 = 10.0;
const MOST_CYCLES: f64 = 1e7;
/// The cyclic curve is drawn at least to this strain.
const USUAL_STRAIN: f64 = 0.01;

pub fn percent(strain: f64) -> f64 {
    100.0 * strain
}

/// The curves from 10 to 1e7 cycles, and as far beyond as `lives` and their tests reach.
pub fn strain_life_curves(curves: &[Named<&StrainCurve>], lives: &[f64]) -> Chart {
    let tested = curves.iter().flat_map(|curve| curve.item.tests()).map(|test| test.cycles);
    let reached = tested.chain(lives.iter().copied());
    let from = reached.clone().fold(FEWEST_CYCLES, f64::min).max(0.5);
    let to = reached.fold(MOST_CYCLES, f64::max).min(1e12);
    let mut series = Vec::new();
    for (index, Named { name, item: curve }) in curves.iter().enumerate() {
        let constants = &curve.constants;
        let line = |amplitude: fn(&Constants, f64) -> f64| {
            by_ratio(from, to, 121).map(move |cycles| (cycles, percent(amplitude(constants, cycles))))
        };
        if curves.len() == 1 {
            let floor = percent(constants.amplitude_at(to)) / 2.0;
            let plastic = line(Constants::plastic_amplitude).take_while(|(_, amplitude)| *amplitude > floor);
            series.push(Series::new(
                "elastic part",
                Mark::Dashed,
                SeriesColour::Grey,
                line(Constants::elastic_amplitude),
            ));
            series.push(Series::new("plastic part", Mark::Dashed, SeriesColour::OTHER, plastic));
        }
        let colour = SeriesColour::Palette(index);
        series.push(Series::new(name, Mark::Line, colour, line(Constants::amplitude_at)));
        let tests = curve.tests().iter().map(|test| (test.cycles, percent(test.strain_amplitude)));
        series.push(Series::new("", Mark::Dots, colour, tests));
    }
    let y = Axis::new("Strain amplitude", Atom::Percent.into()).log();
    Chart::new(ChartType::StrainLife, "Strain-life curve", Axis::plain("Cycles").log(), y).with(series)
}

/// The points of the cyclic curve from zero to `strain`.
pub fn cyclic_points(constants: &Constants, strain: f64) -> impl Iterator<Item = (f64, f64)> + use<> {
    let constants = *constants;
    let end = Response::new(constants, NotchRule::KnownStrain).cyclic(strain * constants.modulus.0).stress;
    evenly(0.0, end, 81).map(move |stress| (percent(constants.strain_at(stress.abs()).copysign(stress)), stress))
}

/// Both charts of curves that have no load.
pub fn of_strain_curves(curves: &[Named<&StrainCurve>]) -> Vec<Chart> {
    let tests = curves.iter().flat_map(|curve| curve.item.tests());
    let reach = tests.map(|test| test.strain_amplitude).fold(USUAL_STRAIN, f64::max);
    let series = curves.iter().enumerate().flat_map(|(index, Named { name, item: curve })| {
        let colour = SeriesColour::Palette(index);
        let tests = curve.tests().iter().map(|test| (percent(test.strain_amplitude), test.stress_amplitude.0));
        [
            Series::new(name, Mark::Line, colour, cyclic_points(&curve.constants, reach)),
            Series::new("", Mark::Dots, colour, tests),
        ]
    });
    let x = Axis::new("Strain amplitude", Atom::Percent.into()).starting_at(0.0);
    let y = Axis::stress("Stress amplitude").starting_at(0.0);
    let cyclic = Chart::new(ChartType::Hysteresis, "Cyclic stress-strain curve", x, y).with(series);
    vec![strain_life_curves(curves, &[]), cyclic]
}

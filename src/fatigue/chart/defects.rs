//! The sizes of defects, and the fatigue limit that each size leaves.

use super::{Axis, Chart, ChartType, Cloud, Mark, Named, Point, Series, SeriesColour, brief, by_ratio};
use crate::fatigue::fit::Gumbel;
use crate::fatigue::fracture::DefectLimit;
use crate::fatigue::load::AmplitudeMean;
use crate::fatigue::{Length, Result, StressAmplitude};
use crate::units::{Atom, Unit};

/// The fits are in `unit`. With a return period, each line goes on to its largest value.
pub fn gumbel(fits: &[Named<Gumbel>], unit: &Unit, return_period: Option<f64>) -> Result<Chart> {
    let y = Axis::plain("Reduced variate, −ln(−ln F)");
    let mut chart =
        Chart::new(ChartType::Gumbel, "Gumbel plot", Axis::new("Largest value in a specimen", unit.clone()), y);
    for (index, Named { name, item: fit }) in fits.iter().enumerate() {
        let (colour, variates) = (SeriesColour::Palette(index), fit.reduced_variates());
        let (first, last) = (variates[0], variates[variates.len() - 1]);
        let mut values = Cloud::new(Point { x: fit.sorted[variates.len() - 1] - fit.sorted[0], y: last - first });
        fit.sorted.iter().zip(variates).for_each(|(&x, y)| values.add(Point { x, y }, Point { x, y }));
        let largest = return_period.map(|period| fit.largest(period)).transpose()?;
        let largest = largest.map(|x| Point { x, y: (x - fit.location) / fit.scale });
        let ends = [first - 0.2, largest.map_or(last, |largest| largest.y.max(last)) + 0.2];
        let [location, scale] = [fit.location, fit.scale].map(|value| unit.after(brief(value)));
        let line = format!("location {location}, scale {scale}");
        let expected = largest.zip(return_period).map(|(largest, period)| {
            let name = format!("{} at a return period of {}", unit.after(brief(largest.x)), brief(period));
            Series::new(name, Mark::Focus, colour, [largest])
        });
        chart = chart
            .with([Series::new(name, Mark::Dots, colour, values.points.clone())])
            .with([Series::new(line, Mark::Line, colour, ends.map(|y| (fit.location + fit.scale * y, y)))])
            .with(expected)
            .noting(values.note());
    }
    Ok(chart)
}

/// A limit amplitude as a function of √area and the local R.
pub struct LimitLine<'a> {
    pub name: &'static str,
    pub mark: Mark,
    pub colour: SeriesColour,
    /// `None` at a size for which the line is not drawn.
    pub amplitude: &'a dyn Fn(Length, f64) -> Result<Option<StressAmplitude>>,
}

impl DefectLimit {
    pub fn resized(mut self, sqrt_area: Length) -> Self {
        self.defect.sqrt_area = sqrt_area;
        self
    }

    pub fn chart(&self, worst: Option<AmplitudeMean>) -> Result<Chart> {
        let within = |from: f64, to: f64| {
            move |size: Length, ratio| {
                Ok((from..to).contains(&size.in_micrometres()).then(|| self.resized(size).amplitude(ratio)))
            }
        };
        let lines = [
            LimitLine {
                name: "limit by √area",
                mark: Mark::Line,
                colour: SeriesColour::STRENGTH,
                amplitude: &within(0.0, 1000.1),
            },
            LimitLine {
                name: "out of its scope",
                mark: Mark::Dashed,
                colour: SeriesColour::Grey,
                amplitude: &within(999.9, f64::INFINITY),
            },
        ];
        limit_by_size(self.defect.sqrt_area, worst, &lines)
    }
}

/// At the R of the worst local cycle, or else at R = −1.
pub fn limit_by_size(size: Length, worst: Option<AmplitudeMean>, lines: &[LimitLine]) -> Result<Chart> {
    let ratio = worst.filter(|cycle| cycle.max().0 > 0.0).map(AmplitudeMean::ratio);
    let (size, at) = (size.in_micrometres(), ratio.unwrap_or(-1.0));
    let (from, to) = ((size / 3.0).min(10.0), (size * 3.0).max(1e4));
    let x = Axis::new("√area", Atom::Micrometre.into()).log().between(from, to);
    let title = format!("Fatigue limit against √area, at a local R of {}", brief(at));
    let mut chart = Chart::new(ChartType::Defect, title, x, Axis::stress("Local stress amplitude").log());
    for line in lines {
        let point = |x: f64| Ok((line.amplitude)(Length(x / 1e6), at)?.map(|amplitude| (x, amplitude.0)));
        let points = by_ratio(from, to, 181).filter_map(|x| point(x).transpose()).collect::<Result<Vec<_>>>()?;
        chart = chart.with([Series::new(line.name, line.mark, line.colour, points)]);
    }
    Ok(match worst.filter(|cycle| cycle.max().0 > 0.0) {
        Some(cycle) => chart.with([Series::new(
            "the flaw under its worst cycle",
            Mark::Focus,
            SeriesColour::LOAD,
            [(size, cycle.amplitude.0)],
        )]),
        None => chart
            .with([Series::upright("the flaw", SeriesColour::LOAD, size)])
            .noting(worst.map(|_| "Every cycle is wholly in compression, so none is drawn.")),
    })
}

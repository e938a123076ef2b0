//! Loads on their own, in any unit.

use super::range_bins::staircase;
use super::{
    Axis, Cell, Chart, ChartType, Envelope, Grid, Mark, Named, Point, RangeBins, Series, SeriesColour, brief,
    power_of_ten, round_step,
};
use crate::fatigue::load::{Load, LoadSource, Spectrum};
use crate::fatigue::{Context, Error, Result};
use crate::units::Unit;
use std::collections::BTreeMap;

/// The loads are in `unit`.
pub fn exceedance(loads: &[Named<Load>], unit: &Unit) -> Result<Chart> {
    let corners = loads.iter().map(|load| Ok(RangeBins::of(&load.item)?.corners())).collect::<Result<Vec<_>>>()?;
    let fewest = corners.iter().filter_map(|corners| corners.first()).map(|first| first.x).fold(1.0, f64::min);
    let left = power_of_ten(fewest.log10().floor().max(-300.0) as i32);
    let series = loads.iter().zip(&corners).enumerate().map(|(index, (load, corners))| {
        Series::new(&load.name, Mark::Line, SeriesColour::Palette(index), staircase(corners, left, 0.0))
    });
    let x = Axis::plain("Cycles at or above the range, in one pass").log().starting_at(left);
    Ok(Chart::new(ChartType::Sn, "Exceedance", x, Axis::new("Range", unit.clone()).starting_at(0.0)).with(series))
}

/// `None` for a spectrum that is no history.
pub fn history(context: Context, spectrum: &Spectrum) -> Result<Option<Chart>> {
    let LoadSource::History(history) = &spectrum.source else { return Ok(None) };
    let (signal, mut envelope) = (history.signal(), Envelope::default());
    for part in 0..signal.parts() {
        context.control.check()?;
        signal.stream(part, &mut |block| envelope.add(block)).map_err(Error::Foreign)?;
    }
    let points = envelope.samples().into_iter().map(|sample| (sample.index as f64, sample.value));
    let x = Axis::index("Sample").between(0.0, envelope.length().saturating_sub(1) as f64);
    let chart = Chart::new(
        ChartType::History,
        "History, as it is stated and with no factor",
        x,
        Axis::new("Nominal load", spectrum.unit.clone()),
    );
    Ok(Some(chart.with([Series::new("", Mark::Trace, SeriesColour::STRENGTH, points)]).noting(envelope.notes())))
}

/// The cycles of one pass by mean and range. The load is in `unit`.
pub fn matrix(load: &Load, unit: &Unit) -> Result<Chart> {
    let summary = load.summary()?;
    if !summary.means_known {
        return Err(Error::unknown_mean("a rainflow matrix"));
    }
    let cell_size =
        Point { x: round_step((summary.highest - summary.lowest) / 50.0), y: round_step(summary.max_range / 30.0) };
    let (mut counts, tail_start) = (BTreeMap::<(i64, i64), f64>::new(), load.tail_start()?);
    let borders: Vec<f64> = (1..=30).map(|row| f64::from(row) * cell_size.y).collect();
    load.visit(&borders, &mut |block| {
        if block.range <= tail_start
            && let Some(mean) = block.mean
        {
            let place = ((mean / cell_size.x + 1e-9).floor() as i64, (block.range / cell_size.y - 1e-9) as i64);
            *counts.entry(place).or_default() += block.count;
        }
        Ok(())
    })?;
    let cell = |((column, row), value): ((i64, i64), f64)| Cell {
        corner: Point { x: column as f64 * cell_size.x, y: row as f64 * cell_size.y },
        value,
    };
    let grid = Grid { label: "Cycles", cell_size, cells: counts.into_iter().map(cell).collect() };
    let [wide, high] = [cell_size.x, cell_size.y].map(|size| unit.after(brief(size)));
    let note = (!grid.cells.is_empty()).then(|| format!("A cell spans {wide} of mean and {high} of range."));
    let (x, y) = (Axis::new("Mean", unit.clone()), Axis::new("Range", unit.clone()).starting_at(0.0));
    Ok(Chart { grid: Some(grid), ..Chart::new(ChartType::Matrix, "Rainflow matrix", x, y) }.noting(note))
}

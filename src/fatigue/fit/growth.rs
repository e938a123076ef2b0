//! From crack growth tests to rates, and from rates to a law (ASTM E647).

use super::least_squares::regress;
use super::{Margin, normal_quantile};
use crate::fatigue::crack::GrowthRate;
use crate::fatigue::crack::law::{Paris, ParisFit, PowerConstants};
use crate::fatigue::{Error, Intensity, Length, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RateMethod {
    Secant,
    /// A parabola through each run of seven readings.
    SevenPoint,
}

#[derive(Clone, Copy, Debug)]
pub struct MeasuredRate {
    pub length: Length,
    pub rate: GrowthRate,
}

/// From the readings of one specimen, in their order.
pub fn growth_rates(lengths: &[Length], cycles: &[f64], method: RateMethod) -> Result<Vec<MeasuredRate>> {
    let run = if method == RateMethod::Secant { 2 } else { 7 };
    if lengths.len() < run {
        return Err(Error::input(
            "length",
            format!("this method needs at least {run} readings, not {}", lengths.len()),
        ));
    }
    let help = "give the readings of one specimen, in their order";
    if let Some(before) = cycles.windows(2).position(|pair| pair[1] <= pair[0]) {
        let message = format!("`cycles` must rise, but item {} is not above item {before}", before + 1);
        return Err(Error::input("cycles", message).help(help));
    }
    if let Some(before) = lengths.windows(2).position(|pair| pair[1] < pair[0]) {
        let message =
            format!("`length` must rise, as a crack cannot shrink, but item {} is under item {before}", before + 1);
        return Err(Error::input("length", message).help(help));
    }
    let rate = if method == RateMethod::Secant { secant } else { parabola };
    let rates: Option<Vec<_>> =
        lengths.windows(run).zip(cycles.windows(run)).map(|(lengths, cycles)| rate(lengths, cycles)).collect();
    rates.ok_or_else(|| Error::input("cycles", "these `cycles` are too unevenly spaced to fit a parabola to"))
}

fn secant(lengths: &[Length], cycles: &[f64]) -> Option<MeasuredRate> {
    Some(MeasuredRate {
        length: Length((lengths[0].0 + lengths[1].0) / 2.0),
        rate: GrowthRate((lengths[1].0 - lengths[0].0) / (cycles[1] - cycles[0])),
    })
}

/// The fitted length and its slope at the middle reading.
fn parabola(lengths: &[Length], cycles: &[f64]) -> Option<MeasuredRate> {
    let span = cycles[cycles.len() - 1] - cycles[0];
    let from_middle: Vec<f64> = cycles.iter().map(|count| (count - cycles[cycles.len() / 2]) / span).collect();
    let squares: Vec<f64> = from_middle.iter().map(|u| u * u).collect();
    let fit = regress(&[&from_middle, &squares], &lengths.iter().map(|length| length.0).collect::<Vec<_>>())?;
    Some(MeasuredRate { length: Length(fit.intercept), rate: GrowthRate(fit.slopes[0] / span) })
}

/// By least squares of the log of the rate on that of ΔK.
pub fn fit_paris(ranges: &[Intensity], rates: &[GrowthRate]) -> Result<Paris> {
    let log_ranges: Vec<f64> = ranges.iter().map(|range| range.0.log10()).collect();
    let log_rates: Vec<f64> = rates.iter().map(|rate| rate.0.log10()).collect();
    let (Some(line), 3..) = (regress(&[&log_ranges], &log_rates), rates.len()) else {
        return Err(Error::input("delta_k", "a growth law needs at least three rates, at two or more different ΔK"));
    };
    let constants = PowerConstants { rate: GrowthRate(10f64.powf(line.intercept)), slope: line.slopes[0] };
    if constants.slope <= 0.0 {
        return Err(Error::input("rate", "these rates do not rise with ΔK, so no growth law fits them"));
    }
    if !constants.rate.0.is_normal() {
        return Err(Error::input("delta_k", "these ΔK lie too close together to fit a slope to"));
    }
    let end = |pick: fn(f64, f64) -> f64| Intensity(ranges.iter().map(|range| range.0).fold(ranges[0].0, pick));
    let fit = ParisFit {
        scatter: (line.squared_residuals / (rates.len() - 2) as f64).sqrt(),
        points: rates.len(),
        lowest: end(f64::min),
        highest: end(f64::max),
        sigmas: 0.0,
    };
    Ok(Paris { constants, walker: Paris::DEFAULT_WALKER, fit: Some(fit) })
}

impl Paris {
    /// The design law: faster by a multiple of the scatter.
    pub fn raised(&self, fit: ParisFit, margin: Margin) -> Result<Self> {
        let sigmas = match margin {
            Margin::Default => Margin::DEFAULT_SIGMAS,
            Margin::Sigmas(sigmas) => sigmas,
            Margin::Survival { survival, confidence: None } => normal_quantile(survival),
            Margin::Survival { .. } => {
                let message = "a confidence level needs independent specimens, and the rates of a growth law are not";
                return Err(Error::input("confidence", message).help("state `sigmas` or `survival` alone"));
            }
        };
        let rate = GrowthRate(self.constants.rate.0 * 10f64.powf(sigmas * fit.scatter));
        let fit = Some(ParisFit { sigmas: fit.sigmas + sigmas, ..fit });
        Ok(Self { constants: PowerConstants { rate, ..self.constants }, fit, ..*self })
    }
}

//! Welch's estimate of the power spectral density of a history.

use super::outline::Outline;
use crate::control::RunControl;
use crate::fatigue::load::Signal;
use crate::fatigue::{Error, Result, Slip, SlipKind};
use crate::units::show_rounded;
use realfft::RealFftPlanner;
use std::f64::consts::TAU;

const SHORTEST_SEGMENT: usize = 4;
const LONGEST_SEGMENT: usize = 1 << 24;
/// The area under the PSD may fall short of the record's variance by this share without a warning.
const HARMLESS_LOSS: f64 = 0.2;
/// A Gaussian process has a kurtosis of 3.
const HIGHEST_KURTOSIS: f64 = 4.0;

pub struct Psd {
    /// In Hz.
    pub frequencies: Vec<f64>,
    /// One-sided, in the square of the history's unit for each Hz.
    pub densities: Vec<f64>,
    /// Reasons why a load from this PSD would do less damage than the record.
    pub slips: Vec<Slip>,
}

/// Averages segments of `segment` samples that overlap by half. Each loses its mean and gets a periodic Hann window.
pub fn welch(signal: &dyn Signal, rate: f64, segment: usize, control: &RunControl) -> Result<Psd> {
    if !(SHORTEST_SEGMENT..=LONGEST_SEGMENT).contains(&segment) {
        let message = format!(
            "a `segment` must have from {SHORTEST_SEGMENT} to {LONGEST_SEGMENT} samples, but this has {segment}"
        );
        return Err(Error::input("segment", message));
    }
    let outline = Outline::of(signal, 0, control, drop)?;
    if outline.length < segment as u64 {
        let message =
            format!("the record is too short: it has {} samples, and one `segment` takes {segment}", outline.length);
        return Err(Error::input("segment", message).help("an eighth of the record is a usual `segment`"));
    }
    let window: Vec<f64> = (0..segment).map(|index| 0.5 - 0.5 * (TAU * index as f64 / segment as f64).cos()).collect();
    let transform = RealFftPlanner::new().plan_fft_forward(segment);
    let mut input = transform.make_input_vec();
    let mut output = transform.make_output_vec();
    let mut scratch = transform.make_scratch_vec();
    let mut densities = vec![0.0; output.len()];
    let mut segments = 0.0;
    let mut waiting = Vec::new();
    let mut squares = 0.0;
    let mut fourth_powers = 0.0;
    let record_mean = outline.mean();
    signal.each_block(control, |block| {
        for square in block.iter().map(|sample| (sample - record_mean).powi(2)) {
            squares += square;
            fourth_powers += square * square;
        }
        waiting.extend_from_slice(block);
        let mut start = 0;
        while let Some(samples) = waiting.get(start..start + segment) {
            let mean = samples.iter().sum::<f64>() / segment as f64;
            input.iter_mut().zip(samples).zip(&window).for_each(|((to, from), weight)| *to = (from - mean) * weight);
            transform.process_with_scratch(&mut input, &mut output, &mut scratch).expect("the plan made the buffers");
            densities.iter_mut().zip(&output).for_each(|(density, line)| *density += line.norm_sqr());
            segments += 1.0;
            start += segment.div_ceil(2);
        }
        waiting.drain(..start);
    })?;
    let scale = segments * rate * window.iter().map(|weight| weight * weight).sum::<f64>();
    for (line, density) in densities.iter_mut().enumerate() {
        // The lines at zero and at half the rate have no twin at a negative frequency.
        *density *= if line == 0 || 2 * line == segment { 1.0 } else { 2.0 } / scale;
    }
    let spacing = rate / segment as f64;
    let area = spacing * densities.iter().sum::<f64>();
    if !area.is_finite() {
        return Err(Error::input("history", "the values of this history are too large to compute with"));
    }
    let length = outline.length as f64;
    let slips = doubts(area * length / squares, fourth_powers * length / (squares * squares));
    Ok(Psd { frequencies: (0..densities.len()).map(|line| line as f64 * spacing).collect(), densities, slips })
}

fn doubts(share_of_variance: f64, kurtosis: f64) -> Vec<Slip> {
    let mut slips = Vec::new();
    if share_of_variance < 1.0 - HARMLESS_LOSS {
        slips.push(Slip::new(
            SlipKind::LostVariance,
            format!("this PSD holds only {} % of the record's variance", show_rounded(100.0 * share_of_variance, 2)),
            "what is slower than a `segment` is lost, so lengthen it; or count the history itself",
        ));
    }
    if kurtosis > HIGHEST_KURTOSIS {
        slips.push(Slip::new(
            SlipKind::NotGaussian,
            format!("the record has a kurtosis of {}, and a Gaussian one has 3", show_rounded(kurtosis, 3)),
            "a load from its PSD lacks the large peaks and does too little damage, so count the history itself",
        ));
    }
    slips
}

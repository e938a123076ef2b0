//! Puts samples between the measured ones, to recover the peaks that fell between them.

use super::outline::{Outline, keep_last};
use super::{Channel, Cleaned, Description};
use crate::control::RunControl;
use crate::fatigue::load::Signal;
use crate::fatigue::{Error, Foreign, Result};
use std::f64::consts::PI;
use std::sync::Arc;

/// The Lanczos window takes in this many samples on either side.
const LOBES: usize = 16;
const MOST_TIMES: usize = 100;
const CHUNK: usize = 512;

struct Upsampled {
    source: Arc<dyn Signal>,
    /// For each new sample in a step, the weights of the samples around it.
    weights: Vec<[f64; 2 * LOBES]>,
    outline: Outline,
    /// The `LOBES` samples before each part, and those after it.
    before: Vec<Vec<f64>>,
    after: Vec<Vec<f64>>,
}

/// The weights for a point that lies `fraction` of a step after a sample.
fn lanczos(fraction: f64) -> [f64; 2 * LOBES] {
    let sinc = |x: f64| (PI * x).sin() / (PI * x);
    let weights: [f64; 2 * LOBES] = std::array::from_fn(|tap| {
        let distance = tap as f64 - (LOBES - 1) as f64 - fraction;
        sinc(distance) * sinc(distance / LOBES as f64)
    });
    // Weights that add up to 1 put no ripple on a steady mean.
    let sum: f64 = weights.iter().sum();
    weights.map(|weight| weight / sum)
}

/// Cuts each step into `times` steps. The measured samples stay as they are.
pub fn upsample(channel: &Channel, times: usize, control: &RunControl) -> Result<Cleaned> {
    if !(1..=MOST_TIMES).contains(&times) {
        return Err(Error::input("times", format!("`times` must be from 1 to {MOST_TIMES}")));
    }
    let mut ends = Vec::new();
    let outline = Outline::of(&*channel.signal, LOBES + 1, control, |part| ends.push(part))?;
    outline.need(LOBES as u64 + 1, "upsampling")?;
    let head: Vec<f64> = ends.iter().flat_map(|part| &part.head).take(LOBES + 1).copied().collect();
    let tail: Vec<f64> = ends.iter().rev().flat_map(|part| part.tail.iter().rev()).take(LOBES + 1).copied().collect();

    // Beyond each end, the record is turned about its end point. Both lists run towards the record.
    let [mut earlier, mut later] =
        [head, tail].map(|end| end[1..].iter().rev().map(|sample| 2.0 * end[0] - sample).collect::<Vec<_>>());
    let mut before = Vec::new();
    let mut after = Vec::new();
    for (part, opposite) in ends.iter().zip(ends.iter().rev()) {
        before.push(earlier.clone());
        keep_last(&mut earlier, &part.tail, LOBES);
        after.push(later.iter().rev().copied().collect());
        keep_last(&mut later, &opposite.head.iter().rev().copied().collect::<Vec<_>>(), LOBES);
    }
    after.reverse();

    let weights = (1..times).map(|step| lanczos(step as f64 / times as f64)).collect();
    let signal = Arc::new(Upsampled { source: channel.signal.clone(), weights, outline, before, after });
    let remark = format!("Each step is cut into {times} by a windowed sinc (Lanczos, {LOBES} lobes).");
    let mut cleaned = channel.cleaned(signal, Description { title: "Upsampling", remark, advice: None }, control)?;
    cleaned.channel.provenance = cleaned.channel.provenance.upsampled(times as u64);
    Ok(cleaned)
}

impl Upsampled {
    fn push_step(&self, window: &[f64], result: &mut Vec<f64>) {
        let sample = window[LOBES - 1];
        result.push(sample);
        for weights in &self.weights {
            // Differences keep a steady signal exactly steady.
            let mut sums = [0.0; 4];
            for (weights, samples) in weights.as_chunks::<4>().0.iter().zip(window.as_chunks::<4>().0) {
                (0..4).for_each(|lane| sums[lane] += weights[lane] * (samples[lane] - sample));
            }
            result.push(sample + sums.iter().sum::<f64>());
        }
    }
}

impl Signal for Upsampled {
    fn parts(&self) -> usize {
        self.source.parts()
    }

    fn length_hint(&self) -> u64 {
        (self.outline.length - 1) * (self.weights.len() as u64 + 1) + 1
    }

    fn stream(&self, part: usize, sink: &mut dyn FnMut(&[f64])) -> std::result::Result<(), Foreign> {
        let mut next = self.outline.starts[part];
        let mut samples = self.before[part][1..].to_vec();
        let mut result = Vec::new();
        let mut take = |block: &[f64]| {
            for chunk in block.chunks(CHUNK) {
                samples.extend_from_slice(chunk);
                result.clear();
                for window in samples.windows(2 * LOBES) {
                    next += 1;
                    if next == self.outline.length {
                        result.push(window[LOBES - 1]);
                    } else {
                        self.push_step(window, &mut result);
                    }
                }
                keep_last(&mut samples, &[], 2 * LOBES - 1);
                sink(&result);
            }
        };
        self.source.stream(part, &mut take)?;
        take(&self.after[part]);
        Ok(())
    }
}

//! The first pass over a signal that is to be cleaned.

use crate::control::RunControl;
use crate::fatigue::load::Signal;
use crate::fatigue::{Error, Result};

/// The ends of the parts of one wave may take about this many samples in all.
const SAMPLES_IN_FLIGHT: usize = 1 << 20;

/// The length and the sums of one part, with the samples at its ends.
#[derive(Default)]
pub(super) struct PartOutline {
    pub length: u64,
    pub sum: f64,
    /// The sum of each sample times its index in the part.
    pub moment: f64,
    pub head: Vec<f64>,
    pub tail: Vec<f64>,
}

/// Adds `more` to `tail`, and keeps only the last `length` samples.
pub(super) fn keep_last(tail: &mut Vec<f64>, more: &[f64], length: usize) {
    let more = &more[more.len().saturating_sub(length)..];
    tail.drain(..(tail.len() + more.len()).saturating_sub(length));
    tail.extend_from_slice(more);
}

impl PartOutline {
    fn add(&mut self, block: &[f64], reach: usize) {
        // Short runs keep the rounding small, and four sums side by side do not wait for each other.
        for run in block.chunks(1024) {
            let mut sums = [0.0; 4];
            let mut moments = [0.0; 4];
            let mut indices = [0.0, 1.0, 2.0, 3.0];
            let (chunks, rest) = run.as_chunks::<4>();
            let padded: [f64; 4] = std::array::from_fn(|lane| rest.get(lane).copied().unwrap_or(0.0));
            for chunk in chunks.iter().chain([&padded]) {
                for lane in 0..4 {
                    sums[lane] += chunk[lane];
                    moments[lane] += chunk[lane] * indices[lane];
                    indices[lane] += 4.0;
                }
            }
            let sum: f64 = sums.iter().sum();
            self.moment += moments.iter().sum::<f64>() + self.length as f64 * sum;
            self.sum += sum;
            self.length += run.len() as u64;
        }
        self.head.extend(block.iter().take(reach - self.head.len()));
        // The tail is trimmed seldom, since that moves all of it.
        if block.len() >= reach || self.tail.len() >= 2 * reach {
            keep_last(&mut self.tail, block, reach);
        } else {
            self.tail.extend_from_slice(block);
        }
    }
}

/// The length and the sums of a whole signal.
#[derive(Default)]
pub(super) struct Outline {
    pub length: u64,
    pub sum: f64,
    pub moment: f64,
    /// The index of the first sample of each part.
    pub starts: Vec<u64>,
}

impl Outline {
    /// Hands `each` the outline of every part in order, with up to `reach` samples from either end of it.
    pub fn of(
        signal: &dyn Signal,
        reach: usize,
        control: &RunControl,
        mut each: impl FnMut(PartOutline),
    ) -> Result<Self> {
        let outline_part = |part| {
            let mut outline = PartOutline::default();
            signal.stream(part, &mut |block| outline.add(block, reach))?;
            keep_last(&mut outline.tail, &[], reach);
            Ok(outline)
        };
        let mut whole = Self::default();
        let wave = (SAMPLES_IN_FLIGHT / (3 * reach).max(1)).clamp(2, 64);
        signal.each_part(control, wave, outline_part, |part| {
            whole.starts.push(whole.length);
            whole.moment += part.moment + whole.length as f64 * part.sum;
            whole.sum += part.sum;
            whole.length += part.length;
            each(part);
        })?;
        if !whole.moment.is_finite() {
            return Err(Error::input("history", "the history holds an infinite value"));
        }
        Ok(whole)
    }

    pub fn mean(&self) -> f64 {
        self.sum / self.length as f64
    }

    pub fn need(&self, least: u64, purpose: &str) -> Result<()> {
        if self.length < least {
            let message = format!("{purpose} needs at least {least} samples, but the history has {}", self.length);
            return Err(Error::input("history", message));
        }
        Ok(())
    }
}

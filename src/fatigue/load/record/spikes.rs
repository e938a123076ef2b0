//! Single samples that lie far from their neighbours.

use super::steps::Steps;
use crate::control::RunControl;
use crate::fatigue::Result;
use crate::fatigue::load::Signal;

/// A spike is further from the median than this many times the 99th percentile of the steps.
pub(super) const STEPS_TO_SPIKE: f64 = 4.0;
/// It is also further from the median than this share of the span of all the medians.
pub(super) const SPAN_TO_SPIKE: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spike {
    pub index: u64,
    pub value: f64,
    /// Of the five samples around it.
    pub median: f64,
}

impl Spike {
    pub fn height(self) -> f64 {
        (self.value - self.median).abs()
    }
}

#[inline]
pub(super) fn median_of_five([a, b, c, d, e]: [f64; 5]) -> f64 {
    // Neither the least nor the greatest of four can be the median of five.
    let low = a.min(b).max(c.min(d));
    let high = a.max(b).min(c.max(d));
    e.min(low.max(high)).max(low.min(high))
}

/// Calls `each` with the index of every sample that has two neighbours on each side, and with those five.
fn each_window(signal: &dyn Signal, control: &RunControl, mut each: impl FnMut(u64, [f64; 5])) -> Result<()> {
    let mut window = [0.0; 5];
    let mut seen = 0;
    signal.each_block(control, |block| {
        for &sample in block {
            window = [window[1], window[2], window[3], window[4], sample];
            seen += 1;
            if seen >= 5 {
                each(seen - 3, window);
            }
        }
    })
}

/// What is usual in a record, against which a fault stands out.
pub(super) struct Norms {
    /// The 99th percentile of the steps.
    pub large_step: f64,
    median_span: f64,
}

impl Norms {
    pub fn of(signal: &dyn Signal, control: &RunControl) -> Result<Self> {
        let mut steps = Steps::default();
        let mut lowest = f64::INFINITY;
        let mut highest = f64::NEG_INFINITY;
        each_window(signal, control, |index, window| {
            let new = if index == 2 { &window[..] } else { &window[3..] };
            new.windows(2).for_each(|pair| steps.add((pair[1] - pair[0]).abs()));
            let median = median_of_five(window);
            lowest = lowest.min(median);
            highest = highest.max(median);
        })?;
        // A spike makes two steps of its own.
        Ok(Self { large_step: steps.percentile_99(2), median_span: highest - lowest })
    }

    pub fn spikes(&self, signal: &dyn Signal, control: &RunControl) -> Result<Vec<Spike>> {
        let limit = (STEPS_TO_SPIKE * self.large_step).max(SPAN_TO_SPIKE * self.median_span);
        let mut spikes = Vec::new();
        each_window(signal, control, |index, window| {
            let spike = Spike { index, value: window[2], median: median_of_five(window) };
            if spike.height() > limit {
                spikes.push(spike);
            }
        })?;
        Ok(spikes)
    }
}

/// In order. The first two and the last two samples are never spikes.
pub fn find_spikes(signal: &dyn Signal, control: &RunControl) -> Result<Vec<Spike>> {
    Norms::of(signal, control)?.spikes(signal, control)
}

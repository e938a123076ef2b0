//! What the time column says: how long was recorded, where there are gaps, and where time runs backwards.

use super::steps::{Bin, Steps};
use crate::control::RunControl;
use crate::fatigue::Result;
use crate::fatigue::load::Signal;

/// A step is a gap if it is over this many times the 99th percentile of the steps.
const STEPS_TO_GAP: f64 = 10.0;
/// Steps that differ by less than this share are equal but for their rounding.
const EVEN: f64 = 0.02;
/// A column that falls in more than one step of so many does not hold the times of the samples.
const STEPS_TO_A_FALL: u64 = 10;

/// The pace of a record is taken from this many times at its start.
const FIRST_TIMES: usize = 1024;

/// The times at the two ends of a record.
pub(super) struct EndTimes {
    first: Vec<f64>,
    last: f64,
}

impl EndTimes {
    /// It reads only the first and the last part. `None` if either is empty or has a faulty cell.
    pub fn of(times: &dyn Signal) -> Option<Self> {
        let of_part = |part| {
            let mut first = Vec::new();
            let mut last = None;
            let mut take = |block: &[f64]| {
                first.extend(block.iter().take(FIRST_TIMES - first.len()));
                last = block.last().copied().or(last);
            };
            times.stream(part, &mut take).ok()?;
            Some(Self { first, last: last? })
        };
        if times.parts() == 1 {
            return of_part(0);
        }
        let (start, end) = rayon::join(|| of_part(0), || of_part(times.parts() - 1));
        Some(Self { first: start?.first, last: end?.last })
    }

    /// Whether so many samples, at the even pace of the first, just fill the time up to the last. That leaves no room
    /// for a gap or a second run, so the rest of the time column need not be read.
    pub fn leave_no_room(&self, samples: u64) -> bool {
        let [start, .., end] = self.first[..] else { return false };
        let step = (end - start) / (self.first.len() - 1) as f64;
        let span = self.last - start;
        self.first.windows(2).all(|pair| (0.0..3.0 * step).contains(&(pair[1] - pair[0])))
            && (span - step * (samples as f64 - 1.0)).abs() < 0.01 * span
    }
}

/// Times are in the unit of the column.
#[derive(Clone)]
pub struct RecordedTime {
    pub samples: u64,
    /// The span of each run, plus one step.
    pub elapsed: f64,
    /// The time that the gaps take, beyond one usual step each.
    pub in_gaps: f64,
    pub gaps: u64,
    pub longest_step: f64,
    pub before_longest_step: u64,
    /// The index of each sample that is earlier than the one before.
    pub backwards: Vec<u64>,
    /// The step, if most steps are the same.
    even_step: Option<f64>,
}

impl RecordedTime {
    /// `None` if the column does not rise as times do.
    pub fn of(times: &dyn Signal, control: &RunControl) -> Result<Option<Self>> {
        Self::along(1.0, times, control)
    }

    /// Also for an export that lists its newest row first.
    pub fn in_either_order(times: &dyn Signal, control: &RunControl) -> Result<Option<Self>> {
        Self::of(times, control)?.map_or_else(|| Self::along(-1.0, times, control), |rising| Ok(Some(rising)))
    }

    fn along(direction: f64, times: &dyn Signal, control: &RunControl) -> Result<Option<Self>> {
        let mut steps = Steps::default();
        let mut backwards = Vec::new();
        let mut longest_step = 0.0;
        let mut before_longest_step = 0;
        let mut samples = 0;
        let mut previous = f64::NAN;
        times.each_block(control, |block| {
            for &time in block {
                let step = direction * (time - previous);
                steps.add(step);
                if step > longest_step {
                    longest_step = step;
                    before_longest_step = samples - 1;
                } else if step < 0.0 {
                    backwards.push(samples);
                }
                previous = time;
                samples += 1;
            }
        })?;
        let falls = backwards.len() as u64;
        if steps.count() == 0 || !longest_step.is_finite() || falls > (steps.count() / STEPS_TO_A_FALL).max(1) {
            return Ok(None);
        }
        let step = steps.median().mean();
        let limit = if steps.count() > 1 { STEPS_TO_GAP * steps.percentile_99(1) } else { f64::INFINITY };
        let gaps = || steps.bins().filter(|bin| bin.mean() > limit);
        let is_usual = |bin: &Bin| (bin.mean() - step).abs() < EVEN * step;
        let usual: u64 = steps.bins().filter(is_usual).map(|bin| bin.count).sum();
        Ok(Some(Self {
            samples,
            elapsed: steps.bins().map(|bin| bin.sum).sum::<f64>() + (falls + 1) as f64 * step,
            in_gaps: gaps().fold(0.0, |sum, bin| sum + bin.sum - bin.count as f64 * step),
            gaps: gaps().map(|bin| bin.count).sum(),
            longest_step,
            before_longest_step,
            backwards,
            even_step: (2 * usual > samples).then_some(step),
        }))
    }

    /// The time that the samples cover, if `dropped_share` of the rows were left out of them.
    pub fn covered(&self, dropped_share: f64) -> f64 {
        let without_gaps = self.elapsed - self.in_gaps;
        match self.even_step {
            _ if dropped_share == 0.0 => without_gaps,
            Some(step) => without_gaps.min(self.samples as f64 * step),
            None => without_gaps.min(self.elapsed * (1.0 - dropped_share)),
        }
    }
}

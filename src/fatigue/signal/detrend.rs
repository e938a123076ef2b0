//! Removes a drift.

use super::outline::Outline;
use super::{Channel, Cleaned, Description};
use crate::control::RunControl;
use crate::fatigue::load::Signal;
use crate::fatigue::{Foreign, Result};
use std::sync::Arc;

const CHUNK: usize = 2048;

struct Detrended {
    source: Arc<dyn Signal>,
    outline: Outline,
    /// The change from one sample to the next.
    slope: f64,
    /// What is added at the middle of the record.
    offset: f64,
}

/// Subtracts the least-squares line. The result has the record's mean, unless `mean` states another.
pub fn detrend(channel: &Channel, mean: Option<f64>, control: &RunControl) -> Result<Cleaned> {
    let outline = Outline::of(&*channel.signal, 0, control, drop)?;
    outline.need(2, "a line")?;
    let length = outline.length as f64;
    let slope = (outline.moment - (length - 1.0) / 2.0 * outline.sum) / (length * (length * length - 1.0) / 12.0);
    let own_mean = outline.mean();
    let level = match mean {
        Some(mean) => format!("The mean is moved from {} to {}.", channel.shown(own_mean), channel.shown(mean)),
        None => format!("The mean of {} is kept.", channel.shown(own_mean)),
    };
    let description = Description {
        title: "Drift correction",
        remark: format!(
            "The least-squares line is subtracted, which {} by {} over the record. {level}",
            if slope < 0.0 { "falls" } else { "rises" },
            channel.shown(slope.abs() * (length - 1.0))
        ),
        advice: Some("make sure that the drift is the gauge's own, since a slow change of real stress does damage"),
    };
    let offset = mean.map_or(0.0, |mean| mean - own_mean);
    channel.cleaned(
        Arc::new(Detrended { source: channel.signal.clone(), outline, slope, offset }),
        description,
        control,
    )
}

impl Signal for Detrended {
    fn parts(&self) -> usize {
        self.source.parts()
    }

    fn length_hint(&self) -> u64 {
        self.outline.length
    }

    fn stream(&self, part: usize, sink: &mut dyn FnMut(&[f64])) -> std::result::Result<(), Foreign> {
        let mut from_middle = self.outline.starts[part] as f64 - (self.outline.length - 1) as f64 / 2.0;
        let mut result = Vec::new();
        self.source.stream(part, &mut |block| {
            for chunk in block.chunks(CHUNK) {
                let line = |index: u32| self.slope * (from_middle + f64::from(index)) - self.offset;
                result.clear();
                result.extend(chunk.iter().zip(0..CHUNK as u32).map(|(sample, index)| sample - line(index)));
                from_middle += chunk.len() as f64;
                sink(&result);
            }
        })
    }
}

//! Replaces spikes.

use super::outline::Outline;
use super::{Channel, Cleaned, Description};
use crate::control::RunControl;
use crate::fatigue::load::Signal;
use crate::fatigue::load::record::{Spike, find_spikes};
use crate::fatigue::{Error, Foreign, Result};
use std::sync::Arc;

struct Despiked {
    source: Arc<dyn Signal>,
    outline: Outline,
    spikes: Vec<Spike>,
}

/// Replaces each spike by the median of the five samples around it, and leaves every other sample as it is.
pub fn despike(channel: &Channel, control: &RunControl) -> Result<Cleaned> {
    let outline = Outline::of(&*channel.signal, 0, control, drop)?;
    outline.need(5, "a median of five")?;
    let spikes = find_spikes(&*channel.signal, control)?;
    let largest = spikes.iter().max_by(|a, b| a.height().total_cmp(&b.height()));
    let remark = match largest {
        None => "No spike is found.".to_owned(),
        Some(spike) => {
            let place = channel.provenance.place(spike.index).map_err(Error::Foreign)?;
            let change = format!("{} becomes {} in {place}", channel.shown(spike.value), channel.shown(spike.median));
            match spikes.len() {
                1 => format!("One spike is replaced by the median of five samples: {change}."),
                count => {
                    format!("{count} spikes are replaced by the median of five samples. At the largest, {change}.")
                }
            }
        }
    };
    // If the history has been smoothed or summed, a spike of the raw record may be left in it, so its warning stays.
    let mut channel = channel.clone();
    if largest.is_some() {
        channel.provenance = channel.provenance.despiked();
    }
    let signal = Arc::new(Despiked { source: channel.signal.clone(), outline, spikes });
    channel.cleaned(signal, Description { title: "Spike removal", remark, advice: None }, control)
}

impl Signal for Despiked {
    fn parts(&self) -> usize {
        self.source.parts()
    }

    fn length_hint(&self) -> u64 {
        self.outline.length
    }

    fn stream(&self, part: usize, sink: &mut dyn FnMut(&[f64])) -> std::result::Result<(), Foreign> {
        let mut first = self.outline.starts[part];
        let mut coming = &self.spikes[self.spikes.partition_point(|spike| spike.index < first)..];
        self.source.stream(part, &mut |block| {
            let end = first + block.len() as u64;
            let (here, later) = coming.split_at(coming.partition_point(|spike| spike.index < end));
            if here.is_empty() {
                sink(block);
            } else {
                let mut mended = block.to_vec();
                here.iter().for_each(|spike| mended[(spike.index - first) as usize] = spike.median);
                sink(&mended);
            }
            coming = later;
            first = end;
        })
    }
}

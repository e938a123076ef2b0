//! A Butterworth filter that runs forwards and then backwards, so that it moves no peak in time.
//!
//! The state of both runs is found for each border between parts. A part can then be filtered alone.

use super::butterworth::{Band, Butterworth, State};
use super::outline::{Outline, keep_last};
use super::{Channel, Cleaned, Description};
use crate::control::RunControl;
use crate::fatigue::load::Signal;
use crate::fatigue::working::figure;
use crate::fatigue::{Duration, Error, Foreign, Result};
use crate::units::exceeds;
use std::sync::Arc;

/// Each end of the record is extended by this many periods of the cut-off.
const PERIODS_OF_PADDING: f64 = 6.0;
/// The backward run goes over at least this many samples at a time.
const STRETCH: usize = 1 << 15;

/// Frequencies are in Hz.
#[derive(Clone, Copy)]
pub struct Filter {
    pub band: Band,
    pub cutoff: f64,
    pub rate: f64,
    pub order: usize,
}

impl Filter {
    pub const DEFAULT_ORDER: usize = 4;
    pub const HIGHEST_ORDER: usize = 20;

    pub fn check(self) -> Result<()> {
        if !exceeds(self.rate / 2.0, self.cutoff) {
            let message = format!(
                "the `cutoff` of {} Hz must be under half the sample `rate`, which is {} Hz",
                figure(self.cutoff),
                figure(self.rate / 2.0)
            );
            return Err(Error::input("cutoff", message).help("samples hold no frequency above half their rate"));
        }
        if !(1..=Self::HIGHEST_ORDER).contains(&self.order) {
            return Err(Error::input("order", format!("the `order` must be from 1 to {}", Self::HIGHEST_ORDER)));
        }
        Ok(())
    }

    fn padding(self) -> usize {
        (PERIODS_OF_PADDING * self.rate / self.cutoff * (1.0 - 1e-12)).ceil().min(1e15) as usize
    }

    fn too_short(self, length: u64) -> Error {
        let message = format!(
            "the record is too short for this filter: it has {length} samples, and a `cutoff` of {} Hz needs over {}, \
             or {:.4}",
            figure(self.cutoff),
            self.padding(),
            Duration(self.padding() as f64 / self.rate)
        );
        Error::input("cutoff", message).help(match self.band {
            Band::Low => "raise the `cutoff`, or record for longer",
            Band::High => "raise the `cutoff`, record for longer, or remove a drift with `detrend`",
        })
    }
}

struct Filtered {
    source: Arc<dyn Signal>,
    design: Butterworth,
    length: u64,
    /// The state of the forward run at the start of each part.
    at_starts: Vec<State>,
    /// The state of the backward run at the end of each part.
    at_ends: Vec<State>,
    offset: f64,
}

/// A high-pass filter adds back `mean`, or else the record's own.
pub fn filter(channel: &Channel, filter: Filter, mean: Option<f64>, control: &RunControl) -> Result<Cleaned> {
    filter.check()?;
    let (mut filtered, own_mean) = Filtered::new(channel.signal.clone(), filter, control)?;
    let mut remark = format!(
        "Butterworth of order {} at {} Hz, for {} samples a second, run forwards and backwards.",
        filter.order,
        figure(filter.cutoff),
        figure(filter.rate)
    );
    let description = match filter.band {
        Band::Low => {
            let advice = Some("raise the `cutoff`, unless all that is above it is noise");
            Description { title: "Low-pass filter", remark, advice }
        }
        Band::High => {
            filtered.offset = mean.unwrap_or(own_mean);
            let whose = if mean.is_some() { "stated" } else { "record's" };
            remark += &format!(" The {whose} mean of {} is added.", channel.shown(filtered.offset));
            let advice = Some("lower the `cutoff`, unless all that is below it is the gauge's own drift");
            Description { title: "High-pass filter", remark, advice }
        }
    };
    channel.cleaned(Arc::new(filtered), description, control)
}

/// The first `count` samples, or all that there are.
fn first_samples(signal: &dyn Signal, count: usize, control: &RunControl) -> Result<Vec<f64>> {
    let mut samples = Vec::new();
    for part in 0..signal.parts() {
        control.check()?;
        let mut take = |block: &[f64]| samples.extend(block.iter().take(count - samples.len()));
        signal.stream(part, &mut take).map_err(Error::Foreign)?;
        if samples.len() == count {
            break;
        }
    }
    Ok(samples)
}

impl Filtered {
    /// Also gives the mean of the source.
    fn new(source: Arc<dyn Signal>, filter: Filter, control: &RunControl) -> Result<(Self, f64)> {
        let padding = filter.padding();
        if padding as u64 / 2 > source.length_hint() {
            // The record is probably too short, and then none of it need be held.
            let length = Outline::of(&*source, 0, control, drop)?.length;
            if length <= padding as u64 {
                return Err(filter.too_short(length));
            }
        }
        let head = first_samples(&*source, padding + 1, control)?;
        if head.len() <= padding {
            return Err(filter.too_short(head.len() as u64));
        }
        let design = Butterworth::new(filter.band, filter.order, filter.cutoff / filter.rate);
        let reach = design.memory().max(padding + 1);

        // Each end is extended by the record turned about its end point, which keeps both the level and the slope.
        let mut before: Vec<f64> = head[1..].iter().rev().map(|sample| 2.0 * head[0] - sample).collect();
        let mut state = design.settled_at(before[0]);
        design.forwards(&mut state, &mut before);
        drop((head, before));

        let mut at_starts = Vec::new();
        // The state in which the backward run leaves each part, if the part is so long that its head decides that.
        let mut leaving = Vec::new();
        let mut tail = Vec::new();
        let outline = Outline::of(&*source, reach, control, |mut part| {
            keep_last(&mut tail, &part.tail, padding + 1);
            at_starts.push(state.clone());
            design.forwards(&mut state, &mut part.head);
            if part.length <= reach as u64 {
                leaving.push(None);
                return;
            }
            leaving.push(Some(run_in_backwards(&design, &mut part.head)));
            state = design.settled_at(part.tail[0]);
            design.forwards(&mut state, &mut part.tail);
        })?;
        let Some((last, rest)) = tail.split_last().filter(|(_, rest)| rest.len() == padding) else {
            return Err(filter.too_short(outline.length));
        };
        let mut after: Vec<f64> = rest.iter().rev().map(|sample| 2.0 * last - sample).collect();
        design.forwards(&mut state, &mut after);
        let mut state = run_in_backwards(&design, &mut after);

        let mut at_ends = Vec::new();
        for (part, known) in leaving.into_iter().enumerate().rev() {
            at_ends.push(state.clone());
            if let Some(known) = known {
                state = known;
            } else if part > 0 {
                control.check()?;
                let mut samples = Vec::new();
                source.stream(part, &mut |block| samples.extend_from_slice(block)).map_err(Error::Foreign)?;
                design.forwards(&mut at_starts[part].clone(), &mut samples);
                design.backwards(&mut state, &mut samples);
            }
        }
        at_ends.reverse();
        Ok((Self { source, design, length: outline.length, at_starts, at_ends, offset: 0.0 }, outline.mean()))
    }

    fn finish(&self, mut state: State, samples: &mut [f64], sink: &mut dyn FnMut(&[f64])) {
        self.design.backwards(&mut state, samples);
        if self.offset != 0.0 {
            samples.iter_mut().for_each(|sample| *sample += self.offset);
        }
        sink(samples);
    }
}

/// The state after a backward run over `samples`, which starts as if the last of them went on for ever.
fn run_in_backwards(design: &Butterworth, samples: &mut [f64]) -> State {
    let mut state = design.settled_at(samples[samples.len() - 1]);
    design.backwards(&mut state, samples);
    state
}

impl Signal for Filtered {
    fn parts(&self) -> usize {
        self.source.parts()
    }

    fn length_hint(&self) -> u64 {
        self.length
    }

    fn stream(&self, part: usize, sink: &mut dyn FnMut(&[f64])) -> std::result::Result<(), Foreign> {
        let memory = self.design.memory();
        let stretch = STRETCH.max(8 * memory);
        let mut state = self.at_starts[part].clone();
        // The samples that have been through the forward run, and wait for the backward one.
        let mut waiting = Vec::new();
        self.source.stream(part, &mut |block| {
            for chunk in block.chunks(STRETCH) {
                let start = waiting.len();
                waiting.extend_from_slice(chunk);
                self.design.forwards(&mut state, &mut waiting[start..]);
                if waiting.len() >= stretch + memory {
                    let backward = run_in_backwards(&self.design, &mut waiting[stretch..stretch + memory].to_vec());
                    self.finish(backward, &mut waiting[..stretch], sink);
                    waiting.drain(..stretch);
                }
            }
        })?;
        self.finish(self.at_ends[part].clone(), &mut waiting, sink);
        Ok(())
    }
}

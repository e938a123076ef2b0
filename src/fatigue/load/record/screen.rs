//! A quick look at a record while it streams past. It clears nearly every sound record, so that few need the exact
//! search, which reads the file again.

use super::sensor::{FEWEST_CLIPPED, SHORTEST_HOLD, STEP_TOLERANCE};
use super::spikes::{SPAN_TO_SPIKE, STEPS_TO_SPIKE, median_of_five};
use crate::control::RunControl;
use crate::fatigue::Result;
use crate::fatigue::load::Signal;
use crate::fatigue::load::rainflow::{Job, Kernel, Lanes};
use std::sync::OnceLock;

/// About this many places in a record are probed for the usual step and the span of the medians.
const PROBES: u64 = 4096;
/// From this many steps on, their 95th percentile is safely under the 99th of the whole record.
const FEWEST_PROBES: usize = 400;
/// Samples at a time. They stay in the fastest cache, should an extreme have to be counted.
const CHUNK: usize = 2048;
const WAVE: usize = 64;

/// What has been seen of each part of a column.
pub struct Screen {
    parts: Vec<OnceLock<Box<Seen>>>,
    length_hint: u64,
    samples: OnceLock<u64>,
}

/// Looks at the blocks of one part, in order.
pub struct Watcher<'a> {
    /// `None` if the part has been seen before.
    slot: Option<&'a OnceLock<Box<Seen>>>,
    seen: Seen,
    kernel: Kernel,
    probe_spacing: u64,
    until_probe: usize,
    random: u64,
}

struct Seen {
    stretch: Option<Stretch>,
    probed_steps: Vec<f64>,
    lowest_median: f64,
    highest_median: f64,
}

/// What matters of some consecutive samples.
#[derive(Clone, Copy)]
struct Stretch {
    length: u64,
    largest_step: f64,
    /// The largest step into or out of a long run of equal samples.
    hold_step: f64,
    first: EndRun,
    last: EndRun,
    /// The maximum, and the minimum with its sign changed.
    extremes: [Extreme; 2],
}

/// The equal samples at one end of a stretch.
#[derive(Clone, Copy)]
struct EndRun {
    value: f64,
    length: u64,
    /// Between the run and the rest of the stretch.
    step: f64,
}

#[derive(Clone, Copy)]
struct Extreme {
    value: f64,
    samples: u64,
    /// Whether two of them are neighbours.
    has_pair: bool,
}

const SIGNS: [f64; 2] = [1.0, -1.0];

impl Screen {
    pub(super) fn new(parts: usize, length_hint: u64) -> Self {
        Self { parts: (0..parts).map(|_| OnceLock::new()).collect(), length_hint, samples: OnceLock::new() }
    }

    /// The exact number, once the record has been screened.
    pub(super) fn samples(&self) -> Option<u64> {
        self.samples.get().copied()
    }

    pub fn watcher(&self, part: usize) -> Watcher<'_> {
        let slot = &self.parts[part];
        Watcher {
            slot: slot.get().is_none().then_some(slot),
            seen: Seen::NOTHING,
            kernel: Kernel::fastest(),
            probe_spacing: (self.length_hint / PROBES).max(1),
            until_probe: 0,
            random: part as u64,
        }
    }

    /// Whether the record certainly has no fault of the sensor. It is read only if it has not streamed past in full.
    pub(super) fn clears(&self, signal: &dyn Signal, control: &RunControl) -> Result<bool> {
        if self.parts.iter().all(|part| part.get().is_some()) {
            return Ok(self.judge(&self.parts));
        }
        // A column that is in memory by now is cut into parts in its own way.
        let fresh = Self::new(signal.parts(), self.length_hint);
        let watch = |part| {
            let mut watcher = fresh.watcher(part);
            signal.stream(part, &mut |block| watcher.see(block)).map(|()| watcher.finish())
        };
        signal.each_part(control, WAVE, watch, |()| {})?;
        Ok(self.judge(&fresh.parts))
    }

    fn judge(&self, parts: &[OnceLock<Box<Seen>>]) -> bool {
        let mut whole = Seen::NOTHING;
        for part in parts.iter().filter_map(OnceLock::get) {
            part.stretch.into_iter().for_each(|stretch| whole.append(stretch));
            whole.probed_steps.extend(&part.probed_steps);
            whole.lowest_median = whole.lowest_median.min(part.lowest_median);
            whole.highest_median = whole.highest_median.max(part.highest_median);
        }
        let Some(stretch) = whole.stretch else { return true };
        self.samples.get_or_init(|| stretch.length);
        let probes = whole.probed_steps.len();
        let usual_step = if probes < FEWEST_PROBES {
            0.0
        } else {
            *whole.probed_steps.select_nth_unstable_by(probes * 95 / 100, f64::total_cmp).1
        };
        // A spike is at least as far from one of its two neighbours as from the median.
        let least_spike =
            (STEPS_TO_SPIKE * usual_step).max(SPAN_TO_SPIKE * (whole.highest_median - whole.lowest_median));
        let may_clip =
            |extreme: &Extreme| extreme.samples >= FEWEST_CLIPPED && extreme.has_pair && extreme.value != 0.0;
        stretch.largest_step <= least_spike
            && stretch.hold_step <= STEP_TOLERANCE * usual_step
            && !stretch.extremes.iter().any(may_clip)
    }
}

impl Seen {
    const NOTHING: Self = Self {
        stretch: None,
        probed_steps: Vec::new(),
        lowest_median: f64::INFINITY,
        highest_median: f64::NEG_INFINITY,
    };

    fn append(&mut self, next: Stretch) {
        self.stretch = Some(self.stretch.map_or(next, |stretch| stretch.joined(next)));
    }
}

impl Watcher<'_> {
    pub fn see(&mut self, block: &[f64]) {
        if self.slot.is_none() {
            return;
        }
        for samples in block.chunks(CHUNK) {
            let so_far = self.seen.stretch.map_or([f64::NEG_INFINITY; 2], |seen| seen.extremes.map(|it| it.value));
            self.seen.append(self.kernel.run(Summarise { samples, so_far }));
        }
        while self.until_probe < block.len() {
            if let Some(&window) = block[self.until_probe..].first_chunk::<5>() {
                self.probe(window);
            }
            // Even spacing could keep in step with a periodic signal.
            self.random = self.random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            self.until_probe += 1 + ((self.random >> 33) % (2 * self.probe_spacing - 1)) as usize;
        }
        self.until_probe -= block.len();
    }

    fn probe(&mut self, window: [f64; 5]) {
        let step = (window[2] - window[1]).abs();
        if step > 0.0 {
            self.seen.probed_steps.push(step);
        }
        let median = median_of_five(window);
        self.seen.lowest_median = self.seen.lowest_median.min(median);
        self.seen.highest_median = self.seen.highest_median.max(median);
    }

    /// Call this only once the whole part has been seen.
    pub fn finish(self) {
        if let Some(slot) = self.slot {
            slot.get_or_init(|| Box::new(self.seen));
        }
    }
}

impl Stretch {
    fn joined(self, next: Self) -> Self {
        let step = (next.first.value - self.last.value).abs();
        // The two runs that meet, each with the larger of the steps that bound it.
        let mut before = EndRun { step: self.last.step.max(step), ..self.last };
        let mut after = EndRun { step: next.first.step.max(step), ..next.first };
        if step == 0.0 {
            before = EndRun { length: before.length + after.length, step: before.step.max(after.step), ..before };
            after = before;
        }
        let long_runs = [before, after].into_iter().filter(|run| run.length >= SHORTEST_HOLD);
        let extreme = |side: usize| {
            let [own, other] = [self, next].map(|stretch| stretch.extremes[side]);
            if own.value != other.value {
                return if own.value > other.value { own } else { other };
            }
            let meets_at_it = step == 0.0 && SIGNS[side] * before.value == own.value;
            let has_pair = own.has_pair || other.has_pair || meets_at_it;
            Extreme { value: own.value, samples: own.samples + other.samples, has_pair }
        };
        Self {
            length: self.length + next.length,
            largest_step: self.largest_step.max(next.largest_step).max(step),
            hold_step: long_runs.fold(self.hold_step.max(next.hold_step), |most, run| most.max(run.step)),
            first: if self.first.length == self.length { before } else { self.first },
            last: if next.last.length == next.length { after } else { next.last },
            extremes: [0, 1].map(extreme),
        }
    }
}

/// `samples` is not empty. An extreme that falls short of those `so_far` is not counted.
struct Summarise<'a> {
    samples: &'a [f64],
    so_far: [f64; 2],
}

/// Turns the bits of a float into a whole number of the same order, or back again.
#[inline(always)]
fn ordered(bits: i64) -> i64 {
    bits ^ ((bits >> 63) & i64::MAX)
}

impl Job for Summarise<'_> {
    type Output = Stretch;

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) -> Stretch {
        let samples = self.samples;
        // The extremes of whole numbers vectorise, and those of floats do not.
        let mut highest = ordered(samples[0].to_bits() as i64);
        let mut lowest = highest;
        let mut largest_step = 0;
        let mut least_step = f64::INFINITY.to_bits() as i64;
        for (before, here) in samples.iter().zip(&samples[1..]) {
            let level = ordered(here.to_bits() as i64);
            let step = (here - before).abs().to_bits() as i64;
            highest = highest.max(level);
            lowest = lowest.min(level);
            largest_step = largest_step.max(step);
            least_step = least_step.min(step);
        }
        let [highest, lowest, largest_step, least_step] =
            [ordered(highest), ordered(lowest), largest_step, least_step].map(|bits| f64::from_bits(bits as u64));

        let mut extremes = [highest, -lowest].map(|value| Extreme { value, samples: 0, has_pair: false });
        for (side, extreme) in extremes.iter_mut().enumerate() {
            if extreme.value >= self.so_far[side] {
                let value = SIGNS[side] * extreme.value;
                extreme.samples = samples.iter().map(|&sample| u64::from(sample == value)).sum();
                let is_pair = |(&a, &b): (&f64, &f64)| (a == value) & (b == value);
                extreme.has_pair =
                    least_step == 0.0 && samples.iter().zip(&samples[1..]).fold(false, |any, pair| any | is_pair(pair));
            }
        }
        Stretch {
            length: samples.len() as u64,
            largest_step,
            hold_step: if least_step == 0.0 { largest_step_at_a_hold(samples) } else { 0.0 },
            first: end_run(samples[0], samples.iter()),
            last: end_run(samples[samples.len() - 1], samples.iter().rev()),
            extremes,
        }
    }
}

/// The run of `value` that `samples` starts with.
fn end_run<'a>(value: f64, samples: impl Iterator<Item = &'a f64>) -> EndRun {
    let mut run = EndRun { value, length: 0, step: 0.0 };
    for &sample in samples {
        if sample != value {
            return EndRun { step: (sample - value).abs(), ..run };
        }
        run.length += 1;
    }
    run
}

fn largest_step_at_a_hold(samples: &[f64]) -> f64 {
    // Any long run covers one whole stride, so most samples need not be looked at.
    const STRIDE: usize = SHORTEST_HOLD as usize / 2;
    let mut largest: f64 = 0.0;
    let mut at = 0;
    while at + STRIDE < samples.len() {
        let value = samples[at];
        if (samples[at + STRIDE] != value) | (samples[at + STRIDE / 2] != value) | (samples[at + 1] != value) {
            at += STRIDE;
            continue;
        }
        let back = end_run(value, samples[..at].iter().rev());
        let on = end_run(value, samples[at..].iter());
        if back.length + on.length >= SHORTEST_HOLD {
            largest = largest.max(back.step).max(on.step);
        }
        at += STRIDE.max(on.length as usize);
    }
    largest
}

//! The exact search for faults of the sensor: spikes, clipping, and a value that is held.

use super::spikes::{Norms, STEPS_TO_SPIKE, Spike};
use crate::control::RunControl;
use crate::fatigue::Result;
use crate::fatigue::load::Signal;

/// A record of fewer samples is too short to show what is usual in it.
const FEWEST_SAMPLES: u64 = 100;
/// A record of fewer different values is a switch or a programme of blocks, which repeats its values by nature.
const FEWEST_LEVELS: usize = 50;
pub(super) const FEWEST_CLIPPED: u64 = 5;
const FEWEST_CLIPPED_RUNS: u64 = 3;
/// A clipped extreme occurs this many times as often as the mean of the levels next to it.
const CLIPPED_EXCESS: u64 = 5;
const NEXT_LEVELS: usize = 10;
pub(super) const SHORTEST_HOLD: u64 = 20;
/// A hold must also last as long as this many turning points usually take.
const TURNS_IN_HOLD: f64 = 10.0;
/// Steps of one count of a converter differ by their rounding.
pub(super) const STEP_TOLERANCE: f64 = 1.01;

#[derive(Default)]
pub(super) struct SensorFaults {
    pub spikes: Vec<Spike>,
    pub clipped: Vec<Level>,
    pub stuck: Vec<Run>,
}

/// Equal samples in a row.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub start: u64,
    pub length: u64,
    pub value: f64,
    /// The steps into and out of it. An end of the record has none.
    steps: [Option<f64>; 2],
}

/// One value, wherever it occurs.
#[derive(Clone, Copy)]
pub(super) struct Level {
    pub value: f64,
    pub samples: u64,
    pub runs: u64,
    pub first: u64,
}

/// The levels nearest to one extreme, with the extreme first.
struct Outermost {
    /// 1 for the maximum and −1 for the minimum.
    sign: f64,
    levels: Vec<Level>,
}

impl Outermost {
    #[inline]
    fn add(&mut self, run: Run) {
        let is_beyond = |level: &Level| self.sign * level.value > self.sign * run.value;
        if self.levels.get(NEXT_LEVELS).is_some_and(is_beyond) {
            return;
        }
        let position = self.levels.partition_point(is_beyond);
        match self.levels.get_mut(position) {
            Some(level) if level.value == run.value => {
                level.samples += run.length;
                level.runs += 1;
            }
            _ => {
                self.levels
                    .insert(position, Level { value: run.value, samples: run.length, runs: 1, first: run.start });
                self.levels.truncate(NEXT_LEVELS + 1);
            }
        }
    }

    /// A signal may rest at zero, or at `rest`.
    fn clipped(&self, rest: f64) -> Option<Level> {
        let (&extreme, next) = self.levels.split_first()?;
        let of_next: u64 = next.iter().map(|level| level.samples).sum();
        let is_clipped = extreme.samples >= FEWEST_CLIPPED
            && extreme.runs >= FEWEST_CLIPPED_RUNS
            && extreme.samples > extreme.runs
            && extreme.samples * next.len() as u64 >= CLIPPED_EXCESS * of_next
            && extreme.value != 0.0
            && extreme.value != rest;
        is_clipped.then_some(extreme)
    }
}

/// What the runs of a record show.
struct Tally {
    large_step: f64,
    first: Option<Run>,
    extremes: [Outermost; 2],
    /// The different values, up to the fewest that matter.
    levels: Vec<f64>,
    turning_points: u64,
    /// The long runs that begin or end with a large step.
    holds: Vec<Run>,
}

impl Tally {
    #[inline]
    fn add(&mut self, run: Run) {
        self.first.get_or_insert(run);
        self.extremes.iter_mut().for_each(|extreme| extreme.add(run));
        if self.levels.len() < FEWEST_LEVELS && !self.levels.contains(&run.value) {
            self.levels.push(run.value);
        }
        if let [Some(before), Some(after)] = run.steps {
            self.turning_points += u64::from((before > 0.0) != (after > 0.0));
        }
        let is_large = |step: &f64| step.abs() > STEP_TOLERANCE * self.large_step;
        if run.length >= SHORTEST_HOLD && run.start > 0 && run.steps.iter().flatten().any(is_large) {
            self.holds.push(run);
        }
    }

    fn is_stuck(&self, hold: &Run, samples: u64, clipped: &[Level]) -> bool {
        let is_long = hold.length as f64 >= TURNS_IN_HOLD * samples as f64 / self.turning_points.max(1) as f64;
        let is_at_rest = self.first.is_some_and(|first| first.length >= SHORTEST_HOLD && first.value == hold.value);
        // A load may well dwell at its extreme. But it does not leap there and back, as a sensor that drops out does.
        let is_extreme = self.extremes.iter().any(|extreme| extreme.levels[0].value == hold.value);
        let is_drop_out = hold.steps.iter().flatten().all(|step| step.abs() > STEPS_TO_SPIKE * self.large_step)
            && !clipped.iter().any(|level| level.value == hold.value);
        is_long && !is_at_rest && (!is_extreme || is_drop_out)
    }
}

impl SensorFaults {
    pub fn find(signal: &dyn Signal, control: &RunControl) -> Result<Self> {
        let norms = Norms::of(signal, control)?;
        let spikes = norms.spikes(signal, control)?;
        let mut tally = Tally {
            large_step: norms.large_step,
            first: None,
            extremes: [1.0, -1.0].map(|sign| Outermost { sign, levels: Vec::new() }),
            levels: Vec::new(),
            turning_points: 0,
            holds: Vec::new(),
        };
        let samples = each_run(signal, &spikes, control, |run| tally.add(run))?;
        let (Some(first), FEWEST_SAMPLES..) = (tally.first, samples) else { return Ok(Self::default()) };
        if tally.levels.len() < FEWEST_LEVELS {
            return Ok(Self { spikes, ..Self::default() });
        }
        // A signal may start from rest, but not at one end of a swing that goes as far the other way.
        let swings_back = tally.extremes.iter().any(|extreme| extreme.levels[0].value / first.value < -0.5);
        let rest = if swings_back && first.length < SHORTEST_HOLD { 0.0 } else { first.value };
        let clipped: Vec<Level> = tally.extremes.iter().filter_map(|extreme| extreme.clipped(rest)).collect();
        let stuck = tally.holds.iter().copied().filter(|hold| tally.is_stuck(hold, samples, &clipped)).collect();
        Ok(Self { spikes, clipped, stuck })
    }
}

/// Gives the number of samples. Spikes are replaced first, as they would hide the true extremes or pass for clipping.
fn each_run(signal: &dyn Signal, spikes: &[Spike], control: &RunControl, mut each: impl FnMut(Run)) -> Result<u64> {
    let mut spikes = spikes.iter().peekable();
    let mut current: Option<Run> = None;
    let mut index = 0;
    signal.each_block(control, |block| {
        for &sample in block {
            let value = spikes.next_if(|spike| spike.index == index).map_or(sample, |spike| spike.median);
            match &mut current {
                Some(run) if run.value == value => run.length += 1,
                _ => {
                    let step = current.map(|run| value - run.value);
                    if let Some(run) = current {
                        each(Run { steps: [run.steps[0], step], ..run });
                    }
                    current = Some(Run { start: index, length: 1, value, steps: [step, None] });
                }
            }
            index += 1;
        }
    })?;
    current.into_iter().for_each(each);
    Ok(index)
}

//! How much of the damage a step of cleaning removes. No curve is known yet, so it is found for two usual slopes.

use crate::control::RunControl;
use crate::fatigue::load::Signal;
use crate::fatigue::load::rainflow::{Counter, Cycles, Kernel, Residue};
use crate::fatigue::{Error, Result};
use crate::units::show_against;
use std::fmt;

/// Cleaning may remove up to this share of the damage without a warning.
const HARMLESS_SHARE: f64 = 0.1;
const WAVE: usize = 64;

/// Σ n Δ^m for slopes of 3 and 5.
#[derive(Clone, Copy, Default)]
struct Sums([f64; 2]);

impl Sums {
    fn add(&mut self, range: f64, count: f64) {
        let cube = count * range * range * range;
        self.0 = [self.0[0] + cube, self.0[1] + cube * range * range];
    }

    fn add_all(&mut self, cycles: Cycles) {
        cycles.ranges.iter().for_each(|&range| self.add(range, 1.0));
    }

    fn of(signal: &dyn Signal, control: &RunControl) -> Result<Self> {
        let count_part = |part| {
            let mut counter = Counter::new(Kernel::fastest(), 0.0);
            let mut sums = Self::default();
            signal.stream(part, &mut |block| counter.push(block, &mut |cycles| sums.add_all(cycles)))?;
            Ok((sums, counter.into_residue()))
        };
        let mut whole = Counter::new(Kernel::fastest(), 0.0);
        let mut total = Self::default();
        signal.each_part(control, WAVE, count_part, |(sums, open)| {
            total.0 = [0, 1].map(|slope| total.0[slope] + sums.0[slope]);
            whole.push(open.points(), &mut |cycles| total.add_all(cycles));
        })?;
        whole.into_residue().finish(Residue::Half, |from, to, count| total.add((from - to).abs(), count));
        if !total.0[1].is_finite() {
            return Err(Error::input("history", "the values of this history are too large to compute with"));
        }
        Ok(total)
    }
}

/// The share of the damage that is removed, at each slope. It is negative where damage is added.
pub(super) struct DamageChange([f64; 2]);

impl DamageChange {
    pub fn between(before: &dyn Signal, after: &dyn Signal, control: &RunControl) -> Result<Self> {
        let Sums(before) = Sums::of(before, control)?;
        let Sums(after) = Sums::of(after, control)?;
        Ok(Self([0, 1].map(|slope| if before[slope] > 0.0 { 1.0 - after[slope] / before[slope] } else { 0.0 })))
    }

    pub fn is_large_loss(&self) -> bool {
        self.0.iter().any(|&removed| removed > HARMLESS_SHARE)
    }
}

/// The rest of a sentence whose subject is the step.
impl fmt::Display for DamageChange {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [shallow, steep] = self.0.map(|removed| {
            let verb = if removed < 0.0 { "adds" } else { "removes" };
            let percent = (1e4 * removed.abs()).round() / 100.0;
            format!("{verb} {} %", show_against(percent, 100.0 * HARMLESS_SHARE, 3))
        });
        if self.0.iter().all(|removed| removed.abs() < 5e-5) {
            return f.write_str("changes the damage by less than 0.01 %");
        }
        write!(f, "{shallow} of the damage at a slope of 3, and {steep} at a slope of 5")
    }
}

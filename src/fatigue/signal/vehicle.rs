//! The history of a load effect while a vehicle crosses an influence line.

use crate::control::RunControl;
use crate::fatigue::{Error, Result};

/// The effect of a unit force at each position. It is straight between its points and zero outside them.
pub struct InfluenceLine<'a> {
    /// A position that is given twice makes a jump.
    positions: &'a [f64],
    effects: &'a [f64],
}

pub struct Vehicle<'a> {
    /// From the front.
    pub axles: &'a [f64],
    /// From each axle to the next, in the unit of the line's positions.
    pub spacing: &'a [f64],
}

impl<'a> InfluenceLine<'a> {
    /// The two lists are equally long.
    pub fn new(positions: &'a [f64], effects: &'a [f64]) -> Result<Self> {
        if let Some(index) = positions.windows(2).position(|pair| pair[1] < pair[0]) {
            let message =
                format!("the positions in `at` must rise, but item {} is less than the one before", index + 1);
            return Err(Error::input("at", message));
        }
        if positions.first() == positions.last() {
            return Err(Error::input("at", "an influence line needs at least two different positions"));
        }
        if let Some(index) = positions.windows(3).position(|three| three[0] == three[2]) {
            let message = format!("items {index} to {} of `at` are equal, but a jump has only two sides", index + 2);
            return Err(Error::input("at", message));
        }
        Ok(Self { positions, effects })
    }

    /// The effect just before `position` and just after it. A point within `tolerance` counts as being there.
    fn either_side(&self, position: f64, tolerance: f64) -> [f64; 2] {
        let Self { positions, effects } = *self;
        let first = positions.partition_point(|&point| point < position - tolerance);
        let end = positions.partition_point(|&point| point <= position + tolerance);
        if first < end {
            let before = if first == 0 { 0.0 } else { effects[first] };
            return [before, if end == positions.len() { 0.0 } else { effects[end - 1] }];
        }
        if first == 0 || first == positions.len() {
            return [0.0; 2];
        }
        let along = (position - positions[first - 1]) / (positions[first] - positions[first - 1]);
        [effects[first - 1] + along * (effects[first] - effects[first - 1]); 2]
    }

    /// The effect at every position of the vehicle at which an axle meets a point of the line. It is straight between
    /// those positions, so no peak is missed.
    pub fn passage(&self, vehicle: Vehicle, control: &RunControl) -> Result<Vec<f64>> {
        let Vehicle { axles, spacing } = vehicle;
        if axles.is_empty() {
            return Err(Error::input("axles", "a vehicle needs at least one axle"));
        }
        if spacing.len() + 1 != axles.len() {
            let message = format!(
                "`spacing` gives the distance from each axle to the next, so its length must be {}, one less than \
                 that of `axles`, but it is {}",
                axles.len() - 1,
                spacing.len()
            );
            return Err(Error::input("spacing", message));
        }
        let count = axles.len() as u64;
        control.charge((self.positions.len() as u64).saturating_mul(count).saturating_mul(count + 2))?;
        let mut behind_front = vec![0.0];
        spacing.iter().for_each(|distance| behind_front.push(behind_front[behind_front.len() - 1] + distance));
        let mut fronts: Vec<f64> =
            behind_front.iter().flat_map(|behind| self.positions.iter().map(move |point| point + behind)).collect();
        fronts.sort_unstable_by(f64::total_cmp);
        let tolerance = 1e-12 * fronts[0].abs().max(fronts[fronts.len() - 1].abs());
        fronts.dedup_by(|later, earlier| *later - *earlier <= tolerance / 2.0);

        let mut history: Vec<f64> = Vec::new();
        for front in fronts {
            let mut sums = [0.0; 2];
            for (axle, behind) in axles.iter().zip(&behind_front) {
                let effects = self.either_side(front - behind, tolerance);
                sums = [0, 1].map(|side| sums[side] + axle * effects[side]);
            }
            history.extend(if sums[0] == sums[1] { &sums[..1] } else { &sums[..] });
        }
        if !history.iter().all(|effect| effect.is_finite()) {
            return Err(Error::input("axles", "these axles and this influence line are too large to compute with"));
        }
        Ok(history)
    }
}

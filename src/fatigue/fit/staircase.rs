//! The mean and scatter of a fatigue limit from an up-and-down test (Dixon and Mood).

use crate::fatigue::working::figure;
use crate::fatigue::{Error, Result};
use crate::units::nearly_equal;

/// In the unit of the stresses.
#[derive(Clone, Copy, Debug)]
pub struct Staircase {
    pub mean: f64,
    pub sd: f64,
    pub step: f64,
    /// The tests spread too little for the usual formula, and `sd` is 0.53 of the step.
    pub sd_is_rough: bool,
    /// The failures lie below the survivals, as when `failed` marks the run-outs.
    pub seems_inverted: bool,
}

impl Staircase {
    pub fn new(stresses: &[f64], failed: &[bool]) -> Result<Self> {
        let failures = failed.iter().filter(|failed| **failed).count();
        if failures == 0 || failures == failed.len() {
            return Err(Error::input("failed", "a staircase needs both failures and survivals"));
        }
        let step = even_step(stresses)?;
        let counts_failures = 2 * failures <= failed.len();
        let counted: Vec<f64> = stresses
            .iter()
            .zip(failed)
            .filter(|(_, failed)| **failed == counts_failures)
            .map(|(stress, _)| *stress)
            .collect();
        let level = super::mean(&counted);
        // Dixon and Mood's (B C − A²) / C² is the variance of the level numbers.
        let spread = counted.iter().map(|stress| ((stress - level) / step).powi(2)).sum::<f64>() / counted.len() as f64;
        let sd_is_rough = crate::units::exceeds(0.3, spread);
        let sd = step * if sd_is_rough { 0.53 } else { 1.62 * (spread + 0.029) };
        let towards_mean = if counts_failures { -0.5 } else { 0.5 };
        let seems_inverted = (super::mean(stresses) - level) / step * towards_mean < -1e-9;
        Ok(Self { mean: level + step * towards_mean, sd, step, sd_is_rough, seems_inverted })
    }
}

fn even_step(stresses: &[f64]) -> Result<f64> {
    let mut levels = stresses.to_vec();
    levels.sort_by(f64::total_cmp);
    levels.dedup_by(|a, b| nearly_equal(*a, *b));
    let [lowest, .., highest] = levels[..] else {
        return Err(Error::input("stress", "all the tests are at one stress level, so there is no step"));
    };
    let step = (highest - lowest) / (levels.len() - 1) as f64;
    // Levels are often rounded in the record, so a step may be off by a little.
    if levels.windows(2).all(|pair| ((pair[1] - pair[0]) / step - 1.0).abs() <= 0.02) {
        return Ok(step);
    }
    let gaps = || levels.windows(2).map(|pair| pair[1] - pair[0]);
    let [least, most] = [gaps().fold(f64::INFINITY, f64::min), gaps().fold(0.0, f64::max)].map(figure);
    let message = format!("the levels of a staircase must be evenly spaced, but its steps are from {least} to {most}");
    Err(Error::input("stress", message))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::numeric::assert_close;

    // By hand: failures at levels 0, 1, 1, 2 give C = 4, A = 4, B = 6 and D = 0.5.
    #[test]
    fn dixon_and_mood_by_hand() {
        let stresses = [110.0, 120.0, 120.0, 130.0, 100.0, 110.0, 110.0, 120.0, 100.0];
        let result = Staircase::new(&stresses, &[true, true, true, true, false, false, false, false, false]).unwrap();
        assert_close(result.mean, 110.0 + 10.0 * (1.0 - 0.5), 1e-12);
        assert_close(result.sd, 1.62 * 10.0 * 0.529, 1e-12);
    }
}

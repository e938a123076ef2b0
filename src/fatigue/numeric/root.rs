//! Finds where a function crosses zero, also where it jumps across or is infinite.

#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub x: f64,
    pub y: f64,
}

/// A crossing lies between `below`, where the function is at most zero, and `above`.
#[derive(Clone, Copy, Debug)]
pub struct Bracket {
    pub below: Sample,
    pub above: Sample,
}

/// Bisection alone crosses the whole range of f64 in about 2100 steps, and every third step bisects.
const MAX_STEPS: usize = 6500;

impl Bracket {
    /// The bracket between two samples, if they lie on opposite sides of zero.
    pub fn between(a: Sample, b: Sample) -> Option<Self> {
        let (below, above) = if a.y <= b.y { (a, b) } else { (b, a) };
        (below.y <= 0.0 && above.y > 0.0).then_some(Self { below, above })
    }

    /// Walks from `start` in steps that double up to the longest, until a rising function changes sign, within `reach`.
    pub fn around<E>(
        start: Sample,
        [first_step, longest_step]: [f64; 2],
        reach: f64,
        f: &mut impl FnMut(f64) -> Result<f64, E>,
    ) -> Result<Option<Self>, E> {
        let direction = if start.y > 0.0 { -1.0 } else { 1.0 };
        let (mut last, mut step) = (start, first_step.min(longest_step));
        while (last.x - start.x).abs() < reach {
            let x = last.x + direction * step;
            let next = Sample { x, y: f(x)? };
            if let Some(bracket) = Self::between(last, next) {
                return Ok(Some(bracket));
            }
            (last, step) = (next, longest_step.min(2.0 * step));
        }
        Ok(None)
    }

    /// Narrows to `tolerance`, or to the precision of f64, by the Illinois method with bisection as a guard.
    pub fn narrow<E>(mut self, tolerance: f64, f: &mut impl FnMut(f64) -> Result<f64, E>) -> Result<Self, E> {
        let (mut weight_below, mut weight_above) = (self.below.y, self.above.y);
        let mut last_was_above = None;
        let mut recent_widths = [f64::INFINITY; 3];
        for step in 0..MAX_STEPS {
            let width = (self.above.x - self.below.x).abs();
            let tolerance = tolerance.max(4.0 * f64::EPSILON * self.below.x.abs().max(self.above.x.abs()));
            if width <= tolerance {
                break;
            }
            let secant = weight_below / (weight_below - weight_above);
            let is_slow = width > std::mem::replace(&mut recent_widths[step % 3], width) / 2.0;
            let usable = weight_below.is_finite() && weight_above.is_finite() && secant.is_finite() && !is_slow;
            let margin = (0.49 * tolerance / width).min(0.5);
            let share = if usable { secant.clamp(margin, 1.0 - margin) } else { 0.5 };
            let x = self.below.x + share * (self.above.x - self.below.x);
            let sample = Sample { x, y: f(x)? };
            let is_above = sample.y > 0.0;
            let damping = if last_was_above.replace(is_above) == Some(is_above) { 0.5 } else { 1.0 };
            if is_above {
                (self.above, weight_above, weight_below) = (sample, sample.y, weight_below * damping);
            } else {
                (self.below, weight_below, weight_above) = (sample, sample.y, weight_above * damping);
            }
        }
        Ok(self)
    }

    /// The end at which the function is nearer zero.
    pub fn nearest(&self) -> Sample {
        if -self.below.y <= self.above.y { self.below } else { self.above }
    }

    /// The root of a smooth rising function that cannot fail, searched for from `guess`.
    pub fn root_of_rising(guess: f64, step: f64, f: impl Fn(f64) -> f64) -> Option<f64> {
        let start = Sample { x: guess, y: f(guess) };
        let mut f = |x| Ok::<f64, std::convert::Infallible>(f(x));
        let Ok(bracket) = Self::around(start, [step, f64::INFINITY], 1e12 * step, &mut f);
        let Ok(bracket) = bracket?.narrow(1e-14 * step, &mut f);
        Some(bracket.nearest().x)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::numeric::assert_close;

    #[test]
    fn finds_a_cube_root() {
        assert_close(Bracket::root_of_rising(0.0, 1.0, |x| x * x * x - 2000.0).unwrap(), 2000f64.cbrt(), 1e-14);
    }

    #[test]
    fn finds_a_jump_from_minus_infinity() {
        let jump = |x| if x > 0.3 { 5.0 } else { f64::NEG_INFINITY };
        assert_close(Bracket::root_of_rising(0.0, 1.0, jump).unwrap(), 0.3, 1e-12);
    }
}

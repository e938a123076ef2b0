//! The one equation behind every root of the strain-life method: a sum of two powers of the unknown.

/// A cubic step this small leaves an error at the level of rounding.
const LAST_STEP: f64 = 1e-5;
const MOST_STEPS: usize = 60;

/// `coefficient` × x^`exponent`, with the coefficient as its logarithm.
#[derive(Clone, Copy, Debug)]
pub(super) struct Power {
    pub ln_coefficient: f64,
    pub exponent: f64,
}

impl Power {
    pub fn new(coefficient: f64, exponent: f64) -> Self {
        Self { ln_coefficient: coefficient.ln(), exponent }
    }

    #[inline]
    fn ln_at(self, ln_x: f64) -> f64 {
        self.ln_coefficient + self.exponent * ln_x
    }
}

/// The x at which two powers add up to `sum`. Their exponents must have the same sign.
///
/// The logarithm of the sum is convex in ln x and nearly two straight lines. Halley's method starts where one power
/// alone gives the sum, and takes one to three steps.
#[inline]
pub(super) fn solve(first: Power, second: Power, sum: f64) -> f64 {
    let target = sum.ln();
    let alone = |power: Power| (target - power.ln_coefficient) / power.exponent;
    let mut ln_x = if first.exponent > 0.0 { alone(first).min(alone(second)) } else { alone(first).max(alone(second)) };
    if !ln_x.is_finite() {
        return ln_x.exp();
    }
    for _ in 0..MOST_STEPS {
        let [larger, smaller] = if first.ln_at(ln_x) > second.ln_at(ln_x) { [first, second] } else { [second, first] };
        let ratio = (smaller.ln_at(ln_x) - larger.ln_at(ln_x)).exp();
        let share = ratio / (1.0 + ratio);
        let gap = smaller.exponent - larger.exponent;
        let slope = larger.exponent + share * gap;
        let curvature = share * (1.0 - share) * gap * gap;
        let newton = (larger.ln_at(ln_x) + (1.0 + ratio).ln() - target) / slope;
        let step = newton / (1.0 - 0.5 * newton * curvature / slope).max(0.5);
        ln_x -= step;
        if (step * gap).abs() < LAST_STEP {
            break;
        }
    }
    ln_x.exp()
}

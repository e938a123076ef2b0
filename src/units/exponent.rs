//! Exact rational powers of units.

use num_rational::Ratio;
use std::fmt;

const MAX_DENOMINATOR: i64 = 1000;
const MAX_POWER: i64 = 100;

/// Why a number cannot be the power of a unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ExponentError {
    #[error("the power of a unit must be a fraction with a denominator up to {MAX_DENOMINATOR}")]
    NotAFraction,
    #[error("the power of a unit is limited to ±{MAX_POWER}, and its size to 1e±150 of the SI unit")]
    TooLarge,
}

/// A fraction small enough that sums and products of two never overflow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Exponent(Ratio<i64>);

impl Exponent {
    pub const ZERO: Self = Self::whole(0);
    pub const ONE: Self = Self::whole(1);
    pub const HALF: Self = Self::halves(1);

    pub const fn whole(power: i8) -> Self {
        Self(Ratio::new_raw(power as i64, 1))
    }

    pub const fn halves(count: i8) -> Self {
        if count % 2 == 0 { Self::whole(count / 2) } else { Self(Ratio::new_raw(count as i64, 2)) }
    }

    /// The fraction within 1e-12 of `power`.
    pub fn from_f64(power: f64) -> Result<Self, ExponentError> {
        if power.abs() > MAX_POWER as f64 {
            return Err(ExponentError::TooLarge);
        }
        (1..=MAX_DENOMINATOR)
            .find_map(|denominator| {
                let numerator = (power * denominator as f64).round();
                ((numerator / denominator as f64 - power).abs() <= 1e-12)
                    .then(|| Self(Ratio::new(numerator as i64, denominator)))
            })
            .ok_or(ExponentError::NotAFraction)
    }

    fn bounded(ratio: Ratio<i64>) -> Result<Self, ExponentError> {
        if *ratio.denom() > MAX_DENOMINATOR {
            Err(ExponentError::NotAFraction)
        } else if ratio.numer().abs() > MAX_POWER * ratio.denom() {
            Err(ExponentError::TooLarge)
        } else {
            Ok(Self(ratio))
        }
    }

    pub fn plus(self, other: Self) -> Result<Self, ExponentError> {
        Self::bounded(self.0 + other.0)
    }

    pub fn times(self, other: Self) -> Result<Self, ExponentError> {
        Self::bounded(self.0 * other.0)
    }

    pub fn negated(self) -> Self {
        Self(-self.0)
    }

    pub fn is_negative(self) -> bool {
        *self.0.numer() < 0
    }

    pub fn to_f64(self) -> f64 {
        *self.0.numer() as f64 / *self.0.denom() as f64
    }

    /// `base` to this power, exactly where the power is whole.
    pub fn raise(self, base: f64) -> f64 {
        if self.0.is_integer() { base.powi(*self.0.numer() as i32) } else { base.powf(self.to_f64()) }
    }
}

impl fmt::Display for Exponent {
    /// Writes the exponent as a script does after `^`.
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if 100 % self.0.denom() == 0 { write!(f, "{}", self.to_f64()) } else { write!(f, "({})", self.0) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_third_is_exact() {
        let third = Exponent::from_f64(1.0 / 3.0).unwrap();
        assert_eq!(third.times(Exponent::whole(3)), Ok(Exponent::ONE));
        assert_eq!(third.to_string(), "(1/3)");
    }

    #[test]
    fn irrational_and_huge_powers_are_refused() {
        assert_eq!(Exponent::from_f64(std::f64::consts::PI), Err(ExponentError::NotAFraction));
        assert_eq!(Exponent::from_f64(1e9), Err(ExponentError::TooLarge));
    }
}

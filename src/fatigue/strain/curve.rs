//! A material's cyclic stress-strain curve and its strain-life curve.

use super::Estimate;
use super::power_sum::{Power, solve};
use crate::fatigue::{Error, Result, Stress};

/// ε = σ / E + (σ / K)^(1 / n), and ε_a = σ_f / E (2N)^b + ε_f (2N)^c.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Constants {
    pub modulus: Stress,
    /// K, the cyclic strength coefficient.
    pub cyclic_strength: Stress,
    /// n, the cyclic hardening exponent.
    pub hardening: f64,
    /// σ_f, the fatigue strength coefficient.
    pub strength: Stress,
    pub b: f64,
    /// ε_f, the fatigue ductility coefficient.
    pub ductility: f64,
    pub c: f64,
}

/// The half-life values of one test under fully reversed strain.
#[derive(Clone, Copy, Debug)]
pub struct StrainTest {
    pub strain_amplitude: f64,
    pub stress_amplitude: Stress,
    pub cycles: f64,
}

#[derive(Clone, Debug)]
pub enum StrainOrigin {
    Stated,
    /// Any constant that differs from the estimate's was stated.
    Estimated(Estimate),
    Fitted(Vec<StrainTest>),
}

#[derive(Clone, Debug)]
pub struct StrainCurve {
    pub constants: Constants,
    pub origin: StrainOrigin,
}

impl StrainCurve {
    /// A plastic strain amplitude under this is mostly the error of the measurement, so a fit leaves it out.
    pub const LEAST_PLASTIC_STRAIN: f64 = 5e-4;

    pub fn new(constants: Constants, origin: StrainOrigin) -> Result<Self> {
        let Constants { modulus, cyclic_strength, hardening, strength, b, c, .. } = constants;
        for (name, exponent, usual) in [("b", b, "-0.09"), ("c", c, "-0.6")] {
            if !(-5.0..=-0.001).contains(&exponent) {
                return Err(Error::input(name, format!("`{name}` must be from -5 to -0.001, but it is {exponent}"))
                    .help(format!("it is the exponent of 2N, and about {usual} for metals")));
            }
        }
        if c >= b {
            return Err(Error::input("c", format!("`c` must be more negative than `b`, but they are {c} and {b}"))
                .help("`b` belongs to the elastic line and `c` to the plastic one, which is steeper"));
        }
        if !(0.001..1.0).contains(&hardening) {
            return Err(Error::input("n", format!("`n` must be from 0.001 to under 1, but it is {hardening}"))
                .help("it is the exponent in σ = K εp^n, and about 0.15 for metals"));
        }
        if let Some((name, stress)) =
            [("K", cyclic_strength), ("strength", strength)].into_iter().find(|(_, stress)| *stress >= modulus)
        {
            let message = format!("the `modulus` of {modulus} is not above the `{name}` of {stress}");
            return Err(Error::input("modulus", message).help("check the units: the modulus of steel is 206 GPa"));
        }
        Ok(Self { constants, origin })
    }

    /// Empty unless it was fitted.
    pub fn tests(&self) -> &[StrainTest] {
        if let StrainOrigin::Fitted(tests) = &self.origin { tests } else { &[] }
    }

    pub fn estimate(&self) -> Option<&Estimate> {
        if let StrainOrigin::Estimated(estimate) = &self.origin { Some(estimate) } else { None }
    }
}

impl StrainTest {
    pub fn plastic_strain(&self, modulus: Stress) -> f64 {
        self.strain_amplitude - self.stress_amplitude.0 / modulus.0
    }
}

impl Constants {
    /// On the cyclic curve, for a stress in MPa that is not negative.
    #[inline]
    pub fn strain_at(&self, stress: f64) -> f64 {
        stress / self.modulus.0 + (stress / self.cyclic_strength.0).powf(1.0 / self.hardening)
    }

    pub fn elastic_amplitude(&self, cycles: f64) -> f64 {
        self.strength.0 / self.modulus.0 * (2.0 * cycles).powf(self.b)
    }

    pub fn plastic_amplitude(&self, cycles: f64) -> f64 {
        self.ductility * (2.0 * cycles).powf(self.c)
    }

    /// The fully reversed strain amplitude that has this life.
    pub fn amplitude_at(&self, cycles: f64) -> f64 {
        self.elastic_amplitude(cycles) + self.plastic_amplitude(cycles)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MeanStressRule {
    /// Smith, Watson and Topper.
    #[default]
    Swt,
    Morrow,
}

/// The strain-life curve under a mean stress rule, ready to give many lives.
#[derive(Clone, Copy, Debug)]
pub struct LifeCurve {
    constants: Constants,
    pub(super) rule: MeanStressRule,
    elastic: Power,
    plastic: Power,
}

impl LifeCurve {
    pub fn new(constants: Constants, rule: MeanStressRule) -> Self {
        let Constants { modulus: Stress(modulus), strength: Stress(strength), b, ductility, c, .. } = constants;
        let [elastic, plastic] = match rule {
            MeanStressRule::Swt => {
                [Power::new(strength * strength / modulus, 2.0 * b), Power::new(strength * ductility, b + c)]
            }
            MeanStressRule::Morrow => [Power::new(strength / modulus, b), Power::new(ductility, c)],
        };
        Self { constants, rule, elastic, plastic }
    }

    /// Whether the rule gives a loop with this highest stress no damage, however wide it is.
    #[inline]
    pub fn ignores(&self, max: Stress) -> bool {
        self.rule == MeanStressRule::Swt && max.0 <= 0.0
    }

    /// In cycles. It is zero where Morrow's rule leaves no strength.
    #[inline]
    pub fn life(&self, strain_amplitude: f64, max: Stress, mean: Stress) -> f64 {
        let Constants { modulus, strength, b, .. } = self.constants;
        let reversals = match self.rule {
            MeanStressRule::Swt if self.ignores(max) => f64::INFINITY,
            MeanStressRule::Swt => solve(self.elastic, self.plastic, max.0 * strain_amplitude),
            MeanStressRule::Morrow if mean >= strength => 0.0,
            MeanStressRule::Morrow => {
                solve(Power::new((strength.0 - mean.0) / modulus.0, b), self.plastic, strain_amplitude)
            }
        };
        reversals / 2.0
    }
}

//! The Uniform Material Law of Bäumel and Seeger: both curves from the tensile strength and the modulus.

use super::Constants;
use crate::fatigue::working::{Step, figure};
use crate::fatigue::{Error, Family, Result, StaticStrength, Stress, sources};

/// The tensile strengths in MPa to which one public implementation keeps the law.
const STRENGTHS: std::ops::RangeInclusive<f64> = 110.0..=2300.0;
/// Under this ψ the estimated ductility falls away faster than the tests behind the law show.
const LEAST_PSI: f64 = 0.5;
const STEEL_DUCTILITY: f64 = 0.59;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Alloy {
    /// Unalloyed or low-alloy.
    Steel,
    AluminiumOrTitanium,
}

#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    pub from: StaticStrength,
    modulus: Stress,
    alloy: Alloy,
}

/// One row of the law. The two strengths are multiples of the tensile strength.
struct Law {
    cyclic_strength: f64,
    hardening: f64,
    strength: f64,
    b: f64,
    ductility: f64,
    c: f64,
}

impl Estimate {
    pub fn new(from: StaticStrength, modulus: Stress) -> Result<Self> {
        let alloy = match from.family {
            Family::Steel => Alloy::Steel,
            Family::WroughtAluminium | Family::Titanium => Alloy::AluminiumOrTitanium,
            other => {
                let message = format!("the Uniform Material Law does not cover {}", other.in_words());
                return Err(Error::input("material", message).help(
                    "it covers the families \"steel\", \"wrought_aluminium\" and \"titanium\"; for others, state the \
                     constants or fit them with `fit_strain`",
                ));
            }
        };
        Ok(Self { from, modulus, alloy })
    }

    /// What a high strength leaves of a steel's ductility.
    fn psi(&self) -> f64 {
        (1.375 - 125.0 * self.from.ultimate.0 / self.modulus.0).min(1.0)
    }

    fn law(&self) -> Law {
        match self.alloy {
            Alloy::Steel => {
                let ductility = STEEL_DUCTILITY * self.psi();
                Law { cyclic_strength: 1.65, hardening: 0.15, strength: 1.5, b: -0.087, ductility, c: -0.58 }
            }
            Alloy::AluminiumOrTitanium => {
                Law { cyclic_strength: 1.61, hardening: 0.11, strength: 1.67, b: -0.095, ductility: 0.35, c: -0.69 }
            }
        }
    }

    pub fn constants(&self) -> Result<Constants> {
        let Law { cyclic_strength, hardening, strength, b, ductility, c } = self.law();
        if ductility <= 0.0 {
            let message = format!(
                "the Uniform Material Law leaves no ductility at an `ultimate` of {} and a `modulus` of {}",
                self.from.ultimate, self.modulus
            );
            return Err(Error::input("material", message).help("check the units, or state the constants from tests"));
        }
        Ok(Constants {
            modulus: self.modulus,
            cyclic_strength: Stress(cyclic_strength * self.from.ultimate.0),
            hardening,
            strength: Stress(strength * self.from.ultimate.0),
            b,
            ductility,
            c,
        })
    }

    /// Why the law may not hold for this material.
    pub fn outside_range(&self) -> Option<String> {
        let ultimate = self.from.ultimate;
        if !STRENGTHS.contains(&ultimate.0) {
            let (least, most) = STRENGTHS.into_inner();
            return Some(format!(
                "the Uniform Material Law is for tensile strengths from {least} to {most} MPa, and this is {ultimate}"
            ));
        }
        (self.alloy == Alloy::Steel && self.psi() < LEAST_PSI).then(|| {
            format!(
                "a tensile strength of {ultimate} is over 0.007 of the modulus, where the Uniform Material Law is \
                 unreliable for steel; state the constants from tests"
            )
        })
    }

    pub fn steps(&self) -> Vec<Step> {
        let law = self.law();
        let (which, confirmed) = match self.alloy {
            Alloy::Steel => ("unalloyed and low-alloy steel", "two public implementations agree"),
            Alloy::AluminiumOrTitanium => {
                ("aluminium and titanium alloys", "two public implementations agree, but only one gives K and n")
            }
        };
        let remark = format!(
            "For {which}: n = {}, b = {} and c = {}. These are estimates, and no test of this material.",
            law.hardening, law.b, law.c
        );
        let multiple = |title: &str, symbol: &str, factor: f64| {
            Step::calculation(title, &format!("{symbol} = {factor} · R_m"))
                .with("R_m", self.from.ultimate)
                .gives(Stress(factor * self.from.ultimate.0))
        };
        let title = "Estimated fatigue ductility coefficient";
        let ductility = match self.alloy {
            Alloy::Steel => {
                Step::calculation(title, &format!("ε_f = {STEEL_DUCTILITY} · min(1, 1.375 − 125 · R_m / E)"))
                    .with("R_m", self.from.ultimate)
                    .with("E", self.modulus)
                    .gives(law.ductility)
            }
            Alloy::AluminiumOrTitanium => Step::note(title, format!("ε_f = {}.", figure(law.ductility))),
        };
        vec![
            Step::input("Tensile strength for the estimate, R_m")
                .gives(self.from.ultimate)
                .remark(remark)
                .source(format!("{} (not read directly; {confirmed})", sources::UNIFORM_MATERIAL_LAW)),
            multiple("Estimated cyclic strength coefficient", "K", law.cyclic_strength),
            multiple("Estimated fatigue strength coefficient", "σ_f", law.strength),
            ductility,
        ]
    }
}

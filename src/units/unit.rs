//! A unit as it was written: a product of powers of named units.

use super::{Atom, Dimension, Exponent, ExponentError, atoms_named};
use std::fmt;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Factor {
    pub atom: Atom,
    pub power: Exponent,
}

#[derive(Debug, PartialEq)]
struct Compound {
    factors: Vec<Factor>,
    dimension: Dimension,
    size: f64,
    is_date: bool,
}

/// Cheap to clone. Two units are equal when they are written alike.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Unit(Option<Arc<Compound>>);

impl Unit {
    pub const PLAIN: Self = Self(None);

    /// The product of the powers, kept as written: `N/mm^2` stays `N/mm^2`.
    pub fn from_powers(powers: impl IntoIterator<Item = (Atom, Exponent)>) -> Result<Self, ExponentError> {
        let mut factors: Vec<Factor> = Vec::new();
        for (atom, power) in powers {
            match factors.iter_mut().find(|factor| factor.atom == atom) {
                Some(factor) => factor.power = factor.power.plus(power)?,
                None => factors.push(Factor { atom, power }),
            }
        }
        Self::from_factors(factors)
    }

    pub(super) fn from_factors(mut factors: Vec<Factor>) -> Result<Self, ExponentError> {
        factors.retain(|factor| factor.power != Exponent::ZERO);
        if factors.is_empty() {
            return Ok(Self::PLAIN);
        }
        let mut dimension = Dimension::PLAIN;
        let mut size = 1.0;
        for factor in &factors {
            dimension = dimension.times(factor.atom.dimension(), factor.power)?;
            size *= factor.power.raise(factor.atom.size());
        }
        // Sizes this far from 1 would overflow when two units are compared.
        if !(1e-150..=1e150).contains(&size) {
            return Err(ExponentError::TooLarge);
        }
        Ok(Self(Some(Arc::new(Compound { factors, dimension, size, is_date: false }))))
    }

    /// The unit that a script writes as this one word.
    pub fn named(name: &str) -> Option<Self> {
        Self::from_powers(atoms_named(name)?.iter().map(|&atom| (atom, Exponent::ONE))).ok()
    }

    /// Seconds since the start of 1970. They compute like any seconds, and are shown as a date.
    pub fn date() -> Self {
        let factors = vec![Factor { atom: Atom::Second, power: Exponent::ONE }];
        Self(Some(Arc::new(Compound { factors, dimension: Dimension::TIME, size: 1.0, is_date: true })))
    }

    pub fn is_date(&self) -> bool {
        self.0.as_ref().is_some_and(|compound| compound.is_date)
    }

    /// The unit of a difference, a sum or a multiple, none of which is a date.
    pub fn undated(&self) -> Self {
        if self.is_date() { Atom::Second.into() } else { self.clone() }
    }

    /// `stress`·√`length`, such as MPa√m.
    pub fn per(atom: Atom) -> Self {
        Self::from_powers([(atom, Exponent::whole(-1))]).expect("a small power")
    }

    pub fn intensity(stress: Atom, length: Atom) -> Self {
        Self::from_powers([(stress, Exponent::ONE), (length, Exponent::HALF)]).expect("small powers")
    }

    pub(super) fn factors(&self) -> &[Factor] {
        self.0.as_ref().map_or(&[], |compound| &compound.factors)
    }

    pub fn dimension(&self) -> Dimension {
        self.0.as_ref().map_or(Dimension::PLAIN, |compound| compound.dimension)
    }

    /// How many SI units one of this is.
    pub fn size(&self) -> f64 {
        self.0.as_ref().map_or(1.0, |compound| compound.size)
    }

    /// Whether nothing is written after the number. `%` has no dimension, but is not plain.
    pub fn is_plain(&self) -> bool {
        self.0.is_none()
    }

    pub fn is_imperial(&self) -> bool {
        self.factors().iter().any(|factor| factor.atom.is_imperial())
    }

    pub fn is(&self, atom: Atom) -> bool {
        self.factors() == [Factor { atom, power: Exponent::ONE }]
    }

    /// What to multiply by to go from this unit to `other`, if they measure the same thing.
    pub fn factor_to(&self, other: &Self) -> Option<f64> {
        (self.dimension() == other.dimension()).then(|| tidy(self.size() / other.size()))
    }

    /// Describes the unit for a message, as in "a force (kN)".
    pub fn describe(&self) -> String {
        match self.dimension().noun() {
            Some(noun) if self.is_plain() => noun.to_owned(),
            Some(noun) => format!("{noun} ({self})"),
            None => format!("a quantity in {self}"),
        }
    }
}

/// Removes the rounding noise from a ratio such as mm/µm, which is exactly a power of ten.
pub(super) fn tidy(ratio: f64) -> f64 {
    if ratio == 1.0 {
        return ratio;
    }
    let decade = ratio.log10().round();
    let power = 10f64.powi(decade.abs() as i32);
    let exact = if decade < 0.0 { 1.0 / power } else { power };
    if (ratio / exact - 1.0).abs() < 4e-15 { exact } else { ratio }
}

impl From<Atom> for Unit {
    fn from(atom: Atom) -> Self {
        let factors = vec![Factor { atom, power: Exponent::ONE }];
        Self(Some(Arc::new(Compound { factors, dimension: atom.dimension(), size: atom.size(), is_date: false })))
    }
}

impl fmt::Display for Unit {
    /// Writes the unit in a form that a script can use as it stands.
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let above = self.factors().iter().filter(|factor| !factor.power.is_negative());
        let below = self.factors().iter().filter(|factor| factor.power.is_negative());
        let has_numerator = above.clone().next().is_some();
        for (position, factor) in above.chain(below).enumerate() {
            let name = factor.atom.name();
            let (joiner, power) = match position {
                0 => ("", factor.power),
                _ if factor.power == Exponent::HALF => ("√", Exponent::ONE),
                _ if has_numerator && factor.power.is_negative() => ("/", factor.power.negated()),
                _ => ("·", factor.power),
            };
            write!(f, "{joiner}{name}")?;
            if power != Exponent::ONE {
                write!(f, "^{power}")?;
            }
        }
        Ok(())
    }
}

//! The unit of a product, quotient or power, simplified as an engineer would.

use super::unit::{Factor, tidy};
use super::{Atom, Dimension, Exponent, ExponentError, Unit};

/// Multiply the bare numbers, then by `factor`, and the result is in `unit`.
#[derive(Clone, Debug)]
pub struct Product {
    pub unit: Unit,
    pub factor: f64,
}

impl Product {
    fn unchanged(unit: &Unit) -> Self {
        Self { unit: unit.undated(), factor: 1.0 }
    }
}

impl Unit {
    pub fn times(&self, other: &Self) -> Result<Product, ExponentError> {
        if self.is_plain() {
            return Ok(Product::unchanged(other));
        }
        self.combine(other, Exponent::ONE)
    }

    pub fn over(&self, other: &Self) -> Result<Product, ExponentError> {
        self.combine(other, Exponent::whole(-1))
    }

    pub fn raised(&self, power: Exponent) -> Result<Product, ExponentError> {
        Self::PLAIN.combine(self, power)
    }

    fn combine(&self, other: &Self, power: Exponent) -> Result<Product, ExponentError> {
        if other.is_plain() {
            return Ok(Product::unchanged(self));
        }
        let mut written = self.factors().to_vec();
        for factor in other.factors() {
            written.push(Factor { atom: factor.atom, power: factor.power.times(power)? });
        }
        let merged = merge(&written)?;
        let unit = match preferred(&merged, &written)? {
            Some(unit) => unit,
            None => merged,
        };
        let factor = tidy(self.size() * power.raise(other.size()) / unit.size());
        if !factor.is_normal() {
            return Err(ExponentError::TooLarge);
        }
        Ok(Product { unit, factor })
    }
}

/// One named unit for each dimension, the first that was written; `%` and its like become numbers.
fn merge(written: &[Factor]) -> Result<Unit, ExponentError> {
    let mut merged: Vec<Factor> = Vec::new();
    for factor in written.iter().filter(|factor| factor.atom.dimension() != Dimension::PLAIN) {
        match merged.iter_mut().find(|kept| kept.atom.dimension() == factor.atom.dimension()) {
            Some(kept) => kept.power = kept.power.plus(factor.power)?,
            None => merged.push(*factor),
        }
    }
    Unit::from_factors(merged)
}

/// The everyday unit for a result that would otherwise read like kN/mm² or MPa·mm³.
fn preferred(merged: &Unit, written: &[Factor]) -> Result<Option<Unit>, ExponentError> {
    let used = |dimension| written.iter().map(|factor| factor.atom).find(|atom| atom.dimension() == dimension);
    let imperial = used(Dimension::STRESS).or(used(Dimension::FORCE)).is_some_and(Atom::is_imperial);
    let pick = |metric, other| if imperial { other } else { metric };
    let stress = pick(Atom::Megapascal, Atom::Ksi);
    let force = used(Dimension::FORCE)
        .or(used(Dimension::MASS).map(|_| Atom::Newton))
        .unwrap_or(pick(Atom::Kilonewton, Atom::Kip));
    let length = pick(Atom::Metre, Atom::Inch);

    let dimension = merged.dimension();
    let is_named = matches!(merged.factors(), [only] if only.power == Exponent::ONE);
    Ok(if dimension == Dimension::PLAIN {
        Some(Unit::PLAIN)
    } else if is_named {
        // Strain times a modulus in GPa is a stress in MPa.
        (merged.is(Atom::Gigapascal) && used(Dimension::PLAIN).is_some()).then(|| stress.into())
    } else if dimension == Dimension::STRESS {
        Some(stress.into())
    } else if dimension == Dimension::INTENSITY {
        Some(Unit::intensity(stress, length))
    } else if dimension == Dimension::FORCE {
        Some(force.into())
    } else if dimension == Dimension::MOMENT && used(Dimension::STRESS).is_some() {
        Some(Unit::from_powers([(force, Exponent::ONE), (length, Exponent::ONE)])?)
    } else if dimension == Dimension::TIME {
        Some(used(dimension).unwrap_or(Atom::Second).into())
    } else if dimension == Dimension::POWER {
        Some(Atom::Kilowatt.into())
    } else {
        power_of_length(merged, used(Dimension::LENGTH).unwrap_or(pick(Atom::Millimetre, Atom::Inch)))
    })
}

/// kN/MPa is an area, and kN·m/MPa a section modulus.
fn power_of_length(merged: &Unit, length: Atom) -> Option<Unit> {
    if merged.factors().len() < 2 {
        return None;
    }
    let has_stress = merged.factors().iter().any(|factor| factor.atom.dimension() == Dimension::STRESS);
    let length = if has_stress && !length.is_imperial() { Atom::Millimetre } else { length };
    (1..=4)
        .filter_map(|power| Unit::from_powers([(length, Exponent::whole(power))]).ok())
        .find(|unit| unit.dimension() == merged.dimension())
}

#[cfg(test)]
mod tests {
    use super::*;
    use Atom::*;

    fn power(atom: Atom, power: i8) -> Unit {
        Unit::from_powers([(atom, Exponent::whole(power))]).unwrap()
    }

    fn shown(product: Result<Product, ExponentError>) -> String {
        let product = product.unwrap();
        format!("{} {}", product.factor, product.unit)
    }

    // Expected values follow from the SI definitions.
    #[test]
    fn results_read_as_an_engineer_would_write_them() {
        let kilonewton = Unit::from(Kilonewton);
        assert_eq!(shown(kilonewton.over(&power(Millimetre, 2))), "1000 MPa");
        assert_eq!(shown(kilonewton.times(&Metre.into())), "1 kN·m");
        assert_eq!(shown(kilonewton.over(&Megapascal.into())), "1000 mm^2");
        assert_eq!(shown(Unit::from(Microstrain).times(&Gigapascal.into())), "0.001 MPa");
        assert_eq!(shown(Unit::PLAIN.over(&Hertz.into())), "1 s");
        assert_eq!(shown(Unit::from(Metre).over(&Millimetre.into())), "1000 ");
    }
}

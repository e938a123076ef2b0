//! What a unit measures.

use super::{Exponent, ExponentError};

/// Powers of mass, length, time, hardness and angle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dimension([Exponent; 5]);

impl Dimension {
    pub const PLAIN: Self = Self::mechanical(0, 0, 0);
    pub const MASS: Self = Self::mechanical(1, 0, 0);
    pub const LENGTH: Self = Self::mechanical(0, 1, 0);
    pub const PER_LENGTH: Self = Self::mechanical(0, -1, 0);
    pub const TIME: Self = Self::mechanical(0, 0, 1);
    pub const FREQUENCY: Self = Self::mechanical(0, 0, -1);
    pub const FORCE: Self = Self::mechanical(1, 1, -2);
    pub const MOMENT: Self = Self::mechanical(1, 2, -2);
    pub const STRESS: Self = Self::mechanical(1, -1, -2);
    pub const POWER: Self = Self::mechanical(1, 2, -3);
    pub const INTENSITY: Self = Self::STRESS.with(1, Exponent::halves(-1));
    pub const HARDNESS: Self = Self::PLAIN.with(3, Exponent::ONE);
    pub const ANGLE: Self = Self::PLAIN.with(4, Exponent::ONE);

    const fn mechanical(mass: i8, length: i8, time: i8) -> Self {
        Self([Exponent::whole(mass), Exponent::whole(length), Exponent::whole(time), Exponent::ZERO, Exponent::ZERO])
    }

    const fn with(mut self, base: usize, power: Exponent) -> Self {
        self.0[base] = power;
        self
    }

    /// This dimension times `other` to `power`.
    pub(super) fn times(mut self, other: Self, power: Exponent) -> Result<Self, ExponentError> {
        for (mine, theirs) in self.0.iter_mut().zip(other.0) {
            if theirs != Exponent::ZERO {
                *mine = mine.plus(theirs.times(power)?)?;
            }
        }
        Ok(self)
    }

    /// What an engineer calls it, with its article: "a stress".
    pub fn noun(self) -> Option<&'static str> {
        self.common().map(|common| common.noun)
    }

    /// The unit that examples and help use for it.
    pub fn usual_unit(self) -> Option<&'static str> {
        self.common().map(|common| common.unit)
    }

    fn common(self) -> Option<&'static Common> {
        COMMON.iter().find(|common| common.dimension == self)
    }
}

struct Common {
    dimension: Dimension,
    noun: &'static str,
    unit: &'static str,
}

const fn common(dimension: Dimension, noun: &'static str, unit: &'static str) -> Common {
    Common { dimension, noun, unit }
}

static COMMON: [Common; 14] = [
    common(Dimension::PLAIN, "a plain number", ""),
    common(Dimension::MASS, "a mass", "kg"),
    common(Dimension::LENGTH, "a length", "mm"),
    common(Dimension::mechanical(0, 2, 0), "an area", "mm^2"),
    common(Dimension::mechanical(0, 3, 0), "a volume", "mm^3"),
    common(Dimension::TIME, "a time", "year"),
    common(Dimension::FREQUENCY, "a frequency", "Hz"),
    common(Dimension::FORCE, "a force", "kN"),
    common(Dimension::MOMENT, "a moment", "kN·m"),
    common(Dimension::STRESS, "a stress", "MPa"),
    common(Dimension::POWER, "a power", "kW"),
    common(Dimension::INTENSITY, "a stress intensity", "MPa√m"),
    common(Dimension::HARDNESS, "a hardness", "HV"),
    common(Dimension::ANGLE, "an angle", "deg"),
];

//! One small type for each kind of number that could be taken for another.

use crate::units::{Atom, Quantity, Unit};
use std::fmt;

/// A number held in a fixed unit.
pub trait Measure: Copy + Into<Quantity> {
    fn unit() -> Unit;
    fn new(value: f64) -> Self;
}

macro_rules! measure {
    ($(#[$doc:meta])* $name:ident, held in $held:expr, shown in $shown:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
        pub struct $name(pub f64);

        impl Measure for $name {
            fn unit() -> Unit {
                $held.into()
            }

            fn new(value: f64) -> Self {
                Self(value)
            }
        }

        impl From<$name> for Quantity {
            fn from(measure: $name) -> Self {
                Quantity::new(measure.0, $name::unit()).shown_in(&($shown)(measure.0).into())
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str(&Quantity::from(*self).rounded(f.precision().unwrap_or(5)))
            }
        }
    };
}

measure!(
    /// A stress with a sign, tension positive, in MPa.
    Stress, held in Atom::Megapascal, shown in |_| Atom::Megapascal
);
measure!(
    /// From the lowest to the highest stress of a cycle, in MPa.
    StressRange, held in Atom::Megapascal, shown in |_| Atom::Megapascal
);
measure!(
    /// Half a range, in MPa.
    StressAmplitude, held in Atom::Megapascal, shown in |_| Atom::Megapascal
);
measure!(
    /// In metres, to go with MPa√m.
    Length, held in Atom::Metre, shown in |_| Atom::Millimetre
);
measure!(
    /// A stress intensity factor or its range, in MPa√m.
    Intensity, held in Unit::intensity(Atom::Megapascal, Atom::Metre), shown in |_| Intensity::unit()
);
measure!(
    /// The fall of stress with depth, over the stress at the surface, per metre.
    Gradient, held in Unit::per(Atom::Metre), shown in |_| Unit::per(Atom::Millimetre)
);
measure!(
    /// Vickers hardness.
    Hardness, held in Atom::Vickers, shown in |_| Atom::Vickers
);
measure!(
    /// In seconds.
    Duration, held in Atom::Second, shown in everyday_time_unit
);

fn everyday_time_unit(seconds: f64) -> Atom {
    [Atom::Year, Atom::Day, Atom::Hour, Atom::Minute]
        .into_iter()
        .find(|atom| seconds >= Unit::from(*atom).size())
        .unwrap_or(Atom::Second)
}

impl StressRange {
    pub fn amplitude(self) -> StressAmplitude {
        StressAmplitude(self.0 / 2.0)
    }
}

impl StressAmplitude {
    pub fn range(self) -> StressRange {
        StressRange(self.0 * 2.0)
    }
}

impl Gradient {
    pub fn per_millimetre(self) -> f64 {
        self.0 / 1e3
    }
}

impl Length {
    pub const fn millimetres(value: f64) -> Self {
        Self(value / 1e3)
    }

    pub fn in_micrometres(self) -> f64 {
        self.0 * 1e6
    }
}

//! The named units.

use super::Dimension;
use std::f64::consts::PI;

const INCH: f64 = 0.0254;
const POUND_FORCE: f64 = 4.448_221_615_260_5;
const DAY: f64 = 86_400.0;

/// Each row: the variant, its dimension, its size in SI units, and its spellings, the shown one first.
macro_rules! catalogue {
    ($($atom:ident: $dimension:ident, $size:expr, [$($name:literal),+];)+) => {
        /// A unit that has a name of its own.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Atom { $($atom),+ }

        impl Atom {
            const ALL: &[Self] = &[$(Self::$atom),+];

            pub fn dimension(self) -> Dimension {
                match self { $(Self::$atom => Dimension::$dimension),+ }
            }

            pub(super) fn size(self) -> f64 {
                match self { $(Self::$atom => $size),+ }
            }

            fn spellings(self) -> &'static [&'static str] {
                match self { $(Self::$atom => &[$($name),+]),+ }
            }
        }
    };
}

catalogue! {
    Pascal: STRESS, 1.0, ["Pa"];
    Kilopascal: STRESS, 1e3, ["kPa"];
    Megapascal: STRESS, 1e6, ["MPa"];
    Gigapascal: STRESS, 1e9, ["GPa"];
    Psi: STRESS, POUND_FORCE / (INCH * INCH), ["psi"];
    Ksi: STRESS, 1e3 * POUND_FORCE / (INCH * INCH), ["ksi"];
    Newton: FORCE, 1.0, ["N"];
    Kilonewton: FORCE, 1e3, ["kN"];
    Meganewton: FORCE, 1e6, ["MN"];
    PoundForce: FORCE, POUND_FORCE, ["lbf"];
    Kip: FORCE, 1e3 * POUND_FORCE, ["kip", "kips"];
    Nanometre: LENGTH, 1e-9, ["nm"];
    Micrometre: LENGTH, 1e-6, ["µm", "um", "\u{3bc}m"];
    Millimetre: LENGTH, 1e-3, ["mm"];
    Centimetre: LENGTH, 1e-2, ["cm"];
    Metre: LENGTH, 1.0, ["m"];
    Kilometre: LENGTH, 1e3, ["km"];
    Inch: LENGTH, INCH, ["inch", "inches"];
    Foot: LENGTH, 0.3048, ["ft"];
    Gram: MASS, 1e-3, ["g"];
    Kilogram: MASS, 1.0, ["kg"];
    Tonne: MASS, 1e3, ["tonne", "tonnes"];
    Watt: POWER, 1.0, ["W"];
    Kilowatt: POWER, 1e3, ["kW"];
    Megawatt: POWER, 1e6, ["MW"];
    Millisecond: TIME, 1e-3, ["ms"];
    Second: TIME, 1.0, ["s"];
    Minute: TIME, 60.0, ["min", "mins"];
    Hour: TIME, 3600.0, ["h"];
    Day: TIME, DAY, ["day", "days"];
    Week: TIME, 7.0 * DAY, ["week", "weeks"];
    Year: TIME, 365.25 * DAY, ["year", "years"];
    Hertz: FREQUENCY, 1.0, ["Hz"];
    Kilohertz: FREQUENCY, 1e3, ["kHz"];
    Rpm: FREQUENCY, 1.0 / 60.0, ["rpm"];
    Vickers: HARDNESS, 1.0, ["HV"];
    Degree: ANGLE, PI / 180.0, ["deg"];
    Radian: ANGLE, 1.0, ["rad"];
    Percent: PLAIN, 1e-2, ["%"];
    Cycle: PLAIN, 1.0, ["cycle"];
    Cycles: PLAIN, 1.0, ["cycles"];
    Microstrain: PLAIN, 1e-6, ["microstrain"];
}

impl Atom {
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|atom| atom.spellings().contains(&name))
    }

    pub fn name(self) -> &'static str {
        self.spellings()[0]
    }

    pub(super) fn is_imperial(self) -> bool {
        matches!(self, Self::Psi | Self::Ksi | Self::PoundForce | Self::Kip | Self::Inch | Self::Foot)
    }
}

/// The products that may be written as one word. They are shown with their dot.
const JOINED: [(&str, [Atom; 2]); 2] = [("Nm", [Atom::Newton, Atom::Metre]), ("kNm", [Atom::Kilonewton, Atom::Metre])];

/// The factors of the unit that a script writes as this word.
pub fn atoms_named(name: &str) -> Option<&'static [Atom]> {
    let single = Atom::ALL.iter().find(|atom| atom.spellings().contains(&name)).map(std::slice::from_ref);
    single.or_else(|| JOINED.iter().find(|(word, _)| *word == name).map(|(_, atoms)| &atoms[..]))
}

/// Every spelling that a script may use.
pub fn unit_names() -> impl Iterator<Item = &'static str> {
    Atom::ALL.iter().flat_map(|atom| atom.spellings()).copied().chain(JOINED.map(|(word, _)| word))
}

//! The unit that a word was meant to be.

use super::characters::to_half_width;
use crate::spelling::nearest;
use crate::syntax::CorrectionKind;
use crate::units::{atoms_named, unit_names};

/// Units of the language, and what people write for them that is too far off for a spelling check.
const OTHER_SPELLINGS: [(&str, &[&str]); 21] = [
    ("inch", &["in"]),
    ("ft", &["foot", "feet"]),
    ("m", &["metre", "metres", "meter", "meters"]),
    ("mm", &["millimetre", "millimetres", "millimeter", "millimeters"]),
    ("µm", &["micron", "microns", "micrometre", "micrometer"]),
    ("tonne", &["t", "ton", "tons"]),
    ("lbf", &["lb", "lbs"]),
    ("s", &["sec", "secs", "second", "seconds"]),
    ("min", &["minute", "minutes"]),
    ("h", &["hr", "hrs", "hour", "hours"]),
    ("day", &["d"]),
    ("week", &["wk"]),
    ("year", &["a", "y", "yr", "yrs"]),
    ("deg", &["degree", "degrees"]),
    ("rad", &["radian", "radians"]),
    ("%", &["percent", "pct"]),
    ("microstrain", &["ue", "με", "µε", "ustrain", "µstrain"]),
    ("N", &["newton", "newtons"]),
    ("N·mm", &["Nmm"]),
    ("kN·mm", &["kNmm"]),
    ("MN·m", &["MNm"]),
];

/// These differ from a unit of the language only in case, but mean something else: `mN` is not `MN`.
const OTHER_SIZES: [&str; 5] = ["mN", "mW", "Mm", "Ms", "NM"];

/// The units that `word` may stand for, and whether that is a known spelling or only a guess.
pub(in crate::syntax) fn intended_units(word: &str) -> (CorrectionKind, Vec<String>) {
    let word: String = word.chars().map(|c| to_half_width(c).unwrap_or(c)).collect();
    let base = word.trim_end_matches(|c: char| c.is_ascii_digit());
    let power = &word[base.len()..];
    if let Some(unit) = known_spelling(base) {
        let unit = match atoms_named(unit) {
            _ if power.is_empty() => unit.to_owned(),
            // In `kNm2` the power belongs to the metres, as it does in a file.
            Some([force, length]) => format!("{}·{}^{power}", force.name(), length.name()),
            _ => format!("{unit}^{power}"),
        };
        return (CorrectionKind::UnitName, vec![unit]);
    }
    // Any two letters are near some unit.
    let guesses = if word.chars().count() > 2 { nearest(&word, unit_names()) } else { Vec::new() };
    (CorrectionKind::MisspeltUnit, guesses.into_iter().map(str::to_owned).collect())
}

fn known_spelling(word: &str) -> Option<&str> {
    if atoms_named(word).is_some() {
        return Some(word);
    }
    if let Some((unit, _)) = OTHER_SPELLINGS.iter().find(|(_, others)| others.contains(&word)) {
        return Some(unit);
    }
    if OTHER_SIZES.contains(&word) {
        return None;
    }
    unit_names().find(|name| name.eq_ignore_ascii_case(word))
}

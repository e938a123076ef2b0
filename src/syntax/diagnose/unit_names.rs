//! The unit that a word was meant to be.

use super::characters::to_half_width;
use crate::spelling::nearest;
use crate::units::{Atom, unit_names};

/// Units of the language, and what people write for them that is too far off for a spelling check.
const OTHER_SPELLINGS: [(&str, &[&str]); 22] = [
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
    ("N·m", &["Nm"]),
    ("N·mm", &["Nmm"]),
    ("kN·m", &["kNm", "KNm"]),
    ("MN·m", &["MNm"]),
];

pub(in crate::syntax) fn intended_units(word: &str) -> Vec<String> {
    let word: String = word.chars().map(|c| to_half_width(c).unwrap_or(c)).collect();
    let other_spelling = OTHER_SPELLINGS.iter().find(|(_, others)| others.contains(&word.as_str()));
    let other_case = || unit_names().find(|name| name.eq_ignore_ascii_case(&word));
    if let Some(unit) = other_spelling.map(|(unit, _)| *unit).or_else(other_case) {
        return vec![unit.to_owned()];
    }
    let base = word.trim_end_matches(|c: char| c.is_ascii_digit());
    if Atom::named(base).is_some() {
        return vec![format!("{base}^{}", &word[base.len()..])];
    }
    // Any two letters are near some unit.
    if word.chars().count() <= 2 {
        return Vec::new();
    }
    nearest(&word, unit_names()).into_iter().map(str::to_owned).collect()
}

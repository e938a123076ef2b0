//! Units as files spell them.

use crate::units::Atom::{self, *};
use crate::units::{Exponent, Quantity, Unit, unit_names};
use unicode_normalization::UnicodeNormalization;

const MAX_BYTES: usize = 200;
const GRAVITY: f64 = 9.806_65;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum UnitMeaning {
    /// What a 1 in the column stands for.
    Known(Quantity),
    /// Holds the possible meanings, in words.
    Ambiguous(&'static str),
    /// A unit of something that the language does not measure, such as a voltage.
    Unsupported,
    Unknown,
}

/// A word's meaning: a multiple of a product of named units.
type Word = (f64, Vec<Atom>);

/// Each step fails with the meaning that the whole text then has.
struct Parser<'a> {
    rest: &'a str,
    scale: f64,
    powers: Vec<(Atom, Exponent)>,
}

pub(super) fn parse(text: &str) -> UnitMeaning {
    if text.len() > MAX_BYTES {
        return UnitMeaning::Unknown;
    }
    let text = text.nfkc().collect::<String>().replace(['−', '–', '—'], "-").replace("**", "^").replace('⁄', "/");
    let text = text.trim();
    if matches!(text, "" | "-" | "--" | "1" | "/" | "#") {
        return UnitMeaning::Known(1.0.into());
    }
    let text =
        text.replace("μ strain", "μstrain").replace("micro strain", "μstrain").replace("micro-strain", "μstrain");
    let mut parser = Parser { rest: &text, scale: 1.0, powers: Vec::new() };
    match parser.quotient().map(|()| Unit::from_powers(parser.powers)) {
        Ok(Ok(unit)) if parser.scale.is_normal() => UnitMeaning::Known(Quantity::new(parser.scale, unit)),
        Ok(_) => UnitMeaning::Unknown,
        Err(spelling) => spelling,
    }
}

impl Parser<'_> {
    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.trim_start().strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, belongs: impl Fn(char) -> bool) -> &str {
        let (taken, rest) = self.rest.split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn close(&mut self) -> Result<(), UnitMeaning> {
        self.eat(")").then_some(()).ok_or(UnitMeaning::Unknown)
    }

    /// A product after a slash needs brackets, since `kg/m s` is read both ways.
    fn quotient(&mut self) -> Result<(), UnitMeaning> {
        if !self.eat("1") {
            self.product(1.0)?;
        }
        while self.eat("/") {
            if self.eat("(") {
                self.product(-1.0)?;
                self.close()?;
            } else {
                self.factor(-1.0)?;
            }
        }
        self.rest.is_empty().then_some(()).ok_or(UnitMeaning::Unknown)
    }

    fn product(&mut self, sign: f64) -> Result<(), UnitMeaning> {
        loop {
            self.factor(sign)?;
            self.rest = self.rest.trim_start();
            if self.rest.is_empty() || self.rest.starts_with(['/', ')']) {
                return Ok(());
            }
            self.rest = self.rest.strip_prefix(['·', '⋅', '•', '・', '*', '×', '.', '-']).unwrap_or(self.rest);
        }
    }

    fn factor(&mut self, sign: f64) -> Result<(), UnitMeaning> {
        let is_root = self.eat("√") || self.eat("sqrt");
        let is_bracketed = is_root && self.eat("(");
        self.rest = self.rest.trim_start();
        let text = self.take(|c| c.is_alphabetic() || "%‰°".contains(c)).to_owned();
        let (scale, atoms) = word(&text)?;
        let power = if is_root { 0.5 } else { self.exponent().ok_or(UnitMeaning::Unknown)? };
        if text == "ms" && power < 0.0 {
            return Err(UnitMeaning::Ambiguous("metres and seconds, or milliseconds"));
        }
        self.scale *= scale.powf(sign * if atoms.len() > 1 { 1.0 } else { power });
        for (position, &atom) in atoms.iter().enumerate() {
            // In `Nmm-2` the power belongs to the millimetres.
            let power = if position + 1 == atoms.len() { power } else { 1.0 };
            self.powers.push((atom, Exponent::from_f64(sign * power).map_err(|_| UnitMeaning::Unknown)?));
        }
        if is_bracketed { self.close() } else { Ok(()) }
    }

    fn exponent(&mut self) -> Option<f64> {
        if self.eat("^(") {
            let above = self.number()?;
            let below = if self.eat("/") { self.number()? } else { 1.0 };
            return (self.eat(")") && below != 0.0).then(|| above / below);
        }
        if self.eat("^") {
            return self.number();
        }
        if !self.rest.strip_prefix('-').unwrap_or(self.rest).starts_with(|c: char| c.is_ascii_digit()) {
            return Some(1.0);
        }
        // `mm2` is a power, but `S1` and `N10` are labels.
        self.number().filter(|&power| (-4.0..=4.0).contains(&power) && power != 1.0 && power != 0.0)
    }

    fn number(&mut self) -> Option<f64> {
        let sign = if self.eat("-") { -1.0 } else { 1.0 };
        self.take(|c| c.is_ascii_digit() || c == '.').parse().ok().map(|size: f64| sign * size)
    }
}

fn word(text: &str) -> Result<Word, UnitMeaning> {
    let lower = text.to_lowercase().replace('μ', "u");
    let (scale, atoms): (f64, &[Atom]) = match (text, lower.as_str()) {
        ("mN", _) => (1e-3, &[Newton]),
        ("MN", _) => (1.0, &[Meganewton]),
        ("mNm", _) => (1e-3, &[Newton, Metre]),
        ("MNm", _) => (1.0, &[Meganewton, Metre]),
        ("mW", _) => (1e-3, &[Watt]),
        ("MW", _) => (1.0, &[Megawatt]),
        ("Nm", _) => (1.0, &[Newton, Metre]),
        ("nm", _) => (1.0, &[Nanometre]),
        ("mPa", _) => return Err(UnitMeaning::Ambiguous("millipascals or a misprint of MPa")),
        (_, "mn" | "mnm" | "mw") => return Err(UnitMeaning::Ambiguous("milli or mega")),
        (_, "nm") => return Err(UnitMeaning::Ambiguous("nanometres or newton metres")),
        (_, "g") => return Err(UnitMeaning::Ambiguous("grams (`1 g`) or gravity (`9.81 m/s^2`)")),
        ("t", _) | (_, "ton" | "tons") => return Err(UnitMeaning::Ambiguous("a mass or a force, of several sizes")),
        (_, lower) if is_unsupported(lower) => return Err(UnitMeaning::Unsupported),
        (_, lower) => match synonym(lower) {
            Some(meaning) => meaning,
            None => {
                let atom = unit_names().find(|name| name.eq_ignore_ascii_case(lower)).and_then(Atom::named);
                return atom.map(|atom| (1.0, vec![atom])).ok_or(UnitMeaning::Unknown);
            }
        },
    };
    Ok((scale, atoms.to_vec()))
}

fn is_unsupported(lower: &str) -> bool {
    matches!(lower, "v" | "mv" | "uv" | "kv" | "volt" | "volts" | "ma" | "ohm" | "°c" | "°f" | "degc" | "degf" | "db")
        || matches!(lower, "kj" | "kwh" | "gal" | "mg" | "mhz" | "hb" | "hrc" | "counts")
}

fn synonym(lower: &str) -> Option<(f64, &'static [Atom])> {
    Some(match lower {
        "sec" | "secs" | "second" | "seconds" | "sek" | "秒" => (1.0, &[Second]),
        "msec" | "millisecond" | "milliseconds" => (1.0, &[Millisecond]),
        "us" | "usec" => (1e-6, &[Second]),
        "minute" | "minutes" => (1.0, &[Minute]),
        "hr" | "hrs" | "hour" | "hours" => (1.0, &[Hour]),
        "yr" | "yrs" => (1.0, &[Year]),
        "in" => (1.0, &[Inch]),
        "feet" | "foot" => (1.0, &[Foot]),
        "meter" | "meters" | "metre" | "metres" => (1.0, &[Metre]),
        "micron" | "microns" => (1.0, &[Micrometre]),
        "gram" | "grams" => (1.0, &[Gram]),
        "newton" | "newtons" => (1.0, &[Newton]),
        "dan" => (10.0, &[Newton]),
        "kgf" => (GRAVITY, &[Newton]),
        "tf" => (GRAVITY, &[Kilonewton]),
        "lb" | "lbs" => (1.0, &[PoundForce]),
        "klbf" => (1.0, &[Kip]),
        "knm" => (1.0, &[Kilonewton, Metre]),
        "nmm" => (1.0, &[Newton, Millimetre]),
        "knmm" => (1.0, &[Kilonewton, Millimetre]),
        "ftlb" | "ftlbf" | "lbft" | "lbfft" => (1.0, &[PoundForce, Foot]),
        "inlb" | "inlbf" | "lbin" | "lbfin" => (1.0, &[PoundForce, Inch]),
        "bar" => (0.1, &[Megapascal]),
        "mbar" | "hpa" => (100.0, &[Pascal]),
        "°" | "degree" | "degrees" => (1.0, &[Degree]),
        "radian" | "radians" => (1.0, &[Radian]),
        "ue" | "uε" | "uϵ" | "ustrain" | "ustr" | "ust" | "ueps" | "microstrains" => (1.0, &[Microstrain]),
        "strain" | "ε" | "none" | "unitless" | "dimensionless" | "count" | "回" => (1.0, &[]),
        "‰" | "millistrain" => (1e-3, &[]),
        "percent" | "pct" => (1.0, &[Percent]),
        "cyc" => (1.0, &[Cycle]),
        "kcycles" | "kilocycles" => (1e3, &[Cycles]),
        _ => return None,
    })
}

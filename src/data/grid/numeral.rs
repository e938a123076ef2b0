//! Numbers as people and programs write them.

use crate::data::options::DecimalMark;
use unicode_normalization::UnicodeNormalization;

const MAX_BYTES: usize = 400;

/// The value of a number under each decimal mark that it allows: `1,234` allows both.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Numeral {
    point: Option<f64>,
    comma: Option<f64>,
}

impl Numeral {
    pub fn exact(value: f64) -> Self {
        Self { point: Some(value), comma: Some(value) }
    }

    pub fn parse(text: &str) -> Option<Self> {
        if let Some(value) = finite(text) {
            return Some(match text.bytes().rev().position(|byte| byte == b'.') {
                None => Self::exact(value),
                Some(3) => Self { point: Some(value), comma: under(text, DecimalMark::Comma) },
                Some(_) => Self { point: Some(value), comma: None },
            });
        }
        if text.len() > MAX_BYTES {
            return None;
        }
        if !text.is_ascii() {
            return Self::parse(&in_ascii(text)?);
        }
        let word = unsigned(text);
        if word.eq_ignore_ascii_case("inf") || word.eq_ignore_ascii_case("infinity") {
            return Some(Self::exact(if text.starts_with('-') { f64::NEG_INFINITY } else { f64::INFINITY }));
        }
        if !word.starts_with(|first: char| first.is_ascii_digit() || ".,".contains(first)) {
            return None;
        }
        let numeral = Self { point: under(text, DecimalMark::Point), comma: under(text, DecimalMark::Comma) };
        numeral.point.or(numeral.comma).map(|_| numeral)
    }

    pub fn under(self, mark: DecimalMark) -> Option<f64> {
        if mark == DecimalMark::Point { self.point } else { self.comma }
    }

    /// The value, if the mark makes no difference to it.
    pub fn certain(self) -> Option<f64> {
        if self.point == self.comma { self.point } else { None }
    }

    /// The mark, if only one makes this a number.
    pub fn proves(self) -> Option<DecimalMark> {
        match (self.point, self.comma) {
            (Some(_), None) => Some(DecimalMark::Point),
            (None, Some(_)) => Some(DecimalMark::Comma),
            _ => None,
        }
    }

    /// Whether this is like `1.234`, where the point is seldom meant as a thousands separator.
    pub fn suggests_point(self) -> bool {
        self.point.zip(self.comma).is_some_and(|(point, comma)| point.abs() < comma.abs())
    }
}

fn finite(text: &str) -> Option<f64> {
    fast_float2::parse(text).ok().filter(|value: &f64| value.is_finite())
}

/// Converts typeset signs, spaces and full-width digits to ASCII. Superscripts are refused: `10³` is not 103.
fn in_ascii(text: &str) -> Option<String> {
    let plain = |character: char| match character {
        '−' | '–' | '‐' | '‑' => Some('-'),
        '’' => Some('\''),
        '\u{a0}' | '\u{2009}' | '\u{202f}' => Some(' '),
        '\u{ff01}'..='\u{ff5e}' => character.nfkc().next(),
        _ => character.is_ascii().then_some(character),
    };
    text.chars().map(plain).collect()
}

fn under(text: &str, mark: DecimalMark) -> Option<f64> {
    let unsigned = unsigned(text);
    let (mantissa, exponent) = match unsigned.split_once(['e', 'E']) {
        Some(split) => split,
        None if lacks_exponent_letter(unsigned) => unsigned.split_at(unsigned.len() - 4),
        // Fortran writes `1.0D+03`. Without a decimal mark or a sign, `1D3` is a label.
        None if unsigned.contains(['.', ',', '+', '-']) => unsigned.split_once(['d', 'D']).unwrap_or((unsigned, "0")),
        None => (unsigned, "0"),
    };
    let (whole, fraction) = mantissa.split_once(mark.symbol()).unwrap_or((mantissa, ""));
    let has_exponent = mantissa.len() < unsigned.len();
    let is_whole = is_digits(whole) || !has_exponent && is_grouped(whole);
    if !is_whole || !is_digits(fraction) || mantissa.ends_with(',') {
        return None;
    }
    let mut plain = String::with_capacity(text.len() + 3);
    plain.extend(text.starts_with('-').then_some('-'));
    plain.extend(whole.chars().filter(char::is_ascii_digit));
    plain.extend([".", fraction, "e", exponent]);
    finite(&plain)
}

/// Whether this is like `2.500-101`. Fortran leaves the `E` out of an exponent of three digits.
fn lacks_exponent_letter(text: &str) -> bool {
    let decimals = match text.as_bytes() {
        [b'0'..=b'9', b'.' | b',', rest @ ..] | [b'.', rest @ ..] => rest,
        _ => return false,
    };
    matches!(decimals, [_, _, .., b'0'..=b'9', b'+' | b'-', b'1'..=b'3', b'0'..=b'9', b'0'..=b'9'])
}

/// Some loggers pad between the sign and the digits.
fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).map_or(text, str::trim_ascii_start)
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether a single thousands separator splits the digits into threes.
fn is_grouped(whole: &str) -> bool {
    let Some(mark) = whole.chars().find(|c| ".,' ".contains(*c)) else { return false };
    let mut groups = whole.split(mark);
    groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && is_digits(first) && !first.starts_with('0'))
        && groups.all(|group| group.len() == 3 && is_digits(group))
}

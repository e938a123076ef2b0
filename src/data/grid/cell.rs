//! One cell of a text file or a sheet, and what it holds.

use super::date::{self, Timestamp};
use super::numeral::Numeral;
use crate::data::unit_spelling::{self, UnitMeaning};
use std::borrow::Cow;
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// At the start of a cell, this says that the rest is literal text, as it does in a spreadsheet.
pub const TEXT_PREFIX: char = '\'';

const GAP_WORDS: [&str; 11] = [".", "-", "--", "---", "–", "—", "?", "na", "n/a", "n.a.", "null"];
const ERROR_VALUES: [&str; 21] = [
    "nan",
    "-nan",
    "+nan",
    "nan(ind)",
    "-nan(ind)",
    "1.#qnan",
    "-1.#ind",
    "#n/a",
    "#nv",
    "#n/d",
    "#div/0!",
    "#value!",
    "#wert!",
    "#ref!",
    "#bezug!",
    "#name?",
    "#num!",
    "#zahl!",
    "#null!",
    "#error",
    "#data!",
];
const TOTALS: [&str; 9] = ["total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "合計", "合计"];
const STATISTICS: [&str; 12] =
    ["mean", "average", "avg", "min", "max", "minimum", "maximum", "std", "rms", "count", "mittelwert", "平均"];
/// With the totals and the statistics, these are the words that open a summary.
const SUMMARY_WORDS: [&str; 6] = ["summary", "statistics", "statistik", "largest", "smallest", "extreme"];
/// The labels of the rows in which finite-element listings say where an extreme is, and how large.
const SUMMARY_PARTS: [&str; 7] = ["node", "elem", "element", "value", "at", "at node", "at element"];
/// What loggers write in place of a sample that they could not measure.
const FAULT_WORDS: [&str; 10] =
    ["over", "ovl", "ovf", "overload", "overflow", "overrange", "under", "err", "error", "burnout"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cell<'a> {
    /// The bytes are UTF-8, unless the file is faulty.
    Bare(&'a [u8]),
    /// What stood between quotes, with inner quotes still doubled.
    Quoted(&'a [u8]),
    Typed(Typed),
    /// One of the marks of the `missing` option.
    Missing(&'a [u8]),
    /// A formula whose result the workbook does not hold.
    Uncalculated,
    /// A formula whose result is empty text.
    EmptyResult,
}

/// A value whose type a workbook has stored.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Typed {
    Number(f64),
    /// The number that is shown before the sign.
    Percent(f64),
    /// Seconds since the start of 1970.
    Date(f64),
    /// Seconds.
    Clock(f64),
    Boolean(bool),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content<'a> {
    Empty,
    /// A word for "no value", which may also be meant as text.
    GapWord,
    /// What a program writes when it has no number.
    ErrorValue,
    /// A number and the unit that follows it in the cell, which may be empty.
    Number(Numeral, &'a str),
    Date(Timestamp),
    Clock(f64),
    Boolean(bool),
    Text,
}

impl Typed {
    /// Converts the fraction that a workbook stores. The decimal point is moved, so that 0.07 gives exactly 7.
    pub fn percent(fraction: f64) -> Self {
        Self::Percent(format!("{fraction}e2").parse().unwrap_or(fraction))
    }
}

impl Content<'_> {
    pub fn is_gap(self) -> bool {
        matches!(self, Self::Empty | Self::GapWord | Self::ErrorValue)
    }

    pub fn is_value(self) -> bool {
        !self.is_gap() && self != Self::Text
    }
}

impl<'a> Cell<'a> {
    pub const EMPTY: Self = Self::Bare(b"");

    pub fn bytes(self) -> Option<&'a [u8]> {
        match self {
            Self::Bare(bytes) | Self::Quoted(bytes) | Self::Missing(bytes) => Some(bytes),
            Self::Typed(_) | Self::Uncalculated | Self::EmptyResult => None,
        }
    }

    fn trimmed(self) -> Option<&'a str> {
        let text = str::from_utf8(self.bytes()?).ok()?;
        // Old programs end a file with Ctrl-Z.
        Some(text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{1a}' | '\u{feff}')))
    }

    pub fn is_empty(self) -> bool {
        match self.bytes() {
            Some([]) => true,
            Some([b'!'..=b'~', ..]) | None => false,
            Some(_) => self.trimmed() == Some(""),
        }
    }

    pub fn has_text_prefix(self) -> bool {
        self.bytes().is_some_and(|bytes| bytes.first() == Some(&(TEXT_PREFIX as u8)))
    }

    /// Whether the cell has quotes and the text prefix, as `write` gives it.
    pub fn is_written_text(self) -> bool {
        matches!(self, Self::Quoted(_)) && self.has_text_prefix()
    }

    pub fn content(self) -> Content<'a> {
        match self {
            Self::Typed(Typed::Number(value) | Typed::Percent(value) | Typed::Date(value) | Typed::Clock(value))
                if !value.is_finite() =>
            {
                Content::ErrorValue
            }
            Self::Typed(Typed::Number(value)) => Content::Number(Numeral::exact(value), ""),
            Self::Typed(Typed::Percent(value)) => Content::Number(Numeral::exact(value), "%"),
            Self::Typed(Typed::Date(seconds)) => Content::Date(Timestamp::exact(seconds)),
            Self::Typed(Typed::Clock(seconds)) => Content::Clock(seconds),
            Self::Typed(Typed::Boolean(value)) => Content::Boolean(value),
            Self::Missing(_) | Self::EmptyResult => Content::GapWord,
            // It counts as a number when the layout is found, so that its row is never taken for a title.
            Self::Uncalculated => Content::Number(Numeral::exact(0.0), ""),
            _ => self.trimmed().map_or(Content::Text, content),
        }
    }

    /// Bytes that are not UTF-8 become U+FFFD.
    pub fn text(self) -> String {
        let text: Cow<str> = match self {
            Self::Uncalculated | Self::EmptyResult => return String::new(),
            Self::Bare(bytes) | Self::Missing(bytes) => String::from_utf8_lossy(bytes),
            Self::Quoted(bytes) => String::from_utf8_lossy(bytes).replace("\"\"", "\"").into(),
            Self::Typed(Typed::Number(value) | Typed::Date(value) | Typed::Clock(value)) => return value.to_string(),
            Self::Typed(Typed::Percent(value)) => return format!("{value}%"),
            Self::Typed(Typed::Boolean(value)) => return value.to_string(),
        };
        match (self, text.strip_prefix(TEXT_PREFIX)) {
            (Self::Bare(_), Some(unprefixed)) => unprefixed.strip_suffix(TEXT_PREFIX).unwrap_or(unprefixed).to_owned(),
            (_, Some(unprefixed)) => unprefixed.to_owned(),
            _ if text.is_ascii() => text.trim_end_matches('\0').trim().to_owned(),
            _ => text.trim().nfc().map(|c| if c == '\u{a0}' { ' ' } else { c }).collect(),
        }
    }

    /// Whether this starts a comment. `#N/A` and `#12` do not.
    pub fn opens_comment(self) -> bool {
        matches!(self, Self::Bare([b'#', rest @ ..]) if !rest.first().is_some_and(u8::is_ascii_digit))
            && self.content() == Content::Text
    }

    /// Whether this is like `#A`, and not like `# a`.
    pub fn may_be_label(self) -> bool {
        matches!(self, Self::Bare([b'#', second, ..]) if second.is_ascii_alphanumeric())
    }

    /// Whether this is what a spreadsheet shows in a column that is too narrow.
    pub fn is_all_hashes(self) -> bool {
        matches!(self, Self::Bare(bytes) if bytes.len() > 2 && bytes.iter().all(|&byte| byte == b'#'))
    }

    /// Whether this is a word. `3a` or `B` is more likely a typing error or a label.
    pub fn is_word(self) -> bool {
        let is_word = |text: &str| {
            text.len() > 2
                && !text.starts_with(|c: char| c.is_ascii_digit() || "+-.,".contains(c) && !text.starts_with("--"))
        };
        self.trimmed().is_some_and(is_word) && self.content() == Content::Text
    }

    /// Whether this labels a row that adds up the others.
    pub fn labels_total(self) -> bool {
        self.is_label_among(&TOTALS)
    }

    /// Whether this is a label such as `mean`. In a column of text, that may well label a row of data.
    pub fn labels_statistic(self) -> bool {
        self.is_label_among(&STATISTICS)
    }

    pub fn labels_summary(self) -> bool {
        self.labels_total() || self.labels_statistic() || self.is_label_among(&SUMMARY_WORDS)
    }

    pub fn labels_part_of_summary(self) -> bool {
        self.is_label_among(&SUMMARY_PARTS)
    }

    pub fn reports_fault(self) -> bool {
        self.trimmed().is_some_and(|text| is_among(text.trim_start_matches(['+', '-']), &FAULT_WORDS))
    }

    /// Whether this is a run of `+` or `*`, which loggers and Fortran write for a number that is out of range.
    pub fn is_overflow_mark(self) -> bool {
        self.trimmed().is_some_and(is_overflow_mark)
    }

    fn is_label_among(self, words: &[&str]) -> bool {
        self.trimmed().is_some_and(|text| is_among(text.trim_end_matches([':', '.']), words))
    }
}

fn is_overflow_mark(text: &str) -> bool {
    !text.is_empty() && [b'+', b'*'].iter().any(|&sign| text.bytes().all(|byte| byte == sign))
}

fn is_among(text: &str, words: &[&str]) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(text))
}

fn content(text: &str) -> Content<'_> {
    let has_digit = || text.bytes().any(|byte| byte.is_ascii_digit());
    if text.is_empty() {
        Content::Empty
    } else if let Some(numeral) = Numeral::parse(text) {
        Content::Number(numeral, "")
    } else if let Some(timestamp) = has_digit().then(|| Timestamp::parse(text)).flatten() {
        Content::Date(timestamp)
    } else if let Some(seconds) = date::clock(text) {
        Content::Clock(seconds)
    } else if is_among(text, &["true", "wahr", "vrai", "verdadero"]) {
        Content::Boolean(true)
    } else if is_among(text, &["false", "falsch", "faux", "falso"]) {
        Content::Boolean(false)
    } else if is_among(text, &ERROR_VALUES) {
        Content::ErrorValue
    } else if is_among(text, &GAP_WORDS) || is_overflow_mark(text) {
        Content::GapWord
    } else {
        with_unit(text).unwrap_or(Content::Text)
    }
}

/// Parses `5%` or `12 mm`. Without the space, `3m` is more likely a label.
fn with_unit(text: &str) -> Option<Content<'_>> {
    let (number, unit) =
        text.strip_suffix('%').map(|number| (number, "%")).or_else(|| text.rsplit_once(char::is_whitespace))?;
    let numeral = Numeral::parse(number.trim_end())?;
    let is_unit = matches!(unit_spelling::parse(unit), UnitMeaning::Known(unit) if !unit.unit.is_plain());
    is_unit.then_some(Content::Number(numeral, unit))
}

/// Whether `text` needs no [`TEXT_PREFIX`], because neither `read` nor a spreadsheet takes it for anything else.
pub fn is_plain_text(text: &str) -> bool {
    let cell = Cell::Bare(text.as_bytes());
    text.starts_with(char::is_alphabetic)
        && !text.contains(|c: char| c.is_control() || "\u{feff}\u{fffd}".contains(c))
        && !text.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("sep="))
        && is_nfc(text)
        && cell.content() == Content::Text
        && !cell.labels_total()
        && cell.text() == text
}

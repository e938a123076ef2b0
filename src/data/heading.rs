//! A column's heading: its name and its unit.

use super::unit_spelling::{self, UnitMeaning};
use crate::units::Atom;
use std::ops::Range;
use unicode_normalization::UnicodeNormalization;

const BRACKETS: [(char, char); 5] = [('[', ']'), ('［', '］'), ('【', '】'), ('(', ')'), ('（', '）')];
const TIME_WORDS: [&str; 10] =
    ["time", "zeit", "temps", "tiempo", "tempo", "dauer", "duration", "elapsed", "period", "時間"];

#[derive(Clone, Debug)]
pub(super) struct Heading {
    pub name: String,
    /// A second way to ask for the column: the heading with its unit, or `column2`.
    pub alias: String,
    pub unit: Option<WrittenUnit>,
    /// The text of each row, without its unit, if the heading runs over several.
    pub rows: Vec<String>,
}

#[derive(Clone, Debug)]
pub(super) struct WrittenUnit {
    pub text: String,
    pub meaning: UnitMeaning,
}

/// A pair of brackets in a heading.
struct Group<'a> {
    span: Range<usize>,
    inside: &'a str,
    is_round: bool,
}

impl WrittenUnit {
    fn new(text: &str) -> Self {
        Self { text: text.to_owned(), meaning: unit_spelling::parse(text) }
    }
}

impl Heading {
    pub fn numbered(column: usize) -> Self {
        Self::named(&format!("column{}", column + 1))
    }

    pub fn named(name: &str) -> Self {
        Self { name: name.to_owned(), alias: name.to_owned(), unit: None, rows: Vec::new() }
    }

    /// Parses text such as `stress [MPa]` or `Force (kN)`.
    pub fn parse(text: &str) -> Self {
        let groups = groups(text);
        // Square brackets nearly always hold a unit, so an unknown one must not be taken for part of the name.
        let unknown = || groups.iter().rfind(|group| !group.is_round && !group.is_index());
        let Some(group) = groups.iter().rfind(|group| group.is_unit(text)).or_else(unknown) else {
            return Self::named(text);
        };
        let before = &text[..group.span.start];
        let after = &text[group.span.end..];
        let name = format!("{}{after}", before.trim_end().trim_end_matches([',', '/']).trim_end());
        Self { alias: text.to_owned(), ..Self::named(name.trim()) }.with_unit(group.inside)
    }

    /// Parses a heading to which `write` gave the text prefix. Everything before a final ` [unit]` is the name.
    pub fn verbatim(text: &str) -> Self {
        match text.strip_suffix(']').and_then(|text| text.rsplit_once(" [")) {
            Some((name, unit)) => {
                Self { alias: text.to_owned(), unit: Some(WrittenUnit::new(unit)), ..Self::named(name) }
            }
            None => Self::named(text),
        }
    }

    /// Adds a unit that is given apart from the name, with or without brackets.
    pub fn with_unit(mut self, text: &str) -> Self {
        let mut unit = WrittenUnit::new(unbracketed(text).unwrap_or(text).trim());
        // In `Cycles (N)` the letter is the symbol of the count.
        let is_count = || matches!(loose_name(&self.name).as_str(), "cycles" | "life" | "cyclestofailure");
        if unit.text.eq_ignore_ascii_case("n") && is_count() {
            unit.meaning = UnitMeaning::Known(1.0.into());
        }
        match &self.unit {
            _ if unit.text.is_empty() || unit.text == "-" && self.unit.is_some() => {}
            Some(first) if first.meaning != unit.meaning && first.meaning != UnitMeaning::Unknown => {
                let text = format!("{}` and `{}", first.text, unit.text);
                self.unit = Some(WrittenUnit { text, meaning: UnitMeaning::Ambiguous("either of the two") });
            }
            _ => self.unit = Some(unit),
        }
        self
    }

    pub fn or_numbered(self, column: usize) -> Self {
        if self.name.is_empty() { Self { unit: self.unit, rows: self.rows, ..Self::numbered(column) } } else { self }
    }
}

impl Group<'_> {
    fn is_index(&self) -> bool {
        !self.inside.is_empty() && self.inside.len() <= 3 && self.inside.bytes().all(|byte| byte.is_ascii_digit())
    }

    fn is_unit(&self, heading: &str) -> bool {
        match unit_spelling::parse(self.inside) {
            _ if self.is_index() => false,
            // `Stress (min)` and `Stress (S)` are not times.
            UnitMeaning::Known(unit) if self.is_round && (unit.unit.is(Atom::Minute) || self.inside == "S") => {
                self.inside.len() > 3 || is_time(&heading[..self.span.start])
            }
            UnitMeaning::Unknown => false,
            _ => true,
        }
    }
}

fn groups(text: &str) -> Vec<Group<'_>> {
    let mut groups = Vec::new();
    let mut open: Option<(usize, (char, char))> = None;
    let mut depth = 0;
    for (at, character) in text.char_indices() {
        open = open.or_else(|| BRACKETS.iter().find(|pair| pair.0 == character).map(|&pair| (at, pair)));
        let Some((start, (opener, closer))) = open else { continue };
        depth += i64::from(character == opener) - i64::from(character == closer);
        if depth == 0 {
            let inside = text[start + opener.len_utf8()..at].trim();
            groups.push(Group { span: start..at + closer.len_utf8(), inside, is_round: "(（".contains(opener) });
            open = None;
        }
    }
    groups
}

pub(super) fn is_time(name: &str) -> bool {
    let name = loose_name(name);
    name == "t" || TIME_WORDS.iter().any(|word| name.contains(word))
}

pub(super) fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// What stands between the brackets, if they enclose all of `text`.
pub(super) fn unbracketed(text: &str) -> Option<&str> {
    groups(text).first().filter(|group| group.span == (0..text.len())).map(|group| group.inside)
}

pub(super) fn starts_with_bracket(text: &str) -> bool {
    BRACKETS.iter().any(|pair| text.starts_with(pair.0))
}

pub(super) fn has_open_bracket(text: &str) -> bool {
    BRACKETS.iter().any(|pair| text.matches(pair.0).count() > text.matches(pair.1).count())
}

/// The name without regard to case, spaces, punctuation or the width of its letters.
pub fn loose_name(name: &str) -> String {
    name.nfkc().flat_map(char::to_uppercase).flat_map(char::to_lowercase).filter(|c| c.is_alphanumeric()).collect()
}

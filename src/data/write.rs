//! Writes a table as CSV that `read` gives back unchanged. This is a stored format: see docs/files.md.

use super::error::{DataError, DataErrorKind, shown};
use super::grid::{TEXT_PREFIX, is_plain_text};
use super::heading::{Heading, one_line};
use crate::units::Unit;
use std::collections::HashSet;
use std::sync::Arc;

/// Spreadsheets hold no more than this in a cell.
const MAX_TEXT_BYTES: usize = 32_767;

#[derive(Clone, Debug, PartialEq)]
pub struct NamedColumn {
    pub name: String,
    pub values: Values,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Values {
    Numbers(Arc<[f64]>, Unit),
    Booleans(Vec<bool>),
    Text(Vec<String>),
}

impl Values {
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Numbers(values, _) => values.len(),
            Self::Booleans(values) => values.len(),
            Self::Text(values) => values.len(),
        }
    }

    fn cell(&self, row: usize) -> String {
        match self {
            Self::Numbers(values, _) => number(values[row]),
            Self::Booleans(values) => values[row].to_string(),
            Self::Text(values) if is_plain_text(&values[row]) => plain_cell(&values[row]),
            Self::Text(values) => prefixed_cell(&values[row]),
        }
    }
}

pub fn to_csv(columns: &[NamedColumn]) -> Result<Vec<u8>, DataError> {
    check(columns)?;
    let mut csv = String::new();
    let mut add = |cells: Vec<String>| csv.extend([cells.join(",").as_str(), "\n"]);
    add(columns.iter().map(heading).collect());
    for row in 0..columns[0].values.len() {
        add(columns.iter().map(|column| column.values.cell(row)).collect());
    }
    // Without a byte order mark, Excel takes UTF-8 for the local code page.
    if !csv.is_ascii() {
        csv.insert(0, '\u{feff}');
    }
    Ok(csv.into_bytes())
}

pub(super) fn check(columns: &[NamedColumn]) -> Result<(), DataError> {
    let Some(first) = columns.first() else {
        return Err(DataErrorKind::BadColumn.error("a table with no columns cannot be written"));
    };
    let mut seen = HashSet::new();
    for NamedColumn { name, values } in columns {
        let fault = match values {
            _ if name.is_empty() || name.len() > MAX_TEXT_BYTES => "its name is empty or too long",
            _ if name.contains(|c: char| c.is_control() && !c.is_whitespace()) => "its name holds a control character",
            _ if !seen.insert(name) => "its name is used twice",
            _ if values.len() != first.values.len() => "it is not as long as the first",
            Values::Numbers(values, _) if values.iter().any(|value| value.is_nan()) => "a value is not a number",
            Values::Text(texts) if texts.iter().any(|text| text.len() > MAX_TEXT_BYTES) => {
                "a text is too long for a cell"
            }
            _ => continue,
        };
        return Err(DataErrorKind::BadColumn.error(format!("column {} cannot be written: {fault}", shown(name))));
    }
    Ok(())
}

fn heading(column: &NamedColumn) -> String {
    let written = heading_text(column);
    if is_plain_heading(&written, &column.name) { plain_cell(&written) } else { prefixed_cell(&written) }
}

pub(super) fn heading_text(NamedColumn { name, values }: &NamedColumn) -> String {
    match values {
        Values::Numbers(_, unit) if !unit.is_plain() => format!("{name} [{}]", spelt(unit)),
        _ => heading_without_unit(name),
    }
}

pub(super) fn heading_without_unit(name: &str) -> String {
    if name.contains(|c| "[]()［］（）【】".contains(c)) { format!("{name} [-]") } else { name.to_owned() }
}

/// Whether the heading gives back its name without being marked as text.
pub(super) fn is_plain_heading(written: &str, name: &str) -> bool {
    is_plain_text(written) && Heading::parse(&one_line(written)).name == name
}

/// Spells a unit as a script does, except where that would be ambiguous in a file.
pub(super) fn spelt(unit: &Unit) -> String {
    let text = unit.to_string();
    let is_separator = |c: char| "·/√^".contains(c);
    let spell = |piece: &str| match piece.trim_end_matches(is_separator) {
        "g" => piece.replacen('g', "gram", 1),
        "ms" if piece.ends_with('^') => "msec^".to_owned(),
        _ => piece.to_owned(),
    };
    text.split_inclusive(is_separator).map(spell).collect()
}

/// Writes the fewest digits that read back as the same bits.
fn number(value: f64) -> String {
    if value == 0.0 || (1e-5..1e16).contains(&value.abs()) { format!("{value}") } else { format!("{value:e}") }
}

/// Writes text that a reader could otherwise take for a number, a date or a formula.
fn prefixed_cell(text: &str) -> String {
    in_quotes(&format!("{TEXT_PREFIX}{text}"))
}

fn plain_cell(text: &str) -> String {
    let needs_quotes =
        text.contains([',', ';', '|', '"', '=']) || text.contains(|c: char| c.is_ascii_digit()) && text.contains(' ');
    if needs_quotes { in_quotes(text) } else { text.to_owned() }
}

fn in_quotes(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

//! Tells which of the rows above the data hold the names and the units.

use super::cell::Content;
use super::profile::{DataProfile, RowProfile};
use super::rows::Dialect;
use super::words::texts;
use crate::data::heading::{self, Heading, loose_name};
use crate::data::unit_spelling::{self, UnitMeaning};
use std::collections::BTreeSet;

/// The most rows of settings that may stand between the names and the data.
const MAX_SETTINGS_ROWS: usize = 60;
/// The most rows on either side of the names that may belong to the headings.
const MAX_HEADING_ROWS: usize = 4;
/// The loose forms of the words with which loggers label a row of units.
const UNITS_LABELS: [&str; 12] = [
    "unit",
    "units",
    "einheit",
    "einheiten",
    "unité",
    "unités",
    "単位",
    "单位",
    "yunitlabel",
    "vunit",
    "verticalunits",
    "engineeringunits",
];

/// The loose forms of the words with which loggers label a row of names.
const NAMES_LABELS: [&str; 6] = ["tracename", "chname", "channelname", "signalname", "kanalname", "ch名称"];

pub(super) struct HeaderRows<'a> {
    pub names: &'a RowProfile<'a>,
    pub units: Option<&'a RowProfile<'a>>,
    /// The further rows of headings that run over several, in the order of the file.
    pub others: Vec<&'a RowProfile<'a>>,
}

impl<'a> HeaderRows<'a> {
    pub fn new(names: &'a RowProfile<'a>, units: Option<&'a RowProfile<'a>>) -> Self {
        Self { names, units, others: Vec::new() }
    }
}

/// Some loggers write one labelled row for each property of their channels, and no header just above the data.
pub(super) fn labelled<'a>(rows: &'a [RowProfile<'a>]) -> Option<HeaderRows<'a>> {
    let above = &rows[..rows.iter().position(|row| row.starts_with_value())?];
    let is_names = |row: &&RowProfile| NAMES_LABELS.contains(&loose_name(&row.cells[0].text()).as_str());
    let names = above.iter().rfind(is_names)?;
    let last = above.last()?;
    let is_header = !last.has_value() && !last.has_repeats() && !has_units_label(last);
    let units = above.iter().rfind(|row| has_units_label(row) && row.extent == names.extent);
    let is_as_wide = rows[above.len()].extent == names.extent;
    (is_as_wide && !is_header && units.is_some()).then(|| HeaderRows::new(names, units))
}

/// Returns the header that ends with the last of `rows`, unless that row is only a title.
pub(super) fn ending_at<'a>(
    rows: &[&'a RowProfile<'a>],
    dialect: Dialect,
    data: &DataProfile,
) -> Option<HeaderRows<'a>> {
    // Campbell Scientific's loggers add a row that says how each value was sampled.
    if let [station, names, units, _] = *rows
        && station.cells[0].text() == "TOA5"
    {
        return Some(HeaderRows::new(names, Some(units)));
    }
    let is_attached = |at: usize| at > 0 && !rows[at].follows_blank && !rows[at - 1].starts_with_value();
    let top = (0..rows.len()).rev().take(MAX_SETTINGS_ROWS).find(|&at| !is_attached(at));
    let rows = &rows[top.unwrap_or(rows.len().saturating_sub(MAX_SETTINGS_ROWS))..];
    let (names, units) = names_and_units(rows, dialect, data)?;
    let is_heading = |&at: &usize| {
        let texts = texts(rows[at], dialect, data);
        let is_placed = if dialect == Dialect::Spaces { texts.len() == data.extent } else { texts.len() > 1 };
        let is_setting = rows[at].is_labelled() || texts.iter().any(|text| text.contains('='));
        is_placed && !is_setting && (dialect == Dialect::Spaces || !data.has_value(rows[at]))
    };
    let is_other = |&at: &usize| Some(at) != units;
    let mut others: Vec<usize> =
        (0..names).rev().filter(is_other).take(MAX_HEADING_ROWS).take_while(is_heading).collect();
    others.extend((names + 1..rows.len()).filter(is_other).take(MAX_HEADING_ROWS).take_while(is_heading));
    others.sort_unstable();
    let others = others.into_iter().map(|at| rows[at]).collect();
    Some(HeaderRows { names: rows[names], units: units.map(|at| rows[at]), others })
}

/// Returns the indices of the names and of the units among `rows`, which no empty line parts.
fn names_and_units(rows: &[&RowProfile], dialect: Dialect, data: &DataProfile) -> Option<(usize, Option<usize>)> {
    let last = rows.len() - 1;
    let names_all = |at: usize| {
        let row = rows[at];
        fits(row, dialect, data) && (data.is_named_by(row) || dialect == Dialect::Spaces && row.is_text(0))
    };
    let is_sure = |at: usize| is_surely_units(rows[at], dialect, data);
    let above_settings = (1..last).find(|&at| is_sure(at) && names_all(at - 1) && !rows[at - 1].is_labelled());
    // A last row of settings may be mostly `-`, which also stands for a plain number.
    let ends_in_settings = || above_settings.is_some() && (rows[last - 1].has_repeats() || !is_sure(last));
    if last > 0 && is_units(rows[last], dialect, data) && !ends_in_settings() {
        let has_numbers_as_names = || is_sure(last) && data.is_named_with_numbers(rows[last - 1]);
        if names_all(last - 1) || has_numbers_as_names() {
            return Some((last - 1, Some(last)));
        }
        // The lower row of names that run over two may have empty cells.
        if last > 1 && is_sure(last) && !rows[last - 1].has_value() && names_all(last - 2) {
            return Some((last - 2, Some(last)));
        }
    }
    if let Some(units) = above_settings {
        return Some((units - 1, Some(units)));
    }
    let is_name_row = |&at: &usize| fits(rows[at], dialect, data) && !rows[at].is_all_settings();
    let lowest = if dialect == Dialect::Spaces || rows[last].is_all_settings() { 0 } else { last };
    let is_below_names = |row: &&RowProfile| {
        let is_short = !row.has_value() && !row.is_labelled() && row.extent < data.extent;
        row.is_all_settings() || is_short || texts(row, dialect, data).len() == data.extent
    };
    let names = (lowest..=last).rfind(is_name_row).filter(|&at| rows[at + 1..].iter().all(is_below_names));
    let names = names.or(fits(rows[last], dialect, data).then_some(last))?;
    if dialect != Dialect::Spaces && data.has_value(rows[names]) {
        return None;
    }
    let is_above = |&at: &usize| at + 1 == names && is_sure(at) || is_labelled_units(rows[at], data);
    Some((names, (0..names).rfind(is_above)))
}

fn fits(names: &RowProfile, dialect: Dialect, data: &DataProfile) -> bool {
    if dialect == Dialect::Spaces {
        let texts = texts(names, dialect, data);
        return texts.len() == data.extent && texts.iter().all(|text| !text.is_empty());
    }
    names.filled() > 1 || data.is_named_by(names)
}

fn is_unit(text: &str) -> bool {
    heading::unbracketed(text).is_some() || unit_spelling::parse(text) != UnitMeaning::Unknown
}

fn over_values(row: &RowProfile, dialect: Dialect, data: &DataProfile) -> Vec<String> {
    let texts = texts(row, dialect, data);
    data.value_columns.iter().filter_map(|&column| texts.get(column)).filter(|text| !text.is_empty()).cloned().collect()
}

pub(super) fn is_units(row: &RowProfile, dialect: Dialect, data: &DataProfile) -> bool {
    let filled = over_values(row, dialect, data);
    let units = filled.iter().filter(|text| is_unit(text)).count();
    // Beyond the columns of the data, an oscilloscope may keep its settings in this row.
    if (0..data.extent).any(|column| row.is_value(column)) {
        // The only number that can be a unit is 1, and then only if all the other cells are known units.
        let is_known = |text: &String| matches!(unit_spelling::parse(text), UnitMeaning::Known(_));
        return data.has_text(row) && filled.iter().all(is_known);
    }
    // `cycles`, `N` and `t` are names as often as units.
    let is_surely_unit =
        |text: &String| is_unit(text) && !text.eq_ignore_ascii_case("cycles") && !matches!(text.as_str(), "N" | "t");
    data.has_text(row)
        && (units > 0 && units == filled.len() || 2 * units >= filled.len() && filled.iter().any(is_surely_unit))
}

/// The test for a row that is not just above the data, where `Specimen,M` must not pass for units.
fn is_surely_units(row: &RowProfile, dialect: Dialect, data: &DataProfile) -> bool {
    let filled = over_values(row, dialect, data);
    let units = filled.iter().filter(|text| is_unit(text)).count();
    let is_dashes = filled.iter().all(|text| text.starts_with('-') || !is_unit(text));
    is_units(row, dialect, data) && !is_dashes && units > 1 && 3 * units >= 2 * filled.len()
}

pub(super) fn has_units_label(row: &RowProfile) -> bool {
    UNITS_LABELS.contains(&loose_name(&row.cells[0].text()).as_str())
}

fn is_labelled_units(row: &RowProfile, data: &DataProfile) -> bool {
    has_units_label(row) && row.extent >= data.extent && data.extent > 1
}

/// Whether a comment names the columns, as in the `# time stress` that `numpy.savetxt` writes.
pub(super) fn comment_names_columns(row: &RowProfile, dialect: Dialect, data: &DataProfile) -> bool {
    let texts = texts(row, dialect, data);
    let is_punctuation = |text: &String| !text.is_empty() && !text.contains(|c: char| c.is_alphanumeric() || c == '%');
    let is_value = |text: &String| super::Cell::Bare(text.as_bytes()).content().is_value();
    // Values are allowed only as the numbers of the columns.
    let numbers = row.contents.iter().filter(|content| content.is_value()).count();
    let is_plain = numbers == 0 || numbers == data.extent && numbers > 1 && !texts.iter().any(is_value);
    texts.len() == data.extent && is_plain && !texts.iter().any(is_punctuation)
}

/// Whether a row such as `Time [s],101,102` is surely a header, although some of its names are numbers.
pub(super) fn is_numbered_header(row: &RowProfile, data: &DataProfile) -> bool {
    let first = Heading::parse(&row.cells[0].text());
    let numbers = || row.cells.iter().filter(|cell| matches!(cell.content(), Content::Number(..)));
    let is_distinct = numbers().map(|cell| cell.text()).collect::<BTreeSet<_>>().len() == numbers().count();
    data.is_named_with_numbers(row) && is_distinct && (first.unit.is_some() || heading::is_time(&first.name))
}

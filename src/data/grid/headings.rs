//! Makes the heading of each column from the rows of a header.

use super::header::{HeaderRows, has_units_label};
use super::profile::{DataProfile, RowProfile};
use super::rows::Dialect;
use super::words::texts;
use crate::data::heading::{self, Heading};
use crate::data::unit_spelling::{self, UnitMeaning};
use std::collections::HashMap;

/// Whether the user has named the row of units, so that whatever it holds is meant as a unit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum UnitsRow {
    Given,
    Found,
}

pub(super) struct Headings {
    pub headings: Vec<Heading>,
    /// The indices in the head of the further rows that a name or a unit was taken from.
    pub further_rows: Vec<usize>,
}

pub(super) fn headings(rows: &HeaderRows, units_row: UnitsRow, dialect: Dialect, data: &DataProfile) -> Headings {
    let names = rows.names;
    let parse = |(column, text): (usize, &String)| {
        let has_text_prefix = names.cells.get(column).is_some_and(|cell| cell.is_written_text());
        if has_text_prefix { Heading::verbatim(text) } else { Heading::parse(&heading::one_line(text)) }
    };
    let name_texts = texts(names, dialect, data);
    let mut headings: Vec<Heading> = name_texts.iter().enumerate().map(parse).collect();
    let further_rows = add_rows(&mut headings, rows, dialect, data);
    let units = units(rows, units_row, dialect, data);
    let finish = |(column, mut heading): (usize, Heading)| {
        if names.is_comment() {
            // The comment may not be a header after all.
            heading.alias = Heading::numbered(column).name;
        }
        // A heading that is merged over both rows has its name in each.
        let unit = units.get(column).filter(|&unit| Some(unit) != name_texts.get(column) || dialect != Dialect::Sheet);
        heading.with_unit(unit.map_or("", String::as_str)).or_numbered(column)
    };
    Headings { headings: headings.into_iter().enumerate().map(finish).collect(), further_rows }
}

fn units(rows: &HeaderRows, units_row: UnitsRow, dialect: Dialect, data: &DataProfile) -> Vec<String> {
    let Some(row) = rows.units else { return Vec::new() };
    let mut units = texts(row, dialect, data);
    // Between spaces, a unit that is left out gives no sign of which column lacks it.
    if dialect == Dialect::Spaces && !units.is_empty() && units.len() != data.extent {
        return vec![format!("one of {}", units.join(", ")); data.extent];
    }
    let is_distant = units_row == UnitsRow::Found && row.index < rows.names.index;
    for (column, unit) in units.iter_mut().enumerate() {
        let meaning = || unit_spelling::parse(heading::unbracketed(unit).unwrap_or(unit));
        let is_label = column == 0 && has_units_label(row);
        let is_setting = column >= data.extent && row.is_value(column);
        if is_label || is_setting || is_distant && !matches!(meaning(), UnitMeaning::Known(_)) {
            unit.clear();
        }
    }
    units
}

/// Adds the other rows to each heading. A name that is empty or not unique is lengthened with them.
fn add_rows(headings: &mut Vec<Heading>, rows: &HeaderRows, dialect: Dialect, data: &DataProfile) -> Vec<usize> {
    if rows.others.is_empty() {
        return Vec::new();
    }
    let parsed = |row: &&RowProfile| -> Vec<Heading> {
        texts(row, dialect, data).iter().map(|text| Heading::parse(&heading::one_line(text))).collect()
    };
    let mut all: Vec<Vec<Heading>> = rows.others.iter().map(parsed).collect();
    let width = all.iter().map(Vec::len).max().unwrap_or(0).min(rows.names.cells.len()).max(headings.len());
    headings.resize(width, Heading::named(""));
    all.iter_mut().for_each(|row| row.resize(width, Heading::named("")));
    let main = rows.others.partition_point(|row| row.index < rows.names.index);
    all.insert(main, headings.clone());

    let words = |column: usize, from: usize, to: usize| {
        let mut words: Vec<String> = all[from..=to].iter().map(|row| row[column].name.clone()).collect();
        words.retain(|word| !word.is_empty());
        words.dedup();
        words
    };
    let mut is_named = vec![false; width];
    let mut is_used = vec![false; all.len()];
    let upward = (0..=main).rev().map(|from| (from, main));
    for (from, to) in upward.chain((main + 1..all.len()).flat_map(|to| [(main, to), (0, to)])) {
        let names: Vec<String> = (0..width).map(|column| words(column, from, to).join(" ")).collect();
        let mut counts = HashMap::new();
        names.iter().for_each(|name| *counts.entry(name).or_insert(0) += 1);
        for (column, name) in names.iter().enumerate() {
            if !is_named[column] && !name.is_empty() && counts[name] == 1 {
                is_named[column] = true;
                is_used[from..=to].fill(true);
                headings[column].name.clone_from(name);
            }
        }
    }
    let has_known_unit =
        |heading: &Heading| heading.unit.as_ref().is_some_and(|unit| matches!(unit.meaning, UnitMeaning::Known(_)));
    // One unit in a row above may belong to a setting, such as `Specimen,Width [mm]`.
    for (at, row) in all.iter().enumerate() {
        let units = row.iter().filter(|heading| has_known_unit(heading)).count();
        is_used[at] |= units > 1 || units > 0 && at > main;
    }
    for (column, heading) in headings.iter_mut().enumerate() {
        heading.rows = words(column, 0, all.len() - 1);
        let mut parts = all.iter().zip(&is_used).filter(|(_, is_used)| **is_used).map(|(row, _)| &row[column]);
        if heading.unit.is_none() {
            heading.unit = parts.rfind(|part| has_known_unit(part)).and_then(|part| part.unit.clone());
        }
    }
    is_used.remove(main);
    rows.others.iter().zip(is_used).filter(|(_, is_used)| *is_used).map(|(row, _)| row.index).collect()
}

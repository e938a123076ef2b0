//! Splits a row of a header into one text for each column. Only between spaces does that take any work.

use super::cell::Cell;
use super::profile::{DataProfile, RowProfile};
use super::rows::Dialect;
use crate::data::heading;
use std::ops::Range;

const MAX_NAME_BYTES: usize = 200;

pub(super) fn texts(row: &RowProfile, dialect: Dialect, data: &DataProfile) -> Vec<String> {
    let mut texts: Vec<String> = row.cells[..row.extent].iter().map(|cell| cell.text()).collect();
    if row.is_comment() {
        texts[0] = texts[0].trim_start_matches(['#', ' ']).to_owned();
        if dialect == Dialect::Spaces && texts[0].is_empty() {
            texts.remove(0);
        }
    }
    if dialect != Dialect::Spaces {
        return texts;
    }
    if let Some(names) = between_column_numbers(&texts, data.extent) {
        return names;
    }
    let by_brackets = joined(&texts, |before, at| {
        heading::has_open_bracket(before)
            || heading::starts_with_bracket(&texts[at]) && !heading::starts_with_bracket(before)
    });
    // Names may have several words if wider gaps separate the columns.
    let cells = &row.cells[row.extent - texts.len()..];
    let phrases = joined(&texts, |_, at| is_one_space_apart(cells[at - 1], cells[at]));
    let placed = || if row.is_comment() { None } else { by_position(row, data) };
    if by_brackets.len() == data.extent {
        // `@Loc 1` over one of two columns is not two names.
        return if phrases.len() < data.extent && row.has_value() {
            placed().unwrap_or(by_brackets)
        } else {
            by_brackets
        };
    }
    if phrases.len() == data.extent {
        return phrases;
    }
    placed().unwrap_or(if by_brackets.len() < data.extent { by_brackets } else { phrases })
}

/// Reads a row that numbers its columns, such as `V [m/s] 1 P [kW] 2` or `1 time 2 load`.
fn between_column_numbers(words: &[String], columns: usize) -> Option<Vec<String>> {
    let mut names = vec![Vec::new()];
    for word in words {
        if word.trim_end_matches(':') == names.len().to_string() {
            names.push(Vec::new());
        } else {
            names.last_mut()?.push(word.as_str());
        }
    }
    let is_numbered = columns > 1 && names.len() == columns + 1;
    names.retain(|name| !name.is_empty());
    // In `Gauge 1 Gauge 2` the numbers belong to the names.
    let is_distinct = || (1..names.len()).all(|at| !names[..at].contains(&names[at]));
    (is_numbered && names.len() == columns && is_distinct()).then(|| names.iter().map(|name| name.join(" ")).collect())
}

/// Gives each word to the column of a fixed-width report that it stands over, or else to its neighbour's.
fn by_position(row: &RowProfile, data: &DataProfile) -> Option<Vec<String>> {
    let mut columns = Vec::new();
    for column in 0..row.extent {
        let span = row.span(column)?;
        let overlaps = |other: &Range<usize>| other.start < span.end && span.start < other.end;
        let mut below = (0..data.spans.len()).filter(|&at| overlaps(&data.spans[at]));
        columns.push(below.next());
        if below.next().is_some() {
            return None;
        }
    }
    let is_joined = |at: usize| is_one_space_apart(row.cells[at - 1], row.cells[at]);
    for at in (1..columns.len()).rev().filter(|&at| is_joined(at)) {
        columns[at - 1] = columns[at - 1].or(columns[at]);
    }
    for at in (1..columns.len()).filter(|&at| is_joined(at)) {
        columns[at] = columns[at].or(columns[at - 1]);
    }
    let mut texts = vec![Vec::new(); data.extent];
    for (column, cell) in columns.into_iter().zip(row.cells) {
        texts[column?].push(cell.text());
    }
    // A sentence runs across the columns with no wider gap in it.
    let is_sentence = (1..row.extent).all(is_joined) && texts.iter().filter(|words| !words.is_empty()).count() > 1;
    (!is_sentence).then(|| texts.iter().map(|words| words.join(" ")).collect())
}

fn joined(words: &[String], continues: impl Fn(&str, usize) -> bool) -> Vec<String> {
    let mut texts: Vec<String> = Vec::new();
    for (at, word) in words.iter().enumerate() {
        match texts.last_mut() {
            Some(last) if last.len() < MAX_NAME_BYTES && continues(last, at) => last.extend([" ", word]),
            _ => texts.push(word.clone()),
        }
    }
    texts
}

/// Both cells are slices of one line.
fn is_one_space_apart(first: Cell, second: Cell) -> bool {
    matches!((first, second), (Cell::Bare(a), Cell::Bare(b)) if a.as_ptr_range().end.addr() + 1 == b.as_ptr().addr())
}

//! Finds the runs of samples in the head of a file, so that the layout is that of its first table alone.

use super::cell::{Cell, Content};
use super::profile::{RowProfile, commonest};
use crate::data::heading::{Heading, is_time, loose_name};
use std::collections::BTreeSet;
use std::ops::Range;

/// Fewer lone numbers than this above a wider table are its settings, such as the number of channels.
const MIN_LONE_NUMBERS: usize = 10;

/// How a small table above the main one is taken, if the two share no name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SmallTables {
    AreSettings,
    AreTables,
}

/// The runs of consecutive rows that start with a value.
fn runs(rows: &[&RowProfile]) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for at in (0..rows.len()).filter(|&at| rows[at].starts_with_value()) {
        match runs.last_mut() {
            Some(run) if run.end == at => run.end += 1,
            _ => runs.push(at..at + 1),
        }
    }
    runs
}

fn width(rows: &[&RowProfile]) -> usize {
    commonest(rows.iter().map(|row| row.extent)).unwrap_or(0)
}

/// Returns the number of rows up to the end of the first table, if another header and more data follow it.
pub(super) fn first_table_end(rows: &[&RowProfile], small: SmallTables) -> Option<usize> {
    let runs = runs(rows);
    let widest = runs.iter().map(|run| width(&rows[run.clone()])).max()?;
    let mut top = 0;
    for pair in runs.windows(2) {
        let above = &rows[top..pair[0].start];
        let samples = &rows[pair[0].clone()];
        let between = &rows[pair[0].end..pair[1].start];
        top = pair[0].end;
        let has_numbers = samples.iter().flat_map(|row| &row.contents).any(|c| matches!(c, Content::Number(..)));
        let is_lone = width(samples) == 1 && widest > 1 && samples.len() < MIN_LONE_NUMBERS;
        if !has_numbers || between.iter().all(|row| row.has_value()) {
            continue;
        }
        let headers = || above.iter().filter(|row| !row.has_value() && row.filled() + 1 >= width(samples));
        // A list of channels or events has words in every row, and may well have a column of times too.
        let is_list = samples.iter().all(|row| row.contents.contains(&Content::Text));
        let is_telling = |name: &String| !is_list || !is_time(name);
        let shares = |header: &&RowProfile| between.iter().any(|row| shared_names(header, row).iter().any(is_telling));
        let is_named_again = headers().rev().take(2).any(shares);
        let is_headed = headers().next().is_some();
        let is_small = samples.len() == 1 || is_list;
        let is_table = match small {
            _ if is_lone => false,
            SmallTables::AreSettings if is_small => false,
            _ => is_headed || width(samples) == widest,
        };
        if is_named_again || is_table {
            return Some(pair[0].end);
        }
    }
    None
}

/// The longest run of samples, if rows that are surely not data stand on both sides of it.
pub(super) fn main_run(rows: &[&RowProfile]) -> Option<Range<usize>> {
    let has_summary = |run: &Range<usize>| rows.get(run.end).is_some_and(|row| row.cells[0].labels_summary());
    let run = runs(rows).into_iter().max_by_key(|run| run.len()).filter(|run| run.len() > 1 || has_summary(run))?;
    let is_opened = rows[..run.start].last().is_none_or(|row| !row.has_value() || row.extent > rows[run.start].extent);
    let is_closed = rows.get(run.end).is_none_or(|row| !row.has_value() || row.cells[0].labels_summary());
    let is_labelled_data = |row: &&&RowProfile| {
        row.has_value() && !row.cells[0].labels_summary() && !row.cells[0].labels_part_of_summary()
    };
    let is_last = rows[run.end..].iter().filter(is_labelled_data).count() < run.len();
    (is_opened && is_closed && is_last).then_some(run)
}

/// If two headers share a name, a script could get the second table where it means the first.
pub(super) fn shared_names(first: &RowProfile, second: &RowProfile) -> Vec<String> {
    let name = |cell: &Cell| loose_name(&Heading::parse(&cell.text()).name);
    let names: BTreeSet<String> = first.cells.iter().map(name).filter(|name| !name.is_empty()).collect();
    second.cells.iter().map(name).filter(|name| names.contains(name)).collect()
}

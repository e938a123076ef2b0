//! Which lines of a text file, or rows of a sheet, were read as data and which were skipped.

use crate::spelling::listed;
use std::ops::Range;

/// The most ranges that are remembered. Any further lines are only counted.
const MAX_RANGES: usize = 6;

/// A set of lines, added in rising order.
#[derive(Clone, Debug, Default)]
pub(super) struct Lines {
    ranges: Vec<Range<u64>>,
    more: u64,
}

impl Lines {
    pub fn add(&mut self, lines: Range<u64>) {
        let is_full = self.ranges.len() == MAX_RANGES;
        match self.ranges.last_mut() {
            _ if lines.is_empty() => {}
            Some(last) if self.more == 0 && last.end == lines.start => last.end = lines.end,
            _ if is_full || self.more > 0 => self.more += lines.end - lines.start,
            _ => self.ranges.push(lines),
        }
    }

    /// Adds `other`, whose lines count from `first`.
    pub fn append(&mut self, other: &Self, first: u64) {
        other.ranges.iter().for_each(|range| self.add(first + range.start..first + range.end));
        self.more += other.more;
    }

    fn describe(&self, noun: &str) -> Option<String> {
        let is_one = matches!(&self.ranges[..], [only] if only.end == only.start + 1);
        let range = |range: &Range<u64>| match range.end - 1 {
            last if last == range.start => last.to_string(),
            last => format!("{} to {last}", range.start),
        };
        let all = self.ranges.iter().map(range).chain((self.more > 0).then(|| format!("{} more", self.more)));
        (!self.ranges.is_empty()).then(|| format!("{noun}{} {}", if is_one { "" } else { "s" }, listed(all, "and")))
    }
}

/// Lines count from 1.
#[derive(Clone, Debug)]
pub(super) struct Account {
    /// The sheet, for a workbook.
    pub sheet: Option<String>,
    /// `line` or `row`.
    pub noun: &'static str,
    /// The lines that the names and the units come from.
    pub header: Lines,
    pub first_data: u64,
    /// The line after the last row of data, or `None` if the file has not been read to its end.
    pub data_end: Option<u64>,
    /// The line after the last one that belongs to the table or to its footer.
    pub end: u64,
    /// The lines that are neither data, header nor empty.
    pub skipped: Lines,
}

impl Account {
    /// Adds a later block of the same table. Its header and the lines between the two count as skipped.
    pub fn append(&mut self, later: Self) {
        if self.data_end.is_some() {
            self.skipped.add(self.end..later.first_data);
            let is_below = |range: &&Range<u64>| range.start >= later.first_data;
            later.skipped.ranges.iter().filter(is_below).for_each(|range| self.skipped.add(range.clone()));
            self.skipped.more += later.skipped.more;
            self.data_end = later.data_end;
            self.end = later.end;
        }
    }

    pub fn has_skipped(&self) -> bool {
        !self.skipped.ranges.is_empty()
    }

    /// One sentence for the working of a verdict.
    pub fn describe(&self, file: &str) -> String {
        let Self { noun, first_data, .. } = *self;
        let sheet = self.sheet.as_ref().map(|sheet| format!(", sheet {sheet},")).unwrap_or_default();
        let data = match self.data_end {
            Some(end) if end <= first_data => "no data".to_owned(),
            Some(end) if end == first_data + 1 => format!("data in {noun} {first_data}"),
            Some(end) => format!("data in {noun}s {first_data} to {}", end - 1),
            None => format!("data from {noun} {first_data} on"),
        };
        let header =
            self.header.describe(noun).map_or("no header".to_owned(), |lines| format!("its header in {lines}"));
        let skipped = self.skipped.describe(noun).unwrap_or(format!("no {noun}"));
        let scope = if self.data_end.is_none() {
            " above the data; it skips comments, repeated headers and a summary below"
        } else {
            ""
        };
        format!("The script read {file}{sheet} with {header} and {data}, and skipped {skipped}{scope}.")
    }
}

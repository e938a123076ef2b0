//! Finds the titles, the header, the units and the first row of data among the first rows of a file.
//!
//! A row that may be data is never skipped. It stays among the data, where a fault is reported with its line.

use super::cell::Cell;
use super::header;
use super::profile::{DataProfile, RowProfile, profile_rows};
use super::rows::{Dialect, HeadError, HeadRow, RowError};
use crate::data::error::DataErrorKind;
use crate::data::file_table::looks_transposed;
use crate::data::heading::{Heading, loose_name};
use crate::data::options::Settings;
use std::collections::BTreeSet;

/// A header is still looked for below this many rows that look like data.
const MAX_PREAMBLE_ROWS: usize = 100;

pub struct Layout {
    /// This is empty if the file has no header.
    pub headings: Vec<Heading>,
    /// The index of the row of names in the head.
    pub header: Option<usize>,
    pub first_data: usize,
}

/// The search for the header. `rows` holds the rows of the head that are neither empty nor comments.
struct Search<'a> {
    rows: Vec<&'a RowProfile<'a>>,
    comments: Vec<&'a RowProfile<'a>>,
    data: DataProfile,
    dialect: Dialect,
    head_rows: usize,
    has_header: Option<bool>,
}

pub fn find(head: &[HeadRow], dialect: Dialect, settings: &Settings) -> Result<Layout, HeadError> {
    let all = profile_rows(head);
    let data = DataProfile::of(&all.iter().filter(|row| !row.is_comment()).collect::<Vec<_>>());
    let is_labelled_data = |row: &RowProfile| row.cells[0].may_be_label() && data.is_data(row);
    let (rows, comments) = all.iter().partition(|row| !row.is_comment() || is_labelled_data(row));
    let search = Search { rows, comments, data, dialect, head_rows: head.len(), has_header: settings.header };
    match (settings.header, settings.skip) {
        _ if search.rows.is_empty() => Ok(search.headerless(0)),
        (Some(true), Some(_)) if !all[0].is_comment() => Ok(search.named_by(0)),
        (Some(false), Some(_)) => Ok(search.headerless(0)),
        _ => match first_data(&search.rows, &search.data) {
            Some(start) => search.with_header(start).unwrap_or_else(|| search.without_header(start)),
            None => Ok(search.without_values()),
        },
    }
}

impl Search<'_> {
    /// The index in the head of one of `rows`.
    fn index(&self, at: usize) -> usize {
        self.rows.get(at).map_or(self.head_rows, |row| row.index)
    }

    fn headerless(&self, first_data: usize) -> Layout {
        Layout { headings: Vec::new(), header: None, first_data: self.index(first_data) }
    }

    fn under(&self, names: &RowProfile, units: Option<&RowProfile>, first_data: usize) -> Layout {
        let headings = header::headings(names, units, self.dialect, &self.data);
        Layout { headings, header: Some(names.index), first_data: self.index(first_data) }
    }

    fn named_by(&self, at: usize) -> Layout {
        let units = self.rows.get(at + 1).copied().filter(|row| header::is_units(row, self.dialect, &self.data));
        self.under(self.rows[at], units, at + 1 + usize::from(units.is_some()))
    }

    fn without_values(&self) -> Layout {
        let at = self.rows.iter().position(|row| row.extent >= self.data.extent).unwrap_or(0);
        let is_header = self.has_header.unwrap_or(!self.data.has_value(self.rows[at]));
        if is_header { self.named_by(at) } else { self.headerless(at) }
    }

    /// Returns the layout if the nearest row of words above `start` is a header.
    fn with_header(&self, start: usize) -> Option<Result<Layout, HeadError>> {
        let Self { rows, data, .. } = self;
        // A row of units may hold a `1` for a plain number.
        let is_words =
            |row: &&RowProfile| !row.is_garbled() && (data.is_words(row) || header::is_units(row, self.dialect, data));
        let at = rows[..start].iter().rposition(is_words)?;
        let header::HeaderRows { names, units } = header::ending_at(&rows[..=at], self.dialect, data)?;
        if data.has_value(names) {
            return None;
        }
        // The number in a row such as `Gain,2.5` must not be taken for the first sample.
        let is_setting = |row: &&&RowProfile| data.value_columns.first() == Some(&0) && row.cells[0].is_word();
        if let Some(row) = rows[at + 1..start].iter().find(is_setting) {
            return Some(Err(HeadError { row: row.index, fault: setting_or_data() }));
        }
        let mut layout =
            if self.has_header == Some(false) { self.headerless(at) } else { self.under(names, units, at + 1) };
        if let [only @ Heading { unit: None, .. }] = &mut layout.headings[..]
            && rows[at + 1].follows_blank
        {
            // A line that stands apart above one column may as well be a title.
            only.alias = Heading::numbered(0).name;
        }
        Some(Ok(layout))
    }

    fn without_header(&self, start: usize) -> Result<Layout, HeadError> {
        let Self { rows, data, .. } = self;
        let first = (1..=start).rfind(|&at| is_title(rows[at - 1], rows[at], data)).unwrap_or(0);
        let is_just_above = |comment: &&&RowProfile| {
            comment.index < self.index(first) && (first == 0 || comment.index > self.index(first - 1))
        };
        let comment = self.comments.iter().rfind(is_just_above);
        match (self.has_header, comment.filter(|row| header::comment_names_columns(row, self.dialect, data))) {
            (Some(false), _) => Ok(self.headerless(first)),
            (_, Some(comment)) => Ok(self.under(comment, None, first)),
            (Some(true), None) => Ok(self.named_by(first)),
            (None, None) if data.has_text(rows[first]) => {
                Err(HeadError { row: self.index(first), fault: header_or_data() })
            }
            (None, None) if looks_transposed(rows.len() - first, data.extent) => {
                Err(HeadError { row: self.index(first), fault: transposed() })
            }
            (None, None) => Ok(self.headerless(first)),
        }
    }
}

/// The first row that is surely data.
fn first_data(rows: &[&RowProfile], data: &DataProfile) -> Option<usize> {
    let next_data = |from: usize| (from..rows.len()).find(|&at| data.is_data(rows[at]));
    let start = next_data(0)?;
    // Settings such as `Rate,100` look like data until the real header follows.
    let is_header = |row: &RowProfile| data.is_named_by(row) && row.filled() >= data.extent;
    let later = (start..rows.len()).take(MAX_PREAMBLE_ROWS).find(|&at| is_header(rows[at]));
    let Some(header) = later else { return Some(start) };
    let between = &rows[start..header];
    let stands_apart = rows[header].follows_blank;
    let earlier = rows[..start].iter().rfind(|row| is_header(row));
    let is_real = if earlier.is_some_and(|earlier| shares_a_name(earlier, rows[header])) {
        false
    } else if between.iter().all(|row| row.is_text(0)) {
        earlier.is_none() || stands_apart || between.iter().all(|row| row.is_labelled() || row.filled() < data.extent)
    } else {
        earlier.is_some() && stands_apart && between.len() < rows.len() - header - 1
    };
    if is_real { next_data(header).or(Some(start)) } else { Some(start) }
}

/// If two headers share a name, a script could get the second table where it means the first.
fn shares_a_name(first: &RowProfile, second: &RowProfile) -> bool {
    let name = |cell: &Cell| loose_name(&Heading::parse(&cell.text()).name);
    let names: BTreeSet<String> = first.cells.iter().map(name).filter(|name| !name.is_empty()).collect();
    second.cells.iter().any(|cell| names.contains(&name(cell)))
}

/// Whether a row above data without a header is a title.
fn is_title(row: &RowProfile, next: &RowProfile, data: &DataProfile) -> bool {
    let stands_apart = next.follows_blank || row.is_labelled() || row.cells.len() != next.cells.len();
    !row.is_garbled() && (data.is_words(row) || row.is_text(0) && !data.is_data(row) && stands_apart)
}

fn transposed() -> RowError {
    let error = DataErrorKind::Ambiguous
        .error("the samples seem to run along the rows, so that `column1` would hold only the first of them")
        .with_help("write one sample on each line, or add `header: false` to read the table as it stands");
    RowError { error, column: None }
}

fn setting_or_data() -> RowError {
    let error = DataErrorKind::Ambiguous
        .error("this row under the header starts with a word, so it may not be data")
        .with_help("start the row with `# ` if it is a remark, or else correct the cell");
    RowError { error, column: None }
}

fn header_or_data() -> RowError {
    let error = DataErrorKind::Ambiguous
        .error("this row mixes text and numbers, so it may be a header, a title or a faulty row of data")
        .with_help("say which with `header: true`, `skip:` and the number of lines to skip, or `header: false`");
    RowError { error, column: None }
}

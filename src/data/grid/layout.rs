//! Finds the titles, the header, the units and the first row of data among the first rows of a file.
//!
//! A row that may be data is never skipped. It stays among the data, where a fault is reported with its line.

use super::blocks::{self, SmallTables, shared_names};
use super::cell::Content;
use super::header::{self, HeaderRows};
use super::headings::{Headings, UnitsRow, headings};
use super::profile::{DataProfile, RowProfile, profile_rows};
use super::rows::{Dialect, HeadError, HeadRow, RowError};
use crate::data::error::DataErrorKind;
use crate::data::file_table::looks_transposed;
use crate::data::heading::Heading;
use crate::data::options::{ReaderOption, Settings};

/// A header is still looked for below this many rows that look like data.
const MAX_PREAMBLE_ROWS: usize = 100;
/// This many labelled rows above rows with no labels are more likely settings than data.
const MIN_LABELLED_SETTINGS: usize = 3;

/// Each index is that of a row in the head.
pub struct Layout {
    /// This is empty if the file has no header.
    pub headings: Vec<Heading>,
    /// The row of names.
    pub header: Option<usize>,
    pub units: Option<usize>,
    /// The other rows that a name or a unit was taken from.
    pub further_rows: Vec<usize>,
    pub first_data: usize,
    /// The rows from here on are a summary or another block, and say nothing of how the data are written.
    pub end: usize,
    /// Whether another header follows within the head.
    pub has_next_block: bool,
}

/// The search for the header. `rows` holds the rows of the head that are neither empty nor comments.
struct Search<'a> {
    rows: Vec<&'a RowProfile<'a>>,
    comments: Vec<&'a RowProfile<'a>>,
    data: DataProfile,
    dialect: Dialect,
    end: usize,
    has_next_block: bool,
    has_header: Option<bool>,
}

pub fn find(head: &[HeadRow], dialect: Dialect, settings: &Settings) -> Result<Layout, HeadError> {
    let all = profile_rows(head);
    let mut names = given_row(head, &all, ReaderOption::NamesLine, settings.names_line)?;
    let mut units = given_row(head, &all, ReaderOption::UnitsLine, settings.units_line)?;
    if names.is_none()
        && units.is_none()
        && settings.header.is_none()
        && let Some(labelled) = header::labelled(&all)
    {
        names = Some(labelled.names);
        units = labelled.units;
    }
    let top = names.map_or(0, |names| names.index.max(units.map_or(0, |units| units.index)) + 1);
    let is_open = |row: &&RowProfile| row.index >= top && units.is_none_or(|units| units.index != row.index);
    let mut plain: Vec<&RowProfile> = all.iter().filter(is_open).filter(|row| !row.is_comment()).collect();
    let small = if settings.table.is_some() { SmallTables::AreTables } else { SmallTables::AreSettings };
    let table_end = blocks::first_table_end(&plain, small);
    let mut end = table_end.map_or(head.len(), |rows| plain[rows].index);
    plain.truncate(table_end.unwrap_or(plain.len()));
    if names.is_some() {
        // Under a known header, labelled rows above rows that have no labels are settings.
        let labelled = plain.iter().take_while(|row| row.is_text(0)).count();
        if plain.len() > labelled + 1 && plain[labelled..].iter().all(|row| !row.is_text(0)) {
            plain.drain(..labelled);
        }
    }
    let data = match blocks::main_run(&plain) {
        Some(run) => {
            if run.end < plain.len() && !plain[run.end..].iter().any(|row| row.starts_with_value()) {
                end = plain[run.end].index;
            }
            DataProfile::of_samples(&plain[run])
        }
        None => DataProfile::of(&plain),
    };
    let is_labelled_data = |row: &RowProfile| row.cells[0].may_be_label() && data.is_data(row);
    let open = all.iter().filter(is_open).filter(|row| row.index < end);
    let (rows, comments) = open.partition(|row| !row.is_comment() || is_labelled_data(row));
    let has_next_block = table_end.is_some();
    let search = Search { rows, comments, data, dialect, end, has_next_block, has_header: settings.header };
    let given = |names: &RowProfile| match units {
        Some(units)
            if all.iter().any(|row| is_between(row, names, units) && search.data.is_sample(row))
                || units.index >= end =>
        {
            Err(HeadError { row: units.index, fault: units_below_data() })
        }
        _ => Ok(search.given(names, units)),
    };
    if let Some(names) = names {
        return given(names);
    }
    let layout = match (settings.header, settings.skip) {
        _ if search.rows.is_empty() => search.headerless(0),
        (Some(true), Some(_)) if !all[0].is_comment() => search.named_by(0),
        (Some(false), Some(_)) => search.headerless(0),
        _ => match first_data(&search.rows, &search.data) {
            Some(start) => search.with_header(start).unwrap_or_else(|| search.without_header(start))?,
            None => search.without_values(),
        },
    };
    match (units, all.iter().find(|row| Some(row.index) == layout.header)) {
        (Some(_), Some(names)) => given(names),
        (Some(units), None) => Err(HeadError { row: units.index, fault: units_without_names() }),
        (None, _) => Ok(with_leading_gaps(layout, head, &search.data)),
    }
}

fn is_between(row: &RowProfile, above: &RowProfile, below: &RowProfile) -> bool {
    above.index < row.index && row.index < below.index
}

fn given_row<'a>(
    head: &[HeadRow],
    rows: &'a [RowProfile<'a>],
    option: ReaderOption,
    line: Option<usize>,
) -> Result<Option<&'a RowProfile<'a>>, HeadError> {
    let Some(line) = line.filter(|_| !head.is_empty()) else { return Ok(None) };
    rows.iter().find(|row| head[row.index].line == line as u64).map(Some).ok_or_else(|| {
        let error = DataErrorKind::BadOption
            .error(format!("`{option}` is {line}, but there is no such line with words near here"))
            .with_help("count from 1 at the top of the file, with the empty lines and those that `skip` leaves out");
        let row = head.partition_point(|row| row.line < line as u64).min(head.len() - 1);
        HeadError { row, fault: RowError { error, column: None } }
    })
}

/// In a single column, `+++++` under the header is a sample that was out of range, and not a rule.
fn with_leading_gaps(mut layout: Layout, head: &[HeadRow], data: &DataProfile) -> Layout {
    let is_mark = |at: usize| matches!(head[at].cells[..], [cell] if cell.is_overflow_mark());
    let is_boxed = layout.header.is_some_and(|header| header > 0 && is_mark(header - 1));
    if data.extent == 1 && !is_boxed {
        let top = layout.header.max(layout.units).map_or(0, |last| last + 1);
        while layout.first_data > top && is_mark(layout.first_data - 1) {
            layout.first_data -= 1;
        }
    }
    layout
}

impl Search<'_> {
    /// The index in the head of one of `rows`.
    fn index(&self, at: usize) -> usize {
        self.rows.get(at).map_or(self.end, |row| row.index)
    }

    fn headerless(&self, first_data: usize) -> Layout {
        Layout {
            headings: Vec::new(),
            header: None,
            units: None,
            further_rows: Vec::new(),
            first_data: self.index(first_data),
            end: self.end,
            has_next_block: self.has_next_block,
        }
    }

    fn under(&self, rows: &HeaderRows, units_row: UnitsRow, first_data: usize) -> Layout {
        let Headings { headings, further_rows } = headings(rows, units_row, self.dialect, &self.data);
        let units = rows.units.map(|row| row.index);
        Layout { headings, header: Some(rows.names.index), units, further_rows, ..self.headerless(first_data) }
    }

    fn units_at(&self, at: usize) -> Option<&RowProfile<'_>> {
        self.rows.get(at).copied().filter(|row| header::is_units(row, self.dialect, &self.data))
    }

    fn named_by(&self, at: usize) -> Layout {
        let units = self.units_at(at + 1);
        self.under(&HeaderRows::new(self.rows[at], units), UnitsRow::Found, at + 1 + usize::from(units.is_some()))
    }

    /// The user has said where the header is, so the rows of words between it and the data are settings.
    fn given(&self, names: &RowProfile, units: Option<&RowProfile>) -> Layout {
        let last = names.index.max(units.map_or(0, |row| row.index));
        let below = self.rows.partition_point(|row| row.index <= last);
        let is_setting = |row: &RowProfile| {
            let is_words = self.data.is_words(row) && !row.is_garbled() && !row.reports_fault();
            is_words || !self.data.has_labels && row.cells[0].is_word() && !row.reports_fault()
        };
        let first = (below..self.rows.len()).find(|&at| !is_setting(self.rows[at])).unwrap_or(self.rows.len());
        let units = units.or_else(|| self.units_at(below).filter(|_| first > below));
        self.under(&HeaderRows::new(names, units), UnitsRow::Given, first)
    }

    fn without_values(&self) -> Layout {
        let at = self.rows.iter().position(|row| row.extent >= self.data.extent).unwrap_or(0);
        let is_header = self.has_header.unwrap_or(!self.data.has_value(self.rows[at]));
        if is_header { self.named_by(at) } else { self.headerless(at) }
    }

    /// The comment that stands just above the row `first`, if it has a name for each column.
    fn naming_comment(&self, first: usize) -> Option<&RowProfile<'_>> {
        let is_just_above = |comment: &&&RowProfile| {
            comment.index < self.index(first) && (first == 0 || comment.index > self.index(first - 1))
        };
        let comment = self.comments.iter().rfind(is_just_above).copied();
        comment.filter(|row| header::comment_names_columns(row, self.dialect, &self.data))
    }

    /// Returns the layout if the nearest row of words above `start` ends a header.
    fn with_header(&self, start: usize) -> Option<Result<Layout, HeadError>> {
        let Self { rows, data, dialect, .. } = self;
        // A row of units may hold a `1` for a plain number, and between spaces a name may hold a number.
        let is_words = |row: &&RowProfile| {
            let is_spaced_names = *dialect == Dialect::Spaces && row.is_text(0) && data.has_spaced_names(row);
            !row.is_garbled() && (data.is_words(row) || is_spaced_names || header::is_units(row, *dialect, data))
        };
        let mut at = rows[..start].iter().rposition(is_words)?;
        let is_settings = |row: &RowProfile| row.is_labelled() && row.filled() < data.extent;
        if let Some(above) = rows[..=at].iter().rposition(|row| !is_settings(row))
            && data.is_named_by(rows[above])
            && !rows[above + 1].follows_blank
        {
            at = above;
        }
        let mut header = header::ending_at(&rows[..=at], *dialect, data)?;
        if header.units.is_none() && header::is_units(header.names, *dialect, data) {
            header = self.naming_comment(at + 1).map_or(header, |names| HeaderRows::new(names, Some(rows[at])));
        }
        let is_below = |row: &&&RowProfile| row.index > header.names.index && row.reports_fault();
        if let Some(row) = rows[..=at].iter().find(is_below) {
            return Some(Err(HeadError { row: row.index, fault: setting_or_data() }));
        }
        let first = match self.after_settings(at + 1, start) {
            Ok(first) => first,
            Err(error) => return Some(Err(error)),
        };
        let mut layout = if self.has_header == Some(false) {
            self.headerless(at)
        } else {
            self.under(&header, UnitsRow::Found, first)
        };
        if let [only @ Heading { unit: None, .. }] = &mut layout.headings[..]
            && rows[at + 1].follows_blank
        {
            // A line that stands apart above one column may as well be a title.
            only.alias = Heading::numbered(0).name;
        }
        Some(Ok(layout))
    }

    /// Skips the settings under the header. The number in a row such as `Gain,2.5` must not pass for a sample.
    fn after_settings(&self, below: usize, start: usize) -> Result<usize, HeadError> {
        let Self { rows, data, .. } = self;
        let refuse = |row: &RowProfile| Err(HeadError { row: row.index, fault: setting_or_data() });
        if data.value_columns.first() != Some(&0) {
            let labelled = rows[below..].iter().take_while(|row| row.cells[0].is_word()).count();
            let rest = &rows[below + labelled..];
            let is_unlabelled = rest.len() > labelled && rest.iter().all(|row| row.contents[0] == Content::Empty);
            return if labelled >= MIN_LABELLED_SETTINGS && is_unlabelled { refuse(rows[below]) } else { Ok(below) };
        }
        let is_setting = |row: &RowProfile| {
            let stands_apart = rows[start].follows_blank && row.cells[0].is_word() && !row.reports_fault();
            row.is_labelled() || row.is_all_settings() || stands_apart
        };
        let first = (below..start).find(|&at| !is_setting(rows[at])).unwrap_or(start);
        rows[first..start].iter().find(|row| row.cells[0].is_word()).map_or(Ok(first), |row| refuse(row))
    }

    fn without_header(&self, start: usize) -> Result<Layout, HeadError> {
        let Self { rows, data, .. } = self;
        let first = (1..=start).rfind(|&at| is_title(rows[at - 1], rows[at], data)).unwrap_or(0);
        let refuse = |at: usize, fault| Err(HeadError { row: self.index(at), fault });
        if let Some(at) = (0..first).find(|&at| data.is_sample(rows[at])) {
            return refuse(at, title_or_data());
        }
        match (self.has_header, self.naming_comment(first)) {
            (Some(false), _) => Ok(self.headerless(first)),
            (_, Some(comment)) => Ok(self.under(&HeaderRows::new(comment, None), UnitsRow::Found, first)),
            (Some(true), None) => Ok(self.named_by(first)),
            (None, None) if header::is_numbered_header(rows[first], data) => Ok(self.named_by(first)),
            (None, None) if data.has_text(rows[first]) => refuse(first, header_or_data()),
            (None, None) if looks_transposed(rows.len() - first, data.extent) => refuse(first, transposed()),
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
    let mut earlier = rows[..start].iter().filter(|row| is_header(row));
    let has_earlier = earlier.clone().next().is_some();
    let is_real = if earlier.any(|earlier| !shared_names(earlier, rows[header]).is_empty()) {
        false
    } else if between.iter().all(|row| row.is_text(0)) {
        !has_earlier || stands_apart || between.iter().all(|row| row.is_labelled() || row.filled() < data.extent)
    } else {
        let is_one_row = between.iter().filter(|row| row.starts_with_value()).count() == 1;
        has_earlier && stands_apart && is_one_row && between.len() < rows.len() - header - 1
    };
    if is_real { next_data(header).or(Some(start)) } else { Some(start) }
}

/// Whether a row above data without a header is a title.
fn is_title(row: &RowProfile, next: &RowProfile, data: &DataProfile) -> bool {
    let stands_apart = next.follows_blank || row.is_labelled() || row.cells.len() != next.cells.len();
    !row.is_garbled() && (data.is_words(row) || row.is_text(0) && !data.is_data(row) && stands_apart)
}

fn ambiguous(message: &str, help: &str) -> RowError {
    RowError { error: DataErrorKind::Ambiguous.error(message).with_help(help), column: None }
}

fn transposed() -> RowError {
    ambiguous(
        "the samples seem to run along the rows, so that `column1` would hold only the first of them",
        "write one sample on each line, or add `header: false` to read the table as it stands",
    )
}

fn setting_or_data() -> RowError {
    ambiguous(
        "this row under the header starts with a word, so it may not be data",
        "if it is a setting, say where the names are with `names_line:`; otherwise correct the cell",
    )
}

fn title_or_data() -> RowError {
    ambiguous("this row among the titles looks like data", "if it is not, leave out the titles with `skip:`")
}

fn header_or_data() -> RowError {
    ambiguous(
        "this row mixes text and numbers, so it may be a header, a title or a faulty row of data",
        "say which with `header: true`, `skip:` and the number of lines to skip, or `header: false`",
    )
}

fn units_without_names() -> RowError {
    ambiguous("no row of names was found to go with these units", "say where the names are with `names_line:`")
}

fn units_below_data() -> RowError {
    ambiguous("rows of data stand between the names and these units", "`units_line:` counts from 1 at the top")
}

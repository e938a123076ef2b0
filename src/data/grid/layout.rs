//! Finds the titles, the header, the units and the first row of data among the first rows of a file.
//!
//! A row that may be data is never passed over: it stays among the data, where a fault is an error with its line.

use super::cell::Cell;
use super::header;
use super::profile::{Body, Line, lines};
use super::rows::{Dialect, Fault, HeadError, HeadRow};
use crate::data::error::DataErrorKind;
use crate::data::file_table::is_sideways;
use crate::data::heading::{Heading, loose_name};
use crate::data::options::Settings;
use std::collections::BTreeSet;

/// Rows of data under which a header is still looked for.
const DEEPEST_PREAMBLE: usize = 100;

pub struct Layout {
    /// Empty if the file has no header.
    pub headings: Vec<Heading>,
    /// The place of the names in the head.
    pub header: Option<usize>,
    pub first_data: usize,
}

/// The rows of the head that are neither empty nor remarks.
struct Search<'a> {
    lines: Vec<&'a Line<'a>>,
    remarks: Vec<&'a Line<'a>>,
    body: Body,
    dialect: Dialect,
    head_rows: usize,
    has_header: Option<bool>,
}

pub fn find(head: &[HeadRow], dialect: Dialect, settings: &Settings) -> Result<Layout, HeadError> {
    let all = lines(head);
    let body = Body::of(&all.iter().filter(|line| !line.is_comment()).collect::<Vec<_>>());
    let is_labelled_data = |line: &Line| line.cells[0].may_be_label() && body.is_data(line);
    let (lines, remarks) = all.iter().partition(|line| !line.is_comment() || is_labelled_data(line));
    let search = Search { lines, remarks, body, dialect, head_rows: head.len(), has_header: settings.header };
    match (settings.header, settings.skip) {
        _ if search.lines.is_empty() => Ok(search.headerless(0)),
        (Some(true), Some(_)) if !all[0].is_comment() => Ok(search.named_by(0)),
        (Some(false), Some(_)) => Ok(search.headerless(0)),
        _ => match first_data(&search.lines, &search.body) {
            Some(start) => search.with_header(start).unwrap_or_else(|| search.without_header(start)),
            None => Ok(search.without_values()),
        },
    }
}

impl Search<'_> {
    /// The place in the head of one of `lines`.
    fn index(&self, at: usize) -> usize {
        self.lines.get(at).map_or(self.head_rows, |line| line.index)
    }

    fn headerless(&self, first_data: usize) -> Layout {
        Layout { headings: Vec::new(), header: None, first_data: self.index(first_data) }
    }

    fn under(&self, names: &Line, units: Option<&Line>, first_data: usize) -> Layout {
        let headings = header::headings(names, units, self.dialect, &self.body);
        Layout { headings, header: Some(names.index), first_data: self.index(first_data) }
    }

    fn named_by(&self, at: usize) -> Layout {
        let units = self.lines.get(at + 1).copied().filter(|line| header::is_units(line, self.dialect, &self.body));
        self.under(self.lines[at], units, at + 1 + usize::from(units.is_some()))
    }

    fn without_values(&self) -> Layout {
        let at = self.lines.iter().position(|line| line.extent >= self.body.extent).unwrap_or(0);
        let is_header = self.has_header.unwrap_or(!self.body.has_value(self.lines[at]));
        if is_header { self.named_by(at) } else { self.headerless(at) }
    }

    /// If the nearest words above `start` are a header.
    fn with_header(&self, start: usize) -> Option<Result<Layout, HeadError>> {
        let Self { lines, body, .. } = self;
        // A row of units may hold a `1` for a plain number.
        let is_words =
            |line: &&Line| !line.is_garbled() && (body.is_words(line) || header::is_units(line, self.dialect, body));
        let at = lines[..start].iter().rposition(is_words)?;
        let header::HeaderRows { names, units } = header::ending_at(&lines[..=at], self.dialect, body)?;
        if body.has_value(names) {
            return None;
        }
        // Such as `Gain,2.5`, whose number must not pass for the first sample.
        let is_setting = |line: &&&Line| body.value_columns.first() == Some(&0) && line.cells[0].is_word();
        if let Some(line) = lines[at + 1..start].iter().find(is_setting) {
            return Some(Err(HeadError { row: line.index, fault: setting_or_data() }));
        }
        let mut layout =
            if self.has_header == Some(false) { self.headerless(at) } else { self.under(names, units, at + 1) };
        if let [only @ Heading { unit: None, .. }] = &mut layout.headings[..]
            && lines[at + 1].follows_blank
        {
            // A line that stands apart above one column may as well be a title.
            only.alias = Heading::numbered(0).name;
        }
        Some(Ok(layout))
    }

    fn without_header(&self, start: usize) -> Result<Layout, HeadError> {
        let Self { lines, body, .. } = self;
        let first = (1..=start).rfind(|&at| is_title(lines[at - 1], lines[at], body)).unwrap_or(0);
        let is_just_above =
            |remark: &&&Line| remark.index < self.index(first) && (first == 0 || remark.index > self.index(first - 1));
        let remark = self.remarks.iter().rfind(is_just_above);
        match (self.has_header, remark.filter(|line| header::comment_names_columns(line, self.dialect, body))) {
            (Some(false), _) => Ok(self.headerless(first)),
            (_, Some(remark)) => Ok(self.under(remark, None, first)),
            (Some(true), None) => Ok(self.named_by(first)),
            (None, None) if body.has_text(lines[first]) => {
                Err(HeadError { row: self.index(first), fault: header_or_data() })
            }
            (None, None) if is_sideways(lines.len() - first, body.extent) => {
                Err(HeadError { row: self.index(first), fault: sideways() })
            }
            (None, None) => Ok(self.headerless(first)),
        }
    }
}

/// The first row that is surely data.
fn first_data(lines: &[&Line], body: &Body) -> Option<usize> {
    let next_data = |from: usize| (from..lines.len()).find(|&at| body.is_data(lines[at]));
    let start = next_data(0)?;
    // Settings such as `Rate,100` look like data until the real header follows.
    let is_header = |line: &Line| body.is_named_by(line) && line.filled() >= body.extent;
    let later = (start..lines.len()).take(DEEPEST_PREAMBLE).find(|&at| is_header(lines[at]));
    let Some(header) = later else { return Some(start) };
    let between = &lines[start..header];
    let stands_apart = lines[header].follows_blank;
    let earlier = lines[..start].iter().rfind(|line| is_header(line));
    let is_real = if earlier.is_some_and(|earlier| shares_a_name(earlier, lines[header])) {
        false
    } else if between.iter().all(|line| line.is_text(0)) {
        earlier.is_none()
            || stands_apart
            || between.iter().all(|line| line.is_labelled() || line.filled() < body.extent)
    } else {
        earlier.is_some() && stands_apart && between.len() < lines.len() - header - 1
    };
    if is_real { next_data(header).or(Some(start)) } else { Some(start) }
}

/// Then a script could get the second table where it means the first.
fn shares_a_name(first: &Line, second: &Line) -> bool {
    let name = |cell: &Cell| loose_name(&Heading::parse(&cell.text()).name);
    let names: BTreeSet<String> = first.cells.iter().map(name).filter(|name| !name.is_empty()).collect();
    second.cells.iter().any(|cell| names.contains(&name(cell)))
}

/// Of a line that stands above rows of data with no header.
fn is_title(line: &Line, next: &Line, body: &Body) -> bool {
    let stands_apart = next.follows_blank || line.is_labelled() || line.cells.len() != next.cells.len();
    !line.is_garbled() && (body.is_words(line) || line.is_text(0) && !body.is_data(line) && stands_apart)
}

fn sideways() -> Fault {
    let error = DataErrorKind::Ambiguous
        .error("the samples seem to run along the rows, so that `column1` would hold only the first of them")
        .with_help("write one sample on each line, or add `header: false` to read the table as it stands");
    Fault { error, column: None }
}

fn setting_or_data() -> Fault {
    let error = DataErrorKind::Ambiguous
        .error("this row under the header starts with a word, so it may be no data")
        .with_help("start the row with `# ` if it is a remark, or else mend the cell");
    Fault { error, column: None }
}

fn header_or_data() -> Fault {
    let error = DataErrorKind::Ambiguous
        .error("this row mixes text and numbers, so it may be a header, a title or a faulty row of data")
        .with_help("say which with `header: true`, `skip:` and the number of lines to pass over, or `header: false`");
    Fault { error, column: None }
}

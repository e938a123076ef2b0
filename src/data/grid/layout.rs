//! Finds the titles, the header, the units and the first row of data among the first rows of a file.
//!
//! A row that may be data is never passed over: it stays among the data, where a fault is an error with its line.

use super::cell::{Cell, Content};
use super::header;
use super::{Dialect, Fault, HeadRow};
use crate::data::error::DataErrorKind;
use crate::data::heading::Heading;
use crate::data::names::loose_name;
use crate::data::options::Settings;
use std::collections::{BTreeMap, BTreeSet};

/// Rows of data under which a header is still looked for.
const DEEPEST_PREAMBLE: usize = 100;

pub struct Layout {
    /// Empty if the file has no header.
    pub headings: Vec<Heading>,
    /// The place of the names in the head.
    pub header: Option<usize>,
    pub first_data: usize,
}

/// A row that is not empty.
pub(super) struct Line<'a> {
    pub index: usize,
    pub cells: &'a [Cell<'a>],
    pub contents: Vec<Content<'a>>,
    /// The cells up to the last that is filled.
    pub extent: usize,
    pub follows_blank: bool,
}

/// What the rows of data are like.
pub(super) struct Body {
    pub extent: usize,
    pub value_columns: Vec<usize>,
}

impl<'a> Line<'a> {
    fn is_text(&self, column: usize) -> bool {
        self.contents.get(column) == Some(&Content::Text)
    }

    fn is_value(&self, column: usize) -> bool {
        self.contents.get(column).is_some_and(|content| content.is_value())
    }

    pub fn filled(&self) -> usize {
        self.contents.iter().filter(|&&content| content != Content::Empty).count()
    }

    pub fn is_comment(&self) -> bool {
        self.cells[0].opens_comment()
    }

    /// Such as `Sample rate:`.
    fn is_labelled(&self) -> bool {
        self.is_text(0) && self.cells[0].text().ends_with([':', '=', '：'])
    }

    /// A line drawn with dashes or the like.
    fn is_rule(&self) -> bool {
        let is_stroke = |bytes: &[u8]| bytes.len() > 3 && bytes.iter().all(|byte| b"-=_*+".contains(byte));
        self.cells.iter().all(|cell| cell.is_empty() || cell.bytes().is_some_and(is_stroke))
    }
}

impl Body {
    /// Judged from the later rows that hold values, since titles stand above.
    fn of(lines: &[&Line]) -> Self {
        let with_values: Vec<&&Line> = lines.iter().filter(|line| line.contents.iter().any(|c| c.is_value())).collect();
        let sample: Vec<&&Line> =
            if with_values.is_empty() { lines.iter().collect() } else { with_values[with_values.len() / 2..].to_vec() };
        let extent = commonest(sample.iter().map(|line| line.extent)).unwrap_or(0);
        let holds_values = |&column: &usize| {
            let values = sample.iter().filter(|line| line.is_value(column)).count();
            values > 0 && values >= sample.iter().filter(|line| line.is_text(column)).count()
        };
        Self { extent, value_columns: (0..extent).filter(holds_values).collect() }
    }

    fn has_value(&self, line: &Line) -> bool {
        self.value_columns.iter().any(|&column| line.is_value(column))
    }

    fn has_text(&self, line: &Line) -> bool {
        self.value_columns.iter().any(|&column| line.is_text(column))
    }

    fn is_data(&self, line: &Line) -> bool {
        let is_wide = self.value_columns.last().is_some_and(|&last| line.cells.len() > last);
        is_wide && self.has_value(line) && !self.has_text(line)
    }

    fn is_words(&self, line: &Line) -> bool {
        self.has_text(line) && !self.has_value(line)
    }

    /// Whether the line could name every column of values. The first, an index or a time, often has no name.
    pub fn is_named_by(&self, line: &Line) -> bool {
        let is_named = |&column: &usize| line.is_text(column) || column == 0 && line.contents[0] == Content::Empty;
        self.has_text(line) && self.value_columns.iter().all(is_named)
    }
}

/// The larger, if two are as common.
pub fn commonest(sizes: impl Iterator<Item = usize>) -> Option<usize> {
    let mut counts = BTreeMap::new();
    sizes.for_each(|size| *counts.entry(size).or_insert(0) += 1);
    counts.into_iter().max_by_key(|&(_, count)| count).map(|(size, _)| size)
}

pub fn extent(cells: &[Cell]) -> usize {
    cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
}

fn lines<'a>(head: &'a [HeadRow<'a>]) -> Vec<Line<'a>> {
    let line = |index: usize| {
        let cells = &head[index].cells[..];
        let contents = cells.iter().map(|cell| cell.content()).collect();
        let follows_blank = index > 0 && extent(&head[index - 1].cells) == 0;
        Line { index, cells, contents, extent: extent(cells), follows_blank }
    };
    (0..head.len()).map(line).filter(|line| line.cells == [Cell::Quoted(b"")] || !line.is_rule()).collect()
}

/// The error holds the place in the head of the row at fault.
pub fn find(head: &[HeadRow], dialect: Dialect, settings: &Settings) -> Result<Layout, (usize, Fault)> {
    let all = lines(head);
    let body = Body::of(&all.iter().filter(|line| !line.is_comment()).collect::<Vec<_>>());
    let is_labelled_data = |line: &Line| line.cells[0].may_be_label() && body.is_data(line);
    let lines: Vec<&Line> = all.iter().filter(|line| !line.is_comment() || is_labelled_data(line)).collect();
    let index = |at: usize| lines.get(at).map_or(head.len(), |line| line.index);
    let under = |names: &Line, units: Option<&Line>, first_data| Layout {
        headings: header::headings(names, units, dialect, &body),
        header: Some(names.index),
        first_data,
    };
    let headerless = |at| Layout { headings: Vec::new(), header: None, first_data: index(at) };
    let named_by = |at: usize| {
        let units = lines.get(at + 1).copied().filter(|line| header::is_units(line, dialect, &body));
        under(lines[at], units, index(at + 1 + usize::from(units.is_some())))
    };
    match (settings.header, settings.skip) {
        _ if lines.is_empty() => return Ok(headerless(0)),
        (Some(true), Some(_)) if !all[0].is_comment() => return Ok(named_by(0)),
        (Some(false), Some(_)) => return Ok(headerless(0)),
        _ => {}
    }
    let Some(start) = first_data(&lines, &body) else {
        let at = lines.iter().position(|line| line.extent >= body.extent).unwrap_or(0);
        let is_header = settings.header.unwrap_or(!body.has_value(lines[at]));
        return Ok(if is_header { named_by(at) } else { headerless(at) });
    };
    let words = lines[..start].iter().rposition(|line| body.is_words(line));
    if let Some(at) = words
        && let Some((names, units)) = header::ending_at(&lines[..=at], dialect, &body)
    {
        // Such as `Gain,2.5`, whose number must not pass for the first sample.
        let is_setting = |line: &&&Line| body.value_columns.first() == Some(&0) && line.cells[0].is_word();
        if let Some(line) = lines[at + 1..start].iter().find(is_setting) {
            return Err((line.index, setting_or_data()));
        }
        return Ok(if settings.header == Some(false) { headerless(at) } else { under(names, units, index(at + 1)) });
    }
    let mut first = start;
    while first > 0 && !is_title(lines[first - 1], lines[first], &body) {
        first -= 1;
    }
    let comment = all.iter().rfind(|line| line.index < index(first)).filter(|line| line.is_comment());
    match (settings.header, comment.filter(|line| header::comment_names_columns(line, dialect, &body))) {
        (Some(false), _) => Ok(headerless(first)),
        (_, Some(comment)) => Ok(under(comment, None, index(first))),
        (Some(true), None) => Ok(named_by(first)),
        (None, None) if body.has_text(lines[first]) => Err((index(first), header_or_data())),
        (None, None) => Ok(headerless(first)),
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
    let (between, stands_apart) = (&lines[start..header], lines[header].follows_blank);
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
    body.is_words(line) || line.is_text(0) && !body.is_data(line) && stands_apart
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

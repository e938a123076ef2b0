//! Profiles of the first rows of a file and of its data, from which the layout is found.

use super::cell::{Cell, Content};
use super::rows::{Dialect, HeadRow};
use super::words;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// No fixed-width report has longer lines than this.
const MAX_REPORT_WIDTH: usize = 2000;
/// The number of rows from which the places of the columns are taken.
const SPAN_ROWS: usize = 20;

/// A row that is not empty.
pub(super) struct RowProfile<'a> {
    pub index: usize,
    pub cells: &'a [Cell<'a>],
    pub contents: Vec<Content<'a>>,
    /// The cells up to the last that is filled.
    pub extent: usize,
    pub follows_blank: bool,
    text: &'a [u8],
}

/// What the rows of data are like.
pub(super) struct DataProfile {
    pub extent: usize,
    pub value_columns: Vec<usize>,
    /// Whether a row of data may start with a word.
    pub has_labels: bool,
    /// The characters of a line that each column covers. This is empty unless the columns are lined up.
    pub spans: Vec<Range<usize>>,
    /// Whether the first cell of each row is empty, so that a row which starts with a word is a setting.
    is_indented: bool,
}

impl<'a> RowProfile<'a> {
    pub fn is_text(&self, column: usize) -> bool {
        self.contents.get(column) == Some(&Content::Text)
    }

    pub fn is_value(&self, column: usize) -> bool {
        self.contents.get(column).is_some_and(|content| content.is_value())
    }

    pub fn has_value(&self) -> bool {
        self.contents.iter().any(|content| content.is_value())
    }

    /// Whether the first cell that is no gap holds a value.
    pub fn starts_with_value(&self) -> bool {
        self.contents.iter().find(|content| !content.is_gap()).is_some_and(|content| content.is_value())
    }

    /// Whether each filled cell is like `dt = 10 ms` or `Gain: 2`.
    pub fn is_all_settings(&self) -> bool {
        let is_setting = |bytes: &[u8]| bytes.contains(&b'=') || bytes.windows(2).any(|pair| pair == b": ");
        self.cells.iter().all(|cell| cell.is_empty() || cell.bytes().is_some_and(is_setting))
            && !self.cells.iter().any(|cell| cell.has_text_prefix())
    }

    /// Whether two filled cells are the same, as they seldom are in a row of names.
    pub fn has_repeats(&self) -> bool {
        let mut seen = BTreeSet::new();
        !self.cells.iter().filter(|cell| !cell.is_empty()).all(|cell| seen.insert(cell.text()))
    }

    /// Whether the row starts with a word such as `OVER`, which stands for a sample.
    pub fn reports_fault(&self) -> bool {
        self.cells.iter().find(|cell| !cell.is_empty()).is_some_and(|cell| cell.reports_fault())
    }

    /// The characters of its line that a cell covers.
    pub fn span(&self, column: usize) -> Option<Range<usize>> {
        let bytes = self.cells.get(column)?.bytes()?;
        let offset = bytes.as_ptr().addr().checked_sub(self.text.as_ptr().addr())?;
        let before =
            self.text.get(..offset).filter(|before| before.len() < MAX_REPORT_WIDTH && !before.contains(&b'\t'))?;
        let characters = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count();
        Some(characters(before)..characters(before) + characters(bytes))
    }

    pub fn filled(&self) -> usize {
        self.contents.iter().filter(|&&content| content != Content::Empty).count()
    }

    pub fn is_comment(&self) -> bool {
        self.cells[0].opens_comment()
    }

    /// Whether the row starts with a label such as `Sample rate:`.
    pub fn is_labelled(&self) -> bool {
        self.is_text(0) && self.cells[0].text().ends_with([':', '=', '：'])
    }

    /// Whether the row is a rule drawn with dashes or similar signs.
    pub fn is_rule(&self) -> bool {
        let shortest = if self.filled() > 1 { 1 } else { 4 };
        let is_stroke = |bytes: &[u8]| bytes.len() >= shortest && bytes.iter().all(|byte| b"-=_*+".contains(byte));
        self.cells.iter().all(|cell| cell.is_empty() || cell.bytes().is_some_and(is_stroke))
    }

    /// `(20.5)` and `1.5-2.5` are more likely faulty numbers than names or titles.
    pub fn is_garbled(&self) -> bool {
        let has =
            |test: fn(char) -> bool| self.cells.iter().any(|cell| cell.has_text_prefix() || cell.text().contains(test));
        has(|c| c.is_ascii_digit()) && !has(char::is_alphabetic)
    }
}

impl DataProfile {
    /// Looks only at the later rows that hold values, since titles come first.
    pub fn of(rows: &[&RowProfile]) -> Self {
        let with_values: Vec<&RowProfile> = rows.iter().copied().filter(|row| row.has_value()).collect();
        let sample = if with_values.is_empty() { rows } else { &with_values[with_values.len() / 2..] };
        Self { is_indented: false, ..Self::of_samples(sample) }
    }

    /// Every one of the rows is known to be data.
    pub fn of_samples(sample: &[&RowProfile]) -> Self {
        let extent = commonest(sample.iter().map(|row| row.extent)).unwrap_or(0);
        let holds_values = |&column: &usize| {
            let values = sample.iter().filter(|row| row.is_value(column)).count();
            values > 0 && values >= sample.iter().filter(|row| row.is_text(column)).count()
        };
        let value_columns: Vec<usize> = (0..extent).filter(holds_values).collect();
        let spans = spans(sample, extent).unwrap_or_default();
        Self {
            extent,
            has_labels: value_columns.first() != Some(&0) && sample.iter().any(|row| row.is_text(0)),
            value_columns,
            spans,
            is_indented: sample.iter().all(|row| row.contents[0] == Content::Empty),
        }
    }

    /// Whether the row is data that no title or setting could resemble.
    pub fn is_sample(&self, row: &RowProfile) -> bool {
        self.is_data(row) && row.starts_with_value() && row.extent == self.extent
    }

    /// Whether the row has a name for each column, of which some are whole numbers, such as serial numbers.
    pub fn is_named_with_numbers(&self, row: &RowProfile) -> bool {
        let is_whole = |column: usize| row.cells[column].text().bytes().all(|byte| byte.is_ascii_digit());
        let is_named = |&column: &usize| row.is_text(column) || row.is_value(column) && is_whole(column);
        row.is_text(0) && !row.is_labelled() && row.extent >= self.extent && self.value_columns.iter().all(is_named)
    }

    /// Whether a row of a fixed-width report holds names such as `Gauge 1`, and no number that stands alone.
    pub fn has_spaced_names(&self, row: &RowProfile) -> bool {
        let texts = words::texts(row, Dialect::Spaces, self);
        let is_name = |text: &String| !Cell::Bare(text.as_bytes()).content().is_value() && !text.contains([':', '=']);
        self.has_text(row) && self.extent > 1 && texts.len() == self.extent && texts.iter().all(is_name)
    }

    pub fn has_value(&self, row: &RowProfile) -> bool {
        self.value_columns.iter().any(|&column| row.is_value(column))
    }

    pub fn has_text(&self, row: &RowProfile) -> bool {
        self.value_columns.iter().any(|&column| row.is_text(column))
    }

    pub fn is_data(&self, row: &RowProfile) -> bool {
        let is_wide = self.value_columns.last().is_some_and(|&last| row.cells.len() > last);
        is_wide && self.has_value(row) && !self.has_text(row) && !(self.is_indented && row.is_text(0))
    }

    pub fn is_words(&self, row: &RowProfile) -> bool {
        self.has_text(row) && !self.has_value(row)
    }

    /// Whether the row could name every column of values. The first, an index or a time, often has no name.
    pub fn is_named_by(&self, row: &RowProfile) -> bool {
        let is_named = |&column: &usize| row.is_text(column) || column == 0 && row.contents[0] == Content::Empty;
        self.has_text(row) && self.value_columns.iter().all(is_named)
    }
}

fn spans(sample: &[&RowProfile], extent: usize) -> Option<Vec<Range<usize>>> {
    let rows = || sample.iter().filter(|row| row.extent == extent).take(SPAN_ROWS);
    let span = |column: usize| {
        let spans: Vec<Range<usize>> = rows().map(|row| row.span(column)).collect::<Option<_>>()?;
        spans.into_iter().reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
    };
    let spans: Vec<Range<usize>> = (0..extent).map(span).collect::<Option<_>>()?;
    spans.windows(2).all(|pair| pair[0].end <= pair[1].start).then_some(spans)
}

/// Returns the most common size, or the larger one in a tie.
pub fn commonest(sizes: impl Iterator<Item = usize>) -> Option<usize> {
    let mut counts = BTreeMap::new();
    sizes.for_each(|size| *counts.entry(size).or_insert(0) += 1);
    counts.into_iter().max_by_key(|&(_, count)| count).map(|(size, _)| size)
}

pub fn extent(cells: &[Cell]) -> usize {
    cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
}

pub(super) fn profile_rows<'a>(head: &'a [HeadRow<'a>]) -> Vec<RowProfile<'a>> {
    let row = |index: usize| {
        let cells = &head[index].cells[..];
        let contents = cells.iter().map(|cell| cell.content()).collect();
        let follows_blank = index > 0 && extent(&head[index - 1].cells) == 0;
        RowProfile { index, cells, contents, extent: extent(cells), follows_blank, text: head[index].text }
    };
    (0..head.len()).map(row).filter(|row| row.cells == [Cell::Quoted(b"")] || !row.is_rule()).collect()
}

//! Profiles of the first rows of a file and of its data, from which the layout is found.

use super::cell::{Cell, Content};
use super::rows::HeadRow;
use std::collections::BTreeMap;

/// A row that is not empty.
pub(super) struct RowProfile<'a> {
    pub index: usize,
    pub cells: &'a [Cell<'a>],
    pub contents: Vec<Content<'a>>,
    /// The cells up to the last that is filled.
    pub extent: usize,
    pub follows_blank: bool,
}

/// What the rows of data are like.
pub(super) struct DataProfile {
    pub extent: usize,
    pub value_columns: Vec<usize>,
}

impl<'a> RowProfile<'a> {
    pub fn is_text(&self, column: usize) -> bool {
        self.contents.get(column) == Some(&Content::Text)
    }

    pub fn is_value(&self, column: usize) -> bool {
        self.contents.get(column).is_some_and(|content| content.is_value())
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
        let with_values: Vec<&&RowProfile> =
            rows.iter().filter(|row| row.contents.iter().any(|c| c.is_value())).collect();
        let sample: Vec<&&RowProfile> =
            if with_values.is_empty() { rows.iter().collect() } else { with_values[with_values.len() / 2..].to_vec() };
        let extent = commonest(sample.iter().map(|row| row.extent)).unwrap_or(0);
        let holds_values = |&column: &usize| {
            let values = sample.iter().filter(|row| row.is_value(column)).count();
            values > 0 && values >= sample.iter().filter(|row| row.is_text(column)).count()
        };
        Self { extent, value_columns: (0..extent).filter(holds_values).collect() }
    }

    pub fn has_value(&self, row: &RowProfile) -> bool {
        self.value_columns.iter().any(|&column| row.is_value(column))
    }

    pub fn has_text(&self, row: &RowProfile) -> bool {
        self.value_columns.iter().any(|&column| row.is_text(column))
    }

    pub fn is_data(&self, row: &RowProfile) -> bool {
        let is_wide = self.value_columns.last().is_some_and(|&last| row.cells.len() > last);
        is_wide && self.has_value(row) && !self.has_text(row)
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
        RowProfile { index, cells, contents, extent: extent(cells), follows_blank }
    };
    (0..head.len()).map(row).filter(|row| row.cells == [Cell::Quoted(b"")] || !row.is_rule()).collect()
}

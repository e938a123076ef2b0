//! The shape that every row of data must have.

use super::cell::{Cell, Content};
use super::profile::{commonest, extent};
use super::rows::{Dialect, HeadRow, Row, RowError};
use crate::data::error::{DataErrorKind::Damaged, shown};
use crate::spelling::counted;
use std::iter;

/// The number of rows needed to tell how the file is usually written.
const ENOUGH_ROWS: usize = 8;

pub struct RowShape {
    pub dialect: Dialect,
    /// The number of columns in the table.
    pub width: usize,
    /// The cells of a usual row, with any empty ones at its end.
    pub cells: usize,
    /// The columns up to the last in which the head has data.
    pub filled: usize,
    /// Whether the first column holds text, so that a row of data may start with a word.
    has_labels: bool,
    /// No cell beyond these may be filled.
    max_cells: usize,
    min_cells: usize,
    holds_values: Vec<bool>,
    /// The bytes after the decimal mark in the last column, if that is the same throughout the head.
    decimals: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RowAction {
    Keep,
    Drop,
    /// The row is empty, a comment or a footer.
    Skip,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Footer {
    Sure,
    /// It may as well be a faulty row of data.
    Doubtful,
}

impl RowShape {
    /// `named` is the number of names, and `header_cells` counts the empty cells after them too.
    pub fn of(data: &[&HeadRow], dialect: Dialect, named: usize, header_cells: usize) -> Self {
        let usual = commonest(data.iter().map(|row| row.cells.len())).unwrap_or(header_cells);
        let max_cells = match dialect {
            Dialect::Sheet => usize::MAX,
            Dialect::Spaces if named > 0 => named,
            _ if named > 0 => header_cells,
            _ => usual,
        };
        let filled = data.iter().filter(|row| row.cells.len() <= max_cells).map(|row| extent(&row.cells)).max();
        let width = named.max(filled.unwrap_or(0)).max(1);
        let holds = |column: usize| {
            let contents = data.iter().filter_map(|row| row.cells.get(column)).map(|cell| cell.content());
            let first: Vec<Content> = contents.filter(|content| !content.is_gap()).take(ENOUGH_ROWS).collect();
            2 * first.iter().filter(|content| content.is_value()).count() >= first.len().max(1)
        };
        let holds_values: Vec<bool> = (0..width).map(holds).collect();
        let value_extent = holds_values.iter().rposition(|&holds| holds).map_or(0, |last| last + 1);
        // Some programs leave off the separators of empty remarks at the end of a row.
        let whole = &data[..data.len().saturating_sub(1).max(data.len().min(1))];
        let shortest = whole.iter().map(|row| row.cells.len()).filter(|&cells| cells >= value_extent).min();
        let min_cells = if dialect == Dialect::Sheet { 0 } else { shortest.unwrap_or(width).min(width) };
        let mut decimals = whole.iter().map(|row| row.cells.last().and_then(|&cell| decimals(cell)));
        let first = decimals.next().flatten();
        // Only a program that fixes the decimals writes a zero at their end.
        let is_fixed = whole.iter().any(|row| row.cells.last().and_then(|cell| cell.bytes()?.last()) == Some(&b'0'));
        let decimals =
            if whole.len() >= ENOUGH_ROWS && is_fixed && decimals.all(|other| other == first) { first } else { None };
        let has_labels = !holds_values[0] && data.iter().any(|row| !row.cells[0].is_empty());
        let filled = filled.unwrap_or(width);
        Self { dialect, width, filled, has_labels, cells: usual, max_cells, min_cells, holds_values, decimals }
    }

    /// Whether a row with the usual number of cells is always valid, so that its other cells need no check.
    pub fn usual_row_is_valid(&self) -> bool {
        (self.min_cells..=self.max_cells).contains(&self.cells)
    }

    /// Whether the row is empty or starts with `#`.
    pub fn is_empty_or_comment(cells: &[Cell], usual: usize) -> bool {
        match cells {
            // A file of one column writes a gap as `""`, to tell it from an empty line.
            [Cell::Quoted(b"")] => usual > 1,
            _ => extent(cells) == 0 || cells[0].opens_comment(),
        }
    }

    /// In a first column of text, `#A` may be the label of a row of data. So may `####` be a time.
    pub fn is_skipped(&self, cells: &[Cell]) -> bool {
        let has_values =
            || iter::zip(cells, &self.holds_values).any(|(cell, &holds)| holds && cell.content().is_value());
        let is_labelled =
            || cells[0].may_be_label() && !self.holds_values[0] && (cells.len() == self.cells || has_values());
        let is_too_narrow = || cells[0].is_all_hashes() && cells.len() == self.cells && has_values();
        Self::is_empty_or_comment(cells, self.cells) && (cells.is_empty() || !(is_labelled() || is_too_narrow()))
    }

    /// Whether the row may be something other than data. `None` means that the table has no values by which to tell.
    /// It is false for every row that the fast path reads, so that all columns have the same rows.
    pub fn is_odd(&self, cells: &[Cell]) -> Option<bool> {
        let has_usual_length = (self.min_cells..=self.max_cells).contains(&cells.len());
        let is_like_number = cells[0]
            .bytes()
            .is_none_or(|bytes| matches!(bytes, [b'0'..=b'9', ..] | [b'-' | b'+' | b'.', b'0'..=b'9', ..]));
        if !self.holds_values.contains(&true) {
            return None;
        }
        if !has_usual_length || is_like_number {
            return Some(!has_usual_length);
        }
        let contents =
            || iter::zip(cells, &self.holds_values).filter(|(_, holds)| **holds).map(|(cell, _)| cell.content());
        let is_word_first = !self.has_labels && cells[0].content() == Content::Text;
        let starts_like_number = matches!(cells[0].bytes(), Some([b'-' | b'+' | b'.', ..]));
        let has_value = || contents().any(Content::is_value);
        Some(
            is_word_first && !(starts_like_number && has_value())
                || !has_value() && cells.iter().any(|cell| cell.content() == Content::Text),
        )
    }

    /// Whether the row is a line of dashes or similar signs that cannot stand for a row of gaps.
    pub fn is_rule(&self, cells: &[Cell]) -> bool {
        let is_stroke =
            |cell: &Cell| cell.bytes().is_some_and(|bytes| bytes.iter().all(|byte| b"-=_*+".contains(byte)));
        let is_long = cells.iter().any(|cell| cell.bytes().is_some_and(|bytes| bytes.len() > 3));
        self.width > 1
            && is_long
            && cells.iter().all(is_stroke)
            && (cells.len() < self.min_cells || cells[0].is_word() && self.dialect == Dialect::Spaces)
    }

    /// Whether the row may be a footer, because it has a word in a first column of values.
    pub fn footer(&self, cells: &[Cell]) -> Option<Footer> {
        // A banner may start with `***`.
        let is_banner = cells[0].is_overflow_mark() && cells.get(1).is_some_and(|cell| cell.is_word());
        let is_label = |first: &Cell| first.is_word() || first.labels_part_of_summary() || is_banner;
        let &first = cells.first().filter(|first| self.width > 1 && self.holds_values[0] && is_label(first))?;
        // `OVER,` is a faulty row of data if no other column has values.
        let is_alone = extent(cells) == 1 && self.holds_values[1..].contains(&true);
        let is_sentence = is_alone || cells.len() != self.cells && self.dialect != Dialect::Sheet;
        let is_faulty_row = first.reports_fault() && cells.iter().any(|cell| cell.content().is_value());
        let is_sure = is_sentence && !is_faulty_row
            || first.labels_total()
            || first.labels_statistic()
            || first.text().ends_with(':');
        Some(if is_sure { Footer::Sure } else { Footer::Doubtful })
    }

    pub fn classify(&self, row: Row, required: &[usize]) -> Result<RowAction, RowError> {
        let cells = row.cells;
        if self.is_skipped(cells) {
            return Ok(RowAction::Skip);
        }
        let first = cells.iter().position(|cell| !cell.is_empty()).unwrap_or(0);
        let is_among_values = self.holds_values.get(first) == Some(&true);
        if cells[first].labels_total() || is_among_values && cells[first].labels_statistic() {
            let error = Damaged
                .error(format!(
                    "{} marks a row that sums up the data and is not part of them",
                    shown(&cells[first].text())
                ))
                .with_help("delete the row, or start it with `# `");
            return Err(RowError { error, column: Some(first) });
        }
        if self.is_too_long(cells) {
            return Err(self.wrong_length(cells.len(), "a decimal comma or a separator within text needs quotes"));
        }
        if required.iter().any(|&column| row.cell(column).content().is_gap()) {
            return Ok(RowAction::Drop);
        }
        if cells.len() < self.min_cells {
            let help =
                if row.is_ended { "correct or delete the row" } else { "the file seems cut short; copy it again" };
            return Err(self.wrong_length(cells.len(), help));
        }
        if !row.is_ended && self.is_cut(cells) {
            let error = Damaged
                .error("the file ends within a number that has fewer digits than those above it")
                .with_help("the file seems cut short; if the number is whole, end the line");
            return Err(RowError { error, column: Some(cells.len() - 1) });
        }
        Ok(RowAction::Keep)
    }

    fn is_too_long(&self, cells: &[Cell]) -> bool {
        if cells.len() <= self.max_cells {
            return false;
        }
        // An empty cell too many is harmless, unless a number has moved into a column of text.
        let filled = extent(cells);
        let has_moved = || cells.len() > self.cells && self.holds_values.get(filled - 1) != Some(&true);
        filled > self.width || has_moved() && cells[filled - 1].content().is_value()
    }

    fn is_cut(&self, cells: &[Cell]) -> bool {
        let last = cells[cells.len() - 1];
        matches!((last, last.content()), (Cell::Bare(_), Content::Number(..)))
            && self.decimals.is_some_and(|usual| decimals(last).unwrap_or(0) < usual)
    }

    fn wrong_length(&self, cells: usize, help: &str) -> RowError {
        let help =
            if self.dialect == Dialect::Spaces { "between spaces, no cell may be empty or hold a space" } else { help };
        let message =
            format!("this row has {}, but the table has {}", counted(cells, "cell"), counted(self.width, "column"));
        RowError { error: Damaged.error(message).with_help(help), column: None }
    }
}

fn decimals(cell: Cell) -> Option<usize> {
    cell.bytes()?.iter().rev().position(|byte| b".,".contains(byte))
}

//! What the reader of every format gives: one file's columns, in parts that can be read alone.

use super::error::DataError;
use super::heading::Heading;
use crate::units::Quantity;

/// The most values that a sink gets at once.
pub(super) const BLOCK_VALUES: usize = 8192;

pub(super) type Sink<'a> = &'a mut dyn FnMut(&[f64]);

#[derive(Clone, Debug, PartialEq)]
pub(super) enum ColumnType {
    /// With the unit that stands in each cell, if one does.
    Numbers(Option<Quantity>),
    /// Read as seconds.
    Times,
    Booleans,
    Text,
    /// No cell holds anything.
    Blank,
}

impl ColumnType {
    pub fn noun(&self) -> &'static str {
        match self {
            Self::Numbers(_) => "numbers",
            Self::Times => "dates or times",
            Self::Booleans => "true and false",
            Self::Text => "text",
            Self::Blank => "nothing",
        }
    }
}

/// One column, less the rows that have a gap in any column of `needed`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Selection<'a> {
    pub column: usize,
    pub required: &'a [usize],
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct RowCount {
    pub kept: usize,
    pub dropped: usize,
}

/// Whether a table with no names has the shape of a history laid on its side.
pub(super) fn looks_transposed(rows: usize, columns: usize) -> bool {
    rows == 1 && columns > 3 || (2..=16).contains(&rows) && columns >= 20 * rows
}

pub(super) trait FileTable: Send + Sync {
    fn headings(&self) -> &[Heading];

    /// Where the names came from, for one who asks for a name that is not among them.
    fn names_origin(&self) -> Option<String> {
        None
    }

    /// The format, and what was detected.
    fn describe(&self) -> String;

    fn parts(&self) -> usize;

    fn length_hint(&self) -> u64;

    fn column_type(&self, column: usize) -> Result<ColumnType, DataError>;

    fn count(&self, part: usize, required: &[usize]) -> Result<RowCount, DataError>;

    /// Booleans come as 0 and 1.
    fn numbers(&self, part: usize, selection: Selection, sink: Sink) -> Result<(), DataError>;

    fn texts(&self, part: usize, selection: Selection) -> Result<Vec<String>, DataError> {
        let mut texts = Vec::new();
        self.numbers(part, selection, &mut |block| texts.extend(block.iter().map(f64::to_string)))?;
        Ok(texts)
    }
}

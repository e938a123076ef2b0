//! What text files and sheets must give to be read as a grid of cells.

use super::cell::Cell;
use crate::data::error::DataError;
use crate::data::options::DecimalMark;

/// The number of rows in the head of a file, from which the layout and the style of each column are detected.
pub const HEAD_ROWS: usize = 400;

/// What separates the cells, as far as that affects how they are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Semicolons,
    Tabs,
    Spaces,
    Sheet,
    Other,
}

impl Dialect {
    pub fn row_noun(self) -> &'static str {
        if self == Self::Sheet { "row" } else { "line" }
    }
}

pub struct HeadRow<'a> {
    pub cells: Vec<Cell<'a>>,
    /// This counts from 1.
    pub line: u64,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub cells: &'a [Cell<'a>],
    /// This is false for a last line with no line end.
    pub is_ended: bool,
    pub is_in_last_part: bool,
}

impl<'a> Row<'a> {
    pub fn cell(self, column: usize) -> Cell<'a> {
        self.cells.get(column).copied().unwrap_or(Cell::EMPTY)
    }
}

/// An error in the current row, to which the file and line are still to be added.
pub struct RowError {
    pub error: DataError,
    pub column: Option<usize>,
}

/// An error in one of the first rows of a file.
pub struct HeadError {
    /// The index of the row in the head.
    pub row: usize,
    pub fault: RowError,
}

/// Why a visitor wants no more rows.
pub enum Stop {
    Done,
    InRow(RowError),
    Error(DataError),
}

impl From<RowError> for Stop {
    fn from(fault: RowError) -> Self {
        Self::InRow(fault)
    }
}

impl From<DataError> for Stop {
    fn from(error: DataError) -> Self {
        Self::Error(error)
    }
}

/// Lets a reader append the number in `column` to `values` without further checks, for simple rows of `cells` cells.
pub struct FastPath<'a> {
    pub column: usize,
    pub cells: usize,
    /// Without a decimal mark, only whole numbers qualify.
    pub mark: Option<DecimalMark>,
    pub values: &'a mut Vec<f64>,
}

pub trait Visitor {
    fn row(&mut self, row: Row) -> Result<(), Stop>;

    fn fast_path(&mut self) -> Option<FastPath<'_>> {
        None
    }

    /// This is called at intervals, and after the last row.
    fn flush(&mut self) {}
}

impl<F: FnMut(Row) -> Result<(), Stop>> Visitor for F {
    fn row(&mut self, row: Row) -> Result<(), Stop> {
        self(row)
    }
}

/// The rows from the first row of data on.
pub trait Rows: Send + Sync {
    fn describe(&self) -> String;

    fn parts(&self) -> usize;

    fn length_hint(&self) -> u64;

    fn scan(&self, part: usize, visitor: &mut dyn Visitor) -> Result<(), DataError>;
}

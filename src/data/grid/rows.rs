//! What text files and sheets must give to be read as a grid of cells.

use super::cell::Cell;
use super::columns::Grid;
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
    /// The line of a text file, of which the cells are slices.
    pub text: &'a [u8],
}

/// Where a row is.
#[derive(Clone, Copy)]
pub struct Place {
    pub part: usize,
    /// This counts from 0 at the start of the part.
    pub line: u64,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub cells: &'a [Cell<'a>],
    /// This is false for a last line with no line end.
    pub is_ended: bool,
    /// This counts from 0 at the start of the part.
    pub line: u64,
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

/// Lets a reader append the numbers in `columns` to `values` without further checks, for simple rows of `cells` cells.
pub struct FastPath<'a> {
    /// These are in rising order, and there is at least one.
    pub columns: &'a [usize],
    pub cells: usize,
    /// Without a decimal mark, only whole numbers qualify.
    pub mark: Option<DecimalMark>,
    /// A row with one of these numbers in `columns` is not simple.
    pub gap_marks: &'a [f64],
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
pub(in crate::data) trait Rows: Send + Sync {
    fn describe(&self) -> String;

    fn parts(&self) -> usize;

    fn length_hint(&self) -> u64;

    /// Names the file, and the sheet if there is one.
    fn place(&self) -> String;

    fn sheet(&self) -> Option<String> {
        None
    }

    /// The number in the file of the first line of the part. Finding it may take a pass over the parts before.
    fn first_line(&self, part: usize) -> Result<u64, DataError>;

    /// Returns the number of lines before the end of the part, or before the row at which the visitor was done.
    fn scan(&self, part: usize, visitor: &mut dyn Visitor) -> Result<u64, DataError>;

    /// Opens the block whose titles start at `top`, or else the first block of the file.
    fn reopen(&self, top: Option<Place>) -> Result<Grid, DataError>;
}

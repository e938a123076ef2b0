//! The two scans that may be long: collecting a column's numbers, and counting rows.

use super::cell_reader::CellReader;
use super::columns::Grid;
use super::rows::{FastPath, Row, Stop, Visitor};
use super::shape::RowAction;
use super::style::CellType;
use crate::data::error::DataError;
use crate::data::file_table::{BLOCK_VALUES, RowCount, Selection, Sink};

/// The values of one column that have not yet been handed on.
struct Pending<'a> {
    grid: &'a Grid,
    /// The column, if any, in which a plain number shows that its row is valid.
    fast_column: Option<usize>,
    values: Vec<f64>,
}

pub(super) struct Collector<'a, 's> {
    pending: Pending<'a>,
    selection: Selection<'a>,
    cell_type: Option<&'a CellType>,
    sink: Sink<'s>,
}

pub(super) struct Counter<'a> {
    pending: Pending<'a>,
    required: &'a [usize],
    pub count: RowCount,
}

impl<'a> Pending<'a> {
    fn new(grid: &'a Grid, mut columns: impl Iterator<Item = usize>, required: &[usize]) -> Self {
        let is_fast = |&column: &usize| {
            matches!(grid.styles[column].cell_type.get(), Some(Some(CellType::Numbers(unit))) if unit.is_empty())
                && grid.shape.usual_row_is_valid()
                && column < grid.shape.cells
                && required.iter().all(|&other| other == column)
        };
        Self { grid, fast_column: columns.find(is_fast), values: Vec::new() }
    }

    fn fast_path(&mut self) -> Option<FastPath<'_>> {
        let column = self.fast_column?;
        let mark = self.grid.styles[column].mark.get().copied().flatten();
        Some(FastPath { column, cells: self.grid.shape.cells, mark, values: &mut self.values })
    }
}

impl<'a, 's> Collector<'a, 's> {
    pub fn new(grid: &'a Grid, selection: Selection<'a>, sink: Sink<'s>) -> Result<Self, DataError> {
        let cell_type = grid.cell_type(selection.column)?;
        Ok(Self {
            pending: Pending::new(grid, [selection.column].into_iter(), selection.required),
            selection,
            cell_type,
            sink,
        })
    }
}

impl Visitor for Collector<'_, '_> {
    fn row(&mut self, row: Row) -> Result<(), Stop> {
        if let Some(reader) = CellReader::select(self.pending.grid, row, self.selection)? {
            self.pending.values.push(reader.number(self.cell_type)?);
        }
        Ok(())
    }

    fn fast_path(&mut self) -> Option<FastPath<'_>> {
        self.pending.fast_path()
    }

    fn flush(&mut self) {
        self.pending.values.chunks(BLOCK_VALUES).for_each(&mut *self.sink);
        self.pending.values.clear();
    }
}

impl<'a> Counter<'a> {
    pub fn new(grid: &'a Grid, required: &'a [usize]) -> Self {
        Self { pending: Pending::new(grid, 0..grid.styles.len(), required), required, count: RowCount::default() }
    }
}

impl Visitor for Counter<'_> {
    fn row(&mut self, row: Row) -> Result<(), Stop> {
        match self.pending.grid.classify(row, self.required)? {
            RowAction::Keep => self.count.kept += 1,
            RowAction::Drop => self.count.dropped += 1,
            RowAction::Skip => {}
        }
        Ok(())
    }

    fn fast_path(&mut self) -> Option<FastPath<'_>> {
        self.pending.fast_path()
    }

    fn flush(&mut self) {
        self.count.kept += self.pending.values.len();
        self.pending.values.clear();
    }
}

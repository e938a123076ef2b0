//! The two passes that may be long: collecting a column's numbers, and counting rows.

use super::cell_reader::Reading;
use super::columns::Grid;
use super::rows::{Row, Shortcut, Stop, Visitor};
use super::shape::Verdict;
use super::style::Holds;
use crate::data::error::DataError;
use crate::data::file_table::{BLOCK, RowCount, Selection, Sink};

/// The values of one column that have not yet been handed on.
struct Pending<'a> {
    grid: &'a Grid,
    /// The column in which a plain number proves its row good, if there is one.
    quick_column: Option<usize>,
    values: Vec<f64>,
}

pub(super) struct Collector<'a, 's> {
    pending: Pending<'a>,
    selection: Selection<'a>,
    holds: Option<&'a Holds>,
    sink: Sink<'s>,
}

pub(super) struct Counter<'a> {
    pending: Pending<'a>,
    needed: &'a [usize],
    pub count: RowCount,
}

impl<'a> Pending<'a> {
    fn new(grid: &'a Grid, mut columns: impl Iterator<Item = usize>, needed: &[usize]) -> Self {
        let is_quick = |&column: &usize| {
            matches!(grid.styles[column].holds.get(), Some(Some(Holds::Numbers(unit))) if unit.is_empty())
                && grid.shape.usual_row_passes()
                && column < grid.shape.cells
                && needed.iter().all(|&other| other == column)
        };
        Self { grid, quick_column: columns.find(is_quick), values: Vec::new() }
    }

    fn shortcut(&mut self) -> Option<Shortcut<'_>> {
        let column = self.quick_column?;
        let mark = self.grid.styles[column].mark.get().copied().flatten();
        Some(Shortcut { column, cells: self.grid.shape.cells, mark, values: &mut self.values })
    }
}

impl<'a, 's> Collector<'a, 's> {
    pub fn new(grid: &'a Grid, selection: Selection<'a>, sink: Sink<'s>) -> Result<Self, DataError> {
        let holds = grid.holds(selection.column)?;
        Ok(Self {
            pending: Pending::new(grid, [selection.column].into_iter(), selection.needed),
            selection,
            holds,
            sink,
        })
    }
}

impl Visitor for Collector<'_, '_> {
    fn row(&mut self, row: Row) -> Result<(), Stop> {
        if let Some(reading) = Reading::select(self.pending.grid, row, self.selection)? {
            self.pending.values.push(reading.number(self.holds)?);
        }
        Ok(())
    }

    fn shortcut(&mut self) -> Option<Shortcut<'_>> {
        self.pending.shortcut()
    }

    fn flush(&mut self) {
        self.pending.values.chunks(BLOCK).for_each(&mut *self.sink);
        self.pending.values.clear();
    }
}

impl<'a> Counter<'a> {
    pub fn new(grid: &'a Grid, needed: &'a [usize]) -> Self {
        Self { pending: Pending::new(grid, 0..grid.styles.len(), needed), needed, count: RowCount::default() }
    }
}

impl Visitor for Counter<'_> {
    fn row(&mut self, row: Row) -> Result<(), Stop> {
        match self.pending.grid.judge(row, self.needed)? {
            Verdict::Keep => self.count.kept += 1,
            Verdict::Drop => self.count.dropped += 1,
            Verdict::PassOver => {}
        }
        Ok(())
    }

    fn shortcut(&mut self) -> Option<Shortcut<'_>> {
        self.pending.shortcut()
    }

    fn flush(&mut self) {
        self.count.kept += self.pending.values.len();
        self.pending.values.clear();
    }
}

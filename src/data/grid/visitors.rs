//! The scans that may be long: collecting the numbers of one column or of several, and counting rows.

use super::cell_reader::CellReader;
use super::columns::Grid;
use super::rows::{FastPath, Row, Stop, Visitor};
use super::style::CellType;
use crate::data::error::DataError;
use crate::data::file_table::{BLOCK_VALUES, BlockSink, Sink};
use std::mem;

/// The values that have not yet been handed on, row after row.
pub(super) struct Pending<'a> {
    grid: &'a Grid,
    /// The columns, in rising order, of which each row gives a value.
    columns: Vec<usize>,
    /// Whether plain numbers in these columns show that a row is valid.
    is_fast: bool,
    values: Vec<f64>,
}

fn holds_plain_numbers(grid: &Grid, column: usize) -> bool {
    matches!(grid.styles[column].cell_type.get(), Some(Some(CellType::Numbers(unit))) if unit.is_empty())
        && column < grid.shape.cells
}

impl<'a> Pending<'a> {
    fn new(grid: &'a Grid, wanted: &[usize], required: &[usize]) -> Self {
        let mut columns = [wanted, required].concat();
        let is_fast = !columns.is_empty()
            && grid.shape.usual_row_is_valid()
            && columns.iter().all(|&column| holds_plain_numbers(grid, column));
        if !is_fast {
            columns.truncate(wanted.len());
        }
        columns.sort_unstable();
        columns.dedup();
        Self { grid, columns, is_fast, values: Vec::new() }
    }

    pub fn for_counting(grid: &'a Grid, required: &[usize]) -> Self {
        let first = (0..grid.styles.len()).find(|&column| holds_plain_numbers(grid, column));
        Self::new(grid, if required.is_empty() { first.as_slice() } else { &[] }, required)
    }

    pub fn fast_path(&mut self) -> Option<FastPath<'_>> {
        if !self.is_fast {
            return None;
        }
        let mut marks = self.columns.iter().map(|&column| self.grid.styles[column].mark.get().copied().flatten());
        let first = marks.next()?;
        Some(FastPath {
            columns: &self.columns,
            cells: self.grid.shape.cells,
            mark: if marks.all(|mark| mark == first) { first } else { None },
            gap_marks: &self.grid.gap_marks.numbers,
            values: &mut self.values,
        })
    }

    /// Forgets the values, and returns the number of their rows.
    pub fn discard(&mut self) -> usize {
        let rows = self.values.len() / self.columns.len().max(1);
        self.values.clear();
        rows
    }

    fn position(&self, column: usize) -> usize {
        self.columns.partition_point(|&other| other < column)
    }

    /// The values of the column at `position`, from `rows`.
    fn extract(&self, rows: &[f64], position: usize, into: &mut Vec<f64>) {
        into.clear();
        into.extend(rows.chunks_exact(self.columns.len()).map(|row| row[position]));
    }
}

/// Collects one column, and stops at its first faulty cell.
pub(super) struct Collector<'a, 's> {
    pending: Pending<'a>,
    column: usize,
    cell_type: Option<&'a CellType>,
    block: Vec<f64>,
    sink: Sink<'s>,
}

impl<'a, 's> Collector<'a, 's> {
    pub fn new(grid: &'a Grid, column: usize, required: &[usize], sink: Sink<'s>) -> Result<Self, DataError> {
        let cell_type = grid.cell_type(column)?;
        Ok(Self { pending: Pending::new(grid, &[column], required), column, cell_type, block: Vec::new(), sink })
    }
}

impl Visitor for Collector<'_, '_> {
    fn row(&mut self, row: Row) -> Result<(), Stop> {
        let value = CellReader::new(self.pending.grid, row, self.column).number(self.cell_type)?;
        self.pending.values.extend(self.pending.columns.iter().map(|_| value));
        Ok(())
    }

    fn fast_path(&mut self) -> Option<FastPath<'_>> {
        self.pending.fast_path()
    }

    fn flush(&mut self) {
        let pending = &self.pending;
        for rows in pending.values.chunks(BLOCK_VALUES * pending.columns.len()) {
            if pending.columns.len() == 1 {
                (self.sink)(rows);
            } else {
                pending.extract(rows, pending.position(self.column), &mut self.block);
                (self.sink)(&self.block);
            }
        }
        self.pending.values.clear();
    }
}

/// Collects several columns in one pass. A faulty cell gives NaN.
pub(super) struct MultiCollector<'a, 's> {
    pending: Pending<'a>,
    cell_types: Vec<Option<&'a CellType>>,
    /// Where each of the wanted columns is among those that are read.
    positions: Vec<usize>,
    blocks: Vec<Vec<f64>>,
    sink: BlockSink<'s>,
}

impl<'a, 's> MultiCollector<'a, 's> {
    pub fn new(grid: &'a Grid, columns: &[usize], required: &[usize], sink: BlockSink<'s>) -> Result<Self, DataError> {
        let pending = Pending::new(grid, columns, required);
        let cell_types = pending.columns.iter().map(|&column| grid.cell_type(column)).collect::<Result<_, _>>()?;
        let positions = columns.iter().map(|&column| pending.position(column)).collect();
        Ok(Self { pending, cell_types, positions, blocks: vec![Vec::new(); columns.len()], sink })
    }
}

impl Visitor for MultiCollector<'_, '_> {
    fn row(&mut self, row: Row) -> Result<(), Stop> {
        for (&column, &cell_type) in self.pending.columns.iter().zip(&self.cell_types) {
            self.pending.values.push(match CellReader::new(self.pending.grid, row, column).number(cell_type) {
                Err(Stop::InRow(_)) => f64::NAN,
                other => other?,
            });
        }
        Ok(())
    }

    fn fast_path(&mut self) -> Option<FastPath<'_>> {
        self.pending.fast_path()
    }

    fn flush(&mut self) {
        let mut values = mem::take(&mut self.pending.values);
        for rows in values.chunks(BLOCK_VALUES * self.pending.columns.len()) {
            for (block, &position) in self.blocks.iter_mut().zip(&self.positions) {
                self.pending.extract(rows, position, block);
            }
            (self.sink)(&mut self.blocks);
        }
        values.clear();
        self.pending.values = values;
    }
}

pub(super) struct Counter<'a> {
    pending: Pending<'a>,
    pub rows: usize,
}

impl<'a> Counter<'a> {
    pub fn new(grid: &'a Grid, required: &[usize]) -> Self {
        Self { pending: Pending::for_counting(grid, required), rows: 0 }
    }
}

impl Visitor for Counter<'_> {
    fn row(&mut self, _: Row) -> Result<(), Stop> {
        self.rows += 1;
        Ok(())
    }

    fn fast_path(&mut self) -> Option<FastPath<'_>> {
        self.pending.fast_path()
    }

    fn flush(&mut self) {
        self.rows += self.pending.discard();
    }
}

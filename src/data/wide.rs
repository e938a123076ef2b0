//! Spares a wide text file one pass for each of its columns.
//!
//! Once a script has asked for several columns, a scan of a part also keeps the columns near the one that is wanted.

use super::error::DataError;
use super::file_table::{BLOCK_VALUES, ColumnType, FileTable, Selection, Sink};
use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

/// A narrower table is cheap enough to parse once for each column.
const MIN_COLUMNS: usize = 32;
/// The number of columns that are read one by one, since most scripts want no more.
const SINGLE_READS: usize = 3;
/// The most values that are kept, for all parts together.
const MAX_VALUES: u64 = 12_000_000;
/// With fewer columns than this in a batch, keeping them saves too little.
const MIN_BATCH: usize = 8;

pub(super) struct WideCache {
    /// The number of columns in a batch.
    batch: usize,
    asked: Mutex<BTreeSet<usize>>,
    parts: Vec<Mutex<Option<Arc<Batch>>>>,
}

struct Batch {
    columns: Range<usize>,
    /// A column that holds no numbers, or has a faulty cell, is `None`.
    values: Vec<Option<Vec<f64>>>,
}

impl WideCache {
    /// Returns `None` if the table would gain nothing.
    pub fn new(first: &dyn FileTable, parts: usize, rows: u64) -> Option<Self> {
        let batch = (MAX_VALUES / rows.max(1)) as usize;
        let is_wide_text = first.headings().len() >= MIN_COLUMNS && first.account().is_some();
        let parts = || (0..parts).map(|_| Mutex::default()).collect();
        (is_wide_text && batch >= MIN_BATCH).then(|| Self { batch, asked: Mutex::default(), parts: parts() })
    }

    /// Sends one column of a part to `sink`. `part` counts through all files, and `index` within `table`.
    pub fn numbers(
        &self,
        table: &dyn FileTable,
        part: usize,
        index: usize,
        selection: Selection,
        sink: Sink,
    ) -> Result<(), DataError> {
        let column = selection.column;
        let batch = if self.is_busy(column) { self.batch(table, part, index, selection) } else { None };
        match batch.as_ref().and_then(|batch| batch.values[column - batch.columns.start].as_ref()) {
            Some(values) => values.chunks(BLOCK_VALUES).for_each(sink),
            None => table.numbers(index, selection, sink)?,
        }
        Ok(())
    }

    fn is_busy(&self, column: usize) -> bool {
        let mut asked = self.asked.lock().unwrap_or_else(PoisonError::into_inner);
        asked.insert(column);
        asked.len() > SINGLE_READS
    }

    /// Any error is left to the scan of the column alone, which reports it in the usual words.
    fn batch(&self, table: &dyn FileTable, part: usize, index: usize, selection: Selection) -> Option<Arc<Batch>> {
        let Selection { column, required } = selection;
        let mut kept = self.parts[part].lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(batch) = kept.as_ref().filter(|batch| batch.columns.contains(&column)) {
            return Some(batch.clone());
        }
        *kept = None;
        let start = column - column % self.batch;
        let columns = start..table.headings().len().min(start + self.batch);
        let holds_numbers =
            |&column: &usize| matches!(table.column_type(column), Ok(ColumnType::Numbers(_) | ColumnType::Times(_)));
        let wanted: Vec<usize> = columns.clone().filter(holds_numbers).collect();
        if !wanted.contains(&column) {
            return None;
        }
        let mut whole = vec![Vec::new(); wanted.len()];
        let mut append =
            |blocks: &mut [Vec<f64>]| whole.iter_mut().zip(blocks).for_each(|(all, block)| all.append(block));
        table.columns(index, &wanted, required, &mut append).ok()?;
        let mut values = vec![None; columns.len()];
        for (column, mut all) in wanted.into_iter().zip(whole) {
            all.shrink_to_fit();
            values[column - start] = (!all.iter().any(|value| value.is_nan())).then_some(all);
        }
        Some(kept.insert(Arc::new(Batch { columns, values })).clone())
    }
}

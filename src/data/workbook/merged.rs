//! Merged cells, whose value fills their range.

use super::sheet::{Budget, CellValue, Cells};
use crate::data::error::DataError;
use std::ops::RangeInclusive;

/// Rows and columns count from 0.
pub struct MergedRange {
    pub rows: RangeInclusive<u32>,
    pub columns: RangeInclusive<u32>,
}

impl Cells {
    pub fn fill_merged(&mut self, ranges: &[MergedRange], budget: &mut Budget) -> Result<(), DataError> {
        self.0.sort_by_key(|placed| (placed.row, placed.column));
        let stored = self.0.len();
        let last_row = self.0.last().map_or(0, |placed| placed.row);
        for MergedRange { rows, columns } in ranges {
            let find = |cells: &Self, row: u32, column: u32| {
                cells.0[..stored].binary_search_by_key(&(row, column), |placed| (placed.row, placed.column))
            };
            let Ok(at) = find(self, *rows.start(), *columns.start()) else { continue };
            let value = self.0[at].value.clone();
            let shares_row = |other: usize| self.0[..stored].get(other).is_some_and(|cell| cell.row == *rows.start());
            // Text that stands alone in its row is a title or a remark, and must not pass for a row of names.
            let is_title =
                matches!(value, CellValue::Text(_)) && !shares_row(at.wrapping_sub(1)) && !shares_row(at + 1);
            if is_title && columns.start() < columns.end() {
                continue;
            }
            for row in *rows.start()..=last_row.min(*rows.end()) {
                for column in columns.clone() {
                    // A value that is hidden under the range stays, so that it is never lost.
                    if find(self, row, column).is_err() {
                        self.add(row.into(), column.into(), value.clone(), budget)?;
                    } else {
                        budget.control.check()?;
                    }
                }
            }
        }
        // Ranges overlap only in a damaged workbook.
        self.0.sort_by_key(|placed| (placed.row, placed.column));
        self.0.dedup_by_key(|placed| (placed.row, placed.column));
        Ok(())
    }
}

//! What the reader of every format provides: one table of one file, in parts that can be read independently.

use super::account::Account;
use super::error::DataError;
use super::heading::Heading;
use super::input::StampedFile;
use crate::mesh::Mesh;
use crate::units::Quantity;
use std::ops::Range;
use std::sync::Arc;

/// The most values that a sink gets at once.
pub(super) const BLOCK_VALUES: usize = 8192;

pub type Sink<'a> = &'a mut dyn FnMut(&[f64]);

/// Gets one block of each of several columns. The blocks are equally long, and it may change them.
pub type BlockSink<'a> = &'a mut dyn FnMut(&mut [Vec<f64>]);

#[derive(Clone, Debug, PartialEq)]
pub(super) enum ColumnType {
    /// Holds the unit that is written in each cell, if there is one.
    Numbers(Option<Quantity>),
    /// Dates or times, which are read as seconds.
    Times(TimeType),
    Booleans,
    Text,
    /// No cell holds anything.
    Blank,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TimeType {
    /// Counted from the start of 1970.
    Date,
    /// A time of day, or a length of time.
    Elapsed,
}

impl ColumnType {
    pub fn noun(&self) -> &'static str {
        match self {
            Self::Numbers(_) => "numbers",
            Self::Times(_) => "dates or times",
            Self::Booleans => "true and false",
            Self::Text => "text",
            Self::Blank => "nothing",
        }
    }
}

/// One column, without the rows that have a gap in any of the `required` columns.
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

/// Whether a table without names looks as if its samples run along the rows.
pub(super) fn looks_transposed(rows: usize, columns: usize) -> bool {
    rows == 1 && columns > 3 || (2..=16).contains(&rows) && columns >= 20 * rows
}

/// One of the tables of a file that holds several.
pub(super) struct InnerTable {
    pub table: Arc<dyn FileTable>,
    /// Its columns among those of the whole file.
    pub columns: Range<usize>,
}

/// One table of one file. Several threads may read its parts at once.
pub(super) trait FileTable: Send + Sync {
    fn headings(&self) -> &[Heading];

    /// Says where the names came from, to help a user who asks for a column that does not exist.
    fn names_origin(&self) -> Option<String> {
        None
    }

    /// Refuses a name that several tables have, or that belongs to something in the file that is no column.
    fn check_name(&self, _name: &str) -> Result<(), DataError> {
        Ok(())
    }

    /// The table that holds a column, if this stands for several tables.
    fn inner_table(&self, _column: usize) -> Option<&InnerTable> {
        None
    }

    /// What the user should know about a file that could be read. Each names the file.
    fn warnings(&self) -> &[String] {
        &[]
    }

    /// The other files from which the table is read.
    fn companions(&self) -> &[StampedFile] {
        &[]
    }

    /// The model whose nodes are the rows. Such a table has applied the `units` option itself.
    fn mesh(&self) -> Option<&Arc<Mesh>> {
        None
    }

    /// Names the format and the details that were detected.
    fn describe(&self) -> String;

    /// The number of parts, which is at least 1.
    fn parts(&self) -> usize;

    /// The exact or estimated number of rows, found without reading them.
    fn length_hint(&self) -> u64;

    fn column_type(&self, column: usize) -> Result<ColumnType, DataError>;

    fn count(&self, part: usize, required: &[usize]) -> Result<RowCount, DataError>;

    /// Sends the values of one part to `sink`. Booleans are sent as 0 and 1.
    fn numbers(&self, part: usize, selection: Selection, sink: Sink) -> Result<(), DataError>;

    /// Sends several columns of one part side by side. A faulty cell may come as NaN, for `numbers` to report.
    fn columns(&self, part: usize, columns: &[usize], required: &[usize], sink: BlockSink) -> Result<(), DataError> {
        let mut whole = vec![Vec::new(); columns.len()];
        for (values, &column) in whole.iter_mut().zip(columns) {
            self.numbers(part, Selection { column, required }, &mut |block| values.extend_from_slice(block))?;
        }
        let rows = whole.first().map_or(0, Vec::len);
        if whole.iter().any(|values| values.len() != rows) {
            return Err(super::DataErrorKind::Damaged.error("the columns of the file have different lengths"));
        }
        let mut blocks = vec![Vec::new(); columns.len()];
        for start in (0..rows).step_by(BLOCK_VALUES) {
            let rows = start..rows.min(start + BLOCK_VALUES);
            blocks.iter_mut().zip(&whole).for_each(|(block, values)| values[rows.clone()].clone_into(block));
            sink(&mut blocks);
        }
        Ok(())
    }

    /// Which lines were used and skipped, as far as the file has been read. Only text and sheets have lines.
    fn account(&self) -> Option<Account> {
        None
    }

    /// Sends the cells of a column of text one by one.
    fn each_text(&self, part: usize, selection: Selection, sink: &mut dyn FnMut(&str)) -> Result<(), DataError> {
        self.texts(part, selection)?.iter().for_each(|text| sink(text));
        Ok(())
    }

    fn texts(&self, part: usize, selection: Selection) -> Result<Vec<String>, DataError> {
        let mut texts = Vec::new();
        self.numbers(part, selection, &mut |block| texts.extend(block.iter().map(f64::to_string)))?;
        Ok(texts)
    }
}

//! The values of one Parquet column, over all of its row groups.

use super::pages::Pages;
use crate::data::binary::element::{Element, NumberType};
use crate::data::binary::samples::{Cursor, Samples};
use crate::data::error::{DataError, DataErrorKind, shown, unsupported};
use crate::data::file_table::BLOCK_VALUES;
use crate::data::input::Input;
use crate::data::panics::caught;
use parquet::column::reader::{ColumnReader, ColumnReaderImpl, get_column_reader};
use parquet::data_type::{ByteArray, DataType};
use parquet::errors::ParquetError;
use parquet::schema::types::ColumnDescPtr;
use std::ops::Range;
use std::sync::Arc;

const MAX_TEXT_BYTES: u64 = 1 << 25;

/// What the stored values stand for.
#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Plain,
    Unsigned,
    /// Integers that count in steps of one over this number.
    Fraction(f64),
    HalfFloat,
    Text,
}

pub struct ParquetColumn {
    pub input: Arc<Input>,
    pub descriptor: ColumnDescPtr,
    pub meaning: Meaning,
    /// The rows of each row group, and the column's pages in it.
    pub chunks: Vec<(Range<u64>, Pages)>,
    pub page_rows: u64,
}

/// A place in the column. The reader is there while that place is within a row group.
struct Position<'a> {
    column: &'a ParquetColumn,
    row: u64,
    reader: Option<(ColumnReader, u64)>,
}

/// Fills `cells` from the reader of one row group.
type Read<T> = fn(&ParquetColumn, &mut ColumnReader, &mut [T]) -> Result<(), ParquetError>;

impl ParquetColumn {
    fn cells<D: DataType, T: Clone>(
        &self,
        reader: &mut ColumnReaderImpl<D>,
        cells: &mut [T],
        gap: T,
        convert: impl Fn(&D::T) -> T,
    ) -> Result<(), ParquetError> {
        let mut levels = Vec::new();
        let mut values = Vec::new();
        let (rows, ..) = reader.read_records(cells.len(), Some(&mut levels), None, &mut values)?;
        if rows != cells.len() {
            return Err(ParquetError::EOF("its pages hold fewer rows than its row group".to_owned()));
        }
        let present = self.descriptor.max_def_level();
        let mut values = values.iter();
        for (row, cell) in cells.iter_mut().enumerate() {
            let value = if levels.get(row).is_none_or(|&level| level == present) { values.next() } else { None };
            *cell = value.map_or_else(|| gap.clone(), &convert);
        }
        Ok(())
    }

    /// A cell of text gives 0, which tells it from a gap.
    fn numbers(&self, reader: &mut ColumnReader, cells: &mut [f64]) -> Result<(), ParquetError> {
        let steps = if let Meaning::Fraction(steps) = self.meaning { steps } else { 1.0 };
        let is_unsigned = self.meaning == Meaning::Unsigned;
        let from_bytes = |bytes: &[u8]| match self.meaning {
            Meaning::Text if bytes.is_empty() => f64::NAN,
            Meaning::Text => 0.0,
            Meaning::HalfFloat => Element::Little(NumberType::F16).value(bytes),
            _ => signed_big_endian(bytes) / steps,
        };
        let gap = f64::NAN;
        match reader {
            ColumnReader::BoolColumnReader(reader) => self.cells(reader, cells, gap, |&value| value.into()),
            ColumnReader::Int32ColumnReader(reader) => self.cells(reader, cells, gap, |&value| {
                if is_unsigned { f64::from(value as u32) } else { f64::from(value) / steps }
            }),
            ColumnReader::Int64ColumnReader(reader) => {
                self.cells(
                    reader,
                    cells,
                    gap,
                    |&value| if is_unsigned { value as u64 as f64 } else { value as f64 / steps },
                )
            }
            ColumnReader::Int96ColumnReader(reader) => {
                self.cells(reader, cells, gap, |value| value.to_micros() as f64 / 1e6)
            }
            ColumnReader::FloatColumnReader(reader) => self.cells(reader, cells, gap, |&value| value.into()),
            ColumnReader::DoubleColumnReader(reader) => self.cells(reader, cells, gap, |&value| value),
            ColumnReader::ByteArrayColumnReader(reader) => {
                self.cells(reader, cells, gap, |value| from_bytes(value.data()))
            }
            ColumnReader::FixedLenByteArrayColumnReader(reader) => {
                self.cells(reader, cells, gap, |value| from_bytes(value.data()))
            }
        }
    }

    fn byte_arrays(&self, reader: &mut ColumnReader, cells: &mut [ByteArray]) -> Result<(), ParquetError> {
        let ColumnReader::ByteArrayColumnReader(reader) = reader else { return Ok(()) };
        self.cells(reader, cells, ByteArray::from(Vec::new()), ByteArray::clone)
    }
}

/// A decimal is stored in two's complement, in as many bytes as it needs.
fn signed_big_endian(bytes: &[u8]) -> f64 {
    let sign = if bytes.first().is_some_and(|&byte| byte >= 0x80) { -1 } else { 0 };
    let exact = bytes.iter().try_fold(sign, |sum: i128, &byte| sum.checked_mul(256)?.checked_add(byte.into()));
    exact.map_or(f64::INFINITY, |value| value as f64)
}

impl Position<'_> {
    fn fill<T: Clone + Default>(&mut self, cells: &mut [T], read: Read<T>) -> Result<(), DataError> {
        let column = self.column;
        let outcome = caught(|| self.try_fill(cells, read));
        let name = shown(&column.descriptor.path().string());
        let place = format!("column {name} cannot be read from row {}", self.row + 1);
        match outcome {
            Some(Ok(())) => Ok(()),
            Some(Err(ParquetError::NYI(what))) => {
                Err(unsupported(column.input.name(), &format!("a Parquet file whose column {name} uses {what}"))
                    .with_help("write it again with the defaults of pyarrow or pandas"))
            }
            Some(Err(error)) => Err(column.input.failure(place, error)),
            None => Err(column.input.failure(place, "a page contradicts its header")),
        }
    }

    fn try_fill<T: Clone + Default>(&mut self, mut cells: &mut [T], read: Read<T>) -> Result<(), ParquetError> {
        let column = self.column;
        while !cells.is_empty() {
            let (mut reader, end) = match self.reader.take() {
                Some(open) => open,
                None => {
                    let (rows, pages) = &column.chunks[column.chunks.partition_point(|(rows, _)| rows.end <= self.row)];
                    let mut pages = pages.clone();
                    let before = pages.skip_to(self.row - rows.start)? as usize;
                    let mut reader = get_column_reader(column.descriptor.clone(), Box::new(pages));
                    let mut unused = vec![T::default(); before.min(BLOCK_VALUES)];
                    for first in (0..before).step_by(BLOCK_VALUES) {
                        read(column, &mut reader, &mut unused[..BLOCK_VALUES.min(before - first)])?;
                    }
                    (reader, rows.end)
                }
            };
            let (now, later) = cells.split_at_mut((end - self.row).min(cells.len() as u64) as usize);
            read(column, &mut reader, now)?;
            self.row += now.len() as u64;
            cells = later;
            self.reader = (self.row < end).then_some((reader, end));
        }
        Ok(())
    }
}

impl Samples for ParquetColumn {
    fn cursor(&self, rows: Range<u64>) -> Result<Cursor<'_>, DataError> {
        let mut position = Position { column: self, row: rows.start, reader: None };
        Ok(Box::new(move |_, values| position.fill(values, Self::numbers)))
    }

    fn packed_rows(&self) -> u64 {
        self.page_rows
    }

    fn texts(&self, rows: Range<u64>) -> Result<Vec<String>, DataError> {
        let mut cells = vec![ByteArray::default(); (rows.end - rows.start) as usize];
        Position { column: self, row: rows.start, reader: None }.fill(&mut cells, Self::byte_arrays)?;
        // Every row may refer to one long text in the dictionary.
        if cells.iter().map(|cell| cell.len() as u64).sum::<u64>() > MAX_TEXT_BYTES {
            let name = shown(&self.descriptor.path().string());
            return Err(DataErrorKind::Limit.error(format!(
                "{}: column {name} holds more than {} MiB of text in rows {} to {}",
                self.input.name(),
                MAX_TEXT_BYTES >> 20,
                rows.start + 1,
                rows.end
            )));
        }
        Ok(cells.iter().map(|cell| String::from_utf8_lossy(cell.data()).into_owned()).collect())
    }
}

//! A table whose columns are channels at known offsets in a file.

use super::element::Element;
use crate::data::error::{DataError, DataErrorKind, gap_help, shown};
use crate::data::file_table::{BLOCK_VALUES, ColumnType, FileTable, RowCount, Selection, Sink};
use crate::data::heading::Heading;
use crate::data::input::{Input, PART_BYTES, READ_BYTES, Reader};
use std::ops::Range;

pub const MAX_CHANNELS: u64 = 100_000;

pub struct ChannelTable {
    pub input: Input,
    pub format: String,
    pub rows: u64,
    pub headings: Vec<Heading>,
    pub channels: Vec<Channel>,
}

pub enum Channel {
    /// Equal steps of time, which the file does not store.
    Clock {
        first: f64,
        step: f64,
    },
    Stored(StoredChannel),
}

/// A channel's values: `stride` bytes apart, in groups of `group_rows` that start `group_bytes` apart.
#[derive(Clone, Copy)]
pub struct StoredChannel {
    pub element: Element,
    pub start: u64,
    pub stride: u64,
    pub group_rows: u64,
    pub group_bytes: u64,
    pub scaling: Scaling,
}

#[derive(Clone, Copy)]
pub enum Scaling {
    None,
    Factor(f64),
    Packed { offset: f64, scale: f64 },
}

/// An open file, and the buffer that its reads share.
struct BufferedReader<'a> {
    reader: Reader<'a>,
    bytes: Vec<u8>,
}

impl StoredChannel {
    pub fn strided(element: Element, start: u64, stride: u64, scaling: Scaling) -> Self {
        Self { element, start, stride, group_rows: u64::MAX, group_bytes: 0, scaling }
    }

    fn offset(&self, row: u64) -> u64 {
        self.start + row / self.group_rows * self.group_bytes + row % self.group_rows * self.stride
    }

    fn fill(&self, buffered: &mut BufferedReader, mut row: u64, values: &mut [f64]) -> Result<(), DataError> {
        let mut rest = &mut *values;
        while !rest.is_empty() {
            let in_reach = (READ_BYTES as u64 / self.stride).clamp(1, self.group_rows - row % self.group_rows);
            let (run, later) = rest.split_at_mut(rest.len().min(in_reach as usize));
            if self.element.is_native_f64() && self.stride == 8 {
                buffered.reader.fill(self.offset(row), bytemuck::cast_slice_mut(run))?;
            } else {
                buffered.bytes.resize((run.len() - 1) * self.stride as usize + self.element.size(), 0);
                buffered.reader.fill(self.offset(row), &mut buffered.bytes)?;
                self.element.decode(&buffered.bytes, self.stride as usize, run);
            }
            row += run.len() as u64;
            rest = later;
        }
        match self.scaling {
            Scaling::None => {}
            Scaling::Factor(scale) => values.iter_mut().for_each(|value| *value *= scale),
            Scaling::Packed { offset, scale } => values.iter_mut().for_each(|value| *value = (*value - offset) / scale),
        }
        Ok(())
    }
}

impl ChannelTable {
    fn part_rows(&self) -> u64 {
        let row_bytes = self.input.length / self.rows.max(1);
        (PART_BYTES / row_bytes.max(8)).max(1)
    }

    fn blocks(&self, part: usize) -> impl Iterator<Item = Range<u64>> {
        let first = part as u64 * self.part_rows();
        let end = self.rows.min(first + self.part_rows());
        (first..end).step_by(BLOCK_VALUES).map(move |start| start..end.min(start + BLOCK_VALUES as u64))
    }

    fn buffered(&self) -> Result<BufferedReader<'_>, DataError> {
        Ok(BufferedReader { reader: self.input.open()?, bytes: Vec::new() })
    }

    fn fill(
        &self,
        buffered: &mut BufferedReader,
        column: usize,
        rows: Range<u64>,
        into: &mut Vec<f64>,
    ) -> Result<(), DataError> {
        into.resize((rows.end - rows.start) as usize, 0.0);
        match self.channels[column] {
            Channel::Stored(stored) => stored.fill(buffered, rows.start, into)?,
            Channel::Clock { first, step } => {
                into.iter_mut().zip(rows).for_each(|(value, row)| *value = first + step * row as f64);
            }
        }
        Ok(())
    }

    /// For each row, whether none of the `needed` columns has a gap in it.
    fn complete(
        &self,
        buffered: &mut BufferedReader,
        required: &[usize],
        rows: Range<u64>,
    ) -> Result<Vec<bool>, DataError> {
        let mut complete = vec![true; (rows.end - rows.start) as usize];
        let mut values = Vec::new();
        for &column in required {
            self.fill(buffered, column, rows.clone(), &mut values)?;
            complete.iter_mut().zip(&values).for_each(|(complete, value)| *complete &= !value.is_nan());
        }
        Ok(complete)
    }

    fn not_finite(&self, column: usize, row: u64, value: f64) -> DataError {
        let name = &self.headings[column].name;
        let error = if value.is_nan() {
            DataErrorKind::Gap.error(format!("column {} has a gap (NaN)", shown(name))).with_help(gap_help(name))
        } else {
            DataErrorKind::BadColumn.error(format!("column {} holds an infinite value", shown(name)))
        };
        let byte = match self.channels[column] {
            Channel::Stored(stored) => format!(" (byte {})", stored.offset(row)),
            Channel::Clock { .. } => String::new(),
        };
        error.at(&format!("{}, row {}{byte}", self.input.name(), row + 1))
    }
}

/// Avoids a branch for each value, so that it runs at the speed of the cache.
fn all_finite(values: &[f64]) -> bool {
    const EXPONENT_STEP: u64 = 1 << 52;
    let exponent = f64::INFINITY.to_bits();
    // Only an exponent of all ones carries into the sign bit.
    values.iter().fold(0, |carries, value| carries | ((value.to_bits() & exponent) + EXPONENT_STEP)) >> 63 == 0
}

impl FileTable for ChannelTable {
    fn headings(&self) -> &[Heading] {
        &self.headings
    }

    fn describe(&self) -> String {
        self.format.clone()
    }

    fn parts(&self) -> usize {
        self.rows.div_ceil(self.part_rows()).max(1) as usize
    }

    fn length_hint(&self) -> u64 {
        self.rows
    }

    fn column_type(&self, column: usize) -> Result<ColumnType, DataError> {
        Ok(match self.channels[column] {
            Channel::Stored(stored) if stored.element.is_boolean() => ColumnType::Booleans,
            _ => ColumnType::Numbers(None),
        })
    }

    fn count(&self, part: usize, required: &[usize]) -> Result<RowCount, DataError> {
        let mut buffered = self.buffered()?;
        let mut count = RowCount::default();
        for rows in self.blocks(part) {
            let complete = self.complete(&mut buffered, required, rows)?;
            let kept = complete.iter().filter(|&&complete| complete).count();
            count.kept += kept;
            count.dropped += complete.len() - kept;
        }
        Ok(count)
    }

    fn numbers(&self, part: usize, Selection { column, required }: Selection, sink: Sink) -> Result<(), DataError> {
        let mut buffered = self.buffered()?;
        let mut values = Vec::new();
        for rows in self.blocks(part) {
            self.fill(&mut buffered, column, rows.clone(), &mut values)?;
            if !required.is_empty() || !all_finite(&values) {
                let complete = self.complete(&mut buffered, required, rows.clone())?;
                if let Some(at) = (0..values.len()).find(|&at| complete[at] && !values[at].is_finite()) {
                    return Err(self.not_finite(column, rows.start + at as u64, values[at]));
                }
                let mut complete = complete.into_iter();
                values.retain(|_| complete.next() == Some(true));
            }
            if !values.is_empty() {
                sink(&values);
            }
        }
        Ok(())
    }
}

//! A table whose columns are channels of equal length.

use super::samples::{Clock, Cursor, Samples};
use super::tables::FileNotes;
use crate::data::error::{DataError, DataErrorKind, gap_help, shown};
use crate::data::file_table::{BLOCK_VALUES, ColumnType, FileTable, RowCount, Selection, Sink};
use crate::data::heading::{Heading, loose_name};
use crate::data::input::StampedFile;
use std::ops::Range;
use std::sync::Arc;

pub const MAX_CHANNELS: u64 = 100_000;

#[derive(Clone)]
pub struct Channel {
    pub heading: Heading,
    pub column_type: ColumnType,
    pub samples: Arc<dyn Samples>,
}

pub struct ChannelTable {
    pub notes: Arc<FileNotes>,
    pub description: String,
    pub rows: u64,
    pub part_rows: u64,
    pub headings: Vec<Heading>,
    pub channels: Vec<Channel>,
}

/// Tells the rows in which none of the columns of `drop_missing` has a gap.
struct Completeness<'a> {
    cursors: Vec<Cursor<'a>>,
    values: Vec<f64>,
}

impl Channel {
    pub fn numbers(heading: Heading, samples: Arc<dyn Samples>) -> Self {
        Self { heading, column_type: ColumnType::Numbers(None), samples }
    }

    /// Puts a `time` column first, unless a channel has that name.
    pub fn add_clock(channels: &mut Vec<Self>, clock: Clock, unit: &str) {
        if !channels.iter().any(|channel| loose_name(&channel.heading.name) == "time") {
            channels.insert(0, Self::numbers(Heading::named("time").with_unit(unit), Arc::new(clock)));
        }
    }

    /// Names one channel `time`, unless another has that name. It still answers to the name in the file.
    pub fn name_as_time(channels: &mut [Self], index: usize) {
        if !channels.iter().any(|channel| loose_name(&channel.heading.name) == "time") {
            channels[index].heading.name = "time".to_owned();
        }
    }
}

impl Completeness<'_> {
    fn of(&mut self, rows: &Range<u64>) -> Result<Vec<bool>, DataError> {
        let mut complete = vec![true; (rows.end - rows.start) as usize];
        self.values.resize(complete.len(), 0.0);
        for cursor in &mut self.cursors {
            cursor(rows.start, &mut self.values)?;
            complete.iter_mut().zip(&self.values).for_each(|(complete, value)| *complete &= !value.is_nan());
        }
        Ok(complete)
    }
}

impl ChannelTable {
    fn rows_of(&self, part: usize) -> Range<u64> {
        let first = part as u64 * self.part_rows;
        first..self.rows.min(first + self.part_rows)
    }

    fn blocks(&self, part: usize) -> impl Iterator<Item = Range<u64>> {
        let Range { start, end } = self.rows_of(part);
        (start..end).step_by(BLOCK_VALUES).map(move |start| start..end.min(start + BLOCK_VALUES as u64))
    }

    fn completeness(&self, part: usize, required: &[usize]) -> Result<Completeness<'_>, DataError> {
        let cursors = required.iter().map(|&column| self.channels[column].samples.cursor(self.rows_of(part)));
        Ok(Completeness { cursors: cursors.collect::<Result<_, _>>()?, values: Vec::new() })
    }

    fn not_finite(&self, column: usize, row: u64, value: f64) -> DataError {
        let name = &self.headings[column].name;
        let error = if value.is_nan() {
            DataErrorKind::Gap.error(format!("column {} has a gap (NaN)", shown(name))).with_help(gap_help(name))
        } else {
            DataErrorKind::BadColumn.error(format!("column {} holds an infinite value", shown(name)))
        };
        let byte = self.channels[column].samples.offset(row).map(|byte| format!(" (byte {byte})")).unwrap_or_default();
        error.at(&format!("{}, row {}{byte}", self.notes.file, row + 1))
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

    fn names_origin(&self) -> Option<String> {
        self.notes.left_out_names()
    }

    fn check_name(&self, name: &str) -> Result<(), DataError> {
        self.notes.check_name(name, &self.headings)
    }

    fn describe(&self) -> String {
        self.notes.described(&self.description)
    }

    fn warnings(&self) -> &[String] {
        &self.notes.warnings
    }

    fn companions(&self) -> &[StampedFile] {
        &self.notes.companions
    }

    fn parts(&self) -> usize {
        self.rows.div_ceil(self.part_rows).max(1) as usize
    }

    fn length_hint(&self) -> u64 {
        self.rows
    }

    fn column_type(&self, column: usize) -> Result<ColumnType, DataError> {
        Ok(self.channels[column].column_type.clone())
    }

    fn count(&self, part: usize, required: &[usize]) -> Result<RowCount, DataError> {
        let mut completeness = self.completeness(part, required)?;
        let mut count = RowCount::default();
        for rows in self.blocks(part) {
            let complete = completeness.of(&rows)?;
            let kept = complete.iter().filter(|&&complete| complete).count();
            count.kept += kept;
            count.dropped += complete.len() - kept;
        }
        Ok(count)
    }

    fn numbers(&self, part: usize, Selection { column, required }: Selection, sink: Sink) -> Result<(), DataError> {
        let mut cursor = self.channels[column].samples.cursor(self.rows_of(part))?;
        let mut completeness = self.completeness(part, required)?;
        let mut values = Vec::new();
        for rows in self.blocks(part) {
            values.resize((rows.end - rows.start) as usize, 0.0);
            cursor(rows.start, &mut values)?;
            if !required.is_empty() || !all_finite(&values) {
                let complete = completeness.of(&rows)?;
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

    fn texts(&self, part: usize, Selection { column, required }: Selection) -> Result<Vec<String>, DataError> {
        let mut texts = self.channels[column].samples.texts(self.rows_of(part))?;
        let mut complete = self.completeness(part, required)?.of(&self.rows_of(part))?.into_iter();
        texts.retain(|_| complete.next() == Some(true));
        Ok(texts)
    }
}

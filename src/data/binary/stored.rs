//! Values that lie at known offsets in a file.

use super::element::Element;
use super::samples::{Cursor, Samples};
use crate::data::error::DataError;
use crate::data::input::{Input, READ_BYTES, Reader};
use std::ops::Range;
use std::sync::Arc;

/// Groups that start closer together than this are fetched several at a time.
const NEAR_BYTES: u64 = 1 << 13;

/// Values `stride` bytes apart, in groups of `group_rows` that start `group_bytes` apart.
#[derive(Clone, Copy)]
pub struct Placement {
    pub element: Element,
    pub start: u64,
    pub stride: u64,
    pub group_rows: u64,
    pub group_bytes: u64,
}

/// A placement that holds from a row up to the next run.
#[derive(Clone, Copy)]
pub struct Run {
    pub first_row: u64,
    pub placement: Placement,
}

pub struct Stored {
    pub input: Arc<Input>,
    /// The first starts at row 0.
    pub runs: Vec<Run>,
}

/// An open file, and the bytes that were last read from it.
pub struct Window<'a> {
    reader: Reader<'a>,
    start: u64,
    bytes: Vec<u8>,
}

impl<'a> Window<'a> {
    pub fn new(input: &'a Input) -> Result<Self, DataError> {
        Ok(Self { reader: input.open()?, start: 0, bytes: Vec::new() })
    }

    /// If the bytes are not at hand, this reads up to `ahead` bytes, for the calls to come.
    pub fn get(&mut self, offset: u64, length: usize, ahead: usize) -> Result<&[u8], DataError> {
        let end = self.reader.input().holds(offset, length as u64, "its data")?;
        if offset < self.start || end > self.start + self.bytes.len() as u64 {
            let left = self.reader.input().length - offset;
            self.bytes.resize(length.max(left.min(ahead as u64) as usize), 0);
            self.start = offset;
            self.reader.fill(offset, &mut self.bytes)?;
        }
        Ok(&self.bytes[(offset - self.start) as usize..][..length])
    }
}

impl Placement {
    pub fn strided(element: Element, start: u64, stride: u64) -> Self {
        Self { element, start, stride, group_rows: u64::MAX, group_bytes: 0 }
    }

    pub fn in_file(self, input: &Arc<Input>) -> Arc<dyn Samples> {
        Arc::new(Stored { input: input.clone(), runs: vec![Run { first_row: 0, placement: self }] })
    }

    pub fn offset(&self, row: u64) -> u64 {
        self.start + row / self.group_rows * self.group_bytes + row % self.group_rows * self.stride
    }

    fn fill(&self, window: &mut Window, mut row: u64, mut values: &mut [f64]) -> Result<(), DataError> {
        let ahead = if (1..NEAR_BYTES).contains(&self.group_bytes) { READ_BYTES } else { 0 };
        while !values.is_empty() {
            let in_reach = (READ_BYTES as u64 / self.stride).clamp(1, self.group_rows - row % self.group_rows);
            let (now, later) = values.split_at_mut(values.len().min(in_reach as usize));
            if self.element.is_native_f64() && self.stride == 8 && ahead == 0 {
                window.reader.fill(self.offset(row), bytemuck::cast_slice_mut(now))?;
            } else {
                let length = (now.len() - 1) * self.stride as usize + self.element.size();
                self.element.decode(window.get(self.offset(row), length, ahead)?, self.stride as usize, now);
            }
            row += now.len() as u64;
            values = later;
        }
        Ok(())
    }
}

impl Stored {
    fn run_of(&self, row: u64) -> usize {
        self.runs.partition_point(|run| run.first_row <= row) - 1
    }
}

impl Samples for Stored {
    fn cursor(&self, _: Range<u64>) -> Result<Cursor<'_>, DataError> {
        let mut window = Window::new(&self.input)?;
        Ok(Box::new(move |mut row, mut values| {
            while !values.is_empty() {
                let index = self.run_of(row);
                let in_run = self.runs.get(index + 1).map_or(u64::MAX, |next| next.first_row - row);
                let (now, later) = values.split_at_mut(in_run.min(values.len() as u64) as usize);
                let run = &self.runs[index];
                run.placement.fill(&mut window, row - run.first_row, now)?;
                row += now.len() as u64;
                values = later;
            }
            Ok(())
        }))
    }

    fn offset(&self, row: u64) -> Option<u64> {
        let run = &self.runs[self.run_of(row)];
        Some(run.placement.offset(row - run.first_row))
    }
}

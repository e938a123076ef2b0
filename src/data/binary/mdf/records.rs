//! The records of a channel group, and one channel's bits within them.

use super::data::{Data, DataReader};
use crate::data::binary::element::{ByteOrder, Element};
use crate::data::binary::samples::{Cursor, Samples};
use crate::data::error::DataError;
use crate::data::input::READ_BYTES;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

/// Among the records of several groups, the offset of one in so many is kept.
const MARKED_ROWS: u64 = 4096;

/// The records of all the channel groups in one data group.
pub struct Records {
    pub data: Data,
    /// Each record starts with the id of its group. With only one group, this may be 0.
    pub id_bytes: usize,
    pub groups: BTreeMap<u64, Group>,
}

#[derive(Default)]
pub struct Group {
    /// This is `None` where each record states its own length.
    pub record_bytes: Option<usize>,
    /// What [`Records::count`] found.
    pub rows: u64,
    marks: Vec<u64>,
}

#[derive(Clone, Copy)]
pub enum Coding {
    Float(Element),
    Integer { order: ByteOrder, is_signed: bool, shift: u32, bits: u32 },
}

pub struct Field {
    pub records: Arc<Records>,
    pub group: u64,
    pub bytes: Range<usize>,
    pub coding: Coding,
    /// The place in the record of the bit that marks a value as invalid.
    pub invalidation_bit: Option<usize>,
}

impl Group {
    pub fn new(record_bytes: Option<usize>) -> Self {
        Self { record_bytes, ..Self::default() }
    }
}

impl Records {
    /// Counts the records of each group. Without ids that needs no reading.
    pub fn count(&mut self) -> Result<(), DataError> {
        if self.id_bytes == 0 {
            for group in self.groups.values_mut() {
                group.rows = self.data.length.checked_div(group.record_bytes.unwrap_or(0) as u64).unwrap_or(0);
            }
            return Ok(());
        }
        let mut reader = self.data.reader()?;
        let mut found: BTreeMap<u64, Group> = BTreeMap::new();
        let mut offset = 0;
        while offset < self.data.length {
            let (id, record) = self.record_at(&mut reader, offset)?;
            let group = found.entry(id).or_insert_with(|| Group::new(self.groups[&id].record_bytes));
            if group.rows.is_multiple_of(MARKED_ROWS) {
                group.marks.push(offset);
            }
            group.rows += 1;
            offset = record.end;
        }
        if offset > self.data.length {
            return Err(self.data.damaged(offset, "the data ends within a record"));
        }
        self.groups.extend(found);
        Ok(())
    }

    /// Gives the id at `offset`, and the bytes of the record that follows it.
    fn record_at(&self, reader: &mut DataReader, offset: u64) -> Result<(u64, Range<u64>), DataError> {
        let id = integer(reader.get(offset, self.id_bytes)?, ByteOrder::Little) as u64;
        let start = offset + self.id_bytes as u64;
        let group = self.groups.get(&id).ok_or_else(|| self.data.damaged(offset, "a record belongs to no group"))?;
        let length = match group.record_bytes {
            Some(length) => length as u64,
            None => 4 + integer(reader.get(start, 4)?, ByteOrder::Little) as u64,
        };
        Ok((id, start..start + length))
    }
}

fn integer(bytes: &[u8], order: ByteOrder) -> u128 {
    let append = |sum: u128, &byte: &u8| sum << 8 | u128::from(byte);
    if order == ByteOrder::Big { bytes.iter().fold(0, append) } else { bytes.iter().rfold(0, append) }
}

impl Field {
    fn record_bytes(&self) -> usize {
        self.records.groups[&self.group].record_bytes.unwrap_or(0).max(1)
    }

    /// `records` holds one record for each value.
    fn decode(&self, records: &[u8], values: &mut [f64]) {
        let size = records.len() / values.len();
        match self.coding {
            Coding::Float(element) => element.decode(&records[self.bytes.start..], size, values),
            Coding::Integer { order, is_signed, shift, bits } => {
                for (value, record) in values.iter_mut().zip(records.chunks_exact(size)) {
                    let top = ((integer(&record[self.bytes.clone()], order) >> shift) as u64) << (64 - bits);
                    *value = if is_signed { (top as i64 >> (64 - bits)) as f64 } else { (top >> (64 - bits)) as f64 };
                }
            }
        }
        if let Some(bit) = self.invalidation_bit {
            let invalid = values
                .iter_mut()
                .zip(records.chunks_exact(size))
                .filter(|(_, record)| record[bit / 8] >> (bit % 8) & 1 == 1);
            invalid.for_each(|(value, _)| *value = f64::NAN);
        }
    }
}

impl Samples for Field {
    fn cursor(&self, rows: Range<u64>) -> Result<Cursor<'_>, DataError> {
        let records = &*self.records;
        let mut reader = records.data.reader()?;
        let size = self.record_bytes();
        if records.id_bytes == 0 {
            return Ok(Box::new(move |mut row, values| {
                for values in values.chunks_mut((READ_BYTES / size).max(1)) {
                    self.decode(reader.get(row * size as u64, values.len() * size)?, values);
                    row += values.len() as u64;
                }
                Ok(())
            }));
        }
        let mut offset =
            records.groups[&self.group].marks.get((rows.start / MARKED_ROWS) as usize).copied().unwrap_or(0);
        let mut next_row = rows.start - rows.start % MARKED_ROWS;
        Ok(Box::new(move |first_row, values| {
            while next_row < first_row + values.len() as u64 {
                let (id, record) = records.record_at(&mut reader, offset)?;
                offset = record.end;
                if id == self.group {
                    if let Some(place) = next_row.checked_sub(first_row) {
                        self.decode(reader.get(record.start, size)?, &mut values[place as usize..][..1]);
                    }
                    next_row += 1;
                }
            }
            Ok(())
        }))
    }

    fn packed_rows(&self) -> u64 {
        self.records.data.packed_bytes() / self.record_bytes() as u64
    }
}

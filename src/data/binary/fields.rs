//! Reads the fields of a block that is in memory, with the place of any fault in the file.

use super::element::ByteOrder;
use super::header_reader::padded_text;
use crate::data::error::DataError;
use crate::data::input::{Input, Reader};
use std::fmt::Display;

const MAX_BLOCK_BYTES: u64 = 1 << 26;

pub struct Fields<'a> {
    input: &'a Input,
    /// Names the block in messages.
    what: &'static str,
    start: u64,
    bytes: Vec<u8>,
    used: usize,
    pub order: ByteOrder,
}

macro_rules! numbers {
    ($($number:ident),*) => {$(
        pub fn $number(&mut self) -> Result<$number, DataError> {
            let order = self.order;
            let bytes = self.take(size_of::<$number>() as u64)?.try_into().expect("the length that was asked for");
            Ok(if order == ByteOrder::Big { $number::from_be_bytes(bytes) } else { $number::from_le_bytes(bytes) })
        }
    )*};
}

impl<'a> Fields<'a> {
    /// The numbers are little-endian until `order` is set.
    pub fn read(reader: &Reader<'a>, start: u64, length: u64, what: &'static str) -> Result<Self, DataError> {
        let input = reader.input();
        input.holds(start, length, what)?;
        if length > MAX_BLOCK_BYTES {
            return Err(input.damaged(start, format!("{what} claims {length} bytes")));
        }
        Ok(Self { input, what, start, bytes: reader.bytes(start, length as usize)?, used: 0, order: ByteOrder::Little })
    }

    pub fn offset(&self) -> u64 {
        self.start + self.used as u64
    }

    pub fn left(&self) -> u64 {
        (self.bytes.len() - self.used) as u64
    }

    pub fn damaged(&self, what: impl Display) -> DataError {
        self.input.damaged(self.offset(), what)
    }

    pub fn take(&mut self, length: u64) -> Result<&[u8], DataError> {
        if length > self.left() {
            return Err(self.damaged(format!("{} ends within a field of {length} bytes", self.what)));
        }
        self.used += length as usize;
        Ok(&self.bytes[self.used - length as usize..self.used])
    }

    pub fn text(&mut self, length: u64) -> Result<String, DataError> {
        self.take(length).map(padded_text)
    }

    numbers!(u8, u16, u32, u64, f64);
}

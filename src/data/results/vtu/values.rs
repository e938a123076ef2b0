//! Decodes the arrays of a VTU file. No length in the file is used before it is checked.

use super::document::{Array, Document, Encoding};
use crate::data::binary::{Codec, Element};
use crate::data::error::{DataError, DataErrorKind, shown};
use crate::data::input::Input;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use std::borrow::Cow;
use std::cell::Cell;

pub struct Decoder<'a> {
    pub input: &'a Input,
    pub document: &'a Document,
    /// The bytes read and made so far. Arrays may share their bytes, so the limit holds for all of them together.
    spent: Cell<u64>,
}

/// What is wrong with an array. It completes the sentence "the array …".
type Fault = Cow<'static, str>;

const CUT_SHORT: Fault = Cow::Borrowed("ends before all its values");

impl<'a> Decoder<'a> {
    pub fn new(input: &'a Input, document: &'a Document) -> Self {
        Self { input, document, spent: Cell::new(0) }
    }

    pub fn damaged(&self, array: &Array, fault: impl std::fmt::Display) -> DataError {
        let name = if array.name.is_empty() { format!("of its {:?}", array.section) } else { shown(&array.name) };
        self.input.damaged(array.bytes.start, format!("the array {name} {fault}"))
    }

    /// All components of each of so many tuples.
    pub fn values(&self, array: &Array, tuples: usize) -> Result<Vec<f64>, DataError> {
        let count = tuples.saturating_mul(array.components);
        if count == 0 {
            return Ok(Vec::new());
        }
        let length = array.bytes.end - array.bytes.start;
        let spent = self.spent.get().saturating_add(length).saturating_add((count as u64).saturating_mul(8));
        self.spent.set(spent);
        if self.input.allow_unpacked(spent, self.input.length).is_err() {
            let error = self.damaged(array, format!("claims {count} values, too many for a file of this size"));
            return Err(DataError { kind: DataErrorKind::Limit, ..error });
        }
        let stored = self.input.open()?.bytes(array.bytes.start, length as usize)?;
        let decoded = match (array.number_type, array.encoding) {
            (None, _) => Err("does not hold numbers".into()),
            (Some(_), Encoding::Ascii) => ascii(&stored, count),
            (Some(number_type), Encoding::Raw) => {
                self.binary(&stored, Element::new(number_type, self.document.order), count)
            }
            (Some(number_type), Encoding::Base64) => from_base64(stored)
                .and_then(|bytes| self.binary(&bytes, Element::new(number_type, self.document.order), count)),
        };
        decoded.map_err(|fault| self.damaged(array, fault))
    }

    /// Values that must be whole numbers from 0 up to `limit`, which is left out.
    pub fn whole_numbers(&self, array: &Array, tuples: usize, limit: u64) -> Result<Vec<u64>, DataError> {
        if array.components != 1 {
            return Err(self.damaged(array, format!("has {} components instead of 1", array.components)));
        }
        let whole = |value: f64| {
            if value >= 0.0 && value < limit as f64 && value.fract() == 0.0 {
                return Ok(value as u64);
            }
            Err(self.damaged(array, format!("holds {value:?}, where it needs whole numbers from 0 to under {limit}")))
        };
        self.values(array, tuples)?.into_iter().map(whole).collect()
    }

    fn binary(&self, mut stored: &[u8], element: Element, count: usize) -> Result<Vec<f64>, Fault> {
        let needed = count * element.size();
        let bytes = match self.document.codec {
            Some(codec) => Cow::Owned(self.unpack(codec, stored, needed)?),
            None => {
                check_length(self.length(&mut stored)?, needed)?;
                Cow::Borrowed(stored.get(..needed).ok_or(CUT_SHORT)?)
            }
        };
        let mut values = vec![0.0; count];
        element.decode(&bytes, element.size(), &mut values);
        Ok(values)
    }

    /// Takes one length off the front of `bytes`.
    fn length(&self, bytes: &mut &[u8]) -> Result<usize, Fault> {
        let header = self.document.header;
        Ok(header.value(bytes.split_off(..header.size()).ok_or(CUT_SHORT)?) as usize)
    }

    fn unpack(&self, codec: Codec, mut stored: &[u8], needed: usize) -> Result<Vec<u8>, Fault> {
        let blocks = self.length(&mut stored)?;
        let block_bytes = self.length(&mut stored)?;
        // A last block of 0 bytes stands for a whole one.
        let last_bytes = match self.length(&mut stored)? {
            0 => block_bytes,
            bytes => bytes,
        };
        let mut lengths = stored.split_off(..blocks.saturating_mul(self.document.header.size())).ok_or(CUT_SHORT)?;
        let claimed =
            blocks.checked_sub(1).map_or(0, |whole| whole.saturating_mul(block_bytes).saturating_add(last_bytes));
        check_length(claimed, needed)?;
        let mut bytes = Vec::new();
        for block in 1..=blocks {
            let packed = stored.split_off(..self.length(&mut lengths)?).ok_or(CUT_SHORT)?;
            let length = if block == blocks { last_bytes } else { block_bytes };
            let unpacked = codec.unpack(packed, length as u64);
            bytes.extend(unpacked.map_err(|cause| format!("cannot be unpacked in its block {block} ({cause})"))?);
        }
        Ok(bytes)
    }
}

fn check_length(claimed: usize, needed: usize) -> Result<(), Fault> {
    if claimed == needed { Ok(()) } else { Err(format!("has {claimed} bytes, but the mesh needs {needed}").into()) }
}

fn ascii(text: &[u8], count: usize) -> Result<Vec<f64>, Fault> {
    let number = |word: &[u8]| {
        fast_float2::parse(word)
            .map_err(|_| format!("holds {}, which is no number", shown(&String::from_utf8_lossy(word))))
    };
    let words = text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    let values: Vec<f64> = words.map(number).collect::<Result<_, _>>()?;
    if values.len() != count {
        return Err(format!("has {} values, but the mesh needs {count}", values.len()).into());
    }
    Ok(values)
}

/// Some writers encode the lengths and the values together, and others apart, each with its own padding.
fn from_base64(mut text: Vec<u8>) -> Result<Vec<u8>, Fault> {
    text.retain(|byte| !byte.is_ascii_whitespace());
    let mut rest = &text[..];
    let mut bytes = Vec::new();
    while !rest.is_empty() {
        let end = memchr::memchr(b'=', rest).map_or(rest.len(), |padding| (padding / 4 * 4 + 4).min(rest.len()));
        STANDARD.decode_vec(&rest[..end], &mut bytes).map_err(|_| "is not valid Base64")?;
        rest = &rest[end..];
    }
    Ok(bytes)
}

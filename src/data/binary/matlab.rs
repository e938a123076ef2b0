//! MATLAB's `.mat` of versions 5 to 7. Version 7.3 is HDF5.

use super::arrays::{Array, Arrays, DenseArray, Order, path};
use super::element::{ByteOrder, Element, NumberType};
use super::fields::Fields;
use crate::data::error::DataError;
use crate::data::file_table::{ColumnType, FileTable};
use crate::data::heading::Heading;
use crate::data::input::{Input, READ_BYTES, Reader};
use crate::data::options::Settings;
use flate2::bufread::ZlibDecoder;
use std::io::BufReader;
use std::ops::Range;
use std::sync::Arc;

const HEADER_BYTES: u64 = 128;
const MAX_DEPTH: usize = 32;
/// Types of element.
const MATRIX: u32 = 14;
const COMPRESSED: u32 = 15;
/// Classes of array.
const STRUCT: u32 = 2;
const NUMERIC: Range<u32> = 6..16;
const OPAQUE: u32 = 17;
/// Flags of an array.
const COMPLEX: u32 = 0x800;
const LOGICAL: u32 = 0x200;

/// Everything in the file is an element: a type, a length and data.
struct Tag {
    data_type: u32,
    data: Range<u64>,
}

/// The elements in one range of the file, or of a variable that was unpacked.
struct Elements<'a> {
    input: &'a Arc<Input>,
    reader: &'a Reader<'a>,
    order: ByteOrder,
    unread: Range<u64>,
}

/// Where an array is. A field of a struct has its name from the struct.
struct Place<'a> {
    group: &'a str,
    field: Option<&'a str>,
    depth: usize,
}

fn byte_order(start: &[u8]) -> Option<ByteOrder> {
    match start.get(124..128)? {
        b"\0\x01IM" => Some(ByteOrder::Little),
        b"\x01\0MI" => Some(ByteOrder::Big),
        _ => None,
    }
}

pub fn recognises(_: &Input, start: &[u8]) -> bool {
    byte_order(start).is_some() || start.starts_with(b"MATLAB 5.0 MAT")
}

pub fn open(input: Input, settings: &Settings) -> Result<Box<dyn FileTable>, DataError> {
    let input = Arc::new(input);
    let reader = input.open()?;
    let order = byte_order(&reader.bytes(0, HEADER_BYTES as usize)?)
        .ok_or_else(|| input.damaged(input.length.min(124), "its MATLAB header has no version"))?;
    let mut arrays = Arrays::new(&input, "MATLAB file", settings);
    let mut elements = Elements { input: &input, reader: &reader, order, unread: HEADER_BYTES..input.length };
    let top = Place { group: "", field: None, depth: 0 };
    while !elements.unread.is_empty() {
        let tag = elements.next()?;
        if tag.data_type != COMPRESSED {
            elements.array(&tag, &top, &mut arrays)?;
            continue;
        }
        let place = format!("the variable at byte {}", tag.data.start - 8);
        let decoder = ZlibDecoder::new(BufReader::with_capacity(READ_BYTES, input.stream(tag.data)?));
        let unpacked = Arc::new(input.unpack(format!("{} ({place}, unpacked)", input.name()), &place, decoder)?);
        let mut inner = Elements { input: &unpacked, reader: &unpacked.open()?, order, unread: 0..unpacked.length };
        let tag = inner.next()?;
        inner.array(&tag, &top, &mut arrays)?;
    }
    arrays.choose()
}

fn number_type(data_type: u32) -> Option<NumberType> {
    Some(match data_type {
        1 => NumberType::I8,
        2 => NumberType::U8,
        3 => NumberType::I16,
        4 => NumberType::U16,
        5 => NumberType::I32,
        6 => NumberType::U32,
        7 => NumberType::F32,
        9 => NumberType::F64,
        12 => NumberType::I64,
        13 => NumberType::U64,
        _ => return None,
    })
}

/// Says why a variable of this class is not read.
pub(super) fn unread_class(class: &str) -> String {
    match class {
        "char" => "holds text".to_owned(),
        "complex" => "holds complex numbers".to_owned(),
        "sparse" => "is a sparse matrix; save `full` of it".to_owned(),
        "cell" => "is a cell array; save its vectors as variables or as the fields of a struct".to_owned(),
        _ => {
            "is a MATLAB object, such as a table or a timeseries; save its vectors as the fields of a struct".to_owned()
        }
    }
}

impl<'a> Elements<'a> {
    fn fields(&self, range: Range<u64>) -> Result<Fields<'a>, DataError> {
        let mut fields = Fields::read(self.reader, range.start, range.end - range.start, "an element")?;
        fields.order = self.order;
        Ok(fields)
    }

    fn next(&mut self) -> Result<Tag, DataError> {
        let start = self.unread.start;
        let mut fields = self.fields(start..start + 8)?;
        let first = fields.u32()?;
        // An element of up to four bytes has its length in the upper half of its type.
        let (data_type, data_start, length) = match first >> 16 {
            0 => (first, start + 8, fields.u32()?),
            length @ 1..=4 => (first & 0xffff, start + 4, length),
            _ => return Err(self.input.damaged(start, "no element starts here")),
        };
        let end = self.input.holds(data_start, length.into(), "a variable")?;
        if end > self.unread.end {
            return Err(self.input.damaged(start, "an element is longer than the variable that holds it"));
        }
        self.unread.start = if data_type == COMPRESSED { end } else { start + (end - start).next_multiple_of(8) };
        Ok(Tag { data_type, data: data_start..end })
    }

    fn next_fields(&mut self) -> Result<Fields<'a>, DataError> {
        let tag = self.next()?;
        self.fields(tag.data)
    }

    fn array(&self, tag: &Tag, place: &Place, arrays: &mut Arrays) -> Result<(), DataError> {
        let damaged = |what: &str| self.input.damaged(tag.data.start, what);
        if tag.data_type != MATRIX {
            return Err(damaged("a variable was expected"));
        }
        if place.depth > MAX_DEPTH {
            return Err(damaged(&format!("structs are nested more than {MAX_DEPTH} deep")));
        }
        if tag.data.is_empty() {
            return Ok(());
        }
        let mut parts = Self { unread: tag.data.clone(), ..*self };
        let flags = parts.next_fields()?.u32()?;
        let class = flags & 0xff;
        let mut shape = Vec::new();
        if class != OPAQUE {
            let mut sizes = parts.next_fields()?;
            while sizes.left() > 0 {
                shape.push(u64::from(sizes.u32()?));
            }
        }
        let count = shape.iter().fold(1, |count: u64, &size| count.saturating_mul(size));
        let mut name = parts.next_fields()?;
        let name = name.text(name.left())?;
        let name = place.field.unwrap_or(&name);
        let unread = match class {
            // MATLAB keeps the insides of its objects in a last variable that has no name.
            _ if name.is_empty() => return Ok(()),
            STRUCT => return parts.structs(&path(place.group, '.', name), count, place.depth, arrays),
            _ if flags & COMPLEX != 0 => "complex",
            _ if NUMERIC.contains(&class) => {
                let values = parts.next()?;
                let number_type = number_type(values.data_type).ok_or_else(|| damaged("its numbers have no type"))?;
                let element = Element::new(number_type, self.order);
                let step = element.size() as u64;
                if count.checked_mul(step) != Some(values.data.end - values.data.start) {
                    return Err(damaged("the size of an array does not fit its data"));
                }
                let input = self.input.clone();
                let array =
                    DenseArray { input, element, start: values.data.start, step, shape, order: Order::ByColumn };
                return arrays.add(Array {
                    group: place.group.to_owned(),
                    heading: Heading::named(name),
                    column_type: if flags & LOGICAL == 0 { ColumnType::Numbers(None) } else { ColumnType::Booleans },
                    shape: array.shape.clone(),
                    samples: &|line| array.samples(line),
                });
            }
            1 => "cell",
            4 => "char",
            5 => "sparse",
            3 | 16 | OPAQUE => "object",
            _ => return Err(damaged(&format!("MATLAB has no class {class}"))),
        };
        arrays.contents.leave_out(place.group, name, unread_class(unread));
        arrays.check_count()
    }

    /// Each struct of an array is a group of its own.
    fn structs(&mut self, name: &str, count: u64, depth: usize, arrays: &mut Arrays) -> Result<(), DataError> {
        let name_bytes = self.next_fields()?.u32()?.max(1);
        let mut names = self.next_fields()?;
        let mut fields = Vec::new();
        while names.left() > 0 {
            fields.push(names.text(name_bytes.into())?);
        }
        if fields.is_empty() {
            return Ok(());
        }
        for number in 1..=count {
            let group = if count == 1 { name.to_owned() } else { format!("{name}({number})") };
            for field in &fields {
                let tag = self.next()?;
                self.array(&tag, &Place { group: &group, field: Some(field), depth: depth + 1 }, arrays)?;
            }
        }
        Ok(())
    }
}

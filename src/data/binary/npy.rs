//! NumPy's `.npy`, versions 1 to 3.

use super::channels::{Channel, ChannelTable, MAX_CHANNELS, Scaling, StoredChannel};
use super::element::{Element, NumberType};
use super::header_reader::HeaderReader;
use crate::data::error::{DataError, DataErrorKind, shown};
use crate::data::file_table::{FileTable, looks_transposed};
use crate::data::heading::Heading;
use crate::data::input::Input;
use crate::data::options::Settings;

const MAGIC: &[u8] = b"\x93NUMPY";

pub fn recognises(_: &Input, start: &[u8]) -> bool {
    start.starts_with(MAGIC)
}

pub fn open(input: Input, _: &Settings) -> Result<Box<dyn FileTable>, DataError> {
    let mut reader = HeaderReader::new(input.open()?);
    let length = match reader.array::<8>()?[MAGIC.len()] {
        1 => u16::from_le_bytes(reader.array()?).into(),
        2 | 3 => u32::from_le_bytes(reader.array()?).into(),
        version => return Err(reader.damaged(format!("NumPy has no format version {version}"))),
    };
    let header = String::from_utf8_lossy(&reader.bytes(length)?).replace('"', "'").replace(' ', "");
    let lacks = |key| reader.damaged(format!("its header has no valid `{key}`"));
    let unsupported = |what: String| {
        DataErrorKind::Unreadable.error(format!("{} holds {what}", input.name())).with_help(
            "save an array of floats or integers, with one column for each channel; `.T` turns rows into columns",
        )
    };
    let type_code = match between(&header, "'descr':'", '\'') {
        Some(code) => code,
        None if header.contains("'descr':[") => return Err(unsupported("records".to_owned())),
        None => return Err(lacks("descr")),
    };
    let element = element(type_code).ok_or_else(|| unsupported(format!("values of type {}", shown(type_code))))?;
    let by_column = header.contains("'fortran_order':True");
    if !by_column && !header.contains("'fortran_order':False") {
        return Err(lacks("fortran_order"));
    }
    let (rows, columns) = match shape(&header).ok_or_else(|| lacks("shape"))?[..] {
        [rows] => (rows, 1),
        // No table has one row and several unnamed columns: `column1` would be a history of one sample.
        [1, rows] => (rows, 1),
        [rows, columns @ 1..=MAX_CHANNELS] if !looks_transposed(rows as usize, columns as usize) => (rows, columns),
        [rows, columns] => return Err(unsupported(format!("{rows} rows of {columns} columns"))),
        ref other => return Err(unsupported(format!("an array of {} dimensions", other.len()))),
    };
    let size = element.size() as u64;
    reader.expect_data(&[rows, columns, size])?;
    let (column_step, stride) = if by_column { (rows * size, size) } else { (size, columns * size) };
    let channel = |column| StoredChannel::strided(element, reader.offset + column * column_step, stride, Scaling::None);
    let channels = (0..columns).map(channel).map(Channel::Stored).collect();
    let headings = (0..columns as usize).map(Heading::numbered).collect();
    Ok(Box::new(ChannelTable {
        input,
        format: format!("NumPy array of {}", shown(type_code)),
        rows,
        headings,
        channels,
    }))
}

fn between<'a>(text: &'a str, opener: &str, closer: char) -> Option<&'a str> {
    Some(text.split_once(opener)?.1.split_once(closer)?.0)
}

fn shape(header: &str) -> Option<Vec<u64>> {
    // Python 2 wrote `10L`.
    between(header, "'shape':(", ')')?
        .split_terminator(',')
        .map(|size| size.trim_end_matches('L').parse().ok())
        .collect()
}

fn element(code: &str) -> Option<Element> {
    let number_type = match code.get(1..)? {
        "b1" => NumberType::Boolean,
        "i1" => NumberType::I8,
        "i2" => NumberType::I16,
        "i4" => NumberType::I32,
        "i8" => NumberType::I64,
        "u1" => NumberType::U8,
        "u2" => NumberType::U16,
        "u4" => NumberType::U32,
        "u8" => NumberType::U64,
        "f2" => NumberType::F16,
        "f4" => NumberType::F32,
        "f8" => NumberType::F64,
        _ => return None,
    };
    match code.get(..1)? {
        "<" | "|" | "=" => Some(Element::Little(number_type)),
        ">" => Some(Element::Big(number_type)),
        _ => None,
    }
}

//! NumPy's `.npy`, versions 1 to 3, alone or as the members of an `.npz` archive.

use super::arrays::{Array, Arrays, DenseArray, Order, Orientation};
use super::channels::Channel;
use super::element::{Element, NumberType};
use super::header_reader::HeaderReader;
use super::tables::Contents;
use crate::data::error::{DataError, DataErrorKind, shown};
use crate::data::file_table::FileTable;
use crate::data::heading::Heading;
use crate::data::input::Input;
use crate::data::options::Settings;
use std::sync::Arc;

const MAGIC: &[u8] = b"\x93NUMPY";

enum Parsed {
    Numbers {
        array: DenseArray,
        type_code: String,
    },
    /// Completes a sentence that starts with the name of the array.
    Unsupported(String),
}

pub fn recognises(_: &Input, start: &[u8]) -> bool {
    start.starts_with(MAGIC)
}

pub fn open(input: Input, settings: &Settings) -> Result<Box<dyn FileTable>, DataError> {
    let unsupported = |reason: String| DataErrorKind::Unreadable.error(format!("{} {reason}", input.name()));
    let (array, type_code) = match parse(&input)? {
        Parsed::Numbers { array, type_code } => (array, type_code),
        Parsed::Unsupported(reason) => {
            return Err(
                unsupported(reason).with_help("save an array of floats or integers, with one column for each channel")
            );
        }
    };
    let Orientation { rows, lines } = Orientation::of(&array.shape, settings.transpose).map_err(unsupported)?;
    let channel = |(column, line)| Channel {
        heading: Heading::numbered(column),
        column_type: array.element.column_type(),
        samples: array.samples(line),
    };
    let channels = lines.into_iter().enumerate().map(channel).collect();
    Contents::single(&input, format!("NumPy array of {}", shown(&type_code)), rows, channels).choose(settings)
}

/// `members` are the name and the bytes of each array in the archive `input`.
pub fn open_several(
    input: &Input,
    members: Vec<(String, Input)>,
    settings: &Settings,
) -> Result<Box<dyn FileTable>, DataError> {
    let mut arrays = Arrays::new(input, "NumPy archive", settings);
    for (name, member) in members {
        match parse(&member)? {
            Parsed::Numbers { array, .. } => arrays.add(Array {
                group: String::new(),
                heading: Heading::parse(&name),
                column_type: array.element.column_type(),
                shape: array.shape.clone(),
                samples: &|line| array.samples(line),
            })?,
            Parsed::Unsupported(reason) => arrays.contents.leave_out("", &name, reason),
        }
    }
    arrays.choose()
}

fn parse(input: &Input) -> Result<Parsed, DataError> {
    let mut reader = HeaderReader::new(input.open()?);
    let start = reader.array::<8>()?;
    let length = match start[MAGIC.len()] {
        _ if !start.starts_with(MAGIC) => return Err(reader.damaged("it does not start as a NumPy array does")),
        1 => u16::from_le_bytes(reader.array()?).into(),
        2 | 3 => u32::from_le_bytes(reader.array()?).into(),
        version => return Err(reader.damaged(format!("NumPy has no format version {version}"))),
    };
    let header = String::from_utf8_lossy(&reader.bytes(length)?).replace('"', "'").replace(' ', "");
    let lacks = |key| reader.damaged(format!("its header has no valid `{key}`"));
    let type_code = match between(&header, "'descr':'", '\'') {
        Some(code) => code,
        None if header.contains("'descr':[") => return Ok(Parsed::Unsupported("holds records".to_owned())),
        None => return Err(lacks("descr")),
    };
    let Some(element) = element(type_code) else {
        return Ok(Parsed::Unsupported(format!("holds values of type {}", shown(type_code))));
    };
    let order = if header.contains("'fortran_order':True") {
        Order::ByColumn
    } else if header.contains("'fortran_order':False") {
        Order::ByRow
    } else {
        return Err(lacks("fortran_order"));
    };
    let shape = shape(&header).ok_or_else(|| lacks("shape"))?;
    let step = element.size() as u64;
    reader.expect_data(&[&shape[..], &[step]].concat())?;
    let array = DenseArray { input: Arc::new(input.clone()), element, start: reader.offset, step, shape, order };
    Ok(Parsed::Numbers { array, type_code: type_code.to_owned() })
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

//! OpenFAST's binary output. The layout of id 1 follows the reader in OpenFAST's Python toolbox.

use super::channels::{Array, Channel, MOST_CHANNELS, Scaling, Stored};
use super::element::{Element, Type};
use super::header_reader::{Fields, padded_text};
use crate::data::error::DataError;
use crate::data::file_table::Source;
use crate::data::heading::Heading;
use crate::data::input::Input;
use crate::data::options::Settings;
use std::iter;
use std::ops::RangeInclusive;

const PACKED_TIMES: u16 = 1;
const UNPACKED: u16 = 3;
const LONG_NAMES: u16 = 4;
const USUAL_NAME_BYTES: u16 = 10;

pub fn recognises(_: &Input, start: &[u8]) -> bool {
    matches!(start, [1..=4, 0, ..])
}

pub fn open(input: Input, _: &Settings) -> Result<Box<dyn Source>, DataError> {
    let mut fields = Fields::new(input.open()?);
    let id = u16::from_le_bytes(fields.array()?);
    let name_bytes = if id == LONG_NAMES { u16::from_le_bytes(fields.array()?) } else { USUAL_NAME_BYTES };
    if name_bytes == 0 {
        return Err(fields.damaged("its OpenFAST header gives the names no length"));
    }
    let count = size(&mut fields, "channels", 1..=MOST_CHANNELS)?;
    let rows = size(&mut fields, "time steps", 0..=i32::MAX as u64)?;
    let time = [f64::from_le_bytes(fields.array()?), f64::from_le_bytes(fields.array()?)];
    let scalings = if id == UNPACKED { vec![Scaling::None; count as usize] } else { packing(&mut fields, count)? };
    let description = size(&mut fields, "bytes of description", 0..=i32::MAX as u64)?;
    fields.bytes(description)?;
    let headings = headings(&mut fields, count + 1, name_bytes)?;

    let element = Element::Little(if id == UNPACKED { Type::F64 } else { Type::I16 });
    let width = element.size() as u64;
    let (clock, time_bytes) = match (id, time) {
        (PACKED_TIMES, [scale, offset]) => {
            let scaling = Scaling::Packed { offset, scale };
            (Channel::Stored(Stored::strided(Element::Little(Type::I32), fields.offset, 4, scaling)), 4)
        }
        (_, [first, step]) => (Channel::Clock { first, step }, 0),
    };
    fields.expect_data(&[rows, time_bytes + count * width])?;
    let start = fields.offset + rows * time_bytes;
    let stored = iter::zip(0.., scalings)
        .map(|(channel, scaling)| Stored::strided(element, start + channel * width, count * width, scaling));
    let channels = iter::once(clock).chain(stored.map(Channel::Stored)).collect();
    Ok(Box::new(Array { input, format: format!("OpenFAST binary output, format {id}"), rows, headings, channels }))
}

fn size(fields: &mut Fields, of: &str, valid: RangeInclusive<u64>) -> Result<u64, DataError> {
    let at = fields.offset;
    let size = i32::from_le_bytes(fields.array()?);
    let checked = u64::try_from(size).ok().filter(|size| valid.contains(size));
    checked.ok_or_else(|| fields.damaged(format!("its OpenFAST header claims {size} {of} at byte {at}")))
}

fn packing(fields: &mut Fields, count: u64) -> Result<Vec<Scaling>, DataError> {
    let mut numbers = vec![0.0; 2 * count as usize];
    Element::Little(Type::F32).decode(&fields.bytes(8 * count)?, 4, &mut numbers);
    let (scales, offsets) = numbers.split_at(count as usize);
    // An infinite scale would turn every value into a plausible zero.
    let finite = |scale: f64| if scale.is_finite() { scale } else { f64::NAN };
    Ok(iter::zip(scales, offsets).map(|(&scale, &offset)| Scaling::Packed { offset, scale: finite(scale) }).collect())
}

fn headings(fields: &mut Fields, count: u64, name_bytes: u16) -> Result<Vec<Heading>, DataError> {
    let mut texts = || -> Result<Vec<String>, DataError> {
        Ok(fields.bytes(count * u64::from(name_bytes))?.chunks(name_bytes.into()).map(padded_text).collect())
    };
    let names = texts()?;
    let units = texts()?;
    let heading = |column: usize| Heading::named(&names[column]).with_unit(&units[column]).or_numbered(column);
    Ok((0..names.len()).map(heading).collect())
}

//! OpenFAST's binary output. The layout of id 1 follows the reader in OpenFAST's Python toolbox.

use super::channels::{Channel, ChannelTable, MAX_CHANNELS, Scaling, StoredChannel};
use super::element::{Element, NumberType};
use super::header_reader::{HeaderReader, padded_text};
use crate::data::error::DataError;
use crate::data::file_table::FileTable;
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

pub fn open(input: Input, _: &Settings) -> Result<Box<dyn FileTable>, DataError> {
    let mut reader = HeaderReader::new(input.open()?);
    let id = u16::from_le_bytes(reader.array()?);
    let name_bytes = if id == LONG_NAMES { u16::from_le_bytes(reader.array()?) } else { USUAL_NAME_BYTES };
    if name_bytes == 0 {
        return Err(reader.damaged("its OpenFAST header gives the names no length"));
    }
    let count = size(&mut reader, "channels", 1..=MAX_CHANNELS)?;
    let rows = size(&mut reader, "time steps", 0..=i32::MAX as u64)?;
    let time = [f64::from_le_bytes(reader.array()?), f64::from_le_bytes(reader.array()?)];
    let scalings = if id == UNPACKED { vec![Scaling::None; count as usize] } else { packing(&mut reader, count)? };
    let description = size(&mut reader, "bytes of description", 0..=i32::MAX as u64)?;
    reader.bytes(description)?;
    let headings = headings(&mut reader, count + 1, name_bytes)?;

    let element = Element::Little(if id == UNPACKED { NumberType::F64 } else { NumberType::I16 });
    let width = element.size() as u64;
    let (clock, time_bytes) = match (id, time) {
        (PACKED_TIMES, [scale, offset]) => {
            let scaling = Scaling::Packed { offset, scale };
            (Channel::Stored(StoredChannel::strided(Element::Little(NumberType::I32), reader.offset, 4, scaling)), 4)
        }
        (_, [first, step]) => (Channel::Clock { first, step }, 0),
    };
    reader.expect_data(&[rows, time_bytes + count * width])?;
    let start = reader.offset + rows * time_bytes;
    let stored = iter::zip(0.., scalings)
        .map(|(channel, scaling)| StoredChannel::strided(element, start + channel * width, count * width, scaling));
    let channels = iter::once(clock).chain(stored.map(Channel::Stored)).collect();
    Ok(Box::new(ChannelTable {
        input,
        format: format!("OpenFAST binary output, format {id}"),
        rows,
        headings,
        channels,
    }))
}

fn size(reader: &mut HeaderReader, of: &str, valid: RangeInclusive<u64>) -> Result<u64, DataError> {
    let at = reader.offset;
    let size = i32::from_le_bytes(reader.array()?);
    let checked = u64::try_from(size).ok().filter(|size| valid.contains(size));
    checked.ok_or_else(|| reader.damaged(format!("its OpenFAST header claims {size} {of} at byte {at}")))
}

fn packing(reader: &mut HeaderReader, count: u64) -> Result<Vec<Scaling>, DataError> {
    let mut numbers = vec![0.0; 2 * count as usize];
    Element::Little(NumberType::F32).decode(&reader.bytes(8 * count)?, 4, &mut numbers);
    let (scales, offsets) = numbers.split_at(count as usize);
    // An infinite scale would turn every value into a plausible zero.
    let finite = |scale: f64| if scale.is_finite() { scale } else { f64::NAN };
    Ok(iter::zip(scales, offsets).map(|(&scale, &offset)| Scaling::Packed { offset, scale: finite(scale) }).collect())
}

fn headings(reader: &mut HeaderReader, count: u64, name_bytes: u16) -> Result<Vec<Heading>, DataError> {
    let mut texts = || -> Result<Vec<String>, DataError> {
        Ok(reader.bytes(count * u64::from(name_bytes))?.chunks(name_bytes.into()).map(padded_text).collect())
    };
    let names = texts()?;
    let units = texts()?;
    let heading = |column: usize| Heading::named(&names[column]).with_unit(&units[column]).or_numbered(column);
    Ok((0..names.len()).map(heading).collect())
}

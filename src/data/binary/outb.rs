//! OpenFAST's binary output. The layout of id 1 follows the reader in OpenFAST's Python toolbox.

use super::channels::{Channel, MAX_CHANNELS};
use super::element::{Element, NumberType};
use super::header_reader::{HeaderReader, padded_text};
use super::samples::{Clock, Samples, converted};
use super::stored::Placement;
use super::tables::Contents;
use crate::data::error::DataError;
use crate::data::file_table::FileTable;
use crate::data::heading::Heading;
use crate::data::input::Input;
use crate::data::options::Settings;
use std::iter;
use std::ops::RangeInclusive;
use std::sync::Arc;

const PACKED_TIMES: u16 = 1;
const UNPACKED: u16 = 3;
const LONG_NAMES: u16 = 4;
const USUAL_NAME_BYTES: u16 = 10;

/// Maps stored integers back to values.
#[derive(Clone, Copy)]
struct Packing {
    offset: f64,
    scale: f64,
}

impl Packing {
    fn undo(self, stored: Arc<dyn Samples>) -> Arc<dyn Samples> {
        converted(stored, move |value| (value - self.offset) / self.scale)
    }
}

pub fn recognises(_: &Input, start: &[u8]) -> bool {
    matches!(start, [1..=4, 0, ..])
}

pub fn open(input: Input, settings: &Settings) -> Result<Box<dyn FileTable>, DataError> {
    let mut reader = HeaderReader::new(input.open()?);
    let id = u16::from_le_bytes(reader.array()?);
    let name_bytes = if id == LONG_NAMES { u16::from_le_bytes(reader.array()?) } else { USUAL_NAME_BYTES };
    if name_bytes == 0 {
        return Err(reader.damaged("its OpenFAST header gives the names no length"));
    }
    let count = size(&mut reader, "channels", 1..=MAX_CHANNELS)?;
    let rows = size(&mut reader, "time steps", 0..=i32::MAX as u64)?;
    let time = [f64::from_le_bytes(reader.array()?), f64::from_le_bytes(reader.array()?)];
    let packings = if id == UNPACKED { Vec::new() } else { packing(&mut reader, count)? };
    let description = size(&mut reader, "bytes of description", 0..=i32::MAX as u64)?;
    reader.bytes(description)?;
    let headings = headings(&mut reader, count + 1, name_bytes)?;

    let element = Element::Little(if id == UNPACKED { NumberType::F64 } else { NumberType::I16 });
    let width = element.size() as u64;
    let time_bytes = if id == PACKED_TIMES { 4 } else { 0 };
    let row_bytes = time_bytes + count * width;
    // OpenFAST writes over an older file without shortening it, so a longer run leaves its end behind.
    let surplus = input.length.saturating_sub(reader.offset + rows * row_bytes);
    if surplus == 0 || rows == 0 {
        reader.expect_data(&[rows, row_bytes])?;
    }
    let file = Arc::new(input.clone());
    let clock = match (id, time) {
        (PACKED_TIMES, [scale, offset]) => {
            let stored = Placement::strided(Element::Little(NumberType::I32), reader.offset, time_bytes);
            Packing { offset, scale }.undo(stored.in_file(&file))
        }
        (_, [first, step]) => Arc::new(Clock { first, step }),
    };
    let start = reader.offset + rows * time_bytes;
    let stored = (0..count).map(|channel| {
        let stored = Placement::strided(element, start + channel * width, count * width).in_file(&file);
        match packings.get(channel as usize) {
            Some(packing) => packing.undo(stored),
            None => stored,
        }
    });
    let channels = iter::zip(headings, iter::once(clock).chain(stored));
    let channels = channels.map(|(heading, samples)| Channel::numbers(heading, samples)).collect();
    let mut contents = Contents::single(&input, format!("OpenFAST binary output, format {id}"), rows, channels);
    if surplus > 0 {
        contents.notes.warnings.push(format!(
            "{} has {surplus} bytes after the {rows} time steps that its header states; they are not read, as \
             they are probably left from a longer run",
            input.name()
        ));
    }
    contents.choose(settings)
}

fn size(reader: &mut HeaderReader, of: &str, valid: RangeInclusive<u64>) -> Result<u64, DataError> {
    let at = reader.offset;
    let size = i32::from_le_bytes(reader.array()?);
    let checked = u64::try_from(size).ok().filter(|size| valid.contains(size));
    checked.ok_or_else(|| reader.damaged(format!("its OpenFAST header claims {size} {of} at byte {at}")))
}

fn packing(reader: &mut HeaderReader, count: u64) -> Result<Vec<Packing>, DataError> {
    let mut numbers = vec![0.0; 2 * count as usize];
    Element::Little(NumberType::F32).decode(&reader.bytes(8 * count)?, 4, &mut numbers);
    let (scales, offsets) = numbers.split_at(count as usize);
    // An infinite scale would turn every value into a plausible zero.
    let finite = |scale: f64| if scale.is_finite() { scale } else { f64::NAN };
    Ok(iter::zip(scales, offsets).map(|(&scale, &offset)| Packing { offset, scale: finite(scale) }).collect())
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

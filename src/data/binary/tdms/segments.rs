//! Walks the segments of a TDMS file, and notes where the values of each channel lie.

use super::metadata::{Index, Object, Objects, RAW_SOURCE, Source, ValueType};
use crate::data::binary::element::{ByteOrder, Element, NumberType};
use crate::data::binary::fields::Fields;
use crate::data::binary::stored::{Placement, Run};
use crate::data::error::{DataError, DataErrorKind};
use crate::data::input::Input;
use std::ops::Range;

pub const MAGIC: &[u8] = b"TDSm";
const LEAD_IN_BYTES: u64 = 28;
/// Flags in the table of contents of a segment.
const METADATA: u32 = 1 << 1;
const NEW_LIST: u32 = 1 << 2;
const RAW_DATA: u32 = 1 << 3;
const INTERLEAVED: u32 = 1 << 5;
const BIG_ENDIAN: u32 = 1 << 6;
const DAQMX_DATA: u32 = 1 << 7;
/// Bounds the memory for a file whose segments follow no pattern.
const MAX_RUNS: usize = 5_000_000;

/// The values of one source in a chunk.
struct Piece {
    object: usize,
    source: u32,
    value_type: ValueType,
    bit: Option<u32>,
    rows: u64,
    offset: u64,
    stride: u64,
}

/// The raw data of a segment is a number of chunks that are laid out alike.
struct Chunk {
    bytes: u64,
    pieces: Vec<Piece>,
}

pub fn scan(input: &Input) -> Result<Vec<Object>, DataError> {
    let reader = input.open()?;
    let mut objects = Objects::default();
    let mut runs = 0;
    let mut start = 0;
    while start < input.length {
        let mut lead_in = Fields::read(&reader, start, LEAD_IN_BYTES, "the start of a segment")?;
        if lead_in.take(4)? != MAGIC {
            return Err(input.damaged(start, "no segment starts here"));
        }
        let flags = lead_in.u32()?;
        let order = if flags & BIG_ENDIAN == 0 { ByteOrder::Little } else { ByteOrder::Big };
        lead_in.order = order;
        let _version = lead_in.u32()?;
        let length = lead_in.u64()?;
        let metadata_bytes = lead_in.u64()?;
        if length == u64::MAX {
            return Err(input.damaged(start, "the last segment was never finished").with_help(
                "the logger is still writing, or it stopped short; open the file in LabVIEW or \
                 DIAdem and save it again",
            ));
        }
        let end = input.holds(lead_in.offset(), length, "a segment")?;
        if metadata_bytes > length {
            return Err(input.damaged(start, "a segment is shorter than its metadata"));
        }
        if flags & METADATA != 0 {
            if flags & NEW_LIST != 0 {
                objects.start_new_list();
            }
            let mut fields = Fields::read(&reader, lead_in.offset(), metadata_bytes, "the metadata of a segment")?;
            fields.order = order;
            objects.update(&mut fields)?;
        }
        let data = lead_in.offset() + metadata_bytes..end;
        if !data.is_empty() {
            let added = Chunk::of(&objects, flags).and_then(|chunk| chunk.add_to(&mut objects, data, order));
            runs += added.map_err(|fault| input.damaged(start, fault))?;
        }
        if runs > MAX_RUNS {
            return Err(DataErrorKind::Limit
                .error(format!(
                    "{}, byte {start}: its data is scattered over more than {MAX_RUNS} pieces",
                    input.name()
                ))
                .with_help("save it again with LabVIEW's TDMS Defragment"));
        }
        start = end;
    }
    Ok(objects.all)
}

impl Chunk {
    fn of(objects: &Objects, flags: u32) -> Result<Self, &'static str> {
        if flags & (RAW_DATA | DAQMX_DATA) == 0 {
            return Err("a segment has data, but says that it has none");
        }
        let with_data = objects.listed.iter().filter(|&&object| objects.all[object].has_data);
        let indexes = with_data.filter_map(|&object| Some((object, objects.all[object].index.as_ref()?)));
        let indexes: Vec<_> = indexes.filter(|(_, index)| index.rows() > 0).collect();
        if let Some((_, Index::Daqmx { widths, .. })) = indexes.first() {
            return Self::daqmx(&indexes, widths);
        }
        // Some writers set the flag on a segment with one channel of text.
        let is_interleaved = flags & INTERLEAVED != 0 && indexes.len() > 1;
        let mut chunk = Self { bytes: 0, pieces: Vec::new() };
        let mut row_bytes = 0;
        for &(object, index) in &indexes {
            let &Index::Plain { value_type, rows, bytes } = index else {
                return Err("a segment mixes DAQmx and other data");
            };
            if is_interleaved && (value_type == ValueType::Text || rows != indexes[0].1.rows()) {
                return Err("interleaved channels must be numbers of equal length");
            }
            let offset = if is_interleaved { row_bytes } else { chunk.bytes };
            chunk.pieces.push(Piece {
                object,
                source: RAW_SOURCE,
                value_type,
                bit: None,
                rows,
                offset,
                stride: value_type.size(),
            });
            chunk.bytes = chunk.bytes.saturating_add(bytes);
            row_bytes += value_type.size();
        }
        if is_interleaved {
            chunk.pieces.iter_mut().for_each(|piece| piece.stride = row_bytes);
        }
        Ok(chunk)
    }

    /// Each device has a buffer of interleaved rows, and the buffers follow each other.
    fn daqmx(indexes: &[(usize, &Index)], buffer_widths: &[u64]) -> Result<Self, &'static str> {
        let mut buffer_rows = vec![0; buffer_widths.len()];
        let mut all = Vec::new();
        for &(object, index) in indexes {
            match index {
                Index::Daqmx { rows, scalers, widths } if widths == buffer_widths => {
                    scalers.iter().for_each(|scaler| buffer_rows[scaler.buffer] = *rows);
                    all.extend(scalers.iter().map(|scaler| (object, *rows, scaler)));
                }
                _ => return Err("the channels of a segment disagree about its DAQmx buffers"),
            }
        }
        let mut chunk = Self { bytes: 0, pieces: Vec::new() };
        let mut starts = Vec::new();
        for (rows, &width) in buffer_rows.iter().zip(buffer_widths) {
            starts.push(chunk.bytes);
            chunk.bytes = chunk.bytes.saturating_add(rows.saturating_mul(width));
        }
        for (object, rows, scaler) in all {
            if rows != buffer_rows[scaler.buffer] {
                return Err("the channels of a DAQmx buffer differ in length");
            }
            let offset = starts[scaler.buffer].saturating_add(scaler.offset);
            let stride = buffer_widths[scaler.buffer];
            chunk.pieces.push(Piece {
                object,
                source: scaler.source,
                value_type: scaler.value_type,
                bit: scaler.bit,
                rows,
                offset,
                stride,
            });
        }
        Ok(chunk)
    }

    /// Gives the number of runs that this added.
    fn add_to(self, objects: &mut Objects, data: Range<u64>, order: ByteOrder) -> Result<usize, &'static str> {
        let length = data.end - data.start;
        // Where all channels are interleaved, a chunk is just rows, and a writer may stop after any of them.
        let row_bytes = self.pieces.first().map_or(0, |piece| piece.stride);
        let is_rows = |piece: &Piece| {
            row_bytes > 0 && piece.stride == row_bytes && piece.rows.checked_mul(row_bytes) == Some(self.bytes)
        };
        let are_rows = self.pieces.iter().all(is_rows) && (self.pieces.len() > 1 || length.is_multiple_of(self.bytes));
        let unit = if are_rows { row_bytes } else { self.bytes };
        if !length.is_multiple_of(unit) {
            return Err("the data of a segment does not fit the lengths of its channels");
        }
        objects.has_any_data = true;
        let mut added = 0;
        for piece in self.pieces {
            let object = &mut objects.all[piece.object];
            let Piece { value_type, bit, stride, .. } = piece;
            let source =
                object.sources.entry(piece.source).or_insert(Source { value_type, bit, rows: 0, runs: Vec::new() });
            if source.value_type != value_type || source.bit != bit {
                return Err("a channel changes its data type");
            }
            let group_rows = if are_rows { length / unit } else { piece.rows };
            let groups = if are_rows { 1 } else { length / unit };
            let number_type = match value_type {
                ValueType::Number(number_type) => Some(number_type),
                ValueType::Timestamp => Some(NumberType::Timestamp),
                ValueType::Text | ValueType::Other(_) => None,
            };
            if let Some(number_type) = number_type {
                let element = Element::new(number_type, order);
                let placement = Placement {
                    element,
                    start: data.start + piece.offset,
                    stride,
                    group_rows,
                    group_bytes: self.bytes,
                };
                added += usize::from(!source.extend(placement, groups));
            }
            source.rows = source.rows.saturating_add(group_rows.saturating_mul(groups));
            object.rows = object.rows.max(source.rows);
        }
        Ok(added)
    }
}

impl Source {
    /// Tells whether the last run could take the new groups. Loggers write like segments at even steps, so most can.
    fn extend(&mut self, new: Placement, groups: u64) -> bool {
        if let Some(Run { first_row, placement: last }) = self.runs.last_mut()
            && (last.element, last.stride, last.group_rows) == (new.element, new.stride, new.group_rows)
        {
            let held = (self.rows - *first_row) / last.group_rows;
            if held == 1 && groups == 1 {
                last.group_bytes = new.start.saturating_sub(last.start);
            }
            if last.start + held * last.group_bytes == new.start && (groups == 1 || last.group_bytes == new.group_bytes)
            {
                return true;
            }
        }
        self.runs.push(Run { first_row: self.rows, placement: new });
        false
    }
}

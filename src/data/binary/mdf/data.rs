//! The bytes of a data group, which may be spread over listed and compressed blocks.

use super::blocks::{Block, Blocks};
use crate::data::binary::codec::Codec;
use crate::data::binary::stored::Window;
use crate::data::error::{DataError, unsupported};
use crate::data::input::{Input, READ_BYTES};
use std::ops::Range;

const PACKED_HEADER_BYTES: u64 = 24;

pub struct Data {
    pub input: Input,
    pieces: Vec<Piece>,
    pub length: u64,
}

struct Piece {
    /// The place among the bytes of the group.
    bytes: Range<u64>,
    in_file: Range<u64>,
    packing: Option<Packing>,
}

#[derive(Clone, Copy)]
struct Packing {
    codec: Codec,
    /// Records of this length were transposed before they were packed. It is 1 if they were not.
    width: usize,
}

pub struct DataReader<'a> {
    data: &'a Data,
    window: Window<'a>,
    /// The piece that was last unpacked.
    unpacked: Option<(usize, Vec<u8>)>,
    joined: Vec<u8>,
}

impl Data {
    pub fn find(blocks: &mut Blocks, mut start: u64) -> Result<Self, DataError> {
        let mut data = Self { input: blocks.input.clone(), pieces: Vec::new(), length: 0 };
        if start == 0 {
            return Ok(data);
        }
        let block = blocks.block(start, &["DT", "DZ", "DL", "HL", "LD", "DV"])?;
        match block.id.as_str() {
            "DT" | "DZ" | "DV" => return data.add(blocks, &block).map(|()| data),
            "HL" => start = block.link(0),
            _ => {}
        }
        if start != 0 && blocks.block(start, &["DL", "LD"])?.id == "LD" {
            return Err(stored_by_column(blocks.input));
        }
        for list in blocks.chain(start, "DL")? {
            let mut fields = blocks.first_fields(&list, 8)?;
            let _flags = fields.u32()?;
            let links = list.links_from(1).get(..fields.u32()? as usize);
            for &link in links.ok_or_else(|| fields.damaged("a list counts more blocks than it links"))? {
                data.add(blocks, &blocks.block(link, &["DT", "DZ"])?)?;
            }
        }
        Ok(data)
    }

    fn add(&mut self, blocks: &Blocks, block: &Block) -> Result<(), DataError> {
        let mut in_file = block.data.clone();
        let mut length = in_file.end - in_file.start;
        let mut packing = None;
        if block.id == "DZ" {
            let mut fields = blocks.first_fields(block, PACKED_HEADER_BYTES)?;
            let _original_type = fields.u16()?;
            let method = fields.u8()?;
            let _reserved = fields.u8()?;
            let width = fields.u32()? as usize;
            length = fields.u64()?;
            let packed_bytes = fields.u64()?;
            in_file = fields.offset()..self.input.holds(fields.offset(), packed_bytes, "a compressed block")?;
            // Each codec has two numbers, and the odd one is for transposed records.
            let codec = [Codec::Zlib, Codec::Zstandard, Codec::Lz4Frame].get(usize::from(method / 2));
            let &codec =
                codec.ok_or_else(|| self.input.damaged(block.start, format!("MDF has no compression {method}")))?;
            packing = Some(Packing { codec, width: if method % 2 == 1 { width.max(1) } else { 1 } });
        }
        let end = self.length.saturating_add(length);
        self.input.allow_unpacked(end.saturating_sub(self.input.length), self.input.length)?;
        self.pieces.push(Piece { bytes: self.length..end, in_file, packing });
        self.length = end;
        Ok(())
    }

    /// The length of the longest block that must be unpacked whole.
    pub fn packed_bytes(&self) -> u64 {
        let packed = self.pieces.iter().filter(|piece| piece.packing.is_some());
        packed.map(|piece| piece.bytes.end - piece.bytes.start).max().unwrap_or(0)
    }

    pub fn reader(&self) -> Result<DataReader<'_>, DataError> {
        Ok(DataReader { data: self, window: Window::new(&self.input)?, unpacked: None, joined: Vec::new() })
    }

    fn piece_at(&self, offset: u64) -> usize {
        self.pieces.partition_point(|piece| piece.bytes.end <= offset)
    }

    /// An error at the block that holds `offset`.
    pub fn damaged(&self, offset: u64, what: &str) -> DataError {
        let piece = self.pieces.get(self.piece_at(offset)).or(self.pieces.last());
        self.input.damaged(piece.map_or(0, |piece| piece.in_file.start), what)
    }
}

pub fn stored_by_column(input: &Input) -> DataError {
    unsupported(input.name(), "an MDF 4.2 file that is stored by column").with_help("save it as MDF 4.1")
}

impl DataReader<'_> {
    pub fn get(&mut self, offset: u64, length: usize) -> Result<&[u8], DataError> {
        let end = offset + length as u64;
        if end > self.data.length {
            return Err(self.data.damaged(offset, "the data ends within a record"));
        }
        if length == 0 {
            return Ok(&[]);
        }
        let first = self.data.piece_at(offset);
        if end <= self.data.pieces[first].bytes.end {
            return self.within(first, offset..end);
        }
        let mut joined = std::mem::take(&mut self.joined);
        joined.clear();
        for index in first..=self.data.piece_at(end - 1) {
            let bytes = &self.data.pieces[index].bytes;
            joined.extend_from_slice(self.within(index, offset.max(bytes.start)..end.min(bytes.end))?);
        }
        self.joined = joined;
        Ok(&self.joined)
    }

    fn within(&mut self, index: usize, range: Range<u64>) -> Result<&[u8], DataError> {
        let Piece { bytes, in_file, packing } = &self.data.pieces[index];
        let skipped = range.start - bytes.start;
        let length = (range.end - range.start) as usize;
        let Some(Packing { codec, width }) = *packing else {
            return self.window.get(in_file.start + skipped, length, READ_BYTES);
        };
        let unpacked = match self.unpacked.take() {
            Some((held, unpacked)) if held == index => unpacked,
            _ => {
                let packed = self.window.get(in_file.start, (in_file.end - in_file.start) as usize, 0)?;
                let unpacked = codec.unpack(packed, bytes.end - bytes.start).map_err(|error| {
                    self.data.input.failure(format!("the block at byte {} cannot be unpacked", in_file.start), error)
                })?;
                untransposed(unpacked, width)
            }
        };
        Ok(&self.unpacked.insert((index, unpacked)).1[skipped as usize..][..length])
    }
}

/// The bytes after the last whole record were not transposed.
fn untransposed(transposed: Vec<u8>, width: usize) -> Vec<u8> {
    let records = transposed.len() / width;
    if width == 1 || records == 0 {
        return transposed;
    }
    let mut bytes = transposed.clone();
    for (place, line) in transposed.chunks_exact(records).take(width).enumerate() {
        bytes[place..].iter_mut().step_by(width).zip(line).for_each(|(byte, &value)| *byte = value);
    }
    bytes
}

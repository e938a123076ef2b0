//! Reads a range of a text file as chunks of whole lines, reusing one buffer.

use super::record::line_ends;
use crate::data::error::{DataError, DataErrorKind};
use crate::data::input::{READ_BYTES, Reader};
use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::ops::Range;

pub const MAX_RECORD_BYTES: usize = 1 << 22;
/// Reads start small, since many want only a line or two.
const FIRST_READ: usize = 1 << 13;

enum Decoding {
    None,
    ToUtf8(Decoder),
    /// UTF-16 narrowed to one byte for each code unit. That is enough to find the offsets of quotes and line ends.
    Narrowed(fn([u8; 2]) -> u16),
}

pub struct Chunks<'a> {
    reader: &'a Reader<'a>,
    unread: Range<u64>,
    decoding: Decoding,
    raw: Vec<u8>,
    text: Vec<u8>,
    filled: usize,
    read_size: usize,
}

pub struct Chunk<'a> {
    pub bytes: &'a [u8],
    pub is_last: bool,
}

pub fn unit_bytes(encoding: &'static Encoding) -> u64 {
    if encoding == UTF_16LE || encoding == UTF_16BE { 2 } else { 1 }
}

impl<'a> Chunks<'a> {
    fn new(reader: &'a Reader<'a>, unread: Range<u64>, decoding: Decoding) -> Self {
        Self { reader, unread, decoding, raw: Vec::new(), text: Vec::new(), filled: 0, read_size: FIRST_READ }
    }

    pub fn decoded(reader: &'a Reader<'a>, range: Range<u64>, encoding: &'static Encoding) -> Self {
        let decoder = (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling());
        Self::new(reader, range, decoder.map_or(Decoding::None, Decoding::ToUtf8))
    }

    /// Each byte of a chunk stands for [`unit_bytes`] of the file.
    pub fn undecoded(reader: &'a Reader<'a>, range: Range<u64>, encoding: &'static Encoding) -> Self {
        let decoding = match encoding {
            _ if encoding == UTF_16LE => Decoding::Narrowed(u16::from_le_bytes),
            _ if encoding == UTF_16BE => Decoding::Narrowed(u16::from_be_bytes),
            _ => Decoding::None,
        };
        Self::new(reader, range, decoding)
    }

    /// Discards the first `used` bytes of the previous chunk, and adds more lines to the rest of it.
    pub fn next(&mut self, used: usize) -> Result<Chunk<'_>, DataError> {
        self.text.copy_within(used..self.filled, 0);
        self.filled -= used;
        loop {
            let old = self.filled;
            self.read()?;
            if self.unread.is_empty() {
                return Ok(Chunk { bytes: &self.text[..self.filled], is_last: true });
            }
            // A CR at the very end may be half of a CR LF.
            let end = self.filled - usize::from(self.text[..self.filled].ends_with(b"\r"));
            if let Some(last) = memchr::memrchr2(b'\n', b'\r', &self.text[old.min(end)..end]) {
                return Ok(Chunk { bytes: &self.text[..=old + last], is_last: false });
            }
            if self.filled > 2 * MAX_RECORD_BYTES {
                let file = self.reader.input().name();
                let at = self.unread.start;
                let message = format!("{file}: the line at byte {at} is longer than {} MiB", MAX_RECORD_BYTES >> 20);
                return Err(DataErrorKind::Limit.error(message).with_help("write one row of the table on each line"));
            }
        }
    }

    fn read(&mut self) -> Result<(), DataError> {
        let offset = self.unread.start;
        let size = self.unread.end.saturating_sub(offset).min(self.read_size as u64) as usize;
        self.unread.start += size as u64;
        self.read_size = READ_BYTES.min(2 * self.read_size);
        let room = match &self.decoding {
            Decoding::ToUtf8(decoder) => decoder.max_utf8_buffer_length(size).unwrap_or(4 * size),
            _ => size,
        };
        self.text.resize(self.text.len().max(self.filled + room), 0);
        let free = &mut self.text[self.filled..];
        if !matches!(self.decoding, Decoding::None) {
            self.raw.resize(size, 0);
            self.reader.fill(offset, &mut self.raw)?;
        }
        self.filled += match &mut self.decoding {
            Decoding::None => self.reader.fill(offset, &mut free[..size]).map(|()| size)?,
            Decoding::ToUtf8(decoder) => decoder.decode_to_utf8(&self.raw, free, self.unread.is_empty()).2,
            Decoding::Narrowed(unit) => {
                free.iter_mut()
                    .zip(self.raw.as_chunks().0)
                    .for_each(|(byte, &pair)| *byte = unit(pair).min(0xff) as u8);
                size / 2
            }
        };
        Ok(())
    }
}

/// Where a walk over lines has ended.
pub struct Position {
    pub offset: u64,
    pub lines: u64,
}

/// Skips `max_lines` lines, or all that there are in `range`.
pub fn skip_lines(
    reader: &Reader,
    range: Range<u64>,
    encoding: &'static Encoding,
    max_lines: u64,
) -> Result<Position, DataError> {
    let mut position = Position { offset: range.start, lines: 0 };
    let mut chunks = Chunks::undecoded(reader, range, encoding);
    let mut used = 0;
    while position.lines < max_lines {
        let chunk = chunks.next(used)?;
        used = chunk.bytes.len();
        for end in line_ends(chunk.bytes) {
            position.lines += 1;
            if position.lines == max_lines {
                used = end;
                break;
            }
        }
        position.offset += used as u64 * unit_bytes(encoding);
        if chunk.is_last {
            break;
        }
    }
    Ok(position)
}

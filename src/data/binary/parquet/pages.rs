//! Hands the pages of a column chunk to the `parquet` crate.
//!
//! The crate's own page reader allocates whatever a header claims, so each page is checked and unpacked here.

use super::thrift;
use crate::data::binary::codec::{Codec, MAX_BLOCK_BYTES};
use crate::data::input::Input;
use parquet::basic::{Compression, Encoding};
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::errors::{ParquetError, Result};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

/// A header is short, unless its statistics hold long texts.
const HEADER_BYTES: [usize; 2] = [1 << 8, 1 << 20];
/// The fields of a page header. The last three hold the details of each type of page.
const UNPACKED_BYTES: i16 = 2;
const PACKED_BYTES: i16 = 3;
const CHECKSUM: i16 = 4;
const DATA: i16 = 5;
const DICTIONARY: i16 = 7;
const DATA_V2: i16 = 8;

/// The pages of one column in one row group.
#[derive(Clone)]
pub struct Pages {
    pub input: Arc<Input>,
    pub compression: Compression,
    pub unread: Range<u64>,
    /// The dictionary page, if it lies before `unread` and has yet to be handed over.
    pub dictionary: Option<u64>,
}

struct Header {
    /// Each integer by its field, and its field within that one or else 0.
    values: HashMap<[i16; 2], i64>,
    page_type: i16,
    body: Range<u64>,
}

fn fault(what: impl ToString) -> ParquetError {
    ParquetError::General(what.to_string())
}

impl Header {
    fn size(&self, field: [i16; 2]) -> Result<u32> {
        let size = self.values.get(&field).and_then(|&size| u32::try_from(size).ok());
        size.ok_or_else(|| fault("a page header lacks a field"))
    }

    fn detail(&self, field: i16) -> Result<u32> {
        self.size([self.page_type, field])
    }

    fn count(&self) -> Result<u32> {
        self.detail(1)
    }

    #[expect(deprecated, reason = "old files have their levels bit-packed")]
    fn encoding(&self, field: i16) -> Result<Encoding> {
        Ok(match self.detail(field)? {
            0 => Encoding::PLAIN,
            2 => Encoding::PLAIN_DICTIONARY,
            3 => Encoding::RLE,
            4 => Encoding::BIT_PACKED,
            5 => Encoding::DELTA_BINARY_PACKED,
            8 => Encoding::RLE_DICTIONARY,
            9 => Encoding::BYTE_STREAM_SPLIT,
            // For the delta encodings of text, the crate allocates by a count that lies within the data.
            other => return Err(ParquetError::NYI(format!("the encoding {other}"))),
        })
    }
}

impl Pages {
    fn header(&self, start: u64) -> Result<Header> {
        let reader = self.input.open().map_err(fault)?;
        for length in HEADER_BYTES {
            let mut values = HashMap::new();
            let mut keep = |path: &[i16], value| match *path {
                [field] => drop(values.insert([field, 0], value)),
                [field, inner] => drop(values.insert([field, inner], value)),
                _ => {}
            };
            let Some(length) = thrift::walk(&reader.bytes(start, length).map_err(fault)?, &mut keep) else { continue };
            let page_type = match values.get(&[1, 0]) {
                Some(0) => DATA,
                Some(2) => DICTIONARY,
                Some(3) => DATA_V2,
                _ => break,
            };
            let mut header = Header { values, page_type, body: 0..0 };
            let packed_bytes = u64::from(header.size([PACKED_BYTES, 0])?);
            header.body = start + length as u64..start + length as u64 + packed_bytes;
            if header.body.end > self.unread.end || packed_bytes > MAX_BLOCK_BYTES {
                return Err(fault(format!("the page at byte {start} claims {packed_bytes} bytes")));
            }
            return Ok(header);
        }
        Err(fault(format!("no page starts at byte {start}")))
    }

    /// Skips the pages that end before `row`, and gives the number of rows that are left before it.
    pub fn skip_to(&mut self, mut row: u64) -> Result<u64> {
        while row > 0 {
            let header = self.header(self.unread.start)?;
            if header.page_type == DICTIONARY {
                self.dictionary = Some(self.unread.start);
            } else if let Some(left) = row.checked_sub(header.count()?.into()) {
                row = left;
            } else {
                break;
            }
            self.unread.start = header.body.end;
        }
        Ok(row)
    }

    /// The number of rows in the first page of data.
    pub fn first_page_rows(&self) -> Result<u32> {
        let header = self.header(self.unread.start)?;
        if header.page_type == DICTIONARY { self.header(header.body.end)?.count() } else { header.count() }
    }

    fn codec(&self) -> Result<Option<Codec>> {
        Ok(Some(match self.compression {
            Compression::UNCOMPRESSED => return Ok(None),
            Compression::SNAPPY => Codec::Snappy,
            Compression::GZIP(_) => Codec::Gzip,
            Compression::BROTLI(_) => Codec::Brotli,
            Compression::ZSTD(_) => Codec::Zstandard,
            Compression::LZ4 => Codec::Lz4Hadoop,
            Compression::LZ4_RAW => Codec::Lz4Block,
            Compression::LZO => return Err(ParquetError::NYI("LZO compression".to_owned())),
        }))
    }

    fn body(&self, header: &Header) -> Result<Vec<u8>> {
        let Range { start, end } = header.body;
        let mut bytes =
            self.input.open().and_then(|reader| reader.bytes(start, (end - start) as usize)).map_err(fault)?;
        if let Some(&checksum) = header.values.get(&[CHECKSUM, 0]) {
            let mut crc = flate2::Crc::new();
            crc.update(&bytes);
            if crc.sum() != checksum as u32 {
                return Err(fault(format!("the page at byte {start} fails its checksum")));
            }
        }
        // In version 2 the levels at the start are never packed, and the rest need not be.
        let level_bytes =
            if header.page_type == DATA_V2 { u64::from(header.detail(5)?) + u64::from(header.detail(6)?) } else { 0 };
        let value_bytes = u64::from(header.size([UNPACKED_BYTES, 0])?).checked_sub(level_bytes);
        let (Some(value_bytes), Some(packed)) = (value_bytes, bytes.get(level_bytes as usize..)) else {
            return Err(fault(format!("the page at byte {start} is shorter than its levels")));
        };
        if let Some(codec) = self.codec()?
            && header.values.get(&[DATA_V2, 7]) != Some(&0)
            && !packed.is_empty()
        {
            let values = codec
                .unpack(packed, value_bytes)
                .map_err(|error| fault(format!("the page at byte {start}: {error}")))?;
            bytes.truncate(level_bytes as usize);
            bytes.extend(values);
        }
        Ok(bytes)
    }

    fn page(&self, header: &Header) -> Result<Page> {
        let buf = bytes::Bytes::from(self.body(header)?);
        let num_values = header.count()?;
        Ok(match header.page_type {
            DICTIONARY if num_values as usize > buf.len() => {
                return Err(fault("a dictionary is shorter than it claims"));
            }
            DICTIONARY => Page::DictionaryPage { buf, num_values, encoding: header.encoding(2)?, is_sorted: false },
            DATA => Page::DataPage {
                buf,
                num_values,
                encoding: header.encoding(2)?,
                def_level_encoding: header.encoding(3)?,
                rep_level_encoding: Encoding::RLE,
                statistics: None,
            },
            _ => Page::DataPageV2 {
                buf,
                num_values,
                num_nulls: header.detail(2)?,
                num_rows: header.detail(3)?,
                encoding: header.encoding(4)?,
                def_levels_byte_len: header.detail(5)?,
                rep_levels_byte_len: header.detail(6)?,
                is_compressed: false,
                statistics: None,
            },
        })
    }
}

impl Iterator for Pages {
    type Item = Result<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}

impl PageReader for Pages {
    fn get_next_page(&mut self) -> Result<Option<Page>> {
        if let Some(start) = self.dictionary.take() {
            return self.page(&self.header(start)?).map(Some);
        }
        while !self.unread.is_empty() {
            let header = self.header(self.unread.start)?;
            self.unread.start = header.body.end;
            // The crate would take a page without rows for the end.
            if header.page_type == DICTIONARY || header.count()? > 0 {
                return self.page(&header).map(Some);
            }
        }
        Ok(None)
    }

    fn peek_next_page(&mut self) -> Result<Option<PageMetadata>> {
        if self.dictionary.is_none() && self.unread.is_empty() {
            return Ok(None);
        }
        let header = self.header(self.dictionary.unwrap_or(self.unread.start))?;
        let is_dict = header.page_type == DICTIONARY;
        let rows = if is_dict { None } else { Some(header.count()? as usize) };
        Ok(Some(PageMetadata { num_rows: rows, num_levels: rows, is_dict }))
    }

    fn skip_next_page(&mut self) -> Result<()> {
        if self.dictionary.take().is_none() {
            self.unread.start = self.header(self.unread.start)?.body.end;
        }
        Ok(())
    }
}
